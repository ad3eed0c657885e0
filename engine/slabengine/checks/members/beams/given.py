"""The stated or modelled bars of each span of beam, and the steel that they bring to a section."""

from collections import Counter
from collections.abc import Sequence
from dataclasses import dataclass, replace
from itertools import product
from typing import NamedTuple

import numpy as np
import shapely

from slabengine.analysis.actions import BeamActions
from slabengine.analysis.sections import BeamSection
from slabengine.bars.arrays import Array, Table
from slabengine.bars.cages import BeamAxes
from slabengine.bars.placing.modelled import axes_of, crossings_of, straight_runs
from slabengine.bars.provided.at_sections import BarRuns
from slabengine.bars.provided.development import Embedment, weaker_side
from slabengine.checks.members.beams.places import (
    LAYER_GAP,
    beam_bond,
    places_of,
    side_places,
    span_axes,
)
from slabengine.codes.code import Code
from slabengine.model import Face, Floor
from slabengine.model.bars import ModelledBars, StatedBeamBars, bar_size
from slabengine.units import MM

SLACK = 20 * MM  # by which a modelled stirrup may stand out of its beam
ONE_PLANE = 30 * MM  # legs this near along the beam are one set
FLAT = 0.1  # a stirrup reaches no further along its beam
LOOSE_LAYER = 10 * MM  # more than the usual gap between layers
NEAR_TIP = 0.1  # beyond the cover: a bar that stops so near a free end runs to it


@dataclass(frozen=True, eq=False)
class StirrupSets(Table):
    """Each set of legs along a span, in order."""

    station: Array
    area: Array  # of all its legs
    legs: Array
    diameter: Array  # the smallest
    lap: Array  # the shortest of its legs that are two lapped Us; inf: none is


class _Leg(NamedTuple):
    station: float
    diameter: float
    place: int  # across the web
    low: float
    high: float


class FaceSteel(NamedTuple):
    """The bars near one face of a section."""

    area: float
    diameter: float  # the largest
    number: int
    inset: float
    label: str


@dataclass(frozen=True, eq=False)
class GivenSpan:
    """Stations run from the face of the first support; z is up from the top of the web."""

    actions: BeamActions
    depth: float
    runs: BarRuns
    stations: Array  # those of the analysis, and the ends of bars
    shares: Array  # (station, run): how far each bar is developed; NaN where it is not there
    stirrups: StirrupSets | None  # None: the floor has none modelled, and they are designed
    stated: StatedBeamBars | None = None
    modelled: tuple[ModelledBars, ...] = ()
    band: float = 0.0  # the height over which a deep beam's bottom bars may be spread

    def insets(self, face: Face) -> Array:
        return -self.runs.z if face == "top" else self.depth + self.runs.z

    def peak(self, face: Face) -> int:
        """The index of the station with the largest moment."""
        moments = self.actions.hogging if face == "top" else self.actions.sagging
        return int(np.interp(self.stations, self.actions.stations, moments).argmax())

    def at_peak(self, face: Face) -> FaceSteel:
        """All that crosses the section of the largest moment."""
        return self.steel(face, ~np.isnan(self.shares[self.peak(face)]))

    def in_layers(self, face: Face, chosen: Array) -> Array:
        """Those of the chosen runs that lie outermost, or close behind: not the side bars."""
        insets = self.insets(face)
        chosen = chosen & (insets < self.depth / 2 - MM)
        levels, diameter = np.sort(insets[chosen]), self.runs.diameter[chosen].max(initial=0.0)
        apart = np.diff(levels) > diameter + max(diameter, LAYER_GAP) + LOOSE_LAYER
        if not apart.any():
            return chosen
        return chosen & (insets <= max(levels[apart.argmax()], self.band * (face == "bottom")))

    def steel(self, face: Face, chosen: Array) -> FaceSteel:
        """Of the chosen runs that are in this face's layers."""
        insets, chosen = self.insets(face), self.in_layers(face, chosen)
        areas, diameters = self.runs.area[chosen], self.runs.diameter[chosen]
        if not len(areas):
            return FaceSteel(0.0, 0.0, 0, 0.0, "–")
        sizes = sorted(Counter(map(bar_size, diameters.tolist())).items(), reverse=True)
        label = " + ".join(f"{count} {size.name}" for size, count in sizes)
        inset = float(np.average(insets[chosen], weights=areas))
        return FaceSteel(float(areas.sum()), float(diameters.max()), len(areas), inset, label)


class GivenBeams:
    """Finds the given bars of a floor's spans."""

    def __init__(self, floor: Floor, code: Code) -> None:
        self.floor, self.code = floor, code
        self.stated = {beam: each for each in floor.given_steel.beams for beam in each.beams}
        self.modelled = floor.given_steel.in_beams
        self.axes = [axes_of(bars) for bars in self.modelled]
        plans = [shapely.multipoints(axes[[0, -1], :, :2].reshape(-1, 2)) for axes in self.axes]
        self.plans = shapely.STRtree(np.array(plans, dtype=object))
        self.has_stirrups = any(is_stirrup(axes[0]) for axes in self.axes)

    def of(self, actions: BeamActions, shape: BeamSection) -> GivenSpan | None:
        if actions.beam.is_wall or actions.stations[-1] < MM:
            return None
        if stated := self.stated.get(actions.beam.id):
            return self._stated(actions, shape, stated)
        return self._modelled(actions, shape) if self.modelled else None

    def _stated(self, actions: BeamActions, shape: BeamSection, own: StatedBeamBars) -> GivenSpan:
        inside, clear = self.floor.beam_cover + own.stirrup, float(actions.stations[-1])
        top, bottom, side = (list(map(bar_size, d)) for d in (own.top, own.bottom, own.side))
        near_top = places_of(self.code, top, shape.width, inside) + side_places(
            side, 2, shape, inside
        )
        bars = [(place, -place.inset) for place in near_top]
        bars += [
            (p, p.inset - shape.depth) for p in places_of(self.code, bottom, shape.width, inside)
        ]
        runs = straight_runs(
            [
                ModelledBars("", p.size.diameter, ((-1.0, p.aside, z), (clear + 1.0, p.aside, z)))
                for p, z in bars
            ]
        )
        sets = StirrupSets.of(
            station=np.arange(0.0, clear + own.spacing, own.spacing),
            area=own.legs * bar_size(own.stirrup).area,
            legs=own.legs,
            diameter=own.stirrup,
            lap=np.inf,
        )
        whole = np.ones((len(actions.stations), len(runs)))
        return GivenSpan(actions, shape.depth, runs, actions.stations, whole, sets, own)

    def _modelled(self, actions: BeamActions, shape: BeamSection) -> GivenSpan | None:
        """A span that has stirrups, or bars through the middle of its stem."""
        axes = span_axes(self.floor, actions, shape)
        web = shapely.LineString([axes.start, axes.end]).buffer(shape.width / 2, cap_style="flat")
        legs, along, own = [], [], []
        for index in sorted(self.plans.query(web).tolist()):
            bars, local = self.modelled[index], axes.from_floor(self.axes[index])
            if is_stirrup(self.axes[index][0]):
                found = _legs(local, bars.diameter, shape, axes.length)
                legs += found
                own += [bars] * bool(found)
            elif _runs_along(local, shape, axes):
                step = (local[-1, 0] - local[0, 0]) / max(bars.count - 1, 1)
                path = tuple(map(tuple, local[0].tolist()))
                along.append(replace(bars, path=path, step=tuple(step.tolist())))
                own.append(bars)
        runs = straight_runs(along)
        inside = (np.abs(runs.offset) < shape.width / 2) & (runs.z < 0) & (runs.z > -shape.depth)
        runs = runs[(runs.axis == 0) & inside & (runs.end > 0) & (runs.start < axes.length)]
        in_stem = (runs.z > -shape.top) | (runs.z < -shape.top - shape.slab)
        if (
            not legs
            and not (in_stem & (runs.start < axes.length / 2) & (runs.end > axes.length / 2)).any()
        ):
            return None
        stations, shares = self._developed(actions, shape, runs)
        sets = _sets(legs) if self.has_stirrups else None
        return GivenSpan(actions, shape.depth, runs, stations, shares, sets, None, tuple(own))

    def _developed(
        self, actions: BeamActions, shape: BeamSection, runs: BarRuns
    ) -> tuple[Array, Array]:
        """The stations, and each bar's share of its development length at each."""
        clear, tip = float(actions.stations[-1]), self.floor.beam_cover + NEAR_TIP
        low, high = (0.0 if held else min(tip, clear / 2) for held in actions.supported)
        ends = np.concatenate([actions.stations, runs.start - MM, runs.end + MM])
        stations = np.unique(ends.clip(low, clear - high).round(4))
        row, run = np.nonzero((runs.start <= stations[:, None]) & (stations[:, None] <= runs.end))
        shares = np.full((len(stations), len(runs)), np.nan)
        if not len(run):
            return stations, shares
        there, at = runs[run], stations[row]
        cover = np.minimum.reduce(
            [-there.z, shape.depth + there.z, shape.width / 2 - np.abs(there.offset)]
        )
        below, pitch = shape.depth + there.z, _pitches(runs)[run]
        bond = beam_bond(self.floor, self.code, actions.beam, there.diameter, cover, below, pitch)
        at_tips = (low > 0) & (there.start <= low), (high > 0) & (there.end >= clear - high)
        first, last = (np.where(each, np.inf, -np.inf) for each in at_tips)
        shares[row, run] = weaker_side(
            self.code.bars,
            bond,
            there.welded > 0,
            Embedment(
                at - there.start, there.before, there.start_hook, there.start_looped, 0 * at, first
            ),
            Embedment(there.end - at, there.after, there.end_hook, there.end_looped, 0 * at, last),
        ).share
        return stations, shares


def is_stirrup(axis: Array) -> bool:
    """Whether a bar stands in one upright plane, and is neither long nor low."""
    plan = axis[:, :2] - axis[:, :2].mean(axis=0)
    across = np.linalg.svd(plan)[2][-1]
    rises = np.abs(np.diff(axis[:, 2])).sum()
    closed = np.linalg.norm(axis[0, :2] - axis[-1, :2]) < 2 * FLAT or np.ptp(
        plan, axis=0
    ).max() < np.ptp(axis[:, 2])
    return bool(np.ptp(plan @ across) < FLAT and closed and rises > FLAT)


def _runs_along(local: Array, shape: BeamSection, axes: BeamAxes) -> bool:
    """Whether any of these bars lies along the span, within its web."""
    within = (np.abs(local[..., 1]) < shape.width / 2).all(axis=1)
    within &= (local[..., 0].max(axis=1) > 0) & (local[..., 0].min(axis=1) < axes.length)
    return bool(within.any() and np.ptp(local[0, :, 0]) > FLAT)


def _legs(local: Array, diameter: float, shape: BeamSection, clear: float) -> list[_Leg]:
    """Those that pass the web's mid-depth."""
    stations, (_, aside, z) = local[..., 0].mean(axis=1), np.moveaxis(local, 2, 0)
    own = (np.ptp(local[..., 0], axis=1) < FLAT) & (stations > -SLACK) & (stations < clear + SLACK)
    own &= (np.abs(aside).max(axis=1) < shape.width / 2 + SLACK) & (
        np.ptp(z, axis=1) > shape.depth / 3
    )
    bar, points = crossings_of(local[own], -shape.depth / 2)
    # A hook that reaches past mid-depth, or laps a leg, is no leg of its own.
    middle = (aside[own].min(axis=1) + aside[own].max(axis=1)) / 2
    outer = np.abs(points[:, 1] - middle[bar]) >= 0.4 * np.ptp(aside[own], axis=1)[bar]
    single = np.bincount(bar)[bar] == 1
    places = {
        (b, round(y / ONE_PLANE))
        for b, y in zip(bar[outer | single], points[outer | single, 1], strict=True)
    }
    at, low, high = (each[own].tolist() for each in (stations, z.min(axis=1), z.max(axis=1)))
    return [_Leg(at[b], diameter, place, low[b], high[b]) for b, place in places]


def _sets(legs: Sequence[_Leg]) -> StirrupSets:
    planes: list[list[_Leg]] = []
    for leg in sorted(legs):
        if not planes or leg.station - planes[-1][0].station > ONE_PLANE:
            planes.append([])
        planes[-1].append(leg)
    return StirrupSets.from_rows([_set(plane) for plane in planes])


def _set(legs: Sequence[_Leg]) -> tuple[float, ...]:
    """A leg that comes down from the top, to lap with one from the bottom, is no further leg."""
    laps = {
        upper: lower.high - upper.low
        for upper, lower in product(legs, legs)
        if abs(upper.place - lower.place) <= 1
        and min(upper.low - lower.low, upper.high - lower.high) > SLACK
    }
    whole = [leg for leg in legs if leg not in laps]
    area, smallest = sum(bar_size(x.diameter).area for x in whole), min(x.diameter for x in legs)
    return legs[0].station, area, len(whole), smallest, min(laps.values(), default=np.inf)


def _pitches(runs: BarRuns) -> Array:
    """From each bar to the nearest one that runs beside it."""
    apart = np.hypot(runs.offset - runs.offset[:, None], runs.z - runs.z[:, None])
    beside = (runs.start < runs.end[:, None]) & (runs.end > runs.start[:, None])
    return np.asarray(np.where(beside & (apart > MM), apart, np.inf).min(axis=1))
