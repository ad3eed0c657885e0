"""A floor as it is analysed: each support acts by its shape, and each load has a bearing."""

import math
from collections.abc import Iterator, Sequence
from dataclasses import replace

import numpy as np
import shapely
from shapely import Polygon

from slabengine.analysis.compact_loads import with_compact_loads
from slabengine.analysis.touching import CONTACT, touching_groups
from slabengine.analysis.wall_beams import with_spanning_walls
from slabengine.model import XY, Column, ColumnStorey, Floor, Material, PointLoad, Wall
from slabengine.text import Text
from slabengine.units import MM, Dim, Quantity

PIER_ASPECT = 6.0  # a concrete support up to this many times its thickness long is a column
PIER_LENGTH = 1.5  # and so is one up to this long, however thin
ROUNDING = 1 * MM
RECTANGULAR = 0.95  # the share of its enclosing rectangle that a straight support fills
ASSUMED_BEARING = 150 * MM


def idealise(floor: Floor) -> Floor:
    """Short piers as columns, long columns as walls, and a bearing under every point load.

    Of the walls that stand on the floor, only what spans is a beam. Doing it twice changes
    nothing more.
    """
    floor = with_spanning_walls(_with_bearings(_piers_as_columns(_blades_as_walls(floor))))
    return with_compact_loads(floor, ASSUMED_BEARING)


def is_short(length: float, thickness: float) -> bool:
    return length <= max(PIER_ASPECT * thickness, PIER_LENGTH) + ROUNDING


def _centre_line(outline: Polygon) -> tuple[XY, XY, float]:
    """The ends of the long axis of an outline's enclosing rectangle, and its width."""
    corners = shapely.get_coordinates(shapely.oriented_envelope(outline))[:4]
    if math.dist(corners[0], corners[1]) > math.dist(corners[1], corners[2]):
        corners = np.roll(corners, 1, axis=0)
    (x0, y0), (x1, y1) = corners.reshape(2, 2, 2).mean(axis=1).tolist()
    return (x0, y0), (x1, y1), math.dist(corners[0], corners[1])


def _blades_as_walls(floor: Floor) -> Floor:
    """A long, straight concrete column is analysed as a wall."""
    placed = dict(floor.connections.positions)  # the engineer has said what kind of column it is
    walls = {
        index: wall
        for index, column in enumerate(floor.columns)
        if column.id not in placed and (wall := _as_wall(column))
    }
    if not walls:
        return floor
    note = Text("Columns that are as long as walls are analysed as walls.")
    return replace(
        floor,
        columns=tuple(each for index, each in enumerate(floor.columns) if index not in walls),
        walls=(*floor.walls, *walls.values()),
        assumptions=(*floor.assumptions, note),
    )


def _as_wall(column: Column) -> Wall | None:
    if column.material != Material.CONCRETE or column.capital:
        return None
    if column.outline.length < 2 * PIER_LENGTH:
        return None
    start, end, width = _centre_line(column.outline)
    length = math.dist(start, end)
    if is_short(length, width) or column.outline.area < RECTANGULAR * length * width:
        return None
    return Wall(
        column.id,
        start,
        end,
        width,
        height=column.below.height,
        height_above=column.above.height if column.above else None,
        concrete=column.below.concrete,
    )


def _piers_as_columns(floor: Floor) -> Floor:
    """A short concrete wall that stands alone is analysed as a column."""
    piers = dict(_piers(floor))
    if not piers:
        return floor
    taken = {index for group in piers for index in group}
    note = Text("Short concrete walls that stand alone are analysed as columns, and take moment.")
    return replace(
        floor,
        columns=(*floor.columns, *piers.values()),
        walls=tuple(each for index, each in enumerate(floor.walls) if index not in taken),
        assumptions=(*floor.assumptions, note),
    )


def _piers(floor: Floor) -> Iterator[tuple[tuple[int, ...], Column]]:
    """The concrete walls, by index, that make up each short pier, and the column that it is."""
    concrete = _concrete_walls(floor)
    supports: list[Column | Wall] = [*(floor.walls[i] for i in concrete), *floor.columns]
    for group in touching_groups([support.outline for support in supports]):
        if group[-1] >= len(concrete):  # it holds a column already
            continue
        indices = tuple(concrete[each] for each in group)
        walls = [floor.walls[index] for index in indices]
        if not _stay_walls(floor, walls) and (column := _as_column(walls)):
            yield indices, column


def _concrete_walls(floor: Floor) -> list[int]:
    return [index for index, wall in enumerate(floor.walls) if wall.material == Material.CONCRETE]


def _stay_walls(floor: Floor, walls: Sequence[Wall]) -> bool:
    """Whether the engineer has hinged one of these walls, or coupled it to another by the slab."""
    coupled = {name for slab in floor.seismic.coupling_slabs or () for name in slab.walls}
    return any(wall.hinged or wall.id in coupled for wall in walls)


def _as_column(walls: Sequence[Wall]) -> Column | None:
    longest = max(walls, key=lambda wall: wall.length)
    if not longest.outline.area > 0 or not is_short(longest.length, longest.width):
        return None
    grown = [wall.outline.buffer(CONTACT, join_style="mitre") for wall in walls]
    outline = shapely.union_all(grown).buffer(-CONTACT, join_style="mitre").simplify(ROUNDING)
    if not isinstance(outline, Polygon):
        return None
    start, end, _ = _centre_line(outline)
    if not is_short(math.dist(start, end), longest.width):
        return None
    weakest = min((wall.concrete for wall in (longest, *walls)), key=lambda each: each.fc)
    below = ColumnStorey(max(wall.height for wall in walls), outline, weakest)
    above = replace(below, height=longest.height_above) if longest.height_above else None
    others = dict.fromkeys(wall.id for wall in walls if wall.id != longest.id)
    return Column(longest.id, below, above, walls=tuple(others))


def _with_bearings(floor: Floor) -> Floor:
    loads = list(floor.loads)
    for index, load in enumerate(loads):
        if isinstance(load, PointLoad) and load.footprint is None:
            square = shapely.Point(load.at).buffer(ASSUMED_BEARING / 2, cap_style="square")
            loads[index] = replace(load, footprint=square)
    if tuple(loads) == floor.loads:
        return floor
    note = Text(
        "A point load with no size is taken to bear on a square of {size}.",
        size=Quantity(ASSUMED_BEARING, Dim.SIZE),
    )
    return replace(floor, loads=tuple(loads), assumptions=(*floor.assumptions, note))
