"""Walls as rectangles of shell that share their nodes where they touch."""

from collections import defaultdict
from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass, field
from typing import Any, NamedTuple

import numpy as np
import shapely
from scipy.cluster.hierarchy import DisjointSet

from slabengine.lateral.levels import PlacedFloor
from slabengine.lateral.options import LateralOptions, Modulus
from slabengine.lateral.skeleton import XYZ, WallShell
from slabengine.lateral.wall_lines import Corner, LinedWall, Marks, lined_walls
from slabengine.lateral.walls import PlacedWall

WALL_SHARE = 2 / 3  # the size of a wall's elements, over that of a slab's
LOOSELY = 0.1  # how far the face of a joint, or the sill of an opening, may be moved


class WallEdge(NamedTuple):
    """The side of a shell that lies at a floor's level."""

    id: str
    nodes: tuple[int, int]
    width: float
    holds: bool  # the wall is under the floor


@dataclass(eq=False)
class WallGrid:
    """One wall's shells and nodes, by the indices of its line's stations and levels."""

    lined: LinedWall
    columns: range
    rows: range
    cells: dict[tuple[int, int], int] = field(default_factory=dict)
    nodes: dict[tuple[int, int], int] = field(default_factory=dict)

    @property
    def corners(self) -> list[tuple[int, int]]:
        return sorted({(i + di, j + dj) for i, j in self.cells for di in (0, 1) for dj in (0, 1)})

    def level(self, elevation: float) -> int:
        return self.lined.line.levels.index(elevation)

    def edges(self, floor: PlacedFloor) -> Iterator[WallEdge]:
        wall, line = self.lined.wall, self.lined.line
        level, holds = self.level(wall.floors[floor]), floor in wall.holds
        width = wall.panel.width + 2 * abs(line.locate(wall.panel.start)[1])
        for i in self.columns:
            if (i, level - 1) in self.cells or (i, level) in self.cells:
                nodes = self.nodes[i, level], self.nodes[i + 1, level]
                yield WallEdge(wall.panel.id, nodes, width, holds)


class WallMesh:
    """``joints`` holds each floor's rigid joints in the world, at whose faces the walls are cut."""

    def __init__(
        self,
        walls: Sequence[PlacedWall],
        joints: Mapping[PlacedFloor, shapely.STRtree],
        modulus: Modulus,
        options: LateralOptions,
    ) -> None:
        self.points: list[XYZ] = []
        self.shells: list[WallShell] = []
        lined, corners = lined_walls(walls)
        _mark(lined, joints, WALL_SHARE * options.mesh_size)
        taken: set[Any] = set()
        self.grids = [_grid(each, taken) for each in lined]
        self._number(corners)
        for grid in self.grids:
            self._add_shells(grid, modulus(grid.lined.wall.panel.concrete), options.factors.wall)

    def feet(self) -> set[int]:
        """The nodes at the foot of walls that stand on the ground, with no wall under them."""
        heads = {node for shell in self.shells for node in shell.nodes[2:]}
        return {
            node
            for grid in self.grids
            if grid.lined.wall.on_ground
            for (_, level), node in grid.nodes.items()
            if level == grid.rows.start and node not in heads
        }

    def _number(self, corners: Sequence[Corner]) -> None:
        """Walls share a node at one place only if they touch, so that a joint stays open."""
        same = _same_stations(corners)
        places: dict[Any, list[tuple[WallGrid, int]]] = defaultdict(list)
        for grid in self.grids:
            for i, j in grid.corners:
                key = grid.lined.line, i
                places[same.get(key, key), j].append((grid, i))
        for (_, j), users in places.items():
            for group in _in_touch(users):
                line = group[0][0].lined.line
                for grid, i in group:
                    grid.nodes[i, j] = len(self.points)
                self.points.append(
                    (*line.at(line.stations.values[group[0][1]]), line.levels.values[j])
                )

    def _add_shells(self, grid: WallGrid, modulus: float, factor: float) -> None:
        line, panel, nodes = grid.lined.line, grid.lined.wall.panel, grid.nodes
        at = {i: line.at(line.stations.values[i]) for i, _ in nodes}
        make = panel.width, modulus, panel.concrete.poisson, factor
        for i, j in grid.cells:
            grid.cells[i, j] = len(self.shells)
            own = nodes[i, j], nodes[i + 1, j], nodes[i + 1, j + 1], nodes[i, j + 1]
            bottom, top = line.levels.values[j : j + 2]
            self.shells.append(WallShell(panel.id, own, at[i], at[i + 1], bottom, top, *make))


def _same_stations(corners: Sequence[Corner]) -> dict[Any, Any]:
    """For each line and index of a station at a corner, the one that stands for it."""
    same: Any = DisjointSet()
    for corner in corners:
        keys = [(line, line.stations.index(station)) for line, station in corner]
        for key in keys:
            same.add(key)
        same.merge(*keys)
    return {key: same[key] for key in same}


def _in_touch(users: list[tuple[WallGrid, int]]) -> list[list[tuple[WallGrid, int]]]:
    groups: list[list[tuple[WallGrid, int]]] = []
    for user in users:
        own = user[0].lined
        met = [g for g in groups if any(x.lined is own or x.lined in own.touches for x, _ in g)]
        groups = [group for group in groups if group not in met]
        groups.append([*(each for group in met for each in group), user])
    return groups


def _mark(
    walls: Sequence[LinedWall], joints: Mapping[PlacedFloor, shapely.STRtree], size: float
) -> None:
    """Stations and levels, the most telling first, and closer at ends, openings and the ground."""
    _mark_bounds(walls)
    along: dict[Marks, set[float]] = {each.line.stations: set() for each in walls}
    upward: dict[Marks, set[float]] = {each.line.levels: set() for each in walls}
    for each in walls:
        stations, levels = each.line.stations, each.line.levels
        along[stations].update(map(stations.mark, each.ends))
        upward[levels].update([levels.mark(each.wall.bottom)] if each.wall.on_ground else [])
        for first, last, low, high in each.openings:
            along[stations].update((stations.mark(first), stations.mark(last)))
            upward[levels].update((levels.mark(low, LOOSELY), levels.mark(high, LOOSELY)))
    for each in walls:
        for station in _joint_faces(each, joints):
            each.line.stations.mark(station, LOOSELY)
    for marks, edges in (along | upward).items():
        marks.grade(edges, size)


def _mark_bounds(walls: Sequence[LinedWall]) -> None:
    for each in walls:
        for station in each.ends:
            each.line.stations.mark(station)
        for level in each.wall.floors.values():
            each.line.levels.mark(level)
    for each in walls:
        each.line.levels.mark(each.wall.bottom)
        each.line.levels.mark(each.wall.top)


def _joint_faces(each: LinedWall, joints: Mapping[PlacedFloor, shapely.STRtree]) -> Iterator[float]:
    outline = each.wall.panel.outline
    for floor in each.wall.floors:
        for joint in joints[floor].geometries[joints[floor].query(outline, "intersects")]:
            points = shapely.get_coordinates(joint.intersection(outline))
            stations = (points - each.line.origin) @ each.line.along
            yield from np.clip(
                [stations.min(), stations.max()], each.ends[0], each.ends[1]
            ).tolist()


def _grid(each: LinedWall, taken: set[Any]) -> WallGrid:
    """The cells that lie in no opening, and that no other wall fills already."""
    line, stations, levels = each.line, each.line.stations, each.line.levels
    columns = range(stations.index(each.ends[0]), stations.index(each.ends[1]))
    rows = range(levels.index(each.wall.bottom), levels.index(each.wall.top))
    empty = {
        (i, j)
        for first, last, low, high in each.openings
        for i in range(stations.index(first), stations.index(last))
        for j in range(levels.index(low), levels.index(high))
    }
    cells = [(i, j) for j in rows for i in columns if (i, j) not in empty]
    cells = [cell for cell in cells if (line, cell) not in taken]
    taken.update((line, cell) for cell in cells)
    return WallGrid(each, columns, rows, dict.fromkeys(cells, -1))
