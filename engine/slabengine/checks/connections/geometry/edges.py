"""How free edges and openings cut a critical perimeter, and which of its sides are missing."""

import math
from collections.abc import Sequence
from itertools import pairwise

import numpy as np
import shapely
from shapely import Polygon
from shapely.geometry.base import BaseGeometry

from slabengine.analysis.actions import Floats
from slabengine.checks.connections.geometry.floor_index import TOUCH
from slabengine.checks.connections.geometry.perimeter import hull_of
from slabengine.model import XY

MOST_EDGES = 4
SAME_DIRECTION = math.cos(math.radians(10))
WIDE_GAP = math.radians(135)  # between the directions that faces look in: a side is missing


def ineffective_wedge(centre: Floats, void: Polygon, radius: float) -> Polygon:
    """The wedge between the tangents from a support's centre to an opening."""
    rays = shapely.get_coordinates(void.exterior) - centre
    angles = np.unwrap(np.arctan2(rays[:, 1], rays[:, 0]))
    low, high = angles.min(), min(angles.max(), angles.min() + 1.99 * np.pi)
    arc = np.linspace(low, high, 9)
    return Polygon([centre, *(centre + radius * np.column_stack([np.cos(arc), np.sin(arc)]))])


def widened(centre: Floats, void: Polygon) -> Polygon:
    """An opening that is longer towards a support than across, √(l1·l2) wide at its near end."""
    way = shapely.get_coordinates(void.centroid)[0] - centre
    axes = np.array([way, way[::-1] * [-1, 1]]) / max(float(np.hypot(*way)), TOUCH)
    own = (shapely.get_coordinates(void.exterior) - centre) @ axes.T
    (near, _), (l1, l2) = own.min(axis=0), np.ptp(own, axis=0)
    if l1 <= l2 or near <= 0:
        return void
    half = math.sqrt(l1 * l2) / 2
    return hull_of(centre + np.vstack([own, (near, half), (near, -half)]) @ axes)


def edges_facing(ring: Floats, edges: Floats, reach: float) -> list[tuple[float, Floats, bool]]:
    """The nearest free edge in each direction: its gap to the ring, its outward normal, and
    whether it already cuts the ring square, so that running to it would change nothing."""
    runs = edges[:, 1] - edges[:, 0]
    along = runs / np.hypot(*runs.T)[:, None]
    normals = np.column_stack([along[:, 1], -along[:, 0]])
    levels = (edges[:, 0] * normals).sum(axis=1)
    outward, sideways = ring @ normals.T, ring @ along.T
    gaps = levels - outward.max(axis=0)
    ends = np.einsum("nej,nj->ne", edges, along)
    facing = (ends[:, 1] > sideways.min(axis=0)) & (ends[:, 0] < sideways.max(axis=0))
    facing &= (gaps < reach) & (levels > outward.min(axis=0))
    found: list[tuple[float, Floats, bool]] = []
    for i in np.flatnonzero(facing)[np.argsort(gaps[facing].round(6), kind="stable")]:
        if len(found) < MOST_EDGES and all(normals[i] @ n < SAME_DIRECTION for _, n, _ in found):
            square = len(ring) == 5 and np.sum(outward[:4, i] > outward[:, i].max() - 1e-6) == 2
            found.append((float(gaps[i]), normals[i], bool(square and gaps[i] < -TOUCH)))
    return found


def ends_within(line: BaseGeometry, low: Floats, high: Floats) -> bool:
    x0, y0, x1, y1 = line.bounds
    inside = min(x0 - low[0], y0 - low[1], high[0] - x1, high[1] - y1) > TOUCH
    return bool(inside and line.length > 0)


def swept(points: Floats, shifts: Sequence[Floats]) -> Polygon:
    for shift in shifts:
        points = np.concatenate([points, points + shift])
    return hull_of(points)


def axes_square_to(normal: Floats | None) -> Floats:
    if normal is None:
        return np.eye(2)
    angle = (math.atan2(normal[1], normal[0]) + math.pi / 4) % (math.pi / 2) - math.pi / 4
    return np.array([[math.cos(angle), math.sin(angle)], [-math.sin(angle), math.cos(angle)]])


def outward_normals(segments: Floats, centre: Floats) -> list[XY]:
    """Of each face, as long as the face."""
    (cx, cy), found = centre.tolist(), []
    for (x0, y0), (x1, y1) in segments.tolist():
        x, y = y1 - y0, x0 - x1
        away = (x0 - cx) * x + (y0 - cy) * y
        sign = (away > 0) - (away < 0)
        found.append((sign * x, sign * y))
    return found


def missing_sides(normals: Sequence[XY]) -> int:
    """How many of four sides a section lacks, from the directions in which no face looks."""
    angles = sorted([math.atan2(y, x) for x, y in normals])
    gaps = (b - a for a, b in pairwise([*angles, angles[0] + 2 * math.pi]))
    return round(sum([gap - math.pi / 2 for gap in gaps if gap > WIDE_GAP]) / (math.pi / 2))


def open_along(normals: Sequence[XY], axes: Floats) -> tuple[bool, bool]:
    """Along each axis, whether the faces that look one way are far fewer than their opposites."""
    found = []
    for along_x, along_y in axes.tolist():
        looking = [x * along_x + y * along_y for x, y in normals]
        ahead, behind = sum([n for n in looking if n > 0]), -sum([n for n in looking if n < 0])
        found.append(min(ahead, behind) < 0.25 * max(ahead, behind))
    return found[0], found[1]
