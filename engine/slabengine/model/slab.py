"""The slab itself: regions of one thickness, and the holes in them."""

import math
from dataclasses import dataclass
from typing import Literal

from shapely import Polygon

from slabengine.model.geometry import XY, Direction
from slabengine.model.materials import Concrete
from slabengine.model.precast import Precast


@dataclass(frozen=True)
class Ribs:
    """Ribs under a topping, running in one direction or, in a waffle slab, in both."""

    topping: float
    width: float
    spacing: float  # centre to centre
    directions: tuple[Direction, ...] = ("x", "y")
    filler_weight: float = 0.0  # of permanent void formers, per area of slab
    origin: XY | None = None  # a point on the centre line of a rib in each direction

    @property
    def void_share(self) -> float:
        """The share of the plan that is void under the topping."""
        return (1 - self.width / self.spacing) ** len(self.directions)


@dataclass(frozen=True)
class SlabRegion:
    """Slab of one thickness and level. A floor's regions touch and never overlap.

    ``outline`` is net of openings and runs over the supports. A drop panel, shear cap or solid
    head is a region of kind ``drop`` with the whole depth as its thickness.
    """

    id: str  # the element it belongs to; several regions may share one
    outline: Polygon
    thickness: float  # square to the slab, ribs included
    concrete: Concrete = Concrete()
    kind: Literal["slab", "drop"] = "slab"
    ribs: Ribs | None = None
    top: float = 0.0  # level of the top above the floor's elevation, at the outline's centroid
    slope: XY = (0.0, 0.0)  # dz/dx and dz/dy of a ramp
    precast: Precast | None = None  # the units that it is made of, if it is not cast in place
    planks: Precast | None = None  # those under a cast layer, with which they are one solid slab

    @property
    def self_weight(self) -> float:
        """Weight per area of plan."""
        if self.precast:
            return self.precast.self_weight * math.hypot(1, *self.slope)
        depth, filler = self.thickness, 0.0
        if self.ribs:
            depth -= (self.thickness - self.ribs.topping) * self.ribs.void_share
            filler = self.ribs.filler_weight
        return (depth * self.concrete.unit_weight + filler) * math.hypot(1, *self.slope)

    def top_at(self, x: float, y: float) -> float:
        """Level of the top above the floor's elevation at a point of the plan."""
        if self.slope == (0.0, 0.0):
            return self.top
        centre = self.outline.centroid
        return self.top + self.slope[0] * (x - centre.x) + self.slope[1] * (y - centre.y)


@dataclass(frozen=True)
class Opening:
    """A hole or notch, already cut out of the regions. A void in a profile has its slab's id."""

    id: str
    outline: Polygon
