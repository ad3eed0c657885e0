"""From laid bars to groups that can be ordered: equal bars, stock lengths, laps and hooks."""

import math
from bisect import bisect_left
from collections import defaultdict
from collections.abc import Iterator, Sequence
from itertools import pairwise

import numpy as np

from slabengine.bars import rounding
from slabengine.bars.groups import BarGroup
from slabengine.bars.placing.laying import PlacedBars, hook_tail
from slabengine.bars.placing.lines import ROLES
from slabengine.bars.placing.sharing import PLAIN, BarPiece, End, sharing_marks
from slabengine.bars.placing.splicing import Splicer, Stress
from slabengine.bars.rounding import SAME, is_multiple, up
from slabengine.model.bars import XYZ, bar_size
from slabengine.model.geometry import to_plan
from slabengine.units import MM

WIDEST_STEP = 1.25  # between the bars of a group
TURNS = [math.radians(angle) for angle in range(0, 181, 45)]  # the points of a hook's bend
STAGGER = 40  # diameters clear between staggered laps

Run = tuple[float, float, int]  # the first offset, the step and the count


def groups_of(laid: PlacedBars, stress: Stress) -> list[BarGroup]:
    """The bars of a layer, lapped where they are least stressed."""
    shapes = _shapes_of(laid)
    pieces = _lapped(laid, shapes, stress)
    if laid.spacing:
        pieces = list(sharing_marks(pieces, laid.spacing))
    by_size = {shape.size: shape for shape in shapes}
    return [
        by_size[piece.size].group(piece, *run)
        for piece, offsets in _offsets_of_equal(pieces).items()
        for run in _runs(laid, sorted(offsets))
    ]


def _shapes_of(laid: PlacedBars) -> list["_Shape"]:
    bars = laid.bars
    ends = [
        np.column_stack([e.hook, e.side, e.tail, e.kink, e.rise, e.down, e.back, at_edge])
        for e, at_edge in zip(laid.ends, (bars.at_start, bars.at_end), strict=True)
    ]
    keys = np.column_stack([bars.role, bars.diameter, bars.start, bars.end, *ends]).round(4)
    order = np.lexsort((bars.offset, *keys.T[::-1]))
    edges = np.flatnonzero((np.diff(keys[order], axis=0) != 0).any(axis=1)) + 1
    return [
        _Shape(laid, rows.tolist(), *(tuple(end[rows[0]].tolist()) for end in ends))
        for rows in np.split(order, edges)
    ]


def _lapped(laid: PlacedBars, shapes: Sequence["_Shape"], stress: Stress) -> list[BarPiece]:
    """The bars in pieces that are no longer than the stock."""
    lines = _lap_lines(laid, [shape for shape in shapes if shape.too_long], stress)
    return [
        piece
        for shape in shapes
        for offsets, own in _staggered(laid, shape, lines)
        for piece in shape.pieces(offsets, own)
    ]


def _offsets_of_equal(pieces: Sequence[BarPiece]) -> dict[BarPiece, list[float]]:
    """Where the pieces lie that are equal, whatever bar each is cut from."""
    equal: dict[BarPiece, list[float]] = defaultdict(list)
    for piece in pieces:
        start, end = round(piece.start, 6), round(piece.end, 6)
        equal[piece._replace(start=start, end=end, offsets=(), whole=(0, 0))] += piece.offsets
    return equal


def _lap_lines(laid: PlacedBars, long: Sequence["_Shape"], stress: Stress) -> list[list[float]]:
    """One set of lines; or two, where the code staggers laps."""
    if not long:
        return [[]]
    thickest = max(long, key=lambda shape: shape.size)
    start, end = min(shape.reach[0] for shape in long), max(shape.reach[1] for shape in long)
    clear = thickest.splicer.lap + STAGGER * thickest.size.diameter
    lines = [thickest.splicer.lines(start, end, stress, (), clear)]
    if laid.host.rules.staggered_laps:
        lines.append(thickest.splicer.lines(start, end, stress, lines[0], clear))
    return lines


def _staggered(
    laid: PlacedBars, shape: "_Shape", lines: list[list[float]]
) -> list[tuple[list[float], list[float]]]:
    """A shape's offsets, with the lines on which they are lapped: every other one on each set."""
    if len(lines) == 1 or not shape.too_long:
        return [(shape.offsets, lines[0])]
    bars, offsets = laid.bars, np.array(shape.offsets)
    odd = np.searchsorted(np.unique(bars.offset[bars.role == ROLES.index(shape.role)]), offsets) % 2
    return [(offsets[odd == i].tolist(), own) for i, own in enumerate(lines) if i in odd]


def _runs(laid: PlacedBars, offsets: list[float]) -> Iterator[Run]:
    """Designed bars are set out at their mat's spacing, at half of it, or at twice."""
    if not laid.spacing or len(offsets) < 2:
        yield from even_runs(offsets)
        return
    halved = is_multiple(laid.spacing / 2, laid.host.rounding.spacing)
    steps = [(laid.spacing / 2, 3)] * halved + [(laid.spacing, 2), (2 * laid.spacing, 3), (0.0, 1)]
    for step, fewest in steps:
        left = []
        while offsets:
            run = _take_run(offsets, step)
            if len(run) < fewest:
                left += run
            else:
                yield run[0], step, len(run)
        offsets = sorted(left)


def _take_run(offsets: list[float], step: float) -> list[float]:
    """Removes the first offset, and those that follow it at a step."""
    run = [offsets.pop(0)]
    while step:
        wanted = run[0] + len(run) * step
        index = bisect_left(offsets, wanted - SAME)
        if index == len(offsets) or offsets[index] > wanted + SAME:
            break
        run.append(offsets.pop(index))
    return run


def even_runs(offsets: list[float]) -> Iterator[Run]:
    """Sorted offsets as (first, step, count). Bars in pairs, as in ribs, give two runs."""
    steps = np.diff(offsets)
    if len(steps) > 2 and np.ptp(steps) > MM and np.ptp(steps[1:] + steps[:-1]) < 0.3 * MM:
        yield from even_runs(offsets[::2])
        yield from even_runs(offsets[1::2])
        return
    first = 0
    while first < len(offsets):
        last = first
        while last < len(steps) and steps[first] <= WIDEST_STEP:
            if abs(steps[last] - steps[first]) > 0.3 * MM:
                break
            last += 1
        yield (
            offsets[first],
            (offsets[last] - offsets[first]) / max(last - first, 1),
            last - first + 1,
        )
        first = last + 1


def _bend(end: End) -> int:
    """In degrees."""
    hook, *_, down, _, _ = end
    return 180 if hook else 90 if down else 0


def _lengthened(path: list[XYZ], end: int, by: float) -> None:
    """Moves the first point of a path (``end`` 0) or the last (-1) on along its segment."""
    tip, before = path[end], path[-2 if end else 1]
    share = by / math.dist(tip, before)
    x, y, z = (a + (a - b) * share for a, b in zip(tip, before, strict=True))
    path[end] = x, y, z


class _Shape:
    """Bars that differ only in their offset."""

    def __init__(self, laid: PlacedBars, rows: list[int], first: End, last: End) -> None:
        bars, row = laid.bars, rows[0]
        self.layer, self.rounding, self.designed = laid.layer, laid.host.rounding, laid.spacing > 0
        self.role, self.size = ROLES[int(bars.role[row])], bar_size(float(bars.diameter[row]))
        self.offsets: list[float] = bars.offset[rows].tolist()
        self.start, self.end = float(bars.start[row]), float(bars.end[row])
        self.inset, self.radius = float(laid.inset[row]), float(laid.radius[row])
        self.hook_tail = float(hook_tail(self.size.diameter))
        self.first, self.last = first, last
        self.reach = self.start - self._beyond(first), self.end + self._beyond(last)
        stock = rounding.down(laid.host.rules.stock_length, self.rounding.cut)
        stock /= math.hypot(1, self.layer.plane[1])
        self.splicer = Splicer(stock, float(laid.lap[row]), self.rounding.laps)
        self.too_long = self.reach[1] - self.reach[0] > stock

    def pieces(self, offsets: list[float], lines: list[float]) -> Iterator[BarPiece]:
        laps, half = self.splicer.laps(*self.reach, lines), self.splicer.lap / 2
        starts = [(self.start, self.first), *((at - half, PLAIN) for at in laps)]
        ends = [*((at + half, PLAIN) for at in laps), (self.end, self.last)]
        for (start, first), (end, last) in zip(starts, ends, strict=True):
            places = tuple(offsets), (self.start, self.end), self.splicer.lap
            yield BarPiece(self.role, self.size, start, end, first, last, *places)

    def group(self, piece: BarPiece, offset: float, step: float, count: int) -> BarGroup:
        """Of any piece of this size."""
        layer, (role, _, start, end, first, last, *_) = self.layer, piece
        path = [*self._end(start, offset, first, -1)[::-1], *self._end(end, offset, last, 1)]
        if self.designed:
            self._round(path, first, last)
        middle = to_plan(layer.direction, (start + end) / 2, offset + step * (count - 1) / 2)
        return BarGroup(
            role,
            self.size,
            tuple(path),
            (*to_plan(layer.direction, 0.0, step), layer.plane[2] * step),
            count,
            layer.face,
            layer.direction,
            (_bend(first), _bend(last)),
            layer.floor.region_at(middle).id,
            inches=self.designed and self.rounding.inches,
        )

    def _round(self, path: list[XYZ], first: End, last: End) -> None:
        """Makes up a round length in the tails of standard hooks, or else at a free end. A bar
        that has neither keeps the length that the concrete gives it."""
        length = sum(math.dist(a, b) for a, b in pairwise(path))
        ends = {0: first, -1: last}
        hooks = [i for i, (hook, *_, back, _) in ends.items() if hook and not back]
        chosen = hooks or [i for i, end in ends.items() if end == PLAIN][-1:]
        for end in chosen:
            _lengthened(path, end, (up(length, self.rounding.cut) - length) / len(chosen))

    def _beyond(self, end: End) -> float:
        """At least the length of bar that an end takes beyond its station."""
        hook, _, tail, kink, rise, down, back, _ = end
        bent = math.pi * self.radius + max(self.hook_tail, down, back)
        return bent if hook or down else kink + math.hypot(tail, rise)

    def _end(self, station: float, offset: float, end: End, sense: int) -> list[XYZ]:
        """The points of one end, from the straight part outwards."""
        hook, side, tail, kink, rise, down, back, _ = end
        layer, radius = self.layer, self.radius

        def point(along: float, aside: float = 0.0, deeper: float = 0.0) -> XYZ:
            at = station + sense * along, offset + aside
            return (*to_plan(layer.direction, *at), float(layer.level(*at, self.inset + deeper)))

        if tail:
            bend = point(kink)
            return [bend, (*point(kink + tail)[:2], bend[2] + rise)]
        if not hook and not down:
            return [point(0.0)]
        outline = [(radius * (math.sin(turn) - 1), radius * (1 - math.cos(turn))) for turn in TURNS]
        if down:
            outline[3:] = [(0.0, radius + down)]
        else:
            outline.append((-radius - max(self.hook_tail, back), 2 * radius))
        lean = side / (2 * radius)
        upright = math.sqrt(max(1 - lean**2, 0.0))
        return [point(along, out * lean, out * upright) for along, out in outline]
