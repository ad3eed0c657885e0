"""Pitched roofs, and the flights and landings of stairs. Places are in world coordinates."""

from dataclasses import dataclass
from typing import Literal, NamedTuple

from shapely import Polygon

from slabengine.model.bars import XYZ
from slabengine.model.building import MemberPart
from slabengine.model.geometry import XY
from slabengine.text import Text
from slabengine.units import MM

# "sure" always holds the slab. The others count only if it needs them, and then as a condition:
# "possible" is a wall beside a flight, a partition or unmodelled ground, and "fold" another roof.
SeatKind = Literal["sure", "possible", "fold"]


class SlabFacet(NamedTuple):
    """A part of a slab with a plane soffit, such as one step."""

    plan: Polygon
    level: float  # half way up it, at the centroid of its plan
    slope: XY  # the rise per length along x and y
    height: float  # its volume over its plan


class SlabSeat(NamedTuple):
    """A line on which a slab rests, as close points half way up the slab."""

    id: str  # of the element that holds it; empty for the ground
    points: tuple[XYZ, ...]
    kind: SeatKind = "sure"


class StandingLoad(NamedTuple):
    """The load of something that stands on a slab, shared equally among points."""

    points: tuple[XYZ, ...]
    dead: float
    live: float = 0.0


@dataclass(frozen=True, kw_only=True)
class SlopingSlab(MemberPart):
    """A flight, a landing or one plane of a roof. Those of one ``assembly`` work together."""

    assembly: int = 0
    facets: tuple[SlabFacet, ...] = ()
    thickness: float = 0.0  # square to its soffit; of a flight, its waist
    unit_weight: float = 0.0  # the mean of all its layers
    seats: tuple[SlabSeat, ...] = ()
    standing: tuple[StandingLoad, ...] = ()
    finishes: float = 0.0  # per area of a roof's slope, or of a stair's plan
    live: float = 0.0  # per area of plan
    cover: float = 20 * MM
    bar: float = 12 * MM  # chooses the series of sizes
    assumptions: tuple[Text, ...] = ()
    refusal: Text | None = None  # why it cannot be read as a slab
    other_support: Text | None = None  # what else may hold it, so that a failure is no verdict
    surely_concrete: bool = True
    has_bars: bool = False  # in the model

    @property
    def slope(self) -> XY:
        """That of its largest sloping facet; none for a landing."""
        sloping = (facet for facet in self.facets if any(facet.slope))
        largest = max(sloping, key=lambda facet: facet.plan.area, default=None)
        return largest.slope if largest else (0.0, 0.0)
