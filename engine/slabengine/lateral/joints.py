"""The rigid joints of a floor: the sections of its columns, and the ends of beams in walls."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from typing import NamedTuple

import numpy as np
import shapely
from shapely import Polygon
from shapely.geometry.base import BaseGeometry

from slabengine.analysis.plate.beam_strips import PARALLEL, direction_of
from slabengine.analysis.plate.body import plain_outline
from slabengine.analysis.touching import touching_groups
from slabengine.lateral.columns import ColumnLift
from slabengine.lateral.levels import BESIDE, PlacedFloor, centre_of
from slabengine.lateral.walls import PlacedWall
from slabengine.model import XY, Beam

DIGITS = 6  # of a metre: equal floors must be equal in spite of round-off


class JointPart(NamedTuple):
    """A member's section in a joint, in the floor's axes."""

    id: str
    outline: Polygon
    is_column: bool = True


@dataclass(frozen=True, eq=False)
class RigidJoint:
    """Sections that touch, and so move as one."""

    parts: tuple[JointPart, ...]

    @property
    def outline(self) -> BaseGeometry:
        if len(self.parts) == 1:
            return self.parts[0].outline
        return shapely.union_all([part.outline for part in self.parts], grid_size=1e-4)

    @property
    def centre(self) -> XY:
        x, y = centre_of(self.parts[0].outline)
        return round(x, DIGITS), round(y, DIGITS)

    @property
    def shares(self) -> dict[str, float]:
        """How its forces go to its members: to its columns by area, or else to its walls."""
        parts = [part for part in self.parts if part.is_column] or self.parts
        total, shares = sum(part.outline.area for part in parts), dict[str, float]()
        for part in parts:
            shares[part.id] = shares.get(part.id, 0.0) + part.outline.area / total
        return shares


def rigid_joints(
    floor: PlacedFloor,
    standing: Sequence[ColumnLift],
    walls: Sequence[PlacedWall],
    beams: Sequence[Beam],
) -> list[RigidJoint]:
    """``standing`` are the columns that start at the floor, and ``walls`` those that hold it."""
    parts = [JointPart(each.id, plain_outline(each.bearing)) for each in floor.floor.columns]
    parts += [
        JointPart(lift.column.id, plain_outline(_rounded(floor.to_local(lift.outline))))
        for lift in standing
        if not len(floor.columns.query(lift.outline, "intersects"))
    ]
    heads = shapely.STRtree([part.outline for part in parts])
    ends = _beam_ends(floor, walls, beams)
    parts += [part for part in ends if not len(heads.query(part.outline, "intersects"))]
    groups = touching_groups([part.outline for part in parts])
    return [RigidJoint(tuple(parts[index] for index in group)) for group in groups]


def _beam_ends(
    floor: PlacedFloor, walls: Sequence[PlacedWall], beams: Sequence[Beam]
) -> Iterator[JointPart]:
    webs = shapely.STRtree([beam.outline for beam in beams])
    for wall in walls:
        near = webs.query(floor.to_local(wall.panel.outline), "dwithin", BESIDE)
        yield from _embedments(floor, wall, [beams[index] for index in sorted(near)])


def _embedments(floor: PlacedFloor, wall: PlacedWall, beams: Sequence[Beam]) -> Iterator[JointPart]:
    """A beam that leaves a wall in its plane is fixed in it over a length equal to its depth."""
    start, end = floor.local_points(np.array([wall.panel.start, wall.panel.end]))
    along, length = (end - start) / wall.length, wall.length
    for beam in beams:
        if abs(direction_of(beam) @ along) < PARALLEL:
            continue
        low, high = np.sort((np.array([beam.start, beam.end]) - start) @ along)
        inside = min(beam.depth, length / 2)
        ends = (
            (low < -beam.width, (0.0, inside)),
            (high > length + beam.width, (length - inside, length)),
        )
        for leaves, stations in ends:
            if leaves:
                axis = shapely.LineString(start + np.outer(stations, along))
                outline = axis.buffer(wall.panel.width / 2, cap_style="flat")
                yield JointPart(wall.panel.id, _rounded(outline), is_column=False)


def _rounded(outline: Polygon) -> Polygon:
    return shapely.transform(outline, lambda points: points.round(DIGITS) + 0.0)
