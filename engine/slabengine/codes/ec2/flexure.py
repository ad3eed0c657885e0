"""EN 1992-1-1 3.1.7, 6.1, 9.2.1 and 9.3.1: flexure, and the limits on steel."""

import numpy as np

from slabengine.codes.ec2.materials import epsilon_cu3, fcd, fck_of, fctm
from slabengine.codes.ec2.parameters import WithParameters
from slabengine.codes.rules.members import MemberProvisions, Section
from slabengine.codes.rules.members.base import Reals, stress
from slabengine.model import Concrete, Steel
from slabengine.units import MM, MPA, Quantity

LEAST_RATIO = 0.0013  # (9.1N)
MOST_RATIO = 0.04  # 9.2.1.1(3)


def lambda_(fck: float) -> float:
    """EN 1992-1-1 (3.19) and (3.20): the depth of the stress block over x. fck in MPa."""
    return 0.8 - max(fck - 50, 0) / 400


def eta(fck: float) -> float:
    """EN 1992-1-1 (3.21) and (3.22): the block's stress over fcd. fck in MPa."""
    return 1.0 - max(fck - 50, 0) / 200


def xu_over_d(fck: float) -> float:
    """EN 1992-1-1 5.6.3(2): the deepest neutral axis of a ductile section. fck in MPa."""
    return 0.45 if fck <= 50 else 0.35


def rho_min(fck: float, fyk: float) -> float:
    """EN 1992-1-1 (9.1): As,min/(bt·d). In MPa."""
    return max(0.26 * fctm(fck) / fyk, LEAST_RATIO)


def as_min_cracking(fck: float, fyk: float, h: Reals, act: Reals) -> Reals:
    """EN 1992-1-1 (7.1), in pure bending and with σs = fyk. In MPa and m."""
    k = np.interp(h, (0.3, 0.8), (1.0, 0.65))
    return 0.4 * k * fctm(fck) * act / fyk


class Ec2Flexure(WithParameters, MemberProvisions):
    """EN 1992-1-1 6.1: the rectangular block, and steel with a level top branch."""

    phi_flexure = 1.0
    flexure_formula = "MRd = As·fy·(d − a/2), a = As·fy/(η·fcd·b), fy = fyk/γs"
    crushing_strain = 0.0035  # Table 3.1
    highest_fy = 600 * MPA  # 3.2.2(3)
    secondary_share = 0.2  # 9.3.1.1(2)

    def block_stress(self, concrete: Concrete) -> float:
        fck = fck_of(concrete)
        return eta(fck) * fcd(fck, self.national) * MPA

    def beta1(self, concrete: Concrete) -> float:
        return lambda_(fck_of(concrete))

    def design_fy(self, steel: Steel) -> float:
        """EN 1992-1-1 3.2.7(2): fyd."""
        return min(steel.fy, self.highest_fy) / self.national.gamma_s

    def ductile_steel(self, section: Section) -> Reals:
        """The steel that puts the neutral axis at its limit, within 4 % of the concrete."""
        fck, strain = fck_of(section.concrete), self.crushing_strain
        yielding = self.design_fy(section.steel) / section.steel.modulus
        axis = min(xu_over_d(fck), epsilon_cu3(fck) / (epsilon_cu3(fck) + yielding))
        ductile = self.steel_at_strain(section, strain / axis - strain)
        return np.minimum(ductile, MOST_RATIO * self._concrete_area(section))

    def _concrete_area(self, section: Section) -> Reals:
        flanged = section.width * section.height + section.overhangs * section.flange_depth
        return np.maximum(section.gross_area, flanged)

    def strength_values(self, concrete: Concrete, factor: float) -> dict[str, Quantity]:
        fck = fck_of(concrete)
        return {
            "fck": stress(fck * MPA),
            "fcd": stress(fcd(fck, self.national) * MPA),
            "η": Quantity(eta(fck)),
            "γs": Quantity(self.national.gamma_s),
        }

    def useful_projection(self, projection: float, reach: float, depth: float) -> float:
        """EN 1992-1-1 6.4.2(8): a head counts within a slope of one in two."""
        return min(projection, reach / 2)

    def flange_overhang(self, span: float, width: float, slab: float, sides: int) -> float:
        """EN 1992-1-1 (5.7): 0.1·l0, the least that it gives, with l0 = 0.7·l."""
        return 0.1 * 0.7 * span

    def minimum_steel(self, section: Section, required: Reals, opposite: Reals = 0.0) -> Reals:
        """EN 1992-1-1 7.3.2, 9.2.1.1 and 9.3.1.1. A flange in tension widens bt."""
        fck, fyk = fck_of(section.concrete), min(section.steel.fy, self.highest_fy) / MPA
        flange = section.tension_overhangs * np.minimum(section.tension_flange, section.height / 2)
        act = section.width * section.height / 2 + flange
        brittle = rho_min(fck, fyk) * act / (section.height / 2) * section.depth
        return np.maximum(brittle, as_min_cracking(fck, fyk, section.height, act))

    def shrinkage_ratio(self, steel: Steel, thickness: Reals) -> Reals:
        """EN 1992-1-1 9.3.1.1(1): the least of (9.1N), taken on the whole thickness."""
        return LEAST_RATIO

    def solid_spacing(self, section: Section) -> Reals:
        """EN 1992-1-1 9.3.1.1(3): principal bars, where the moment is greatest."""
        return np.minimum(2 * section.height, 250 * MM)

    def shrinkage_spacing(self, thickness: Reals) -> Reals:
        """EN 1992-1-1 9.3.1.1(3): principal bars elsewhere."""
        return np.minimum(3 * thickness, 400 * MM)

    def topping_spacing(self, thickness: Reals) -> Reals:
        """EN 1992-1-1 9.3.1.1(3): secondary bars."""
        return np.minimum(3.5 * thickness, 450 * MM)

    def clear_spacing(self, bar: float) -> float:
        """EN 1992-1-1 8.2(2), with 20 mm aggregate."""
        return max(25 * MM, bar)
