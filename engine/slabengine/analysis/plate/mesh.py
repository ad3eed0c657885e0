"""A graded triangular mesh that follows given lines."""

import math
from dataclasses import dataclass
from functools import cached_property
from typing import Any, NamedTuple, cast

import numpy as np
import pythoncdt as cdt
import shapely
from scipy.spatial import KDTree
from shapely.geometry.base import BaseGeometry

from slabengine.analysis.arrays import Floats
from slabengine.analysis.plate import element
from slabengine.analysis.plate.linework import SNAP, Ints, as_lines, as_points, clean, segments_of
from slabengine.analysis.plate.numbering import elimination_order
from slabengine.errors import CannotAnalyse
from slabengine.text import Text

MAX_NODES = 200_000
FINEST = 1 / 7  # the size of elements at a focus, as a share of the usual size
GROWTH = 0.55  # how much their size grows with the distance from it
FLATTEST = 0.25  # the least height of a lining's triangle, over its base
MIN_ANGLE = math.radians(22)


@dataclass(frozen=True, eq=False)
class Mesh:
    """Anticlockwise triangles. Side ``i`` of one runs from its corner ``i`` to the next."""

    nodes: Floats
    triangles: Ints

    @cached_property
    def corners(self) -> Floats:
        return self.nodes.take(self.triangles, axis=0)

    @cached_property
    def outlines(self) -> Floats:
        """The corners as (xy, corner, triangle)."""
        return np.ascontiguousarray(self.corners.T)

    @cached_property
    def areas(self) -> Floats:
        return element.areas(self.corners)

    @cached_property
    def centres(self) -> Floats:
        return np.ascontiguousarray(self.outlines.mean(axis=1).T)

    @cached_property
    def deformations(self) -> Floats:
        return element.deformations(self.corners)

    @cached_property
    def unknowns(self) -> Ints:
        return (3 * self.triangles[:, :, None] + np.arange(3)).reshape(-1, 9)

    @cached_property
    def twins(self) -> Ints:
        """For side ``3·triangle + i``, the same side of the next triangle, or -1 at an edge."""
        a, b = self.triangles.ravel(), self.triangles[:, element.NEXT].ravel()
        key = np.minimum(a, b) * len(self.nodes) + np.maximum(a, b)
        order = np.argsort(key, kind="stable")
        pairs = np.flatnonzero(key[order[:-1]] == key[order[1:]])
        twins = np.full(len(key), -1)
        twins[order[pairs]], twins[order[pairs + 1]] = order[pairs + 1], order[pairs]
        return twins

    @cached_property
    def index(self) -> shapely.STRtree:
        """The triangles by their bounding boxes, for which a diagonal is enough."""
        diagonals = np.stack([self.outlines.min(axis=1).T, self.outlines.max(axis=1).T], axis=1)
        return shapely.STRtree(as_lines(diagonals))

    def within(self, shapes: object) -> tuple[Ints, Ints]:
        """Pairs of a shape and a triangle whose centre lies in it, by shape."""
        outlines = np.asarray(shapes, dtype=object)
        shapely.prepare(outlines)
        shape, triangle = self.index.query(outlines)
        inside = shapely.intersects_xy(outlines[shape], *self.centres[triangle].T)
        return shape[inside], triangle[inside]

    def locate(self, points: Floats) -> Ints:
        """The triangle under each point, or one near it."""
        shapes = as_points(points)
        point, triangle = self.index.query(shapes)
        depth = element.area_coordinates(self.corners.take(triangle, 0), points.take(point, 0)).min(
            axis=1
        )
        order = np.argsort(depth, kind="stable")
        found = np.full(len(points), -1)
        found[point[order]] = triangle[order]
        if (found < 0).any():
            found[found < 0] = self.index.nearest(shapes[found < 0])
        return found

    def only(self, keep: np.ndarray) -> "Mesh":
        """The mesh of some of the triangles."""
        triangles = self.triangles[keep]
        used = np.bincount(triangles.ravel(), minlength=len(self.nodes)) > 0
        return Mesh(self.nodes[used], (np.cumsum(used) - 1)[triangles])


class Lining(NamedTuple):
    """An even row of triangles round some shapes, no higher than ``height``."""

    shapes: BaseGeometry
    height: float


def build_mesh(
    domain: BaseGeometry,
    lines: list[BaseGeometry],
    foci: Floats,
    seeds: Floats,
    size: float,
    lining: Lining | None = None,
) -> Mesh:
    """Triangles of about ``size``, finer toward the ``foci``, with a node near each seed.

    The nodes come in the order in which a solver should eliminate them.
    """
    limit_area(domain, size)
    shapely.prepare(domain)
    edge = segments_of([domain.boundary])
    points, edges = clean(np.concatenate([edge, segments_of(lines)]), edge[:, 0])
    sizing = _Sizing(foci, size)
    walls = shapely.STRtree(as_lines(points[edges]))
    domain = _snapped(domain, walls.geometries)
    points, edges = _divided(points, edges, sizing)
    inner = _inner_points(domain, sizing)
    room = 0.5 * sizing.at(inner)
    seeds = np.unique(seeds[_clear_of(walls, seeds, 2 * SNAP)], axis=0)
    if lining:
        seeds = np.concatenate([seeds, _lining_points(lining, points[edges], walls, domain)])
    taken = shapely.STRtree(np.concatenate([walls.geometries, as_points(seeds)]))
    inner = inner[_clear_of(taken, inner, room)]
    _limit(len(points) + len(inner), size)
    mesh = _triangulate(np.concatenate([points, seeds, inner]), edges, domain, size)
    _limit(len(mesh.nodes), size)
    order = elimination_order(mesh.triangles, len(mesh.nodes))
    return Mesh(mesh.nodes[order], np.argsort(order)[mesh.triangles])


def _snapped(domain: BaseGeometry, lines: np.ndarray) -> BaseGeometry:
    """The domain as the cleaned lines bound it, so that no sliver lies between the two."""
    faces = shapely.get_parts(shapely.polygonize(lines))
    inside = shapely.intersects(domain, shapely.point_on_surface(faces))
    snapped = shapely.coverage_union_all(faces[inside]) if inside.any() else shapely.Polygon()
    if snapped.is_empty:
        raise CannotAnalyse(Text("The slab is too narrow to be meshed."))
    shapely.prepare(snapped)
    return snapped


def limit_area(domain: BaseGeometry, size: float) -> None:
    """Raises ``CannotAnalyse`` if elements of this size would be too many."""
    _limit(1.15 * max(domain.area, domain.envelope.area / 20) / size**2, size)


def _limit(nodes: float, size: float) -> None:
    if nodes > MAX_NODES:
        raise CannotAnalyse(
            Text(
                "With elements of {size} m the plate model needs over {limit} nodes. "
                "Set a larger mesh size.",
                size=f"{size:.3g}",
                limit=MAX_NODES,
            )
        )


class _Sizing:
    """The size that elements should have, anywhere."""

    def __init__(self, foci: Floats, size: float) -> None:
        self.size = size
        self._foci = KDTree(foci[np.isfinite(foci).all(axis=1)])  # the solver names the others

    def at(self, points: Floats) -> Floats:
        distance = self._foci.query(points, distance_upper_bound=self.size / GROWTH)[0]
        graded = np.maximum(FINEST * self.size + GROWTH * distance, 2 * SNAP)
        return np.asarray(np.minimum(graded, self.size))


def _divided(points: Floats, edges: Ints, sizing: _Sizing) -> tuple[Floats, Ints]:
    """Edges cut evenly to the usual size, then halved wherever they are still too long."""
    lengths = np.hypot(*(points[edges[:, 1]] - points[edges[:, 0]]).T)
    points, edges = _split(points, edges, np.ceil(lengths / sizing.size - 0.13).astype(int))
    for _ in range(3):
        ends = points[edges]
        long = np.hypot(*(ends[:, 1] - ends[:, 0]).T) > 1.27 * sizing.at(ends.mean(axis=1))
        points, edges = _split(points, edges, 1 + long)
    return points, edges


def _split(points: Floats, edges: Ints, counts: Ints) -> tuple[Floats, Ints]:
    counts = np.maximum(counts, 1)
    edge, step = spread(counts)
    new = step > 0
    start = np.where(new, len(points) + np.cumsum(new) - 1, edges[edge, 0])
    end = np.where(step == counts[edge] - 1, edges[edge, 1], np.roll(start, -1))
    a, b = points[edges[edge[new]]].transpose(1, 0, 2)
    added = a + (b - a) * (step / counts[edge])[new, None]
    return np.concatenate([points, added]), np.column_stack([start, end])


def spread(counts: Ints) -> tuple[Ints, Ints]:
    """Every (i, j) with j below ``counts[i]``."""
    owner = np.repeat(np.arange(len(counts)), counts)
    return owner, np.arange(len(owner)) - (np.cumsum(counts) - counts)[owner]


def _inner_points(domain: BaseGeometry, sizing: _Sizing) -> Floats:
    """A lattice of equilateral triangles, halved where the elements should be smaller."""
    x0, y0, x1, y1 = domain.bounds
    turn = slice(None, None, -1 if y1 - y0 > x1 - x0 + SNAP else 1)  # rows run the long way
    basis = sizing.size * np.array([[1.0, 0.0], [0.5, math.sqrt(3) / 2]])
    half = np.ceil(np.array([x1 - x0, y1 - y0])[turn] / basis.diagonal() / 2).astype(int) + 1
    basis = basis[:, turn]
    i, j = np.mgrid[-half[0] : half[0] + 1, -half[1] : half[1] + 1].reshape(2, -1)
    points = np.column_stack([i - j // 2, j]) @ basis + [(x0 + x1) / 2, (y0 + y1) / 2]
    near = shapely.contains_xy(domain, *points.T)
    near[~near] = shapely.dwithin(domain, as_points(points[~near]), sizing.size)
    points = points[near]
    steps = np.array([basis[0], basis[1], basis[1] - basis[0]])
    found, parents = [points], points
    for share in (0.5, 0.25):
        parents = parents[sizing.at(parents) < 1.95 * share * sizing.size]
        children = (parents[:, None] + share * steps).reshape(-1, 2)
        found.append(children[sizing.at(children) < 1.6 * share * sizing.size])
        parents = np.concatenate([parents, found[-1]])
    points = np.concatenate(found)
    return points[shapely.contains_xy(domain, *points.T)]


def _lining_points(
    lining: Lining, sides: Floats, lines: shapely.STRtree, domain: BaseGeometry
) -> Floats:
    """The apex of a triangle on each side that lies on the shapes' outline, if it has room."""
    outline = shapely.STRtree(as_lines(segments_of([lining.shapes.boundary])))
    sides = sides[~_clear_of(outline, sides.mean(axis=1), SNAP)]
    sides = np.concatenate([sides, sides[:, ::-1]])
    steps = sides[:, 1] - sides[:, 0]
    lengths = np.hypot(*steps.T)
    heights = np.clip(lining.height, FLATTEST * lengths, math.sqrt(3) / 2 * lengths)
    points = sides.mean(axis=1) + steps[:, ::-1] * [-1, 1] * (heights / lengths)[:, None]
    keep = shapely.contains_xy(domain, *points.T) & ~shapely.contains_xy(lining.shapes, *points.T)
    keep &= _clear_of(lines, points, 0.7 * heights) & (heights > 2 * SNAP)
    points, heights = points[keep], heights[keep]
    # Where two rows meet in a corner, the later point gives way.
    point, other = shapely.STRtree(as_points(points)).query(
        as_points(points), "dwithin", 0.7 * heights
    )
    return np.delete(points, np.maximum(point, other)[point != other], axis=0)


def _clear_of(tree: shapely.STRtree, points: Floats, distance: Floats | float) -> np.ndarray:
    clear = np.ones(len(points), dtype=bool)
    clear[tree.query(as_points(points), "dwithin", distance)[0]] = False
    return clear


def _triangulate(points: Floats, edges: Ints, domain: BaseGeometry, size: float) -> Mesh:
    made = cdt.Triangulation(
        cdt.VertexInsertionOrder.AUTO, cdt.IntersectingConstraintEdges.TRY_RESOLVE, 1e-6
    )
    # Arrays are buffers, though numpy's types say so only from Python 3.12 on.
    made.insert_vertices(cast(Any, np.ascontiguousarray(points)))
    made.insert_edges(cast(Any, np.ascontiguousarray(edges, dtype=np.uintc)))
    outside = set(np.flatnonzero(~_inside(_mesh_of(made), domain)).tolist())
    made.refine_triangles(
        4 * len(points), cdt.RefinementCriterion.SMALLEST_ANGLE, MIN_ANGLE, outside, FINEST * size
    )
    mesh = _mesh_of(made)
    return mesh.only(_inside(mesh, domain))


def _mesh_of(made: cdt.Triangulation) -> Mesh:
    vertices = made.vertices_array()
    triangles = made.triangles_array()["vertices"].astype(np.int64)
    return Mesh(np.column_stack([vertices["x"], vertices["y"]]), triangles)


def _inside(mesh: Mesh, domain: BaseGeometry) -> np.ndarray:
    """Triangles in the domain. The first three nodes only enclose the others."""
    real = (mesh.triangles.T.copy().min(axis=0) > 2) & (mesh.areas > 1e-9)
    return real & shapely.contains_xy(domain, *mesh.centres.T)
