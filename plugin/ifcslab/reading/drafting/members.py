"""A floor's columns, walls and beams as the engine's members, in the floor's axes."""

import math
from collections import defaultdict
from collections.abc import Sequence
from dataclasses import replace
from typing import cast

import shapely
from shapely import Point, Polygon
from shapely.geometry.base import BaseGeometry

from ifcslab.reading.drafting.axes import STRAIGHT, FloorAxes, snapped, snapped_shape
from ifcslab.reading.drafting.lifts import weakest_concrete
from ifcslab.reading.entities.element import Element
from ifcslab.reading.entities.materials import PRECAST, MaterialFamily
from ifcslab.reading.geometry.nearby import Nearby
from ifcslab.reading.geometry.plan import TOUCH
from ifcslab.reading.geometry.runs import StraightRun
from ifcslab.reading.structure import tolerances as tol
from ifcslab.reading.structure.beams import BeamSegment, area_of, inertia_of, web_of
from ifcslab.reading.structure.candidate import ColumnSupport, FloorCandidate, WallSupport
from ifcslab.reading.structure.piece import SlabPiece
from ifcslab.reading.structure.tolerances import BESIDE, JOINT
from ifcslab.reading.structure.walls import WallSegment
from slabengine.model import Beam, Capital, Column, ColumnStorey, Floor, Material, Wall

_LOWEST_STOREY = 1.5  # a shorter free-standing column restrains nothing
_STUB = 0.8  # what ends this little over a floor does not continue into the storey above
_TALLEST_STOREY = 12.0  # a column is followed no higher in search of the next floor
_SECTION_ABOVE = 0.5  # over the floor, where the upper column's section is taken
_BRACING = 0.45  # a slab that stops this short of a column, at its beams' faces, still braces it

# A section is round if it has many corners, all near one circle, and fills that circle.
_FEWEST_CORNERS, _ROUNDNESS, _ROUND_FILL = 10, 0.97, 0.92

_BESIDE_BEAM = 0.05  # from a beam's side, where the slab's levels are taken
_END_FACE = 0.4  # of a member's width, each side of its axis: the part of its end that must touch
_WIDEST_SPLICE = 0.1  # the gap or overlap between members in line that is closed


class Storeys:
    """Measures columns and walls from floor to floor."""

    def __init__(self, slabs: Nearby[SlabPiece], bearing: set[WallSegment]) -> None:
        self._slabs = Nearby([piece for piece in slabs.items if not piece.is_landing])
        self._over: dict[WallSegment, list[WallSegment]] = defaultdict(list)
        for wall in bearing:
            for lower, _ in wall.under:
                self._over[lower].append(wall)

    def below(self, plan: BaseGeometry, base: float, top: float) -> float:
        """The height down to the next slab that it meets, or to its foot."""
        clear = top - tol.CLEAR_OF_FLOOR
        tops = [z for z in self._tops(plan, base - tol.SLAB_DEPTH, clear) if z < clear]
        return round(top - max(tops, default=base), 3)

    def above(self, plan: BaseGeometry, summit: float, top: float) -> float | None:
        """The height up to the next slab that it meets, or to its head."""
        clear = top + tol.CLEAR_OF_FLOOR
        tops = [z for z in self._tops(plan, clear, summit + JOINT) if z > clear]
        if summit < top + (_STUB if tops else _LOWEST_STOREY):
            return None
        return round(min(tops, default=summit) - top, 3)

    def summit(self, support: WallSupport) -> float:
        """The head of the bearing wall that continues a support upwards."""
        over = [p for p in self._over[support.wall] if p.plan.intersects(support.run.plan)]
        return max(wall.high for wall in (support.wall, *over))

    def _tops(self, plan: BaseGeometry, low: float, high: float) -> list[float]:
        return [
            p.solid.levels_near(plan)[1] for p in self._slabs.at(plan, low, high, reach=_BRACING)
        ]


def column_of(support: ColumnSupport, axes: FloorAxes, storeys: Storeys) -> Column:
    column, element = support.column, support.column.element
    outline, is_round = section_of(support.outline, axes)
    drop = storeys.below(support.outline, column.base, support.top)
    concrete = weakest_concrete(column, support.outline, support.top - drop)
    below = ColumnStorey(drop, outline, concrete)
    upper = highest = column
    while highest.over and highest.high < support.top + _TALLEST_STOREY:
        highest = highest.over
        upper = highest if upper.high < support.top + _STUB else upper
    above = None
    if height := storeys.above(support.outline, highest.high, support.top):
        section, _ = section_of(upper.outline(support.top + _SECTION_ABOVE), axes)
        if upper.element.material == element.material:
            above = ColumnStorey(height, section, upper.element.concrete)
    capital = None
    if support.capital:
        capital = Capital(
            section_of(support.capital.outline, axes)[0], round(support.capital.depth, 3)
        )
    return Column(element.id, below, above, is_round, capital, element.material)


def section_of(outline: Polygon, axes: FloorAxes) -> tuple[Polygon, bool]:
    """A section in the floor's axes, and whether it is round. All circles are drawn alike."""
    local = cast(Polygon, axes.shape(outline).simplify(STRAIGHT))
    corners = shapely.get_coordinates(local)
    if len(corners) > _FEWEST_CORNERS:
        centre = local.centroid
        radii = shapely.distance(centre, shapely.points(corners))
        fills_circle = local.area > _ROUND_FILL * math.pi * radii.max() ** 2
        if fills_circle and radii.min() > _ROUNDNESS * radii.max():
            middle = Point(snapped((centre.x, centre.y)))
            return middle.buffer(round(float(radii.max()), 4), quad_segs=8), True
    return snapped_shape(local), False


def walls_of(candidate: FloorCandidate, axes: FloorAxes, storeys: Storeys) -> list[Wall]:
    runs = [axes.run(support.run) for support in candidate.walls]
    walls = []
    for support, run in zip(candidate.walls, _joined(runs, runs, []), strict=True):
        wall, element = support.wall, support.wall.element
        start, end = sorted((snapped(run.start), snapped(run.end)))
        height = storeys.below(support.run.plan, wall.base, support.top)
        walls.append(
            Wall(
                element.id,
                start,
                end,
                round(wall.thickness, 3),
                height,
                storeys.above(support.run.plan, storeys.summit(support), support.top),
                element.material,
                weakest_concrete(wall, support.run.plan, support.top - height),
            )
        )
    for other in candidate.on_other_floors:
        run = axes.run(other.run)
        start, end = sorted((snapped(run.start), snapped(run.end)))
        walls.append(
            Wall(other.element.id, start, end, round(run.width, 3), material=Material.OTHER)
        )
    return sorted(walls, key=lambda wall: (wall.start, wall.end))


def beams_of(candidate: FloorCandidate, axes: FloorAxes, floor: Floor) -> list[Beam]:
    """The beams of a floor that has its slab and supports."""
    levels = [_slab_levels(segment.run, axes, floor) for segment in candidate.beams]
    runs = [axes.run(web_of(j, *level)) for j, level in zip(candidate.beams, levels, strict=True)]
    crossing = runs + [StraightRun(wall.start, wall.end, wall.width) for wall in floor.walls]
    joined = _joined(runs, crossing, [column.outline for column in floor.columns])
    cast = Polygon() if candidate.main.units else candidate.plan  # units add nothing to a beam
    beams = [
        _beam(segment, run, cast, *level)
        for segment, run, level in zip(candidate.beams, joined, levels, strict=True)
    ]
    if candidate.main.units:  # no cast slab makes them continuous
        beams = [
            replace(beam, precast=_is_precast(segment.element))
            for beam, segment in zip(beams, candidate.beams, strict=True)
        ]
    beams += _wall_beams(candidate, axes, floor, crossing)
    return sorted(beams, key=lambda beam: (beam.start, beam.end))


def _is_precast(beam: Element) -> bool:
    """A stated material makes it a cast one."""
    named = beam.family == MaterialFamily.PRECAST or bool(PRECAST.search(beam.names))
    return named and beam.material == Material.CONCRETE and not beam.given.made_of


def _beam(
    segment: BeamSegment, run: StraightRun, slab: BaseGeometry, soffit: float, top: float
) -> Beam:
    """A concrete beam with slab beside it takes in that slab's depth."""
    element, section = segment.element, segment.section
    low, high = min(part[2] for part in section), max(part[3] for part in section)
    inertia = weight = None
    if element.material != Material.CONCRETE:
        inertia, weight = inertia_of(section), area_of(section) * element.unit_weight
    elif slab and _length_beside(segment.run, slab) > tol.SOME * segment.run.length:
        low, high = min(low, soffit), max(high, top)
    start, end = sorted((snapped(run.start), snapped(run.end)))
    size = round(run.width, 3), round(high - low, 3), round(high - top, 3) + 0.0
    return Beam(element.id, start, end, *size, element.material, element.concrete, inertia, weight)


def _length_beside(run: StraightRun, slab: BaseGeometry) -> float:
    return sum(last - first for first, last in run.beside(slab, BESIDE))


def _wall_beams(
    candidate: FloorCandidate, axes: FloorAxes, floor: Floor, crossing: list[StraightRun]
) -> list[Beam]:
    """The walls that span with the floor. They weigh nothing here: their weight is a load."""
    runs = [axes.run(each.run) for each in candidate.wall_beams]
    joined = _joined(runs, crossing + runs, [column.outline for column in floor.columns])
    beams = []
    for (wall, own, low, high), run in zip(candidate.wall_beams, joined, strict=True):
        soffit, top = _slab_levels(own, axes, floor)
        start, end = sorted((snapped(run.start), snapped(run.end)))
        beam = Beam(
            wall.element.id,
            start,
            end,
            wall.thickness,
            depth=round(high - min(low, soffit), 3),
            top=round(high - top, 3),
            concrete=wall.element.concrete,
            weight=0.0,
            is_wall=True,
        )
        beams.append(beam)
    return beams


def _slab_levels(world: StraightRun, axes: FloorAxes, floor: Floor) -> tuple[float, float]:
    """The soffit and top of the slab at the middle of a beam; at a step, of the higher slab."""
    run = axes.run(world)
    middle = run.at(run.length / 2)
    sides = [
        floor.region_at(run.at(run.length / 2, s * (run.width / 2 + _BESIDE_BEAM))) for s in (-1, 1)
    ]
    region = max(sides, key=lambda side: (round(side.top_at(*middle), 3), -side.thickness))
    top = floor.elevation + region.top_at(*middle)
    return top - region.thickness * math.hypot(1, *region.slope), top


def _joined(
    runs: Sequence[StraightRun], crossing: Sequence[StraightRun], columns: Sequence[Polygon]
) -> list[StraightRun]:
    """Runs with their ends moved to the centre of the column, or the axis of the run, they meet."""
    joints, joined = _Joints(crossing, columns), []
    for run in runs:
        first, last = joints.nearest(run, 0.0), joints.nearest(run, run.length)
        long_enough = last - first > min(tol.SHORTEST_STRETCH, run.length / 2)
        joined.append(run.part(first, last) if long_enough else run)
    return joined


class _Joints:
    """The columns and runs that a member may end at."""

    def __init__(self, runs: Sequence[StraightRun], columns: Sequence[Polygon]) -> None:
        self._runs = runs
        self._run_tree = shapely.STRtree([run.plan for run in runs])
        self._column_tree = shapely.STRtree(columns)
        self._centres = (
            shapely.get_coordinates(shapely.centroid(columns)).tolist() if columns else []
        )

    def nearest(self, run: StraightRun, end: float) -> float:
        """The station of the joint at one end of a run. A column goes before another run."""
        columns = _touching(self._column_tree, run, end)
        stations = [run.locate(self._centres[index])[0] for index in columns]
        if not stations:
            others = [self._runs[index] for index in _touching(self._run_tree, run, end)]
            found = [_meeting(run, other, end) for other in others if other is not run]
            stations = [each for each in found if each is not None]
        return min(stations, key=lambda each: abs(each - end), default=end)


def _touching(tree: shapely.STRtree, run: StraightRun, end: float) -> list[int]:
    face = shapely.linestrings([run.at(end, side * run.width * _END_FACE) for side in (-1, 1)])
    return sorted(tree.query(face, "dwithin", 2 * TOUCH).tolist())


def _meeting(run: StraightRun, other: StraightRun, station: float) -> float | None:
    """Where on a run, near its end at ``station``, another crosses it or continues it."""
    (first, near), (last, far) = run.locate(other.start), run.locate(other.end)
    if run.is_parallel(other):
        tip = min(first, last, key=lambda each: abs(each - station))
        return (tip + station) / 2 if STRAIGHT < abs(tip - station) < _WIDEST_SPLICE else None
    crossing = first + (last - first) * near / (near - far)
    return (
        crossing
        if abs(crossing - station) < tol.CROSSING * max(run.width, other.width) + TOUCH
        else None
    )
