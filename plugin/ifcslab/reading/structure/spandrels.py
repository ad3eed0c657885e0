"""Stacked concrete walls with rows of windows, whose spandrels share a span's load.

The floor's model has one spandrel. It keeps an equal share with those that are at least as deep,
and theirs comes down the piers that stand on the supports in every storey.
"""

from collections.abc import Iterator, Sequence
from itertools import pairwise

import numpy as np
import shapely

from ifcslab.reading.geometry.runs import Interval, StraightRun, common, less, merged, total
from ifcslab.reading.structure import tolerances as tol
from ifcslab.reading.structure.candidate import FloorCandidate
from ifcslab.reading.structure.surroundings import LoadShare, NearbyStructure
from ifcslab.reading.structure.tolerances import at_least, exceeds
from ifcslab.reading.structure.walls import WallSegment
from slabengine.text import Text

PIER_REACH = 1.0  # a pier counts this far from the face of its support
NARROWEST_PIER = 0.2
SHARED = Text(
    "The spandrels of a concrete wall with rows of windows share its load. One is checked; those "
    "that are as deep need the same bars, and the piers between windows are not checked."
)


def shared_by_spandrels(
    wall: WallSegment, shares: list[LoadShare], around: NearbyStructure
) -> list[LoadShare]:
    """A bearing wall's shares, with what the spandrels above carry moved to the end piers."""
    floors = dict.fromkeys(each.on for each in shares if isinstance(each.on, FloorCandidate))
    for floor in floors:
        if not any(beam.wall is wall for beam in floor.wall_beams):
            continue
        for (_, first), (last, _) in pairwise(supports := _supports(wall.run, floor)):
            stack = _stack(wall, (first, last), around)
            piers = _piers(wall.run, stack)
            ends = _end_piers(common(piers, supports), (first, last))
            count = _spandrels(floor, stack, (first, last)) if ends and stack[1:] else 1
            if count > 1 and common(piers, [(first + tol.AT_EDGE, last - tol.AT_EDGE)]):
                shares = list(_relieved(wall.run, floor, shares, (first, last), ends, count))
                floor.assumptions.append(SHARED)
    return shares


def _supports(run: StraightRun, floor: FloorCandidate) -> list[Interval]:
    plans = [each.run.plan for each in floor.walls] + [each.outline for each in floor.columns]
    return merged([part for x in plans if x.intersects(run.axis) for part in run.beside(x, 0)])


def _stack(wall: WallSegment, span: Interval, around: NearbyStructure) -> list[WallSegment]:
    """The wall and those cast on it over a whole span, each as thick and as strong."""
    stack, axis = [wall], wall.run.part(*span).axis
    while True:
        top = stack[-1].high + stack[-1].slab_on_top
        above = [
            each
            for each in around.walls.at(wall.plan, top, top + tol.BEDDING, reach=0)
            if each in around.bearing and each not in stack and abs(each.low - top) < tol.BEDDING
            if each.element.family == wall.element.family and each.plan.covers(axis)
            if at_least(each.thickness, wall.thickness)
            if each.element.concrete.fc >= wall.element.concrete.fc
        ]
        if not above:
            return stack
        stack.append(above[0])


def solid_strips(run: StraightRun, wall: WallSegment) -> Iterator[tuple[Interval, list[Interval]]]:
    """Stretches along a run, each with the levels between which a wall is solid there."""
    prisms = wall.solid.prisms
    corners = shapely.get_coordinates([prism.plan for prism in prisms])
    stations = ((corners - run.start) @ run.direction).clip(0, run.length)
    for first, last in pairwise(np.unique(stations.round(3)).tolist()):
        x, y = run.at((first + last) / 2)
        here = (prism for prism in prisms if shapely.intersects_xy(prism.plan, x, y))
        yield (first, last), merged([(p.bottom.at(x, y), p.top.at(x, y)) for p in here])


def _piers(run: StraightRun, stack: Sequence[WallSegment]) -> list[Interval]:
    """The stretches that are solid through every storey."""
    piers = [(0.0, run.length)]
    for wall in stack:
        height = wall.high - wall.low
        solid = [
            along for along, levels in solid_strips(run, wall) if at_least(total(levels), height)
        ]
        piers = common(piers, merged(solid))
    return piers


def _end_piers(seated: list[Interval], span: Interval) -> list[Interval]:
    """The pier on the support at each end of a span; none unless there are both."""
    beyond = (span[0] - PIER_REACH, span[0]), (span[1], span[1] + PIER_REACH)
    ends = [
        [x for x in common(seated, [b]) if at_least(x[1] - x[0], NARROWEST_PIER)] for b in beyond
    ]
    return [ends[0][-1], ends[1][0]] if all(ends) else []


def _sill_and_lintel(run: StraightRun, wall: WallSegment, span: Interval) -> Interval:
    """The least depth of concrete at a wall's foot, and at its head, along a span."""
    cuts = [levels for along, levels in solid_strips(run, wall) if common([along], [span])]
    sills = [total([x for x in cut if at_least(wall.low, x[0])]) for cut in cuts]
    lintels = [total([x for x in cut if at_least(x[1], wall.high)]) for cut in cuts]
    return min(sills, default=0.0), min(lintels, default=0.0)


def _spandrels(floor: FloorCandidate, stack: Sequence[WallSegment], span: Interval) -> int:
    """How many bands of concrete are as deep as any that the floor spans by under a window."""
    checked = _checked_depth(floor, stack[0], span)
    if checked is None:
        return 1
    return sum(at_least(depth, checked) for depth in _band_depths(floor, stack, span))


def _checked_depth(floor: FloorCandidate, wall: WallSegment, span: Interval) -> float | None:
    """Of the floor's deepest beam under a window of the wall. None unless its beams in that wall
    cover the span."""
    beams, covered = [], []
    for beam in floor.wall_beams:
        if beam.wall is wall and common(along := wall.run.beside(beam.run.plan, 0), [span]):
            beams.append(beam)
            covered += along
    if exceeds(total(less([span], covered)), tol.BEDDING):
        return None
    return max((high - low for _, _, low, high in beams if exceeds(wall.high, high)), default=None)


def _band_depths(
    floor: FloorCandidate, stack: Sequence[WallSegment], span: Interval
) -> list[float]:
    """From the floor up, each band between two rows of windows: a lintel, a slab and a sill."""
    wall, run = stack[0], stack[0].run
    sills, lintels = zip(*(_sill_and_lintel(run, each, span) for each in stack), strict=True)
    soffit, _ = floor.solid.levels_near(run.part(*span).plan)
    under = [wall.low - soffit, *(x + w.slab_on_top for x, w in zip(lintels, stack, strict=True))]
    return [lower + upper for lower, upper in zip(under, [*sills, 0.0], strict=True)]


def _relieved(
    run: StraightRun,
    floor: FloorCandidate,
    shares: list[LoadShare],
    span: Interval,
    ends: list[Interval],
    count: int,
) -> Iterator[LoadShare]:
    """One in ``count`` of the load stays on a span. The rest goes to its ends by the lever rule."""
    left, right = (sum(end) / 2 for end in ends)
    for each in shares:
        if each.on is not floor or not isinstance(each.place, StraightRun):
            yield each
            continue
        first, last = sorted(run.locate(end)[0] for end in (each.place.start, each.place.end))
        per_length = each.share / (last - first)
        for a, b in less([(first, last)], [span]):
            yield LoadShare(per_length * (b - a), floor, run.part(a, b))
        for a, b in common([(first, last)], [span]):
            kept, lever = per_length * (b - a) / count, ((a + b) / 2 - left) / (right - left)
            yield LoadShare(kept, floor, run.part(a, b))
            for end, part in zip(ends, (1 - lever, lever), strict=True):
                yield LoadShare(kept * (count - 1) * part, floor, run.part(*end))
