"""Where lines of constant station cross a set of polygons."""

from collections.abc import Sequence

import numpy as np
import shapely
from shapely.geometry.base import BaseGeometry

# (low offset, high offset, index of the shape) of each stretch inside, in order
Stretches = tuple[tuple[float, float, int], ...]


class Scanner:
    """Finds the crossings at one station at a time, and caches them: a regular floor repeats its
    stations."""

    def __init__(self, shapes: Sequence[BaseGeometry]) -> None:
        parts, shape_of_part = shapely.get_parts(list(shapes), return_index=True)
        rings, part_of_ring = shapely.get_rings(parts, return_index=True)
        points, ring_of_point = shapely.get_coordinates(rings, return_index=True)
        is_edge = (ring_of_point[:-1] == ring_of_point[1:]) & (points[:-1, 0] != points[1:, 0])
        start, end = points[:-1][is_edge], points[1:][is_edge]
        shape = shape_of_part[part_of_ring[ring_of_point[:-1][is_edge]]]
        slope = (end[:, 1] - start[:, 1]) / (end[:, 0] - start[:, 0])
        self._edges = np.column_stack([shape, start, slope])
        self._low = np.minimum(start[:, 0], end[:, 0])
        self._high = np.maximum(start[:, 0], end[:, 0])
        self._known: dict[float, Stretches] = {}

    def at(self, station: float) -> Stretches:
        if station not in self._known:
            hit = self._edges[(self._low <= station) & (station < self._high)].tolist()
            ends = sorted([(shape, y + slope * (station - x)) for shape, x, y, slope in hit])
            pairs = zip(ends[::2], ends[1::2], strict=True)
            stretches = [(low, high, int(shape)) for (shape, low), (_, high) in pairs]
            self._known[station] = tuple(sorted(stretches))
        return self._known[station]
