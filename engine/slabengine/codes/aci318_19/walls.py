"""ACI 318-19: walls, diaphragms and corbels, as recalled. Other codes borrow their mechanics."""

from math import inf

import numpy as np

from slabengine.codes.rules.columns import ShearStrength
from slabengine.codes.rules.members import MemberProvisions, Section, Worked
from slabengine.codes.rules.members.base import Reals, root, size, stress
from slabengine.codes.rules.provisions import numbered
from slabengine.codes.rules.walls import (
    BoundaryRule,
    DiagonalRule,
    DiaphragmStrength,
    PlainRule,
    WallHinge,
    WallProvisions,
    WallWeb,
    WebLimits,
)
from slabengine.model import Concrete, Steel
from slabengine.text import Text
from slabengine.units import MM, MPA, Dim, Quantity

SHEAR_RATIO = 0.0025  # the least each way in a web that works in shear
GRADE_420 = 410 * MPA  # which takes in 60 ksi and 4200 kgf/cm²


def recalled(code: str) -> Text:
    return Text(
        "The rules of {code} for walls, diaphragms and corbels are assumed as recalled, and were "
        "not checked against its text: confirm them.",
        code=code,
    )


def borrowed(code: str) -> Text:
    return Text(
        "Rules for walls, diaphragms and corbels that are not taken from this code's own text "
        "follow {code}, and were not checked against that text: confirm them.",
        code=code,
    )


def alpha_c(aspect: float) -> float:
    """ACI 318-19 11.5.4.3, for a root of MPa."""
    return float(np.interp(aspect, (1.5, 2.0), (0.25, 0.17)))


def rho_vertical(aspect: float, needed: float) -> float:
    """ACI 318-19 11.6.2(a): it need not exceed the horizontal ratio that shear needs."""
    ratio = SHEAR_RATIO + 0.5 * (2.5 - aspect) * max(needed - SHEAR_RATIO, 0.0)
    return max(SHEAR_RATIO, min(ratio, needed))


def web_values(members: MemberProvisions, web: WallWeb, ratio: float) -> dict[str, tuple]:
    """The symbols that every formula for a wall's shear has."""
    strengths = members.strength_values(web.concrete, members.phi_shear)
    return {
        **{name: (each.value, each.dim) for name, each in strengths.items()},
        "lw": (web.length, Dim.LENGTH),
        "h": (web.thickness, Dim.SIZE),
        "ρt": (ratio, Dim.NONE),
        "fy": (members.stirrup_fy(web.steel), Dim.STRESS),
        "Nu": (web.axial, Dim.FORCE),
    }


class Aci19Corbels(WallProvisions):
    """ACI 318-19 16.5."""

    phi_corbel = 0.75  # 21.2.1

    def corbel_flexure(self, members: MemberProvisions, section: Section, moment: float) -> float:
        """ACI 318-19 16.5.4.5: by the stress block, with the corbel's strength factor."""
        steel = members.required_steel(section, moment * members.phi_flexure / self.phi_corbel)
        return float(steel) if steel <= members.maximum_steel(section) else inf

    def corbel_stress(self, concrete: Concrete, shear_span: float) -> float:
        """ACI 318-19 16.5.2.5."""
        if concrete.lightweight_factor >= 1:
            return inf
        return min((0.2 - 0.07 * shear_span) * concrete.fc, (5.5 - 1.9 * shear_span) * MPA)


class Aci19Diaphragms(WallProvisions):
    """ACI 318-19 12.5 and 18.12."""

    confined_collector = 0.2  # 18.12.7.6

    def diaphragm_strength(
        self, members: MemberProvisions, concrete: Concrete, steel: Steel, topping: bool
    ) -> DiaphragmStrength:
        """ACI 318-19 12.5.3.3, 12.5.3.4 and 18.12.9.3. A topping is cracked over the joints."""
        phi, strength = members.phi_shear, root(concrete.fc)
        bars, most = phi * members.stirrup_fy(steel), phi * 0.66 * strength
        if topping:
            return DiaphragmStrength(0.0, bars, most, "φVn = φ·Acv·min[ρt·fy, 0.66·√f'c]")
        formula = "φVn = φ·Acv·min[0.17·λ·√f'c + ρt·fy, 0.66·√f'c]"
        alone = phi * 0.17 * concrete.lightweight_factor * strength
        return DiaphragmStrength(alone, bars, most, formula)

    def least_diaphragm(self, topping: bool, composite: bool) -> Worked:
        """ACI 318-19 18.12.6.1."""
        least = (65 if topping and not composite else 50) * MM
        return Worked(least, self.cite("diaphragm_thickness"), "hmin ≤ h", {})


class Aci19WallRules(Aci19Corbels, Aci19Diaphragms):
    """ACI 318-19 11 and 18.10."""

    clauses = numbered(
        "ACI 318-19",
        strength="11.5.2",
        flanges="18.10.5",
        empirical="11.5.3",
        shear="11.5.4",
        ductile_shear="18.10.3",
        web="11.6, 11.7",
        ductile_web="18.10.2",
        boundary="18.10.6",
        coupling="18.10.7",
        openings="11.7.5",
        plain="14.3.1, 14.5",
        diaphragm="12.5.3",
        diaphragm_thickness="18.12.6",
        chord="12.5.2",
        collector="12.5.4",
        corbel="16.5",
    )
    assumptions: tuple[Text, ...] = (recalled("ACI 318-19"),)
    held_length = 0.8  # 11.5.3.2
    phi_empirical = 0.65  # 11.5.3.3
    most_shear = 0.66  # 11.5.4.2
    widest = 450 * MM  # 11.7.2.1
    ductile: tuple[str, ...] = ("special",)  # the walls that the seismic chapter holds for

    def empirical_strength(
        self, concrete: Concrete, thickness: float, length: float, span: float
    ) -> Worked | None:
        """ACI 318-19 11.5.3.1, for the thicknesses of Table 11.3.1.1."""
        if thickness < max(100 * MM, span / 25) - MM / 2:
            return None
        return self.empirical_formula(concrete, thickness, length)

    def empirical_formula(self, concrete: Concrete, thickness: float, length: float) -> Worked:
        phi, reserve = self.phi_empirical, max(1 - (length / (32 * thickness)) ** 2, 0.0)
        values = {"φ": Quantity(phi), "f'c": stress(concrete.fc), "h": size(thickness)}
        return Worked(
            0.55 * phi * concrete.fc * thickness * reserve,
            self.cite("empirical"),
            "φpn = 0.55·φ·f'c·h·(1 − (k·lc/(32·h))²)",
            values | {"k·lc": Quantity(length, Dim.LENGTH)},
        )

    def shear_coefficient(self, web: WallWeb) -> Reals:
        """ACI 318-19 11.5.4.3 and 11.5.4.4: αc, which falls under net tension."""
        pulled = 0.17 * np.maximum(1 + web.axial / web.area / (3.5 * MPA), 0.0)
        return np.where(web.axial < 0, pulled, alpha_c(web.aspect))

    def shear_strength(
        self, members: MemberProvisions, web: WallWeb, ratio: float
    ) -> ShearStrength:
        """ACI 318-19 11.5.4.2 and 11.5.4.3."""
        alpha, strength = self.shear_coefficient(web), root(web.concrete.fc)
        force, light = members.phi_shear * web.area, web.concrete.lightweight_factor
        vc = alpha * light * strength
        vn = np.minimum(vc + ratio * members.stirrup_fy(web.steel), self.most_shear * strength)
        values = web_values(members, web, ratio) | {"αc": (alpha, Dim.NONE), "λ": (light, Dim.NONE)}
        formula = f"φVn = φ·h·lw·min[αc·λ·√f'c + ρt·fy, {self.most_shear}·√f'c]"
        return ShearStrength(force * vn, force * vc, formula, values)

    def shear_factor(self, hinge: WallHinge) -> Worked | None:
        """ACI 318-19 18.10.3.1. Mpr is taken as 1.25·Mn."""
        if hinge.ductility not in self.ductile or hinge.aspect <= 1.5:
            return self.brittle_factor(hinge)
        omega, storeys = max(1.25 * hinge.overstrength, 1.5), hinge.storeys
        modes = 0.9 + storeys / 10 if storeys <= 6 else min(1.3 + storeys / 30, 1.8)
        modes = modes if hinge.aspect >= 2 else 1.0
        values = {"Ωv": Quantity(omega), "ωv": Quantity(modes)}
        formula = "Vu = min[Ωv·ωv, 3]·Ve"
        return Worked(min(omega * modes, 3.0), self.cite("ductile_shear"), formula, values)

    def brittle_factor(self, hinge: WallHinge) -> Worked | None:
        """ACI 318-19 21.2.4.1: φ is 0.60 unless Vn reaches the shear that goes with Mn."""
        if hinge.ductility != "special":
            return None
        factor = min(max(0.75 * hinge.overstrength, 1.0), 0.75 / 0.60)
        formula = "Vu = max[min[0.75·Mn/Mu, 0.75/0.60], 1]·Ve"
        values = {"Mn/Mu": Quantity(hinge.overstrength)}
        return Worked(factor, self.cite("ductile_shear"), formula, values)

    def works_in_shear(self, members: MemberProvisions, web: WallWeb) -> bool:
        """ACI 318-19 11.6.1."""
        return bool(np.any(web.shear > self.shear_strength(members, web, 0.0).concrete / 2))

    def web_limits(
        self, members: MemberProvisions, web: WallWeb, needed: float, bar: float
    ) -> WebLimits:
        """ACI 318-19 11.6, 11.7 and 18.10.2."""
        spacing, curtains = min(3 * web.thickness, self.widest), 1 + (web.thickness > 250.5 * MM)
        small = bar < 16.1 * MM and web.steel.fy >= GRADE_420
        vertical, horizontal = (0.0012, 0.002) if small else (0.0015, SHEAR_RATIO)
        limits = WebLimits(vertical, horizontal, spacing, spacing, curtains, self.cite("web"))
        if self.works_in_shear(members, web):
            limits = limits._replace(
                vertical=rho_vertical(web.aspect, needed), horizontal=SHEAR_RATIO
            )
        if needed > 0:
            limits = limits._replace(
                vertical_spacing=min(spacing, web.length / 3),
                horizontal_spacing=min(spacing, web.length / 5),
            )
        return self.ductile_web(web, needed, limits) if web.ductility in self.ductile else limits

    def ductile_web(self, web: WallWeb, needed: float, limits: WebLimits) -> WebLimits:
        """ACI 318-19 18.10.2.1, 18.10.2.2 and 18.10.4.3."""
        unit = web.concrete.lightweight_factor * root(web.concrete.fc) * web.area
        level = float(np.max(web.shear)) / unit
        least = SHEAR_RATIO if level > 0.083 else 0.0
        return limits._replace(
            vertical=max(limits.vertical, least, needed if web.aspect <= 2 else 0.0),
            horizontal=max(limits.horizontal, least),
            curtains=2 if self.needs_two_curtains(web, level) else limits.curtains,
            clause=self.cite("web", "ductile_web"),
        )

    def needs_two_curtains(self, web: WallWeb, level: float) -> bool:
        """ACI 318-19 18.10.2.2."""
        return level > 0.17 or web.aspect >= 2

    def plain_rule(self, concrete: Concrete) -> PlainRule:
        """ACI 318-19 14.3.1 and 14.5.4, which NSR-10 has as C.22.5.3 and C.22.6."""
        values = {"φ": Quantity(0.60), "f'c": stress(concrete.fc)}
        face = Worked(0.60 * 0.85 * concrete.fc, self.cite("plain"), "φ·0.85·f'c", values)
        return PlainRule(face, True, 0.10, least_thickness=140 * MM, most_span=24)

    def boundary_rule(self, ductility: str) -> BoundaryRule | None:
        """ACI 318-19 18.10.6.2 to 18.10.6.4."""
        if ductility not in self.ductile:
            return None
        rule = BoundaryRule(self.cite("boundary"), 0.005, (0.2, 0.15), 1 / 3, 6, 150 * MM, 0.09)
        return rule._replace(core_confinement=0.3, drift_factor=1.5, most_height=16)

    def diagonal_rule(
        self, members: MemberProvisions, concrete: Concrete, ductility: str
    ) -> DiagonalRule | None:
        """ACI 318-19 18.10.7.2, 18.10.7.4 and 21.2.4.4."""
        if ductility not in self.ductile:
            return None
        strength = root(concrete.fc)
        needed = 0.33 * concrete.lightweight_factor * strength
        return DiagonalRule(self.cite("coupling"), 0.85, needed, 0.85 * 0.83 * strength, 1.25)


class Aci19Walls(Aci19WallRules):
    """All of this code's own."""

    def flange_width(self, height: float, above: float) -> float:
        """ACI 318-19 18.10.5.2."""
        return 0.25 * above
