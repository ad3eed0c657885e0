"""NSR-10: connections. A group without a body is one in which its text agrees with ACI 318-11."""

from collections.abc import Iterable
from dataclasses import replace
from functools import partial

from slabengine.codes.aci318_11.connections import (
    Aci11Integrity,
    Aci11Perimeter,
    Aci11PunchingStrength,
    Aci11PunchingStress,
    Aci11RaisedGammaF,
    Aci11ShearFriction,
)
from slabengine.codes.aci318_19.punching_strength import (
    ALPHA_S,
    root_fc,
    section_values,
    stud_spacing,
)
from slabengine.codes.aci318_19.shear import av_min_over_s
from slabengine.codes.nsr10.seismic import Nsr10Seismic
from slabengine.codes.nsr98.joint_ties import ties_in_joint
from slabengine.codes.rules.connections.requirements import ColumnJoint, Requirement
from slabengine.codes.rules.connections.terms import (
    CriticalSection,
    NominalStress,
    ShearheadRule,
    ShearSteelRule,
    SteelNeed,
)
from slabengine.codes.rules.members import MemberProvisions
from slabengine.codes.rules.provisions import numbered
from slabengine.model import Concrete
from slabengine.model.seismic import Joint, ShearSteel
from slabengine.units import MPA, Dim, Quantity


def vc_two_way(
    fc: float, beta: float, alpha_s: float, d: float, b0: float, lambda_: float
) -> float:
    """NSR-10 C.11.11.2.1, (C.11-31) to (C.11-33). Stresses in MPa; d and b0 in one unit."""
    a = 0.17 * (1 + 2 / beta)
    b = 0.083 * (alpha_s * d / b0 + 2)
    c = 0.33
    return min(a, b, c) * lambda_ * root_fc(fc)


def vn_max(fc: float, studs: bool) -> float:
    """NSR-10 C.11.1.2, C.11.11.3.2 and C.11.11.5.1: with studs, or with stirrups. In MPa."""
    return (0.66 if studs else 0.5) * root_fc(fc)


def vn_shearhead(fc: float, lambda_: float) -> tuple[float, float]:
    """NSR-10 C.11.11.4.8 and C.11.11.7.3: through the arms, and at d/2. In MPa."""
    return 0.33 * lambda_ * root_fc(fc), 0.58 * root_fc(fc)


def joint_ties(concrete: Concrete, width: float, fyt: float) -> SteelNeed:
    """NSR-10 C.11.10.2, (C.11-13): a column's ties within the floor's depth, as area per height."""
    values = {
        "f'c": Quantity(concrete.fc, Dim.STRESS),
        "bw": Quantity(width, Dim.SIZE),
        "fyt": Quantity(fyt, Dim.STRESS),
    }
    formula = "Av/s = max(0.062·√f'c, 0.35)·bw/fyt (MPa)"
    return SteelNeed(av_min_over_s(concrete.fc, width, fyt), "NSR-10 C.11.10.2", formula, values)


class Nsr10Perimeter(Aci11Perimeter):
    """NSR-10 C.11.11.1.2, C.11.11.1.3 and C.11.11.6: perimeters at d/2, and openings."""


class Nsr10PunchingStress(Aci11PunchingStress):
    """NSR-10 C.11.11.7 and C.13.5.3.2: γv, the linear stress, and the band for the rest."""


class Nsr10RaisedGammaF(Aci11RaisedGammaF):
    """NSR-10 C.13.5.3.3: more of the moment by flexure, where shear is low."""


class Nsr10PunchingStrength(Aci11PunchingStrength):
    """NSR-10 C.11.11.2 to C.11.11.5: vc, prestress, stirrups, shearheads and studs."""

    def vc_two_way(self, section: CriticalSection) -> NominalStress:
        fc, light = section.concrete.fc / MPA, section.concrete.lightweight_factor
        vc = vc_two_way(fc, section.beta, ALPHA_S[section.position], section.d, section.b0, light)
        formula = "vc = min[0.17·(1 + 2/β), 0.083·(αs·d/b0 + 2), 0.33]·λ·√f'c (MPa)"
        return NominalStress(vc * MPA, self.cite("punching"), formula, section_values(section))

    def outer_strength(self, section: CriticalSection) -> NominalStress:
        """NSR-10 C.11.11.5.4 and C.11.11.7.2: beyond studs and stirrups."""
        return super().outer_strength(section)._replace(clause=self.cite("outer"))

    def rib_strength(self, section: CriticalSection) -> NominalStress:
        """NSR-10 C.11.2.1.1: ribs work in one-way shear."""
        return self.outer_strength(section)._replace(clause=self.cite("ribs"))

    def steel_rule(
        self, kind: ShearSteel, section: CriticalSection, demand: float
    ) -> ShearSteelRule | None:
        """NSR-10 C.11.1.2 and C.11.11.5.2: with prestress, studs may always be 0.75·d apart."""
        rule, studs = super().steel_rule(kind, section, demand), kind == "studs"
        if rule is None:
            return None
        if studs:
            counted_fc = root_fc(section.concrete.fc / MPA) ** 2
            stress = 0.0 if self.prestressed_strength(section) else demand / MPA
            rule = replace(rule, spacing=stud_spacing(counted_fc, stress, section.d))
        return replace(rule, vn_max=vn_max(section.concrete.fc / MPA, studs) * MPA)

    def shearhead_rule(self, concrete: Concrete) -> ShearheadRule | None:
        outer, inner = vn_shearhead(concrete.fc / MPA, concrete.lightweight_factor)
        return ShearheadRule(self.cite("shearheads"), outer * MPA, inner * MPA)


class Nsr10Integrity(Aci11Integrity):
    """NSR-10 C.13.3.8.5: two bottom bars through the column's core."""


class Nsr10ShearFriction(Aci11ShearFriction):
    """NSR-10 C.11.6.4 to C.11.6.7: shear friction."""

    def friction_strength(
        self, joint: Joint, force: float, area: float, concrete: Concrete
    ) -> NominalStress:
        """NSR-10 C.11.6.4.3: λ of any lightweight concrete is 0.85 at most."""
        if 0.85 < concrete.lightweight_factor < 1:
            concrete = replace(concrete, lightweight_factor=0.85)
        return super().friction_strength(joint, force, area, concrete)


class Nsr10Connections(
    Nsr10Perimeter,
    Nsr10PunchingStress,
    Nsr10RaisedGammaF,
    Nsr10PunchingStrength,
    Nsr10Integrity,
    Nsr10ShearFriction,
    Nsr10Seismic,
):
    """C.11.6, C.11.10, C.11.11, C.13.5.3 and C.21."""

    clauses = numbered(
        "NSR-10",
        punching="C.11.11.2.1",
        prestressed="C.11.11.2.2",
        stirrups="C.11.11.3",
        shearheads="C.11.11.4",
        studs="C.11.11.5",
        outer="C.11.11.5.4, C.11.11.7.2",
        ribs="C.11.2.1.1, C.11.11.1.2",
        moment_transfer="C.13.5.3",
        integrity="C.13.3.8.5",
        friction="C.11.6.4",
        concentration="C.21.2.4.3",
        drift="C.21.2.4.8, C.21.13.6",
    )
    phi_shear = 0.75  # C.9.3.2.3
    shear_steel: tuple[ShearSteel, ...] = ("studs", "stirrups", "shearheads")

    def column_requirements(
        self, joint: ColumnJoint, members: MemberProvisions
    ) -> Iterable[Requirement]:
        """NSR-10 C.11.4.2: ties count with 420 MPa at most."""
        if joint.column is None:
            return ()
        counted = replace(joint, fy=min(joint.fy, 420 * MPA))
        return ties_in_joint(counted, partial(joint_ties, joint.column.below.concrete))
