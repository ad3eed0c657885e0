"""Checks of a reinforced footing's sections along one axis."""

from collections.abc import Iterator
from dataclasses import replace
from typing import Any

import numpy as np

from slabengine.checks.check import Check, Status
from slabengine.codes.rules.members.base import size, steel_area
from slabengine.footings.contact import BedContact
from slabengine.footings.cuts import FootingCuts, shear_cuts
from slabengine.footings.ground import with_remedy
from slabengine.footings.mats import FootingSpan
from slabengine.model import DIRECTIONS, Face
from slabengine.text import Text
from slabengine.units import MM, Dim, Quantity

THICKER = Text("Make the footing thicker.")
MORE_BARS = Text("Use more bars, or make the footing thicker.")


def span_checks(span: FootingSpan) -> Iterator[Check]:
    for face in span.bending:
        if len(span.bending[face].at):
            yield _flexure(span, face)
    if span.given or span.modelled:
        yield from _stated_limits(span)
    shears = [_shear(span, face) for face in span.bending if len(span.in_tension(face).at)]
    yield from sorted(shears, key=lambda check: (check.status.severity, check.ratio))[-1:]
    if span.body.footing.piles:
        yield from _shear_at_face(span)
    if len(span.anchored.at):
        yield _anchorage(span)


def cut_fields(contact: BedContact, cut: FootingCuts, kind: str, axis: int) -> dict[str, Any]:
    """What every check of one section has."""
    return {
        "kind": kind,
        "key": f"{kind}:{DIRECTIONS[axis]}",
        "elements": (contact.body.footing.id,),
        "combination": contact.loads.names[int(cut.row)],
        "at": tuple(cut.at.tolist()),
    }


def _flexure(span: FootingSpan, face: Face) -> Check:
    code, cuts, mat = span.body.code, span.bending[face], span.mats[face]
    steel = span.flexural_steel(cuts, face)
    strengths = code.members.moment_capacity(span.section(cuts, face), steel)
    index = int((cuts.moment / strengths).argmax())
    cut, direction = cuts.only(index), DIRECTIONS[span.axis]
    strength, least = (float(area[index]) for area in span.required(cuts, face))
    values = code.members.flexure_values(span.section(cut, face))
    values |= {"As": steel_area(steel[index]), "M": Quantity(cut.moment, Dim.MOMENT)}
    demand = "Mu = M"
    if span.crowding > 1:
        demand = "Mu = 2·β/(β + 1)·M"
        values["β"] = Quantity(span.crowding / (2 - span.crowding))
    titles = {
        "bottom": Text("Bottom bars along {direction}", direction=direction),
        "top": Text("Top bars along {direction}", direction=direction),
    }
    needed = {"As_strength_mm2": strength / MM**2, "As_min_mm2": least / MM**2}
    check = Check.compare(
        demand=cut.moment * span.crowding,
        capacity=strengths[index],
        title=titles[face],
        clause=code.footings.cite("flexure"),
        dim=Dim.MOMENT,
        formula=f"{demand}; {code.members.flexure_formula}",
        values=values,
        details=needed if np.isfinite(strength) else {},
        **cut_fields(span.contact, cut, "flexure", span.axis)
        | {"key": f"flexure:{face}:{direction}"},
    )
    return with_remedy(check, MORE_BARS if mat.stated else THICKER)


def _stated_limits(span: FootingSpan) -> Iterator[Check]:
    cuts, mat, direction = span.bending["bottom"], span.mats["bottom"], DIRECTIONS[span.axis]
    least = span.required(cuts, "bottom")[1]
    steel = mat.steel_at(cuts) * cuts.width
    index = int((least / steel).argmax())
    cut, clause = cuts.only(index), span.body.code.footings.cite("flexure")
    check = Check.compare(
        demand=least[index],
        capacity=steel[index],
        title=Text("Least steel along {direction}", direction=direction),
        clause=clause,
        dim=Dim.STEEL_AREA,
        formula="As,min ≤ As",
        values={"As,min": steel_area(least[index]), "As": steel_area(steel[index])},
        **cut_fields(span.contact, cut, "minimum_steel", span.axis),
    )
    yield with_remedy(check, Text("Use more bars."))
    spacing = _spacing(span)
    check = Check.compare(
        demand=spacing,
        capacity=span.widest,
        title=Text("Spacing of the bars along {direction}", direction=direction),
        clause=clause,
        dim=Dim.SIZE,
        formula="s ≤ smax",
        values={"s": size(spacing), "smax": size(span.widest)},
        **cut_fields(span.contact, cut, "detailing", span.axis),
    )
    yield with_remedy(check, Text("Use more bars."))
    closest = mat.size.diameter + span.body.code.members.clear_spacing(mat.size.diameter)
    if spacing < closest and not mat.modelled:
        crowded = replace(check, demand=closest, capacity=spacing, formula="smin ≤ s")
        crowded = replace(crowded, values={"s": size(spacing), "smin": size(closest)})
        yield replace(crowded, status=Status.FAIL, remedy=Text("Use fewer and thicker bars."))


def _spacing(span: FootingSpan) -> float:
    """Of stated bottom bars, or the widest of modelled ones."""
    if laid := span.mats["bottom"].modelled:
        return laid.widest_gap(span.bending["bottom"].at[:, span.axis])
    width = span.body.sides[1 - span.axis]
    return 1 / sum(1 / (each.spacing or width / (each.count or 1)) for each in span.given)


def cover_check(span: FootingSpan) -> Check:
    """Of modelled bars. Less than an assumed cover may do on blinding, so it is a condition."""
    body = span.body
    check = Check.compare(
        demand=round(body.cover, 3),
        capacity=span.cover,
        kind="cover",
        key="cover",
        title=Text("Cover under the bars"),
        elements=(body.footing.id,),
        clause=body.code.footings.cite("flexure"),
        dim=Dim.SIZE,
        formula="cmin ≤ c",
        values={"cmin": size(body.cover), "c": size(span.cover)},
    )
    if check.status == Status.FAIL and body.footing.foundations.cover is None:
        check = replace(check, status=Status.CONDITIONAL)
    remedy = Text("Raise the bars, or cast on blinding and state cover under [foundations].")
    return with_remedy(check, remedy)


def _shear(span: FootingSpan, face: Face) -> Check:
    code, cuts, mat = span.body.code, span.in_tension(face), span.mats[face]
    strengths = span.shear_strength(cuts, mat.steel_at(cuts))
    index = int((cuts.shear / strengths).argmax())
    cut = cuts.only(index)
    section, state = span.section(cut), span.shear_state(cut, mat.steel_at(cut))
    topic, formula = code.members.shear_formula(section, state)
    values = code.members.shear_values(section, state)
    values |= {"λs": Quantity(1.0)} if span.waived(section.depth) < 1 else {}
    check = Check.compare(
        demand=cut.shear,
        capacity=strengths[index],
        title=Text("One-way shear along {direction}", direction=DIRECTIONS[span.axis]),
        clause=f"{code.footings.cite('shear')}; {code.members.cite(topic)}",
        dim=Dim.FORCE,
        formula=formula,
        values=values,
        note=Text("Shear, not flexure, sets these bars.") if mat.for_shear else None,
        **cut_fields(span.contact, cut, "one_way_shear", span.axis),
    )
    if check.status == Status.FAIL and not mat.stated:
        check = replace(check, note=Text("Not even the most bars that are permitted are enough."))
    if check.status == Status.PASS or span.body.is_rigid or mat.stated:
        return with_remedy(check, MORE_BARS if mat.stated else THICKER)
    if cut.shear > code.members.largest_shear(section, strengths[index]):
        return with_remedy(check, THICKER)
    legs = code.members.stirrups_for(section, cut.shear - strengths[index])
    remedy = Text(
        "Make the footing thicker, or give it stirrups of {steel} over a width of {width}.",
        steel=Quantity(max(legs, code.members.minimum_stirrups(section)), Dim.STEEL_PER_WIDTH),
        width=Quantity(cut.width, Dim.LENGTH),
    )
    return replace(check, status=Status.CONDITIONAL, remedy=remedy)


def _shear_at_face(span: FootingSpan) -> Iterator[Check]:
    """Piles within d of a column escape the section for shear, but their struts may crush."""
    code, cuts = span.body.code, shear_cuts(span.contact, span.axis, span.inset, depths=0.0)
    if not len(cuts.at):
        return
    cut = cuts.only(int((cuts.shear / (cuts.width * cuts.height)).argmax()))
    steel, section = span.mats["bottom"].steel, span.section(cut)
    concrete = float(span.shear_strength(cut, steel))
    values = code.members.shear_values(section, span.shear_state(cut, steel))
    check = Check.compare(
        demand=cut.shear,
        capacity=code.members.largest_shear(section, concrete),
        title=Text("Shear at the column's face along {direction}", direction=DIRECTIONS[span.axis]),
        clause=code.footings.cite("shear"),
        dim=Dim.FORCE,
        formula=code.members.largest_shear_formula,
        values=values | {"φVc": Quantity(concrete, Dim.FORCE)},
        **cut_fields(span.contact, cut, "one_way_shear", span.axis)
        | {"key": f"one_way_shear:face:{DIRECTIONS[span.axis]}"},
    )
    yield with_remedy(check, THICKER)


def needs_hooks(span: FootingSpan) -> bool:
    """Whether the bottom bars are too short to be developed straight."""
    room = span.straight_room - span.end_cover
    return bool(len(room) and (span.lengths(span.mats["bottom"])[0] > room).any())


def _anchorage(span: FootingSpan) -> Check:
    cuts, hooked = span.anchored, needs_hooks(span)
    if laid := span.mats["bottom"].modelled:
        hooked &= laid.hooked
    overhang = cuts.overhang if hooked else span.straight_room
    room = np.maximum(overhang - span.end_cover, 1e-9)
    needed = span.lengths(span.mats["bottom"])[hooked]
    index, symbol = int((needed / room).argmax()), "ldh" if hooked else "ld"
    check = Check.compare(
        demand=needed[index],
        capacity=room[index],
        title=Text("Anchorage of the bars along {direction}", direction=DIRECTIONS[span.axis]),
        clause=span.body.code.footings.cite("anchorage"),
        dim=Dim.SIZE,
        formula=f"{symbol} ≤ a − c",
        values={
            symbol: size(needed[index]),
            "a": size(overhang[index]),
            "c": size(span.end_cover),
            "db": size(span.mats["bottom"].size.diameter),
        },
        note=Text("The bars end in standard hooks.") if hooked else None,
        **cut_fields(span.contact, cuts.only(index), "anchorage", span.axis),
    )
    if laid and not hooked:
        return with_remedy(check, Text("End the bars in hooks, or use thinner ones."))
    return with_remedy(check, Text("Use thinner bars, or make the footing wider."))
