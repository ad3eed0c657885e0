"""The beams, walls and columns that precast units bear on, and the loads that reach them."""

import math
from collections import defaultdict
from collections.abc import Iterator
from dataclasses import dataclass

import numpy as np
import shapely
from shapely import LineString, Point
from shapely.geometry.base import BaseGeometry

from slabengine.analysis.arrays import Floats
from slabengine.analysis.plate.beam_strips import direction_of
from slabengine.analysis.touching import CONTACT, touching_groups
from slabengine.model import Beam, Column, Floor, LineLoad, LoadCase, Material, SlabRegion, Wall
from slabengine.units import MM

Bearer = Beam | Wall | Column

REACH = 120 * MM  # a unit that ends this far short of a support bears on it, by a ledge
LEVEL = 20 * MM
WIDEST_SEAT = 2.0
USUAL_BEARING = 100 * MM  # of which half is added to the clear span at each end, at most
ACROSS = math.cos(math.radians(25))  # a member nearer to the span's direction runs beside it
SHORTEST_LOAD = 100 * MM
SMALLEST_BEAM = 70 * MM
APART = 0.6  # two loose supports that are no farther apart hold a beam as one pin does


@dataclass(frozen=True, eq=False)
class UnitBearing:
    """Where the end of a strip of units rests."""

    on: Bearer
    across: bool  # a beam or wall that crosses the span
    room: float  # of the support along the span, for this end
    drawn: float  # how far the units are drawn over it; 0 if it is not under their soffit

    @property
    def inset(self) -> float:
        """From the face of the support to the reaction."""
        return min(self.drawn or self.room, USUAL_BEARING) / 2


class Bearers:
    """What holds a precast floor. Beams that nothing holds are ``loose``: they only weigh."""

    def __init__(self, floor: Floor) -> None:
        beams = [beam for beam in floor.beams if not beam.is_wall]
        self.beams = tuple(_held([beam for beam in beams if not is_fitting(beam)], floor))
        self.loose = tuple(beam for beam in beams if beam not in self.beams)
        self.members: list[Bearer] = [*floor.columns, *self.beams, *floor.walls]
        self.plans = [x.bearing if isinstance(x, Column) else x.outline for x in self.members]
        self.plan = shapely.union_all(self.plans)
        self._tree = shapely.STRtree(self.plans)

    def nearest(self, place: BaseGeometry) -> Bearer:
        """Of several as near, a column, then a beam."""
        return self.members[int(self._tree.query_nearest(place).min())]

    def under(self, end: Floats, outward: Floats, region: SlabRegion) -> UnitBearing | None:
        """The support at the end of a strip, if there is one."""
        probe = LineString([end - LEVEL * outward, end + REACH * outward])

        def rank(index: int) -> tuple[int, bool, int]:
            gap = round(self.plans[index].distance(Point(end)) / LEVEL)
            return gap, not _crosses(self.members[index], outward), index

        index = min(self._tree.query(probe, "intersects").tolist(), key=rank, default=None)
        if index is None:
            return None
        member, plan = self.members[index], _drawn_plan(region)
        seat = LineString([end - LEVEL * outward, end + WIDEST_SEAT * outward]) & self.plans[index]
        room, drawn = seat.length, (seat & plan).length
        if plan.intersects(Point(end + (room + REACH) * outward)):  # units from both sides
            room, drawn = room / 2, min(drawn, room / 2)
        if isinstance(member, Beam) and member.top + region.thickness > LEVEL:
            drawn = 0.0
        return UnitBearing(member, _crosses(member, outward), room, drawn)


def _drawn_plan(region: SlabRegion) -> BaseGeometry:
    return region.precast.plan if region.precast and region.precast.plan else region.outline


def _crosses(member: Bearer, along: Floats) -> bool:
    return not isinstance(member, Column) and bool(abs(direction_of(member) @ along) < ACROSS)


def is_fitting(beam: Beam) -> bool:
    """Whether it is a pad, an insert or a bar, which detailing programs draw as beams."""
    size = min if beam.material == Material.CONCRETE else max
    return size(beam.width, beam.depth) < SMALLEST_BEAM


def _held(beams: list[Beam], floor: Floor) -> list[Beam]:
    """The lines of beams that are cast into a support, or rest in two places on what is held."""
    waiting = {_contact_plan(line): line for line in _lines(beams)}
    supports, held = [each.outline for each in floor.supports], set[Beam]()
    tied = shapely.STRtree([each.outline for each in floor.supports if each.tied])
    while ready := _supported(waiting, shapely.STRtree(supports), tied):
        for plan in ready:
            supports += [beam.outline for beam in waiting[plan]]
            held.update(waiting.pop(plan))
    return [beam for beam in beams if beam in held]


def _contact_plan(line: list[Beam]) -> BaseGeometry:
    return shapely.union_all([beam.outline for beam in line]).buffer(CONTACT, join_style="mitre")


def _supported(
    lines: dict[BaseGeometry, list[Beam]], supports: shapely.STRtree, tied: shapely.STRtree
) -> list[BaseGeometry]:
    """The plans of the lines that these supports hold. ``tied`` are those cast with the floor."""
    return [
        plan
        for plan, line in lines.items()
        if len(tied.query(plan, "intersects")) or _reach(plan, line[0], supports) > APART
    ]


def _lines(beams: list[Beam]) -> Iterator[list[Beam]]:
    """Beams that continue each other."""
    parallel: dict[int, list[Beam]] = defaultdict(list)
    for beam in beams:
        x, y = direction_of(beam)
        parallel[round(math.degrees(math.atan2(y, x)) / 10) % 18].append(beam)
    for own in parallel.values():
        for group in touching_groups([beam.outline for beam in own]):
            yield [own[index] for index in group]


def _reach(plan: BaseGeometry, beam: Beam, supports: shapely.STRtree) -> float:
    """Along a line of beams, from its first support to its last."""
    seats = shapely.intersection(supports.geometries[supports.query(plan, "intersects")], plan)
    return float(np.ptp(shapely.get_coordinates(seats) @ direction_of(beam))) if len(seats) else 0.0


class BearerLoads:
    """Forces by load case, gathered as line loads on the axes of the members."""

    def __init__(self, cases: tuple[LoadCase, ...]) -> None:
        self._cases = cases
        self._forces: dict[tuple[int, float, float], tuple[Bearer, Floats]] = {}

    def add(self, member: Bearer, points: Floats, forces: Floats) -> None:
        """Spread forces evenly along a member, as far as these points of the plan reach."""
        low = high = 0.0
        if not isinstance(member, Column):
            at = (np.reshape(points, (-1, 2)) - member.start) @ direction_of(member)
            length = min(max(float(np.ptp(at)), SHORTEST_LOAD), member.length)
            low = float(np.clip((at.min() + at.max() - length) / 2, 0.0, member.length - length))
            high = low + length
        key = id(member), round(low, 4), round(high, 4)
        before = self._forces[key][1] if key in self._forces else 0.0
        self._forces[key] = member, before + forces[: len(self._cases)]

    def loads(self) -> Iterator[LineLoad]:
        for (_, low, high), (member, forces) in self._forces.items():
            if isinstance(member, Column):
                start, end = member.centre + np.array([[-LEVEL, 0.0], [LEVEL, 0.0]])
            else:
                start, end = member.start + np.outer([low, high], direction_of(member))
            per_length = dict(
                zip(self._cases, (forces / math.dist(start, end)).tolist(), strict=True)
            )
            yield LineLoad(tuple(start), tuple(end), source=member.id).with_cases(per_length)
