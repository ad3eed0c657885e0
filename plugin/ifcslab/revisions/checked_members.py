"""What became of the checks of columns, walls and the other members between two runs."""

import math
from collections import defaultdict
from collections.abc import Iterator

from ifcslab.results import CheckRecord, Results, quantity
from ifcslab.results.member_findings import joined
from ifcslab.results.member_words import member_name, qualifier
from ifcslab.results.places import PlaceNames
from ifcslab.results.schema import CheckedMember, MemberGroupRecord
from ifcslab.results.schema.members import is_of_strength
from ifcslab.revisions.alignment import SAME_LEVEL, Alignment
from ifcslab.revisions.checks import trend_of
from ifcslab.revisions.schema import CheckChange, ModelChange, Trend
from slabengine.checks.check import Status
from slabengine.text import Text

IN_PLACE = 0.5  # metres in plan, within which a member with a new GlobalId is the same
MORE_LOAD = 0.02  # a smaller change of load is no cause

Changed = tuple[Trend, CheckRecord | None, CheckRecord | None]
Difference = tuple[Text, object, object]  # its name, what it was, and what it is


def member_check_changes(
    old: Results, new: Results, alignment: Alignment, general: list[ModelChange]
) -> list[CheckChange]:
    """The gravest change of each member. Results with no members are not compared."""
    if not (old.members and new.members):
        return []
    places = PlaceNames(new.grids)
    groups = [{group.mark: group for group in run.member_groups} for run in (old, new)]
    changes = []
    for before, after in _pairs(old, new, alignment):
        if found := min(_changed(before, after), key=_gravity, default=None):
            causes = _causes(before, after, groups)
            changes.append(_change(found, before, after, [*causes, *general], places))
    return sorted(changes, key=lambda each: _gravity((each.trend, each.old, each.new)))


def _pairs(
    old: Results, new: Results, alignment: Alignment
) -> Iterator[tuple[CheckedMember | None, CheckedMember | None]]:
    """At one level: by GlobalId, and then by place."""
    left: dict[str, list[CheckedMember]] = defaultdict(list)
    for member in old.judged_members:
        left[member.global_id].append(member)
    unpaired = []
    for member in new.judged_members:
        if match := _nearest(member, left[member.global_id], alignment, math.inf):
            yield match, member
        else:
            unpaired.append(member)
    rest = [member for members in left.values() for member in members]
    for member in unpaired:
        yield _nearest(member, rest, alignment, IN_PLACE), member
    yield from ((member, None) for member in rest)


def _nearest(
    member: CheckedMember, olds: list[CheckedMember], alignment: Alignment, reach: float
) -> CheckedMember | None:
    """The one of ``olds`` that a member was, which is taken out of them."""
    x, y, z = member.location_m or (0.0, 0.0, 0.0)
    gaps = {}
    for index, other in enumerate(olds):
        at = other.location_m or (0.0, 0.0, 0.0)
        if other.kind == member.kind and abs(at[2] + alignment.rise - z) < SAME_LEVEL:
            gaps[index] = math.dist(alignment.points(at[:2])[0], (x, y))
    best = min(gaps, key=gaps.__getitem__, default=None)
    return olds.pop(best) if best is not None and gaps[best] <= reach else None


def _changed(old: CheckedMember | None, new: CheckedMember | None) -> Iterator[Changed]:
    before, after = ({c.key: c for c in member.checks} if member else {} for member in (old, new))
    for key in before | after:
        pair = before.get(key), after.get(key)
        telling = any(c and (c.status != Status.PASS or is_of_strength(c)) for c in pair)
        if telling and (trend := trend_of(*pair)):
            yield trend, *pair


def _gravity(changed: Changed) -> tuple[bool, int, float]:
    """A change of status comes before one of ratio."""
    trend, old, new = changed
    was, now = (check.status if check else Status.PASS for check in (old, new))
    return was == now, list(Trend).index(trend), -max(c.overload for c in (old, new) if c)


def _change(
    changed: Changed,
    old: CheckedMember | None,
    new: CheckedMember | None,
    causes: list[ModelChange],
    places: PlaceNames,
) -> CheckChange:
    (trend, before, after), member = changed, new or old
    check = after or before
    assert member and check
    at = new.location_m if new else None
    where = joined(member.floor or member.storey, at and places.name(at), qualifier(member))
    return CheckChange(
        trend=trend,
        title=Text("{role}: {bars}", role=member_name(member), bars=check.title),
        place=Text("({place})", place=where) if where else None,
        at_m=at and at[:2],
        elements=[member.global_id],
        old=before,
        new=after,
        causes=causes,
    )


def _causes(
    old: CheckedMember | None,
    new: CheckedMember | None,
    groups: list[dict[str, MemberGroupRecord]],
) -> Iterator[ModelChange]:
    if not (old and new):
        text = Text("The member is new.") if new else Text("The member was removed.")
        yield ModelChange(kind="member", text=text)
        return
    marks = groups[0][old.mark], groups[1][new.mark]
    differences = (*_section_changes(*marks), *_load_changes(old, new), *_bar_changes(*marks))
    for name, was, now in differences:
        text = Text("{name}: from {old} to {new}.", name=name, old=was, new=now)
        yield ModelChange(kind="member", text=text, elements=[new.global_id])
    if old.gravity_only != new.gravity_only:
        text = Text("Only one of the runs has the earthquake's forces.")
        yield ModelChange(kind="member", text=text)


def _section_changes(old: MemberGroupRecord, new: MemberGroupRecord) -> Iterator[Difference]:
    """One that was not designed has only the size of its outline."""
    if old.size and new.size and old.size != new.size and bool(old.fc_MPa) == bool(new.fc_MPa):
        yield Text("Size"), old.size, new.size
    if old.fc_MPa and new.fc_MPa and old.fc_MPa != new.fc_MPa:
        yield Text("Concrete"), quantity(old.fc_MPa, "MPa"), quantity(new.fc_MPa, "MPa")


def _bar_changes(old: MemberGroupRecord, new: MemberGroupRecord) -> Iterator[Difference]:
    """Designed bars follow from the other changes, and are no cause."""
    if old.bars != new.bars and {old.source, new.source} - {"designed", None}:
        yield Text("Bars"), tuple(old.bars) or "-", tuple(new.bars) or "-"


def _load_changes(old: CheckedMember, new: CheckedMember) -> Iterator[Difference]:
    loads = (Text("Dead"), old.dead_kN, new.dead_kN), (Text("Live"), old.live_kN, new.live_kN)
    for name, was, now in loads:
        if was is not None and now is not None and abs(now - was) > MORE_LOAD * abs(was):
            yield name, quantity(was, "kN"), quantity(now, "kN")
