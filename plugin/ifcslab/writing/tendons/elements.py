"""Tendons as IfcTendon, an element for each group, with an IfcTendonAnchor at each end."""

from collections.abc import Iterator
from typing import Any

import ifcopenshell
import numpy as np
from ifcopenshell import entity_instance

from ifcslab.reading.bars.finding import WRITTEN
from ifcslab.reading.tendons import STRESSING_SET
from ifcslab.writing.rebar import BarWriter, find_product, remove_elements
from slabengine.analysis.arrays import Floats
from slabengine.analysis.tendons.faults import LEAST_RADIUS
from slabengine.analysis.tendons.forces import StressedTendon
from slabengine.analysis.tendons.losses import jacked_ends
from slabengine.analysis.tendons.path import strand_offsets
from slabengine.model import Floor, Tendon
from slabengine.results import BuildingResult
from slabengine.units import MM, MPA

PLATE_RADIUS, PLATE_LENGTH = 35 * MM, 40 * MM  # a token: the anchors are the supplier's
STEP = 0.25


def write_tendons(ifc: ifcopenshell.file, outcome: BuildingResult) -> None:
    """Put the floors' tendons in a model, in place of those written before. Modelled ones stay."""
    remove_elements(ifc, _outdated(ifc, outcome))
    writer = _TendonWriter(ifc)
    for result in outcome.floors:
        new = [each for each in result.tendons if not each.tendon.elements]
        if new and (slab := find_product(ifc, result.floor.slab_ids[0])):
            writer.tendons(result.floor, slab, new)


def _outdated(ifc: ifcopenshell.file, outcome: BuildingResult) -> list[entity_instance]:
    """The tendons written before, with their anchors, but for those that this run has verified."""
    modelled = {e for result in outcome.floors for t in result.floor.tendons for e in t.elements}
    tendons = [each for each in _written(ifc, "IfcTendon") if each.GlobalId not in modelled]
    anchors = [each for each in _written(ifc, "IfcTendonAnchor") if each.Tag not in modelled]
    return [*tendons, *anchors]


def _written(ifc: ifcopenshell.file, ifc_class: str) -> list[entity_instance]:
    return [each for each in ifc.by_type(ifc_class) if str(each.ObjectType).startswith(WRITTEN)]


class _TendonWriter(BarWriter):
    def tendons(self, floor: Floor, slab: entity_instance, tendons: list[StressedTendon]) -> None:
        self._start(floor, slab)
        elements = []
        for number, each in enumerate(tendons):
            element = self._tendon(floor, each, f"{slab.GlobalId} {floor.name} tendon {number}")
            elements += [element, *self._anchors(floor, each, element)]
        self._contain(slab, elements)

    def _tendon(self, floor: Floor, stressed: StressedTendon, seed: str) -> entity_instance:
        tendon, system = stressed.tendon, stressed.tendon.stressing
        area = tendon.area / len(strand_offsets(tendon))  # of each axis that is drawn
        element = self._rooted(
            "IfcTendon",
            seed,
            tendon.id,
            f"{tendon.strands} x {system.strand.diameter / MM:g} mm",
            f"{WRITTEN} tendon",
            *self._drawn(floor, tendon, stressed.path.points_every(STEP), system.depth / 2),
            tendon.id,
            f"fpu {system.strand.fpu / MPA:.0f} MPa",
            "STRAND" if system.bonded else "COATED",
            system.strand.diameter / self.metres,
            area / self.units.get("AREAUNIT", 1.0),
            None,
            1000 * stressed.jacking / self.units.get("PRESSUREUNIT", 1.0),
            system.mu,
            system.seating / self.metres or None,
            LEAST_RADIUS / self.metres,
        )
        properties = [
            self._new("IfcPropertySingleValue", name, None, self._value(value))
            for name, value in _stressing(tendon).items()
            if value is not None
        ]
        own = self._rooted("IfcPropertySet", f"{seed} set", STRESSING_SET, None, properties)
        self._rooted("IfcRelDefinesByProperties", f"{seed} link", None, None, [element], own)
        return element

    def _value(self, value: Any) -> entity_instance:
        kind = {bool: "IfcBoolean", str: "IfcText"}.get(type(value))
        return self._new(kind, value) if kind else self._new("IfcReal", float(value))

    def _anchors(
        self, floor: Floor, stressed: StressedTendon, element: entity_instance
    ) -> Iterator[entity_instance]:
        tendon, points = stressed.tendon, stressed.path.points
        for end, at, sense in (("start", points[0], 1), ("end", points[-1], -1)):
            plate = np.array([at, at + sense * PLATE_LENGTH * np.array([*tendon.along, 0.0])])
            kind = "TENSIONING_END" if jacked_ends(tendon) in (end, "both") else "FIXED_END"
            yield self._rooted(
                "IfcTendonAnchor",
                f"{element[0]} {end}",
                f"{tendon.id} {end}",
                kind,
                f"{WRITTEN} anchor",
                *self._drawn(floor, tendon, plate, PLATE_RADIUS),
                element[0],
                None,
                *([] if self.ifc.schema == "IFC2X3" else [kind]),
            )

    def _drawn(
        self, floor: Floor, tendon: Tendon, points: Floats, radius: float
    ) -> tuple[entity_instance, entity_instance]:
        """The placement and the shape of a tube that repeats at each strand of a group."""
        x, y = tendon.along
        source = self._tube([tuple(point) for point in (points - points[0]).tolist()], radius)
        shifts = [self._shift((-y * at, x * at, 0.0), 1) for at in strand_offsets(tendon).tolist()]
        return self._placed(floor, tuple(points[0].tolist()), source, shifts)


def _stressing(tendon: Tendon) -> dict[str, Any]:
    """What the attributes cannot hold, under the keys of the settings and as they are written."""
    system = tendon.stressing

    def measure(value: float | None, size: float, unit: str) -> str | None:
        return None if value is None else f"{value / size:.9g} {unit}"

    return {
        "bonded": system.bonded,
        "strand_area": measure(system.strand.area, MM**2, "mm2"),
        "strand_diameter": measure(system.strand.diameter, MM, "mm"),
        "strand_modulus": measure(system.strand.modulus, 1000 * MPA, "GPa"),
        "fpu": measure(system.strand.fpu, MPA, "MPa"),
        "fpy": measure(system.strand.fpy, MPA, "MPa"),
        "stressed_from": jacked_ends(tendon),
        "friction": system.mu,
        "wobble": system.wobble,
        "seating": measure(system.seating, MM, "mm"),
        "long_term_loss": measure(system.long_term_loss, MPA, "MPa"),
        "fci": measure(system.fci, MPA, "MPa"),
        "force": measure(tendon.force, 1.0, "kN"),
        "width": measure(tendon.width, 1.0, "m"),
        "inflection": tendon.inflection,
        "stations": ";".join(f"{station:.9g} m" for station, _ in tendon.heights),
    }
