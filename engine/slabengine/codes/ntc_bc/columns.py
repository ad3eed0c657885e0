"""NTC Baja California: columns by 1.4.2, 2.3 to 2.5 and 6.2, and ductile frames by 7 and 8.2."""

from collections.abc import Iterator
from math import inf, sqrt

import numpy as np

from slabengine.codes.aci318_19.columns import (
    BORROWED_STABILITY,
    Aci19ColumnBars,
    Aci19ColumnShear,
    Aci19Slenderness,
    borrowed_stability,
    joint_width,
)
from slabengine.codes.ntc_bc.frames import DUCTILE, FLAT_SLAB, MOVED_HINGES
from slabengine.codes.ntc_bc.loading import concrete_class, fc_star, high_strength
from slabengine.codes.rules.bars import BarProvisions, Bond
from slabengine.codes.rules.columns import ColumnWeb, FloorBearing, JointShape, Strut
from slabengine.codes.rules.frames import DuctileFrame, JointHoops, OffsetBends
from slabengine.codes.rules.members import MemberProvisions, Worked
from slabengine.codes.rules.members.base import MemberLimit, Reals, size, steel_area, stress
from slabengine.codes.rules.provisions import numbered
from slabengine.interaction import FailureState
from slabengine.model import Concrete, Steel
from slabengine.text import Text
from slabengine.units import CM, KGF_CM2, MM, Dim, Quantity


class NtcColumns(
    Aci19Slenderness,  # 1.4.2.2 has the same magnifier
    Aci19ColumnShear,  # and 2.5.2 the same truss
    Aci19ColumnBars,
):
    """NTC-BC 1.4.2, 2.3, 2.5.1.3 and 6.2."""

    clauses = {  # noqa: RUF012
        **numbered(
            "NTC-BC",
            strength="2.3",
            joint_moments="6.2.5",
            slenderness="1.4.2.2",
            second_order="1.4.2.3",
            offset="6.2.6",
            joint_hoops="6.2.6",
            growth="1.4.2.2(d)",
            sway="1.4.2.2(e)",
            steel="6.2.2",
            bar_count="6.2.2",
            bar_spacing="5.9",
            cover="4.9",
            ties="6.2.3",
            spiral="6.2.4",
            shear="2.5.1.3",
            splice="5.6.1.2",
            development="5.1.5",
        ),
        "stability": BORROWED_STABILITY,
    }
    assumptions = (borrowed_stability(),)
    tied_cap = 1.0
    spiral_cap = 1.0
    least_together = True  # 2.3.2
    always_eccentric = True  # 2.3.1
    joint_moments = 1.25  # 6.2.5
    most_growth = inf
    most_index = 0.6
    most_shed = 0.1  # 1.4.1
    offset_bends = OffsetBends()  # 6.2.6
    joint_hoops = JointHoops(sets=2, as_column=True, shear=1.25, in_slabs=True)  # 6.2.6
    braced_index = 0.08  # 1.4.2.1
    inelastic_index = True  # 1.4.2.1
    stocky_in_sway = 0.0
    least_cm = 0.4  # 1.4.2.2
    most_steel = 0.06  # 6.2.2
    development_share = 2 / 3  # 5.1.5
    least_round_bars = 6  # 6.2.2
    spiral_clear = (1.5 * 19 * MM, 10 * CM)  # 6.2.4
    stiffness_formula = "0.4·Ec·Ig"
    concrete_formula = "vc = vc0·(1 + 0.007·Nu/Ag) [kgf/cm²]"

    def phi(self, state: FailureState) -> Reals:
        """NTC-BC 1.7(d). Where the diagram overlaps itself, above 0.7·Pb, the factor is 0.7."""
        if state.confined:
            return np.full_like(state.strain, 0.8)
        up_to_balance = np.clip(0.7 * state.balanced / np.maximum(state.axial, 1e-9), 0.7, 0.8)
        return np.where(state.strain > state.yield_strain, up_to_balance, 0.7)

    def lost_size(self, side: float) -> float:
        """NTC-BC 1.6 (b) and (c)."""
        return 2 * CM if side <= 20.001 * CM else 0.0

    def stiffness(self, strut: Strut) -> float:
        """NTC-BC (1.6)."""
        return 0.4 * strut.modulus * strut.inertia

    def stocky(self, end_ratio: Reals) -> Reals:
        """NTC-BC 1.4.2.2(a)."""
        return 34 - 12 * end_ratio

    def least_eccentricity(self, depth: float) -> float:
        """NTC-BC 2.3.1."""
        return max(0.05 * depth, 2 * CM)

    def creep(self, concrete: Concrete) -> float:
        """NTC-BC 1.5.1.6 and 11.3.4."""
        return 5.0 if concrete_class(concrete) == 2 else 2.0 if high_strength(concrete) else 2.4

    def size_limits(self, sides: tuple[float, float], round_: bool) -> Iterator[MemberLimit]:
        """NTC-BC 6.2.1."""
        (least, larger), clause = sides, "NTC-BC 6.2.1"
        smallest = (25 if round_ else 30) * CM
        yield MemberLimit("side", Text("Least side"), clause, "bmin ≤ b", smallest, least)
        title = Text("Proportions of the section")
        yield MemberLimit("aspect", title, clause, "h/b ≤ 4", larger / least, 4.0, Dim.NONE, False)

    def clear_spacing(self, bar: float) -> float:
        """NTC-BC 5.9, with 19 mm aggregate."""
        return max(4 * CM, 1.5 * bar)

    def least_tie(self, bar: float) -> float:
        """NTC-BC 6.2.3.3(a): six hundredths of the force of the bar."""
        return max(0.79 * CM, sqrt(0.06) * bar)

    def tie_spacing(self, side: float, bar: float, tie: float, steel: Steel) -> float:
        """NTC-BC 6.2.3.2."""
        return min(850 / sqrt(steel.fy / KGF_CM2) * bar, 48 * tie, side / 2)

    def end_ties(self, larger: float, clear: float) -> tuple[float, float]:
        """NTC-BC 6.2.3.2."""
        return max(larger, clear / 6, 60 * CM), 0.5

    def spiral_ratio(self, gross: float, core: float, strengths: float) -> float:
        """NTC-BC 6.2.4, (6.3)."""
        return max(0.45 * (gross / core - 1), 0.12) * strengths

    def concrete_stress(self, members: MemberProvisions, web: ColumnWeb, unloaded: float) -> Reals:
        """NTC-BC 2.5.1.3. It falls to nothing at the squash load, which takes fc'' for fc*."""
        section, gross = web.section, web.section.gross_area
        strength, bars = fc_star(section.concrete.fc) / KGF_CM2, web.steel / gross
        peak = 0.7 * (0.7 * strength + 2000 * bars)
        squash = 0.7 * (0.85 * strength + section.steel.fy / KGF_CM2 * bars)
        stresses, factors = (-1 / 0.03, 0.0, peak, squash), (0.0, 1.0, 1 + 0.007 * peak, 0.0)
        area = gross / (section.width * section.depth) if web.round else 1.0
        return area * unloaded * np.interp(web.axial / gross / KGF_CM2, stresses, factors)

    def largest_shear(self, members: MemberProvisions, web: ColumnWeb, concrete: Reals) -> Reals:
        """NTC-BC 2.5.2.4 (b) and (c)."""
        return members.web_force(web.section, 2.0)

    def tie_depth(self, web: ColumnWeb) -> float:
        """NTC-BC 2.5.2.3(a)."""
        return float(web.section.height if web.round else web.section.depth)

    def shear_without_ties(self, members: MemberProvisions, web: ColumnWeb) -> Reals:
        """NTC-BC 2.5.2.3(a)."""
        return self.shear_strength(members, web, 0.0).concrete

    def through_floor(self, members: MemberProvisions, at: FloorBearing) -> Worked | None:
        """NTC-BC 2.4, on weaker concrete. The bars that pass through carry their share."""
        if at.floor.fc >= at.column.fc:
            return None
        spread, fy = 2.0 if at.surrounded else 1.0, members.design_fy(at.steel)
        strength = 0.7 * (spread * fc_star(at.floor.fc) * at.gross + at.steel_area * fy)
        values = members.strength_values(at.floor, 0.7) | {"k": Quantity(spread)}
        values |= {"A1": Quantity(at.gross, Dim.AREA), "As": steel_area(at.steel_area)}
        formula = "PR = FR·(k·fc*·A1 + As·fy); k = min[√(A2/A1), 2]"
        return Worked(strength, "NTC-BC 2.4", formula, values | {"fy": stress(fy)})

    def ductile_frame(self, ductility: str) -> DuctileFrame:
        """NTC-BC 7.1 to 7.4, which have one class."""
        return DUCTILE

    def flat_slab_frame(self, ductility: str) -> DuctileFrame | None:
        """NTC-BC 8.2 (a) and (b), and 7.3.2.2."""
        return FLAT_SLAB

    def moved_hinges(self, frame: DuctileFrame) -> DuctileFrame | None:
        """NTC-BC 7.5."""
        return MOVED_HINGES

    def ductile_concrete(self, concrete: Concrete) -> Iterator[MemberLimit]:
        """NTC-BC 7.1.5(a)."""
        if (found := concrete_class(concrete)) > 1:
            title, remedy = Text("Class of the concrete"), Text("Use concrete of class 1.")
            clause = DUCTILE.clauses["concrete"]
            yield MemberLimit("class", title, clause, "n ≤ 1", found, 1, Dim.NONE, remedy=remedy)

    def joint_strength(
        self, members: MemberProvisions, concrete: Concrete, joint: JointShape, ductility: str
    ) -> Worked | None:
        """NTC-BC 6.2.5.1, 6.2.6 and 7.4.4.

        An eccentric joint counts only the width that is centred on its beams, which has no torsion.
        """
        ordinary = ductility == "ordinary"
        gamma = 3.5 + ordinary + sum(faces == 2 for faces in joint.confined)
        gamma *= 1.0 if joint.continuous else 0.8 if ordinary else 0.75
        width = min((joint.beam + joint.width) / 2, joint_width(joint))
        if joint.beam >= joint.width:
            width = max(min(joint.beam - 2 * joint.offset, joint.width), joint.width / 2)
        values = members.strength_values(concrete, members.phi_shear)
        values |= {"γ": Quantity(gamma), "be": size(width), "h": size(joint.depth)}
        return Worked(
            gamma * members.phi_shear * members.root_fc(concrete) * width * joint.depth,
            "NTC-BC 6.2.5.1" if ordinary else DUCTILE.clauses["joint_shear"],
            "VR = γ·FR·√fc*·be·h [kgf/cm²]",
            values,
        )

    def joint_hook(self, bars: BarProvisions, bond: Bond) -> float:
        """NTC-BC 7.4.5.1, and the cover outside the core, from whose face it counts."""
        inside = max(0.8 * bars.basic_hook_length(bond), 8 * bond.diameter, 15 * CM)
        return float(inside + 4 * CM)
