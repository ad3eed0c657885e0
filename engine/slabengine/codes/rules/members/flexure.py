# mypy: disable-error-code="empty-body"
"""Flexure: the rules that a code gives, and the equilibrium of a rectangular stress block."""

import math

import numpy as np

from slabengine.codes.rules.members.base import Reals, Section, size, stress, where
from slabengine.codes.rules.provisions import (
    Provisions,
    optional,
    optional_value,
    required,
    required_value,
)
from slabengine.model import Concrete, Steel
from slabengine.units import Quantity

NOTHING = 1e-15  # keeps a section without steel from dividing by zero
TWO_WAY = ("flat", "supported")


class FlexureProvisions(Provisions):
    """Every moment here is a design strength, and every area is over the section's width.

    A code puts its factors on the whole section (`phi_flexure`), or on the materials
    (`block_stress` and `design_fy`).
    """

    phi_flexure: float = required_value("flexure", "beam_flexure")
    flexure_formula: str = required_value("flexure", "beam_flexure")
    crushing_strain: float = required_value("flexure", "beam_flexure")
    highest_fy: float = required_value("flexure", "beam_flexure")
    balanced_share: float | None = None  # the most steel, as a share of the balanced amount
    compression_share: float = 1.0  # of compression steel, that raises that limit
    # The least diameter of the two bars that run along both faces of every beam.
    least_beam_bar: float = optional_value(0.0, "beam_flexure")
    # The least steel across a one-way slab, as a share of that which its span needs.
    secondary_share: float = optional_value(0.0, "minimum_steel")

    @required("flexure", "beam_flexure")
    def block_stress(self, concrete: Concrete) -> float:
        """The uniform stress on the concrete in compression."""

    @required("flexure", "beam_flexure")
    def beta1(self, concrete: Concrete) -> float:
        """The depth of the stress block over that of the neutral axis."""

    @required("flexure", "beam_flexure")
    def ductile_strain(self, steel: Steel) -> float:
        """The least steel strain of a design, in a code with no `balanced_share`."""

    @required("flexure", "beam_flexure")
    def strength_values(self, concrete: Concrete, factor: float) -> dict[str, Quantity]:
        """The concrete's strength and a strength factor, by the code's own symbols."""

    @required("flexure", "beam_flexure")
    def minimum_steel(self, section: Section, required: Reals, opposite: Reals = 0.0) -> Reals:
        """On a face whose moment needs ``required``; ``opposite`` is the steel at the other."""

    @required("flexure")
    def solid_spacing(self, section: Section) -> Reals:
        """The widest spacing of a solid slab's bars at a critical section."""

    @required("flexure", "detailing")
    def shrinkage_ratio(self, steel: Steel, thickness: Reals) -> Reals:
        """Steel over gross concrete, in each direction, both faces together."""

    @optional("flexure", "detailing")
    def shrinkage_factor(self, concrete: Concrete) -> float:
        """On `shrinkage_ratio`, for the concrete's exposure."""
        return 1.0

    @required("detailing")
    def shrinkage_spacing(self, thickness: Reals) -> Reals:
        """The widest spacing of that steel."""

    @required("detailing")
    def topping_spacing(self, thickness: Reals) -> Reals:
        """The widest spacing of a topping's steel across one-way ribs."""

    @required("detailing", "beam_flexure")
    def clear_spacing(self, bar: float) -> float:
        """The least between the bars of a layer."""

    @required("flexure")
    def useful_projection(self, projection: float, reach: float, depth: float) -> float:
        """How much of a drop counts in flexure.

        ``reach`` is its reach beyond the column, and ``depth`` the d of the slab around it.
        """

    @required("beam_flexure")
    def flange_overhang(self, span: float, width: float, slab: float, sides: int) -> float:
        """The slab that works in compression on each side of a beam."""

    @optional("flexure", "beam_flexure")
    def reduced(self, section: Section) -> Section:
        """The section at the size that strength is worked out with."""
        return section

    @optional("flexure", "beam_flexure")
    def design_fy(self, steel: Steel) -> float:
        """The stress at which bars are taken to yield."""
        return min(steel.fy, self.highest_fy)

    @optional("flexure", "beam_flexure")
    def phi_at(self, strain: Reals, steel: Steel) -> Reals:
        """The strength factor at a steel strain that the code permits."""
        return self.phi_flexure

    @optional("flexure", "beam_flexure")
    def maximum_steel(self, section: Section) -> Reals:
        """The most that is permitted without compression steel."""
        return self.ductile_steel(section)

    @optional("flexure", "beam_flexure")
    def ductile_steel(self, section: Section) -> Reals:
        """The most tension steel that a design uses, without compression steel."""
        steel = section.steel
        if self.balanced_share is None:
            return self.steel_at_strain(section, self.ductile_strain(steel))
        yielding = self.design_fy(steel) / steel.modulus
        return self.balanced_share * self.steel_at_strain(section, yielding)

    def steel_at_strain(self, section: Section, strain: float) -> Reals:
        """The tension steel that has this strain when the concrete crushes."""
        section = self.reduced(section)
        axis = section.depth * self.crushing_strain / (self.crushing_strain + strain)
        block = self.beta1(section.concrete) * axis
        area = section.width * block + section.overhangs * np.minimum(block, section.flange_depth)
        return area * self.block_stress(section.concrete) / self.design_fy(section.steel)

    def moment_capacity(self, section: Section, area: Reals) -> Reals:
        """φMn of this tension steel. Steel beyond the maximum adds nothing."""
        area = np.maximum(np.minimum(area, self.maximum_steel(section)), 0.0)
        force = area * self.design_fy(section.steel)
        section = self.reduced(section)
        block, centroid = self.stress_block(section, force)
        strain = self.crushing_strain * (section.depth * self.beta1(section.concrete) / block - 1)
        return self.phi_at(strain, section.steel) * force * (section.depth - centroid)

    def largest_moment(self, section: Section) -> Reals:
        """φMn with all the tension steel that a design may use."""
        return self.moment_capacity(section, self.ductile_steel(section))

    def required_steel(self, section: Section, moment: Reals) -> Reals:
        """The steel for strength alone; infinite where no amount is enough.

        The result may exceed `ductile_steel`, and then no compliant steel exists.
        """
        section = self.reduced(section)
        block, depth = self.block_stress(section.concrete), section.depth
        whole, flange = section.width + section.overhangs, section.flange_depth
        nominal = np.maximum(moment, 0.0) / self.phi_flexure
        in_web = nominal > block * whole * flange * (depth - flange / 2)
        wings = where(in_web, block * section.overhangs * flange, 0.0)
        per_depth = block * where(in_web, section.width, whole)
        room = depth**2 - 2 * (nominal - wings * (depth - flange / 2)) / per_depth
        force = wings + per_depth * (depth - np.sqrt(np.abs(room)))
        return where(room < 0, np.inf, force / self.design_fy(section.steel))

    def compression_couple(self, section: Section, inset: float) -> tuple[float, float]:
        """For compression steel ``inset`` from its face, in a section at `ductile_steel`:
        the design moment, and the tension steel that goes with it, per unit of its area."""
        fy = self.design_fy(section.steel)
        force = self.ductile_steel(section) * fy
        section = self.reduced(section)
        axis = self.stress_block(section, force)[0] / self.beta1(section.concrete)
        elastic = section.steel.modulus * self.crushing_strain * (1 - inset / axis)
        net = max(min(elastic, fy) - self.block_stress(section.concrete), 0.0)
        return self.phi_flexure * net * (section.depth - inset), net / fy

    @optional("beam_flexure")
    def doubly_reinforced(
        self, section: Section, moment: float, inset: float
    ) -> tuple[float, float]:
        """Tension and compression steel for a moment over `largest_moment`; infinite for none."""
        per_area, tension = self.compression_couple(section, inset)
        if per_area <= 0:
            return math.inf, math.inf
        compression = float(moment - self.largest_moment(section)) / per_area
        return self.ductile_steel(section) + tension * compression, compression

    def stress_block(self, section: Section, force: Reals) -> tuple[Reals, Reals]:
        """The depths of the stress block that carries a force, and of its centroid."""
        area = force / self.block_stress(section.concrete) + NOTHING
        flange = np.minimum(area / (section.width + section.overhangs), section.flange_depth)
        wings = section.overhangs * flange
        block = (area - wings) / section.width
        return block, (wings * flange + (area - wings) * block) / (2 * area)

    def design_steel(self, section: Section, moment: Reals) -> Reals:
        """The steel for a moment: that for strength, and at least the minimum."""
        required = self.required_steel(section, moment)
        return np.maximum(required, self.minimum_steel(section, required))

    def maximum_spacing(self, section: Section) -> Reals:
        """Of a slab's bars at a critical section. Ribs have their bars wherever they are."""
        return where(section.ribs > 0, np.inf, self.solid_spacing(section))

    def flexure_values(self, section: Section) -> dict[str, Quantity]:
        """What `flexure_formula` needs, but for the steel area."""
        section = self.reduced(section)
        values = {"b": size(section.width + section.overhangs), "d": size(section.depth)}
        if section.overhangs:
            values |= {"bw": size(section.width), "hf": size(section.flange_depth)}
        fy = stress(self.design_fy(section.steel))
        return values | self.strength_values(section.concrete, self.phi_flexure) | {"fy": fy}
