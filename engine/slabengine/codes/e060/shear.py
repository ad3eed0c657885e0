"""E.060: one-way shear, deep beams, bearing and torsion, in kgf/cm²."""

import numpy as np

from slabengine.codes.aci318_11.members import Aci11DeepBeams, Aci11Shear, Aci11Torsion
from slabengine.codes.e060.mks import root_fc
from slabengine.codes.rules.members import Section, ShearState, Worked
from slabengine.codes.rules.members.base import Reals
from slabengine.codes.rules.members.shear import DeepBeam, Tube
from slabengine.model import Concrete
from slabengine.units import KGF_CM2, MM


def vc_one_way(root_fc: float, lambda_: float) -> float:
    """E.060 11.3.1.1, (11-3). In the unit of √f'c, which is taken in kgf/cm²."""
    return 0.53 * lambda_ * root_fc


def av_min_over_s(root_fc: float, bw: float, fyt: float) -> float:
    """E.060 11.5.6.2 and 11.6.5.2. In kPa and m; the root is of kgf/cm²."""
    return float(max(0.2 * root_fc, 3.5 * KGF_CM2) * bw / fyt)


def deep_web_shares(ln_over_d: float) -> tuple[float, float]:
    """E.060 11.8.6, (11-29): how fully the vertical and the horizontal web steel work."""
    return (1 + ln_over_d) / 12, (11 - ln_over_d) / 12


class E060Shear(Aci11Shear, Aci11DeepBeams, Aci11Torsion):
    """Chapter 11. It has the equations of ACI 318-11, with its own φ and constants."""

    phi_shear = 0.85  # 9.3.2.3
    phi_bearing = 0.70  # 9.3.2.4
    joist_bonus = 1.1  # 8.11.8
    least_stirrup = 8 * MM  # 7.10.5.1 and 7.11.1
    stirrup_limit = 2.1  # 11.5.7.9: the most Vs, in √f'c·bw·d
    torsion_threshold = 0.27  # 11.6.1, in √f'c·Acp²/Pcp
    torsion_cracking = 1.1  # 11.6.2.2, likewise
    torsion_bars = 1.33  # 11.6.5.3, in √f'c·Acp/fy
    largest_shear_formula = "φVn,max = φ·(Vc + 2.1·√f'c·bw·d) [kgf/cm²]"
    torsion_formula = "√[(Vu/(bw·d))² + (Tu·ph/(1.7·Aoh²))²] ≤ φ·(Vc/(bw·d) + 2.1·√f'c) [kgf/cm²]"

    def root_fc(self, concrete: Concrete) -> float:
        return float(root_fc(concrete.fc / KGF_CM2)) * KGF_CM2

    def shear_stress(self, section: Section, state: ShearState) -> Reals:
        return vc_one_way(self.root_fc(section.concrete), section.concrete.lightweight_factor)

    def shear_formula(self, section: Section, state: ShearState) -> tuple[str, str]:
        if np.all(state.joists):
            return "joist_shear", "φVc = φ·1.1·0.53·λ·√f'c·bw·d [kgf/cm²]"
        return "shear", "φVc = φ·0.53·λ·√f'c·bw·d [kgf/cm²]"

    def minimum_stirrups(self, section: Section) -> float:
        fyt = self.stirrup_fy(section.steel)
        return av_min_over_s(self.root_fc(section.concrete), section.width, fyt)

    def stirrup_spacing(self, section: Section, shear: float, concrete_shear: float) -> float:
        """E.060 11.5.5.1 and 11.5.5.3."""
        widest = float(min(section.depth / 2, 600 * MM))
        return widest / 2 if shear - concrete_shear > self.web_force(section, 1.1) else widest

    def compression_tie_spacing(self, bar: float, width: float) -> float:
        """E.060 7.10.5.2 and 7.11.1."""
        return min(16 * bar, 48 * self.least_stirrup, width)

    def deep_beam(self, section: Section, clear: float, continuous: bool) -> DeepBeam | None:
        """E.060 11.8.1, 11.8.3, 11.8.4, 11.8.8 and 11.8.9."""
        if clear > 4 * section.height:
            return None
        spacing = min(section.depth / 5, 300 * MM)
        return DeepBeam(
            largest_shear=self.web_force(section, 2.6),
            formula="φVn,max = φ·2.6·√f'c·bw·d [kgf/cm²]",
            critical=min(0.15 * clear, section.depth),
            vertical=0.0025,
            horizontal=0.0015,
            vertical_spacing=spacing,
            horizontal_spacing=spacing,
            shares=deep_web_shares(min(clear / section.depth, 11.0)),
        )

    def bearing_strength(self, concrete: Concrete, area: float) -> Worked:
        """E.060 10.17.1, with no increase for a wider support."""
        return super().bearing_strength(concrete, area)._replace(clause=self.cite("bearing"))

    def torsion_longitudinal(self, section: Section, tube: Tube, stirrups: float) -> float:
        """E.060 11.6.3.7 and 11.6.5.3: Al, for the stirrups At/s."""
        fy = self.stirrup_fy(section.steel)
        counted = max(stirrups, 1.75 * KGF_CM2 * section.width / fy)
        least = self.torsion_bars * self.root_fc(section.concrete) * tube.area / fy
        return float(max(stirrups * tube.core_perimeter, least - counted * tube.core_perimeter))
