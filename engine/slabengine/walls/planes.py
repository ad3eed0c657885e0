"""Legs in one plane that touch, which act as one wall however many elements they are drawn as."""

import math
from collections import defaultdict
from collections.abc import Sequence
from dataclasses import dataclass
from functools import cached_property, lru_cache
from typing import Any

import numpy as np
import shapely
from scipy.cluster.hierarchy import DisjointSet

from slabengine.analysis.arrays import Floats
from slabengine.members import LoadedBuilding, LoadedMember
from slabengine.model import Material, Wall, WallPanel
from slabengine.model.loads import LoadCase
from slabengine.walls.legs import (
    AXIAL,
    CARRIED,
    FORCES,
    PARALLEL,
    Opening,
    WallLeg,
    held_axes,
    is_same_wall,
    legs_of,
    load_legs,
)

TOUCH = 0.02  # a wider gap is a joint
SAME_SIZE = 0.005
SAME_HEIGHT = 0.3


@dataclass(frozen=True, eq=False)
class WallPlane:
    """One storey of a straight wall. Stations run along it from its middle."""

    legs: tuple[WallLeg, ...]  # the longest first

    @property
    def loaded(self) -> LoadedMember:
        return self.legs[0].loaded

    @property
    def along(self) -> Floats:
        return self.legs[0].along

    @cached_property
    def across(self) -> Floats:
        return np.array([-self.along[1], self.along[0]])

    @property
    def thickness(self) -> float:
        return self.legs[0].thickness

    @property
    def plain(self) -> bool:
        return _is_plain(self.loaded)

    @cached_property
    def height(self) -> float:
        return max(leg.loaded.member.height for leg in self.legs)

    @cached_property
    def _ends(self) -> tuple[float, float]:
        origin = self.legs[0].start
        stations = [
            (end - origin) @ self.along for leg in self.legs for end in (leg.start, leg.end)
        ]
        return float(np.min(stations)), float(np.max(stations))

    @cached_property
    def length(self) -> float:
        return float(self._ends[1] - self._ends[0])

    @cached_property
    def centre(self) -> Floats:
        return self.legs[0].start + self.along * sum(self._ends) / 2

    def station(self, point: Any) -> float:
        return float((point - self.centre) @ self.along)

    def at(self, station: float, offset: float = 0.0) -> Floats:
        return self.centre + station * self.along + offset * self.across

    def contains(self, point: Any, reach: float) -> bool:
        aside = abs((point - self.centre) @ self.across) - self.thickness / 2
        return bool(max(aside, abs(self.station(point)) - self.length / 2) < reach)

    @cached_property
    def openings(self) -> list[Opening]:
        found = []
        for leg in self.legs:
            for first, last, low, high in leg.openings:
                a, b = (self.station(leg.start + each * leg.along) for each in (first, last))
                found.append((min(a, b), max(a, b), low, high))
        return sorted(found)

    @cached_property
    def members(self) -> tuple[LoadedMember, ...]:
        return tuple(dict.fromkeys(leg.loaded for leg in self.legs))

    @cached_property
    def held(self) -> list[tuple[float, float]]:
        """The stretches that hold the floor."""
        return [
            (min(self.station(start), self.station(end)), max(map(self.station, (start, end))))
            for member in self.members
            for start, end, _ in held_axes(member)
            if self.contains(start, self.thickness) and self.contains(end, self.thickness)
        ]

    def held_length(self, first: float, last: float) -> float:
        return sum(max(min(last, b) - max(first, a), 0.0) for a, b in self.held)

    @cached_property
    def forces(self) -> dict[LoadCase, Floats]:
        """As those of a leg, about its middle."""
        total: dict[LoadCase, Floats] = defaultdict(lambda: np.zeros(FORCES))
        for leg in self.legs:
            for case, forces in leg.forces.items():
                total[case] += forces
                total[case][CARRIED] += forces[AXIAL] * self.station(leg.centre) * self.along
        return dict(total)


class BuildingWalls:
    """The concrete walls of a building as planes, and what has been worked out for them."""

    def __init__(self, structure: LoadedBuilding) -> None:
        self.structure = structure
        self.kept: dict[Any, Any] = {}
        self.panels: dict[str, list[WallPanel]] = defaultdict(list)
        for panel in structure.building.wall_panels:
            self.panels[panel.id].append(panel)
        self._legs: dict[LoadedMember, list[WallLeg]] = {}
        self._levels: dict[tuple[str, float], list[LoadedMember]] = defaultdict(list)
        for each in filter(_is_wall, structure.members):
            self._levels[_level(each)].append(each)
        self._planes: dict[LoadedMember, list[WallPlane]] = {}

    def planes_of(self, loaded: LoadedMember) -> list[WallPlane]:
        if _is_wall(loaded) and loaded not in self._planes:
            beside = self._levels[_level(loaded)]
            planes = _joined([leg for each in beside for leg in self._legs_of(each)])
            self._planes |= {each: [] for each in beside}
            for plane in planes:
                for member in plane.members:
                    self._planes[member].append(plane)
        return self._planes.get(loaded, [])

    def planes_beside(self, plane: WallPlane) -> list[WallPlane]:
        """All of its storey, itself included."""
        members = self._levels[_level(plane.loaded)]
        return list(dict.fromkeys(other for each in members for other in self.planes_of(each)))

    def planes_over(self, plane: WallPlane) -> list[WallPlane]:
        """Those that stand on it, in its line."""
        top = plane.loaded.member.top
        near = (each for each in self._starting(round(top, 2)) if each not in plane.members)
        planes = dict.fromkeys(other for each in near for other in self.planes_of(each))
        return [other for other in planes if _shared(plane, other) > plane.thickness]

    def _starting(self, level: float) -> list[LoadedMember]:
        if ("starting", level) not in self.kept:
            walls = (each for own in self._levels.values() for each in own)
            near = [each for each in walls if abs(each.member.bottom - level) < SAME_HEIGHT]
            self.kept["starting", level] = near
        found: list[LoadedMember] = self.kept["starting", level]
        return found

    def stack(self, plane: WallPlane) -> list[WallPlane]:
        """The storeys of the wall that it is one of, lowest first."""
        stack = [plane]
        while (lower := self._next(stack[0], "below")) and lower not in stack:
            stack.insert(0, lower)
        while (upper := self._next(stack[-1], "above")) and upper not in stack:
            stack.append(upper)
        return stack

    def _next(self, plane: WallPlane, way: str) -> WallPlane | None:
        if (plane, way) not in self.kept:
            members = filter(None, (getattr(each, way) for each in plane.members))
            planes = (other for each in members for other in self.planes_of(each))
            in_line = [other for other in planes if _shared(plane, other) > plane.thickness]
            best = max(in_line, key=lambda other: round(_shared(plane, other), 3), default=None)
            self.kept[plane, way] = best
        found: WallPlane | None = self.kept[plane, way]
        return found

    def _legs_of(self, loaded: LoadedMember) -> list[WallLeg]:
        if loaded not in self._legs:
            self._legs[loaded] = legs = legs_of(loaded, self.panels[loaded.member.id])
            upper = loaded.above
            goes_on = upper and is_same_wall(upper, loaded) and upper.member.top > loaded.member.top
            if legs:
                load_legs(legs, self._legs_of(upper) if upper and goes_on else ())
        return self._legs[loaded]


@lru_cache(maxsize=1)
def walls_of(structure: LoadedBuilding) -> BuildingWalls:
    return BuildingWalls(structure)


def _is_wall(loaded: LoadedMember) -> bool:
    return loaded.member.kind == "wall" and loaded.member.material == Material.CONCRETE


def _is_plain(loaded: LoadedMember) -> bool:
    return any(isinstance(piece, Wall) and piece.plain for piece in loaded.member.pieces)


def _level(loaded: LoadedMember) -> tuple[str, float]:
    return loaded.member.floor, round(loaded.member.top, 2)


def _shared(first: WallPlane, second: WallPlane) -> float:
    """The length that two planes have in common, seen from above."""
    aside = abs((second.centre - first.centre) @ first.across)
    if abs(first.along @ second.along) < PARALLEL or aside > first.thickness + second.thickness:
        return 0.0
    overlap = (first.length + second.length) / 2 - abs(first.station(second.centre))
    return min(overlap, first.length, second.length)


def _joined(legs: Sequence[WallLeg]) -> list[WallPlane]:
    if not legs:
        return []
    axes, groups = [leg.axis for leg in legs], DisjointSet(range(len(legs)))
    reach = [leg.thickness + 2 * TOUCH for leg in legs]
    tree = shapely.STRtree(axes)
    for first, second in tree.query(axes, "dwithin", reach).T.tolist():
        if first < second and _continues(legs[first], legs[second]):
            between = shapely.shortest_line(axes[first], axes[second])
            middle = between.interpolate(0.5, normalized=True)
            crossing = len(tree.query(middle, "dwithin", reach[first] / 2 + TOUCH)) > 2
            if between.length <= TOUCH or crossing:  # a cross wall may fill the gap
                groups.merge(first, second)
    ordered = (
        sorted(own, key=lambda i: (-round(legs[i].length, 3), i)) for own in groups.subsets()
    )
    return [WallPlane(tuple(legs[index] for index in own)) for own in ordered]


def _continues(first: WallLeg, second: WallLeg) -> bool:
    (x, y), (dx, dy) = second.centre - first.centre, first.along
    a, b = first.loaded.member, second.loaded.member
    return bool(
        abs(first.along @ second.along) > PARALLEL
        and abs(x * dy - y * dx) < TOUCH
        and math.isclose(first.thickness, second.thickness, abs_tol=SAME_SIZE)
        and math.isclose(a.height, b.height, abs_tol=SAME_HEIGHT)
        and a.concrete == b.concrete
        and _is_plain(first.loaded) == _is_plain(second.loaded)
    )
