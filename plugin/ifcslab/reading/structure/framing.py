"""Finds the beams of each floor, by contact."""

from collections.abc import Sequence
from dataclasses import replace

from shapely import Point

from ifcslab.reading.entities.materials import MaterialFamily
from ifcslab.reading.geometry.nearby import Nearby
from ifcslab.reading.geometry.plan import TOUCH, grown
from ifcslab.reading.geometry.runs import StraightRun
from ifcslab.reading.structure import tolerances as tol
from ifcslab.reading.structure.beams import BeamSegment
from ifcslab.reading.structure.candidate import FloorCandidate, SupportOnOtherFloor
from ifcslab.reading.structure.columns import ColumnSegment
from ifcslab.reading.structure.contact import lies_across_joint, stretches_along
from ifcslab.reading.structure.joining import lie_over_each_other
from ifcslab.reading.structure.tolerances import at_least, exceeds, mm
from slabengine.model import XY
from slabengine.text import Text

_OVERHANG = 1 / 6  # of the bare length of beam between two floors: the most past each one's column


def with_beams(
    floors: Sequence[FloorCandidate], beams: Nearby[BeamSegment], columns: Nearby[ColumnSegment]
) -> list[FloorCandidate]:
    """The floors with their beams. Two whose beams would rest on each other become one."""
    bare = list(floors)
    while True:
        framed = _copies(bare)
        _find_beams(framed, beams, columns)
        pair = _resting_on_each_other(framed)
        if pair is None:
            return framed
        bare = _merged(bare, *(bare[index] for index in sorted(map(framed.index, pair))))


def _copies(floors: Sequence[FloorCandidate]) -> list[FloorCandidate]:
    """Copies of the floors, which can be given beams without changing the originals."""
    copies = {
        floor: replace(floor, doubts=[*floor.doubts], assumptions=[*floor.assumptions])
        for floor in floors
    }
    for copy in copies.values():
        copy.rests_back_on = []
        copy.on_other_floors = [
            each._replace(on=each.on and copies[each.on]) for each in copy.on_other_floors
        ]
    return list(copies.values())


def _resting_on_each_other(floors: Sequence[FloorCandidate]) -> list[FloorCandidate] | None:
    """Two floors that rest on each other and can be merged, as neither lies over the other."""
    for floor in floors:
        for other in floor.rests_back_on:
            if not lie_over_each_other(floor.pieces, other.pieces, Nearby(other.pieces)):
                return [floor, other]
    return None


def _merged(
    floors: list[FloorCandidate], first: FloorCandidate, second: FloorCandidate
) -> list[FloorCandidate]:
    both = FloorCandidate(
        first.pieces + second.pieces,
        on_other_floors=first.on_other_floors + second.on_other_floors,
        assumptions=first.assumptions + second.assumptions,
        doubts=first.doubts + second.doubts,
    )
    floors = [both if floor is first else floor for floor in floors if floor is not second]
    for floor in floors:
        moved = (
            x._replace(on=both) if x.on in (first, second) else x for x in floor.on_other_floors
        )
        floor.on_other_floors = [each for each in moved if each.on is not floor]
    return floors


def _find_beams(
    floors: Sequence[FloorCandidate], beams: Nearby[BeamSegment], columns: Nearby[ColumnSegment]
) -> None:
    """Give each floor the beams that it touches, and those that these frame into."""
    owners: dict[BeamSegment, FloorCandidate] = {}
    for floor in floors:
        floor.beams = _touching(floor, beams)
        for beam in floor.beams:
            if owners.setdefault(beam, floor) is not floor:
                _share(beam, floor, owners[beam], columns)
    for floor in floors:
        for beam in floor.beams:  # the list grows as it is walked
            near = beams.at(beam.plan, beam.low - tol.SAME_LEVEL, beam.high - tol.SAME_LEVEL)
            for other in near:
                if owners.get(other) is not floor and _frames_into(beam, other, columns):
                    _join(floor, beam, other, owners.setdefault(other, floor))


def _touching(floor: FloorCandidate, beams: Nearby[BeamSegment]) -> list[BeamSegment]:
    near = beams.at(floor.plan, floor.low - tol.BESIDE, floor.high + tol.SAME_LEVEL, tol.BESIDE)
    near = [beam for beam in near if not lies_across_joint(beam, floor, beams)]
    return [beam for beam in near if stretches_along(floor, beam) and not _lies_on(beam, floor)]


def _share(
    beam: BeamSegment, floor: FloorCandidate, other: FloorCandidate, columns: Nearby[ColumnSegment]
) -> None:
    """Puts in doubt two floors that share a beam, unless a column under it separates them, or each
    only overhangs a column of its own a little."""
    sides = (beam.run.beside(each.plan, tol.BESIDE)[0] for each in (floor, other))
    (_, end), (start, _) = sorted(sides)
    between = beam.run.part(end - tol.SHORTEST_CONTACT, start + tol.SHORTEST_CONTACT)
    facing = exceeds(end - start, tol.SHORTEST_CONTACT)
    levels = beam.low - tol.SHORT_COLUMN, beam.low
    if not facing and columns.at(between.plan, *levels):
        return
    overhang = _OVERHANG * (start - end)
    ends = (beam.run.part(end - overhang, end), beam.run.part(start, start + overhang))
    if exceeds(overhang, 0) and all(columns.at(each.plan, *levels) for each in ends):
        note = Text(
            "A beam runs on to another floor. The little load that this puts on their common span "
            "is not counted."
        )
        floor.assumptions.append(note)
        other.assumptions.append(note)
        return
    doubt = Text(
        "A beam carries two floors that are analysed apart, so its whole load is not known."
    )
    floor.doubts.append(doubt)
    other.doubts.append(doubt)


def _join(
    floor: FloorCandidate, beam: BeamSegment, other: BeamSegment, owner: FloorCandidate
) -> None:
    """Adds a beam that one of the floor's frames into; if another floor owns it, rests on it."""
    if owner is floor:
        floor.beams.append(other)
    elif other not in floor.beams and not _end_on(other, beam) and (end := _end_on(beam, other)):
        station, _ = beam.run.locate(end)
        left, right = (beam.run.at(station, side * beam.run.width / 2) for side in (-1, 1))
        if not any(each.run.axis.dwithin(Point(end), tol.CLOSE) for each in floor.on_other_floors):
            line = StraightRun(left, right, other.run.width)
            floor.rest_on(SupportOnOtherFloor(other.element, line, owner))


def _lies_on(beam: BeamSegment, floor: FloorCandidate) -> bool:
    """Whether it lies on top of the slab, as a kerb or a steel beam does, and so is only a load."""
    middle = beam.run.length / 2
    low, high = beam.levels(middle)
    _, top = floor.solid.levels_near(Point(beam.run.at(middle)))
    slight = beam.element.family == MaterialFamily.STEEL or mm(high - low) < tol.LOWEST_UPSTAND
    return slight and not at_least(top - low, tol.SAME_LEVEL)


def _frames_into(beam: BeamSegment, other: BeamSegment, columns: Nearby[ColumnSegment]) -> bool:
    """Whether two beams meet away from any column."""
    joint = grown(beam.plan, TOUCH + TOUCH / 2).intersection(other.plan)
    if joint.is_empty:
        return False
    (low, high), (bottom, top) = (x.solid.levels_near(joint, 2 * tol.CLOSE) for x in (beam, other))
    level = exceeds(high - bottom, tol.SAME_LEVEL) and not at_least(low - top, tol.SAME_LEVEL)
    soffit = min(low, bottom)
    return level and not columns.at(joint, soffit - tol.SHORT_COLUMN, soffit, reach=tol.CLOSE)


def _end_on(beam: BeamSegment, other: BeamSegment) -> XY | None:
    ends = beam.run.start, beam.run.end
    return next((end for end in ends if other.plan.distance(Point(end)) < TOUCH), None)
