"""EN 1992-1-1 6.2, 6.3 and 9.2.2: shear and torsion, with struts at a variable angle."""

import copy
from math import sqrt
from typing import Self

import numpy as np

from slabengine.codes.aci318_19.shear import deep_lever_arm
from slabengine.codes.ec2.materials import fcd, fck_of, fctd, nu
from slabengine.codes.ec2.parameters import Parameters, WithParameters
from slabengine.codes.rules.members import MemberProvisions, Section, ShearState, Worked
from slabengine.codes.rules.members.base import Reals, size, stress
from slabengine.codes.rules.members.shear import DeepBeam, Tube
from slabengine.model import Concrete, Steel
from slabengine.units import MM, MPA, Dim, Quantity

LEVER = 0.9  # 6.2.3(1): z over d
MOST_RHO = 0.02  # 6.2.2(1)
CORNER_BAR = 14 * MM  # from the axis of a link to that of the bar in its corner
NEGLIGIBLE_TORQUE = 0.1  # of TRd,c; this program's own


def k_size(d: Reals) -> Reals:
    """EN 1992-1-1 6.2.2(1): the size effect. d in mm."""
    return np.minimum(1 + np.sqrt(200 / d), 2.0)


def v_rd_c(fck: float, d: Reals, rho_l: Reals, national: Parameters) -> Reals:
    """EN 1992-1-1 (6.2) and (6.47), without axial stress. In MPa and mm."""
    k, c_rd_c = k_size(d), national.c_rd_c / national.gamma_c
    by_steel = c_rd_c * k * np.cbrt(100 * np.minimum(rho_l, MOST_RHO) * fck)
    return np.maximum(by_steel, national.v_min * k**1.5 * sqrt(fck))


def v_rd_max(fck: float, cot_theta: float, national: Parameters) -> float:
    """EN 1992-1-1 (6.9): VRd,max/(bw·z). In MPa."""
    return nu(fck) * fcd(fck, national) / (cot_theta + 1 / cot_theta)


def cot_theta(fck: float, v_ed: float, national: Parameters) -> float:
    """EN 1992-1-1 (6.7) and (6.9): the flattest struts that carry a stress on bw·z. In MPa."""
    half = max(v_rd_max(fck, 1.0, national) / max(v_ed, 1e-9), 1.0)  # (cot θ + tan θ)/2
    return min(half + sqrt(half**2 - 1), national.cot_theta_max)


def asw_over_s(v_ed: float, z: float, fywd: float, cot_theta: float) -> float:
    """EN 1992-1-1 (6.8). In kN and m."""
    return float(v_ed / (z * fywd * cot_theta))


def thin_wall(tube: Tube) -> tuple[float, float, float]:
    """EN 1992-1-1 6.3.2(1): tef, Ak and uk of the web, without its flanges. In m."""
    b, h = tube.width, tube.depth
    to_bars = (2 * (b + h) - tube.core_perimeter) / 8 + CORNER_BAR
    wall = min(max(b * h / (2 * (b + h)), 2 * to_bars), min(b, h) / 2)
    return wall, (b - wall) * (h - wall), 2 * (b + h - 2 * wall)


class Ec2Shear(WithParameters, MemberProvisions):
    """EN 1992-1-1 6.2 and 6.3: where there are links, the concrete adds nothing to them."""

    phi_shear = 1.0
    least_stirrup = 8 * MM
    closest_stirrups = 50 * MM
    largest_shear_formula = "VEd ≤ VRd,max = 0.9·bw·d·ν·fcd/2"
    torsion_formula = "Vu/(0.9·bw·d) + Tu/(2·Ak·tef) ≤ ν·fcd/2"
    struts: float | None = None  # cot θ of one web, which `for_web` sets

    def stirrup_fy(self, steel: Steel) -> float:
        return self.design_fy(steel)

    def shear_stress(self, section: Section, state: ShearState) -> Reals:
        if state.stirrups:
            return 0.0
        rho_l = state.steel / (section.width * section.depth)
        return v_rd_c(fck_of(section.concrete), section.depth / MM, rho_l, self.national) * MPA

    def shear_formula(self, section: Section, state: ShearState) -> tuple[str, str]:
        if state.stirrups:
            return "links", "Av/s = VEd/(0.9·d·fywd·cot θ)"
        return "shear", "VRd,c = max[CRd,c·k·(100·ρl·fck)^(1/3), vmin]·bw·d (MPa)"

    def shear_values(self, section: Section, state: ShearState) -> dict[str, Quantity]:
        fck, national, d = fck_of(section.concrete), self.national, float(section.depth)
        values = {"bw": size(section.width), "d": size(d), "fck": stress(fck * MPA)}
        if state.stirrups:
            angle = {"cot θ": Quantity(self.struts)} if self.struts else {}
            fywd, strength = self.stirrup_fy(section.steel), fcd(fck, national) * MPA
            return values | angle | {
                "ν": Quantity(nu(fck)), "fcd": stress(strength), "fywd": stress(fywd)
            }  # fmt: skip
        return values | concrete_values(fck, d, float(state.steel / (section.width * d)), national)

    def for_web(self, section: Section, tube: Tube, shear: float, torque: float) -> Self:
        """EN 1992-1-1 6.3.2(2): shear and torsion share one angle of struts."""
        rules, together = copy.copy(self), self.torsion_stress(section, tube, shear, torque)
        rules.struts = cot_theta(fck_of(section.concrete), together / MPA, self.national)
        return rules

    def largest_shear(self, section: Section, concrete_shear: float) -> float:
        web = section.width * LEVER * section.depth
        return float(self.torsion_stress_limit(section, concrete_shear) * web)

    def stirrups_for(self, section: Section, excess: float) -> float:
        z, shear = LEVER * section.depth, max(excess, 0.0)
        v_ed = shear / (section.width * z) / MPA
        struts = self.struts or cot_theta(fck_of(section.concrete), v_ed, self.national)
        return asw_over_s(shear, z, self.stirrup_fy(section.steel), struts)

    def minimum_stirrups(self, section: Section) -> float:
        """EN 1992-1-1 (9.5)."""
        fyk = min(section.steel.fy, self.highest_fy) / MPA
        return float(0.08 * sqrt(fck_of(section.concrete)) / fyk * section.width)

    def stirrup_spacing(self, section: Section, shear: float, concrete_shear: float) -> float:
        """EN 1992-1-1 (9.6)."""
        return float(0.75 * section.depth)

    def leg_spacing(self, stirrup_spacing: float) -> float:
        """EN 1992-1-1 (9.8)."""
        return min(stirrup_spacing, 600 * MM)

    def cracking_torque(self, concrete: Concrete, tube: Tube) -> float:
        """EN 1992-1-1 6.3.2(5): TRd,c."""
        wall, area, _ = thin_wall(tube)
        return 2 * area * wall * fctd(fck_of(concrete), self.national) * MPA

    def threshold_torque(self, concrete: Concrete, tube: Tube) -> float:
        return NEGLIGIBLE_TORQUE * self.cracking_torque(concrete, tube)

    def torsion_stress(self, section: Section, tube: Tube, shear: float, torque: float) -> float:
        """EN 1992-1-1 (6.29) and (6.30), as the sum of the two stresses in a wall."""
        wall, area, _ = thin_wall(tube)
        return float(shear / (section.width * LEVER * section.depth) + torque / (2 * area * wall))

    def torsion_stress_limit(self, section: Section, concrete_shear: float) -> float:
        return v_rd_max(fck_of(section.concrete), 1.0, self.national) * MPA

    def torsion_stirrups(self, steel: Steel, tube: Tube, torque: float) -> float:
        """EN 1992-1-1 (6.8) and (6.27): one leg."""
        return torque / (2 * thin_wall(tube)[1] * self.stirrup_fy(steel) * (self.struts or 1.0))

    def torsion_longitudinal(self, section: Section, tube: Tube, stirrups: float) -> float:
        """EN 1992-1-1 (6.28)."""
        return stirrups * thin_wall(tube)[2] * (self.struts or 1.0) ** 2

    def torsion_spacing(self, tube: Tube) -> float:
        """EN 1992-1-1 9.2.3(3)."""
        return min((tube.width + tube.depth) / 4, tube.width, tube.depth)

    def torsion_values(self, tube: Tube) -> dict[str, Quantity]:
        wall, area, perimeter = thin_wall(tube)
        return {"tef": size(wall), "Ak": Quantity(area, Dim.AREA), "uk": size(perimeter)}


def concrete_values(
    fck: float, d: float, rho_l: float, national: Parameters
) -> dict[str, Quantity]:
    """The symbols of vRd,c. fck in MPa, and d in m."""
    return {
        "CRd,c": Quantity(national.c_rd_c / national.gamma_c),
        "k": Quantity(float(k_size(d / MM))),
        "ρl": Quantity(min(rho_l, MOST_RHO)),
        "fck": stress(fck * MPA),
        "vmin": stress(v_rd_c(fck, d / MM, 0.0, national) * MPA),
    }


class Ec2DeepBeams(WithParameters, MemberProvisions):
    """EN 1992-1-1 5.3.1(3), 6.5 and 9.7: deep beams, and bearing."""

    def deep_beam(self, section: Section, clear: float, continuous: bool) -> DeepBeam | None:
        """EN 1992-1-1 6.2.3(8) and 9.7: links over 1.5·d carry the shear, and each face a mesh."""
        if clear >= 3 * section.height:
            return None
        mesh = 2 * max(0.001, 150 * MM**2 / section.width)
        spacing = min(2 * section.width, 300 * MM)
        share = min(1.5 / (LEVER * self.national.cot_theta_max), 1.0)
        limit, formula = self.largest_shear(section, 0.0), self.largest_shear_formula
        return DeepBeam(limit, formula, 0.0, mesh, mesh, spacing, spacing, (share, 0.0))

    def deep_beam_steel(
        self, section: Section, moment: float, clear: float, continuous: bool
    ) -> float:
        """EN 1992-1-1 6.5.3: a tie at fyd."""
        arm = min(deep_lever_arm(clear, section.height, continuous), LEVER * section.depth)
        return float(moment / (self.design_fy(section.steel) * arm))

    def deep_beam_steel_limit(self, section: Section) -> float:
        return float(self.ductile_steel(section))

    def bearing_strength(self, concrete: Concrete, area: float) -> Worked:
        """EN 1992-1-1 (6.61): a node that anchors one tie."""
        fck = fck_of(concrete)
        strength = fcd(fck, self.national) * MPA
        values = {"fck": stress(fck * MPA), "fcd": stress(strength), "A": Quantity(area, Dim.AREA)}
        force = 0.85 * (1 - fck / 250) * strength * area
        return Worked(force, "EN 1992-1-1 6.5.4", "FRd = 0.85·(1 − fck/250)·fcd·A", values)
