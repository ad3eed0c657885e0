"""ACI 318-11: bars."""

import numpy as np

from slabengine.codes.aci318_19.bars import (
    Aci19BarExtensions,
    Aci19Development,
    Aci19Hooks,
    lambda_,
    ldh_min,
    root_fc,
)
from slabengine.codes.rules.bars import Bond, Values
from slabengine.codes.rules.provisions import numbered
from slabengine.units import MM, MPA


def ldh(fy: float, fc: Values, db: Values, lambda_: Values) -> Values:
    """ACI 318-11 12.5.2. Stresses in kPa; the result in the unit of db."""
    return 0.24 * fy / MPA * db / (lambda_ * root_fc(fc / MPA))


class Aci11Development(Aci19Development):
    """ACI 318-11 12.2 to 12.4, 12.7, 12.8, 12.15, 12.16, 12.18 and 12.19: lengths and laps."""

    def grade_factor(self, fy: float) -> float:
        """ACI 318-11 12.2.3, which has no ψg."""
        return 1.0


class Aci11Hooks(Aci19Hooks):
    """ACI 318-11 7.2.1 and 12.5: standard hooks."""

    hook_side_cover = 65 * MM  # 12.5.3(a)
    largest_covered_hook = 36 * MM  # 12.5.3(a): No. 11

    def basic_hook_length(self, bond: Bond) -> Values:
        basic = ldh(bond.fy, bond.fc, bond.diameter, lambda_(bond))
        return basic * self.hook_cover(bond) * self.hook_surface()

    def hook_cover(self, bond: Bond) -> Values:
        """ACI 318-11 12.5.3(a): for side cover. A 90° hook lacks the cover over its tail."""
        covered = np.logical_and(bond.looped, bond.side_cover >= self.hook_side_cover)
        return np.where(covered & (bond.diameter <= self.largest_covered_hook), 0.7, 1.0)

    def hook_ties(self, bond: Bond) -> Values:
        """ACI 318-11 12.5.3(b): for ties that are no more than three diameters apart."""
        tied = np.less_equal(bond.tie_spacing, 3 * bond.diameter)
        return np.where(tied & (bond.diameter <= self.largest_covered_hook), 0.8, 1.0)

    def shortest_hook(self, bond: Bond) -> Values:
        """ACI 318-11 12.5.1, 12.5.3(d): the least to which excess steel may bring ldh."""
        return ldh_min(bond.diameter)


class Aci11BarExtensions(Aci19BarExtensions):
    """ACI 318-11 12.10.3, 12.12.3, 13.3.3, 13.3.6 and 13.3.8: how far a slab's bars run."""

    # Fig. 13.3.8 lacks the 5d that the 2019 edition asks of a column strip's longer top bars.
    extensions = tuple(rule._replace(least_depths=0.0) for rule in Aci19BarExtensions.extensions)


class Aci11Bars(Aci11Development, Aci11Hooks, Aci11BarExtensions):
    """Chapter 12 and 13.3."""

    clauses = numbered(
        "ACI 318-11",
        development="12.2.3",
        cut_off="12.10.3",
        hook="12.5",
        lap="12.15",
        top_anchorage="13.3.4",
        bottom_anchorage="13.3.3",
        corner="13.3.6",
        extension="13.3.8.1",
        continuity="13.3.8.5",
        clear_spacing="7.6.1",
        shrinkage="7.12.2.1",
        cover="7.7.1",
    )
