"""The bars of one storey of a column, as groups of bars in space."""

import math
from collections.abc import Iterator, Sequence
from itertools import pairwise

import shapely

from ifcslab.reading.bars.columns import depth_at
from slabengine.bars.groups import BarGroup
from slabengine.model import XY, BuildingMember, Column, Floor
from slabengine.model.bars import XYZ
from slabengine.model.member_design import MemberBars, MemberDesign

CRANK = 10  # the rise of a bar over the diameter by which it steps in for its lap
END_COVER = 0.04
TURN_POINTS = 16


def column_groups(
    member: BuildingMember, design: MemberDesign, floor: Floor | None
) -> Iterator[BarGroup]:
    """In the member's axes, with z above its top. Ties run on through the floor."""
    for bars in design.bars:
        if bars.role == "longitudinal":
            for path in _uprights(member, bars):
                yield BarGroup("column", bars.size, path, element=member.id)
    yield from _tie_groups(member, design, floor)


def _tie_groups(
    member: BuildingMember, design: MemberDesign, floor: Floor | None
) -> Iterator[BarGroup]:
    """A set with no paths of its own has those of the first that has some."""
    ties = [bars for bars in design.bars if bars.role in ("tie", "spiral") and bars.spacing]
    paths = next((bars.paths for bars in ties if bars.paths), ())
    if not paths:
        return
    depth = depth_at(floor, member) if floor else 0.0
    for bars, low, high, count in _runs(ties, member.height, depth):
        for path in bars.paths or paths:
            yield _tie(bars, path, low, high, count, member.id)


def _uprights(member: BuildingMember, bars: MemberBars) -> Iterator[tuple[XYZ, ...]]:
    """Each steps in for its lap, where the column above has room for it."""
    size, column, height = bars.size.diameter, member.pieces[0], member.height
    above = column.above if isinstance(column, Column) else None
    room = above and above.outline.buffer(-END_COVER)
    centre_x, centre_y = member.section.centroid.coords[0]
    for x, y in bars.points:
        reach = max(math.hypot(centre_x - x, centre_y - y), size)
        lap = x + size * (centre_x - x) / reach, y + size * (centre_y - y) / reach
        if room and bars.lap and shapely.contains_xy(room, *lap):
            yield (x, y, -height), (x, y, -CRANK * size), (*lap, 0.0), (*lap, bars.lap)
        else:
            yield (x, y, -height), (x, y, -END_COVER)


def _runs(
    ties: Sequence[MemberBars], height: float, depth: float
) -> Iterator[tuple[MemberBars, float, float, int]]:
    """Evenly spaced sets: their bars, the first level, the last, and the number of levels."""
    middle = max(ties, key=lambda bars: (not bars.zone, bars.spacing))
    ends = next((bars for bars in ties if bars.zone), middle)
    assert middle.spacing and ends.spacing
    low, high = -height + min(ends.spacing / 2, END_COVER), -END_COVER
    first = math.ceil((ends.zone or 0.0) / ends.spacing)
    last = math.ceil(((ends.zone or 0.0) + depth) / ends.spacing) + 1
    start, stop = low + first * ends.spacing, high - last * ends.spacing
    if ends is middle or stop - start < middle.spacing:
        yield ends, low, high, math.ceil((high - low) / ends.spacing) + 1
        return
    gaps = math.ceil((stop - start) / middle.spacing)
    yield ends, low, start, first + 1
    if gaps > 1:
        step = (stop - start) / gaps
        yield middle, start + step, stop - step, gaps - 1
    yield ends, stop, high, last + 1


def _tie(
    bars: MemberBars, path: Sequence[XY], low: float, high: float, count: int, element: str
) -> BarGroup:
    step = (high - low) / max(count - 1, 1)
    if bars.role == "spiral":
        return BarGroup("tie", bars.size, _helix(path, low, step, count - 1), element=element)
    flat = tuple((x, y, low) for x, y in path)
    return BarGroup("tie", bars.size, flat, (0.0, 0.0, step), count, element=element)


def _helix(ring: Sequence[XY], low: float, pitch: float, turns: int) -> tuple[XYZ, ...]:
    corners = [start for start, _ in pairwise(ring)]
    corners = corners[:: max(1, len(corners) // TURN_POINTS)]
    points = [*(corners * max(turns, 1)), corners[0]]
    return tuple((x, y, low + pitch * nth / len(corners)) for nth, (x, y) in enumerate(points))
