"""Control of cracks in the slab, and the stress in its bars in service and during construction."""

import math
from collections.abc import Iterable, Iterator
from dataclasses import replace
from typing import NamedTuple

from slabengine.analysis.actions import CutActions
from slabengine.checks.analysed_floor import AnalysedFloor
from slabengine.checks.check import Check, Status
from slabengine.checks.members.flexure import MOST_SPREAD
from slabengine.checks.members.table import cut_place
from slabengine.checks.serviceability.cracked import PeakMomentSection, SlabCuts
from slabengine.checks.serviceability.deflection import service_combination
from slabengine.codes.rules.members.base import Section
from slabengine.codes.rules.service import ServiceProvisions, TensionBars, TensionZone
from slabengine.layout.parts import DesignSection, Strip
from slabengine.model import FACES, Face
from slabengine.text import Text
from slabengine.units import CM, Dim, Quantity

TITLES = {"top": Text("Crack control, top bars"), "bottom": Text("Crack control, bottom bars")}
MAY_CRACK = 0.5  # of Mcr: with shrinkage, a section may crack from here on


class _Peak(NamedTuple):
    strip: Strip
    row: CutActions
    face: Face
    section: PeakMomentSection


def crack_checks(subject: AnalysedFloor, cuts: SlabCuts) -> Iterator[Check]:
    """The peak of each strip on each face, where the slab may crack and the code limits that."""
    for cut, _, check in cracks_by_cut(subject, cuts):
        exposure = (name for part in cut.parts for name in part.region.concrete.exposure)
        yield in_exposure(check, subject.code.service, exposure)


def cracks_by_cut(
    subject: AnalysedFloor, cuts: SlabCuts
) -> Iterator[tuple[DesignSection, Face, Check]]:
    """Those checks, each with the bars that it rates."""
    rules, bars = subject.code.service, subject.bars
    if bars is None:
        return
    load = service_combination(subject)
    for strip, row, face, section in _peaks(subject, cuts, rules.cracks_in_two_way_slabs):
        if section.dead + section.live < MAY_CRACK * section.cracking:
            continue
        moment, provided = load.of(section.dead, section.live), bars.across(row.cut, face)
        shape = cuts.sections.of(strip, row.cut, face)
        if bars.designed and _fails_in_flexure(subject, row, face, shape):
            continue
        lever = section.depth - section.cracked.axis
        spacing, width = provided.spacing, row.cut.width
        if shape.ribs and face == "bottom":
            width = float(shape.width)
            spacing = width / max(provided.count, 1)
        stress, inset = section.steel_stress(moment), provided.inset
        zone = TensionZone(
            shape.concrete, section.depth + inset, section.cracked.axis, section.area / width
        )
        gradient, exposure = 1 + inset / lever, shape.concrete.exposure
        layer = TensionBars(stress, spacing, provided.diameter, inset, gradient, exposure, zone)
        if (criterion := rules.crack_criterion(layer, subject.floor.steel)) is None:
            continue
        check = Check.compare(
            kind="crack_control",
            key=f"crack_control:{strip.id}:{face}",
            title=TITLES[face],
            clause=rules.crack_clause,
            demand=criterion.value,
            capacity=criterion.limit,
            dim=criterion.dim,
            formula=f"{criterion.formula}; fs = Ma/(As·(d − kd/3))",
            values={
                **_stress_values(section, moment),
                "fs": Quantity(stress, Dim.STRESS),
                "s": Quantity(spacing, Dim.SIZE),
                "dc": Quantity(inset, Dim.SIZE),
                "db": Quantity(provided.diameter, Dim.SIZE),
                **criterion.values,
            },
            combination=load.name,
            details={"strip": strip.id, "face": face, "bars": provided.label},
            **cut_place([row.cut]),
        )
        if check.status == Status.FAIL:
            # Designed bars are a proposal, which closer ones may replace.
            status = Status.CONDITIONAL if bars.designed else Status.FAIL
            remedy = Text(
                "Lay these bars no more than {spacing} apart.",
                spacing=Quantity(_closer(spacing, criterion.ratio), Dim.SIZE),
            )
            check = replace(check, status=status, remedy=remedy)
        yield row.cut, face, check


def in_exposure(check: Check, rules: ServiceProvisions, exposure: Iterable[str]) -> Check:
    """A pass is a condition where the code says that its rule is not enough."""
    if check.status != Status.PASS or set(exposure).isdisjoint(rules.beyond_crack_rule):
        return check
    remedy = Text(
        "The code's rule is not enough for concrete that is watertight or in an aggressive "
        "environment. Control its cracks by a study of its own."
    )
    return replace(check, status=Status.CONDITIONAL, remedy=remedy)


def _fails_in_flexure(subject: AnalysedFloor, row: CutActions, face: Face, shape: Section) -> bool:
    """Whether the check of flexure finds the section too small, so that it has no bars to rate."""
    moment = row.hogging if face == "top" else row.sagging
    largest = subject.code.members.largest_moment(shape)
    return subject.actions is subject.plate and bool(moment > MOST_SPREAD * largest)


def _closer(spacing: float, ratio: float) -> float:
    """A spacing that meets any of the rules, since the stress falls with it, in whole 10 mm."""
    return math.floor(spacing / min(ratio, 4.0) / CM) * CM


def stress_checks(subject: AnalysedFloor, cuts: SlabCuts, clause: str) -> Iterator[Check]:
    """The most stressed bars stay elastic, in service and under construction loads.

    The moments during construction are those of the dead load, scaled to the load then.
    """
    peaks = list(_peaks(subject, cuts, two_way=True))
    if not peaks:
        return
    floor = subject.floor
    weight = sum(region.self_weight * region.outline.area for region in floor.regions)
    scale = (
        weight + floor.service.construction_load * floor.outline.area
    ) / subject.plate.dead_load
    stages = (
        ("service", Text("Stress in the bars in service"), "CP + CT", (1.0, 1.0)),
        ("construction", Text("Stress in the bars during construction"), "CC", (scale, 0.0)),
    )
    for stage, title, name, (dead, live) in stages:
        moments = [max(dead * p.section.dead + live * p.section.live, 0.0) for p in peaks]
        stresses = [
            peak.section.steel_stress(moment) * (moment > MAY_CRACK * peak.section.cracking)
            for peak, moment in zip(peaks, moments, strict=True)
        ]
        worst = stresses.index(max(stresses))
        check = Check.compare(
            kind="service_stress",
            key=f"service_stress:{stage}",
            title=title,
            clause=clause,
            demand=stresses[worst],
            capacity=floor.steel.fy,
            dim=Dim.STRESS,
            formula="fs = Ma/(As·(d − kd/3)) ≤ fy",
            values=_stress_values(peaks[worst].section, moments[worst]),
            combination=name,
            **cut_place([peaks[worst].row.cut]),
        )
        remedy = Text("Add bars here, or keep the slab shored while this load is on it.")
        yield replace(check, remedy=remedy) if check.status == Status.FAIL else check


def _peaks(subject: AnalysedFloor, cuts: SlabCuts, two_way: bool) -> Iterator[_Peak]:
    """Where each strip's bars work hardest. A face with no bars is the flexure check's concern."""
    for each in subject.plate.strips:
        if not each.cuts or not (two_way or cuts.sections.kind(each.strip) == "one_way"):
            continue
        for face, pick in zip(FACES, (min, max), strict=True):
            row = pick(each.cuts, key=lambda r: (r.dead_moment + r.live_moment) / r.cut.width)
            section = cuts.at(each.strip, row, face)
            if section.area > 0 and section.dead + section.live > 0:
                yield _Peak(each.strip, row, face, section)


def _stress_values(section: PeakMomentSection, moment: float) -> dict[str, Quantity]:
    return {
        "Ma": Quantity(moment, Dim.MOMENT),
        "As": Quantity(section.area, Dim.STEEL_AREA),
        "d": Quantity(section.depth, Dim.SIZE),
        "kd": Quantity(section.cracked.axis, Dim.SIZE),
    }
