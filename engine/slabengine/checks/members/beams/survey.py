"""What lies around each span of beam: its supports, and the slab beside it."""

import math
from collections import Counter
from collections.abc import Iterator
from dataclasses import replace

import numpy as np
import shapely

from slabengine.analysis.actions import BeamActions
from slabengine.analysis.concentrated import ConcentratedLoads
from slabengine.analysis.plate.beam_strips import PARALLEL, direction_of
from slabengine.analysis.sections import BeamSection
from slabengine.analysis.torsion import Hinges
from slabengine.checks.analysed_floor import AnalysedFloor
from slabengine.checks.members.beams.beside_ribs import with_rib_load
from slabengine.checks.members.beams.deep import tie_band
from slabengine.checks.members.beams.given import GivenBeams
from slabengine.checks.members.beams.span import BeamBearing, BeamSpan, ConcentratedLoad
from slabengine.checks.members.beams.sway import with_sway
from slabengine.checks.members.sections import edge_beams
from slabengine.model import XY, Beam, LineLoad, Material
from slabengine.units import MM

TOUCH = 50 * MM
PIER_REACH = 1.0  # from the face of a support, over which the load of a pier counts
WIDEST_FLANGE = 8  # slab thicknesses, under any code


def beam_spans(subject: AnalysedFloor) -> Iterator[BeamSpan]:
    """The spans of the concrete beams. They are surveyed once, for the checks and the drawing."""
    key = (BeamSpan, *map(id, (subject.floor, subject.code, subject.actions)))
    if key not in subject.cache:  # the entry keeps those three, so no others take their ids
        subject.cache[key] = subject.floor, subject.code, subject.actions, list(_spans(subject))
    return iter(subject.cache[key][-1])


def _spans(subject: AnalysedFloor) -> Iterator[BeamSpan]:
    spans = [each for each in subject.actions.beams if each.beam.material == Material.CONCRETE]
    if not spans:
        return
    survey, hinges, count = _BeamSurroundings(subject), Hinges(subject.floor), Counter[str]()
    beams, given = edge_beams(subject), GivenBeams(subject.floor, subject.code)
    for actions in spans:
        beam = actions.beam
        count[beam.id] += 1
        shape = beams.section(beam)
        span = BeamSpan(
            subject,
            with_sway(subject, with_rib_load(subject, actions, shape)),
            shape,
            key=f"{beam.id}:{count[beam.id]}",
            seats=(survey.seat(actions, 0, shape), survey.seat(actions, 1, shape)),
            room=survey.room(actions, shape.slab),
            loads=(*survey.loads_on_top(actions), *survey.crossing_beams(actions)),
            hinges=hinges,
            given=given.of(actions, shape),
        )
        if span.given and (band := tie_band(span)):
            span = replace(span, given=replace(span.given, band=band))
        yield span


class _BeamSurroundings:
    def __init__(self, subject: AnalysedFloor) -> None:
        floor = self.floor = subject.floor
        self.loading = subject.code.loading
        self.uprights = shapely.STRtree(
            [*(column.bearing for column in floor.columns), *(wall.outline for wall in floor.walls)]
        )
        self.rising = np.array(
            [bool(each.above) and each.material == Material.CONCRETE for each in floor.columns]
            + [
                bool(each.height_above) and each.material == Material.CONCRETE
                for each in floor.walls
            ]
        )
        self.members = [*floor.beams, *floor.walls]
        self.lines = shapely.STRtree([member.outline for member in self.members])
        self.loads = ConcentratedLoads(floor)
        self.wall_ends = [
            (face, float(span.shear[end]))
            for span in subject.actions.beams
            if span.beam.is_wall
            for face, end in ((span.start, 0), (span.end, -1))
        ]

    def seat(self, actions: BeamActions, end: int, shape: BeamSection) -> BeamBearing:
        if not actions.supported[end]:
            return BeamBearing()
        point, outward = (actions.start, actions.end)[end], _along(actions) * (1 if end else -1)
        found = self.uprights.query(shapely.Point(point), "dwithin", TOUCH + shape.width / 2)
        corners = shapely.get_coordinates(self.uprights.geometries[found]) - point
        length = float((corners @ outward).max(initial=0.0))
        if length < TOUCH:
            return BeamBearing(half=shape.width / 2)
        if not actions.beam.is_wall:
            return BeamBearing(True, length / 2, rises=bool(self.rising[found].any()))
        far = point + outward * min(length, shape.depth)
        beyond = [shear for face, shear in self.wall_ends if math.dist(face, far) < TOUCH]
        area = self._bearing(found, point, outward, shape)
        reach = min(length, PIER_REACH)
        pier = self._pier_load(actions.beam, shapely.LineString([point, point + outward * reach]))
        return BeamBearing(True, length / 2, area, max(beyond, default=0.0) + pier)

    def _pier_load(self, wall: Beam, seat: shapely.LineString) -> float:
        """The factored load that a wall brings straight down on a support."""
        band = seat.buffer(wall.width / 2, cap_style="flat")
        own = [x for x in self.floor.loads if isinstance(x, LineLoad) and x.source == wall.id]
        over = [(x, (shapely.LineString([x.start, x.end]) & band).length) for x in own]
        return sum(self.loading.factored(x.dead, x.live) * length for x, length in over)

    def _bearing(
        self, found: np.ndarray, face: XY, outward: np.ndarray, shape: BeamSection
    ) -> float:
        """A wall bears through the slab, which spreads its load at 45°. A concrete support that
        rises beside it takes the load along their joint, and spreads it over that height."""
        rises = self.rising[found].any()
        axis = shapely.LineString([face, face + outward * shape.depth])
        spread = shape.depth / 2 if rises else shape.slab
        band = axis.buffer(shape.width / 2 + spread, cap_style="flat")
        seat = shapely.union_all(self.uprights.geometries[found]) & band
        if rises or seat.is_empty:
            return float(seat.area)
        length = np.ptp(shapely.get_coordinates(seat) @ outward) + shape.slab
        return float(min(seat.area, shape.width * length))

    def loads_on_top(self, actions: BeamActions) -> Iterator[ConcentratedLoad]:
        for low, high, dead, live in self.loads.on(actions.start, actions.end, actions.beam.width):
            yield ConcentratedLoad(low, high, abs(self.loading.factored(dead, live)), True)

    def crossing_beams(self, actions: BeamActions) -> Iterator[ConcentratedLoad]:
        """Each with the step that it makes in the shear."""
        along, axis = _along(actions), shapely.LineString([actions.start, actions.end])
        web = axis.buffer(actions.beam.width / 2 + TOUCH, cap_style="flat")
        for index in self.lines.query(web, "intersects"):
            other = self.members[index]
            if isinstance(other, Beam) and abs(direction_of(other) @ along) < PARALLEL:
                at = (shapely.get_coordinates(other.outline & web) - actions.start) @ along
                sides = np.interp([at.min(), at.max()], actions.stations, actions.shear)
                if at.max() > TOUCH and at.min() < axis.length - TOUCH:
                    yield ConcentratedLoad(at.min(), at.max(), float(np.ptp(sides)), False)

    def room(self, actions: BeamActions, slab: float) -> XY:
        middle = (np.array(actions.start) + actions.end) / 2
        left = _along(actions)[::-1] * (-1, 1)
        a, b = (self._room(actions, middle, side, WIDEST_FLANGE * slab) for side in (left, -left))
        return a, b

    def _room(
        self, actions: BeamActions, middle: np.ndarray, side: np.ndarray, most: float
    ) -> float:
        face = middle + side * (actions.beam.width / 2 + 2 * MM)
        start, ray = shapely.Point(face), shapely.LineString([face, face + side * 2 * most])
        off_slab = ray - self.floor.outline
        room = most if off_slab.is_empty else min(most, start.distance(off_slab))
        others = self.lines.geometries[self.lines.query(ray, "intersects")]
        gaps = [gap for gap in shapely.distance(others, start) if gap > 0]  # not one that crosses
        return float(min([room, *(gap / 2 for gap in gaps)]))


def _along(actions: BeamActions) -> np.ndarray:
    beam = actions.beam
    along = (np.array(beam.end) - beam.start) / beam.length
    return along if (np.array(actions.end) - actions.start) @ along >= 0 else -along
