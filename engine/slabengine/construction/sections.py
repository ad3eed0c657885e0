"""A section of a shell, folded plate, arch or plastic hinge, under forces that are stated."""

from collections.abc import Iterator
from dataclasses import dataclass, replace
from functools import cached_property, partial
from typing import Any

import numpy as np
import shapely

from slabengine.checks.check import Check, Status
from slabengine.checks.members.limits import limit_check
from slabengine.codes.code import Code
from slabengine.codes.rules.columns import ColumnWeb, Strut
from slabengine.codes.rules.members import MemberLimit, Section
from slabengine.codes.rules.members.base import steel_area, stress
from slabengine.construction.plain_sections import STATED, plain_findings
from slabengine.construction.stated_beams import check_stated_beam
from slabengine.errors import CannotAnalyse
from slabengine.interaction import InteractionSurface, ReinforcedSection, interaction_surface
from slabengine.members import LoadedBuilding, MemberFindings
from slabengine.members.sizing import bond_of
from slabengine.members.verdicts import checked_part
from slabengine.model import XY, Steel
from slabengine.model.bars import BarSize, bar_size
from slabengine.model.construction import StatedSection
from slabengine.model.member_design import GivenSet, InteractionDiagram, MemberBars, MemberDesign
from slabengine.model.stated_beams import StatedBeam
from slabengine.results import MemberResult
from slabengine.text import Text
from slabengine.units import Dim, Quantity

COLUMN_LOAD = 0.1  # the Pu/(f'c·Ag) over which a hinge is confined as a column
UP = (0.0, 1.0)  # the direction of its moment
SCOPE = Text(
    "A stated section is checked for its stated forces alone. They must include the effects of "
    "buckling, and bars that cross it the other way need a section of their own."
)
HOOKS = Text(
    "Run the top and bottom bars to the far face of the column's core, and end them in hooks of "
    "90° with tails of 12 diameters."
)
STRENGTHEN = Text("Make the section thicker, or give it more steel.")


def check_sections(structure: LoadedBuilding) -> Iterator[MemberResult]:
    for part in structure.building.parts:
        if isinstance(part, StatedSection) and part.bars:
            section = SectionUnderForces(part, part.bars, structure.code, structure.building.steel)
            yield checked_part(part, section.findings, gravity_only=False)
        elif isinstance(part, StatedSection):
            findings = partial(plain_findings, part, structure.code)
            yield checked_part(part, findings, gravity_only=False)
        elif isinstance(part, StatedBeam):
            findings = partial(check_stated_beam, part, structure.code, structure.building.steel)
            yield checked_part(part, findings, gravity_only=False)


@dataclass(frozen=True)
class SectionUnderForces:
    """Its width lies along x."""

    part: StatedSection
    bars: GivenSet
    code: Code
    steel: Steel

    def findings(self) -> MemberFindings:
        if 2 * self._inset > min(self.part.thickness, self.part.width):
            raise CannotAnalyse(Text("The cover and the bars leave no depth in it."))
        elements = (self.part.id,)
        limits = [*self._steel_limits(), *(self._confinement() if self.part.hinge else ())]
        limits += [self._anchorage(self.part.end_column)] if self.part.end_column else []
        checks = (limit_check(limit, "detailing", "section", elements=elements) for limit in limits)
        every = self._axial_flexure(), self._shear(), *checks
        return MemberFindings(every, (SCOPE, *self.code.columns.assumptions), self._design())

    @property
    def _bar(self) -> BarSize:
        return bar_size(self.bars.diameter)

    @property
    def _inset(self) -> float:
        ties = self.part.ties
        return self.part.cover + (ties.diameter if ties else 0.0) + self._bar.diameter / 2

    @property
    def _face_steel(self) -> float:
        bars = self.bars
        return self._bar.area * (
            self.part.width / bars.spacing if bars.spacing else bars.count or 0
        )

    @property
    def _tie_steel(self) -> float:
        """Av/s."""
        ties = self.part.ties
        if not (ties and ties.spacing):
            return 0.0
        return (ties.legs or 2) * bar_size(ties.diameter).area / ties.spacing

    @property
    def _web(self) -> Section:
        part, depth = self.part, self.part.thickness - self._inset
        kind: Any = "beam" if part.ties else "one_way"
        return Section(part.width, depth, part.thickness, part.concrete, self.steel, kind=kind)

    @cached_property
    def _points(self) -> tuple[XY, ...]:
        part, count = self.part, max(round(self._face_steel / self._bar.area), 2)
        edge = part.width / count / 2 if self.bars.spacing else self._inset
        across = np.linspace(edge - part.width / 2, part.width / 2 - edge, count).tolist()
        return tuple(
            (x, side * (part.thickness / 2 - self._inset)) for side in (-1, 1) for x in across
        )

    @cached_property
    def _surface(self) -> InteractionSurface:
        x, y, area = self.part.width / 2, self.part.thickness / 2, 2 * self._face_steel
        bars = tuple((*at, area / len(self._points)) for at in self._points)
        law = self.code.columns.law(self.code.members, self.part.concrete, self.steel)
        return interaction_surface(ReinforcedSection(shapely.box(-x, -y, x, y), bars), law)

    @cached_property
    def _moment(self) -> float:
        """The stated one, or that of the least eccentricity of a short member."""
        part, steel = self.part, 2 * self._face_steel
        if part.axial <= 0:
            return abs(part.moment)
        gross, one = part.width * part.thickness, np.ones(1)
        strut = Strut(
            part.axial * one, one, abs(part.moment) * one, one, part.thickness, None,
            part.thickness, gross, gross * part.thickness**2 / 12, steel,
            steel * (part.thickness / 2 - self._inset) ** 2,
            self.code.loading.modulus(part.concrete), self._surface.law,
        )  # fmt: skip
        found = self.code.columns.second_order(strut)
        return float(max(np.max(found.moment), np.max(found.least)))

    def _clause(self, own: str, topic: str = "shell") -> str:
        return "; ".join(filter(None, (self.code.construction.clauses.get(topic), own)))

    def _compare(self, kind: str, **fields: Any) -> Check:
        fields |= {"key": kind, "elements": (self.part.id,), "combination": STATED}
        check = Check.compare(kind=kind, **fields)
        return replace(check, remedy=STRENGTHEN) if check.status == Status.FAIL else check

    def _axial_flexure(self) -> Check:
        part, surface, moment = self.part, self._surface, self._moment
        found = surface.radial([(part.axial, 0.0, moment)])
        ratio, by_force = float(found.ratio[0]), 2 * moment <= abs(part.axial) * part.thickness
        demand = abs(part.axial) if by_force else moment
        return self._compare(
            "axial_flexure",
            title=Text("Axial load and bending"),
            clause=self._clause(self.code.columns.cite("strength")),
            demand=demand,
            capacity=demand / ratio if ratio else surface.max_axial,
            dim=Dim.FORCE if by_force else Dim.MOMENT,
            formula="Pu ≤ φPn" if by_force else "Mu ≤ φMn",
            values={
                "Pu": Quantity(part.axial, Dim.FORCE),
                "Mu": Quantity(moment, Dim.MOMENT),
                "Ag": Quantity(part.width * part.thickness, Dim.AREA),
                "Ast": steel_area(2 * self._face_steel),
                "fy": stress(surface.law.fy),
                **self.code.members.strength_values(part.concrete, float(found.phi[0])),
            },
            details={"max_axial_kN": surface.max_axial, "Pu_kN": part.axial},
        )

    def _shear(self) -> Check:
        rules, steel = self.code.columns, self._face_steel
        web = ColumnWeb(self._web, np.array([self.part.axial]), 2 * steel, steel)
        strength = rules.shear_strength(self.code.members, web, self._tie_steel)
        values = {s: Quantity(float(np.max(v)), dim) for s, (v, dim) in strength.values.items()}
        return self._compare(
            "one_way_shear",
            title=Text("One-way shear"),
            clause=self._clause(rules.cite("shear")),
            demand=abs(self.part.shear),
            capacity=float(np.max(strength.total)),
            dim=Dim.FORCE,
            formula=strength.formula,
            values=values | {"Av/s": Quantity(self._tie_steel, Dim.STEEL_PER_WIDTH)},
        )

    def _steel_limits(self) -> Iterator[MemberLimit]:
        part, rules = self.part, self.code.members
        clause = self._clause(rules.cite("shrinkage"))
        ratio = rules.shrinkage_ratio(self.steel, part.thickness) * rules.shrinkage_factor(
            part.concrete
        )
        least, area = float(ratio) * part.width * part.thickness, 2 * self._face_steel
        yield MemberLimit(
            "least", Text("Least steel"), clause, "As ≥ As,min", least, area, Dim.STEEL_AREA
        )
        if spacing := self.bars.spacing:
            widest, title = (
                float(rules.shrinkage_spacing(part.thickness)),
                Text("Spacing of the bars"),
            )
            yield MemberLimit("spacing", title, clause, "s ≤ smax", spacing, widest, at_least=False)

    def _confinement(self) -> Iterator[MemberLimit]:
        """That of the ends of a beam, or of a column, in a ductile frame."""
        part, ties, frame = self.part, self.part.ties, self.code.columns.ductile_frame("special")
        assert ties and ties.spacing
        gross, fc, bar = part.width * part.thickness, part.concrete.fc, self._bar.diameter
        as_column = part.axial > COLUMN_LOAD * fc * gross
        if as_column:
            widest = frame.columns.ends.spacing(min(part.width, part.thickness), bar, ties.diameter)
        else:
            widest = frame.beams.hoops.spacing(self._web.depth, bar, ties.diameter)
        clause = self._clause(frame.clauses["hoops" if as_column else "beam_hoops"], "hinge")
        title = Text("Spacing of the hoops at a hinge")
        yield MemberLimit("hoops", title, clause, "s ≤ smax", ties.spacing, widest, at_least=False)
        if as_column:
            core = [side - 2 * part.cover for side in (part.width, part.thickness)]
            by_cover, alone = frame.columns.confinement
            share = max(by_cover * (gross / (core[0] * core[1]) - 1), alone)
            least = share * max(core) * fc / self.code.members.stirrup_fy(self.steel)
            yield MemberLimit(
                "confinement", Text("Confinement of a hinge"), clause,
                f"Ash/s ≥ max[{by_cover:g}·(Ag/Ach − 1), {alone:g}]·bc·f'c/fyt",
                least, self._tie_steel, Dim.STEEL_PER_WIDTH,
            )  # fmt: skip

    def _anchorage(self, column: float) -> MemberLimit:
        """Of its top and bottom bars, hooked at the far face of a column's core."""
        part, columns = self.part, self.code.columns
        outside = self._inset - self._bar.diameter / 2  # the column's cover and ties are as its own
        spacing = part.width * self._bar.area / self._face_steel
        bond = bond_of(self._bar, part.concrete, self.steel, outside, spacing)
        clause = self._clause(columns.ductile_frame("special").clauses["anchorage"], "hinge")
        return MemberLimit(
            "anchorage", Text("Hooks of beam bars in the joint"), clause, "ldh ≤ la",
            columns.joint_hook(self.code.bars, bond), column - outside,
            remedy=Text("Use thinner bars, or a deeper column."),
        )  # fmt: skip

    def _design(self) -> MemberDesign:
        part, outline = self.part, self._surface.section.outline
        given, where = self.bars, Text("each face")
        bars = [
            MemberBars("main", self._bar, given.count, given.spacing, self._points, where=where)
        ]
        if ties := part.ties:
            ring = shapely.get_coordinates(outline.buffer(-part.cover - ties.diameter / 2)).tolist()
            hoop = tuple((x, y) for x, y in ring)
            zone = Text("for two effective depths each way") if part.hinge else None
            size = bar_size(ties.diameter)
            bars.append(MemberBars("tie", size, spacing=ties.spacing, paths=(hoop,), where=zone))
        curve = tuple((m, p) for m, p in self._surface.curve(UP).tolist())
        title = Text("Axial load and bending")
        diagram = InteractionDiagram(title, curve, ((self._moment, part.axial),))
        sizes = part.width, part.thickness
        notes = (HOOKS,) if part.end_column else ()
        return MemberDesign(
            outline, tuple(bars), (diagram,), "stated", sizes, part.cover, (), notes
        )
