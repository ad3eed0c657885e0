"""ACI 318-19: connections."""

from collections.abc import Mapping
from dataclasses import replace
from math import cos, radians, sin, sqrt

from slabengine.codes.aci318_19.punching_strength import (
    ALPHA_S,
    Aci19PunchingStrength,
    lambda_s,
    vc_with_stirrups,
)
from slabengine.codes.aci318_19.punching_stress import (
    Aci19Perimeter,
    Aci19PunchingStress,
    Aci19RaisedGammaF,
)
from slabengine.codes.rules.connections import ConnectionProvisions
from slabengine.codes.rules.connections.terms import (
    CriticalSection,
    DriftLimit,
    NominalStress,
    SteelNeed,
    Tributary,
)
from slabengine.codes.rules.provisions import numbered
from slabengine.model import Concrete, Prestress, Steel
from slabengine.model.seismic import Joint, ShearSteel
from slabengine.units import MM, MPA, Dim, Quantity

PHI_SHEAR = 0.75  # Table 21.2.1
MU = {"monolithic": 1.4, "rough": 1.0, "smooth": 0.6, "steel": 0.7}  # Table 22.9.4.2


def as_min_punching(
    vuv: float, bslab: float, b0: float, phi: float, alpha_s: float, fy: float
) -> float:
    """ACI 318-19 8.6.1.2. Stresses in one unit, and lengths in one unit."""
    return 5 * vuv * bslab * b0 / (phi * alpha_s * fy)


def vn_friction(avf_fy: float, mu: float, alpha: float, n: float) -> float:
    """ACI 318-19 22.9.4.2, 22.9.4.3 and 22.9.4.5. Forces in one unit; alpha in radians."""
    return avf_fy * (mu * sin(alpha) + cos(alpha)) + mu * n


def vn_max_friction(fc: float, rough: bool) -> float:
    """ACI 318-19 Table 22.9.4.4, as a stress. In MPa."""
    return min(0.2 * fc, 3.3 + 0.08 * fc, 11) if rough else min(0.2 * fc, 5.5)


def vs_min_drift(fc: float) -> float:
    """ACI 318-19 18.14.5.3. In MPa."""
    return 0.29 * sqrt(fc)


def drift_limit(unbonded: bool) -> DriftLimit:
    """ACI 318-19 18.14.5.1 and 18.14.5.2, with or without unbonded tendons."""
    return DriftLimit(
        clause="ACI 318-19 18.14.5.1",
        intercept=0.04 if unbonded else 0.035,
        slope=0.05,
        exempt=0.01 if unbonded else 0.005,
        phi=PHI_SHEAR,
        dead=1.2,
        live=1.0,
        reach=4.0,
    )


class Aci19PunchingMinimum(ConnectionProvisions):
    """ACI 318-19 8.6.1.2: top steel over a column where shear is high."""

    def punching_minimum(
        self, section: CriticalSection, stress: float, width: float, fy: float
    ) -> SteelNeed | None:
        """Where vuv exceeds φ·0.17·λs·λ·√f'c."""
        concrete, alpha_s = section.concrete, ALPHA_S[section.position]
        size = lambda_s(section.d / MM)
        vc = vc_with_stirrups(concrete.fc / MPA, size, concrete.lightweight_factor) * MPA
        if stress <= PHI_SHEAR * vc:
            return None
        values = {
            "vuv": Quantity(stress, Dim.STRESS),
            "bslab": Quantity(width, Dim.SIZE),
            "b0": Quantity(section.b0, Dim.SIZE),
            "φ": Quantity(PHI_SHEAR),
            "αs": Quantity(alpha_s),
            "fy": Quantity(fy, Dim.STRESS),
        }
        area = as_min_punching(stress, width, section.b0, PHI_SHEAR, alpha_s, fy)
        return SteelNeed(area, "ACI 318-19 8.6.1.2", "As,min = 5·vuv·bslab·b0/(φ·αs·fy)", values)


class Aci19Integrity(ConnectionProvisions):
    """ACI 318-19 8.7.4.2.2: integrity bars."""

    integrity_bars = 2

    def integrity_steel(self, slab: Tributary, fy: float) -> SteelNeed | None:
        """ACI 318-19 8.7.4.2.2: two bottom bars through the column's core, of any size."""
        return None if slab.wall_end else SteelNeed(0.0, self.cite("integrity"), "n ≥ 2", {})


class Aci19ShearFriction(ConnectionProvisions):
    """ACI 318-19 22.9: shear friction."""

    friction: Mapping[str, float] = MU  # Table 22.9.4.2

    def friction_strength(
        self, joint: Joint, force: float, area: float, concrete: Concrete
    ) -> NominalStress:
        """Lightweight concrete has the limit of a smooth joint."""
        light = concrete.lightweight_factor
        mu = light * self.friction[joint.surface]
        strength = vn_friction(force, mu, radians(joint.angle), joint.compression)
        counted = replace(joint, surface="smooth") if light < 1 else joint
        vn_max = self.friction_limit(counted, concrete.fc)
        formula = "vn = [Avf·fy·(μ·sin α + cos α) + μ·N]/Ac ≤ vn,max"
        values = {"μ": Quantity(mu), "vn,max": Quantity(vn_max, Dim.STRESS)}
        return NominalStress(min(strength / area, vn_max), self.cite("friction"), formula, values)

    def friction_fy(self, steel: Steel) -> float:
        """ACI 318-19 22.9.1.3."""
        return min(steel.fy, 420 * MPA)

    def friction_limit(self, joint: Joint, fc: float) -> float:
        return vn_max_friction(fc / MPA, joint.surface in ("monolithic", "rough")) * MPA


class Aci19Drift(ConnectionProvisions):
    """ACI 318-19 18.14.5: the drift of slab-column connections."""

    def drift_rule(self, prestress: Prestress | None) -> DriftLimit:
        return drift_limit(unbonded=prestress is not None and prestress.unbonded)

    def drift_steel(self, concrete: Concrete) -> float:
        return vs_min_drift(concrete.fc / MPA) * MPA


class Aci19Connections(
    Aci19Perimeter,
    Aci19PunchingStress,
    Aci19RaisedGammaF,
    Aci19PunchingStrength,
    Aci19PunchingMinimum,
    Aci19Integrity,
    Aci19ShearFriction,
    Aci19Drift,
):
    """8.4, 18.14.5, 22.6 and 22.9."""

    clauses = numbered(
        "ACI 318-19",
        punching="22.6.5.2",
        prestressed="22.6.5.5",
        stirrups="22.6.7",
        studs="22.6.8",
        moment_transfer="8.4.2.2",
        integrity="8.7.4.2.2",
        friction="22.9.4",
    )
    phi_shear = PHI_SHEAR  # Table 21.2.1
    shear_steel: tuple[ShearSteel, ...] = ("studs", "stirrups")  # 22.6.6
    opening_reach = 4.0  # 22.6.4.3
    column_strip_openings = False
