"""Solids as vertical prisms: plan polygons between two planes, in world metres.

Any body reduces to these, and every question about contact becomes one of plan geometry.
"""

import math
from collections import defaultdict
from collections.abc import Iterable, Sequence
from dataclasses import dataclass
from functools import cached_property
from typing import NamedTuple

import numpy as np
import shapely
from numpy.typing import NDArray
from shapely import Polygon
from shapely.geometry.base import BaseGeometry
from shapely.ops import nearest_points

from ifcslab.reading.geometry.plan import overlay, polygons, unite
from slabengine.model import XY

Points = NDArray[np.float64]
THIN = 5e-4  # a prism lower than this is nothing
_MANY = 60  # a solid of more prisms is searched through a tree


class Plane(NamedTuple):
    """The surface z = level + dx·x + dy·y."""

    level: float
    dx: float = 0.0
    dy: float = 0.0

    def at(self, x: float, y: float) -> float:
        return self.level + self.dx * x + self.dy * y

    def raised(self, height: float) -> "Plane":
        return Plane(self.level + height, self.dx, self.dy)

    @property
    def slope(self) -> float:
        return math.hypot(self.dx, self.dy)

    def range_over(self, plan: BaseGeometry) -> tuple[float, float]:
        if not self.slope:
            return self.level, self.level
        levels = self.level + shapely.get_coordinates(plan) @ (self.dx, self.dy)
        return float(levels.min()), float(levels.max())


@dataclass(frozen=True, eq=False)
class Prism:
    """The space over a polygon, between two planes."""

    plan: Polygon
    bottom: Plane
    top: Plane

    @cached_property
    def centre(self) -> XY:
        x, y = shapely.get_coordinates(self.plan.centroid)[0]
        return float(x), float(y)

    @cached_property
    def height(self) -> float:
        """The mean height."""
        if self.top[1:] == self.bottom[1:]:
            return self.top.level - self.bottom.level
        return self.top.at(*self.centre) - self.bottom.at(*self.centre)

    @cached_property
    def low(self) -> float:
        return self.bottom.range_over(self.plan)[0]

    @cached_property
    def high(self) -> float:
        return self.top.range_over(self.plan)[1]

    def within(self, plan: BaseGeometry) -> list["Prism"]:
        """The prisms between the same planes over another plan."""
        return [Prism(part, self.bottom, self.top) for part in polygons(plan)]


@dataclass(frozen=True, eq=False)
class Solid:
    """One or more prisms."""

    prisms: tuple[Prism, ...]

    @cached_property
    def plan(self) -> BaseGeometry:
        return unite([prism.plan for prism in self.prisms])

    @cached_property
    def low(self) -> float:
        return min(prism.low for prism in self.prisms)

    @cached_property
    def high(self) -> float:
        return max(prism.high for prism in self.prisms)

    @cached_property
    def area(self) -> float:
        return self.plan.area

    @cached_property
    def volume(self) -> float:
        return sum(prism.plan.area * prism.height for prism in self.prisms)

    @cached_property
    def slope(self) -> float:
        """Of the top of its largest prism."""
        return max(self.prisms, key=lambda prism: prism.plan.area).top.slope

    def section(self, level: float) -> BaseGeometry:
        """The horizontal cut at a level."""
        return self.between(Plane(level), Plane(level))

    def between(self, bottom: Plane, top: Plane) -> BaseGeometry:
        """The part of the plan where the solid has material between two planes."""
        parts = (
            where_above(where_above(prism.plan, prism.top, bottom), top, prism.bottom)
            for prism in self.prisms
        )
        return unite([part for part in parts if part is not NOWHERE])

    def levels_near(self, place: BaseGeometry, reach: float = 0.0) -> tuple[float, float]:
        """Lowest bottom and highest top within reach of a place, or else at the nearest part."""
        prisms = self.prisms
        if len(prisms) > _MANY:
            gap = self._tree.query_nearest(place, return_distance=True)[1].min()
            prisms = self.near(place, max(reach, gap) + 1e-6).prisms
        elif len(prisms) > 1:
            distances = shapely.distance(self._plans, place)
            near = distances <= max(reach, distances.min()) + 1e-6
            prisms = tuple(prisms[index] for index in np.flatnonzero(near))
        lows, highs = [], []
        for prism in prisms:
            spot: BaseGeometry = prism.plan
            if prism.top.slope or prism.bottom.slope:
                spot = nearest_points(spot, place.centroid)[0]
            lows.append(prism.bottom.range_over(spot)[0])
            highs.append(prism.top.range_over(spot)[1])
        return min(lows), max(highs)

    def near(self, place: BaseGeometry, reach: float = 0.0) -> "Solid":
        """Its prisms within reach of a place."""
        found = np.sort(self._tree.query(place, "dwithin", reach))
        return Solid(tuple(self.prisms[index] for index in found))

    @cached_property
    def _tree(self) -> shapely.STRtree:
        return shapely.STRtree(self._plans)

    @cached_property
    def _plans(self) -> NDArray[np.object_]:
        return np.array([prism.plan for prism in self.prisms], dtype=object)


class Shaped:
    """Gives anything that has a ``solid`` the plan and the levels of that solid."""

    solid: Solid

    @property
    def plan(self) -> BaseGeometry:
        return self.solid.plan

    @property
    def low(self) -> float:
        return self.solid.low

    @property
    def high(self) -> float:
        return self.solid.high


NOWHERE = Polygon()


def where_above(plan: BaseGeometry, upper: Plane, lower: Plane) -> BaseGeometry:
    """The part of a plan where one plane lies above another."""
    if plan is NOWHERE:
        return plan
    rise = Plane(upper.level - lower.level, upper.dx - lower.dx, upper.dy - lower.dy)
    least, most = rise.range_over(plan)
    if most <= 0:
        return NOWHERE
    if least >= 0:
        return plan
    x0, y0, x1, y1 = plan.bounds
    uphill = np.array([rise.dx, rise.dy]) / rise.slope
    foot = (x0, y0) - uphill * rise.at(x0, y0) / rise.slope
    size = 2 * math.hypot(x1 - x0, y1 - y0)
    along, up = size * np.array([-uphill[1], uphill[0]]), size * uphill
    part = plan.intersection(
        Polygon([foot - along, foot + along, foot + along + up, foot - along + up])
    )
    return part if part.area > 0 else NOWHERE


def subtract(prisms: Iterable[Prism], cutter: Prism) -> list[Prism]:
    """What is left of prisms once another is taken out."""
    left = []
    for prism in prisms:
        apart = cutter.low > prism.high - THIN or cutter.high < prism.low + THIN
        shared = NOWHERE if apart else unite(polygons(prism.plan.intersection(cutter.plan)))
        if shared.is_empty:
            left.append(prism)
            continue
        cut = where_above(where_above(shared, cutter.top, prism.bottom), prism.top, cutter.bottom)
        left += prism.within(prism.plan.difference(cut))
        for bottom, top in ((prism.bottom, cutter.bottom), (cutter.top, prism.top)):
            rest = where_above(cut, top, bottom.raised(THIN))
            left += [Prism(part, bottom, top) for part in polygons(rest)]
    return left


def flatten(prisms: Sequence[Prism]) -> list[Prism]:
    """The same volume with no overlap: prisms that lie on or in each other become one."""
    if len(prisms) == 1:
        return list(prisms)
    cells = defaultdict(list)
    for cell, (x, y), covering in overlay([prism.plan for prism in prisms]):
        stack = sorted((prisms[index] for index in covering), key=lambda p: p.bottom.at(x, y))
        runs: list[tuple[Plane, Plane]] = []
        for prism in stack:
            if not runs or prism.bottom.at(x, y) > runs[-1][1].at(x, y) + 0.005:
                runs.append((prism.bottom, prism.top))
            elif prism.top.at(x, y) > runs[-1][1].at(x, y):
                runs[-1] = (runs[-1][0], prism.top)
        for run in runs:
            cells[run].append(cell)
    return dissolved(cells)


def dissolved(cells: dict[tuple[Plane, Plane], list[Polygon]]) -> list[Prism]:
    """The prisms of cells, joined where they lie between the same planes."""
    return [
        Prism(part, *planes) for planes, plans in cells.items() for part in polygons(unite(plans))
    ]


def moved(prism: Prism, matrix: Points) -> Prism:
    """A prism under a transformation that keeps verticals vertical and upright."""
    turn, shift = matrix[:2, :2], matrix[:2, 3]

    def plane(old: Plane) -> Plane:
        level = float(old.level * matrix[2, 2] + matrix[2, 3])
        if not old.slope:
            return Plane(round(level, 5))
        dx, dy = matrix[2, 2] * np.array([old.dx, old.dy]) @ np.linalg.inv(turn)
        return Plane(float(level - dx * shift[0] - dy * shift[1]), float(dx), float(dy))

    plan = shapely.transform(prism.plan, lambda xy: xy @ turn.T + shift)
    if not plan.is_valid:  # rounding can cross edges that touched
        plan = max(polygons(shapely.make_valid(plan)), key=lambda part: part.area, default=plan)
    return Prism(plan, plane(prism.bottom), plane(prism.top))
