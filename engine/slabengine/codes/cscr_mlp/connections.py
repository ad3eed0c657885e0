"""CSCR-2010 MLP: connections, in kgf/cm²."""

from collections.abc import Iterable, Mapping
from dataclasses import replace
from math import inf, sqrt

from slabengine.codes.aci318_19.connections import (
    PHI_SHEAR,
    Aci19Connections,
    Aci19Drift,
    Aci19PunchingMinimum,
    Aci19ShearFriction,
)
from slabengine.codes.aci318_19.punching_strength import (
    ALPHA_S,
    Aci19PunchingStrength,
    section_values,
)
from slabengine.codes.aci318_19.punching_stress import (
    Aci19Perimeter,
    Aci19PunchingStress,
    Aci19RaisedGammaF,
)
from slabengine.codes.cscr_mlp.coupling import coupling_drift, coupling_requirements
from slabengine.codes.cscr_mlp.cross_beams import Torques, through_cross_beams
from slabengine.codes.cscr_mlp.system_limits import MOST_HEIGHT, drift_limit, height_limit
from slabengine.codes.rules.connections.requirements import (
    ColumnJoint,
    Requirement,
    System,
    ban_on_slab_frames,
)
from slabengine.codes.rules.connections.terms import (
    CriticalSection,
    DriftLimit,
    NominalStress,
    ShearSteelRule,
    SteelNeed,
    Tributary,
)
from slabengine.codes.rules.loading import LoadingProvisions
from slabengine.codes.rules.members import MemberProvisions
from slabengine.model import Concrete, Floor, Prestress, Seismic
from slabengine.model.seismic import LateralSystem, ShearSteel
from slabengine.text import Text
from slabengine.units import CM, KGF_CM2, Dim, Quantity

HOOP_INSET = 4.5 * CM  # from a beam's face to the centre of its stirrups


def root_fc(fc: float) -> float:
    """√f'c as it counts in shear, in kgf/cm²."""
    return sqrt(min(fc, 700))


def vc_two_way(
    fc: float, beta: float, alpha_s: float, d: float, b0: float, lambda_s: float, lambda_: float
) -> float:
    """CSCR-2010 8.11.6.3, [8-25]. fc and the result in kgf/cm²; d and b0 in one unit."""
    a = 0.53 * (1 + 2 / beta)
    b = 0.27 * (alpha_s * d / b0 + 2)
    c = 1.1
    return min(a, b, c) * lambda_ * lambda_s * root_fc(fc)


def vc_prestressed(
    fc: float, fpc: float, alpha_s: float, d: float, b0: float, lambda_: float
) -> float:
    """CSCR-2010 8.11.6.4, [8-26]. Stresses in kgf/cm²; d and b0 in one unit."""
    return 0.27 * min(3.5, alpha_s * d / b0 + 1.5) * lambda_ * root_fc(fc) + 0.3 * fpc


def vc_with_stirrups(fc: float, lambda_s: float, lambda_: float) -> float:
    """CSCR-2010 8.11.6.5.1, [8-28]: among stirrups, and beyond any shear steel. In kgf/cm²."""
    return 0.53 * lambda_ * lambda_s * root_fc(fc)


def vc_with_studs(fc: float, vc: float, lambda_s: float, lambda_: float) -> float:
    """CSCR-2010 8.11.6.5.1, [8-29]; ``vc`` is that without studs. In kgf/cm²."""
    return min(vc, 0.8 * lambda_ * lambda_s * root_fc(fc))


def vn_max(fc: float, studs: bool) -> float:
    """CSCR-2010 8.11.6.5.3, [8-33] and [8-34]: with studs, or else with stirrups. In kgf/cm²."""
    return (2.1 if studs else 1.6) * sqrt(fc)


def vn_wall_end(fc: float) -> float:
    """CSCR-2010 8.11.8.3, [8-36]. In kgf/cm²."""
    return 1.1 * root_fc(fc)


def vs_min(fc: float) -> float:
    """CSCR-2010 8.11.9.2, [8-38]. In kgf/cm²."""
    return 0.93 * sqrt(fc)


def asm(k: float, wu: float, l1: float, l2: float, fy: float) -> float:
    """CSCR-2010 8.11.9.3, [8-39]; k is the share for the support's position. In kN and m."""
    return k * 0.5 * wu * l1 * l2 / (0.9 * fy)


class CscrConnections(
    Aci19Perimeter,
    Aci19PunchingStress,
    Aci19RaisedGammaF,
    Aci19PunchingStrength,
    Aci19PunchingMinimum,
    Aci19ShearFriction,
    Aci19Drift,
):
    """8.11.6 to 8.11.10, 4.2.6 and Table 7.2. The rest it refers to ACI 318."""

    clauses: Mapping[str, str] = {
        **Aci19Connections.clauses,
        "punching": "CSCR-2010 8.11.6.3",
        "prestressed": "CSCR-2010 8.11.6.4",
        "stirrups": "CSCR-2010 8.11.6.5",
        "studs": "CSCR-2010 8.11.6.5",
        "moment_transfer": "CSCR-2010 8.11.6.6, ACI 318-19 8.4.2.2",
        "integrity": "CSCR-2010 8.11.9.3",
        "coupling_bars": "CSCR-2010 8.11.8.3",
    }
    integrity_bars = 2
    phi_shear = PHI_SHEAR  # borrowed from ACI 318-19, as are the next three
    shear_steel = Aci19Connections.shear_steel
    opening_reach = Aci19Connections.opening_reach
    column_strip_openings = Aci19Connections.column_strip_openings
    concrete_share = 0.75  # [8-24]
    seismic_code = True
    integrity_past_drop = True  # 8.11.9.3

    def vc_two_way(self, section: CriticalSection) -> NominalStress:
        concrete, d = section.concrete, section.d
        vc = vc_two_way(
            concrete.fc / KGF_CM2, section.beta, ALPHA_S[section.position], d, section.b0,
            self.size_factor(d), concrete.lightweight_factor,
        )  # fmt: skip
        formula = "vc = min[0.53·(1 + 2/β), 0.27·(αs·d/b0 + 2), 1.1]·λ·λs·√f'c (kgf/cm²)"
        values = self.strength_values(section)
        return NominalStress(vc * KGF_CM2, self.cite("punching"), formula, values)

    def prestressed_strength(self, section: CriticalSection) -> NominalStress | None:
        """CSCR-2010 8.11.6.4: from 10 kgf/cm² each way, with a mean counted up to 35."""
        concrete, fpc = section.concrete, section.precompression(10 * KGF_CM2, inf)
        if fpc is None:
            return None
        fpc = min(fpc, 35 * KGF_CM2)
        vc = vc_prestressed(
            concrete.fc / KGF_CM2, fpc / KGF_CM2, ALPHA_S[section.position], section.d, section.b0,
            concrete.lightweight_factor,
        )  # fmt: skip
        formula = "vc = 0.27·min[3.5, αs·d/b0 + 1.5]·λ·√f'c + 0.3·fpc (kgf/cm²)"
        values = section_values(section) | {"fpc": Quantity(fpc, Dim.STRESS)}
        return NominalStress(vc * KGF_CM2, self.cite("prestressed"), formula, values)

    def unreinforced_strength(self, section: CriticalSection) -> NominalStress:
        """CSCR-2010 8.11.6.1, [8-24]; the end of a wall has its own."""
        if section.wall_end:
            stress = vn_wall_end(section.concrete.fc / KGF_CM2) * KGF_CM2
            values = {"f'c": Quantity(section.concrete.fc, Dim.STRESS)}
            return NominalStress(stress, "CSCR-2010 8.11.8.3", "vn = 1.1·√f'c (kgf/cm²)", values)
        vc = self.concrete_strength(section)
        formula = f"vn = 0.75·vc; {vc.formula}"
        return vc._replace(stress=self.concrete_share * vc.stress, formula=formula)

    def outer_strength(self, section: CriticalSection) -> NominalStress:
        """CSCR-2010 8.11.6.5.1, [8-27]."""
        concrete, size = section.concrete, self.size_factor(section.d)
        vc = vc_with_stirrups(concrete.fc / KGF_CM2, size, concrete.lightweight_factor) * KGF_CM2
        formula, values = "vn = 0.75·0.53·λ·λs·√f'c (kgf/cm²)", self.strength_values(section)
        return NominalStress(self.concrete_share * vc, "CSCR-2010 8.11.6.5.1", formula, values)

    def steel_rule(
        self, kind: ShearSteel, section: CriticalSection, demand: float
    ) -> ShearSteelRule | None:
        """CSCR-2010 8.11.6.5, [8-27] to [8-34], within ACI 318's rules for anchorage and gaps."""
        rule = super().steel_rule(kind, section, demand)
        if rule is None:
            return None
        fc, light = section.concrete.fc / KGF_CM2, section.concrete.lightweight_factor
        limit = vn_max(fc, studs=kind != "stirrups") * KGF_CM2
        rule = replace(rule, vn_max=limit, spacing=section.d / 2, highest_fy=4200 * KGF_CM2)
        if kind == "stirrups":
            return rule
        plain = self.vc_two_way(section).stress / KGF_CM2
        vc = vc_with_studs(fc, plain, self.size_factor(section.d), light) * KGF_CM2
        return replace(rule, concrete=self.concrete_share * vc)

    def least_steel(self, concrete: Concrete) -> tuple[float, float]:
        """CSCR-2010 8.11.9.2."""
        return self.drift_steel(concrete), 4.0

    def drift_steel(self, concrete: Concrete) -> float:
        return vs_min(concrete.fc / KGF_CM2) * KGF_CM2

    def drift_rule(self, prestress: Prestress | None) -> DriftLimit:
        """CSCR-2010 8.11.6.2, with the drift raised by half (8.11.1) and the loads of [8-21]."""
        return replace(super().drift_rule(prestress), clause="CSCR-2010 8.11.6.2", factor=1.5)

    def integrity_steel(self, slab: Tributary, fy: float) -> SteelNeed | None:
        """CSCR-2010 8.11.9.3: less toward an edge and at the end of a wall."""
        share = 2 / 3 if slab.wall_end else 1.0
        if slab.toward_edge and not slab.wall_end:
            share = 0.5 if slab.position == "corner" else 2 / 3
        load, (l1, l2) = 2 * slab.dead, slab.spans
        values = {
            "k": Quantity(share),
            "wu": Quantity(load, Dim.PRESSURE),
            "l1": Quantity(l1, Dim.LENGTH),
            "l2": Quantity(l2, Dim.LENGTH),
            "fy": Quantity(fy, Dim.STRESS),
        }
        area = asm(share, load, l1, l2, fy)
        return SteelNeed(area, self.cite("integrity"), "Asm = k·0.5·wu·l1·l2/(0.9·fy)", values)

    def cross_beam_torsion(self, width: float, depth: float, concrete: Concrete) -> Torques | None:
        """CSCR-2010 8.11.7.2, by ACI 318-19 22.7.5.1 and 22.7.7.1, leaving half for shear."""
        root = self.phi_shear * root_fc(concrete.fc / KGF_CM2) * KGF_CM2
        cracking = 1.06 * root * (width * depth) ** 2 / (2 * (width + depth))
        x, y = (max(side - 2 * HOOP_INSET, CM) for side in (width, depth))
        most = 2.65 * root * sqrt(0.75) * 1.7 * (x * y) ** 2 / (2 * (x + y))
        return "CSCR-2010 8.11.7.2", min(concrete.lightweight_factor * cracking, most), most

    def column_requirements(
        self, joint: ColumnJoint, members: MemberProvisions
    ) -> Iterable[Requirement]:
        return through_cross_beams(joint, members, self.cross_beam_torsion)

    def coupling_limit(self, joint: str, slenderness: float) -> tuple[str, float] | None:
        return coupling_drift(joint, slenderness)

    def seismic_requirements(
        self, floor: Floor, members: MemberProvisions, loading: LoadingProvisions
    ) -> Iterable[Requirement]:
        clause = self.cite("coupling_bars")
        return coupling_requirements(floor, members, loading, self.coupling_limit, clause)

    def system_limits(self, seismic: Seismic, system: System) -> list[Requirement]:
        """CSCR-2010 4.2.1, 4.2.6 and 8.11.2."""
        limits = [] if seismic.drift is None else [drift_limit(seismic, seismic.drift)]
        if system.flat:
            limits.append(ban_on_slab_frames(seismic, "CSCR-2010 4.2.1, 4.2.6"))
        limited = seismic.system in (LateralSystem.WALL, LateralSystem.CANTILEVER)
        in_doubt = seismic.system is None and (seismic.height or 0.0) > MOST_HEIGHT
        if (system.flat or system.beamless) and (limited or in_doubt):  # 8.11.2 a: on walls too
            limits.append(height_limit(seismic))
        return limits

    def assumptions(self, floor: Floor) -> tuple[Text, ...]:
        return (
            Text(
                "CSCR-2010 refers connections to ACI 318 for critical sections, openings, moment "
                "transfer and least steel; its 2019 edition is used. φ = 0.75 in shear is "
                "assumed, and was not checked against 8.1.4: confirm it. The 0.60 of 8.11.1 (e) "
                "is not applied."
            ),
        )
