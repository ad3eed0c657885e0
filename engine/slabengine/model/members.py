"""The columns, walls and beams of one floor."""

import math
from dataclasses import dataclass
from functools import cached_property

from shapely import LineString, Polygon

from slabengine.model.geometry import XY
from slabengine.model.materials import Concrete, Material


@dataclass(frozen=True)
class ColumnStorey:
    """A column over one storey. ``height`` runs from floor to floor."""

    height: float
    outline: Polygon
    concrete: Concrete = Concrete()


@dataclass(frozen=True)
class Capital:
    """A flared or stepped head: its outline at the soffit, and its depth below that."""

    outline: Polygon
    depth: float


@dataclass(frozen=True)
class Column:
    """A column that holds the floor up, under the slab or under one of its beams."""

    id: str
    below: ColumnStorey
    above: ColumnStorey | None = None
    round: bool = False
    capital: Capital | None = None
    material: Material = Material.CONCRETE
    load_above: float = 0.0  # the dead load that comes down on it through the slab
    walls: tuple[str, ...] = ()  # the ids of the other short walls that make a pier with it

    @property
    def tied(self) -> bool:
        """Whether it is cast with the slab, and so can pull on it."""
        return self.material == Material.CONCRETE

    @property
    def outline(self) -> Polygon:
        return self.below.outline

    @cached_property
    def centre(self) -> XY:
        centroid = self.outline.centroid
        return centroid.x, centroid.y

    @cached_property
    def bearing(self) -> Polygon:
        """The support at the soffit: the column, or its capital inside a 45° cone."""
        if self.capital is None:
            return self.outline
        cone = self.outline.buffer(self.capital.depth, join_style="mitre")
        head = self.capital.outline.intersection(cone).union(self.outline).convex_hull
        return head if isinstance(head, Polygon) else self.outline


@dataclass(frozen=True)
class _Straight:
    """A member along a straight centre line. A bent element is several, sharing an id."""

    id: str
    start: XY
    end: XY
    width: float

    @cached_property
    def axis(self) -> LineString:
        return LineString([self.start, self.end])

    @property
    def length(self) -> float:
        return math.dist(self.start, self.end)

    @cached_property
    def outline(self) -> Polygon:
        return self.axis.buffer(self.width / 2, cap_style="flat")


@dataclass(frozen=True)
class Wall(_Straight):
    """A wall that holds the floor up; ``width`` is its thickness."""

    height: float = 3.0
    height_above: float | None = None  # of the wall that continues it above the floor
    material: Material = Material.CONCRETE
    concrete: Concrete = Concrete()
    load_above: float = 0.0  # per length: the dead load that comes down on it through the slab
    hinged: bool = False  # dowels hold the slab down on it, but let it turn
    plain: bool = False  # it has no bars, but round its openings

    @property
    def tied(self) -> bool:
        """Whether it is cast with the slab, and so can pull on it."""
        return self.material == Material.CONCRETE


@dataclass(frozen=True)
class Beam(_Straight):
    """A beam of the floor. ``depth`` is overall, through the slab."""

    depth: float
    top: float = 0.0  # of the beam above the top of the slab beside it: positive for an upstand
    material: Material = Material.CONCRETE
    concrete: Concrete = Concrete()
    # A beam that is not concrete acts alone, with these properties of its own section.
    inertia: float | None = None
    weight: float | None = None  # per length
    is_wall: bool = False  # a concrete wall that stands on the floor, and spans as a deep beam
    precast: bool = False  # it may be simply supported, so each span is checked that way too
