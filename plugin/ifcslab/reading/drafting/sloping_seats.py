"""What holds a stair or a pitched roof, and what stands on it, found at points 0.1 m apart."""

import math
from collections.abc import Iterator
from functools import cached_property
from typing import NamedTuple

import numpy as np
import shapely
from numpy.typing import NDArray
from shapely.geometry.base import BaseGeometry

from ifcslab.reading.drafting.sloping_shapes import STEEPEST, SlopingShape
from ifcslab.reading.geometry.plan import edges
from ifcslab.reading.geometry.prisms import Points, Solid
from ifcslab.reading.structure import tolerances as tol
from ifcslab.reading.structure.columns import ColumnSegment
from ifcslab.reading.structure.load_paths import LoadPaths
from ifcslab.reading.structure.loose import LooseElement
from ifcslab.reading.structure.surroundings import NearbyStructure
from ifcslab.reading.structure.walls import WallSegment
from slabengine.model.bars import XYZ
from slabengine.model.sloping import SeatKind, SlabSeat, StandingLoad

Mask = NDArray[np.bool_]
STEP = 0.1
GAP = 0.03  # in plan, between things that touch
SHORTEST_SEAT = 4  # points
OVER_SEAT = 0.25  # a load so near to a seat goes straight into it
SQUARE = 0.7  # the cosine from which an edge is an end of a flight, and not a side
CLIMB = 0.08  # the rise of a soffit along a wall or beam, from which it leaves a level top
EAVES = 1.0  # a floor higher than this over a roof's lowest point may hang from it


class SolidLevels(NamedTuple):
    """The prisms of a solid at some points: a row for each prism at each point."""

    point: NDArray[np.intp]
    xy: Points
    low: Points
    high: Points
    slope: Points  # of the soffit, along x and y

    def where(self, mask: Mask) -> "SolidLevels":
        return SolidLevels._make(each[mask] for each in self)

    @property
    def middles(self) -> tuple[XYZ, ...]:
        places = np.column_stack([self.xy, (self.low + self.high) / 2]).round(4)
        return tuple((x, y, z) for x, y, z in places.tolist())


def levels_at(solid: Solid, xy: Points, reach: float = GAP / 3) -> SolidLevels:
    plans = shapely.STRtree([prism.plan for prism in solid.prisms])
    point, prism = plans.query(shapely.points(xy), "dwithin", reach)
    planes = np.array([(each.bottom, each.top) for each in solid.prisms])[prism]
    low, high = (planes[:, k, 0] + (planes[:, k, 1:] * xy[point]).sum(axis=1) for k in (0, 1))
    return SolidLevels(point, xy[point], low, high, planes[:, 0, 1:])


def reaches(solid: Solid, xy: Points, up_to: Points, down_to: Points, reach: float = GAP) -> Mask:
    """At each point, whether a prism of a solid comes up to one level and down to another."""
    found, mask = levels_at(solid, xy, reach), np.zeros(len(xy), dtype=bool)
    meets = (found.high >= up_to[found.point]) & (found.low <= down_to[found.point])
    mask[found.point[meets]] = True
    return mask


def along(start: Points, end: Points) -> Points:
    count = max(math.ceil(math.dist(start, end) / STEP - 1e-6), 1)
    return np.asarray(start + np.linspace(1e-3, 1 - 1e-3, count + 1)[:, None] * (end - start))


def centre_line(plan: BaseGeometry) -> tuple[Points, float]:
    """Points along the middle of a wall or beam, and its width."""
    corners = shapely.get_coordinates(shapely.oriented_envelope(plan))[:4]
    if math.dist(*corners[:2]) > math.dist(*corners[1:3]):
        corners = np.roll(corners, 1, axis=0)
    return along(corners[:2].mean(axis=0), corners[2:].mean(axis=0)), math.dist(*corners[:2])


def _play(member: Solid, slope: Points, heading: Points, width: float) -> Points:
    """How far under a soffit the top of a wall or beam may be, on its centre line, and hold it.

    Where the soffit climbs away along a level top, the gap is a wedge of air, not loose drawing.
    """
    climbs = (np.abs(slope @ heading) > CLIMB) & (member.slope < tol.RAMP_SLOPE)
    across = np.abs(slope @ (-heading[1], heading[0]))
    tilt = np.minimum(np.where(climbs, across, np.hypot(*slope.T)), STEEPEST)
    return np.asarray(np.where(climbs, GAP / 3, tol.SEATED) + tilt * width / 2)


def _is_other_floor(loose: LooseElement) -> bool:
    """A floor that is not checked, such as one on steel deck."""
    element, solid = loose.element, loose.solid
    flat = element.kind == "slab" and element.role == "load" and solid.slope < tol.RAMP_SLOPE
    return flat and not loose.is_stair and solid.area > tol.LARGEST_LOOSE_SLAB


class SlabSurroundings:
    """One sloping slab among the rest of the structure."""

    def __init__(self, shape: SlopingShape, around: NearbyStructure, paths: LoadPaths) -> None:
        self._shape, self._around, self._paths = shape, around, paths
        self._near = shape.plan, shape.low - tol.BEAM_DEPTH, shape.high + tol.RISER
        self._loose = around.loose.at(*self._near, tol.STAIR_GAP)
        self._floors = around.floors.at(*self._near, tol.STAIR_GAP)

    @cached_property
    def seats(self) -> list[SlabSeat]:
        seats = *self._on_walls(), *self._on_beams(), *self._on_slabs()
        return [seat for seat in seats if len(seat.points) >= SHORTEST_SEAT]

    @cached_property
    def rim(self) -> list[tuple[SolidLevels, Points]]:
        """The slab along each of its edges, with the direction out of it."""
        found = []
        for start, end in edges(shapely.orient_polygons(self._shape.plan.simplify(GAP / 3))):
            if (length := math.dist(start, end)) > 2 * STEP:
                outward = np.array([end[1] - start[1], start[0] - end[0]]) / length
                found.append((levels_at(self._shape.solid, along(start, end)), outward))
        return found

    def touching(self, other: SlopingShape) -> Iterator[tuple[XYZ, ...]]:
        """The points of each of its edges that lie against another slab."""
        for edge, _ in self.rim:
            mask = reaches(other.solid, edge.xy, edge.low - GAP, edge.high + GAP, 2 * GAP)
            if mask.sum() >= SHORTEST_SEAT:
                yield edge.where(mask).middles

    def on_columns(self) -> bool:
        """Whether a column reaches it from below, away from its seats."""
        for column in self._around.columns.at(*self._near):
            low, _ = self._shape.solid.levels_near(column.plan)
            centre = shapely.get_coordinates(column.plan.centroid)
            holds = column.low < low - tol.SEATED and column.high > low - tol.SEATED
            if holds and not self._is_seated(np.column_stack([centre, [low]])).all():
                return True
        return False

    def foot_on_ground(self) -> Iterator[SlabSeat]:
        """The lowest end of a stair, where nothing of the building goes much deeper."""
        shape = self._shape
        deeper = shape.plan, -math.inf, shape.low - tol.LOWEST_STOREY, tol.LONGEST_CANTILEVER
        if not (self._around.walls.at(*deeper) or self._around.columns.at(*deeper)):
            for edge, _ in self._ends:
                if edge.low.max() < shape.low + tol.SEATED < shape.high - tol.BEAM_DEPTH:
                    yield SlabSeat("", edge.middles, "possible")

    def standing(self) -> Iterator[tuple[StandingLoad, bool]]:
        """The walls and columns that it carries, and whether each holds a floor."""
        walls, columns = self._around.walls.at(*self._near), self._around.columns.at(*self._near)
        uprights: list[WallSegment | ColumnSegment] = [*walls, *columns]
        for each in uprights:
            line = centre_line(each.plan)[0]
            slab = levels_at(self._shape.solid, line)
            everywhere = np.full(len(slab.xy), -math.inf)
            solid = each.solid if isinstance(each, WallSegment) else each.element.solid
            starts = reaches(solid, slab.xy, slab.high + GAP, slab.high + tol.SEATED)
            through = reaches(solid, slab.xy, everywhere, slab.low - GAP)
            slab = slab.where(starts & ~through)
            slab = slab.where(~self._is_seated(np.array(slab.middles).reshape(-1, 3)))
            if share := len(set(slab.point)) / len(line):
                load = self._paths.load_of(each).part(share)
                holds = each in self._paths.bearing and share > tol.HALF
                yield StandingLoad(slab.middles, load.dead, load.live), holds

    def _is_seated(self, places: Points) -> Mask:
        seats = np.array([point for seat in self.seats for point in seat.points]).reshape(-1, 3)
        apart = np.abs(places[:, None] - seats)
        near = np.hypot(apart[..., 0], apart[..., 1]) < OVER_SEAT
        return np.asarray((near & (apart[..., 2] < tol.BEAM_DEPTH)).any(axis=1))

    def _over_line(self, solid: Solid, into: float) -> tuple[SolidLevels, Mask]:
        """The slab where it lies on a wall or beam, and whether it is there only beside that.

        The member's bottom must be below the share ``into`` of the slab's depth.
        """
        line, width = centre_line(solid.plan)
        heading = (line[-1] - line[0]) / math.dist(line[0], line[-1])
        paths = np.asarray(shapely.shortest_line(shapely.points(line), self._shape.plan))
        near = shapely.length(paths) <= width / 2 + GAP
        line, paths = line[near], paths[near]
        slab = levels_at(self._shape.solid, shapely.get_coordinates(paths)[1::2])
        play = _play(solid, slab.slope, heading, width)
        depth = slab.low + into * (slab.high - slab.low) - GAP
        mask = reaches(solid, line[slab.point], slab.low - play, depth)
        beside = shapely.length(paths)[slab.point] > width / 2 - GAP
        return slab.where(mask), beside[mask]

    def _on_walls(self) -> Iterator[SlabSeat]:
        for wall in self._around.walls.at(*self._near, GAP):
            slab, beside = self._over_line(wall.solid, 0.0)
            if len(slab.xy) and not self._carries(wall):
                flight = (np.hypot(*slab.slope.T) > tol.RAMP_SLOPE) & (self._shape.kind == "stair")
                sure = ~(beside & flight) & wall.can_bear
                yield SlabSeat(wall.element.id, slab.where(sure).middles)
                yield SlabSeat(wall.element.id, slab.where(~sure).middles, "possible")

    def _carries(self, wall: WallSegment) -> bool:
        """As a roof does the side of a dormer."""
        under = (share.on for share in self._paths.shares_of(wall))
        return any(isinstance(x, LooseElement) and x.element is self._shape.element for x in under)

    def _on_beams(self) -> Iterator[SlabSeat]:
        """A beam that only passes beside a flight does not hold it."""
        plan, low, high = self._near
        beams = [(x.element, x.solid) for x in self._loose if x.element.kind == "beam"]
        for floor in self._around.floors.at(plan, low, high + tol.LOWEST_STOREY, tol.STAIR_GAP):
            beams += [(x.element, x.solid) for x in floor.beams if x.plan.dwithin(plan, GAP)]
        for element, solid in beams:
            slab, beside = self._over_line(solid, 1.0)
            flight = (np.hypot(*slab.slope.T) > tol.RAMP_SLOPE) & (self._shape.kind == "stair")
            if len(slab.xy) and np.ptp(slab.low) > tol.SEATED and not solid.slope:
                slab = slab.where(~(beside & flight))
            yield SlabSeat(element.id, slab.middles)

    @cached_property
    def _ends(self) -> list[tuple[SolidLevels, list[Points]]]:
        """The edges that may rest on a floor, with the steps from each to where that may be."""
        sloping = [facet for facet in self._shape.facets if any(facet.slope)]
        plans = shapely.STRtree([facet.plan for facet in sloping])
        ends = []
        for edge, outward in self.rim:
            if not len(edge.xy):
                continue
            near = plans.query_nearest(shapely.points(edge.xy.mean(axis=0)), tol.BEAM_DEPTH)
            if self._shape.kind == "roof" or not len(near):
                ends.append((edge, [0 * outward]))
            elif abs(outward @ (rise := sloping[near[0]].slope)) > SQUARE * math.hypot(*rise):
                ends.append((edge, [outward * tol.STAIR_GAP * share for share in (0, 0.5, 1)]))
        return ends

    def _on_slabs(self) -> Iterator[SlabSeat]:
        """Floors, checked or not, slabs on the ground and footings."""
        slabs = [(floor.pieces[0].element.id, floor.solid) for floor in self._floors]
        slabs += [(each.element.id, each.solid) for each in self._loose if not each.dead]
        slabs += [(each.element.id, each.solid) for each in self._loose if _is_other_floor(each)]
        for element, solid in slabs:
            if self._shape.kind == "roof":
                yield from self._eaves_on(element, solid)
                continue
            for edge, steps in self._ends:
                levels = edge.low - tol.FINISH_DEPTH / 2, edge.high + tol.RISER
                masks = [reaches(solid, edge.xy + step, *levels) for step in steps]
                yield SlabSeat(element, edge.where(np.any(masks, axis=0)).middles)

    def _eaves_on(self, element: str, solid: Solid) -> Iterator[SlabSeat]:
        """Where a roof's edge lies on a slab, and where a slab's edge lies under the roof."""
        kind: SeatKind = "sure" if solid.high < self._shape.low + EAVES else "possible"
        sides = edges(solid.plan.simplify(GAP / 3))
        near = sides[shapely.dwithin(shapely.linestrings(sides), self._shape.plan, GAP)]
        crossing = [levels_at(self._shape.solid, along(*side)) for side in near]
        for line in (*(edge for edge, _ in self.rim), *crossing):
            mask = reaches(solid, line.xy, line.low - tol.BEDDING, line.high)
            yield SlabSeat(element, line.where(mask).middles, kind)
