"""Longitudinal bars around a section: the layouts that design tries, and those that are given."""

import math
from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from functools import cached_property, lru_cache

import numpy as np
import shapely

from slabengine.analysis.arrays import Floats
from slabengine.codes.rules.columns import ColumnProvisions
from slabengine.columns.shape import DIGITS, ColumnShape, inset_ring
from slabengine.members.sizing import BarCount
from slabengine.model import XY
from slabengine.model.bars import BarSize, bar_size
from slabengine.model.member_design import GivenSet
from slabengine.units import MM

WIDEST = 300 * MM  # between designed bars
CLOSEST_CORNERS = 25 * MM  # nearer ones share a bar
ROUND_BARS = 6  # the fewest that are designed where there are no corners, if so many fit
MOST_BARS = 80
MOST_LAPPED = 0.04  # more steel than this leaves no room for laps
PERIMETER_BAND = 40 * MM  # a modelled bar further inside the others needs no tie
BAR_COST = 0.03  # of all the steel, for each further bar: few large bars are preferred
STEP = 1.08  # the least growth in steel from one layout to the next


@dataclass(frozen=True, eq=False)
class BarLayout:
    """Bars in a section's own axes, inside ties of one size. Equal layouts are one object."""

    shape: ColumnShape
    points: tuple[XY, ...]
    sizes: tuple[BarSize, ...]
    tie: BarSize

    @cached_property
    def area(self) -> float:
        return sum(size.area for size in self.sizes)

    @cached_property
    def thinnest(self) -> float:
        return min(self.sizes).diameter

    @cached_property
    def thickest(self) -> float:
        return max(self.sizes).diameter

    @cached_property
    def by_size(self) -> tuple[tuple[BarSize, tuple[XY, ...]], ...]:
        """The thickest first."""
        bars = list(zip(self.points, self.sizes, strict=True))
        sizes = sorted(set(self.sizes), reverse=True)
        return tuple((size, tuple(at for at, own in bars if own == size)) for size in sizes)

    @cached_property
    def places(self) -> Floats:
        return np.array(self.points)

    @cached_property
    def areas(self) -> Floats:
        return np.array([size.area for size in self.sizes])

    @cached_property
    def inertias(self) -> Floats:
        """Ise, for bending along each axis."""
        return np.asarray(self.areas @ self.places**2)

    @cached_property
    def clear(self) -> float:
        """The least gap between bars. Two that touch are a bundle."""
        radii = np.array([size.diameter / 2 for size in self.sizes])
        a, b = np.triu_indices(len(radii), 1)
        gaps = np.hypot(*(self.places[a] - self.places[b]).T) - radii[a] - radii[b]
        apart = gaps[np.abs(gaps) > 2 * MM]
        return float(apart.min()) if len(apart) else 0.0

    @cached_property
    def _insets(self) -> Floats:
        """From the faces to each bar's centre."""
        if self.shape.round:
            return np.asarray(self.shape.sides[0] / 2 - np.hypot(*self.places.T))
        return np.asarray(
            shapely.distance(self.shape.outline.exterior, shapely.points(self.places))
        )

    @cached_property
    def cover(self) -> float:
        """To the ties."""
        radii = np.array([size.diameter / 2 for size in self.sizes])
        return float((self._insets - radii).min() - self.tie.diameter)

    @cached_property
    def faces(self) -> tuple[Floats, ...]:
        """The bars along each face, from corner to corner. A curved outline has no faces."""
        ring, corners = inset_ring(self.shape, round(float(self._insets.min()), DIGITS))
        outer = self.places[self._insets < self._insets.min() + PERIMETER_BAND]
        if not corners:
            return ()
        outer = outer[np.argsort(shapely.line_locate_point(ring, shapely.points(outer)))]
        tips = shapely.get_coordinates(shapely.line_interpolate_point(ring, corners))
        at = np.unique(np.linalg.norm(outer[:, None] - tips, axis=2).argmin(axis=0))
        twice = np.vstack([outer, outer])
        ends = zip(at, [*at[1:], at[0] + len(outer)], strict=True)
        return tuple(twice[start : end + 1] for start, end in ends)

    @cached_property
    def tension_layers(self) -> tuple[tuple[float, float], ...]:
        """The effective depth along each axis and the steel there, in the weaker sense."""
        return self._tension_layer(0), self._tension_layer(1)

    def _tension_layer(self, axis: int) -> tuple[float, float]:
        low, high = self.shape.outline.bounds[axis], self.shape.outline.bounds[axis + 2]
        along = self.places[:, axis]
        layers = [
            (float(depths.max()), float(self.areas[depths > depths.max() - PERIMETER_BAND].sum()))
            for depths in (high - along, along - low)
        ]
        return min(layers)


placed_layout = lru_cache(maxsize=1024)(BarLayout)


@lru_cache(maxsize=256)
def permitted_layouts(
    shape: ColumnShape,
    sizes: tuple[BarSize, ...],
    tie: BarSize,
    cover: float,
    areas: tuple[float, float],
    rules: ColumnProvisions,
    fewest: int,  # in a round column
    widest: float,  # between bars that ties can hold
) -> tuple[BarLayout, ...]:
    """Even layouts between two areas of steel, from the lightest to the heaviest.

    An odd number of bars in a ring serves only as the most that can be lapped, or the most of all.
    """
    inside = cover + tie.diameter
    found = [
        BarCount(size, count)
        for size in sizes
        for count, gap in _counts(shape, size, inside, rules.clear_spacing(size.diameter))
        if (count >= fewest if shape.round else gap <= widest)
        if areas[0] <= count * size.area <= areas[1] * (1 + 1e-9)
    ]
    found.sort(key=lambda bars: (bars.area * (1 + BAR_COST * bars.number), bars.area))
    kept: list[BarCount] = []
    for bars in (each for each in found if not (shape.round and each.number % 2)):
        if not kept or bars.area > kept[-1].area * STEP:
            kept.append(bars)
    lapped = [bars for bars in found if can_be_lapped(shape, bars.area)]
    heaviest = (max(each, key=lambda bars: bars.area) for each in (lapped, found) if each)
    by_area = sorted({bars.area: bars for bars in (*heaviest, *kept)}.items())
    return tuple(even_layout(shape, (size,) * count, tie, cover) for _, (size, count) in by_area)


def can_be_lapped(shape: ColumnShape, area: float) -> bool:
    return area <= MOST_LAPPED * shape.area * (1 + 1e-6)


@lru_cache(maxsize=1024)
def even_layout(
    shape: ColumnShape, sizes: tuple[BarSize, ...], tie: BarSize, cover: float
) -> BarLayout:
    """The first bars at the corners, and the rest spread along the faces."""
    ring, corners, lengths = _ring(shape, cover + tie.diameter + max(sizes).diameter / 2)
    gaps = _gaps(lengths, len(sizes))
    between = [
        start + length * step / count
        for start, length, count in zip(corners, lengths, gaps, strict=True)
        for step in range(1, count)
    ]
    stations = [*corners, *between][: len(sizes)]
    points = shapely.get_coordinates(shapely.line_interpolate_point(ring, stations)).round(6)
    return BarLayout(shape, tuple(map(tuple, points.tolist())), sizes, tie)


def stated_layout(
    shape: ColumnShape, sets: Sequence[GivenSet], tie: BarSize, cover: float
) -> BarLayout:
    """Bars by their count or their spacing, the thickest at the corners."""
    sizes: list[BarSize] = []
    for bars in sorted(sets, reverse=True, key=lambda each: each.diameter):
        lengths = _ring(shape, cover + tie.diameter + bars.diameter / 2)[2]
        by_spacing = sum(math.ceil(each / (bars.spacing or WIDEST) - 1e-6) for each in lengths)
        sizes += [bar_size(bars.diameter)] * (bars.count or by_spacing)
    return even_layout(shape, tuple(sizes), tie, cover)


@lru_cache(maxsize=256)
def fewest_bars(shape: ColumnShape, cover: float) -> int:
    """One in each corner, and never under four."""
    return max(len(_ring(shape, cover)[1]), 4)


def _ring(shape: ColumnShape, inset: float) -> tuple[shapely.LineString, list[float], list[float]]:
    """The line of the bars' centres, the stations of its corners, and the lengths between."""
    ring, corners = inset_ring(shape, round(inset, 6))
    ends = [*corners[1:], ring.length]
    apart = [a for a, b in zip(corners, ends, strict=False) if b - a > CLOSEST_CORNERS]
    starts = list(corners) if shape.plain or not apart else apart
    starts = starts or [0.0]
    return ring, starts, np.diff([*starts, starts[0] + ring.length]).tolist()


def _gaps(lengths: Sequence[float], count: int) -> list[int]:
    """Into how many gaps each face is divided. Opposite faces of a rectangle take turns."""
    gaps = [1] * len(lengths)
    order = (0, 2, 1, 3) if len(lengths) == 4 else range(len(lengths))
    for _ in range(count - len(lengths)):
        gaps[max(order, key=lambda face: round(lengths[face] / gaps[face], DIGITS))] += 1
    return gaps


def _counts(
    shape: ColumnShape, size: BarSize, inside: float, clear: float
) -> Iterator[tuple[int, float]]:
    """The numbers of bars that fit and leave equal faces alike, with their widest spacing."""
    _, corners, lengths = _ring(shape, inside + size.diameter / 2)
    gaps = np.ones(len(lengths))
    while (count := int(gaps.sum())) <= MOST_BARS:
        spacings = np.divide(lengths, gaps)
        curved = len(corners) == 1
        chord = np.sinc(1 / count) if curved and count > 1 else 1.0
        if spacings.min() * chord < clear + size.diameter:
            return
        uneven = curved and not shape.round and (count < ROUND_BARS or count % 2)
        if spacings.max() <= WIDEST and not uneven:
            yield count, float(spacings.max())
        gaps[spacings > spacings.max() - MM] += 1
