"""How far a beam's given bars run: into supports, past inflection, and along their laps."""

import math
from collections.abc import Iterator

import numpy as np

from slabengine.checks.check import ratio_of
from slabengine.checks.members.beams import stops
from slabengine.checks.members.beams.stops import BarLap, LongBar
from slabengine.checks.members.beams.verified import strengths_along
from slabengine.checks.members.limits import rounded_up
from slabengine.construction.beam_bars.view import Case, GivenDetail
from slabengine.detailing.checks.ends import HOOK_PLAIN_BARS, PLAIN_ENDS
from slabengine.model import FACES, Face
from slabengine.text import Text
from slabengine.units import MM, Dim

INTO_SUPPORT = Text("Bottom bars that enter the beam's support")
THINNER = Text("Use more and thinner bottom bars, or hook them past the centre of the support.")


def shifted(detail: GivenDetail) -> Iterator[Case]:
    """The developed bars carry the moment of a depth away: so they run Ld + d past its section."""
    span, given = detail.span, detail.given
    for face in FACES if detail.rules.moment_shift and not span.deep else ():
        demands = stops.shifted_moments(span, face, given.stations)
        demands = demands * (demands > stops.slight_moment(span))
        strengths = [each.capacity for each in strengths_along(span, given, face)]
        row = int(np.argmax([ratio_of(*pair) for pair in zip(demands, strengths, strict=True)]))
        yield detail.compare(
            "shift", given.stations[row], Text("Anchorage of the beam's bars along its span"),
            "Mu(x ± d) ≤ MR(x)", demands[row], strengths[row], dim=Dim.MOMENT,
            remedy=Text("Run the bars Ld + d past the section where they work in full."),
        )  # fmt: skip


def into_supports(detail: GivenDetail) -> Iterator[Case]:
    """A share of the span's bottom steel; able to yield at the face, under an earthquake."""
    span, rules = detail.span, detail.rules
    if span.cantilever or not any(rules.support_shares) or not _sags(detail):
        return
    peak = float(span.actions.stations[span.actions.sagging.argmax()])
    most = detail.across("bottom", peak)
    for end in (0, 1):
        share, face = rules.support_shares[span.actions.continuous[end]], end * span.clear
        area = sum(bar.size.area for bar in detail.bars["bottom"] if _enters(detail, bar, end))
        # The ends of the next span's bars are none of this one's, unless they lap with them.
        area = min(area, detail.across("bottom", _leanest(detail, "bottom", face, peak)))
        remedy = Text("Run more bottom bars into this support, and hook them at an end.")
        if span.subject.floor.seismic.declared and span.seats[end].direct:
            low = detail.given.insets("bottom") < span.shape.depth / 2 - MM
            area = min(area, float(detail.developed(face)[low].sum()))
            remedy = Text("Anchor more bottom bars in this support, so that they can yield.")
        formula = f"As/{1 / share:.0f} ≤ As,in"
        yield detail.compare(
            "into_support", face, INTO_SUPPORT, formula, share * most, area, remedy=remedy
        )


def _leanest(detail: GivenDetail, face: Face, start: float, end: float) -> float:
    """The station with the least steel, past ``start`` and up to ``end``."""
    beside = (at + by for bar in detail.bars[face] for at in bar.ends for by in (-MM, MM))
    between = (at for at in beside if min(start, end) < at < max(start, end))
    return min([end, *between], key=lambda at: detail.across(face, at))


def _sags(detail: GivenDetail) -> bool:
    span = detail.span
    return bool(detail.bars["bottom"] and span.actions.sagging.max() > stops.slight_moment(span))


def _past_face(detail: GivenDetail, bar: LongBar, end: int) -> float:
    """How far a bar runs into a support, to the outside of its hook."""
    hook = bar.hooks[end] if math.isfinite(bar.hooks[end]) else 0.0
    return (bar.end - detail.span.clear if end else -bar.start) + hook


def _to_centre(detail: GivenDetail, end: int) -> float:
    """From the face of a support. A long one bears within half a depth of it."""
    return min(detail.span.seats[end].half, detail.span.section("bottom").depth / 2)


def _enters(detail: GivenDetail, bar: LongBar, end: int) -> bool:
    rules, past = detail.rules, _past_face(detail, bar, end)
    if rules.hooked_at_simple and not detail.span.actions.continuous[end]:
        return _is_anchored(detail, bar, end)
    return past > 0 and past + bar.bent[end] >= rules.support_length - MM


def _is_anchored(detail: GivenDetail, bar: LongBar, end: int) -> bool:
    """At a simple support: by a hook past its centre, or by a whole development length."""
    past = _past_face(detail, bar, end)
    if math.isfinite(bar.hooks[end]):
        return past >= _to_centre(detail, end) - MM
    return bool(past >= detail.code.bars.tension_length(detail.bond("bottom", bar, -1, 1))[0])


def past_inflections(detail: GivenDetail) -> Iterator[Case]:
    """A share of each support's top steel runs past the point of inflection."""
    span, bars, share = detail.span, detail.bars["top"], detail.rules.past_inflection_share
    for end in (0, 1) if share and bars else ():
        face, largest = end * span.clear, max(bars, key=lambda bar: bar.size)
        depth = span.shape.depth - largest.inset
        if (to := stops.past_inflection(span, end, largest.size.diameter, depth)) is None:
            continue
        station = _leanest(detail, "top", face, to)
        reach = rounded_up(abs(to - face))
        remedy = Text("Run more top bars to {length} from the support.", length=reach)
        yield detail.compare(
            "inflection", station, Text("Top bars past the beam's point of inflection"),
            f"As/{1 / share:.0f} ≤ As,past", share * _for_hogging(detail, end),
            detail.across("top", station),
            remedy=remedy,
        )  # fmt: skip


def _for_hogging(detail: GivenDetail, end: int) -> float:
    """The top steel of a support, without the ends of bars that serve the next one."""
    span, given, face = detail.span, detail.given, end * detail.span.clear
    whole = given.in_layers("top", detail.developed(face) >= given.runs.area)
    needed = span.rules.required_steel(span.section("top"), span.actions.hogging[-end])
    return min(detail.across("top", face), max(float(given.runs.area[whole].sum()), float(needed)))


def at_inflections(detail: GivenDetail) -> Iterator[Case]:
    """Bottom bars develop as fast as their moment grows from a point of inflection."""
    span = detail.span
    for end in (0, 1) if "bar_size" in detail.rules.clauses and not span.deep else ():
        if span.actions.continuous[end] and (at := stops.inflection(span, "bottom", end)):
            yield from _bar_size(detail, end, at, simple=False)


def at_simple_supports(detail: GivenDetail) -> Iterator[Case]:
    """The same at a simple support, unless they are hooked past its centre."""
    span = detail.span
    if "bar_size" not in detail.rules.clauses or span.deep or span.cantilever or not _sags(detail):
        return
    for end in (end for end in (0, 1) if not span.actions.continuous[end]):
        there = [bar for bar in detail.bars["bottom"] if _past_face(detail, bar, end) > 0]
        if not all(_is_anchored(detail, bar, end) for bar in there):
            yield from _bar_size(detail, end, end * span.clear, simple=True)


def _bar_size(detail: GivenDetail, end: int, station: float, simple: bool) -> Iterator[Case]:
    span = detail.span
    there = [bar for bar in detail.bars["bottom"] if bar.start <= station <= bar.end]
    if not there:
        return  # none enters the support, which is another rule
    bar, inset = max(there, key=lambda b: b.size), sum(b.inset for b in there) / len(there)
    beyond = min(b.end - station if end else station - b.start for b in there)
    if simple:
        beyond -= _to_centre(detail, end)
    else:
        beyond = min(beyond, max(span.shape.depth - inset, 12 * bar.size.diameter))
    area, confined = detail.across("bottom", station), simple and span.seats[end].direct
    longest = stops.longest_at(span, station, area, inset, beyond, confined)
    bond = detail.bond("bottom", bar, *sorted((station, span.clear / 2)))
    if math.isfinite(longest):
        yield detail.compare(
            "bar_size", station, stops.BAR_SIZE, f"ld ≤ {'1.3·' * confined}Mn/Vu + la",
            detail.code.bars.tension_length(bond)[0], max(longest, 0.0), dim=Dim.SIZE,
            remedy=THINNER,
        )  # fmt: skip


def plain_ends(detail: GivenDetail) -> Iterator[Case]:
    """Where the code wants a hook at every end of a plain bar."""
    rules = detail.code.bars
    if rules.surface == "plain" and rules.hooks_plain_bars:
        straight = sum(
            more < MM
            for bars in detail.bars.values()
            for bar in bars
            if not bar.turned_back
            for more in bar.bent
        )
        yield detail.compare(
            "plain_ends", 0.0, PLAIN_ENDS, "n ≤ 0", straight, 0, dim=Dim.NONE,
            clause=rules.cite("plain"), remedy=HOOK_PLAIN_BARS,
        )  # fmt: skip


def laps(detail: GivenDetail) -> Iterator[Case]:
    """The laps that the moment needs: their length, and how far apart their bars lie."""
    for face in FACES:
        inside = [lap for lap in detail.laps[face] if _is_splice(detail, lap)]
        lengths = {lap: _lap_length(detail, face, lap) for lap in inside}
        faulty = [lap for lap in inside if not _is_sound(detail, lap, lengths[lap])]
        for lap in inside:
            if _is_relied_on(detail, face, lap, faulty):
                yield from _lap_cases(detail, lap, lengths[lap])


def _is_splice(detail: GivenDetail, lap: BarLap) -> bool:
    """Within the span. The tail of a bar from the other face takes over from nothing."""
    return 0 < lap.middle < detail.span.clear and not any(bar.turned_back for bar in lap)


def _is_relied_on(detail: GivenDetail, face: Face, lap: BarLap, faulty: list[BarLap]) -> bool:
    """A faulty lap is not, if the steel there is enough without the bars of the faulty laps."""
    if not (needed := _required(detail, face, lap)):
        return False
    lost = sum(each.area for each in faulty if each.covers(lap.middle))
    return lap not in faulty or detail.across(face, lap.middle) - lost < needed


def _required(detail: GivenDetail, face: Face, lap: BarLap) -> float:
    """The steel for the largest moment along a lap."""
    span = detail.span
    stations = np.linspace(lap.second.start, lap.first.end, 5)
    moment = float(span.at(stops.moments_at(span, face), stations).max())
    if moment <= stops.slight_moment(span):
        return 0.0
    return float(span.rules.required_steel(span.section(face, lap.first.inset), moment))


def _lap_length(detail: GivenDetail, face: Face, lap: BarLap) -> float:
    """Of two sizes: the lap of the thinner, or the development of the thicker."""
    rules, steel = detail.code.bars, detail.across(face, lap.middle)
    lapped = sum(each.area for each in detail.laps[face] if each.covers(lap.middle))
    lap_class = rules.lap_class(ratio_of(steel, _required(detail, face, lap)), lapped / steel)
    thin, thick = (
        detail.bond(face, bar, lap.second.start, lap.first.end)
        for bar in sorted(lap, key=lambda bar: bar.size)
    )
    return float(max(rules.lap_length(thin, lap_class)[0], rules.tension_length(thick)[0]))


def _is_sound(detail: GivenDetail, lap: BarLap, length: float) -> bool:
    return lap.length >= length - MM and lap.gap <= _widest_gap(detail, lap, length)


def _widest_gap(detail: GivenDetail, lap: BarLap, length: float) -> float:
    """Bars that overlap by two laps are each developed alone, and need not be near."""
    return math.inf if lap.length >= 2 * length else detail.rules.lap_gap(length)


def _lap_cases(detail: GivenDetail, lap: BarLap, length: float) -> Iterator[Case]:
    yield detail.compare(
        "lap", lap.middle, Text("Laps of the beam's bars"), "lst ≤ l", length, lap.length + MM,
        dim=Dim.SIZE, clause=detail.code.bars.cite("lap"), otherwise="fail",
        remedy=Text("Lap these bars by {length}.", length=rounded_up(length)),
    )  # fmt: skip
    if math.isfinite(widest := _widest_gap(detail, lap, length)):
        yield detail.compare(
            "lap_gap", lap.middle, Text("Distance between lapped bars"),
            "s ≤ min(lst/5, 150 mm)", lap.gap, widest, dim=Dim.SIZE, at_least=False,
        )  # fmt: skip
