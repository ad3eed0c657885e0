"""The prisms inside a surface of flat faces."""

import math
from collections import defaultdict
from collections.abc import Sequence
from typing import NamedTuple

import numpy as np
import shapely
from shapely import MultiPoint, Polygon
from shapely.geometry.base import BaseGeometry

from ifcslab.reading.geometry.plan import SPECK, overlay, polygons, unite
from ifcslab.reading.geometry.prisms import THIN, Plane, Points, Prism, dissolved

Face = Sequence[Points]  # the outer ring, then the holes


def plane_through(point: Points, normal: Points) -> Plane:
    """The plane through a point. One that is all but level becomes level, to 0.01 mm."""
    dx, dy = float(-normal[0] / normal[2]), float(-normal[1] / normal[2])
    if math.hypot(dx, dy) < 1e-4:
        return Plane(round(float(point[2]), 5))
    return Plane(float(point[2] - dx * point[0] - dy * point[1]), dx, dy)


class _Facet(NamedTuple):
    plan: BaseGeometry
    plane: Plane
    upward: bool


def from_faces(faces: Sequence[Face]) -> list[Prism]:
    """The prisms inside a surface, which may be open or have faces turned the wrong way."""
    points = np.concatenate([face[0] for face in faces])
    low, high = Plane(float(points[:, 2].min())), Plane(float(points[:, 2].max()))
    facets = _facets(faces, points)
    if len(facets) < 2:  # a tube with a lid at most
        hull = facets[0].plan if facets else MultiPoint(points[:, :2]).convex_hull
        return [Prism(part, low, high) for part in polygons(hull)]
    if len(facets) == 2 and math.isclose(facets[0].plan.area, facets[1].plan.area, rel_tol=1e-6):
        x, y = points[:, :2].mean(axis=0)
        bottom, top = sorted((facet.plane for facet in facets), key=lambda plane: plane.at(x, y))
        if facets[0].plan.centroid.distance(facets[1].plan.centroid) < 1e-4:
            return [Prism(part, bottom, top) for part in polygons(facets[0].plan)]
    return _between_facets(facets, low, high)


def _between_facets(facets: Sequence[_Facet], low: Plane, high: Plane) -> list[Prism]:
    """Over each cell of the plan, the prisms between the facets that a vertical line crosses."""
    cells = defaultdict(list)
    for cell, (x, y), covering in overlay([facet.plan for facet in facets]):
        crossed = sorted((facets[index] for index in covering), key=lambda f: f.plane.at(x, y))
        if len(crossed) == 1:  # an open surface: it closes at the far end of the body
            plane = crossed[0].plane
            is_top = plane.at(x, y) > (low.level + high.level) / 2
            cells[(low, plane) if is_top else (plane, high)].append(cell)
        elif crossed:
            for bottom, top in _runs(crossed, x, y):
                cells[bottom, top].append(cell)
    return dissolved(cells)


def _runs(crossed: list[_Facet], x: float, y: float) -> list[tuple[Plane, Plane]]:
    """Where a vertical line is inside, by counting the faces that it enters and leaves."""
    runs, depth, entry = [], 0, crossed[0].plane
    for facet in crossed:
        if depth == 0:
            entry = facet.plane
        depth += 1 if facet.upward == crossed[0].upward else -1
        if depth == 0:
            runs.append((entry, facet.plane))
    if depth:
        runs = [(crossed[0].plane, crossed[-1].plane)]
    return [(bottom, top) for bottom, top in runs if top.at(x, y) - bottom.at(x, y) > THIN]


def _facets(faces: Sequence[Face], points: Points) -> list[_Facet]:
    """The faces that are not vertical, joined plane by plane."""
    counts = np.array([len(face[0]) for face in faces])
    starts = np.cumsum(counts) - counts
    following = np.arange(1, len(points) + 1)
    following[starts + counts - 1] = starts
    local = points - points[0]
    normals = np.add.reduceat(np.cross(local, local[following]), starts)
    sizes = np.linalg.norm(normals, axis=1)
    lying = np.abs(normals[:, 2]) > np.maximum(2e-3 * sizes, SPECK)
    groups = defaultdict(list)
    indices = np.flatnonzero(lying)
    units = normals[indices] / sizes[indices, None]
    planes = np.column_stack([units, (units * local[starts[indices]]).sum(axis=1)]).round(3)
    for index, key in zip(indices.tolist(), planes.tolist(), strict=True):
        groups[tuple(key)].append(index)
    facets = []
    for members in groups.values():
        largest = max(members, key=lambda index: sizes[index])
        plans = [_polygon(faces[index]) for index in members]
        plane = plane_through(faces[largest][0].mean(axis=0), normals[largest])
        plan = unite([part for parts in plans for part in parts])
        if not plan.is_empty:
            facets.append(_Facet(plan, plane, bool(normals[largest, 2] > 0)))
    return facets


def _polygon(face: Face) -> list[Polygon]:
    outer, *holes = (ring[:, :2] for ring in face)
    plan = Polygon(outer, holes)
    return polygons(plan if plan.is_valid else shapely.make_valid(plan))
