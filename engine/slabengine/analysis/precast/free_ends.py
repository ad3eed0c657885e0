"""Strips that lack a bearing: nibs, units that hang from a header, and cantilevers."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass

import shapely
from shapely import LineString, Point

from slabengine.analysis.arrays import Floats
from slabengine.analysis.precast.carriers import REACH, Bearer, Bearers
from slabengine.analysis.precast.loading import SPREAD, StripIndex
from slabengine.analysis.precast.strips import UnitStrip
from slabengine.units import MM

NIB = 0.3  # floor this near a support rests on it
WIDEST_HEADER = 2.5  # two planks. A wider opening needs beams
WIDEST_NOTCH = 0.6  # half a plank, which may hang from one side alone
IN_LINE = 0.6  # along the span: free ends this near each other share a header
JOINT = 40 * MM
BACK_SPAN = 2.0  # the least, over the length of a cantilever


@dataclass(frozen=True, eq=False)
class HeaderSeat:
    """One end of a header: on the units beside it, or on a member."""

    at: Floats
    strips: Sequence[UnitStrip] = ()
    member: Bearer | None = None


@dataclass(frozen=True, eq=False)
class UnitHeader:
    """Takes the ends of units that an opening cuts, and hands their load to each side."""

    strips: Sequence[UnitStrip]  # by offset
    end: int  # which of their two ends
    seats: tuple[HeaderSeat, ...]

    @property
    def line(self) -> LineString:
        first, last = self.strips[0], self.strips[-1]
        ends = first.point(first.faces[self.end], -1), last.point(last.faces[self.end], 1)
        return LineString(ends)

    @property
    def width(self) -> float:
        return sum(strip.width for strip in self.strips)


def settle_free_ends(index: StripIndex, bearers: Bearers) -> list[UnitHeader]:
    """Give each strip that lacks a bearing its state, and return the headers."""
    _find_nibs(index.strips, bearers)
    free = [strip for strip in index.strips if strip.state == "unheld"]
    rows = ((row, end) for end in (0, 1) for row in _rows(free, end))
    headers = [header for row, end in rows if (header := _header(row, end, index, bearers))]
    _settle(free, headers, index)
    return [header for header in headers if any(x.state == "trimmed" for x in header.strips)]


def _find_nibs(strips: Sequence[UnitStrip], bearers: Bearers) -> None:
    near = bearers.plan.buffer(NIB, join_style="mitre")
    shapely.prepare(near)
    for strip in strips:
        if strip.state == "unheld" and near.covers(strip.outline):
            strip.state = "nib"


def _settle(free: list[UnitStrip], headers: list[UnitHeader], index: StripIndex) -> None:
    hung = {(strip, header.end) for header in headers for strip in header.strips}
    for strip in free:
        if all(strip.bearings[end] or (strip, end) in hung for end in (0, 1)):
            strip.state = "trimmed"
        elif strip.may_overhang and back_spans(strip, index):
            strip.state = "cantilever"


def _rows(strips: Sequence[UnitStrip], end: int) -> Iterator[list[UnitStrip]]:
    """The strips whose free ends lie side by side."""
    rows: list[list[UnitStrip]] = []
    for strip in sorted(strips, key=lambda each: each.offset):
        if strip.bearings[end] is None:
            row = next((row for row in rows if _follows(row[-1], strip, end)), None)
            if row is None:
                rows.append([strip])
            else:
                row.append(strip)
    yield from rows


def _follows(before: UnitStrip, strip: UnitStrip, end: int) -> bool:
    gap = strip.offset - before.offset - (strip.width + before.width) / 2
    in_line = abs(strip.faces[end] - before.faces[end]) < IN_LINE
    return abs(strip.angle - before.angle) < 1e-3 and abs(gap) < JOINT and in_line


def _header(
    row: list[UnitStrip], end: int, index: StripIndex, bearers: Bearers
) -> UnitHeader | None:
    found = (_seat(row[0], end, -1, index, bearers), _seat(row[-1], end, 1, index, bearers))
    header = UnitHeader(row, end, tuple(filter(None, found)))
    widest = (0.0, WIDEST_NOTCH, WIDEST_HEADER)[len(header.seats)]
    return header if header.width <= widest + MM else None


def _seat(
    strip: UnitStrip, end: int, side: int, index: StripIndex, bearers: Bearers
) -> HeaderSeat | None:
    station, edge = strip.faces[end], strip.offset + side * strip.width / 2
    at = strip.point(station, side)
    beside = index.beside(strip, station, edge + side * MM, edge + side * SPREAD)
    whole = [each for each in beside if each.state == "span"]
    if any(each.outline.dwithin(Point(at), JOINT) for each in whole):
        return HeaderSeat(at, whole)
    if bearers.plan.dwithin(Point(at), REACH):
        return HeaderSeat(at, member=bearers.nearest(Point(at)))
    return None


def back_spans(strip: UnitStrip, index: StripIndex) -> list[UnitStrip]:
    """The strips of the same element that hold a cantilever down, from beyond its support."""
    root = 0 if strip.bearings[0] else 1
    bearing = strip.bearings[root]
    assert bearing is not None
    station = strip.faces[root] + (2 * root - 1) * (2 * bearing.room + NIB)
    reach = strip.width / 2 - MM / 10
    beyond = index.beside(strip, station, strip.offset - reach, strip.offset + reach)
    return [
        each
        for each in beyond
        if each.region.id == strip.region.id and each.state in ("span", "trimmed")
        if each.span >= BACK_SPAN * strip.clear and each.bearings[1 - root]
    ]
