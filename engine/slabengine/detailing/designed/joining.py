"""Bands of equal bars, and the joining of neighbours where that wastes little steel."""

from collections.abc import Iterator
from dataclasses import dataclass
from heapq import heapify, heappop, heappush
from typing import NamedTuple

import numpy as np

from slabengine.bars.arrays import Array, ranges
from slabengine.bars.rounding import down
from slabengine.units import MM

MOST_WASTE = 0.4  # of the steel in two bands that are made one


@dataclass(eq=False)
class Band:
    """Bars on some of a mat's lines. Each stops at the edge of its own stretch of concrete."""

    lines: list[int]
    stretches: list[int]
    start: float
    end: float
    at_start: bool  # whether all its bars end at an edge there
    at_end: bool
    diameter: float
    area: float
    role: int
    limits: tuple[float, float]  # beyond which it would run on to another bar, or to an edge

    @property
    def length(self) -> float:
        return self.end - self.start

    @property
    def steel(self) -> float:
        return len(self.lines) * self.area * self.length

    @property
    def kind(self) -> tuple[int, float]:
        """Bands of one kind and length have one mark."""
        return self.at_start + self.at_end, self.diameter

    @property
    def room(self) -> tuple[float, float]:
        """By which it can grow at its start and at its end."""
        return max(self.start - self.limits[0], 0.0), max(self.limits[1] - self.end, 0.0)

    def can_grow_to(self, length: float) -> bool:
        return length - self.length <= sum(self.room) + MM

    def lengthen(self, length: float, grid: float) -> None:
        """At its free ends."""
        more = length - self.length
        before = down(min(max(more / 2, more - self.room[1]), self.room[0], more), grid)
        before = 0.0 if self.at_start else more if self.at_end else before
        self.start, self.end = self.start - before, self.end + more - before


class _Outline(NamedTuple):
    """A band, as far as the cost of joining it goes."""

    low: int  # line
    start: float
    high: int
    end: float
    at_start: bool
    at_end: bool
    area: float
    bars: int


_Offer = tuple[float, int, int, _Outline, _Outline]  # the waste, and the two bands as they then are


@dataclass(frozen=True)
class BandJoiner:
    """Joins the bands of one layer."""

    period: int  # lines to a spacing of its mat
    worth: float  # the steel that one mark fewer is worth

    def merged(self, bands: list[Band]) -> list[Band]:
        """Joins the two neighbours that waste least, until none are worth joining."""
        left = {index: _outline(band) for index, band in enumerate(bands)}
        extents = np.array([each[:4] for each in left.values()]).T.copy()
        queue = [each for pair in self._neighbours(extents) for each in self._offers(left, *pair)]
        heapify(queue)
        while queue:
            _, first, second, one, other = heappop(queue)
            if left.get(first) is one and left.get(second) is other:
                bands[first] = _joined(bands[first], bands[second])
                left[first] = _outline(bands[first])
                del left[second]
                extents[:, first], extents[0, second] = left[first][:4], np.inf
                for pair in self._beside(extents, first):
                    for offer in self._offers(left, *pair):
                        heappush(queue, offer)
        return [bands[index] for index in left]

    def _neighbours(self, extents: Array) -> Iterator[tuple[int, int]]:
        """The pairs that overlap in length, and lie within two spacings of each other."""
        low, start, high, end = extents
        order = np.argsort(low, kind="stable")
        last = np.searchsorted(low[order], high[order] + 2 * self.period, "right")
        one, other = (order[each] for each in ranges(np.arange(1, len(order) + 1), last))
        overlap = np.minimum(end[one], end[other]) > np.maximum(start[one], start[other])
        first, second = np.sort([one[overlap], other[overlap]], axis=0).tolist()
        return zip(first, second, strict=True)

    def _beside(self, extents: Array, own: int) -> list[tuple[int, int]]:
        """Those pairs of which one band is part."""
        (low, start, high, end), reach = extents, 2 * self.period
        near = (low <= high[own] + reach) & (high >= low[own] - reach)
        near &= (start < end[own]) & (end > start[own])
        return [(min(own, i), max(own, i)) for i in near.nonzero()[0].tolist() if i != own]

    def _offers(self, bands: dict[int, _Outline], first: int, second: int) -> list[_Offer]:
        """That to join two neighbours, if the steel that it adds is worth it."""
        one, other = bands[first], bands[second]
        start, end = min(one.start, other.start), max(one.end, other.end)
        area, before, after = max(one.area, other.area), 0.0, 0.0
        for _, own_start, _, own_end, at_start, at_end, own_area, count in (one, other):
            length = (own_end if at_end else end) - (own_start if at_start else start)
            before += count * own_area * (own_end - own_start)
            after += count * area * length
        apart = max(one.low, other.low) - min(one.high, other.high) > self.period
        waste = after - before + apart * area * (end - start)
        cheap = waste <= min(MOST_WASTE * before, self.worth)
        return [(waste, first, second, one, other)] if cheap else []


def _outline(band: Band) -> _Outline:
    extent = min(band.lines), band.start, max(band.lines), band.end
    return _Outline(*extent, band.at_start, band.at_end, band.area, len(band.lines))


def _joined(one: Band, other: Band) -> Band:
    return Band(
        one.lines + other.lines,
        one.stretches + other.stretches,
        min(one.start, other.start),
        max(one.end, other.end),
        one.at_start and other.at_start,
        one.at_end and other.at_end,
        max(one.diameter, other.diameter),
        max(one.area, other.area),
        min(one.role, other.role),
        (max(one.limits[0], other.limits[0]), min(one.limits[1], other.limits[1])),
    )
