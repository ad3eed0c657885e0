"""A column's section in axes of its own, so that equal columns are equal however they stand."""

import math
from dataclasses import dataclass
from functools import cached_property, lru_cache

import numpy as np
import shapely
from shapely import LineString, Point, Polygon, affinity

from slabengine.analysis.arrays import Floats
from slabengine.errors import CannotAnalyse
from slabengine.interaction import ReinforcedSection
from slabengine.model import BuildingMember, Column, Placement
from slabengine.text import Text
from slabengine.units import MM

DIGITS = 4  # of a metre, to which a section is rounded
CIRCLE_SIDES = 48
ROUND = 0.985  # 4π·area/perimeter², from which an outline is a circle
NEARLY = 0.98  # of its bounding box, from which an outline is a rectangle
CORNER = math.radians(35)  # a sharper turn of an outline needs a bar
SEAM = 5 * MM


@dataclass(frozen=True, eq=False)
class ColumnShape:
    """About its centroid, with its sides along the axes. Equal shapes are one object."""

    outline: Polygon
    round: bool = False

    @cached_property
    def area(self) -> float:
        return math.pi * self.sides[0] ** 2 / 4 if self.round else float(self.outline.area)

    @cached_property
    def convex(self) -> bool:
        return bool(self.outline.convex_hull.area * NEARLY <= self.area)

    @cached_property
    def radii(self) -> Floats:
        """Of gyration."""
        return np.asarray(np.sqrt(self.inertias / self.area))

    @cached_property
    def sides(self) -> tuple[float, float]:
        """Overall, along x and along y."""
        left, low, right, high = self.outline.bounds
        return right - left, high - low

    @cached_property
    def plain(self) -> bool:
        """Whether it is a circle or a rectangle."""
        return self.round or self.area > NEARLY * math.prod(self.sides)

    @cached_property
    def inertias(self) -> Floats:
        """For bending along each axis. One with skew principal axes is as weak as about those."""
        if self.round:
            return np.full(2, math.pi * self.sides[0] ** 4 / 64)
        matrix = ReinforcedSection(self.outline, ((0.0, 0.0, 1.0),)).inertia
        diagonal = np.diag(matrix)
        return np.asarray(diagonal * (1 - abs(matrix[0, 1]) / math.sqrt(diagonal.prod())))

    @cached_property
    def webs(self) -> tuple[float, float]:
        """The width that takes shear along each axis."""
        if self.plain:
            return self.sides[1], self.sides[0]
        return _narrowest(self.outline), _narrowest(affinity.rotate(self.outline, 90, (0, 0)))

    @property
    def thickness(self) -> float:
        return min(self.webs)

    @property
    def least_side(self) -> float:
        """Of an L, a T or a box, its thinnest leg."""
        return min(self.sides) if self.convex else self.thickness

    @property
    def size(self) -> tuple[float, ...]:
        """As it is called."""
        return self.sides[:1] if self.round else tuple(sorted(self.sides))


@lru_cache(maxsize=256)
def inset_ring(shape: ColumnShape, inset: float) -> tuple[LineString, tuple[float, ...]]:
    """The line at a distance inside the faces, and how far along it each corner is."""
    inset = min(inset, 0.45 * shape.thickness)
    if shape.round:
        return LineString(Point(0, 0).buffer(shape.sides[0] / 2 - inset, 24).exterior), ()
    inner = Polygon(shape.outline.exterior).buffer(-inset, join_style="mitre")
    part = max(shapely.get_parts(inner), key=lambda each: each.area)
    points = shapely.get_coordinates(shapely.normalize(part.simplify(MM)).exterior)[:-1]
    ahead = np.roll(points, -1, axis=0) - points
    heading = np.arctan2(ahead[:, 1], ahead[:, 0])
    sharp = np.abs((heading - np.roll(heading, 1) + np.pi) % (2 * np.pi) - np.pi) > CORNER
    order = np.roll(np.arange(len(points)), -sharp.argmax())
    points, ahead, sharp = points[order], ahead[order], sharp[order]
    stations = np.concatenate([[0.0], np.hypot(*ahead.T).cumsum()[:-1]])
    return LineString([*points, points[0]]), tuple(stations[sharp].tolist())


def shape_of(member: BuildingMember) -> tuple[ColumnShape, Placement]:
    """A column's section, and where its axes lie in the member's."""
    said_round = all(isinstance(piece, Column) and piece.round for piece in member.pieces)
    return _placed_shape(member.section.wkb, said_round)


@lru_cache(maxsize=1024)
def _placed_shape(wkb: bytes, said_round: bool) -> tuple[ColumnShape, Placement]:
    section = shapely.from_wkb(wkb)
    if not isinstance(section, Polygon):
        section = section.buffer(SEAM, join_style="mitre").buffer(-SEAM, join_style="mitre")
    if not isinstance(section, Polygon):
        raise CannotAnalyse(Text("Its section is in several parts that do not touch."))
    x, y = section.centroid.coords[0]
    if not section.interiors and (
        said_round or 4 * math.pi * section.area > ROUND * section.length**2
    ):
        radius = np.hypot(*(shapely.get_coordinates(section) - (x, y)).T).max()
        return _circle(round(2 * float(radius), 3)), Placement((x, y))
    angle = _angle(section)
    own = affinity.rotate(affinity.translate(section, -x, -y), -angle, (0, 0), use_radians=True)
    if own.area > NEARLY * own.envelope.area and not own.interiors:
        own = _rectangle(own)
    rounded = shapely.transform(own.simplify(MM / 2), lambda points: points.round(DIGITS) + 0.0)
    return _shape(shapely.normalize(rounded), False), Placement((x, y), angle)


@lru_cache(maxsize=256)
def _shape(outline: Polygon, round_: bool) -> ColumnShape:
    return ColumnShape(outline, round_)


def _circle(diameter: float) -> ColumnShape:
    return _shape(Point(0, 0).buffer(diameter / 2, CIRCLE_SIDES // 4), True)


def _rectangle(outline: Polygon) -> Polygon:
    """Without its chamfers and slight skews, and with no more area."""
    left, low, right, high = outline.bounds
    scale = math.sqrt(outline.area / outline.envelope.area) / 2
    x, y = (right - left) * scale, (high - low) * scale
    return shapely.box(-x, -y, x, y)


def _angle(section: Polygon) -> float:
    """Of its longest edge, within 45° of the member's x axis."""
    edges = np.diff(shapely.get_coordinates(Polygon(section.exterior).simplify(MM)), axis=0)
    x, y = edges[np.hypot(*edges.T).round(DIGITS).argmax()]
    return (math.atan2(y, x) + math.pi / 4) % (math.pi / 2) - math.pi / 4


def _narrowest(outline: Polygon) -> float:
    """The least width across x, over the middle of its depth."""
    left, low, right, high = outline.bounds
    stations = left + (right - left) * np.array([0.2, 0.35, 0.5, 0.65, 0.8])
    cuts = shapely.linestrings([[(x, low), (x, high)] for x in stations])
    return float(shapely.length(shapely.intersection(cuts, outline)).min())
