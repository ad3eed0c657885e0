"""The force that a diaphragm hands to each line of walls, and the slab that it passes through."""

import math
from collections.abc import Iterator, Sequence
from typing import NamedTuple

import numpy as np
import shapely
from scipy.cluster.hierarchy import DisjointSet
from shapely.geometry.base import BaseGeometry

from slabengine.analysis.arrays import Floats
from slabengine.diaphragms.deck import DiaphragmSlab
from slabengine.diaphragms.forces import ForceOnDiaphragm
from slabengine.results import FloorResult

PARALLEL = math.cos(math.radians(3))
DOOR = 1.5  # piers in line that are no further apart are one wall
PROBE = 0.15  # past a wall's face or end, where slab is looked for


class WallTransfer(NamedTuple):
    axis: shapely.LineString
    force: Floats  # along it, by case
    faces: float  # the length of slab along both its faces
    beyond: float  # that of the slab in its line, past its ends
    vertical: float = 0.0  # per length, what the floor rests on it, where the code adds that
    unaided: bool = False  # the concrete beside it takes no shear


def transfers_of(
    outline: BaseGeometry, supports: Sequence[ForceOnDiaphragm]
) -> Iterator[WallTransfer]:
    """A wall that no slab touches has its force from the walls that it is joined to."""
    walls = [each for each in supports if each.thickness]
    reach = math.dist(outline.bounds[:2], outline.bounds[2:])
    for group in _in_line(walls):
        longest = max(group, key=lambda each: round(math.dist(each.start, each.end), 3))
        origin, along = longest.start, _along(longest)
        across = np.array([-along[1], along[0]]) * (longest.thickness / 2 + PROBE)
        stations = [(end - origin) @ along for each in group for end in (each.start, each.end)]
        ends = origin + np.outer([min(stations), max(stations)], along)
        axis = shapely.LineString(ends)
        faces = sum((outline & shapely.LineString(ends + side * across)).length for side in (-1, 1))
        rays = (
            end + np.outer([PROBE, reach], way * along)
            for end, way in zip(ends, (-1, 1), strict=True)
        )
        beyond = sum(_from_start(outline, ray) for ray in rays)
        if faces > longest.thickness + 2 * PROBE or beyond:
            yield WallTransfer(axis, np.abs(sum(e.forces for e in group) @ along), faces, beyond)


def with_floor_shear(
    transfer: WallTransfer, results: Sequence[FloorResult], slab: DiaphragmSlab
) -> WallTransfer:
    """With the vertical shear of its most loaded wall, and whether tendons stop short of any."""
    shears, unaided = [0.0], False
    for result in results:
        for wall in result.floor.walls:
            middle = result.floor.placement.to_world(*wall.axis.centroid.coords[0])
            if transfer.axis.dwithin(
                shapely.Point(slab.floor.placement.to_local(*middle)), wall.width
            ):
                length = sum(each.length for each in result.floor.walls if each.id == wall.id)
                shears.append(_reaction(result, wall.id, slab) / length)
                unaided |= any(x.key.endswith(f":tendon:{wall.id}") for x in result.checks)
    return transfer._replace(vertical=max(shears), unaided=unaided)


def _reaction(result: FloorResult, wall: str, slab: DiaphragmSlab) -> float:
    """Of a floor on a wall, under the worst combination with the earthquake."""
    reactions = (x for x in result.plate.reactions if x.id == wall) if result.plate else ()
    cases = next((each.cases for each in reactions), {})
    joints, place = enumerate(slab.earthquake.model.connections), (wall, result.floor.name)
    rows = [row for row, joint in joints if (joint.id, joint.floor) == place]
    shaken = np.abs(slab.earthquake.response.connections[:, rows, 0]).sum(axis=1).max()
    return max(
        abs(sum(each.factor(case) * force for case, force in cases.items()))
        + each.earthquake * float(shaken)
        for each in slab.code.loading.seismic
    )


def _along(wall: ForceOnDiaphragm) -> Floats:
    return (wall.end - wall.start) / math.dist(wall.start, wall.end)


def _from_start(outline: BaseGeometry, ray: Floats) -> float:
    """The length of slab along a ray, up to where it first ends."""
    parts = shapely.get_parts(outline & shapely.LineString(ray))
    return float(sum(each.length for each in parts if each.dwithin(shapely.Point(ray[0]), 1e-6)))


def _in_line(walls: Sequence[ForceOnDiaphragm]) -> list[list[ForceOnDiaphragm]]:
    """The piers under the floor and over it that are one wall."""
    if not walls:
        return []
    axes, groups = (
        [shapely.LineString([w.start, w.end]) for w in walls],
        DisjointSet(range(len(walls))),
    )
    for first, second in shapely.STRtree(axes).query(axes, "dwithin", DOOR).T.tolist():
        a, b = walls[first], walls[second]
        (dx, dy), (x, y) = _along(a), (b.start + b.end) / 2 - a.start
        if abs(_along(b) @ (dx, dy)) > PARALLEL and abs(x * dy - y * dx) < a.thickness:
            groups.merge(first, second)
    return [[walls[index] for index in sorted(own)] for own in groups.subsets()]
