"""The floor that holds the bars: its free edges, steps and supports."""

from functools import cached_property

import numpy as np
import shapely
from shapely.geometry.base import BaseGeometry

from slabengine.bars.arrays import Array, largest
from slabengine.bars.concrete.layers import FAR, edges_of, scan
from slabengine.bars.concrete.sections import SlabTable, bounds_along, regions_at, seen
from slabengine.bars.rounding import rounding_for
from slabengine.codes.rules.bars import BarProvisions
from slabengine.layout.steps import steps
from slabengine.model import DIRECTIONS, Beam, Direction, Floor, Material, Wall
from slabengine.units import MM

AT_EDGE = 80 * MM  # a bar that stops within this of the cover ends at the edge
NEAR_STEP = 0.2
BESIDE_COLUMN = 1.5  # slab thicknesses, within which bars are anchored as if in the column


class HostFloor:
    """A floor's edges and supports, with the code's rules for anchoring bars in them."""

    def __init__(self, floor: Floor, rules: BarProvisions) -> None:
        self.floor, self.rules = floor, rules
        self.rounding = rounding_for(rules, floor.bar)
        self.slabs = SlabTable.of_floor(floor)
        sizes = [self.slabs.top, self.slabs.thickness, self.slabs.slab, self.slabs.topping]
        # A row of `slabs` for each level and depth.
        self.levels = np.unique(np.column_stack(sizes), axis=0, return_index=True)[1]
        self.beams = beams_along(floor)
        self._low_steps = shapely.MultiLineString(
            [s.line for s in steps(floor) if not s.needs_fold]
        )
        self._supports = [edges_of(_supports(floor, direction)) for direction in DIRECTIONS]

    def free_length(self, axis: Array, offset: Array, end: Array, z: Array, sense: int) -> Array:
        """For each bar that ends at a free edge, the distance back to the first support. For any
        other bar, -inf."""
        probe = end + sense * (self.floor.cover + AT_EDGE)
        x, y = np.where(axis == 0, (probe, offset), (offset, probe))
        at_edge = ~shapely.intersects_xy(self.floor.outline, x, y)
        at_edge[~at_edge] = self._at_offset(x[~at_edge], y[~at_edge], z[~at_edge])
        found = np.full(len(axis), -np.inf)
        found[at_edge] = self.first_support(axis[at_edge], offset[at_edge], end[at_edge], sense)[0]
        return found

    def _at_offset(self, x: Array, y: Array, z: Array) -> Array:
        """Whether the slab continues at another level, so that bars end at a face of concrete.

        They then count as at a free edge: the thinner side has the critical section, or the `step`
        check asks for a fold that anchors them. At a low step only the bars that cross it count.
        """
        slabs, floor = self.slabs, self.floor
        if len(floor.regions) == 1 or not len(x) or any(any(r.slope) for r in floor.regions):
            return np.zeros(len(x), dtype=bool)
        row = regions_at(floor, x, y)
        below_top = slabs.top[row] - z
        outside: Array = (below_top < 0) | (below_top > slabs.thickness[row])
        places = shapely.points(x[outside], y[outside])
        outside[outside] = ~shapely.dwithin(self._low_steps, places, NEAR_STEP)
        return outside

    def first_support(self, axis: Array, offset: Array, end: Array, sense: int) -> Array:
        """The distances from each bar's end, back along the bar, to the near and the far face of
        the first support."""
        found = np.full((2, len(axis)), np.inf)
        probe = end + sense * (self.floor.cover + AT_EDGE)
        for index, supports in enumerate(self._supports):
            own = np.flatnonzero(axis == index)
            if not len(own):
                continue
            offsets, line = np.unique(offset[own], return_inverse=True)
            held = scan(supports, offsets)
            # Mirrored so that the bar runs towards higher stations, from its end inwards.
            near, far = (held.start, held.end) if sense < 0 else (-held.end, -held.start)
            order = np.argsort(held.line * FAR + far)
            first = np.searchsorted((held.line * FAR + far)[order], line * FAR - sense * probe[own])
            for row, face in enumerate((near, far)):
                met = np.append((held.line * FAR + face)[order], np.inf)[first]
                found[row, own] = met - (line * FAR - sense * end[own])
        return found

    def foot(self, x: Array, y: Array) -> Array:
        """The lowest level of a concrete support at each point; inf where there is none."""
        inside, levels = self._feet
        point, member = inside.query(shapely.points(x, y), "within")
        return -largest(point, -levels[member], len(x), -np.inf)

    @cached_property
    def _feet(self) -> tuple[shapely.STRtree, Array]:
        """The concrete supports, and the lowest level of each."""
        floor = self.floor
        members = [(w.outline, w.height) for w in floor.walls if w.material == Material.CONCRETE]
        members += [
            (c.outline, c.below.height) for c in floor.columns if c.material == Material.CONCRETE
        ]
        members += [
            (b.outline, b.depth - b.top) for b in floor.beams if b.material == Material.CONCRETE
        ]
        inside = shapely.STRtree([outline for outline, _ in members])
        middles = shapely.get_coordinates(shapely.centroid(inside.geometries)).tolist()
        tops = [floor.region_at((x, y)).top_at(x, y) for x, y in middles]
        return inside, np.subtract(tops, [depth for _, depth in members])


def _supports(floor: Floor, direction: Direction) -> BaseGeometry:
    """Columns, and the concrete walls and beams that bars of this direction cross, in (station,
    offset). On steel or masonry an edge is free to turn."""
    axis, columns = DIRECTIONS.index(direction), floor.columns
    start, low, end, high = bounds_along([column.bearing for column in columns], axis).T
    beside = BESIDE_COLUMN * np.array([floor.region_at(c.centre).thickness for c in columns])
    shapes: list[BaseGeometry] = list(shapely.box(start, low - beside, end, high + beside))
    lines: list[Wall | Beam] = [*floor.walls, *floor.beams]
    for member in lines:
        crossed = abs(member.start[1 - axis] - member.end[1 - axis]) >= member.width / 2
        if crossed and member.material == Material.CONCRETE:
            shapes.append(seen(member.outline, direction))
    return shapely.union_all(shapes)


def beams_along(floor: Floor) -> Array:
    """The axis and the bounds in (station, offset) of each beam that follows an axis."""
    rows = []
    for beam in floor.beams:
        for axis in (0, 1):
            if abs(beam.start[1 - axis] - beam.end[1 - axis]) < beam.width / 2:
                rows.append((axis, *bounds_along([beam.outline], axis)[0]))
    return np.array(rows).reshape(-1, 5)
