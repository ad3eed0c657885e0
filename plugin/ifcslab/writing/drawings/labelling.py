"""Finds a place for each label: clear of every other, and of as many lines as can be."""

import math
from collections.abc import Iterator, Sequence
from functools import lru_cache
from itertools import pairwise

import numpy as np

from ifcslab.writing.drawings import paper
from ifcslab.writing.drawings.paper import CENTRE, LETTER, Bounds, Label, Pen, View, moved
from slabengine.bars.arrays import Array
from slabengine.model import XY

TAKEN, LINE_COST = 100_000, 2  # of a square millimetre that a label or a thin line is on
CLEARANCE = 0.7
LINE_PITCH = 1.8  # of a label's lines, in letters: a bar passes between them
MIDDLE_LINE = 1.01  # to each side
GOOD_ENOUGH = 45.0  # a cost at which the search goes no further, for each ring tried
LEADER_COST = 30.0  # beside 1 for each millimetre of the leader
RINGS = ((5.0, 9.0, 14.0, 20.0), (27.0, 35.0, 44.0, 54.0, 66.0), (80.0, 100.0, 125.0, 160.0, 220.0))
DIRECTIONS = 12
TURNS = (np.arange(DIRECTIONS) + 0.5) * 2 * math.pi / DIRECTIONS  # none in line with a bar
LEADER_POINTS, CROSSING_COST = np.linspace(0.05, 0.7, 8), 15.0


class Labeller:
    """A map of a view in squares of a millimetre. Draw the lines first, and then make this.

    An array of points holds their x in its first row, and their y in the second.
    """

    def __init__(self, view: View, bounds: Bounds) -> None:
        self.view, self._corner = view, (bounds[0] - 1, bounds[1] - 1)
        self._size = [math.ceil(bounds[2 + axis] - self._corner[axis]) + 1 for axis in (0, 1)]
        squares = np.zeros(self._size, np.int32)
        self._cost = squares.reshape(-1)
        self._ink([stroke.points for stroke in view.strokes])
        self._ink([each.points for each in view.strokes if each.pen.weight > paper.MEDIUM])
        self._ink([(disc.centre, disc.centre) for disc in view.discs])
        for edge in (0, -1):
            squares[edge, :] = squares[:, edge] = TAKEN
        for label in view.labels:
            width = paper.text_width(label.text, label.height)
            centre = moved(label.at, label.angle, (CENTRE - label.align) * width)
            self._take(centre, (width, label.height * LINE_PITCH), label.angle)

    def place(
        self,
        lines: Sequence[str],
        spots: Sequence[XY],
        pen: Pen,
        angle: float = 0.0,
        target: XY | None = None,
        height: float = LETTER,
    ) -> None:
        """Centre lines of text on one of the spots, which come best first. Where none will do,
        they go further off, with a leader to the ``target``: by default, the first spot."""
        angle, pitch, target = paper.readable(angle), height * LINE_PITCH, target or spots[0]
        size = max(paper.text_width(line, height) for line in lines), len(lines) * pitch
        centre, led = self.reserve(size, spots, angle, target, astride=len(lines) == 2)
        for index, line in enumerate(lines):
            at = moved(centre, angle, 0.0, ((len(lines) - 1) / 2 - index) * pitch)
            self.view.labels.append(Label(line, at, pen, height, angle, CENTRE))
        if led:
            leader = _leader(centre, size, angle, target)
            self.view.line(pen._replace(weight=paper.THIN, dashes=()), *leader)
            self._ink([leader])

    def beside(self, lines: Sequence[str], bounds: Bounds, pen: Pen) -> None:
        """At a corner or side of something."""
        x, y = (bounds[0] + bounds[2]) / 2, (bounds[1] + bounds[3]) / 2
        dx = (bounds[2] - bounds[0] + max(map(paper.text_width, lines))) / 2 + 1
        dy = (bounds[3] - bounds[1] + len(lines) * LETTER * LINE_PITCH) / 2 + 0.5
        ways = (1, 1), (-1, 1), (1, -1), (-1, -1), (1, 0), (-1, 0), (0, 1), (0, -1)
        self.place(lines, [(x + i * dx, y + j * dy) for i, j in ways], pen, target=(x, y))

    def dimension(self, points: Sequence[XY], texts: Sequence[str]) -> None:
        """A chain of dimensions through points in a line."""
        self.view.ticked(paper.DIMENSIONS, points)
        self._ink([points])
        angle = paper.readable(paper.angle_of(points[0], points[-1]))
        for (start, end), text in zip(pairwise(points), texts, strict=True):
            middle = (start[0] + end[0]) / 2, (start[1] + end[1]) / 2
            spots = [moved(middle, angle, 0.0, side * 1.45 * LETTER) for side in (1, -1)]
            if text:
                self.place([text], spots, paper.DIMENSIONS, angle, middle)

    def reserve(
        self, size: XY, spots: Sequence[XY], angle: float, target: XY, astride: bool = False
    ) -> tuple[XY, bool]:
        """Takes the best place for a box. Returns its centre, and whether it needs a leader.

        A box that is ``astride`` does not mind a line along its middle, on one of its spots.
        """
        least, best, led = math.inf, spots[0], False
        for ring, (centres, extra) in enumerate(_places(spots, size, angle, target)):
            samples = _samples(*size, angle, 1.0, MIDDLE_LINE if astride and not ring else 0.0)
            costs = self._costs(centres[..., None] + samples[:, None]).sum(axis=1) + extra
            if ring:  # a leader had better not cross a label
                start = np.array(target)[:, None, None]
                leaders = start + LEADER_POINTS * (centres[..., None] - start)
                costs += CROSSING_COST * (self._costs(leaders) >= TAKEN).sum(axis=1)
            if costs[index := costs.argmin()] < least:
                least, best, led = costs[index], tuple(centres[:, index].tolist()), ring > 0
            if least < GOOD_ENOUGH * (ring + 1):
                break
        self._take(best, size, angle)
        return best, led

    def first_free(self, points: Sequence[XY]) -> XY:
        """The first that is under no label, or else the very first."""
        return points[int((self._costs(np.array(points).T) < TAKEN).argmax())]

    def _costs(self, points: Array) -> Array:
        return self._cost.take(self._squares(points))

    def _squares(self, points: Array) -> Array:
        """A point that is off the map counts as on its edge."""
        x, y = (points[0] - self._corner[0]).astype(int), (points[1] - self._corner[1]).astype(int)
        return np.ravel_multi_index((x, y), self._size, mode="clip")

    def _take(self, centre: XY, size: XY, angle: float) -> None:
        samples = _samples(size[0] + 2 * CLEARANCE, size[1], angle, CLEARANCE)
        self._cost[self._squares(samples + np.array(centre)[:, None])] = TAKEN

    def _ink(self, lines: Sequence[Sequence[XY]]) -> None:
        ends = np.array([(*a, *b) for line in lines for a, b in pairwise(line)]).reshape(-1, 4).T
        starts, runs = ends[:2], ends[2:] - ends[:2]
        counts = np.hypot(*runs).astype(int) + 1
        steps = np.arange(counts.sum()) - (counts.cumsum() - counts).repeat(counts)
        points = starts.repeat(counts, 1) + steps / counts.repeat(counts) * runs.repeat(counts, 1)
        self._cost[self._squares(points)] += LINE_COST


def _leader(centre: XY, size: XY, angle: float, target: XY) -> list[XY]:
    """Along the side of a box that faces the target, and on from its nearer end."""
    along, aside = moved((0.0, 0.0), -angle, target[0] - centre[0], target[1] - centre[1])
    x, y = math.copysign(size[0] / 2, along), math.copysign(size[1] / 2, aside)
    return [moved(centre, angle, -x, y), moved(centre, angle, x, y), target]


def _places(
    spots: Sequence[XY], size: XY, angle: float, target: XY
) -> Iterator[tuple[Array, Array]]:
    """Centres, with what each costs for being where it is: the spots, then ring after ring."""
    yield np.array(spots).T, np.arange(len(spots)) * 0.5
    for ring in RINGS:
        offsets, costs = _ring(ring, size, angle)
        yield offsets + np.array(target)[:, None], costs


@lru_cache(maxsize=1024)
def _ring(reaches: tuple[float, ...], size: XY, angle: float) -> tuple[Array, Array]:
    """The centres of a box whose nearest corner is so far from the origin, and their costs."""
    ways = np.column_stack([np.cos(TURNS), np.sin(TURNS)])
    offsets = np.vstack([reach * ways + np.sign(ways) * size / 2 for reach in reaches])
    return _turned(offsets, angle), LEADER_COST + np.repeat(reaches, DIRECTIONS)


@lru_cache(maxsize=1024)
def _samples(width: float, height: float, angle: float, pitch: float, gap: float = 0.0) -> Array:
    """Points all over a box that is centred on the origin, but within ``gap`` of its middle."""
    xs, ys = (np.linspace(-n / 2, n / 2, math.ceil(n / pitch) + 1) for n in (width, height))
    if gap:
        half = np.linspace(gap, height / 2, math.ceil((height / 2 - gap) / pitch) + 1)
        ys = np.append(-half, half)
    return _turned(np.column_stack([np.repeat(xs, len(ys)), np.tile(ys, len(xs))]), angle)


def _turned(points: Array, angle: float) -> Array:
    """From a row for each point."""
    cos, sin = math.cos(math.radians(angle)), math.sin(math.radians(angle))
    return np.ascontiguousarray((points @ [[cos, sin], [-sin, cos]]).T)
