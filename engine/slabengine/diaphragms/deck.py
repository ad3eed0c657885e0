"""The slabs of one diaphragm, in the axes of its first floor."""

from dataclasses import dataclass
from functools import cached_property
from typing import Any, NamedTuple

import numpy as np
import shapely
from shapely.geometry.base import BaseGeometry

from slabengine.codes.code import Code
from slabengine.codes.rules.walls import DiaphragmStrength
from slabengine.errors import CannotAnalyse
from slabengine.members import EarthquakeActions
from slabengine.members.sizing import BarCount, BarCurtains, sizes_between
from slabengine.model import Concrete, Floor, SlabRegion
from slabengine.model.bars import BarSize, bar_size
from slabengine.model.member_design import BarRole, GivenSet
from slabengine.text import Text

JOINT = 0.2  # floors of one diaphragm that are up to twice this apart are joined
SMALL_SHARE = 0.05  # of the slab: a thinner patch so small does not set the thickness


class DiaphragmSkin(NamedTuple):
    """The concrete that works in the floor's plane: a whole slab, or the topping of one."""

    thickness: float
    concrete: Concrete
    on_precast: bool = False
    composite: bool = True


def skin_of(region: SlabRegion) -> DiaphragmSkin:
    if units := region.precast:
        return DiaphragmSkin(units.topping, units.topping_concrete, True, units.composite)
    return DiaphragmSkin(region.ribs.topping if region.ribs else region.thickness, region.concrete)


@dataclass(frozen=True, eq=False)
class DiaphragmSlab:
    floors: tuple[Floor, ...]
    code: Code
    earthquake: EarthquakeActions
    stated: tuple[tuple[BarRole, GivenSet], ...] = ()  # for any of its slabs

    @property
    def floor(self) -> Floor:
        return self.floors[0]

    @cached_property
    def outline(self) -> BaseGeometry:
        def moved(floor: Floor) -> BaseGeometry:
            def point(xy: Any) -> Any:
                world = floor.placement.to_world(*xy.T)
                return np.column_stack(self.floor.placement.to_local(*world))

            parts = [floor.outline, *(member.outline for member in (*floor.beams, *floor.walls))]
            return shapely.transform(shapely.union_all(parts), point)

        whole = shapely.union_all([moved(floor) for floor in self.floors])
        grown = whole.buffer(JOINT, join_style="mitre")
        return grown.buffer(-JOINT, join_style="mitre").simplify(0.005)

    @cached_property
    def skin(self) -> DiaphragmSkin:
        """The thinnest that is more than a patch."""
        regions = [region for floor in self.floors for region in floor.regions]
        regions.sort(key=lambda region: (skin_of(region).thickness, region.concrete.fc))
        spare = SMALL_SHARE * sum(region.outline.area for region in regions)
        for region in regions:
            if (spare := spare - region.outline.area) < 0:
                break
        if skin_of(region).thickness <= 0:
            raise CannotAnalyse(
                Text("Precast units with no topping act as a diaphragm only through their joints.")
            )
        return skin_of(region)

    @cached_property
    def strength(self) -> DiaphragmStrength:
        skin, code = self.skin, self.code
        steel = self.floor.steel
        return code.walls.diaphragm_strength(code.members, skin.concrete, steel, skin.on_precast)

    @property
    def tie_stress(self) -> float:
        """φ·fy."""
        return self.code.members.phi_flexure * self.code.members.design_fy(self.floor.steel)

    def sizes(self, least: float, most: float) -> tuple[BarSize, ...]:
        return sizes_between(self.code, self.floor.bar, least, most)

    def stated_count(self, role: BarRole) -> BarCount | None:
        """The lightest that any of its slabs has."""
        sets = (each for own, each in self.stated if own == role)
        counts = (BarCount(bar_size(each.diameter), each.count) for each in sets if each.count)
        return min(counts, key=lambda bars: bars.area, default=None)

    def stated_mat(self, role: BarRole) -> BarCurtains | None:
        sets = (each for own, each in self.stated if own == role)
        mats = (BarCurtains(bar_size(each.diameter), each.spacing) for each in sets if each.spacing)
        return min(mats, key=lambda mat: mat.area, default=None)
