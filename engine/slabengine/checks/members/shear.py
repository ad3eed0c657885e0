"""One-way shear of the slab and its ribs, at the worst section beside each support or load."""

from collections.abc import Iterator
from dataclasses import replace
from typing import Any

import numpy as np
import shapely

from slabengine.checks.analysed_floor import AnalysedFloor
from slabengine.checks.check import Check, Status
from slabengine.checks.members.limits import deepened, least_extra, thicker_slab
from slabengine.checks.members.loads import growth_with_depth
from slabengine.checks.members.shear_plan import MODEST_STEEL, ShearPlan
from slabengine.checks.members.shear_sections import SectionLocation
from slabengine.checks.members.shear_steel import rating, shear_plans, strip_plans
from slabengine.checks.members.widened_ends import stirrup_rows, widened_ends
from slabengine.checks.wings import in_wings
from slabengine.codes.rules.members import Section, ShearState
from slabengine.codes.rules.members.base import size, steel_area
from slabengine.text import Text
from slabengine.units import MM, Dim, Quantity


def check_shear(subject: AnalysedFloor) -> Iterator[Check]:
    yield from _checks(subject, shear_plans(subject))
    yield from in_wings(subject, lambda wing: _checks(wing, strip_plans(wing)))


def _checks(subject: AnalysedFloor, plans: list[ShearPlan]) -> Iterator[Check]:
    for plan in plans:
        shear = _Shear(subject, plan)
        yield from map(shear.check, shear.worst())


def _strip_tree(subject: AnalysedFloor) -> shapely.STRtree:
    return shapely.STRtree([strip.outline for strip in subject.layout.strips])


class _Shear:
    def __init__(self, subject: AnalysedFloor, plan: ShearPlan) -> None:
        self.subject, self.plan, self.rules = subject, plan, subject.code.members
        self.rated = rating(subject, plan)
        self.capacity = plan.capacity(self.rated.depth, self.rated.steel)
        self.best = plan.capacity(self.rated.depth, plan.modest_steel(self.rated.depth))
        self._shears: list[float] = np.nan_to_num(plan.demand).tolist()
        pieces = plan.found.pieces
        facing = np.abs(pieces.normals) * pieces.lengths[:, None]
        self._facing = plan.found.shares[plan.rows] @ facing  # each section's width in x and y

    def worst(self) -> list[int]:
        """The index of the governing section of each name: the highest ratio and, among equal
        ratios, the highest stress."""
        plan, worst = self.plan, dict[str, int]()
        ratio = np.nan_to_num(plan.demand / np.maximum(self.capacity, 1e-12), nan=np.inf)
        stress = plan.demand / (plan.width * plan.depth)
        for index in np.lexsort((stress, ratio.round(2), ratio > 1)).tolist():
            worst[plan.names[index]] = index
        return [worst[name] for name in dict.fromkeys(plan.names)]

    def check(self, index: int) -> Check:
        plan, row = self.plan, self.plan.rows[index]
        section, state = plan.one(index, self.rated.depth, self.rated.steel)
        topic, formula = self.rules.shear_formula(section, state)
        bonus = f"{self.rules.joist_bonus:g}·"
        if state.joists and self.rules.joist_bonus != 1 and bonus not in formula:
            formula = formula.replace(" = ", f" = {bonus}", 1)
        place, (x, y) = plan.found.place(row), plan.found.middles[row].tolist()
        check = Check.compare(
            kind="one_way_shear",
            key=f"one_way_shear:{plan.names[index]}",
            title=Text("Shear in the ribs") if section.ribs else Text("One-way shear"),
            clause=self.rules.cite(topic, *["strip_shares"] * place.shared),
            demand=plan.demand[index],
            capacity=self.capacity[index],
            dim=Dim.FORCE,
            formula=formula,
            values=self.rules.shear_values(section, state),
            combination=plan.found.forces.combination[row],
            details=self._details(index, place),
            elements=tuple(dict.fromkeys(region.id for region in plan.regions(index))),
            at=(x, y),
            shape=place.shape,
        )
        if check.status == Status.FAIL:
            return self._with_remedy(check, index, section, state)
        return replace(check, note=self._reliance(index)) if check.status == Status.PASS else check

    def _direction(self, index: int) -> str:
        """The axis that is nearest to the normal of a section."""
        x, y = self._facing[index]
        return "x" if x >= y - MM else "y"

    def _strips_crossed(self, place: SectionLocation, direction: str) -> list[str]:
        numbers = sorted(self.subject.once(_strip_tree).query(place.shape, "intersects"))
        crossed = (self.subject.layout.strips[number] for number in numbers)
        return [strip.id for strip in crossed if strip.direction == direction]

    def _details(self, index: int, place: SectionLocation) -> dict[str, Any]:
        plan, rated = self.plan, self.rated
        direction = self._direction(index)
        details = {
            "strips": list(place.strips or self._strips_crossed(place, direction)),
            "supports": list(place.supports),
            "direction": direction,
            "tension_face": "top" if plan.top[index] else "bottom",
            "width_m": float(plan.width[index]),
            "d_m": float(rated.depth[index]),
            "As_mm2": float(rated.steel[index]) / MM**2,
            "Vu_kN": self._shears[index],
        }
        if self.subject.bars and self.subject.bars.designed and not self.subject.floor.prestress:
            details["capacity_max_kN"] = float(max(self.best[index], self.capacity[index]))
        if self.best[index] >= plan.demand[index]:
            details["As_required_mm2"] = float(rated.needed[index]) / MM**2
        if rated.provided is not None:
            details["As_provided_mm2"] = float(rated.provided[index]) / MM**2
        return details

    def _reliance(self, index: int) -> Text | None:
        rated = self.rated
        if rated.needed[index] <= rated.flexural[index]:
            return None
        return Text(
            "It passes with {area} of fully anchored bars in tension across this section, which "
            "is {width} wide. Flexure and shrinkage alone need {flexural}.",
            area=steel_area(min(rated.needed[index], rated.steel[index])),
            width=Quantity(float(self.plan.width[index]), Dim.LENGTH),
            flexural=steel_area(rated.flexural[index]),
        )

    def _with_remedy(self, check: Check, index: int, section: Section, state: ShearState) -> Check:
        """A failed check with its remedy: stirrups for ribs; for a solid slab more flexural steel,
        stirrups where the code has them, or else more depth."""
        assert check.demand is not None and check.at is not None
        demand, rules = check.demand, self.rules
        if remedy := widened_ends(self.subject, check, section, state):
            return replace(check, status=Status.CONDITIONAL, remedy=remedy)
        if section.ribs and (remedy := self._stirrups(demand, section, state)):
            return replace(check, status=Status.CONDITIONAL, remedy=remedy)
        if self.best[index] >= demand:
            remedy = Text(
                "Provide {area} of fully anchored bars across this section, which is {width} wide.",
                area=steel_area(self.rated.needed[index]),
                width=Quantity(section.width, Dim.LENGTH),
            )
            bars = self.subject.bars
            status = Status.FAIL if bars and not bars.designed else Status.CONDITIONAL
            return replace(check, status=status, remedy=remedy)
        if remedy := stirrup_rows(self.subject, check, section, state):
            return replace(check, status=Status.CONDITIONAL, remedy=remedy)
        growth = growth_with_depth(self.subject, check.at)

        def works(extra: float) -> bool:
            deeper = deepened(section, extra)
            modest = min(MODEST_STEEL * deeper.width * deeper.depth, rules.ductile_steel(deeper))
            capacity = rules.concrete_shear(deeper, state._replace(steel=max(state.steel, modest)))
            return bool(capacity >= demand * (1 + growth * extra))

        return replace(check, remedy=thicker_slab(section.height, least_extra(works)))

    def _stirrups(self, demand: float, section: Section, state: ShearState) -> Text | None:
        """One leg in each rib, if the ribs are large enough for the shear."""
        count = section.width / section.rib_width
        rib = replace(section, width=section.rib_width, ribs=1.0)
        state = state._replace(steel=state.steel / count, stirrups=True)
        shear, concrete = demand / count, self.rules.concrete_shear(rib, state)
        if shear > self.rules.largest_shear(rib, concrete):
            return None
        needed = max(
            self.rules.stirrups_for(rib, shear - concrete), self.rules.minimum_stirrups(rib)
        )
        leg = self.subject.code.bars.nearest_size(self.rules.least_stirrup)
        spacing = min(leg.area / needed, self.rules.stirrup_spacing(rib, shear, concrete))
        if spacing < self.rules.closest_stirrups:
            return None
        return Text(
            "Give each rib here a {bar} stirrup leg every {spacing}, or make the slab solid.",
            bar=leg.name,
            spacing=size(spacing // (10 * MM) * 10 * MM),
        )
