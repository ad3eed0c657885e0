"""ACI 318-19: one-way shear, deep beams and torsion."""

from math import hypot

import numpy as np

from slabengine.codes.rules.members import MemberProvisions, Section, ShearState, Worked
from slabengine.codes.rules.members.base import Reals, root
from slabengine.codes.rules.members.shear import DeepBeam, Tube
from slabengine.model import Concrete, Steel
from slabengine.units import MM, MPA, Dim, Quantity


def root_fc(fc: float) -> float:
    """ACI 318-19 22.5.3.1: √f'c as it counts in one-way shear. In kPa; the root is of MPa."""
    return min(root(fc), 8.3 * MPA)


def lambda_s(d: Reals) -> Reals:
    """ACI 318-19 22.5.5.1.3: the size effect, for many sections at once. d in m."""
    return np.minimum(np.sqrt(2 / (1 + d / (250 * MM))), 1.0)


def vc_with_stirrups(root_fc: float, lambda_: float) -> float:
    """ACI 318-19 Table 22.5.5.1(a). In the unit of √f'c, which is taken in MPa."""
    return 0.17 * (lambda_ * root_fc)


def vc_one_way(root_fc: float, rho_w: Reals, lambda_s: Reals, lambda_: float) -> Reals:
    """ACI 318-19 Table 22.5.5.1(c) and 22.5.5.1.1. In the unit of √f'c, which is taken in MPa."""
    return np.minimum(0.66 * lambda_s * np.cbrt(rho_w), 0.42) * (lambda_ * root_fc)


def av_over_s(phi_vs: float, phi: float, fyt: float, d: float) -> float:
    """ACI 318-19 22.5.8.5.3. In kN and m."""
    return float(phi_vs / (phi * fyt * d))


def av_min_over_s(fc: float, bw: float, fyt: float) -> float:
    """ACI 318-19 Table 9.6.3.4 and 9.6.4.2. In kPa and m; the root is of MPa."""
    return float(max(0.062 * root(fc), 0.35 * MPA) * bw / fyt)


def s_max_stirrups(d: float, heavy: bool) -> float:
    """ACI 318-19 Table 9.7.6.2.2; ``heavy`` where Vs is over half its limit. In m."""
    widest = float(min(d / 2, 600 * MM))
    return widest / 2 if heavy else widest


def deep_lever_arm(clear: float, height: float, continuous: bool) -> float:
    """CEB's lever arm of a deep beam. Lengths in one unit."""
    if clear <= height:
        return (0.5 if continuous else 0.6) * clear
    return (0.3 if continuous else 0.4) * height + 0.2 * clear


def phi_bn(phi: float, fc: float, a1: float) -> float:
    """ACI 318-19 22.8.3.2, with no increase for a wider support. In kN and m."""
    return phi * 0.85 * fc * a1


def v_shear_and_torsion(vu: float, tu: float, bw: float, d: float, ph: float, aoh: float) -> float:
    """ACI 318-19 22.7.7.1(a). In kN and m."""
    return hypot(vu / (bw * d), tu * ph / (1.7 * aoh**2))


def at_over_s(tu: float, phi: float, aoh: float, fyt: float) -> float:
    """ACI 318-19 22.7.6.1(a): one leg, with struts at 45°. In kN and m."""
    return tu / (phi * 2 * 0.85 * aoh * fyt)


class Aci19Shear(MemberProvisions):
    """ACI 318-19 22.5, 9.6.3 and 9.7.6: one-way shear and stirrups."""

    phi_shear = 0.75  # Table 21.2.1
    joist_bonus = 1.1  # 8.8.1.5, 9.8.1.5
    stirrup_limit = 0.66  # 22.5.1.2: the most Vs, in √f'c·bw·d
    least_stirrup = 9.5 * MM
    closest_stirrups = 50 * MM
    largest_shear_formula = "φVn,max = φVc + φ·0.66·√f'c·bw·d"

    def root_fc(self, concrete: Concrete) -> float:
        return root_fc(concrete.fc)

    def stirrup_fy(self, steel: Steel) -> float:
        """ACI 318-19 Table 20.2.2.4(a)."""
        return min(steel.fy, 420 * MPA)

    def shear_stress(self, section: Section, state: ShearState) -> Reals:
        strength, light = self.root_fc(section.concrete), section.concrete.lightweight_factor
        if state.stirrups:
            return vc_with_stirrups(strength, light)
        rho_w = state.steel / (section.width * section.depth)
        return vc_one_way(strength, rho_w, lambda_s(section.depth), light)

    def shear_formula(self, section: Section, state: ShearState) -> tuple[str, str]:
        if state.stirrups:
            return "shear", "φVc = φ·0.17·λ·√f'c·bw·d"
        return "shear", "φVc = φ·0.66·λs·λ·ρw^(1/3)·√f'c·bw·d"

    def shear_factors(self, section: Section) -> dict[str, Quantity]:
        light = section.concrete.lightweight_factor
        return {"λs": Quantity(float(lambda_s(section.depth))), "λ": Quantity(light)}

    def largest_shear(self, section: Section, concrete_shear: float) -> float:
        """ACI 318-19 22.5.1.2: the most that a section takes, with any stirrups."""
        return concrete_shear + self.web_force(section, self.stirrup_limit)

    def stirrups_for(self, section: Section, excess: float) -> float:
        fyt, d = self.stirrup_fy(section.steel), self.reduced(section).depth
        return av_over_s(max(excess, 0.0), self.phi_shear, fyt, d)

    def minimum_stirrups(self, section: Section) -> float:
        fyt = self.stirrup_fy(section.steel)
        return av_min_over_s(section.concrete.fc, section.width, fyt)

    def stirrup_spacing(self, section: Section, shear: float, concrete_shear: float) -> float:
        heavy = shear - concrete_shear > self.web_force(section, self.stirrup_limit / 2)
        return s_max_stirrups(section.depth, heavy)

    def leg_spacing(self, stirrup_spacing: float) -> float:
        """ACI 318-19 Table 9.7.6.2.2: the widest spacing of legs across the beam."""
        return min(2 * stirrup_spacing, 600 * MM)


class Aci19DeepBeams(MemberProvisions):
    """ACI 318-19 9.9 and 22.8: deep beams, and bearing."""

    deep_load_reach = 2.0  # 9.9.1.1(b)
    phi_bearing = 0.65  # Table 21.2.1

    def deep_beam(self, section: Section, clear: float, continuous: bool) -> DeepBeam | None:
        """ACI 318-19 9.9; ``None`` for a beam that is not deep."""
        if clear > 4 * section.height:
            return None
        spacing = min(section.depth / 5, 300 * MM)
        limit, formula = self.web_force(section, 0.83), "φVn,max = φ·0.83·√f'c·bw·d"
        return DeepBeam(limit, formula, 0.0, 0.0025, 0.0025, spacing, spacing)

    def deep_beam_steel(
        self, section: Section, moment: float, clear: float, continuous: bool
    ) -> float:
        """ACI 318-19 23.7.2: the tie of a deep beam, with the factor of a strut-and-tie model."""
        arm = min(deep_lever_arm(clear, section.height, continuous), 0.9 * section.depth)
        return moment / (self.phi_shear * self.design_fy(section.steel) * arm)

    def deep_beam_steel_limit(self, section: Section) -> float:
        return float(self.ductile_steel(section))

    def bearing_strength(self, concrete: Concrete, area: float) -> Worked:
        values = self.strength_values(concrete, self.phi_bearing) | {"A1": Quantity(area, Dim.AREA)}
        strength = phi_bn(self.phi_bearing, concrete.fc, area)
        return Worked(strength, "ACI 318-19 22.8.3.2", "φBn = φ·0.85·f'c·A1", values)


class Aci19Torsion(MemberProvisions):
    """ACI 318-19 22.7 and 9.6.4: torsion of a thin-walled tube."""

    torsion_threshold = 0.083  # 22.7.4.1, in λ·√f'c·Acp²/pcp
    torsion_cracking = 0.33  # 22.7.5.1, likewise
    torsion_bars = 0.42  # 9.6.4.3, in √f'c·Acp/fy
    torsion_formula = (
        "√[(Vu/(bw·d))² + (Tu·ph/(1.7·Aoh²))²] ≤ φVc/(bw·d) + φ·0.66·√f'c; φVc = φ·0.17·λ·√f'c·bw·d"
    )

    def torque(self, concrete: Concrete, tube: Tube, multiple: float) -> float:
        """φ·multiple·λ·√f'c·Acp²/pcp."""
        strength = concrete.lightweight_factor * self.root_fc(concrete)
        return self.phi_shear * multiple * strength * tube.area**2 / tube.perimeter

    def threshold_torque(self, concrete: Concrete, tube: Tube) -> float:
        """ACI 318-19 22.7.4.1: the torque below which torsion is neglected."""
        return self.torque(concrete, tube, self.torsion_threshold)

    def cracking_torque(self, concrete: Concrete, tube: Tube) -> float:
        """ACI 318-19 22.7.3.2: what a torque that equilibrium does not need may be reduced to."""
        return self.torque(concrete, tube, self.torsion_cracking)

    def torsion_stress(self, section: Section, tube: Tube, shear: float, torque: float) -> float:
        web = self.reduced(section)
        return v_shear_and_torsion(
            shear, torque, web.width, web.depth, tube.core_perimeter, tube.core_area
        )

    def torsion_stirrups(self, steel: Steel, tube: Tube, torque: float) -> float:
        return at_over_s(torque, self.phi_shear, tube.core_area, self.stirrup_fy(steel))

    def torsion_stress_limit(self, section: Section, concrete_shear: float) -> float:
        """ACI 318-19 22.7.7.1(a)."""
        return float(self.largest_shear(section, concrete_shear) / (section.width * section.depth))

    def torsion_longitudinal(self, section: Section, tube: Tube, stirrups: float) -> float:
        """ACI 318-19 22.7.6.1(b) and 9.6.4.3: Al, for the stirrups At/s."""
        fy = self.stirrup_fy(section.steel)
        counted = max(stirrups, 0.175 * MPA * section.width / fy)
        least = self.torsion_bars * self.root_fc(section.concrete) * tube.area / fy
        return float(max(stirrups * tube.core_perimeter, least - counted * tube.core_perimeter))

    def torsion_spacing(self, tube: Tube) -> float:
        """ACI 318-19 9.7.6.3.3."""
        return min(tube.core_perimeter / 8, 300 * MM)
