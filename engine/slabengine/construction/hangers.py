"""The stirrups that hang beams from a girder: those that it has, or those to add."""

import math
from collections.abc import Sequence
from dataclasses import replace

import shapely

from slabengine.analysis.torsion import stirrup_sizes
from slabengine.checks.check import Check, Status
from slabengine.checks.members.beams.given import StirrupSets
from slabengine.checks.members.beams.hung import HANGERS, HungLoad, hanger_stretch
from slabengine.checks.members.beams.span import BeamSpan
from slabengine.checks.members.beams.stirrup_needs import laid_for
from slabengine.checks.members.beams.web import web_of
from slabengine.codes.code import Code
from slabengine.codes.rules.members.base import steel_area, stress
from slabengine.members import MemberFindings
from slabengine.model import Beam, Floor
from slabengine.model.member_design import MemberBars, MemberDesign
from slabengine.text import Text
from slabengine.units import Dim, Quantity

LEGS = 2
THICKEST_STIRRUP = 0.016
ZONE = Text(
    "Hanger stirrups are added to a girder's own, over the width of the beam that it carries and "
    "its own depth. That length is assumed, and was not checked against the code's figure: "
    "confirm it."
)
OVER = Text("Lay the bottom bars of a carried beam over those of its girder.")

LaidSpan = tuple[BeamSpan, StirrupSets]


def check_hangers(
    girder: Beam, loads: Sequence[HungLoad], laid: Sequence[LaidSpan], floor: Floor, code: Code
) -> MemberFindings:
    """At the worst place. ``laid`` are the girder's spans that have stirrups."""
    found = [_at(girder, load, laid, floor, code) for load in loads]
    check, _ = max(found, key=lambda each: each[0].badness)
    added = [bars for _, bars in found if bars]
    section, size = shapely.box(0, 0, girder.width, girder.depth), (girder.width, girder.depth)
    if not added:
        return MemberFindings((check,), (ZONE, OVER))
    bars = max(added, key=lambda each: (each.count or 0) * each.size.area)
    hoop = shapely.get_coordinates(section.buffer(-floor.beam_cover - bars.size.diameter / 2))
    bars = replace(bars, paths=(tuple((x, y) for x, y in hoop.tolist()),))
    design = MemberDesign(section, (bars,), size=size, cover=floor.beam_cover, notes=(ZONE, OVER))
    return MemberFindings((check,), (ZONE,), design)


def _at(
    girder: Beam, load: HungLoad, laid: Sequence[LaidSpan], floor: Floor, code: Code
) -> tuple[Check, MemberBars | None]:
    """Stirrups that are modelled must be enough. To any others, hangers can be added."""
    for span, sets in laid:
        if (station := load.station_on(span)) is not None:
            own = hanger_stretch(web_of(span), load, station)
            spare = (laid_for(own, sets, span.clear).area - own.area) * (own.end - own.start)
            check = _check(girder, load, max(spare, 0.0), floor, code)
            if check.status != Status.FAIL:
                return check, None
            bars = _added(load, floor, code)
            remedy = Text(
                "Add {count} hanger stirrups of {bar} at the beam that it carries.",
                count=bars.count,
                bar=bars.size.name,
            )
            if span.given and not span.given.stated:
                return replace(check, remedy=remedy), None
            if _with_added(girder, load, bars, floor, code).status == Status.PASS:
                return replace(check, status=Status.CONDITIONAL, remedy=remedy), bars
    bars = _added(load, floor, code)
    return _with_added(girder, load, bars, floor, code), bars


def _added(load: HungLoad, floor: Floor, code: Code) -> MemberBars:
    """The thinnest stirrups that fit."""
    rules = code.members
    strength = rules.phi_shear * rules.stirrup_fy(floor.steel) * LEGS
    room = int(load.length / (2 * rules.closest_stirrups)) + 1  # every other place is the girder's
    thinnest, *others = stirrup_sizes(floor, code)
    for size in (thinnest, *(each for each in others if each.diameter <= THICKEST_STIRRUP)):
        needed = math.ceil(load.force.value / (strength * size.area) - 1e-9)
        if needed <= room:
            break
    where = Text("added at each beam that it carries")
    return MemberBars("tie", size, min(max(needed, 2), room), where=where)


def _with_added(girder: Beam, load: HungLoad, bars: MemberBars, floor: Floor, code: Code) -> Check:
    check = _check(girder, load, (bars.count or 0) * LEGS * bars.size.area, floor, code)
    remedy = Text("Deepen the girder, or add legs to its hangers.")
    return replace(check, remedy=remedy) if check.status == Status.FAIL else check


def _check(girder: Beam, load: HungLoad, area: float, floor: Floor, code: Code) -> Check:
    rules, force, first = code.members, load.force, load.ends[0]
    fy = rules.stirrup_fy(floor.steel)
    values = {"φ": Quantity(rules.phi_shear), "Ah": steel_area(area), "fy": stress(fy)}
    return Check.compare(
        kind="hangers",
        key="hangers",
        title=HANGERS,
        elements=(girder.id, *dict.fromkeys(end.span.beam.id for end in load.ends)),
        clause=force.clause,
        demand=force.value,
        capacity=rules.phi_shear * fy * area,
        dim=Dim.FORCE,
        formula=f"Vh ≤ φ·Ah·fy; {force.formula}",
        values={**force.values, **values},
        combination=first.span.combination,
        at=first.at,
    )
