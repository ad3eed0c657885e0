"""The wall over each opening, and the short beams that couple two walls."""

from collections.abc import Iterator, Sequence
from contextlib import suppress
from typing import Literal, NamedTuple

import numpy as np
import shapely

from slabengine.analysis.actions import BeamActions
from slabengine.analysis.arrays import Floats
from slabengine.codes.rules.loading import Combination
from slabengine.errors import CannotAnalyse
from slabengine.model import DEAD, Beam, Column, Wall
from slabengine.walls.concentrated import LoadOnWall, point_loads
from slabengine.walls.legs import AXIAL, PARALLEL, REACTION
from slabengine.walls.piers import NIB, piers_of
from slabengine.walls.planes import TOUCH, WallPlane, walls_of
from slabengine.walls.sway import index_of

SHALLOWEST = 0.3  # a shallower lintel is only the slab, whose own checks cover it
SHORT = 2.0  # ln/h, under which a coupling beam may need diagonal bars
AT_FACE = 0.3
Fixity = Literal["fixed", "propped", "cantilever"]
# Of a span under an even load: its shear over w·l, and its moment over w·l².
EVEN_LOAD = {"fixed": (1 / 2, 1 / 12), "propped": (5 / 8, 1 / 8), "cantilever": (1, 1 / 2)}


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
    fixity: Fixity = "fixed"

    @property
    def fixed_faces(self) -> tuple[float, float]:
        """The stations of both; or twice that of the one towards the middle of the wall."""
        inner = min(self.first, self.last, key=abs)
        return (self.first, self.last) if self.fixity == "fixed" else (inner, inner)

    @property
    def span(self) -> float:
        return self.last - self.first


def lintels_of(plane: WallPlane) -> Iterator[WallLintel]:
    top = plane.loaded.member.top
    for first, last, _, _ in plane.openings:
        head = max(high for a, b, _, high in plane.openings if a < last and b > first)
        holds = plane.held_length(first, last) > (last - first) / 2
        if top - head >= SHALLOWEST and (holds or _sway_shear(plane, first, last)):
            yield _lintel(plane, first, last, top - head)
    yield from _coupling_beams(plane)


def _lintel(plane: WallPlane, first: float, last: float, depth: float) -> WallLintel:
    """A wall that spans it above arches, but for a triangle of 45°."""
    loaded, span, fixity = plane.loaded, last - first, _fixity(plane, first, last)
    held = max(plane.held_length(-plane.length, plane.length), span)
    under_floor = min(2 * plane.held_length(first, last) / span, 1.0)
    (to_shear, to_moment), inner = EVEN_LOAD[fixity], min(first, last, key=abs)
    height = depth + (span / 2 if loaded.above else 0.0)
    weight = plane.thickness * height * loaded.member.concrete.unit_weight
    sway = _sway_shear(plane, first, last)
    loads = (*point_loads(plane), *_piers_over(plane, first, last))
    points = [each for each in loads if first < each.station < last]

    def forces(combination: Combination) -> tuple[float, float, float, str]:
        floor = sum(combination.factor(case) * f[REACTION] for case, f in plane.forces.items())
        load = under_floor * abs(floor) / held + combination.factor(DEAD) * weight
        shaken = combination.earthquake * sway
        shear = to_shear * load * span + shaken
        moment = to_moment * load * span**2 + shaken * span / (2 if fixity == "fixed" else 1)
        for each in points:
            near, far = sorted((each.station - first, last - each.station))
            on_span = min(0.5 + near / max(each.width, 1e-9), 1.0, span / max(each.width, 1e-9))
            force = on_span * each.factored(combination)
            part = far / span  # a fixed end draws more of the load than this
            share, arm = {
                "fixed": (part**2 * (3 - 2 * part), near * part**2),
                "propped": (part * (3 - part**2) / 2, near * part),
                "cantilever": (1.0, abs(each.station - inner)),
            }[fixity]
            shear, moment = shear + share * force, moment + force * arm
        return shear, moment, load, combination.name

    gravity = [forces(each) for each in loaded.code.loading.gravity]
    seismic = [forces(each) for each in loaded.code.loading.seismic] if sway else []
    shear, _, load, name = max(gravity + seismic)
    moment, shaken = max(each[1] for each in gravity + seismic), max(seismic, default=[0.0])[0]
    sizes = first, last, plane.thickness, depth
    return WallLintel(plane, *sizes, load, shear, moment, name, shaken, fixity=fixity)


def _fixity(plane: WallPlane, first: float, last: float) -> Fixity:
    """With no pier at one side, it rests there on a nib, a wall or a column, or on nothing."""
    outer, result = max(first, last, key=abs), plane.loaded.floor
    nib, end = plane.length / 2 - abs(outer), plane.at(outer)
    if round(nib, 3) >= NIB:
        return "fixed"
    at = shapely.Point(plane.loaded.member.placement.to_local(*end))
    supports = result.floor.supports if result else ()
    others = (each for each in supports if not _lies_in(plane, each))
    held = any(each.outline.dwithin(at, nib + TOUCH) for each in others)
    return "propped" if held or nib >= plane.thickness / 2 else "cantilever"


def _lies_in(plane: WallPlane, support: Column | Wall) -> bool:
    middle = plane.loaded.member.placement.to_world(*support.outline.centroid.coords[0])
    own = any(each.member.id == support.id for each in plane.members)
    return bool(own and abs((middle - plane.centre) @ plane.across) < plane.thickness / 2)


def _piers_over(plane: WallPlane, first: float, last: float) -> Iterator[LoadOnWall]:
    """Those of the storey above that stand mostly over an opening, and do not span it."""
    walls = walls_of(plane.loaded.structure)
    for upper in walls.planes_over(plane):
        with suppress(CannotAnalyse):  # which its own check reports
            for pier in piers_of(upper):
                station, half = plane.station(pier.centre), pier.length / 2
                spans = station - half < first - NIB / 2 and station + half > last + NIB / 2
                if not spans:
                    share = np.ptp(pier.tributary) / upper.length
                    cases = {case: share * each[AXIAL] for case, each in upper.forces.items()}
                    yield LoadOnWall(station, pier.length, cases)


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
