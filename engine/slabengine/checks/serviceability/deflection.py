"""From a member's sag to its long-term deflection and verdict, with the hand formula beside it."""

import math
from collections.abc import Sequence
from dataclasses import dataclass, replace
from typing import Any

from slabengine.checks.analysed_floor import AnalysedFloor
from slabengine.checks.check import Check, Status
from slabengine.checks.members.limits import rounded_up
from slabengine.checks.members.thickness import MOST_DEPTH, TOO_THICK, buildable
from slabengine.checks.serviceability.cracked import PeakMomentSection, SpanSections
from slabengine.checks.serviceability.sag import Sag
from slabengine.codes.rules.loading import Combination
from slabengine.codes.rules.service import AgeingMember, Criterion, Deflections, LongTerm
from slabengine.model import Concrete
from slabengine.text import Text
from slabengine.units import MM, Dim, Quantity

GROSS_SAG = 1 / 100  # a total deflection over this share of the span is never a plain pass
FORMULA = (
    "ΔL = ΔD+L − ΔD; λt = λ − λ0; Δhand: ΔD = δD/rD, Δsus = (δD + ψ·δL)/rsus, "
    "ΔD+L = (δD + δL)/rD+L, r = Ie/Ig"
)


@dataclass(frozen=True)
class Stiffness:
    """The hand formula's Ie/Ig at three stages of loading, and a section to show its source."""

    dead: float
    sustained: float
    total: float
    softest: SpanSections
    spans: tuple[SpanSections, ...] = ()  # all of the member's
    under: tuple[tuple[float, "Stiffness"], ...] = ()  # supports, with their shares of the sag

    @classmethod
    def of(cls, subject: AnalysedFloor, spans: Sequence[tuple[float, SpanSections]]) -> "Stiffness":
        """The mean of spans that lie side by side, each given with its width."""
        rules, whole = subject.code.service, sum(width for width, _ in spans)
        shares = (0.0, subject.floor.service.sustained_live_share, 1.0)
        table = [[span.stiffness(rules, share) for _, span in spans] for share in shares]
        dead, sustained, total = (
            sum(width * each for (width, _), each in zip(spans, row, strict=True)) / whole
            for row in table
        )
        softest = spans[table[-1].index(min(table[-1]))][1]
        return cls(dead, sustained, total, softest, tuple(span for _, span in spans))

    def deflections(self, sag: Sag, sustained_share: float) -> tuple[float, float, float]:
        """Each stage's elastic deflection, divided by its Ie/Ig."""
        dead, live = sag.elastic_dead, sag.elastic_live
        sustained = (dead + sustained_share * live) / self.sustained
        return dead / self.dead, sustained, (dead + live) / self.total

    def on(self, support: "Stiffness", share: float) -> "Stiffness":
        """With a support that accounts for this share of the elastic deflection."""
        own = (self.dead, self.sustained, self.total)
        under = (support.dead, support.sustained, support.total)
        dead, sustained, total = (
            1 / ((1 - share) / a + share / b) for a, b in zip(own, under, strict=True)
        )
        supports = (*self.under, (share * sustained / support.sustained, support))
        return replace(self, dead=dead, sustained=sustained, total=total, under=supports)


@dataclass(frozen=True)
class Sagging:
    """A member that deflects, measured in one way."""

    sag: Sag
    span: float
    stiffness: Stiffness | None  # None where no design section crosses it
    concrete: Concrete
    cantilever: bool = False
    compression_ratio: float = 0.0  # ρ' at midspan


def deflection_check(
    subject: AnalysedFloor, member: Sagging, thickness: float, **fields: Any
) -> Check:
    """The criterion that governs, on the cracked plate's deflections."""
    rules, use = subject.code.service, subject.floor.service
    sag = member.sag
    aged = _long_term(subject, member, thickness)
    factor, before = aged.factor, aged.before_partitions

    def over_time(dead: float, sustained: float, total: float) -> Deflections:
        parts = (dead, total - dead, factor * sustained, before * sustained, sustained)
        return Deflections(*(max(part, 0.0) for part in parts))

    def criteria(found: Deflections, fragile: bool = use.fragile_partitions) -> list[Criterion]:
        carrying = replace(use, fragile_partitions=fragile)
        return rules.deflection_criteria(found, member.span, carrying, member.cantilever)

    found = over_time(sag.dead, sag.sustained, sag.total)
    ratios = [criterion.ratio for criterion in criteria(found)]
    governing = ratios.index(max(ratios))
    worst, hand = criteria(found)[governing], {}
    if stiffness := member.stiffness:
        by_hand = over_time(*stiffness.deflections(sag, use.sustained_live_share))
        value = criteria(by_hand)[governing].value
        hand = {"Δhand": Quantity(value, Dim.SIZE), **_hand_values(sag, stiffness)}
        fields["details"] = fields["details"] | {
            "hand_mm": value / MM,
            "Ie_over_Ig": stiffness.total,
        }
    fragile = max(criteria(found, fragile=True), key=lambda criterion: criterion.ratio)
    fields["details"] = fields["details"] | {
        "span_m": member.span,
        "dead_mm": found.dead / MM,
        "live_mm": found.live / MM,
        "long_term_mm": found.creep / MM,
        "total_mm": found.total / MM,
        "limit_mm": worst.limit / MM,
        "fragile_ratio": fragile.ratio,
    }
    check = Check.compare(
        kind="deflection",
        clause=rules.deflection_clause,
        demand=worst.value,
        capacity=worst.limit,
        dim=Dim.SIZE,
        formula="; ".join(
            filter(None, (worst.formula, FORMULA, rules.inertia_formula, aged.formula))
        ),
        values={
            "l": Quantity(member.span, Dim.LENGTH),
            "ΔD": Quantity(sag.dead, Dim.SIZE),
            "Δsus": Quantity(sag.sustained, Dim.SIZE),
            "ΔD+L": Quantity(sag.total, Dim.SIZE),
            "ΔL": Quantity(found.live, Dim.SIZE),
            "ψ": Quantity(use.sustained_live_share),
            "λ": Quantity(factor),
            "λ0": Quantity(before),
            **aged.values,
            **hand,
        },
        combination=service_combination(subject).name,
        at=sag.at,
        **fields,
    )
    if check.status == Status.FAIL:
        return replace(check, remedy=_remedy(thickness, worst.ratio, "beam" in check.details))
    if check.status == Status.PASS and fragile.ratio > 1:
        note = Text(
            "Fragile partitions here would need the deflection after they are built, {found}, "
            "to be within {limit}, or joints that take it.",
            found=whole_millimetres(fragile.value),
            limit=Quantity(fragile.limit, Dim.SIZE),
        )
        return replace(check, note=note)
    return check


def service_combination(subject: AnalysedFloor) -> Combination:
    """The load on which the code limits deflection and cracks."""
    loading, sustained = subject.code.loading, subject.code.service.under_sustained_load
    return loading.sustained(subject.floor) if sustained else loading.service


def _long_term(subject: AnalysedFloor, member: Sagging, thickness: float) -> LongTerm:
    """The member's own, moved towards that of the beams under it by their share of its sag."""

    def of(stiffness: Stiffness | None) -> LongTerm:
        spans = stiffness.spans if stiffness else ()
        size = _notional_size(spans[0].middle) if spans else thickness
        hangs = bool(spans) and spans[0].middle.shape.face == "top"
        ageing = AgeingMember(member.concrete, member.compression_ratio, size, spans, hangs)
        return subject.code.service.long_term(ageing, subject.floor.service)

    own = of(member.stiffness)
    for share, support in member.stiffness.under if member.stiffness else ():
        other = of(support)
        own = own._replace(
            factor=own.factor + share * (other.factor - own.factor),
            before_partitions=own.before_partitions
            + share * (other.before_partitions - own.before_partitions),
        )
    return own


def _notional_size(section: PeakMomentSection) -> float:
    """Twice the area over the perimeter: of a beam's web, or of a slab that dries at both faces."""
    width, height = float(section.shape.width), float(section.shape.height)
    if section.shape.kind == "beam" or section.shape.ribs:
        width = float(section.shape.rib_width) or width
        return width * height / (width + height)
    return height


def _hand_values(sag: Sag, stiffness: Stiffness) -> dict[str, Quantity]:
    section = stiffness.softest.middle
    return {
        "δD": Quantity(sag.elastic_dead, Dim.SIZE),
        "δL": Quantity(sag.elastic_live, Dim.SIZE),
        "rD": Quantity(stiffness.dead),
        "rsus": Quantity(stiffness.sustained),
        "rD+L": Quantity(stiffness.total),
        "Ma": Quantity(section.dead + section.live, Dim.MOMENT),
        "Mcr": Quantity(section.cracking, Dim.MOMENT),
        "Ig": Quantity(section.gross, Dim.INERTIA),
        "Icr": Quantity(section.cracked.inertia, Dim.INERTIA),
        "As": Quantity(section.area, Dim.STEEL_AREA),
    }


def _remedy(thickness: float, ratio: float, beam: bool) -> Text:
    # A deeper member cracks less too, which more than makes up for its weight.
    needed = thickness * ratio ** (1 / 3)
    if beam and needed <= MOST_DEPTH * thickness:
        return Text("Make the beam about {depth} deep, or add a support.", depth=rounded_up(needed))
    if not beam and buildable(needed, thickness):
        return Text(
            "Make the slab about {depth} thick here, or add a beam or support.",
            depth=rounded_up(needed),
        )
    return TOO_THICK


def whole_millimetres(size: float) -> Quantity:
    return Quantity(math.ceil(size / MM) * MM, Dim.SIZE)
