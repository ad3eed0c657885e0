"""A solid slab that is cast on planks: the shear between the two."""

from collections.abc import Iterator
from functools import partial
from typing import NamedTuple

import shapely

from slabengine.checks.analysed_floor import AnalysedFloor, Findings
from slabengine.checks.check import Check
from slabengine.checks.checklist import Checklist, CheckTopic
from slabengine.checks.precast.topping import INTERFACE, by_surface
from slabengine.model import XY, Floor, SlabRegion
from slabengine.text import Text
from slabengine.units import Dim, Quantity

AS_ONE = Text(
    "Planks and the concrete cast on them are checked as one solid slab. That needs props until "
    "it has set, and the bottom bars spliced across the planks' joints."
)


class _Cut(NamedTuple):
    shear: float
    width: float
    at: XY


def check_planks(subject: AnalysedFloor) -> Findings:
    """One check for each element, at its most stressed section."""
    floor, checks = subject.floor, Checklist()
    regions = {region.id: region for region in floor.regions if region.planks}
    for region in regions.values():
        cuts = [*_across_strips(subject, region), *_around_columns(subject, region)]
        if cuts and region.planks:
            worst = max(cuts, key=lambda cut: cut.shear / cut.width)
            compared = partial(_compared, subject, region, worst)
            with checks.attempt(CheckTopic("interface_shear", INTERFACE, (region.id,), region.id)):
                checks.append(by_surface(region.planks, floor, subject.code, compared))
    return Findings(tuple(checks), (AS_ONE,) * bool(regions))


def _depth(floor: Floor, region: SlabRegion) -> float:
    return region.thickness - floor.cover - floor.bar


def _across_strips(subject: AnalysedFloor, region: SlabRegion) -> Iterator[_Cut]:
    """The sections for one-way shear. Those of a wing lie in its own axes."""
    for actions in (subject.plate, *subject.plate.wings):
        for each in (cut for strip in actions.strips for cut in strip.cuts):
            if each.cut.for_shear and any(part.region.id == region.id for part in each.cut.parts):
                inside = region.outline.point_on_surface()
                at = each.cut.centre if actions is subject.plate else (inside.x, inside.y)
                yield _Cut(each.shear, each.cut.width, at)


def _around_columns(subject: AnalysedFloor, region: SlabRegion) -> Iterator[_Cut]:
    """At d/2 from each column that no beam meets."""
    floor = subject.floor
    own = shapely.union_all([each.outline for each in floor.regions if each.id == region.id])
    for each in subject.plate.connections:
        ring = each.footprint.buffer(_depth(floor, region) / 2, join_style="mitre").exterior
        if each.kind != "wall_end" and each.slab_forces is None and (ring & own).length:
            shear = max(abs(forces.shear) for forces in each.forces)
            centre = each.footprint.centroid
            yield _Cut(shear, (ring & floor.outline).length, (centre.x, centre.y))


def _compared(
    subject: AnalysedFloor, region: SlabRegion, cut: _Cut, rough: bool, ties: float
) -> Check:
    assert region.planks is not None
    depth = _depth(subject.floor, region)
    strength = subject.code.precast.interface_stress(
        region.planks, rough, ties, subject.floor.steel
    )
    return Check.compare(
        kind="interface_shear",
        key=f"interface_shear:{region.id}",
        title=INTERFACE,
        elements=(region.id,),
        clause=strength.clause,
        demand=cut.shear / (cut.width * depth),
        capacity=strength.value,
        dim=Dim.STRESS,
        formula=f"Vu/(bv·d) ≤ {strength.formula}",
        values={
            "Vu": Quantity(cut.shear, Dim.FORCE),
            "bv": Quantity(cut.width, Dim.SIZE),
            "d": Quantity(depth, Dim.SIZE),
            **strength.values,
        },
        at=cut.at,
    )
