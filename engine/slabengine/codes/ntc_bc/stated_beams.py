"""NTC Baja California: prestressed, hollow and composite beams, and bent-up bars."""

from dataclasses import replace
from math import cos, inf, radians, sin, sqrt, tan

from slabengine.codes.ntc_bc.loading import fc_star
from slabengine.codes.ntc_bc.members.strength import depth_factor
from slabengine.codes.ntc_bc.precast import v_cr, v_h
from slabengine.codes.rules.members import MemberProvisions, Section, ShearState, Worked
from slabengine.codes.rules.members.base import size, steel_area, stress
from slabengine.codes.rules.members.shear import Tube
from slabengine.codes.rules.stated_beams import CastJoint, PrestressedWeb, StatedBeamProvisions
from slabengine.model import Concrete
from slabengine.model.stated_beams import BeamTendons
from slabengine.units import CM, KGF_CM2, Dim, Quantity

HIGHEST_FY = 4200 * KGF_CM2  # 2.5.10.2
FULL_PRESTRESS = 0.9  # 9.1: the least index


def friction_stress(ties: float, fy: float, fc: float) -> float:
    """NTC-BC 2.5.10.2, (2.32) to (2.34), over FR·A, with μ = 1. ``ties`` is Avf/A. In kPa."""
    return min(ties * fy, 14 * KGF_CM2 + 0.8 * ties * fy, 0.25 * fc_star(fc))


class NtcStatedBeams(StatedBeamProvisions):
    hollow_share = 0.85  # 2.6
    connector_share = 0.8  # 6.1.5.2(d)

    def prestressed_web(
        self, members: MemberProvisions, section: Section, tendons: BeamTendons, steel: float,
        forces: tuple[float, float],
    ) -> PrestressedWeb:  # fmt: skip
        """NTC-BC 2.5.1.4, 2.5.3 and 2.6.3.2(a)."""
        (shear, moment), clause = forces, self.cite("prestressed")
        full = tendons.full and tendons.share(steel * section.steel.fy) >= FULL_PRESTRESS
        if full and tendons.bonded and not tendons.in_transfer:
            section = replace(section, depth=max(tendons.depth, 0.8 * section.height))
            root = members.root_fc(section.concrete) / KGF_CM2
            # A moment that is not stated is not known to be nil, so it gives no credit.
            found = v_cr(root, shear * tendons.depth / moment if moment else 0.0) * KGF_CM2
            found *= float(depth_factor(section.height))
            web = members.reduced(section)
            values = {"FR": Quantity(members.phi_shear), "vcR": stress(found)}
            values |= {"bw": size(web.width), "d": size(web.depth)}
            strength = float(members.phi_shear * web.width * web.depth * found)
            concrete = Worked(strength, clause, "VcR = FR·bw·d·vcR", values)
        else:
            state = ShearState(steel + tendons.area)
            concrete = Worked(
                float(members.concrete_shear(section, state)), clause,
                members.shear_formula(section, state)[1], members.shear_values(section, state),
            )  # fmt: skip
        if not full:
            spacing = members.stirrup_spacing(section, shear, concrete.value)
            return PrestressedWeb(section, concrete, spacing, 1.0)
        spacing = (0.37 if shear > members.web_force(section, 1.5) else 0.75) * section.height
        return PrestressedWeb(section, concrete, spacing, 1 / tan(radians(37.5)))

    def bent_bars(
        self, members: MemberProvisions, section: Section, area: float, angle: float,
        spacing: float | None,
    ) -> tuple[Worked, float]:  # fmt: skip
        """NTC-BC 2.5.2.1, 2.5.2.3 and 2.5.2.5. Bars flatter than 30° do not count; nor do
        groups so far apart that a crack at 45° can pass between them."""
        fy, turn = members.stirrup_fy(section.steel), radians(angle)
        counts = angle >= 30 and (spacing or 0.0) <= section.depth * (1 + 1 / tan(turn))
        force, clause = members.phi_shear * area * fy * counts, self.cite("bent_bars")
        values = {"Ab": steel_area(area), "sin θ": Quantity(sin(turn))}
        if spacing is None:
            single = Worked(force * sin(turn), clause, "Vb = FR·Ab·fy·sin θ", values)
            return single, members.web_force(section, 1.5)
        values |= {"cos θ": Quantity(cos(turn)), "sb": size(spacing)}
        strength = force * float(members.reduced(section).depth) * (sin(turn) + cos(turn)) / spacing
        return Worked(strength, clause, "Vb = FR·Ab·fy·d·(sin θ + cos θ)/sb", values), inf

    def torsion_gain(self, members: MemberProvisions, concrete: Concrete, stress: float) -> float:
        """NTC-BC (2.36), (2.37), (2.39) and (2.40). The FR that (2.37) lacks is kept."""
        return sqrt(max(1 + stress / members.root_fc(concrete), 0.0))

    def hollow_stress(
        self, section: Section, tube: Tube, wall: float, shear: float, torque: float
    ) -> Worked:
        """NTC-BC 2.6.3.1 (b) and (d)."""
        thickness = min(wall, tube.core_area / tube.core_perimeter)
        found = shear / (section.width * section.depth) + torque / (
            1.7 * tube.core_area * thickness
        )
        values = {"t": size(thickness), "Aoh": Quantity(tube.core_area, Dim.AREA)}
        formula = "Vu/(bw·d) + Tu/(1.7·Aoh·t) ≤ FR·(VcR/(bw·d) + 2·√fc*) [kgf/cm²]"
        return Worked(float(found), self.cite("hollow"), formula, values)

    def inside_stirrups(self, tube: Tube) -> float:
        """NTC-BC 2.6.3.3(a)."""
        return 0.5 * tube.core_area / tube.core_perimeter

    def joint_stress(self, members: MemberProvisions, joint: CastJoint) -> Worked:
        """NTC-BC 6.1.5.2 (c) and (d), and shear friction where that gives more."""
        fy = min(joint.fy, HIGHEST_FY)
        close = joint.spacing <= min(6 * joint.topping, 60 * CM) + 1e-9
        tied = close and joint.ties >= 3 * KGF_CM2 / joint.fy
        found, clause = v_h(joint.rough, tied) * KGF_CM2, self.cite("interface")
        if tied and joint.rough and friction_stress(joint.ties, fy, joint.concrete.fc) > found:
            found = friction_stress(joint.ties, fy, joint.concrete.fc)
            clause = self.cite("interface", "friction")
        values = {"FR": Quantity(members.phi_shear), "vh": stress(found)}
        return Worked(members.phi_shear * found, clause, "FR·vh", values)
