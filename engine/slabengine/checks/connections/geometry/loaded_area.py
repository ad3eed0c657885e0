"""The convex area that a support loads."""

import math
from dataclasses import dataclass
from functools import cached_property, lru_cache
from typing import Literal

import numpy as np
import shapely
from shapely import Polygon
from shapely.geometry.base import BaseGeometry

from slabengine.analysis.actions import Floats

ROUND_SIDES = 8  # a regular shape with more sides than this is a circle


@dataclass(frozen=True, eq=False)
class LoadedArea:
    """A convex loaded area."""

    outline: Polygon
    axes: Floats
    sides: Floats
    round: bool

    @cached_property
    def centre(self) -> Floats:
        return np.asarray(shapely.get_coordinates(self.outline.centroid)[0])

    @cached_property
    def bounds(self) -> tuple[float, float, float, float]:
        return self.outline.bounds

    @cached_property
    def beta(self) -> float:
        return 1.0 if self.round else float(self.sides.max() / self.sides.min())

    def squared(self, axes: Floats) -> "LoadedArea":
        """The square of the same area, with its sides along these axes."""
        side = math.sqrt(self.outline.area)
        corners = np.array([(-1, -1), (1, -1), (1, 1), (-1, 1)]) * side / 2
        return LoadedArea(Polygon(self.centre + corners @ axes), axes, np.full(2, side), False)

    def ring(self, distance: float, square_corners: bool) -> Polygon:
        """The outline at a distance. With ``square_corners``, a rectangle's is a rectangle."""
        straight = square_corners and self.outline.area > 0.97 * self.sides.prod()
        join: Literal["mitre", "round"] = "mitre" if straight else "round"
        return self.outline.buffer(distance, quad_segs=8, join_style=join)


@lru_cache(maxsize=1024)
def loaded_area(area: BaseGeometry, is_round: bool = False) -> LoadedArea:
    """The convex shape around an area; a polygon that stands for a circle is made one."""
    hull = area.convex_hull.simplify(1e-5)
    assert isinstance(hull, Polygon)
    radius = float(shapely.minimum_bounding_radius(hull))
    fullness = hull.area / (math.pi * radius**2)
    many_sided = shapely.get_num_coordinates(hull) > ROUND_SIDES + 1
    if (fullness > 0.93 and many_sided) or (is_round and fullness > 0.85):
        return LoadedArea(
            hull.centroid.buffer(radius, quad_segs=8), np.eye(2), np.full(2, 2 * radius), True
        )
    return LoadedArea(hull, *own_axes(hull), False)


def own_axes(shape: Polygon) -> tuple[Floats, Floats]:
    """The directions of the least rectangle around a convex shape, and its sides along them.

    The first direction is the one nearer to x.
    """
    points = shapely.get_coordinates(shape.exterior)
    runs = np.diff(points, axis=0)
    angles = np.append(
        0.0, (np.arctan2(runs[:, 1], runs[:, 0]) + np.pi / 4) % (np.pi / 2) - np.pi / 4
    )
    cos, sin = np.cos(angles), np.sin(angles)
    along, across = np.ptp(points @ [cos, sin], axis=0), np.ptp(points @ [-sin, cos], axis=0)
    best = int(np.argmin((along * across).round(9)))
    axes = np.array([[cos[best], sin[best]], [-sin[best], cos[best]]])
    return axes, np.array([along[best], across[best]])
