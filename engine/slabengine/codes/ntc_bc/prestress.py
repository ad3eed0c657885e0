"""NTC-BC chapter 9: post-tensioned slabs and beams."""

import math

from slabengine.codes.aci318_19.prestress import effective_only
from slabengine.codes.rules.members import MemberProvisions, Section
from slabengine.codes.rules.members.base import Worked, root, size, stress
from slabengine.codes.rules.prestress import PrestressProvisions, StressLimit, TendonSteel
from slabengine.codes.rules.provisions import numbered
from slabengine.model import Concrete, Steel, Strand
from slabengine.text import Text
from slabengine.units import CM, KGF_CM2, Dim, Quantity

CORROSIVE = ("B2", "C", "D")  # the classes of 4.2 that are taken as such
STRONGEST = 350 * KGF_CM2  # 9.3.1.1: the f'c up to which its formulas hold


def fsp_unbonded(fse: float, fc: float, p_p: float, fyp: float, slender: bool) -> float:
    """NTC-BC 9.7.2.1(c), (9.9) and (9.10), whose caps are read as over fse. In kg/cm²."""
    divisor, most = (300, 2100) if slender else (100, 4200)
    return min(fse + 700 + fc / (divisor * p_p), fse + most, fyp)


def fsp_bonded(fsr: float, index: float) -> float:
    """NTC-BC 9.3.1.1, (9.3) and (9.4); ``index`` is pp·fsr/fc'' + q. In the unit of fsr."""
    return fsr * (1 - 0.5 * max(index, 0.17))


class NtcPrestress(PrestressProvisions):
    """NTC-BC 9.3 to 9.7."""

    lump_sum_loss = 0.20  # 9.5.3
    cracked_class = True  # 9.4.1.1(b)
    least_precompression = 9 * KGF_CM2  # 9.7.2.1(b)
    column_band = 1.5  # 9.7.4.4
    column_bars = 4  # 9.7.4.4
    column_bar_spacing = 30 * CM  # 9.7.4.4
    bar_reach = 1 / 6  # 9.7.4.4
    integrity_strands = 0  # 9.7.2.2(b), which asks for the bars of 8.9
    phi_anchor = 0.7  # 9.7.1.4
    anchor_factor = 1.0  # 9.7.5
    steel_beside_walls = 0.0015  # 9.7.4.4
    least_cover = 2 * CM  # 9.7.4.6

    assumptions = (
        Text(
            "Unless long_term_loss is stated, the tendons lose at least 20 % of the jack's force "
            "besides friction. NTC 9.5.3 allows that for a first design: confirm it by intervals."
        ),
        Text(
            "NTC 9.4.1.1 prints f'ci in the limits for service, and 9.7.2.1 prints fsr in the "
            "caps on fsp. They are read as f'c and fse."
        ),
    )
    clauses = numbered(
        "NTC-BC",
        tendon_stress="9.4.1.2, 9.7.4.2",
        losses="9.5",
        transfer="9.4.1.1(a)",
        sustained="9.4.1.1(b)",
        service="9.4.1.1(b)",
        precompression="9.7.2.1(b)",
        flexure="9.3.1, 9.7.2.1(c)",
        secondary="9.7.2.1(a)",
        cracking_moment="9.3.1.2, 9.7.2.1(d)",
        bonded_steel="9.7.4.4",
        spacing="9.7.2.1(f)",
        slenderness="9.7.1.2, 9.7.1.3",
        deflection="9.4.1.3, 9.7.4.3",
        anchor="9.6.1, 9.7.5",
    )

    def jacking_limit(self, strand: Strand) -> float:
        """NTC-BC 9.4.1.2(a)."""
        return min(0.94 * strand.fpy, 0.8 * strand.fpu)

    def transfer_limit(self, strand: Strand) -> float:
        """NTC-BC 9.4.1.2(b)."""
        return min(0.82 * strand.fpy, 0.74 * strand.fpu)

    def anchor_limit(self, strand: Strand) -> float:
        """NTC-BC 9.4.1.2(c)."""
        return 0.70 * strand.fpu

    def most_precompression(self, bonded: bool) -> float:
        """NTC-BC 9.7.2.1(b)."""
        return math.inf if bonded else 35 * KGF_CM2

    def transfer_compression(self, fci: float) -> StressLimit:
        """NTC-BC 9.4.1.1(a)."""
        return StressLimit(0.60 * fci, "0.6·f'ci")

    def transfer_tension(self, fci: float) -> StressLimit:
        """NTC-BC 9.4.1.1(a), without the higher limit at simply supported ends."""
        return StressLimit(0.8 * root(fci, KGF_CM2), "0.8·√f'ci (kgf/cm²)")

    def transfer_bar_stress(self, steel: Steel) -> float:
        """NTC-BC 9.4.1.1(a) gives no stress, so that of (9.11) is taken."""
        return min(steel.fy, 4200 * KGF_CM2) / 2

    def service_compression(self, concrete: Concrete, sustained: bool) -> StressLimit:
        """NTC-BC 9.4.1.1(b)."""
        return StressLimit(0.45 * concrete.fc, "0.45·f'c")

    def service_tension(self, concrete: Concrete, two_way: bool) -> StressLimit:
        """NTC-BC 9.4.1.1(b): none in a corrosive place."""
        if set(concrete.exposure) & set(CORROSIVE):
            return StressLimit(0.0, "0")
        return StressLimit(1.6 * root(concrete.fc, KGF_CM2), "1.6·√f'c (kgf/cm²)")

    def fps(
        self, section: Section, tendons: TendonSteel, bars: float, members: MemberProvisions
    ) -> Worked:
        if low := effective_only(tendons):
            return low
        strand, fc, width = tendons.strand, section.concrete.fc, section.width + section.overhangs
        p_p = float(tendons.area / (width * tendons.depth))
        values = {"pp": Quantity(p_p), "fse": stress(tendons.fse)}
        if tendons.bonded:
            block = members.block_stress(Concrete(min(fc, STRONGEST)))
            q = float(bars * section.steel.fy / (width * section.depth * block))
            found = max(fsp_bonded(strand.fpu, p_p * strand.fpu / block + q), tendons.fse)
            values |= {"fsr": stress(strand.fpu), "fc''": stress(block), "q": Quantity(q)}
            formula = "fps = max(fsr·(1 − 0.5·max(pp·fsr/fc'' + q, 0.17)), fse)"
            return Worked(found, "", formula, values)
        slender, unit = max(tendons.slenderness, tendons.centre_slenderness) >= 35, KGF_CM2
        found = fsp_unbonded(tendons.fse / unit, fc / unit, p_p, strand.fpy / unit, slender) * unit
        divisor, most = (300, 2100) if slender else (100, 4200)
        formula = f"fps = min(fse + 700 + f'c/({divisor}·pp), fse + {most}, fyp) (kgf/cm²)"
        return Worked(found, "", formula, values | {"f'c": stress(fc), "fyp": stress(strand.fpy)})

    def phi_flexure(self, section: Section, bonded: bool) -> float | None:
        """NTC-BC 9.7.1.4(a)."""
        return None if bonded else 0.8

    def deepest_axis(self, tendons: TendonSteel) -> float:
        """NTC-BC 9.3.1.3: bonded tendons reach a strain of 0.01/0.75."""
        if not tendons.bonded:
            return math.inf
        return tendons.depth * 0.003 / (0.003 + 0.01 / 0.75 - tendons.fse / tendons.strand.modulus)

    def cracking_factor(self, bonded: bool, two_way: bool, index: float) -> float:
        """NTC-BC 9.3.1.2 and 9.7.2.1(d)."""
        return 1.2 if index >= 0.9 or not bonded else 1.5 - 0.3 * index

    def one_way_steel(self, tension_area: float) -> Worked:
        """NTC-BC 9.7.4.4, (9.13)."""
        values = {"A": Quantity(tension_area, Dim.AREA)}
        return Worked(0.004 * tension_area, self.cite("bonded_steel"), "As = 0.004·A", values)

    def sagging_steel(self, section: Section, stress: float, force: float) -> Worked:
        """NTC-BC 9.7.4.4, (9.11)."""
        fy = min(section.steel.fy, 4200 * KGF_CM2)
        area = 2 * force / fy if stress > 0.5 * root(section.concrete.fc, KGF_CM2) else 0.0
        values = {"Nc": Quantity(force, Dim.FORCE), "fy": Quantity(fy, Dim.STRESS)}
        return Worked(area, self.cite("bonded_steel"), "As = 2·Nc/fy", values)

    def column_steel(self, thickness: float, widest: float, length: float) -> Worked:
        """NTC-BC 9.7.4.4, (9.12)."""
        values = {"h": size(thickness), "L": Quantity(length, Dim.LENGTH)}
        area = 0.00075 * thickness * length
        return Worked(area, self.cite("bonded_steel"), "As = 0.00075·h·L", values)

    def end_span_steel(self, section: Section, tendons: TendonSteel) -> Worked | None:
        """NTC-BC 9.7.4.4, (9.14), with the frame's width for L."""
        p_p = float(tendons.area / (section.width * section.depth))
        area = float(max(0.0015 - 0.5 * p_p, 0.0005) * section.gross_area)
        values = {"pp": Quantity(p_p), "A": Quantity(float(section.gross_area), Dim.AREA)}
        formula = "As = max(0.0015 − 0.5·pp, 0.0005)·A"
        return None if tendons.bonded else Worked(area, self.cite("bonded_steel"), formula, values)

    def tendon_spacing(self, thickness: float) -> float:
        """NTC-BC 9.7.2.1(f)."""
        return min(8 * thickness, 1.5)

    def integrity_bars(self, section: Section) -> Worked | None:
        return None

    def most_slender(self, flat: bool, bonded: bool) -> float:
        """NTC-BC 9.7.1.2 and 9.7.1.3."""
        return math.inf if bonded else 40.0 if flat else 50.0

    def anchor_compression(self, concrete: Concrete, fci: float) -> StressLimit:
        """NTC-BC 9.6.1.3, (9.7), on the whole section ahead of the plates."""
        return StressLimit(0.8 * math.sqrt(1 - 0.2) * fci, "0.8·√(1 − 0.2)·f'ci")

    def anchor_bars(self, anchors: int, spacing: float, thickness: float) -> Text:
        """NTC-BC 9.7.5."""
        return Text(
            "Put {count} hooked bars of 9.5 mm through the slab's depth, {reach} ahead of the "
            "anchors. Lay two bars along the edge at the anchors, and two more at {second}.",
            count=2 * anchors,
            reach=size(1.5 * thickness),
            second=size(spacing / 2),
        )
