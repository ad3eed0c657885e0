"""Bars as straight runs, and finding those that cross sections."""

from dataclasses import dataclass
from typing import NamedTuple

import numpy as np

from slabengine.bars.arrays import Array, Table, ranges
from slabengine.bars.concrete.host import HostFloor
from slabengine.bars.concrete.sections import SectionParts
from slabengine.model import FACES, Face
from slabengine.units import MM

WIDEST_SHARE = 1.0  # the widest band of slab that one bar is taken to reinforce
CENTRAL = 0.05  # bars within this share of the thickness from mid-depth serve both faces
FROM_STEP = 1 / 6  # the same, for a bar that lies deeper than the layers at either face
END_SLACK = 27 * MM
SECOND_AXIS = 1e5  # sorts bars in y after those in x
STRETCH = 1.0  # runs are listed by the stretches of this length that they reach


@dataclass(frozen=True, eq=False)
class BarRuns(Table):
    """Straight stretches of bar along the floor's axes."""

    axis: Array  # 0 in x, 1 in y
    offset: Array
    start: Array
    end: Array
    z: Array  # at the start
    grade: Array
    diameter: Array
    area: Array
    before: Array  # length of the same bar beyond each end
    after: Array
    start_hook: Array  # distance from each end to the outside of a standard hook; inf: none
    end_hook: Array
    start_looped: Array  # whether that hook is of 180°
    end_looped: Array
    spread: Array  # the spacing, where that is known but the bars' places are not; else zero
    welded: Array
    start_lean: Array  # of each hook, as in `Bond`
    end_lean: Array
    stated_mat: Array


class RunsAtParts(NamedTuple):
    """A row for each run that crosses in or beside a part of a section, by part and offset."""

    part: Array
    run: Array
    below_top: Array  # how far below the top of the slab it crosses


class RunIndex:
    """A floor's runs, sorted so that those at any section are quickly found."""

    def __init__(self, runs: BarRuns, host: HostFloor) -> None:
        keys = runs.offset + SECOND_AXIS * runs.axis
        order = np.argsort(keys, kind="stable")
        self.runs, self._keys = runs[order], keys[order]
        self.floor, self.rules, self.slabs = host.floor, host.rules, host.slabs
        # A section through the cover at an edge still has the bars that end there, undeveloped.
        runs, slabs, slack = self.runs, self.slabs, host.floor.cover + END_SLACK
        self._from = runs.start - slack * (np.minimum(runs.before, runs.start_hook) < END_SLACK)
        self._to = runs.end + slack * (np.minimum(runs.after, runs.end_hook) < END_SLACK)
        self._beside = max(runs.spread.max(initial=WIDEST_SHARE), slabs.ribs.max()) / 2
        self._sloping = bool(slabs.grade.any() or slabs.fall.any() or runs.grade.any())
        self._one_level = not self._sloping and len(host.levels) == 1 and not slabs.topping.any()
        self._by_stretch = {face: self._listed(face, host.levels[:, None]) for face in FACES}

    def at_face(self, sections: SectionParts, face: Face, beside: bool = True) -> RunsAtParts:
        """The runs that serve one face. Without ``beside``, only those within each part."""
        part, run = self._near(sections, face, self._beside if beside else MM)
        found = RunsAtParts(part, run, self.depth_below_top(sections, part, run))
        if self._one_level:  # no others are listed for this face
            return found
        row, flange = sections.slab_row[part], sections.flanges(self.slabs)[part]
        serving = np.flatnonzero(self._serves(face, row, run, found.below_top, flange))
        return RunsAtParts._make(column[serving] for column in found)

    def depth_below_top(self, sections: SectionParts, part: Array | int, run: Array) -> Array:
        """How far below the top of the slab each run crosses its part of a section."""
        runs, slabs, row = self.runs, self.slabs, sections.slab_row[part]
        if not self._sloping:
            return np.asarray(slabs.top[row] - runs.z[run])
        station = sections.station[part]
        top = slabs.top[row] + slabs.grade[row] * station + slabs.fall[row] * runs.offset[run]
        level = runs.z[run] + runs.grade[run] * (station - runs.start[run])
        return np.asarray((top - level) / slabs.stretch[row])

    def _listed(self, face: Face, levels: Array) -> Array:
        """A sorted key for each stretch of each run that may serve a face, at any level."""
        run = np.arange(len(self.runs))
        if not self._sloping:
            below_top = self.slabs.top[levels] - self.runs.z
            run = run[self._serves(face, levels, run, below_top, np.array(False)).any(axis=0)]
        owner, stretch = ranges(_stretch(self._from[run]), _stretch(self._to[run]) + 1)
        return np.sort(stretch * len(self.runs) + run[owner])

    def _serves(self, face: Face, row: Array, run: Array, below_top: Array, flange: Array) -> Array:
        """Whether runs count at a face of these rows of the slabs' table."""
        slabs, slab = self.slabs, self.slabs.slab[row]
        inside, share = (below_top > 0) & (below_top < slabs.thickness[row]), below_top / slab
        # Bars that run in from another level lie deeper than the slab's own two layers.
        layers = self.floor.cover + 2 * self.runs.diameter[run]
        central = np.where(np.minimum(below_top, slab - below_top) > layers, FROM_STEP, CENTRAL)
        if face == "top":
            return np.asarray(inside & (share <= 0.5 + central))
        in_topping = (below_top < slabs.topping[row]) & ~flange
        return np.asarray(inside & ((share >= 0.5 - central) | in_topping))

    def _near(self, sections: SectionParts, face: Face, margin: float) -> tuple[Array, Array]:
        shift, listed = SECOND_AXIS * sections.axis, self._by_stretch[face]
        sides = np.searchsorted(
            self._keys, [sections.low + shift - margin, sections.high + shift + margin]
        )
        first = _stretch(sections.station) * len(self.runs)
        part, entry = ranges(*np.searchsorted(listed, first + sides))
        run, station = listed[entry] - first[part], sections.station[part]
        passes = np.flatnonzero((self._from[run] <= station) & (station < self._to[run]))
        return part[passes], run[passes]


def _stretch(stations: Array) -> Array:
    return np.floor(stations / STRETCH).astype(np.int64)
