"""The bars of the piers of one storey of a wall, as groups of bars in space."""

import math
from collections.abc import Iterator, Sequence

import numpy as np
import shapely
from shapely.geometry.base import BaseGeometry

from ifcslab.writing.members.column_bars import CRANK, END_COVER
from ifcslab.writing.members.rows import in_rows
from slabengine.bars.groups import BarGroup, Role
from slabengine.model import XY, BuildingMember
from slabengine.model.bars import XYZ
from slabengine.model.member_design import MemberBars, MemberDesign

UPRIGHT = ("longitudinal", "vertical", "boundary")
LOOP = 5  # the points of a closed rectangle


def wall_groups(
    member: BuildingMember, design: MemberDesign, over: BaseGeometry
) -> Iterator[BarGroup]:
    """In the member's axes, with z above its top. Horizontal bars run on through the floor.

    ``over`` is the plan, in the world, of the columns and walls that start at its top.
    """
    for bars in design.bars:
        if bars.role in UPRIGHT and bars.points:
            paths = _uprights(member, design.outline, bars, over)
            yield from in_rows("wall", bars.size, paths, member.id)
        role: Role = "wall_tie" if bars.role == "tie" else "wall"
        yield from in_rows(role, bars.size, bars.shapes, member.id)
        if bars.spacing:
            for path in bars.paths:
                yield from _stacked(member, bars, path)


def inward(outline: BaseGeometry, points: Sequence[XY]) -> np.ndarray:
    """Unit vectors that lead from the face that each row of bars lies at, into the concrete."""
    edges = shapely.shortest_line(outline.boundary, shapely.points(points))
    runs = np.diff(shapely.get_coordinates(edges).reshape(-1, 2, 2), axis=1)[:, 0]
    return np.asarray(runs / np.maximum(np.hypot(*runs.T), 1e-9)[:, None])


def _uprights(
    member: BuildingMember, outline: BaseGeometry, bars: MemberBars, over: BaseGeometry
) -> list[tuple[XYZ, ...]]:
    """Each steps in for its lap, where a wall or column goes on over it."""
    size, paths = bars.size.diameter, []
    lapped = (bars.points + size * inward(outline, bars.points)).round(4).tolist()
    for (x, y), (lap_x, lap_y) in zip(bars.points, lapped, strict=True):
        head: tuple[XYZ, ...] = ((x, y, -END_COVER),)
        if bars.lap and shapely.contains_xy(over, *member.placement.to_world(lap_x, lap_y)):
            head = (x, y, -CRANK * size), (lap_x, lap_y, 0.0), (lap_x, lap_y, bars.lap)
        paths.append(((x, y, -member.height), *head))
    return paths


def _stacked(member: BuildingMember, bars: MemberBars, path: Sequence[XY]) -> Iterator[BarGroup]:
    """A loop round a whole pier is a bar at each face, which turns in at both ends."""
    assert bars.spacing
    role: Role = "wall" if bars.role == "horizontal" else "wall_tie"
    shapes, size = [path], bars.size.diameter
    if role == "wall" and len(path) == LOOP:
        first, second, third, fourth, _ = path
        shapes = [(fourth, first, second, third), (second, third, fourth, first)]
    low = -member.height + min(bars.spacing / 2, END_COVER)
    rise = -END_COVER - size - low
    gaps = math.ceil(rise / bars.spacing - 1e-6)
    for nth, shape in enumerate(shapes):
        flat = tuple((x, y, low + nth * size) for x, y in shape)
        yield BarGroup(role, bars.size, flat, (0.0, 0.0, rise / gaps), gaps + 1, element=member.id)
