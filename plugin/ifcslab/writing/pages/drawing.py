"""A floor's plan, as the paths and labels of an SVG drawing."""

import math
from collections.abc import Iterable, Iterator, Sequence
from typing import NamedTuple

import numpy as np
import shapely
from shapely.geometry.base import BaseGeometry

from ifcslab.language import Language
from ifcslab.results.inputs import lines_of
from ifcslab.results.schema import GridRecord
from slabengine.model import XY, Floor
from slabengine.model.geometry import DIRECTIONS, to_plan
from slabengine.units import UNIT_SYSTEMS, Dim

WIDTH, TALLEST, MARGIN = 1000, 760, 56  # in the drawing's own units
GRID_OVERRUN = 30
LABEL_GAP = 23


class PlanLabel(NamedTuple):
    text: str
    x: float
    y: float


class Drawing:
    """Drawn in the floor's own axes, so that its frames run across and up the page."""

    def __init__(self, floor: Floor, grids: Sequence[GridRecord], language: Language) -> None:
        self.floor, self.grids = floor, grids
        self._unit = UNIT_SYSTEMS[language.units][Dim.LENGTH]
        left, bottom, right, top = self.floor.outline.bounds
        self._scale = min((WIDTH - 2 * MARGIN) / (right - left), TALLEST / (top - bottom))
        self._origin = (WIDTH / self._scale - right - left) / 2, top + MARGIN / self._scale
        self.width, self.height = WIDTH, round((top - bottom) * self._scale + 2 * MARGIN + 14)
        self.outline = self.path(self.floor.outline)

    def point(self, point: Sequence[float]) -> XY:
        x, y = point[0] + self._origin[0], self._origin[1] - point[1]
        return round(x * self._scale, 1), round(y * self._scale, 1)

    def path(self, shape: BaseGeometry) -> str:
        moves = []
        for line, closed in lines_of(shape.simplify(0.2 / self._scale)):
            points = map(self.point, line.tolist())
            moves.append("M" + "L".join(f"{x:g} {y:g}" for x, y in points) + "Z" * closed)
        return "".join(move for move in moves if len(move) > 2)

    def parts(self) -> Iterator[tuple[str, str, str]]:
        """The kind, id and path of each drop, opening, beam, wall and column, the lowest first."""
        floor = self.floor
        drops = [region for region in floor.regions if region.kind == "drop"]
        for kind, parts in (
            ("drop", drops),
            ("opening", floor.openings),
            ("beam", floor.beams),
            ("wall", floor.walls),
            ("column", floor.columns),
        ):
            yield from ((kind, part.id, self.path(part.outline)) for part in parts)

    def grid(self) -> Iterator[tuple[str, PlanLabel]]:
        """Each axis that passes the floor, and its name at its left or upper end."""
        left, bottom, right, top = self.floor.outline.bounds
        over = GRID_OVERRUN / self._scale
        named: list[XY] = []
        for axis in self.grids or self._coordinate_lines():
            ends = [self.floor.placement.to_local(*end) for end in (axis.start_m, axis.end_m)]
            line = shapely.clip_by_rect(
                shapely.LineString(ends), left - over, bottom - over, right + over, top + over
            )
            points = [self.point(xy) for xy in shapely.get_coordinates(line).tolist()]
            if points:
                end = clear_of(named, sorted(points, key=sum))
                named.append(end)
                yield self.path(line), PlanLabel(axis.name, *end)

    def scale_bar(self) -> tuple[float, str]:
        """A round length of about a tenth of the drawing, as drawn and in words."""
        length = self._round_length()
        return round(length * self._unit.size * self._scale, 1), f"{length:g} {self._unit.symbol}"

    def _round_length(self) -> float:
        rough = WIDTH / 10 / self._scale / self._unit.size
        return min((0.5, 1, 2, 5, 10, 20, 50, 100), key=lambda size: abs(size - rough))

    def _coordinate_lines(self) -> Iterator[GridRecord]:
        """In place of a grid, lines of the world's x and y, by which places are then named."""
        corners = shapely.get_coordinates(self.floor.outline.envelope.buffer(5, quad_segs=1))
        world = np.array([self.floor.placement.to_world(*corner) for corner in corners])
        step = self._round_length() * self._unit.size
        for direction, (along, across) in zip(DIRECTIONS, (world.T, world.T[::-1]), strict=True):
            for index in range(math.ceil(along.min() / step), math.ceil(along.max() / step)):
                start, end = (to_plan(direction, index * step, f(across)) for f in (min, max))
                name = f"{direction} = {index * step / self._unit.size:.10g}"
                yield GridRecord(name=name, start_m=start, end_m=end)


def clear_of(taken: Iterable[XY], choices: Sequence[XY]) -> XY:
    """The first choice that covers no label; failing that, the first."""
    clear = (c for c in choices if all(math.dist(c, other) >= LABEL_GAP for other in taken))
    return next(clear, choices[0])
