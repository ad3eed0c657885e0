"""NSR-98: bars."""

import numpy as np

from slabengine.codes.aci318_11.bars import Aci11BarExtensions, Aci11Development, Aci11Hooks
from slabengine.codes.aci318_19.bars import SMALL_BAR, TOP_CAST, root_fc
from slabengine.codes.rules.bars import (
    MM_SIZES,
    US_SIZES,
    Bond,
    IntoSupport,
    LapClass,
    Values,
    sizes,
)
from slabengine.codes.rules.provisions import numbered
from slabengine.text import Text
from slabengine.units import MM, MPA

PLAIN = 1.5  # C.12.4.1
HIGHEST_FYT = 420 * MPA
PLAIN_HOOKS = Text(
    "NSR-98 gives no length for the hook or the lap in compression of a plain bar. They are taken "
    "as 1.5 times those of a deformed one."
)


def k_tr(transverse: Values, fyt: float) -> Values:
    """NSR-98 C.12.2.4. ``transverse`` is Atr/(s·n). In kPa and m."""
    return transverse * fyt / (10 * MPA)


def ld(fy: float, fc: Values, db: Values, c_over_db: Values, factors: Values) -> Values:
    """NSR-98 C.12.2.3, (C.12-1), with the factors of C.12.2.4. In kPa and m."""
    return 0.9 * fy / MPA * factors * db / (root_fc(fc / MPA) * np.minimum(c_over_db, 2.5))


def ldh(fy: float, fc: Values, db: Values, cover_factor: Values) -> Values:
    """NSR-98 C.12.5.2 and C.12.5.3(a). In kPa and m."""
    return 100 * db / root_fc(fc / MPA) * cover_factor * fy / (420 * MPA)


def ldc(fy: float, fc: Values, db: Values) -> Values:
    """NSR-98 C.12.3. In kPa and m."""
    return np.maximum(0.25 / root_fc(fc / MPA), 0.04) * fy / MPA * db


class Nsr98Bars(Aci11Development, Aci11Hooks, Aci11BarExtensions):
    """C.12 and C.13.5. Its rules for bundles, lap classes and mesh equal those of ACI 318-11.

    C.12 has no factor for lightweight concrete; ACI's 1.3 is kept for it.
    """

    clauses = numbered(
        "NSR-98",
        development="C.12.2.3",
        cut_off="C.12.10.3",
        hook="C.12.5",
        lap="C.12.15",
        top_anchorage="C.13.5.4",
        bottom_anchorage="C.13.5.3",
        corner="C.13.5.6",
        extension="C.13.5.8",
        continuity="C.13.5.8.4",
        clear_spacing="C.7.6.1",
        shrinkage="C.7.12",
        cover="C.7.7",
        plain="C.12.4.1",
        into_support="C.12.11.1, C.12.11.2",
        inflection="C.12.12.3",
    )
    hook_side_cover = 60 * MM  # C.12.5.3(b)
    surfaces = ("deformed", "epoxy", "plain")
    hooks_plain_bars = True  # C.12.4.1
    past_inflection_share = 1 / 3  # C.12.12.3
    series = (sizes("#2") + US_SIZES, MM_SIZES)
    assumptions = (
        Text("The bar extensions of NSR-98 figure C.13-1 are taken to be those of ACI 318-11."),
    )

    def surface_notes(self) -> tuple[Text, ...]:
        return *super().surface_notes(), *[PLAIN_HOOKS] * (self.surface == "plain")

    def plain_factor(self) -> float:
        """NSR-98 C.12.4.1: on the whole length, its least value included."""
        return PLAIN if self.surface == "plain" else 1.0

    def tension_length(self, bond: Bond) -> Values:
        return super().tension_length(bond) * self.plain_factor()

    def hook_length(self, bond: Bond) -> Values:
        return super().hook_length(bond) * self.plain_factor()

    def basic_length(self, bond: Bond) -> Values:
        """NSR-98 C.12.2.4: α for the position, β for a coating, γ for the size."""
        position = self.with_coating(np.where(bond.below > TOP_CAST, 1.3, 1.0), bond)
        scale = np.where(bond.bundled_diameter < SMALL_BAR, 0.8, 1.0)
        ties = k_tr(bond.transverse, min(bond.fy, HIGHEST_FYT))
        held = (bond.confinement + ties) / bond.bundled_diameter
        factors = position * scale * np.where(bond.light, 1.3, 1.0)
        return ld(bond.fy, bond.fc, bond.diameter, held, factors)

    def basic_hook_length(self, bond: Bond) -> Values:
        """NSR-98 C.12.5.3(b), with (c) and (e). Ties that C.12.5.4 demands give no credit."""
        ties = np.where(bond.cover - bond.diameter / 2 < 60 * MM, 1.0, self.hook_ties(bond))
        factors = self.hook_cover(bond) * ties * self.hook_surface()
        basic = ldh(bond.fy, bond.fc, bond.diameter, factors)
        return basic * np.where(bond.light, 1.3, 1.0)

    def shortest_hook(self, bond: Bond) -> Values:
        """NSR-98 C.12.5.3(d): excess steel shortens no hook in a DMO or DES system.

        Any floor that has a lateral analysis is taken to be in one.
        """
        return self.hook_length(bond) if bond.seismic else super().shortest_hook(bond)

    def anchors_beam_bottom(self, bond: Bond) -> bool:
        """NSR-98 C.12.11.2: in a member that resists lateral forces."""
        return bond.seismic

    def into_support(self, one_way: bool, continuous: bool, lateral: bool) -> IntoSupport | None:
        """NSR-98 C.12.11.1 and C.12.11.2."""
        return IntoSupport(1 / 4 if continuous else 1 / 3, anchored=lateral)

    def compression_length(self, bond: Bond) -> Values:
        """NSR-98 C.12.3: at least 200 mm. The 0.75 for ties is recalled, as is their spacing."""
        tied = np.less_equal(bond.tie_spacing, 100 * MM) & (bond.tie_diameter > 11.9 * MM)
        basic = ldc(bond.fy, bond.fc, bond.diameter) * np.where(tied, 0.75, 1.0)
        return np.maximum(basic, 200 * MM) * self.bundle_factor(bond.bundle) * self.plain_factor()

    def lap_length(self, bond: Bond, lap_class: LapClass = "B") -> Values:
        """NSR-98 C.12.15.1: on the ld of C.12.2, which is at least 300 mm."""
        return (1.3 if lap_class == "B" else 1.0) * self.tension_length(bond)

    def compression_lap(self, bond: Bond) -> Values:
        """NSR-98 C.12.16.1."""
        fy = bond.fy / MPA
        length = np.maximum((0.07 * fy if fy <= 420 else 0.13 * fy - 24) * bond.diameter, 300 * MM)
        return length * np.where(bond.fc < 20 * MPA, 4 / 3, 1.0) * self.plain_factor()
