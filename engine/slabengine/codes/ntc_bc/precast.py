"""NTC Baja California: precast floors. It has no least bearing, so that of ACI 318 is borrowed."""

from collections.abc import Iterator

from slabengine.codes.aci318_11.precast import Aci11Units
from slabengine.codes.aci318_19.precast import TOPPING
from slabengine.codes.rules.members import MemberLimit, MemberProvisions, ShearState
from slabengine.codes.rules.members.base import Worked, size, stress
from slabengine.codes.rules.precast import PrecastJoint, PrecastProvisions, UnitShear
from slabengine.codes.rules.provisions import numbered
from slabengine.model import Steel, Strand
from slabengine.model.precast import Precast
from slabengine.text import Text
from slabengine.units import CM, KGF_CM2, Dim, Quantity

LONG_PANEL = 6.0  # 6.6.3
SEISMIC_SHARE = 0.6  # 10.2
CONNECTION_FY = 4200 * KGF_CM2  # 10.3 b
SAME_GRADE = 1.025  # bars of 420 MPa are those of 4200 kgf/cm²


def v_h(rough: bool, tied: bool) -> float:
    """NTC 6.1.5.2 c. ``tied``: at least the connectors of d. In kgf/cm²."""
    if tied:
        return 25.0 if rough else 6.0
    return 3.0 if rough else 0.0


def v_cr(root_fc: float, slenderness: float) -> float:
    """NTC (2.21), over FR·b·d. ``slenderness`` is V·dp/M. In kgf/cm²."""
    return min(max(0.15 * root_fc + 50 * slenderness, 0.5 * root_fc), 1.3 * root_fc)


class NtcPrecast(PrecastProvisions):
    """NTC 2.5.1.4, 6.1.5, 6.6.3, 9.6.2 and 10.2 to 10.4."""

    assumptions = (Text("The NTC give no least bearing, so that of ACI 318-11 is borrowed."),)
    end_tension = 2.0  # 9.4.1.1 a
    phi_interface = 0.8  # 1.7 b
    connection_factor = 1.3  # 10.3

    def connection_limits(self, joint: PrecastJoint) -> Iterator[MemberLimit]:
        """NTC 10.2, and 10.3 a and b."""
        clause = self.cite("connections")
        if joint.behaviour_factor:
            yield self._behaviour(joint, joint.behaviour_factor)
        if joint.lateral and joint.fc:
            title = Text("Concrete of the connection")
            sides = joint.strongest, joint.fc
            yield MemberLimit("concrete", title, clause, "f'c ≥ f'c,max", *sides, Dim.STRESS)
        fy = CONNECTION_FY if CONNECTION_FY < joint.fy < SAME_GRADE * CONNECTION_FY else joint.fy
        title = Text("Steel of the connection")
        sides = fy, CONNECTION_FY
        yield MemberLimit("steel", title, clause, "fy ≤ fy,max", *sides, Dim.STRESS, False)

    def _behaviour(self, joint: PrecastJoint, factor: float) -> MemberLimit:
        """NTC 10.2: Q is 2; or 3 for emulative connections where the earthquake bends little."""
        slight = (joint.seismic_share or 0.0) <= SEISMIC_SHARE
        most = 3.0 if not joint.lateral or (joint.emulative and slight) else 2.0
        limit = MemberLimit(
            "behaviour",
            Text("Seismic behaviour factor of a precast structure"),
            self.cite("behaviour"),
            "Q ≤ Qmax",
            factor,
            most,
            Dim.NONE,
            at_least=False,
            remedy=Text(
                "Repeat the lateral analysis with Q = 2. Q = 3 needs emulative connections outside "
                "the joints, where the earthquake's moment is at most 60 % of the whole moment at "
                "the critical section."
            ),
        )
        if joint.lateral and joint.seismic_share is None and 2 < factor <= most:
            return limit._replace(capacity=2.0, otherwise="conditional")
        return limit

    def least_bearing(self, units: Precast, clear: float) -> Worked:
        """ACI 318-11 16.6.2.2."""
        return Aci11Units().least_bearing(units, clear)

    def topping_limit(self, units: Precast, span: float) -> MemberLimit | None:
        """NTC 6.6.3; without a topping, 10.4 asks for connectors."""
        least = (6 if span >= LONG_PANEL else 4) * CM
        limit = MemberLimit(
            "topping", TOPPING, self.cite("topping"), "t ≥ tmin", least, units.topping
        )
        if units.topping or units.propped:
            return limit
        remedy = Text(
            "Cast a reinforced topping of {least}, or join the units along their sides with "
            "connectors that carry the diaphragm's forces.",
            least=size(least),
        )
        return limit._replace(otherwise="conditional", remedy=remedy)

    def least_ties(self, steel: Steel) -> float:
        """NTC 6.1.5.2 d."""
        return 3 * KGF_CM2 / steel.fy

    def interface_stress(self, units: Precast, rough: bool, ties: float, steel: Steel) -> Worked:
        """NTC 6.1.5.2 c, with the FR of (6.2)."""
        found = v_h(rough, ties >= self.least_ties(steel)) * KGF_CM2
        values = {"FR": Quantity(self.phi_interface), "vh": stress(found)}
        return Worked(self.phi_interface * found, self.cite("interface"), "FR·vh", values)

    def transfer_length(self, strand: Strand) -> float:
        """NTC 9.6.2 b."""
        return 50 * strand.diameter

    def development_length(self, strand: Strand, fse: float, fps: float) -> float:
        """NTC 9.6.2 a."""
        return 0.014 * (fps - 0.67 * fse) / KGF_CM2 * strand.diameter

    def shear_strength(self, at: UnitShear, members: MemberProvisions) -> Worked:
        """NTC 2.5.1.4: (2.21), but as reinforced concrete within the transfer length."""
        section, clause = at.section, self.cite("shear")
        if at.in_transfer:
            state = ShearState(at.strands)
            strength = float(members.concrete_shear(section, state))
            formula = members.shear_formula(section, state)[1]
            return Worked(strength, clause, formula, members.shear_values(section, state))
        depth = max(section.depth, 0.8 * section.height)
        slenderness = at.shear * section.depth / max(at.moment, 1e-9)
        found = v_cr(members.root_fc(section.concrete) / KGF_CM2, slenderness) * KGF_CM2
        values = {"FR": Quantity(members.phi_shear), "b": size(section.width), "d": size(depth)}
        values |= {"vcR": stress(found), "M": Quantity(at.moment, Dim.MOMENT)}
        strength = members.phi_shear * section.width * depth * found
        return Worked(strength, clause, "VcR = FR·b·d·vcR", values)

    clauses = numbered(
        "NTC-BC",
        behaviour="10.2",
        connections="10.3",
        topping="6.6.3, 10.4",
        interface="6.1.5.2",
        shear="2.5.1.4",
        flexure="9.3.1.1, 9.6.2",
        cracking="9.3.1.2",
        release="9.4.1.1",
        service="9.4.1.1",
    )
