"""Which lateral system a block has along each axis, from the shear that its members take."""

import math

import numpy as np
import shapely

from slabengine.analysis.arrays import Floats
from slabengine.earthquake.blocks import SwayBlock
from slabengine.earthquake.rules import Bracing
from slabengine.lateral.columns import FRAMES_IN, is_framing
from slabengine.lateral.levels import BESIDE
from slabengine.model import Floor
from slabengine.model.seismic import LateralSystem

# The walls' share of the base shear, by E.030 (2026) Table 8.
FRAMES_BELOW, WALLS_ABOVE = 0.2, 0.7
MOST = 0.5
REDUNDANT_SUPPORTS = 9  # columns and ends of walls: two bays each way


def bracing_of(block: SwayBlock, axis: int) -> Bracing:
    period = block.period(axis)
    shears, flat = _shears(block, axis, period)
    heights = [block.model.storeys[index].height for index in range(len(shears))]
    # A podium may hide what stands on it, so the storeys over it count where they are stricter.
    base, overall = _shares(shears[block.lowest].sum(axis=0)), _shares(heights @ shears)
    walls, framed, _ = base if base[0] >= overall[0] else overall
    bare = max(base[2], overall[2])
    lines = [each for index in block.lowest for each in block.lines[index]]
    on_walls = [block.model.lines[each].kind == "wall" for each in lines]
    loads = block.model.line_loads[lines]
    return Bracing(
        system=system_of(walls, framed, bare),
        height=float(block.heights[list(block.own)].max()),
        storeys=block.storey_count,
        period=period,
        sway_period=block.sway_period(axis),
        wall_share=float(walls),
        flat=flat,
        bearing_walls=bool(loads @ on_walls > MOST * loads.sum()),
        redundant=len(lines) >= REDUNDANT_SUPPORTS,
    )


def system_of(walls: float, framed: float, bare: float) -> LateralSystem:
    """By the shares of the shear in walls, in columns with beams, and in columns without."""
    if bare > MOST:
        return LateralSystem.SLAB_COLUMN
    if walls >= WALLS_ABOVE * (walls + framed):
        return LateralSystem.WALL
    return LateralSystem.DUAL if walls > FRAMES_BELOW else LateralSystem.FRAME


def _shares(shears: Floats) -> Floats:
    taken = np.maximum(shears, 0.0)
    return np.asarray(taken / taken.sum())


def _shears(block: SwayBlock, axis: int, period: float) -> tuple[Floats, bool]:
    """(diaphragm, [walls, framed columns, bare columns]), and whether most columns are bare."""
    model, response = block.model, block.respond(block.equivalent_forces(axis, period))
    holder = {name: index for index in block.own for name in model.diaphragms[index].floors}
    framed = {
        name: _framed(block.floors[name], block.angle + axis * math.pi / 2) for name in holder
    }
    in_columns, counts = np.zeros((len(model.diaphragms), 2)), [0, 0]
    for bar, forces in zip(model.columns, response.columns[0], strict=True):
        if bar.floor in holder and any(bar.section.bending):
            is_bare = int(bar.id not in framed[bar.floor])
            in_columns[holder[bar.floor], is_bare] += math.hypot(*forces[0, 1:3])
            counts[is_bare] += 1
    walls = response.wall_shears[0, :, axis]
    rest = response.storey_shears[0, :, axis] - walls
    parts = in_columns / np.maximum(in_columns.sum(axis=1, keepdims=True), 1e-12)
    return np.column_stack([walls, rest[:, None] * parts]), counts[1] > counts[0]


def _framed(floor: Floor, angle: float) -> set[str]:
    """The columns that a concrete beam or wall leaves along a direction of the world."""
    turn = angle - floor.placement.angle
    along = np.array([math.cos(turn), math.sin(turn)])
    members = [
        each.outline
        for each in (*filter(is_framing, floor.beams), *(w for w in floor.walls if w.tied))
        if abs(np.subtract(each.end, each.start) @ along) > FRAMES_IN * each.length
    ]
    index = shapely.STRtree(members)
    return {c.id for c in floor.columns if len(index.query(c.outline, "dwithin", BESIDE))}
