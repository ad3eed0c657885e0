"""Hanger stirrups where beams rest on a girder, and upstands that may buckle sideways."""

import math
from collections import defaultdict
from collections.abc import Iterator, Sequence
from dataclasses import replace
from functools import partial
from typing import Any, NamedTuple

import shapely

from slabengine.analysis.actions import BeamActions
from slabengine.analysis.torsion import stirrup_sizes
from slabengine.checks.check import Check, Status
from slabengine.checks.members.limits import limit_check
from slabengine.codes.code import Code
from slabengine.codes.rules.members import MemberLimit
from slabengine.codes.rules.members.base import steel_area, stress
from slabengine.members import LoadedBuilding, MemberFindings
from slabengine.members.verdicts import checked_part
from slabengine.model import XY, Beam, Floor, Material
from slabengine.model.building import MemberPart
from slabengine.model.member_design import MemberBars, MemberDesign
from slabengine.results import MemberResult
from slabengine.text import Text
from slabengine.units import Dim, Quantity

TOUCH = 0.05
SAME_PLACE = 0.3  # along a girder, of the beams on its two sides
LEGS = 2
THICKEST_STIRRUP = 0.016
ZONE = Text(
    "Hanger stirrups are added to a girder's own, over the width of the beam that it carries and "
    "its own depth. That length is assumed: the code's figure was not at hand."
)
OVER = Text("Lay the bottom bars of a carried beam over those of its girder.")


class HungEnd(NamedTuple):
    """The end of a span that rests on the side of a girder."""

    span: BeamActions
    at: XY
    shear: float


def check_girders(structure: LoadedBuilding) -> Iterator[MemberResult]:
    """Only the beams to which such a rule of the code applies are members."""
    code = structure.code
    if not {"hangers", "buckling"} & set(code.construction.clauses):
        return
    for result in structure.floors.values():
        floor, every = result.floor, result.actions.beams if result.actions else ()
        spans = [span for span in every if span.beam.material == Material.CONCRETE]
        hung, slender = _hung_ends(floor, spans), _slender(spans, code)
        for beam in dict.fromkeys((*hung, *slender)):
            check = partial(_findings, beam, hung.get(beam, []), slender.get(beam), floor, code)
            yield checked_part(_part(beam, floor), check)


def _part(beam: Beam, floor: Floor) -> MemberPart:
    to_world: Any = floor.placement.to_world  # it works on arrays too
    pieces = [each for each in floor.beams if each.id == beam.id]
    return MemberPart(
        id=beam.id,
        kind="beam",
        outline=shapely.transform(beam.outline, to_world, interleaved=False),
        bottom=floor.elevation + beam.top - beam.depth,
        top=floor.elevation + beam.top,
        floor=floor.name,
        placement=floor.placement,
        concrete=beam.concrete,
        name=str(pieces.index(beam) + 1) if beam in pieces and pieces[1:] else "",
    )


def _hung_ends(floor: Floor, spans: Sequence[BeamActions]) -> dict[Beam, list[HungEnd]]:
    girders = list(dict.fromkeys(span.beam for span in spans))
    plans = shapely.STRtree([beam.outline for beam in girders])
    supports = shapely.STRtree([support.outline for support in floor.supports])
    hung = defaultdict(list)
    for span in spans:
        for end, at in enumerate((span.start, span.end)):
            point = shapely.Point(at)
            if not span.supported[end] or len(supports.query(point, "dwithin", TOUCH)):
                continue
            near = (girders[index] for index in sorted(plans.query(point, "dwithin", TOUCH)))
            if girder := next((beam for beam in near if _crosses(span.beam, beam)), None):
                hung[girder].append(HungEnd(span, at, float(span.shear[-end])))
    return hung


def _crosses(one: Beam, other: Beam) -> bool:
    first, second = (complex(*b.end) - complex(*b.start) for b in (one, other))
    return abs((first / second).imag) > abs((first / second).real) / 4


def _slender(spans: Sequence[BeamActions], code: Code) -> dict[Beam, MemberLimit]:
    """The upstands, whose tops no slab holds, that are long for their width."""
    rules, found = code.construction, {}
    for span in sorted(spans, key=lambda span: math.dist(span.start, span.end)):
        beam, length = span.beam, math.dist(span.start, span.end)
        if beam.top > beam.depth / 2 and length > rules.unbraced_widths * beam.width:
            found[beam] = MemberLimit(
                "length", Text("Lateral buckling"), rules.cite("buckling"),
                f"ln ≤ {rules.unbraced_widths:g}·b", length, rules.unbraced_widths * beam.width,
                Dim.LENGTH, False, "not_checked",
                Text("Its top is free for so long that it needs an analysis of lateral buckling."),
            )  # fmt: skip
    return found


def _findings(
    beam: Beam, ends: Sequence[HungEnd], slender: MemberLimit | None, floor: Floor, code: Code
) -> MemberFindings:
    checks = (
        [limit_check(slender, "lateral_buckling", "span", elements=(beam.id,))] if slender else []
    )
    if not ends:
        return MemberFindings(tuple(checks))
    axis = shapely.LineString([beam.start, beam.end])
    stations = [axis.project(shapely.Point(end.at)) for end in ends]
    meetings = (
        [end for end, other in zip(ends, stations, strict=True) if abs(other - own) < SAME_PLACE]
        for own in stations
    )
    designs = (_hangers(beam, meeting, floor, code) for meeting in meetings)
    check, bars = max(designs, key=lambda each: (each[0].status.severity, each[0].demand or 0.0))
    section = shapely.box(0, 0, beam.width, beam.depth)
    hoop = shapely.get_coordinates(section.buffer(-floor.beam_cover - bars.size.diameter / 2))
    bars = replace(bars, paths=(tuple((x, y) for x, y in hoop.tolist()),))
    design = MemberDesign(
        section, (bars,), size=(beam.width, beam.depth), cover=floor.beam_cover, notes=(ZONE, OVER)
    )
    return MemberFindings((check, *checks), (ZONE,), design)


def _hangers(
    girder: Beam, ends: Sequence[HungEnd], floor: Floor, code: Code
) -> tuple[Check, MemberBars]:
    """The thinnest stirrups that fit where these beams meet it."""
    rules, carried = code.members, [end.span.beam for end in ends]
    depth = min(max(beam.depth for beam in carried), girder.depth)
    force = code.construction.hanger_force(sum(end.shear for end in ends), depth, girder.depth)
    assert force
    fy, zone = rules.stirrup_fy(floor.steel), max(beam.width for beam in carried) + girder.depth
    room = int(zone / (2 * rules.closest_stirrups)) + 1  # every other place is the girder's own
    thinnest, *others = stirrup_sizes(floor, code)
    for size in (thinnest, *(each for each in others if each.diameter <= THICKEST_STIRRUP)):
        needed = math.ceil(force.value / (rules.phi_shear * fy * LEGS * size.area) - 1e-9)
        if needed <= room:
            break
    count = min(max(needed, 2), room)
    values = {"φ": Quantity(rules.phi_shear), "Ah": steel_area(count * LEGS * size.area)}
    check = Check.compare(
        kind="hangers",
        key="hangers",
        title=Text("Hanger stirrups"),
        elements=(girder.id, *dict.fromkeys(beam.id for beam in carried)),
        clause=force.clause,
        demand=force.value,
        capacity=rules.phi_shear * fy * count * LEGS * size.area,
        dim=Dim.FORCE,
        formula=f"Vh ≤ φ·Ah·fy; {force.formula}",
        values={**force.values, **values, "fy": stress(fy)},
        combination=ends[0].span.combination,
        at=ends[0].at,
    )
    if check.status == Status.FAIL:
        check = replace(check, remedy=Text("Deepen the girder, or add legs to its hangers."))
    return check, MemberBars("tie", size, count, where=Text("added at each beam that it carries"))
