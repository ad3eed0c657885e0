"""The modelled pipes that lie in concrete columns, walls and beams."""

import math
from collections import defaultdict
from collections.abc import Iterator, Sequence
from dataclasses import replace
from itertools import product
from typing import Any

import numpy as np
import shapely

from ifcslab.reading.geometry.prisms import Points
from ifcslab.reading.pipes import PARALLEL, SHORTEST, STEEPEST, DrawnPipe
from slabengine.model import Beam, Building, BuildingMember, Column, Floor, Material, Wall
from slabengine.model.construction import MemberPipe, PipesInMember

SLEEVE = 0.05  # a pipe up to this size passes between a beam's bars
Piece = Column | Wall | Beam
Host = tuple[PipesInMember, Sequence[Piece]]


def hosts_of(building: Building) -> Iterator[Host]:
    """Each storey of a concrete column or wall up to its slab, and each concrete beam."""
    floors = {floor.name: floor for floor in building.floors}
    for member in building.members:
        if member.material == Material.CONCRETE:
            yield _upright(member, floors.get(member.floor)), member.pieces
    for floor in building.floors:
        yield from _beams(floor)


def _beams(floor: Floor) -> Iterator[Host]:
    by_id = defaultdict(list)
    for beam in floor.beams:
        if beam.material == Material.CONCRETE and not beam.is_wall:
            by_id[beam.id].append(beam)
    return ((_beam(pieces, floor), pieces) for pieces in by_id.values())


def _upright(member: BuildingMember, floor: Floor | None) -> PipesInMember:
    centre = member.section.centroid
    slab = floor.region_at((centre.x, centre.y)).thickness if floor else 0.0
    return PipesInMember(
        id=member.id,
        kind="pipe",
        outline=member.outline,
        bottom=member.bottom,
        top=member.top - slab,
        floor=member.floor,
        placement=member.placement,
        concrete=member.concrete,
        host=member.kind,
    )


def _beam(pieces: Sequence[Beam], floor: Floor) -> PipesInMember:
    to_world: Any = floor.placement.to_world  # it works on arrays too
    plan = shapely.union_all([each.outline for each in pieces])
    return PipesInMember(
        id=pieces[0].id,
        kind="pipe",
        outline=shapely.transform(plan, to_world, interleaved=False),
        bottom=floor.elevation + min(each.top - each.depth for each in pieces),
        top=floor.elevation + max(each.top for each in pieces),
        floor=floor.name,
        placement=floor.placement,
        concrete=pieces[0].concrete,
        host="beam",
    )


def thickness_of(piece: Piece) -> float:
    """Its least size."""
    if isinstance(piece, Column):
        return float(shapely.minimum_clearance(shapely.oriented_envelope(piece.outline)))
    return min(piece.width, piece.depth) if isinstance(piece, Beam) else piece.width


def pipes_in_members(building: Building, drawn: Sequence[DrawnPipe]) -> Iterator[PipesInMember]:
    """A pipe that only passes through a wall is left out, as is a thin one through a beam."""
    ends = np.array([pipe.ends for pipe in drawn])
    plans = shapely.STRtree(shapely.box(*ends[..., :2].min(axis=1).T, *ends[..., :2].max(axis=1).T))
    low, high = np.sort(ends[..., 2]).T
    for part, pieces in hosts_of(building):
        near = np.sort(plans.query(part.outline))
        near = near[(low[near] < part.top) & (high[near] > part.bottom)]
        if pipes := _pipes_in(building, part, pieces, [drawn[index] for index in near]):
            yield replace(part, pipes=pipes)


def _pipes_in(
    building: Building, part: PipesInMember, pieces: Sequence[Piece], near: Sequence[DrawnPipe]
) -> tuple[MemberPipe, ...]:
    found = [
        (pipe, piece, inside)
        for pipe, piece in product(near, pieces)
        if (inside := _inside(part, piece, pipe)) is not None
        and not _is_in_opening(building, part, inside)
    ]
    lines = [inside for _, _, inside in found]
    return tuple(_measured(part, *each, lines) for each in found)


def _inside(part: PipesInMember, piece: Piece, pipe: DrawnPipe) -> Points | None:
    """The ends of the length whose axis lies in a piece, in the member's axes."""
    to_local: Any = part.placement.to_local  # it works on arrays too
    start, end = np.column_stack([*to_local(*pipe.ends[:, :2].T), pipe.ends[:, 2]])
    if abs(rise := end[2] - start[2]) > 1e-6:
        shares = np.clip((np.array([part.bottom, part.top]) - start[2]) / rise, 0.0, 1.0)
        start, end = start + np.sort(shares)[:, None] * (end - start)
    if math.dist(start[:2], end[:2]) > 1e-6:
        line = shapely.LineString([start[:2], end[:2]])
        crossed = shapely.get_coordinates(line & piece.outline)
        if len(crossed) < 2:
            return None
        shares = np.linalg.norm(crossed - start[:2], axis=1) / line.length
        start, end = start + np.array([[shares.min()], [shares.max()]]) * (end - start)
    elif not shapely.contains_xy(piece.outline, *start[:2]):
        return None
    counts = _is_embedded(piece, end - start) or _pierces(piece, pipe, end - start)
    return np.array([start, end]) if counts else None


def _is_embedded(piece: Piece, step: Points) -> bool:
    length = float(np.linalg.norm(step))
    if isinstance(piece, Column):
        return length > 1e-3
    return length >= SHORTEST and _aside(piece, step) <= STEEPEST * length


def _pierces(piece: Piece, pipe: DrawnPipe, step: Points) -> bool:
    if not isinstance(piece, Beam) or pipe.diameter <= SLEEVE:
        return False
    return _aside(piece, step) > max(STEEPEST * float(np.linalg.norm(step)), SLEEVE)


def _aside(piece: Wall | Beam, step: Points) -> float:
    """How far a step goes out of a wall's plane, or off a beam's axis."""
    dx, dy = np.subtract(piece.end, piece.start) / max(piece.length, 1e-9)
    return math.hypot(step[0] * dy - step[1] * dx, step[2] * isinstance(piece, Beam))


def _is_in_opening(building: Building, part: PipesInMember, inside: Points) -> bool:
    """Both its ends, and so all of it."""
    points = [(part.placement.to_world(x, y), z) for x, y, z in inside.tolist()]
    return any(
        all(a <= math.dist(panel.start, xy) <= b and low <= z <= high for xy, z in points)
        for panel in building.wall_panels
        if panel.id == part.id
        for a, b, low, high in panel.openings
    )


def _measured(
    part: PipesInMember, pipe: DrawnPipe, piece: Piece, inside: Points, lines: Sequence[Points]
) -> MemberPipe:
    (x, y, level), radius = inside.mean(axis=0).tolist(), pipe.diameter / 2
    run, (low, high) = math.dist(*inside[:, :2]), sorted(inside[:, 2].tolist())
    upright = high - low > run
    if isinstance(piece, Column):
        cover = piece.outline.boundary.distance(shapely.Point(x, y))
    else:
        cover = piece.width / 2 - piece.axis.distance(shapely.Point(x, y))
    thickness, through = thickness_of(piece), not _is_embedded(piece, inside[1] - inside[0])
    if isinstance(piece, Beam):
        in_depth = min(level - part.bottom, part.top - level)
        across = (cover, piece.width) if upright else (in_depth, piece.depth)
        cover, thickness = across if through else (min(cover, in_depth), thickness)
    return MemberPipe(
        pipe.diameter,
        thickness,
        round(cover - radius, 4),
        math.pi * radius**2 if upright else pipe.diameter * run,
        min(_apart(inside, other, radius) for other in lines),
        upright,
        (x, y),
        *((low, high) if upright else (low - radius, high + radius)),
        pipe.id,
        through,
    )


def _apart(line: Points, other: Points, radius: float) -> float:
    """Between the centres of two that run together; infinite for others, and for a repeat."""
    length = math.dist(*line)
    along = (line[1] - line[0]) / length
    stations = (other - line[0]) @ along
    aside = other - line[0] - stations[:, None] * along
    shared = np.ptp(np.clip(stations, 0, length))
    if shared < SHORTEST or math.dist(*aside) > PARALLEL * np.ptp(stations):
        return math.inf
    apart = float(np.linalg.norm(aside, axis=1).mean())
    return round(apart, 4) if apart > radius else math.inf
