"""E.060: development, laps and extensions, in kgf/cm²."""

import numpy as np

from slabengine.codes.aci318_11.bars import Aci11BarExtensions, Aci11Development, Aci11Hooks
from slabengine.codes.e060.mks import ROUND_OFF, root_fc
from slabengine.codes.rules.bars import Bond, IntoSupport, LapClass, Values, sizes
from slabengine.codes.rules.provisions import numbered
from slabengine.text import Text
from slabengine.units import KGF_CM2, MM, MPA

SMALL_BAR = 19.5 * MM  # Table 12.2: up to 3/4 in
TOP_CAST = 299.9 * MM  # Table 12.2: 300 mm or more of fresh concrete under a bar


def lambda_(bond: Bond) -> Values:
    """E.060 Table 12.2: for lightweight concrete."""
    return np.where(bond.light, 1.3, 1.0)


def ld(fy: float, fc: Values, db: Values, cb_over_db: Values, factors: Values) -> Values:
    """E.060 12.2.3, (12-1), with Ktr = 0. In kgf/cm² and the unit of db."""
    return fy * factors * db / (3.5 * root_fc(fc) * np.minimum(cb_over_db, 2.5))


def ldg(fy: float, fc: Values, db: Values, lambda_: Values) -> Values:
    """E.060 12.5.2. In kgf/cm² and the unit of db."""
    return 0.075 * lambda_ * fy / root_fc(fc) * db


def ldg_min(db: Values) -> Values:
    """E.060 12.5.1, which asks for the lesser of the two. In m."""
    return np.minimum(8 * db, 150 * MM)


def ldc(fy: float, fc: Values, db: Values) -> Values:
    """E.060 12.3.2. In kgf/cm² and the unit of db."""
    return np.maximum(0.075 / root_fc(fc), 0.0044) * fy * db


class E060Bars(Aci11Development, Aci11Hooks, Aci11BarExtensions):
    """Chapter 12 and 13.3, with the sizes and the stock length that are sold in Peru."""

    clauses = numbered(
        "E.060",
        development="12.2.3",
        cut_off="12.10.3",
        hook="12.5",
        lap="12.15",
        top_anchorage="13.3.4",
        bottom_anchorage="13.3.3",
        corner="13.3.6",
        extension="13.3.8.1",
        continuity="13.3.8.4",
        clear_spacing="7.6.1",
        shrinkage="9.7.2",
        cover="7.7.1",
        into_support="12.11.1, 12.11.2",
        inflection="12.12.3",
    )
    series = (sizes("Ø6", "Ø8", "#3", "Ø12", "#4", "#5", "#6", "#8", "#11"),)
    stock_length = 9.0
    bars_by_joist = True  # 8.11.6: the topping needs steel only across them
    past_inflection_share = 1 / 3  # 12.12.3
    continuous_top_share = 1 / 6  # 7.13.2.2
    assumptions = (
        Text("The bar extensions of E.060 figure 13.3.8 are taken to be those of ACI 318-11."),
        Text(
            "The integrity bars of {clause} are laid in designed beams. They are not checked in "
            "joists, or in beams whose bars are stated or modelled.",
            clause="E.060 7.13.2",
        ),
    )

    def basic_length(self, bond: Bond) -> Values:
        """E.060 Table 12.2: ψt for the position, ψs for the size."""
        position = self.with_coating(np.where(bond.below > TOP_CAST, 1.3, 1.0), bond)
        scale = np.where(bond.bundled_diameter < SMALL_BAR, 0.8, 1.0)
        held, factors = bond.confinement / bond.bundled_diameter, position * scale * lambda_(bond)
        return ld(bond.fy / KGF_CM2, bond.fc / KGF_CM2, bond.diameter, held, factors)

    def compression_length(self, bond: Bond) -> Values:
        """E.060 12.3.1."""
        basic = ldc(bond.fy / KGF_CM2, bond.fc / KGF_CM2, bond.diameter)
        return np.maximum(basic, 200 * MM) * self.bundle_factor(bond.bundle)

    def basic_hook_length(self, bond: Bond) -> Values:
        basic = ldg(bond.fy / KGF_CM2, bond.fc / KGF_CM2, bond.diameter, lambda_(bond))
        return basic * self.hook_cover(bond) * self.hook_surface()

    def hook_length(self, bond: Bond) -> Values:
        return np.maximum(self.basic_hook_length(bond), ldg_min(bond.diameter))

    def shortest_hook(self, bond: Bond) -> Values:
        """E.060 12.5.3(d): excess steel shortens no hook in a member that resists earthquakes.

        Any floor that has a lateral analysis is taken to be one.
        """
        return self.hook_length(bond) if bond.seismic else ldg_min(bond.diameter)

    def excess_shortens(self, bond: Bond) -> bool:
        """E.060 12.2.5: not in a member that resists earthquakes."""
        return not bond.seismic

    def anchors_beam_bottom(self, bond: Bond) -> bool:
        """E.060 12.11.2: in a member that resists earthquakes. 7.13.2.4 asks only for a hook."""
        return bond.seismic

    def bend_radius(self, bond: Bond) -> Values:
        """E.060 7.2.1 and Table 7.1: inside a standard hook."""
        db = bond.diameter
        return np.where(db > 36 * MM, 5.0, np.where(db > 26 * MM, 4.0, 3.0)) * db

    def lap_length(self, bond: Bond, lap_class: LapClass = "B") -> Values:
        """E.060 12.15.1: on the ld of 12.2, which is at least 300 mm."""
        return (1.3 if lap_class == "B" else 1.0) * self.tension_length(bond)

    def compression_lap(self, bond: Bond) -> Values:
        """E.060 12.16.1, in MPa: Anexo II misprints it. Its 21 MPa is 210 kgf/cm²."""
        fy = bond.fy / MPA
        length = np.maximum((0.071 * fy if fy <= 420 else 0.13 * fy - 24) * bond.diameter, 300 * MM)
        return length * np.where(bond.fc < ROUND_OFF * 210 * KGF_CM2, 1.3, 1.0)

    def deformed_mesh_length(self, bond: Bond) -> Values:
        """E.060 12.7.1 and 12.7.2: with a cross wire in the length."""
        fy = bond.fy / KGF_CM2
        factor = np.minimum(np.maximum((fy - 2400) / fy, 5 * bond.diameter / bond.spacing), 1.0)
        return np.maximum(factor * self.basic_length(bond), 200 * MM)

    def plain_mesh_length(self, bond: Bond) -> Values:
        """E.060 12.8, (12-3), and two cross wires at the same spacing."""
        area, fy = np.pi * bond.diameter**2 / 4, bond.fy / KGF_CM2
        basic = area / bond.spacing * fy * lambda_(bond) / root_fc(bond.fc / KGF_CM2)
        return np.maximum(np.maximum(basic, 150 * MM), bond.spacing + 50 * MM)

    def into_support(self, one_way: bool, continuous: bool, lateral: bool) -> IntoSupport | None:
        """E.060 12.11.1, 12.11.2 and 13.3.3: a third, at a continuous support too."""
        return IntoSupport(1 / 3, anchored=lateral)
