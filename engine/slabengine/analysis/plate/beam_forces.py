"""Moment, shear and torque along the clear stretches of beams.

Moments come from free bodies. Shear is the slope of the moment, and torque the slope of its like
for twisting: a cut through the web alone misses what the slab carries right beside it, by an
amount that changes with the mesh. The slab loads a web node by node, so each slope is that of a
curve fitted around the station. Point and line loads are taken out before the fit and put back
by statics: none is smoothed.
"""

import math
from dataclasses import dataclass
from functools import cached_property
from typing import NamedTuple
from weakref import WeakKeyDictionary

import numpy as np
from scipy.spatial import KDTree

from slabengine.analysis.arrays import Floats
from slabengine.analysis.concentrated import ConcentratedLoads, share_on_web
from slabengine.analysis.plate.beam_runs import BeamRun, Stretch, find_runs
from slabengine.analysis.plate.body import planted_loads
from slabengine.analysis.plate.cutting import Sections
from slabengine.analysis.plate.linework import SNAP, Ints
from slabengine.analysis.plate.loads import Loads
from slabengine.analysis.plate.solve import Solution
from slabengine.layout.cuts import NUDGE
from slabengine.model import Floor

STEP = 0.3  # between stations, at most
SAMPLE = 0.125  # between the sections that are fitted, at most
FEWEST_SAMPLES = 7
WINDOW = 0.5  # the fit reaches this far to each side
SPIRAL = 0.8  # and for torque no farther than this share of the depth
LINE_POINTS = 0.15  # loads this close together are the points of one line load
TINY = 1e-6


class StretchForces(NamedTuple):
    """Signed, as (station, case)."""

    moment: Floats
    shear: Floats
    torque: Floats
    hung: Floats  # by case: the load per length from the slab, over the middle half


class _Direct(NamedTuple):
    """Loads that are each spread evenly along a run, ``half`` to either side of ``at``."""

    at: Floats
    half: Floats
    arm: Floats  # to the left of the web's axis
    beside: Floats  # 1 for one that is not on its triangles, and reaches it through its nodes
    forces: Floats  # (load, case)

    def behind(self, stations: Floats) -> Floats:
        """The share of each load that lies behind each station."""
        return np.clip((stations[:, None] - self.at) / (2 * self.half) + 0.5, 0.0, 1.0)

    def levers(self, stations: Floats) -> Floats:
        """The moment about each station of each load, if it were a unit."""
        share = self.behind(stations)
        return np.asarray(share * (stations[:, None] - self.at + self.half * (1 - share)))


@dataclass(frozen=True, eq=False)
class CutStretch:
    """A stretch with the stations at which its forces are given, and the sections for the fit."""

    run: BeamRun
    stretch: Stretch
    stations: Floats
    samples: Floats
    triangles: Ints  # of the web, with those that its ends cross
    direct: _Direct
    loaded: bool  # by a concentrated load

    @cached_property
    def _slopes(self) -> Floats:
        """Weights on the samples, for the stations and then for the two quarter points."""
        first, last = self.samples[[0, -1]]
        quarters = first + (last - first) * np.array([0.25, 0.75])
        at = np.append(self.stations.clip(first, last), quarters)
        return _slope_weights(self.samples, at, WINDOW, degree=2)

    @cached_property
    def _mean_slopes(self) -> Floats:
        """A torque acts over the length of a spiral crack, and is taken no nearer than about d to
        the end of a stretch (ACI 318-19 9.4.4.3)."""
        reach = min(WINDOW, max(SPIRAL * self.stretch.piece.beam.depth, 2 * SAMPLE))
        return _slope_weights(self.samples, self.stations, reach, degree=1)

    def forces(self, moments: Floats, solution: Solution) -> StretchForces:
        """From the moments at its stations and then at its samples."""
        count, samples, direct = len(self.stations), self.samples, self.direct
        behind = direct.behind(self.stations.clip(samples[0], samples[-1]))
        levers = direct.levers(samples)
        smooth = self._slopes @ (moments[count:] + levers @ direct.forces)
        twist = self._twist(solution) + (levers * direct.arm * direct.beside) @ direct.forces
        return StretchForces(
            moments[:count],
            smooth[:count] - behind @ direct.forces,
            self._mean_slopes @ twist - (behind * direct.arm) @ direct.forces,
            (smooth[-2] - smooth[-1]) / max((samples[-1] - samples[0]) / 2, WINDOW),
        )

    def _twist(self, solution: Solution) -> Floats:
        """The integral of the torque from the web's nodes, up to each sample.

        It is their work when the web behind the sample twists at a unit rate.
        """
        run, stretch = self.run, self.stretch
        arms = solution.mesh.corners[self.triangles].reshape(-1, 2) - run.origin
        at, offset = arms @ run.along, (arms @ run.left - stretch.piece.offset)[:, None]
        forces = solution.forces[self.triangles].reshape(len(arms), 3, solution.forces.shape[-1])
        torques = offset * forces[:, 0] + run.left @ forces[:, 1:]
        bimoments = offset * (run.along @ forces[:, 1:])
        levers = self.samples[:, None] - at
        behind = ((levers > 0) | (at < stretch.low + SNAP)) & (at < stretch.high - SNAP)
        return np.asarray(behind @ bimoments - (behind * levers) @ torques)


_CUTS: WeakKeyDictionary[Loads, list[CutStretch]] = WeakKeyDictionary()
_FORCES: WeakKeyDictionary[Solution, list[StretchForces]] = WeakKeyDictionary()


def cut_stretches(floor: Floor, solution: Solution) -> list[CutStretch]:
    """Those of every run, in order. They serve any solution on the same mesh and loads."""
    if solution.loads not in _CUTS:
        _CUTS[solution.loads] = _cut_stretches(floor, solution)
    return _CUTS[solution.loads]


def stretch_forces(floor: Floor, solution: Solution) -> dict[CutStretch, StretchForces]:
    """Those of every stretch, in order."""
    cuts = cut_stretches(floor, solution)
    if solution not in _FORCES:
        _FORCES[solution] = _stretch_forces(cuts, solution)
    return dict(zip(cuts, _FORCES[solution], strict=True))


def _cut_stretches(floor: Floor, solution: Solution) -> list[CutStretch]:
    if not floor.beams:
        return []
    loads, applied = ConcentratedLoads(floor), _Applied(floor, solution)
    webs = np.flatnonzero(solution.body.beam >= 0)
    centres, cuts = solution.mesh.centres[webs], []
    for run in find_runs(floor, solution.body.sections):
        offset = (centres - run.origin) @ run.left
        beside = np.abs(offset) < 2 * max(each.beam.width for each in run.pieces)
        near, offset = webs[beside], offset[beside]
        at = np.ascontiguousarray(((solution.mesh.corners[near] - run.origin) @ run.along).T)
        for stretch in run.stretches:
            stations, loaded = _stations(run, stretch, loads)
            count = max(math.ceil((stretch.high - stretch.low) / SAMPLE - 0.01) + 1, FEWEST_SAMPLES)
            samples = np.linspace(stretch.low + NUDGE, stretch.high - NUDGE, count)
            own = near[_in_web(stretch, at, offset)]
            direct = applied.on(run, stretch, own)
            cuts.append(CutStretch(run, stretch, stations, samples, own, direct, loaded))
    return cuts


def _in_web(stretch: Stretch, at: Floats, offset: Floats) -> np.ndarray:
    """Of triangles, by the stations of their corners and the offsets of their centres."""
    along = (at.max(axis=0) > stretch.low + SNAP) & (at.min(axis=0) < stretch.high - SNAP)
    return np.asarray(along & (offset > stretch.sides[0]) & (offset < stretch.sides[1]))


def _stretch_forces(cuts: list[CutStretch], solution: Solution) -> list[StretchForces]:
    if not cuts:
        return []
    stations = [np.concatenate([cut.stations, cut.samples]) for cut in cuts]
    counts = [len(each) for each in stations]
    along = np.repeat([cut.run.along for cut in cuts], counts, axis=0)
    middles = np.repeat([c.run.point(0.0, sum(c.stretch.sides) / 2) for c in cuts], counts, axis=0)
    middles += np.concatenate(stations)[:, None] * along
    widths = np.repeat([np.ptp(cut.stretch.sides) + 2 * SNAP for cut in cuts], counts)
    moments = Sections(solution, middles, along, widths, "beams").moment()
    parts = np.split(moments, np.cumsum(counts)[:-1])
    return [cut.forces(own, solution) for cut, own in zip(cuts, parts, strict=True)]


def _slope_weights(samples: Floats, at: Floats, reach: float, degree: int) -> Floats:
    """Weights on the samples that give the slope of a polynomial fitted around each point."""
    half = min(reach, (samples[-1] - samples[0]) / 2)
    centres = np.minimum(np.maximum(at, samples[0] + half), samples[-1] - half)
    weights = np.clip(
        1 - np.square(np.square((samples - centres[:, None]) / (1.1 * half))), 0, None
    )
    rows = np.vander(((samples - at[:, None]) / half).ravel(), degree + 1, increasing=True)
    powers = rows.reshape(len(at), len(samples), -1).swapaxes(1, 2)
    weighted = powers * weights[:, None]
    return np.asarray(np.linalg.solve(weighted @ powers.transpose(0, 2, 1), weighted)[:, 1] / half)


class _Applied:
    """The plate's point and line loads as it was given them: small patches, by case."""

    def __init__(self, floor: Floor, solution: Solution) -> None:
        mesh, loads = solution.mesh, solution.loads
        under = np.unique(mesh.within([each.footprint for each in planted_loads(floor)])[1])
        self._triangles = np.concatenate([loads.triangles, under])
        self._centres = np.concatenate([loads.points, mesh.centres[under]])
        self._forces = np.concatenate(
            [loads.forces, loads.pressures[under] * mesh.areas[under, None]]
        )
        # The root of the sum of the squares of these, along any direction, is half a patch.
        self._extents = np.zeros((len(self._centres), 3, 2))
        self._extents[len(loads.points) :] = (mesh.corners[under] - mesh.centres[under, None]) / 2
        if len(loads.points) > 1:
            gaps, nearest = KDTree(loads.points).query(loads.points, k=[2])
            steps = loads.points[np.ravel(nearest)] - loads.points
            self._extents[: len(steps), 0] = steps / 2 * (gaps < LINE_POINTS)

    def on(self, run: BeamRun, stretch: Stretch, web: Ints) -> _Direct:
        arms = self._centres - run.origin
        at, offset = arms @ run.along, arms @ run.left
        on_web = offset.clip(*stretch.sides)
        share = share_on_web(np.abs(offset - on_web))
        own = (share > 0) & (at > stretch.low - WINDOW) & (at < stretch.high + WINDOW)
        half = np.linalg.norm(self._extents[own] @ run.along, axis=1) + TINY
        beside = np.where(np.isin(self._triangles[own], web), 0.0, 1.0)
        arm = on_web[own] - stretch.piece.offset
        return _Direct(at[own], half, arm, beside, self._forces[own] * share[own, None])


def _stations(run: BeamRun, stretch: Stretch, loads: ConcentratedLoads) -> tuple[Floats, bool]:
    """Evenly, at the faces of supports, and across each concentrated load; whether it has one."""
    low, high, middle = stretch.low, stretch.high, sum(stretch.sides) / 2
    first, last = low + NUDGE, high - NUDGE
    even = np.linspace(first, last, 2 * math.ceil((high - low) / STEP / 2 - 0.01) + 1)
    width = stretch.sides[1] - stretch.sides[0]
    found = list(loads.on(run.point(low, middle), run.point(high, middle), width))
    marks = [(each.low - NUDGE, (each.low + each.high) / 2, each.high + NUDGE) for each in found]
    faces = [stop.faces[1] + NUDGE for stop in run.stops if abs(stop.high - low) < TINY]
    faces += [stop.faces[0] - NUDGE for stop in run.stops if abs(stop.low - high) < TINY]
    stations = np.concatenate([even, (low + np.ravel(marks)).clip(first, last), faces])
    return np.unique(stations.round(6)), bool(found)
