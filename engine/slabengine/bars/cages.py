"""The bars of a line of beams, as an elevation shows them."""

import math
from dataclasses import dataclass
from typing import Literal, NamedTuple

import numpy as np
from numpy.typing import ArrayLike

from slabengine.bars.arrays import Array
from slabengine.bars.groups import BarGroup
from slabengine.model import XY
from slabengine.model.bars import BarSize
from slabengine.text import Text


class BeamAxes(NamedTuple):
    """Distances along a beam, to the left of its axis, and above its top."""

    start: XY
    end: XY
    top: float = 0.0  # at the start, above the floor's elevation
    grade: float = 0.0

    @property
    def length(self) -> float:
        return math.dist(self.start, self.end)

    @property
    def _matrix(self) -> Array:
        (x0, y0), (x1, y1), length = self.start, self.end, self.length
        cos, sin = (x1 - x0) / length, (y1 - y0) / length
        return np.array([[cos, sin, self.grade], [-sin, cos, 0.0], [0.0, 0.0, 1.0]])

    def to_floor(self, points: ArrayLike) -> Array:
        return np.asarray(np.asarray(points) @ self._matrix + (*self.start, self.top))

    def from_floor(self, points: ArrayLike) -> Array:
        return np.asarray(
            np.subtract(points, (*self.start, self.top)) @ np.linalg.inv(self._matrix)
        )


class StirrupZone(NamedTuple):
    """Evenly spaced stirrups. ``start`` and ``end`` are the stations of the first and the last."""

    start: float
    end: float
    size: BarSize
    legs: int
    spacing: float
    number: int


@dataclass(frozen=True)
class BeamCage:
    """Spans of one section that follow each other in a straight line, with their bars."""

    name: str  # unique in its floor
    beams: tuple[str, ...]  # the id of each span's beam
    axes: BeamAxes  # from the far side of the first support to that of the last
    width: float
    depth: float
    spans: tuple[tuple[float, float], ...]  # the stations of their supports' faces
    groups: tuple[BarGroup, ...]  # in the floor's axes
    zones: tuple[StirrupZone, ...]
    source: Literal["designed", "stated", "modelled"] = "designed"
    # The rules that its designed bars could not be made to meet: a span's index, title and clause.
    unmet: tuple[tuple[int, Text, str], ...] = ()

    @property
    def mass(self) -> float:
        return sum(group.mass for group in self.groups)

    def elevation(self, group: BarGroup) -> Array:
        """Every bar of a group in the beam's axes, as (bar, point, along-aside-up)."""
        return self.axes.from_floor(group.polylines())
