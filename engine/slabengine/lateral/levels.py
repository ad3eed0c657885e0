"""Floors as the lateral model sees them: in world coordinates, with what may stand on them."""

from dataclasses import dataclass
from functools import cached_property
from typing import Any, TypeVar

import numpy as np
import shapely
from shapely.geometry.base import BaseGeometry

from slabengine.analysis.arrays import Floats
from slabengine.model import XY, Floor, Upright

Shape = TypeVar("Shape", bound=BaseGeometry)
SAME_LEVEL = 0.25  # floors that share a member within this height are one diaphragm
AT_LEVEL = 0.5  # a member that starts this near to a floor starts at it
BESIDE = 0.06  # what is this near in plan touches


@dataclass(frozen=True, eq=False)
class PlacedFloor:
    """A floor, and the way between its axes and the world's."""

    floor: Floor

    @property
    def name(self) -> str:
        return self.floor.name

    def to_world(self, shape: Shape) -> Shape:
        change: Any = self.floor.placement.to_world  # it works on arrays too
        return shapely.transform(shape, change, interleaved=False)

    def to_local(self, shape: Shape) -> Shape:
        change: Any = self.floor.placement.to_local
        return shapely.transform(shape, change, interleaved=False)

    def local_points(self, points: Floats) -> Floats:
        change: Any = self.floor.placement.to_local
        return np.column_stack(change(points[:, 0], points[:, 1]))

    @cached_property
    def plan(self) -> BaseGeometry:
        """Its slab and beams."""
        webs = [beam.outline for beam in self.floor.beams if not beam.is_wall]
        plan = self.to_world(shapely.union_all([self.floor.outline, *webs], grid_size=1e-4))
        shapely.prepare(plan)
        return plan

    @cached_property
    def columns(self) -> shapely.STRtree:
        return shapely.STRtree([self.to_world(each.outline) for each in self.floor.columns])

    @cached_property
    def walls(self) -> shapely.STRtree:
        return shapely.STRtree([self.to_world(each.outline) for each in self.floor.walls])

    @cached_property
    def beams(self) -> shapely.STRtree:
        return shapely.STRtree([self.to_world(each.outline) for each in self.floor.beams])

    @cached_property
    def support_ids(self) -> frozenset[str]:
        return frozenset(each.id for each in self.floor.supports)

    @cached_property
    def concrete_ids(self) -> frozenset[str]:
        return frozenset(each.id for each in self.floor.supports if each.tied)

    def is_above(self, base: float | None) -> bool:
        """Whether it sways, where the ground holds the building up to some elevation."""
        return base is None or self.floor.elevation > base + SAME_LEVEL

    def distance(self, other: "PlacedFloor") -> float:
        return abs(self.floor.elevation - other.floor.elevation) + self.plan.distance(other.plan)

    def has_member_under(self, outline: BaseGeometry) -> bool:
        """Whether a column, wall or beam of its own lies under a shape of the world."""
        return any(
            len(t.query(outline, "intersects")) for t in (self.columns, self.walls, self.beams)
        )

    def level_at(self, point: XY) -> float:
        """The elevation of the top of the slab at a point of the world, or nearest to it."""
        local = self.floor.placement.to_local(*point)
        return self.floor.elevation + self.floor.region_at(local).top_at(*local)

    @cached_property
    def reach(self) -> XY:
        """The lowest and the highest elevation of its top."""
        tops = [
            region.top_at(x, y)
            for region in self.floor.regions
            for x, y in (region.outline.exterior.coords if any(region.slope) else [(0.0, 0.0)])
        ]
        return self.floor.elevation + min(tops), self.floor.elevation + max(tops)

    def is_between(self, low: float, high: float) -> bool:
        return self.reach[1] >= low and self.reach[0] <= high

    def seats(self, upright: Upright) -> bool:
        """Whether a column or wall stands on it, or on one of its supports."""
        return any(s.floor == self.name or s.member in self.support_ids for s in upright.seats)


def centre_of(shape: BaseGeometry) -> XY:
    centre = shape.centroid
    return centre.x, centre.y
