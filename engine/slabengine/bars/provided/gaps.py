"""The distances between the bars that cross sections, sorted by part and offset."""

from functools import reduce

import numpy as np

from slabengine.bars.arrays import Array, largest, starts
from slabengine.bars.concrete.sections import SectionParts
from slabengine.units import MM

CONTACT = 1.25  # diameters between the centres of bars that are lapped or bundled
CROWD, CROWD_IN_RIB = 5, 3  # so many narrow gaps in a row are crowding; fewer bars can be moved
TOLERANCE = 1 * MM
USUAL_GAP = 301 * MM


def neighbours(part: Array, offset: Array, diameter: Array) -> tuple[Array, Array]:
    """For each bar: the distance to its nearer neighbour, and how many bars it lies with.

    Bars in contact count as one.
    """
    step = _steps(part, offset)
    first = step > CONTACT * diameter
    bundle = np.cumsum(first) - 1
    before = step[first]
    after = np.append(before[1:], np.inf)
    return np.minimum(before, after)[bundle], np.bincount(bundle)[bundle]


def _steps(part: Array, offset: Array) -> Array:
    """From the bar before; inf for the first of each part."""
    step = np.empty(len(offset))
    step[1:] = offset[1:] - offset[:-1]
    step[starts(part)] = np.inf
    return step


def clear_gaps(part: Array, offset: Array, diameter: Array, spread: Array, ribs: Array) -> Array:
    """Beside each bar. Stated bars may be shifted among each other, except that ribs hold them."""
    if not spread.any():
        return _crowded_gaps(part, offset, diameter, CROWD)
    gaps = spread - diameter
    for fixed, in_row in ((spread == 0, CROWD), (ribs > 0, CROWD_IN_RIB)):
        gaps[fixed] = _crowded_gaps(part[fixed], offset[fixed], diameter[fixed], in_row)
    return np.asarray(gaps)


def _crowded_gaps(part: Array, offset: Array, diameter: Array, row: int) -> Array:
    """The widest of a row of clear gaps from each bar. Bars in contact count in pairs."""
    step = _steps(part, offset)
    line = np.cumsum(step > TOLERANCE)  # lapped bars may be drawn on one axis
    in_bundle: Array = line - np.maximum.accumulate(line * (step > CONTACT * diameter))
    leads = np.flatnonzero(starts(line) & (in_bundle & 1 == 0))
    pitch = np.where(np.diff(part[leads]) == 0, np.diff(offset[leads]), np.inf)
    pitch = np.append(pitch, np.full(row, np.inf))
    gaps = np.full(len(part), np.inf)
    widest = reduce(np.maximum, (pitch[i : i + len(leads)] for i in range(row)))
    gaps[leads] = widest - diameter[leads]
    return gaps


def widest_gaps(sections: SectionParts, part: Array, offset: Array, beams: Array) -> Array:
    """In each part: between its bars, or from one of its ends to a bar."""
    parts = np.arange(len(sections.cut))
    last = np.maximum(largest(part, offset, len(parts), -np.inf), sections.low)
    low = np.append(np.where(starts(part), sections.low[part], np.roll(offset, 1)), last)
    high, part = np.append(offset, sections.high), np.append(part, parts)
    gap = high - low
    if len(beams):  # a beam that runs with the bars has its own
        wide = np.flatnonzero(gap > USUAL_GAP)
        axis, x0, y0, x1, y1 = beams.T
        station, a, b = sections.station[part[wide], None], low[wide, None], high[wide, None]
        over = (sections.axis[part[wide], None] == axis) & (x0 <= station) & (station <= x1)
        beside = np.where(over & (y0 < b) & (y1 > a), np.maximum(y0 - a, b - y1), np.inf)
        gap[wide] = np.clip(beside.min(axis=1), 0.0, gap[wide])
    return largest(part, gap, len(parts))
