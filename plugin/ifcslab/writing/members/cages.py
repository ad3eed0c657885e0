"""The designed or stated bars of columns, walls, footings and corbels, marked and in space."""

from __future__ import annotations

import math
from collections import defaultdict
from collections.abc import Hashable, Iterator, Sequence
from dataclasses import dataclass, replace
from functools import cached_property
from typing import TYPE_CHECKING, Any, NamedTuple
from weakref import WeakKeyDictionary

import numpy as np
import shapely
from shapely.geometry.base import BaseGeometry

from ifcslab.results.schema import CheckedMember
from ifcslab.writing.members.column_bars import column_groups
from ifcslab.writing.members.corbel_bars import corbel_groups
from ifcslab.writing.members.footing_bars import footing_groups
from ifcslab.writing.members.wall_bars import wall_groups
from slabengine.analysis.arrays import Floats
from slabengine.bars.groups import BarGroup
from slabengine.model import BuildingMember, Floor
from slabengine.model.bars import XYZ
from slabengine.model.building import Member
from slabengine.model.corbels import Corbel
from slabengine.model.footings import Footing
from slabengine.results import MemberResult
from slabengine.units import MM

if TYPE_CHECKING:
    from ifcslab.run import Run

PLACES = {
    "column": "Columns under {}",
    "wall": "Walls under {}",
    "footing": "Footings",
    "corbel": "Corbels",
}
SAME_LEVEL = 0.6
BESIDE = 0.1  # between a corbel and the section of its column or wall
TIES = ("tie", "wall_tie", "corbel_tie")
HOOK, LEAST_HOOK = 12, 110 * MM  # of a tie, with its bend: in diameters, and at least


class MemberCage(NamedTuple):
    """The bars of one member. Those of a wall in several elements are all in the first."""

    kind: str
    row: int  # among the run's members
    axes: Floor  # of no slab: it gives the bars' axes, level and steel
    storey: str
    stated: bool
    groups: list[tuple[str, BarGroup]]  # each with its mark, such as C-1.2


_MADE: WeakKeyDictionary[Run, list[MemberCage]] = WeakKeyDictionary()


@dataclass(eq=False)
class _ReinforcedUprights:
    """The columns and walls that have bars."""

    results: list[MemberResult]

    @cached_property
    def _tree(self) -> shapely.STRtree:
        return shapely.STRtree([each.member.outline for each in self.results])

    def meeting(self, member: Member) -> list[MemberResult]:
        rows = sorted(self._tree.query(member.outline, "dwithin", BESIDE))
        return [self.results[row] for row in rows]

    def over(self, member: Member) -> list[MemberResult]:
        """The storeys that start at its top."""
        near = (each for each in self.meeting(member) if each.member.top > member.top + SAME_LEVEL)
        return [each for each in near if abs(each.member.bottom - member.top) < SAME_LEVEL]


def member_cages_of(run: Run) -> list[MemberCage]:
    """Of all but those that are modelled. They are made once, for all the outputs of a run."""
    if run not in _MADE:
        _MADE[run] = list(_cages(run))
    return _MADE[run]


def _cages(run: Run) -> Iterator[MemberCage]:
    floors, taken = {each.floor.name: each.floor for each in run.outcome.floors}, set[Hashable]()
    near = _ReinforcedUprights(list(filter(_is_reinforced_upright, run.outcome.members)))
    shapes: dict[str, dict[Hashable, int]] = defaultdict(dict)
    for row, record, result in _to_draw(run):
        member, floor = result.member, floors.get(result.member.floor)
        if groups := _not_yet_drawn(_groups(result, floor, near), member, taken):
            marked = [(f"{record.mark}.{_number(g, shapes[record.mark])}", g) for g in groups]
            storey, axes = record.floor or record.storey, _axes(member, floor, run)
            assert result.design
            stated = result.design.source == "stated"
            yield MemberCage(member.kind, row, axes, storey, stated, marked)


def _is_reinforced_upright(result: MemberResult) -> bool:
    return isinstance(result.member, BuildingMember) and bool(result.design and result.design.bars)


def _to_draw(run: Run) -> Iterator[tuple[int, CheckedMember, MemberResult]]:
    """The members whose bars are designed or stated, each with its row."""
    pairs = zip(run.results.members, run.outcome.members, strict=False)
    for row, (record, result) in enumerate(pairs):
        if result.member.kind in PLACES and result.design and result.design.source != "modelled":
            yield row, record, result


def _not_yet_drawn(
    groups: Iterator[BarGroup], member: Member, taken: set[Hashable]
) -> list[BarGroup]:
    """Elements that are checked as one have the same bars. The places of these become ``taken``."""
    placed = [(_place(group, member), group) for group in groups]
    new = [group for place, group in placed if place not in taken]
    taken.update(place for place, _ in placed)
    return new


def _place(group: BarGroup, member: Member) -> Hashable:
    """Its role, and where it starts in the world."""
    x, y, z = group.path[0]
    at = *member.placement.to_world(x, y), z + member.top
    return group.role, *(round(each, 3) for each in at)


def _axes(member: Member, floor: Floor | None, run: Run) -> Floor:
    steel = floor.steel if floor else run.reading.building.steel
    level = f"{member.top:.3f}"
    return Floor(level, (), elevation=member.top, placement=member.placement, steel=steel)


def _groups(
    result: MemberResult, floor: Floor | None, near: _ReinforcedUprights
) -> Iterator[BarGroup]:
    """In the member's axes, with z above its top."""
    member, design = result.member, result.design
    assert design
    if isinstance(member, Footing):
        return footing_groups(member, design, near.meeting(member))
    if isinstance(member, Corbel):
        return corbel_groups(member, design, [each.member for each in near.meeting(member)])
    assert isinstance(member, BuildingMember)
    if member.kind == "wall":
        return wall_groups(
            member, design, shapely.union_all([_whole_plan(x) for x in near.over(member)])
        )
    return column_groups(member, design, floor)


def _whole_plan(result: MemberResult) -> BaseGeometry:
    """In the world. A wall's design has the parts of it that hold no floor too."""
    assert result.design
    to_world: Any = result.member.placement.to_world  # it works on arrays too
    return shapely.transform(result.design.outline, to_world, interleaved=False)


def _number(group: BarGroup, shapes: dict[Hashable, int]) -> int:
    """Of its shape, among those of a mark's bars so far."""
    shape = group.role, group.size, len(group.path), round(group.length, 3)
    return shapes.setdefault(shape, len(shapes) + 1)


def as_cut(groups: Sequence[BarGroup]) -> BarGroup:
    """The bars of one mark as one group, for a schedule. Ties get the hooks that cages lack."""
    bar = replace(groups[0], count=sum(group.count for group in groups))
    is_spiral = bar.role == "tie" and bar.path[0][2] != bar.path[-1][2]
    if bar.role not in TIES or is_spiral:
        return bar
    hook, path = max(HOOK * bar.size.diameter, LEAST_HOOK), np.array(bar.path)
    inside = path.mean(axis=0)
    if len(path) == 2:  # either side of a crosstie
        inside[np.ptp(path, axis=0).argmin()] += hook
    first, last = (_hook_tip(path[a], path[b], inside, hook) for a, b in ((0, 1), (-1, -2)))
    return replace(bar, path=(first, *bar.path, last))


def _hook_tip(end: Floats, before: Floats, inside: Floats, hook: float) -> XYZ:
    """After a bend of 135° towards the inside."""
    back = (before - end) / max(math.dist(before, end), MM)
    aside = inside - end - (inside - end) @ back * back
    way = back + aside / max(math.hypot(*aside), MM)
    x, y, z = (end + hook * way / math.sqrt(2)).tolist()
    return x, y, z


def member_schedule(run: Run) -> Iterator[dict[str, object]]:
    """Rows of the bar schedule: one for each mark in each storey."""
    alike = defaultdict(list)
    for cage in member_cages_of(run):
        for mark, group in cage.groups:
            alike[PLACES[cage.kind].format(cage.storey), cage.stated, mark].append(group)
    for (place, stated, mark), groups in alike.items():
        bar = as_cut(groups)
        yield {
            "floor": place,
            "bars": "verified" if stated else "designed",
            "mark": mark,
            "purpose": bar.role,
            "size": bar.size.name,
            "diameter_mm": round(bar.size.diameter / MM, 2),
            "shape": "straight" if len(bar.path) == 2 else "bent",
            "count": bar.count,
            "length_m": round(bar.length, 3),
            "total_length_m": round(bar.count * bar.length, 3),
            "mass_kg": round(bar.mass, 3),
        }
