"""Where the bars that cross sections stop."""

from dataclasses import dataclass

import numpy as np

from slabengine.bars.arrays import Array, Table
from slabengine.bars.concrete.sections import SectionParts
from slabengine.bars.provided.at_sections import BarIndex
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


def bar_stops(index: BarIndex, sections: SectionParts, face: Face, reach: Array) -> CutOffPoints:
    """Other than at the slab's edges, and short of the stations that each section may
    ``reach``: a row of those behind, and a row of those ahead."""
    runs, found = index.runs, []
    part, run, _ = index.at_face(sections, face, beside=False)
    sides = (
        (-1, runs.start, np.minimum(runs.before, runs.start_hook)),
        (1, runs.end, np.minimum(runs.after, runs.end_hook)),
    )
    for (sense, end, more), free, limit in zip(sides, index.free, reach, strict=True):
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
