"""The lines from which a floor is set out: the model's grid, or one through its supports."""

import math
from collections import defaultdict
from collections.abc import Iterable, Sequence
from string import ascii_uppercase
from typing import NamedTuple

import shapely
from shapely.geometry.base import BaseGeometry

from ifcslab.results.schema import GridRecord
from ifcslab.writing.drawings.lettering import Lettering
from slabengine.layout.turning import turned, turned_points
from slabengine.model import Floor

PARALLEL = 5e-4  # radians
NEAR = 3.0  # a line of the model's that is further from the floor is left out
SAME_LINE = 0.02
CLOSEST = 1.5  # between lines that are made from supports
WALL_AS_COLUMN = 3.0  # a wall this long counts as much as a column does
LETTERS = [letter for letter in ascii_uppercase if letter not in "IO"]


class SetOutLine(NamedTuple):
    position: float
    name: str


class SettingOut(NamedTuple):
    """The grid of a floor or of a wing, in its own axes: lines of constant x, then of y."""

    angle: float  # from the floor's axes, in radians
    zone: BaseGeometry  # the slab that it serves, in the floor's axes
    lines: tuple[list[SetOutLine], list[SetOutLine]]
    made: bool  # some of its lines are not the model's

    def place(self, axis: int, positions: Sequence[float], words: Lettering) -> str:
        """Such as ``(B)-500…+500``: a position or two, from the line nearest to their middle."""
        middle = (positions[0] + positions[-1]) / 2
        line = min(self.lines[axis], key=lambda line: round(abs(line.position - middle), 3))
        offsets = list(dict.fromkeys(words.offset(each - line.position) for each in positions))
        if len(offsets) > 1:
            offsets = [each or "+0" for each in offsets]
        return f"({words.say(line.name)}){'…'.join(offsets)}"

    def point(self, at: Sequence[float], words: Lettering) -> str:
        """Such as ``(B)+500 (3)``."""
        return " ".join(self.place(axis, [at[axis]], words) for axis in (0, 1))


def setting_out(
    floor: Floor, grids: Sequence[GridRecord], zone: BaseGeometry, angle: float = 0, wing: str = ""
) -> SettingOut:
    given = _model_lines(floor, grids, zone, angle)
    lines = list(given)
    for axis in (0, 1):
        if not given[axis]:
            prefix = f"{wing}{'XY'[axis]}" if wing or grids else ""
            positions = _through_supports(floor, zone, angle, axis)
            lines[axis] = [SetOutLine(at, _name(i, axis, prefix)) for i, at in enumerate(positions)]
    return SettingOut(angle, zone, (lines[0], lines[1]), made=not all(given))


def _model_lines(
    floor: Floor, grids: Sequence[GridRecord], zone: BaseGeometry, angle: float
) -> list[list[SetOutLine]]:
    found: list[list[SetOutLine]] = [[], []]
    for grid in grids:
        ends = [floor.placement.to_local(*end) for end in (grid.start_m, grid.end_m)]
        if not grid.name.strip() or zone.distance(shapely.LineString(ends)) > NEAR:
            continue
        start, end = turned_points(ends, angle).tolist()
        for axis, lines in enumerate(found):
            at = (start[axis] + end[axis]) / 2
            square = abs(end[axis] - start[axis]) < PARALLEL * math.dist(start, end)
            if square and all(abs(line.position - at) > SAME_LINE for line in lines):
                lines.append(SetOutLine(at, grid.name.strip()))
    return [sorted(lines) for lines in found]


def _through_supports(floor: Floor, zone: BaseGeometry, angle: float, axis: int) -> list[float]:
    """Through the centres of most columns and walls; with neither, along the slab's edges."""
    weights: dict[float, float] = defaultdict(float)
    for position, weight in _centres(floor, zone.buffer(CLOSEST / 3), angle, axis):
        weights[round(position, 3)] += weight
    chosen: list[float] = []
    for position in sorted(weights, key=lambda each: (-weights[each], each)):
        if all(abs(position - other) >= CLOSEST for other in chosen):
            chosen.append(position)
    return sorted(chosen) or list(turned(zone, angle).bounds[axis::2])


def _centres(
    floor: Floor, zone: BaseGeometry, angle: float, axis: int
) -> Iterable[tuple[float, float]]:
    for column in floor.columns:
        if zone.intersects(column.outline):
            yield float(turned_points(column.centre, angle)[axis]), 1.0
    for wall in floor.walls:
        start, end = turned_points([wall.start, wall.end], angle)[:, axis].tolist()
        if abs(end - start) < SAME_LINE and zone.intersects(wall.axis):
            yield (start + end) / 2, wall.length / WALL_AS_COLUMN


def _name(index: int, axis: int, prefix: str) -> str:
    if prefix or axis == 1:
        return f"{prefix}{index + 1}"
    repeats, letter = divmod(index, len(LETTERS))
    return LETTERS[letter] * (repeats + 1)
