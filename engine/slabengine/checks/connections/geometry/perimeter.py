"""A critical section for two-way shear: its faces and their properties."""

from __future__ import annotations

from dataclasses import dataclass
from functools import cached_property
from typing import Any

import numpy as np
import shapely
from shapely import LineString, Polygon
from shapely.geometry.base import BaseGeometry

from slabengine.analysis.actions import Floats
from slabengine.model import XY, Concrete
from slabengine.model.seismic import Position

_ENDS = np.array([0, 1])


@dataclass(frozen=True)
class Void:
    """A hole in the slab, or a notch in its edge that an opening has cut."""

    id: str | None
    outline: Polygon
    notch: bool

    @cached_property
    def size(self) -> float:
        return 2 * float(shapely.minimum_bounding_radius(self.outline))


@dataclass(frozen=True, eq=False)
class Perimeter:
    """Straight vertical faces, each with its own effective depth. What openings hide is cut out."""

    segments: Floats  # (n, 2 ends, xy)
    depths: Floats
    solid: Floats  # the share of each face that is concrete: under one across ribs
    concrete: Concrete  # the weakest that it passes through
    zone: BaseGeometry  # the slab inside it
    position: Position
    axes: Floats  # rows: the two directions for which γv is worked out
    sides: Floats  # b1 and b2: its extent along the axes, before openings
    open_along: tuple[bool, bool]  # whether it opens on a free edge, along each axis
    ineffective_length: float = 0.0  # the length lost to openings
    openings: tuple[Void, ...] = ()  # those that shorten it
    longer_sections: tuple[Perimeter, ...] = ()  # slightly so; they may be more stressed
    held: bool = False  # a wall along one of its axes keeps it from turning in that plane

    @cached_property
    def lengths(self) -> Floats:
        return np.hypot(*(self.segments[:, 1] - self.segments[:, 0]).T)

    @cached_property
    def b0(self) -> float:
        return float(self.lengths.sum())

    @cached_property
    def d(self) -> float:
        return float(self.lengths @ self.depths) / self.b0

    @cached_property
    def areas(self) -> Floats:
        return self.lengths * self.depths * self.solid

    @cached_property
    def area(self) -> float:
        return float(self.areas.sum())

    @property
    def ribbed(self) -> bool:
        """Whether most of it runs through ribs."""
        return bool(self.lengths[self.solid < 1].sum() > self.b0 / 2)

    @cached_property
    def centroid(self) -> Floats:
        return np.asarray(self.areas @ self.segments.sum(axis=1) / (2 * self.area))

    @cached_property
    def inside(self) -> tuple[float, Floats]:
        """The area of the slab inside, and its centroid."""
        return self.zone.area, shapely.get_coordinates(self.zone.centroid)[0]

    @property
    def points(self) -> Floats:
        return self.segments.reshape(-1, 2)

    @cached_property
    def line(self) -> BaseGeometry:
        lines: Any = shapely.multilinestrings(self.segments.round(6))
        return shapely.line_merge(lines)


def hull_of(points: Floats) -> Polygon:
    hull = shapely.convex_hull(shapely.linestrings(points))
    assert isinstance(hull, Polygon)
    return hull


def centre_of(shape: BaseGeometry) -> XY:
    centroid = shape.centroid
    return centroid.x, centroid.y


def segments_of(lines: BaseGeometry) -> Floats:
    """The straight pieces of any lines, as (n, 2 ends, xy)."""
    parts = lines if isinstance(lines, LineString) else shapely.get_parts(lines)
    points, index = shapely.get_coordinates(parts, return_index=True)
    real = (index[:-1] == index[1:]) & (np.abs(points[1:] - points[:-1]).sum(axis=1) > 1e-6)
    return np.asarray(points.take(real.nonzero()[0][:, None] + _ENDS, axis=0))
