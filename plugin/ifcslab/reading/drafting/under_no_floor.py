"""Concrete columns and walls under a roof, under a floor that is not checked, or in the ground."""

import math
from collections import defaultdict
from collections.abc import Container, Iterator, Sequence
from itertools import compress

import numpy as np
import shapely
from shapely.geometry.base import BaseGeometry

from ifcslab.reading.drafting.axes import FloorAxes, snapped
from ifcslab.reading.drafting.members import Storeys, section_of
from ifcslab.reading.geometry.plan import edges
from ifcslab.reading.geometry.runs import less
from ifcslab.reading.structure.columns import ColumnSegment
from ifcslab.reading.structure.load_paths import CarriedLoad, LoadPaths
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

Segment = ColumnSegment | WallSegment
LOWEST_STOREY = 1.5  # of an element that holds a floor too; less is a parapet or a starter
LOWEST_MEMBER = 0.5
SHARED = 0.5  # of its plan: it is a length of the member that covers so much


def members_under_no_floor(
    paths: LoadPaths, storeys: Storeys, holding: Sequence[BuildingMember], piles: Container[str]
) -> tuple[BuildingMember, ...]:
    """The storeys that carry something, and that the members ``holding`` floors leave out."""
    segments: dict[str, list[Segment]] = defaultdict(list)
    for each in paths.carriers:
        if (
            isinstance(each, Segment)
            and each.element.material == Material.CONCRETE
            and each.element.id not in piles
        ):
            segments[each.element.id].append(each)
    if any(each not in paths.bearing for group in segments.values() for each in group):
        paths.bring_down_the_rest()
    plans = shapely.STRtree([member.outline for member in holding])
    lengths = [(member.bottom, member.top) for member in holding]
    members: list[BuildingMember] = []
    for group in segments.values():
        plan = shapely.union_all([each.plan for each in group])
        name, (foot, head) = group[0].element.id, _ends(group)
        near = [
            holding[index]
            for index in plans.query(plan).tolist()
            if holding[index].id == name or (lengths[index][0] < head and lengths[index][1] > foot)
        ]
        for low, high in _free_lengths(group, plan, near, paths):
            members += _storeys(group, low, high, storeys, _whole_load(group, paths))
    return tuple(sorted(members, key=lambda member: (member.bottom, member.id)))


def _ends(group: list[Segment]) -> tuple[float, float]:
    return min(each.low for each in group), max(each.high for each in group)


def _free_lengths(
    group: list[Segment], plan: BaseGeometry, near: list[BuildingMember], paths: LoadPaths
) -> Iterator[tuple[float, float]]:
    own = [member for member in near if member.id == group[0].element.id]
    others = [member for member in near if member.id != group[0].element.id]
    shared = shapely.area(shapely.intersection([member.outline for member in others], plan))
    in_line = compress(others, shared > SHARED * plan.area)
    loaded = any(paths.carries_more(each) for each in group)
    bears = any(each in paths.bearing for each in group)
    for low, high in less([_ends(group)], [(m.bottom, m.top) for m in (*own, *in_line)]):
        under_others = bears and (not own or any(member.top > high for member in own))
        if high - low >= (LOWEST_STOREY if own else LOWEST_MEMBER) and (loaded or under_others):
            yield low, high


def _whole_load(group: list[Segment], paths: LoadPaths) -> Upright | None:
    """None for an element whose load the takedown gives."""
    if any(each in paths.bearing for each in group):
        return None
    load = sum(map(paths.load_of, group), CarriedLoad())
    return Upright(group[0].element.id, load.dead, unknown_load=load.doubt, live=load.live)


def _storeys(
    group: list[Segment], low: float, top: float, storeys: Storeys, load: Upright | None
) -> Iterator[BuildingMember]:
    """From the top down, between the slabs that brace it. Each has the element's whole load."""
    element, axes = group[0].element, _axes(group[0])
    while top - low >= LOWEST_MEMBER:
        height = min(storeys.below(group[0].plan, low, top), round(top - low, 3))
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
