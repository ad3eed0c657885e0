"""Concrete walls as beams that stiffen a raft, joined where they touch."""

import math
from collections.abc import Iterator, Sequence
from typing import NamedTuple

import numpy as np
import shapely
from scipy import sparse

from slabengine.analysis.arrays import Floats
from slabengine.footings.cells import sides_of
from slabengine.model import Material
from slabengine.model.footings import FootingLoad

TALLEST = 3.0  # of a wall, that works with the raft
CRACKED = 0.5  # of its gross stiffness, for cracks and for its deformation in shear
TOUCHING = 0.03
SQUARE = 0.5  # the sine from which two walls meet at a corner
STRAIGHT = 0.9  # of the rectangle round it, that a straight wall fills
CLOSEST = 0.2  # between two nodes


class Stiffener(NamedTuple):
    """One straight length of a wall, with nodes along its axis."""

    load: int  # its number among the footing's
    points: Floats
    width: float
    height: float

    @property
    def steps(self) -> Floats:
        return np.asarray(np.hypot(*np.diff(self.points, axis=0).T))

    @property
    def inertia(self) -> float:
        return CRACKED * self.width * self.height**3 / 12

    @property
    def lengths(self) -> Floats:
        """That each inner node stands for."""
        return np.asarray((self.steps[1:] + self.steps[:-1]) / 2)

    @property
    def curvatures(self) -> sparse.csr_array:
        """From the settlements of its nodes to the curvatures at the inner ones."""
        slopes = np.diff(np.eye(len(self.points)), axis=0) / self.steps[:, None]
        return sparse.csr_array(np.diff(slopes, axis=0) / self.lengths[:, None])


class _StraightWall(NamedTuple):
    load: int
    outline: shapely.Polygon
    centre: Floats
    axes: Floats  # along it, and across it
    length: float
    width: float


def stiffeners_of(loads: Sequence[FootingLoad], size: float) -> list[Stiffener]:
    """Of the bearing concrete walls, with nodes about ``size`` apart."""
    walls, found = list(_straight_walls(loads, size)), []
    for wall in walls:
        stations = _stations(_corners(wall, walls), wall.length, size)
        points = wall.centre + np.outer(stations, wall.axes[0])
        height = min(loads[wall.load].height, TALLEST)
        found.append(Stiffener(wall.load, points, wall.width, height))
    return found


def _straight_walls(loads: Sequence[FootingLoad], shortest: float) -> Iterator[_StraightWall]:
    for number, load in enumerate(loads):
        bears = load.kind == "wall" and load.material == Material.CONCRETE and load.carries
        for piece in load.pieces if bears else ():
            axes, (length, width) = sides_of(piece)
            if length > shortest and piece.area > STRAIGHT * length * width:
                centre = shapely.get_coordinates(piece.centroid)[0]
                yield _StraightWall(number, piece, centre, axes, float(length), float(width))


def _corners(wall: _StraightWall, walls: Sequence[_StraightWall]) -> list[float]:
    """Where the axes of the walls that touch it cross its own, which may be past its end."""
    along = wall.axes[0]
    return [
        float((other.centre - wall.centre) @ other.axes[1] / (along @ other.axes[1]))
        for other in walls
        if abs(along @ other.axes[1]) > SQUARE and wall.outline.dwithin(other.outline, TOUCHING)
    ]


def _stations(corners: Sequence[float], length: float, size: float) -> Floats:
    """At its corners and its ends, and evenly between them."""
    fixed: list[float] = []
    for station in (*corners, -length / 2, length / 2):
        if all(abs(station - other) > CLOSEST for other in fixed):
            fixed.append(station)
    fixed.sort()
    counts = [math.ceil(gap / size - 1e-6) for gap in np.diff(fixed)]
    return np.asarray(np.interp(np.arange(sum(counts) + 1), np.cumsum([0, *counts]), fixed))
