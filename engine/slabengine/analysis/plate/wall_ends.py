"""The free ends and salient corners of walls, where a slab can punch."""

from dataclasses import dataclass

import numpy as np
import shapely
from shapely import LineString, Point, Polygon

from slabengine.analysis.arrays import Floats
from slabengine.analysis.plate.body import GAP, PARALLEL, direction_of
from slabengine.model import Floor, Wall


@dataclass(frozen=True, eq=False)
class WallEnd:
    """The stretch of wall, or of two walls at a corner, whose reaction loads the slab there."""

    wall: Wall
    tip: Floats
    footprint: Polygon
    corner: bool = False


def find_wall_ends(floor: Floor) -> list[WallEnd]:
    """Ends beyond which the slab goes on with no wall, column or beam to carry it."""
    members = [wall.outline for wall in floor.walls] + [column.bearing for column in floor.columns]
    tree = shapely.STRtree(members + [beam.outline for beam in floor.beams])
    shapely.prepare(floor.outline)
    ends: list[WallEnd] = []
    for index, wall in enumerate(floor.walls):
        along = direction_of(wall)
        for tip, outward in ((np.array(wall.start), -along), (np.array(wall.end), along)):
            end = _end_at(floor, tree, index, tip, outward)
            if end and not any(end.footprint.intersects(other.footprint) for other in ends[::-1]):
                ends.append(end)
    return ends


def _end_at(
    floor: Floor, members: shapely.STRtree, index: int, tip: Floats, outward: Floats
) -> WallEnd | None:
    """The free end or salient corner at a tip of a wall. ``members`` start with the walls."""
    wall = floor.walls[index]
    depth = max(floor.mean_depth(floor.region_at((tip[0], tip[1])).thickness), GAP)
    if not floor.outline.contains(Point(tip + outward * (wall.width / 2 + 1.5 * depth))):
        return None
    probe = _stretch(tip + outward * (depth + GAP), -outward, wall.width + GAP, depth + 2 * GAP)
    met = [i for i in members.query(probe, "intersects").tolist() if i != index]
    if not met:
        whole = wall.length < 2 * (wall.width + depth)
        length = wall.length if whole else wall.width + depth / 2
        return WallEnd(wall, tip, _stretch(tip, -outward, wall.width, length))
    if len(met) == 1 and met[0] < len(floor.walls):
        return _corner(floor, wall, floor.walls[met[0]], tip, outward, depth)
    return None


def _corner(
    floor: Floor, wall: Wall, other: Wall, tip: Floats, outward: Floats, depth: float
) -> WallEnd | None:
    """The corner that two walls make where both end, if slab lies all around its outside."""
    along = direction_of(other)
    if abs(along @ outward) > PARALLEL:
        return None
    ends = ((np.array(other.start), -along), (np.array(other.end), along))
    far, onward = min(ends, key=lambda end: np.hypot(*(end[0] - tip)))
    if np.hypot(*(far - tip)) > wall.width + other.width:
        return None
    meet = tip + outward * np.linalg.solve(np.column_stack([outward, -onward]), far - tip)[0]
    reach = max(wall.width, other.width) / 2 + 1.5 * depth
    around = meet + reach * np.array([outward, onward, outward + onward])
    if not shapely.contains_xy(floor.outline, *around.T).all():
        return None
    legs = [_leg(wall, other, meet, outward, depth), _leg(other, wall, meet, onward, depth)]
    footprint = shapely.union_all(legs, grid_size=1e-4)
    return WallEnd(wall, meet, footprint, True) if isinstance(footprint, Polygon) else None


def _leg(wall: Wall, across: Wall, meet: Floats, outward: Floats, depth: float) -> Polygon:
    """A wall's part of a corner, from the outer face of the other. A short wall has less."""
    start = meet + outward * across.width / 2
    whole = max(float((start - end) @ outward) for end in (wall.start, wall.end))
    return _stretch(start, -outward, wall.width, min(across.width + depth / 2 + GAP, whole))


def _stretch(start: Floats, way: Floats, width: float, length: float) -> Polygon:
    return LineString([start, start + way * length]).buffer(width / 2, cap_style="flat")
