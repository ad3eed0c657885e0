"""The dowels that are modelled in footings, and whether a grade beam has modelled bars."""

from collections.abc import Sequence
from dataclasses import replace

import numpy as np
import shapely

from ifcslab.reading.bars.columns import DIGITS, LEAN
from ifcslab.reading.bars.finding import FoundBars
from ifcslab.reading.bars.members import HOOK, STARTER, NearbyBars, StraightRuns
from slabengine.model.building import MemberPart
from slabengine.model.footings import Dowel, Footing, GradeBeam


def with_dowels(parts: Sequence[MemberPart], found: FoundBars) -> tuple[MemberPart, ...]:
    """A column's own bars that run down into its footing are dowels too."""
    nearby = NearbyBars(found.may_be_in("FOOTING"))

    def read(part: MemberPart) -> MemberPart:
        if not (isinstance(part, Footing) and nearby.bars) or part.left_out:
            return part
        runs = nearby.runs_in(part, part.outline)
        if runs and isinstance(part, GradeBeam):
            return replace(part, has_bars=_has_bars(part, runs))
        return replace(part, dowels=_dowels(part, runs)) if runs else part

    return tuple(map(read, parts))


def _dowels(footing: Footing, runs: StraightRuns) -> tuple[Dowel, ...]:
    """Upright lengths that start inside it, of bars that rise out of it. Repeats count once."""
    rises = (runs.ends - runs.starts)[:, 2]
    feet = np.where((rises > 0)[:, None], runs.starts, runs.ends)
    hooked = np.where(rises > 0, *runs.beyond.T) >= HOOK * runs.diameters
    heads = np.maximum(runs.starts[:, 2], runs.ends[:, 2])
    own = (runs.plan_lengths < LEAN * np.abs(rises)) & (runs.tops > footing.top + STARTER)
    own &= (feet[:, 2] < footing.top - STARTER) & (heads > footing.top - STARTER)
    rows = np.column_stack([feet, runs.tops, runs.diameters, hooked])[own].round(DIGITS)
    return tuple(
        Dowel((x, y), diameter, foot, head, bool(hook))
        for x, y, foot, head, diameter, hook in np.unique(rows, axis=0).tolist()
    )


def _has_bars(beam: GradeBeam, runs: StraightRuns) -> bool:
    """Whether any run along it, clear of its supports."""
    flat = runs.level_between(beam.bottom, beam.top, 0.0)
    _, low, _, high = beam.plan.bounds
    spans = beam.plan - shapely.union_all([shapely.box(a, low, b, high) for a, b in beam.supports])
    return bool((shapely.length(flat.lines & spans) > high - low).any())
