"""One set of a column's ties in plan: a hoop, and cross-ties to the bars between its corners."""

import math
from collections.abc import Sequence
from dataclasses import dataclass
from functools import cached_property, lru_cache

import numpy as np
import shapely
from shapely import LineString, Polygon
from shapely.geometry.base import BaseGeometry

from slabengine.analysis.arrays import Floats
from slabengine.columns.layouts import BarLayout
from slabengine.columns.shape import DIGITS, inset_ring
from slabengine.model import XY
from slabengine.units import MM

SAME_TIE = 30 * MM  # between the ends of two cross-ties that are one


@dataclass(frozen=True, eq=False)
class TieSet:
    """`held` is how many bars between the corners of each face have a cross-tie."""

    layout: BarLayout
    held: tuple[int, ...]

    @cached_property
    def hoop(self) -> LineString:
        """Its centre line."""
        layout = self.layout
        inset = max(layout.cover, 0.0) + layout.tie.diameter / 2
        return inset_ring(layout.shape, round(inset, DIGITS))[0]

    @cached_property
    def core(self) -> BaseGeometry:
        """To the outside of the hoop."""
        core = Polygon(self.hoop).buffer(self.layout.tie.diameter / 2, join_style="mitre")
        return core & self.layout.shape.outline

    @cached_property
    def core_area(self) -> float:
        return float(self.core.area)

    @cached_property
    def _held_bars(self) -> list[Floats]:
        """Along each face, corners included. Opposite faces choose alike."""
        bars = []
        for face, count in zip(self.layout.faces, self.held, strict=True):
            face = face if face[0].sum() < face[-1].sum() else face[::-1]
            bars.append(face[(np.linspace(0, len(face) - 1, count + 2) + 0.5).astype(int)])
        return bars

    @cached_property
    def cross_ties(self) -> tuple[tuple[XY, XY], ...]:
        """Each runs square to its face, from one side of the hoop to the other."""
        ties: list[tuple[XY, XY]] = []
        inside, reach = Polygon(self.hoop), sum(self.layout.shape.sides)
        for bars in self._held_bars:
            x, y = bars[-1] - bars[0]
            across = np.array([-y, x]) * reach / max(math.hypot(x, y), MM)
            for bar in bars[1:-1]:
                point = shapely.Point(bar)
                if all(
                    LineString(tie).distance(point) > SAME_TIE or _crosses(tie, across)
                    for tie in ties
                ):
                    parts = shapely.get_parts(LineString([bar - across, bar + across]) & inside)
                    ends = shapely.get_coordinates(min(parts, key=point.distance)).round(6).tolist()
                    ties += [(tuple(ends[0]), tuple(ends[-1]))] if ends else []
        return tuple(ties)

    @cached_property
    def legs(self) -> tuple[int, int]:
        """That take shear along x and along y."""
        if not self.layout.shape.plain:
            return 2, 2
        along_x = sum(abs(a[0] - b[0]) > abs(a[1] - b[1]) for a, b in self.cross_ties)
        return 2 + along_x, 2 + len(self.cross_ties) - along_x

    @cached_property
    def confining_area(self) -> float:
        """Ash/bc in the weaker direction; of a round hoop, ρs·s."""
        area, shape = self.layout.tie.area, self.layout.shape
        if shape.round:
            return float(area * self.hoop.length / self.core.area)
        left, low, right, high = self.core.bounds
        if shape.plain:
            return area * min(self.legs[0] / (high - low), self.legs[1] / (right - left))
        runs = sum(np.abs(np.diff(path, axis=0)).sum(axis=0) for path in self.paths)
        return float(area * np.min(runs) / self.core.area)

    @cached_property
    def leg_spacing(self) -> float:
        """hx: the farthest apart that two held bars are along a face."""
        gaps = (np.hypot(*np.diff(bars, axis=0).T).max() for bars in self._held_bars)
        return float(max(gaps, default=0.0))

    @cached_property
    def paths(self) -> tuple[tuple[XY, ...], ...]:
        return tuple((x, y) for x, y in self.hoop.coords), *self.cross_ties


def _crosses(tie: tuple[XY, XY], way: Floats) -> bool:
    run = np.subtract(*tie)
    return bool(abs(run @ way) < 0.7 * np.linalg.norm(run) * np.linalg.norm(way))


def legs_across(face: Floats, paths: Sequence[Sequence[XY]]) -> int:
    """How many legs of modelled ties run into a section from one face, past their hooks."""
    start, end = face[0], face[-1]
    along = (end - start) / np.linalg.norm(end - start)
    inward = np.array([-along[1], along[0]])
    inward *= -np.sign(inward @ start)
    depth = max(abs(inward @ start), MM)
    cut = LineString(
        [start - along * SAME_TIE + inward * depth, end + along * SAME_TIE + inward * depth]
    )
    crossings = shapely.get_coordinates([cut & LineString(path) for path in paths if len(path) > 1])
    return int((np.diff(np.sort(crossings @ along)) > 2 * MM).sum()) + 1


@lru_cache(maxsize=512)
def needed_cross_ties(layout: BarLayout, unheld_clear: float, widest: float) -> tuple[int, ...]:
    """On each face: every other bar, or all if one would be too far from a held one."""
    counts = []
    for face in layout.faces:
        between, gap = len(face) - 2, float(np.hypot(*np.diff(face, axis=0).T).max())
        every = gap - layout.thinnest > unheld_clear or 2 * gap > widest
        counts.append(between if every else between // 2)
    return tuple(counts)


@lru_cache(maxsize=512)
def tie_set(layout: BarLayout, held: tuple[int, ...]) -> TieSet:
    return TieSet(layout, held)
