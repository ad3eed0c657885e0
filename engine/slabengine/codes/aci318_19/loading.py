"""ACI 318-19: loading."""

from math import sqrt

from slabengine.codes.rules.loading import Combination, LoadingProvisions
from slabengine.model import Concrete
from slabengine.units import KGF, MPA

NORMAL_WEIGHT = 2150 * KGF  # the lightest concrete that ACI 318 calls normalweight


def ec(fc: float) -> float:
    """ACI 318-19 19.2.2.1(b): normalweight concrete. In MPa."""
    return 4700 * sqrt(fc)


def ec_by_density(fc: float, wc: float) -> float:
    """ACI 318-19 19.2.2.1(a). Stresses in MPa; wc in kg/m³."""
    return float(0.043 * wc**1.5 * sqrt(fc))


def two_way_pattern_share(dead: float, live: float) -> float | None:
    """ACI 318-19 6.4.3.2 and 6.4.3.3. Both loads in one unit."""
    return 0.75 if live > 0.75 * dead else None


class Aci19Patterns(LoadingProvisions):
    """ACI 318-19 6.4: patterns of live load."""

    pattern_clause = "ACI 318-19 6.4.3"

    def pattern_share(self, dead: float, live: float, two_way: bool = True) -> float | None:
        """ACI 318-19 6.4.2, 6.4.3.2 and 6.4.3.3: one-way members, and two-way slabs."""
        return two_way_pattern_share(dead, live) if two_way else 1.0


class Aci19Modulus(LoadingProvisions):
    """ACI 318-19 19.2.2: the modulus of elasticity."""

    def code_modulus(self, concrete: Concrete) -> float:
        if concrete.unit_weight < NORMAL_WEIGHT:
            return ec_by_density(concrete.fc / MPA, concrete.unit_weight / KGF) * MPA
        return ec(concrete.fc / MPA) * MPA


class Aci19Loading(Aci19Patterns, Aci19Modulus):
    """5.3.1, 6.4 and 19.2.2."""

    gravity_clause = "ACI 318-19 5.3.1"
    gravity: tuple[Combination, ...] = (Combination(1.4), Combination(1.2, 1.6))  # 5.3.1
    seismic: tuple[Combination, ...] = (  # 5.3.1
        Combination(1.2, 1.0, 1.0),
        Combination(0.9, 0.0, 1.0),
    )
