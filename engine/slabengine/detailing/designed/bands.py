"""Gathers the bars that sections ask for into bands: rectangles of equal bars, of a round length.

A mark is taken to be worth a length of bar. Neighbours are made equal while that wastes less.
"""

from collections import defaultdict
from collections.abc import Iterator, Sequence
from dataclasses import dataclass

import numpy as np

from slabengine.bars.arrays import Array
from slabengine.bars.concrete.layers import Stretches
from slabengine.bars.concrete.sections import seen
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


class Bander:
    """Makes the bands of one layer."""

    def __init__(self, mat: Mat, rounding: Rounding) -> None:
        self.mat, self.rounding, layer = mat, rounding, mat.layer
        self.worth = MARK_WORTH * mat.size.area * min(np.sqrt(layer.home.area), LONGEST_WORTH)
        self.period = round(len(mat.rank) / np.count_nonzero(mat.rank == 0))  # lines to a spacing
        columns = [seen(column.bearing, layer.direction).bounds for column in layer.floor.columns]
        self.columns = np.array(columns).reshape(-1, 4)

    def banded(self, bars: Bars, loose: Array, gather: bool) -> Pieces:
        """The pieces of these bars in bands. The ``loose`` ones stay as they are. Unless it is to
        ``gather`` them, it only rounds their lengths."""
        lines = self.mat.lines
        line = np.searchsorted(lines.offsets, bars.offset - 1e-9)
        stretch = lines.stretch_at(line, (bars.start + bars.end) / 2)
        family = np.where(np.isin(bars.role, (MAT, TRIM)), bars.role, -1)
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
        rows = [(s, b.start, b.end, b.diameter, b.area, b.role) for b in bands for s in b.stretches]
        kept = np.column_stack([stretch, bars.start, bars.end, bars.diameter, bars.area, bars.role])
        where, start, end, diameter, area, roles = np.vstack(
            [kept[loose], np.reshape(rows, (-1, 6))]
        ).T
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
        for rows in np.split(order, np.flatnonzero(new) + 1):
            start, end, at_start, at_end, diameter, area = keys[rows[0]].tolist()
            places, edges = (
                (line[rows].tolist(), stretch[rows].tolist()),
                (at_start > 0, at_end > 0),
            )
            role, own = int(bars.role[rows].min()), (limits[rows, 0].max(), limits[rows, 1].min())
            yield Band(*places, start, end, *edges, diameter, area, role, own)

    def _merged(self, bands: list[Band]) -> list[Band]:
        """Joins the two neighbours that waste least, until none are worth joining."""
        table = np.array([_row(band) for band in bands]).T
        waste = self._waste(table[:, :, None], table[:, None, :])
        np.fill_diagonal(waste, np.inf)
        left = np.ones(len(bands), dtype=bool)
        while True:
            first, second = divmod(int(waste.argmin()), len(bands))
            if waste[first, second] > self.worth:
                return [band for band, kept in zip(bands, left, strict=True) if kept]
            bands[first], left[second] = _joined(bands[first], bands[second]), False
            table[:, first] = _row(bands[first])
            waste[first] = waste[:, first] = np.where(
                left, self._waste(table[:, [first]], table), np.inf
            )
            waste[first, first] = waste[second] = waste[:, second] = np.inf

    def _waste(self, one: Array, other: Array) -> Array:
        """The steel that is added if two bands, as `_row`s, become one; inf if they cannot."""
        start = np.minimum(one[1], other[1])
        end, area = np.maximum(one[3], other[3]), np.maximum(one[6], other[6])
        before = after = 0.0
        for _, own_start, _, own_end, at_start, at_end, own_area, count in (one, other):
            length = np.where(at_end, own_end, end) - np.where(at_start, own_start, start)
            before = before + count * own_area * (own_end - own_start)
            after = after + count * area * length
        apart = (np.maximum(one[0], other[0]) - np.minimum(one[2], other[2])) / self.period
        waste = after - before + (apart > 1) * area * (end - start)
        beside = (apart <= 2) & (np.minimum(one[3], other[3]) > np.maximum(one[1], other[1]))
        return np.where(beside & (waste <= MOST_WASTE * before), waste, np.inf)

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
        if lines:
            middle = (band.start + band.end) / 2
            which, stretch = self.mat.lines.overlaps(np.array(lines), middle, middle)
            band.lines += [lines[i] for i in which]
            band.stretches += stretch.tolist()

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
        for band in bands:
            if (size := self._column_under(band)) and not (band.at_start and band.at_end):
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

    def _column_under(self, band: Band) -> tuple[int, int] | None:
        """The sides in millimetres of the one column that a band crosses."""
        start, low, end, high = self.columns.T
        offsets, near = self.mat.lines.offsets, self.mat.spacing
        under = (start < band.end) & (end > band.start)
        under &= (low < offsets[max(band.lines)] + near) & (high > offsets[min(band.lines)] - near)
        if under.sum() != 1:
            return None
        return round((end - start)[under][0] / MM), round((high - low)[under][0] / MM)

    def _widen(self, band: Band, like: Band) -> None:
        """To as many bars as another band has, on that one's pattern."""
        middle = float(np.mean(band.lines))
        shift = self.period * round((middle - float(np.mean(like.lines))) / self.period)
        free = {line + shift for line in like.lines} - set(band.lines)
        inside = (line for line in free if 0 <= line < len(self.mat.rank))
        nearest = sorted(inside, key=lambda line: (abs(line - middle), line))
        self._add(band, nearest[: max(len(like.lines) - len(band.lines), 0)])


def _row(band: Band) -> tuple[float, ...]:
    extent = min(band.lines), band.start, max(band.lines), band.end
    return *extent, band.at_start, band.at_end, band.area, len(band.lines)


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
