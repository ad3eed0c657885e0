"""Concrete walls as beams that stiffen a raft, joined where they touch."""

import math
from collections.abc import Sequence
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


def stiffeners_of(loads: Sequence[FootingLoad], size: float) -> list[Stiffener]:
    """Of the bearing concrete walls, with nodes about ``size`` apart."""
    pieces = [
        (number, piece)
        for number, load in enumerate(loads)
        if load.kind == "wall" and load.material == Material.CONCRETE and load.carries
        for piece in load.pieces
    ]
    shapes = [(number, piece, *sides_of(piece)) for number, piece in pieces]
    shapes = [x for x in shapes if x[3][0] > size and x[1].area > STRAIGHT * x[3].prod()]
    centres = shapely.get_coordinates(shapely.centroid([x[1] for x in shapes]))
    found = []
    for (number, piece, axes, sides), centre in zip(shapes, centres, strict=True):
        # Where the axis of a wall that touches it crosses its own, which may be past its end.
        corners = [
            float((middle - centre) @ other[1] / (axes[0] @ other[1]))
            for (_, beside, other, _), middle in zip(shapes, centres, strict=True)
            if abs(axes[0] @ other[1]) > SQUARE and piece.dwithin(beside, TOUCHING)
        ]
        points = centre + np.outer(_stations(corners, sides[0], size), axes[0])
        found.append(Stiffener(number, points, float(sides[1]), min(loads[number].height, TALLEST)))
    return found


def _stations(corners: Sequence[float], length: float, size: float) -> Floats:
    """At its corners and its ends, and evenly between them."""
    fixed: list[float] = []
    for station in (*corners, -length / 2, length / 2):
        if all(abs(station - other) > CLOSEST for other in fixed):
            fixed.append(station)
    fixed.sort()
    counts = [math.ceil(gap / size - 1e-6) for gap in np.diff(fixed)]
    return np.asarray(np.interp(np.arange(sum(counts) + 1), np.cumsum([0, *counts]), fixed))
