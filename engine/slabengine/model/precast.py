"""Precast units that span one way, and what is known of them."""

from dataclasses import dataclass
from typing import Literal

from shapely import MultiPolygon, Polygon

from slabengine.model.materials import Concrete
from slabengine.model.tendons import Strand
from slabengine.text import Text
from slabengine.units import MM

# "solid" is a plain precast slab, or a strip that is cast in place among the units.
UnitKind = Literal["hollow_core", "double_tee", "joist_block", "lattice", "solid"]
UNIT_NAMES: dict[UnitKind, Text] = {
    "hollow_core": Text("Hollow-core planks"),
    "double_tee": Text("Double tees"),
    "joist_block": Text("Joists and blocks"),
    "lattice": Text("Lattice planks"),
    "solid": Text("Solid units"),
}
UNIT_KINDS = tuple(UNIT_NAMES)


@dataclass(frozen=True)
class UnitSection:
    """The gross section of one unit, without its topping."""

    area: float
    inertia: float
    centroid: float  # over the soffit
    web: float  # the sum of the webs, where it is least
    flange: float = 25 * MM  # the concrete over the cores or stems
    depth: float | None = None  # of a joist or plank that stops short of the topping


@dataclass(frozen=True)
class Pretensioning:
    """The straight, bonded strands of one unit."""

    count: int
    height: float  # of their centre over the soffit
    strand: Strand = Strand()
    jacking: float = 0.70  # of fpu
    losses: float = 0.20  # in all, of the jacking stress
    fci: float | None = None  # the concrete's strength at release

    @property
    def area(self) -> float:
        return self.count * self.strand.area

    @property
    def fse(self) -> float:
        return self.jacking * self.strand.fpu * (1 - self.losses)


@dataclass(frozen=True)
class Precast:
    """The units that a slab region is made of."""

    kind: UnitKind
    depth: float  # under the topping
    weight: float  # per area: units, joints and blocks, without the topping
    width: float = 1.2  # of one unit; of joists, their spacing
    angle: float | None = None  # of the span from the floor's x axis; None: found from the supports
    topping: float = 0.0
    topping_concrete: Concrete = Concrete()
    composite: bool = True  # the topping works with the units
    rough: bool | None = None  # the surface under the topping; None: not known
    ties: float | None = None  # across that surface, as a share of its area; None: not known
    contact: float | None = None  # the width of that surface on one unit; None: all of it
    plan: Polygon | MultiPolygon | None = None  # as drawn; None: the region's outline
    single: bool = False  # it is drawn as one unit, so its ends are the real ones
    bearing: float | None = None  # stated, in place of that which is drawn
    section: UnitSection | None = None
    strands: Pretensioning | None = None
    load_table: tuple[tuple[float, float], ...] = ()  # spans, and the service load on top allowed

    @property
    def self_weight(self) -> float:
        """Per area, with the topping."""
        return self.weight + self.topping * self.topping_concrete.unit_weight

    @property
    def acting_topping(self) -> float:
        """The depth of topping that works with the units."""
        return self.topping if self.composite else 0.0

    @property
    def propped(self) -> bool:
        """Whether the units stand on props until their topping has set."""
        return self.kind in ("joist_block", "lattice")
