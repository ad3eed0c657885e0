"""The bars of a span of beam as one of its ends sees them: areas along it, laps and stirrups."""

from dataclasses import dataclass
from typing import NamedTuple

import numpy as np

from slabengine.analysis.actions import BeamActions
from slabengine.analysis.arrays import Floats
from slabengine.bars.cages import BeamCage, StirrupZone
from slabengine.codes.rules.bars import Bond
from slabengine.columns.framing import kept
from slabengine.members import LoadedMember
from slabengine.units import MM

INTO_SPAN = 50 * MM  # from a face, where bars are counted
BESIDE = 150 * MM  # the farthest apart that two bars are lapped
SHORTEST_LAP, LONGEST_LAP = 10, 100  # in diameters; bars that overlap by more both count
TOP, BOTTOM, SIDE = range(3)
START, END, LAYER, AREA, DIAMETER, ASIDE, UP = range(7)  # what a row of bars holds


class CageBars(NamedTuple):
    """Two bars that are lapped are each cut at the middle of the lap, so that they count once."""

    rows: Floats
    spliced: Floats  # (bar, end), 1 where that end is in a lap
    laps: Floats  # the start and end of each


@dataclass(frozen=True, eq=False)
class BarsFromFace:
    """Places are distances from one face into the span."""

    cage: BeamCage
    face: float  # its station
    sense: int  # of stations, into the span
    clear: float
    development: Floats  # of each bar

    @property
    def rows(self) -> Floats:
        return _bars_of(self.cage).rows

    @property
    def laps(self) -> Floats:
        return np.sort(self._places(_bars_of(self.cage).laps), axis=1)

    @property
    def reaches(self) -> Floats:
        """Where each bar starts and ends."""
        return np.sort(self._places(self.rows[:, :2]), axis=1)

    def crossing(self, places: Floats) -> Floats:
        """(place, bar): 1 where the bar is there."""
        start, end = self.reaches.T
        return ((start <= places[:, None]) & (places[:, None] < end)).astype(float)

    def areas(self, places: Floats) -> Floats:
        """(place, [top, bottom]). A bar that stops in the span counts as far as it is developed."""
        ends = self._places(self.rows[:, :2])
        free = (ends > 0) & (ends < self.clear) & (_bars_of(self.cage).spliced == 0)
        embedded = np.where(free, np.abs(ends - places[:, None, None]) + INTO_SPAN, np.inf)
        share = self.crossing(places) * np.minimum(embedded.min(axis=2) / self.development, 1.0)
        layers = self.rows[:, [LAYER]] == (TOP, BOTTOM)
        return np.asarray(share @ (self.rows[:, [AREA]] * layers))

    def diameters(self, place: float) -> list[float]:
        """Of the top and bottom bars there."""
        here = (self.crossing(np.array([place]))[0] > 0) & (self.rows[:, LAYER] != SIDE)
        return list(self.rows[here, DIAMETER].tolist())

    def side_bars(self, reach: float = 0.0) -> Floats:
        """The areas of those that come from inside the joint, and are anchored past `reach`."""
        start, stop = self.reaches.T
        anchored = (start < -2 * INTO_SPAN) & (stop >= np.maximum(reach, self.development))
        return np.asarray(self.rows[anchored & (self.rows[:, LAYER] == SIDE), AREA])

    def stirrups(self, start: float, end: float) -> StirrupZone | None:
        """The widest between two places."""
        low, high = sorted(self.face + self.sense * place for place in (start, end))
        zones = (zone for zone in self.cage.zones if zone.start < high and zone.end > low)
        return max(zones, key=lambda zone: zone.spacing, default=None)

    def _places(self, stations: Floats) -> Floats:
        return self.sense * (stations - self.face)


def span_bars(loaded: LoadedMember, span: BeamActions, end: int) -> BarsFromFace | None:
    """None if the floor has no bars in that span."""
    bars = loaded.floor.bars if loaded.floor else None
    ends = [(*span.start, 0.0), (*span.end, 0.0)]
    for cage in (each for each in (bars.cages if bars else ()) if span.beam.id in each.beams):
        (start, aside, _), (stop, _, _) = cage.axes.from_floor(ends).tolist()
        if abs(aside) < cage.width and any(abs(start - a) < INTO_SPAN for a, _ in cage.spans):
            diameter = _bars_of(cage).rows[:, DIAMETER]
            bond = Bond(diameter, loaded.steel.fy, span.beam.concrete.fc, loaded.cover + diameter)
            development = np.asarray(loaded.code.bars.tension_length(bond))
            return BarsFromFace(cage, (start, stop)[end], 1 - 2 * end, stop - start, development)
    return None


@kept
def _bars_of(cage: BeamCage) -> CageBars:
    rows = _rows(cage)
    whole, spliced, laps = rows.copy(), np.zeros((len(rows), 2)), []
    for first, second in _overlapping(whole):
        if not (spliced[first, END] or spliced[second, START]):
            laps.append((whole[second, START], whole[first, END]))
            rows[first, END] = rows[second, START] = sum(laps[-1]) / 2
            spliced[first, END] = spliced[second, START] = 1
    return CageBars(rows, spliced, np.reshape(laps, (-1, 2)))


def _rows(cage: BeamCage) -> Floats:
    rows = []
    for group in (group for group in cage.groups if group.role in ("beam", "side")):
        layer = {"top": TOP, "bottom": BOTTOM, None: SIDE}[group.face]
        for bar in cage.elevation(group):
            run = bar[np.abs(np.diff(bar[:, 0])).argmax()]  # where its longest piece starts
            sizes = group.size.area, group.size.diameter
            rows.append((bar[:, 0].min(), bar[:, 0].max(), layer, *sizes, *run[1:]))
    return np.reshape(rows, (-1, UP + 1))


def _overlapping(rows: Floats) -> list[tuple[int, int]]:
    """Pairs of bars of which the second starts beside the end of the first, the nearest first."""
    first, second = rows[:, None].T, rows[None].T
    overlap = (first[END] - second[START]) / np.maximum(first[DIAMETER], second[DIAMETER])
    apart = np.hypot(first[ASIDE] - second[ASIDE], first[UP] - second[UP])
    lapped = (first[START] < second[START] - INTO_SPAN) & (first[END] < second[END] - INTO_SPAN)
    lapped &= (overlap > SHORTEST_LAP) & (overlap < LONGEST_LAP) & (apart <= BESIDE)
    lapped &= (first[LAYER] == second[LAYER]) & (first[LAYER] != SIDE)
    seconds, firsts = lapped.nonzero()
    order = np.lexsort((overlap[lapped], apart[lapped].round(3)))
    return list(zip(firsts[order].tolist(), seconds[order].tolist(), strict=True))
