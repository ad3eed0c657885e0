"""The toy code: partial factors on materials, a round perimeter at 2d, and its own span/depth."""

from math import sqrt

import numpy as np

from slabengine.codes.aci318_19.bars import (
    Aci19BarExtensions,
    Aci19Bars,
    Aci19Development,
    Aci19Hooks,
)
from slabengine.codes.aci318_19.flexure import Aci19SteelLimits
from slabengine.codes.aci318_19.loading import Aci19Modulus, Aci19Patterns
from slabengine.codes.aci318_19.methods import Aci19HandMethods
from slabengine.codes.aci318_19.service import Aci19Cracking, Aci19Deflection
from slabengine.codes.aci318_19.shear import Aci19Shear
from slabengine.codes.aci318_19.sizes import Aci19Materials
from slabengine.codes.code import Code
from slabengine.codes.rules.connections import ConnectionProvisions
from slabengine.codes.rules.connections.terms import (
    MomentShares,
    NominalStress,
    ShearSteelRule,
    SteelNeed,
    StressFormula,
)
from slabengine.codes.rules.loading import Combination
from slabengine.codes.rules.members import Worked
from slabengine.codes.rules.members.base import size, stress
from slabengine.codes.rules.provisions import numbered
from slabengine.units import MPA, Dim, Quantity

GAMMA_C, GAMMA_S = 1.5, 1.15


def v_rd_c(fck):
    """Toy 6.1. In MPa."""
    return 0.18 * sqrt(fck) / GAMMA_C


def w1(perimeter):
    """Toy 6.2: ∫|e|·dl about the centroid, along each axis. In m²."""
    arms = (perimeter.segments.mean(axis=1) - perimeter.centroid) @ perimeter.axes.T
    return perimeter.lengths @ np.abs(arms)


class ToyConnections(ConnectionProvisions):
    clauses = numbered("Toy", punching="6.1", studs="6.3", moment_transfer="6.4", integrity="6.5")
    square_corners = False
    opening_reach = 6.0
    column_strip_openings = False
    transfer_reach = 2.0
    integrity_bars = 2
    phi_shear = 1.0
    shear_steel = ("studs",)

    def perimeter_distance(self, d):
        return 2 * d

    def outer_distance(self, d):
        return 1.5 * d

    def left_beside_beam(self, stiffness):
        return 1 - stiffness

    def moment_shares(self, perimeter, sides, place):
        return MomentShares(np.array([0.6, 0.6]))

    def shear_stresses(self, perimeter, shears, moments):
        uniform = shears / perimeter.area + np.hypot(*(moments / w1(perimeter)).T) / perimeter.d
        return np.outer(uniform, np.ones(len(perimeter.points)))

    def stress_formula(self, perimeter, point, moments, gammas):
        values = {"k": Quantity(float(gammas[0])), "W1": Quantity(w1(perimeter)[0], Dim.AREA)}
        return StressFormula("vEd", "Vu/Ac + k·M/(W1·d)", values)

    def vc_two_way(self, section):
        strength, values = v_rd_c(section.concrete.fc / MPA), {"fck": stress(section.concrete.fc)}
        return NominalStress(strength * MPA, self.cite("punching"), "vn = 0.18·√fck/γc", values)

    def outer_strength(self, section):
        return self.vc_two_way(section)

    def steel_rule(self, kind, section, demand):
        vc, d = self.vc_two_way(section).stress, section.d
        return ShearSteelRule(
            clause=self.cite("studs"),
            concrete=0.75 * vc,
            vn_max=2 * vc,
            spacing=0.75 * d,
            gap=1.5 * d,
            highest_fy=300 * MPA,
        )

    def integrity_steel(self, slab, fy):
        return SteelNeed(0.0, self.cite("integrity"), "n ≥ 2", {})


class ToyMembers(Aci19SteelLimits, Aci19Shear, Aci19Materials):
    clauses = numbered("Toy", flexure="5.1", maximum_steel="5.2", thickness="7.4") | numbered(
        "ACI 318-19",
        minimum_steel="8.6.1.1",
        spacing="8.7.2.2",
        shrinkage="24.4.3",
        shear="22.5.5.1",
        concrete="19.2.1.1",
        cover="20.5.1.3.1",
    )
    phi_flexure = 1.0
    flexure_formula = "MRd = As·fyd·(d − a/2), a = As·fyd/(fcd·b)"
    crushing_strain = 0.0035
    highest_fy = 600 * MPA
    openings_by_analysis = True

    def block_stress(self, concrete):
        return concrete.fc / GAMMA_C

    def design_fy(self, steel):
        return min(steel.fy, self.highest_fy) / GAMMA_S

    def beta1(self, concrete):
        return 0.8

    def ductile_strain(self, steel):
        return 0.0043

    def strength_values(self, concrete, factor):
        return {"fcd": stress(self.block_stress(concrete))}

    def one_way_thickness(self, span):
        return None

    def two_way_thickness(self, panel):
        least, values = panel.span / 28 + panel.inset, {"l": size(panel.span)}
        return Worked(least, self.cite("thickness"), "hmin = l/28 + (h − d)", values)


class ToyLoading(Aci19Patterns, Aci19Modulus):
    gravity_clause = "Toy 2.1"
    gravity = (Combination(1.35, 1.5),)
    seismic = (Combination(1.0, 0.3, 1.0),)


class ToyMethods(Aci19HandMethods):
    any_method = plate_clause = "Toy 3.1"


class ToyService(Aci19Deflection, Aci19Cracking):
    deflection_clause, crack_clause = "Toy 7.1", "ACI 318-19 24.3.2"
    inertia_formula = "1/Ie = ζ/Icr + (1 − ζ)/Ig"

    def effective_inertia(self, gross, cracked, load_ratio):
        zeta = 1 - 1 / load_ratio**2 if load_ratio > 1 else 0.0
        return min(1 / (zeta / cracked + (1 - zeta) / gross), gross) if zeta else gross


class ToyBars(Aci19Development, Aci19Hooks, Aci19BarExtensions):
    clauses = Aci19Bars.clauses


CODE = Code(
    "toy",
    "Toy",
    ToyLoading(),
    ToyMethods(),
    ToyMembers(),
    ToyConnections(),
    ToyService(),
    ToyBars(),
)
