"""How far the longitudinal bars of a line of spans run, and how they end.

Bottom and side bars belong to a span, and lap over its supports. Top bars belong to a support: the
two in the corners lap at midspan, with any more that the code asks for, and the others stop where
those are enough.
"""

import math
from collections.abc import Iterator, Sequence
from itertools import groupby
from typing import NamedTuple

import numpy as np

from slabengine.bars.arrays import Array
from slabengine.bars.bends import tightest_bend
from slabengine.bars.rounding import rounding_for, up
from slabengine.checks.members.beams.bending import strength_of
from slabengine.checks.members.beams.deep import tie_band
from slabengine.checks.members.beams.places import BarPlace
from slabengine.checks.members.beams.stops import past_inflection, shifted_moments
from slabengine.detailing.beams.bond import BeamBarLengths, bar_lengths
from slabengine.detailing.beams.spans import SpanBars
from slabengine.model import Face
from slabengine.units import MM

CORNERS = 2
LEAST_REACH = 0.25  # of the clear span, for top bars past a support's face
HOOK_TAIL = 12  # diameters
NEAR_END = 0.4  # a bar that would stop this near the end of its line runs on to it
OUTDONE = 1.2  # so many times the steel makes up for bars that lie deeper
TURNS = np.radians([0, 45, 90])


class BarRow(NamedTuple):
    """Bars of one face that start and end together."""

    face: Face | None  # None at the sides
    places: tuple[BarPlace, ...]
    start: float
    end: float
    beam: str


class RowLayer(NamedTuple):
    """The bars of a row that have one size and depth, and the `BeamLine.path` of each."""

    row: BarRow
    places: list[BarPlace]
    path: Array
    hooks: tuple[int, int]


class BeamLine:
    """Spans in a row. Stations run from the far side of the first support."""

    def __init__(self, spans: Sequence[SpanBars], starts: Sequence[float], length: float) -> None:
        self.spans, self.starts, self.first = spans, starts, spans[0].span
        self.rules, self.floor = self.first.subject.code.bars, self.first.subject.floor
        self.beam_rules = self.first.subject.code.beams
        self.rounding = rounding_for(self.rules, self.floor.bar)
        self.ends = [at + each.span.clear for at, each in zip(starts, spans, strict=True)]
        self.low, self.high = self.first.cover, length - self.first.cover

    def rows(self) -> list[BarRow]:
        """Each within the stock length."""
        corners, others = self._over_supports()
        sides = [self._along(i, None, each.side) for i, each in enumerate(self.spans)]
        bottom = [self._along(i, "bottom", s.faces["bottom"]) for i, s in enumerate(self.spans)]
        rows = [row for own in (corners, others) for row in _not_outdone(self._joined(own))]
        rows += [row for own in (bottom, sides) for row in self._joined(own)]
        return [piece for row in rows for piece in self._spliced(row)]

    def layers(self) -> Iterator[RowLayer]:
        for row in self.rows():
            places = sorted(row.places, key=lambda place: (place.inset, place.size, place.aside))
            for _, layer in groupby(places, key=lambda place: (place.inset, place.size)):
                own = list(layer)
                yield RowLayer(row, own, *self.path(row, own[0]))

    def _lengths(self, face: Face | None, places: Sequence[BarPlace]) -> BeamBarLengths:
        """Of the largest of these bars."""
        span, diameter = self.first, max(place.size.diameter for place in places)
        below = span.shape.depth if face != "bottom" else max(place.inset for place in places)
        return bar_lengths(span, diameter, below)

    def _along(self, index: int, face: Face | None, places: Sequence[BarPlace]) -> BarRow:
        """Bars through a span, developed past each face and lapped with the next span's."""
        start, end, beam = self.starts[index], self.ends[index], self.spans[index].span.actions.beam
        if not places:
            return BarRow(face, (), start, end, beam.id)
        lengths = self._lengths(face, places)
        ld, lap = lengths.development, lengths.lap
        before = start - self.ends[index - 1] if index else math.inf
        after = self.starts[index + 1] - end if index + 1 < len(self.spans) else math.inf
        start, end = start - max(ld, (before + lap) / 2), end + max(ld, (after + lap) / 2)
        return self._row(face, places, start, end, beam.id)

    def _row(
        self, face: Face | None, places: Sequence[BarPlace], start: float, end: float, beam: str
    ) -> BarRow:
        """With a round length, or else to the ends of the line."""
        if math.isfinite(end - start):
            more = (up(end - start, self.rounding.band) - (end - start)) / 2
            start, end = start - more, end + more
        start = self.low if start < self.low + NEAR_END else start
        end = self.high if end > self.high - NEAR_END else end
        return BarRow(face, tuple(places), start, end, beam)

    def _over_supports(self) -> tuple[list[BarRow], list[BarRow]]:
        """The top bars in the corners, and the others. A support has its heavier span's."""
        count = len(self.spans)
        sides = [[i for i in (j - 1, j) if 0 <= i < count] for j in range(count + 1)]
        heavier = [max((self.spans[i] for i in own), key=_top_moment) for own in sides]
        tops = [each.faces["top"] for each in heavier]
        lap = max((self._lengths("top", places).lap for places in tops if places), default=0.0)
        middles = [-math.inf, *np.add(self.starts, self.ends) / 2, math.inf]
        corners, others = [], []
        for j, (places, own) in enumerate(zip(tops, sides, strict=True)):
            beam = heavier[j].span.actions.beam.id
            start, end = middles[j] - lap / 2, middles[j + 1] + lap / 2
            through = self._continuous(places)
            past = list(self._past_inflection(j, own, places))
            whole = min(start, end, *past), max(start, end, *past)
            corners.append(self._row("top", places[:through], *whole, beam))
            if places[through:]:
                low, high = self._needed(j, own, places, (start, end))
                reach = [max(low, start), min(high, end)]
                if _area(places[:through]) < self.beam_rules.past_inflection_share * _area(places):
                    reach += past
                others.append(self._row("top", places[through:], min(reach), max(reach), beam))
        return corners, others

    def _continuous(self, places: Sequence[BarPlace]) -> int:
        """How many of a support's top bars run on to midspan. The largest come first."""
        return max(CORNERS, math.ceil(self.rules.continuous_top_share * len(places) - 1e-9))

    def _past_inflection(
        self, support: int, sides: Sequence[int], places: Sequence[BarPlace]
    ) -> Iterator[float]:
        """The stations that a share of a support's top bars must reach."""
        for index in sides if self.beam_rules.past_inflection_share and places else ():
            span, (size, _, inset) = self.spans[index].span, places[0]
            at = past_inflection(
                span, int(index != support), size.diameter, span.shape.depth - inset
            )
            if at is not None:
                yield self.starts[index] + at

    def _needed(
        self,
        support: int,
        sides: Sequence[int],
        places: Sequence[BarPlace],
        within: tuple[float, float],
    ) -> tuple[float, float]:
        """The stations between which a support needs more than its corner bars."""
        ld, through = self._lengths("top", places).development, self._continuous(places)
        area, found = _area(places[:through]), []
        for index in sides:
            span, whole = self.spans[index].span, self.spans[index].whole
            section = span.section("top", places[through - 1].inset)
            past = max(ld, float(self.rules.beam_cut_off(places[0].size.diameter, section.depth)))
            stations, moments = self.starts[index] + span.actions.stations, span.actions.hogging
            needs = whole | (moments > strength_of(span, section, area).capacity)
            needs[moments.argmax()] = True
            needs = np.convolve(needs, [1, 1, 1])[1:-1] > 0  # and up to the next station
            at = stations[needs & (stations > within[0] - past) & (stations < within[1] + past)]
            face, sense = (stations[0], 1) if index == support else (stations[-1], -1)
            found += [*(at - past), *(at + past), face - ld, face + ld]
            if shift := self.beam_rules.moment_shift * section.depth:
                found.append(face + sense * (ld + shift))
            found.append(face + sense * LEAST_REACH * span.clear)
        return (min(found) if support else -math.inf), (
            max(found) if support < len(self.spans) else math.inf
        )

    def _joined(self, rows: Sequence[BarRow]) -> list[BarRow]:
        """Equal bars that overlap are one, while stock lasts."""
        joined: list[BarRow] = []
        for row in (row for row in rows if row.places):
            last = joined[-1] if joined else None
            if last and last.places == row.places and row.start <= last.end:
                both = last._replace(start=min(last.start, row.start), end=max(last.end, row.end))
                if self._cut_length(both) <= self.rules.stock_length:
                    joined[-1] = both
                    continue
            joined.append(row)
        return joined

    def _cut_length(self, row: BarRow) -> float:
        """At most."""
        hooks = (row.start == self.low) + (row.end == self.high)
        diameter = row.places[0].size.diameter
        ld = self._lengths(row.face, row.places).development
        leg = max(ld, HOOK_TAIL * diameter) + HOOK_TAIL * diameter
        return row.end - row.start + hooks * leg + self.rounding.cut

    def _spliced(self, row: BarRow) -> Iterator[BarRow]:
        """Lapped away from its middle, where a span's bottom bars work hardest."""
        if self._cut_length(row) <= self.rules.stock_length:
            yield row
            return
        lap = self._lengths(row.face, row.places).lap
        spare = self._cut_length(row._replace(end=row.start + MM)) + self.rounding.band
        length = up(
            min(self.rules.stock_length - spare, 0.75 * (row.end - row.start)), self.rounding.cut
        )
        length = max(length, 2 * lap)
        yield row._replace(end=row.start + length)
        yield from self._spliced(row._replace(start=row.start + length - lap))

    def path(self, row: BarRow, place: BarPlace) -> tuple[Array, tuple[int, int]]:
        """One bar as (station, depth from its face), and the bend at each end. A side bar is
        bent across the web, so its depth grows towards the other side."""
        first, last = (self._end(row, place, end) for end in (0, 1))
        points = np.vstack([first[::-1], last])
        length = np.linalg.norm(np.diff(points, axis=0), axis=1).sum()
        more = up(length, self.rounding.cut) - length
        if row.end < self.high:
            points[-1, 0] += more
        elif row.start > self.low:
            points[0, 0] -= more
        elif len(first) > 1:  # the legs take it up, as far as they have room
            for tip, before in ((0, 1), (-1, -2)):
                way = points[tip] - points[before]
                points[tip] += way / np.linalg.norm(way) * more / 2
        return points, (_bend(first), _bend(last))

    def _end(self, row: BarRow, place: BarPlace, end: int) -> Array:
        """From the straight part outwards: a 90° hook at the end of the line. Where that does not
        anchor the bar, its leg has a development length, and turns back if the web is too low."""
        station, sense = (row.start, -1) if end == 0 else (row.end, 1)
        if station != (self.low, self.high)[end] or not (row.face or self._hooks_sides(end)):
            return np.array([[station, place.inset]])
        diameter, own = place.size.diameter, self._lengths(row.face, [place])
        room = self.first.shape.depth - place.inset - self.first.inside_stirrups - diameter / 2
        room = room if row.face else 2 * abs(place.aside)
        radius = min(own.bend_radius + diameter / 2, room / 2)
        if radius < diameter or row.end - row.start < 4 * radius:
            return np.array([[station, place.inset]])
        leg = HOOK_TAIL * diameter
        if not self._hook_anchors(row, own, end):
            leg = max(leg, self._lengths(row.face, row.places).development + diameter)
        bend = np.column_stack([radius * (np.sin(TURNS) - 1), radius * (1 - np.cos(TURNS))])
        if radius + leg + self.rounding.cut / 2 <= room:
            points = np.vstack([bend, (0.0, radius + leg)])
        else:
            back = np.column_stack([bend[::-1, 0], room - bend[::-1, 1]])[room <= 2 * radius :]
            points = np.vstack(
                [bend, back, (-radius - max(leg - room + radius, 4 * diameter), room)]
            )
        return np.asarray(points * (sense, 1) + (station - sense * diameter / 2, place.inset))

    def tight_bends(self, layers: Sequence[RowLayer]) -> set[int]:
        """The spans at whose end a bar had no room for the radius that the code asks for."""
        found = set()
        for row, places, path, hooks in layers:
            if not any(hooks):
                continue
            place, points = places[0], np.column_stack([path, 0 * path[:, 0]]).tolist()
            radius = tightest_bend(points, place.size.diameter)
            least = self._lengths(row.face, [place]).bend_radius
            if radius is not None and radius + MM < least:
                found.add(0 if hooks[0] else len(self.spans) - 1)
        return found

    def _hooks_sides(self, end: int) -> bool:
        """Whether the side bars of the span at this end are a deep web's, and must be anchored."""
        each = self.spans[-end]
        return each.web is not None and tie_band(each.span) > 0

    def _hook_anchors(self, row: BarRow, bar: BeamBarLengths, end: int) -> bool:
        """Whether a standard hook develops as much of the bars as each section near it needs."""
        index = -end
        each, face = self.spans[index], row.face
        actions = each.span.actions
        if not actions.supported[end]:
            return True
        stations = self.starts[index] + actions.stations
        length = (self.high - stations if end else stations - self.low) - MM
        moments = shifted_moments(each.span, face or "bottom", actions.stations)
        in_full = each.whole or face == "top" or self.rules.anchors_beam_bottom(bar.bond)
        needed = 1.0 if in_full else moments / max(moments.max(), 1e-9)
        hooked = length / bar.hooked * (length >= bar.shortest_hook)
        share = np.maximum(hooked, length / bar.straight)
        return bool((share >= needed).all())


def _area(places: Sequence[BarPlace]) -> float:
    return sum(place.size.area for place in places)


def _not_outdone(rows: Sequence[BarRow]) -> list[BarRow]:
    """Without the top bars of a support that a heavier one's run all over, as in a short span."""

    def outdoes(other: BarRow, row: BarRow) -> bool:
        along = other.start <= row.start and row.end <= other.end
        return along and _area(other.places) >= OUTDONE * _area(row.places)

    return [row for row in rows if not any(outdoes(other, row) for other in rows)]


def _top_moment(bars: SpanBars) -> float:
    """A measure of what a span's top bars can carry."""
    return sum(p.size.area * (bars.span.shape.depth - p.inset) for p in bars.faces["top"])


def _bend(points: Array) -> int:
    """In degrees."""
    return 0 if len(points) == 1 else 90 if len(points) == len(TURNS) + 1 else 180
