"""NSR-98: connections, in MPa."""

from collections.abc import Iterable
from math import inf, sqrt

from slabengine.codes.aci318_11.connections import (
    SHEARHEAD_ARMS,
    Aci11Integrity,
    Aci11Perimeter,
    Aci11PunchingStress,
    Aci11ShearFriction,
)
from slabengine.codes.aci318_19.connections import Aci19Drift
from slabengine.codes.aci318_19.punching_strength import ALPHA_S, root_fc, section_values
from slabengine.codes.aci318_19.punching_stress import gamma_f_max
from slabengine.codes.nsr98.joint_ties import av_over_s, ties_in_joint
from slabengine.codes.rules.connections.requirements import ColumnJoint, Requirement, System
from slabengine.codes.rules.connections.terms import (
    CriticalSection,
    NominalStress,
    ShearheadRule,
    ShearSteelRule,
    SteelNeed,
)
from slabengine.codes.rules.members import MemberProvisions
from slabengine.codes.rules.provisions import numbered
from slabengine.model import Concrete, Floor, Seismic, Steel
from slabengine.model.seismic import Joint, LateralSystem, Position, ShearSteel
from slabengine.text import Text
from slabengine.units import MPA, Dim, Quantity


def vc_two_way(
    fc: float, beta: float, alpha_s: float, d: float, b0: float, lambda_: float
) -> float:
    """NSR-98 C.11.12.2.1, (C.11-42) to (C.11-44). Stresses in MPa; d and b0 in one unit."""
    a = 1 + 2 / beta
    b = 1 + alpha_s * d / (2 * b0)
    c = 2.0
    return min(a, b, c) * lambda_ * root_fc(fc) / 6


def vc_prestressed(
    fc: float, fpc: float, alpha_s: float, d: float, b0: float, lambda_: float
) -> float:
    """NSR-98 C.11.12.2.2, (C.11-45), without Vp. Stresses in MPa; d and b0 in one unit."""
    beta_p = min(0.29, (alpha_s * d / b0 + 1.5) / 12)
    return beta_p * lambda_ * sqrt(min(fc, 35)) + 0.3 * fpc


def vc_with_stirrups(fc: float, lambda_: float) -> float:
    """NSR-98 C.11.12.3.1: among stirrups and beyond them. In MPa."""
    return lambda_ * root_fc(fc) / 6


def vn_max(fc: float) -> float:
    """NSR-98 C.11.12.3.2: with stirrups. In MPa."""
    return sqrt(fc) / 2


def vn_shearhead(fc: float) -> tuple[float, float]:
    """NSR-98 C.11.12.4.8: at the section through the arms, and at d/2. In MPa."""
    return root_fc(fc) / 3, 0.6 * root_fc(fc)


def vn_max_friction(fc: float) -> float:
    """NSR-98 C.11.7.5, as a stress. In MPa."""
    return min(0.2 * fc, 5.5)


class Nsr98Connections(
    Aci11Perimeter,  # C.11.12.1.2 and C.11.12.5 say the same
    Aci11PunchingStress,  # C.11.12.6 and C.13.4.9 say the same
    Aci11Integrity,  # C.13.5.8.4 says the same
    Aci11ShearFriction,  # C.11.7.4 says the same
    Aci19Drift,
):
    """C.11.7, C.11.11, C.11.12 and C.13.4.9. The limit on √f'c is borrowed from ACI 318."""

    clauses = numbered(
        "NSR-98",
        punching="C.11.12.2.1",
        prestressed="C.11.12.2.2",
        stirrups="C.11.12.3",
        shearheads="C.11.12.4",
        moment_transfer="C.13.4.9",
        integrity="C.13.5.8.4",
        friction="C.11.7.4",
    )
    phi_shear = 0.85
    shear_steel: tuple[ShearSteel, ...] = ("stirrups", "shearheads")  # C.11.12.3, C.11.12.4
    shearhead_arms = SHEARHEAD_ARMS  # C.11.12.4, as in ACI 318-11
    prestress_edge_distance = 4.0  # C.11.12.2.2

    def vc_two_way(self, section: CriticalSection) -> NominalStress:
        fc, light = section.concrete.fc / MPA, section.concrete.lightweight_factor
        vc = vc_two_way(fc, section.beta, ALPHA_S[section.position], section.d, section.b0, light)
        formula = "vc = min[1 + 2/β, 1 + αs·d/(2·b0), 2]·λ·√f'c/6 (MPa)"
        return NominalStress(vc * MPA, self.cite("punching"), formula, section_values(section))

    def prestressed_strength(self, section: CriticalSection) -> NominalStress | None:
        """NSR-98 C.11.12.2.2(c): outside its range of fpc, prestress earns nothing."""
        fpc = section.precompression(0.9 * MPA, inf)
        if fpc is None or fpc != section.precompression(0.0, 3.5 * MPA):
            return None
        fc, light = section.concrete.fc / MPA, section.concrete.lightweight_factor
        vc = vc_prestressed(fc, fpc / MPA, ALPHA_S[section.position], section.d, section.b0, light)
        formula = "vc = min[0.29, (αs·d/b0 + 1.5)/12]·λ·√f'c + 0.3·fpc (MPa)"
        values = section_values(section) | {"fpc": Quantity(fpc, Dim.STRESS)}
        return NominalStress(vc * MPA, self.cite("prestressed"), formula, values)

    def outer_strength(self, section: CriticalSection) -> NominalStress:
        vc = vc_with_stirrups(section.concrete.fc / MPA, section.concrete.lightweight_factor)
        formula = "vc = λ·√f'c/6 (MPa)"
        return NominalStress(vc * MPA, self.cite("stirrups"), formula, section_values(section))

    def rib_strength(self, section: CriticalSection) -> NominalStress:
        """Ribs work in one-way shear, as the slab beyond stirrups does."""
        return self.outer_strength(section)

    def raised_gamma_f(
        self, gamma_f: float, position: Position, toward_edge: bool, shear_ratio: float
    ) -> float:
        """NSR-98 C.13.4.9.3: the limits of ACI 318, at exterior supports only."""
        if position == "interior":
            return gamma_f
        return gamma_f_max(gamma_f, position, toward_edge, shear_ratio)

    def raised_strain(self, steel: Steel, toward_edge: bool) -> float:
        """NSR-98 C.13.4.9.3: the strain at 0.375·ρb."""
        return (0.003 + steel.fy / steel.modulus) / 0.375 - 0.003

    def steel_rule(
        self, kind: ShearSteel, section: CriticalSection, demand: float
    ) -> ShearSteelRule | None:
        """NSR-98 C.11.12.3 and (C.11-14). The spacing and the limit on fy follow ACI 318."""
        return ShearSteelRule(
            clause=self.cite("stirrups"),
            concrete=self.outer_strength(section).stress,
            vn_max=vn_max(section.concrete.fc / MPA) * MPA,
            spacing=section.d / 2,
            gap=2 * section.d,
            highest_fy=420 * MPA,
            least_stress=MPA / 3,
        )

    def shearhead_rule(self, concrete: Concrete) -> ShearheadRule | None:
        """NSR-98 C.11.12.4, (C.11-46), C.11.12.5.2 and C.11.12.6.3: arms as in ACI 318-11."""
        outer, inner = vn_shearhead(concrete.fc / MPA)
        return ShearheadRule(self.cite("shearheads"), outer * MPA, inner * MPA)

    def joint_ties(self, width: float, fy: float) -> SteelNeed | None:
        """A column's ties within the floor's depth, as area per height."""
        values = {"bw": Quantity(width, Dim.SIZE), "fy": Quantity(fy, Dim.STRESS)}
        formula = "Av/s = bw/(3·fy) (MPa)"
        return SteelNeed(av_over_s(width, fy / MPA), "NSR-98 C.11.11.2", formula, values)

    def column_requirements(
        self, joint: ColumnJoint, members: MemberProvisions
    ) -> Iterable[Requirement]:
        return ties_in_joint(joint, self.joint_ties)

    def friction_limit(self, joint: Joint, fc: float) -> float:
        return vn_max_friction(fc / MPA) * MPA

    def system_limits(self, seismic: Seismic, system: System) -> list[Requirement]:
        """NSR-98 C.13.4.7.1, which refers slab-column frames to Title A and C.21.8."""
        if not system.flat or seismic.system != LateralSystem.SLAB_COLUMN:
            return []
        limit = Requirement(
            kind="lateral_system",
            name="slab_column",
            title=Text("Slabs and columns as the lateral system"),
            clause="NSR-98 C.13.4.7.1",
            note=Text("Title A and C.21.8 of NSR-98 limit this system, and are not implemented."),
            remedy=Text("Check the system against Title A and C.21.8 by hand."),
        )
        return [limit]

    def assumptions(self, floor: Floor) -> tuple[Text, ...]:
        notes = [
            Text(
                "For connections under NSR-98, φ = 0.85, the limit on √f'c and the spacing of "
                "stirrups follow ACI 318, and were not checked against C.9, C.11.1 and C.11.5: "
                "confirm them."
            )
        ]
        if floor.seismic.drift is not None:
            notes.append(
                Text("The drift rule for slab-column connections is borrowed from ACI 318-19.")
            )
        if any(joint.surface == "monolithic" for joint in floor.connections.joints):
            notes.append(Text("For monolithic concrete, ACI 318's μ = 1.4 is used."))
        return tuple(notes)
