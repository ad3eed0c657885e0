"""The steel that crosses design sections, and how much of it is developed there.

Designed, stated and modelled bars all come here as straight runs, so one rule counts them all.
"""

from collections.abc import Sequence
from dataclasses import dataclass
from typing import NamedTuple

import numpy as np

from slabengine.bars.arrays import Array, Table, largest, ranges, total
from slabengine.bars.concrete.host import FAR, HostFloor
from slabengine.bars.concrete.sections import SectionParts
from slabengine.bars.provided.development import Development, Embedment, weaker_side
from slabengine.bars.provided.gaps import TOLERANCE, clear_gaps, neighbours, widest_gaps
from slabengine.bars.rounding import is_multiple, spacing_label
from slabengine.codes.rules.bars import Bond, Values
from slabengine.model import FACES, Face
from slabengine.model.bars import BarSize, bar_size
from slabengine.units import INCH, MM

WIDEST_SHARE = 1.0  # the widest band of slab that one bar is taken to reinforce
CENTRAL = 0.05  # bars within this share of the thickness from mid-depth serve both faces
FROM_STEP = 1 / 6  # the same, for a bar that lies deeper than the layers at either face
END_SLACK = 27 * MM
STUB = 150 * MM  # a bar with no more than this beyond a run stops there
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


@dataclass(frozen=True, eq=False)
class CutOffPoints(Table):
    """The ends of bars that cross sections."""

    cut: Array
    sense: Array  # from the section towards that end
    station: Array
    offset: Array
    diameter: Array


class Provided(NamedTuple):
    """The steel on one face of a section; or of many, when each field is an array."""

    area: Values  # developed: each bar counts by the share of its development length that it has
    placed: Values  # all that crosses, developed or not
    depth: Values  # from the compression face to the centroid of the developed steel; 0 with none
    inset: Values  # from the face in tension to that centroid; a drop is not counted at the bottom
    spacing: Values  # the widest gap between bars
    diameter: Values  # the largest
    count: Values  # of the bars whose centres are in the section
    width: Values
    smaller: Values = 0.0  # the smallest diameter
    smaller_placed: Values = 0.0  # the area of all but the largest size
    clear: Values = np.inf  # between bars, where they are most crowded; two that touch count as one
    cover: Values = 0.0  # mean, clear of the nearer face
    embedment: Values = 0.0  # mean length of bar beyond the section, on the shorter side
    needed: Values = 0.0  # mean length that develops the bars on that side
    shortest: Values = 0.0  # the least to which excess steel may reduce `needed`
    with_hook: Values = 0.0  # the embedment, and the length of a hook if there is one
    straight: Values = 0.0  # the embedment without the leg of a bar that turns down or back
    anchored: Values = 0.0  # the developed area of the bars that have at least the shortest length

    @property
    def label(self) -> str:
        """Such as ``#4 @ 200 mm + 5 #5``: each size at its spacing, or by the number of its bars
        where they have no one round spacing."""
        shares = (
            (self.smaller, self.smaller_placed),
            (self.diameter, self.placed - self.smaller_placed),
        )
        sets = [(bar_size(diameter), area) for diameter, area in shares if area > MM**2]
        return " + ".join(_set_label(size, area, self.width) for size, area in sets) or "–"


def _set_label(size: BarSize, area: float, width: float) -> str:
    spacing = size.area * width / area
    for step, inches in ((5 * MM, False), (INCH, True)):
        if is_multiple(spacing, step):
            return f"{size.name} @ {spacing_label(spacing, inches)}"
    return f"{round(area / size.area, 1):g} {size.name}"


def rows(columns: Provided) -> list[Provided]:
    """One `Provided` for each section, from one whose fields are arrays."""
    return list(map(Provided._make, zip(*(np.asarray(c).tolist() for c in columns), strict=True)))


class BarIndex:
    """A floor's runs, sorted so that those at any section are quickly found."""

    def __init__(self, runs: BarRuns, host: HostFloor) -> None:
        keys = runs.offset + SECOND_AXIS * runs.axis
        order = np.argsort(keys, kind="stable")
        self.runs, self._keys = runs[order], keys[order]
        self.floor, self.rules, self.slabs = host.floor, host.rules, host.slabs
        self._beams = host.beams
        # A section through the cover at an edge still has the bars that end there, undeveloped.
        runs, slack = self.runs, host.floor.cover + END_SLACK
        self._from = runs.start - slack * (np.minimum(runs.before, runs.start_hook) < END_SLACK)
        self._to = runs.end + slack * (np.minimum(runs.after, runs.end_hook) < END_SLACK)
        run, stretch = ranges(_stretch(self._from), _stretch(self._to) + 1)
        self._by_stretch = np.sort(stretch * len(runs) + run)
        self._free = [
            host.free_length(runs.axis, runs.offset, end, runs.z, sense)
            for end, sense in ((runs.start, -1), (runs.end, 1))
        ]

    def provided(
        self, sections: SectionParts, faces: Sequence[Face] = FACES, gaps: bool = True
    ) -> dict[Face, Provided]:
        """The steel on each face; every field is an array over the sections. Without ``gaps``,
        which is quicker, its `spacing` and `clear` are not measured."""
        return {
            face: self._sum(sections, face, *found, gaps)
            for face, found in self._at_faces(sections, faces).items()
        }

    def stops(self, sections: SectionParts) -> dict[Face, CutOffPoints]:
        """Where the bars that cross each section stop, other than at the slab's edges."""
        runs, found = self.runs, {}
        sides = (
            (-1, runs.start, np.minimum(runs.before, runs.start_hook), self._free[0]),
            (1, runs.end, np.minimum(runs.after, runs.end_hook), self._free[1]),
        )
        for face, (part, run, _) in self._at_faces(sections).items():
            offset = runs.offset[run]
            within = (sections.low[part] <= offset) & (offset <= sections.high[part])
            found[face] = CutOffPoints.joined(
                [
                    CutOffPoints.of(
                        cut=sections.cut[part],
                        sense=sense,
                        station=station[run],
                        offset=offset,
                        diameter=runs.diameter[run],
                    )[within & (more[run] < STUB) & np.isneginf(free[run])]
                    for sense, station, more, free in sides
                ]
            )
        return found

    def depth_below_top(self, sections: SectionParts, part: Array | int, run: Array) -> Array:
        """How far below the top of the slab each run crosses its part of a section."""
        runs, slabs = self.runs, self.slabs
        row, station = sections.slab_row[part], sections.station[part]
        top = slabs.top[row] + slabs.grade[row] * station + slabs.fall[row] * runs.offset[run]
        level = runs.z[run] + runs.grade[run] * (station - runs.start[run])
        return np.asarray((top - level) / slabs.stretch[row])

    def _at_faces(
        self, sections: SectionParts, faces: Sequence[Face] = FACES
    ) -> dict[Face, tuple[Array, Array, Array]]:
        """By face, for each bar that crosses a section: the part, the run, and its depth."""
        part, run = self._near(sections)
        runs, slabs, row = self.runs, self.slabs, sections.slab_row[part]
        below_top = self.depth_below_top(sections, part, run)
        inside = (below_top > 0) & (below_top < slabs.thickness[row])
        share = below_top / slabs.slab[row]
        in_topping = (below_top < slabs.topping[row]) & ~sections.flanges(slabs)[part]
        # Bars that run in from another level lie deeper than the slab's own two layers.
        deep = (
            np.minimum(below_top, slabs.slab[row] - below_top)
            > self.floor.cover + 2 * runs.diameter[run]
        )
        central = np.where(deep, FROM_STEP, CENTRAL)
        on: dict[Face, Array] = {
            "top": inside & (share <= 0.5 + central),
            "bottom": inside & ((share >= 0.5 - central) | in_topping),
        }
        return {
            f: (part[there], run[there], below_top[there]) for f, there in on.items() if f in faces
        }

    def _near(self, sections: SectionParts) -> tuple[Array, Array]:
        """Pairs of a section's part and a run that crosses in or beside it, sorted by offset."""
        shift = SECOND_AXIS * sections.axis
        margin = max(self.runs.spread.max(initial=WIDEST_SHARE), self.slabs.ribs.max()) / 2
        sides = np.searchsorted(
            self._keys, [sections.low + shift - margin, sections.high + shift + margin]
        )
        first = _stretch(sections.station) * len(self.runs)
        part, entry = ranges(*np.searchsorted(self._by_stretch, first + sides))
        run = self._by_stretch[entry] - first[part]
        station = sections.station[part]
        passes = (self._from[run] <= station) & (station < self._to[run])
        return part[passes], run[passes]

    def _sum(
        self,
        sections: SectionParts,
        face: Face,
        part: Array,
        run: Array,
        below_top: Array,
        gaps: bool,
    ) -> Provided:
        offset, diameter = self.runs.offset[run], self.runs.diameter[run]
        pitch, bundle = neighbours(part, offset, diameter)
        low, high = sections.low[part], sections.high[part]
        ribs = self.slabs.ribs[sections.slab_row[part]] * (face == "bottom")
        spread = np.maximum(self.runs.spread[run], ribs)
        band = np.where(spread > 0, spread, np.where(pitch <= WIDEST_SHARE, pitch, diameter))
        below, above = band * self._reaches(sections, part, run, ribs == 0)
        weight = (np.minimum(offset + above, high) - np.maximum(offset - below, low)) / band
        within = (offset >= low - TOLERANCE) & (offset <= high + TOLERANCE)
        cut, size = sections.cut[part], len(sections)
        count = np.bincount(cut[within], minlength=size)
        apart = total(cut[within], 1 / bundle[within], size)
        spacing, tightest = np.zeros(size), np.full(size, np.inf)
        if gaps:
            spacing = self._widest(sections, face, part[within], offset[within])
            own_gap = clear_gaps(part, offset, diameter, spread, ribs)
            tightest = -largest(cut[within], -own_gap[within], size, -np.inf)

        # A stated mat can be set out to put the most bars in a narrow band: a column's core.
        movable = (spread > 0) & (ribs == 0) & (spread <= high - low)
        most = np.ceil(total(cut, np.maximum(weight, 0) * movable, size) - 1e-6).astype(int)

        kept = weight > 1e-6
        part, run, below_top, cut, diameter = (
            a[kept] for a in (part, run, below_top, cut, diameter)
        )
        row = sections.slab_row[part]
        pitch = np.where(np.isfinite(pitch), pitch, WIDEST_SHARE)
        stated = self.runs.spread[run] > 0
        mean_pitch = (sections.widths / np.maximum(count, 1))[cut]
        pitch = np.where(stated, np.minimum(mean_pitch, self.runs.spread[run]), pitch[kept])
        bond = self._bond(row, diameter, below_top, pitch, np.where(stated, 1, bundle[kept]))
        share, *lengths = developed = self._developed(bond, run, sections.station[part])
        long_enough = developed.embedment >= developed.shortest - TOLERANCE
        placed = weight[kept] * self.runs.area[run]
        all_placed = total(cut, placed, size)
        stress = placed * np.maximum(share, 1e-9)

        def mean(values: Array, by: Array) -> Array:
            return total(cut, values * by, size) / np.maximum(total(cut, by, size), 1e-30)

        inset = below_top if face == "top" else self.slabs.slab[row] - below_top
        depth = self.slabs.thickness[row] - below_top if face == "top" else below_top
        biggest = largest(cut, diameter, size)
        mean_gap = np.where(apart > 2, sections.widths / np.maximum(apart, 1) - biggest, np.inf)
        return Provided._make(
            (
                total(cut, placed * share, size),
                all_placed,
                mean(depth, stress),
                np.where(all_placed > 0, mean(inset, stress), self.floor.cover + self.floor.bar),
                spacing,
                biggest,
                np.maximum(count, most),
                sections.widths,
                np.minimum(-largest(cut, -diameter, size, -np.inf), biggest),
                total(cut, placed * (diameter < biggest[cut] - 0.01 * MM), size),
                np.minimum(mean_gap, tightest),
                mean(
                    np.minimum(below_top, self.slabs.thickness[row] - below_top) - diameter / 2,
                    placed,
                ),
                *(mean(length, placed) for length in lengths),
                total(cut, placed * share * long_enough, size),
            )
        )

    def _widest(self, sections: SectionParts, face: Face, part: Array, offset: Array) -> Array:
        gaps = widest_gaps(sections, part, offset, self._beams)
        if face == "bottom":
            gaps[sections.flanges(self.slabs)] = 0.0
        return largest(sections.cut, gaps, len(sections))

    def _reaches(self, sections: SectionParts, part: Array, run: Array, solid: Array) -> Array:
        """The width that each bar stands for, below and above its offset, in spacings.

        On site a stated mat is set out to the slab's edges. So its last bar before an edge stands
        for the next too, which would lie in the cover or outside, or which an opening cuts short.
        """
        runs, reaches = self.runs, np.full((2, len(run)), 0.5)
        mat = np.flatnonzero((runs.stated_mat[run] > 0) & solid)
        if not len(mat):
            return reaches
        part, run = part[mat], run[mat]
        offset, station = runs.offset[run], sections.station[part]
        crosses = (runs.start[run] <= station) & (station <= runs.end[run])
        keys = part * FAR + offset
        for side, (sense, edges) in enumerate(((-1, sections.low), (1, sections.high))):
            step, room = sense * runs.spread[run], sense * (edges[part] - offset)
            near = (room > 0) & (room - runs.spread[run] < self.floor.cover + self.floor.bar)
            last = crosses & near & ~_among(keys + step, keys[crosses])
            reaches[side, mat[last]] += 1
            reaches[:, mat[~crosses & _among(keys - step, keys[last])]] = 0.0
        return reaches

    def _bond(
        self, row: Array, diameter: Array, below_top: Array, pitch: Array, bundle: Array
    ) -> Bond:
        slabs = self.slabs
        cover = np.maximum(np.minimum(below_top, np.abs(slabs.slab[row] - below_top)), diameter / 2)
        below = slabs.thickness[row] - below_top - diameter / 2
        fy, fc, light = self.floor.steel.fy, slabs.fc[row], slabs.lightweight[row]
        seismic = self.floor.seismic.declared
        return Bond(diameter, fy, fc, cover, pitch, below, light, bundle, seismic=seismic)

    def _developed(self, bond: Bond, run: Array, station: Array) -> Development:
        """Of each bar, on its weaker side."""
        runs = self.runs
        ends = (
            (runs.before, runs.start_hook, runs.start_looped, runs.start_lean, self._free[0]),
            (runs.after, runs.end_hook, runs.end_looped, runs.end_lean, self._free[1]),
        )
        lengths = station - runs.start[run], runs.end[run] - station
        sides = [
            Embedment(length, *(column[run] for column in end))
            for length, end in zip(lengths, ends, strict=True)
        ]
        return weaker_side(self.rules, bond, runs.welded[run] > 0, *sides)


def _stretch(stations: Array) -> Array:
    return np.floor(stations / STRETCH).astype(np.int64)


def _among(wanted: Array, keys: Array) -> Array:
    """Whether each wanted value is one of some sorted keys."""
    keys = np.append(keys, np.inf)
    return np.asarray(keys[np.searchsorted(keys, wanted - TOLERANCE)] <= wanted + TOLERANCE)
