"""What an engineer looks at to tell a bearing wall from a partition."""

from collections.abc import Sequence
from dataclasses import dataclass, field
from functools import cached_property
from statistics import median

import shapely
from scipy.sparse.csgraph import minimum_spanning_tree
from shapely import Polygon
from shapely.geometry.base import BaseGeometry

from ifcslab.reading.entities.materials import MaterialFamily
from ifcslab.reading.geometry.nearby import Nearby
from ifcslab.reading.geometry.plan import filled, share_in, unite
from ifcslab.reading.geometry.runs import less, merged, total
from ifcslab.reading.structure import tolerances as tol
from ifcslab.reading.structure.beams import BeamSegment
from ifcslab.reading.structure.candidate import FloorCandidate, WallSupport
from ifcslab.reading.structure.piece import SlabPiece, is_narrower
from ifcslab.reading.structure.spans import held_beams
from ifcslab.reading.structure.tolerances import at_least, exceeds
from ifcslab.reading.structure.wall_contact import is_backed
from ifcslab.reading.structure.walls import WallSegment
from slabengine.model import Material


class WallStacks:
    """The walls of a building, and how they stand on each other and on its slabs."""

    def __init__(
        self, walls: Nearby[WallSegment], floors: Sequence[FloorCandidate], slabs: Nearby[SlabPiece]
    ) -> None:
        self.walls = walls
        self._slabs = slabs
        self._floors = Nearby(floors)
        # Where no wall at all is marked as bearing, the mark was never set.
        self._marks_count = any(wall.element.load_bearing for wall in walls.items)
        self.grounded: set[WallSegment] = set()
        self.stacked: set[WallSegment] = set()
        for wall in walls.items:  # lowest first
            if self._reaches_ground(wall):
                self.grounded.add(wall)
            if wall.can_bear and wall.stacked_share > tol.HALF:
                self.stacked.update((wall, *(lower for lower, _ in wall.under)))

    def is_denied(self, wall: WallSegment) -> bool:
        """Whether it is marked as not bearing, in a model where other walls are marked to bear."""
        return self._marks_count and wall.element.load_bearing is False

    def is_plain_partition(self, wall: WallSegment) -> bool:
        """Whether it is plainly a partition, and not meant to carry a column or a concrete wall."""
        if wall.is_concrete or wall.element.given.role or wall.element.load_bearing:
            return False
        return self.is_denied(wall) or wall.thickness < tol.THINNEST_BEARING_MASONRY

    def _reaches_ground(self, wall: WallSegment) -> bool:
        """Whether it goes down on walls, and not onto a suspended floor."""
        grounded = [parts for lower, parts in wall.under if lower in self.grounded]
        if wall.stacked_share > tol.HALF:
            return bool(grounded)
        levels = wall.low - tol.JOINT, wall.low + tol.BEAM_DEPTH
        floors = self._floors.at(wall.plan, *levels, reach=tol.AT_EDGE)
        on_floors = merged([x for each in floors for x in wall.run.beside(each.plan, tol.AT_EDGE)])
        on_walls = [part for parts in grounded for part in parts]
        return total(less(on_floors, on_walls)) < tol.OVER_HALF * wall.run.length

    def hangs(self, wall: WallSegment, floor: FloorCandidate) -> bool:
        """Whether it is a parapet, fascia or bulkhead that stands on nothing."""
        base = wall.base
        soffit, _ = floor.solid.levels_near(wall.plan)
        if wall.element.given.role or self._stands_on_slab(wall, soffit):
            return False
        deeper = sum(exceeds(base - each.column.base, tol.BEAM_DEPTH) for each in floor.columns)
        lowest = tol.HEADROOM if deeper > len(floor.columns) / 2 else tol.LOWEST_STOREY
        under = self._slabs.at(wall.run.axis.centroid, base - tol.STOREY, base - tol.BEAM_DEPTH, 0)
        over_floor = any(exceeds(piece.solid.area, tol.LARGEST_LANDING) for piece in under)
        return over_floor or not at_least(soffit - base, lowest)

    def _stands_on_slab(self, wall: WallSegment, soffit: float) -> bool:
        low, high = wall.base - tol.BEAM_DEPTH, wall.base + tol.BEAM_DEPTH
        for slab in self._slabs.at(wall.plan, low, high, reach=tol.AT_EDGE):
            _, top = slab.solid.levels_near(wall.plan)
            on_it = slab.plan.intersects(wall.run.axis)
            if top > low and exceeds(soffit - top, tol.BEDDING if on_it else tol.CLEAR_OF_FLOOR):
                return True
        return False


@dataclass
class StoreyUnder:
    """The supports that reach one floor. ``strong`` are its concrete and stated bearing walls."""

    floor: FloorCandidate
    reaching: list[WallSupport]
    strong: list[WallSupport] = field(default_factory=list)

    @cached_property
    def frame_beams(self) -> BaseGeometry:
        return unite([beam.plan for beam in held_beams(self.floor, self.strong)])

    @cached_property
    def frame_zone(self) -> BaseGeometry:
        """What a grid of columns can hold, overhangs included; empty if they make no grid."""
        columns = [column.outline.centroid for column in self.floor.columns]
        hull = shapely.geometrycollections(columns).convex_hull
        if len(columns) < tol.FEWEST_FRAME_COLUMNS or is_narrower(hull, tol.SHORTEST_SPAN):
            return Polygon()
        return hull.buffer(tol.FRAME_OVERHANG + tol.ROUNDING, join_style="mitre")

    @cached_property
    def is_framed(self) -> bool:
        return share_in(self.floor.plan, self.frame_zone) > tol.HALF

    @cached_property
    def bay(self) -> float:
        """The column spacing: the longest link in the shortest network that joins all columns."""
        centres = shapely.centroid([column.outline for column in self.floor.columns])
        return float(minimum_spanning_tree(shapely.distance(centres[:, None], centres)).max())

    @cached_property
    def held_places(self) -> BaseGeometry:
        centres = [column.outline.centroid for column in self.floor.columns]
        return shapely.geometrycollections([*centres, *(wall.run.axis for wall in self.strong)])

    @cached_property
    def has_stout_columns(self) -> bool:
        areas = [column.outline.area for column in self.floor.columns]
        return bool(areas) and at_least(median(areas), tol.FRAME_COLUMN)

    @cached_property
    def outer_edge(self) -> BaseGeometry:
        """A band along the slab's outline."""
        return filled(self.floor.plan).boundary.buffer(tol.EAVES, quad_segs=1)

    @cached_property
    def stout(self) -> list[WallSupport]:
        heavy = (each for each in self.reaching if not each.wall.is_light)
        return [each for each in heavy if each.wall.thickness >= tol.STOUT_WALL]

    def share_of_length(self, supports: Sequence[WallSupport]) -> float:
        """Of the length of all the stout walls."""
        length = sum(each.run.length for each in self.stout)
        return sum(each.run.length for each in supports) / length if length else 0.0


@dataclass
class WallEvidence:
    """A stretch of wall that reaches a floor."""

    support: WallSupport
    storey: StoreyUnder
    stacks: WallStacks

    @property
    def wall(self) -> WallSegment:
        return self.support.wall

    @property
    def marked_bearing(self) -> bool:
        return bool(self.wall.element.load_bearing)

    @property
    def marked_not_bearing(self) -> bool:
        return self.stacks.is_denied(self.wall)

    @property
    def grounded(self) -> bool:
        return self.wall in self.stacks.grounded

    @property
    def stacked(self) -> bool:
        return self.wall in self.stacks.stacked

    def at_least(self, thickness: float) -> bool:
        """Of its thickness."""
        return self.wall.thickness >= thickness

    @cached_property
    def facade(self) -> bool:
        run = self.support.run
        return run.axis.intersection(self.storey.outer_edge).length > tol.NEARLY_ALL * run.length

    @cached_property
    def within_grid(self) -> bool:
        return self.storey.frame_zone.contains(self.support.run.axis)

    @property
    def in_frame(self) -> bool:
        """Whether columns are the structure of the floor, or of this part of it."""
        return self.storey.is_framed or self.within_grid

    @property
    def planted_among_columns(self) -> bool:
        """Whether it stands on a slab in a frame, and ``LoadBearing`` is false."""
        return self.wall.element.load_bearing is False and self.in_frame and not self.grounded

    def spans_between_walls(self) -> bool:
        """Whether it is a deep beam, cast at both ends with walls that go down to the ground."""
        wall, run = self.wall, self.wall.run
        deep = at_least(tol.DEEP_WALL_SPAN * (wall.high - wall.low), run.length)
        whole = at_least(self.support.run.length, run.length - 2 * run.width)
        if not (_is_thick_concrete(wall) and deep and whole):
            return False
        across = [each.run.plan for each in self.storey.reaching if self._can_hold_end(each.wall)]
        ends = run.part(0, run.width), run.part(run.length - run.width, run.length)
        return all(any(end.plan.dwithin(plan, tol.COINCIDENT) for plan in across) for end in ends)

    def _can_hold_end(self, other: WallSegment) -> bool:
        sound = _is_thick_concrete(other) and other in self.stacks.grounded
        as_low = at_least(self.wall.low + tol.BEDDING, other.low)
        return sound and as_low and not other.run.is_parallel(self.wall.run)

    def replaces_column(self) -> bool:
        """Whether it reaches farther from the columns and concrete walls than a bay does."""
        run, storey = self.support.run, self.storey
        ends = shapely.points([run.start, run.end])
        return exceeds(
            shapely.distance(ends, storey.held_places).max(), tol.NEARLY_ALL * storey.bay
        )

    def is_infill(self) -> bool:
        return at_least(share_in(self.support.run.plan, self.storey.frame_beams), tol.HALF)

    @cached_property
    def confined(self) -> bool:
        """Whether it is masonry whose beam only ties it, and is too slight to be a frame."""
        element, run = self.wall.element, self.support.run
        masonry = element.family == MaterialFamily.MASONRY and element.load_bearing is not False
        if not (masonry and self.grounded and self.at_least(tol.THINNEST_BEARING_MASONRY)):
            return False
        collars = unite([beam.plan for beam in self.storey.floor.beams if self._is_collar(beam)])
        return total(run.beside(collars, 0)) > tol.NEARLY_ALL * run.length

    def _is_collar(self, beam: BeamSegment) -> bool:
        run = self.support.run
        narrow = beam.run.width < run.width + tol.COLLAR_PROJECTION
        slight = narrow and self.support.top - beam.low < tol.DEEPEST_COLLAR
        return slight and beam.element.material == Material.CONCRETE and beam.run.is_parallel(run)

    def is_lining(self) -> bool:
        """Whether it is the thinner leaf beside a thick wall."""
        least = max(self.wall.thickness + tol.SAME_LEVEL, tol.THICK_MASONRY)
        thicker = [each for each in self.storey.stout if at_least(each.wall.thickness, least)]
        return not self.at_least(tol.THICK_MASONRY) and is_backed(self.support, thicker)

    def is_slight_among_others(self) -> bool:
        """Whether the storey's walls are largely twice as thick as this thin one."""
        least = 2 * self.wall.thickness - tol.SAME_LEVEL
        thick = [each for each in self.storey.stout if at_least(each.wall.thickness, least)]
        return (
            not self.at_least(tol.THICK_MASONRY) and self.storey.share_of_length(thick) > tol.SOME
        )

    def is_among_concrete(self) -> bool:
        concrete = [each for each in self.storey.strong if each.wall.is_concrete]
        return self.storey.share_of_length(concrete) > tol.HALF


def _is_thick_concrete(wall: WallSegment) -> bool:
    return wall.element.family == MaterialFamily.CONCRETE and wall.thickness >= tol.THICK_WALL
