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
from ifcslab.writing.members.cages import MemberCage, member_cages_of
from ifcslab.writing.members.groups import groups_by_kind
from slabengine.bars.schedule import Item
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
        stamps = stamps_for([c for _, each in own for c in each.checks], results.assumptions)
        if any(qualifier(group.lead) for group in groups):
            reason = Text("No earthquake's forces were put on the members that the table names so.")
            stamps.append(Stamp(Text("FOR GRAVITY ALONE"), [reason], MAGENTA))
        cages = {cage.row: cage for cage in member_cages_of(run) if cage.kind == kind}
        marks = []
        for group in groups:
            row = next((x for x in group.record.members if x in cages), group.record.members[0])
            shown = replace(group, design=members[row].design)
            marks.append(
                DrawnMark(shown, members[row].member, cages[row].groups if row in cages else ())
            )
        plans = _plans(own, pairs, run)
        notes = [Text("Checked to {code}.", code=results.code_title), *_notes(own, run)]
        yield MemberSchedule(kind, marks, plans, _items(list(cages.values())), stamps, notes, words)


def _plans(own: Sequence[Recorded], every: Sequence[Recorded], run: Run) -> KeyPlans:
    marks, beside = [], defaultdict[str, list[BaseGeometry]](list)
    uprights = [(x, y.member) for x, y in every if isinstance(y.member, BuildingMember)]
    lowest = {member.id: member.outline for _, member in reversed(uprights)}
    for record, result in own:
        member, storey = result.member, record.storey or record.floor
        level = member.top if isinstance(member, Footing) else None
        marks.append(PlacedMark(storey, record.mark, member.outline, level))
        if isinstance(member, Footing):
            beside[storey] += [lowest[load.id] for load in member.loads if load.id in lowest]
        elif member.kind == "corbel" and member.id in lowest:
            beside[storey].append(lowest[member.id])
    if own[0][0].kind != "footing":
        for record, member in uprights:
            if record.kind != own[0][0].kind or record.listed_only:
                beside[record.storey or record.floor].append(member.outline)
    whole = shapely.box(*shapely.total_bounds([each.member.outline for _, each in every]))
    shapes = {storey: shapely.GeometryCollection(each) for storey, each in beside.items()}
    return KeyPlans(marks, shapes, whole, run.results.grids)


def _items(cages: Sequence[MemberCage]) -> list[Item]:
    """One bar of each mark, with the count of all."""
    alike = defaultdict(list)
    for cage in cages:
        for mark, group in cage.groups:
            alike[mark].append(group)
    marks = sorted(alike, key=lambda mark: [(len(part), part) for part in mark.split(".")])
    return [
        Item(mark, (replace(alike[mark][0], count=sum(x.count for x in alike[mark])),))
        for mark in marks
    ]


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
    checks = [check for _, result in own for check in result.checks if check.demand]
    if pressures := [
        x.demand or 0.0 for x in checks if x.kind == "soil_pressure" and x.dim == Dim.PRESSURE
    ]:
        yield Text(
            "The footings press the ground by up to {pressure}, gross and at service loads. Have "
            "the ground confirmed before casting. The level of each one's top is in brackets.",
            pressure=Quantity(max(pressures), Dim.PRESSURE),
        )
    if forces := [x.demand or 0.0 for x in checks if x.key == "pile_load:compression"]:
        force = Quantity(max(forces), Dim.FORCE)
        yield Text("The piles carry up to {force} each, at service loads.", force=force)
