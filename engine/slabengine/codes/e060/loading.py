"""E.060: loading."""

from math import sqrt

import numpy as np

from slabengine.codes.aci318_19.loading import NORMAL_WEIGHT, two_way_pattern_share
from slabengine.codes.rules.loading import Combination, LoadingProvisions
from slabengine.model import Concrete, Ribs
from slabengine.units import KGF, KGF_CM2, MM

# E.020 Anexo 1: kgf/m² by depth in mm, with joists of 100 mm at 400 mm under 50 mm of topping.
JOIST_FLOORS = {170: 280, 200: 300, 250: 350, 300: 420}
DRAWN = 2 * MM  # a size may be this far out


def ec(fc: float) -> float:
    """E.060 8.5.2, (8-3): concrete of normal weight. In kgf/cm²."""
    return 15_000 * sqrt(fc)


def ec_by_density(fc: float, wc: float) -> float:
    """E.060 8.5.1, (8-2). Stresses in kgf/cm²; wc in kg/m³."""
    return float(0.136 * wc**1.5 * sqrt(fc))


class E060Loading(LoadingProvisions):
    """8.5, 8.9 and 9.2."""

    gravity_clause = "E.060 9.2.1"
    pattern_clause = "E.060 8.9.2"
    joist_weight_clause = "E.020 Anexo 1"
    gravity = (Combination(1.4, 1.7),)  # 9.2.1
    seismic = (Combination(1.25, 1.25, 1.0), Combination(0.9, 0.0, 1.0))  # 9.2.3

    def pattern_share(self, dead: float, live: float, two_way: bool = True) -> float | None:
        """E.060 8.9.2: the whole live load. Chapter 13 grants two-way slabs no less."""
        return 1.0

    def frame_pattern_share(self, dead: float, live: float) -> float | None:
        """E.060 13.5.1.1 names the Equivalent Frame. Its patterns are ACI 318-11 13.7.6's."""
        return two_way_pattern_share(dead, live)

    def joist_floor_weight(self, ribs: Ribs, thickness: float) -> float | None:
        """E.020 Anexo 1, interpolated between its depths."""
        sizes, depths = (ribs.width, ribs.spacing, ribs.topping), np.array([*JOIST_FLOORS]) * MM
        usual = np.allclose(sizes, (100 * MM, 400 * MM, 50 * MM), atol=DRAWN)
        if not usual or not depths[0] - DRAWN <= thickness <= depths[-1] + DRAWN:
            return None
        return float(np.interp(thickness, depths, [*JOIST_FLOORS.values()])) * KGF

    def code_modulus(self, concrete: Concrete) -> float:
        fc = concrete.fc / KGF_CM2
        if concrete.unit_weight < NORMAL_WEIGHT:
            return ec_by_density(fc, concrete.unit_weight / KGF) * KGF_CM2
        return ec(fc) * KGF_CM2
