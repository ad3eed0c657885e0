"""E.060 (2009): flexure, least steel and sizes."""

from collections.abc import Iterator
from dataclasses import replace

import numpy as np

from slabengine.codes.aci318_11.members import (
    Aci11DropsAndOpenings,
    Aci11Flexure,
    Aci11Joists,
    Aci11Materials,
    Aci11SteelLimits,
    Aci11Thickness,
)
from slabengine.codes.aci318_19.sizes import BEAM_RATIOS, SLAB_RATIOS, h_min_one_way
from slabengine.codes.e060.mks import nominal_fy
from slabengine.codes.e060.shear import E060Shear
from slabengine.codes.rules.members import MemberLimit, Section, Worked, sizes
from slabengine.codes.rules.members.base import Reals, root, stress, where
from slabengine.codes.rules.members.flexure import TWO_WAY
from slabengine.codes.rules.members.sizes import Head, OneWaySpan, TwoWayPanel
from slabengine.codes.rules.provisions import numbered
from slabengine.model import Concrete, Steel
from slabengine.text import Text
from slabengine.units import KGF, KGF_CM2, MM, MPA, Dim, Quantity

SOLID_REACH = 2.5  # 21.8.2(e), in thicknesses


def rho_min_beam(fc: float, fy: float) -> float:
    """E.060 10.5.2, (10-3): As,min/(bw·d). In kPa; the root is of kgf/cm²."""
    return 0.7 * root(fc, KGF_CM2) / fy


def cracking_moment(section: Section) -> Reals:
    """E.060 10.5.1: fr·Ig/Yt in kN·m, of the gross section, with fr = 2·√f'c in kgf/cm²."""
    height, near, far = section.height, section.tension_flange, section.flange_depth
    parts = (  # area, depth, and distance from the face in tension
        (section.width * height, height, height / 2),
        (section.tension_overhangs * near, near, near / 2),
        (section.overhangs * far, far, height - far / 2),
    )
    yt = sum(area * y for area, _, y in parts) / sum(area for area, _, _ in parts)
    inertia = sum(area * (depth**2 / 12 + (y - yt) ** 2) for area, depth, y in parts)
    return 2 * root(section.concrete.fc, KGF_CM2) * inertia / yt


def lightweight_thickness_factor(wc: float) -> float:
    """E.060 Table 9.1, note (a). wc in kg/m³."""
    return max(1.65 - 0.0003 * wc, 1.09) if wc < 1900.5 else 1.0


class E060Members(
    E060Shear,
    Aci11Flexure,
    Aci11SteelLimits,
    Aci11Thickness,
    Aci11DropsAndOpenings,
    Aci11Joists,
    Aci11Materials,
):
    """Chapters 7 to 11 and 13. A group of ACI 318-11 stands where E.060 prints the same rules."""

    clauses = numbered(
        "E.060",
        flexure="10.2",
        maximum_steel="10.3.4",
        minimum_steel="9.7.2, 10.5",
        spacing="9.8.1, 13.3.2",
        shrinkage="9.7",
        beam_flexure="10.2, 10.3.4, 10.5",
        bearing="10.17.1",
        shear="11.3.1.1",
        joist_shear="8.11.8, 11.3.1.1",
        widened_ends="8.11.8",
        beam_shear="11.5",
        deep_beam="10.7, 11.8",
        torsion="11.6",
        one_way_thickness="9.6.2.1",
        beam_depth="9.6.2.1",
        flat_thickness="9.6.3.2",
        beam_slab_thickness="9.6.3.3",
        drop="13.2.6",
        joists="8.11.2, 8.11.3",
        topping="8.11.5, 8.11.6",
        solid_zone="21.8.2(e)",
        opening="13.4.2",
        opening_analysis="13.4.1",
        concrete="9.4.1",
        steel="9.5.1",
        cover="7.7.1",
        prestress="18.4, 18.7",
    ) | {"cap": "ACI 318-11 13.2.6"}
    highest_fy = 550 * MPA  # 9.5.1
    balanced_share = 0.75  # 10.3.4
    joist_gap = 750 * MM  # 8.11.3

    def shrinkage_ratio(self, steel: Steel, thickness: Reals) -> Reals:
        """E.060 9.7.2, which takes nothing off for steel stronger than 4200 kgf/cm²."""
        return 0.0020 if nominal_fy(steel.fy) < 420 * MPA else 0.0018

    def beam_minimum_ratio(self, concrete: Concrete, steel: Steel) -> float:
        return rho_min_beam(concrete.fc, steel.fy)

    def minimum_steel(self, section: Section, required: Reals, opposite: Reals = 0.0) -> Reals:
        """E.060 10.5.4 and 13.3.1: a slab's faces may share its steel, with 0.0012 in tension.

        The ribs of a two-way slab need the least steel of a beam too.
        """
        if section.kind in ("beam", "joist"):
            return self.web_minimum(section, required)
        whole = self.shrinkage_ratio(section.steel, section.height) * section.gross_area
        slab = np.maximum(whole - opposite, 0.0012 * section.gross_area)
        if not np.any(section.ribs):
            return slab
        return np.maximum(slab, where(section.ribs > 0, self.web_minimum(section, required), 0.0))

    def web_minimum(self, section: Section, required: Reals) -> Reals:
        """E.060 10.5.1 to 10.5.3: φMn of 1.2·Mcr and (10-3), or a third more than required."""
        ratio = self.beam_minimum_ratio(section.concrete, section.steel)
        cracked = self.required_steel(section, 1.2 * cracking_moment(section))
        least = np.maximum(ratio * section.width * section.depth, cracked)
        return np.minimum(least, 4 / 3 * required)

    def shrinkage_spacing(self, thickness: Reals) -> Reals:
        """E.060 9.7.3."""
        return np.minimum(3 * thickness, 400 * MM)

    def topping_spacing(self, thickness: Reals) -> Reals:
        """E.060 9.7.3, over permanent fillers."""
        return np.minimum(5 * thickness, 400 * MM)

    def solid_spacing(self, section: Section) -> Reals:
        """E.060 9.8.1 and 13.3.2."""
        return np.minimum((2 if section.kind in TWO_WAY else 3) * section.height, 400 * MM)

    def one_way_thickness(self, span: OneWaySpan) -> Worked | None:
        """E.060 9.6.2.1 and Table 9.1."""
        ratio = (SLAB_RATIOS if span.solid_slab else BEAM_RATIOS)[span.ends]
        light = lightweight_thickness_factor(span.concrete.unit_weight / KGF)
        fy = nominal_fy(span.steel.fy) / MPA
        formula = f"hmin = l/{ratio:g}" + ("" if fy == 420 else "·(0.4 + fy/700 MPa)")
        return Worked(
            light * h_min_one_way(span.length, ratio, fy),
            self.cite("one_way_thickness"),
            formula + (f"·{light:.3g}" if light > 1 else ""),
            {"l": Quantity(span.length, Dim.LENGTH), "fy": stress(span.steel.fy)},
        )

    def two_way_thickness(self, panel: TwoWayPanel) -> Worked:
        """E.060 9.6.3.2, 9.6.3.3 and Table 9.3."""
        steel = replace(panel.steel, fy=nominal_fy(panel.steel.fy))
        worked = super().two_way_thickness(replace(panel, steel=steel))
        if steel.fy != 420 * MPA:
            return worked
        return worked._replace(
            formula=worked.formula.replace("fy/1400 MPa", "4200/14000"),
            values={**worked.values, "fy": stress(panel.steel.fy)},
        )

    def solid_head_limits(self, head: Head) -> Iterator[MemberLimit]:
        """E.060 21.8.2(e)."""
        least, clause = SOLID_REACH * head.slab, self.cite("solid_zone")
        yield MemberLimit("head", sizes.SOLID_HEAD, clause, "x ≥ 2.5·h", least, head.from_face)

    def solid_at_walls(self, thickness: float, solid: float) -> Iterator[MemberLimit]:
        """E.060 21.8.2(e)."""
        title, clause = Text("Solid slab beside a shear wall"), self.cite("solid_zone")
        yield MemberLimit("wall", title, clause, "x ≥ 2.5·h", SOLID_REACH * thickness, solid)

    def least_cover(self, concrete: Concrete, bar: float, beam: bool) -> float:
        """E.060 7.7.1(c): a slab's bars over 1 3/8 in need as much as a beam."""
        return 40 * MM if beam or bar > 36 * MM else 20 * MM
