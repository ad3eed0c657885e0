"""What punches through a footing: its columns, piers, steps and piles."""

import math
from collections.abc import Iterator, Sequence
from typing import NamedTuple

import numpy as np
import shapely
from shapely.geometry.base import BaseGeometry

from slabengine.analysis.arrays import Floats
from slabengine.footings.body import FootingBody
from slabengine.footings.cells import sides_of
from slabengine.footings.cuts import is_round
from slabengine.model import Material
from slabengine.model.footings import FootingLoad

LONGEST_PIER = 3.0  # a longer wall is checked by one-way shear
JOINT = 0.05  # walls this near to each other punch together


class PunchedArea(NamedTuple):
    """A rectangle that punches through the footing; a round one is a square."""

    centre: Floats
    axes: Floats
    sides: Floats
    pile: int | None = None
    round: bool = False

    def grown(self, low: Floats, high: Floats) -> shapely.Polygon:
        """By these distances, on the low and the high side along each axis."""
        (x0, y0), (x1, y1) = -self.sides / 2 - low, self.sides / 2 + high
        corners = np.array([(x0, y0), (x1, y0), (x1, y1), (x0, y1)])
        return shapely.Polygon(self.centre + corners @ self.axes)


def punched_areas(body: FootingBody, d: float) -> Iterator[PunchedArea]:
    """Columns and piers; those whose perimeters overlap, together; steps; and piles."""
    shapes = [load.footprint for load in body.columns] + _piers(body)
    shapes += _together(shapes, d)
    if shapes:
        shapes += _steps(body)
    # A circle is the square of its area; or of its perimeter, in a code that rounds the corners.
    side = math.sqrt(math.pi) / 2 if body.code.connections.square_corners else math.pi / 4
    yield from (_rectangle(shape, side) for shape in shapes)
    for index, pile in enumerate(body.footing.piles):
        if not any(shape.intersects(shapely.Point(pile.centre)) for shape in shapes):
            sides = np.full(2, side * pile.diameter)
            yield PunchedArea(np.array(pile.centre), np.eye(2), sides, index)


def _piers(body: FootingBody) -> list[BaseGeometry]:
    """Short walls, of which those that touch are one."""
    loads = (load for load in body.footing.loads if load.kind != "column")
    walls = [x.footprint for x in loads if x in body.bearing or _is_concrete_wall(x)]
    piers = shapely.get_parts(shapely.union_all([wall.buffer(JOINT) for wall in walls]))
    piers = shapely.buffer(shapely.convex_hull(piers), -JOINT, join_style="mitre")
    return [pier for pier in piers if pier.area and sides_of(pier)[1][0] <= LONGEST_PIER]


def _is_concrete_wall(load: FootingLoad) -> bool:
    return load.kind == "wall" and load.material == Material.CONCRETE


def _together(shapes: Sequence[BaseGeometry], d: float) -> list[BaseGeometry]:
    """The hull of each group of shapes whose perimeters overlap."""
    zones = shapely.get_parts(shapely.union_all([x.buffer(d / 2, 1) for x in shapes]))
    groups = ([shape for shape in shapes if zone.intersects(shape)] for zone in zones)
    return [shapely.union_all(group).convex_hull for group in groups if group[1:]]


def _steps(body: FootingBody) -> list[BaseGeometry]:
    flat = (layer.plan for layer in body.footing.layers if not any(layer.slope))
    return [step for step in flat if step.area < body.footing.plan.area / 2]


def _rectangle(shape: BaseGeometry, side: float) -> PunchedArea:
    """``side`` is that of the square for a round shape, over its diameter."""
    square = np.eye(2), np.full(2, side * math.sqrt(4 * shape.area / math.pi))
    centre = shapely.oriented_envelope(shape).centroid
    return PunchedArea(
        np.array(centre.coords[0]), *(square if is_round(shape) else sides_of(shape))
    )
