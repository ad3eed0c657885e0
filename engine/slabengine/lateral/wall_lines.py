"""Walls that touch, as lines in plan with common stations and levels, so that their meshes fit."""

import math
from bisect import bisect, insort
from collections import defaultdict
from collections.abc import Iterable, Sequence
from dataclasses import dataclass, field
from itertools import pairwise

import numpy as np
import shapely
from scipy.cluster.hierarchy import DisjointSet

from slabengine.analysis.arrays import Floats
from slabengine.lateral.walls import PlacedWall
from slabengine.model import XY

TOUCH = 0.02  # a wider gap between walls is a joint
PARALLEL = math.sin(math.radians(2))
MERGED = 0.05  # closer stations or levels are one
NEAR_EDGE = 0.3  # the size of the elements beside an edge, over the usual


class Marks:
    """Stations along a line, or levels. The first to be marked wins over those close to it."""

    def __init__(self) -> None:
        self.values: list[float] = []

    def mark(self, value: float, tolerance: float = MERGED) -> float:
        if self.values and abs((near := self.values[self.index(value)]) - value) < tolerance:
            return near
        insort(self.values, value)
        return value

    def index(self, value: float) -> int:
        """Of the nearest mark."""
        after = bisect(self.values, value)
        near = range(max(after - 1, 0), min(after + 1, len(self.values)))
        return min(near, key=lambda each: abs(self.values[each] - value))

    def grade(self, edges: Iterable[float], size: float) -> None:
        """Add marks: close beside these edges, and then wherever two are too far apart."""
        step = NEAR_EDGE * size
        for value in [edge + side * step for edge in sorted(edges) for side in (-1, 1)]:
            if self.values[0] < value < self.values[-1]:
                self.mark(value, step / 2)
        for low, high in list(pairwise(self.values)):
            count = math.ceil((high - low) / size - 0.13)
            self.values += [low + (high - low) * part / count for part in range(1, count)]
        self.values.sort()


@dataclass(eq=False)
class WallLine:
    """The plane of some walls. ``levels`` is shared with all the lines that are joined to it."""

    origin: Floats
    along: Floats
    width: float
    levels: Marks
    stations: Marks = field(default_factory=Marks)

    def locate(self, point: XY | Floats) -> XY:
        """The station and the offset of a point."""
        (x, y), (dx, dy) = point - self.origin, self.along
        return float(x * dx + y * dy), float(y * dx - x * dy)

    def at(self, station: float) -> XY:
        x, y = self.origin + station * self.along
        return float(x), float(y)


@dataclass(eq=False)
class LinedWall:
    """A wall on its line. Its ``ends`` are stations, moved to the axes of the walls it meets."""

    wall: PlacedWall
    line: WallLine
    ends: list[float]
    touches: list["LinedWall"] = field(default_factory=list)

    @property
    def openings(self) -> list[tuple[float, float, float, float]]:
        """By the line's stations."""
        start, end = (
            self.line.locate(xy)[0] for xy in (self.wall.panel.start, self.wall.panel.end)
        )
        way = math.copysign(1.0, end - start)
        return [
            (
                min(start + way * a, start + way * b),
                max(start + way * a, start + way * b),
                low,
                high,
            )
            for a, b, low, high in self.wall.openings
        ]


Corner = tuple[tuple[WallLine, float], tuple[WallLine, float]]  # two stations that are one point


def lined_walls(walls: Sequence[PlacedWall]) -> tuple[list[LinedWall], list[Corner]]:
    """The walls on their lines, with the stations of their corners marked."""
    pairs, groups = _touching(walls), DisjointSet(range(len(walls)))
    for first, second in pairs:
        groups.merge(first, second)
    lines: dict[int, list[WallLine]] = defaultdict(list)
    lined = {
        index: _on_line(walls[index], lines[groups[index]])
        for index in sorted(range(len(walls)), key=lambda i: -round(walls[i].length, 3))
    }
    corners = []
    for first, second in pairs:
        lined[first].touches.append(lined[second])
        lined[second].touches.append(lined[first])
        if corner := _corner(lined[first], lined[second]):
            corners.append(corner)
    return [lined[index] for index in range(len(walls))], corners


def _touching(walls: Sequence[PlacedWall]) -> list[tuple[int, int]]:
    """The legs of one element touch even where their rectangles leave a corner open."""
    if not walls:
        return []
    plans = np.array([wall.panel.outline for wall in walls])
    widths, low, high = np.array([(w.panel.width, w.bottom, w.top) for w in walls]).T
    first, second = shapely.STRtree(plans).query(plans, "dwithin", widths)
    beside = np.minimum(high[first], high[second]) > np.maximum(low[first], low[second]) - MERGED
    first, second = first[beside & (first < second)], second[beside & (first < second)]
    ids = np.array([wall.panel.id for wall in walls])
    touch = shapely.dwithin(plans[first], plans[second], TOUCH) | (ids[first] == ids[second])
    return list(zip(first[touch].tolist(), second[touch].tolist(), strict=True))


def _on_line(wall: PlacedWall, lines: list[WallLine]) -> LinedWall:
    """On one of these lines if their thicknesses overlap, or else on a new one."""
    panel = wall.panel
    along = np.subtract(panel.end, panel.start) / wall.length
    for line in lines:
        (first, near), (last, far) = line.locate(panel.start), line.locate(panel.end)
        overlaps = max(abs(near), abs(far)) < (line.width + panel.width) / 2 - TOUCH
        if overlaps and abs(far - near) < PARALLEL * wall.length:
            return LinedWall(wall, line, sorted((first, last)))
    lines.append(
        WallLine(np.array(panel.start), along, panel.width, lines[0].levels if lines else Marks())
    )
    return LinedWall(wall, lines[-1], [0.0, wall.length])


def _corner(first: LinedWall, second: LinedWall) -> Corner | None:
    """Where two walls' lines cross, or else where their ends meet. Near ends are moved there."""
    if first.line is second.line:
        return None
    reach = max(first.wall.panel.width, second.wall.panel.width) + MERGED
    stations = _crossing(first, second, reach) or _meeting_ends(first, second, reach)
    if not stations:
        return None
    marked = []
    for own, other, station in zip((first, second), (second, first), stations, strict=True):
        station = own.line.stations.mark(station)
        end = int(abs(own.ends[1] - station) < abs(own.ends[0] - station))
        beyond = not own.ends[0] < station < own.ends[1]
        if beyond or abs(own.ends[end] - station) < other.wall.panel.width / 2 + TOUCH:
            own.ends[end] = station
        marked.append((own.line, station))
    return marked[0], marked[1]


def _crossing(first: LinedWall, second: LinedWall, reach: float) -> XY | None:
    (a, near), (b, far) = (first.line.locate(second.line.at(s)) for s in (0.0, 1.0))
    if abs(far - near) < PARALLEL:
        return None
    share = near / (near - far)
    stations = a + share * (b - a), share
    within = (
        each.ends[0] - reach < station < each.ends[1] + reach
        for each, station in zip((first, second), stations, strict=True)
    )
    return stations if all(within) else None


def _meeting_ends(first: LinedWall, second: LinedWall, reach: float) -> XY | None:
    gap, a, b = min(
        (math.dist(first.line.at(a), second.line.at(b)), a, b)
        for a in first.ends
        for b in second.ends
    )
    return (a, b) if gap < 2 * reach else None
