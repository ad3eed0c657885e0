"""Where rails of studs or stirrups leave a support, and how far they stay in the slab."""

import math
from collections.abc import Iterator, Sequence
from typing import NamedTuple

import numpy as np
import shapely

from slabengine.analysis.actions import Floats
from slabengine.checks.connections.locations.location import PunchingLocation
from slabengine.checks.connections.locations.stress import SectionStress
from slabengine.units import MM

LEAST_GAP = 75 * MM  # between rails
CORNER_INSET = 25 * MM
SIDE_COVER = 40 * MM
MORE_IN_FAN = 2  # rails that a fan may have beyond the fewest


class Arm(NamedTuple):
    """Parallel rails that leave one side of a support."""

    starts: Floats  # on its face
    way: Floats
    side: float


def arms_of(own: SectionStress, counts: Sequence[int]) -> list[Arm]:
    """Rails on the four sides of a support, but for those that cross no effective perimeter."""
    shape, axes = own.location.shape, own.perimeter.axes
    corners = (shapely.get_coordinates(shape.outline) - shape.centre) @ axes.T
    low, high = corners.min(axis=0), corners.max(axis=0)
    effective, distance = own.perimeter.line, own.location.perimeter_distance
    arms = []
    for along, across in ((0, 1), (1, 0)):
        side = high[across] - low[across]
        inset = 0.15 * side if shape.round else min(CORNER_INSET, side / 4)
        offsets = np.linspace(low[across] + inset, high[across] - inset, counts[across])
        for sign in (1, -1):
            way = sign * axes[along]
            levels = _face_levels(corners[:, across], sign * corners[:, along], offsets)
            starts = shape.centre + np.outer(offsets, axes[across]) + np.outer(levels, way)
            rays = shapely.linestrings(np.stack([starts, starts + 3 * distance * way], axis=1))
            crossing = shapely.intersects(rays, effective)
            if crossing.any():
                arms.append(Arm(starts[crossing], way, float(side)))
    return arms


def _face_levels(across: Floats, along: Floats, offsets: Floats) -> Floats:
    """How far a convex outline reaches in one direction, at each offset across it."""
    runs = np.diff(across)
    with np.errstate(divide="ignore", invalid="ignore"):
        shares = (offsets[:, None] - across[:-1]) / runs
        levels = along[:-1] + shares * np.diff(along)
    return np.asarray(np.where((shares >= 0) & (shares <= 1), levels, -np.inf).max(axis=1))


def arrangements(own: SectionStress, gap: float, paired: bool) -> Iterator[list[Arm]]:
    """Arms with the fewest rails that the widest gap allows, then with more, as many as fit."""
    shape, step = own.location.shape, 2 if paired else 1
    spread = 0.7 * shape.sides if shape.round else shape.sides - 2 * CORNER_INSET
    fewest = [step * math.ceil(max(math.ceil(s / gap - 1e-9) + 1, 2) / step) for s in spread]
    room = [
        max(least, step * int((s / LEAST_GAP + 1) / step))
        for least, s in zip(fewest, spread, strict=True)
    ]
    for extra in range(0, max(np.subtract(room, fewest)) + 1, step):
        arms = arms_of(own, np.minimum(np.add(fewest, extra), room).tolist())
        if paired:
            arms = [
                arm._replace(starts=arm.starts[: len(arm.starts) // 2 * 2])
                for arm in arms
                if len(arm.starts) > 1
            ]
        if arms:
            yield arms


def rail_points(
    location: PunchingLocation, arms: Sequence[Arm], distances: Floats, paired: bool
) -> list[Floats]:
    """Each rail's points, as far as it stays in the slab. A stirrup's legs end together."""
    outline, rails = location.around.plan.floor.outline, []
    for starts, way, _ in arms:
        points = starts[:, None] + distances[:, None] * way
        ahead = points + SIDE_COVER * way
        inside = shapely.intersects_xy(outline, *points.T) & shapely.intersects_xy(
            outline, *ahead.T
        )
        counts = np.maximum(np.cumprod(inside.T, axis=1).sum(axis=1), 1)
        if paired:
            counts = counts.reshape(-1, 2).min(axis=1).repeat(2)
        rails += [rail[:count] for rail, count in zip(points, counts, strict=True)]
    return rails


def fanned(own: SectionStress, gap: float, reach: float, outer_gap: float) -> Iterator[list[Arm]]:
    """Rails square to the faces, with fans between them at the corners: no more than ``gap`` apart
    at the critical section, nor ``outer_gap`` at this reach. Then more in each fan."""
    shape, axes = own.location.shape, own.perimeter.axes
    distance, effective = own.location.perimeter_distance, own.perimeter.line
    radius = shape.sides[0] / 2 if shape.round else 0.0
    step = 2 * math.asin(min(gap / (distance + radius), outer_gap / (reach + radius), 2.0) / 2)
    corners = shapely.get_coordinates(shape.outline)[:-1]
    square = [] if shape.round else next(arrangements(own, gap, paired=False), [])
    fewest = math.ceil(math.pi / 2 / step - 1e-9)
    for parts in range(fewest, fewest + MORE_IN_FAN + 1):
        turns = np.array([i for i in range(4 * parts) if shape.round or i % parts]) / parts
        ways = np.column_stack([np.cos(turns * np.pi / 2), np.sin(turns * np.pi / 2)]) @ axes
        starts = corners[(ways @ corners.T).argmax(axis=1)]
        starts = shape.centre + radius * ways if shape.round else starts
        rays = shapely.linestrings(np.stack([starts, starts + 3 * distance * ways], axis=1))
        inside = shapely.intersects_xy(own.perimeter.zone, *(starts + distance / 2 * ways).T)
        rows = np.flatnonzero(shapely.intersects(rays, effective) & inside)
        if arms := [*square, *(Arm(starts[[i]], ways[i], 0.0) for i in rows)]:
            yield arms
