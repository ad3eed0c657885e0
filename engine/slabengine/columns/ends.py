"""The slab and the beams that a column meets at either end."""

import math
from typing import Any, NamedTuple

import numpy as np
import shapely
from shapely.geometry.base import BaseGeometry

from slabengine.analysis.arrays import Floats
from slabengine.columns.framing import kept, world_angle
from slabengine.members import LoadedMember
from slabengine.members.loaded import SAME_LEVEL
from slabengine.members.moments import turned
from slabengine.model import XY, Beam, Concrete, Floor, Material, SlabRegion


class FloorAtEnd(NamedTuple):
    """In the floor's axes."""

    floor: Floor
    centre: XY
    axes: Floats  # its columns are the column's own x and y
    around: BaseGeometry  # the column, and about half its width more
    slab: SlabRegion | None
    beams: tuple[Beam, ...]

    @property
    def concrete_beams(self) -> list[Beam]:
        return [x for x in self.beams if x.material == Material.CONCRETE and not x.is_wall]

    @property
    def concretes(self) -> list[Concrete]:
        return [each.concrete for each in (self.slab, *self.concrete_beams) if each]


@kept
def floor_at_head(loaded: LoadedMember) -> FloorAtEnd:
    assert loaded.floor
    return _meeting(loaded, loaded.floor.floor)


@kept
def floor_under(loaded: LoadedMember) -> FloorAtEnd | None:
    """None if it stands on no checked floor."""
    member, floors = loaded.member, (each.floor for each in loaded.structure.floors.values())
    level = (x for x in floors if abs(x.elevation - member.bottom) < SAME_LEVEL)
    found = (_meeting(loaded, floor) for floor in level if floor.name != member.floor)
    return next((each for each in found if each.slab or each.beams), None)


def _meeting(loaded: LoadedMember, floor: Floor) -> FloorAtEnd:
    to_local: Any = floor.placement.to_local  # it works on arrays too
    plan = shapely.transform(loaded.member.outline, to_local, interleaved=False)
    x, y = plan.centroid.coords[0]
    around = shapely.Point(x, y).buffer(math.sqrt(plan.area), 2)
    touching = shapely.intersects(np.array([beam.outline for beam in floor.beams], object), plan)
    return FloorAtEnd(
        floor,
        (x, y),
        turned(world_angle(loaded) - floor.placement.angle),
        around,
        floor.region_at((x, y)) if floor.outline.intersects(around) else None,
        tuple(floor.beams[row] for row in np.flatnonzero(touching)),
    )
