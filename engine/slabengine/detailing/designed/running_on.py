"""Runs bars on past the stretches where a code does not let them stop, for the shear there."""

from dataclasses import dataclass

import numpy as np

from slabengine.bars.arrays import Array, Table
from slabengine.bars.concrete.layers import Stretches
from slabengine.bars.placing.lines import Bars, Lines
from slabengine.checks.check import Status
from slabengine.checks.members.table import cut_table
from slabengine.detailing.checks.bond_and_shear import check_shear_at_stops, too_much_shear
from slabengine.detailing.checks.view import BarsAtSections
from slabengine.detailing.designed.bands import Pieces
from slabengine.model import DIRECTIONS, FACES

STEP = 0.1  # between the stations at which a bar may stop


@dataclass(frozen=True, eq=False)
class NoStops(Table):
    """Rectangles of slab in which the bars of one face and direction may not end."""

    face: Array  # index into FACES
    axis: Array
    start: Array
    end: Array
    low: Array
    high: Array

    def passed_by(self, bars: Bars, lines: Lines) -> Pieces:
        """The bars, with each end that lay in a rectangle moved on to its far side."""
        start, end = bars.start, bars.end
        beside = (self.low[:, None] <= bars.offset) & (bars.offset <= self.high[:, None])
        for row in np.argsort(self.start).tolist():
            end = np.where(beside[row] & self._holds(row, end), self.end[row], end)
        for row in np.argsort(-self.end).tolist():
            start = np.where(beside[row] & self._holds(row, start), self.start[row], start)
        line = np.searchsorted(lines.offsets, bars.offset - 1e-9)
        stretch = lines.stretch_at(line, (bars.start + bars.end) / 2)
        return Stretches(stretch, start, end), bars.diameter, bars.area, bars.role

    def _holds(self, row: int, stations: Array) -> Array:
        return np.asarray((self.start[row] < stations) & (stations < self.end[row]))


def broken_stops(detailed: BarsAtSections) -> NoStops:
    """Those of the strips in which bars stop under too much shear."""
    found, table = [], cut_table(detailed.subject)
    for check in check_shear_at_stops(detailed):
        if check.status == Status.PASS:
            continue
        face = check.details["face"]
        rows = np.flatnonzero([strip.id == check.details["strip"] for strip in table.strips])
        cuts = [table.cuts[row] for row in rows]
        stations = STEP * np.arange(cuts[0].station // STEP, cuts[-1].station // STEP + 2)
        barred = too_much_shear(detailed, rows, face, stations)
        first, past = np.flatnonzero(np.diff(barred, prepend=False, append=False)).reshape(-1, 2).T
        offsets = min(c.parts[0].low for c in cuts), max(c.parts[-1].high for c in cuts)
        layer = FACES.index(face), DIRECTIONS.index(cuts[0].direction)
        for start, end in zip(stations[first] - STEP, stations[past - 1] + STEP, strict=True):
            found.append((*layer, start, end, *offsets))
    return NoStops.from_rows(found)
