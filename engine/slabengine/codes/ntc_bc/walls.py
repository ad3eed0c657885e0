"""NTC Baja California: walls by 6.5 and 6.1.4.5, diaphragms by 6.6, and corbels by 6.9."""

from collections.abc import Iterator
from math import inf

import numpy as np

from slabengine.codes.aci318_19.walls import SHEAR_RATIO, Aci19WallRules, rho_vertical, web_values
from slabengine.codes.ntc_bc.loading import fc_star
from slabengine.codes.ntc_bc.members.strength import vc_slender
from slabengine.codes.rules.columns import ShearStrength
from slabengine.codes.rules.members import MemberLimit, MemberProvisions, Section, Worked
from slabengine.codes.rules.members.base import stress
from slabengine.codes.rules.provisions import numbered
from slabengine.codes.rules.walls import (
    BoundaryRule,
    DiagonalRule,
    DiaphragmStrength,
    PlainRule,
    WallHinge,
    WallWeb,
    WebLimits,
)
from slabengine.model import Concrete, Steel
from slabengine.text import Text
from slabengine.units import CM, KGF_CM2, Dim, Quantity


class NtcWalls(
    Aci19WallRules,  # 6.5.1 has the same empirical formula
):
    """NTC-BC 6.1.4.5, 6.5, 6.6 and 6.9."""

    clauses = numbered(
        "NTC-BC",
        strength="6.5.1, 6.5.2.3",
        flanges="6.5.2.3",
        empirical="6.5.1",
        shear="6.5.2.5",
        web="6.5.1.2",
        ductile_web="6.5.2.5",
        boundary="6.5.2.4",
        coupling="6.1.4.5",
        openings="6.5.2.5(e)",
        plain="13",
        diaphragm="6.6.4, 6.6.5",
        diaphragm_thickness="6.6.3",
        chord="6.6.6",
        collector="6.6.6",
        corbel="6.9",
    )
    assumptions = ()
    held_length = 1.0  # 6.5.1
    moment_envelope = True  # 6.5.2.2
    unreduced_aspect = 1.2  # 6.5.2.3(b)
    opening_bars = (4, 0.95 * CM)  # 6.5.2.5
    phi_corbel = 0.8  # 6.9.1

    def empirical_strength(
        self, concrete: Concrete, thickness: float, length: float, span: float
    ) -> Worked | None:
        """NTC-BC 6.5.1."""
        return self.empirical_formula(concrete, thickness, length)

    def thickness_limits(
        self, thickness: float, clear: float, span: float, ductility: str | None
    ) -> Iterator[MemberLimit]:
        """NTC-BC 6.5.2.1.1, whose exceptions for low houses the engineer must confirm."""
        if ductility is None:
            return
        clause, title = "NTC-BC 6.5.2.1.1", Text("Least thickness of the wall")
        least = max(10 * CM, clear / 28)
        yield MemberLimit("least", title, clause, "max[10 cm, H/28] ≤ t", least, thickness)
        remedy = Text("Thicken the wall, or show that it meets the clause's terms for low houses.")
        title, usual = Text("Thickness of a ductile wall"), max(12 * CM, 0.05 * clear)
        limit = MemberLimit("ductile", title, clause, "max[12 cm, 0.05·H] ≤ t", usual, thickness)
        yield limit._replace(otherwise="conditional", remedy=remedy)

    def length_limits(self, thickness: float, length: float) -> Iterator[MemberLimit]:
        """NTC-BC 6.5.2.1. By 6.5.2.1.1 (f) and (i), L runs between cross walls or ribs."""
        remedy = Text(
            "The code's rules for shear walls end at 40 thicknesses. Brace the wall with a cross "
            "wall, a column or a rib, or thicken it."
        )
        yield MemberLimit(
            "length", Text("Length of a shear wall between its braces"), "NTC-BC 6.5.2.1",
            "L ≤ 40·t", length, 40 * thickness, Dim.LENGTH, False, "conditional", remedy,
        )  # fmt: skip

    def end_share(self, aspect: float) -> float:
        """NTC-BC 6.5.2.3(b)."""
        return 0.15 if aspect > 1.2 else min(0.25 - 0.1 * aspect, 0.4 * aspect)

    def shear_strength(
        self, members: MemberProvisions, web: WallWeb, ratio: float
    ) -> ShearStrength:
        """NTC-BC 6.5.2.5, (6.12), (6.13) and (6.15), with 2.5.1.3 under tension."""
        slender = 0.8 * vc_slender(web.tension_steel / (0.8 * web.area))
        factor = np.interp(web.aspect, (1.5, 2.0), (0.85, slender))
        factor = factor * np.clip(1 + 0.03 * web.axial / web.area / KGF_CM2, 0.0, 1.0)
        strength, force = members.root_fc(web.concrete), members.phi_shear * web.area
        vn = np.minimum(factor * strength + ratio * members.stirrup_fy(web.steel), 2 * strength)
        values = web_values(members, web, ratio) | {"k": (factor, Dim.NONE)}
        formula = "VR = FR·h·lw·min[k·√fc* + ρt·fy, 2·√fc*] [kgf/cm²]"
        return ShearStrength(force * vn, force * factor * strength, formula, values)

    def shear_factor(self, hinge: WallHinge) -> Worked | None:
        return None

    def web_limits(
        self, members: MemberProvisions, web: WallWeb, needed: float, bar: float
    ) -> WebLimits:
        """NTC-BC 6.5.1.2, and 6.5.2.5 (b) and (c)."""
        heavy = float(np.max(web.axial)) > 0.3 * web.concrete.fc * web.area
        curtains = 1 + (web.thickness > 15.05 * CM)
        if web.ductility is None and needed <= 0:
            ratio = float(members.shrinkage_ratio(web.steel, web.thickness))
            ratio *= members.shrinkage_factor(web.concrete)
            spacing = float(members.shrinkage_spacing(web.thickness))
            vertical = 0.01 if heavy or web.eccentric else ratio
            return WebLimits(vertical, ratio, spacing, spacing, curtains, self.cite("web"))
        vertical = max(rho_vertical(web.aspect, needed), needed if web.aspect <= 2 else 0.0)
        if np.max(web.shear) > 0.6 * members.root_fc(web.concrete) * web.area:
            curtains = 2
        vertical, clause = max(vertical, 0.01 * heavy), self.cite("ductile_web")
        return WebLimits(vertical, SHEAR_RATIO, 35 * CM, 35 * CM, curtains, clause)

    def plain_rule(self, concrete: Concrete) -> PlainRule:
        """NTC-BC (13.1), with the least eccentricity of 2.3.1."""
        nominal = fc_star(concrete.fc)
        values = {"FR": Quantity(0.65), "fc*": stress(nominal)}
        face = Worked(1.2 * 0.65 * nominal, self.cite("plain"), "1.2·FR·fc*", values)
        return PlainRule(face, False, 0.05, 2 * CM)

    def boundary_rule(self, ductility: str) -> BoundaryRule | None:
        """NTC-BC 6.5.2.4. By 6.5.2.1, a wall with Q = 2 may go without."""
        if ductility == "ordinary":
            return None
        return BoundaryRule(self.cite("boundary"), 0.007, (0.2, 0.15), 1 / 2, 6, 15 * CM, 0.09)

    def diagonal_rule(
        self, members: MemberProvisions, concrete: Concrete, ductility: str
    ) -> DiagonalRule | None:
        """NTC-BC 6.1.4.5, (6.1), with d = 0.9·h: every short coupling beam has diagonals."""
        most = 2.5 * members.phi_shear * members.root_fc(concrete) * 0.9
        return DiagonalRule(self.cite("coupling"), members.phi_shear, 0.0, most, 1.5)

    def diaphragm_strength(
        self, members: MemberProvisions, concrete: Concrete, steel: Steel, topping: bool
    ) -> DiaphragmStrength:
        """NTC-BC 6.6.4 and 6.6.5: as a beam of d = 0.8·h, with the least steel of a wall."""
        phi, strength = 0.8 * members.phi_shear, members.root_fc(concrete)
        return DiaphragmStrength(
            phi * float(vc_slender(0.0)) * strength,
            phi * members.stirrup_fy(steel),
            phi * 2 * strength,
            "VR = FR·0.8·Acv·min[0.2·√fc* + ρt·fy, 2·√fc*] [kgf/cm²]",
            SHEAR_RATIO,
        )

    def least_diaphragm(self, topping: bool, composite: bool) -> Worked:
        """NTC-BC 6.6.3, for panels under 6 m."""
        return Worked(4 * CM, self.cite("diaphragm_thickness"), "hmin ≤ h", {})

    def corbel_flexure(self, members: MemberProvisions, section: Section, moment: float) -> float:
        """NTC-BC 6.9.2, with z = 0.9·d, up to the balanced steel."""
        fy = members.design_fy(section.steel)
        steel = moment / (self.phi_corbel * fy * 0.9 * section.depth)
        balanced = members.steel_at_strain(section, fy / section.steel.modulus)
        return float(steel) if steel <= balanced else inf

    def corbel_stress(self, concrete: Concrete, shear_span: float) -> float:
        return inf
