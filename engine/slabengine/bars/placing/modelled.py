"""From the axes of modelled bars to the straight runs that cross sections."""

import math
from collections.abc import Iterator, Sequence
from dataclasses import fields, replace
from itertools import accumulate, pairwise
from typing import NamedTuple

import numpy as np
import shapely

from slabengine.bars.arrays import Array, ranges
from slabengine.bars.concrete.sections import TOUCH, seen, slab_around, support_outlines
from slabengine.bars.groups import BarGroup
from slabengine.bars.placing.lines import Lines
from slabengine.bars.provided.at_sections import BarRuns
from slabengine.model import DIRECTIONS, Face, Floor
from slabengine.model.bars import XYZ, ModelledBars, bar_size
from slabengine.units import MM

SHORTEST_RUN = 0.15  # a shorter segment is part of a bend or hook
STEEPEST = 0.6  # rise over run; a steeper segment resists no moment
DRIFT = 50 * MM  # a skew bar is taken in steps that move sideways by no more than this
HOOK_TURN, LOOP_TURN = 80, 170  # degrees
HOOK_LENGTH = 11.9  # diameters of bar from where its bend begins


class _End(NamedTuple):
    """What follows a straight segment."""

    length: float
    hook: float = math.inf  # the distance ahead to the axis at the back of a hook
    turn: float = 0.0  # of that hook, in degrees
    lean: float = 0.0  # of its plane, as in `Bond`


def runs_of(modelled: Sequence[ModelledBars], floor: Floor) -> BarRuns:
    """As far as they lie in the floor's concrete."""
    runs = straight_runs(modelled)
    return BarRuns.joined([_in_concrete(runs[runs.axis == axis], floor, axis) for axis in (0, 1)])


def straight_runs(modelled: Sequence[ModelledBars]) -> BarRuns:
    """A skew bar counts in the nearer direction, by its component in that direction."""
    rows = [(*run, *bars.step, bars.count) for bars in modelled for run in _runs(bars)]
    table = np.array(rows, dtype=float).reshape(-1, len(fields(BarRuns)) + 4)
    counts = table[:, -1].astype(int)
    row, nth = ranges(np.zeros_like(counts), counts)
    runs, (dx, dy, dz) = BarRuns(*table[row, :-4].T), table[row, -4:-1].T * nth
    along, aside = np.where(runs.axis == 0, (dx, dy), (dy, dx))
    runs = replace(
        runs,
        offset=runs.offset + aside,
        start=runs.start + along,
        end=runs.end + along,
        z=runs.z + dz,
    )
    places = np.column_stack([runs.axis, runs.offset, runs.start, runs.end, runs.z]).round(3)
    return runs[np.unique(places, axis=0, return_index=True)[1]]  # a bar drawn twice is one


def group_of(bars: ModelledBars, floor: Floor) -> BarGroup:
    """The bars as they are modelled, with the face and direction of their longest segment."""
    path = bars.path
    i = max(range(len(path) - 1), key=lambda i: math.dist(path[i][:2], path[i + 1][:2]))
    a, b = path[i], path[i + 1]
    x, y, z = ((p + q) / 2 for p, q in zip(a, b, strict=True))
    region = floor.region_at((x, y))
    below_top = region.top_at(x, y) - z
    face: Face = "top" if below_top < slab_around(floor, region).thickness / 2 else "bottom"
    direction = DIRECTIONS[int(abs(b[1] - a[1]) > abs(b[0] - a[0]))]
    first, last = (round(end.turn / 45) * 45 for end in _ends(bars, i))
    size, hooks = bar_size(bars.diameter), (first, last)
    placed = path, bars.step, bars.count, face, direction
    return BarGroup("modelled", size, *placed, hooks, bars.id, modelled=True)


def axes_of(bars: ModelledBars) -> Array:
    """Every bar's axis, as (bar, point, xyz)."""
    shifts = np.arange(bars.count)[:, None, None] * np.array(bars.step)
    return np.asarray(np.array(bars.path) + shifts)


def crossings_of(axes: Array, level: float) -> tuple[Array, Array]:
    """Where bars pass through a level: the index of each bar, and the point."""
    a, b = axes[:, :-1], axes[:, 1:]
    bar, segment = np.nonzero((a[..., 2] > level) != (b[..., 2] > level))
    a, b = a[bar, segment], b[bar, segment]
    return bar, a + (b - a) * ((level - a[:, 2]) / (b[:, 2] - a[:, 2]))[:, None]


def _ends(bars: ModelledBars, segment: int) -> tuple[_End, _End]:
    return _end(bars.path[segment + 1 :: -1], bars.diameter), _end(
        bars.path[segment:], bars.diameter
    )


def _segments(
    points: Sequence[XYZ],
) -> tuple[list[list[float]], list[float], list[float], list[float]]:
    """Of each segment: its vector, its length, and its projection on and angle to the first."""
    steps = [[q - p for p, q in zip(a, b, strict=True)] for a, b in pairwise(points)]
    lengths = [max(math.hypot(*step), 1e-12) for step in steps]
    ahead = [sum(p * q for p, q in zip(step, steps[0], strict=True)) / lengths[0] for step in steps]
    turns = [
        math.degrees(math.acos(min(max(gain / length, -1.0), 1.0)))
        for gain, length in zip(ahead, lengths, strict=True)
    ]
    return steps, lengths, ahead, turns


def _end(points: Sequence[XYZ], diameter: float) -> _End:
    """How a bar ends, given the points of one straight segment and of all that follows it."""
    steps, lengths, ahead, turns = _segments(points)
    rest = sum(lengths[1:])
    bent = next((i for i, turn in enumerate(turns) if turn >= HOOK_TURN), 0)
    if not bent:
        return _End(rest)
    last_straight = max(i for i in range(bent) if i == 0 or lengths[i] >= SHORTEST_RUN)
    if sum(lengths[last_straight + 1 :]) < HOOK_LENGTH * diameter:
        return _End(rest)
    # A second bend after a leg of its own, as in a hairpin, does not make the first a loop.
    leg = next((i for i in range(bent, len(steps)) if lengths[i] >= 8 * diameter), len(steps))
    hook = max(0.0, *accumulate(ahead[1 : bent + 1]))
    return _End(rest, hook, max(turns[: leg + 1]), _lean(steps[0], steps[bent]))


def _lean(along: Sequence[float], bent: Sequence[float]) -> float:
    """The sine of the angle between upright and the plane of two segments."""
    normal = np.cross(along, bent)
    return float(abs(normal[2]) / max(np.linalg.norm(normal), 1e-12))


def _runs(bars: ModelledBars) -> Iterator[tuple[float, ...]]:
    """The rows of `BarRuns` for the first bar."""
    size = bar_size(bars.diameter)
    for i, (a, b) in enumerate(pairwise(bars.path)):
        plan = math.dist(a[:2], b[:2])
        if plan < SHORTEST_RUN or abs(b[2] - a[2]) > STEEPEST * plan:
            continue
        axis, (first, last) = int(abs(b[1] - a[1]) > abs(b[0] - a[0])), _ends(bars, i)
        if a[axis] > b[axis]:
            a, b, first, last = b, a, last, first
        run, drift = b[axis] - a[axis], b[1 - axis] - a[1 - axis]
        grade, steps = (b[2] - a[2]) / run, max(math.ceil(abs(drift) / DRIFT), 1)
        # The bend of a hook that follows at once belongs to the run.
        back, on = (end.hook if end.hook < SHORTEST_RUN else 0.0 for end in (first, last))
        for step in range(steps):
            done, left = step / steps * plan, (steps - 1 - step) / steps * plan
            behind, ahead = back * (step == 0), on * (step == steps - 1)
            start = a[axis] + run * step / steps - behind
            yield (
                axis,
                a[1 - axis] + drift * (step + 0.5) / steps,
                start,
                a[axis] + run * (step + 1) / steps + ahead,
                a[2] + grade * (start - a[axis]),
                grade,
                size.diameter,
                size.area * run / plan,
                first.length + done,
                last.length + left,
                first.hook + done - behind + size.diameter / 2,
                last.hook + left - ahead + size.diameter / 2,
                first.turn >= LOOP_TURN,
                last.turn >= LOOP_TURN,
                0.0,
                bars.welded,
                first.lean,
                last.lean,
                False,
            )


def _in_concrete(runs: BarRuns, floor: Floor, axis: int) -> BarRuns:
    """A bar that is drawn across an opening or past an edge will be cut there."""
    if not len(runs):
        return runs
    concrete = shapely.union_all([floor.outline, *support_outlines(floor)]).buffer(
        TOUCH, join_style="mitre"
    )
    offsets, line = np.unique(runs.offset, return_inverse=True)
    lines = Lines(seen(concrete, DIRECTIONS[axis]), offsets)
    run, stretch = lines.overlaps(line, runs.start, runs.end)
    runs, inside = runs[run], lines.concrete[stretch]
    start, end = np.maximum(runs.start, inside.start), np.minimum(runs.end, inside.end)
    whole_start, whole_end = start == runs.start, end == runs.end
    return replace(
        runs,
        start=start,
        end=end,
        z=runs.z + runs.grade * (start - runs.start),
        before=runs.before * whole_start,
        after=runs.after * whole_end,
        start_hook=np.where(whole_start, runs.start_hook, np.inf),
        end_hook=np.where(whole_end, runs.end_hook, np.inf),
    )
