"""Moment against curvature under axial load, and the bending of a pinned column that follows.

Concrete follows a parabola up to the stress of its block, and then holds that. It takes no tension,
and creep multiplies its strains. Bars are elastic and then plastic.
"""

from typing import NamedTuple

import numpy as np

from slabengine.interaction.section import Floats, ReinforcedSection, SectionLaw

PEAK_STRAIN = 0.002  # or more, so that the parabola starts no stiffer than the concrete's modulus
STRIPS = 24
STEPS = np.linspace(0, 1, 49) ** 2  # shares of the largest curvature
HALVINGS = 26
SEGMENTS = 16  # in half of a column


class MomentCurvature(NamedTuple):
    """A row of points for each axial load."""

    curvature: Floats
    moment: Floats


def moment_curvature(
    section: ReinforcedSection,
    law: SectionLaw,
    modulus: float,
    towards: Floats,
    axial: Floats,
    creep: Floats,
) -> MomentCurvature:
    """With the face that a unit vector points to compressed, and a creep coefficient by load."""
    areas, places = section.strips(towards, STRIPS)
    bars, depth = section.places @ towards, float(section.depths(towards[None])[0][0])
    areas, places = np.append(areas, -section.areas), np.append(places, bars)
    peak = max(PEAK_STRAIN, 2 * law.block_stress / modulus) * (1 + creep[:, None, None])
    widest = 2 * (peak + law.yield_strain)
    curvature = widest / depth * STEPS[:, None]

    def resultant(strain: Floats, power: int) -> Floats:
        share = ((strain + curvature * places) / peak).clip(0, 1)
        steel = (law.modulus * (strain + curvature * bars)).clip(-law.fy, law.fy)
        concrete = law.block_stress * share * (2 - share)
        return np.asarray(
            concrete @ (areas * places**power) + steel @ (section.areas * bars**power)
        )

    strain, step = np.zeros_like(curvature), widest
    for _ in range(HALVINGS):
        strain = strain + step * np.sign(axial[:, None] - resultant(strain, 0))[..., None]
        step = step / 2
    return MomentCurvature(curvature[..., 0], np.maximum.accumulate(resultant(strain, 1), axis=1))


def end_moments(curvature: Floats, moment: Floats, axial: float, length: float) -> Floats:
    """The equal end moments that bend a pinned column to each of these moments at mid-height.

    Its shape follows from M'' = −P·κ(M). Past their greatest the column is unstable.
    """
    load = axial * (length / 2 / SEGMENTS) ** 2
    here, fall = moment, load * curvature / 2
    for _ in range(SEGMENTS):
        here = here - fall
        fall = fall + load * np.interp(here, moment, curvature)
    return here
