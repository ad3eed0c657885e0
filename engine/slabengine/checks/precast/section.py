"""A pretensioned unit: its sections with and without the topping, its stresses and strength."""

from dataclasses import dataclass, replace
from functools import cached_property
from typing import NamedTuple

import numpy as np

from slabengine.analysis.arrays import Floats
from slabengine.codes.code import Code
from slabengine.codes.rules.members import Section
from slabengine.codes.rules.members.base import Reals, Worked
from slabengine.codes.rules.prestress import TendonSteel
from slabengine.model import Concrete, Steel
from slabengine.model.precast import Precast, Pretensioning, UnitSection

RELEASE_STRENGTH = 0.6  # of f'c, where that at release is not stated
AFTER_RELEASE = 0.95  # of the jacking stress, after elastic shortening
DUCTILE_STRAIN = 0.005  # strands count only as far as the section keeps this


class ElasticSection(NamedTuple):
    """In the unit's own concrete."""

    area: float
    centroid: float  # over the soffit
    inertia: float

    def stress(self, moment: Reals, level: float) -> Reals:
        """Compression is positive."""
        return moment * (level - self.centroid) / self.inertia


class UnitStrength(NamedTuple):
    moment: Floats  # the design strength at each distance from an end
    force: Floats  # in the strands
    lever: Floats
    phi: Floats
    fps: Worked


@dataclass(frozen=True)
class PretensionedUnit:
    """Moments and forces are those of one whole unit."""

    units: Precast
    concrete: Concrete
    steel: Steel
    code: Code

    @property
    def shape(self) -> UnitSection:
        assert self.units.section is not None
        return self.units.section

    @property
    def strands(self) -> Pretensioning:
        assert self.units.strands is not None
        return self.units.strands

    @property
    def top(self) -> float:
        """Of the precast concrete, over the soffit."""
        return self.shape.depth or self.units.depth

    @property
    def height(self) -> float:
        topping = self.units.acting_topping
        return self.units.depth + topping if topping else self.top

    @property
    def fci(self) -> float:
        return self.strands.fci or RELEASE_STRENGTH * self.concrete.fc

    @property
    def force(self) -> float:
        """After all losses."""
        return self.strands.area * self.strands.fse

    @property
    def release_force(self) -> float:
        strands = self.strands
        return max(strands.area * strands.jacking * strands.strand.fpu * AFTER_RELEASE, self.force)

    @cached_property
    def bare(self) -> ElasticSection:
        return ElasticSection(self.shape.area, self.shape.centroid, self.shape.inertia)

    @cached_property
    def composite(self) -> ElasticSection:
        units, bare, modulus = self.units, self.bare, self.code.loading.modulus
        depth = units.acting_topping
        added = modulus(units.topping_concrete) / modulus(self.concrete) * units.width * depth
        level, area = units.depth + depth / 2, bare.area + added
        centroid = (bare.area * bare.centroid + added * level) / area
        inertia = bare.inertia + bare.area * (centroid - bare.centroid) ** 2
        inertia += added * (depth**2 / 12 + (level - centroid) ** 2)
        return ElasticSection(area, centroid, inertia)

    @property
    def under_own_weight(self) -> ElasticSection:
        return self.composite if self.units.propped else self.bare

    def transferred(self, distance: Reals) -> Reals:
        """The share of their effective force that the strands have, this far from an end."""
        return np.minimum(distance / self.code.precast.transfer_length(self.strands.strand), 1.0)

    def prestress(self, force: Reals, level: float) -> Reals:
        eccentricity = self.bare.centroid - self.strands.height
        return force / self.bare.area + self.bare.stress(-force * eccentricity, level)

    def stress(self, level: float, distance: Reals, own: Reals, later: Reals) -> Reals:
        """After losses, under the moments of the floor's own weight and of the later loads."""
        prestress = self.prestress(self.force * self.transferred(distance), level)
        loads = self.under_own_weight.stress(own, level) + self.composite.stress(later, level)
        return prestress + loads

    @cached_property
    def section(self) -> Section:
        """At its strength. The weaker of the two concretes stands for all that is compressed."""
        units, topping = self.units, self.units.acting_topping
        concretes = (self.concrete, units.topping_concrete) if topping else (self.concrete,)
        own_flange = 0.0 if units.propped else self.shape.flange
        return Section(
            self.shape.web,
            self.height - self.strands.height,
            self.height,
            min(concretes, key=lambda each: each.fc),
            self.steel,
            kind="one_way",
            overhangs=units.width - self.shape.web,
            flange_depth=own_flange + topping,
        )

    @property
    def web(self) -> Section:
        """For shear: the unit's own concrete, and no flange."""
        return replace(self.section, concrete=self.concrete, overhangs=0.0, kind="beam")

    def strength(self, distance: Floats) -> UnitStrength:
        """Near an end, the strands have only the stress that their bond develops."""
        code, strands, section = self.code, self.strands, self.section
        tendons = TendonSteel(strands.area, section.depth, strands.fse, strands.strand, True, 0.0)
        fps = code.prestress.fps(section, tendons, 0.0, code.members)
        transfer = code.precast.transfer_length(strands.strand)
        whole = max(
            code.precast.development_length(strands.strand, strands.fse, fps.value), transfer
        )
        stress = np.interp(distance, [0.0, transfer, whole], [0.0, strands.fse, fps.value])
        section = code.members.reduced(section)
        force = np.minimum(strands.area * stress, self._most_force(section, tendons))
        lever = section.depth - code.members.stress_block(section, force)[1]
        usual = code.prestress.phi_flexure(section, True) or code.members.phi_flexure
        at_ends = min(code.precast.phi_transfer or usual, usual)
        phi = np.interp(distance, [transfer, whole], [at_ends, usual])
        return UnitStrength(phi * force * lever, force, lever, phi, fps)

    def _most_force(self, section: Section, tendons: TendonSteel) -> float:
        """That of the deepest stress block with which the section stays ductile."""
        members = self.code.members
        axis = section.depth * members.crushing_strain / (members.crushing_strain + DUCTILE_STRAIN)
        block = members.beta1(section.concrete) * min(
            axis, self.code.prestress.deepest_axis(tendons)
        )
        area = section.width * block + section.overhangs * min(block, section.flange_depth)
        return float(area * members.block_stress(section.concrete))
