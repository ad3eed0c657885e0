"""The lines that a mesh must follow, cleared of the near misses that would make slivers."""

import numpy as np
import shapely
from numpy.typing import NDArray

from slabengine.analysis.arrays import Floats

Ints = NDArray[np.int64]
SNAP = 0.02  # points and lines closer than this are one
_GRID = 1e-4
_ROUNDS = 4


def as_points(coordinates: Floats) -> np.ndarray:
    return np.asarray(shapely.points(coordinates))


def as_lines(coordinates: Floats) -> np.ndarray:
    return np.asarray(shapely.linestrings(coordinates))


def nearest_shapes(shapes: shapely.STRtree, coordinates: Floats) -> Ints:
    """The shape nearest to each point. For one that lies in just one, that is far quicker found."""
    points, found = as_points(coordinates), np.zeros(len(coordinates), int)
    if len(shapes.geometries) > 1:
        shape, point = shapely.STRtree(points).query(shapes.geometries, "intersects")
        found[point] = shape
        unsure = np.bincount(point, minlength=len(points)) != 1
        found[unsure] = shapes.nearest(points[unsure])
    return found


def segments_of(lines: object) -> Floats:
    """The straight pieces of some lines, as (segment, end, xy)."""
    parts = shapely.get_parts(shapely.get_parts(np.asarray(lines, dtype=object)))
    points, line = shapely.get_coordinates(parts, return_index=True)
    return np.stack([points[:-1], points[1:]], axis=1)[line[:-1] == line[1:]]


def clean(segments: Floats, anchors: Floats) -> tuple[Floats, Ints]:
    """Points, and edges that meet only at them. Points merge into ``anchors`` for choice."""
    kept = {(x, y) for x, y in np.rint(anchors / _GRID).tolist()}
    for _ in range(_ROUNDS):
        points, edges = _noded(segments)
        target = _merged(points, kept)
        snapped = _through_near_points(points, _distinct(target[edges]))
        if np.array_equal(snapped, edges):
            return points, edges
        segments = points[snapped]
    return _noded(segments)


def _noded(segments: Floats) -> tuple[Floats, Ints]:
    lines = shapely.multilinestrings(as_lines(segments))
    ends = segments_of([shapely.union_all(lines, grid_size=_GRID)]).reshape(-1, 2)
    points, index = np.unique(ends[:, 0] + 1j * ends[:, 1], return_inverse=True)
    return np.column_stack([points.real, points.imag]), _distinct(index.reshape(-1, 2))


def _distinct(edges: Ints) -> Ints:
    edges = np.sort(edges[edges[:, 0] != edges[:, 1]], axis=1)
    base = edges.max() + 1
    return np.column_stack(np.divmod(np.unique(edges[:, 0] * base + edges[:, 1]), base))


def _merged(points: Floats, kept: set[tuple[float, float]]) -> Ints:
    """For each point, the one that stands for it."""
    shapes = as_points(points)
    pairs = shapely.STRtree(shapes).query(shapes, "dwithin", SNAP)
    pairs = pairs[:, pairs[0] != pairs[1]].T.tolist()
    cells = np.rint(points / _GRID)
    target = np.arange(len(points))
    leaders = set()
    for leader, other in sorted(pairs, key=lambda pair: tuple(cells[pair[0]]) not in kept):
        if target[leader] == leader and target[other] == other and other not in leaders:
            target[other] = leader
            leaders.add(leader)
    return target


def _through_near_points(points: Floats, edges: Ints) -> Ints:
    """The edges, each led through the points that it passes closely."""
    used = np.unique(edges)
    tree = shapely.STRtree(as_points(points[used]))
    edge, near = tree.query(as_lines(points[edges]), "dwithin", SNAP)
    start, step = points[edges[edge, 0]], points[edges[edge, 1]] - points[edges[edge, 0]]
    share = ((points[used[near]] - start) * step).sum(axis=1) / (step * step).sum(axis=1)
    order = np.lexsort((share, edge))
    order = order[np.abs(share[order] - 0.5) < 0.5 + 1e-9]
    chain, edge = used[near[order]], edge[order]
    return _distinct(np.column_stack([chain[:-1], chain[1:]])[edge[:-1] == edge[1:]])
