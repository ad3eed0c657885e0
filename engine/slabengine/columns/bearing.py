"""A column's load through a floor of weaker concrete, and the dowels that help it there."""

import math
from collections.abc import Iterator
from typing import NamedTuple

import numpy as np
import shapely

from slabengine.checks.check import Check, Status
from slabengine.codes.rules.columns import FloorBearing
from slabengine.codes.rules.members import Worked
from slabengine.columns.design import DesignedColumn, bar_series
from slabengine.columns.framing import SENSES, head_of, kept, world_angle
from slabengine.columns.verdicts import on
from slabengine.members import LoadedBuilding, LoadedMember
from slabengine.members.loaded import SAME_LEVEL
from slabengine.members.moments import turned
from slabengine.members.sizing import BarCount, bond_of, built_length, judged
from slabengine.model import XY, Concrete, Floor, Material
from slabengine.model.bars import BarSize
from slabengine.model.member_design import MemberBars
from slabengine.text import Text
from slabengine.units import Dim

PAST_FACE = 0.3  # where slab is looked for
FEWEST_DOWELS = 4


class ThroughFloor(NamedTuple):
    """The strength of the floor at a column's foot, with any dowels."""

    strength: Worked
    dowels: MemberBars | None


def through_floor(designed: DesignedColumn) -> ThroughFloor | None:
    """Designed bars gain the lightest dowels that are enough. None if it needs no check."""
    column, members, given = (
        designed.column,
        designed.column.loaded.code.members,
        designed.column.loaded.given,
    )
    if not (found := _floor_under(designed)):
        return None
    at, room = found
    if not (bare := column.rules.through_floor(members, at)):
        return None
    if bare.value >= column.most_axial or (given and given.bars):
        return ThroughFloor(bare, None)
    for dowels in _dowel_choices(designed, at, room):
        helped = at._replace(steel_area=at.steel_area + dowels.area)
        strength = column.rules.through_floor(members, helped)
        if strength and strength.value >= column.most_axial:
            return ThroughFloor(strength, _as_bars(designed, dowels, at))
    return ThroughFloor(bare, None)


def bearing_checks(designed: DesignedColumn, through: ThroughFloor | None) -> Iterator[Check]:
    if through:
        column, strength = designed.column, through.strength
        yield judged(
            "bearing",
            Text("Bearing through the floor"),
            column.most_axial,
            strength.value,
            Dim.FORCE,
            Text("Cast the floor with the column's concrete for 600 mm around it."),
            Status.CONDITIONAL,
            clause=strength.clause,
            formula=strength.formula,
            values=strength.values,
            combination=column.loaded.forces.names[int(column.forces.axial.argmax())],
            note=Text("The steel includes the dowels at its foot.") if through.dowels else None,
            **on(column.loaded),
        )


def _dowel_choices(designed: DesignedColumn, at: FloorBearing, room: float) -> list[BarCount]:
    """One at each corner, or beside each bar, within the most steel. The lightest first."""
    column, layout = designed.column, designed.layout
    most = column.steel_limits[1] - layout.area
    choices = (
        BarCount(size, count)
        for size in bar_series(column)
        for count in {FEWEST_DOWELS, len(layout.points)}
        if size.diameter >= min(layout.thinnest, 0.016)
        if _developed_in(column.loaded, size, at.floor) <= room
    )
    return sorted((each for each in choices if each.area <= most), key=lambda each: each.area)


def _developed_in(loaded: LoadedMember, size: BarSize, concrete: Concrete) -> float:
    bond = bond_of(size, concrete, loaded.steel, loaded.cover, math.inf)
    return float(loaded.code.bars.compression_length(bond))


def _room_under(loaded: LoadedMember, floor: Floor, centre: XY) -> float:
    """For bars to develop in: with no concrete member below, only the slab or the beam there."""
    if loaded.below and loaded.below.member.material == Material.CONCRETE:
        return math.inf
    beams = (
        beam.depth
        for beam in floor.beams
        if beam.material == Material.CONCRETE and shapely.intersects_xy(beam.outline, *centre)
    )
    return max([floor.region_at(centre).thickness, *beams]) - floor.cover


def _as_bars(designed: DesignedColumn, dowels: BarCount, at: FloorBearing) -> MemberBars:
    """Developed in compression over the floor and under it."""
    column, loaded = designed.column, designed.column.loaded
    depth = at.depth_ratio * min(column.shape.sides)
    if loaded.below and loaded.below.member.kind == "column":
        depth = max(depth, float(head_of(loaded.below).depths.max()))
    over = _developed_in(loaded, dowels.size, column.concrete)
    under = depth + over if loaded.below else _developed_in(loaded, dowels.size, at.floor)
    length = built_length(over + under)
    where = Text("through the floor at its foot, inside the ties")
    return MemberBars("dowel", dowels.size, dowels.number, where=where, length=length)


@kept
def _weakest_floor(structure: LoadedBuilding) -> float:
    regions = (region for each in structure.floors.values() for region in each.floor.regions)
    return min((region.concrete.fc for region in regions), default=math.inf)


def _floor_under(designed: DesignedColumn) -> tuple[FloorBearing, float] | None:
    """With the room for bars in it. The column's own count as far as that develops them.

    None if the column stands on no floor, or none is of weaker concrete.
    """
    column, loaded, member = designed.column, designed.column.loaded, designed.column.loaded.member
    if column.concrete.fc <= _weakest_floor(loaded.structure):
        return None
    for floor in (result.floor for result in loaded.structure.floors.values()):
        if abs(floor.elevation - member.bottom) >= SAME_LEVEL or floor.name == member.floor:
            continue
        centre = floor.placement.to_local(*member.outline.centroid.coords[0])
        around = shapely.Point(centre).buffer(math.sqrt(member.outline.area), 2)
        if floor.outline.intersects(around):
            axes, region = (
                turned(world_angle(loaded) - floor.placement.angle),
                floor.region_at(centre),
            )
            halves = np.array(column.shape.sides) / 2
            near, twice = (
                shapely.intersects_xy(floor.outline, SENSES * reach @ axes.T + centre)
                for reach in (halves + PAST_FACE, 2 * halves)
            )
            room = _room_under(loaded, floor, centre)
            needed = _developed_in(loaded, max(designed.layout.sizes), region.concrete)
            at = FloorBearing(
                column.shape.area,
                designed.layout.area * min(room / needed, 1.0),
                column.concrete,
                region.concrete,
                loaded.steel,
                bool(floor.outline.covers(around) and twice.all()),
                corner=bool(near.sum() < 3),
                depth_ratio=region.thickness / min(column.shape.sides),
            )
            return at, room
    return None
