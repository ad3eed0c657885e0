"""A floor's loads, put on the strips of units or straight on the members under them."""

import math
from collections import defaultdict
from collections.abc import Iterator, Sequence
from itertools import pairwise

import numpy as np
import shapely
from shapely import LineString, Point
from shapely.geometry.base import BaseGeometry

from slabengine.analysis.arrays import Floats
from slabengine.analysis.precast.carriers import BearerLoads, Bearers
from slabengine.analysis.precast.strips import SPECK, StripForce, UnitStrip
from slabengine.analysis.sections import BeamSection, stem_weight
from slabengine.model import DEAD, AreaLoad, Floor, LineLoad, Load, PointLoad

SPREAD = 1.2  # the width of floor that shares a concentrated load, through joints and topping
STEP = 0.25  # between the points that stand for a line load


class StripIndex:
    """Finds the strips at a place, and those that share a load there."""

    def __init__(self, strips: Sequence[UnitStrip]) -> None:
        self.strips = strips
        self.tree = shapely.STRtree([strip.outline for strip in strips])

    def beside(self, strip: UnitStrip, station: float, low: float, high: float) -> list[UnitStrip]:
        """The strips that run as this one does, and pass a station between two offsets."""
        line = LineString([station * strip.along + each * strip.across for each in (low, high)])
        found = (self.strips[index] for index in sorted(self.tree.query(line, "intersects")))
        return [each for each in found if math.isclose(each.angle, strip.angle, abs_tol=0.02)]


def share_out(strips: Sequence[UnitStrip], at: Floats, forces: Floats) -> None:
    """Put a force on the strips nearest to a point, up to the width that shares it."""
    left, widths = SPREAD, []
    nearest = sorted(
        strips, key=lambda strip: round(abs(float(at @ strip.across) - strip.offset), 6)
    )
    for strip in nearest:
        widths.append(min(strip.width, left))
        left -= widths[-1]
    for strip, width in zip(nearest, widths, strict=True):
        if width > 0:
            station = float(np.clip(at @ strip.along, *strip.faces))
            strip.forces.append(StripForce(station, station, forces * width / sum(widths)))


class FloorLoader:
    """Every load keeps its exact total."""

    def __init__(self, floor: Floor, bearers: Bearers, index: StripIndex, out: BearerLoads) -> None:
        self._floor, self._bearers, self._index, self._out = floor, bearers, index, out
        self._seats = list(self._parts_over_members())
        self._seat_tree = shapely.STRtree([shape for _, shape in self._seats])

    def load(self) -> None:
        floor, weights = self._floor, defaultdict(list)
        for region in floor.regions:
            weights[region.self_weight].append(region.outline)
        for weight, outlines in weights.items():
            forces = self._forces(AreaLoad(weight))
            forces[-1] = weight
            self._cover(shapely.union_all(outlines), forces)
        for load in (*floor.loads, *self._loose_beams()):
            forces = self._forces(load)
            if isinstance(load, AreaLoad):
                self._cover(floor.outline if load.outline is None else load.outline, forces)
            elif isinstance(load, PointLoad):
                self._put(np.array(load.at), forces)
            else:
                self._along(load, forces)

    def _forces(self, load: Load) -> Floats:
        cases = load.cases
        return np.array([*(cases.get(case, 0.0) for case in self._floor.load_cases), 0.0])

    def _loose_beams(self) -> Iterator[LineLoad]:
        for beam in self._bearers.loose:
            weight = stem_weight(beam, BeamSection(beam.width, beam.depth, 0.0))
            yield LineLoad(beam.start, beam.end).with_cases({DEAD: weight})

    def _parts_over_members(self) -> Iterator[tuple[int, BaseGeometry]]:
        """The floor over each member. Where members overlap, the first has it."""
        plans = self._bearers.plans
        tree = shapely.STRtree(plans)
        for number, plan in enumerate(plans):
            earlier = [plans[other] for other in tree.query(plan) if other < number]
            own = plan & self._floor.outline
            own = own - shapely.union_all(earlier) if earlier else own
            yield from ((number, part) for part in shapely.get_parts(own) if part.area > SPECK)

    def _cover(self, shape: BaseGeometry, pressures: Floats) -> None:
        shapely.prepare(shape)
        for row in self._index.tree.query(shape, "intersects"):
            strip = self._index.strips[row]
            if shape.covers(strip.outline):
                low, high = strip.faces
                strip.forces.append(StripForce(low, high, pressures * strip.outline.area))
                continue
            for part in _areas(shape & strip.outline):
                at = (shapely.get_coordinates(part) @ strip.along).clip(*strip.faces)
                strip.forces.append(StripForce(at.min(), at.max(), pressures * part.area))
        for row in self._seat_tree.query(shape, "intersects"):
            number, seat = self._seats[row]
            for part in _areas(shape & seat):
                points = shapely.get_coordinates(part)
                self._out.add(self._bearers.members[number], points, pressures * part.area)

    def _along(self, load: LineLoad, per_length: Floats) -> None:
        length = math.dist(load.start, load.end)
        count = math.ceil(length / STEP)
        points = np.linspace(load.start, load.end, count + 1)
        for piece in pairwise(points):
            self._put(np.array(piece), per_length * length / count)

    def _put(self, points: Floats, forces: Floats) -> None:
        """A load beside the floor goes to the nearest member or strip."""
        at = np.reshape(points, (-1, 2)).mean(axis=0)
        place, strips = Point(at), self._index.strips
        strip = strips[int(self._index.tree.nearest(place))] if strips else None
        if strip is None or self._bearers.plan.distance(place) <= strip.outline.distance(place):
            self._out.add(self._bearers.nearest(place), points, forces)
            return
        station = float(np.clip(at @ strip.along, *strip.faces))
        near = self._index.beside(strip, station, strip.offset - SPREAD, strip.offset + SPREAD)
        alike = [each for each in near if each.state == strip.state and each is not strip]
        share_out([strip, *alike], at, forces)


def _areas(shape: BaseGeometry) -> list[BaseGeometry]:
    return [part for part in shapely.get_parts(shape) if part.area > SPECK]
