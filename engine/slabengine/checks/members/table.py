"""Every cut of a floor as a row, so that the rules can work on them all at once."""

from collections.abc import Mapping, Sequence
from functools import cached_property
from itertools import pairwise
from typing import Any

import numpy as np
import shapely
from numpy.typing import NDArray

from slabengine.analysis.actions import CutActions, Floats
from slabengine.analysis.plate.shear_loads import PLAIN_SHEAR
from slabengine.bars.arrays import Array, starts
from slabengine.checks.analysed_floor import AnalysedFloor
from slabengine.checks.members.batches import SectionTable
from slabengine.checks.members.sections import bar_inset, slab_sections
from slabengine.checks.members.surroundings import (
    along_free_edges,
    near_line_loads,
    over_beams,
)
from slabengine.codes.rules.members import Section
from slabengine.codes.rules.members.base import Reals, root
from slabengine.layout.parts import DesignSection
from slabengine.layout.topping import across_ribs
from slabengine.model import FACES, Face, LineLoad
from slabengine.model.geometry import across, to_plan
from slabengine.model.loads import by_case, totals

Insets = Mapping[Face, Floats]  # from each face to the centre of its bars

# A moment needs no bars if it is this small a share of the cracking moment ...
NEGLIGIBLE = 0.02
# ... or is half of what plain concrete may carry, and slight beside its strip's largest.
UNCRACKED, SLIGHT = 0.2, 0.1
RELEASED = 2.0  # cracking moments: the most that a topping may shed to its ribs
PLAIN_BENDING = 0.6 * 0.42  # the design stress of plain concrete, over √f'c (ACI 318-19 14.5.2.1)


class CutTable:
    """The cuts of a subject's strips, in order, with their sections and actions."""

    def __init__(self, subject: AnalysedFloor) -> None:
        self.floor, self.code, self.actions = subject.floor, subject.code, subject.actions
        self.slab = slab_sections(subject)
        strips = subject.actions.strips
        self.strips = [each.strip for each in strips for _ in each.cuts]
        self.rows = [row for each in strips for row in each.cuts]
        self.cuts = [row.cut for row in self.rows]
        self.strip_index = np.repeat(np.arange(len(strips)), [len(each.cuts) for each in strips])
        self.moments: dict[Face, Floats] = {
            "top": np.array([row.hogging for row in self.rows], dtype=float),
            "bottom": np.array([row.sagging for row in self.rows], dtype=float),
        }
        self.shear = np.array([row.shear for row in self.rows], dtype=float)
        self.widths = np.array([cut.width for cut in self.cuts])
        # Most cuts of a strip cross the same slab as the one before.
        new = np.ones(len(self.cuts), dtype=bool)
        new[1:] = [cut.parts != before.parts for before, cut in pairwise(self.cuts)]
        new |= starts(self.strip_index)
        self._changes, self._change = np.flatnonzero(new).tolist(), new.cumsum() - 1
        self.sections = {face: self._sections(face) for face in FACES}
        self.layout, self.frames = subject.layout, subject.layout.frames

    def _sections(self, face: Face) -> SectionTable:
        found = [self.slab.of(self.strips[row], self.cuts[row], face) for row in self._changes]
        return SectionTable(found, self._change)

    def shifts(self, insets: Insets | None) -> dict[Face, Floats]:
        """How much deeper than the mean of both layers the bars lie."""
        mean = np.full(len(self.rows), bar_inset(self.floor))
        return {face: mean - (insets[face] if insets else mean) for face in FACES}

    @cached_property
    def at_free_edge(self) -> NDArray[np.bool_]:
        """The rows that are not design sections: they lie along a free edge, whose hooked bars
        carry its twisting, and plain concrete could carry the rest."""
        table = self.sections["top"]
        depth = table.sizes["depth"]
        idle = along_free_edges(self.floor, self.cuts, table.sizes["height"])
        idle &= self.shear <= table.map(_plain_shear, depth)
        strength, factored = table.map(plain_moment, depth), self.code.loading.factored
        for row in np.flatnonzero(idle).tolist():
            idle[row] = factored(*_moment_sizes(self.rows[row])) <= strength[row]
        return idle

    @cached_property
    def for_shear(self) -> NDArray[np.bool_]:
        """The rows at least d from a support, and nearer ones where a load that plain concrete
        could not carry stands within d (ACI 318-19 7.4.3.2, 8.4.3.2)."""
        counted = np.array([cut.for_shear for cut in self.cuts], bool)
        plain = min(PLAIN_SHEAR * root(r.concrete.fc) * r.thickness for r in self.floor.regions)
        heavy = [
            load
            for load in self.floor.loads
            if isinstance(load, LineLoad)
            and self.code.loading.factored(load.dead, load.live) > plain
        ]
        counted[near_line_loads(self.floor, self.cuts, heavy)] = True
        return counted

    @cached_property
    def in_topping(self) -> NDArray[np.bool_]:
        """The rows whose bars run across one-way ribs, in the topping alone."""
        cuts = (self.cuts[row] for row in self._changes)
        topping = [all(across_ribs(p.region, cut.direction) for p in cut.parts) for cut in cuts]
        return np.array(topping, dtype=bool)[self._change]

    @cached_property
    def may_crack(self) -> NDArray[np.bool_]:
        """The rows where a topping has a slight hogging moment over a support beside its ribs. It
        may crack there, since the ribs carry the panel without that support."""
        table = self.sections["top"]
        slight = self.moments["top"] <= RELEASED * table.map(_cracking_moment, table.sizes["depth"])
        rows = self.in_topping & slight
        carried = [
            panel.outline
            for panel in self.slab.panels
            if (ribs := panel.region.ribs)
            and all(edge.member for edge in panel.ends(ribs.directions[0]))
            and any(edge.member for edge in panel.ends(across(ribs.directions[0])))
            and panel.action != "cantilever"
        ]
        centres = np.array([self.cuts[row].centre for row in np.flatnonzero(rows)]).reshape(-1, 2)
        rows[rows] = shapely.intersects_xy(shapely.union_all(carried), *centres.T)
        return rows

    @cached_property
    def slab_share(self) -> Floats:
        """The share of each cut that is slab, and not the top of a beam with bars of its own."""
        return np.maximum(1 - over_beams(self.floor, self.cuts) / self.widths, 0.0)

    @cached_property
    def bent(self) -> dict[Face, NDArray[np.bool_]]:
        """The rows on which a face needs bars. A moment that is not finite counts."""
        table = self.sections["top"]
        cracking = table.map(_cracking_moment, table.sizes["depth"])
        largest = np.zeros(len(self.actions.strips))
        np.fmax.at(largest, self.strip_index, np.fmax(*self.moments.values()))
        slight = np.minimum(SLIGHT * largest[self.strip_index], UNCRACKED * cracking)
        least = np.maximum(slight, NEGLIGIBLE * cracking)
        return {
            face: ~(moment <= least) & ~self.at_free_edge for face, moment in self.moments.items()
        }

    @cached_property
    def peaks(self) -> dict[Face, NDArray[np.bool_]]:
        """The critical sections: where the moment per width is higher than on either side."""
        joined = self.strip_index[1:] == self.strip_index[:-1]
        peaks = {}
        for face, moment in self.moments.items():
            rise = np.diff(np.where(self.bent[face], moment / self.widths, 0.0))
            peaks[face] = self.bent[face].copy()
            peaks[face][1:] &= ~(joined & (rise < 0))
            peaks[face][:-1] &= ~(joined & (rise > 0))
        return peaks


def cut_place(cuts: Sequence[DesignSection]) -> dict[str, Any]:
    """The elements, point and shape of a check on these cuts, the first of which matters most."""
    parts = [(cut, part) for cut in cuts for part in cut.parts]
    ends = [
        [to_plan(cut.direction, cut.station, end) for end in (part.low, part.high)]
        for cut, part in parts
    ]
    return {
        "elements": tuple(dict.fromkeys(part.region.id for _, part in parts)),
        "at": cuts[0].centre,
        "shape": shapely.multilinestrings(np.array(ends)),
    }


def cut_lines(cuts: Sequence[DesignSection]) -> Array:
    """The `line` of each cut, in far less time than one by one."""
    parts = [
        (row, cut.direction == "y", cut.station, part.low, cut.station, part.high)
        for row, cut in enumerate(cuts)
        for part in cut.parts
    ]
    if not parts:
        return np.empty(0, dtype=object)
    table = np.array(parts)
    ends = table[:, 2:].reshape(-1, 2, 2)
    lines = shapely.linestrings(np.where(table[:, 1, None, None], ends[..., ::-1], ends))
    return np.asarray(shapely.multilinestrings(np.asarray(lines), indices=table[:, 0].astype(int)))


def cut_places(cuts: Sequence[DesignSection]) -> list[dict[str, Any]]:
    """The `cut_place` of each cut by itself."""
    slabs = (tuple(dict.fromkeys([part.region.id for part in cut.parts])) for cut in cuts)
    return [
        {"elements": elements, "at": cut.centre, "shape": shape}
        for elements, cut, shape in zip(slabs, cuts, cut_lines(cuts), strict=True)
    ]


def _cracking_moment(section: Section) -> Reals:
    return 0.62 * root(section.concrete.fc) * section.gross_area * section.height / 6


def plain_moment(section: Section) -> Reals:
    return PLAIN_BENDING * root(section.concrete.fc) * section.width * section.height**2 / 6


def _moment_sizes(actions: CutActions) -> tuple[float, float]:
    """The unfactored dead and live moments, with no load case relieving another."""
    cases = by_case(actions.dead_moment, actions.live_moment, actions.named_moments)
    dead, live, _ = totals({case: abs(moment) for case, moment in cases.items()})
    return dead, live


def _plain_shear(section: Section) -> Reals:
    return PLAIN_SHEAR * root(section.concrete.fc) * section.width * section.height


def cut_table(subject: AnalysedFloor) -> CutTable:
    """The subject's table. It is worked out once, for the design and all the checks."""
    return subject.once(CutTable)
