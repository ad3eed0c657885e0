"""ACI 318-19: precast floors."""

from slabengine.codes.rules.members import MemberLimit, MemberProvisions
from slabengine.codes.rules.members.base import Worked, root, size, stress
from slabengine.codes.rules.precast import PrecastProvisions, UnitShear
from slabengine.codes.rules.provisions import numbered
from slabengine.model import Steel, Strand
from slabengine.model.precast import Precast
from slabengine.text import Text
from slabengine.units import MM, MPA, Dim, Quantity

TOPPING = Text("Thickness of the topping")
DEEP_HOLLOW_CORE = 315 * MM  # 7.6.3.1
RECALLED = Text(
    "The rules of ACI 318 for precast floors were taken from transcriptions or recalled, not "
    "read in its text. Confirm them."
)


def v_nh(rough: bool, tied: bool, lambda_: float, rho_v: float, fyt: float) -> float:
    """ACI 318-19 Table 16.4.4.2, over bv·d. ``tied``: at least the minimum ties. In MPa."""
    if rough and tied:
        return min(lambda_ * (1.8 + 0.6 * rho_v * fyt), 3.5)
    return 0.55 if rough or tied else 0.0


def l_d(fse: float, fps: float, db: float) -> float:
    """ACI 318-19 25.4.8.1. Stresses in MPa; the result in the unit of db."""
    return (fse / 21 + (fps - fse) / 7) * db


class Aci19Units(PrecastProvisions):
    """ACI 318-19 16.2.6, 16.4, 22.5.6 and 25.4.8: bearings, toppings and pretensioned units."""

    assumptions: tuple[Text, ...] = (RECALLED,)
    end_tension = 2.0  # Table 24.5.3.2
    phi_transfer: float | None = 0.75  # Table 21.2.3
    ample_strength: float | None = 2.0  # 7.6.2.2
    phi_interface = 0.75  # Table 21.2.1

    def least_bearing(self, units: Precast, clear: float) -> Worked:
        """ACI 318-19 Table 16.2.6.2. Stems and joists count as beams."""
        least = (75 if units.kind in ("double_tee", "joist_block") else 50) * MM
        values = {"ln": Quantity(clear, Dim.LENGTH), "a0": size(least)}
        formula = "amin = max(ln/180, a0)"
        return Worked(max(clear / 180, least), self.cite("bearing"), formula, values)

    def topping_limit(self, units: Precast, span: float) -> MemberLimit | None:
        """ACI 318-19 9.8.3.1 over blocks; else 18.12.6, which binds a seismic diaphragm alone."""
        if units.kind == "joist_block":
            least = max(50 * MM, (units.width - (units.contact or 0.0)) / 12)
            clause = self.cite("joist_topping")
            return MemberLimit("topping", TOPPING, clause, "t ≥ tmin", least, units.topping)
        if not units.topping:
            return None
        least = (50 if units.composite else 65) * MM
        remedy = Text(
            "If the topping is the diaphragm against earthquakes, make it {least} thick.",
            least=size(least),
        )
        return MemberLimit(
            "topping", TOPPING, self.cite("topping"), "t ≥ tmin", least, units.topping,
            otherwise="conditional", remedy=remedy,
        )  # fmt: skip

    def least_ties(self, steel: Steel) -> float:
        """ACI 318-19 16.4.6.1, for a topping of up to 32 MPa."""
        return 0.35 * MPA / min(steel.fy, 420 * MPA)

    def interface_stress(self, units: Precast, rough: bool, ties: float, steel: Steel) -> Worked:
        """ACI 318-19 Table 16.4.4.2."""
        tied, fyt = ties >= self.least_ties(steel), min(steel.fy, 420 * MPA)
        found = v_nh(rough, tied, units.topping_concrete.lightweight_factor, ties, fyt / MPA) * MPA
        values = {"φ": Quantity(self.phi_interface), "vnh": stress(found)}
        return Worked(self.phi_interface * found, self.cite("interface"), "φ·vnh", values)

    def transfer_length(self, strand: Strand) -> float:
        """ACI 318-19 22.5.7.1."""
        return 50 * strand.diameter

    def development_length(self, strand: Strand, fse: float, fps: float) -> float:
        """ACI 318-19 25.4.8.1."""
        return l_d(fse / MPA, fps / MPA, strand.diameter)

    def shear_strength(self, at: UnitShear, members: MemberProvisions) -> Worked:
        """ACI 318-19 22.5.6.3: the lesser of Vci and Vcw."""
        section = at.section
        root_fc = section.concrete.lightweight_factor * root(min(section.concrete.fc, 69 * MPA))
        depth = max(section.depth, 0.8 * section.height)
        web = section.width * depth
        m_cre = at.modulus * max(0.5 * root_fc + at.reserve, 0.0)
        cracks = (at.shear - at.own_shear) * m_cre / max(at.moment - at.own_moment, 1e-9)
        v_ci = max(0.05 * root_fc * web + at.own_shear + cracks, 0.14 * root_fc * web)
        v_cw = (0.29 * root_fc + 0.3 * at.fpc) * web
        values = {
            "φ": Quantity(members.phi_shear),
            "Vci": Quantity(v_ci, Dim.FORCE),
            "Vcw": Quantity(v_cw, Dim.FORCE),
            "Mcre": Quantity(m_cre, Dim.MOMENT),
            "fpc": stress(at.fpc),
            "bw": size(section.width),
            "dp": size(depth),
        }
        strength = members.phi_shear * min(v_ci, v_cw)
        return Worked(strength, self.cite("shear"), "φVc = φ·min(Vci, Vcw)", values)

    def share_without_stirrups(self, units: Precast) -> float:
        """ACI 318-19 7.6.3.1 and 9.6.3.2."""
        deep = units.kind == "hollow_core" and units.depth > DEEP_HOLLOW_CORE
        return 0.5 if deep or units.kind == "double_tee" else 1.0


class Aci19Precast(Aci19Units):
    """The whole subject, with its clauses."""

    clauses = numbered(
        "ACI 318-19",
        bearing="16.2.6.2",
        topping="18.12.6",
        joist_topping="9.8.3.1",
        interface="16.4.4.2",
        shear="22.5.6.3",
        flexure="20.3.2.3.1, 25.4.8",
        cracking="7.6.2.1",
        release="24.5.3",
        service="24.5.2, 24.5.4",
    )
