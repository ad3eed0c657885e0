"""Where the bars that cross sections stop."""

from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np

from slabengine.bars.arrays import Array, Table
from slabengine.bars.concrete.sections import SectionParts
from slabengine.bars.provided.runs import RunIndex
from slabengine.model import Face
from slabengine.units import MM

STUB = 150 * MM  # a bar with no more than this beyond a run stops there


@dataclass(frozen=True, eq=False)
class CutOffPoints(Table):
    """The ends of bars that cross sections."""

    cut: Array
    sense: Array  # from the section towards that end
    station: Array
    offset: Array
    diameter: Array


def bar_stops(
    index: RunIndex, free_ends: Sequence[Array], sections: SectionParts, face: Face, reach: Array
) -> CutOffPoints:
    """Those of ``BarIndex.stops`` on one face."""
    runs, found = index.runs, []
    part, run, _ = index.at_face(sections, face, beside=False)
    sides = (
        (-1, runs.start, np.minimum(runs.before, runs.start_hook)),
        (1, runs.end, np.minimum(runs.after, runs.end_hook)),
    )
    for (sense, end, more), free, limit in zip(sides, free_ends, reach, strict=True):
        stop = np.where((more < STUB) & np.isneginf(free), sense * end, np.inf)
        rows = np.flatnonzero(stop[run] < (sense * limit)[sections.cut][part])
        at, own, offset = part[rows], run[rows], runs.offset[run[rows]]
        points = CutOffPoints.of(
            cut=sections.cut[at],
            sense=sense,
            station=end[own],
            offset=offset,
            diameter=runs.diameter[own],
        )
        found.append(points[(sections.low[at] <= offset) & (offset <= sections.high[at])])
    return CutOffPoints.joined(found)
