"""A ductile beam away from the face: its steel and stirrups, its laps, and a moved hinge."""

import math
from collections.abc import Iterator
from dataclasses import replace
from typing import Literal

import numpy as np

from slabengine.analysis.arrays import Floats
from slabengine.codes.rules.frames import DuctileFrame
from slabengine.codes.rules.members import ShearState
from slabengine.codes.rules.members.base import MemberLimit, size, steel_area
from slabengine.columns.beams import (
    INTERMEDIATE_BARS,
    INTERMEDIATE_SHARE,
    STIRRUP,
    BeamEnd,
    gravity_shears,
    nominal_moments,
    steel_for,
)
from slabengine.columns.framing import FramedBeam
from slabengine.columns.span_bars import (
    BOTTOM,
    DIAMETER,
    INTO_SPAN,
    LAYER,
    TOP,
    BarsFromFace,
)
from slabengine.members import LoadedMember
from slabengine.text import Text
from slabengine.units import MM, Dim, Quantity

PLACES, STIRRUP_PLACES = 25, 6  # along half of a span
RUNNING = 2  # bars at the top, and at the bottom
SHEAR_SPAN, ANCHORED = 3.0, 1.5  # in effective depths, where a hinge is moved


def shortfall(end: BeamEnd) -> Literal["conditional", "fail"]:
    """What a ductile frame adds to the designed bars of a floor is a condition."""
    return "conditional" if end.designed else "fail"


def _if_modelled(end: BeamEnd) -> Literal["conditional", "fail"]:
    """For what the settings cannot state."""
    return "fail" if end.span and end.span.cage.source == "modelled" else "conditional"


def span_limits(
    loaded: LoadedMember, frame: DuctileFrame, end: BeamEnd, far: BeamEnd
) -> Iterator[MemberLimit]:
    """Over the half of the span that is next to this end."""
    rules, bars, section = frame.beams, end.span, end.section
    if not (bars and rules.span_share):
        return
    places, clause = np.linspace(INTO_SPAN, bars.clear / 2, PLACES), frame.clauses["beam_span"]
    strongest = max(nominal_moments(loaded, each.section, each.steel).max() for each in (end, far))
    needed = float(steel_for(loaded, section, rules.span_share * strongest))
    if rules.least_throughout:
        web = replace(section, face="bottom", overhangs=0.0)
        needed = max(needed, float(loaded.code.members.minimum_steel(web, np.inf)))
    remedy = Text(
        "Run {area} of top bars, and as much of bottom bars, along the whole span.",
        area=steel_area(needed),
    )
    yield MemberLimit(
        "steel", Text("Bars along the span of the beam"), clause, "Areq ≤ As", needed,
        float(bars.areas(places).min()), Dim.STEEL_AREA, otherwise=shortfall(end), remedy=remedy,
    )  # fmt: skip
    stout = bars.rows[:, [DIAMETER]] >= rules.least_bar - MM / 20
    count = int((bars.crossing(places) @ (stout & (bars.rows[:, [LAYER]] == (TOP, BOTTOM)))).min())
    if count < RUNNING:
        remedy = Text(
            "Run two bars of {diameter} or more along the top, and two along the bottom.",
            diameter=size(max(rules.least_bar, end.bars[0])),
        )
        yield MemberLimit(
            "count", Text("Number of bars"), clause, "nmin ≤ n", RUNNING, count, Dim.NONE,
            otherwise=shortfall(end), remedy=remedy,
        )  # fmt: skip


def hoop_limits(loaded: LoadedMember, frame: DuctileFrame, end: BeamEnd) -> Iterator[MemberLimit]:
    """The size and the legs of the hoops over its hinge."""
    rules, clause, section = frame.beams, frame.clauses["beam_hoops"], end.section
    hoops = end.span and end.span.stirrups(INTO_SPAN, 2 * section.height - INTO_SPAN)
    if not hoops:
        return
    own, otherwise = hoops.size.diameter, shortfall(end)
    least = next((hoop for bar, hoop in rules.least_hoops if end.bars[1] <= bar), 0.0)
    title = Text("Diameter of ties")
    yield MemberLimit(
        "size", title, clause, "dmin ≤ dbt", least, own + MM / 10, otherwise=otherwise
    )
    outer, gaps = section.width - 2 * loaded.cover - own, max(hoops.legs - 1, 1)
    title, most = Text("Distance between legs of ties"), rules.leg_spacing
    yield MemberLimit("legs", title, clause, "hx ≤ hmax", outer / gaps, most, otherwise=otherwise)
    title, most = Text("Distance between bars that ties hold"), rules.held_spacing
    apart = (outer - own - end.bars[0]) / gaps
    yield MemberLimit("held", title, clause, "hx ≤ hmax", apart, most, otherwise=otherwise)


def stirrup_limits(
    loaded: LoadedMember, frame: DuctileFrame, beam: FramedBeam, end: BeamEnd, sway: float
) -> Iterator[MemberLimit]:
    """From its hoops to midspan: half a depth apart, and for the shear of its hinges."""
    bars, section, members = end.span, end.section, loaded.code.members
    start, found = end.to_hinge + 2 * section.height, []
    if not bars or start > bars.clear / 2:
        return
    concrete = float(members.concrete_shear(section, ShearState(end.steel[0], stirrups=True)))
    places = np.linspace(start, bars.clear / 2, STIRRUP_PLACES)
    shears = sway + gravity_shears(loaded, beam.actions, beam.end, places)
    for place, shear in zip(places.tolist(), shears.tolist(), strict=True):
        zone = bars.stirrups(place, place + section.depth / 2)
        area = zone.legs * zone.size.area if zone else math.pi * STIRRUP**2 / 2
        needed = max(members.stirrups_for(section, shear - concrete), 1e-9)
        widest = min(section.depth / 2, area / needed)
        allowed = min(widest + 5 * MM, area / needed)  # its depth is not known more closely
        found.append((zone.spacing if zone else bars.clear, allowed, widest, area))
    spacing, allowed, widest, area = max(found, key=lambda each: each[0] / each[1])
    remedy = Text(
        "Give the beam stirrups of {area} at {spacing} between its hoops.",
        area=steel_area(area),
        spacing=size(widest),
    )
    yield MemberLimit(
        "span", Text("Stirrups between the hinges of the beam"), frame.clauses["beam_hoops"],
        "s ≤ smax", spacing, allowed, otherwise=shortfall(end), remedy=remedy,
    )  # fmt: skip


def lap_limits(frame: DuctileFrame, end: BeamEnd, joint: float) -> Iterator[MemberLimit]:
    """Of the laps in a joint so deep, and in this half of the span. Only modelled ones can fail."""
    rules, bars, section = frame.beams, end.span, end.section
    if not bars or rules.lap_depths is None:
        return
    middles, clause = bars.laps.mean(axis=1), frame.clauses["beam_laps"]
    own = (bars.laps[:, 1] > -joint) & (middles <= bars.clear / 2 + INTO_SPAN)
    if not len(laps := bars.laps[own]):
        return
    otherwise = _if_modelled(end)
    free = max(end.to_hinge + rules.lap_depths * section.height, MM)
    remedy = Text(
        "Run the bars on through the joint, and lap them no nearer than {length} to its face.",
        length=Quantity(round(free, 2), Dim.LENGTH),
    )
    yield MemberLimit(
        "place", Text("Distance of a lap from the joint"), clause, "amin ≤ a", free,
        max(float(laps[:, 0].min()), 0.0), Dim.LENGTH, otherwise=otherwise, remedy=remedy,
    )  # fmt: skip
    yield from _lap_hoops(frame, end, bars, laps)


def _lap_hoops(
    frame: DuctileFrame, end: BeamEnd, bars: BarsFromFace, laps: Floats
) -> Iterator[MemberLimit]:
    widest = frame.beams.lap_hoops.spacing(end.section.depth, 1.0, 1.0)
    zones = [bars.stirrups(low + INTO_SPAN, high - INTO_SPAN) for low, high in laps if low > 0]
    if zones and math.isfinite(widest):
        remedy = Text("Give each lap closed hoops at {spacing}.", spacing=size(widest))
        spacing = max(zone.spacing if zone else bars.clear for zone in zones)
        yield MemberLimit(
            "hoops", Text("Hoops round a lap"), frame.clauses["beam_laps"], "s ≤ smax", spacing,
            widest, otherwise=_if_modelled(end), remedy=remedy,
        )  # fmt: skip


def hinge_limits(frame: DuctileFrame, end: BeamEnd) -> Iterator[MemberLimit]:
    """Of a hinge that is moved from the face."""
    if (hinge := end.hinge) is None:
        return
    clause, depth = frame.clauses["moved_hinges"], end.section.depth
    yield MemberLimit(
        "span", Text("Shear span of the beam"), clause, "amin ≤ a", SHEAR_SPAN * depth,
        hinge.shear_span, Dim.LENGTH,
        remedy=Text("The hinge cannot be moved in so short a span: leave out moved_hinges."),
    )  # fmt: skip
    face = int(np.argmax(hinge.required / np.maximum(hinge.provided, 1e-9)))
    top, bottom = (steel_area(each) for each in end.hinge_steel)
    remedy = Text(
        "Give the beam {top} of top bars and {bottom} of bottom bars at {length} from this face, "
        "and no more that are developed there.",
        top=top,
        bottom=bottom,
        length=Quantity(depth, Dim.LENGTH),
    )
    yield MemberLimit(
        "steel", Text("Bars of the beam at its hinge"), clause, "Areq ≤ As",
        float(hinge.required[face]), float(hinge.provided[face]), Dim.STEEL_AREA,
        otherwise=shortfall(end), remedy=remedy,
    )  # fmt: skip
    yield from _intermediate(end, clause)


def _intermediate(end: BeamEnd, clause: str) -> Iterator[MemberLimit]:
    reach, most = ANCHORED * end.section.depth, INTERMEDIATE_SHARE * float(end.steel[0])
    areas = end.span.side_bars(reach) if end.span else np.zeros(0)
    remedy = Text(
        "Give the beam four thin bars in two layers between its top and bottom, of at most {area} "
        "in all. They pass through the joint, and run {length} or their development length into "
        "the span.",
        area=steel_area(most),
        length=Quantity(reach, Dim.LENGTH),
    )
    title = Text("Intermediate bars of the beam")
    limits = (
        MemberLimit("count", title, clause, "nmin ≤ n", INTERMEDIATE_BARS, len(areas), Dim.NONE),
        MemberLimit("area", title, clause, "Ai ≤ Amax", float(areas.sum()), most, Dim.STEEL_AREA),
    )
    for limit in limits:
        yield limit._replace(otherwise=_if_modelled(end), remedy=remedy)
