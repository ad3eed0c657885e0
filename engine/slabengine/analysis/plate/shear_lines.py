"""The lines along which a slab can fail in one-way shear. They follow from its geometry alone."""

from collections import Counter, defaultdict
from collections.abc import Iterable, Iterator, Sequence
from dataclasses import dataclass
from typing import NamedTuple

import numpy as np
import shapely
from shapely import LineString, Point, Polygon
from shapely.affinity import translate
from shapely.geometry.base import BaseGeometry

from slabengine.analysis.plate.body import GAP
from slabengine.analysis.plate.linework import SNAP, segments_of
from slabengine.analysis.plate.tips import Tip, find_tips
from slabengine.layout.steps import steps
from slabengine.model import Beam, Column, Floor, LineLoad, Material, PointLoad, SlabRegion, Wall

# Widths of sections, in effective depths. A point punches on a perimeter of 4d at twice the
# one-way stress, so a peak of shear that is narrower than 8d is two-way action.
AT_SUPPORT = 8.0
IN_SPAN = 16.0  # away from a support line, where the same force leaves on two sides
LEAST = 4.0  # what a peak spreads over, wherever the slab goes on beside it
PUNCHING_ZONE = 1.5  # depths from a column, within which the shear is two-way in any code
FACE = SNAP  # from a face to the section at it
SHORTEST = 0.1
SHADING_REACH = 4.0  # depths from a column; in every code, an opening this near counts
LONGEST_NECK = 6.0
SHARPEST = 1.5  # the mitre limit of a line that runs round a corner


class ShearLine(NamedTuple):
    """A line in plan. Each stretch of it that is ``width`` long is a section."""

    line: LineString
    width: float
    name: str = ""  # none beside a wall or beam: the nearest one names each section
    least: float = 0.0  # the width that resists, however short the line
    neck: float = np.inf  # the concrete's height at a step


@dataclass(frozen=True, eq=False)
class DepthZone:
    """Slab of one section."""

    region: SlabRegion  # any of those that make it up
    outline: BaseGeometry
    depth: float

    @property
    def bulk(self) -> tuple[bool, float]:
        """Sorts the weaker of two zones first."""
        return self.region.ribs is None, self.region.thickness


class ShearGeometry:
    """``wall_ends`` are the stretches of wall whose reactions are checked in punching, and
    ``in_tension`` the ids of the walls that hold the slab down."""

    def __init__(
        self, floor: Floor, wall_ends: Sequence[Polygon], in_tension: set[str], punched: float = 0.0
    ) -> None:
        """``punched`` is the distance of the code's perimeter for punching, in depths."""
        self._punched_depths = punched
        self.floor, self.wall_ends, self._in_tension = floor, wall_ends, in_tension
        self.members: list[Wall | Beam] = [*floor.walls, *floor.beams]
        self.slab = _closed([floor.outline])
        self.zones = _zones(floor)
        self.borders = _borders(self.zones)
        self._walls = shapely.STRtree([wall.outline for wall in floor.walls])
        self._tops = shapely.STRtree([member.outline for member in self.members])
        in_wall = [(each.bearing, self._is_in_wall(each)) for each in floor.columns]
        self._columns = [outline for outline, inside in in_wall if not inside]
        pressing = [(each.outline, self._presses_on_soffit(each)) for each in self.members]
        bearing = [outline for outline, presses in pressing if presses]
        checked_at_face = [outline for outline, presses in pressing if not presses]
        checked_at_face += [outline for outline, inside in in_wall if inside]
        self._bearing = _closed(bearing)
        self.faces = _grown(_closed(bearing + checked_at_face + self._planted_on_members()), FACE)
        self._near = {zone.depth: self._within(zone.depth) for zone in self.zones}
        self.tips = _named(find_tips(floor, wall_ends))
        self._at_reactions = {depth: self._punching_zones(depth) for depth in self._near}
        self._punched = {
            depth: shapely.union_all([zones, *(tip.zone for tip in self.tips.values())])
            for depth, zones in self._at_reactions.items()
        }
        shapely.prepare(list(self._punched.values()))
        self._edges = {zone: self._edge_of(zone) for zone in self.zones}

    def _planted_on_members(self) -> list[Polygon]:
        """A column that stands on a wall or beam bears on it, however far it oversails."""
        return [
            load.footprint
            for load in self.floor.loads
            if isinstance(load, PointLoad) and load.footprint and self._is_on_member(load.at)
        ]

    def _within(self, depth: float) -> BaseGeometry:
        """ACI 318-19 7.4.3.2: the section is at d from a support that compresses the slab."""
        return (self.faces | _grown(self._bearing, depth)).simplify(SNAP / 4)

    def depth_at(self, point: Point) -> float:
        return min(self.zones, key=lambda zone: zone.outline.distance(point)).depth

    def near_supports(self, depth: float) -> BaseGeometry:
        """Walls and beams, with the slab between them and their sections."""
        return self._near[depth]

    def along_supports(self) -> Iterator[ShearLine]:
        """Round all walls and beams."""
        for zone in self.zones:
            yield from self._beside(self._near[zone.depth].boundary, zone)

    def round_tips(self) -> Iterator[ShearLine]:
        """The critical perimeters for two-way shear, at d/2 from the faces."""
        for name, (_, around, _) in self.tips.items():
            for zone in (zone for zone in self.zones if zone.outline.intersects(around)):
                faces = self.faces & around.buffer(2 * zone.depth)
                perimeter = _grown(faces, zone.depth / 2 - FACE).boundary & around & zone.outline
                for line in _lines(perimeter - self._at_reactions[zone.depth]):
                    yield ShearLine(line, LEAST * zone.depth, name, self._least(line, zone))

    def at_faces(self, loads: Sequence[BaseGeometry]) -> Iterator[ShearLine]:
        """ACI 318-19 7.4.3.2(c): along the faces that these loads stand within d of."""
        for zone in self.zones if loads else ():
            around = shapely.union_all(shapely.buffer(loads, AT_SUPPORT * zone.depth, quad_segs=4))
            for found in self._beside(self.faces.boundary & around, zone):
                if shapely.dwithin(loads, found.line, zone.depth).any():
                    yield found

    def beside_line_load(self, load: LineLoad, name: str) -> Iterator[ShearLine]:
        """On both sides, and on past its ends for as far as a short load spreads."""
        start, end = np.array(load.start), np.array(load.end)
        along = (end - start) / np.hypot(*(end - start))
        depth = self.depth_at(Point((start + end) / 2))
        past = along * max(IN_SPAN * depth - np.hypot(*(end - start)), 0.0) / 2
        for aside in (along[::-1] * [-1, 1], along[::-1] * [1, -1]):
            # The slab must go on beyond a section for an inclined crack to form in it.
            beyond = LineString(np.array([start - past, end + past]) + aside * depth) & self.slab
            line = translate(beyond, *aside * (FACE - depth))
            yield from self._in_span(line - self._punched[depth], depth, name)

    def beside_point_load(self, load: PointLoad, name: str) -> Iterator[ShearLine]:
        """Along its four faces, and as far on as the slab can help."""
        depth, centre = self.depth_at(Point(load.at)), np.array(load.at)
        corners = shapely.get_coordinates(load.footprint or Point(load.at)) - centre
        columns = shapely.union_all([Polygon(), *self._columns])
        along = _axis(load.footprint)
        for normal in (along, along[::-1] * [-1, 1], -along, along[::-1] * [1, -1]):
            tangent = normal[::-1] * [-1, 1]
            middle = centre + normal * ((corners @ normal).max() + FACE)
            half = np.ptp(corners @ tangent) / 2 + IN_SPAN * depth / 2
            line = LineString([middle - half * tangent, middle + half * tangent])
            for found in self._in_span(line - columns, depth, name):
                if found.line.dwithin(Point(middle), half - IN_SPAN * depth / 2 + depth):
                    yield found._replace(width=2 * half)

    def at_changes(self) -> Iterator[ShearLine]:
        """On the weaker side of each change of section or level. A drop's edge is punched."""
        for number, zone in enumerate(self.zones, start=1):
            stronger = [
                z.outline for z in self.zones if z.bulk > zone.bulk and z.region.kind != "drop"
            ]
            line = _grown(shapely.union_all([Polygon(), *stronger]), FACE).boundary & zone.outline
            line -= self._punched[zone.depth]
            for number_in_zone, part in enumerate(_lines(line), start=1):
                for side in _sides(part, zone):
                    yield from self._in_span(side, zone.depth, f"edge:{number}.{number_in_zone}")
        for number, step in enumerate(steps(self.floor), start=1):
            if not step.needs_fold:
                depth = self.depth_at(step.line.centroid)
                for found in self._in_span(step.line, depth, f"step:{number}"):
                    yield found._replace(neck=step.neck)

    def across_necks(self) -> Iterator[ShearLine]:
        """From each inward corner of the slab, square across to a free edge that faces it."""
        starts, normals, rings = _inward_corners(self.slab)
        rays = shapely.linestrings(np.stack([starts, starts + LONGEST_NECK * normals], axis=1))
        met = np.asarray(shapely.intersection(rays, self.slab.boundary))
        for start, normal, ring, points in zip(starts, normals, rings, met, strict=True):
            reaches = (shapely.get_coordinates(points) - start) @ normal
            if not (reaches > SNAP).any():
                continue
            line = LineString([start, start + normal * reaches[reaches > SNAP].min()])
            depth = self.depth_at(line.centroid)
            held = line.intersects(self._near[depth]) or line.intersects(self._punched[depth])
            if line.length >= SHORTEST and not held and not self._is_shaded(line, depth):
                yield ShearLine(line, IN_SPAN * depth, f"neck:{ring}")

    def _is_shaded(self, neck: LineString, depth: float) -> bool:
        """Whether it is a sliver between openings that cut a column's perimeter (ACI 318-19
        22.6.4.3). The punching check carries the column's whole reaction without their sector."""
        near = shapely.dwithin(self._columns, neck, SHADING_REACH * depth)
        return neck.length < depth and bool(np.any(near))

    def _beside(self, lines: BaseGeometry, zone: DepthZone) -> Iterator[ShearLine]:
        for line in _lines((lines & zone.outline) - self._punched[zone.depth]):
            for side in _sides(line, zone):
                yield ShearLine(side, AT_SUPPORT * zone.depth, least=self._least(side, zone))

    def _in_span(self, lines: BaseGeometry, depth: float, name: str) -> Iterator[ShearLine]:
        for line in _lines((lines & self.slab) - self._near[depth]):
            middle = line.interpolate(0.5, normalized=True)
            zone = min(self.zones, key=lambda zone: zone.outline.distance(middle))
            yield ShearLine(line, IN_SPAN * depth, name, self._least(line, zone))

    def _least(self, line: LineString, zone: DepthZone) -> float:
        """Nothing helps a line that runs from edge to edge."""
        ends = shapely.points([line.coords[0], line.coords[-1]])
        alone = shapely.dwithin(self._edges[zone], ends, SNAP).all()
        return 0.0 if alone else LEAST * zone.depth

    def _edge_of(self, zone: DepthZone) -> BaseGeometry:
        """Where the slab ends, or gets weaker than in a zone."""
        edge = _closed([z.outline for z in self.zones if z.bulk >= zone.bulk]).boundary
        shapely.prepare(edge)
        return edge

    def _punching_zones(self, depth: float) -> BaseGeometry:
        zones: list[BaseGeometry] = [
            column.buffer(max(PUNCHING_ZONE, self._punched_depths) * depth, quad_segs=4)
            for column in self._columns
        ]
        for end in self.wall_ends:
            around = _grown(end, max(1.0, self._punched_depths) * depth + FACE)
            walls = [self.floor.walls[i] for i in self._walls.query(around).tolist()]
            rest = [
                line.buffer(wall.width / 2 + depth + 2 * FACE, cap_style="flat")
                for wall in walls
                for line in _lines(wall.axis - end)
            ]
            zones.append(around - shapely.union_all([Polygon(), *rest]))
        return shapely.union_all([Polygon(), *zones])

    def _is_in_wall(self, column: Column) -> bool:
        """Whether a wall runs on from two opposite sides of a column."""
        if not len(self._walls.query(column.bearing, "dwithin", 2 * GAP)):
            return False
        around = _grown(column.bearing, GAP)
        walls = self._walls.geometries[self._walls.query(around, "intersects")]
        stubs = (shapely.union_all([Polygon(), *walls]) & around) - column.bearing
        ends = [stub.centroid for stub in shapely.get_parts(stubs) if stub.area > 0]
        between = shapely.MultiPoint(ends).convex_hull
        return len(ends) > 1 and bool(between.dwithin(Point(column.centre), GAP / 2))

    def _presses_on_soffit(self, member: Wall | Beam) -> bool:
        """A wall in tension does not, nor an upstand or a beam within the slab's depth."""
        if isinstance(member, Wall):
            return member.id not in self._in_tension
        beside = member.axis.interpolate(0.5, normalized=True).buffer(member.width / 2 + GAP)
        near = self.floor.region_index.query(beside, "intersects").tolist()
        slab = min((self.floor.regions[index].thickness for index in near), default=0.0)
        return member.material != Material.CONCRETE or member.depth - member.top > slab + SNAP

    def _is_on_member(self, point: tuple[float, float]) -> bool:
        return bool(len(self._tops.query(Point(point), "intersects")))


def _named(tips: Iterable[Tip]) -> dict[str, Tip]:
    count: Counter[str] = Counter()
    named = {}
    for tip in tips:
        count[tip.id] += 1
        named[f"{tip.id}:tip{count[tip.id]}"] = tip
    return named


def _borders(zones: Iterable[DepthZone]) -> BaseGeometry:
    return shapely.union_all([zone.outline.boundary for zone in zones])


def _zones(floor: Floor) -> list[DepthZone]:
    alike = defaultdict(list)
    for region in floor.regions:
        alike[round(region.thickness, 3), region.ribs, region.kind].append(region)
    zones = [
        DepthZone(
            regions[0],
            _closed([region.outline for region in regions]),
            max(floor.mean_depth(regions[0].thickness), 2 * FACE),
        )
        for regions in alike.values()
    ]
    return sorted(zones, key=lambda zone: zone.bulk)


def _grown(shape: BaseGeometry, by: float) -> BaseGeometry:
    return shape.buffer(by, join_style="mitre", mitre_limit=SHARPEST)


def _closed(shapes: Iterable[BaseGeometry]) -> BaseGeometry:
    """The union, without the narrow gaps that the plate model closes."""
    union = shapely.union_all([Polygon(), *shapes], grid_size=1e-4)
    closed = union.buffer(GAP / 2, join_style="mitre").buffer(-GAP / 2, join_style="mitre")
    return shapely.union(closed, union, grid_size=1e-4).buffer(0).simplify(SNAP / 4)


def _lines(shape: BaseGeometry) -> list[LineString]:
    """The unbroken lines in a shape that are long enough to be sections."""
    parts = [part for part in shapely.get_parts(shapely.get_parts(shape)) if part.length > 0]
    merged = shapely.get_parts(shapely.line_merge(shapely.MultiLineString(parts)))
    return [line for line in merged if line.length >= SHORTEST]


def _sides(line: LineString, zone: DepthZone) -> list[LineString]:
    """Round a corner, a line through one-way ribs goes on in bare topping: it is split there."""
    ribs = zone.region.ribs
    if ribs is None or len(ribs.directions) > 1:
        return [line]
    sides = map(LineString, segments_of([line.simplify(SNAP)]))
    return [side for side in sides if side.length >= SHORTEST]


def _axis(footprint: Polygon | None) -> np.ndarray:
    """The direction of a rectangle's side; x for any other shape."""
    if footprint is None or footprint.area < 0.9 * footprint.minimum_rotated_rectangle.area:
        return np.array([1.0, 0.0])
    side = np.diff(shapely.get_coordinates(footprint.minimum_rotated_rectangle)[:2], axis=0)[0]
    return np.asarray(side / np.hypot(*side))


def _inward_corners(slab: BaseGeometry) -> tuple[np.ndarray, np.ndarray, list[int]]:
    """On both edges at each such corner: a point just short of it, the normal into the slab,
    and the number of the outline or hole."""
    rows, numbers = [np.zeros((0, 2), complex)], []
    rings = shapely.get_rings(shapely.get_parts(shapely.orient_polygons(slab.simplify(SNAP))))
    for number, ring in enumerate(rings):
        points = shapely.get_coordinates(ring) @ [1, 1j]
        after = np.diff(points) / np.abs(np.diff(points))
        before = np.roll(after, 1)
        inward = np.angle(after / before) < 0
        for edge, sense in ((before, -1), (after, 1)):
            rows.append(np.column_stack([points[:-1] + sense * FACE * edge, 1j * edge])[inward])
            numbers += [number] * int(inward.sum())
    starts, normals = (np.column_stack([c.real, c.imag]) for c in np.concatenate(rows).T)
    return starts, normals, numbers
