"""The checks of a span whose bars are stated or modelled."""

from collections.abc import Iterator
from dataclasses import replace
from functools import cache
from itertools import pairwise
from typing import Any, NamedTuple

import numpy as np

from slabengine.bars.arrays import Array
from slabengine.checks.check import Check, ProvidedStrength, Status, ratio_of
from slabengine.checks.members.beams.bending import TITLES, choose_bars, strength_of
from slabengine.checks.members.beams.given import GivenSpan, StirrupSets
from slabengine.checks.members.beams.span import BeamSpan
from slabengine.checks.members.beams.web import Stirrups, Web
from slabengine.codes.rules.members.base import size, steel_area
from slabengine.model import FACES, Face
from slabengine.model.bars import bar_size
from slabengine.text import Text
from slabengine.units import MM, Dim, Quantity

SAME_LAYER = 10 * MM
OTHER: dict[Face, Face] = {"top": "bottom", "bottom": "top"}


def verify_bending(span: BeamSpan, face: Face) -> Iterator[Check]:
    """Strength at the worst section, and the limits on the steel at that of the peak moment."""
    given, rules = span.given, span.rules
    assert given
    demands, strengths = _demands(span, given, face), strengths_along(span, given, face)
    ratios = [ratio_of(m, each.capacity) for m, each in zip(demands, strengths, strict=True)]
    row = int(np.argmax(ratios))
    steel, strength = given.steel(face, ~np.isnan(given.shares[row])), strengths[row]
    section = span.section(face, steel.inset or None)
    required = float(rules.required_steel(section, demands[row]))
    details = {"face": face, "d_m": section.depth, "bars": steel.label, "verified": True}
    details["As_provided_mm2"] = steel.area / MM**2
    if np.isfinite(required):
        details["As_required_mm2"] = required / MM**2
    check = Check.compare(
        kind="beam_flexure",
        title=TITLES[face],
        clause=rules.cite("beam_flexure", *["deep_beam"] * bool(span.deep)),
        demand=demands[row],
        capacity=strength.capacity,
        dim=Dim.MOMENT,
        formula=strength.formula,
        values=strength.values,
        combination=span.actions.combination,
        details=details,
        **span.fields("beam_flexure", given.stations[row], f":{face}"),
    )
    if check.status == Status.FAIL and (bars := choose_bars(span, face, float(demands.max()))):
        remedy = Text("Give this face {bars}, developed past this section.", bars=bars.label)
        check = replace(check, remedy=remedy)
    yield check
    yield from _steel_limits(span, given, face, float(demands.max()))


def _demands(span: BeamSpan, given: GivenSpan, face: Face) -> Array:
    """The moment at each station. Where a bar stops, the others carry that which acts as far back
    as the bar must run past the point where it is needed."""
    moments = span.actions.hogging if face == "top" else span.actions.sagging
    demands, runs = span.at(moments, given.stations), given.runs
    runs = runs[given.insets(face) < given.depth / 2 - MM]
    past = span.subject.code.bars.beam_cut_off(runs.diameter, span.section(face).depth)
    past = np.minimum(past, runs.end - runs.start)
    for stops, more, sense in ((runs.start, runs.before, -1), (runs.end, runs.after, 1)):
        inside = (stops > given.stations[0]) & (stops < given.stations[-1]) & (more == 0)
        row = np.abs(given.stations - (stops + sense * MM)[inside, None]).argmin(axis=1)
        np.maximum.at(demands, row, span.at(moments, (stops - sense * past)[inside]))
    return demands


def strengths_along(span: BeamSpan, given: GivenSpan, face: Face) -> list[ProvidedStrength]:
    """At each station, of as many of the outer layers as give the most."""
    insets, developed = given.insets(face), np.nan_to_num(given.shares) * given.runs.area
    far = given.insets(OTHER[face])
    opposite = far < np.minimum(far.min(initial=1.0) + given.depth / 4, given.depth / 2 - MM)
    levels = np.unique(np.ceil(insets[insets < given.depth / 2 - MM] / SAME_LAYER)) * SAME_LAYER

    @cache
    def strength(area: float, inset: float, compression: float, beyond: float) -> ProvidedStrength:
        return _with_compression(span, face, area, inset, compression, beyond)

    def best(areas: Array) -> ProvidedStrength:
        pressed = _area_and_inset(areas, far, opposite)
        layers = [_area_and_inset(areas, insets, insets <= level + 1e-9) for level in levels]
        options = (strength(*own, *pressed) for own in layers or [(0.0, 0.0)])
        return max(options, key=lambda each: each.capacity)

    return [best(areas) for areas in developed]


def _area_and_inset(areas: Array, insets: Array, chosen: Array) -> tuple[float, float]:
    area = float(areas[chosen].sum())
    return area, float(areas[chosen] @ insets[chosen]) / area if area else 0.0


def _with_compression(
    span: BeamSpan, face: Face, area: float, inset: float, compression: float, beyond: float
) -> ProvidedStrength:
    """Tension steel over the ductile limit counts as far as bars at the other face balance it."""
    rules, section = span.rules, span.section(face, inset or None)
    alone, ductile = strength_of(span, section, area), float(rules.ductile_steel(section))
    if area <= ductile or not compression or span.deep:
        return alone
    per_area, tension = rules.compression_couple(section, beyond)
    used = min(compression, (area - ductile) / tension) if tension > 0 else 0.0
    single = float(rules.largest_moment(section))
    if single + used * per_area <= alone.capacity:
        return alone
    values = {
        "φMn1": Quantity(single, Dim.MOMENT),
        "As′": steel_area(used),
        "φfs′": Quantity(per_area / (section.depth - beyond), Dim.STRESS),
        "d": size(section.depth),
        "d′": size(beyond),
    }
    return ProvidedStrength(single + used * per_area, "φMn = φMn1 + As′·φfs′·(d − d′)", values)


def _steel_limits(span: BeamSpan, given: GivenSpan, face: Face, moment: float) -> Iterator[Check]:
    """The least and the most steel; listed only where they are not met."""
    rules, row, steel = span.rules, given.peak(face), given.at_peak(face)
    if moment <= 0 or not steel.area:
        return
    section = span.section(face, steel.inset)
    least = float(rules.minimum_steel(section, rules.required_steel(section, moment)))
    main = given.in_layers(face, given.shares[row] >= 1)
    places = np.column_stack([given.runs.offset, given.runs.z]).round(3)[main]
    fully = given.runs.area[main][np.unique(places, axis=0, return_index=True)[1]].sum()
    opposite = given.steel(OTHER[face], ~np.isnan(given.shares[row])).area
    most = float(rules.maximum_steel(section)) + rules.compression_share * opposite
    limits = (
        ("least", Text("Least steel of the beam"), least, steel.area, "As,min ≤ As"),
        ("most", Text("Most steel of the beam"), fully, most, "As ≤ As,max"),
    )
    for name, title, demand, capacity, formula in limits:
        check = _compared(
            span,
            "beam_flexure",
            f":{face}:{name}",
            given.stations[row],
            title=title,
            demand=demand,
            capacity=capacity,
            dim=Dim.STEEL_AREA,
            formula=formula,
        )
        if check.status == Status.FAIL:
            yield check


def _compared(span: BeamSpan, kind: str, suffix: str, station: float, **fields: Any) -> Check:
    """A check whose formula has one symbol on each side of its ≤."""
    symbols, sides = fields["formula"].split(" ≤ "), (fields["demand"], fields["capacity"])
    return Check.compare(
        kind=kind,
        clause=span.rules.cite("torsion" if kind == "beam_torsion" else kind),
        values={s: Quantity(float(v), fields["dim"]) for s, v in zip(symbols, sides, strict=True)},
        combination=span.actions.combination,
        **span.fields(kind, station, suffix),
        **fields,
    )


def verify_web(web: Web) -> Iterator[Check]:
    """The given stirrups, and the bars that torsion and a deep web need."""
    given = web.span.given
    if given is None or not np.isfinite(web.shear + web.analysed_torque):
        return
    if given.stirrups is not None:
        yield from _stirrups(web, given.stirrups)
    if web.torsion_bars:
        yield _torsion_bars(web, given)
    if web.span.deep and web.span.deep.horizontal:
        yield _web_bars(web.span, given)


class _StirrupGap(NamedTuple):
    """The web from one stirrup to the next, or to the end of the span."""

    web: Web
    middle: float
    length: float
    ends: StirrupSets  # the stirrups that bound it

    @property
    def needed(self) -> float:
        """Av/s."""
        return 2 * self.web.per_leg(2, self.web.span.closed)

    @property
    def provided(self) -> float:
        return float(self.ends.area.min()) / self.length if len(self.ends) else 0.0

    @property
    def widest(self) -> float:
        return self.web.widest(self.web.span.closed)


def _stirrups(web: Web, sets: StirrupSets) -> Iterator[Check]:
    """Each gap between stirrups, under the largest shear in it."""
    if not (gaps := list(_gaps(web, sets))):
        return
    yield _stirrup_area(web, max(gaps, key=lambda gap: ratio_of(gap.needed, gap.provided)))
    if len(sets):
        yield _stirrup_spacing(web.span, max(gaps, key=lambda gap: gap.length / gap.widest))
        yield from _leg_spacing(web, int(sets.legs.min()))


def _gaps(web: Web, sets: StirrupSets) -> Iterator[_StirrupGap]:
    """Those that need stirrups. A stretch whose shear is under half the concrete's strength, with
    no torque, needs none."""
    span = web.span
    edges = np.concatenate(
        [[min(span.cover, span.clear / 2)], sets.station, [span.clear - span.cover]]
    )
    for i, (start, end) in enumerate(pairwise(edges.tolist())):
        part, ends = web.between(start, end), sets[np.arange(max(i - 1, 0), min(i + 1, len(sets)))]
        if end > start and (part.shear > web.concrete / 2 or web.twisted or web.hung or span.deep):
            yield _StirrupGap(part, (start + end) / 2, end - start, ends)


def _stirrup_area(web: Web, gap: _StirrupGap) -> Check:
    details: dict[str, Any] = {"verified": True, "Vu_kN": gap.web.shear, "phi_Vc_kN": web.concrete}
    if len(ends := gap.ends):
        laid = Stirrups(bar_size(float(ends.diameter.min())), int(ends.legs.min()), gap.length)
        details["stirrups"] = laid.label
    check = _compared(
        web.span,
        "beam_shear",
        ":stirrups",
        gap.middle,
        title=Text("Stirrups of the beam"),
        demand=gap.needed,
        capacity=gap.provided,
        dim=Dim.STEEL_PER_WIDTH,
        formula="(Av/s)req ≤ Av/s",
        details=details,
    )
    if check.status == Status.FAIL and (enough := web.designed()):
        return replace(check, remedy=Text("Give it stirrups of {bars}.", bars=enough.label))
    return check


def _stirrup_spacing(span: BeamSpan, gap: _StirrupGap) -> Check:
    return _compared(
        span,
        "beam_shear",
        ":spacing",
        gap.middle,
        title=Text("Spacing of the beam's stirrups"),
        demand=round(gap.length, 4),
        capacity=gap.widest + MM / 2,
        dim=Dim.SIZE,
        formula="s ≤ s,max",
    )


def _leg_spacing(web: Web, legs: int) -> Iterator[Check]:
    """Across a web that holds closed stirrups; listed only where it is too wide."""
    span, rules = web.span, web.rules
    apart = (span.shape.width - 2 * span.inside_stirrups) / max(legs - 1, 1)
    widest = rules.leg_spacing(rules.stirrup_spacing(web.section, web.shear, web.concrete))
    if span.closed and apart > widest + MM:
        title = Text("Spacing of stirrup legs across the beam")
        yield _compared(
            span,
            "beam_shear",
            ":legs",
            web.station,
            title=title,
            demand=apart,
            capacity=widest,
            dim=Dim.SIZE,
            formula="s ≤ s,max",
        )


def _torsion_bars(web: Web, given: GivenSpan) -> Check:
    """What flexure leaves of all the bars, at the section of the worst torque."""
    span, station = web.span, web.at_worst[0]
    row = int(np.abs(given.stations - station).argmin())
    there = ~np.isnan(given.shares[row])
    spare = float(given.runs.area[there].sum())
    for face, moments in zip(FACES, _by_face(span), strict=True):
        steel = given.steel(face, there)
        moment = float(span.at(moments, given.stations)[row])
        spare -= min(float(span.rules.required_steel(span.section(face), moment)), steel.area)
    return _compared(
        span,
        "beam_torsion",
        ":bars",
        station,
        title=Text("Longitudinal bars for the beam's torsion"),
        demand=web.torsion_bars,
        capacity=spare,
        dim=Dim.STEEL_AREA,
        formula="Al ≤ As,spare",
    )


def _by_face(span: BeamSpan) -> list[Array]:
    return [span.actions.hogging if face == "top" else span.actions.sagging for face in FACES]


def _web_bars(span: BeamSpan, given: GivenSpan) -> Check:
    """The horizontal bars of a deep beam, between its outermost ones."""
    assert span.deep
    row = int(np.abs(given.stations - span.clear / 2).argmin())
    runs = given.runs[~np.isnan(given.shares[row])]
    low, high = runs.z.min(initial=0.0), runs.z.max(initial=-given.depth)
    between = runs[(runs.z > low + SAME_LAYER) & (runs.z < high - SAME_LAYER)]
    rows = len(np.unique((between.z / SAME_LAYER).round()))
    height = given.depth - 2 * span.inside_stirrups
    return _compared(
        span,
        "beam_shear",
        ":web",
        span.clear / 2,
        title=Text("Horizontal bars of the deep beam"),
        demand=span.deep.horizontal * span.shape.width,
        capacity=float(between.area.sum()) / max(rows, 1) * (rows + 1) / height,
        dim=Dim.STEEL_PER_WIDTH,
        formula="(Avh/s)min ≤ Avh/s",
    )
