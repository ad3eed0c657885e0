"""ACI 318-19: bars."""

import numpy as np

from slabengine.codes.rules.bars import (
    BarProvisions,
    BarSurface,
    Bond,
    Extension,
    IntoSupport,
    LapClass,
    Values,
)
from slabengine.codes.rules.provisions import numbered
from slabengine.text import Text
from slabengine.units import MM, MPA

TOP_CAST = 300 * MM  # Table 25.4.2.5: more fresh concrete than this under a bar weakens its bond
SMALL_BAR = 20.5 * MM  # up to #6 and Ø20
COATED_HOOK = 1.2  # Table 25.4.3.2
RECALLED_COATING = Text(
    "The factors for epoxy were not compared with this code's text. They are ACI 318's: 1.5 on a "
    "straight bar, or 1.2 with ample cover and spacing, and 1.2 on a hook."
)


def root_fc(fc: Values) -> Values:
    """ACI 318-19 25.4.1.4: √f'c as it counts in bond. In MPa."""
    return np.minimum(np.sqrt(fc), 8.3)


def lambda_(bond: Bond) -> Values:
    """ACI 318-19 Table 25.4.2.5: for lightweight concrete."""
    return np.where(bond.light, 0.75, 1.0)


def psi_t(bond: Bond) -> Values:
    """ACI 318-19 Table 25.4.2.5: for a bar's casting position."""
    return np.where(bond.below > TOP_CAST, 1.3, 1.0)


def psi_e(bond: Bond) -> Values:
    """ACI 318-19 Table 25.4.2.5: for a bar that is coated with epoxy."""
    db = bond.diameter
    return np.where((bond.cover - db / 2 < 3 * db) | (bond.spacing - db < 6 * db), 1.5, 1.2)


def psi_s(bond: Bond) -> Values:
    """ACI 318-19 Table 25.4.2.5: for its size."""
    return np.where(bond.bundled_diameter < SMALL_BAR, 0.8, 1.0)


def psi_g(fy: float) -> float:
    """ACI 318-19 Table 25.4.2.5: for the grade of steel. fy in MPa."""
    return 1.0 if fy <= 421 else 1.15 if fy <= 552 else 1.3


def ld(
    fy: float,
    fc: Values,
    db: Values,
    cb_over_db: Values,
    psi_t: Values,
    psi_s: Values,
    lambda_: Values,
) -> Values:
    """ACI 318-19 25.4.2.4, with Ktr = 0 and before ψg. In MPa and the unit of db."""
    return fy * psi_t * psi_s * db / (1.1 * lambda_ * root_fc(fc) * np.minimum(cb_over_db, 2.5))


def ldh(fy: float, fc: Values, db: Values, psi_r: Values, psi_o: Values, lambda_: Values) -> Values:
    """ACI 318-19 25.4.3.1(a), with ψc of Table 25.4.3.2. In MPa and mm."""
    psi_c = np.minimum(fc / 105 + 0.6, 1.0)
    return fy * (psi_r * psi_o * psi_c) * db**1.5 / (23 * lambda_ * root_fc(fc))


def ldh_min(db: Values) -> Values:
    """ACI 318-19 25.4.3.1 (b) and (c). In m."""
    return np.maximum(8 * db, 150 * MM)


def ldc(fy: float, fc: Values, db: Values, lambda_: Values) -> Values:
    """ACI 318-19 25.4.9.2. Stresses in kPa; the result in the unit of db."""
    return np.maximum(0.24 / (lambda_ * root_fc(fc / MPA)), 0.043) * fy / MPA * db


def lsc(fy: float, fc: Values, db: Values) -> Values:
    """ACI 318-19 25.5.5.1. In MPa and m."""
    length = np.maximum((0.071 * fy if fy <= 420 else 0.13 * fy - 24) * db, 300 * MM)
    return length * np.where(fc < 21, 4 / 3, 1.0)


class Aci19Development(BarProvisions):
    """ACI 318-19 25.4 and 25.5: straight bars, laps and welded mesh."""

    surfaces: tuple[BarSurface, ...] = ("deformed", "epoxy")

    def surface_notes(self) -> tuple[Text, ...]:
        return *super().surface_notes(), *[RECALLED_COATING] * (self.surface == "epoxy")

    def with_coating(self, position: Values, bond: Bond) -> Values:
        """ACI 318-19 Table 25.4.2.5: ψt·ψe, which need not exceed 1.7."""
        return np.minimum(position * psi_e(bond), 1.7) if self.surface == "epoxy" else position

    def bundle_factor(self, bundle: Values) -> Values:
        """ACI 318-19 25.6.1.5."""
        return np.where(bundle >= 4, 1.33, np.where(bundle == 3, 1.2, 1.0))

    def grade_factor(self, fy: float) -> float:
        return psi_g(fy / MPA)

    def basic_length(self, bond: Bond) -> Values:
        fy, fc, held = bond.fy / MPA, bond.fc / MPA, bond.confinement / bond.bundled_diameter
        position = self.with_coating(psi_t(bond), bond)
        length = ld(fy, fc, bond.diameter, held, position, psi_s(bond), lambda_(bond))
        return self.grade_factor(bond.fy) * length

    def tension_length(self, bond: Bond) -> Values:
        """ACI 318-19 25.4.2.1: ld of a straight bar."""
        return np.maximum(self.basic_length(bond), 300 * MM) * self.bundle_factor(bond.bundle)

    def compression_length(self, bond: Bond) -> Values:
        """ACI 318-19 25.4.9.1."""
        basic = ldc(bond.fy, bond.fc, bond.diameter, lambda_(bond))
        return np.maximum(basic, 200 * MM) * self.bundle_factor(bond.bundle)

    def lap_class(self, excess: float, lapped_share: float) -> LapClass:
        """ACI 318-19 25.5.2.1: by the excess of steel, and the share of it that is lapped."""
        return "A" if excess >= 2 and lapped_share <= 0.5 else "B"

    def lap_length(self, bond: Bond, lap_class: LapClass = "B") -> Values:
        """ACI 318-19 25.5.2.1: in tension."""
        factor = 1.3 if lap_class == "B" else 1.0
        basic = self.basic_length(bond) * self.bundle_factor(bond.bundle)
        return np.maximum(factor * basic, 300 * MM)

    def compression_lap(self, bond: Bond) -> Values:
        return lsc(bond.fy / MPA, bond.fc / MPA, bond.diameter)

    def deformed_mesh_length(self, bond: Bond) -> Values:
        """ACI 318-19 25.4.6: with a cross wire in the length."""
        fy = bond.fy / MPA
        factor = np.minimum(np.maximum((fy - 240) / fy, 5 * bond.diameter / bond.spacing), 1.0)
        return np.maximum(factor * self.basic_length(bond), 200 * MM)

    def plain_mesh_length(self, bond: Bond) -> Values:
        """ACI 318-19 25.4.7: 3.3·Ab·fy/(s·λ·√f'c), and two cross wires at the same spacing."""
        strength = lambda_(bond) * root_fc(bond.fc / MPA)
        basic = 3.3 * np.pi * bond.diameter**2 / 4 / bond.spacing * bond.fy / MPA / strength
        return np.maximum(np.maximum(basic, 150 * MM), bond.spacing + 50 * MM)

    def mesh_length(self, bond: Bond) -> Values:
        """Of welded mesh whose wire may be plain or deformed."""
        return np.maximum(self.deformed_mesh_length(bond), self.plain_mesh_length(bond))

    def mesh_lap(self, bond: Bond) -> Values:
        """ACI 318-19 25.5.3 and 25.5.4: of either kind of wire, fully stressed."""
        return np.maximum(1.3 * self.deformed_mesh_length(bond), 1.5 * self.plain_mesh_length(bond))


class Aci19Hooks(BarProvisions):
    """ACI 318-19 25.3 and 25.4.3: standard hooks."""

    def hook_surface(self) -> float:
        """ACI 318-19 Table 25.4.3.2: ψe."""
        return COATED_HOOK if self.surface == "epoxy" else 1.0

    def basic_hook_length(self, bond: Bond) -> Values:
        """ACI 318-19 Table 25.4.3.2."""
        psi_o = np.where(bond.side_cover >= 6 * bond.diameter, 1.0, 1.25)
        psi_r = np.where(bond.spacing >= 6 * bond.diameter, 1.0, 1.6)
        fy, fc, db = bond.fy / MPA, bond.fc / MPA, bond.diameter / MM
        return ldh(fy, fc, db, psi_r, psi_o, lambda_(bond)) * MM * self.hook_surface()

    def hook_length(self, bond: Bond) -> Values:
        return np.maximum(self.basic_hook_length(bond), ldh_min(bond.diameter))

    def shortest_hook(self, bond: Bond) -> Values:
        """ACI 318-19 25.4.10.2: excess steel does not shorten a hook's length."""
        return self.hook_length(bond)

    def bend_radius(self, bond: Bond) -> Values:
        """ACI 318-19 Table 25.3.1: inside a standard hook."""
        return np.where(bond.diameter > 26 * MM, 4.0, 3.0) * bond.diameter


class Aci19BarExtensions(BarProvisions):
    """ACI 318-19 7.7.3, 8.7.3 and 8.7.4: how far a slab's bars run."""

    corner_steel = True  # 8.7.3
    extensions: tuple[Extension, ...] = (  # Fig. 8.7.4.1.3, 8.7.4.2.1
        Extension("column", "top", "top", 1.0, 0.20, "extension"),
        Extension(
            "column", "top", "top", 0.5, 0.30, "extension", reach_with_drops=0.33, least_depths=5.0
        ),
        Extension("middle", "top", "top", 1.0, 0.22, "extension"),
        Extension("column", "bottom", "bottom", 1.0, 0.5, "continuity"),
        Extension("middle", "bottom", "bottom", 0.5, 0.5, "extension"),
    )

    def support_embedment(self, support: float) -> float:
        """ACI 318-19 8.7.4.1.1."""
        return 150 * MM

    def past_inflection(self, diameter: float, depth: float, clear: float) -> float:
        """ACI 318-19 7.7.3.8.4."""
        return max(depth, 12 * diameter, clear / 16)

    def cut_off(self, diameter: Values, depth: Values) -> Values:
        """ACI 318-19 7.7.3.3."""
        return np.maximum(depth, 12 * diameter)


class Aci19Bars(Aci19Development, Aci19Hooks, Aci19BarExtensions):
    """Chapter 25 and 8.7."""

    clauses = numbered(
        "ACI 318-19",
        development="25.4.2.4",
        cut_off="7.7.3.3",
        hook="25.4.3",
        lap="25.5.2",
        top_anchorage="8.7.4.1.1(b)",
        bottom_anchorage="8.7.4.1.1(a)",
        corner="8.7.3",
        extension="8.7.4.1.3",
        continuity="8.7.4.2.1",
        clear_spacing="25.2.1",
        shrinkage="24.4.3.2",
        cover="20.5.1.3",
        into_support="7.7.7",
    )
    assumptions = (
        Text(
            "The integrity steel of one-way slabs, ACI 318-19 7.7.7, was not compared with the "
            "code's text: a quarter of the bottom steel is continuous, and anchored at the ends."
        ),
        Text(
            "The factors on a hook's length, ACI 318-19 25.4.3.2, were not compared with the "
            "code's text: ψo is 1.25 where its side cover is under six diameters."
        ),
    )

    def into_support(self, one_way: bool, continuous: bool, lateral: bool) -> IntoSupport | None:
        """ACI 318-19 7.7.7.1 and 7.7.7.2."""
        return IntoSupport(1 / 4, anchored=not continuous) if one_way else None
