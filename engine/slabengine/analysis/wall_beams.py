"""Which of the concrete walls that stand on a floor span as its beams."""

from dataclasses import replace
from itertools import chain

import numpy as np
import shapely
from shapely import Polygon

from slabengine.analysis.actions import Floats
from slabengine.model import Beam, Floor

REACH = 0.1  # a wall that stops this near a support is cast into it
BEARING = 0.4  # and is carried on over it, up to this far
IN_LINE = 0.02
OVERLAP = 0.02  # a support that only touches a wall's side does not hold it
SHORTEST = 0.2


def with_spanning_walls(floor: Floor) -> Floor:
    """The floor with its walls cut back to what columns, walls and beams hold up.

    A wall whose middle lies between its outermost supports spans whole, overhangs included. One
    that would tip spans only between them. The rest stays a load on the slab.
    """
    waiting = _lines([beam for beam in floor.beams if beam.is_wall and beam.length > 0])
    if not waiting:
        return floor
    beams = [beam for beam in floor.beams if not beam.is_wall]
    while any(held := _next_to_span(waiting, floor, beams)):
        beams += chain.from_iterable(held)  # a wall that spans holds those that cross it
        waiting = [line for line, pieces in zip(waiting, held, strict=True) if not pieces]
    return replace(floor, beams=tuple(beams))


def _next_to_span(lines: list[list[Beam]], floor: Floor, beams: list[Beam]) -> list[list[Beam]]:
    """The pieces of each line that the floor's columns and walls, and these beams, hold up.

    Lines that span whole go first: none is cut back while another may yet hold it.
    """
    firm = [each.bearing for each in floor.columns] + [each.outline for each in floor.walls]
    supports = shapely.STRtree(firm + [beam.outline for beam in beams])
    held = [_held(line, supports, len(firm)) for line in lines]
    whole = [
        pieces if _length(pieces) > _length(line) - REACH else []
        for line, pieces in zip(lines, held, strict=True)
    ]
    return whole if any(whole) else held


def _lines(walls: list[Beam]) -> list[list[Beam]]:
    """The pieces that touch in one straight line."""
    if not walls:
        return []
    tree = shapely.STRtree([wall.axis for wall in walls])
    lines = {index: [index] for index in range(len(walls))}
    for i, j in tree.query(tree.geometries, "dwithin", REACH).T.tolist():
        if lines[i] is not lines[j] and _in_line(walls[i], walls[j]):
            joined = sorted(lines[i] + lines[j])
            lines.update(dict.fromkeys(joined, joined))
    return [[walls[i] for i in line] for first, line in lines.items() if line[0] == first]


def _in_line(wall: Beam, other: Beam) -> bool:
    arms = np.subtract([other.start, other.end], wall.start)
    normal = _along(wall)[::-1] * [-1, 1]
    return bool(np.abs(arms @ normal).max() < IN_LINE)


def _length(line: list[Beam]) -> float:
    return sum(piece.length for piece in line)


def _along(wall: Beam) -> Floats:
    return np.subtract(wall.end, wall.start) / wall.length


def _held(line: list[Beam], supports: shapely.STRtree, firm: int) -> list[Beam]:
    """The pieces of a line that span, with its ends carried over the supports that they meet."""
    origin, along = np.array(line[0].start), _along(line[0])
    ranges = np.sort((np.array([(each.start, each.end) for each in line]) - origin) @ along)
    low, high, width = ranges.min(), ranges.max(), min(each.width for each in line)

    def band(beyond: float) -> Polygon:
        axis = shapely.LineString(origin + np.outer([low - beyond, high + beyond], along))
        return axis.buffer(max(width / 2 - OVERLAP, OVERLAP), cap_style="flat")

    met = supports.query(band(REACH), "intersects")
    seats = shapely.intersection(supports.geometries[met], band(REACH + BEARING))
    stations = [(shapely.get_coordinates(seat) - origin) @ along for seat in seats]
    if not stations:
        return []
    stretch = _spanning_stretch(low, high, stations, only_beams=bool(met.min() >= firm))
    if stretch is None:
        return []
    ranges[ranges == low], ranges[ranges == high] = stretch
    return _between(line, ranges.clip(*stretch))


def _spanning_stretch(
    low: float, high: float, seats: list[Floats], only_beams: bool
) -> tuple[float, float] | None:
    """Of a wall from ``low`` to ``high``, given the stations of the corners of each seat."""
    starts, ends = np.array([(each.min(), each.max()) for each in seats]).T
    first = max(starts.min(), min(low, ends.min() - BEARING))
    last = min(ends.max(), max(high, starts.max() + BEARING))
    if only_beams and last - first < (high - low) / 2:  # beams so close are a pivot
        return None
    if first < (low + high) / 2 < last:
        return min(first, low), max(last, high)
    if starts.max() < ends.min() + REACH:  # it would tip off its one support
        return None
    return first, last


def _between(line: list[Beam], ranges: Floats) -> list[Beam]:
    """Each piece of a line between its new stations, unless too little of it is left."""
    origin, along = np.array(line[0].start), _along(line[0])
    pieces = []
    for wall, own in zip(line, ranges, strict=True):
        if abs(own[1] - own[0] - wall.length) < 1e-6:
            pieces.append(wall)
        elif own[1] - own[0] >= SHORTEST:
            start, end = map(tuple, (origin + np.outer(own, along)).tolist())
            pieces.append(replace(wall, start=start, end=end))
    return pieces
