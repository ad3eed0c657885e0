"""Rectangular cells over the plan of sloping slabs, in as many layers as a stair has turns."""

import math
from collections.abc import Iterable, Sequence
from functools import cached_property
from itertools import pairwise
from typing import Any

import numpy as np
import shapely
from numpy.typing import NDArray
from scipy.spatial import KDTree

from slabengine.errors import CannotAnalyse
from slabengine.model.bars import XYZ
from slabengine.model.sloping import SlabSeat, SlopingSlab
from slabengine.text import Text

Floats = NDArray[np.float64]
Ints = NDArray[np.intp]
SMALLEST_CELL = 0.2  # the size aimed at, but in large slabs
MOST_CELLS = 900  # about, over the plan of a stair, or of each plane of a roof
SAME_LINE = 0.06
STRAIGHT = 0.02  # how far a line along an axis may stray from it
SHORTEST_EDGE = 0.3  # that gets a line of the grid
JOINED = 0.35  # the difference in level up to which two cells are of one slab
LEVEL_WEIGHT = np.array([1.0, 1.0, 0.3])  # a level only tells the layers apart
CORNERS = np.array([(0, 0), (1, 0), (0, 1), (1, 1)])


class SlabGrid:
    """In the axes of the first slab. Arrays are by cell, but for ``nodes``."""

    def __init__(self, slabs: Sequence[SlopingSlab], seats: Sequence[SlabSeat]) -> None:
        self.placement = slabs[0].placement
        self.seat_lines = [self._seat_lines(seats, axis) for axis in (0, 1)]
        lines = self._lines(slabs)
        index, level, slope = self._sample(slabs, lines)
        low, high = (
            np.column_stack([lines[a][index[:, a] + k] for a in (0, 1)]) for k in (0, 1)
        )  # fmt: skip
        self.size: Floats = high - low
        self.centres: Floats = np.column_stack([(low + high) / 2, level])
        self.area: Floats = self.size.prod(axis=1)
        self.cos: Floats = 1 / np.hypot(1, slope)  # of the slope along each axis
        offsets = (CORNERS - 0.5) * self.size[:, None]
        levels = level[:, None] + (offsets * slope[:, None]).sum(axis=2)
        places = np.dstack([self.centres[:, None, :2] + offsets, levels]).reshape(-1, 3)
        number = _clusters((index[:, None] + CORNERS).reshape(-1, 2), places[:, 2])
        self.corners: Ints = number.reshape(-1, 4)
        self.nodes: Floats = places[np.unique(number, return_index=True)[1]]

    def local(self, points: Sequence[XYZ] | Floats) -> Floats:
        x, y, *level = np.array(points, dtype=float).T
        to_local: Any = self.placement.to_local  # it works on arrays too
        return np.column_stack([*to_local(x, y), *level])

    def nearest_nodes(self, points: Sequence[XYZ]) -> Ints:
        return np.asarray(self._tree.query(self.local(points) * LEVEL_WEIGHT)[1])

    def is_skew(self, points: Sequence[XYZ]) -> bool:
        """Whether a line follows neither axis."""
        return bool((np.ptp(self.local(points)[:, :2], axis=0) > SAME_LINE).all())

    def feet(self, nodes: Ints, points: Sequence[XYZ]) -> tuple[Ints, Floats]:
        """Where a line comes nearest to each node: the cell, and the weights of its corners."""
        line = self.local(points)
        feet = line[KDTree(line * LEVEL_WEIGHT).query(self.nodes[nodes] * LEVEL_WEIGHT)[1]]
        cells = np.asarray(KDTree(self.centres * LEVEL_WEIGHT).query(feet * LEVEL_WEIGHT)[1])
        within = (feet - self.centres[cells])[:, :2] / self.size[cells]
        return cells, (0.5 + within[:, None] * (2 * CORNERS - 1)).prod(axis=2)

    def neighbours(self, axis: int) -> tuple[Ints, Ints]:
        """The cells before and after each side that two of them share, along an axis."""
        corners, count = self.corners_along(axis), len(self.nodes)
        far, near = corners[:, 1] * count + corners[:, 3], corners[:, 0] * count + corners[:, 2]
        _, before, after = np.intersect1d(far, near, return_indices=True)
        return before, after

    def corners_along(self, axis: int) -> Ints:
        """The near and the far node of one side of each cell, then those of the other side."""
        return self.corners[:, [0, 2, 1, 3]] if axis else self.corners

    @cached_property
    def _tree(self) -> KDTree:
        return KDTree(self.nodes * LEVEL_WEIGHT)

    def _seat_lines(self, seats: Sequence[SlabSeat], axis: int) -> list[float]:
        places = (self.local(seat.points)[:, axis] for seat in seats)
        return sorted(_apart(float(each.mean()) for each in places if np.ptp(each) < STRAIGHT))

    def _lines(self, slabs: Sequence[SlopingSlab]) -> list[Floats]:
        """Through the seats and edges that follow the axes, and evenly between them."""
        plans = shapely.simplify([slab.outline for slab in slabs], STRAIGHT / 4)
        rings = shapely.get_rings(shapely.get_parts(plans))
        corners = [self.local(shapely.get_coordinates(ring)) for ring in rings]
        starts, ends = np.vstack([c[:-1] for c in corners]), np.vstack([c[1:] for c in corners])
        low, high, run = starts.min(axis=0), starts.max(axis=0), np.abs(ends - starts)
        planes = len({tuple(np.round(x.slope, 1)) for x in slabs if x.kind == "roof"}) or 1
        step = max(SMALLEST_CELL, math.sqrt((high - low).prod() / (MOST_CELLS * planes)))
        lines = []
        for axis in (0, 1):
            edges = starts[(run[:, axis] < STRAIGHT) & (run[:, 1 - axis] > SHORTEST_EDGE), axis]
            fixed = sorted(_apart([low[axis], high[axis], *self.seat_lines[axis], *edges]))
            between = (_divided(a, b, step) for a, b in pairwise(fixed))
            lines.append(np.concatenate([fixed[:1], *between]))
        return lines

    def _sample(
        self, slabs: Sequence[SlopingSlab], lines: Sequence[Floats]
    ) -> tuple[Ints, Floats, Floats]:
        """Each cell's column and row, level and slope, from the facet at its centre."""
        facets = [facet for slab in slabs for facet in slab.facets]
        index = np.indices([len(each) - 1 for each in lines]).reshape(2, -1).T
        x, y = ((each[:-1] + each[1:])[index[:, axis]] / 2 for axis, each in enumerate(lines))
        to_world: Any = self.placement.to_world
        world, plans = np.column_stack(to_world(x, y)), [facet.plan for facet in facets]
        cell, facet = shapely.STRtree(plans).query(shapely.points(world), "dwithin", STRAIGHT / 2)
        if not len(cell):
            raise CannotAnalyse(Text("It is too small or too narrow to be analysed as a slab."))
        slope = np.array([each.slope for each in facets])[facet]
        away = world[cell] - shapely.get_coordinates(shapely.centroid(plans))[facet]
        level = np.array([each.level for each in facets])[facet] + (away * slope).sum(axis=1)
        kept = np.unique(_clusters(index[cell], level), return_index=True)[1]
        owners = np.repeat(np.arange(len(slabs)), [len(slab.facets) for slab in slabs])
        self.owner: Ints = owners[facet[kept]]
        self.height: Floats = np.array([each.height for each in facets])[facet[kept]]
        return (
            index[cell[kept]],
            level[kept],
            self.local(slope[kept]) - self.local(np.zeros((1, 2))),
        )


def _apart(places: Iterable[float]) -> list[float]:
    """Without those that are close to an earlier one."""
    kept: list[float] = []
    for place in places:
        if all(abs(place - other) > SAME_LINE for other in kept):
            kept.append(place)
    return kept


def _divided(start: float, end: float, step: float) -> Floats:
    """Into an even number of parts, so that a line passes through the middle of a span."""
    count = 1 if end - start < step else 2 * math.ceil((end - start) / step / 2 - 1e-6)
    return np.linspace(start, end, count + 1)[1:]


def _clusters(index: Ints, level: Floats) -> Ints:
    """One number for the things that share a column and a row, and nearly a level."""
    order = np.lexsort((level, *index.T))
    new = np.diff(index[order], axis=0).any(axis=1) | (np.diff(level[order]) > JOINED)
    number = np.empty(len(order), dtype=np.intp)
    number[order] = np.concatenate([[0], np.cumsum(new)])
    return number
