"""Where a wall reaches a floor from below, and where it spans over a wide opening."""

from collections.abc import Iterator

import shapely
from shapely import Point

from ifcslab.reading.geometry.plan import TOUCH, share_in, unite
from ifcslab.reading.geometry.prisms import Plane, Prism, Solid
from ifcslab.reading.geometry.runs import Interval, common, less, merged, total
from ifcslab.reading.structure import tolerances as tol
from ifcslab.reading.structure.beams import BeamSegment
from ifcslab.reading.structure.candidate import FloorCandidate, Patch, WallSupport
from ifcslab.reading.structure.tolerances import at_least, exceeds
from ifcslab.reading.structure.walls import WallSegment
from slabengine.text import Text
from slabengine.units import Dim, Quantity

_UNITS_SHORT = 0.11  # precast units that are drawn this short of a wall are meant to bear on it


def usual_gap(wall: WallSegment) -> float:
    """How far under a floor a wall may end and still plainly reach it."""
    return tol.SHORT_WALL if wall.is_concrete or wall.element.given.role else tol.BEDDING


def supports_from(floor: FloorCandidate, wall: WallSegment, gap: float) -> list[WallSupport]:
    """The stretches of a wall that come within a gap of a floor, wide openings aside."""
    stretches = _contact(floor, wall, gap)
    if not stretches:
        return []
    soffit, _ = floor.solid.levels_near(wall.plan)
    shortest = min(tol.SHORTEST_WALL_CONTACT, tol.ALL_BUT_EDGES * wall.run.length)
    solid = less(stretches, _wide_openings(wall, soffit))
    runs = [wall.run.part(a, b) for a, b in solid if at_least(b - a, shortest)]
    return [WallSupport(wall, run, floor.solid.levels_near(run.axis.centroid)[1]) for run in runs]


def reach_of(floor: FloorCandidate) -> float:
    """How far from a floor's edge, in plan, a wall may stand and still hold it."""
    return _UNITS_SHORT if floor.main.units else TOUCH


def _contact(floor: FloorCandidate, wall: WallSegment, gap: float) -> list[Interval]:
    reach = reach_of(floor)
    patches = floor.patches_near(wall.plan, reach)
    stretches = [part for patch in patches for part in _contact_with(patch, wall, gap, reach)]
    if not stretches[1:]:
        return stretches
    return common(merged(stretches, gap=tol.WIDEST_BREAK), wall.run.beside(floor.reach, reach))


def _contact_with(patch: Patch, wall: WallSegment, gap: float, reach: float) -> list[Interval]:
    run = wall.run
    least_drop = tol.BEAM_DEPTH - tol.BEDDING if wall.under else tol.BEDDING
    if not exceeds(patch.bottom.range_over(wall.plan)[1] - wall.low, least_drop):
        return []  # it starts at this floor
    head = wall.solid.between(patch.bottom.raised(-gap - tol.ROUNDING), patch.top)
    if not wall.solid.prisms[1:] and head is wall.solid.plan:
        return run.beside(patch.plan, reach)
    return [] if head.is_empty else common(run.beside(patch.plan, reach), run.beside(head))


def _wide_openings(wall: WallSegment, soffit: float) -> list[Interval]:
    prisms, run = wall.solid.prisms, wall.run
    if not prisms[1:]:
        return []
    foot = max(wall.low + tol.SHORT_WALL, soffit - tol.DOOR_HEIGHT)
    head = min(soffit - tol.CLEAR_OF_FLOOR, wall.high - tol.JUST_INSIDE)
    piers = [p.plan for p in prisms if at_least(min(foot - p.low, p.high - head), 0)]
    lintels = [p.plan for p in prisms if exceeds(p.low, foot) and _is_under(p, soffit)]
    open_parts = less(run.beside(unite(lintels)), run.beside(unite(piers), 0))
    return [(first, last) for first, last in open_parts if exceeds(last - first, tol.WIDEST_DOOR)]


def _is_under(prism: Prism, soffit: float) -> bool:
    return exceeds(soffit, prism.low) and exceeds(prism.high, soffit - tol.SHORT_COLUMN)


def lintels_of(floor: FloorCandidate, wall: WallSegment) -> Iterator[BeamSegment]:
    """A concrete wall is a beam over a wide opening."""
    soffit, top = floor.solid.levels_near(wall.plan)
    openings = _wide_openings(wall, soffit)
    openings = openings and common(openings, _contact(floor, wall, usual_gap(wall)))
    if openings and not wall.is_concrete:
        floor.assumptions.append(
            Text(
                "A wall that is not concrete holds nothing over an opening wider than {width}: "
                "model its lintel as a beam.",
                width=Quantity(tol.WIDEST_DOOR, Dim.LENGTH),
            )
        )
        return
    for run in (wall.run.part(*opening) for opening in openings):
        if prism := _lintel_over(wall, Point(run.at(run.length / 2)), soffit):
            solid = Solid((Prism(run.plan, prism.bottom, Plane(top)),))
            yield BeamSegment(wall.element, run, solid)


def _lintel_over(wall: WallSegment, spot: Point, soffit: float) -> Prism | None:
    deep = (prism for prism in wall.solid.prisms if exceeds(soffit - prism.low, tol.BEDDING))
    return next((p for p in deep if _is_under(p, soffit) and p.plan.dwithin(spot, TOUCH)), None)


def is_backed(support: WallSupport, others: list[WallSupport]) -> bool:
    """Whether other walls run right beside most of it."""
    run = support.run
    near = [x.run for x in others if x.run.is_parallel(run) and x.wall is not support.wall]
    leaves = unite([x.plan for x in near if x.plan.dwithin(run.plan, tol.WIDEST_CAVITY)])
    return total(run.beside(leaves, tol.WIDEST_CAVITY)) > run.length / 2


def outer_leaves(floor: FloorCandidate, supports: list[WallSupport]) -> list[WallSupport]:
    """A wall beside the slab, next to one under it, is a neighbour's or an outer leaf."""
    outer = [x for x in supports if share_in(x.run.plan, floor.reach) < tol.SLIVER_SHARE]
    inner = [support for support in supports if support not in outer] if outer else []
    return [support for support in outer if is_backed(support, inner)]


def without_overlaps(supports: list[WallSupport]) -> list[WallSupport]:
    """Leaves out the stretches of a wall that another already holds."""
    ranked = sorted(supports, key=lambda x: (x.wall.element.evidence, x.run.length), reverse=True)
    tree = shapely.STRtree([support.run.plan for support in ranked])
    distinct = []
    for index, support in enumerate(ranked):
        run = support.run
        stretches = [(0.0, run.length)]
        for other in tree.query(run.axis, "intersects").tolist():
            if other < index and ranked[other].run.is_parallel(run):
                stretches = less(stretches, run.beside(ranked[other].run.plan, 0))
        parts = (run.part(a, b) for a, b in stretches if exceeds(b - a, tol.SHORTEST_STRETCH))
        distinct += [support._replace(run=part) for part in parts]
    return distinct
