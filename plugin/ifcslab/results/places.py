"""Places, named as people on a project name them: by the nearest grid lines."""

from collections import Counter
from collections.abc import Sequence

import numpy as np
import shapely

from ifcslab.results.schema import GridRecord
from slabengine.model import Floor
from slabengine.text import Text
from slabengine.units import Dim, Quantity

ON_AXIS = 0.5  # metres
NEAR_AXIS = 8.0
CROSSING = 0.5  # the sine of the least angle between two axes that name a place


class PlaceNames:
    """Names points of the world's plan."""

    def __init__(self, grids: Sequence[GridRecord]) -> None:
        grids = [grid for grid in grids if grid.name.strip() and grid.start_m != grid.end_m]
        self._names = [grid.name.strip() for grid in grids]
        ends = np.array([(grid.start_m, grid.end_m) for grid in grids]).reshape(-1, 2, 2)
        self._lines = shapely.linestrings(ends)
        runs = ends[:, 1] - ends[:, 0]
        self._angles = np.arctan2(runs[:, 1], runs[:, 0])

    def crossing(self, point: Sequence[float]) -> str | None:
        """Such as "B/3", for a point at a crossing of the grid."""
        axes, distance = self._nearest(point)
        return axes if distance <= ON_AXIS else None

    def name(self, point: Sequence[float]) -> Text:
        """Such as "near B/3"; by its coordinates where no two grid lines pass nearby."""
        axes, distance = self._nearest(point)
        if distance <= ON_AXIS:
            return Text("at {axes}", axes=axes)
        if distance <= NEAR_AXIS:
            return Text("near {axes}", axes=axes)
        return Text("at x = {x}, y = {y}", x=_coordinate(point[0]), y=_coordinate(point[1]))

    def _nearest(self, point: Sequence[float]) -> tuple[str, float]:
        """The nearest axis with the nearest that crosses it, and the distance to that one."""
        if not self._names:
            return "", np.inf
        distances = shapely.distance(self._lines, shapely.Point(point[:2]))
        first = int(distances.argmin())
        crosses = np.abs(np.sin(self._angles - self._angles[first])) > CROSSING
        others = np.where(crosses, distances, np.inf)
        second = int(others.argmin())
        pair = self._names[first], self._names[second]
        return "/".join(sorted(pair, key=lambda name: (name[0].isdigit(), name))), others[second]


def member_marks(floor: Floor, places: PlaceNames) -> dict[str, str]:
    """Short names by GlobalId. A column alone at a crossing of the grid has its axes."""
    axes = {c.id: places.crossing(floor.placement.to_world(*c.centre)) for c in floor.columns}
    uses = Counter(axes.values())
    marks = {key: name for key, name in axes.items() if name and uses[name] == 1}
    for members, mark in (
        (floor.columns, lambda number: Text("c{number}", number=number)),
        (floor.walls, lambda number: Text("w{number}", number=number)),
        (floor.beams, lambda number: Text("b{number}", number=number)),
    ):
        ordered = sorted(([round(x, 1) for x in m.outline.bounds], m.id) for m in members)
        ids = dict.fromkeys(key for _, key in ordered if key not in marks)
        marks |= {key: mark(number) for number, key in enumerate(ids, 1)}
    return marks


def _coordinate(metres: float) -> Quantity:
    return Quantity(round(metres, 1) + 0.0, Dim.LENGTH)
