"""Gathers the bars that sections ask for into bands: rectangles of equal bars, of a round length.

A mark is taken to be worth a length of bar. Neighbours are made equal while that wastes less.
"""

import math
from bisect import bisect_left
from collections import defaultdict
from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from heapq import heapify, heappop, heappush
from typing import NamedTuple

import numpy as np

from slabengine.bars.arrays import Array, ranges
from slabengine.bars.concrete.host import FAR
from slabengine.bars.concrete.layers import Stretches
from slabengine.bars.concrete.sections import bounds_along
from slabengine.bars.placing.laying import ROLES, Bars
from slabengine.bars.rounding import Rounding, down, up
from slabengine.detailing.designed.mats import Mat
from slabengine.units import MM

BRIDGE = 0.6  # bars that come this near to each other, or to an edge, run on
MARK_WORTH = 0.6  # of a mat bar as long as the side of a square of the layer's area
LONGEST_WORTH = 20.0  # of that side
MOST_WASTE = 0.4  # of the steel in two bands that are made one
ALIKE = 0.7  # a band with this share of another's length, or of its bars, is made equal to it
SPENT_ON_ALIKE, SPENT_ON_SHORT = 1.5, 0.6  # of that worth, to give a band the length of another
MAT, TRIM = ROLES.index("mat"), ROLES.index("trim")
Pieces = tuple[Stretches, Array, Array, Array]  # with each one's diameter, area and role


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


class Bander:
    """Makes the bands of one layer."""

    def __init__(self, mat: Mat, rounding: Rounding) -> None:
        self.mat, self.rounding, layer = mat, rounding, mat.layer
        self.worth = MARK_WORTH * mat.size.area * min(math.sqrt(layer.home.area), LONGEST_WORTH)
        self.period = round(len(mat.rank) / np.count_nonzero(mat.rank == 0))  # lines to a spacing
        self.columns = bounds_along([column.bearing for column in layer.floor.columns], layer.axis)
        concrete = mat.lines.concrete
        self._starts = (concrete.line * FAR + concrete.start).tolist()
        self._ends = (concrete.line * FAR + concrete.end).tolist()

    def banded(self, bars: Bars, loose: Array, gather: bool) -> Pieces:
        """The pieces of these bars in bands. The ``loose`` ones stay as they are. Unless it is to
        ``gather`` them, it only rounds their lengths."""
        lines = self.mat.lines
        line = np.searchsorted(lines.offsets, bars.offset - 1e-9)
        stretch = lines.stretch_at(line, (bars.start + bars.end) / 2)
        family = np.where((bars.role == MAT) | (bars.role == TRIM), bars.role, -1)
        bands, limits = [], self._limits(bars, stretch)
        for role in np.unique(family[~loose]).tolist():
            own = (family == role) & ~loose
            found = list(self._equal(bars[own], line[own], stretch[own], limits[own]))
            if gather:
                found = [self._filled(band) for band in self._merged(found)]
            self._round_lengths(found)
            if gather and role not in (MAT, TRIM):
                self._match_columns(found)
            bands += found
        made = np.array([(b.start, b.end, b.diameter, b.area, b.role) for b in bands])
        made = made.repeat([len(band.stretches) for band in bands], axis=0)
        kept = np.column_stack([bars.start, bars.end, bars.diameter, bars.area, bars.role])
        start, end, diameter, area, roles = np.vstack([kept[loose], made]).T
        where = np.concatenate([stretch[loose], [s for band in bands for s in band.stretches]])
        return Stretches(where.astype(int), start, end), diameter, area, roles.astype(int)

    def _limits(self, bars: Bars, stretch: Array) -> Array:
        """Of each bar, as `Band` has them. Two on one line share the gap between them."""
        concrete = self.mat.lines.concrete[stretch]
        low, high = concrete.start + BRIDGE + MM, concrete.end - BRIDGE - MM
        before = np.flatnonzero(np.diff(stretch) == 0)
        middle = (bars.end[before] + bars.start[before + 1]) / 2
        high[before], low[before + 1] = middle - BRIDGE / 2 - MM, middle + BRIDGE / 2 + MM
        return np.column_stack([low, high])

    def _equal(self, bars: Bars, line: Array, stretch: Array, limits: Array) -> Iterator[Band]:
        """A band for each row of bars that are equal already."""
        keys = np.column_stack(
            [bars.start, bars.end, bars.at_start, bars.at_end, bars.diameter, bars.area]
        )
        order = np.lexsort((line, *keys.T))
        new = np.diff(keys[order], axis=0).any(axis=1) | (np.diff(line[order]) > self.period)
        first = np.flatnonzero(np.append(True, new))
        lines, stretches = line[order].tolist(), stretch[order].tolist()
        rows = zip(
            first.tolist(),
            [*first[1:].tolist(), len(order)],
            keys[order[first]].tolist(),
            np.minimum.reduceat(bars.role[order], first).tolist(),
            np.maximum.reduceat(limits[order, 0], first).tolist(),
            np.minimum.reduceat(limits[order, 1], first).tolist(),
            strict=True,
        )
        for a, b, (start, end, at_start, at_end, diameter, area), role, low, high in rows:
            places, edges = (lines[a:b], stretches[a:b]), (at_start > 0, at_end > 0)
            yield Band(*places, start, end, *edges, diameter, area, role, (low, high))

    def _merged(self, bands: list[Band]) -> list[Band]:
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

    def _filled(self, band: Band) -> Band:
        """With no gap in any of its sets."""
        own, wanted = set(band.lines), set[int]()
        for phase in {line % self.period for line in own}:
            in_set = [line for line in own if line % self.period == phase]
            wanted.update(range(min(in_set), max(in_set), self.period))
        self._add(band, sorted(wanted - own))
        return band

    def _add(self, band: Band, lines: Sequence[int]) -> None:
        """Bars on those of these lines that have concrete at the band's middle."""
        middle = (band.start + band.end) / 2
        for line in lines:
            at = line * FAR + middle
            for stretch in range(bisect_left(self._ends, at), bisect_left(self._starts, at)):
                band.lines.append(line)
                band.stretches.append(stretch)

    def _round_lengths(self, bands: Sequence[Band]) -> None:
        """Each takes the next round length, or that of a slightly longer band."""
        marks: dict[tuple[int, float], list[list[Band]]] = defaultdict(list)
        for band in sorted(bands, key=lambda band: -band.length):
            if band.at_start and band.at_end:
                continue
            hook = band.diameter / 2 * (band.at_start or band.at_end)  # measured to its outside
            length = up(band.length + hook, self.rounding.band) - hook
            own = marks[band.kind]
            longer = own[-1][0].length if own else np.inf
            worth = self.worth * (SPENT_ON_ALIKE if length >= ALIKE * longer else SPENT_ON_SHORT)
            if band.steel * (longer - length) / band.length <= worth and band.can_grow_to(longer):
                length = longer
            else:
                own.append([])
            band.lengthen(length, self.rounding.cut)
            own[-1].append(band)
        for mark in (mark for own in marks.values() for mark in own):
            role = min(band.role for band in mark)
            for band in mark:
                band.role = role

    def _match_columns(self, bands: Sequence[Band]) -> None:
        """Columns of one size and position, whose bands are nearly equal, get the same band."""
        alike = defaultdict(list)
        for band, size in zip(bands, self._columns_under(bands), strict=True):
            if size and not (band.at_start and band.at_end):
                alike[size, band.kind].append(band)
        for own in alike.values():
            while own:
                most = max(own, key=lambda band: (len(band.lines), band.length))
                equal = [band for band in own if self._is_like(band, most)]
                length, role = max(b.length for b in equal), min(b.role for b in equal)
                for band in equal:
                    band.lengthen(length, self.rounding.cut)
                    band.role = role
                    self._widen(band, most)
                own = [band for band in own if band not in equal]

    def _is_like(self, band: Band, most: Band) -> bool:
        short, long = sorted((band.length, most.length))
        return (
            len(band.lines) >= min(ALIKE * len(most.lines), len(most.lines) - 1)
            and short >= ALIKE * long
            and band.can_grow_to(long)
            and most.can_grow_to(long)
            and most.steel * long / most.length - band.steel <= self.worth
        )

    def _columns_under(self, bands: Sequence[Band]) -> list[tuple[int, int] | None]:
        """For each band that crosses just one column, that column's sides in millimetres."""
        start, low, end, high = self.columns.T
        offsets, near = self.mat.lines.offsets, self.mat.spacing
        extents = [(b.start, offsets[min(b.lines)], b.end, offsets[max(b.lines)]) for b in bands]
        first, lowest, last, highest = np.array(extents).T[:, :, None]
        under = (start < last) & (end > first) & (low < highest + near) & (high > lowest - near)
        sides = np.rint(np.column_stack([end - start, high - low]) / MM).astype(int).tolist()
        found: list[tuple[int, int] | None] = [None] * len(bands)
        for band, column in np.argwhere(under & (under.sum(axis=1) == 1)[:, None]).tolist():
            found[band] = sides[column][0], sides[column][1]
        return found

    def _widen(self, band: Band, like: Band) -> None:
        """To as many bars as another band has, on that one's pattern."""
        if len(band.lines) >= len(like.lines):
            return
        middle = sum(band.lines) / len(band.lines)
        shift = self.period * round((middle - sum(like.lines) / len(like.lines)) / self.period)
        free = {line + shift for line in like.lines} - set(band.lines)
        inside = (line for line in free if 0 <= line < len(self.mat.rank))
        nearest = sorted(inside, key=lambda line: (abs(line - middle), line))
        self._add(band, nearest[: len(like.lines) - len(band.lines)])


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
