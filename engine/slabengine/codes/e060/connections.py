"""E.060: connections, in kgf/cm²."""

from collections.abc import Mapping
from dataclasses import replace

from slabengine.codes.aci318_11.connections import (
    Aci11Drift,
    Aci11Integrity,
    Aci11Perimeter,
    Aci11PunchingStrength,
    Aci11PunchingStress,
    Aci11RaisedGammaF,
    Aci11ShearFriction,
)
from slabengine.codes.aci318_19.punching_strength import ALPHA_S, section_values
from slabengine.codes.e060.flat_slab_limits import drift_limit, edge_beams, size_limits, wall_share
from slabengine.codes.e060.mks import root_fc
from slabengine.codes.rules.connections.requirements import Requirement, System
from slabengine.codes.rules.connections.terms import (
    CriticalSection,
    NominalStress,
    ShearheadRule,
    ShearSteelRule,
)
from slabengine.codes.rules.provisions import numbered
from slabengine.model import Concrete, Floor, Seismic, Steel
from slabengine.model.seismic import Joint, ShearSteel
from slabengine.text import Text
from slabengine.units import KGF_CM2


def vc_two_way(
    fc: float, beta: float, alpha_s: float, d: float, b0: float, lambda_: float
) -> float:
    """E.060 11.12.2.1, (11-33) to (11-35). fc and the result in kgf/cm²; d and b0 in one unit."""
    a = 0.53 * (1 + 2 / beta)
    b = 0.27 * (alpha_s * d / b0 + 2)
    c = 1.06
    return float(min(a, b, c) * lambda_ * root_fc(fc))


def vc_with_stirrups(fc: float, lambda_: float) -> float:
    """E.060 11.12.3.1 and 11.12.6.2: among stirrups and beyond them. In kgf/cm²."""
    return float(0.53 * lambda_ * root_fc(fc))


def vn_max(fc: float) -> float:
    """E.060 11.12.3.2: with stirrups. In kgf/cm²."""
    return float(1.6 * root_fc(fc))


class E060Connections(
    Aci11Perimeter,
    Aci11PunchingStress,
    Aci11RaisedGammaF,
    Aci11PunchingStrength,
    Aci11Integrity,
    Aci11ShearFriction,
    Aci11Drift,
):
    """11.7, 11.12, 13.5.3 and 21.8. Shearheads and a connection's drift follow ACI 318-11."""

    clauses: Mapping[str, str] = {
        **numbered(
            "E.060",
            punching="11.12.2.1",
            prestressed="11.12.2.2",
            stirrups="11.12.3",
            outer="11.12.6.2",
            ribs="11.3.1.1, 11.12.1.2",
            moment_transfer="13.5.3",
            integrity="13.3.8.4",
            friction="11.7.4",
        ),
        "shearheads": "E.060 11.12.4; ACI 318-11 11.11.4",
    }
    phi_shear = 0.85  # 9.3.2.3
    shear_steel: tuple[ShearSteel, ...] = ("stirrups", "shearheads")

    def vc_two_way(self, section: CriticalSection) -> NominalStress:
        fc, light = section.concrete.fc / KGF_CM2, section.concrete.lightweight_factor
        vc = vc_two_way(fc, section.beta, ALPHA_S[section.position], section.d, section.b0, light)
        formula = "vc = min[0.53·(1 + 2/β), 0.27·(αs·d/b0 + 2), 1.06]·λ·√f'c (kgf/cm²)"
        return NominalStress(vc * KGF_CM2, self.cite("punching"), formula, section_values(section))

    def outer_strength(self, section: CriticalSection) -> NominalStress:
        vc = vc_with_stirrups(section.concrete.fc / KGF_CM2, section.concrete.lightweight_factor)
        formula = "vc = 0.53·λ·√f'c (kgf/cm²)"
        return NominalStress(vc * KGF_CM2, self.cite("outer"), formula, section_values(section))

    def rib_strength(self, section: CriticalSection) -> NominalStress:
        """E.060 11.3.1.1: ribs work in one-way shear."""
        return self.outer_strength(section)._replace(clause=self.cite("ribs"))

    def raised_strain(self, steel: Steel, toward_edge: bool) -> float:
        """E.060 13.5.3.2: the strain at 0.375·ρb."""
        return (0.003 + steel.fy / steel.modulus) / 0.375 - 0.003

    def steel_rule(
        self, kind: ShearSteel, section: CriticalSection, demand: float
    ) -> ShearSteelRule | None:
        """E.060 11.12.3 and 11.12.3.3: stirrups only, laid out as in ACI 318-11."""
        rule = super().steel_rule("stirrups", section, demand)
        return rule and replace(rule, vn_max=vn_max(section.concrete.fc / KGF_CM2) * KGF_CM2)

    def shearhead_rule(self, concrete: Concrete) -> ShearheadRule | None:
        """ACI 318-11 11.11.4.8, in kgf/cm²."""
        root = float(root_fc(concrete.fc / KGF_CM2)) * KGF_CM2
        return ShearheadRule(self.cite("shearheads"), 1.06 * root, 1.85 * root)

    def friction_limit(self, joint: Joint, fc: float) -> float:
        """E.060 11.7.5, for every surface."""
        return min(0.2 * fc, 55 * KGF_CM2)

    def system_limits(self, seismic: Seismic, system: System) -> list[Requirement]:
        """E.060 21.8.1: for flat slabs, and for floors that lie mainly on flush beams."""
        if not (system.flat or system.flush_beams):
            return []
        return [
            *size_limits(seismic),
            wall_share(seismic),
            drift_limit(seismic),
            edge_beams(system),
        ]

    def assumptions(self, floor: Floor) -> tuple[Text, ...]:
        if floor.prestress is None:
            return ()
        return (
            Text(
                "E.060 11.12.2.2 misprints the factor in βp and the limit on √f'c. They are taken "
                "as 0.083 and 5.8 MPa, from ACI 318-11."
            ),
        )
