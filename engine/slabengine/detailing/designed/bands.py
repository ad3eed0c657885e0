"""Gathers the bars that sections ask for into bands: rectangles of equal bars, of a round length.

A mark is taken to be worth a length of bar. Neighbours are made equal while that wastes less.
"""

import math
from bisect import bisect_left
from collections import defaultdict
from collections.abc import Iterator, Sequence
from itertools import chain

import numpy as np

from slabengine.bars.arrays import Array
from slabengine.bars.concrete.layers import FAR, Stretches
from slabengine.bars.concrete.sections import bounds_along
from slabengine.bars.placing.lines import ROLES, Bars
from slabengine.bars.rounding import Rounding, up
from slabengine.detailing.designed.joining import Band, BandJoiner
from slabengine.detailing.designed.mats import Mat
from slabengine.units import MM

BRIDGE = 0.6  # bars that come this near to each other, or to an edge, run on
MARK_WORTH = 0.6  # of a mat bar as long as the side of a square of the layer's area
LONGEST_WORTH = 20.0  # of that side
ALIKE = 0.7  # a band with this share of another's length, or of its bars, is made equal to it
SPENT_ON_ALIKE, SPENT_ON_SHORT = 1.5, 0.6  # of that worth, to give a band the length of another
MAT, TRIM = ROLES.index("mat"), ROLES.index("trim")
Pieces = tuple[Stretches, Array, Array, Array]  # with each one's diameter, area and role


class Bander:
    """Makes the bands of one layer."""

    def __init__(self, mat: Mat, rounding: Rounding) -> None:
        self.mat, self.rounding, layer = mat, rounding, mat.layer
        self.worth = MARK_WORTH * mat.size.area * min(math.sqrt(layer.home.area), LONGEST_WORTH)
        self.period = round(len(mat.rank) / np.count_nonzero(mat.rank == 0))  # lines to a spacing
        self.columns = bounds_along([column.bearing for column in layer.floor.columns], layer.axis)
        self._joiner = BandJoiner(self.period, self.worth)
        concrete = mat.lines.concrete
        self._starts = (concrete.line * FAR + concrete.start).tolist()
        self._ends = (concrete.line * FAR + concrete.end).tolist()
        self._known: dict[tuple[bool, bytes, bytes], Array] = {}  # a round changes few families

    def banded(self, bars: Bars, loose: Array, gather: bool) -> Pieces:
        """The pieces of these bars in bands. The ``loose`` ones stay as they are. Unless it is to
        ``gather`` them, it only rounds their lengths."""
        lines = self.mat.lines
        line = np.searchsorted(lines.offsets, bars.offset - 1e-9)
        stretch = lines.stretch_at(line, (bars.start + bars.end) / 2)
        family = np.where((bars.role == MAT) | (bars.role == TRIM), bars.role, -1)
        rows = np.column_stack([stretch, bars.start, bars.end, bars.diameter, bars.area, bars.role])
        made, limits = [rows[loose]], self._limits(bars, stretch)
        for role in np.unique(family[~loose]).tolist():
            own = np.flatnonzero((family == role) & ~loose)
            key = gather, rows[own].tobytes(), limits[own].tobytes()
            if key not in self._known:
                equal = list(self._equal(bars[own], line[own], stretch[own], limits[own]))
                self._known[key] = _rows(self._bands(equal, gather))
            made.append(self._known[key])
        where, start, end, diameter, area, roles = np.vstack(made).T
        return Stretches(where.astype(int), start, end), diameter, area, roles.astype(int)

    def _bands(self, equal: list[Band], gather: bool) -> list[Band]:
        """Of one family: the mat, the trim bars, or all the others."""
        bands = [self._filled(band) for band in self._joiner.merged(equal)] if gather else equal
        self._round_lengths(bands)
        if gather and bands[0].role not in (MAT, TRIM):
            self._match_columns(bands)
        return bands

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

    def _filled(self, band: Band) -> Band:
        """With no gap in any of its sets."""
        last: dict[int, int] = {}  # the line before, in each set
        gaps: list[int] = []
        for line in sorted(band.lines):
            gaps += range(last.get(line % self.period, line) + self.period, line, self.period)
            last[line % self.period] = line
        self._add(band, sorted(gaps))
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
            if own and self._saves_a_mark(band, length, own[-1][0].length):
                length = own[-1][0].length
            else:
                own.append([])
            band.lengthen(length, self.rounding.cut)
            own[-1].append(band)
        for mark in chain.from_iterable(marks.values()):
            _give_one_role(mark)

    def _saves_a_mark(self, band: Band, length: float, longer: float) -> bool:
        """Whether a band can take a ``longer`` length, for less steel than a mark is worth."""
        worth = self.worth * (SPENT_ON_ALIKE if length >= ALIKE * longer else SPENT_ON_SHORT)
        return band.steel * (longer - length) / band.length <= worth and band.can_grow_to(longer)

    def _match_columns(self, bands: Sequence[Band]) -> None:
        """Columns of one size and position, whose bands are nearly equal, get the same band."""
        alike = defaultdict(list)
        for band, size in zip(bands, self._columns_under(bands), strict=True):
            if size and not (band.at_start and band.at_end):
                alike[size, band.kind].append(band)
        for own in alike.values():
            while own:
                equal = self._match_largest(own)
                own = [band for band in own if band not in equal]

    def _match_largest(self, bands: list[Band]) -> list[Band]:
        """Makes the largest band and those like it equal, and gives them."""
        most = max(bands, key=lambda band: (len(band.lines), band.length))
        equal = [band for band in bands if self._is_like(band, most)]
        length = max(band.length for band in equal)
        for band in equal:
            band.lengthen(length, self.rounding.cut)
            self._widen(band, most)
        _give_one_role(equal)
        return equal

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


def _rows(bands: Sequence[Band]) -> Array:
    """For each bar: its stretch of concrete, start, end, diameter, area and role."""
    columns = np.array([(b.start, b.end, b.diameter, b.area, b.role) for b in bands])
    stretches = [stretch for band in bands for stretch in band.stretches]
    return np.column_stack([stretches, columns.repeat([len(b.stretches) for b in bands], axis=0)])


def _give_one_role(bands: Sequence[Band]) -> None:
    """Bands of one mark have one purpose."""
    role = min(band.role for band in bands)
    for band in bands:
        band.role = role
