"""Bars as IfcReinforcingBar: an element for each group, repeating one shape by mapping."""

import math
import uuid
from collections import Counter
from collections.abc import Collection, Iterable, Sequence
from typing import Any

import ifcopenshell
import ifcopenshell.guid
import ifcopenshell.util.element
from ifcopenshell import entity_instance

from ifcslab.reading.bars.finding import WRITTEN
from ifcslab.reading.entities.bodies import body_of
from ifcslab.run import Run
from ifcslab.writing.members.cages import PLACES, member_cages_of
from ifcslab.writing.psets.measures import project_units
from slabengine.bars.groups import BarGroup
from slabengine.bars.schedule import schedule
from slabengine.model import Floor
from slabengine.model.bars import XYZ
from slabengine.model.corbels import Corbel
from slabengine.results import BuildingResult
from slabengine.units import MPA

_SEED = uuid.uuid5(uuid.NAMESPACE_URL, "ifcslab:bars")
_ROLES = {
    "stud": "STUD",
    "stirrup": "PUNCHING",
    "trim": "EDGE",
    "beam_stirrup": "LIGATURE",
    "tie": "LIGATURE",
    "wall_tie": "LIGATURE",
    "corbel_tie": "LIGATURE",
}
_KEPT = ("IfcRepresentationContext", "IfcOwnerHistory", "IfcObjectDefinition")


def write_bars(ifc: ifcopenshell.file, outcome: BuildingResult, run: Run | None = None) -> None:
    """Put the floors' bars in a model, in place of those written before; with a run, the members'.

    Modelled bars are there already: they stay as they are, whoever wrote them.
    """
    floors = [(result.floor, result.bars.all_groups) for result in outcome.floors if result.bars]
    modelled = _modelled_in_floors(floors) | (_modelled_in_members(run) if run else set())
    remove_written_bars(ifc, keep=modelled)
    writer = BarWriter(ifc)
    for floor, groups in floors:
        if slab := find_product(ifc, floor.slab_ids[0]):
            writer.floor(floor, slab, groups)
    if run:
        _write_cages(writer, run)


def _write_cages(writer: "BarWriter", run: Run) -> None:
    hosts = {each[0]: each for each in writer.ifc.by_type("IfcElement")}
    for cage in member_cages_of(run):
        if host := hosts.get(cage.groups[0][1].element):
            writer.marked(cage.axes, host, cage.groups)


def _modelled_in_floors(floors: Sequence[tuple[Floor, Sequence[BarGroup]]]) -> set[str]:
    """The bars of the slabs and beams that were verified with them."""
    in_slabs = {group.element for _, groups in floors for group in groups if group.modelled}
    return in_slabs | {bars.id for floor, _ in floors for bars in floor.given_steel.in_beams}


def _modelled_in_members(run: Run) -> set[str]:
    """The bars of the members that were verified with them."""
    bars, verified = set[str](), set[tuple[str, float | None]]()
    for result in run.outcome.members:
        member, design = result.member, result.design
        if member.kind not in PLACES or (design and design.source != "modelled"):
            continue
        if isinstance(member, Corbel):
            bars.update(member.elements)
        elif member.kind != "corbel":
            verified.add((member.id, None if member.kind == "footing" else member.top))
    cages = run.reading.building.cages
    return bars.union(*(cage.elements for cage in cages if (cage.id, cage.top) in verified))


def remove_written_bars(ifc: ifcopenshell.file, keep: Collection[str] = ()) -> None:
    """Remove this program's bars, with all that only they use."""
    bars = [
        bar
        for bar in ifc.by_type("IfcReinforcingBar")
        if (bar.ObjectType or "").startswith(WRITTEN) and bar.GlobalId not in keep
    ]
    remove_elements(ifc, bars)


def remove_elements(ifc: ifcopenshell.file, elements: list[entity_instance]) -> None:
    """With all that only they use."""
    _remove_with_parts(ifc, [*_unlink(ifc, elements), *elements])


def _unlink(ifc: ifcopenshell.file, bars: list[entity_instance]) -> list[entity_instance]:
    """Take bars out of their relations. Returns the relations that this would leave empty."""
    gone = {bar.id() for bar in bars}
    relations = {
        r.id(): r for bar in bars for r in ifc.get_inverse(bar) if r.is_a("IfcRelationship")
    }
    unused = []
    for relation in relations.values():
        name = "RelatedObjects" if hasattr(relation, "RelatedObjects") else "RelatedElements"
        left = [each for each in getattr(relation, name, ()) if each.id() not in gone]
        if left:
            setattr(relation, name, left)
        else:
            unused.append(relation)
    return unused


def _remove_with_parts(ifc: ifcopenshell.file, roots: Iterable[entity_instance]) -> None:
    """Level by level, so that a part which many share is looked at once."""
    level = list(roots)
    while level:
        parts = {part.id() for entity in level for part in ifc.traverse(entity, 1)[1:]}
        parts -= {0, *(entity.id() for entity in level)}
        for entity in level:
            ifc.remove(entity)
        level = [
            part
            for part in map(ifc.by_id, sorted(parts))
            if not ifc.get_total_inverses(part) and not any(map(part.is_a, _KEPT))
        ]


def find_product(ifc: ifcopenshell.file, global_id: str) -> entity_instance | None:
    return next((each for each in ifc.by_type("IfcProduct") if each[0] == global_id), None)


class BarWriter:
    """Writes bars into one model, sharing the shapes and shifts that repeat."""

    def __init__(self, ifc: ifcopenshell.file) -> None:
        self.ifc, self.units = ifc, project_units(ifc)
        self.metres = self.units.get("LENGTHUNIT", 1.0)
        self._known: dict[object, entity_instance] = {}
        self._taken = {bar.GlobalId for bar in ifc.by_type("IfcReinforcingElement")}

    def floor(self, floor: Floor, slab: entity_instance, groups: Iterable[BarGroup]) -> None:
        items = [item for item in schedule(groups) if not all(g.modelled for g in item.groups)]
        if items:
            self.marked(
                floor, slab, [(item.mark, group) for item in items for group in item.groups]
            )

    def marked(
        self, floor: Floor, host: entity_instance, groups: Iterable[tuple[str, BarGroup]]
    ) -> None:
        """Bars with their marks, in a floor's axes and in the storey of their host."""
        self._start(floor, host)
        numbers, bars = Counter[str](), []
        for mark, group in groups:
            seed = f"{host.GlobalId} {floor.name} {mark} {numbers[mark]}"
            numbers[mark] += 1
            if not group.modelled:
                bars.append(self._bar(floor, group, mark, seed))
                self._taken.add(bars[-1][0])
        self._contain(host, bars)

    def _start(self, floor: Floor, host: entity_instance) -> None:
        """What follows is in a floor's axes, and has the owner and the context of its host."""
        self.history = host.OwnerHistory
        self.context = self._context(host)
        angle = floor.placement.angle
        x_axis = self._new("IfcDirection", (math.cos(angle), math.sin(angle), 0.0))
        self.axes = self._new("IfcDirection", (0.0, 0.0, 1.0)), x_axis

    def _contain(self, host: entity_instance, bars: list[entity_instance]) -> None:
        place = ifcopenshell.util.element.get_container(host)
        if place := place or next(iter(self.ifc.by_type("IfcBuilding")), None):
            seed = f"{bars[0].GlobalId} place"
            self._rooted("IfcRelContainedInSpatialStructure", seed, None, None, bars, place)

    def _context(self, slab: entity_instance) -> entity_instance:
        if body := body_of(slab):
            return body.ContextOfItems
        contexts = self.ifc.by_type("IfcGeometricRepresentationContext")
        solid = [context for context in contexts if context.CoordinateSpaceDimension == 3]
        if solid:
            return max(solid, key=lambda context: context.ContextIdentifier == "Body")
        return self._new(
            "IfcGeometricRepresentationContext", None, "Model", 3, 1e-5, self._origin()
        )

    def _placed(
        self, floor: Floor, at: XYZ, source: entity_instance, shifts: list[entity_instance]
    ) -> tuple[entity_instance, entity_instance]:
        """The placement and the shape of an element that repeats one shape."""
        items = [self._new("IfcMappedItem", source, shift) for shift in shifts]
        body = self._new(
            "IfcShapeRepresentation", self.context, "Body", "MappedRepresentation", items
        )
        x, y, z = at
        first = self._point((*floor.placement.to_world(x, y), floor.elevation + z))
        axes = self._new("IfcAxis2Placement3D", first, *self.axes)
        return (
            self._new("IfcLocalPlacement", None, axes),
            self._new("IfcProductDefinitionShape", None, None, [body]),
        )

    def _bar(self, floor: Floor, group: BarGroup, mark: str, seed: str) -> entity_instance:
        source = self._map(group)
        shifts = [self._shift(group.step, nth) for nth in range(group.count)]
        bar = self._rooted(
            "IfcReinforcingBar",
            seed,
            f"{mark}: {group.label}",
            " ".join(filter(None, (group.face, group.direction, group.shape))),
            f"{WRITTEN} {group.role}",
            *self._placed(floor, group.path[0], source, shifts),
            mark,
            f"fy {floor.steel.fy / MPA:.0f} MPa",
            group.size.diameter / self.metres,
            group.size.area / self.units.get("AREAUNIT", 1.0),
            round(group.length, 6) / self.metres,
            _ROLES.get(group.role, "MAIN"),
            "PLAIN" if group.role == "stud" else "TEXTURED",
        )
        self._quantities(bar, group)
        return bar

    def _quantities(self, bar: entity_instance, group: BarGroup) -> None:
        if "kg" not in self._known:
            self._known["kg"] = self._new("IfcSIUnit", None, "MASSUNIT", "KILO", "GRAM")
        length = round(group.count * group.length, 6) / self.metres
        quantities = [
            self._new("IfcQuantityCount", "Count", None, None, group.count),
            self._new("IfcQuantityLength", "Length", None, None, length),
            self._new("IfcQuantityWeight", "Weight", None, self._known["kg"], round(group.mass, 4)),
        ]
        name = "Qto_ReinforcingElementBaseQuantities"
        taken = self._rooted("IfcElementQuantity", f"{bar[0]} set", name, None, None, quantities)
        self._rooted("IfcRelDefinesByProperties", f"{bar[0]} link", None, None, [bar], taken)

    def _map(self, group: BarGroup) -> entity_instance:
        """The shape of one bar, from its first point."""
        x0, y0, z0 = group.path[0]
        path = tuple(
            (round(x - x0, 6), round(y - y0, 6), round(z - z0, 6)) for x, y, z in group.path
        )
        key = (path, group.size, self.context.id())
        if key not in self._known:
            self._known[key] = self._tube(path, group.size.diameter / 2)
        return self._known[key]

    def _tube(self, path: Sequence[XYZ], radius: float) -> entity_instance:
        axis, last = self._new("IfcPolyline", [self._point(at) for at in path]), len(path) - 1.0
        solid = self._new("IfcSweptDiskSolid", axis, radius / self.metres, None, 0.0, last)
        kind = "AdvancedSweptSolid"
        shape = self._new("IfcShapeRepresentation", self.context, "Body", kind, [solid])
        return self._new("IfcRepresentationMap", self._origin(), shape)

    def _shift(self, step: XYZ, nth: int) -> entity_instance:
        x, y, z = (round(nth * each, 6) + 0.0 for each in step)
        if (x, y, z) not in self._known:
            point = self._point((x, y, z))
            self._known[x, y, z] = self._new(
                "IfcCartesianTransformationOperator3D", None, None, point
            )
        return self._known[x, y, z]

    def _origin(self) -> entity_instance:
        if "origin" not in self._known:
            self._known["origin"] = self._new("IfcAxis2Placement3D", self._point((0.0, 0.0, 0.0)))
        return self._known["origin"]

    def _point(self, point: XYZ) -> entity_instance:
        return self._new("IfcCartesianPoint", [round(float(c) / self.metres, 7) for c in point])

    def _rooted(self, ifc_class: str, seed: str, *attributes: Any) -> entity_instance:
        """An entity whose GlobalId is the same from run to run, and no kept bar's."""
        while (global_id := ifcopenshell.guid.compress(uuid.uuid5(_SEED, seed).hex)) in self._taken:
            seed += "+"
        return self._new(ifc_class, global_id, self.history, *attributes)

    def _new(self, ifc_class: str, *attributes: Any) -> entity_instance:
        return self.ifc.create_entity(ifc_class, *attributes)
