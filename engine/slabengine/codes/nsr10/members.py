"""NSR-10: members. A group without a body is one in which its text agrees with ACI 318-11."""

from dataclasses import replace

import numpy as np

from slabengine.codes.aci318_11.members import (
    Aci11DeepBeams,
    Aci11DropsAndOpenings,
    Aci11Flexure,
    Aci11Materials,
    Aci11Shear,
    Aci11SteelLimits,
    Aci11Thickness,
    Aci11Torsion,
)
from slabengine.codes.nsr10.ribs import Nsr10Ribs
from slabengine.codes.rules.members import Section, ShearState, Worked
from slabengine.codes.rules.members.base import Reals
from slabengine.codes.rules.members.sizes import OneWaySpan, SpanRatios
from slabengine.codes.rules.provisions import numbered
from slabengine.model import Concrete
from slabengine.units import MM

UP_TO_NO_11 = 37 * MM  # and 36M


class Nsr10Flexure(Aci11Flexure):
    """NSR-10 C.8.12, C.9.3.2, C.9.4, C.10.2, C.10.3 and C.13.3.7: the stress block, and φ."""


class Nsr10SteelLimits(Aci11SteelLimits):
    """NSR-10 C.7.6, C.7.12.2, C.10.5, C.13.3.1 and C.13.3.2: least steel, and its spacing."""

    def minimum_steel(self, section: Section, required: Reals, opposite: Reals = 0.0) -> Reals:
        """NSR-10 C.10.5.2: a determinate member counts a flange in tension, to twice its web."""
        if section.determinate:
            flange = np.minimum(section.tension_overhangs, section.width)
            section = replace(section, width=section.width + flange)
        return super().minimum_steel(section, required, opposite)


class Nsr10Shear(Aci11Shear):
    """NSR-10 C.9.3.2.3, C.11.1.2, C.11.2.1.1 and C.11.4: one-way shear and stirrups."""

    def compression_tie_spacing(self, bar: float, width: float) -> float:
        """NSR-10 C.7.10.5.2 and C.7.11.1."""
        return min(16 * bar, 48 * self.least_stirrup, width)

    def shear_formula(self, section: Section, state: ShearState) -> tuple[str, str]:
        if np.all(state.joists):
            return "joist_shear", "φVc = φ·1.1·0.17·λ·√f'c·bw·d"
        return super().shear_formula(section, state)


class Nsr10DeepBeams(Aci11DeepBeams):
    """NSR-10 C.10.7 and C.11.7: deep beams, with the web steel of the 2011 amendment."""

    def bearing_strength(self, concrete: Concrete, area: float) -> Worked:
        """NSR-10 C.9.3.2.4 and C.10.14.1, with no increase for a wider support."""
        return super().bearing_strength(concrete, area)._replace(clause=self.cite("bearing"))


class Nsr10Torsion(Aci11Torsion):
    """NSR-10 C.11.5: torsion of a thin-walled tube."""


class Nsr10Thickness(Aci11Thickness):
    """NSR-10 C.9.5.3 and Table C.9.5(c): the least thickness of two-way slabs."""

    def span_ratios(self, span: OneWaySpan) -> SpanRatios | None:
        """NSR-10 C.9.5.2.1, Table C.9.5(a): not for what carries fragile partitions."""
        return None if span.fragile else super().span_ratios(span)


class Nsr10DropsAndOpenings(Aci11DropsAndOpenings):
    """NSR-10 C.13.2.5, C.13.2.6 and C.13.4: drop panels, shear caps and openings."""


class Nsr10Materials(Aci11Materials):
    """NSR-10 C.1.1.1: the least strength of concrete."""

    def least_cover(self, concrete: Concrete, bar: float, beam: bool) -> float:
        """NSR-10 C.7.7.1(c): away from weather and ground."""
        return 40 * MM if beam or bar > UP_TO_NO_11 else 20 * MM


class Nsr10Members(
    Nsr10Ribs,
    Nsr10Flexure,
    Nsr10SteelLimits,
    Nsr10Shear,
    Nsr10DeepBeams,
    Nsr10Torsion,
    Nsr10Thickness,
    Nsr10DropsAndOpenings,
    Nsr10Materials,
):
    """In MPa and mm."""

    clauses = numbered(
        "NSR-10",
        flexure="C.10.2",
        maximum_steel="C.10.3.5",
        minimum_steel="C.10.5, C.13.3.1",
        spacing="C.7.6.5, C.13.3.2",
        shrinkage="C.7.12.2",
        beam_flexure="C.10.2, C.10.3.5, C.10.5",
        shear="C.11.2.1.1",
        joist_shear="C.8.13.8, C.11.2.1.1",
        beam_shear="C.11.4",
        deep_beam="C.10.7, C.11.7",
        bearing="C.10.14.1",
        torsion="C.11.5",
        one_way_thickness="C.9.5.2.1",
        beam_depth="C.9.5.2.1",
        flat_thickness="C.9.5.3.2",
        beam_slab_thickness="C.9.5.3.3",
        drop="C.13.2.5",
        cap="C.13.2.6",
        solid_head="C.13.1.5",
        rib_shape="C.8.13.2",
        rib_spacing="C.8.13.3",
        isolated_ribs="C.13.1.12",
        topping="C.8.13.6",
        cross_rib_spacing="C.8.13.3.1",
        cross_ribs="C.8.13.3.2",
        beside_ribs="C.8.13.3.3",
        opening="C.13.4.2",
        opening_analysis="C.13.4.1",
        concrete="C.1.1.1",
        steel="C.9.4",
        cover="C.7.7.1",
        prestress="C.18",
    )
