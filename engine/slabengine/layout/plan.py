"""A floor seen along one direction: the first coordinate is the station, the second the offset."""

import math
from dataclasses import dataclass
from functools import cached_property
from typing import TypeVar

import numpy as np
import shapely
from shapely import Polygon
from shapely.geometry.base import BaseGeometry, BaseMultipartGeometry

from slabengine.layout.parts import FrameSupport, Interval
from slabengine.model import AreaLoad, Beam, Column, Direction, Floor, Opening, PointLoad, Wall
from slabengine.model.geometry import to_plan

G = TypeVar("G", bound=BaseGeometry)
ALIGNED = math.sin(math.radians(16))  # a member this close to a direction runs along it
HEAVY = 20.0  # kN or kN/m: more than a storey of wall
RIM = 0.02
ENCLOSED = 0.6  # the share of a hole with slab on opposite sides; a corner notch has a half


def polygons(geometry: BaseGeometry) -> list[Polygon]:
    """The polygons in any result of an overlay."""
    if isinstance(geometry, BaseMultipartGeometry):
        return [polygon for part in shapely.get_parts(geometry) for polygon in polygons(part)]
    return [geometry] if isinstance(geometry, Polygon) and not geometry.is_empty else []


@np.errstate(divide="ignore", invalid="ignore")  # GEOS tries the mitre of edges that are in line
def without_slivers(geometry: BaseGeometry, width: float) -> list[Polygon]:
    """The parts of a shape that are wider than ``width``."""
    shape = shapely.MultiPolygon(polygons(geometry))
    core = shape.buffer(-width / 2, join_style="mitre")
    return polygons(core.buffer(width / 2, join_style="mitre", mitre_limit=2.0) & shape)


def holes(floor: Floor) -> list[Opening]:
    """The openings that have slab on opposite sides. One that takes a corner off the floor leaves
    open air there, as an outline drawn round that corner would."""
    return [opening for opening in floor.openings if not _is_open_air(floor, opening)]


def _is_open_air(floor: Floor, opening: Opening) -> bool:
    if any(Polygon(part.exterior).covers(opening.outline) for part in polygons(floor.outline)):
        return False
    rim = (floor.outline & opening.outline.buffer(RIM, join_style="mitre")).convex_hull
    return bool(
        (rim & opening.outline).area < ENCLOSED * (opening.outline & floor.outline.envelope).area
    )


def unbroken_outline(floor: Floor) -> BaseGeometry:
    """The slab as it would be with no openings."""
    shells = [Polygon(part.exterior) for part in polygons(floor.outline)]
    return shapely.union_all(shells + [opening.outline for opening in holes(floor)], grid_size=1e-4)


def overlap(a: Interval, b: Interval) -> float:
    """Length common to two intervals; negative for the gap between them."""
    return min(a[1], b[1]) - max(a[0], b[0])


@dataclass(frozen=True, eq=False)
class WallOrBeam:
    """A wall or beam, seen along the direction."""

    member: Wall | Beam
    outline: Polygon
    stations: Interval
    offset: float
    along: bool
    square: bool  # at right angles to the direction


class Plan:
    """The geometry of a floor, with x and y swapped when the direction is y."""

    def __init__(
        self,
        floor: Floor,
        direction: Direction,
        unbroken: BaseGeometry,
        zone: BaseGeometry | None = None,
        prefix: str = "",
    ) -> None:
        """Strips keep within ``zone``, and their names start with ``prefix``."""
        self.prefix, self._zone = prefix, zone
        self.floor = floor
        self.direction = direction
        self.slab = self.seen(floor.outline)
        self.unbroken = self.seen(unbroken)
        self.columns = sorted(
            (self._column(column) for column in floor.columns),
            key=lambda support: (round(support.station, 3), support.offset),
        )
        self.walls = [self._straight(wall) for wall in floor.walls if wall.length > 0]
        self.beams = [self._straight(beam) for beam in floor.beams if beam.length > 0]
        self._straights = self.walls + self.beams
        self._index = shapely.STRtree([each.outline for each in self._straights])

    def seen(self, geometry: G) -> G:
        """A shape of the floor in this plan's coordinates, or back again."""
        if self.direction == "x":
            return geometry
        return shapely.transform(geometry, lambda xy: xy[:, ::-1])

    def in_zone(self, shape: BaseGeometry) -> BaseGeometry:
        return shape if self._zone is None else shape & self.seen(self._zone)

    def straights_in(self, shape: BaseGeometry) -> list[WallOrBeam]:
        return [self._straights[i] for i in sorted(self._index.query(shape, "intersects"))]

    def is_loaded(self, shape: BaseGeometry) -> bool:
        """Whether a heavy line or point load stands well inside a shape."""
        near = self._heavy.geometries.take(self._heavy.query(shape))
        if not len(near):
            return False
        inside = shapely.intersection(near, shape.buffer(-0.03))
        enough = shapely.length(inside) >= np.minimum(shapely.length(near) / 2, 1.0)
        return bool((enough & ~shapely.is_empty(inside)).any())

    def heavy_points(self, shape: BaseGeometry) -> list[shapely.Point]:
        """Where heavy point loads stand in a shape."""
        near = self._heavy.geometries.take(np.sort(self._heavy.query(shape, "intersects")))
        return [place for place in near if isinstance(place, shapely.Point)]

    @cached_property
    def _heavy(self) -> shapely.STRtree:
        places = [
            shapely.Point(x.at)
            if isinstance(x, PointLoad)
            else shapely.LineString([x.start, x.end])
            for x in self.floor.loads
            if not isinstance(x, AreaLoad) and x.dead + x.live > HEAVY
        ]
        return shapely.STRtree([self.seen(place) for place in places])

    @cached_property
    def posts(self) -> np.ndarray:
        """Rows of (low face, high face, low offset, high offset) of columns."""
        rows = [(*support.faces, *self.breadth(support)) for support in self.columns]
        return np.array(rows).reshape(-1, 4)

    @cached_property
    def usual_span(self) -> float:
        """The median distance from a column to its second nearest."""
        if len(self.columns) < 3:
            return 6.0
        centres = np.array([(support.station, support.offset) for support in self.columns])
        distances = np.linalg.norm(centres[:, None] - centres[None], axis=2)
        return max(float(np.median(np.sort(distances, axis=1)[:, 2])), 2.0)

    def breadth(self, support: FrameSupport) -> Interval:
        """The offsets between which a support stands."""
        if not isinstance(support.member, Column):
            return support.offset, support.offset
        x0, y0, x1, y1 = support.member.bearing.bounds
        return (y0, y1) if self.direction == "x" else (x0, x1)

    def _column(self, column: Column) -> FrameSupport:
        station, offset = to_plan(self.direction, *column.centre)
        x0, y0, x1, y1 = self.seen(column.bearing).bounds
        # A round or turned section counts as the rectangle of its area (ACI 318-19 8.10.1.3).
        shrink = math.sqrt(column.bearing.area / ((x1 - x0) * (y1 - y0)))
        faces = (station - (station - x0) * shrink, station + (x1 - station) * shrink)
        return FrameSupport(column, station, offset, faces)

    def _straight(self, member: Wall | Beam) -> WallOrBeam:
        (x0, y0), (x1, y1) = (to_plan(self.direction, *end) for end in (member.start, member.end))
        return WallOrBeam(
            member,
            self.seen(member.outline),
            stations=(min(x0, x1), max(x0, x1)),
            offset=(y0 + y1) / 2,
            along=abs(y1 - y0) <= ALIGNED * member.length,
            square=abs(x1 - x0) <= ALIGNED * member.length,
        )
