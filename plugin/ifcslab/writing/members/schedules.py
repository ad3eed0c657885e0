"""What the drawings show of each kind of member."""

from __future__ import annotations

from collections import defaultdict
from collections.abc import Iterator, Sequence
from dataclasses import replace
from typing import TYPE_CHECKING

import shapely
from shapely.geometry.base import BaseGeometry

from ifcslab.results.member_words import qualifier
from ifcslab.results.schema import CheckedMember
from ifcslab.writing.drawings.lettering import Lettering
from ifcslab.writing.drawings.paper import MAGENTA
from ifcslab.writing.drawings.stamps import Stamp, stamps_for
from ifcslab.writing.drawings.views.key_plans import KeyPlans, PlacedMark
from ifcslab.writing.drawings.views.members import DrawnMark, MemberSchedule
from ifcslab.writing.members.cages import MemberCage, as_cut, member_cages_of
from ifcslab.writing.members.groups import MemberGroup, groups_by_kind
from slabengine.bars.schedule import Item
from slabengine.checks.check import Check
from slabengine.model import BuildingMember
from slabengine.model.footings import Footing
from slabengine.results import MemberResult
from slabengine.text import Text
from slabengine.units import Dim, Quantity

if TYPE_CHECKING:
    from ifcslab.run import Run

Recorded = tuple[CheckedMember, MemberResult]


def member_schedules(run: Run, words: Lettering) -> Iterator[MemberSchedule]:
    """One for each kind in which anything was designed or verified."""
    results, members = run.results, run.outcome.members
    pairs = sorted(zip(results.members, members, strict=False), key=lambda x: x[1].member.top)
    for kind, groups in groups_by_kind(run).items():
        if not any(group.design and group.design.bars for group in groups):
            continue
        own = [(x, result) for x, result in pairs if x.kind == kind and not x.listed_only]
        cages = [cage for cage in member_cages_of(run) if cage.kind == kind]
        marks, stamps = list(_drawn_marks(groups, cages, run)), _stamps(own, groups, run)
        plans = _plans(own, pairs, run)
        notes = [Text("Checked to {code}.", code=results.code_title), *_notes(own, run)]
        yield MemberSchedule(kind, groups, marks, plans, _items(cages), stamps, notes, words)


def _stamps(own: Sequence[Recorded], groups: Sequence[MemberGroup], run: Run) -> list[Stamp]:
    checks = [check for _, result in own for check in result.checks]
    stamps = stamps_for(checks, run.results.assumptions)
    if any(qualifier(group.lead) for group in groups):
        reason = Text("No earthquake's forces were put on the members that the table names so.")
        stamps.append(Stamp(Text("FOR GRAVITY ALONE"), [reason], MAGENTA))
    return stamps


def _drawn_marks(
    groups: Sequence[MemberGroup], cages: Sequence[MemberCage], run: Run
) -> Iterator[DrawnMark]:
    """Each mark that has a design is drawn as the first of its members that has a cage."""
    bars = {cage.row: cage.groups for cage in cages}
    for group in (each for each in groups if each.design):
        row = next((x for x in group.record.members if x in bars), group.record.members[0])
        result = run.outcome.members[row]
        yield DrawnMark(replace(group, design=result.design), result.member, bars.get(row, ()))


def _plans(own: Sequence[Recorded], every: Sequence[Recorded], run: Run) -> KeyPlans:
    """The members of one kind, among the columns and walls that help to find them."""
    uprights = [(x, y) for x, y in every if isinstance(y.member, BuildingMember)]
    beside = defaultdict[str, list[BaseGeometry]](list)
    for record, outline in (*_hosts(own, uprights), *_others(own[0][0].kind, uprights)):
        beside[_storey(record)].append(outline)
    shapes = {storey: shapely.GeometryCollection(each) for storey, each in beside.items()}
    whole = shapely.box(*shapely.total_bounds([each.member.outline for _, each in every]))
    return KeyPlans([_placed_mark(*each) for each in own], shapes, whole, run.results.grids)


def _storey(record: CheckedMember) -> str:
    return record.storey or record.floor


def _placed_mark(record: CheckedMember, result: MemberResult) -> PlacedMark:
    member = result.member
    level = member.top if isinstance(member, Footing) else None
    return PlacedMark(_storey(record), record.mark, member.outline, level)


def _hosts(
    own: Sequence[Recorded], uprights: Sequence[Recorded]
) -> Iterator[tuple[CheckedMember, BaseGeometry]]:
    """With each footing, what stands on it; with each corbel, its column or wall."""
    lowest = {each.member.id: each.member.outline for _, each in reversed(uprights)}
    for record, result in own:
        member = result.member
        if isinstance(member, Footing):
            yield from ((record, lowest[load.id]) for load in member.loads if load.id in lowest)
        elif member.kind == "corbel" and member.id in lowest:
            yield record, lowest[member.id]


def _others(
    kind: str, uprights: Sequence[Recorded]
) -> Iterator[tuple[CheckedMember, BaseGeometry]]:
    """The columns and walls that have no mark on the plans of a kind. Footings show none."""
    if kind == "footing":
        return
    for record, result in uprights:
        if record.kind != kind or record.listed_only:
            yield record, result.member.outline


def _items(cages: Sequence[MemberCage]) -> list[Item]:
    """One bar of each mark, with the count of all."""
    alike = defaultdict(list)
    for cage in cages:
        for mark, group in cage.groups:
            alike[mark].append(group)
    marks = sorted(alike, key=lambda mark: [(len(part), part) for part in mark.split(".")])
    return [Item(mark, (as_cut(alike[mark]),)) for mark in marks]


def _notes(own: Sequence[Recorded], run: Run) -> Iterator[Text]:
    """On its materials; and for footings, on what the ground must give."""
    steels = {each.floor.name: each.floor.steel for each in run.outcome.floors}
    members = [result.member for _, result in own]
    yields = {steels.get(x.floor, run.reading.building.steel).fy for x in members}
    yield Text(
        "Concrete: f'c = {fc}. Bars: fy = {fy}, deformed.",
        fc=tuple(Quantity(x, Dim.STRESS) for x in sorted({x.concrete.fc for x in members})),
        fy=tuple(Quantity(x, Dim.STRESS) for x in sorted(yields)),
    )
    yield from _ground_notes([check for _, result in own for check in result.checks])


def _ground_notes(checks: Sequence[Check]) -> Iterator[Text]:
    on_soil = (x for x in checks if (x.kind, x.dim) == ("soil_pressure", Dim.PRESSURE))
    if pressures := [x.demand for x in on_soil if x.demand]:
        yield Text(
            "The footings press the ground by up to {pressure}, gross and at service loads. Have "
            "the ground confirmed before casting. The level of each one's top is in brackets.",
            pressure=Quantity(max(pressures), Dim.PRESSURE),
        )
    if forces := [x.demand for x in checks if x.demand and x.key == "pile_load:compression"]:
        force = Quantity(max(forces), Dim.FORCE)
        yield Text("The piles carry up to {force} each, at service loads.", force=force)
