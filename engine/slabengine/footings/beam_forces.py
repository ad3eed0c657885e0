"""The moments and shears of a grade beam: as simple spans, or else as a beam on the ground."""

from collections.abc import Sequence
from dataclasses import dataclass
from functools import cached_property
from itertools import pairwise
from typing import NamedTuple

import numpy as np

from slabengine.analysis.arrays import Floats
from slabengine.codes.rules.loading import Combination
from slabengine.footings.body import FootingBody
from slabengine.footings.contact import LIFTED, MOST_ROUNDS
from slabengine.footings.cuts import section_sizes
from slabengine.footings.forces import LoadSources
from slabengine.model import DEAD
from slabengine.model.footings import GradeBeam

STATIONS = 81  # along a span
CELLS = 120  # along a beam on the ground
SHORTEST_SPAN = 0.3  # a shorter gap or overhang is a part of its support
NOTCHED = 0.2  # of a span may be smaller than its section, as where other beams cross it
DECIMALS = 3  # of forces, so that an evenly bedded beam shows none
CONTINUITY = 1.15  # on the shear of a simple span, in a beam that has several


class HeldMoment(NamedTuple):
    """What a beam takes off a footing, factored, at a station."""

    station: float
    moment: float
    shear: float


class GradeSpan(NamedTuple):
    """Between the faces of two supports, or from one to a free end."""

    start: float
    end: float
    bearings: tuple[float, float]  # how far it runs into each support; zero at a free end
    width: float
    depth: float

    @property
    def length(self) -> float:
        return self.end - self.start + sum(self.bearings)


class GradeForces(NamedTuple):
    """The largest magnitudes in one span."""

    span: GradeSpan
    moment: float
    shear: float
    combination: str
    station: float  # of that moment


@dataclass(frozen=True, eq=False)
class LoadedGradeBeam:
    """Stations are along its x axis."""

    beam: GradeBeam
    body: FootingBody
    sources: LoadSources
    held: Sequence[HeldMoment] = ()

    @cached_property
    def spans(self) -> list[GradeSpan]:
        """A span runs half its depth into a support, and no farther than the middle of that."""
        low, high = self.body.bounds[:, 0].tolist()
        supports, spans = [(low, low), *self.beam.supports, (high, high)], []
        for before, after in pairwise(supports):
            if after[0] - before[1] >= SHORTEST_SPAN:
                stations = np.linspace(before[1], after[0], STATIONS // 4)[1:-1]
                sizes = np.quantile(section_sizes(self.body, 0, stations), NOTCHED, axis=1)
                width, depth = sizes.round(3).tolist()
                left, right = (min(depth, b - a) / 2 for a, b in (before, after))
                spans.append(GradeSpan(before[1], after[0], (left, right), width, depth))
        return spans

    @property
    def can_span(self) -> bool:
        """Whether it has two supports, or one that is longer than its overhangs."""
        held = self.beam.supports
        reach = held[-1][1] - held[0][0] if held else 0.0
        return all(all(each.bearings) or each.length < reach for each in self.spans)

    def totals(self, combination: Combination) -> Floats:
        """Of each load."""
        cases = map(self.sources.cases_of, self.beam.loads)
        return np.array([sum(combination.factor(k) * v for k, v in x.items()) for x in cases])

    def spanning(self) -> list[GradeForces]:
        """Equal bars at both faces also take the moments that continuity would bring."""
        gravity, found = self.body.code.loading.gravity, []
        factor = CONTINUITY if self.spans[1:] else 1.0
        for span in self.spans:
            left, right = span.bearings
            x = np.linspace(span.start - left, span.end + right, STATIONS)
            shears = -self._load_up_to(np.clip(x, span.start, span.end), gravity)
            shears -= shears[:, [0 if right else -1]]
            moments = _integral(shears, x)
            if left and right:
                reactions = -moments[:, [-1]] / span.length
                moments, shears = moments + reactions * (x - x[0]), factor * (shears + reactions)
            elif left:
                moments -= moments[:, [-1]]
            found.append(self._largest(span, x, moments, shears))
        return _with_overhangs(found)

    def on_ground(self) -> list[GradeForces]:
        """The soil under its spans takes all of their loads."""
        x, gravity = self._edges, self.body.code.loading.gravity
        reactions, loads = self._bedded(gravity)
        shears = np.pad(np.cumsum(reactions - loads, axis=1), ((0, 0), (1, 0)))
        moments, step = _integral(shears, x), x[1] - x[0]
        within = ((x > span.start - step) & (x < span.end + step) for span in self.spans)
        return [
            self._largest(span, x[own], moments[:, own], shears[:, own])
            for span, own in zip(self.spans, within, strict=True)
        ]

    def pressure(self) -> tuple[float, float]:
        """The highest under a beam on the ground, at service loads, and the width there."""
        reactions = self._bedded([self.body.code.loading.service])[0][0]
        areas = self._bearing_areas.sum(axis=0)
        pressures = np.divide(reactions, areas, out=np.zeros(CELLS), where=areas > 0)
        worst = int(pressures.argmax())
        return float(pressures[worst]), self.spans[self._bearing_areas[:, worst].argmax()].width

    @cached_property
    def _edges(self) -> Floats:
        return np.linspace(self.body.bounds[0, 0], self.body.bounds[1, 0], CELLS + 1)

    @cached_property
    def _bearing_areas(self) -> Floats:
        """As (span, cell)."""
        x = self._edges
        return np.array([each.width * np.diff(x.clip(each.start, each.end)) for each in self.spans])

    def _bedded(self, combinations: Sequence[Combination]) -> tuple[Floats, Floats]:
        """The reactions and loads, by cell, of a free beam on springs that cannot pull."""
        x, body = self._edges, self.body
        clipped = (x.clip(each.start, each.end) for each in self.spans)
        loads = np.sum([np.diff(self._load_up_to(each, combinations)) for each in clipped], axis=0)
        inertia = max(each.width * each.depth**3 / 12 for each in self.spans)
        curvature = np.diff(np.eye(CELLS), 2, axis=0)
        bending = body.modulus * inertia / (x[1] - x[0]) ** 3 * curvature.T @ curvature
        springs, reactions = body.subgrade_modulus * self._bearing_areas.sum(axis=0), []
        for load in loads:
            touching = np.ones(CELLS, dtype=bool)
            for _ in range(MOST_ROUNDS):
                bed = springs * np.where(touching, 1.0, LIFTED)
                sunk = np.linalg.solve(bending + np.diag(bed), load)
                touching, before = sunk > 0, touching
                if (touching == before).all():
                    break
            reactions.append(bed * sunk)
        return np.array(reactions), loads

    def _load_up_to(self, x: Floats, combinations: Sequence[Combination]) -> Floats:
        """As (combination, station): all that lies before it, with the beam's own weight."""
        shares = np.zeros((len(self.beam.loads), len(x)))
        for row, load in enumerate(self.beam.loads):
            whole = sum(piece.area for piece in load.pieces)
            for piece in load.pieces:
                shares[row] += np.interp(x, piece.bounds[::2], (0.0, piece.area / whole))
        weight = self.beam.concrete.unit_weight
        own = sum(weight * s.width * s.depth * x.clip(s.start, s.end) for s in self.spans)
        return np.array([self.totals(k) @ shares + k.factor(DEAD) * own for k in combinations])

    def _largest(self, span: GradeSpan, x: Floats, moments: Floats, shears: Floats) -> GradeForces:
        """With what it takes off the footings at its ends, in the sense that adds."""
        moments, shears = np.abs(moments), np.abs(shears)
        for each in self.held:
            if self._next_to(each.station, span):
                nearer_start = each.station < (span.start + span.end) / 2
                ends = (each.moment, 0.0) if nearer_start else (0.0, each.moment)
                moments, shears = moments + np.interp(x, x[[0, -1]], ends), shears + each.shear
        row, place = np.unravel_index(moments.argmax(), moments.shape)
        name = self.body.code.loading.gravity[row].name
        moment, shear = (round(float(each.max()), DECIMALS) for each in (moments, shears))
        return GradeForces(span, moment, shear, name, float(x[place]))

    def _next_to(self, station: float, span: GradeSpan) -> bool:
        """Whether no other span lies between them."""
        low, high = sorted((station, (span.start + span.end) / 2))
        others = (each for each in self.spans if each is not span)
        return not any(low < (each.start + each.end) / 2 < high for each in others)


def _with_overhangs(found: list[GradeForces]) -> list[GradeForces]:
    """The span behind an overhang takes its moment, and the shear of that."""
    for end, back in ((0, 1), (-1, -2)) if found[1:] else ():
        overhang, behind = found[end], found[back]
        if all(behind.span.bearings) and not all(overhang.span.bearings):
            shear = behind.shear + overhang.moment / behind.span.length
            worst = max(behind, overhang, key=lambda each: each.moment)
            found[back] = worst._replace(span=behind.span, shear=shear)
    return found


def _integral(shears: Floats, x: Floats) -> Floats:
    steps = (shears[:, 1:] + shears[:, :-1]) / 2 * np.diff(x)
    return np.pad(np.cumsum(steps, axis=1), ((0, 0), (1, 0)))
