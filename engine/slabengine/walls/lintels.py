"""The wall over each opening, and the short beams that couple two walls."""

from collections.abc import Iterator, Sequence
from typing import NamedTuple

import numpy as np

from slabengine.analysis.actions import BeamActions
from slabengine.analysis.arrays import Floats
from slabengine.codes.rules.loading import Combination
from slabengine.model import DEAD, Beam
from slabengine.walls.concentrated import point_loads
from slabengine.walls.legs import PARALLEL, REACTION
from slabengine.walls.planes import WallPlane, walls_of
from slabengine.walls.sway import index_of

SHALLOWEST = 0.3  # a shallower lintel is only the slab, whose own checks cover it
SHORT = 2.0  # ln/h, under which a coupling beam may need diagonal bars
AT_FACE = 0.3


class WallLintel(NamedTuple):
    """From one station of a plane to another, with its largest factored shears."""

    plane: WallPlane
    first: float
    last: float
    width: float
    depth: float
    load: float  # per length, under the governing gravity combination
    shear: float
    moment: float
    combination: str
    sway_shear: float  # with its gravity load; none if the earthquake does not reach it
    is_beam: bool = False  # of the floor, which checks it as any beam

    @property
    def span(self) -> float:
        return self.last - self.first


def lintels_of(plane: WallPlane) -> Iterator[WallLintel]:
    top = plane.loaded.member.top
    for first, last, _, _ in plane.openings:
        head = max(high for a, b, _, high in plane.openings if a < last and b > first)
        if top - head >= SHALLOWEST and plane.held_length(first, last) > (last - first) / 2:
            yield _lintel(plane, first, last, top - head)
    yield from _coupling_beams(plane)


def _lintel(plane: WallPlane, first: float, last: float, depth: float) -> WallLintel:
    """It is fixed at its ends. The wall above it arches, but for a triangle of 45°."""
    loaded, span = plane.loaded, last - first
    held = max(plane.held_length(-plane.length, plane.length), span)
    height = depth + (span / 2 if loaded.above else 0.0)
    weight = plane.thickness * height * loaded.member.concrete.unit_weight
    sway = _sway_shear(plane, first, last)
    points = [each for each in point_loads(plane) if first < each.station < last]

    def forces(combination: Combination) -> tuple[float, float, float, str]:
        floor = sum(combination.factor(case) * f[REACTION] for case, f in plane.forces.items())
        load = abs(floor) / held + combination.factor(DEAD) * weight
        shear = load * span / 2 + combination.earthquake * sway
        moment = load * span**2 / 12 + combination.earthquake * sway * span / 2
        for each in points:
            near, far = sorted((each.station - first, last - each.station))
            on_span = min(0.5 + near / max(each.width, 1e-9), 1.0, span / max(each.width, 1e-9))
            force = on_span * each.factored(combination)
            shear, moment = shear + force * far / span, moment + force * near * (far / span) ** 2
        return shear, moment, load, combination.name

    gravity = [forces(each) for each in loaded.code.loading.gravity]
    seismic = [forces(each) for each in loaded.code.loading.seismic] if sway else []
    shear, _, load, name = max(gravity + seismic)
    moment, shaken = max(each[1] for each in gravity + seismic), max(seismic, default=[0.0])[0]
    return WallLintel(plane, first, last, plane.thickness, depth, load, shear, moment, name, shaken)


def _sway_shear(plane: WallPlane, first: float, last: float) -> float:
    """The earthquake's, in the lateral model's spans that cover most of an opening."""
    half = (last - first) / 2
    over = (each for a, b, each, _ in _spans(plane) if min(b, last) - max(a, first) > half)
    return float(sum(shears.max() for shears in over))


def _spans(plane: WallPlane) -> Iterator[tuple[float, float, Floats, str]]:
    """The lateral model's spans in a plane: their stations, shears by case, and elements."""
    earthquake, member = plane.loaded.structure.earthquake, plane.loaded.member
    for row in index_of(earthquake).spans[member.floor] if earthquake else ():
        assert earthquake
        span = earthquake.model.beams[row]
        start, end = (np.array(member.placement.to_world(*xy)) for xy in (span.start, span.end))
        in_line = abs((end - start) @ plane.along) > PARALLEL * np.linalg.norm(end - start)
        if in_line and (plane.contains(start, AT_FACE) or plane.contains(end, AT_FACE)):
            first, last = sorted(map(plane.station, (start, end)))
            yield first, last, np.abs(earthquake.response.beams[:, row, :, 0]).max(axis=1), span.id


def _coupling_beams(plane: WallPlane) -> Iterator[WallLintel]:
    """Short beams of the floor, from this wall's end to another wall in its line."""
    result, loading = plane.loaded.floor, plane.loaded.code.loading
    if result is None or result.plate is None:
        return
    beams = {beam.id: beam for beam in result.floor.beams if not beam.is_wall}
    for first, last, shears, element in _spans(plane):
        beam, far = beams.get(element), max(first, last, key=abs)
        if beam and last - first < SHORT * beam.depth and _meets_wall(plane, far):
            case = max(loading.seismic, key=lambda each: (each.earthquake, each.dead))
            shear = _gravity_shear(beam, result.plate.beams) + case.earthquake * float(shears.max())
            sizes = first, last, beam.width, beam.depth
            yield WallLintel(plane, *sizes, 0.0, shear, 0.0, case.name, shear, is_beam=True)


def _gravity_shear(beam: Beam, spans: Sequence[BeamActions]) -> float:
    """The largest factored shear in a beam's short spans."""
    own = (each for each in spans if each.beam.id == beam.id)
    short = (each for each in own if np.ptp(each.stations) < SHORT * beam.depth + AT_FACE)
    return max((float(each.shear.max()) for each in short), default=0.0)


def _meets_wall(plane: WallPlane, station: float) -> bool:
    structure, floor = plane.loaded.structure, plane.loaded.member.floor
    beside = (each for each in structure.members if each.member.floor == floor)
    return any(
        other is not plane
        and abs(other.along @ plane.along) > PARALLEL
        and other.contains(plane.at(station), AT_FACE)
        for each in beside
        for other in walls_of(structure).planes_of(each)
    )
