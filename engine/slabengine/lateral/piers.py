"""The piers and lintels of walls, and the cuts through their shells that give their forces."""

from collections.abc import Iterator, Mapping, Sequence
from itertools import groupby, pairwise
from typing import NamedTuple

import numpy as np

from slabengine.analysis.arrays import Floats
from slabengine.lateral.levels import AT_LEVEL, PlacedFloor
from slabengine.lateral.response import ClearSpan, WallPier
from slabengine.lateral.wall_mesh import WallGrid

CUT_FORCES = 5  # N, V and M in a pier's plane, then V and M across it


class ShellCut(NamedTuple):
    """The forces on two corners of some shells, summed about a point."""

    shells: list[int]
    corners: tuple[int, int]
    about: tuple[float, float, float]
    components: Floats  # 5 x 6: what is wanted of the force and moment


class WallStorey(NamedTuple):
    """The rows of a wall between a floor and the level under it."""

    grid: WallGrid
    rows: range
    floor: PlacedFloor


def wall_storeys(grids: Sequence[WallGrid], floors: Sequence[PlacedFloor]) -> Iterator[WallStorey]:
    """A wall in a shaft belongs to the nearest floor at its head; a parapet to none."""
    for grid in grids:
        wall = grid.lined.wall
        heads: dict[int, PlacedFloor] = {grid.level(z): f for f, z in wall.holds.items()}
        near = [f for f in floors if f.is_between(wall.top - AT_LEVEL, wall.top + AT_LEVEL)]
        if near and grid.rows.stop not in heads:
            heads[grid.rows.stop] = min(near, key=lambda f: f.plan.distance(wall.panel.outline))
        for low, high in pairwise(sorted({grid.rows.start, *heads})):
            if grid.cells and high in heads:
                yield WallStorey(grid, range(low, high), heads[high])


def wall_cuts(
    storeys: Sequence[WallStorey],
) -> tuple[tuple[WallPier, ...], tuple[ClearSpan, ...], list[ShellCut]]:
    """All piers and lintels, and the two cuts of each in the same order."""
    piers = [each for storey in storeys for each in piers_of(storey)]
    lintels = [each for storey in storeys for each in lintels_of(storey)]
    cuts = [cut for each in (*piers, *lintels) for cut in each[1:]]
    return tuple(each[0] for each in piers), tuple(each[0] for each in lintels), cuts


def _runs(grid: WallGrid, row: int, solid: bool = True) -> list[range]:
    groups = groupby(grid.columns, key=lambda i: (i, row) in grid.cells)
    runs = [list(own) for filled, own in groups if filled == solid]
    return [range(run[0], run[-1] + 1) for run in runs]


def _narrowest_row(storey: WallStorey) -> int:
    grid = storey.grid
    widths = np.diff(grid.lined.line.stations.values)
    return min(
        storey.rows, key=lambda j: sum(widths[i] for i in grid.columns if (i, j) in grid.cells)
    )


def piers_of(storey: WallStorey) -> Iterator[tuple[WallPier, ShellCut, ShellCut]]:
    """The solid lengths where the wall is most open, each as high as it keeps its length."""
    grid, line, panel = storey.grid, storey.grid.lined.line, storey.grid.lined.wall.panel
    runs: Mapping[int, list[range]] = {row: _runs(grid, row) for row in storey.rows}
    (dx, dy), middle = line.along, _narrowest_row(storey)
    along = [[dx, dy, 0, 0, 0, 0], [0, 0, 0, dy, -dx, 0]]
    across = [[-dy, dx, 0, 0, 0, 0], [0, 0, 0, dx, dy, 0]]
    wanted = np.array([[0, 0, 1, 0, 0, 0], *along, *across])
    for run in runs[middle]:
        low = high = middle
        while run in runs.get(low - 1, ()):
            low -= 1
        while run in runs.get(high + 1, ()):
            high += 1
        first, last = line.stations.values[run.start], line.stations.values[run.stop]
        bottom, top = line.levels.values[low], line.levels.values[high + 1]
        centre, ends = line.at((first + last) / 2), (line.at(first), line.at(last))
        yield (
            WallPier(panel.id, storey.floor.name, *ends, panel.width, bottom, top),
            ShellCut([grid.cells[i, low] for i in run], (0, 1), (*centre, bottom), -wanted),
            ShellCut([grid.cells[i, high] for i in run], (2, 3), (*centre, top), wanted),
        )


def lintels_of(storey: WallStorey) -> Iterator[tuple[ClearSpan, ShellCut, ShellCut]]:
    """The wall over each opening, up to the floor, about whose level its moments are taken."""
    grid, line = storey.grid, storey.grid.lined.line
    (dx, dy), top = line.along, line.levels.values[storey.rows.stop]
    wanted = np.array([[0, 0, 1, 0, 0, 0], [0, 0, 0, -dy, dx, 0], [0, 0, 0, -dx, -dy, 0]])
    wanted = np.pad(wanted, ((0, CUT_FORCES - len(wanted)), (0, 0)))
    for run in _runs(grid, _narrowest_row(storey), solid=False):
        head = max(j for j in storey.rows for i in run if (i, j) not in grid.cells) + 1
        if rows := range(head, storey.rows.stop):
            start, end = (line.at(line.stations.values[i]) for i in (run.start, run.stop))
            to_local = storey.floor.floor.placement.to_local
            yield (
                ClearSpan(
                    grid.lined.wall.panel.id, storey.floor.name, to_local(*start), to_local(*end)
                ),
                ShellCut([grid.cells[run[0], j] for j in rows], (0, 3), (*start, top), wanted),
                ShellCut([grid.cells[run[-1], j] for j in rows], (1, 2), (*end, top), -wanted),
            )
