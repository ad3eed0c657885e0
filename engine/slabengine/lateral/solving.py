"""Assembles and condenses a skeleton, and finds its forces for a unit of each displacement."""

from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass, field

import numpy as np
from scipy import sparse

from slabengine.analysis.arrays import Floats
from slabengine.errors import CannotAnalyse
from slabengine.lateral import piers
from slabengine.lateral.analysis import LateralModel
from slabengine.lateral.condensing import blocks, condensed, constraints
from slabengine.lateral.elements import (
    ElementMatrices,
    bar_axes,
    bar_matrices,
    rigid_arms,
    scattered,
    shell_matrices,
)
from slabengine.lateral.floors import FloorMatrices
from slabengine.lateral.response import DriftLine, Response
from slabengine.lateral.skeleton import Skeleton
from slabengine.lateral.storeys import line_loads, parts_above, storey_under
from slabengine.text import Text

_COLUMN_ORDER = [2, 0, 1, 5, 3, 4]  # N, Vx, Vy, T, Mx, My


@dataclass(frozen=True, eq=False)
class Attachments:
    """What a building has beside its skeleton."""

    floors: FloorMatrices | None = None
    walls: Sequence[piers.WallStorey] = ()
    angles: Mapping[str, float] = field(default_factory=dict)  # of each floor's axes


def solve_skeleton(skeleton: Skeleton, more: Attachments | None = None) -> LateralModel:
    """Raises ``CannotAnalyse`` if it is a mechanism."""
    more, points, count = more or Attachments(), skeleton.nodes, 6 * len(skeleton.nodes)
    none = sparse.csr_array((0, count))
    floors = more.floors or FloorMatrices(sparse.csr_array((count, count)), none, none, none)
    size, kept = floors.stiffness.shape[0], 3 * len(skeleton.diaphragms)
    bars, shells = bar_matrices(skeleton.bars, points), shell_matrices(skeleton.shells, points)
    by_bar, by_shell = bars.in_world(), shells.in_world()
    matrix = scattered(by_bar, bars.unknowns, size) + scattered(by_shell, shells.unknowns, size)
    ties = constraints(skeleton, size - count)
    stiffness, shapes = condensed(
        sparse.csr_array(ties.T @ (matrix + floors.stiffness) @ ties), kept
    )
    shapes = ties @ shapes
    moves = shapes[:count].reshape(len(points), 6, kept)

    def cases(operator: sparse.csr_array, *shape: int) -> Floats:
        return np.asarray(operator @ shapes).T.reshape(
            kept, operator.shape[0] // np.prod(shape), *shape
        )

    above = list(parts_above(skeleton))
    frames = cases(_storey_shears(above, by_bar, bars, points, size), 2)
    walls = cases(_storey_shears(above, by_shell, shells, points, size), 2)
    lines, drifts = _drifts(skeleton, more.walls, moves)
    upright, lintels, cuts = piers.wall_cuts(more.walls)
    in_walls = cases(_cut_forces(cuts, by_shell, shells, points, size), 2, piers.CUT_FORCES)
    in_piers, in_lintels = np.split(in_walls, [len(upright)], axis=1)
    unit = Response(
        np.eye(kept).reshape(kept, -1, 3),
        stiffness.reshape(kept, -1, 3),
        frames + walls,
        walls,
        drifts,
        cases(_column_forces(skeleton, bars, more.angles, size), 2, 6),
        in_piers[..., :3],
        np.concatenate([cases(floors.beam_forces, 2, 3), in_lintels[..., :3]], axis=1),
        cases(floors.connection_forces, 3),
        cases(floors.slab_forces, 3),
        in_piers[..., 3:],
    )
    model = LateralModel(
        skeleton,
        unit.map(np.ascontiguousarray),
        moves,
        tuple(storey_under(skeleton, i, part[2], lines) for i, part in enumerate(above)),
        lines,
        line_loads(skeleton.diaphragms, lines),
        upright,
        (*floors.spans, *lintels),
        floors.bars,
        floors.connections,
    )
    if name := model.loose_floor():
        raise CannotAnalyse(
            Text(
                "The building is a mechanism: its concrete columns, walls and beams do not hold "
                "{floor} against sway or twist.",
                floor=name,
            )
        )
    return model


def _storey_shears(
    above: Sequence[tuple[float, np.ndarray, object]],
    matrices: Floats,
    elements: ElementMatrices,
    points: Floats,
    size: int,
) -> sparse.csr_array:
    """The forces on the upper nodes of the elements that each storey's cut passes through."""
    nodes = elements.unknowns[:, ::6] // 6
    lowest, rows = points[nodes, 2].min(axis=1), []
    for level, joined, _ in above:
        element, corner = np.nonzero((lowest <= level)[:, None] & joined[nodes])
        values = matrices[element[:, None], 6 * corner[:, None] + np.arange(2)]
        at = np.tile([0, 1], (len(element), 1))
        rows.append(blocks(values, at, elements.unknowns[element], (2, size)))
    return sparse.csr_array(sparse.vstack(rows))


def _cut_forces(
    cuts: Sequence[piers.ShellCut],
    matrices: Floats,
    shells: ElementMatrices,
    points: Floats,
    size: int,
) -> sparse.csr_array:
    terms = [(i, s, c) for i, cut in enumerate(cuts) for s in cut.shells for c in cut.corners]
    cut, shell, corner = np.array(terms, int).reshape(-1, 3).T
    about = np.reshape([each.about for each in cuts], (-1, 3))[cut]
    count = piers.CUT_FORCES
    wanted = np.reshape([each.components for each in cuts], (-1, count, 6))[cut]
    levers = rigid_arms(points[shells.unknowns[shell, 6 * corner] // 6] - about).swapaxes(1, 2)
    values = wanted @ levers @ matrices[shell[:, None], 6 * corner[:, None] + np.arange(6)]
    rows = count * cut[:, None] + np.arange(count)
    return blocks(values, rows, shells.unknowns[shell], (count * len(cuts), size))


def _column_forces(
    skeleton: Skeleton, bars: ElementMatrices, angles: Mapping[str, float], size: int
) -> sparse.csr_array:
    angle = np.array([angles.get(bar.floor, 0.0) for bar in skeleton.bars])
    turn = np.tile(np.eye(3), (len(angle), 1, 1))
    turn[:, 0, 0] = turn[:, 1, 1] = np.cos(angle)
    turn[:, 0, 1], turn[:, 1, 0] = np.sin(angle), -np.sin(angle)
    to_floor = turn @ bar_axes(skeleton.bars).swapaxes(1, 2)
    forces = (to_floor[:, None] @ bars.forces.reshape(-1, 4, 3, 12)).reshape(-1, 2, 6, 12)
    forces = forces[:, :, _COLUMN_ORDER] * np.array([-1.0, 1.0])[:, None, None]
    rows = np.arange(12 * len(angle)).reshape(-1, 12)
    return blocks(forces.reshape(-1, 12, 12), rows, bars.unknowns, (rows.size, size))


def _drifts(
    skeleton: Skeleton, walls: Sequence[piers.WallStorey], moves: Floats
) -> tuple[tuple[DriftLine, ...], Floats]:
    found = [*_column_lines(skeleton), *(each for w in walls for each in _wall_lines(skeleton, w))]
    lines = tuple(line for line, _ in found)
    nodes = np.array([pair for _, pair in found], int).reshape(-1, 2)
    ends = np.reshape([((*x.at, x.bottom), (*x.at, x.top)) for x in lines], (-1, 2, 3))
    sways = rigid_arms(ends - skeleton.nodes[nodes])[:, :, :2] @ moves[nodes]
    ratios = (sways[:, 1] - sways[:, 0]) / (ends[:, 1, 2] - ends[:, 0, 2])[:, None, None]
    return lines, ratios.transpose(2, 0, 1)


def _column_lines(skeleton: Skeleton) -> Iterator[tuple[DriftLine, tuple[int, int]]]:
    for bar in skeleton.bars:
        if bar.kind == "column":
            (x, y, bottom), (_, _, top) = bar.ends
            under, head = (skeleton.diaphragm_at([node]) for node in bar.nodes)
            grounded = bar.nodes[0] in skeleton.fixed
            line = DriftLine(
                bar.id, bar.floor, "column", (x, y), bottom, top, head, under, grounded
            )
            yield line, bar.nodes


def _wall_lines(
    skeleton: Skeleton, storey: piers.WallStorey
) -> Iterator[tuple[DriftLine, tuple[int, int]]]:
    """At the two ends of a wall that holds a floor."""
    grid, low, high = storey.grid, storey.rows.start, storey.rows.stop
    stations = range(grid.columns.start, grid.columns.stop + 1)
    keys = [((i, low), (i, high)) for i in stations]
    pairs = [(grid.nodes[a], grid.nodes[b]) for a, b in keys if a in grid.nodes and b in grid.nodes]
    if not pairs or storey.floor not in grid.lined.wall.holds:
        return
    under, head = (skeleton.diaphragm_at(row) for row in zip(*pairs, strict=True))
    for pair in (pairs[0], pairs[-1]):
        (_, _, bottom), (x, y, top) = skeleton.nodes[list(pair)].tolist()
        place = grid.lined.wall.panel.id, storey.floor.name
        yield (
            DriftLine(*place, "wall", (x, y), bottom, top, head, under, pair[0] in skeleton.fixed),
            pair,
        )
