"""NTC Baja California: bars. Its equations are in kgf and cm."""

import numpy as np

from slabengine.codes.aci318_11.bars import Aci11BarExtensions, Aci11Development, Aci11Hooks
from slabengine.codes.aci318_19.bars import TOP_CAST, psi_e
from slabengine.codes.ntc_bc.loading import SPLITTING
from slabengine.codes.rules.bars import (
    SURFACE_NOTES,
    Bond,
    Extension,
    IntoSupport,
    LapClass,
    Values,
    sizes,
)
from slabengine.codes.rules.provisions import numbered
from slabengine.text import Text
from slabengine.units import CM, KGF_CM2

NUMBER_6 = 1.91 * CM


def ldb(fy: float, fc: Values, db: Values, c: Values) -> Values:
    """NTC-BC 5.1.2.1, (5.1), where c includes Ktr. In kgf/cm² and the unit of db and c."""
    bar_area = np.pi * db**2 / 4
    return np.maximum(bar_area / (3 * c), 0.11 * db) * (fy / np.sqrt(fc))


def k_tr(transverse: Values, fyv: float) -> Values:
    """NTC-BC 5.1.2.1. ``transverse`` is Atr/(s·n). In kgf/cm² and its unit."""
    return transverse * fyv / 100


def ldb_hook(fy: float, fc: Values, db: Values) -> Values:
    """NTC-BC 5.1.2.2, (5.2). In kgf/cm² and the unit of db."""
    return 0.076 * db * (fy / np.sqrt(fc))


def inner_radius(fy: float, fc: Values, db: Values) -> Values:
    """NTC-BC 5.5. In kgf/cm² and the unit of db."""
    return fy / np.sqrt(fc) / 60 * db


def lightweight_radius(fy: float, fc: Values, db: Values) -> Values:
    """NTC-BC 12.2. In kgf/cm² and the unit of db."""
    return fy / (30 * SPLITTING * np.sqrt(fc)) * db


class NtcBars(Aci11Development, Aci11Hooks, Aci11BarExtensions):
    """5.1, 5.4 to 5.7 and 8.6.

    It takes from ACI 318-11 the least lengths, the factors for bundles and for a hook's side cover,
    the least radius, the name of a lap's class, and the length past a point of inflection.
    """

    clauses = numbered(
        "NTC-BC",
        development="5.1.2.1",
        cut_off="5.1.4.1",
        hook="5.1.2.2",
        lap="5.6.1.2",
        top_anchorage="5.1.1",
        bottom_anchorage="5.1.4.1(d)",
        extension="8.6",
        continuity="8.6",
        clear_spacing="5.9",
        shrinkage="5.7",
        cover="4.9",
        into_support="5.1.4.2",
        inflection="5.1.4.2(b)",
    )
    hook_side_cover = 6 * CM  # Table 5.2
    surfaces = ("deformed", "epoxy", "plain")
    hooked_past_centre = True  # 5.1.4.1(d)
    past_inflection_share = 1 / 3  # 5.1.4.2(b)
    series = (sizes("#2.5", "#3", "#4", "#5", "#6", "#8", "#10", "#12"),)
    staggered_laps = True  # 5.6.1.2
    corner_steel = False
    one_layer_up_to = 15 * CM  # 5.7
    extensions = (  # 8.6
        Extension("column", "top", "top", 1 / 4, 0.5, "continuity"),
        Extension("column", "bottom", "bottom", 1 / 2, 0.5, "continuity"),
        Extension("middle", "bottom", "bottom", 1 / 2, 0.5, "continuity"),
        Extension("column", "bottom", "top", 1 / 3, 0.5, "continuity"),
    )

    def surface_notes(self) -> tuple[Text, ...]:
        return (SURFACE_NOTES[self.surface],)

    def straight_surface(self, bond: Bond) -> Values:
        """NTC-BC Table 5.1: for plain or coated bars."""
        if self.surface == "epoxy":
            return psi_e(bond)
        return 2.0 if self.surface == "plain" else 1.0

    def hook_surface(self) -> float:
        """NTC-BC Table 5.2: likewise."""
        return {"deformed": 1.0, "epoxy": 1.2, "plain": 1.9}[self.surface]

    def basic_length(self, bond: Bond) -> Values:
        """NTC-BC Table 5.1."""
        fy = bond.fy / KGF_CM2
        held = bond.confinement + k_tr(bond.transverse, min(fy, 4200))
        basic = ldb(fy, bond.fc / KGF_CM2, bond.diameter, held) * self.straight_surface(bond)
        factors = (
            np.where(bond.bundled_diameter <= NUMBER_6, 0.8, 1.0)
            * np.where(bond.below > TOP_CAST, 1.3, 1.0)
            * np.where(bond.light, 1.3, 1.0)
            * max(2 - 4200 * KGF_CM2 / bond.fy, 1.0)
        )
        return basic * factors

    def basic_hook_length(self, bond: Bond) -> Values:
        """NTC-BC Table 5.2: for cover, ties, the surface and lightweight concrete."""
        factors = self.hook_cover(bond) * self.hook_ties(bond) * self.hook_surface()
        factors = factors * np.where(bond.light, 1.3, 1.0)
        return ldb_hook(bond.fy / KGF_CM2, bond.fc / KGF_CM2, bond.diameter) * factors

    def shortest_hook(self, bond: Bond) -> Values:
        """NTC-BC Table 5.2 has no factor for excess steel."""
        return self.hook_length(bond)

    def compression_length(self, bond: Bond) -> Values:
        """NTC-BC 5.1.3."""
        return np.maximum(0.6 * self.tension_length(bond), 20 * CM)

    def lap_length(self, bond: Bond, lap_class: LapClass = "B") -> Values:
        """NTC-BC 5.6.1.2, which has no classes: 1.33·Ld, and (0.01·fy − 6)·db."""
        least = (0.01 * bond.fy / KGF_CM2 - 6) * bond.diameter
        return np.maximum(1.33 * self.tension_length(bond), least)

    def compression_lap(self, bond: Bond) -> Values:
        """NTC-BC 5.6.3."""
        least = (0.01 * bond.fy / KGF_CM2 - 10) * bond.diameter
        return np.maximum(self.compression_length(bond), least)

    def mesh_length(self, bond: Bond) -> Values:
        """NTC-BC 5.1.8: two cross wires, the nearer 5 cm from the section, and 20 cm."""
        return np.maximum(bond.spacing + 5 * CM, 20 * CM)

    def mesh_lap(self, bond: Bond) -> Values:
        """NTC-BC 5.6.2: between the outermost cross wires."""
        return bond.spacing + 5 * CM

    def bend_radius(self, bond: Bond) -> Values:
        bar = bond.fy / KGF_CM2, bond.fc / KGF_CM2, bond.diameter
        own = np.where(bond.light, lightweight_radius(*bar), inner_radius(*bar))
        return np.maximum(own, super().bend_radius(bond))

    def support_embedment(self, support: float) -> float:
        """NTC-BC 5.1.4.1(d): past the support's centre."""
        return support / 2

    def into_support(self, one_way: bool, continuous: bool, lateral: bool) -> IntoSupport | None:
        """NTC-BC 5.1.4.2(a) and (b)."""
        return IntoSupport(1 / 4 if continuous else 1 / 3, anchored=lateral)

    def anchors_beam_bottom(self, bond: Bond) -> bool:
        """NTC-BC 5.1.4.2(b): in a beam that resists lateral forces."""
        return bond.seismic

    def cut_off(self, diameter: Values, depth: Values) -> Values:
        """NTC-BC 5.1.4.1(a)."""
        return depth
