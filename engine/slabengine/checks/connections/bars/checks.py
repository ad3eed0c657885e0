"""Checks of the bars across supports: against the bars provided, or the most that would fit."""

from __future__ import annotations

import math
from collections.abc import Sequence
from dataclasses import replace
from typing import TYPE_CHECKING, Any

from slabengine.checks.analysed_floor import AnalysedFloor
from slabengine.checks.check import Check, ProvidedStrength, Status
from slabengine.checks.checklist import Checklist, CheckTopic
from slabengine.checks.connections.bars.crossing import BandRequirement, column_side
from slabengine.checks.connections.locations.location import PunchingLocation
from slabengine.checks.connections.steel import Purpose
from slabengine.model import DIRECTIONS, FACES
from slabengine.text import Text
from slabengine.units import MM, Dim, Quantity

if TYPE_CHECKING:
    from slabengine.bars.provided.at_sections import Provided

KINDS: dict[Purpose, str] = {
    "moment_transfer": "moment_transfer",
    "punching_minimum": "minimum_steel",
    "integrity": "integrity",
    "concentration": "moment_transfer",
    "core_steel": "moment_transfer",
    "sway": "moment_transfer",
    "gathered": "moment_transfer",
}
TITLES: dict[Purpose, Text] = {
    "moment_transfer": Text("Moment transfer by flexure"),
    "punching_minimum": Text("Least top steel against punching"),
    "integrity": Text("Integrity bars through the support"),
    "concentration": Text("Top steel gathered over the column"),
    "core_steel": Text("Top steel through the column's core"),
    "sway": Text("Column strip under the earthquake's moment"),
    "gathered": Text("Top steel gathered over the column"),
}


def check_bands(subject: AnalysedFloor, needs: Sequence[BandRequirement]) -> list[Check]:
    """One check for each band, and one for the size of its bars where the code limits that."""
    checks = Checklist()
    for need, steel in zip(needs, _provided(subject, needs), strict=True):
        with checks.attempt(topic_of(need.band.purpose, need.location)):
            check = _judge(subject, need, steel)
            if subject.bars is not None and subject.bars.designed:
                check = _as_designed(check, _judge(subject, need, None))
            checks.append(_redistributed(subject, need, check, steel))
        if need.band.purpose in ("concentration", "integrity"):
            checks += _bar_size(subject, need, steel)
    return checks


def topic_of(purpose: Purpose, location: PunchingLocation) -> CheckTopic:
    return location.topic(KINDS[purpose], TITLES[purpose])


def _as_designed(laid: Check, possible: Check) -> Check:
    """The ratio of designed bars is against the most steel that would fit, as in flexure.

    Design lays one layer of hooked bars; a band that needs more is `conditional`.
    """
    if possible.status != Status.PASS:
        return laid if laid.status == Status.PASS else replace(possible, details=laid.details)
    if laid.status == Status.PASS:
        provided = ProvidedStrength(laid.capacity or 0.0, laid.formula, laid.values)
        return replace(possible, details=laid.details, provided=provided)
    remedy = Text(
        "{first} The bars as drawn fall short: use two layers, and heads or U-bars where a hook "
        "has no room.",
        first=laid.remedy,
    )
    return replace(laid, status=Status.CONDITIONAL, remedy=remedy)


def _redistributed(
    subject: AnalysedFloor, need: BandRequirement, check: Check, steel: Provided | None
) -> Check:
    """A designed band that is too weak holds once the span has bars for the rest of its moment,
    as far as the code lets that move."""
    designed = subject.bars is not None and subject.bars.designed
    if check.status != Status.FAIL or not (need.may_shed and designed and need.moment):
        return check
    laid = _strength(subject, need, need.moment, steel)
    rest = need.moment - min(check.capacity or 0.0, laid.capacity or 0.0)
    if rest > need.may_shed * need.moment:
        return check
    area = float(subject.code.members.required_steel(need.section, rest))
    remedy = Text(
        "The column cannot take all of its elastic moment. Move {moment} to the end span: add "
        "{area} of bottom bars in {direction} to its column strip, from support to support, in "
        "steel of ductility class B or C.",
        moment=Quantity(rest, Dim.MOMENT),
        area=Quantity(area, Dim.STEEL_AREA),
        direction=need.band.direction,
    )
    return replace(check, status=Status.CONDITIONAL, remedy=remedy)


def _judge(subject: AnalysedFloor, need: BandRequirement, steel: Provided | None) -> Check:
    if need.moment is not None:
        return _strength(subject, need, need.moment, steel)
    return _amount(subject, need, steel)


def _provided(subject: AnalysedFloor, needs: Sequence[BandRequirement]) -> list[Provided | None]:
    """The bars at each band's weaker face."""
    bars = subject.bars
    found: list[Provided | None] = [None] * len(needs)
    if bars is None:
        return found
    for face in FACES:
        asked = [
            (i, bars.band(need.band.direction, station, *need.band.offsets))
            for i, need in enumerate(needs)
            for station in need.band.stations
            if need.band.face == face
        ]
        answers = bars.across_all([cut for _, cut in asked], face) if asked else []
        for (i, _), steel in zip(asked, answers, strict=True):
            found[i] = min(found[i] or steel, steel, key=lambda s: (s.area, s.count))
    return found


def _strength(
    subject: AnalysedFloor, need: BandRequirement, moment: float, steel: Provided | None
) -> Check:
    members, section = subject.code.members, need.section
    area = need.most if steel is None else min(steel.area, need.most)
    if steel is not None and steel.area > 0:
        section = replace(section, depth=section.height - steel.inset)
    values = need.values | members.flexure_values(section) | {"As": Quantity(area, Dim.STEEL_AREA)}
    capacity = float(members.moment_capacity(section, area))
    return _check(need, steel, demand=moment, capacity=capacity, dim=Dim.MOMENT, values=values)


def _amount(subject: AnalysedFloor, need: BandRequirement, steel: Provided | None) -> Check:
    band = need.band
    if steel is None:
        count, area = _most_that_fits(subject, need)
    else:
        count = steel.count if steel.area > 0 else 0
        area = steel.placed if band.purpose == "punching_minimum" else steel.area
    if (band.area > 0 and count >= band.least_bars) or not band.least_bars:
        return _check(
            need, steel, demand=band.area, capacity=area, dim=Dim.STEEL_AREA, values=need.values
        )
    counted = replace(need, formula=f"n ≥ {band.least_bars}")
    return _check(
        counted, steel, demand=band.least_bars, capacity=count, values={"n": Quantity(count)}
    )


def _most_that_fits(subject: AnalysedFloor, need: BandRequirement) -> tuple[int, float]:
    """How many bars fit in a band, and the most steel that it may have.

    A core may hold two layers of bars up to an eighth of the slab's thickness.
    """
    members, width = subject.code.members, need.section.width
    count = int(width / (subject.floor.bar + members.clear_spacing(subject.floor.bar))) + 1
    if need.band.purpose in ("integrity", "core_steel"):
        sizes = subject.code.bars.sizes(subject.floor.bar)
        thickest = min(need.band.thickest, need.section.height / 8)
        largest = max((size for size in sizes if size.diameter <= thickest), default=min(sizes))
        fitting = int(width / (largest.diameter + members.clear_spacing(largest.diameter))) + 1
        return 2 * count, 2 * fitting * largest.area
    return count, float(members.ductile_steel(need.section))


def _bar_size(subject: AnalysedFloor, need: BandRequirement, steel: Provided | None) -> list[Check]:
    direction = need.band.direction
    side = column_side(need.location, direction)
    rule = subject.code.connections.thickest_bar(side)
    if rule is None or math.isinf(need.band.thickest):
        return []
    face = ":bottom" if need.band.face == "bottom" else ""
    check = Check.compare(
        kind="joint_bars",
        key=f"joint_bars:{need.location.key}:{direction}{face}",
        title=Text("Size of the slab's bars through the column"),
        elements=need.location.elements,
        clause=rule[0],
        demand=steel.diameter if steel else subject.floor.bar,
        capacity=rule[1],
        dim=Dim.SIZE,
        formula=f"db ≤ hc/{side / rule[1]:g}",
        values={"hc": Quantity(side, Dim.SIZE)},
        at=need.location.at,
    )
    remedy = Text("Use thinner bars or a larger column.")
    return [check if check.status == Status.PASS else replace(check, remedy=remedy)]


def _check(need: BandRequirement, steel: Provided | None, **fields: Any) -> Check:
    band = need.band
    low, high = band.offsets
    details: dict[str, Any] = {
        "face": band.face,
        "direction": band.direction,
        "width_m": high - low,
        "As_required_mm2": band.area / MM**2,
    }
    if steel is not None:
        details |= {"As_provided_mm2": steel.area / MM**2, "bars": steel.label}
    key = f"{band.purpose}:{need.location.key}:{band.face}:{band.direction}"
    if band.purpose == "sway":  # one for each span
        key += "+" if band.stations[0] > need.location.at[DIRECTIONS.index(band.direction)] else "-"
    check = Check.compare(
        kind=KINDS[band.purpose],
        key=key,
        title=TITLES[band.purpose],
        elements=need.location.elements,
        clause=band.clause,
        formula=need.formula,
        combination=need.combination,
        at=need.location.at,
        shape=need.line,
        details=details,
        **fields,
    )
    return check if check.status == Status.PASS else replace(check, remedy=_remedy(need, steel))


def _remedy(need: BandRequirement, steel: Provided | None) -> Text:
    band = need.band
    if steel is None or band.area >= need.most:
        return Text("The bars do not fit. Thicken the slab here, or enlarge the support.")
    if band.area == 0:
        return Text(
            "Run two bottom bars in {direction} through the column.", direction=band.direction
        )
    return Text(
        "Anchor {area} of {face} bars in {direction} within a band {width} wide over the support.",
        area=Quantity(band.area, Dim.STEEL_AREA),
        face=Text("top") if band.face == "top" else Text("bottom"),
        direction=band.direction,
        width=Quantity(band.offsets[1] - band.offsets[0], Dim.SIZE),
    )
