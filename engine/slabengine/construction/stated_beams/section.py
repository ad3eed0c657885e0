"""A stated section of beam: its shape, and the forces that it is checked for."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass, replace
from functools import cached_property
from itertools import groupby
from typing import Any

import numpy as np

from slabengine.analysis.sections import BeamSection
from slabengine.analysis.torsion import tube_of
from slabengine.checks.check import Check, Status
from slabengine.checks.members.beams.places import BarPlace, places_of, side_places
from slabengine.checks.members.limits import limit_check
from slabengine.codes.code import Code
from slabengine.codes.rules.columns import ColumnWeb
from slabengine.codes.rules.members import (
    MemberLimit,
    MemberProvisions,
    Section,
    ShearState,
    Worked,
)
from slabengine.codes.rules.members.shear import Tube
from slabengine.codes.rules.stated_beams import PrestressedWeb
from slabengine.model import Face, Steel
from slabengine.model.bars import bar_size
from slabengine.model.member_design import BarRole, MemberBars
from slabengine.model.stated_beams import StatedBeam
from slabengine.text import Text
from slabengine.units import Quantity

STATED = "Pu, Mu, Vu, Tu"  # stands for a combination
STRENGTHEN = Text("Make the section larger, or give it more steel.")


def area_of(diameters: Sequence[float]) -> float:
    return sum(bar_size(each).area for each in diameters)


@dataclass(frozen=True)
class BeamUnderForces:
    part: StatedBeam
    code: Code
    steel: Steel

    @property
    def rules(self) -> MemberProvisions:
        return self.code.members

    @property
    def inside(self) -> float:
        """From a face to the inside of the stirrups."""
        return self.part.cover + self.part.stirrups.diameter

    @property
    def corner(self) -> BarPlace:
        """Stands for the bars of a section that has only tendons."""
        return BarPlace(bar_size(self.part.stirrups.diameter), 0.0, self.inside)

    @cached_property
    def places(self) -> list[BarPlace]:
        """Of the bars in tension."""
        return self.layers(self.part.bars)

    def layers(self, diameters: Sequence[float]) -> list[BarPlace]:
        return places_of(self.code, list(map(bar_size, diameters)), self.part.width, self.inside)

    @cached_property
    def shape(self) -> BeamSection:
        return BeamSection(self.part.width, self.part.depth, 0.0, (0.0, 0.0), 0.0)

    @property
    def gross(self) -> float:
        part, walls = self.part, 2 * (self.part.wall or np.inf)
        return part.width * part.depth - max(part.width - walls, 0) * max(part.depth - walls, 0)

    @property
    def modulus(self) -> float:
        """Of its gross section, at either face."""
        part, walls = self.part, 2 * (self.part.wall or np.inf)
        void = max(part.width - walls, 0) * max(part.depth - walls, 0) ** 3
        return (part.width * part.depth**3 - void) / (6 * part.depth)

    @property
    def tension(self) -> float:
        """The area of bars that is as strong as its bars and tendons together."""
        tendons, fy = self.part.tendons, self.rules.design_fy(self.steel)
        return area_of(self.part.bars) + (tendons.area * tendons.stress / fy if tendons else 0.0)

    @cached_property
    def section(self) -> Section:
        """At the depth of all its tension. A box is a T whose web is both its walls."""
        part = self.part
        arms = sum(place.size.area * (part.depth - place.inset) for place in self.places)
        if part.tendons:
            arms += (self.tension - area_of(part.bars)) * part.tendons.depth
        web = 2 * part.wall if part.wall else part.width
        face: Face = "top" if part.moment < 0 else "bottom"
        return Section(
            web, arms / self.tension, part.depth, part.concrete, self.steel, face, "beam",
            part.width - web, part.wall or 0.0, self.gross,
        )  # fmt: skip

    @cached_property
    def web(self) -> PrestressedWeb:
        """Its concrete's part in shear: with prestress, with an axial load, or with neither."""
        part, rules, section = self.part, self.rules, self.section
        steel, shear = area_of(part.bars), abs(part.shear)
        if part.tendons:
            forces = shear, abs(part.moment)
            return self.code.beams.prestressed_web(rules, section, part.tendons, steel, forces)
        found = self._with_axial(steel) if part.axial else self._unloaded(steel)
        return PrestressedWeb(section, found, rules.stirrup_spacing(section, shear, found.value), 1)

    def _unloaded(self, steel: float) -> Worked:
        rules, section = self.rules, self.section
        state = ShearState(steel, stirrups=self.stirrups >= rules.minimum_stirrups(section))
        topic, formula = rules.shear_formula(section, state)
        strength = float(rules.concrete_shear(section, state))
        return Worked(strength, rules.cite(topic), formula, rules.shear_values(section, state))

    def _with_axial(self, steel: float) -> Worked:
        part, columns = self.part, self.code.columns
        every = area_of((*part.bars, *part.opposite, *part.side))
        web = ColumnWeb(self.rules.reduced(self.section), np.array([part.axial]), every, steel)
        found = columns.shear_strength(self.rules, web, self.stirrups)
        values = {s: Quantity(float(np.max(v)), dim) for s, (v, dim) in found.values.items()}
        values.pop("Vmax", None)
        formula = found.formula.partition("; ")[2]
        return Worked(float(np.max(found.concrete)), columns.cite("shear"), formula, values)

    @property
    def stirrups(self) -> float:
        """Av/s."""
        own = self.part.stirrups
        return (own.legs or 2) * bar_size(own.diameter).area / (own.spacing or np.inf)

    @cached_property
    def tube(self) -> Tube:
        return tube_of(self.shape, self.part.cover, self.part.stirrups.diameter)

    @property
    def hollow(self) -> bool:
        return bool(self.part.wall) and self.gross < self.code.beams.hollow_share * self.tube.area

    @cached_property
    def gain(self) -> float:
        """On its threshold and cracking torques."""
        part, stress = self.part, self.part.axial / self.gross
        if tendons := part.tendons:
            stress = tendons.force / self.gross if tendons.fcp is None else tendons.fcp
        return self.code.beams.torsion_gain(self.rules, part.concrete, stress) if stress else 1.0

    @cached_property
    def threshold(self) -> float:
        tube = self.tube._replace(area=self.gross) if self.hollow else self.tube
        return self.gain * self.rules.threshold_torque(self.part.concrete, tube)

    @cached_property
    def torque(self) -> float:
        """That of the first stage in full, and the rest as far as cracking leaves it."""
        part, later = self.part, abs(self.part.torque)
        if later and not part.equilibrium:
            later = min(later, self.gain * self.rules.cracking_torque(part.concrete, self.tube))
        return abs(part.torque_before) + later

    @property
    def twisted(self) -> bool:
        return self.torque > 0 and self.torque >= self.threshold

    @cached_property
    def web_rules(self) -> MemberProvisions:
        torque = self.torque * self.twisted
        return self.rules.for_web(self.web.section, self.tube, abs(self.part.shear), torque)

    @property
    def for_torsion(self) -> float:
        """At/s, of one leg."""
        if not self.twisted:
            return 0.0
        at_45 = self.web_rules.torsion_stirrups(self.steel, self.tube, self.torque)
        return at_45 / self.web.cotangent

    @property
    def torsion_bars(self) -> float:
        """Al."""
        if not self.twisted:
            return 0.0
        truss = self.for_torsion * self.tube.core_perimeter * self.web.cotangent**2
        own = self.web_rules.torsion_longitudinal(self.section, self.tube, self.for_torsion)
        return max(own, truss) if self.web.cotangent > 1 else own

    @property
    def chord_steel(self) -> float:
        """What torsion takes of each face's steel: half of what the side bars leave. Those take
        no more than the share of the sides in its perimeter."""
        sides = self.part.depth / (self.part.depth + self.part.width) * self.torsion_bars
        return (self.torsion_bars - min(area_of(self.part.side), sides)) / 2

    def compare(self, kind: str, name: str = "", **fields: Any) -> Check:
        key = f"{kind}:{name}" if name else kind
        check = Check.compare(
            kind=kind, key=key, elements=(self.part.id,), combination=STATED, **fields
        )
        return replace(check, remedy=STRENGTHEN) if check.status == Status.FAIL else check

    def limit(self, kind: str, limit: MemberLimit) -> Check:
        return limit_check(limit, kind, "section", elements=(self.part.id,))

    @cached_property
    def rows(self) -> dict[BarRole, list[tuple[BarPlace, float]]]:
        """Each bar, with its height over the middle of the section."""
        part, up = self.part, 1 if self.part.moment < 0 else -1
        own: BarRole = "top" if up > 0 else "bottom"
        other: BarRole = "bottom" if up > 0 else "top"
        side = side_places(list(map(bar_size, part.side)), 2, self.shape, self.inside)
        faces = (own, self.places, up), (other, self.layers(part.opposite), -up)
        return {
            role: [(place, sense * (part.depth / 2 - place.inset)) for place in places]
            for role, places, sense in (*faces, ("longitudinal", side, 1))
        }

    def bar_sets(self) -> Iterator[MemberBars]:
        for role, bars in self.rows.items():
            for size, equal in groupby(bars, key=lambda bar: bar[0].size):
                points = tuple((place.aside, height) for place, height in equal)
                yield MemberBars(role, size, len(points), points=points)
        if bent := self.part.bent:
            yield MemberBars("diagonal", bar_size(bent.diameter), bent.count, bent.spacing)
