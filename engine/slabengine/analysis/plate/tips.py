"""The tips of walls that hand no reaction of their own to a punching check.

A wall that spans as a beam has no reaction, and that of a wall's end under a beam is mostly the
beam's. The slab's shear still gathers at such a tip from all sides, which is two-way action.
"""

from collections.abc import Sequence
from typing import NamedTuple

import numpy as np
import shapely
from shapely import MultiLineString, Point, Polygon
from shapely.geometry.base import BaseGeometry

from slabengine.analysis.plate.body import GAP
from slabengine.analysis.plate.shear_foci import AROUND_END
from slabengine.model import XY, Beam, Column, Floor, Wall

SALIENT = 0.55  # the least share of a circle round a tip that is unbroken slab, free of walls
PIER = 3.0  # a column this many times longer than wide has two tips, as a wall has


class Tip(NamedTuple):
    """A free end or salient corner, and the slab around it whose shear is two-way."""

    id: str  # of the wall or pier
    zone: Polygon
    footprint: Polygon  # the stretch of that wall or pier in the zone


class _MemberEnd(NamedTuple):
    """The middle of the end face of a wall or pier."""

    id: str
    at: XY
    width: float
    outline: Polygon  # of the whole member


def find_tips(floor: Floor, wall_ends: Sequence[Polygon]) -> list[Tip]:
    """In solid slab, apart from ``wall_ends``, whose reactions are checked in punching."""
    ends, outlines = _walls_and_piers(floor)
    stiff, checked = shapely.STRtree(outlines), shapely.STRtree(wall_ends)
    beams = shapely.STRtree([beam.outline for beam in floor.beams])
    tips: list[Tip] = []
    for end in ends:
        point = Point(end.at)
        met = [floor.beams[i].width for i in beams.query(point, "dwithin", end.width / 2 + GAP)]
        if not met or len(checked.query(point, "dwithin", GAP)):
            continue
        depth = max(floor.mean_depth(floor.region_at(end.at).thickness), GAP)
        zone = point.buffer(max(end.width, *met) / 2 + AROUND_END * depth, quad_segs=4)
        known = any(tip.zone.centroid.dwithin(point, end.width + GAP) for tip in tips)
        if not known and _is_salient(floor, zone, stiff):
            corners = shapely.get_coordinates(shapely.oriented_envelope(end.outline & zone))
            tips.append(Tip(end.id, zone, Polygon(corners)))
    return tips


def _walls_and_piers(floor: Floor) -> tuple[list[_MemberEnd], list[Polygon]]:
    """Their ends, and their outlines."""
    walls: list[Wall | Beam] = [*floor.walls, *(beam for beam in floor.beams if beam.is_wall)]
    ends = [_MemberEnd(w.id, at, w.width, w.outline) for w in walls for at in (w.start, w.end)]
    outlines = [wall.outline for wall in walls]
    for column in floor.columns:
        if own := _pier_ends(column):
            ends += own
            outlines.append(column.bearing)
    return ends, outlines


def _pier_ends(column: Column) -> list[_MemberEnd]:
    """Its short sides; none for a squat column."""
    corners = shapely.get_coordinates(column.bearing.minimum_rotated_rectangle)
    sides = np.hypot(*np.diff(corners, axis=0).T)
    if sides.max() < PIER * sides.min():
        return []
    middles = ((corners[1:] + corners[:-1]) / 2)[np.sort(sides.argsort()[:2])]
    width = float(sides.min())
    return [_MemberEnd(column.id, (x, y), width, column.bearing) for x, y in middles.tolist()]


def _is_salient(floor: Floor, zone: Polygon, stiff: shapely.STRtree) -> bool:
    if any(floor.regions[i].ribs for i in floor.region_index.query(zone, "intersects")):
        return False
    walls = shapely.union_all(stiff.geometries[stiff.query(zone)])
    return _longest((zone.boundary & floor.outline) - walls) > SALIENT * zone.length


def _longest(lines: BaseGeometry) -> float:
    parts = [part for part in shapely.get_parts(lines) if part.length > 0]
    merged = shapely.get_parts(shapely.line_merge(MultiLineString(parts)))
    return float(shapely.length(merged).max(initial=0.0))
