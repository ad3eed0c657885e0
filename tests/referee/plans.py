"""A floor in plain numbers: metres, kilonewtons and kPa."""

import math
from dataclasses import dataclass

import shapely
from shapely import LineString, Polygon, box

FC, FY, UNIT_WEIGHT, POISSON = 28e3, 420e3, 24.0, 0.2
MODULUS, MASONRY_MODULUS = 4700e3 * math.sqrt(28), 5e6
STOREY, COVER, BAR = 3.0, 0.02, 0.016


@dataclass(frozen=True)
class Slab:
    outline: Polygon
    thickness: float
    top: float = 0.0


@dataclass(frozen=True)
class Column:
    x: float
    y: float
    sides: tuple[float, float]
    steel: bool = False
    drawn_as_wall: bool = False

    @property
    def outline(self):
        a, b = self.sides
        return box(self.x - a / 2, self.y - b / 2, self.x + a / 2, self.y + b / 2)


@dataclass(frozen=True)
class Wall:
    axis: LineString
    width: float
    masonry: bool = False

    @property
    def outline(self):
        return self.axis.buffer(self.width / 2, cap_style="flat")


@dataclass(frozen=True)
class Beam:
    """It runs along x."""

    axis: LineString
    width: float
    depth: float

    @property
    def outline(self):
        return self.axis.buffer(self.width / 2, cap_style="flat")


@dataclass(frozen=True)
class Load:
    """The whole force of a planted column (a polygon) or of a wall (a line)."""

    shape: Polygon | LineString
    dead: float
    live: float


@dataclass(frozen=True)
class Tendon:
    """A group along x (``axis`` 0) or y, through pairs of a coordinate and a height."""

    axis: int
    offset: float
    width: float
    strands: int
    force: float
    points: tuple[tuple[float, float], ...]


@dataclass(frozen=True)
class Plan:
    family: str
    slabs: tuple[Slab, ...]  # before the holes are cut
    dead: float
    live: float
    spacing: float  # of the bars in both faces and directions; those along x lie outermost
    columns: tuple[Column, ...] = ()
    walls: tuple[Wall, ...] = ()
    beams: tuple[Beam, ...] = ()
    holes: tuple[Polygon, ...] = ()
    loads: tuple[Load, ...] = ()
    tendons: tuple[Tendon, ...] = ()

    @property
    def outline(self):
        whole = shapely.union_all([slab.outline for slab in self.slabs])
        return whole - shapely.union_all([Polygon(), *self.holes])
