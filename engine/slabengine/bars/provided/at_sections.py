"""The steel that crosses design sections, and how much of it is developed there.

Designed, stated and modelled bars all come here as straight runs, so one rule counts them all.
"""

from collections.abc import Sequence
from functools import cached_property

import numpy as np

from slabengine.bars.arrays import Array, largest, total
from slabengine.bars.concrete.host import HostFloor
from slabengine.bars.concrete.layers import FAR
from slabengine.bars.concrete.sections import SectionParts
from slabengine.bars.provided.development import Embedment, shares, weaker_side
from slabengine.bars.provided.gaps import TOLERANCE, clear_gaps, neighbours, widest_gaps
from slabengine.bars.provided.runs import SECOND_AXIS, WIDEST_SHARE, BarRuns, RunIndex
from slabengine.bars.provided.steel import Provided, SteelAmounts
from slabengine.bars.provided.stops import CutOffPoints, bar_stops
from slabengine.codes.rules.bars import Bond, Values
from slabengine.model import FACES, Face
from slabengine.units import MM

__all__ = ["SECOND_AXIS", "BarIndex", "BarRuns", "Provided"]


class BarIndex(RunIndex):
    """A floor's runs, and the steel that they bring to any sections."""

    def __init__(self, runs: BarRuns, host: HostFloor) -> None:
        super().__init__(runs, host)
        runs, self.beams = self.runs, host.beams
        self.free = [
            host.free_length(runs.axis, runs.offset, end, runs.z, sense)
            for end, sense in ((runs.start, -1), (runs.end, 1))
        ]

    def ends(self) -> Array:
        """Rows as in `Embedment`, after its run; a column for each start, then for each end."""
        runs = self.runs
        first = runs.before, runs.start_hook, runs.start_looped, runs.start_lean, self.free[0]
        last = runs.after, runs.end_hook, runs.end_looped, runs.end_lean, self.free[1]
        return np.hstack([first, last])

    def stops(self, sections: SectionParts, reach: Array | None = None) -> dict[Face, CutOffPoints]:
        """Where the bars that cross each section stop, other than at the slab's edges.

        Only short of the stations that each section may ``reach``, if they are given: a row of
        those behind, and a row of those ahead.
        """
        if reach is None:
            reach = np.outer((-np.inf, np.inf), np.ones(sections.cut.max(initial=0) + 1))
        return {face: bar_stops(self, self.free, sections, face, reach) for face in FACES}

    def provided(
        self, sections: SectionParts, faces: Sequence[Face] = FACES
    ) -> dict[Face, Provided]:
        """The steel on each face; every field is an array over the sections."""
        return {face: _BarsAcross(self, sections, face).provided() for face in faces}

    def amounts(self, sections: SectionParts, face: Face) -> SteelAmounts:
        return _BarsAcross(self, sections, face).amounts()


class _BarsAcross:
    """The bars at one face of some sections.

    ``near`` has those in or beside each part. The other arrays are of those that count in it.
    """

    def __init__(self, index: BarIndex, sections: SectionParts, face: Face) -> None:
        self.index, self.runs, self.slabs = index, index.runs, index.slabs
        self.sections, self.face = sections, face
        self.near = part, run, below_top = index.at_face(sections, face)
        self._offset = offset = self.runs.offset[run]
        self._diameter = diameter = self.runs.diameter[run]
        pitch, self._bundle = neighbours(part, offset, diameter)
        self._low, self._high = sections.low[part], sections.high[part]
        self._ribs = (self.slabs.ribs[sections.slab_row] * (face == "bottom"))[part]
        self._spread = np.maximum(self.runs.spread[run], self._ribs)
        self._weight = self._weights(np.where(pitch <= WIDEST_SHARE, pitch, diameter))

        kept = np.flatnonzero(self._weight > 1e-6)
        part, self.run, self.below_top = part[kept], run[kept], below_top[kept]
        self.cut, self.station = sections.cut[part], sections.station[part]
        row, self.diameter = sections.slab_row[part], diameter[kept]
        self.thickness, self.slab = self.slabs.thickness[row], self.slabs.slab[row]
        self.placed = self._weight[kept] * self.runs.area[self.run]
        self.bond = self._bond(row, pitch[kept], self._bundle[kept])
        start, end = self.runs.start[self.run], self.runs.end[self.run]
        self._to_ends = np.array([self.station - start, end - self.station])

    @cached_property
    def _within(self) -> Array:
        """The near bars whose centres are in their part."""
        offset = self._offset
        return np.flatnonzero(
            (offset >= self._low - TOLERANCE) & (offset <= self._high + TOLERANCE)
        )

    def amounts(self) -> SteelAmounts:
        welded = self.runs.welded[self.run] > 0
        return self._amounts(shares(self.index.rules, self.bond, welded, self._to_ends, self._side))

    def provided(self) -> Provided:
        sections, diameter, placed = self.sections, self.diameter, self.placed
        welded, sides = self.runs.welded[self.run] > 0, (self._side(i, slice(None)) for i in (0, 1))
        developed = weaker_side(self.index.rules, self.bond, welded, *sides)
        share, *lengths = developed
        long_enough = developed.embedment >= developed.shortest - TOLERANCE
        amounts, biggest = self._amounts(share), largest(self.cut, diameter, len(sections))
        cover = np.minimum(self.below_top, self.thickness - self.below_top) - diameter / 2
        return Provided._make(
            (
                *amounts,
                self._widest_gap(),
                biggest,
                np.maximum(self._count(), self._most_set_out()),
                sections.widths,
                np.minimum(-largest(self.cut, -diameter, len(sections), -np.inf), biggest),
                self._total(placed * (diameter < biggest[self.cut] - 0.01 * MM)),
                self._clear_gap(biggest),
                *(self._mean(each, placed, amounts.placed) for each in (cover, *lengths)),
                self._total(placed * share * long_enough),
            )
        )

    def _amounts(self, share: Array) -> SteelAmounts:
        floor, top = self.index.floor, self.face == "top"
        placed, stress = self._total(self.placed), self.placed * np.maximum(share, 1e-9)
        inset = self.below_top if top else self.slab - self.below_top
        depth = self.thickness - self.below_top if top else self.below_top
        force = self._total(stress)
        return SteelAmounts(
            self._total(self.placed * share),
            placed,
            self._mean(depth, stress, force),
            np.where(placed > 0, self._mean(inset, stress, force), floor.cover + floor.bar),
        )

    def _total(self, values: Array) -> Array:
        return total(self.cut, values, len(self.sections))

    def _mean(self, values: Array, weights: Array, their_total: Array) -> Array:
        return np.asarray(self._total(values * weights) / np.maximum(their_total, 1e-30))

    def _weights(self, own_band: Array) -> Array:
        """The share of each near bar's band of slab that lies in the part."""
        offset, low, high = self._offset, self._low, self._high
        band = np.where(self._spread > 0, self._spread, own_band)
        below, above = band * self._reaches() if self.runs.stated_mat.any() else [band / 2] * 2
        return np.asarray(
            (np.minimum(offset + above, high) - np.maximum(offset - below, low)) / band
        )

    def _reaches(self) -> Array:
        """The width that each near bar stands for, below and above its offset, in spacings.

        On site a stated mat is set out to the slab's edges. So its last bar before an edge stands
        for the next too, which would lie in the cover or outside, or which an opening cuts short.
        """
        (part, run, _), runs, floor = self.near, self.runs, self.index.floor
        reaches = np.full((2, len(run)), 0.5)
        mat = np.flatnonzero((runs.stated_mat[run] > 0) & (self._ribs == 0))
        part, run = part[mat], run[mat]
        offset, station = runs.offset[run], self.sections.station[part]
        crosses = (runs.start[run] <= station) & (station <= runs.end[run])
        keys = part * FAR + offset
        for side, (sense, edges) in enumerate(((-1, self._low), (1, self._high))):
            step, room = sense * runs.spread[run], sense * (edges[mat] - offset)
            near = (room > 0) & (room - runs.spread[run] < floor.cover + floor.bar)
            last = crosses & near & ~_among(keys + step, keys[crosses])
            reaches[side, mat[last]] += 1
            reaches[:, mat[~crosses & _among(keys - step, keys[last])]] = 0.0
        return reaches

    def _count(self) -> Array:
        cut = self.sections.cut[self.near.part[self._within]]
        return np.bincount(cut, minlength=len(self.sections))

    def _most_set_out(self) -> Array:
        """A stated mat can be set out to put the most bars in a narrow band: a column's core."""
        spread = self._spread
        rows = np.flatnonzero((spread > 0) & (self._ribs == 0) & (spread <= self._high - self._low))
        cut, weight = self.sections.cut[self.near.part[rows]], np.maximum(self._weight[rows], 0)
        return np.asarray(np.ceil(total(cut, weight, len(self.sections)) - 1e-6).astype(int))

    def _widest_gap(self) -> Array:
        sections, within = self.sections, self._within
        gaps = widest_gaps(sections, self.near.part[within], self._offset[within], self.index.beams)
        if self.face == "bottom":
            gaps[sections.flanges(self.slabs)] = 0.0
        return largest(sections.cut, gaps, len(sections))

    def _clear_gap(self, biggest: Array) -> Array:
        sections, within, part = self.sections, self._within, self.near.part
        cut, size = sections.cut[part[within]], len(sections)
        apart = total(cut, 1 / self._bundle[within], size)
        mean = np.where(apart > 2, sections.widths / np.maximum(apart, 1) - biggest, np.inf)
        own = clear_gaps(part, self._offset, self._diameter, self._spread, self._ribs)
        return np.asarray(np.minimum(mean, -largest(cut, -own[within], size, -np.inf)))

    def _bond(self, row: Array, pitch: Array, bundle: Array) -> Bond:
        floor, below_top, radius = self.index.floor, self.below_top, self.diameter / 2
        pitch = np.where(np.isfinite(pitch), pitch, WIDEST_SHARE)
        if self.runs.spread.any():
            stated = self.runs.spread[self.run]
            mean_pitch = (self.sections.widths / np.maximum(self._count(), 1))[self.cut]
            pitch = np.where(stated > 0, np.minimum(mean_pitch, stated), pitch)
            bundle = np.where(stated > 0, 1, bundle)
        cover = np.maximum(np.minimum(below_top, np.abs(self.slab - below_top)), radius)
        below = self.thickness - below_top - radius
        fc, light = (_by_row(column, row) for column in (self.slabs.fc, self.slabs.lightweight))
        fy, seismic = floor.steel.fy, floor.seismic.declared
        return Bond(self.diameter, fy, fc, cover, pitch, below, light, bundle, seismic=seismic)

    def _side(self, side: Array | int, rows: Array | slice) -> Embedment:
        """What some of the bars have before their section (0), or after it (1)."""
        ends = self.index.ends().take(side * len(self.runs) + self.run[rows], axis=1)
        return Embedment(self._to_ends[side, rows], *ends)


def _by_row(column: Array, row: Array) -> Values:
    """One number where all rows share it, which spares the code's rules an array."""
    return column[0] if (column == column[0]).all() else column[row]


def _among(wanted: Array, keys: Array) -> Array:
    """Whether each wanted value is one of some sorted keys."""
    keys = np.append(keys, np.inf)
    return np.asarray(keys[np.searchsorted(keys, wanted - TOLERANCE)] <= wanted + TOLERANCE)
