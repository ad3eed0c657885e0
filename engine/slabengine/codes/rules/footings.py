# mypy: disable-error-code="empty-body"
"""What a code says of footings. Flexure and shear are asked of its rules for slabs."""

from collections.abc import Sequence
from typing import NamedTuple

from slabengine.codes.rules.connections import ConnectionProvisions
from slabengine.codes.rules.loading import Combination
from slabengine.codes.rules.members.base import Reals, Worked
from slabengine.codes.rules.provisions import (
    Provisions,
    optional,
    optional_value,
    required,
    required_value,
)
from slabengine.model import Concrete
from slabengine.text import Text


class PlainStresses(NamedTuple):
    """Design stresses of concrete without bars, on its whole section."""

    bending: Worked
    one_way: Worked
    two_way: Worked
    axial: Worked


class FootingProvisions(Provisions):
    """This class itself answers nothing, so under it footings are `not_checked`."""

    subject = "footings"
    assumptions: tuple[Text, ...] = ()

    # For the soil and the piles, at service loads.
    with_earthquake: tuple[Combination, ...] = required_value("soil_pressure", "pile_load")
    seismic_increase: float = optional_value(1.0, "soil_pressure", "pile_load")
    cover: float = required_value("flexure")  # against the ground
    ground_shrinkage: float = optional_value(1.0, "flexure")  # on the shrinkage steel
    # On soil and on piles: the least depth over the bottom bars, or else thickness at the edge.
    least_depths: tuple[float, float] = optional_value((0.0, 0.0), "thickness")
    depth_at_edge: bool = optional_value(False, "thickness")
    # The least steel across the joint, as shares of its area: under a column, under a wall, and
    # under a wall with bars of up to 16 mm.
    least_dowels: tuple[float, float, float] = required_value("bearing")
    phi_dowels: float = required_value("bearing")  # in compression
    widest_bearing: float = required_value("bearing")  # the most of √(A2/A1)
    plain_allowance: float = optional_value(0.0, "flexure")  # off a plain footing's thickness
    least_plain: float = optional_value(0.0, "thickness")

    @required("flexure", "one_way_shear", "punching")
    def plain_stresses(self, concrete: Concrete, beta: float, slenderness: float) -> PlainStresses:
        """``beta`` is a loaded area's long side over its short; ``slenderness`` a pedestal's."""

    @optional("one_way_shear", "punching")
    def waived_size_effect(self, d: Reals) -> Reals:
        """The factor λs in a slab's strength in shear, where footings are spared it."""
        return 1.0

    @optional("punching")
    def perimeters(self, slabs: ConnectionProvisions, d: float) -> Sequence[tuple[float, float]]:
        """Distances of critical perimeters from a face, each with a factor on the strength."""
        return [(slabs.perimeter_distance(d), 1.0)]
