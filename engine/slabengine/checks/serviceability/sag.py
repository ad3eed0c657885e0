"""Deflections read from the plate, each measured from a member's own supports."""

from collections.abc import Sequence
from typing import NamedTuple

import numpy as np
import shapely
from shapely import Polygon

from slabengine.analysis.actions import Floats
from slabengine.analysis.plate.element import NEXT, area_coordinates, point_loads
from slabengine.analysis.plate.linework import Ints
from slabengine.analysis.plate.mesh import Mesh
from slabengine.layout.turning import turned_points
from slabengine.model import XY

_ALONG = np.linspace(0.0, 1.0, 21)
# Weights of a Sag's deflections in the long-term total, which decides where the worst point is.
_LONG_TERM = np.array([0.0, 0.0, 0.0, 2.0, 1.0])
RIM_STEP = 0.5  # between the points at which the edge of a panel is read
LOWEST = 0.97  # points that sag this share of the most make up the lowest part of a panel


class Sag(NamedTuple):
    """At the worst point, with the live load in its worst pattern."""

    at: XY
    elastic_dead: float  # on gross sections
    elastic_live: float
    dead: float  # of the cracked plate, without creep
    sustained: float
    total: float

    @property
    def long_term(self) -> float:
        """With the usual creep, to compare one sag with another."""
        return float(_LONG_TERM @ self[1:])


class Surface:
    """The deflected slab. The last axis of its arrays runs over the deflections of a ``Sag``."""

    def __init__(self, mesh: Mesh, displacements: Floats, pattern: Floats) -> None:
        """``displacements`` has every panel loaded; ``pattern`` is what the worst pattern adds."""
        self._mesh, self._displacements, self._pattern = mesh, displacements, pattern
        sides = np.flatnonzero(np.arange(len(mesh.twins)) > mesh.twins)
        ends = np.stack([mesh.triangles.take(sides), mesh.triangles[:, NEXT].take(sides)])
        points, at_nodes = mesh.nodes.take(ends, axis=0), np.stack([displacements[:, 0], pattern])
        at_middles = at_nodes.take(ends, axis=1).mean(axis=1)
        first, last = displacements.take(ends, axis=0)[:, :, 1:]
        at_middles[0] += np.einsum("ik,ikj->ij", points[1] - points[0], first - last) / 8
        self._points = np.concatenate([mesh.nodes, points.mean(axis=0)])
        self._values = np.concatenate([at_nodes, at_middles], axis=1)
        self._by_x = np.argsort(self._points[:, 0])
        self._x, self._y = self._points[self._by_x].T.copy()

    def turned(self, angle: float) -> "Surface":
        """As axes turned by this angle see it."""
        displacements = self._displacements.swapaxes(1, 2).copy()
        displacements[..., 1:] = turned_points(displacements[..., 1:], angle)
        mesh = Mesh(turned_points(self._mesh.nodes, angle), self._mesh.triangles)
        return Surface(mesh, displacements.swapaxes(1, 2), self._pattern)

    def within(
        self, outlines: Sequence[Polygon], supports: shapely.STRtree
    ) -> list[tuple[Sag, float]]:
        """The lowest point of each area below its highest, and how far that is from any support."""
        if not outlines:
            return []
        rings = shapely.segmentize(shapely.get_exterior_ring(outlines), RIM_STEP)
        rims, owner = shapely.get_coordinates(rings, return_index=True)
        at_rims, found = self._at(rims), []
        for index, outline in enumerate(outlines):
            near, own = self._points_in(outline), owner == index
            points = np.concatenate([self._points.take(near, axis=0), rims[own]])
            values = np.concatenate([self._values.take(near, axis=1), at_rims[:, own]], axis=1)
            found.append(self._lowest(points, values[0], values[1], supports))
        return found

    def _points_in(self, outline: Polygon) -> Ints:
        x0, y0, x1, y1 = outline.bounds
        first, last = self._x.searchsorted(x0), self._x.searchsorted(x1, "right")
        near = first + np.flatnonzero((self._y[first:last] >= y0) & (self._y[first:last] <= y1))
        return np.sort(
            self._by_x[near[shapely.intersects_xy(outline, self._x[near], self._y[near])]]
        )

    @staticmethod
    def _lowest(
        points: Floats, full: Floats, pattern: Floats, supports: shapely.STRtree
    ) -> tuple[Sag, float]:
        sags = full + pattern - full[(full @ _LONG_TERM).argmin()].clip(0)
        depth = sags @ _LONG_TERM
        low = int(depth.argmax())
        weights = depth - depth[low] + (1 - LOWEST) * abs(depth[low]) + 1e-12
        lowest = shapely.points(points[weights > 0])
        reach = supports.query_nearest(lowest, return_distance=True, all_matches=False)[1]
        sag = Sag((float(points[low, 0]), float(points[low, 1])), *sags[low].tolist())
        return sag, float(np.average(reach, weights=weights[weights > 0]))

    def along(self, lines: Sequence[tuple[XY, XY]], cantilevers: Sequence[bool]) -> list[Sag]:
        """The lowest point of each line below its chord, or below its start for a cantilever."""
        if not lines:
            return []
        ends, share = np.array(lines), _ALONG[:, None]
        points = ends[:, None, 0] * (1 - share) + ends[:, None, 1] * share
        values = self._at(points.reshape(-1, 2)).reshape(2, len(ends), len(_ALONG), -1)
        far = share * ~np.array(cantilevers)[:, None, None]
        full, pattern = values - values[:, :, :1] * (1 - far) - values[:, :, -1:] * far
        sags = full + pattern.clip(0)
        worst = np.arange(len(ends)), (sags @ _LONG_TERM).argmax(axis=1)
        rows = zip(points[worst].tolist(), sags[worst].tolist(), strict=True)
        return [Sag((x, y), *sag) for (x, y), sag in rows]

    def _at(self, points: Floats) -> Floats:
        """The deflections under full load, and what the pattern adds. The first is interpolated
        with the nodes' slopes, the second linearly."""
        triangles = self._mesh.locate(points)
        corners, nodes = self._mesh.corners[triangles], self._mesh.triangles[triangles]
        shares = area_coordinates(corners, points).clip(0)
        shares = (shares / shares.sum(axis=1, keepdims=True))[:, None]
        shapes = point_loads(corners, (shares @ corners)[:, 0])[:, None]
        full = shapes @ self._displacements[nodes].reshape(len(nodes), 9, -1)
        return np.stack([full, shares @ self._pattern[nodes]])[:, :, 0]
