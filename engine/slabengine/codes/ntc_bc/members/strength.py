"""NTC Baja California: flexure, shear and torsion. Its formulas are in kgf/cm²."""

from dataclasses import replace
from math import inf

import numpy as np

from slabengine.codes.aci318_11.members import Aci11Torsion
from slabengine.codes.aci318_19.shear import av_over_s, deep_lever_arm
from slabengine.codes.ntc_bc.loading import (
    SPLITTING,
    fc_star,
    lightweight,
    root_share,
    strain_factor,
)
from slabengine.codes.ntc_bc.practice import SHELTERED
from slabengine.codes.rules.members import Section, ShearState, Worked
from slabengine.codes.rules.members.base import Reals, root, stress, where
from slabengine.codes.rules.members.shear import DeepBeam, Tube
from slabengine.model import Concrete, Steel
from slabengine.units import CM, KGF_CM2, MM, Dim, Quantity

THINNEST_SLAB = 10 * CM
SMALL = 20.001 * CM  # 1.6: sizes up to 20 cm lose 2 cm
DEEP_STEEL_RATIO = 0.008  # 2.2.5 holds up to this
STEEL_MODULUS = 2e6 * KGF_CM2
ROUNDS = 20  # of successive approximation


def beta_1(fc_star: float) -> float:
    """NTC-BC 2.1, (2.1). fc* in kgf/cm²."""
    return min(0.85, max(0.65, 1.05 - fc_star / 1400))


def p_min(fc: float, fy: float) -> float:
    """NTC-BC 2.2.1, (2.2): As,min/(b·d). In kPa; the root is of kgf/cm²."""
    return 0.7 * root(fc, KGF_CM2) / fy


def vc_slender(p: Reals) -> Reals:
    """NTC-BC 2.5.1.1, (2.19) and (2.20): VcR in FR·b·d·√fc* with kgf/cm², at the steel ratio p."""
    return np.minimum(0.2 + 20 * p, 0.5)


def av_min_over_s(root_fc_star: float, b: float, fy: float) -> float:
    """NTC-BC 2.5.2.2, (2.22) and (2.46). In kN and m, with √fc* taken in kgf/cm²."""
    return float(max(0.3 * root_fc_star, 3.5 * KGF_CM2) * b / fy)


def depth_factor(height: Reals) -> Reals:
    """NTC-BC 2.5.1, (2.18): on VcR of a deep member. The height in m; the text's h is in mm."""
    return np.clip(1 - 0.0004 * (height / MM - 700), 0.8, 1.0)


def volume_change_ratio(fy: float, thickness: Reals) -> Reals:
    """NTC-BC 5.7, (5.3): steel per area of a sheltered member. fy in kPa; the thickness in m."""
    return 660 / (fy / KGF_CM2 * (thickness / CM + 100))


class NtcStrength(
    Aci11Torsion,  # 2.6 has the same tube and truss, with the factors below
):
    """Chapter 2, with 1.6, 1.7 and 5.7."""

    phi_flexure = 0.9  # 1.7
    phi_shear = 0.8  # 1.7
    crushing_strain = 0.003  # 2.1
    balanced_share: float = 0.75  # 2.2.2
    compression_share = 0.75  # 2.2.2
    highest_fy = 6000 * KGF_CM2
    least_beam_bar = 1.27 * CM  # 6.1.1
    least_stirrup = 0.79 * CM
    closest_stirrups = 6 * CM  # 2.5.2.3
    column_strip_share = 0.75  # 2.5.9(a)
    torsion_threshold = 0.27
    torsion_cracking = 1.0
    torsion_bars = 1.3
    phi_bearing = 0.7  # 1.7(e)
    flexure_formula = "MR = FR·As·fy·(d − a/2), a = As·fy/(0.85·fc*·b)"
    largest_shear_formula = "Vu ≤ 2.5·FR·bw·d·√fc* [kgf/cm²]"
    torsion_formula = "√[(Vu/(bw·d))² + (Tu·ph/(1.7·Aoh²))²] ≤ FR·(VcR/(bw·d) + 2·√fc*) [kgf/cm²]"

    def reduced(self, section: Section) -> Section:
        """NTC-BC 1.6 (d) and (e). Ribs are designed as beams (6.3.1.2)."""
        if section.kind == "beam":
            lost = where(section.width <= SMALL, 2 * CM, 0.0)
        else:
            lost = where(section.rib_width <= SMALL, 2 * CM * section.ribs, 0.0)
        # The mesh at the middle of a topping is no top layer.
        own_layer = (section.height >= THINNEST_SLAB) | (section.depth > section.height / 2 + MM)
        shallow = (section.depth <= SMALL) & own_layer & (section.face == "top")
        return replace(
            section,
            width=np.maximum(section.width - lost, MM),
            depth=np.maximum(section.depth - where(shallow, 2 * CM, 0.0), MM),
            overhangs=where(section.overhangs > 0, section.overhangs + lost, 0.0),
        )

    def block_stress(self, concrete: Concrete) -> float:
        """NTC-BC 2.1(e): fc''."""
        return 0.85 * fc_star(concrete.fc)

    def beta1(self, concrete: Concrete) -> float:
        return beta_1(fc_star(concrete.fc) / KGF_CM2)

    def ductile_steel(self, section: Section) -> Reals:
        """NTC-BC 2.2.2 and (2.3), with the crushing strain of 12.1."""
        yielding = self.design_fy(section.steel) / STEEL_MODULUS / strain_factor(section.concrete)
        return self.balanced_share * self.steel_at_strain(section, yielding)

    def doubly_reinforced(
        self, section: Section, moment: float, inset: float
    ) -> tuple[float, float]:
        """NTC-BC 2.2.2: tension steel is 75 % of what balances concrete and compression bars.

        So the more those bars carry, the less is left to the concrete.
        """
        fy, most = self.design_fy(section.steel), self.ductile_steel(section)
        small = self.reduced(section)

        def bar_stress(area: float) -> float:
            """In the compression bars, when the concrete balances this area of steel."""
            axis = self.stress_block(small, area * fy)[0] / self.beta1(section.concrete)
            crushing = self.crushing_strain * strain_factor(section.concrete)
            return float(min(STEEL_MODULUS * crushing * (1 - inset / axis), fy))

        counted, area = self.compression_share * bar_stress(most / self.balanced_share), most
        for _ in range(ROUNDS):
            if area <= 0 or (fs := bar_stress(area)) <= 0:
                return inf, inf
            rest = moment - self.moment_capacity(section, area)
            compression = rest / (self.phi_flexure * fs * (small.depth - inset))
            area = (area + most - max(fs - counted, 0.0) * compression / fy) / 2
        return float(area + compression * fs / fy), float(compression)

    def strength_values(self, concrete: Concrete, factor: float) -> dict[str, Quantity]:
        return {"fc*": stress(fc_star(concrete.fc)), "FR": Quantity(factor)}

    def shrinkage_ratio(self, steel: Steel, thickness: Reals) -> Reals:
        return volume_change_ratio(steel.fy, thickness)

    def shrinkage_factor(self, concrete: Concrete) -> float:
        """NTC-BC 5.7: half as much again in the weather or on the ground; (12.2) if lightweight."""
        exposed = 1.5 if any(name not in SHELTERED for name in concrete.exposure) else 1.0
        return exposed * (2 / SPLITTING if lightweight(concrete) else 1.0)

    def shrinkage_spacing(self, thickness: Reals) -> Reals:
        """NTC-BC 5.7."""
        return np.minimum(3.5 * thickness, 50 * CM)

    def topping_spacing(self, thickness: Reals) -> Reals:
        return self.shrinkage_spacing(thickness)

    def solid_spacing(self, section: Section) -> Reals:
        """NTC-BC 6.3.3.4 and 8.6(f), which refer to 5.7."""
        return self.shrinkage_spacing(section.height)

    def clear_spacing(self, bar: float) -> float:
        """NTC-BC 5.9, with 19 mm aggregate."""
        return max(bar, 1.5 * 19 * MM)

    def beam_minimum_ratio(self, concrete: Concrete, steel: Steel) -> float:
        return p_min(concrete.fc, steel.fy)

    def minimum_steel(self, section: Section, required: Reals, opposite: Reals = 0.0) -> Reals:
        """NTC-BC 6.1.1 for beams; 2.2.1 and 5.7 for slabs, but 5.7 alone on supports all round."""
        ratio = self.beam_minimum_ratio(section.concrete, section.steel)
        flexural = ratio * section.width * section.depth
        if section.kind == "beam":
            return flexural
        volume = self.shrinkage_ratio(section.steel, section.height) * section.gross_area
        volume = volume * self.shrinkage_factor(section.concrete)
        if section.kind == "supported":
            return volume
        return np.maximum(volume, np.minimum(flexural, 1.33 * required))

    def useful_projection(self, projection: float, reach: float, depth: float) -> float:
        """NTC-BC 8.11."""
        return min(projection, 0.5 * depth)

    def flange_overhang(self, span: float, width: float, slab: float, sides: int) -> float:
        """NTC-BC 2.2.3."""
        return max(min(span / 8 - width / 2, 8 * slab), 0.0)

    def root_fc(self, concrete: Concrete) -> float:
        return root_share(concrete) * root(fc_star(concrete.fc), KGF_CM2)

    def stirrup_fy(self, steel: Steel) -> float:
        """NTC-BC 2.5.2.1."""
        return min(steel.fy, 4200 * KGF_CM2)

    def _wide(self, section: Section, state: ShearState) -> Reals:
        """Whether 2.5.1.2 or 6.3.3.6 gives a slab its strength whatever its steel."""
        if section.kind == "beam":
            return False
        wide = np.maximum(section.width, state.breadth) >= 4 * section.depth
        squat = (wide & (state.shear_span <= 2)) | (section.kind == "supported")
        return squat & (section.height <= 60 * CM) & (section.ribs == 0)

    def shear_stress(self, section: Section, state: ShearState) -> Reals:
        """NTC-BC 2.5.1.1. A short beam takes (2.20), as one that is loaded through its sides."""
        ratio = state.steel / (section.width * section.depth)
        slender = vc_slender(ratio)
        short = np.clip(5 - state.clear_span / section.height, 0.0, 1.0)
        factor = where(self._wide(section, state), 0.5, slender + short * (0.5 - slender))
        return factor * depth_factor(section.height) * self.root_fc(section.concrete)

    def shear_formula(self, section: Section, state: ShearState) -> tuple[str, str]:
        deep = "·(1 − 0.0004·(h/mm − 700))" if section.height > 70 * CM else ""
        if self._wide(section, state):
            topic = "supported_shear" if section.kind == "supported" else "wide_shear"
            return topic, "VcR = 0.5·FR·bw·d·√fc* [kgf/cm²]"
        return "shear", f"VcR = FR·bw·d·min(0.2 + 20·ρw, 0.5)·√fc*{deep} [kgf/cm²]"

    def largest_shear(self, section: Section, concrete_shear: float) -> float:
        """NTC-BC 2.5.2.4(a)."""
        return self.web_force(section, 2.5)

    def minimum_stirrups(self, section: Section) -> float:
        fy = self.stirrup_fy(section.steel)
        return av_min_over_s(self.root_fc(section.concrete), section.width, fy)

    def stirrups_for(self, section: Section, excess: float) -> float:
        """NTC-BC 2.5.2.3, (2.23), which is the truss of ACI 318."""
        fyt, d = self.stirrup_fy(section.steel), self.reduced(section).depth
        return av_over_s(max(excess, 0.0), self.phi_shear, fyt, d)

    def stirrup_spacing(self, section: Section, shear: float, concrete_shear: float) -> float:
        """NTC-BC 2.5.2.3."""
        return float(section.depth / (4 if shear > self.web_force(section, 1.5) else 2))

    def leg_spacing(self, stirrup_spacing: float) -> float:
        """The text has no limit."""
        return inf

    def deep_beam(self, section: Section, clear: float, continuous: bool) -> DeepBeam | None:
        """NTC-BC 2.2.5 and 2.5.7."""
        if clear >= (2.5 if continuous else 2.0) * section.height:
            return None
        slenderness = clear / section.depth
        web = self.shrinkage_ratio(section.steel, section.width)
        web = web * self.shrinkage_factor(section.concrete)
        spacing = self.shrinkage_spacing(section.width)
        return DeepBeam(
            largest_shear=self.web_force(section, 2.0),
            formula="Vu ≤ 2·FR·bw·d·√fc* [kgf/cm²]",
            critical=min(0.15 * clear, section.depth / 2),
            vertical=web,
            horizontal=web,
            vertical_spacing=spacing,
            horizontal_spacing=spacing,
            shares=(0.083 * (1 + slenderness), 0.083 * (11 - slenderness)),
        )

    def deep_beam_steel(
        self, section: Section, moment: float, clear: float, continuous: bool
    ) -> float:
        """NTC-BC 2.2.5, (2.15), whose lever arms are CEB's."""
        arm = deep_lever_arm(clear, section.height, continuous)
        return moment / (self.phi_flexure * self.design_fy(section.steel) * arm)

    def deep_beam_steel_limit(self, section: Section) -> float:
        return float(DEEP_STEEL_RATIO * section.width * section.depth)

    def bearing_strength(self, concrete: Concrete, area: float) -> Worked:
        """NTC-BC 2.4 and 1.7(e)."""
        values = self.strength_values(concrete, self.phi_bearing) | {"A1": Quantity(area, Dim.AREA)}
        strength = self.phi_bearing * fc_star(concrete.fc) * area
        return Worked(strength, "NTC-BC 2.4", "PR = FR·fc*·A1", values)

    def torsion_stress_limit(self, section: Section, concrete_shear: float) -> float:
        """NTC-BC (2.42), which puts FR on VcR a second time."""
        section = self.reduced(section)
        concrete = concrete_shear / (section.width * section.depth)
        return float(self.phi_shear * (concrete + 2 * self.root_fc(section.concrete)))

    def torque(self, concrete: Concrete, tube: Tube, multiple: float) -> float:
        """NTC-BC (2.35) and (2.38)."""
        return self.phi_shear * multiple * self.root_fc(concrete) * tube.area**2 / tube.perimeter
