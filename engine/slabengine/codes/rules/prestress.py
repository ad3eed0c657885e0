# mypy: disable-error-code="empty-body"
"""What a code says of post-tensioned slabs and beams."""

import math
from typing import NamedTuple

from slabengine.codes.rules.members import MemberProvisions, Section
from slabengine.codes.rules.members.base import Worked
from slabengine.codes.rules.provisions import (
    Provisions,
    optional,
    optional_value,
    required,
    required_value,
)
from slabengine.model import Concrete, Steel
from slabengine.model.tendons import Strand
from slabengine.text import Text


class TendonSteel(NamedTuple):
    """The tendons that cross a section."""

    area: float
    depth: float  # dp, from the face in compression
    fse: float
    strand: Strand
    bonded: bool
    slenderness: float  # the clear span over the member's depth
    centre_slenderness: float = 0.0  # the same between the centres of its supports, where known


class StressLimit(NamedTuple):
    """A permissible stress, as a magnitude."""

    stress: float
    formula: str


class PrestressProvisions(Provisions):
    """This class itself answers nothing, so under it what depends on tendons is `not_checked`."""

    subject = "prestress"
    assumptions: tuple[Text, ...] = ()

    # The steel

    # All losses but friction, as a share of the jack's force, where the code gives no formulas.
    lump_sum_loss: float = optional_value(0.0, "tendon_stress")

    @required("tendon_stress")
    def jacking_limit(self, strand: Strand) -> float:
        """The most stress at the jack."""

    @required("tendon_stress")
    def anchor_limit(self, strand: Strand) -> float:
        """The most stress at an anchor, just after transfer."""

    @optional("tendon_stress")
    def transfer_limit(self, strand: Strand) -> float:
        """The most stress anywhere along a tendon, just after transfer."""
        return math.inf

    # The concrete

    # A one-way member may go beyond its limit of tension, and is then analysed as cracked.
    cracked_class: bool = optional_value(False, "prestress_stress")
    # The factor on prestress in a stage of construction that the code asks for.
    construction_factor: float | None = optional_value(None, "prestress_stress")
    least_precompression: float = required_value("precompression")  # in a two-way slab

    @optional("precompression")
    def most_precompression(self, bonded: bool) -> float:
        """The greatest mean stress from prestress in a slab."""
        return math.inf

    @required("prestress_stress")
    def transfer_compression(self, fci: float) -> StressLimit:
        """At a face, just after transfer."""

    @required("prestress_stress")
    def transfer_tension(self, fci: float) -> StressLimit:
        """Beyond this, bars must carry the concrete's whole tension."""

    @required("prestress_stress")
    def transfer_bar_stress(self, steel: Steel) -> float:
        """The stress at which those bars work."""

    @required("prestress_stress")
    def service_compression(self, concrete: Concrete, sustained: bool) -> StressLimit:
        """After all losses, under the sustained or the whole service load."""

    @required("prestress_stress")
    def service_tension(self, concrete: Concrete, two_way: bool) -> StressLimit:
        """After all losses, under the whole service load."""

    # Strength

    # Whether the tendons' vertical component adds to the strength in punching.
    counts_vp: bool = optional_value(False, "punching")
    # Whether a slab's concrete takes no shear at a wall of which its tendons stop short.
    anchors_past_walls: bool = optional_value(False, "one_way_shear")
    # The bonded bars along a concrete wall, over the slab's section in a third of its span.
    steel_beside_walls: float = optional_value(0.0, "minimum_steel")
    least_cover: float = optional_value(0.0, "cover")  # to an unbonded tendon

    @required("flexure", "beam_flexure")
    def fps(
        self, section: Section, tendons: TendonSteel, bars: float, members: MemberProvisions
    ) -> Worked:
        """The tendons' stress at the section's strength, beside this area of bars."""

    @optional("flexure", "beam_flexure")
    def phi_flexure(self, section: Section, bonded: bool) -> float | None:
        """The strength factor, where it is not that of reinforced concrete."""
        return None

    @optional("flexure", "beam_flexure")
    def deepest_axis(self, tendons: TendonSteel) -> float:
        """The deepest neutral axis that counts, where the code limits it by the tendons."""
        return math.inf

    @required("cracking_moment")
    def cracking_factor(self, bonded: bool, two_way: bool, index: float) -> float:
        """The least strength over the cracking moment; ``index`` is the tendons' share of it."""

    @optional("one_way_shear")
    def slab_rules(self, members: MemberProvisions) -> MemberProvisions:
        """The rules of one-way shear in a slab that is prestressed both ways."""
        return members

    # Bonded bars

    @required("minimum_steel")
    def one_way_steel(self, tension_area: float) -> Worked:
        """With unbonded tendons, outside flat slabs; the area runs from a face to the centroid."""

    @required("minimum_steel")
    def sagging_steel(self, section: Section, stress: float, force: float) -> Worked:
        """In a flat slab whose soffit has this tensile stress in service, and this force."""

    @required("minimum_steel")
    def column_steel(self, thickness: float, widest: float, length: float) -> Worked:
        """Over a column whose widest frame is this wide, and whose share of the spans this long."""

    @optional("minimum_steel")
    def end_span_steel(self, section: Section, tendons: TendonSteel) -> Worked | None:
        """At the bottom of a flat slab's end span."""
        return None

    # Layout

    column_band: float = required_value("minimum_steel")  # beyond each face, in thicknesses
    column_bars: int = required_value("minimum_steel")  # the fewest in that band
    column_bar_spacing: float = required_value("minimum_steel")
    bar_reach: float = required_value("minimum_steel")  # each way from a peak, of the clear span
    integrity_strands: int = required_value("integrity")  # each way, at a column

    @required("tendon_spacing")
    def tendon_spacing(self, thickness: float) -> float:
        """The widest gap between tendons, in one direction at least."""

    @optional("integrity")
    def integrity_reach(self, depth: float, cover: float) -> float:
        """How far beyond a column's face those strands may pass; by default, inside its cage."""
        return -cover

    @required("integrity")
    def integrity_bars(self, section: Section) -> Worked | None:
        """Bottom bars in place of those strands, for a section as wide as the column."""

    @optional("thickness")
    def most_slender(self, flat: bool, bonded: bool) -> float:
        """The longer span over the slab's thickness."""
        return math.inf

    # Anchors

    phi_anchor: float = required_value("tendon_anchorage")
    anchor_factor: float = required_value("tendon_anchorage")  # on the jack's force

    @required("tendon_anchorage")
    def anchor_compression(self, concrete: Concrete, fci: float) -> StressLimit:
        """The nominal strength of the concrete ahead of the anchors."""

    @optional("tendon_anchorage")
    def least_fci(self, bonded: bool) -> float:
        """The concrete's least strength when tendons are stressed on standard anchors."""
        return 0.0

    @required("tendon_anchorage")
    def anchor_bars(self, anchors: int, spacing: float, thickness: float) -> Text:
        """The least bars at a row of anchors of single strands in a slab."""
