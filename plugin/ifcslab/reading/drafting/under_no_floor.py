"""Concrete columns and walls under a roof, under a floor that is not checked, or in the ground."""

import math
from collections import defaultdict
from collections.abc import Container, Iterator, Sequence
from itertools import chain, compress

import numpy as np
import shapely
from shapely.geometry.base import BaseGeometry

from ifcslab.reading.drafting.axes import FloorAxes, snapped
from ifcslab.reading.drafting.concrete_members import is_sliver
from ifcslab.reading.drafting.members import Storeys, section_of
from ifcslab.reading.geometry.nearby import Nearby
from ifcslab.reading.geometry.plan import TOUCH, edges
from ifcslab.reading.geometry.runs import less, merged
from ifcslab.reading.structure import tolerances as tol
from ifcslab.reading.structure.columns import ColumnSegment
from ifcslab.reading.structure.load_paths import CarriedLoad, LoadPaths
from ifcslab.reading.structure.surroundings import Carrier
from ifcslab.reading.structure.walls import WallSegment
from slabengine.model import (
    BuildingMember,
    Column,
    ColumnStorey,
    Material,
    Placement,
    Upright,
    Wall,
)
from slabengine.text import Text

Segment = ColumnSegment | WallSegment
LOWEST_STOREY = 1.5  # of an element that holds a floor too; less is a parapet or a starter
LOWEST_MEMBER = 0.5
SHARED = 0.5  # of its plan: it is a length of the member that covers so much
PASSED_THROUGH = Text(
    "A column or wall that holds a floor bears on it, as through a grade beam, and it is not "
    "given that load."
)


def members_under_no_floor(
    paths: LoadPaths, storeys: Storeys, holding: Sequence[BuildingMember], piles: Container[str]
) -> tuple[BuildingMember, ...]:
    """The storeys that carry something, and that the members ``holding`` floors leave out."""
    groups = _concrete_elements(paths, piles)
    if any(each not in paths.bearing for each in chain.from_iterable(groups)):
        paths.bring_down_the_rest()
    index, passed = _MemberIndex(holding), _under_bearing(paths)
    walls = Nearby([x for x in chain.from_iterable(groups) if isinstance(x, WallSegment)])
    members: list[BuildingMember] = []
    for group in groups:
        plan = shapely.union_all([each.plan for each in group])
        near, is_passed = index.near(group, plan), not passed.isdisjoint(group)
        own = [member for member in near if member.id == group[0].element.id]
        for low, high in _free_lengths(group, plan, near, own):
            if is_passed or _carries(group, high, own, paths):
                load = _whole_load(group, paths, is_passed)
                members += _storeys(group, low, high, storeys, load, _returns(group, walls))
    members = [each for each in members if not is_sliver(each.section)]
    return tuple(sorted(members, key=lambda member: (member.bottom, member.id)))


class _MemberIndex:
    """Members by their plan and their levels."""

    def __init__(self, members: Sequence[BuildingMember]) -> None:
        self._plans = shapely.STRtree([member.outline for member in members])
        self._storeys = [(member, member.bottom, member.top) for member in members]

    def near(self, group: list[Segment], plan: BaseGeometry) -> list[BuildingMember]:
        """Those near an element's plan that are its own, or lie between its foot and its head."""
        name, (foot, head) = group[0].element.id, _levels(group)
        storeys = (self._storeys[index] for index in self._plans.query(plan).tolist())
        return [x for x, bottom, top in storeys if x.id == name or (bottom < head and top > foot)]


def _concrete_elements(paths: LoadPaths, piles: Container[str]) -> list[list[Segment]]:
    """The segments of each concrete column and wall that is no pile."""
    segments: dict[str, list[Segment]] = defaultdict(list)
    for each in paths.carriers:
        if (
            isinstance(each, Segment)
            and each.element.material == Material.CONCRETE
            and each.element.id not in piles
        ):
            segments[each.element.id].append(each)
    return list(segments.values())


def _free_lengths(
    group: list[Segment], plan: BaseGeometry, near: list[BuildingMember], own: list[BuildingMember]
) -> Iterator[tuple[float, float]]:
    """The levels between which an element is no member under a floor."""
    taken = [*own, *_in_line(plan, near, group[0].element.id)]
    shortest = LOWEST_STOREY if own else LOWEST_MEMBER
    for low, high in less([_levels(group)], [(each.bottom, each.top) for each in taken]):
        if high - low >= shortest:
            yield low, high


def _levels(group: list[Segment]) -> tuple[float, float]:
    return min(each.low for each in group), max(each.high for each in group)


def _in_line(plan: BaseGeometry, near: list[BuildingMember], own_id: str) -> list[BuildingMember]:
    """The members of other elements that cover most of a plan."""
    others = [member for member in near if member.id != own_id]
    shared = shapely.area(shapely.intersection([member.outline for member in others], plan))
    return list(compress(others, shared > SHARED * plan.area))


def _carries(group: list[Segment], top: float, own: list[BuildingMember], paths: LoadPaths) -> bool:
    """Whether something stands on the element, or a floor's load comes down past ``top``."""
    if any(map(paths.carries_more, group)):
        return True
    bears = any(each in paths.bearing for each in group)
    return bears and (not own or any(member.top > top for member in own))


def _under_bearing(paths: LoadPaths) -> set[Carrier]:
    """What holds no floor, and lies on the way down from a column or wall that does."""
    found: set[Carrier] = set()
    pending = [each for each in paths.carriers if each in paths.bearing]
    while pending:
        for _, on, _ in paths.shares_of(pending.pop()):
            if isinstance(on, Carrier) and on not in paths.bearing and on not in found:
                found.add(on)
                pending.append(on)
    return found


def _whole_load(group: list[Segment], paths: LoadPaths, is_passed: bool) -> Upright | None:
    """None for an element whose load the takedown gives."""
    if any(each in paths.bearing for each in group):
        return None
    load = sum(map(paths.load_of, group), CarriedLoad())
    doubt = PASSED_THROUGH if is_passed else load.doubt
    return Upright(group[0].element.id, load.dead, unknown_load=doubt, live=load.live)


def _returns(group: list[Segment], walls: Nearby[WallSegment]) -> list[BaseGeometry]:
    """The plans of the cross walls at each end of a straight wall, if both are as high."""
    wall = group[0]
    if group[1:] or not isinstance(wall, WallSegment):
        return []
    plans = []
    for end in (wall.run.start, wall.run.end):
        near = walls.at(shapely.Point(end), wall.low, wall.high, reach=wall.run.width)
        across = [x for x in near if not x.run.is_parallel(wall.run)]
        across = [x for x in across if x.plan.dwithin(wall.plan, TOUCH)]
        held = merged([(x.low, x.high) for x in across], gap=tol.SLAB_DEPTH)
        if less([(wall.low + tol.SLAB_DEPTH, wall.high - tol.SLAB_DEPTH)], held) or not across:
            return []
        plans.append(shapely.union_all([x.plan for x in across]))
    return plans


def _storeys(
    group: list[Segment],
    low: float,
    top: float,
    storeys: Storeys,
    load: Upright | None,
    returns: Sequence[BaseGeometry],
) -> Iterator[BuildingMember]:
    """From the top down, between the slabs that brace it. Each has the element's whole load.

    A wall that is no longer than a storey of its two ``returns`` is braced where they are.
    """
    element, axes = group[0].element, _axes(group[0])
    while top - low >= LOWEST_MEMBER:
        height = min(storeys.below(group[0].plan, low, top), round(top - low, 3))
        between = max((storeys.below(plan, low, top) for plan in returns), default=height)
        if group[0].plan.length / 2 <= between < height:
            height = between
        middle = top - height / 2
        here = [each for each in group if each.low < middle < each.high] or group[:1]
        pieces = tuple(_piece(each, axes, middle, height) for each in here)
        yield BuildingMember(element.id, "", round(top, 3), pieces, axes.placement, load)
        top -= height


def _piece(segment: Segment, axes: FloorAxes, level: float, height: float) -> Column | Wall:
    element = segment.element
    if isinstance(segment, ColumnSegment):
        outline, is_round = section_of(segment.outline(level), axes)
        return Column(element.id, ColumnStorey(height, outline, element.concrete), round=is_round)
    run = axes.run(segment.run)
    start, end = sorted((snapped(run.start), snapped(run.end)))
    return Wall(element.id, start, end, segment.thickness, height, concrete=element.concrete)


def _axes(segment: Segment) -> FloorAxes:
    """At its middle, and along its longest side."""
    sides = np.diff(edges(segment.plan), axis=1)[:, 0]
    x, y = sides[np.hypot(*sides.T).argmax()]
    angle = (math.atan2(y, x) + math.pi / 4) % (math.pi / 2) - math.pi / 4
    centre = segment.plan.centroid
    return FloorAxes(Placement((centre.x, centre.y), round(angle, 6)))
