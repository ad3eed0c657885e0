"""The precompression that stiff walls take from a slab by holding it against shortening."""

from collections import defaultdict
from collections.abc import Iterator

import numpy as np

from slabengine.analysis.arrays import Floats
from slabengine.analysis.plate.supports import MIN_HEIGHT
from slabengine.codes.code import Code
from slabengine.model import DIRECTIONS, Direction, Floor, Wall
from slabengine.text import Text
from slabengine.units import Dim, Quantity

IN_PLANE = 0.25  # the least cos² between a wall and the direction that it holds
QUARTERS = (0.25, 0.75)  # a wall holds the slab at these shares of its length
SHEAR_FORM = 1.2
WORTH_SAYING = 0.05


class WallRestraint:
    """The slab as a bar along one direction, on its concrete walls as springs.

    Each wall is a cantilever from the floor below, which does not shorten.
    """

    def __init__(self, floor: Floor, code: Code, direction: Direction) -> None:
        self.direction, axis = direction, DIRECTIONS.index(direction)
        springs: dict[float, float] = defaultdict(float)
        self.walls = [w for w in floor.walls if w.tied and _alignment(w, axis) > IN_PLANE]
        for wall in self.walls:
            for share in QUARTERS:
                station = wall.start[axis] + share * (wall.end[axis] - wall.start[axis])
                springs[round(station, 2)] += _stiffness(wall, code) * _alignment(wall, axis) / 2
        self.stations = np.array(sorted(springs))
        self._kept = np.ones(len(springs) + 1)
        if len(springs) > 1:
            stiffness = np.array([springs[station] for station in self.stations])
            bars = _axial_rigidity(floor, code, axis) / np.diff(self.stations)
            self._kept[1:-1] = _forces_between(stiffness, bars)

    def kept(self, station: float) -> float:
        """The share of the tendons' force that stays in the slab."""
        return float(self._kept[np.searchsorted(self.stations, station)])

    def notes(self) -> Iterator[Text]:
        held = np.flatnonzero(self._kept < 1 - WORTH_SAYING)
        if len(held):
            yield Text(
                "Concrete walls hold the slab against shortening along {direction}, over {length} "
                "between them, and absorb up to {share} % of its precompression there. The checks "
                "take that off. Design the walls for it, or free the slab from them until it has "
                "shortened.",
                direction=self.direction,
                length=Quantity(self.stations[held[-1]] - self.stations[held[0] - 1], Dim.LENGTH),
                share=round(100 * (1 - self._kept.min())),
            )


def _alignment(wall: Wall, axis: int) -> float:
    return ((wall.end[axis] - wall.start[axis]) / max(wall.length, 1e-9)) ** 2


def _stiffness(wall: Wall, code: Code) -> float:
    """In its plane, by bending and shear."""
    slender = max(wall.height, MIN_HEIGHT) / wall.length
    flexibility = 4 * slender**3 + SHEAR_FORM * 2 * (1 + wall.concrete.poisson) * slender
    return code.loading.modulus(wall.concrete) * wall.width / flexibility


def _axial_rigidity(floor: Floor, code: Code, axis: int) -> float:
    """The mean E·A across the floor."""
    low, high = floor.outline.bounds[axis::2]
    return float(
        sum(
            code.loading.modulus(r.concrete)
            * r.outline.area
            * r.self_weight
            / r.concrete.unit_weight
            for r in floor.regions
        )
        / (high - low)
    )


def _forces_between(springs: Floats, bars: Floats) -> Floats:
    """In the bars that join a row of springs, under a unit force on each end."""
    stretch = np.diff(np.eye(len(springs)), axis=0)
    forces = np.zeros(len(springs))
    forces[[0, -1]] = 1.0, -1.0
    moved = np.linalg.solve(stretch.T * bars @ stretch + np.diag(springs), forces)
    return np.asarray((-bars * (stretch @ moved)).clip(0, 1))
