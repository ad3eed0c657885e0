"""Bearing masonry that arches over a gap in the wall below.

The floor keeps the masonry under the arch: an equilateral triangle on the gap. The limits are
this program's choice.
"""

import math
from collections.abc import Iterator

from ifcslab.reading.entities.materials import MaterialFamily
from ifcslab.reading.geometry.runs import Interval, StraightRun, common, less, total
from ifcslab.reading.structure import tolerances as tol
from ifcslab.reading.structure.candidate import FloorCandidate
from ifcslab.reading.structure.spandrels import solid_strips
from ifcslab.reading.structure.surroundings import LoadShare, NearbyStructure
from ifcslab.reading.structure.tolerances import at_least, exceeds
from ifcslab.reading.structure.walls import WallSegment
from slabengine.text import Text

RISE = math.sqrt(3) / 2  # of the triangle, in spans
CROWN = 0.3  # of masonry over its apex
WIDEST_GAP = 3.6
SHORTEST_ABUTMENT = 0.6  # and half the span
EVEN_LOAD = 4 / 3  # an even load bends a span as a triangular one does, if this much heavier
ARCHED = Text(
    "Unbroken bearing masonry arches over a gap in the wall below. The floor carries the 60° "
    "triangle, and the wall on each side the rest. This needs bonded masonry with no movement "
    "joint there, and props until it has set. The arch's thrust is not checked."
)


def arched(wall: WallSegment, shares: list[LoadShare], around: NearbyStructure) -> list[LoadShare]:
    """A bearing wall's shares, with what its arches carry moved to the walls below."""
    if wall.element.family != MaterialFamily.MASONRY:
        return shares
    seats = [x for x in shares if isinstance(x.on, WallSegment) and x.on in around.bearing]
    return [part for each in shares for part in _over_gap(wall, each, seats, around)]


def _over_gap(
    wall: WallSegment, load: LoadShare, seats: list[LoadShare], around: NearbyStructure
) -> Iterator[LoadShare]:
    floor = load.on
    if not isinstance(floor, FloorCandidate) or not seats:
        yield load
        return
    first, last = gap = _stretch(wall.run, load)
    span = last - first
    reach = max(SHORTEST_ABUTMENT, span / 2)
    sides = (first - reach, first), (last, last + reach)
    abutments = [x for side in sides for x in seats if _covers(_stretch(wall.run, x), side)]
    # As a share of the wall's own weight, so that it errs high where the wall carries more.
    kept = EVEN_LOAD * RISE * span**2 / 2 * wall.run.width / wall.solid.volume
    held = len(abutments) == len(sides) and not exceeds(span, WIDEST_GAP)
    if not (held and kept < load.share and _is_clear(wall, floor, gap, reach, around)):
        yield load
        return
    floor.assumptions.append(ARCHED)
    yield load._replace(share=kept)
    yield from (each._replace(share=(load.share - kept) / 2) for each in abutments)


def _stretch(run: StraightRun, load: LoadShare) -> Interval:
    assert isinstance(load.place, StraightRun)
    first, last = sorted(run.locate(end)[0] for end in (load.place.start, load.place.end))
    return first, last


def _covers(outer: Interval, inner: Interval) -> bool:
    return not exceeds(total(less([inner], [outer])), tol.SHORTEST_BEARING)


def _is_clear(
    wall: WallSegment, floor: FloorCandidate, gap: Interval, reach: float, around: NearbyStructure
) -> bool:
    """Whether the arch and its abutments have no opening, and nothing bears under the crown."""
    (first, last), plan = gap, wall.run.part(*gap).plan
    foot = max(wall.low, floor.solid.levels_near(plan)[1])
    low, crown = foot + tol.BEDDING, foot + RISE * (last - first) + CROWN
    solid = [
        along
        for along, levels in solid_strips(wall.run, wall)
        if any(at_least(low, bottom) and at_least(top, crown) for bottom, top in levels)
    ]
    whole = [(first - reach, last + reach)]
    if exceeds(total(whole) - total(common(whole, solid)), tol.SHORTEST_BEARING):
        return False
    levels = foot + tol.FINISH_DEPTH, crown
    groups = around.floors, around.loose, around.columns
    return all(x is floor for group in groups for x in group.at(plan, *levels, reach=tol.BEDDING))
