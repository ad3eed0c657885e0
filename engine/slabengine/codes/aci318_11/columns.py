"""ACI 318-11: columns and joints, as recalled, where they differ from ACI 318-19."""

from dataclasses import replace
from math import inf

import numpy as np

from slabengine.codes.aci318_19 import frames as aci19
from slabengine.codes.aci318_19.columns import Aci19ColumnRules, joint_shear, recalled
from slabengine.codes.rules.columns import ColumnWeb, JointShape
from slabengine.codes.rules.frames import DuctileJoints, JointHoops, SpacingLimits
from slabengine.codes.rules.members import MemberProvisions, Worked
from slabengine.codes.rules.members.base import Reals
from slabengine.codes.rules.provisions import numbered
from slabengine.interaction import FailureState
from slabengine.model import Concrete
from slabengine.units import MM, MPA

NUMBERS = {
    "strength": "10.3",
    "slenderness": "10.10.6",
    "growth": "10.10.2.1",
    "sway": "10.10.7",
    "second_order": "10.10.3",
    "stability": "10.10.2.1, 10.10.7.3",
    "offset": "7.8.1",
    "joint_hoops": "11.10.2",
    "steel": "10.9.1",
    "bar_count": "10.9.2",
    "bar_spacing": "7.6.3",
    "cover": "7.7.1",
    "ties": "7.10.5",
    "spiral": "10.9.3",
    "shear": "11.2.1.2",
    "splice": "12.17",
    "bearing": "10.12",
}
SPECIAL_NUMBERS = {
    "size": "21.6.1",
    "concrete": "21.1.4",
    "bars": "21.1.5",
    "steel": "21.6.3.1",
    "hoops": "21.6.4",
    "shear": "21.6.5",
    "splice": "21.6.3.3",
    "beam_size": "21.5.1",
    "beam_steel": "21.5.2",
    "beam_span": "21.5.2.2",
    "beam_laps": "21.5.2.3",
    "joint_hoops": "21.7.3",
    "beam_hoops": "21.5.3",
    "beam_shear": "21.5.4",
    "strong_column": "21.6.2",
    "joint_shear": "21.7.4",
    "anchorage": "21.7.2",
}
INTERMEDIATE = replace(
    aci19.INTERMEDIATE,
    clauses=numbered(
        "ACI 318-11",
        size="21.3.5",
        steel="10.9.1",
        hoops="21.3.5.2",
        shear="21.3.3.2",
        splice="12.17",
        beam_size="21.3.4",
        beam_steel="21.3.4.1",
        beam_span="21.3.4.1",
        beam_hoops="21.3.4.2, 21.3.4.3",
        beam_shear="21.3.3.1",
    ),
    columns=replace(aci19.INTERMEDIATE.columns, ends=SpacingLimits(1 / 2, 8, 24, 300 * MM)),
    joints=DuctileJoints(),
)
SPECIAL = replace(
    aci19.SPECIAL,
    clauses=numbered("ACI 318-11", **SPECIAL_NUMBERS),
    columns=replace(aci19.SPECIAL.columns, high_axial=inf),
    materials=replace(aci19.SPECIAL.materials, most_fy=420 * MPA),
)


def confinement_class(joint: JointShape) -> int:
    """ACI 318-11 21.7.4.1: 2 for four confined faces, 1 for two opposite ones, else 0."""
    return sum(faces == 2 for faces in joint.confined)


class Aci11ColumnRules(Aci19ColumnRules):
    """ACI 318-11 10, 11 and 21."""

    clauses = {**Aci19ColumnRules.clauses, **numbered("ACI 318-11", **NUMBERS)}  # noqa: RUF012
    biaxial_shear = 2.0
    joint_hoops = JointHoops(least_area=True, waived=True)  # 11.10.2
    frames = {"intermediate": INTERMEDIATE, "special": SPECIAL}  # noqa: RUF012
    concrete_formula = "vc = vc0·(1 + Nu/(14·Ag)), Nu ≥ 0; vc = vc0·(1 + 0.29·Nu/Ag), Nu < 0 (MPa)"

    def ductile_strain(self, state: FailureState) -> float:
        """ACI 318-11 10.3.4."""
        return 0.005

    def concrete_stress(self, members: MemberProvisions, web: ColumnWeb, unloaded: float) -> Reals:
        """ACI 318-11 11.2.1.2 and 11.2.2.3."""
        axial = web.axial / web.section.gross_area / MPA
        return unloaded * np.maximum(1 + np.where(axial > 0, axial / 14, 0.29 * axial), 0.0)

    def joint_strength(
        self, members: MemberProvisions, concrete: Concrete, joint: JointShape, ductility: str
    ) -> Worked | None:
        """ACI 318-11 21.7.4: only in special frames."""
        if ductility != "special":
            return None
        clause = self.frames[ductility].clauses["joint_shear"]
        return joint_shear(clause, 0.85, (1.0, 1.2, 1.7)[confinement_class(joint)], concrete, joint)


class Aci11Columns(Aci11ColumnRules):
    """All recalled."""

    assumptions = (recalled("ACI 318-11"),)
