"""Where the bars of a span end or lap, and what the code asks for there."""

import math
from collections.abc import Iterator, Sequence
from itertools import product
from typing import NamedTuple

import numpy as np

from slabengine.bars.arrays import Array
from slabengine.checks.members.beams.span import BeamSpan
from slabengine.checks.members.beams.stirrup_needs import StirrupRule
from slabengine.checks.members.beams.web import Web
from slabengine.codes.rules.beams import BarStop
from slabengine.codes.rules.members import ShearState
from slabengine.model import Face
from slabengine.model.bars import BarSize
from slabengine.text import Text
from slabengine.units import MM

SLIGHT = 0.02  # of the span's largest moment: a face with less is not in tension
SAME_SECTION = 0.15  # bars that end this near to each other end together
LONGEST_LAP = 150  # diameters; bars that overlap by more lie side by side
SHORTEST_LAP = 0.29  # bars that overlap by less just stop
NEAR_TIP = 0.1  # beyond the cover
BAR_SIZE = Text("Size of the beam's bottom bars")
AT_STOP = Text("Stirrups where the beam's bars stop or lap")


class LongBar(NamedTuple):
    """The straight part of a bar, in the stations of a span."""

    start: float
    end: float
    aside: float
    inset: float
    size: BarSize
    bent: tuple[float, float] = (0.0, 0.0)  # its length after each end
    hooks: tuple[float, float] = (math.inf, math.inf)  # from each end to the outside of a hook

    @property
    def ends(self) -> tuple[float, float]:
        return self.start, self.end

    @property
    def turned_back(self) -> bool:
        """Whether it is only the tail of a bar from the other face."""
        return min(self.bent) < MM and max(self.bent) > 2 * (self.end - self.start)


class BarLap(NamedTuple):
    """The second bar takes over from the first."""

    first: LongBar
    second: LongBar

    @property
    def length(self) -> float:
        return self.first.end - self.second.start

    @property
    def middle(self) -> float:
        return (self.first.end + self.second.start) / 2

    @property
    def gap(self) -> float:
        """Between their centres."""
        first, second = self
        return math.hypot(first.aside - second.aside, first.inset - second.inset)

    @property
    def area(self) -> float:
        return min(self.first.size.area, self.second.size.area)

    def covers(self, station: float) -> bool:
        return self.second.start <= station <= self.first.end


def laps_of(bars: Sequence[LongBar]) -> list[BarLap]:
    """Each end of a bar is in one lap at most, with the nearest bar."""
    pairs = [
        BarLap(a, b)
        for a, b in product(bars, bars)
        if a.start < b.start < a.end < b.end and a.end - b.start < LONGEST_LAP * a.size.diameter
    ]
    laps: list[BarLap] = []
    for lap in sorted(pairs, key=lambda lap: (round(lap.gap, 3), -lap.length)):
        if all(lap.first != each.first and lap.second != each.second for each in laps):
            laps.append(lap)
    return laps


def steel_across(bars: Sequence[LongBar], laps: Sequence[BarLap], station: float) -> float:
    """Two lapped bars count once."""
    crossing = sum(bar.size.area for bar in bars if bar.start <= station <= bar.end)
    return crossing - sum(lap.area for lap in laps if lap.covers(station))


def moments_at(span: BeamSpan, face: Face) -> Array:
    return span.actions.hogging if face == "top" else span.actions.sagging


def slight_moment(span: BeamSpan) -> float:
    return SLIGHT * float(max(span.actions.hogging.max(), span.actions.sagging.max()))


def inflection(span: BeamSpan, face: Face, end: int) -> float | None:
    """Seen from a support: where the top stops being in tension, or the bottom starts to be."""
    order = -1 if end else 1
    stations, excess = span.actions.stations[::order], moments_at(span, face)[::order]
    excess = (excess - slight_moment(span)) * (1 if face == "top" else -1)
    past = int(np.argmax(excess <= 0))
    if not past:
        return None
    return float(np.interp(0.0, excess[[past, past - 1]], stations[[past, past - 1]]))


def past_inflection(span: BeamSpan, end: int, diameter: float, depth: float) -> float | None:
    """The station to which a share of a support's top bars runs: midspan, if it hogs all along."""
    rules = span.subject.code
    if span.cantilever or span.actions.hogging[-end] <= slight_moment(span):
        return None
    if (station := inflection(span, "top", end)) is None:
        return span.clear / 2
    past = rules.bars.past_inflection(diameter, depth, span.clear)
    return max(station - past, 0.0) if end else min(station + past, span.clear)


def shifted_moments(span: BeamSpan, face: Face, stations: Array) -> Array:
    """The largest within the code's shift, except for bottom bars near a simple support."""
    actions, moments = span.actions, moments_at(span, face)
    own, shift = span.at(moments, stations), span.subject.code.beams.moment_shift
    if not shift:
        return own
    shift *= span.section(face).depth
    within = np.abs(actions.stations - stations[:, None]) <= shift
    edges = (span.at(moments, stations + by) for by in (-shift, shift))
    largest = np.maximum.reduce([(within * moments).max(axis=1), own, *edges])
    for end, away in enumerate((stations, span.clear - stations)):
        if face == "bottom" and not actions.continuous[end]:
            largest = np.where(away < 2 * shift, own, largest)
    return np.asarray(largest)


def longest_at_inflection(span: BeamSpan, area: float, inset: float, diameter: float) -> float:
    """The most that ld of bottom bars may be, if they run through the span."""
    points = (inflection(span, "bottom", end) for end in (0, 1) if span.actions.continuous[end])
    beyond = max(span.section("bottom", inset).depth, 12 * diameter)
    found = (longest_at(span, at, area, inset, beyond) for at in points if at is not None)
    return min(found, default=math.inf)


def longest_at(
    span: BeamSpan, station: float, area: float, inset: float, beyond: float, confined: bool = False
) -> float:
    """The most that ld of these bottom bars may be, if they run so far ``beyond`` a section."""
    rules, shear = span.rules, float(np.interp(station, span.actions.stations, span.actions.shear))
    if shear <= 0:
        return math.inf
    moment = float(rules.moment_capacity(span.section("bottom", inset), area)) / rules.phi_flexure
    return span.subject.code.beams.longest_development(moment, shear, beyond, confined)


def rules_at_stops(web: Web, face: Face, bars: Sequence[LongBar]) -> Iterator[StirrupRule]:
    """At each section where some of these bars end while their face is in tension."""
    span, rules = web.span, web.span.subject.code.beams
    if span.deep or "stop" not in rules.clauses or not (stops := list(_stops(span, face, bars))):
        return
    laps = [lap for lap in laps_of(bars) if lap.length >= SHORTEST_LAP]
    besides = 2 * web.for_torsion * span.closed + web.hangers
    for station, sense, ending in stops:
        stop = _stop(web, face, bars, laps, (station, sense, ending))
        options = [
            need._replace(
                area=need.area + besides,
                start=station + min(sense * need.start, sense * need.end),
                end=station + max(sense * need.start, sense * need.end),
            )
            for need in rules.stirrups_at_stop(span.rules, stop)
        ]
        if options:
            yield StirrupRule("stop", AT_STOP, rules.cite("stop"), station, tuple(options))


_Stop = tuple[float, int, list[LongBar]]  # its station, the way that its bars ran, and those bars


def _stops(span: BeamSpan, face: Face, bars: Sequence[LongBar]) -> Iterator[_Stop]:
    low, high = (MM if held else span.cover + NEAR_TIP for held in span.actions.supported)
    stations, moments, slight = span.actions.stations, moments_at(span, face), slight_moment(span)
    for end, sense in ((0, -1), (1, 1)):
        inside = [b for b in bars if low < b.ends[end] < span.clear - high and not b.turned_back]
        for station, ending in _ending_together(inside, end, sense):
            if np.interp(station, stations, moments) > slight:
                yield station, sense, ending


def _ending_together(
    bars: list[LongBar], end: int, sense: int
) -> Iterator[tuple[float, list[LongBar]]]:
    """The bars that have this end at one section, with its station; the shortest first."""
    while bars:
        station = sense * min(sense * bar.ends[end] for bar in bars)
        ending = [bar for bar in bars if abs(bar.ends[end] - station) < SAME_SECTION]
        bars = [bar for bar in bars if bar not in ending]
        yield station, ending


def _stop(
    web: Web, face: Face, bars: Sequence[LongBar], laps: Sequence[BarLap], at: _Stop
) -> BarStop:
    (station, sense, ending), span = at, web.span
    total = steel_across(bars, laps, station - sense * MM)
    lapped = sum(lap.area for lap in laps if (lap.first if sense > 0 else lap.second) in ending)
    cut = max(sum(bar.size.area for bar in ending) - lapped, 0.0)
    total = max(total, cut + lapped)
    there = [bar for bar in bars if bar.start - MM <= station <= bar.end + MM]
    section = span.section(face, sum(bar.inset for bar in there) / len(there))
    moment = float(np.interp(station, span.actions.stations, moments_at(span, face)))
    reach = span.subject.code.beams.stop_reach * section.depth
    state = ShearState(total - cut, stirrups=True, clear_span=span.clear)
    return BarStop(
        section,
        shear=web.between(station - reach, station + reach).shear,
        concrete=float(span.rules.concrete_shear(section, state)),
        cut=round(cut / total, 6),
        lapped=lapped / total,
        excess=(total - cut) / float(span.rules.required_steel(section, moment)),
        diameter=max(bar.size.diameter for bar in ending),
    )
