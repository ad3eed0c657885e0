"""Stresses in the concrete at transfer and in service, and its mean precompression."""

import math
from collections.abc import Iterator, Sequence
from dataclasses import replace
from itertools import product
from typing import Any

from slabengine.checks.analysed_floor import AnalysedFloor
from slabengine.checks.check import Check, Status
from slabengine.codes.rules.members.base import stress
from slabengine.codes.rules.prestress import StressLimit
from slabengine.model import FACES, Face
from slabengine.prestress.stages import Stage, StressedSection
from slabengine.prestress.strength import EARLY_STAGES
from slabengine.text import Text
from slabengine.units import MPA, Dim, Quantity

TITLES: dict[tuple[Stage, bool], Text] = {
    ("transfer", True): Text("Tension in the concrete at transfer"),
    ("transfer", False): Text("Compression in the concrete at transfer"),
    ("construction", True): Text("Tension in the concrete during construction"),
    ("construction", False): Text("Compression in the concrete during construction"),
    ("sustained", False): Text("Compression in the concrete under sustained load"),
    ("service", True): Text("Tension in the concrete in service"),
    ("service", False): Text("Compression in the concrete in service"),
}
MORE_TENDONS = Text("Add strands or give them more drape, or make the member deeper.")
FEWER_TENDONS = Text("Use fewer strands or less drape, a stronger concrete, or a deeper member.")
HELD = 0.95  # walls that leave less of the precompression are named in its check


def check_stresses(subject: AnalysedFloor, member: Sequence[StressedSection]) -> Iterator[Check]:
    """The worst face and section of a span, for each limit.

    Early tension over its limit is left to the check of the bars that must then carry it.
    """
    for stage, tension in TITLES:
        if stage not in member[0].stages:
            continue
        each, face = max(
            product(member, FACES),
            key=lambda pair: _excess(subject, pair[0], pair[1], stage, tension),
        )
        check = _check(subject, each, face, stage, tension)
        if check.status != Status.FAIL:
            yield check
        elif not tension:
            yield replace(check, remedy=FEWER_TENDONS)
        elif stage not in EARLY_STAGES:
            yield _cracked(subject, each, check)


def stress_limit(
    subject: AnalysedFloor, each: StressedSection, stage: Stage, tension: bool
) -> StressLimit:
    assert each.tendons is not None
    rules, concrete = subject.code.prestress, each.section.concrete
    if stage in EARLY_STAGES:
        fci = each.tendons.system.transfer_strength(concrete)
        return rules.transfer_tension(fci) if tension else rules.transfer_compression(fci)
    if tension:
        return rules.service_tension(concrete, each.section.two_way)
    return rules.service_compression(concrete, sustained=stage == "sustained")


def _excess(
    subject: AnalysedFloor, each: StressedSection, face: Face, stage: Stage, tension: bool
) -> float:
    found = each.tension(stage, face) if tension else each.compression(stage, face)
    return found - stress_limit(subject, each, stage, tension).stress


def _check(
    subject: AnalysedFloor, each: StressedSection, face: Face, stage: Stage, tension: bool
) -> Check:
    assert each.tendons is not None
    section, limit = each.section, stress_limit(subject, each, stage, tension)
    other: Face = "top" if face == "bottom" else "bottom"
    pulled, pressed = (face, other) if tension else (other, face)
    moment, early = each.moment(stage, pulled), stage in EARLY_STAGES
    found = each.tension(stage, face) if tension else each.compression(stage, face)
    values = {
        "M": Quantity(moment * (1 if pulled == "bottom" else -1), Dim.MOMENT),
        "y": Quantity(section.inertia / abs(section.modulus(face)), Dim.SIZE),
        "I": Quantity(section.inertia, Dim.INERTIA),
        "fpc": stress(each.stages[stage].precompression * (each.kept if tension else 1.0)),
    }
    if early:
        values["f'ci"] = stress(each.tendons.system.transfer_strength(section.concrete))
    else:
        values["f'c"] = stress(section.concrete.fc)
    return Check.compare(
        kind="prestress_stress",
        key=f"prestress_stress:{section.member}:{stage}:{'tension' if tension else 'compression'}",
        title=TITLES[stage, tension],
        clause=subject.code.prestress.cite(stage),
        demand=max(found, 0.0),
        capacity=limit.stress,
        dim=Dim.STRESS,
        formula=f"{'ft = M·y/I − fpc' if tension else 'fc = M·y/I + fpc'} ≤ {limit.formula}",
        values=values,
        combination=combination_of(subject, stage),
        details=section_details(each)
        | {
            "stage": stage,
            "face": face,
            f"{pulled}_MPa": each.tension(stage, pulled) / MPA,
            f"{pressed}_MPa": -each.compression(stage, pressed) / MPA,
        },
        **section.place,
    )


def combination_of(subject: AnalysedFloor, stage: Stage) -> str:
    """SW is the floor's own weight, C the construction load, and PTi the prestress at transfer."""
    return {
        "transfer": "1SW + 1PTi",
        "construction": f"1SW + 1C + {subject.code.prestress.construction_factor or 1:g}PT",
        "sustained": f"{subject.code.loading.sustained(subject.floor).name} + 1PT",
        "service": "1D + 1L + 1PT",
    }[stage]


def section_details(each: StressedSection) -> dict[str, Any]:
    assert each.tendons is not None
    section = each.section
    return {
        "member": section.member,
        "direction": section.direction,
        "zone": section.zone,
        "width_m": sum(trace.width for trace in section.traces),
        "P_kN": each.tendons.effective,
        "primary_kNm": each.primary,
        "secondary_kNm": each.secondary,
    }


def _cracked(subject: AnalysedFloor, each: StressedSection, check: Check) -> Check:
    if each.section.two_way or not subject.code.prestress.cracked_class:
        return replace(check, remedy=MORE_TENDONS)
    note = Text(
        "The code permits more tension in a one-way member that is analysed as cracked, which "
        "this program does not do."
    )
    return replace(check, status=Status.NOT_CHECKED, note=note, remedy=MORE_TENDONS)


def check_precompression(
    subject: AnalysedFloor, member: Sequence[StressedSection]
) -> Iterator[Check]:
    """The least in a span of a two-way slab, and the greatest in any slab's."""
    rules = subject.code.prestress
    if two_way := [each for each in member if each.section.two_way]:
        each = min(two_way, key=lambda each: each.precompression)
        check = _precompression(subject, each, "least", rules.least_precompression)
        yield check if check.status == Status.PASS else replace(check, remedy=_more_force(each))
    each = max(member, key=lambda each: each.stages["service"].precompression)
    assert each.tendons is not None
    most = rules.most_precompression(each.tendons.bonded)
    if math.isfinite(most) and not each.section.beam:
        check = _precompression(subject, each, "most", most)
        yield check if check.status == Status.PASS else replace(check, remedy=FEWER_TENDONS)


def _precompression(
    subject: AnalysedFloor, each: StressedSection, bound: str, limit: float
) -> Check:
    least, whole = bound == "least", each.stages["service"].precompression
    note = Text(
        "Stiff walls absorb {share} % of the tendons' force here.",
        share=round(100 * (1 - each.kept)),
    )
    return Check.compare(
        kind="precompression",
        key=f"precompression:{each.section.member}:{bound}",
        title=Text("Least precompression") if least else Text("Greatest precompression"),
        clause=subject.code.prestress.cite("precompression"),
        demand=limit if least else whole,
        capacity=each.precompression if least else limit,
        dim=Dim.STRESS,
        formula="fpc,min ≤ k·P/A" if least else "P/A ≤ fpc,max",
        values={
            "P": Quantity(whole * each.section.window_area, Dim.FORCE),
            "A": Quantity(each.section.window_area, Dim.AREA),
            **({"k": Quantity(each.kept)} if least else {}),
        },
        note=note if least and each.kept < HELD else None,
        details=section_details(each) | {"absorbed_by_walls": 1 - each.kept},
        **each.section.place,
    )


def _more_force(each: StressedSection) -> Text:
    if each.kept < HELD:
        return Text("Add strands, or free the slab from its walls until it has shortened.")
    return Text("Add strands across this section.")
