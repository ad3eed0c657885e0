"""EN 1992-1-1: columns, as recalled. Ductile frames are in EN 1998, which is left out."""

from math import inf, sqrt

import numpy as np

from slabengine.codes.aci318_19.columns import BORROWED_STABILITY, borrowed_stability, recalled
from slabengine.codes.ec2.materials import epsilon_cu3, fck_of
from slabengine.codes.ec2.parameters import WithParameters
from slabengine.codes.ec2.shear import LEVER, v_rd_max
from slabengine.codes.rules.columns import (
    ColumnProvisions,
    ColumnWeb,
    SecondOrder,
    ShearStrength,
    Strut,
)
from slabengine.codes.rules.frames import JointHoops
from slabengine.codes.rules.members import MemberProvisions, ShearState
from slabengine.codes.rules.members.base import Reals
from slabengine.codes.rules.provisions import numbered
from slabengine.interaction import FailureState, SectionLaw
from slabengine.model import Concrete, Steel
from slabengine.text import Text
from slabengine.units import MM, MPA, Dim

CREEP = 2.5  # φ(∞, t0), assumed


class Ec2Columns(WithParameters, ColumnProvisions):
    """EN 1992-1-1 5.8, 6.1 and 9.5."""

    clauses = {  # noqa: RUF012
        **numbered(
            "EN 1992-1-1",
            strength="6.1",
            slenderness="5.8.8",
            second_order="5.8.6",
            joint_hoops="9.5.3",
            growth="5.8.8",
            sway="5.8.7.3",
            steel="9.5.2",
            bar_count="9.5.2(4)",
            bar_spacing="8.2",
            cover="4.4.1",
            ties="9.5.3",
            shear="6.2",
            splice="8.7",
        ),
        "stability": BORROWED_STABILITY,
    }
    assumptions = (
        recalled("EN 1992-1-1"),
        borrowed_stability(),
        Text(
            "Slender columns are taken to have a final creep coefficient of {creep}.", creep=CREEP
        ),
    )
    tied_cap = 1.0
    spiral_cap = 1.0
    uniform_strain = 0.002  # 6.1(5)
    most_slenderness = 140.0
    braced_index = 0.1  # 5.8.2(6)
    most_index = 0.6
    stiffness_factor = 1.0  # 5.8.6(3)
    joint_hoops = JointHoops(as_column=True)  # 9.5.3
    most_steel = 0.04  # 9.5.2(3)

    def crushing_strain(self, members: MemberProvisions, concrete: Concrete) -> float:
        return epsilon_cu3(fck_of(concrete))

    def phi(self, state: FailureState) -> Reals:
        """The factors are on the materials."""
        return 1.0

    def least_eccentricity(self, depth: float) -> float:
        """EN 1992-1-1 6.1(4)."""
        return max(depth / 30, 20 * MM)

    def creep(self, concrete: Concrete) -> float:
        """EN 1992-1-1 5.8.4."""
        return CREEP / self.national.gamma_g

    def second_order(self, strut: Strut) -> SecondOrder:
        """EN 1992-1-1 5.8.3.1, 5.8.8, 5.2(7) and 6.1(4): nominal curvature, and imperfections.

        End moments up to the imperfection's have rm = 1, and larger ones never give less.
        """
        law, length = strut.law, strut.sway_length or strut.length
        ned, slenderness = np.maximum(strut.axial, 1e-9), length / strut.radius
        n = ned / (strut.gross * law.block_stress)
        omega = strut.steel_area * law.fy / (strut.gross * law.block_stress)
        creep = CREEP * strut.sustained / self.national.gamma_g
        imperfect, smallest = ned * length / 400, ned * self.least_eccentricity(strut.depth)
        k_r = np.clip((1 + omega - n) / (1 + omega - 0.4), 0.0, 1.0)
        k_creep = np.maximum(1 + (0.35 + law.fc / MPA / 200 - slenderness / 150) * creep, 1.0)
        depth = strut.depth / 2 + sqrt(strut.steel_inertia / strut.steel_area)
        deflection = k_r * k_creep * law.yield_strain / (0.45 * depth) * length**2 / 10

        def along(rm: Reals, first: Reals) -> np.ndarray:
            """λlim, M0e, e2, and the moment that they give."""
            limit = 20 / (1 + 0.2 * creep) * sqrt(1 + 2 * omega) * (1.7 - rm) / np.sqrt(n)
            even, e2 = np.maximum(0.6 + 0.4 * rm, 0.4) * first, deflection * (slenderness > limit)
            return np.array([limit, even, e2, np.maximum(first, even + ned * e2)])

        by_ends = along(1.0 if strut.sway_length else strut.end_ratio, strut.moment)
        slight = along(1.0, np.minimum(strut.moment, imperfect))
        limit, equivalent, e2, moment = np.where(slight[-1] >= by_ends[-1], slight, by_ends)
        least = np.maximum(moment + imperfect, smallest)
        values = {
            "NEd": (ned, Dim.FORCE),
            "M02": (strut.moment, Dim.MOMENT),
            "M0e": (equivalent, Dim.MOMENT),
            "e2": (e2, Dim.SIZE),
            "Kr": (k_r, Dim.NONE),
            "Kφ": (k_creep, Dim.NONE),
            "εyd": (law.yield_strain, Dim.NONE),
            "d": (depth, Dim.SIZE),
            "l0": (length, Dim.LENGTH),
        }
        formula = "MEd = max[M02, M0e + NEd·e2] + NEd·l0/400; e2 = Kr·Kφ·εyd·l0²/(4.5·d)"
        growth = least / np.maximum(strut.moment + imperfect, smallest)
        return SecondOrder(moment, least, growth, slenderness, limit, formula, values)

    def sway_magnifier(self, load: float, critical: float) -> float:
        """EN 1992-1-1 (5.30)."""
        return 1 / (1 - load / critical) if load < critical else inf

    def least_steel(self, gross: float, axial: float, law: SectionLaw) -> float:
        """EN 1992-1-1 (9.12)."""
        return max(0.1 * axial / law.fy, 0.002 * gross)

    def clear_spacing(self, bar: float) -> float:
        """EN 1992-1-1 8.2(2), with 20 mm aggregate."""
        return max(bar, 25 * MM)

    def least_tie(self, bar: float) -> float:
        """EN 1992-1-1 9.5.3(1)."""
        return max(6 * MM, bar / 4)

    def tie_spacing(self, side: float, bar: float, tie: float, steel: Steel) -> float:
        """EN 1992-1-1 9.5.3(3)."""
        return min(20 * bar, side, 400 * MM)

    def end_ties(self, larger: float, clear: float) -> tuple[float, float]:
        """EN 1992-1-1 9.5.3(4)."""
        return larger, 0.6

    def shear_without_ties(self, members: MemberProvisions, web: ColumnWeb) -> Reals:
        """EN 1992-1-1 (6.2): VRd,c."""
        section = web.section
        axial = np.minimum(
            web.axial / section.gross_area, 0.2 * members.block_stress(section.concrete)
        )
        strength = members.shear_stress(section, ShearState(web.tension_steel)) + 0.15 * axial
        return np.maximum(strength, 0.0) * section.width * section.depth

    def shear_strength(
        self, members: MemberProvisions, web: ColumnWeb, ties: float, share: Reals = 1.0
    ) -> ShearStrength:
        """EN 1992-1-1 (6.8) and (6.9), at the angle that makes the most of the links."""
        section, concrete = web.section, share * self.shear_without_ties(members, web)
        fywd, z = members.stirrup_fy(section.steel), LEVER * section.depth
        crushing = 2 * v_rd_max(fck_of(section.concrete), 1.0, self.national) * MPA * section.width
        best = sqrt(max(crushing / max(ties * fywd, 1e-9) - 1, 1.0))
        cot = min(best, self.national.cot_theta_max)
        struts = crushing * z / (cot + 1 / cot)
        values = {
            "Vc": (concrete, Dim.FORCE),
            "Vmax": (struts, Dim.FORCE),
            "z": (z, Dim.SIZE),
            "fywd": (fywd, Dim.STRESS),
            "cotθ": (cot, Dim.NONE),
        }
        formula = "VRd = max[Vc, min[Av·z·fywd·cotθ/s, Vmax]]"
        total = np.maximum(concrete, min(ties * z * fywd * cot, struts))
        return ShearStrength(total, concrete, formula, values)
