"""Live load on a column or wall, reduced for the area that it carries on all floors."""

import math
from collections.abc import Mapping
from dataclasses import replace
from typing import Any, NamedTuple

import shapely

from slabengine.codes.rules.practice import Occupancy, PracticeProvisions
from slabengine.model import LIVE, AreaLoad, BuildingMember, Floor, LineLoad, Load
from slabengine.takedown import AxialLoad

REACH = 1.5  # sides of its tributary square: a load this near may all be the member's


class ReducibleLoad(NamedTuple):
    """One floor's part of a member's live load that the code may reduce."""

    force: float
    area: float
    uses: tuple[Occupancy, ...]


def reduced_live(
    member: BuildingMember, axial: AxialLoad, floors: Mapping[str, Floor], rules: PracticeProvisions
) -> AxialLoad:
    """A floor of several uses takes the least reduction among them."""
    found = (_reducible(member, floors[name], force) for name, force in axial.live_from.items())
    parts = [part for part in found if part]
    if not parts:
        return axial
    storeys = [part for part in parts if any(use.use != "roof" for use in part.uses)]
    relief = 0.0
    for part in parts:
        together = storeys if part in storeys else [part]
        area = rules.influence[member.kind] * sum(each.area for each in together)
        shares = (rules.live_load_factor(u, member.kind, area, len(together)) for u in part.uses)
        relief += (1 - max(shares)) * part.force
    return replace(axial, cases=axial.cases | {LIVE: axial.cases[LIVE] - relief})


def _reducible(member: BuildingMember, floor: Floor, force: float) -> ReducibleLoad | None:
    uses = tuple(
        Occupancy(load.live, load.reducible)
        for load in floor.loads
        if isinstance(load, AreaLoad) and load.reducible and load.live > 0
    )
    if not uses or force <= 0:
        return None
    heaviest = max(use.load for use in uses)
    to_local: Any = floor.placement.to_local  # it works on arrays too
    place = shapely.transform(member.outline, to_local, interleaved=False)
    near = place.buffer(REACH * math.sqrt(force / heaviest))
    force -= sum(_fixed_live(load, floor, near) for load in floor.loads)
    return ReducibleLoad(force, force / heaviest, uses) if force > 0 else None


def _fixed_live(load: Load, floor: Floor, near: shapely.Polygon) -> float:
    """The live load within a place that may not be reduced."""
    live = load.cases[LIVE]
    if live <= 0:
        return 0.0
    if isinstance(load, AreaLoad):
        return 0.0 if load.reducible else live * (near & (load.outline or floor.outline)).area
    if isinstance(load, LineLoad):
        return live * (near & shapely.LineString([load.start, load.end])).length
    return live if load.footprint or near.intersects(shapely.Point(load.at)) else 0.0
