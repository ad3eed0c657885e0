"""The shear and moment across a diaphragm, from the equilibrium of what lies to one side."""

from collections.abc import Iterator, Sequence
from typing import NamedTuple

import numpy as np
import shapely
from shapely.geometry.base import BaseGeometry

from slabengine.analysis.arrays import Floats
from slabengine.diaphragms.forces import ForceOnDiaphragm

CELLS = 48  # each way, that the slab's mass is gathered into
EVEN_CUTS = 16
MOST_FACES = 12  # of the supports with the largest forces, that are cut beside
BESIDE = 0.05
ALONG_WALL = (np.arange(4) + 0.5) / 4
NARROWEST = 0.6  # a shorter cut only takes off a corner
SLIVER = 0.01


class DiaphragmCut(NamedTuple):
    """Forces by case, on the slab that a straight line crosses."""

    line: BaseGeometry
    length: float  # of slab
    depth: float  # from its one end to the other
    shear: Floats
    moment: Floats
    axial: Floats


def balanced(outline: BaseGeometry, supports: Sequence[ForceOnDiaphragm]) -> tuple[Floats, Floats]:
    """Points and their forces (point, case, 2): of the supports, and of the slab's inertia."""
    points, forces = [], []
    for each in supports:
        shares = ALONG_WALL if each.thickness else ALONG_WALL[:1]
        points += [each.start + share * (each.end - each.start) for share in shares]
        forces += [each.forces / len(shares)] * len(shares)
    lines = shapely.shortest_line(outline, shapely.points(points))
    held, reactions = shapely.get_coordinates(lines)[::2], np.array(forces)
    cells = _cells(outline)
    centre = cells.mean(axis=0)
    arms = cells - centre
    torque = _moments(held - centre, reactions).sum(axis=0)
    turning = np.column_stack([-arms[:, 1], arms[:, 0]]) / (arms**2).sum()
    inertia = reactions.sum(axis=0) / len(cells) + turning[:, None] * torque[:, None]
    return np.vstack([held, cells]), np.concatenate([reactions, -inertia])


def _cells(outline: BaseGeometry) -> Floats:
    x0, y0, x1, y1 = outline.bounds
    shares = (np.arange(CELLS) + 0.5) / CELLS
    x, y = (each.ravel() for each in np.meshgrid(x0 + shares * (x1 - x0), y0 + shares * (y1 - y0)))
    return np.column_stack([x, y])[shapely.intersects_xy(outline, x, y)]


def _moments(arms: Floats, forces: Floats) -> Floats:
    return arms[:, None, 0] * forces[..., 1] - arms[:, None, 1] * forces[..., 0]


def cuts_of(outline: BaseGeometry, supports: Sequence[ForceOnDiaphragm]) -> Iterator[DiaphragmCut]:
    """Along x and along y: evenly, beside the supports that take most, and through openings."""
    points, forces = balanced(outline, supports)
    for axis in (0, 1):
        for station in _stations(outline, supports, axis):
            for side in (0, 1):
                yield from _beside(outline, points, forces, axis, station, side)


def _stations(outline: BaseGeometry, supports: Sequence[ForceOnDiaphragm], axis: int) -> Floats:
    low, high = outline.bounds[axis::2]
    stations = np.linspace(low, high, EVEN_CUTS + 1).tolist()
    sizes = np.array([np.abs(each.forces[:, 1 - axis]).max() for each in supports])
    least = np.sort(sizes)[-MOST_FACES:][0] * (1 - 1e-6)
    for each, force in zip(supports, sizes, strict=True):
        if force >= least:
            middle, reach = (each.start + each.end)[axis] / 2, each.thickness / 2 + BESIDE
            stations += [middle - reach, middle + reach]
    holes = [ring for part in shapely.get_parts(outline) for ring in part.interiors]
    for ring in (ring for ring in holes if ring.length > 4 * NARROWEST):
        first, last = ring.bounds[axis::2]
        stations += [first + BESIDE, last - BESIDE]
    found = np.array(stations)
    found = found[(found > low + BESIDE) & (found < high - BESIDE)]
    return found[np.unique(found.round(3), return_index=True)[1]]


def _beside(
    outline: BaseGeometry, points: Floats, forces: Floats, axis: int, station: float, side: int
) -> Iterator[DiaphragmCut]:
    """A cut for each piece of slab on one side, so that a wing carries its own load."""
    bounds = np.add(outline.bounds, (-1, -1, 1, 1))
    ends = bounds.reshape(2, 2).copy()
    ends[:, axis], bounds[axis + 2 * side] = station, station
    pieces = shapely.get_parts(outline.intersection(shapely.box(*bounds)))
    within = (points[:, axis] < station) == bool(side)
    for piece in pieces:
        line = piece.buffer(1e-6, join_style="mitre") & shapely.LineString(ends)
        if line.length < NARROWEST:
            continue
        own = within
        if len(pieces) > 1:
            own = within & shapely.intersects_xy(
                piece.buffer(SLIVER, join_style="mitre"), *points.T
            )
        first, last = np.reshape(line.bounds, (2, 2))
        total = forces[own].sum(axis=0)
        moment = _moments(points[own] - (first + last) / 2, forces[own]).sum(axis=0)
        depth = float(np.ptp([first, last], axis=0).max())
        yield DiaphragmCut(
            line, line.length, depth, abs(total[:, 1 - axis]), abs(moment), abs(total[:, axis])
        )
