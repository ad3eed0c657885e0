"""The factored load that rests on a corbel."""

from collections.abc import Iterator
from typing import NamedTuple

import shapely
from shapely.geometry.base import BaseGeometry

from slabengine.errors import CannotAnalyse
from slabengine.members import LoadedBuilding, LoadedMember
from slabengine.members.moments import turned
from slabengine.model import Beam
from slabengine.model.corbels import Corbel
from slabengine.model.loads import totals
from slabengine.results import FloorResult
from slabengine.text import Text

BEDDING = 0.08  # the thickest pad between a corbel and what rests on it
AT_END = 0.3
DEEPEST_FLOOR = 2.5
ON_IT = 0.15  # the least share of a corbel's top that what rests on it covers


class CorbelLoad(NamedTuple):
    shear: float
    combination: str
    unfactored: tuple[float, float] | None  # dead and live, where they are known apart
    assumptions: tuple[Text, ...]
    pull: float = 0.0  # outwards: the shear of a column that stands on it
    couple: float = 0.0  # that column's moment, where it adds to that of its load


def load_on(corbel: Corbel, structure: LoadedBuilding) -> CorbelLoad:
    """Raises ``CannotAnalyse`` if nothing is known to rest on it."""
    dead, live, envelope, notes = corbel.dead, corbel.live, 0.0, []
    if column := _standing(corbel, structure):
        more = totals(column.axial.cases)[:2]
        dead, live = dead + more[0], live + more[1]
    for result in structure.floors.values():
        shears = list(_from_floor(corbel, result))
        envelope += sum(shear for shear in shears if shear is not None)
        if None in shears:
            more = _reaction(corbel, result)
            dead, live = dead + more[0], live + more[1]
            notes.append(Text("A corbel under a floor takes all that its column gets from it."))
    if dead + live + envelope <= 0:
        raise CannotAnalyse(
            Text("Nothing in the model rests on this corbel. State its load under [[corbels]].")
        )
    dead += corbel.width * corbel.reach * corbel.depth * corbel.concrete.unit_weight
    governing = structure.code.loading.governing(dead, live)
    unfactored = None if envelope else (dead, live)
    load = CorbelLoad(governing.of(dead, live) + envelope, governing.name, unfactored, tuple(notes))
    return _under_column(load, corbel, column) if column else load


def _standing(corbel: Corbel, structure: LoadedBuilding) -> LoadedMember | None:
    storeys = [each for each in structure.members if each.member.id == corbel.carries]
    lowest = min(storeys, key=lambda each: each.member.top, default=None)
    if lowest and lowest.axial.doubts:
        raise CannotAnalyse(lowest.axial.doubts[0])
    return lowest


def _under_column(load: CorbelLoad, corbel: Corbel, column: LoadedMember) -> CorbelLoad:
    """With the largest of each force at the column's foot, under the earthquake too."""
    sets, angle = column.forces, corbel.placement.angle - column.member.placement.angle
    if sets.axial.min() < 0:
        raise CannotAnalyse(Text("The column on this corbel may lift it, which is not checked."))
    outward, row = turned(angle)[:, 0], int(sets.axial.argmax())
    pull, couple = (max(float((each @ outward).max()), 0.0) for each in (sets.shear, sets.foot))
    if sets.seismic[row]:
        more = float(sets.axial[row] - sets.axial[~sets.seismic].max())
        load = load._replace(shear=load.shear + more, combination=sets.names[row])
    return load._replace(pull=pull, couple=couple)


def _from_floor(corbel: Corbel, result: FloorResult) -> Iterator[float | None]:
    """The factored shear of each beam that sits on it; None where only the floor's is known."""
    floor = result.floor
    if not BEDDING < floor.elevation - corbel.top < DEEPEST_FLOOR:
        return
    plan = shapely.transform(corbel.outline, floor.placement.to_local, interleaved=False)  # type: ignore[arg-type]
    slab = floor.region_at(centre := (plan.centroid.x, plan.centroid.y))
    top = floor.elevation + slab.top_at(*centre)
    beams = [beam for beam in floor.beams if _sits(beam, top, plan, corbel)]
    for beam in beams:
        yield _end_shear(beam, plan, result)
    covered = (floor.outline & plan).area > ON_IT * plan.area
    if not beams and covered and abs(top - slab.thickness - corbel.top) < BEDDING:
        yield None


def _sits(beam: Beam, top: float, plan: BaseGeometry, corbel: Corbel) -> bool:
    """On its top, or by a notched end."""
    level = (
        top + beam.top - beam.depth < corbel.top + BEDDING and corbel.top < top + beam.top - BEDDING
    )
    return bool(level and shapely.intersection(beam.outline, plan).area > ON_IT * plan.area)


def _end_shear(beam: Beam, plan: BaseGeometry, result: FloorResult) -> float | None:
    shears = [
        float(shear)
        for actions in filter(None, (result.plate, result.actions))
        for span in actions.beams
        for end, shear in zip((span.start, span.end), span.shear[[0, -1]], strict=True)
        if span.beam.id == beam.id and shapely.dwithin(plan, shapely.Point(end), AT_END)
    ]
    return max(shears, default=None)


def _reaction(corbel: Corbel, result: FloorResult) -> tuple[float, float]:
    actions = result.actions or result.plate
    own = [each for each in (actions.reactions if actions else ()) if each.id == corbel.id]
    if not own:
        raise CannotAnalyse(
            Text("The floor that it holds could not be analysed, so its load is not known.")
        )
    return own[0].dead, own[0].live
