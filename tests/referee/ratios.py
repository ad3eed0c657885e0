"""ACI 318-19's ratios from the referee's own forces, by kind. In doubt, they are the lower."""

import math
from itertools import product

import numpy as np
import shapely
from shapely import LineString

from tests.referee import plans
from tests.referee.mindlin import CELL, DEAD, LIVE, Plate, points_along
from tests.referee.plans import BAR, COVER

ROOT_FC = math.sqrt(plans.FC / 1e3) * 1e3
PHI_SHEAR, PHI_FLEXURE = 0.75, 0.9
AT_WALL, IN_SPAN = 8, 16  # widths over which shear spreads, in effective depths
WHOLE = 1000
BENDING_WIDTH = 3.0


def referee_ratios(plan):
    plate = Plate(plan)
    ratios = {"uplift": _overturning(plate)}
    if plate.tips or ratios["uplift"] > 1:
        return ratios
    if plan.beams:
        return ratios | {"beam_shear": max(_beam_shear(plate, beam) for beam in plan.beams)}
    return ratios | {
        "one_way_shear": max(_one_way_shear(plate), default=0.0),
        "punching": max(_punching(plate), default=0.0),
        "flexure": max(_flexure(plate), default=0.0),
    }


def _depth(thickness, normal):
    """Of the bars that cross a section: those along y lie inside."""
    return thickness - COVER - BAR * (1.5 if abs(normal[1]) > 0.999 else 0.5)


def steel_per_width(plan):
    return math.pi * BAR**2 / 4 / plan.spacing


def _size_effect(depth):
    return min(math.sqrt(2 / (1 + 4 * depth)), 1.0)


def _normal(line):
    (x0, y0), (x1, y1) = line.coords[0], line.coords[-1]
    return np.array([y1 - y0, x0 - x1]) / line.length


def _pieces(line, area):
    parts = shapely.get_parts(shapely.line_merge(shapely.MultiLineString(_lines(line & area))))
    return [part for part in parts if part.length > 4 * CELL]


def _lines(shape):
    return [part for part in shapely.get_parts(shape) if part.length > 0]


def _worst_mean(values, step, width):
    """The largest magnitude of a mean over some width, or over them all if they are fewer."""
    count = min(max(round(width / step), 1), len(values))
    return np.abs(np.convolve(values, np.ones(count) / count, "valid")).max()


def _shear_on(plate, line, depths, whole_only=False):
    """Table 22.5.5.1(c), on each stretch of a line that lies in the slab."""
    normal = _normal(line)
    for piece in _pieces(line, plate.plan.outline):
        points, step = points_along(piece)
        depth = _depth(plate.thickness_at(*points[len(points) // 2]), normal)
        if whole_only and piece.length < depths * depth:
            continue
        shear = _worst_mean(normal @ plate.stresses(points)[3:], step, depths * depth)
        stress = (
            0.66 * _size_effect(depth) * (steel_per_width(plate.plan) / depth) ** (1 / 3) * ROOT_FC
        )
        yield shear / (PHI_SHEAR * stress * depth)


def _one_way_shear(plate):
    plan = plate.plan
    inside = shapely.union_all([slab.outline for slab in plan.slabs]).buffer(-CELL)
    for wall in plan.walls:
        middle = wall.axis.centroid
        depth = _depth(plate.thickness_at(middle.x, middle.y), (1, 0))
        # A free end within the slab is a matter of punching.
        ends = [end for end in wall.axis.boundary.geoms if inside.contains(end)]
        axis = wall.axis - shapely.union_all([e.buffer(wall.width + 2 * depth) for e in ends] or [])
        axis = axis if ends else wall.axis
        near = any(load.shape.distance(wall.outline) < 0.9 * depth for load in plan.loads)
        offset = wall.width / 2 + (CELL / 2 if near else depth)
        for side in (-offset, offset) if axis.length else ():
            yield from _shear_on(plate, axis.offset_curve(side), AT_WALL, whole_only=bool(ends))
    for load in plan.loads:
        if not load.shape.area:
            for side in (-1.5 * CELL, 1.5 * CELL):
                yield from _shear_on(plate, load.shape.offset_curve(side), IN_SPAN)
    reach = max(slab.thickness for slab in plan.slabs)
    for line in _across_the_floor(plate, reach):
        if len(_pieces(line, plan.outline)) == 1:
            yield from _shear_on(plate, line, WHOLE)


def _across_the_floor(plate, clear):
    """Lines along x and y through the middles of cells, that stay clear of the supports."""
    plan = plate.plan
    supports = shapely.union_all([each.outline for each in (*plan.columns, *plan.walls)])
    x0, y0, x1, y1 = plan.outline.bounds
    xs, ys = (np.unique(plate.centres[:, axis].round(6)) for axis in (0, 1))
    lines = [LineString([(x, y0), (x, y1)]) for x in xs] + [
        LineString([(x0, y), (x1, y)]) for y in ys
    ]
    return [line for line in lines if line.distance(supports) > clear]


def _flexure(plate):
    plan = plate.plan
    force = steel_per_width(plan) * plans.FY
    lines = _across_the_floor(plate, CELL / 4)
    if plan.family == "skew_wing":  # its bars follow the wing
        lines = [plan.loads[0].shape]
    for line in lines:
        nx, ny = normal = _normal(line)
        for piece in _pieces(line, plan.outline):
            points, step = points_along(piece, CELL)
            thickness = max(plate.thickness_at(*point) for point in points[[0, -1]])
            moments = [nx * nx, ny * ny, 2 * nx * ny] @ plate.stresses(points)[:3]
            lever = _depth(thickness, normal) - force / (0.85 * plans.FC) / 2
            yield _worst_mean(moments, step, BENDING_WIDTH) / (PHI_FLEXURE * force * lever)


def _punching(plate):
    for column, forces in zip(plate.plan.columns, plate.columns, strict=True):
        yield _punching_at(plate, column.outline, *forces)
    for load in plate.plan.loads:
        if load.shape.area and all(load.shape.distance(w.outline) > 0.6 for w in plate.plan.walls):
            yield _punching_at(plate, load.shape, -(DEAD * load.dead + LIVE * load.live), 0.0, 0.0)


def _punching_at(plate, outline, reaction, moment_x, moment_y):
    """22.6.5.2 and 8.4.4.2, on a perimeter taken point by point."""
    plan, centre = plate.plan, shapely.get_coordinates(outline.centroid)[0]
    thickness = plate.thickness_at(*centre)
    depth = thickness - COVER - BAR
    area = outline.buffer(depth / 2, join_style="mitre")
    if not plan.walls:  # the edge behind a wall is not free
        area = _least_section(plan, area)
    points, step = points_along(area.exterior, 0.005)
    points = points[shapely.contains_xy(plan.outline, *points.T)]
    sides = np.ptp(points, axis=0) + step
    alpha = 40 - 10 * sum(sides < np.ptp(np.reshape(area.bounds, (2, 2)), axis=0) - 0.02)
    for hole in plan.holes:
        if hole.distance(outline) < 4 * thickness:
            rays = shapely.linestrings(
                np.stack([0 * points + centre, centre + 50 * (points - centre)], axis=1)
            )
            points = points[~shapely.intersects(rays, hole)]
    length, centroid = len(points) * step, points.mean(axis=0)
    inside = (area & plan.outline).area
    relief = (DEAD * (plans.UNIT_WEIGHT * thickness + plan.dead) + LIVE * plan.live) * inside
    arms = points - centroid
    shares = 1 - 1 / (1 + 2 / 3 * np.sqrt(sides / sides[::-1]))
    moments = shares * ([moment_x, moment_y] - reaction * (centroid - centre))
    inertia = depth * arms.T @ arms * step + np.diag(2 * sides * depth**3 / 12)
    direct = (reaction - relief * (reaction > 0)) / (length * depth)
    stress = direct + arms @ np.linalg.solve(inertia, moments)
    a, b = sorted(np.ptp(np.reshape(outline.bounds, (2, 2)), axis=0))
    factor = min(0.33, 0.17 * (1 + 2 * a / b), 0.083 * (2 + alpha * depth / length))
    return np.abs(stress).max() / (PHI_SHEAR * factor * _size_effect(depth) * ROOT_FC)


def _least_section(plan, closed):
    """22.6.4.1: b0 is a minimum, so a section runs out to the edges where that is shorter."""
    slab = shapely.union_all([each.outline for each in plan.slabs])
    gaps = np.abs(np.subtract(slab.bounds, closed.bounds))
    nearer = gaps < np.roll(gaps, 2)
    beyond = np.add(slab.bounds, np.array([-1, -1, 1, 1]) * CELL)
    ways = (nearer & np.tile(axes, 2) for axes in product((False, True), repeat=2))
    boxes = [shapely.box(*np.where(way, beyond, closed.bounds)) for way in ways]
    return min(boxes, key=lambda each: round((each.exterior & slab).length, 6))


def _beam_shear(plate, beam):
    """The web's shear at d from each face, against the most that stirrups allow (22.5.1.2)."""
    depth, plan = beam.depth - 0.05, plate.plan
    first, last = (column.outline.bounds for column in plan.columns)
    shears = []
    for face, inward in ((first[2], 1), (last[0], -1)):
        near = any(load.shape.distance(shapely.Point(face, 0)) < 0.9 * depth for load in plan.loads)
        x = face + inward * (1.5 * CELL if near else depth)
        offsets = np.arange(-beam.width / 2 + CELL / 2, beam.width / 2, CELL)
        points = np.column_stack([np.full(len(offsets), x), offsets])
        shears.append(abs(plate.stresses(points)[3].sum()) * CELL)
    return max(shears) / (PHI_SHEAR * (0.17 + 0.66) * ROOT_FC * beam.width * depth)


def _overturning(plate):
    """About the last line of loose supports along x: factored outside it, 0.9·D inside."""
    plan = plate.plan
    if not all([wall.masonry for wall in plan.walls] + [column.steel for column in plan.columns]):
        return 0.0
    pivot = max(each.outline.centroid.x for each in (*plan.walls, *plan.columns))
    arms = plate.centres[:, 0] - pivot
    tipping = (DEAD * plate.dead + LIVE * plate.live) @ arms.clip(0)
    return tipping / (0.9 * plate.dead @ (-arms).clip(0))
