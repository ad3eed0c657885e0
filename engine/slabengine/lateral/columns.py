"""Each storey of each column: what it stands on, and the bar that it is."""

import math
from collections.abc import Mapping, Sequence
from dataclasses import dataclass

import numpy as np
from shapely import Polygon

from slabengine.analysis.plate.beam_strips import direction_of
from slabengine.analysis.plate.supports import MASONRY_MODULUS
from slabengine.analysis.sections import plan_inertia
from slabengine.lateral.elements import SHEAR_AREA
from slabengine.lateral.levels import AT_LEVEL, BESIDE, SAME_LEVEL, PlacedFloor, centre_of
from slabengine.lateral.options import LateralOptions, Modulus
from slabengine.lateral.skeleton import BarStiffness, FrameBar
from slabengine.model import XY, Beam, Column, Material, Upright

RUNS_ON = 0.8  # a column whose foot is this far under a floor passes it
FRAMES_IN = math.cos(math.radians(50))  # a beam this near to a direction stiffens the joint in it
MOST_RIGID = 0.7  # of a column's height
SHORTEST = 0.1


@dataclass(frozen=True, eq=False)
class ColumnLift:
    """A column from the floor that it holds down to a floor, or to the ground."""

    column: Column
    head: PlacedFloor
    outline: Polygon  # in the world
    top: float
    bottom: float
    foot: PlacedFloor | None


def column_lifts(
    floors: Sequence[PlacedFloor], uprights: Mapping[str, Upright]
) -> list[ColumnLift]:
    """The columns of all floors. One that two floors share is listed for both."""
    lifts, downward = [], sorted(floors, key=lambda each: -each.floor.elevation)
    for head in floors:
        for column, outline in zip(head.floor.columns, head.columns.geometries, strict=True):
            top, upright = head.level_at(centre_of(outline)), uprights.get(column.id)
            lower = (each for each in downward if each is not head and each.reach[0] < top)
            start = top - max(column.below.height, SHORTEST)
            bottom, foot = _foot(outline, top, start, list(lower), upright or Upright("", 0.0, ()))
            lifts.append(ColumnLift(column, head, outline, top, bottom, foot))
    return lifts


def _foot(
    outline: Polygon, top: float, start: float, floors: Sequence[PlacedFloor], upright: Upright
) -> tuple[float, PlacedFloor | None]:
    """``start`` is the level of the next slab beside it, which it may only pass."""
    ground = start
    for floor in floors:
        level = floor.level_at(centre_of(outline))
        if level > top - SAME_LEVEL:
            continue
        if len(floor.columns.query(outline, "intersects")):
            return level, floor
        if level > start + AT_LEVEL:
            continue
        if _stands_on(floor, level, outline, upright):
            return level, floor
        if upright.foot is not None and abs(level - ground) < AT_LEVEL:
            ground = upright.foot if upright.foot < level - RUNS_ON else ground
    return ground, None


def _stands_on(floor: PlacedFloor, level: float, outline: Polygon, upright: Upright) -> bool:
    if any(seat.floor == floor.name for seat in upright.seats):
        return True
    if len(floor.walls.query(outline, "intersects")):
        return True
    passes = upright.foot is not None and upright.foot < level - RUNS_ON
    return not passes and floor.plan.intersects(outline.centroid)


def column_bar(
    lift: ColumnLift, nodes: tuple[int, int], modulus: Modulus, options: LateralOptions
) -> FrameBar:
    """On its principal axes. One that is not concrete is pinned at both ends."""
    column, centre = lift.column, centre_of(lift.outline)
    turn, inertias = _principal(column.outline)
    concrete, area = column.below.concrete, column.outline.area
    young = MASONRY_MODULUS if column.material == Material.MASONRY else modulus(concrete)
    shear = young / (2 * (1 + concrete.poisson))
    light = (column.id, lift.head.name) in options.light_columns
    factor = column.tied * (options.light_factor if light else options.factors.column)
    torsion = area**4 / (40 * sum(inertias))  # Saint-Venant's, for any compact section
    section = BarStiffness(
        young * area,
        factor * shear * torsion,
        (factor * young * inertias[0], factor * young * inertias[1]),
        (SHEAR_AREA * shear * area,) * 2,
    )
    angle = turn + lift.head.floor.placement.angle
    zones = np.array(_zones(lift, angle)) * options.joint_rigidity
    longest = MOST_RIGID * (lift.top - lift.bottom)
    zones *= longest / np.maximum(zones.sum(axis=1, keepdims=True), longest)
    (a, b), (c, d) = zones.tolist()
    ends = (*centre, lift.bottom), (*centre, lift.top)
    y_axis = math.cos(angle), math.sin(angle), 0.0
    return FrameBar(
        column.id, lift.head.name, "column", nodes, ends, section, y_axis, ((a, b), (c, d))
    )


def _principal(outline: Polygon) -> tuple[float, XY]:
    """The angle of a principal axis, and the inertias against sway along it and across it."""
    x, y, xy = plan_inertia(outline)
    if abs(xy) < 1e-4 * (x + y):
        return 0.0, (x, y)
    radius = math.hypot((x - y) / 2, xy)
    return math.atan2(2 * xy, x - y) / 2, ((x + y) / 2 + radius, (x + y) / 2 - radius)


def _zones(lift: ColumnLift, angle: float) -> list[XY]:
    """The lengths inside the floors at its foot and head, for sway along each of its axes."""
    column = lift.column
    slab = lift.head.floor.region_at(column.centre).thickness
    slab += column.capital.depth if column.capital else 0.0
    over, under = _beams_at(lift.head, lift.outline), _beams_at(lift.foot, lift.outline)
    zones = []
    for sway in (angle, angle + math.pi / 2):
        drops = [b.depth - b.top for b, to in over if abs(math.cos(to - sway)) > FRAMES_IN]
        upstands = [b.top for b, to in under if abs(math.cos(to - sway)) > FRAMES_IN]
        zones.append((max([0.0, *upstands]), max([slab, *drops])))
    return zones


def _beams_at(floor: PlacedFloor | None, outline: Polygon) -> list[tuple[Beam, float]]:
    """The concrete beams that meet a column, each with its angle in the world."""
    if floor is None:
        return []
    beams = [floor.floor.beams[i] for i in floor.beams.query(outline, "dwithin", BESIDE)]
    return [
        (beam, math.atan2(*direction_of(beam)[::-1]) + floor.floor.placement.angle)
        for beam in beams
        if is_framing(beam)
    ]


def is_framing(beam: Beam) -> bool:
    """Whether a beam takes moment from its supports. Steel is taken as pinned."""
    return beam.material == Material.CONCRETE and not beam.is_wall and beam.length > 0
