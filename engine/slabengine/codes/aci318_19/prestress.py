"""ACI 318-19: post-tensioned slabs and beams."""

import numpy as np

from slabengine.codes.aci318_19.members import Aci19Members
from slabengine.codes.rules.members import MemberProvisions, Section, ShearState
from slabengine.codes.rules.members.base import Reals, Worked, root, size, stress
from slabengine.codes.rules.prestress import PrestressProvisions, StressLimit, TendonSteel
from slabengine.codes.rules.provisions import numbered
from slabengine.model import Concrete, Steel, Strand
from slabengine.text import Text
from slabengine.units import MM, MPA, Dim, Quantity

GROUPED_ANCHORS = 6  # 25.9.4.4.6: so many, no farther apart than this, are a group
GROUP_SPACING = 300 * MM
VC_PRESTRESSED = 0.14  # 22.5.6.3.1: the least Vci, over λ·√f'c·bw·d


def fps_unbonded(fse: float, fc: float, rho_p: float, fpy: float, slender: bool) -> float:
    """ACI 318-19 Table 20.3.2.4.1; ``slender`` is ln/h over 35. In MPa."""
    divisor, most = (300, 210) if slender else (100, 420)
    return min(fse + 70 + fc / (divisor * rho_p), fse + most, fpy)


def gamma_p(fpy: float, fpu: float) -> float:
    """ACI 318-19 Table 20.3.2.3.1. fpy and fpu in one unit."""
    ratio = round(fpy / fpu, 3)
    return 0.28 if ratio >= 0.9 else 0.40 if ratio >= 0.85 else 0.55


def fps_bonded(fpu: float, gamma_p: float, beta_1: float, index: float) -> float:
    """ACI 318-19 20.3.2.3.1; ``index`` is ρp·fpu/f'c + (d/dp)·ω. In the unit of fpu."""
    return fpu * (1 - gamma_p / beta_1 * index)


def effective_only(tendons: TendonSteel) -> Worked | None:
    """ACI 318-19 20.3.2.3.1 and 20.3.2.4.1: the formulas need fse of at least half of fpu."""
    if tendons.fse >= 0.5 * tendons.strand.fpu:
        return None
    return Worked(tendons.fse, "", "fps = fse", {"fse": stress(tendons.fse)})


class Aci19PrestressedSlabs(Aci19Members):
    """ACI 318-19 22.5.6: the shear strength of prestressed concrete does not fall with its bars."""

    def shear_stress(self, section: Section, state: ShearState) -> Reals:
        return np.maximum(super().shear_stress(section, state), self._least(section))

    def shear_formula(self, section: Section, state: ShearState) -> tuple[str, str]:
        if super().shear_stress(section, state) >= self._least(section):
            return super().shear_formula(section, state)
        return "prestressed_shear", "φVc = φ·0.14·λ·√f'c·bw·d"

    def _least(self, section: Section) -> float:
        return VC_PRESTRESSED * section.concrete.lightweight_factor * self.root_fc(section.concrete)

    clauses = dict(Aci19Members.clauses) | numbered("ACI 318-19", prestressed_shear="22.5.6.3.1")


class Aci19Tendons(PrestressProvisions):
    """ACI 318-19 8.6.2, 8.7.5, 20.3.2, 24.5 and 25.9: stresses, strength, bars and anchors."""

    cracked_class = True  # 24.5.2.1
    least_precompression = 0.9 * MPA  # 8.6.2.1
    counts_vp = True  # 22.6.5.5
    column_band = 1.5  # 8.7.5.3
    column_bars = 4  # 8.7.5.3
    column_bar_spacing = 300 * MM  # 8.7.5.3
    bar_reach = 1 / 6  # 8.7.5.5
    integrity_strands = 2  # 8.7.5.6.1
    phi_anchor = 0.85  # Table 21.2.1
    anchor_factor = 1.2  # 5.3.12

    def jacking_limit(self, strand: Strand) -> float:
        """ACI 318-19 Table 20.3.2.5.1."""
        return min(0.94 * strand.fpy, 0.80 * strand.fpu)

    def anchor_limit(self, strand: Strand) -> float:
        """ACI 318-19 Table 20.3.2.5.1."""
        return 0.70 * strand.fpu

    def transfer_compression(self, fci: float) -> StressLimit:
        """ACI 318-19 24.5.3.1, without the higher limit at simply supported ends."""
        return StressLimit(0.60 * fci, "0.6·f'ci")

    def transfer_tension(self, fci: float) -> StressLimit:
        """ACI 318-19 24.5.3.2, without the higher limit at simply supported ends."""
        return StressLimit(0.25 * root(fci), "0.25·√f'ci (MPa)")

    def transfer_bar_stress(self, steel: Steel) -> float:
        """ACI 318-19 24.5.3.2.1."""
        return min(0.6 * steel.fy, 210 * MPA)

    def service_compression(self, concrete: Concrete, sustained: bool) -> StressLimit:
        """ACI 318-19 24.5.4.1."""
        factor = 0.45 if sustained else 0.60
        return StressLimit(factor * concrete.fc, f"{factor:g}·f'c")

    def service_tension(self, concrete: Concrete, two_way: bool) -> StressLimit:
        """ACI 318-19 24.5.2.1: two-way slabs, or else classes U and T."""
        factor = 0.5 if two_way else 1.0
        return StressLimit(factor * root(concrete.fc), f"{factor:g}·√f'c (MPa)")

    def fps(
        self, section: Section, tendons: TendonSteel, bars: float, members: MemberProvisions
    ) -> Worked:
        if low := effective_only(tendons):
            return low
        strand, fc, width = tendons.strand, section.concrete.fc, section.width + section.overhangs
        rho_p = float(tendons.area / (width * tendons.depth))
        values = {"ρp": Quantity(rho_p), "f'c": stress(fc)}
        if tendons.bonded:
            omega = float(bars * section.steel.fy / (width * tendons.depth * fc))
            gamma, beta = gamma_p(strand.fpy, strand.fpu), members.beta1(section.concrete)
            found = fps_bonded(strand.fpu, gamma, beta, rho_p * strand.fpu / fc + omega)
            formula = "fps = max(fpu·(1 − γp/β1·(ρp·fpu/f'c + ωp)), fse)"
            values |= {"γp": Quantity(gamma), "β1": Quantity(beta), "ωp": Quantity(omega)}
            values |= {"fpu": stress(strand.fpu), "fse": stress(tendons.fse)}
            return Worked(max(found, tendons.fse), "", formula, values)
        slender = tendons.slenderness > 35
        found = fps_unbonded(tendons.fse / MPA, fc / MPA, rho_p, strand.fpy / MPA, slender) * MPA
        divisor, most = (300, 210) if slender else (100, 420)
        formula = f"fps = min(fse + 70 + f'c/({divisor}·ρp), fse + {most}, fpy) (MPa)"
        values |= {"fse": stress(tendons.fse), "fpy": stress(strand.fpy)}
        return Worked(found, "", formula, values)

    def cracking_factor(self, bonded: bool, two_way: bool, index: float) -> float:
        """ACI 318-19 8.6.2.2, without its waiver for twice the strength that is needed."""
        return 1.2 if bonded else 0.0

    def one_way_steel(self, tension_area: float) -> Worked:
        """ACI 318-19 7.6.2.3."""
        values = {"Act": Quantity(tension_area, Dim.AREA)}
        return Worked(0.004 * tension_area, self.cite("one_way_steel"), "As = 0.004·Act", values)

    def sagging_steel(self, section: Section, stress: float, force: float) -> Worked:
        """ACI 318-19 8.6.2.3."""
        fy = min(section.steel.fy, 420 * MPA)
        area = force / (0.5 * fy) if stress > 0.17 * root(section.concrete.fc) else 0.0
        values = {"Nc": Quantity(force, Dim.FORCE), "fy": Quantity(fy, Dim.STRESS)}
        return Worked(area, self.cite("flat_steel"), "As = Nc/(0.5·fy)", values)

    def column_steel(self, thickness: float, widest: float, length: float) -> Worked:
        """ACI 318-19 8.6.2.3."""
        values = {"Acf": Quantity(thickness * widest, Dim.AREA)}
        area = 0.00075 * thickness * widest
        return Worked(area, self.cite("flat_steel"), "As = 0.00075·Acf", values)

    def tendon_spacing(self, thickness: float) -> float:
        """ACI 318-19 8.7.2.3."""
        return min(8 * thickness, 1.5)

    def integrity_bars(self, section: Section) -> Worked | None:
        """ACI 318-19 8.7.5.6.3."""
        fc, fy = section.concrete.fc, section.steel.fy
        area = float(max(0.37 * root(fc), 2.1 * MPA) * section.width * section.depth / fy)
        values = {"f'c": stress(fc), "c2": size(section.width), "d": size(section.depth)}
        formula = "As = max(0.37·√f'c, 2.1)·c2·d/fy (MPa)"
        return Worked(area, self.cite("integrity"), formula, values | {"fy": stress(fy)})

    def anchor_compression(self, concrete: Concrete, fci: float) -> StressLimit:
        """ACI 318-19 25.9.4.5.2."""
        return StressLimit(0.7 * concrete.lightweight_factor * fci, "0.7·λ·f'ci")

    def least_fci(self, bonded: bool) -> float:
        """ACI 318-19 25.9.4.5.4."""
        return (28 if bonded else 17) * MPA

    def anchor_bars(self, anchors: int, spacing: float, thickness: float) -> Text:
        """ACI 318-19 25.9.4.4.6."""
        along = Text(
            "Lay two bars of 13 mm along the edge, within {reach} ahead of the anchors.",
            reach=size(thickness / 2),
        )
        if anchors < GROUPED_ANCHORS or spacing > GROUP_SPACING:
            return along
        return Text(
            "{first} Put {count} hairpins of 10 mm between and beside them.",
            first=along,
            count=anchors + 1,
        )


class Aci19Prestress(Aci19Tendons):
    """The SI edition's formulas."""

    assumptions = (
        Text(
            "The rules for the tendons' anchors and for one-way shear with prestress are recalled, "
            "not taken from the code's text. Confirm them."
        ),
    )
    clauses = numbered(
        "ACI 318-19",
        tendon_stress="20.3.2.5.1",
        losses="20.3.2.6",
        transfer="24.5.3",
        sustained="24.5.4.1",
        service="24.5.2.1, 24.5.4.1",
        precompression="8.6.2.1",
        flexure="20.3.2.3, 20.3.2.4, 22.3.2",
        secondary="5.3.11",
        cracking_moment="7.6.2.1, 8.6.2.2, 9.6.2.1",
        one_way_steel="7.6.2.3, 9.6.2.3",
        flat_steel="8.6.2.3",
        spacing="8.7.2.3",
        integrity="8.7.5.6",
        deflection="24.2.2, 24.2.3.8",
        anchor="25.9.4",
    )

    def slab_rules(self, members: MemberProvisions) -> MemberProvisions:
        return Aci19PrestressedSlabs() if type(members) is Aci19Members else members
