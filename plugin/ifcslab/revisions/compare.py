"""Two runs side by side: floors, members and checks paired, and each trend given its cause."""

import math
from bisect import bisect_right
from collections.abc import Iterator, Sequence

import shapely

from ifcslab.results import FloorRecord, Results
from ifcslab.results.places import PlaceNames
from ifcslab.results.schema import FloorInputs
from ifcslab.revisions.alignment import Alignment, align, pair_floors
from ifcslab.revisions.checked_members import member_check_changes
from ifcslab.revisions.checks import AlignedCheck, CheckPair, aligned_checks, pair_checks, trend_of
from ifcslab.revisions.floors import floor_changes
from ifcslab.revisions.lateral import lateral_changes, lateral_check_changes
from ifcslab.revisions.members import MemberPair, member_changes, members_of, pair_members
from ifcslab.revisions.pairing import picked
from ifcslab.revisions.review import review_changes
from ifcslab.revisions.schema import CheckChange, Diff, FloorDiff, ModelChange, Movement, Trend
from slabengine.checks.check import Status
from slabengine.text import Text
from slabengine.units import Dim, Quantity

BESIDE = 1.5  # metres from a check, within which a change is its likeliest cause
REACH = 9.0  # beyond which a change is no likely cause: a long span
MOST_CAUSES = 4


def compare(old: Results, new: Results) -> Diff:
    alignment, places = align(old, new), PlaceNames(new.grids)
    changes = [*_building_changes(old, new), *lateral_changes(old, new)]
    floors = []
    for i, j in pair_floors(old, new, alignment):
        before, after = picked(old.floors, i), picked(new.floors, j)
        floor = _floor_diff(before, after, alignment, places, changes)
        if floor.changes or floor.checks or floor.old_status != floor.new_status:
            floors.append(floor)
    x, y = alignment.shift
    movement = Movement(
        angle_deg=round(math.degrees(alignment.angle), 8), shift_m=(x, y, round(alignment.rise, 4))
    )
    notes: list[str] = list(_notes(old, new, alignment))
    return Diff(
        provisional=new.provisional,
        movement=movement,
        notes=notes,
        changes=changes,
        floors=floors,
        review=list(review_changes(old, new)),
        members=member_check_changes(old, new, alignment, changes),
        lateral=lateral_check_changes(old, new, alignment, changes),
    )


def _building_changes(old: Results, new: Results) -> Iterator[ModelChange]:
    for kind, name, before, after, differs in (
        (
            "code",
            Text("Code"),
            old.code_title or old.code,
            new.code_title or new.code,
            old.code != new.code,
        ),
        (
            "version",
            Text("Version of ifcslab"),
            old.version,
            new.version,
            old.version != new.version,
        ),
    ):
        if differs:
            text = Text(
                "{name}: from {old} to {new}.", name=name, old=before or "-", new=after or "-"
            )
            yield ModelChange(kind=kind, text=text)


def _notes(old: Results, new: Results, alignment: Alignment) -> Iterator[Text]:
    if alignment != Alignment():
        yield Text(
            "The model's coordinates changed: it was turned by {angle:z.1f}°, its origin moved by "
            "{shift} and its levels by {rise}. Places are those of the newer model.",
            angle=math.degrees(alignment.angle),
            shift=Quantity(round(math.hypot(*alignment.shift), 2), Dim.LENGTH),
            rise=Quantity(round(alignment.rise, 2), Dim.LENGTH),
        )
    if any(floor.inputs is None for floor in (*old.floors, *new.floors)):
        yield Text("One of the files does not record its model, so causes may be missing.")


def _floor_diff(
    old: FloorRecord | None,
    new: FloorRecord | None,
    alignment: Alignment,
    places: PlaceNames,
    general: list[ModelChange],
) -> FloorDiff:
    """``general`` holds the changes to the whole building."""
    changes, pairs = _paired(old, new, alignment, places) if old and new else _unpaired(new)
    checks = [found for pair in pairs if (found := _check_change(*pair, general + changes, places))]
    if old and new and not all(check.causes for check in checks):
        assumed = list(_assumed(old, new))
        changes += assumed
        checks = _with_causes(checks, assumed[:MOST_CAUSES])
    (old_name, old_status), (new_name, new_status) = _state(old), _state(new)
    return FloorDiff(
        old_name=old_name,
        new_name=new_name,
        old_status=old_status,
        new_status=new_status,
        changes=changes,
        checks=sorted(checks, key=_order),
    )


def _state(floor: FloorRecord | None) -> tuple[str | None, Status | None]:
    return (floor.name, floor.status) if floor else (None, None)


def _with_causes(checks: list[CheckChange], causes: list[ModelChange]) -> list[CheckChange]:
    """Those that have no cause of their own are given these."""
    return [c if c.causes else c.model_copy(update={"causes": causes}) for c in checks]


def _unpaired(new: FloorRecord | None) -> tuple[list[ModelChange], list[CheckPair]]:
    """For a floor that only one run has: the ``new`` one, or else the old."""
    if new is None:
        text = Text("The floor was removed, or is no longer read as one.")
        return [ModelChange(kind="floor_removed", text=text)], []
    added = ModelChange(kind="floor_added", text=Text("The floor was added."), elements=new.slabs)
    return [added], [(None, check) for check in aligned_checks(new, Alignment(), {})]


def _paired(
    old: FloorRecord, new: FloorRecord, alignment: Alignment, places: PlaceNames
) -> tuple[list[ModelChange], list[CheckPair]]:
    """For a floor that both runs have: what changed in its model, and its checks in pairs."""
    changes = list(floor_changes(old, new, alignment, places))
    members: list[MemberPair] = []
    turned = False
    if old.inputs and new.inputs:
        members = pair_members(
            members_of(old.inputs, alignment), members_of(new.inputs, Alignment())
        )
        turned = _axes_swapped(old.inputs, new.inputs, alignment)
    for before, after in members:
        changes += member_changes(before, after, places)
    old_ids, new_ids = _newer_ids(members, old.slabs, new.slabs)
    olds = aligned_checks(old, alignment, old_ids, turned)
    pairs = list(pair_checks(olds, aligned_checks(new, Alignment(), new_ids)))
    if new.method is None or any(_newly_unchecked(*pair) for pair in pairs):
        pairs = [pair for pair in pairs if pair[1]]  # a check that is gone may not have been made
    return changes, pairs


def _axes_swapped(old: FloorInputs, new: FloorInputs, alignment: Alignment) -> bool:
    """Whether the old floor's x lies nearer to the new floor's y than to its x."""
    turn = math.radians(new.angle_deg - old.angle_deg) - alignment.angle
    return abs(math.sin(turn)) > math.sqrt(0.5)


def _newer_ids(
    members: list[MemberPair], old_slabs: Sequence[str], new_slabs: Sequence[str]
) -> tuple[dict[str, str], dict[str, str]]:
    """For the old run and for the new, each member's id in the new run."""
    old_ids, new_ids = {}, {}
    for before, after in members:
        # A void in a slab's profile has that slab's id, and the slab is no member.
        if after and after.id not in new_slabs:
            new_ids[after.id] = after.id
        if before is None or before.id in old_slabs:
            continue
        if after:
            old_ids[before.id] = after.id
        else:
            old_ids.setdefault(before.id, before.id)
    return old_ids, new_ids


def _newly_unchecked(old: AlignedCheck | None, new: AlignedCheck | None) -> bool:
    return old is None and new is not None and new.check.status == Status.NOT_CHECKED


def _check_change(
    old: AlignedCheck | None,
    new: AlignedCheck | None,
    changes: Sequence[ModelChange],
    places: PlaceNames,
) -> CheckChange | None:
    before, after, latest = old.check if old else None, new.check if new else None, new or old
    if latest is None or (trend := trend_of(before, after)) is None:
        return None
    return CheckChange(
        trend=trend,
        title=latest.check.title or latest.check.kind,
        place=places.name(latest.at) if latest.at else None,
        at_m=latest.at,
        elements=latest.elements,
        old=before,
        new=after,
        causes=_causes(latest, changes),
    )


def _causes(check: AlignedCheck, changes: Sequence[ModelChange]) -> list[ModelChange]:
    """Changes beside the check, then those of the whole floor, then the nearest of the others."""
    general = [change for change in changes if not change.points_m]
    local = [change for change in changes if change.points_m]
    if check.at is None:
        return (general + local)[:MOST_CAUSES]
    local.sort(key=lambda change: _gap(check, change))
    beside, farther = _within_reach(check, local)
    general.sort(key=lambda change: change.kind == "method")  # a new method is often an effect
    return (beside + general + farther)[:MOST_CAUSES] or local[:1]


def _within_reach(
    check: AlignedCheck, nearest_first: list[ModelChange]
) -> tuple[list[ModelChange], list[ModelChange]]:
    """The changes beside a check, and the others that are not much farther than the nearest."""
    gaps = [_gap(check, change) for change in nearest_first]
    reach = min(REACH, min(gaps, default=0.0) + 2 * BESIDE)
    beside, within = bisect_right(gaps, BESIDE), bisect_right(gaps, reach)
    return nearest_first[:beside], nearest_first[beside:within]


def _gap(check: AlignedCheck, change: ModelChange) -> float:
    """An opening that the check names counts as touching it."""
    if change.kind.startswith("opening") and set(check.elements) & set(change.elements):
        return 0.0
    return shapely.Point(check.at or ()).distance(shapely.MultiPoint(change.points_m).convex_hull)


def _assumed(old: FloorRecord, new: FloorRecord) -> Iterator[ModelChange]:
    """Changed assumptions: the causes of last resort, where no recorded input changed."""
    for text in new.assumptions:
        if text not in old.assumptions:
            yield ModelChange(kind="assumption", text=Text("Now assumed: {text}", text=text))
    for text in old.assumptions:
        if text not in new.assumptions:
            yield ModelChange(kind="assumption", text=Text("No longer assumed: {text}", text=text))


def _order(change: CheckChange) -> tuple[int, int, int, float]:
    severity, danger, ratio = max(check.urgency for check in (change.old, change.new) if check)
    return list(Trend).index(change.trend), -severity, -danger, -ratio
