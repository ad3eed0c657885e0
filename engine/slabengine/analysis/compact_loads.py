"""Heavy loads on a short line or a small area, which can punch as a planted column does."""

from dataclasses import replace

import shapely
from shapely import LineString, Polygon
from shapely.geometry.base import BaseGeometry

from slabengine.codes.rules.members.base import root
from slabengine.model import AreaLoad, Floor, LineLoad, Load, PointLoad
from slabengine.text import Text
from slabengine.units import Dim, Quantity

LONGEST = 10.0  # effective depths; beside a longer load, one-way shear governs
HEAVY = 0.04  # of √f'c: an unfactored stress at d/2 under this is far from punching


def with_compact_loads(floor: Floor, bearing: float) -> Floor:
    """The floor with each such load as a point load.

    A line is taken to be ``bearing`` wide, unless it is such a load at a width of its own.
    """
    sized = tuple(_at_own_width(floor, load) or load for load in floor.loads)
    loads = tuple(_as_point(floor, load, bearing) or load for load in sized)
    if loads == sized:
        return floor if loads == floor.loads else replace(floor, loads=loads)
    note = Text(
        "A heavy load on a small area, or on a short line taken as {size} wide, is checked as a "
        "planted column.",
        size=Quantity(bearing, Dim.SIZE),
    )
    return replace(floor, loads=loads, assumptions=(*floor.assumptions, note))


def _at_own_width(floor: Floor, load: Load) -> PointLoad | None:
    if isinstance(load, LineLoad) and load.width > 0:
        return _as_point(floor, load, load.width)
    return None


def _as_point(floor: Floor, load: Load, bearing: float) -> PointLoad | None:
    footprint: BaseGeometry
    if isinstance(load, LineLoad):
        axis = LineString([load.start, load.end])
        footprint, extent = axis.buffer(bearing / 2, cap_style="flat"), axis.length
    elif isinstance(load, AreaLoad) and load.outline is not None:
        footprint, extent = shapely.union_all(load.outline), load.outline.area
    else:
        return None
    if not isinstance(footprint, Polygon) or footprint.is_empty:
        return None
    at = footprint.centroid.x, footprint.centroid.y
    point = PointLoad(at, footprint=footprint, source=load.source).with_cases(load.cases, extent)
    return point if _can_punch(floor, point, footprint) else None


def _can_punch(floor: Floor, load: PointLoad, footprint: Polygon) -> bool:
    """Whether it is short and heavy, and stands on the slab alone."""
    region = floor.region_at(load.at)
    depth = floor.mean_depth(region.thickness)
    if 2 * shapely.minimum_bounding_radius(footprint) > LONGEST * depth:
        return False
    section = (footprint.length + 4 * depth) * depth
    if load.dead + load.live < HEAVY * root(region.concrete.fc) * section:
        return False
    members = [member.outline for member in (*floor.supports, *floor.beams)]
    return floor.outline.covers(footprint) and not shapely.intersects(members, footprint).any()
