"""Support lines: the spans from each column to the next support, or to the slab's edge."""

from collections.abc import Iterator
from dataclasses import dataclass

import numpy as np
import shapely
from shapely import LineString

from slabengine.layout.parts import FrameSupport, Interval
from slabengine.layout.plan import Plan, WallOrBeam, overlap
from slabengine.model import Beam, Wall

MAX_SKEW = 0.3  # sideways step of a support line, over its span
MAX_STEP = 0.4  # the same step, over the floor's usual span
MAX_SPAN = 25.0
MIN_GAP = 0.3  # a shorter stretch of slab beside a wall, or beyond a column, is no span
NEAR = 0.3  # a wall or edge this close to a support line is on it


@dataclass(frozen=True, eq=False)
class SpanLine:
    """The centre line of a span, before it has a width. At a cantilever's tip the support is
    ``None``."""

    start: FrameSupport | None
    end: FrameSupport | None
    stations: Interval
    offset: float

    @property
    def supports(self) -> list[FrameSupport]:
        return [support for support in (self.start, self.end) if support]

    @property
    def length(self) -> float:
        return self.stations[1] - self.stations[0]


def support_lines(plan: Plan) -> list[list[SpanLine]]:
    """Each support line, as its spans in order."""
    lines: list[list[SpanLine]] = []
    open_ends: dict[int, list[SpanLine]] = {}
    for reach in sorted(_span_lines(plan), key=lambda reach: reach.stations):
        line = open_ends.pop(id(reach.start), None)
        if line is None:
            lines.append(line := [])
        line.append(reach)
        if reach.end:
            open_ends[id(reach.end)] = line
    return sorted(lines, key=lambda line: (round(line[0].offset, 2), line[0].stations))


def _span_lines(plan: Plan) -> list[SpanLine]:
    """The spans between linked columns, and those beyond the last column of each line."""
    links = _link_columns(plan)
    reaches = [reach for start, end in links for reach in _between(plan, start, end)]
    for side, linked in ((-1, {id(end) for _, end in links}), (1, {id(a) for a, _ in links})):
        for column in plan.columns:
            if id(column) not in linked and (reach := _beyond(plan, column, side)):
                reaches.append(reach)
    return reaches


def beam_along(plan: Plan, reach: SpanLine) -> Beam | None:
    """The beam that runs along most of a span."""
    if not plan.beams:
        return None
    band = shapely.box(
        reach.stations[0], reach.offset - NEAR, reach.stations[1], reach.offset + NEAR
    )
    beams = [
        (overlap(each.stations, reach.stations), each.member)
        for each in plan.straights_in(band)
        if each.along and isinstance(each.member, Beam)
    ]
    if sum(max(length, 0) for length, _ in beams) < 0.6 * reach.length:
        return None
    return max(beams, key=lambda pair: pair[0])[1]


def _link_columns(plan: Plan) -> list[tuple[FrameSupport, FrameSupport]]:
    """Pair each column with the next in line, best aligned and nearest first."""
    columns = plan.columns
    if len(columns) < 2:
        return []
    centres = np.array([(column.station, column.offset) for column in columns])
    run, step = np.moveaxis(centres[None] - centres[:, None], 2, 0)
    allowed = np.minimum(MAX_SKEW * run, MAX_STEP * plan.usual_span)
    starts, ends = np.nonzero((run > 0) & (run < MAX_SPAN) & (np.abs(step) <= allowed))
    cost = np.round(run[starts, ends] + 3 * np.abs(step[starts, ends]), 2)
    ground = shapely.union_all(
        [plan.unbroken.buffer(2 * NEAR, join_style="mitre"), *(b.outline for b in plan.beams)]
    )
    shapely.prepare(ground)
    following: dict[int, int] = {}
    reached: set[int] = set()
    for k in np.argsort(cost, kind="stable"):
        i, j = int(starts[k]), int(ends[k])
        if i in following or j in reached or columns[j].faces[0] < columns[i].faces[1]:
            continue
        share = run[i] / run[i, j]
        aside = np.abs(step[i] - share * step[i, j])
        skips_one = np.any((share > 0.1) & (share < 0.9) & (aside < 0.25 * plan.usual_span))
        if not skips_one and ground.covers(LineString(centres[[i, j]])):
            following[i] = j
            reached.add(j)
    return [(columns[i], columns[j]) for i, j in following.items()]


def _between(plan: Plan, start: FrameSupport, end: FrameSupport) -> Iterator[SpanLine]:
    """The spans from one column to the next: several, if walls stand between them."""
    line = LineString([(start.station, start.offset), (end.station, end.offset)])
    last, clear_from = start, start.faces[1]
    walls = [pair for pair in _obstacles(plan, line, Wall) if _stands_between(pair, start, end)]
    for near, far in [*walls, (end, end)]:
        if near.faces[0] - clear_from > MIN_GAP or not walls:
            yield _reach(last, near)
        if far.faces[1] > clear_from:
            last, clear_from = far, far.faces[1]


def _stands_between(
    wall: tuple[FrameSupport, FrameSupport], start: FrameSupport, end: FrameSupport
) -> bool:
    """Whether a wall stands between two columns, clear of both."""
    return overlap(wall[0].faces, (start.faces[1] + MIN_GAP, end.faces[0] - MIN_GAP)) > 0


def _beyond(plan: Plan, column: FrameSupport, side: int) -> SpanLine | None:
    """The span from the last column of a line to a wall, a beam or the slab's edge."""
    face = column.faces[side > 0]
    room = _room(plan, face, column.offset, side)
    if room <= MIN_GAP:
        return None
    tip = face + side * min(room, MAX_SPAN)
    ray = LineString([(face + side * MIN_GAP, column.offset), (tip, column.offset)])
    free = SpanLine(None, None, (min(face, tip), max(face, tip)), column.offset)
    # A beam across the tip of another beam hangs from it.
    kinds = Wall if beam_along(plan, free) else (Wall, Beam)
    ahead = [pair[side < 0] for pair in _obstacles(plan, ray, kinds)]
    if ahead:
        other = min(ahead, key=lambda support: side * support.faces[side < 0])
        gap = side * (other.faces[side < 0] - face)
        if gap <= MIN_GAP:
            return None
        if gap <= 2 * plan.usual_span:
            return _reach(column, other) if side > 0 else _reach(other, column)
    if room > plan.usual_span:  # other supports carry that slab
        tip = column.station + side * plan.usual_span / 2
    if side > 0:
        return SpanLine(column, None, (column.station, tip), column.offset)
    return SpanLine(None, column, (tip, column.station), column.offset)


def _room(plan: Plan, station: float, offset: float, side: int) -> float:
    """How far the slab goes on from a point."""
    band = shapely.box(station, offset - NEAR, station + side * 4 * MAX_SPAN, offset + NEAR)
    for piece in shapely.get_parts(plan.unbroken & band):
        x0, _, x1, _ = piece.bounds
        if x0 - NEAR <= station <= x1 + NEAR:
            return float(x1 - station if side > 0 else station - x0)
    return 0.0


def _obstacles(
    plan: Plan, line: LineString, kinds: type | tuple[type, ...]
) -> list[tuple[FrameSupport, FrameSupport]]:
    """Where a line meets each wall or beam, and where it leaves it, by station."""
    band = line.buffer(NEAR, cap_style="flat")
    met = [
        _ends(each, band)
        for each in plan.straights_in(band)
        if isinstance(each.member, kinds) and not (each.along and isinstance(each.member, Beam))
    ]
    return sorted(met, key=lambda pair: pair[0].faces)


def _ends(straight: WallOrBeam, band: shapely.Polygon) -> tuple[FrameSupport, FrameSupport]:
    """The supports at which spans end on a wall or beam: the same one twice if it crosses the line,
    and its two ends if it runs along the line."""
    x0, y0, x1, y1 = (straight.outline & band).bounds
    member, offset = straight.member, (y0 + y1) / 2
    if not straight.along:
        support = FrameSupport(member, (x0 + x1) / 2, offset, (x0, x1))
        return support, support
    x0, x1 = straight.stations
    inset = min(member.width, x1 - x0) / 2
    return (
        FrameSupport(member, x0 + inset, offset, (x0, x1)),
        FrameSupport(member, x1 - inset, offset, (x0, x1)),
    )


def _reach(start: FrameSupport, end: FrameSupport) -> SpanLine:
    return SpanLine(start, end, (start.station, end.station), (start.offset + end.offset) / 2)
