"""EN 1992-1-1 8.3 to 8.9, 9.2.1, 9.3.1 and 9.4: anchorage, laps and curtailment."""

import numpy as np

from slabengine.codes.ec2.fire import LONG_FIRE
from slabengine.codes.ec2.materials import fctd
from slabengine.codes.ec2.parameters import RECOMMENDED, Parameters, WithParameters
from slabengine.codes.ec2.shear import LEVER
from slabengine.codes.rules.bars import (
    BarProvisions,
    Bond,
    Extension,
    IntoSupport,
    LapClass,
    Values,
    sizes,
)
from slabengine.codes.rules.provisions import numbered
from slabengine.units import MM, MPA

GOOD_BOND = 250 * MM  # Figure 8.2: the most fresh concrete under a bar
BRITTLE_FCK = 60.0  # 8.4.2(2): no more counts in bond
WELDED = 0.7  # Table 8.2: α4
ALPHA_6 = {"A": 1.4, "B": 1.5}  # Table 8.3: half of the bars lapped, and more
CURTAILMENT = (
    Extension("column", "top", "top", 1.0, 0.2, "extension"),
    Extension("middle", "top", "top", 0.5, 0.2, "extension"),
    Extension("column", "bottom", "bottom", 0.25, 0.5, "continuity"),
    Extension("middle", "bottom", "bottom", 0.25, 0.5, "continuity"),
)
# A fifth of all the top steel runs on, in the column strip, which has 60 % of it or more.
THROUGH_FIRE = Extension("column", "top", "top", 0.2 / 0.6, 0.5, "fire")


def f_bd(fck: Values, diameter: Values, good: Values, national: Parameters) -> Values:
    """EN 1992-1-1 (8.2): the bond strength. In MPa and mm."""
    grades, each = np.unique(np.minimum(fck, BRITTLE_FCK), return_inverse=True)
    tensile = np.array([fctd(grade, national) for grade in grades])[each].reshape(np.shape(fck))
    return 2.25 * np.where(good, 1.0, 0.7) * np.minimum((132 - diameter) / 100, 1.0) * tensile


def alpha_2(cd: Values, diameter: Values) -> Values:
    """EN 1992-1-1 Table 8.2: for the cover of a straight bar. Sizes in one unit."""
    return np.clip(1 - 0.15 * (cd - diameter) / diameter, 0.7, 1.0)


def lb_min(lb_rqd: Values, diameter: Values, share: float = 0.3) -> Values:
    """EN 1992-1-1 (8.6) and (8.7). In m."""
    return np.maximum(share * lb_rqd, np.maximum(10 * diameter, 100 * MM))


class Ec2Bars(WithParameters, BarProvisions):
    """Ribbed bars at fyd, with no credit for transverse steel or pressure."""

    clauses = numbered(
        "EN 1992-1-1",
        development="8.4.4",
        cut_off="9.2.1.3",
        hook="8.4.4(2)",
        lap="8.7.3",
        top_anchorage="9.3.1.2, 9.4.2",
        bottom_anchorage="9.2.1.4",
        corner="9.3.1.3",
        extension="9.2.1.3, 9.3.1.2(2)",
        continuity="9.2.1.5",
        clear_spacing="8.2",
        shrinkage="9.3.1.1",
        cover="4.4.1",
        into_support="9.3.1.2(1)",
    ) | numbered("EN 1992-1-2", fire="5.7.4(2)")
    series = (sizes("Ø8", "Ø10", "Ø12", "Ø16", "Ø20", "Ø25", "Ø32"),)
    corner_steel = True  # 9.3.1.3

    def __init__(self, national: Parameters = RECOMMENDED) -> None:
        super().__init__(national)
        long_fire = (national.fire_resistance or 0) >= LONG_FIRE
        self.extensions = (*CURTAILMENT, THROUGH_FIRE) if long_fire else CURTAILMENT

    def required_length(self, bond: Bond) -> Values:
        """EN 1992-1-1 (8.3) and (8.14): lb,rqd of a bar or bundle at fyd."""
        diameter, good = bond.bundled_diameter, np.less_equal(bond.below, GOOD_BOND)
        strength = f_bd(bond.fc / MPA, diameter / MM, good, self.national) * MPA
        return diameter / 4 * bond.fy / self.national.gamma_s / strength

    def basic_length(self, bond: Bond) -> Values:
        """EN 1992-1-1 (8.4), with cd of Figure 8.3."""
        cd = bond.confinement - bond.diameter / 2
        return alpha_2(cd, bond.bundled_diameter) * self.required_length(bond)

    def tension_length(self, bond: Bond) -> Values:
        return np.maximum(self.basic_length(bond), self.shortest_hook(bond))

    def hook_length(self, bond: Bond) -> Values:
        """EN 1992-1-1 8.4.4(2): lb,eq = α1·lb,rqd, and no more than a straight bar needs."""
        cd = np.minimum(bond.side_cover, (bond.spacing - bond.diameter) / 2)
        bent = np.where(cd > 3 * bond.diameter, 0.7, 1.0) * self.required_length(bond)
        return np.maximum(np.minimum(bent, self.basic_length(bond)), self.shortest_hook(bond))

    def shortest_hook(self, bond: Bond) -> Values:
        return lb_min(self.required_length(bond), bond.diameter)

    def compression_length(self, bond: Bond) -> Values:
        required = self.required_length(bond)
        return np.maximum(required, lb_min(required, bond.diameter, 0.6))

    def mesh_length(self, bond: Bond) -> Values:
        """EN 1992-1-1 Table 8.2: ribbed wire, with a welded cross wire in the length."""
        return np.maximum(WELDED * self.basic_length(bond), self.shortest_hook(bond))

    def bend_radius(self, bond: Bond) -> Values:
        """EN 1992-1-1 Table 8.1: half the mandrel."""
        return np.where(bond.diameter > 16.5 * MM, 3.5, 2.0) * bond.diameter

    def lap_class(self, excess: float, lapped_share: float) -> LapClass:
        return "A" if lapped_share <= 0.5 else "B"

    def lap_length(self, bond: Bond, lap_class: LapClass = "B") -> Values:
        """EN 1992-1-1 (8.10) and (8.11)."""
        return self._lap(bond, ALPHA_6[lap_class] * self.basic_length(bond))

    def compression_lap(self, bond: Bond) -> Values:
        return self._lap(bond, ALPHA_6["B"] * self.required_length(bond))

    def _lap(self, bond: Bond, length: Values) -> Values:
        return np.maximum(length, np.maximum(15 * bond.diameter, 200 * MM))

    def mesh_lap(self, bond: Bond) -> Values:
        """EN 1992-1-1 8.7.5.1: as bars, with no credit for the cross wires."""
        return self.lap_length(bond)

    def support_embedment(self, support: float) -> float:
        """EN 1992-1-1 9.2.1.4(3): lb,min of a 12 mm bar."""
        return 120 * MM

    def cut_off(self, diameter: Values, depth: Values) -> Values:
        """EN 1992-1-1 9.2.1.3 and 9.3.1.1(4): the shift al = d, and the least anchorage."""
        return depth + lb_min(0.0, diameter)

    def beam_cut_off(self, diameter: Values, depth: Values) -> Values:
        """EN 1992-1-1 (9.2): al = z·cot θ/2 for the flattest struts, and at least d."""
        return self.cut_off(diameter, depth * max(LEVER * self.national.cot_theta_max / 2, 1.0))

    def past_inflection(self, diameter: float, depth: float, clear: float) -> float:
        return float(self.cut_off(diameter, depth))

    def into_support(self, one_way: bool, continuous: bool, lateral: bool) -> IntoSupport | None:
        """EN 1992-1-1 9.2.1.5 and 9.3.1.2(1): half at an end, and a quarter between spans."""
        return IntoSupport(0.25 if continuous else 0.5, anchored=False)
