"""A strip of a pier, bent out of its plane by the slab, the earthquake and its own slenderness."""

from dataclasses import dataclass
from functools import cached_property

import numpy as np
from numpy.typing import NDArray

from slabengine.analysis.arrays import Floats
from slabengine.codes.rules.columns import ColumnWeb, SecondOrder, ShearStrength, Strut
from slabengine.codes.rules.members import Section, Worked
from slabengine.interaction.surface import RadialStrength
from slabengine.units import MM, NO_CAPACITY
from slabengine.walls.bars import VerticalBars, law_of
from slabengine.walls.piers import LoadedPier
from slabengine.walls.planes import walls_of
from slabengine.walls.section import PlaneStrength, plane_strength

NO_ECCENTRICITY = 2 * MM  # end moments fade into M1 = M2 = 0 below this
WIDTH = 1.0
CORBEL_SHEAR = 1.5  # the most V·h/M that a couple causes between held ends
ALONG = 2  # the place of magnified moments, after the head and the foot


@dataclass(frozen=True, eq=False)
class WallStrip:
    """A metre of wall. If not `clamped`, it has hinged at the floors and takes no moment there."""

    pier: LoadedPier
    bars: VerticalBars
    clamped: bool = True
    cautious: bool = True  # as of a `Strut`

    @cached_property
    def strengths(self) -> list[PlaneStrength]:
        """With a lone curtain off the middle, one for each sense. Bending alone is weaker with it
        at the compressed face, and a heavy load with it at the other."""
        thickness, law, aside = self.pier.thickness, law_of(self.pier), self.bars.aside
        senses = (self.bars._replace(aside=each) for each in sorted({aside, -aside}))
        return [plane_strength(thickness, WIDTH, each.across(thickness), law) for each in senses]

    def design_moment(self, axial: Floats | float) -> Floats:
        return np.asarray(np.min([each.design_moment(axial) for each in self.strengths], axis=0))

    @cached_property
    def _is_fixed(self) -> bool:
        pieces = self.pier.plane.loaded.member.pieces
        return self.clamped and not any(getattr(piece, "hinged", False) for piece in pieces)

    @cached_property
    def length(self) -> float:
        """k·lc."""
        pier, loaded = self.pier, self.pier.plane.loaded
        held = (self._is_fixed and loaded.floor) or loaded.below is None
        return pier.clear * (pier.code.walls.held_length if held else 1.0)

    @cached_property
    def from_slabs(self) -> Floats:
        return np.array([self.pier.forces.head, self.pier.forces.foot]) * self.clamped

    @cached_property
    def swayed(self) -> Floats:
        """The earthquake's moments at its head and foot, and their shear."""
        return self.pier.forces.swayed.T if self._is_fixed else self.pier.needed_sway

    @cached_property
    def ends(self) -> Floats:
        """The moments at its head and foot, as magnitudes."""
        return np.abs(self.from_slabs) + np.abs(self.swayed[:2])

    @cached_property
    def axial(self) -> Floats:
        """The mean at its head and foot. The bars at the pier's ends take net tension."""
        forces = self.pier.forces
        mean = forces.axial / self.pier.length
        return np.maximum([mean - forces.weight, mean], 0.0)

    @cached_property
    def second_order(self) -> SecondOrder:
        """Its inertia adds to the equivalent uniform moment in full, as with Cm = 1."""
        pier, span, corbel = self.pier, self.pier.span_moment, self.pier.forces.corbel
        larger, axial = self.ends.max(axis=0), np.maximum(pier.forces.peak, 0.0)
        vague, bars = (NO_ECCENTRICITY * axial) ** 2 + 1e-12, self.bars.across(pier.thickness)
        product = self.from_slabs.prod(axis=0) + self.swayed[:2].prod(axis=0)
        ratio = (product + vague) / (larger**2 + vague)
        ratio += (1 - ratio) * span / np.maximum(larger + span, 1e-9)
        strut = Strut(
            axial,
            pier.forces.sustained,
            larger + corbel + span,
            np.where(corbel > 0, 1.0, ratio),
            self.length,
            None,
            pier.thickness,
            WIDTH * pier.thickness,
            WIDTH * pier.thickness**3 / 12,
            self.bars.web.area,
            sum(area * offset**2 for offset, area in bars),
            pier.code.loading.modulus(pier.concrete),
            law_of(pier),
            self.cautious,
        )
        return pier.code.columns.second_order(strut)

    @cached_property
    def loads(self) -> tuple[Floats, Floats]:
        """Axial loads and moments, by place and set."""
        order, peak = self.second_order, np.maximum(self.pier.forces.peak, 0.0)
        along = np.maximum(order.moment, order.least)
        axial = np.vstack([self.axial, peak, self.axial.mean(axis=0)])
        return axial, np.vstack([self.ends, along, self._at_middle])

    @cached_property
    def _at_middle(self) -> Floats:
        """The moment there, in the sets in which it has inertia."""
        span, swayed = self.pier.span_moment, self.pier.needed_sway[:2]
        ends = np.abs(self.from_slabs.mean(axis=0)) + np.abs(swayed.mean(axis=0))
        return np.where(span > 0, (ends + span) * self.second_order.growth, 0.0)

    @cached_property
    def mean_moments(self) -> Floats:
        """By place and set, those of the whole pier, which act with its bending in plane."""
        order, span = self.second_order, self.pier.span_moment
        ends = np.abs(self.from_slabs) + np.abs(self.pier.needed_sway[:2])
        larger, whole = ends.max(axis=0) + span, self.ends.max(axis=0) + span
        along = order.moment * larger / np.maximum(whole + self.pier.forces.corbel, 1e-9)
        along = np.where(along > larger * (1 + 1e-9), along, self._at_middle)
        if self.pier.code.columns.least_together:
            share = self.axial[1] / np.maximum(self.pier.forces.peak, 1e-9)
            along = np.maximum(along, order.least * np.minimum(share, 1.0))
        return np.vstack([ends, np.where(self.by_formula, 0.0, along)])

    @cached_property
    def radial(self) -> RadialStrength:
        axial, moment = self.loads
        senses = np.array([each.radial(axial.ravel(), moment.ravel()) for each in self.strengths])
        found = senses[senses[:, 0].argmax(axis=0), :, np.arange(axial.size)].T
        return RadialStrength(*(each.reshape(axial.shape) for each in found))

    @cached_property
    def empirical(self) -> Worked | None:
        pier = self.pier
        span = min(pier.clear, pier.plane.length)
        return pier.code.walls.empirical_strength(pier.concrete, pier.thickness, self.length, span)

    @cached_property
    def is_central(self) -> NDArray[np.bool_]:
        """By set, whether the load is within the middle third all along it."""
        moments = self.ends + self.pier.forces.corbel + self.pier.span_moment
        return np.all(moments <= self.axial * self.pier.thickness / 6 + 1e-9, axis=0)

    @cached_property
    def empirical_ratios(self) -> Floats:
        strength = self.empirical.value if self.empirical else 0.0
        allowed = self.is_central & (strength > 0)
        return np.where(allowed, self.loads[0][ALONG] / max(strength, 1e-9), NO_CAPACITY)

    @cached_property
    def by_formula(self) -> Floats:
        """By set, whether the empirical method is used: only where magnified moments fail."""
        columns, order = self.pier.code.columns, self.second_order
        ratios = np.maximum(self.radial.ratio.max(axis=0), order.growth / columns.most_growth)
        unfit = (ratios > 1) | (order.slenderness > columns.most_slenderness)
        return np.asarray(unfit & (self.empirical_ratios < np.maximum(ratios, 1.0)))

    @cached_property
    def shear(self) -> tuple[Floats, ShearStrength]:
        pier, area = self.pier, self.bars.web.area
        _, tension = self.bars.across(pier.thickness)[-1]
        sizes = WIDTH, self.bars.depth(pier.thickness), pier.thickness
        section = Section(*sizes, pier.concrete, pier.steel, kind="one_way")
        web = ColumnWeb(section, self.axial[0], area, tension)
        shear = np.abs(self.from_slabs[0] - self.from_slabs[1]) + CORBEL_SHEAR * pier.forces.corbel
        shear = shear / pier.plane.height + self.swayed[2] + pier.forces.inertia * pier.clear / 2
        return shear, pier.code.columns.shear_strength(pier.code.members, web, 0.0)

    @cached_property
    def ratios(self) -> Floats:
        """By set, of its strength or the growth of its moment."""
        growth = self.second_order.growth / self.pier.code.columns.most_growth
        magnified = np.maximum(self.radial.ratio.max(axis=0), growth)
        return np.where(self.by_formula, self.empirical_ratios, magnified)

    @cached_property
    def holds(self) -> bool:
        if self.ratios.max() > 1:
            return False
        shear, strength = self.shear
        return bool(np.all(shear <= strength.concrete))


def strip_of(
    pier: LoadedPier, bars: VerticalBars, clamped: bool = True, cautious: bool = True
) -> WallStrip:
    """Kept, since a design tries the same bars many times."""
    kept = walls_of(pier.plane.loaded.structure).kept
    key = pier, bars, clamped, cautious
    strip: WallStrip = kept.setdefault(key, WallStrip(*key))
    return strip
