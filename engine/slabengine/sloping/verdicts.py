"""The checks of a sloping slab's bars, by the code's rules for slabs that span one way."""

from collections.abc import Iterable, Iterator, Mapping
from dataclasses import dataclass, replace
from typing import Any

from slabengine.checks.check import Check, Status
from slabengine.checks.members.exposure import strength_limits
from slabengine.checks.members.limits import limit_check
from slabengine.checks.serviceability.cracked import PeakMomentSection, SpanSections
from slabengine.codes.code import Code
from slabengine.codes.rules.cracked import cracked_section
from slabengine.codes.rules.members import MemberLimit, ShearState
from slabengine.codes.rules.members.base import size, steel_area
from slabengine.codes.rules.service import AgeingMember, Deflections, TensionBars, TensionZone
from slabengine.model import Face, Serviceability
from slabengine.model.sloping import SlopingSlab
from slabengine.sloping.demands import PeakForce, PeakSag, SlabDemands
from slabengine.sloping.mats import STRIP, BarMat, SlabLayer
from slabengine.text import Text
from slabengine.units import Dim, Quantity

TITLES = {"bottom": Text("Flexure of the bottom bars"), "top": Text("Flexure of the top bars")}
THICKEN = Text("Make the slab thicker, or give it another support.")
MORE_BARS = Text("Give it more bars, or leave them to be designed.")


@dataclass(frozen=True)
class SlabVerdicts:
    """Forces and steel are those of a strip one metre wide. Each check is the worst of its kind."""

    slab: SlopingSlab
    demands: SlabDemands
    mats: Mapping[SlabLayer, BarMat]
    code: Code

    def checks(self) -> Iterator[Check]:
        for face in self._faces:
            yield _worst(self._flexure(self.mats[face, axis]) for axis in (0, 1))
        yield _worst(map(self._shear, (0, 1)))
        yield from self._service_checks()
        for mat in self.mats.values():
            if mat.stated:
                yield from self._stated_limits(mat)

    def _service_checks(self) -> Iterator[Check]:
        if self.demands.sags:
            yield _worst(check for sag in self.demands.sags for check in self._deflection(sag))
        if cracks := [check for mat in self.mats.values() for check in self._cracks(mat)]:
            yield _worst(cracks)

    def materials(self) -> Iterator[Check]:
        """The limits on its concrete that it breaks."""
        concrete, code = self.slab.concrete, self.code
        limits = *code.members.concrete_limits(concrete), *strength_limits(concrete, code.practice)
        for limit in limits:
            if not limit.met:
                yield limit_check(limit, "material", "slab", elements=(self.slab.id,))

    @property
    def _faces(self) -> list[Face]:
        """Those that have bars."""
        return list(dict.fromkeys(face for face, _ in self.mats))

    @property
    def _use(self) -> Serviceability:
        if self.slab.kind == "roof":
            return Serviceability(sustained_live_share=0.0, fragile_partitions=False, roof=True)
        return Serviceability(fragile_partitions=False)

    def _compare(self, kind: str, name: str = "", remedy: Text = THICKEN, **fields: Any) -> Check:
        key = f"{kind}:{name}" if name else kind
        check = Check.compare(kind=kind, key=key, elements=(self.slab.id,), **fields)
        return replace(check, remedy=remedy) if check.status == Status.FAIL else check

    def _flexure(self, mat: BarMat) -> Check:
        rules, section, moment = self.code.members, mat.section, mat.moment
        could = mat.stated and moment.factored * STRIP <= rules.largest_moment(section)
        counted = min(mat.area, float(rules.maximum_steel(section)))
        return self._compare(
            "flexure",
            section.face,
            MORE_BARS if could else THICKEN,
            title=TITLES[section.face],
            clause=rules.cite("flexure"),
            demand=moment.factored * STRIP,
            capacity=float(rules.moment_capacity(section, mat.area)),
            dim=Dim.MOMENT,
            formula=rules.flexure_formula,
            values=rules.flexure_values(section)
            | {"As": steel_area(counted)}
            | _parts("M", moment, Dim.MOMENT),
            combination=moment.combination,
            at=moment.at,
        )

    def _shear(self, axis: int) -> Check:
        """With the lighter of the mats along an axis, since either may be in tension."""
        rules, shear = self.code.members, self.demands.shears[axis]
        along = (mat for (_, own), mat in self.mats.items() if own == axis)
        mat, state = min(
            ((mat, ShearState(mat.area, support="wall")) for mat in along),
            key=lambda pair: float(rules.concrete_shear(pair[0].section, pair[1])),
        )
        topic, formula = rules.shear_formula(mat.section, state)
        return self._compare(
            "one_way_shear",
            title=Text("One-way shear"),
            clause=rules.cite(topic),
            demand=shear.factored * STRIP,
            capacity=float(rules.concrete_shear(mat.section, state)),
            dim=Dim.FORCE,
            formula=formula,
            values=rules.shear_values(mat.section, state) | _parts("V", shear, Dim.FORCE),
            combination=shear.combination,
            at=shear.at,
        )

    def _in_service(self, mat: BarMat) -> PeakMomentSection:
        section, height = mat.section, self.slab.thickness
        modulus, gross = self.code.loading.modulus(section.concrete), STRIP * height**3 / 12
        cracking = self.code.service.rupture_modulus(section.concrete) * gross / (height / 2)
        transformed = mat.area * section.steel.modulus / modulus
        return PeakMomentSection(
            max(mat.moment.dead, 0.0) * STRIP, mat.moment.live * STRIP, gross, cracking,
            cracked_section(section, transformed, section.depth), mat.area, section.depth,
            section, modulus, STRIP * height, height / 2,
        )  # fmt: skip

    def _span(self, cantilever: bool) -> SpanSections:
        """The most cracked section of each face."""
        rules, softest = self.code.service, {}
        for face in self._faces:
            sections = [self._in_service(self.mats[face, axis]) for axis in (0, 1)]
            softest[face] = min(sections, key=lambda s: (s.stiffness(rules, 1.0), -s.dead))
        middle, top = softest["bottom"], softest.get("top")
        if top is None or top.stiffness(rules, 1.0) > middle.stiffness(rules, 1.0):
            return SpanSections(middle)
        if cantilever:
            return SpanSections(top)
        return SpanSections(middle, (top,) if top.stiffness(rules, 1.0) < 1 else ())

    def _deflection(self, sag: PeakSag) -> Iterator[Check]:
        rules, use, span = self.code.service, self._use, self._span(sag.cantilever)
        early, late = span.stiffness(rules, 0.0), span.stiffness(rules, 1.0)
        dead, whole = sag.dead / early, (sag.dead + sag.live) / late
        share = use.sustained_live_share
        sustained = (sag.dead + share * sag.live) / span.stiffness(rules, share)
        member = AgeingMember(self.slab.concrete, 0.0, self.slab.thickness, [span], sag.cantilever)
        ageing = rules.long_term(member, use)
        found = Deflections(dead, whole - dead, ageing.factor * sustained, 0.0, sustained)
        values = {
            "l": Quantity(sag.span, Dim.LENGTH),
            "ΔD": size(found.dead),
            "ΔL": size(found.live),
            "Δsus": size(sustained),
            "λ": Quantity(float(ageing.factor)),
            "Ie/Ig": Quantity(float(late)),
        }
        for limit in rules.deflection_criteria(found, sag.span, use, sag.cantilever):
            yield self._compare(
                "deflection",
                title=Text("Deflection"),
                clause=rules.deflection_clause,
                demand=limit.value,
                capacity=limit.limit,
                dim=limit.dim,
                formula=limit.formula,
                values=values | dict(limit.values),
                combination=self.code.loading.service.name,
                at=sag.at,
            )

    def _cracks(self, mat: BarMat) -> Iterator[Check]:
        rules, section = self.code.service, self._in_service(mat)
        if section.dead + section.live <= section.cracking:
            return
        share = self._use.sustained_live_share if rules.under_sustained_load else 1.0
        height, axis, concrete = self.slab.thickness, section.cracked.axis, self.slab.concrete
        bars = TensionBars(
            section.steel_stress(section.dead + share * section.live),
            mat.spacing,
            mat.size.diameter,
            height - section.depth,
            (height - axis) / (section.depth - axis),
            concrete.exposure,
            TensionZone(concrete, height, axis, mat.area / STRIP),
        )
        if limit := rules.crack_criterion(bars, mat.section.steel):
            yield self._compare(
                "crack_control",
                remedy=MORE_BARS if mat.stated else THICKEN,
                title=Text("Control of cracks"),
                clause=rules.crack_clause,
                demand=limit.value,
                capacity=limit.limit,
                dim=limit.dim,
                formula=limit.formula,
                values={
                    "fs": Quantity(bars.stress, Dim.STRESS),
                    "s": size(bars.spacing),
                    "dc": size(bars.inset),
                    **limit.values,
                },
                at=mat.moment.at,
            )

    def _stated_limits(self, mat: BarMat) -> Iterator[Check]:
        rules, section = self.code.members, mat.section
        required = min(float(rules.required_steel(section, mat.moment.factored * STRIP)), mat.area)
        least, most = rules.minimum_steel(section, required), rules.maximum_steel(section)
        limits = (
            MemberLimit(
                "least", Text("Least steel"), rules.cite("minimum_steel"), "As ≥ As,min",
                float(least), mat.area, Dim.STEEL_AREA,
            ),
            MemberLimit(
                "most", Text("Most steel"), rules.cite("maximum_steel"), "As ≤ As,max",
                mat.area, float(most), Dim.STEEL_AREA, at_least=False,
            ),
            MemberLimit(
                "spacing", Text("Spacing of the bars"), rules.cite("spacing"), "s ≤ smax",
                mat.spacing, float(rules.maximum_spacing(section)), at_least=False,
            ),
        )  # fmt: skip
        closest = mat.size.diameter + rules.clear_spacing(mat.size.diameter)
        if mat.spacing < closest:
            crowded = limits[2]._replace(formula="s ≥ smin", demand=closest, capacity=mat.spacing)
            limits = (*limits[:2], crowded._replace(at_least=True))
        for limit in limits:
            yield limit_check(limit, "minimum_steel", "main", elements=(self.slab.id,))


def _worst(checks: Iterable[Check]) -> Check:
    return max(checks, key=lambda check: check.badness)


def _parts(symbol: str, peak: PeakForce, dim: Dim) -> dict[str, Quantity]:
    """The unfactored forces that make up a demand."""
    return {
        f"{symbol}D": Quantity(peak.dead * STRIP, dim),
        f"{symbol}L": Quantity(peak.live * STRIP, dim),
    }
