"""A column's load through weaker concrete at its ends, and the dowels that help it there."""

import math
from collections.abc import Callable, Iterator
from typing import NamedTuple

import numpy as np
import shapely
from shapely.geometry.base import BaseGeometry

from slabengine.checks.check import Check, Status
from slabengine.codes.rules.columns import FloorBearing
from slabengine.codes.rules.members import Worked
from slabengine.codes.rules.members.base import steel_area, stress
from slabengine.columns.design import DesignedColumn, bar_series
from slabengine.columns.ends import FloorAtEnd, floor_at_head, floor_under
from slabengine.columns.framing import SENSES, column_in, kept, of_concrete
from slabengine.columns.verdicts import on
from slabengine.members import LoadedMember
from slabengine.members.loaded import SAME_LEVEL
from slabengine.members.sizing import BarCount, bond_of, built_length, judged
from slabengine.model import Concrete, Material
from slabengine.model.bars import BarSize
from slabengine.model.member_design import MemberBars
from slabengine.results import FloorResult
from slabengine.text import Text
from slabengine.units import Dim, Quantity

PAST_FACE = 0.3  # where slab is looked for
FEWEST_DOWELS = 4
RECAST = Text("Cast the floor with the column's concrete for 600 mm around it.")
WIDEN = Text("Make the member under it wider there, or of stronger concrete.")


class BearingLayer(NamedTuple):
    """A slab, beams or a member that the load passes into."""

    concrete: Concrete
    strength: Callable[[float], Worked | None]  # with this area of bars; None: it needs no check
    title: Text
    remedy: Text


class ColumnEnd(NamedTuple):
    """What a column bears on."""

    at_head: bool
    layers: list[BearingLayer]
    depth: float  # of the floor there
    room: float  # for bars to develop in


class EndBearing(NamedTuple):
    """The strength of the weakest layer at one end, with any dowels."""

    at_head: bool
    strength: Worked
    layer: BearingLayer
    dowels: MemberBars | None = None


def end_bearings(designed: DesignedColumn) -> list[EndBearing]:
    """At the ends that need a check."""
    return list(filter(None, (_with_dowels(designed, end) for end in _ends(designed))))


def bearing_check(designed: DesignedColumn, found: EndBearing) -> Check:
    column, strength, axial = designed.column, found.strength, _axial(designed, found.at_head)
    note = Text("At its head.") if found.at_head else Text("At its foot.")
    if found.dowels:
        note = Text("{first} {second}", first=note, second=Text("The steel includes its dowels."))
    return judged(
        "bearing:head" if found.at_head else "bearing",
        found.layer.title,
        float(axial.max()),
        strength.value,
        Dim.FORCE,
        found.layer.remedy,
        Status.CONDITIONAL,
        clause=strength.clause,
        formula=strength.formula,
        values=strength.values,
        combination=column.loaded.forces.names[int(axial.argmax())],
        note=note,
        **on(column.loaded),
    )


def _axial(designed: DesignedColumn, at_head: bool) -> np.ndarray:
    return designed.column.forces.at_head if at_head else designed.column.forces.axial


def _with_dowels(designed: DesignedColumn, end: ColumnEnd) -> EndBearing | None:
    """Designed bars gain the lightest dowels that are enough."""
    given, load = designed.column.loaded.given, _axial(designed, end.at_head).max()
    bare = _weakest(designed, end, 0.0)
    if not bare or bare.strength.value >= load or (given and given.bars):
        return bare
    for dowels in _dowel_choices(designed, end, bare.layer.concrete):
        if (helped := _weakest(designed, end, dowels.area)) and helped.strength.value >= load:
            return helped._replace(dowels=_as_bars(designed, dowels, end, bare.layer.concrete))
    return bare


def _weakest(designed: DesignedColumn, end: ColumnEnd, dowels: float) -> EndBearing | None:
    """The column's own bars count as far as there is room to develop them."""
    layout, found = designed.layout, []
    for layer in end.layers:
        needed = _developed_in(designed.column.loaded, max(layout.sizes), layer.concrete)
        if strength := layer.strength(layout.area * min(end.room / needed, 1.0) + dowels):
            found.append(EndBearing(end.at_head, strength, layer))
    return min(found, key=lambda each: each.strength.value, default=None)


def _dowel_choices(designed: DesignedColumn, end: ColumnEnd, concrete: Concrete) -> list[BarCount]:
    """One at each corner, or beside each bar, within the most steel. The lightest first."""
    column, layout = designed.column, designed.layout
    most = column.steel_limits[1] - layout.area
    choices = (
        BarCount(size, count)
        for size in bar_series(column)
        for count in {FEWEST_DOWELS, len(layout.points)}
        if size.diameter >= min(layout.thinnest, 0.016)
        if _developed_in(column.loaded, size, concrete) <= end.room
    )
    return sorted((each for each in choices if each.area <= most), key=lambda each: each.area)


def _developed_in(loaded: LoadedMember, size: BarSize, concrete: Concrete) -> float:
    bond = bond_of(size, concrete, loaded.steel, loaded.cover, math.inf)
    return float(loaded.code.bars.compression_length(bond))


def _as_bars(
    designed: DesignedColumn, dowels: BarCount, end: ColumnEnd, concrete: Concrete
) -> MemberBars:
    """Developed in compression in the column, and past the floor or else in it."""
    column = designed.column
    own, other = (_developed_in(column.loaded, dowels.size, x) for x in (column.concrete, concrete))
    length = built_length(own + other + end.depth * math.isinf(end.room))
    where = (
        Text("through the floor at its head, inside the ties")
        if end.at_head
        else Text("through the floor at its foot, inside the ties")
    )
    return MemberBars("dowel", dowels.size, dowels.number, where=where, length=length)


def _ends(designed: DesignedColumn) -> Iterator[ColumnEnd]:
    loaded = designed.column.loaded
    weaker, on_member = _by_weaker_floor(loaded), _bears_on(loaded)
    if weaker or on_member:
        end = _end(designed, floor_under(loaded), at_head=False)
        yield end._replace(layers=[*end.layers, _on_member(designed, end)]) if on_member else end
    if weaker and loaded.floor and not _left_to_next(loaded):
        yield _end(designed, floor_at_head(loaded), at_head=True)


def _bears_on(loaded: LoadedMember) -> bool:
    """Whether it stands on a concrete wall, or on a column of weaker concrete."""
    if not (below := of_concrete(loaded.below)):
        return False
    return below.member.kind == "wall" or below.member.concrete.fc < loaded.member.concrete.fc


def _left_to_next(loaded: LoadedMember) -> bool:
    """Whether the foot of a column on it, as strong and no larger, answers for the joint."""
    if not (above := column_in(loaded.above)):
        return False
    own, other = loaded.member, above.member
    return other.concrete.fc >= own.concrete.fc and other.section.area <= 1.01 * own.section.area


def _by_weaker_floor(loaded: LoadedMember) -> bool:
    """Whether a floor at either of its ends has weaker concrete anywhere."""
    member, floors = loaded.member, loaded.structure.floors.values()
    near = (x for x in floors if member.bottom - SAME_LEVEL < x.floor.elevation <= member.top)
    return any(_least_fc(each) < member.concrete.fc for each in near)


@kept
def _least_fc(result: FloorResult) -> float:
    beams = (beam for beam in result.floor.beams if beam.material == Material.CONCRETE)
    strengths = [each.concrete.fc for each in result.floor.regions]
    return min(strengths + [beam.concrete.fc for beam in beams], default=math.inf)


def _end(designed: DesignedColumn, at: FloorAtEnd | None, at_head: bool) -> ColumnEnd:
    """With no concrete member past the floor, bars develop only in the slab or the beams."""
    loaded = designed.column.loaded
    if at is None:
        return ColumnEnd(at_head, [], 0.0, math.inf)
    depth = max([at.slab.thickness if at.slab else 0.0, *(b.depth for b in at.concrete_beams)])
    past = of_concrete(loaded.above if at_head else loaded.below)
    room = math.inf if past else max(depth - at.floor.cover, 0.0)
    return ColumnEnd(at_head, list(_in_floor(designed, at)), depth, room)


def _in_floor(designed: DesignedColumn, at: FloorAtEnd) -> Iterator[BearingLayer]:
    """The slab, and the beams. Under the slab only beams on four sides surround a column."""
    column, halves = designed.column, np.array(designed.column.shape.sides) / 2

    def sides_in(plan: BaseGeometry, reach: np.ndarray) -> int:
        return int(shapely.intersects_xy(plan, SENSES * reach @ at.axes.T + at.centre).sum())

    def layer(title: Text, concrete: Concrete, surrounded: bool, depth: float) -> BearingLayer:
        steel, ratio = column.loaded.steel, depth / min(column.shape.sides)
        bare = FloorBearing(
            column.shape.area, 0.0, column.concrete, concrete, steel, surrounded, corner, ratio
        )

        def strength(bars: float) -> Worked | None:
            members = column.loaded.code.members
            return column.rules.through_floor(members, bare._replace(steel_area=bars))

        return BearingLayer(concrete, strength, title, RECAST)

    outline, slab = at.floor.outline, at.slab.thickness if at.slab else 0.0
    corner = sides_in(outline, halves + PAST_FACE) < 3
    inside = outline.covers(at.around) and sides_in(outline, 2 * halves) == 4
    if at.slab:
        yield layer(Text("Bearing through the floor"), at.slab.concrete, inside, slab)
    if beams := at.concrete_beams:
        depth, plan = max(b.depth for b in beams), shapely.union_all([b.outline for b in beams])
        held = inside if depth <= slab else sides_in(plan, halves + PAST_FACE) == 4
        weakest = min((beam.concrete for beam in beams), key=lambda each: each.fc)
        yield layer(Text("Bearing through the beams"), weakest, held, depth)


def _on_member(designed: DesignedColumn, end: ColumnEnd) -> BearingLayer:
    """On the walls or the column under it. The load spreads at 45° through the floor."""
    loaded, code = designed.column.loaded, designed.column.loaded.code
    assert loaded.below
    member, concrete = loaded.member, loaded.below.member.concrete
    spread = member.outline.buffer(end.depth, join_style="mitre")
    under = shapely.union_all([
        each.member.outline
        for each in loaded.structure.members
        if each is not loaded and abs(each.member.top - member.bottom) < SAME_LEVEL
        if of_concrete(each) and each.member.outline.intersects(spread)
    ])  # fmt: skip
    places = (designed.column.head.axes.to_world(*point) for point in designed.layout.points)
    share = shapely.intersects_xy(under, [member.placement.to_world(*at) for at in places]).mean()
    bare = code.members.bearing_strength(concrete, (spread & under).area)
    margin = under.boundary.distance(spread) * under.contains(spread)
    width = max(designed.column.shape.sides) + 2 * end.depth
    widening = min(1 + 2 * margin / width, code.footings.widest_bearing)
    phi, fy = code.footings.phi_dowels, code.members.design_fy(loaded.steel)

    def strength(bars: float) -> Worked:
        values = {"B1": Quantity(bare.value, Dim.FORCE), **bare.values, "φs": Quantity(phi)}
        values |= {"m": Quantity(widening), "As": steel_area(share * bars), "fy": stress(fy)}
        total = widening * bare.value + phi * float(share) * bars * fy
        return Worked(total, bare.clause, "BR = m·B1 + φs·As·fy", values)

    return BearingLayer(concrete, strength, Text("Bearing on the member under it"), WIDEN)
