"""The least shear of a ductile frame: a share of what it would take if it stood alone.

Alone, a line of columns and beams would have the storey's shear in proportion to the weight that it
carries. What it lacks goes to its columns by stiffness, and on by the portal method.
"""

from collections import defaultdict
from collections.abc import Iterator
from typing import NamedTuple

import numpy as np

from slabengine.analysis.actions import BeamActions
from slabengine.analysis.arrays import Floats
from slabengine.columns.ductility import frame_of
from slabengine.columns.framing import (
    column_in,
    flexural_stiffness,
    head_of,
    in_axes_of,
    kept,
    turned_to,
    world_angle,
)
from slabengine.columns.lengths import lengths_of
from slabengine.errors import CannotAnalyse
from slabengine.members import LoadedBuilding, LoadedMember
from slabengine.members.earthquake import SwayForces
from slabengine.members.moments import turned

PINNED = 1e-3  # of the moment at a column's head, under which its foot has none
Line = set[tuple[LoadedMember, int]]  # columns, each with its axis that lies along the frame


class AddedSway(NamedTuple):
    """Of E in a column, by set of loads."""

    axial: Floats
    foot: Floats  # the head has the opposite moments
    shear: Floats


def added_shear(loaded: LoadedMember) -> Floats:
    """Along each of a column's axes, unfactored."""
    return _added_shears(loaded.structure).get(loaded, np.zeros(2))


def added_sway(loaded: LoadedMember) -> AddedSway | None:
    """Each set takes it in step with its own sway. None if no frame lacks any shear."""
    if not (loaded.sway and _added_shears(loaded.structure)):
        return None
    return _in_step(loaded, loaded.sway, loaded.forces.sway_foot - loaded.forces.sway_head)


def sway_on_footing(loaded: LoadedMember) -> SwayForces | None:
    """The earthquake's forces, with what its frame lacks added to those at its foot."""
    sway = loaded.sway
    if not (sway and _share(loaded) and _added_shears(loaded.structure)):
        return sway
    added, back = _in_step(loaded, sway, sway.foot - sway.head), turned(-head_of(loaded).axes.angle)
    fixed = np.abs(sway.foot).max() > PINNED * np.abs(sway.head).max()
    return sway._replace(
        axial=sway.axial + added.axial,
        foot=sway.foot + fixed * added.foot @ back,
        shear=sway.shear + added.shear @ back,
    )


def _in_step(loaded: LoadedMember, sway: SwayForces, moments: Floats) -> AddedSway:
    """With rows of the moments at its foot, less those at its head."""
    axes = turned(head_of(loaded).axes.angle)
    largest = np.abs((sway.foot - sway.head) @ axes).max(axis=0)
    share = moments @ axes / np.maximum(largest, 1e-9)
    shear = share * added_shear(loaded)
    return AddedSway(share @ _added_axial(loaded), shear * loaded.member.height / 2, shear)


def added_to_beam(structure: LoadedBuilding, span: BeamActions, end: int) -> tuple[float, float]:
    """The shear and the moment at one end of a span."""
    moments = [_beam_moments(structure).get((id(span), each), 0.0) for each in (0, 1)]
    return sum(moments) / float(np.hypot(*np.subtract(span.end, span.start))), moments[end]


@kept
def _added_shears(structure: LoadedBuilding) -> dict[LoadedMember, Floats]:
    added: dict[LoadedMember, Floats] = {}
    for line in _lines([each for each in structure.members if _share(each)]):
        stiffness = {(each, axis): _stiffness(each)[axis] for each, axis in line}
        if (lacking := _least_shear(*next(iter(line)), line) - _shear(line)) > 0:
            for (loaded, axis), own in stiffness.items():
                added.setdefault(loaded, np.zeros(2))[axis] = (
                    lacking * own / sum(stiffness.values())
                )
    return added


def _share(loaded: LoadedMember) -> float:
    try:
        frame = frame_of(loaded) if column_in(loaded) and loaded.sway else None
    except CannotAnalyse:
        return 0.0
    return frame.isolated_share if frame else 0.0


def _lines(columns: list[LoadedMember]) -> Iterator[Line]:
    """Columns that beams join, one after the other."""
    by_span: dict[tuple[str, int], Line] = defaultdict(set)
    for loaded in columns:
        for beam in head_of(loaded).beams:
            if all(beam.actions.supported):
                by_span[loaded.member.floor, id(beam.actions)].add((loaded, beam.axis))
    line_of: dict[tuple[LoadedMember, int], Line] = {}
    for ends in by_span.values():
        line = ends.union(*(line_of.get(end, ()) for end in ends))
        line_of |= dict.fromkeys(line, line)
    yield from {id(line): line for line in line_of.values()}.values()


def _stiffness(loaded: LoadedMember) -> Floats:
    lengths = lengths_of(loaded)
    return flexural_stiffness(loaded) / (lengths.sway * lengths.clear) ** 2


def _shear(line: Line) -> float:
    """The largest that the analysis gives it."""
    shears = (
        np.abs(each.sway.shear @ turned(head_of(each).axes.angle)[:, axis]).max()
        for each, axis in line
        if each.sway
    )
    return float(sum(shears))


def _least_shear(loaded: LoadedMember, axis: int, line: Line) -> float:
    earthquake = loaded.structure.earthquake
    assert earthquake
    for index, diaphragm in enumerate(earthquake.model.diaphragms):
        if loaded.member.floor in diaphragm.floors:
            along = earthquake.shears_along(world_angle(loaded) + axis * np.pi / 2)[:, index]
            whole = sum(_weights(loaded.structure)[name] for name in diaphragm.floors)
            own = sum(each.axial.dead for each, _ in line)
            return _share(loaded) * float(along.max()) * own / max(whole, 1e-9)
    return 0.0


@kept
def _weights(structure: LoadedBuilding) -> dict[str, float]:
    """The dead load on all that holds each floor."""
    weights: dict[str, float] = defaultdict(float)
    for loaded in structure.members:
        weights[loaded.member.floor] += loaded.axial.dead
    return weights


@kept
def _beam_moments(structure: LoadedBuilding) -> dict[tuple[int, int], float]:
    """The beams along each axis share what the columns put on a joint."""
    moments = {}
    for loaded in filter(_share, structure.members if _added_shears(structure) else ()):
        total = added_shear(loaded) * loaded.member.height / 2
        if (above := column_in(loaded.above)) and above in _added_shears(structure):
            total = total + in_axes_of(loaded, above, added_shear(above)) * above.member.height / 2
        beams = [each for each in head_of(loaded).beams if all(each.actions.supported)]
        for beam in beams:
            sharing = sum(each.axis == beam.axis for each in beams)
            moments[id(beam.actions), beam.end] = float(total[beam.axis]) / sharing
    return moments


@kept
def _added_axial(loaded: LoadedMember) -> Floats:
    """Compression, under sway along each axis: the shears of its beams and of those above."""
    axial = np.zeros(2)
    for beam in head_of(loaded).beams:
        axial[beam.axis] -= beam.sense * added_to_beam(loaded.structure, beam.actions, beam.end)[0]
    if (above := column_in(loaded.above)) and _share(above):
        axial += turned_to(loaded, above, _added_axial(above))
    return axial
