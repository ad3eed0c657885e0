"""Finding the least critical section around a support, from the real slab about it."""

import math
from collections.abc import Callable, Sequence
from dataclasses import dataclass, replace
from itertools import combinations

import numpy as np
import shapely
from shapely import LineString, Polygon
from shapely.geometry.base import BaseGeometry

from slabengine.analysis.actions import Floats
from slabengine.checks.connections.geometry.edges import (
    axes_square_to,
    edges_facing,
    ends_within,
    ineffective_wedge,
    missing_sides,
    open_along,
    outward_normals,
    swept,
    widened,
)
from slabengine.checks.connections.geometry.floor_index import TOUCH, FloorIndex, free_edges
from slabengine.checks.connections.geometry.loaded_area import LoadedArea
from slabengine.checks.connections.geometry.perimeter import Perimeter, Void, segments_of
from slabengine.codes.rules.connections import ConnectionProvisions
from slabengine.layout.plan import polygons
from slabengine.model import Beam, SlabRegion
from slabengine.model.seismic import Position

EDGE_REACH = 2.0  # in widths of the closed section: no edge farther off gives one that governs
LONGER = 1.25  # a section up to this many times as long as the least may be more stressed
POSITIONS: tuple[Position, ...] = ("interior", "edge", "corner")

Clipped = tuple[BaseGeometry, BaseGeometry]  # a section's line, and the slab inside it


@dataclass(frozen=True, eq=False)
class PerimeterFinder:
    """The edges, openings, walls and depths that shape the critical sections of one support."""

    rules: ConnectionProvisions
    plan: FloorIndex
    footprint: Polygon
    axes: Floats | None  # None: the support is round, and has none of its own
    depth_of: Callable[[float], float]  # effective depth, from a thickness
    width: float  # of the support's own closed section
    large: float  # a void of this size is a free edge to a section that reaches it
    voids: tuple[Void, ...] = ()  # near enough to shorten a section
    bands: tuple[Beam, ...] = ()  # beams that count as a thicker slab
    walls: tuple[LineString, ...] = ()  # axes of walls that run on from the support
    wall_width: float = 0.0
    beyond: BaseGeometry | None = None  # slab that a declared position leaves out
    counted_openings: tuple[Void, ...] = ()  # these shorten a section even if it reaches them
    effective: BaseGeometry | None = None  # where only a part of a section counts

    def critical(
        self,
        shape: LoadedArea,
        depth: float,
        with_openings: bool = True,
        longer_sections: bool = False,
    ) -> Perimeter | None:
        """The code's critical perimeter around a loaded area, in slab of this effective depth."""
        distance = self.rules.perimeter_distance(depth)
        ring = shape.ring(distance, self.rules.square_corners)
        return self.perimeter(ring, distance, with_openings, longer_sections)

    def perimeter(
        self,
        ring: Polygon,
        clearance: float,
        with_openings: bool = True,
        longer_sections: bool = False,
    ) -> Perimeter | None:
        """The least section on or outside a convex ``ring``; None where it meets no slab.

        It stops ``clearance`` short of the sides of walls. ``with_openings`` cuts out what openings
        hide from the support, and ``longer_sections`` keeps the slightly longer sections too.
        """
        voids = (
            list(dict.fromkeys([*self.voids, *self.plan.voids_near(ring)])) if with_openings else []
        )
        (first, *others), normal = self._shortest(ring)
        least = self._section(ring, clearance, voids, normal, *first)
        if least is None or not longer_sections or not others:
            return least
        found = [self._section(ring, clearance, voids, normal, *other) for other in others]
        # The least section settles whether a void is an edge. A straight line is one-way shear.
        alike = [p for p in found if p and p.openings == least.openings and len(p.segments) > 1]
        return replace(least, longer_sections=tuple(alike))

    def _section(
        self,
        ring: Polygon,
        clearance: float,
        voids: Sequence[Void],
        normal: Floats | None,
        lines: BaseGeometry,
        zone: BaseGeometry,
    ) -> Perimeter | None:
        free = segments_of(lines)
        if not len(free):
            return None
        for axis in self.walls:
            width = self.wall_width / 2 + clearance + TOUCH
            lines = lines.difference(axis.buffer(width, cap_style="flat"))
        whole = segments_of(lines) if self.walls else free
        if not len(whole):
            return None
        round_about = ring.length
        closed = lines.length >= 0.9 * round_about
        lines = lines if self.effective is None else lines & self.effective
        length = lines.length
        lines, openings = self._less_openings(lines, zone, voids, 4 * round_about)
        left = lines.length if voids else length
        if left < TOUCH:
            return None
        axes = self.axes if self.axes is not None else axes_square_to(normal)
        middle = shapely.get_coordinates(ring.centroid)[0]
        normals = outward_normals(free, middle)
        missing = missing_sides(outward_normals(whole, middle) if self.walls else normals)
        if not missing and not closed:
            missing = 1  # a re-entrant corner
        segments, depths, solid, regions = self._faces(lines)
        return Perimeter(
            segments=segments,
            depths=depths,
            solid=solid,
            concrete=min((region.concrete for region in regions), key=lambda c: c.fc),
            zone=zone,
            position=POSITIONS[min(missing, 2)],
            axes=axes,
            sides=np.maximum(np.ptp(whole.reshape(-1, 2) @ axes.T, axis=0), depths.min()),
            open_along=open_along(normals, axes),
            ineffective_length=length - left,
            openings=tuple(openings),
        )

    def _less_openings(
        self, lines: BaseGeometry, zone: BaseGeometry, voids: Sequence[Void], radius: float
    ) -> tuple[BaseGeometry, list[Void]]:
        """A section without what openings hide from the support, and the openings that do."""
        openings = []
        for void in voids:
            if void in self.counted_openings or not self._is_edge(void, zone):
                before, centre = lines.length, shapely.get_coordinates(self.footprint.centroid)[0]
                widens = self.rules.widens_long_openings
                outline = widened(centre, void.outline) if widens else void.outline
                lines = lines.difference(ineffective_wedge(centre, outline, radius))
                openings += [void] if lines.length < before - 1e-6 else []
        return lines, openings

    def _slab_within(self, box: Polygon) -> BaseGeometry | None:
        """The slab in a box, less its large voids; None if the box is all slab."""
        cut: list[BaseGeometry] = [
            void.outline for void in self.plan.voids_near(box) if self._has_edges(void)
        ]
        if self.beyond is not None:
            cut.append(self.beyond)
        if not cut and self.plan.solid.contains(box):
            return None
        slab = self.plan.solid.intersection(box)
        for outline in cut:
            slab = slab.difference(outline)
        if isinstance(slab, Polygon):
            return slab
        return shapely.MultiPolygon(polygons(slab))  # without edges that only touch the box

    def _shortest(self, ring: Polygon) -> tuple[list[Clipped], Floats | None]:
        """The shortest section and those slightly longer, and the nearest free edge's normal.

        The candidates are the closed section and those that run square to free edges.
        """
        points = shapely.get_coordinates(ring)
        low, high = points.min(axis=0), points.max(axis=0)
        width = max((high - low).tolist())
        reach = EDGE_REACH * min(width, self.width)
        margin = 1.05 * reach + 0.3 * width
        low, high = low - margin, high + margin
        slab = self._slab_within(shapely.box(*low, *high))
        if slab is None:
            return [(ring.exterior, ring)], None
        edges = edges_facing(points, free_edges(slab), reach)
        shifts = self._shifts_to(edges, points, width)
        found = [self._clipped(ring, slab)]
        for way in (*combinations(shifts, 1), *combinations(shifts, 2)):
            if sum(gap for gap, _ in way) < 3 * width:
                other = self._clipped(swept(points, [shift for _, shift in way]), slab)
                if ends_within(other[0], low, high):  # both its legs have reached an edge
                    found.append(other)
        return _nearly_shortest(found), edges[0][1] if edges else None

    def _shifts_to(
        self, edges: Sequence[tuple[float, Floats, bool]], ring: Floats, width: float
    ) -> list[tuple[float, Floats]]:
        """For each free edge that a ring may run to: the gap, and a shift that carries it past."""
        return [
            (gap, normal * (max(gap, 0) + width))
            for gap, normal, cuts in edges
            if not cuts and not self._wall_before_edge(ring, normal, gap)
        ]

    def _wall_before_edge(self, ring: Floats, normal: Floats, gap: float) -> bool:
        """Whether a wall stands between a ring and an edge, which is then not free."""
        if gap <= 0 or not self.plan.floor.walls:
            return False
        centre = ring[:-1].mean(axis=0)
        start = centre + normal * ((ring - centre) @ normal).max()
        return bool(self.plan.walls_near(LineString([start, start + gap * normal]), 0.0))

    def _clipped(self, shape: Polygon, slab: BaseGeometry) -> Clipped:
        zone, lines = shape.intersection(slab), shape.exterior.intersection(slab)
        if not isinstance(zone, Polygon):  # slab beyond a gap is no part of it
            parts = shapely.get_parts(zone)
            gaps = shapely.distance(parts, self.footprint)
            zone = shapely.union_all(parts[gaps <= gaps.min(initial=math.inf) + TOUCH])
            lines = lines.intersection(zone.buffer(1e-6))
        return lines, zone

    def _has_edges(self, void: Void) -> bool:
        return void.size >= self.large or void.outline.intersects(self.footprint.centroid)

    def _is_edge(self, void: Void, zone: BaseGeometry) -> bool:
        """Whether a void is a free edge of the section, and so is not counted as an opening."""
        if self._has_edges(void):
            return void.notch or void.outline.distance(zone) < TOUCH
        return void.notch and void.outline.distance(self.footprint) < TOUCH

    def _faces(self, lines: BaseGeometry) -> tuple[Floats, Floats, Floats, list[SlabRegion]]:
        """Straight faces, cut where the thickness changes, with their depths and solid shares."""
        regions = self.plan.regions_near(lines, 0.0)
        pieces: list[tuple[Floats, float, SlabRegion | None]] = []
        least = min(region.thickness for region in regions)
        for band in sorted(self.bands, key=lambda beam: -beam.depth):
            if band.depth >= least:
                pieces.append((segments_of(lines.intersection(band.outline)), band.depth, None))
                lines = lines.difference(band.outline)
        regions.sort(key=lambda region: -region.self_weight)
        for region in regions[:-1]:
            pieces.append(
                (segments_of(lines.intersection(region.outline)), region.thickness, region)
            )
            lines = lines.difference(region.outline)
        pieces.append((segments_of(lines), regions[-1].thickness, regions[-1]))
        shares = [self._solid(*piece) for piece in pieces]
        if len(pieces) == 1:
            return pieces[0][0], *shares[0], regions
        return (
            np.concatenate([segments for segments, _, _ in pieces]),
            np.concatenate([depths for depths, _ in shares]),
            np.concatenate([solid for _, solid in shares]),
            regions,
        )

    def _solid(
        self, segments: Floats, thickness: float, region: SlabRegion | None
    ) -> tuple[Floats, Floats]:
        """Depths and solid shares: a face cuts the webs of ribs, or the topping between them."""
        depths, solid = np.full(len(segments), self.depth_of(thickness)), np.ones(len(segments))
        if region is not None and (ribs := region.ribs):
            runs = np.abs(segments[:, 1] - segments[:, 0])
            facing_x = runs[:, 1] > runs[:, 0]
            crossed = np.where(facing_x, "x" in ribs.directions, "y" in ribs.directions)
            solid[crossed] = ribs.width / ribs.spacing
            depths[~crossed] = ribs.topping / 2
        return depths, solid


def _nearly_shortest(found: list[Clipped]) -> list[Clipped]:
    """The shortest first."""
    if len(found) == 1:
        return found
    by_length = sorted(((each[0].length, each) for each in found), key=lambda f: round(f[0], 6))
    return [each for length, each in by_length if length <= LONGER * by_length[0][0]]
