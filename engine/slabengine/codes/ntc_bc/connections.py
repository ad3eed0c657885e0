"""NTC Baja California: connections, in kgf/cm²."""

from collections.abc import Iterable, Mapping
from math import radians, sin, sqrt

from slabengine.codes.aci318_11.connections import Aci11Perimeter, Aci11PunchingStress
from slabengine.codes.aci318_19.connections import MU, Aci19Drift
from slabengine.codes.ntc_bc.flat_slab_limits import (
    behaviour_limit,
    edge_column_within_slab,
    post_tensioned_limits,
)
from slabengine.codes.ntc_bc.loading import fc_star, root_share
from slabengine.codes.rules.connections.requirements import ColumnJoint, Requirement, System
from slabengine.codes.rules.connections.terms import (
    CriticalSection,
    NominalStress,
    ShearSteelRule,
    SteelNeed,
    Tributary,
    root_kgf,
)
from slabengine.codes.rules.members import MemberProvisions
from slabengine.codes.rules.provisions import numbered
from slabengine.model import Concrete, Floor, Seismic, Steel
from slabengine.model.seismic import Joint, LateralSystem, ShearSteel
from slabengine.text import Text
from slabengine.units import CM, KGF_CM2, Dim, Quantity


def alpha(c1: float, c2: float, d: float) -> float:
    """NTC-BC 2.5.9.2, (2.28): the share of a moment that shear carries. Lengths in one unit."""
    return 1 - 1 / (1 + 0.67 * sqrt((c1 + d) / (c2 + d)))


def vc_two_way(root_fc_star: float, gamma: float) -> float:
    """NTC-BC 2.5.9.3, (2.29), without FR. In the unit of √fc*, which is taken in kgf/cm²."""
    return min(0.5 + gamma, 1.0) * root_fc_star


def vn_friction(fc_star: float, mu: float, sigma: float) -> float:
    """NTC-BC 2.5.10.2, (2.32) to (2.34), without FR. sigma is (Avf·fy + N)/A. In kgf/cm²."""
    return min(mu * sigma, 14 + 0.8 * sigma, 0.25 * fc_star)


def asm(k: float, wu: float, l1: float, l2: float, fy: float) -> float:
    """NTC-BC 8.9, (8.2); k is the share for the column's position. In kN and m."""
    return k * 0.5 * wu * l1 * l2 / fy


def concentrated_steel(
    shares: tuple[str, float, float], toward_edge: bool, gravity: float, seismic: float
) -> tuple[SteelNeed, SteelNeed]:
    """NTC-BC 8.5: top steel within c2 + 3·h, and through the column's core. Areas in one unit."""
    clause, in_band, in_core = shares
    values = {"As,g": Quantity(gravity, Dim.STEEL_AREA), "As,E": Quantity(seismic, Dim.STEEL_AREA)}
    band = SteelNeed(in_band * gravity + seismic, clause, f"As = {in_band:g}·As,g + As,E", values)
    area, term = (seismic + gravity, "(As,g + As,E)") if toward_edge else (seismic, "As,E")
    return band, SteelNeed(in_core * area, clause, f"As = {in_core:g}·{term}", values)


class NtcConnections(
    Aci11Perimeter,  # 2.5.9.1 says the same
    Aci11PunchingStress,  # 2.5.9.2 and 8.4 say the same, but for `gamma_v`
    Aci19Drift,
):
    """2.5.9, 2.5.10 and the rules of chapter 8 for connections. 8.4 permits no raised γf."""

    clauses = numbered(
        "NTC-BC",
        punching="2.5.9.3",
        stirrups="2.5.9.5",
        moment_transfer="8.4",
        integrity="8.9",
        friction="2.5.10.2",
    )
    integrity_bars = 2
    phi_shear = 0.8  # 2.5.9.3
    shear_steel: tuple[ShearSteel, ...] = ("stirrups",)  # 2.5.9.5
    negligible_moment = 0.2  # 2.5.9.2(a)
    reinforced_span_share = 0.25  # 2.5.9.4, 2.5.9.5(a)
    prestress_edge_distance = 0.0  # prestress earns nothing anywhere
    friction: Mapping[str, float] = MU  # 2.5.10, with ACI 318's value for a smooth joint

    def phi(self, seismic: bool = False) -> float:
        """NTC-BC 2.5.9.3: FR."""
        return 0.7 if seismic else self.phi_shear

    def design_depth(self, depth: float) -> float:
        """NTC-BC 1.6(d)."""
        return depth if depth > 20 * CM + 1e-9 else depth - 2 * CM

    def root(self, section: CriticalSection) -> float:
        """√fc* as a stress, halved for lightweight concrete."""
        return root_share(section.concrete) * root_kgf(fc_star(section.concrete.fc))

    def vc_two_way(self, section: CriticalSection) -> NominalStress:
        gamma = 1 / section.beta
        values = {"fc*": Quantity(fc_star(section.concrete.fc), Dim.STRESS), "γ": Quantity(gamma)}
        light = "0.5·" if root_share(section.concrete) < 1 else ""
        formula = f"vc = min[0.5 + γ, 1]·{light}√fc* (kgf/cm²); φ = FR"
        stress = vc_two_way(self.root(section), gamma)
        return NominalStress(stress, self.cite("punching"), formula, values)

    def prestressed_strength(self, section: CriticalSection) -> NominalStress | None:
        """NTC-BC 9.7.2.2 gives prestress no credit."""
        return None

    def outer_strength(self, section: CriticalSection) -> NominalStress:
        """NTC-BC 2.5.9.3 holds at every critical section."""
        return self.vc_two_way(section)

    def rib_strength(self, section: CriticalSection) -> NominalStress:
        return self.outer_strength(section)

    def gamma_v(self, b1: float, b2: float, c1: float, c2: float, d: float) -> float:
        return alpha(c1, c2, d)

    def steel_rule(
        self, kind: ShearSteel, section: CriticalSection, demand: float
    ) -> ShearSteelRule | None:
        """NTC-BC 2.5.9.5. It prints 0.13 and 0.4, which are for MPa; here they are 0.4 and 1.3."""
        return ShearSteelRule(
            clause=self.cite("stirrups"),
            concrete=0.4 * self.root(section),
            vn_max=1.3 * self.root(section),
            spacing=section.d / 3,
            gap=20 * CM,
            highest_fy=4200 * KGF_CM2,
            efficiency=0.85,
        )

    def arm_width(self, side: float, d: float, is_round: bool) -> float | None:
        """NTC-BC 2.5.9.5(a): the width of a fictitious beam."""
        return (0.8 * side - 0.2 * d if is_round else side) + d

    def least_stirrups(self) -> str | None:
        """NTC-BC 2.5.9.4."""
        return "NTC-BC 2.5.9.4"

    def integrity_steel(self, slab: Tributary, fy: float) -> SteelNeed | None:
        if slab.wall_end:
            return None
        share = {"interior": 1.0, "edge": 2 / 3, "corner": 0.5}[slab.position]
        load, (l1, l2) = max(slab.factored, 2 * slab.dead), slab.spans
        values = {
            "k": Quantity(share),
            "wu": Quantity(load, Dim.PRESSURE),
            "l1": Quantity(l1, Dim.LENGTH),
            "l2": Quantity(l2, Dim.LENGTH),
            "fy": Quantity(fy, Dim.STRESS),
        }
        area = asm(share, load, l1, l2, fy)
        return SteelNeed(area, self.cite("integrity"), "Asm = k·0.5·wu·l1·l2/fy", values)

    def seismic_band_shares(self, toward_edge: bool) -> tuple[str, float, float] | None:
        """NTC-BC 8.5: the shares of the gravity steel in the band, and of the seismic in the core.

        The exterior negative steel is placed as that for the earthquake.
        """
        return "NTC-BC 8.5", 1.0 if toward_edge else 0.5, 0.6

    def seismic_top_steel(
        self, toward_edge: bool, gravity: float, seismic: float
    ) -> tuple[SteelNeed, SteelNeed] | None:
        shares = self.seismic_band_shares(toward_edge)
        return concentrated_steel(shares, toward_edge, gravity, seismic) if shares else None

    def thickest_bar(self, column_side: float) -> tuple[str, float] | None:
        """NTC-BC 8.2(b)."""
        return "NTC-BC 8.2 b", column_side / 20

    def column_within_slab(self) -> str | None:
        """The clause that forbids a column to project beyond a flat slab."""
        return "NTC-BC 8.1"

    def column_requirements(
        self, joint: ColumnJoint, members: MemberProvisions
    ) -> Iterable[Requirement]:
        return edge_column_within_slab(joint, self.column_within_slab())

    def friction_strength(
        self, joint: Joint, force: float, area: float, concrete: Concrete
    ) -> NominalStress:
        """Only the bars' force square to the joint counts."""
        mu, nominal = (
            concrete.lightweight_factor * self.friction[joint.surface],
            fc_star(concrete.fc),
        )
        sigma = (force * sin(radians(joint.angle)) + joint.compression) / area
        stress = vn_friction(nominal / KGF_CM2, mu, sigma / KGF_CM2) * KGF_CM2
        formula = "vn = min[μ·σ, 14 + 0.8·σ, 0.25·fc*] (kgf/cm²), σ = (Avf·fy + N)/Ac; φ = FR"
        values = {"μ": Quantity(mu), "fc*": Quantity(nominal, Dim.STRESS)}
        return NominalStress(stress, self.cite("friction"), formula, values)

    def friction_fy(self, steel: Steel) -> float:
        """NTC-BC 2.5.10."""
        return min(steel.fy, 4200 * KGF_CM2)

    def system_limits(self, seismic: Seismic, system: System) -> list[Requirement]:
        if not system.flat:
            return []
        if system.prestressed:
            return post_tensioned_limits(seismic)
        if seismic.behaviour_factor is None and seismic.system != LateralSystem.SLAB_COLUMN:
            return []
        return [behaviour_limit(seismic, system)]

    def assumptions(self, floor: Floor) -> tuple[Text, ...]:
        notes = [
            Text(
                "NTC punching takes FR = 0.8, and 0.7 with the earthquake, as 2.5.9.3 says; 1.7 c "
                "lists 0.7. In 2.5.9.5 the printed 0.13 and 0.4 are for MPa, and are taken as 0.4 "
                "and 1.3 in kgf/cm²."
            )
        ]
        if floor.seismic.drift is not None:
            notes.append(
                Text("The drift rule for slab-column connections is borrowed from ACI 318-19.")
            )
        if floor.seismic.declared:
            notes.append(Text("The columns' own bars and ties (NTC 8.2 a and b) are not checked."))
        if any(joint.surface == "smooth" for joint in floor.connections.joints):
            notes.append(Text("The NTC has no μ for a smooth joint; ACI 318's 0.6 is used."))
        return tuple(notes)
