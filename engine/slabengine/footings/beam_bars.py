"""A grade beam's bars, which are the same at both faces and all along, and their checks."""

import math
from collections.abc import Iterator, Sequence
from dataclasses import dataclass, replace
from typing import Any

from slabengine.checks.check import Check, Status
from slabengine.codes.rules.members import Section, ShearState
from slabengine.codes.rules.members.base import size, steel_area
from slabengine.footings.beam_forces import GradeForces
from slabengine.footings.body import FootingBody
from slabengine.members.sizing import BarCount, judged, sizes_between
from slabengine.model import FACES
from slabengine.model.bars import BarSize, bar_size
from slabengine.model.member_design import GivenCage, MemberBars, MemberDesign
from slabengine.text import Text
from slabengine.units import MM, Dim, Quantity

BARS = (12 * MM, 32 * MM)
THICKEST_STIRRUP = 16 * MM
LEGS = 2
SPACING_STEP = 25 * MM
WIDEST_SPACING = 300 * MM
SHALLOW = 250 * MM  # up to this depth, stirrups that take no shear only hold the bars
LEAST_DEPTH = 10 * MM
BENDING, SHEAR = Text("Bending of a grade beam"), Text("Shear in a grade beam")
STRONGER = Text("Make the grade beam deeper or wider, or give it more bars if they are stated.")
MORE_LEGS = Text("Give its stirrups more legs.")
WIDER = Text("Make the grade beam wider, or state fewer bars: they are checked in one layer.")


@dataclass(frozen=True)
class GradeCage:
    """Bars in one layer at each face, in closed stirrups."""

    body: FootingBody
    cover: float
    bars: BarCount
    stirrup: BarSize
    spacing: float = math.inf
    legs: int = LEGS

    def section(self, forces: GradeForces) -> Section:
        span, inset = forces.span, self.cover + self.stirrup.diameter + self.bars.size.diameter / 2
        depth, footing = max(span.depth - inset, LEAST_DEPTH), self.body.footing
        return Section(
            span.width, depth, span.depth, footing.concrete, self.body.steel, kind="beam"
        )

    def steel_needed(self, forces: GradeForces) -> float:
        """For strength and the least; where none is enough, the most that is permitted."""
        rules, section = self.body.code.members, self.section(forces)
        return float(min(rules.design_steel(section, forces.moment), rules.ductile_steel(section)))

    def stirrups_needed(self, forces: GradeForces) -> tuple[float, float]:
        """Av/s, and the widest spacing."""
        rules, section, shear = self.body.code.members, self.section(forces), forces.shear
        bare = rules.concrete_shear(section, ShearState(self.bars.area))
        if section.height <= SHALLOW and shear <= bare:
            return 0.0, WIDEST_SPACING
        concrete = self._concrete_shear(section)
        area = max(rules.stirrups_for(section, shear - concrete), rules.minimum_stirrups(section))
        return area, rules.stirrup_spacing(section, shear, concrete)

    def checks(self, forces: GradeForces) -> Iterator[Check]:
        rules, section, steel = self.body.code.members, self.section(forces), self.bars.area
        at: dict[str, Any] = {"combination": forces.combination, "at": (forces.station, 0.0)}
        span = {"l": Quantity(forces.span.length, Dim.LENGTH)}
        yield judged(
            "grade_beam:flexure", BENDING, forces.moment,
            float(rules.moment_capacity(section, steel)), Dim.MOMENT, STRONGER,
            clause=rules.cite("flexure"), formula=rules.flexure_formula,
            values=rules.flexure_values(section) | {"As": steel_area(steel)} | span, **at,
        )  # fmt: skip
        concrete, state = self._concrete_shear(section), ShearState(steel, stirrups=True)
        yield judged(
            "grade_beam:shear", SHEAR, forces.shear, rules.largest_shear(section, concrete),
            Dim.FORCE, STRONGER, clause=rules.cite("shear"), formula=rules.largest_shear_formula,
            values=rules.shear_values(section, state) | {"φVc": Quantity(concrete, Dim.FORCE)},
            **at,
        )  # fmt: skip
        further = (*self._amounts(forces), *self._leg_spacing(forces))
        yield from (each for each in further if each.status != Status.PASS)

    def design(self, forces: Sequence[GradeForces], stated: bool) -> MemberDesign:
        span = max((each.span for each in forces), key=lambda each: each.length)
        length = round(float(self.body.sides[0]), 3)
        bars = [MemberBars(face, self.bars.size, self.bars.number) for face in FACES]
        return MemberDesign(
            self.body.footing.plan,
            (*bars, MemberBars("tie", self.stirrup, spacing=self.spacing)),
            source="stated" if stated else "designed",
            size=(length, span.width, span.depth),
            cover=self.cover,
            facts=(
                (Text("Kind of footing"), Text("Grade beam")),
                (Text("Span"), Quantity(span.length, Dim.LENGTH)),
            ),
            notes=(
                Text(
                    "The bars of a grade beam run its whole length, and are anchored in its "
                    "supports at both ends."
                ),
            ),
        )

    def _concrete_shear(self, section: Section) -> float:
        state = ShearState(self.bars.area, stirrups=True)
        return float(self.body.code.members.concrete_shear(section, state))

    def _leg_spacing(self, forces: GradeForces) -> Iterator[Check]:
        """Across a beam that needs stirrups, under a code that limits it."""
        rules, (area, along) = self.body.code.members, self.stirrups_needed(forces)
        if area and math.isfinite(widest := rules.leg_spacing(along)):
            inside = forces.span.width - 2 * (self.cover + self.stirrup.diameter)
            apart = inside / max(self.legs - 1, 1)
            yield judged(
                "detailing:legs", Text("Spacing of stirrup legs across the beam"), apart, widest,
                Dim.SIZE, MORE_LEGS, Status.CONDITIONAL, clause=rules.cite("shear"),
                formula="s ≤ smax", values={"s": size(apart), "smax": size(widest)},
            )  # fmt: skip

    def _amounts(self, forces: GradeForces) -> tuple[Check, ...]:
        """The least steel, the room for the bars, and the stirrups."""
        rules, section, steel = self.body.code.members, self.section(forces), self.bars.area
        required = min(float(rules.required_steel(section, forces.moment)), steel)
        least, legs = float(rules.minimum_steel(section, required)), self.legs * self.stirrup.area
        area, widest = self.stirrups_needed(forces)
        widest = max(min(widest, legs / area if area else widest), MM)
        bar = self.bars.size.diameter
        row = self.bars.number * bar + (self.bars.number - 1) * rules.clear_spacing(bar)
        row += 2 * (self.cover + self.stirrup.diameter)
        return (
            judged(
                "detailing:bars", Text("Width for one layer of bars"), row, section.width, Dim.SIZE,
                WIDER, Status.CONDITIONAL, clause=rules.cite("spacing"), formula="bmin ≤ b",
                values={"bmin": size(row), "b": size(section.width)},
            ),
            judged(
                "minimum_steel", Text("Least steel"), least, steel, Dim.STEEL_AREA, STRONGER,
                clause=rules.cite("minimum_steel"), formula="As,min ≤ As",
                values={"As,min": steel_area(least), "As": steel_area(steel)},
            ),
            judged(
                "detailing:stirrups", Text("Spacing of a grade beam's stirrups"), self.spacing,
                widest, Dim.SIZE, STRONGER, clause=rules.cite("shear"), formula="s ≤ smax",
                values={
                    "s": size(self.spacing), "smax": size(widest), "Av": steel_area(legs),
                    "Vu": Quantity(forces.shear, Dim.FORCE),
                },
            ),
        )  # fmt: skip


def cage_for(
    body: FootingBody, cover: float, forces: Sequence[GradeForces], given: GivenCage | None
) -> GradeCage:
    """The stated bars and stirrups; those that are not, the thinnest that will do."""
    code, rules = body.code, body.code.members
    like, stated = code.practice.defaults.bar, given.ties if given else None
    stirrups = sizes_between(code, like, rules.least_stirrup, THICKEST_STIRRUP)
    for stirrup in [bar_size(stated.diameter)] if stated else stirrups:
        cage = _with_bars(GradeCage(body, cover, BarCount(stirrup, 0), stirrup), forces, given)
        if stated and stated.spacing:
            return replace(cage, spacing=stated.spacing, legs=stated.legs or LEGS)
        needs = map(cage.stirrups_needed, forces)
        widest = min(min(s, LEGS * stirrup.area / max(area, 1e-9)) for area, s in needs)
        spacing = math.floor(min(widest, WIDEST_SPACING) / SPACING_STEP + 1e-9) * SPACING_STEP
        if spacing >= rules.closest_stirrups:
            break
    return replace(cage, spacing=round(max(spacing, rules.closest_stirrups), 3))


def _with_bars(
    cage: GradeCage, forces: Sequence[GradeForces], given: GivenCage | None
) -> GradeCage:
    """Of several stated sets, the first counts."""
    code, width = cage.body.code, min(each.span.width for each in forces)
    room = width - 2 * (cage.cover + cage.stirrup.diameter)
    if given and given.bars:
        bars = given.bars[0]
        count = bars.count or max(math.floor(room / (bars.spacing or math.inf)) + 1, 2)
        return replace(cage, bars=BarCount(bar_size(bars.diameter), count))
    for bar in sizes_between(code, code.practice.defaults.bar, *BARS):
        cage = replace(cage, bars=BarCount(bar, 0))
        count = max(math.ceil(max(map(cage.steel_needed, forces)) / bar.area - 1e-9), 2)
        gap = max(code.members.clear_spacing(bar.diameter), 2 * bar.diameter)
        most = max(math.floor((room + gap) / (bar.diameter + gap)), 2)
        if count <= most:
            break
    return replace(cage, bars=BarCount(bar, min(count, most)))
