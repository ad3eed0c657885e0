"""Thin concrete fascias that hang on a floor: they are drawn as beams, but are loads."""

from collections.abc import Sequence

from ifcslab.reading.geometry.nearby import Nearby
from ifcslab.reading.geometry.plan import share_in
from ifcslab.reading.structure import tolerances as tol
from ifcslab.reading.structure.beams import BeamSegment, web_of
from ifcslab.reading.structure.candidate import FloorCandidate
from ifcslab.reading.structure.columns import ColumnSegment
from ifcslab.reading.structure.contact import stretches_along
from ifcslab.reading.structure.rules import Rule
from ifcslab.reading.structure.tolerances import at_least, exceeds
from ifcslab.reading.structure.walls import WallSegment
from slabengine.model import LineLoad, Material
from slabengine.text import Text

_FASCIA: Rule[BeamSegment] = Rule(
    "fascia",
    "load",
    Text("It is a thin fascia on no column. It hangs on the floor, and loads it."),
    doubt="fascias",
)


def fascias_among(
    beams: Nearby[BeamSegment],
    floors: Nearby[FloorCandidate],
    columns: Nearby[ColumnSegment],
    uprights: Nearby[ColumnSegment | WallSegment],
) -> list[BeamSegment]:
    """With the beams that the settings call loads."""
    return [
        beam
        for beam in beams.items
        if beam.element.given.role == "load"
        or (_is_fascia(beam, floors, columns) and not _is_needed(beam, beams, uprights))
    ]


def _is_needed(
    fascia: BeamSegment, beams: Nearby[BeamSegment], uprights: Nearby[ColumnSegment | WallSegment]
) -> bool:
    """Whether a beam ends at it, too far from any column or wall to be a cantilever."""
    for beam in beams.at(fascia.plan, fascia.low, fascia.high, tol.AT_EDGE):
        run, reach = beam.run, tol.LONGEST_CANTILEVER
        if run.is_parallel(fascia.run) or not exceeds(run.length, reach):
            continue
        ends = run.part(0.0, reach).plan, run.part(run.length - reach, run.length).plan
        end = min(ends, key=fascia.plan.distance)
        if not uprights.at(end, beam.low - tol.SHORT_COLUMN, beam.low):
            return True
    return False


def hang_fascias(fascias: Sequence[BeamSegment], floors: Nearby[FloorCandidate]) -> None:
    """Put each one's weight on the floor that it runs along. One that does not is left loose."""
    for fascia in fascias:
        element, run = fascia.element, fascia.run
        weight = (
            element.weight
            * run.plan.area
            / sum(each.run.plan.area for each in fascias if each.element is element)
        )
        along = [
            (x, run.part(*s)) for x in _near(fascia, floors) for s in stretches_along(x, fascia)
        ]
        length = sum(part.length for _, part in along)
        for floor, part in along:
            floor.loads.append(LineLoad(part.start, part.end, weight / length, 0.0, element.id))
            _FASCIA.give(element)


def _near(beam: BeamSegment, floors: Nearby[FloorCandidate]) -> list[FloorCandidate]:
    return floors.at(beam.plan, beam.low - tol.SAME_LEVEL, beam.high + tol.BESIDE, tol.BESIDE)


def _is_fascia(
    beam: BeamSegment, floors: Nearby[FloorCandidate], columns: Nearby[ColumnSegment]
) -> bool:
    element = beam.element
    if element.given.role or element.material != Material.CONCRETE:
        return False
    return any(_hangs_on(beam, floor, columns) for floor in _near(beam, floors))


def _hangs_on(beam: BeamSegment, floor: FloorCandidate, columns: Nearby[ColumnSegment]) -> bool:
    """Whether its web is thin and tall, stands over or beside the slab, and meets no column."""
    if len(beam.solid.prisms) == 1 and at_least(beam.run.width, tol.NARROWEST_CONCRETE_BEAM):
        return False
    soffit, top = floor.solid.levels_near(beam.plan)
    web = web_of(beam, soffit, top)
    thin = not at_least(web.width, tol.NARROWEST_CONCRETE_BEAM)
    if not thin or not at_least(beam.high - beam.low, tol.FASCIA_ASPECT * web.width):
        return False
    outside = exceeds(beam.high - top, tol.NEAR_LEVEL) or share_in(web.plan, floor.plan) < tol.HALF
    held = columns.at(web.plan, beam.low - tol.SHORT_COLUMN, beam.low)
    return outside and not held and bool(stretches_along(floor, beam))
