"""The members' results as records, with equal members under one mark."""

from __future__ import annotations

from collections import Counter, defaultdict
from collections.abc import Hashable, Iterator, Sequence
from typing import TYPE_CHECKING

import numpy as np
import shapely

from ifcslab.results.check_records import check_record, working
from ifcslab.results.inputs import Json, number
from ifcslab.results.member_words import KINDS, bars_text, size_text
from ifcslab.results.schema import CheckedMember, CheckRecord, MemberGroupRecord
from ifcslab.results.schema.members import is_of_strength
from slabengine.checks.check import Status
from slabengine.members import MemberResult, not_checked
from slabengine.model import BuildingMember, Column
from slabengine.model.building import MemberPart
from slabengine.units import MPA

if TYPE_CHECKING:
    from ifcslab.reading.reading import Reading
    from slabengine.model.building import Member

LISTED = "N"  # before the marks of members that are only listed
MILLIMETRES = 3  # decimals to which equal members agree


def member_records(
    reading: Reading, results: Sequence[MemberResult], said: dict[str, str]
) -> tuple[list[CheckedMember], list[MemberGroupRecord]]:
    """In the order of ``results``, then the concrete elements that have none."""
    results = [*results, *_without_result(reading, results)]
    members = [CheckedMember.model_validate(_member(r, reading), context=said) for r in results]
    groups, numbers = [], Counter[str]()
    for rows in _equal(results):
        rows.sort(key=lambda row: _urgency(members[row]), reverse=True)
        lead = results[rows[0]]
        letters = LISTED * lead.listed_only + KINDS[lead.member.kind][0]
        numbers[letters] += 1
        mark = f"{letters}-{numbers[letters]}"
        own = [results[row] for row in rows]
        groups.append(MemberGroupRecord.model_validate(_group(mark, rows, own), context=said))
        for row, member in zip(rows, _marked(mark, [members[x] for x in rows], own), strict=True):
            members[row] = member
    return members, groups


def _without_result(reading: Reading, results: Sequence[MemberResult]) -> Iterator[MemberResult]:
    """Each with the reason why it is no member. Only one that may bear raises a finding."""
    known = {(each.member.id, each.member.kind == "footing") for each in results}
    for global_id, element in sorted(reading.concrete_members.items()):
        info, kind = reading.elements[global_id], element.kind
        if (global_id, kind == "footing") in known:
            continue
        low, high = (info.bounds[2], info.bounds[5]) if info.bounds else (0.0, 0.0)
        plan = shapely.Polygon() if info.plan is None else info.plan
        part = MemberPart(id=global_id, kind=kind, outline=plan, bottom=low, top=high)
        check = not_checked(part, element.reason, name="role")
        yield MemberResult(part, (check,), listed_only=not element.may_bear)


def _member(result: MemberResult, reading: Reading) -> Json:
    member = result.member
    checks = [check_record(check, member, member.top) for check in result.checks]
    info, centre = reading.elements.get(member.id), member.outline.centroid
    dead, live = result.load or (None, None)
    at = None if centre.is_empty else (centre.x, centre.y, member.top)
    return {
        "global_id": member.id,
        "kind": member.kind,
        "storey": reading.storeys.get(member.floor) or (info.storey if info else ""),
        "status": result.status,
        "name": member.name if isinstance(member, MemberPart) else "",
        "floor": member.floor,
        "location_m": at and [round(each, 4) + 0.0 for each in at],
        "bottom_m": round(member.bottom, 4) + 0.0,
        "dead_kN": number(dead),
        "live_kN": number(live),
        "gravity_only": result.gravity_only,
        "listed_only": result.listed_only,
        "checks": checks,
    }


def _urgency(member: CheckedMember) -> tuple[int, int, float]:
    """Rounded, so that of identical members the first leads."""
    status, danger, ratio = check.urgency if (check := member.governing) else (0, 0, 0.0)
    return status, danger, round(ratio, 3)


def _marked(
    mark: str, members: Sequence[CheckedMember], results: Sequence[MemberResult]
) -> Iterator[CheckedMember]:
    """With their working. Of checks that pass, only the worst of each title and the first
    member's have it."""
    worked = set(map(id, (*_worst_of_each_title(members), *members[0].checks)))
    for member, result in zip(members, results, strict=True):
        checks = [
            record.model_copy(update=working(check))
            if check.status != Status.PASS or id(record) in worked
            else record
            for record, check in zip(member.checks, result.checks, strict=True)
        ]
        ratio = _telling_ratio(checks)
        yield member.model_copy(update={"mark": mark, "checks": checks, "max_ratio": ratio})


def _worst_of_each_title(members: Sequence[CheckedMember]) -> list[CheckRecord]:
    """Of equals, the first."""
    every = (check for member in members for check in member.checks)
    ranked = sorted(every, key=lambda check: round(check.overload, 3), reverse=True)
    return list({check.title: check for check in reversed(ranked)}.values())


def _telling_ratio(checks: Sequence[CheckRecord]) -> float | None:
    """The largest of strength, or of a check that does not pass."""
    telling = (c for c in checks if is_of_strength(c) or c.status != Status.PASS)
    return max((c.ratio for c in telling if c.ratio is not None), default=None)


def _equal(results: Sequence[MemberResult]) -> list[list[int]]:
    """The places of equal members: by kind, then from the lowest and the largest."""
    groups: dict[Hashable, list[int]] = defaultdict(list)
    for row in sorted(range(len(results)), key=lambda row: _order(results[row])):
        groups[_likeness(results[row])].append(row)
    return list(groups.values())


def _order(result: MemberResult) -> tuple[object, ...]:
    member = result.member
    steel = sum((b.count or 0) * b.size.area for b in result.design.bars) if result.design else 0
    level, area = round(member.bottom, 1), round(member.outline.area, MILLIMETRES)
    return result.listed_only, list(KINDS).index(member.kind), level, -area, -steel, member.id


def _likeness(result: MemberResult) -> Hashable:
    member, design = result.member, result.design
    if design is None:
        material = member.material if isinstance(member, BuildingMember) else None
        reasons = frozenset(getattr(c.note, "template", c.note) for c in result.checks)
        shape = None if result.status == Status.NOT_CHECKED else _sizes(result)
        return member.kind, result.status, result.listed_only, material, reasons, shape
    bars = tuple(map(bars_text, design.bars))
    section = sorted(_sizes(result)), round(design.outline.area, MILLIMETRES)
    verdict = result.status, result.gravity_only, design.source
    return member.kind, repr(section), member.concrete.fc, bars, _layout(result), verdict


def _layout(result: MemberResult) -> Hashable:
    """The distances of its bars from its middle, which no turn of the section changes."""
    assert result.design
    points = [point for bars in result.design.bars for point in bars.points]
    if not points or result.design.outline.is_empty:
        return ()
    reach = np.hypot(*(np.array(points) - result.design.outline.centroid.coords[0]).T)
    return tuple(np.sort(reach + 1e-5).round(MILLIMETRES - 1).tolist())


def _sizes(result: MemberResult) -> tuple[float, ...]:
    """As its design calls them, or else the sides of the rectangle around it."""
    if result.design and result.design.size:
        return tuple(round(each, MILLIMETRES) for each in result.design.size)
    box = shapely.oriented_envelope(result.member.outline)
    if not box.area:  # an element whose body was not read
        return ()
    sides = np.hypot(*np.diff(shapely.get_coordinates(box)[:3], axis=0).T)
    width, length = np.sort(sides).round(MILLIMETRES).tolist()
    if result.member.kind == "beam":  # by its section, whatever its span
        return width, round(result.member.top - result.member.bottom, MILLIMETRES)
    return width, length


def _is_round(member: Member) -> bool:
    first = member.pieces[0] if isinstance(member, BuildingMember) else None
    return isinstance(first, Column) and first.round


def _group(mark: str, rows: list[int], results: Sequence[MemberResult]) -> Json:
    lead, design = results[0], results[0].design
    sizes = _sizes(lead)
    is_round = _is_round(lead.member) or (lead.member.kind == "joint" and len(sizes) == 1)
    one_size = design or all(_sizes(each) == sizes for each in results[1:])
    notes = (note for each in results for note in each.assumptions)
    return {
        "mark": mark,
        "kind": lead.member.kind,
        "status": lead.status,
        "members": rows,
        "size": size_text(sizes[:1] if is_round else sizes, is_round) if one_size else "",
        "fc_MPa": number(lead.member.concrete.fc / MPA) if design else None,
        "bars": list(map(bars_text, design.bars)) if design else [],
        "source": design.source if design and design.bars else None,
        "assumptions": list(dict.fromkeys(notes)),
    }
