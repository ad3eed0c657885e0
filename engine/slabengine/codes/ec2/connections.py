"""EN 1992-1-1 6.2.5, 6.4 and 9.4: punching, the bars at a column, and joints."""

from dataclasses import replace
from math import cos, pi, radians, sin, sqrt

import numpy as np

from slabengine.codes.aci318_19.punching_stress import left_beside_beam
from slabengine.codes.ec2 import eccentricity
from slabengine.codes.ec2.materials import fcd, fck_of, fctd, nu
from slabengine.codes.ec2.parameters import Parameters, WithParameters
from slabengine.codes.ec2.shear import MOST_RHO, concrete_values, k_size, v_rd_c
from slabengine.codes.rules.connections import ConnectionProvisions
from slabengine.codes.rules.connections.terms import (
    CriticalSection,
    EffectiveShear,
    FaceSection,
    Floats,
    LoadedShape,
    MomentShares,
    NominalStress,
    PerimeterGeometry,
    SectionPlace,
    ShearSteelRule,
    SteelNeed,
    Tributary,
)
from slabengine.codes.rules.members.base import stress
from slabengine.codes.rules.provisions import numbered
from slabengine.model import Concrete, Floor, Steel
from slabengine.model.seismic import Joint, ShearSteel
from slabengine.text import Text
from slabengine.units import MM, MPA, Quantity

THINNEST_WITH_LINKS = 200 * MM  # 9.3.2(1)
STUDS = tuple(size * MM for size in (10, 12, 14, 16, 20, 25))
STUD_FYK = 500 * MPA
ECONOMIC_RHO = 0.01  # design adds top steel up to this, before it relies on shear steel
# 6.2.5(2): c and μ. A monolithic joint counts as indented, and one on steel as very smooth.
SURFACES = {
    "monolithic": (0.5, 0.9), "rough": (0.4, 0.7), "smooth": (0.2, 0.6), "steel": (0.025, 0.5),
}  # fmt: skip
V_RD_C = "vn = vRd,c = max[CRd,c·k·(100·ρl·fck)^(1/3), vmin] (MPa)"


def rho_l(section: CriticalSection) -> float:
    """EN 1992-1-1 6.4.4(1): √(ρly·ρlz); nothing where the bars are not known."""
    first, second = section.tension_steel or (0.0, 0.0)
    return min(sqrt(first * second) / section.d, MOST_RHO)


def rho_l_for(v_ed: float, fck: float, d: float, national: Parameters) -> float:
    """EN 1992-1-1 (6.47), solved for ρl; nothing where vmin is enough. In MPa and mm."""
    if v_ed <= v_rd_c(fck, d, 0.0, national):
        return 0.0
    return float((v_ed * national.gamma_c / (national.c_rd_c * k_size(d))) ** 3 / (100 * fck))


def fywd_ef(d: float) -> float:
    """EN 1992-1-1 6.4.5(1): the stress that shear steel reaches, up to fywd. In MPa and mm."""
    return 250 + 0.25 * d


def asw_min(fck: float, fyk: float, sr: float, st: float) -> float:
    """EN 1992-1-1 (9.11): one upright leg. Stresses in MPa; sizes in one unit."""
    return 0.08 * sqrt(fck) / fyk * sr * st / 1.5


def u0(perimeter: PerimeterGeometry, loaded: LoadedShape, d: float, wall_end: bool) -> float:
    """EN 1992-1-1 6.4.5(3): the perimeter at the face. A wall's end counts as an edge column."""
    sides, opens = loaded.sides * (pi / 4 if loaded.round else 1.0), perimeter.open_along
    if perimeter.position == "interior" and not wall_end:
        return 2 * float(sides.sum())
    if all(opens):
        return min(3 * d, float(sides.sum()))
    across = opens.index(True) if any(opens) and not wall_end else int(sides.argmax())
    return float(sides[1 - across] + min(3 * d, 2 * sides[across]))


class Ec2Punching(WithParameters, ConnectionProvisions):
    """EN 1992-1-1 6.4: a uniform stress β·VEd/(u·d) on each control perimeter."""

    square_corners = False  # 6.4.2(1)
    column_strip_openings = False
    widens_long_openings = True  # 6.4.2(3)
    deducts_load_inside = False  # 6.4.3(3)
    phi_shear = 1.0
    prestress_edge_distance = 4.0
    shear_steel: tuple[ShearSteel, ...] = ("studs", "stirrups")
    concrete_share = 0.75  # 6.4.5(1)

    def perimeter_distance(self, d: float) -> float:
        """EN 1992-1-1 6.4.2(1): the basic control perimeter u1."""
        return 2 * d

    def outer_distance(self, d: float) -> float:
        """EN 1992-1-1 6.4.5(4): to uout."""
        return self.national.k_out * d

    def opening_distance(self, thickness: float, d: float) -> float:
        """EN 1992-1-1 6.4.2(3)."""
        return 6 * d

    def tension_steel_reach(self, d: float) -> float | None:
        """EN 1992-1-1 6.4.4(1)."""
        return 3 * d

    def left_beside_beam(self, stiffness: Floats) -> Floats:
        """The code has no such rule; the slab takes no less than ACI 318 leaves to it."""
        return left_beside_beam(stiffness)

    def moment_shares(
        self, perimeter: PerimeterGeometry, sides: Floats, place: SectionPlace
    ) -> MomentShares:
        return MomentShares(eccentricity.k_by_axis(perimeter, sides), adjustable=False)

    def effective_shear(
        self,
        perimeter: PerimeterGeometry,
        loaded: LoadedShape,
        place: SectionPlace,
        shears: Floats,
        moments: Floats,
    ) -> EffectiveShear | None:
        """EN 1992-1-1 6.4.3: β from the moments, or the values of Figure 6.21N."""
        national = self.national
        if national.beta == "calculated":
            return eccentricity.effective_shear(
                perimeter, loaded, shears, moments, place == "support"
            )
        beta = {
            "interior": national.beta_interior,
            "edge": national.beta_edge,
            "corner": national.beta_corner,
        }[perimeter.position]
        return EffectiveShear(beta * np.abs(shears), f"β = {beta:g}", lambda case: {})

    def vc_two_way(self, section: CriticalSection) -> NominalStress:
        fck, rho = fck_of(section.concrete), rho_l(section)
        strength = float(v_rd_c(fck, section.d / MM, rho, self.national)) * MPA
        values = concrete_values(fck, section.d, rho, self.national)
        return NominalStress(strength, self.cite("punching"), V_RD_C, values)

    def prestressed_strength(self, section: CriticalSection) -> NominalStress | None:
        """EN 1992-1-1 (6.47), with σcp up to 0.2·fcd."""
        most = 0.2 * fcd(fck_of(section.concrete), self.national) * MPA
        sigma_cp, plain = section.precompression(0.0, most) or 0.0, self.vc_two_way(section)
        return plain._replace(
            stress=plain.stress + 0.1 * sigma_cp,
            formula=f"{plain.formula} + 0.1·σcp",
            values={**plain.values, "σcp": stress(sigma_cp)},
        )

    def outer_strength(self, section: CriticalSection) -> NominalStress:
        """EN 1992-1-1 (6.54)."""
        return self.concrete_strength(section)._replace(clause=self.cite("outer"))

    def rib_strength(self, section: CriticalSection) -> NominalStress:
        """Ribs have vRd,c too. Their bars are counted over the whole width, which is cautious."""
        return self.vc_two_way(section)

    def face_section(
        self, perimeter: PerimeterGeometry, loaded: LoadedShape, section: CriticalSection
    ) -> FaceSection | None:
        """EN 1992-1-1 (6.53): vRd,max on u0."""
        fck, share = fck_of(section.concrete), self.national.v_rd_max
        strength = fcd(fck, self.national) * MPA
        values = {"ν": Quantity(nu(fck)), "fcd": stress(strength)}
        formula = f"vRd,max = {share:g}·ν·fcd"
        limit = NominalStress(share * nu(fck) * strength, self.cite("face"), formula, values)
        return FaceSection(u0(perimeter, loaded, section.d, section.wall_end), limit)

    def steel_rule(
        self, kind: ShearSteel, section: CriticalSection, demand: float
    ) -> ShearSteelRule | None:
        """EN 1992-1-1 (6.52), 9.3.2 and 9.4.3: studs on radial rails, or links in a cross."""
        if section.thickness < THINNEST_WITH_LINKS - MM / 2:
            return None
        d, concrete = section.d, self.concrete_strength(section).stress
        least = asw_min(fck_of(section.concrete), STUD_FYK / MPA, 0.75 * d, 2 * d)
        rule = ShearSteelRule(
            clause=self.cite("shear_steel"),
            concrete=self.concrete_share * concrete,
            vn_max=self.national.k_max * concrete,
            spacing=0.75 * d,
            gap=1.5 * d,
            highest_fy=fywd_ef(d / MM) * MPA,
            efficiency=1.5,
            steel_factor=self.national.gamma_s,
            thinnest=sqrt(4 * least / pi),
            outer_gap=2 * d,
        )
        return (
            replace(rule, radial=True, studs=STUDS, stud_fy=STUD_FYK) if kind == "studs" else rule
        )

    def tension_steel_for(
        self, section: CriticalSection, demand: float, shear_steel: bool
    ) -> float:
        """EN 1992-1-1 6.4.4 and 6.4.5: ρl for the concrete alone, or for kmax·vRd,c."""
        fck, d, national = fck_of(section.concrete), section.d / MM, self.national
        alone = rho_l_for(demand / MPA, fck, d, national)
        if shear_steel and self.steel_rule("studs", section, demand):
            reinforced = rho_l_for(demand / MPA / national.k_max, fck, d, national)
            alone = max(min(alone, ECONOMIC_RHO), reinforced)
        return min(alone, MOST_RHO)


class Ec2Connections(Ec2Punching):
    """Earthquakes are EN 1998's, so drift is not checked."""

    clauses = numbered(
        "EN 1992-1-1",
        punching="6.4.3, 6.4.4",
        face="6.4.5(3)",
        outer="6.4.5(4)",
        shear_steel="6.4.5, 9.4.3",
        moment_transfer="6.4.3(3), 9.4.2",
        gathered="9.4.1(2)",
        integrity="9.4.1(3)",
        friction="6.2.5",
    )
    transfer_reach = 1.5
    integrity_bars = 2  # 9.4.1(3)
    gathered_top_steel = (0.5, 0.125)  # 9.4.1(2)
    edge_redistribution = 0.3  # 5.5(4), and I.1.2(5)

    def edge_band_reach(self, to_inner_face: float) -> float | None:
        """EN 1992-1-1 Figure 9.9: be = c + y at an edge, and z + y/2 at a corner."""
        return to_inner_face / 2

    def integrity_steel(self, slab: Tributary, fy: float) -> SteelNeed | None:
        """EN 1992-1-1 9.4.1(3): two bottom bars each way, through an interior column."""
        if slab.wall_end or slab.position != "interior":
            return None
        return SteelNeed(0.0, self.cite("integrity"), "n ≥ 2", {})

    def friction_strength(
        self, joint: Joint, force: float, area: float, concrete: Concrete
    ) -> NominalStress:
        """EN 1992-1-1 (6.25). A joint in tension has no cohesion."""
        fck, (c, mu), alpha = fck_of(concrete), SURFACES[joint.surface], radians(joint.angle)
        design, tensile = fcd(fck, self.national) * MPA, fctd(fck, self.national) * MPA
        sigma_n = min(joint.compression / area, 0.6 * design)
        c *= sigma_n >= 0
        strength = c * tensile + mu * sigma_n + force / area * (mu * sin(alpha) + cos(alpha))
        most = 0.5 * nu(fck) * design
        formula = "vn = c·fctd + [Avf·fy·(μ·sin α + cos α) + μ·N]/Ac ≤ vn,max"
        values = {
            "c": Quantity(c), "μ": Quantity(mu), "fctd": stress(tensile), "vn,max": stress(most),
        }  # fmt: skip
        return NominalStress(min(strength, most), self.cite("friction"), formula, values)

    def friction_fy(self, steel: Steel) -> float:
        return min(steel.fy, 600 * MPA) / self.national.gamma_s

    def assumptions(self, floor: Floor) -> tuple[Text, ...]:
        if self.national.beta == "simplified":
            return (
                Text(
                    "Punching takes the simplified values of β. They hold only in a braced "
                    "building whose adjacent spans differ by no more than 25 %: confirm both."
                ),
            )
        return (
            Text(
                "In punching, β comes from the analysed moments, with the terms of both axes "
                "added. The top bars that give ρl must run an anchorage length past u1 and uout."
            ),
        )
