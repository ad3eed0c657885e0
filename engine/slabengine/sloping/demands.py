"""What a solved plate asks of one of its slabs."""

from collections.abc import Iterator
from typing import NamedTuple

import numpy as np
import shapely
from numpy.typing import NDArray
from scipy.spatial import KDTree

from slabengine.codes.rules.loading import LoadingProvisions
from slabengine.errors import CannotAnalyse
from slabengine.model import XY, Face
from slabengine.sloping.grid import Floats, SlabGrid
from slabengine.sloping.plate import PlateEffect, SlopingPlate
from slabengine.text import Text

NO_SPAN = 0.3  # a peak of deflection nearer than this to a seat is only its bedding


class PeakForce(NamedTuple):
    """The largest moment or shear per width, with the live load on the bays that add to it."""

    factored: float
    dead: float
    live: float
    combination: str
    at: XY


class PeakSag(NamedTuple):
    """A hollow of the uncracked slab. Sizes are square to it, and along it."""

    dead: float
    live: float
    span: float  # twice the way from its bay's middle to a seat; of an overhang, its length
    cantilever: bool
    at: XY


class SlabDemands(NamedTuple):
    moments: dict[tuple[Face, int], PeakForce]  # by the face in tension, and the bars' axis
    shears: dict[int, PeakForce]
    sags: list[PeakSag]


class PlateDemands:
    """The effects of a plate, to be asked for slab by slab."""

    def __init__(self, plate: SlopingPlate, rules: LoadingProvisions) -> None:
        self._plate, self._rules = plate, rules
        self._moments = [plate.moments(axis) for axis in (0, 1)]
        self._shears = plate.shears()

    def of(self, slab: int) -> SlabDemands:
        moments: dict[tuple[Face, int], PeakForce] = {}
        for axis, effect in enumerate(self._moments):
            moments["bottom", axis] = self._peak(effect, slab, 1)
            moments["top", axis] = self._peak(effect, slab, -1)
        shears = {
            axis: max(self._peak(effect, slab, sign) for sign in (1, -1))
            for axis, effect in enumerate(self._shears)
        }
        return SlabDemands(moments, shears, list(self._sags(slab)))

    def _peak(self, effect: PlateEffect, slab: int, sign: int) -> PeakForce:
        rows = np.flatnonzero((effect.owners == slab).any(axis=1))
        if not len(rows):
            raise CannotAnalyse(Text("It is too small or too narrow to be analysed as a slab."))
        dead, live = _adverse(sign * effect.values[rows])
        gravity = self._rules.gravity
        factored = np.array([each.dead * dead + each.live * live for each in gravity])
        which, row = np.unravel_index(factored.round(6).argmax(), factored.shape)
        x, y, _ = effect.places[rows[row]].tolist()
        peak = max(float(factored[which, row]), 0.0)
        return PeakForce(peak, float(dead[row]), float(live[row]), gravity[which].name, (x, y))

    def _sags(self, slab: int) -> Iterator[PeakSag]:
        plate, grid = self._plate, self._plate.grid
        dead, live = _adverse(plate.displacements)
        cells = np.flatnonzero(grid.owner == slab)
        nodes, first = np.unique(grid.corners[cells], return_index=True)
        peaks = (_is_peak(grid, dead + live) & (dead + live > 0))[nodes]
        seats = grid.nodes[plate.held]
        base = shapely.MultiPoint(seats[:, :2]).convex_hull
        reaches = np.asarray(KDTree(seats).query(grid.nodes)[0])
        middles = np.flatnonzero(_is_peak(grid, reaches))  # of the bays
        for node, cell in zip(nodes[peaks], cells[first[peaks] // 4], strict=True):
            (x, y, _), reach = grid.nodes[node].tolist(), float(reaches[node])
            overhangs = bool(base.distance(shapely.Point(x, y)) > reach / 2)
            # Beside a continuous edge, the hollow lies a little off the middle of its bay.
            near = np.linalg.norm(grid.nodes[middles] - grid.nodes[node], axis=1) < reach / 2
            span = reach if overhangs else 2 * float(reaches[middles[near]].max(initial=reach))
            cos = float(grid.cos[cell].prod())
            if reach > NO_SPAN:
                yield PeakSag(dead[node] / cos, live[node] / cos, span, overhangs, (x, y))


def _is_peak(grid: SlabGrid, values: Floats) -> NDArray[np.bool_]:
    """For each node, whether no node of the cells round it has more."""
    around = np.full(len(values), -np.inf)
    np.maximum.at(around, grid.corners, values[grid.corners].max(axis=1)[:, None])
    return values >= around


def _adverse(values: Floats) -> tuple[Floats, Floats]:
    """The effect of the dead load, and that of the live load on every bay that adds to it."""
    return values[:, 0], np.maximum(values[:, 1:], 0).sum(axis=1)
