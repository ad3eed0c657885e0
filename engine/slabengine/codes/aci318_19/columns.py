"""ACI 318-19: columns and joints, as recalled. The other codes take their mechanics from here."""

from math import inf, pi

import numpy as np

from slabengine.codes.aci318_19.frames import FRAMES
from slabengine.codes.rules.bars import BarProvisions, Bond
from slabengine.codes.rules.columns import (
    ColumnProvisions,
    ColumnWeb,
    FloorBearing,
    JointShape,
    SecondOrder,
    ShearStrength,
    Strut,
)
from slabengine.codes.rules.frames import CapacityShear, DuctileFrame, JointHoops, OffsetBends
from slabengine.codes.rules.members import MemberProvisions, ShearState, Worked
from slabengine.codes.rules.members.base import Reals, root, size, steel_area, stress
from slabengine.codes.rules.provisions import numbered
from slabengine.interaction import FailureState, SectionLaw
from slabengine.model import Concrete, Steel
from slabengine.text import Text
from slabengine.units import MM, MPA, Dim, Quantity

UNSTABLE = 100.0  # stands for the magnifier of a column that buckles


def recalled(code: str) -> Text:
    return Text(
        "The rules of {code} for columns and joints are assumed as recalled, and were not checked "
        "against its text: confirm them.",
        code=code,
    )


def borrowed(code: str) -> Text:
    return Text(
        "Columns and joints follow {code}, and were not checked against this code's own chapters "
        "on them: confirm that those agree.",
        code=code,
    )


BORROWED_STABILITY = "E.060 10.13.6(b)"


def borrowed_stability() -> Text:
    return Text(
        "The limit on a storey's stability under gravity is borrowed from {clause}.",
        clause=BORROWED_STABILITY,
    )


def delta(cm: Reals, pu: Reals, pc: Reals) -> Reals:
    """ACI 318-19 6.6.4.5.2."""
    reserve = 1 - pu / (0.75 * pc)
    return np.where(reserve > 1 / UNSTABLE, np.maximum(cm / np.abs(reserve + 1e-12), 1), UNSTABLE)


def joint_width(joint: JointShape) -> float:
    """ACI 318-19 15.4.2.4."""
    if joint.beam >= joint.width:
        return joint.width
    return min(joint.beam + joint.depth, max(joint.width - 2 * joint.offset, joint.beam / 2))


def joint_shear(
    clause: str, phi: float, gamma: float, concrete: Concrete, joint: JointShape
) -> Worked:
    """ACI 318-19 15.4.2.3 and 18.8.4.3. The root is of MPa."""
    width, light = joint_width(joint), 0.75 if concrete.lightweight_factor < 1 else 1.0
    values = {"φ": Quantity(phi), "γ": Quantity(gamma), "λ": Quantity(light)}
    values |= {"f'c": stress(concrete.fc), "bj": size(width), "h": size(joint.depth)}
    strength = phi * gamma * light * root(concrete.fc) * width * joint.depth
    return Worked(strength, clause, "φVn = φ·γ·λ·√f'c·bj·h", values)


class Aci19Slenderness(ColumnProvisions):
    """ACI 318-19 6.2.5 and 6.6.4: magnified moments."""

    most_growth = 1.4  # 6.2.5.3
    braced_index = 0.05  # 6.6.4.3
    stocky_in_sway = 22.0  # 6.2.5.1
    most_index: float | None = None  # 6.2.5.3
    least_cm = 0.2
    always_eccentric = False
    stiffness_formula = "max[0.4·Ec·Ig, 0.2·Ec·Ig + Es·Ise]"

    def stiffness(self, strut: Strut) -> float:
        """ACI 318-19 6.6.4.4.4 (a) or (b), before creep."""
        concrete = strut.modulus * strut.inertia
        return max(0.4 * concrete, 0.2 * concrete + strut.law.modulus * strut.steel_inertia)

    def stocky(self, end_ratio: Reals) -> Reals:
        """ACI 318-19 6.2.5.1: the k·lu/r up to which a braced column is short."""
        return np.minimum(34 - 12 * end_ratio, 40)

    def least_eccentricity(self, depth: float) -> float:
        """ACI 318-19 6.6.4.5.4."""
        return 15 * MM + 0.03 * depth

    def creep(self, concrete: Concrete) -> float:
        """ACI 318-19 Table 24.2.4.1.3: the factor for five years or more."""
        return 2.0

    def second_order(self, strut: Strut) -> SecondOrder:
        """ACI 318-19 6.6.4.5. Under the least moment, 6.6.4.5.4 permits either Cm."""
        slenderness, pu = strut.length / strut.radius, np.maximum(strut.axial, 0.0)
        pc = pi**2 * self.stiffness(strut) / (1 + strut.sustained) / strut.length**2
        least = pu * self.least_eccentricity(strut.depth)
        end_ratio = np.where(strut.cautious & (strut.moment < least), 1.0, strut.end_ratio)
        limit, cm = self.stocky(end_ratio), np.maximum(0.6 + 0.4 * end_ratio, self.least_cm)
        slender = slenderness > limit
        growth = np.where(slender, delta(cm, pu, pc), 1.0)
        values = {
            "Pu": (pu, Dim.FORCE),
            "Cm": (cm, Dim.NONE),
            "Pc": (pc, Dim.FORCE),
            "β": (strut.sustained, Dim.NONE),
            "Ec": (strut.modulus, Dim.STRESS),
            "Ig": (strut.inertia, Dim.INERTIA),
            "Es": (strut.law.modulus, Dim.STRESS),
            "Ise": (strut.steel_inertia, Dim.INERTIA),
            "M2": (strut.moment, Dim.MOMENT),
            "M2,min": (least, Dim.MOMENT),
        }
        formula = (
            f"δ = max[Cm/(1 − Pu/(0.75·Pc)), 1]; Pc = π²·{self.stiffness_formula}/((1 + β)·(k·lu)²)"
        )
        least = least * np.where(slender, growth, float(self.always_eccentric))
        return SecondOrder(
            growth * strut.moment, least, growth, slenderness, limit, formula, values
        )

    def sway_magnifier(self, load: float, critical: float) -> float:
        """ACI 318-19 6.6.4.6.2(b)."""
        reserve = 1 - load / (0.75 * critical)
        return 1 / reserve if reserve > 0 else inf


class Aci19ColumnShear(ColumnProvisions):
    """ACI 318-19 22.5 and 10.6.2."""

    concrete_formula = "vc = vc0 + min[Nu/(6·Ag), 0.05·f'c]"

    def concrete_stress(self, members: MemberProvisions, web: ColumnWeb, unloaded: float) -> Reals:
        """ACI 318-19 Table 22.5.5.1 and 22.5.5.1.1: vc, from its value with no axial load."""
        concrete = web.section.concrete
        axial = np.minimum(web.axial / (6 * web.section.gross_area), 0.05 * concrete.fc)
        most = 0.42 * concrete.lightweight_factor * members.root_fc(concrete)
        return np.clip(unloaded + axial, 0.0, most)

    def largest_shear(self, members: MemberProvisions, web: ColumnWeb, concrete: Reals) -> Reals:
        return members.largest_shear(web.section, concrete)

    def tie_depth(self, web: ColumnWeb) -> float:
        return float(web.section.depth)

    def shear_strength(
        self, members: MemberProvisions, web: ColumnWeb, ties: float, share: Reals = 1.0
    ) -> ShearStrength:
        section, phi, depth = web.section, members.phi_shear, self.tie_depth(web)
        state = ShearState(web.tension_steel, stirrups=ties >= members.minimum_stirrups(section))
        unloaded = members.shear_stress(section, state)
        vc = share * self.concrete_stress(members, web, unloaded)
        concrete, fyt = phi * vc * section.width * section.depth, members.stirrup_fy(section.steel)
        most = self.largest_shear(members, web, concrete)
        values = {
            "φ": (phi, Dim.NONE),
            "vc": (vc, Dim.STRESS),
            "vc0": (unloaded, Dim.STRESS),
            "bw": (section.width, Dim.SIZE),
            "d": (section.depth, Dim.SIZE),
            "ds": (depth, Dim.SIZE),
            "fyt": (fyt, Dim.STRESS),
            "Vmax": (most, Dim.FORCE),
            "Nu": (web.axial, Dim.FORCE),
            "Ag": (section.gross_area, Dim.AREA),
            "f'c": (section.concrete.fc, Dim.STRESS),
        }
        formula = f"φVn = min[φ·(vc·bw·d + Av·fyt·ds/s), Vmax]; {self.concrete_formula}"
        total = np.minimum(concrete + phi * ties * fyt * depth, most)
        return ShearStrength(total, concrete, formula, values)

    def shear_without_ties(self, members: MemberProvisions, web: ColumnWeb) -> Reals:
        """ACI 318-19 10.6.2.1."""
        return self.shear_strength(members, web, 0.0).concrete / 2


class Aci19ColumnBars(ColumnProvisions):
    """ACI 318-19 10.6, 10.7 and 25.7: bars, ties and spirals."""

    most_steel = 0.08  # 10.6.1.1
    spiral_clear: tuple[float, float] | None = (25 * MM, 75 * MM)  # 25.7.3.1

    def least_steel(self, gross: float, axial: float, law: SectionLaw) -> float:
        """ACI 318-19 10.6.1.1."""
        return 0.01 * gross

    def clear_spacing(self, bar: float) -> float:
        """ACI 318-19 25.2.3."""
        return max(38 * MM, 1.5 * bar)

    def least_tie(self, bar: float) -> float:
        """ACI 318-19 25.7.2.2."""
        return 9.5 * MM if bar < 33 * MM else 12 * MM

    def tie_spacing(self, side: float, bar: float, tie: float, steel: Steel) -> float:
        """ACI 318-19 25.7.2.1."""
        return min(16 * bar, 48 * tie, side)

    def spiral_ratio(self, gross: float, core: float, strengths: float) -> float:
        """ACI 318-19 25.7.3.3."""
        return 0.45 * (gross / core - 1) * strengths


class Aci19ColumnRules(Aci19Slenderness, Aci19ColumnShear, Aci19ColumnBars):
    """ACI 318-19 10, 15, 21.2 and 22.4."""

    clauses = numbered(
        "ACI 318-19",
        strength="22.4",
        slenderness="6.6.4.5",
        second_order="6.8",
        growth="6.2.5.3",
        sway="6.6.4.6",
        stability="6.2.5.3, 6.6.4.6.2",
        steel="10.6.1.1",
        bar_count="10.7.3.1",
        bar_spacing="25.2.3",
        cover="20.5.1.3",
        ties="25.7.2",
        spiral="25.7.3",
        shear="22.5",
        splice="10.7.5",
        offset="10.7.4, 10.7.6.4",
        bearing="15.5",
        joint_shear="15.4.2",
        joint_hoops="15.3.1",
    )
    tied_cap = 0.80  # 22.4.2.1
    spiral_cap = 0.85  # 22.4.2.1
    thickest_lapped = 36 * MM  # 25.5.1.1
    effective_share = 0.5  # 10.3.1.2
    biaxial_shear = 1.5  # 22.5.1.11
    short_column_shear: CapacityShear | None = FRAMES["intermediate"].shear  # 18.3.3
    offset_bends: OffsetBends | None = OffsetBends(step=75 * MM, floor_holds=True)  # 10.7.4
    joint_hoops = JointHoops(200 * MM, 2, waived=True)  # 15.3.1
    frames = FRAMES

    def bar_stress(self, members: MemberProvisions, steel: Steel) -> float:
        """ACI 318-19 22.4.2.1."""
        return min(members.design_fy(steel), 550 * MPA)

    def ductile_strain(self, state: FailureState) -> float:
        return state.yield_strain + 0.003

    def phi(self, state: FailureState) -> Reals:
        """ACI 318-19 Table 21.2.2."""
        strains = state.yield_strain, self.ductile_strain(state)
        return np.interp(state.strain, strains, (0.75 if state.confined else 0.65, 0.9))

    def joint_concrete(self, at: FloorBearing) -> float | None:
        """ACI 318-19 15.5.1: the strength that a floor of much weaker concrete passes on."""
        if at.column.fc <= 1.4 * at.floor.fc:
            return None
        mixed = 0.75 * min(at.column.fc, 2.5 * at.floor.fc) + 0.35 * at.floor.fc
        return mixed if at.surrounded else at.floor.fc

    def through_floor(self, members: MemberProvisions, at: FloorBearing) -> Worked | None:
        """ACI 318-19 15.5."""
        if (fc := self.joint_concrete(at)) is None:
            return None
        fy, cap = self.bar_stress(members, at.steel), self.tied_cap
        squash = np.array([0.85 * fc * (at.gross - at.steel_area) + fy * at.steel_area])
        phi = float(self.phi(FailureState(-np.ones(1), squash, squash, 0.002, 1.0, False))[0])
        values = {"φ": Quantity(phi), "fce": stress(fc), "Ag": Quantity(at.gross, Dim.AREA)}
        values |= {"Ast": steel_area(at.steel_area), "fy": stress(fy)}
        formula = f"φPn = {cap:g}·φ·(0.85·fce·(Ag − Ast) + fy·Ast)"
        return Worked(cap * phi * float(squash[0]), self.cite("bearing"), formula, values)

    def ductile_frame(self, ductility: str) -> DuctileFrame:
        """ACI 318-19 18.4 and 18.6 to 18.8."""
        return self.frames[ductility]

    def joint_strength(
        self, members: MemberProvisions, concrete: Concrete, joint: JointShape, ductility: str
    ) -> Worked | None:
        """ACI 318-19 Table 15.4.2.3 and Table 18.8.4.3."""
        helps = joint.continuous + joint.through + (joint.confined[1] == 2)
        if ductility == "ordinary":
            gamma, clause = (1.0, 1.2, 1.7, 2.0)[helps], self.cite("joint_shear")
        else:
            gamma = (0.67, 1.0, 1.2, 1.7)[helps]
            clause = self.frames[ductility].clauses["joint_shear"]
        return joint_shear(clause, 0.85 if ductility == "special" else 0.75, gamma, concrete, joint)

    def joint_hook(self, bars: BarProvisions, bond: Bond) -> float:
        """ACI 318-19 18.8.5.1 and 18.8.5.5."""
        coating = 1.2 if bars.surface == "epoxy" else 1.0
        basic = coating * bond.fy * bond.diameter / (5.4 * root(bond.fc))
        return float(max(basic, 8 * bond.diameter, 150 * MM) * (4 / 3 if bond.light else 1.0))


class Aci19Columns(Aci19ColumnRules):
    """All recalled."""

    assumptions = (recalled("ACI 318-19"),)
