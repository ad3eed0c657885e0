"""Strength with tendons and bars, the cracking moment, and the least bonded steel of a span."""

from collections.abc import Iterator, Sequence
from dataclasses import replace
from typing import Any, NamedTuple

from slabengine.checks.analysed_floor import AnalysedFloor
from slabengine.checks.check import Check, ProvidedStrength, Status, ratio_of
from slabengine.checks.members.sections import bar_inset
from slabengine.checks.members.table import cut_table
from slabengine.codes.rules.members.base import steel_area, stress
from slabengine.prestress.checks.stresses import (
    MORE_TENDONS,
    TITLES,
    combination_of,
    section_details,
    stress_limit,
)
from slabengine.prestress.stages import Stage
from slabengine.prestress.strength import EARLY_STAGES, SLIGHT, TensionFace
from slabengine.text import Text
from slabengine.units import MM, MPA, Dim, Quantity

STRENGTH = {
    "top": Text("Flexure with tendons, hogging"),
    "bottom": Text("Flexure with tendons, sagging"),
}
NEGLIGIBLE = 0.2 * SLIGHT  # of a span's largest moment


class BondedBars(NamedTuple):
    """The bars at a face. A beam's, and any not yet laid, are those that it needs."""

    face: TensionFace
    area: float  # developed
    placed: float
    shift: float  # by which they lie deeper than usual
    designed: bool


def bonded_bars(subject: AnalysedFloor, faces: Sequence[TensionFace]) -> list[BondedBars]:
    bars, found = subject.bars, []
    for each in faces:
        if bars is None or each.stressed.section.beam:
            found.append(BondedBars(each, each.needed, each.needed, 0.0, designed=True))
            continue
        cuts = cut_table(each.subject).cuts
        steel = bars.across_all([cuts[row] for row in each.stressed.section.rows], each.face)
        area = float(sum(own.area for own in steel))
        raised = sum(own.area * (bar_inset(subject.floor) - own.inset) for own in steel)
        placed = float(sum(own.placed for own in steel))
        found.append(BondedBars(each, area, placed, area and float(raised) / area, bars.designed))
    return found


def check_strength(bars: Sequence[BondedBars]) -> Iterator[Check]:
    """The worst section of each zone in which the face has a moment."""
    least = NEGLIGIBLE * max(max(each.face.stressed.factored.values()) for each in bars)
    for zone in ("start", "span", "end"):
        own = [b for b in bars if b.face.stressed.section.zone == zone and b.face.demand > least]
        checks = (_strength(each, each.face.demand) for each in own)
        if check := max(checks, key=_urgency, default=None):
            yield check


def check_cracking_moment(bars: Sequence[BondedBars]) -> Iterator[Check]:
    """At each peak: the section must not break as it cracks."""
    checks = []
    for each in (each for each in bars if each.face.cracking_factor):
        face, factor = each.face, each.face.cracking_factor
        check = _strength(each, factor * face.cracking_moment)
        values = {"k": Quantity(factor), "Mcr": Quantity(face.cracking_moment, Dim.MOMENT)}
        checks.append(
            replace(
                check,
                kind="cracking_moment",
                key=f"cracking_moment:{face.stressed.section.member}:{face.face}",
                title=Text("Strength over the cracking moment"),
                clause=face.rules.cite("cracking_moment"),
                formula=f"k·Mcr ≤ φMn; {check.formula}",
                values=values | dict(check.values),
                combination="",
            )
        )
    yield from sorted(checks, key=_urgency)[-1:]


def _strength(bars: BondedBars, demand: float) -> Check:
    """Designed bars are rated against the most that the section may have, as without tendons."""
    face, section = bars.face, bars.face.stressed.section
    laid, best = face.resistance(bars.area, bars.shift), face.resistance(face.most_bars)
    enough = laid.moment >= demand * (1 - 1e-6)
    rated = best if bars.designed and enough == (best.moment >= demand) else laid
    kind = "beam_flexure" if section.beam else "flexure"
    check = Check.compare(
        kind=kind,
        key=f"{kind}:{section.member}:{section.zone}:{face.face}:tendons",
        title=STRENGTH[face.face],
        clause=face.rules.cite("flexure", "secondary"),
        demand=demand,
        capacity=max(rated.moment, 0.0),
        dim=Dim.MOMENT,
        formula=rated.formula,
        values=rated.values,
        combination=face.stressed.combinations[face.face],
        details=_details(bars, min(face.bars_for(demand), face.most_bars)),
        provided=ProvidedStrength(*laid) if rated is best and enough else None,
        **section.place,
    )
    if check.status == Status.FAIL and best.moment < demand:
        return replace(check, remedy=MORE_TENDONS)
    return _with_remedy(check, bars, face.bars_for(demand))


def _details(bars: BondedBars, strength: float) -> dict[str, Any]:
    face = bars.face
    least = face.least_bars.value if face.least_bars else 0.0
    return section_details(face.stressed) | {
        "mode": "designed" if bars.designed else "verified",
        "strip": face.stressed.section.member,
        "strips": [cut_table(face.subject).strips[row].id for row in face.stressed.section.rows],
        "face": face.face,
        "d_m": float(face.shape.depth),
        "dp_m": float(face.tendons.depth),
        "Aps_mm2": face.tendons.area / MM**2,
        "fps_MPa": face.fps(strength).value / MPA,
        "As_strength_mm2": strength / MM**2,
        "As_min_mm2": least / MM**2,
        "As_required_mm2": face.needed / MM**2,
        "As_provided_mm2": bars.area / MM**2,
    }


def check_least_steel(bars: Sequence[BondedBars]) -> Iterator[Check]:
    """Where the rules ask for bonded bars."""
    checks = []
    for each in bars:
        if need := each.face.least_bars:
            check = _area_check(
                each, need.value, kind="minimum_steel", name="bonded",
                title=Text("Least bonded bars"), clause=need.clause, formula=need.formula,
                values=need.values,
            )  # fmt: skip
            checks.append(check)
    yield from sorted(checks, key=_urgency)[-1:]


def check_early_tension(bars: Sequence[BondedBars]) -> Iterator[Check]:
    """Where the tension at transfer or during construction is over its limit, bars carry it all."""
    for stage in EARLY_STAGES:
        own = [b for b in bars if stage in b.face.stressed.stages and b.face.early_bars(stage)]
        yield from sorted((_early_tension(each, stage) for each in own), key=_urgency)[-1:]


def _early_tension(bars: BondedBars, stage: Stage) -> Check:
    face, stressed = bars.face, bars.face.stressed
    found, limit = (
        stressed.tension(stage, face.face),
        stress_limit(face.subject, stressed, stage, True),
    )
    check = _area_check(
        bars,
        face.early_bars(stage),
        kind="prestress_stress",
        name=f"{stage}:tension",
        title=TITLES[stage, True],
        clause=face.rules.cite(stage),
        formula="As = Nc/fs",
        values={
            "Nc": Quantity(stressed.tension_force(stage, face.face), Dim.FORCE),
            "fs": stress(face.rules.transfer_bar_stress(face.shape.steel)),
        },
        combination=combination_of(face.subject, stage),
        note=Text(
            "The tension, {found}, is over {limit}, so bonded bars carry its whole force.",
            found=stress(found),
            limit=stress(limit.stress),
        ),
    )
    return replace(
        check, details={**check.details, "stage": stage, f"{face.face}_MPa": found / MPA}
    )


def _area_check(bars: BondedBars, area: float, kind: str, name: str, **fields: Any) -> Check:
    face, section = bars.face, bars.face.stressed.section
    most = float(face.members.ductile_steel(face.shape))
    check = Check.compare(
        kind=kind,
        key=f"{kind}:{section.member}:{name}:{face.face}",
        demand=area,
        capacity=most if bars.designed and (bars.placed >= area or area > most) else bars.placed,
        dim=Dim.STEEL_AREA,
        details=section_details(face.stressed)
        | {
            "face": face.face,
            "As_required_mm2": area / MM**2,
            "As_provided_mm2": bars.placed / MM**2,
        },
        **section.place,
        **fields,
    )
    return replace(check, remedy=MORE_TENDONS) if area > most else _with_remedy(check, bars, area)


def _with_remedy(check: Check, bars: BondedBars, area: float) -> Check:
    """More can be added to designed bars that fall short."""
    if check.status != Status.FAIL:
        return check
    remedy = Text(
        "Provide {area} of fully anchored bars across this section, which is {width} wide.",
        area=steel_area(area),
        width=Quantity(check.details["width_m"], Dim.LENGTH),
    )
    status = Status.CONDITIONAL if bars.designed else Status.FAIL
    return replace(check, status=status, remedy=remedy)


def _urgency(check: Check) -> tuple[int, float]:
    return check.status.severity, ratio_of(check.demand or 0.0, check.capacity or 0.0)
