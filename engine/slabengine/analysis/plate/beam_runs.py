"""Beams that follow each other in a line, what they meet, and the clear stretches between."""

import math
from collections.abc import Iterable, Iterator
from dataclasses import dataclass, replace
from itertools import pairwise
from typing import Literal, NamedTuple

import numpy as np
import shapely

from slabengine.analysis.arrays import Floats
from slabengine.analysis.plate.beam_strips import PARALLEL, direction_of
from slabengine.analysis.plate.body import GAP
from slabengine.analysis.plate.linework import SNAP
from slabengine.analysis.sections import BeamSection
from slabengine.model import XY, Beam, Floor

SHORTEST = 2 * SNAP  # of a stretch that the mesh can tell from its ends
SLIGHT = 0.1  # a beam with less of another's inertia is a mere ledge on its side
SKEW = math.cos(math.radians(2))
IN_LINE = 1.0  # beams this far apart, as across a column, may be of one run


class Piece(NamedTuple):
    """A beam within its run; ``offset`` is that of its axis, to the left."""

    number: int  # among the floor's beams
    beam: Beam
    low: float
    high: float
    offset: float

    @property
    def section(self) -> tuple[float, ...]:
        """The same for pieces that are one beam, however it was drawn."""
        sizes = (self.beam.width, self.beam.depth, self.beam.top, self.offset)
        return tuple(round(size / SNAP) for size in sizes)


@dataclass(frozen=True)
class Stop:
    """A part of a run that lies on a column or wall, in a crossing beam, or in no beam at all."""

    low: float
    high: float
    kind: Literal["firm", "beam", "gap"]
    faces: XY  # of a firm support itself, where the beams that cross on it are wider


@dataclass(frozen=True)
class Stretch:
    """A clear part of a run with one section. Where beams overlap, the stiffest takes it all."""

    low: float
    high: float
    piece: Piece
    sides: XY  # the offsets between which the webs lie


@dataclass(frozen=True, eq=False)
class BeamRun:
    origin: Floats
    along: Floats
    pieces: tuple[Piece, ...]  # the stiffest first
    stops: tuple[Stop, ...] = ()  # by station
    stretches: tuple[Stretch, ...] = ()

    @property
    def left(self) -> Floats:
        return np.array([-self.along[1], self.along[0]])

    @property
    def ends(self) -> XY:
        return min(each.low for each in self.pieces), max(each.high for each in self.pieces)

    def point(self, station: float, offset: float = 0.0) -> XY:
        x, y = self.origin + station * self.along + offset * self.left
        return float(x), float(y)


def find_runs(floor: Floor, sections: tuple[BeamSection, ...]) -> list[BeamRun]:
    """Every beam is in one run. A beam that lies on a wall has no stretch there."""
    inertias = np.array([section.inertia for section in sections]).round(9)
    finder = _StopFinder(floor, inertias)
    runs = [replace(run, stops=finder.along(run)) for run in _in_line(floor.beams, inertias)]
    runs.sort(key=lambda run: min(piece.number for piece in run.pieces))
    return [replace(run, stretches=_stretches(run)) for run in runs]


def faces_on_walls(floor: Floor) -> Floats:
    """Where beams leave walls, below or above the slab. Forces gather there: the mesh is fine."""
    beams = [beam.axis for beam in floor.beams if not beam.is_wall]
    below = shapely.union_all([wall.outline for wall in floor.walls])
    above = shapely.union_all([beam.outline for beam in floor.beams if beam.is_wall])
    pairs = (([beam.axis for beam in floor.beams], below), (beams, above))
    faces = [
        shapely.get_coordinates(shapely.intersection(axes, walls.boundary))
        for axes, walls in pairs
        if axes and not walls.is_empty
    ]
    return np.concatenate([np.zeros((0, 2)), *faces])


def _in_line(beams: tuple[Beam, ...], inertias: Floats) -> Iterator[BeamRun]:
    tree = shapely.STRtree([beam.axis for beam in beams])
    order = np.argsort(-inertias, kind="stable").tolist()
    rank, taken = np.argsort(order), set()
    for first in order:
        if first in taken:
            continue
        run = BeamRun(np.array(beams[first].start, dtype=float), direction_of(beams[first]), ())
        pieces, waiting = [], [first]
        while waiting:
            index = waiting.pop()
            if index in taken:
                continue
            slight = inertias[index] < SLIGHT * inertias[first]
            if piece := _piece(run, beams[first], beams[index], index, slight):
                pieces.append(piece)
                taken.add(index)
                waiting += tree.query(piece.beam.axis, "dwithin", IN_LINE).tolist()
        yield replace(run, pieces=tuple(sorted(pieces, key=lambda piece: rank[piece.number])))


def _piece(run: BeamRun, first: Beam, beam: Beam, number: int, slight: bool) -> Piece | None:
    """A beam is in line with the first if half the narrower one's width lies in the other's.

    A ``slight`` one need only touch its side.
    """
    arms = np.array([beam.start, beam.end]) - run.origin
    offsets, (low, high) = arms @ run.left, np.sort(arms @ run.along).tolist()
    parallel = np.ptp(offsets) < 2 * SNAP < high - low
    reach = first.width + beam.width + 2 * SNAP if slight else max(first.width, beam.width)
    shared = np.abs(offsets).max() < reach / 2
    if beam is first or (parallel and shared and beam.material == first.material):
        return Piece(number, beam, low, high, float(offsets.mean()))
    return None


class _StopFinder:
    """Finds what each run of beams meets."""

    def __init__(self, floor: Floor, inertias: Floats) -> None:
        self._floor, self._inertias = floor, inertias
        shapes = [column.bearing for column in floor.columns]
        shapes += [each.outline for each in (*floor.walls, *floor.beams)]
        self._tree = shapely.STRtree(shapes)

    def along(self, run: BeamRun) -> tuple[Stop, ...]:
        """By station, with those that touch made one."""
        stops = _joined([stop for piece in run.pieces for stop in self._met(run, piece)])
        filled = _extents(stops, run.pieces)
        reached = np.maximum.accumulate([high for _, high in filled]).tolist()
        gaps = [
            Stop(low, high, "gap", (low, high))
            for low, (high, _) in zip(reached, filled[1:], strict=False)
            if high - low > GAP
        ]
        return tuple(sorted(stops + gaps, key=lambda stop: stop.low))

    def _met(self, run: BeamRun, piece: Piece) -> Iterator[Stop]:
        floor, half = self._floor, piece.beam.width / 2
        ends = (piece.low - GAP, piece.high + GAP)
        line = shapely.LineString([run.point(end, piece.offset) for end in ends])
        band = line.buffer(half + SNAP, cap_style="flat")
        core = line.buffer(max(half - SNAP, SNAP), cap_style="flat")
        beside = line.buffer(half + GAP, cap_style="flat")
        for index in self._tree.query(beside, "intersects").tolist():
            beam = index - len(floor.columns) - len(floor.walls)
            if beam >= 0 and not self._crosses(run, piece, beam):
                continue
            wall = beam < 0 and index >= len(floor.columns)
            shared = self._tree.geometries[index] & (core if wall else band)
            if shared.is_empty and beam >= 0 and self._is_across(run, beam):  # it ends just short
                shared = self._tree.geometries[index] & beside
            if not shared.is_empty:
                at = (shapely.get_coordinates(shared) - run.origin) @ run.along
                low, high = float(at.min()), float(at.max())
                yield Stop(low, high, "firm" if beam < 0 else "beam", (low, high))

    def _is_across(self, run: BeamRun, other: int) -> bool:
        return bool(abs(direction_of(self._floor.beams[other]) @ run.along) <= PARALLEL)

    def _crosses(self, run: BeamRun, piece: Piece, other: int) -> bool:
        """At a sharp angle, the webs' common part is the stiffer beam's."""
        cosine = abs(direction_of(self._floor.beams[other]) @ run.along)
        stiffer = self._inertias[other] > self._inertias[piece.number]
        apart = all(other != each.number for each in run.pieces)
        return bool(cosine <= PARALLEL or (cosine < SKEW and stiffer and apart))


def _extents(stops: Iterable[Stop], pieces: Iterable[Piece]) -> list[XY]:
    return sorted([(s.low, s.high) for s in stops] + [(p.low, p.high) for p in pieces])


def _joined(stops: list[Stop]) -> list[Stop]:
    joined: list[Stop] = []
    for stop in sorted(stops, key=lambda stop: stop.low):
        if joined and stop.low < joined[-1].high + SHORTEST:
            pair = (joined.pop(), stop)
            holding = [each for each in pair if each.kind == "firm"] or list(pair)
            faces = [face for each in holding for face in each.faces]
            high = max(each.high for each in pair)
            stop = Stop(pair[0].low, high, holding[0].kind, (min(faces), max(faces)))
        joined.append(stop)
    return joined


def _stretches(run: BeamRun) -> tuple[Stretch, ...]:
    marks = sorted({at for extent in _extents(run.stops, run.pieces) for at in extent})
    stretches: list[Stretch] = []
    for low, high in pairwise(marks):
        if (stretch := _stretch_between(run, low, high)) is None:
            continue
        if stretches and _goes_on(stretches[-1], stretch):
            stretch = replace(stretches.pop(), high=high)
        stretches.append(stretch)
    return tuple(each for each in stretches if each.high - each.low >= SHORTEST)


def _stretch_between(run: BeamRun, low: float, high: float) -> Stretch | None:
    """``None`` where there is no beam, or a stop."""
    middle = (low + high) / 2
    present = [piece for piece in run.pieces if piece.low < middle < piece.high]
    if not present or any(stop.low < middle < stop.high for stop in run.stops):
        return None
    sides = [each.offset + side * each.beam.width / 2 for each in present for side in (-1, 1)]
    return Stretch(low, high, present[0], (min(sides), max(sides)))


def _goes_on(before: Stretch, after: Stretch) -> bool:
    alike = before.piece.section == after.piece.section
    moved = max(abs(a - b) for a, b in zip(before.sides, after.sides, strict=True))
    return alike and moved < SNAP and after.low - before.high < SNAP
