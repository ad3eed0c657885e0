"""The findings of columns, walls and the other members: one for each cause."""

from collections import defaultdict
from collections.abc import Iterator
from dataclasses import dataclass
from functools import cached_property

from ifcslab.results.causes import MOST_APART, reason_of
from ifcslab.results.findings import GroupedFinding, rank, reviewed_findings
from ifcslab.results.ids import FindingId
from ifcslab.results.member_words import member_name
from ifcslab.results.places import PlaceNames
from ifcslab.results.schema import CheckedMember, CheckRecord, Results
from slabengine.checks.check import Status
from slabengine.text import Text

# Of kinds that are equally bad in one member, the first of these is the cause of the others.
ROOT_KINDS = ("soil_pressure", "axial_flexure", "punching")
LATERAL = "drift"  # the kind of the condition that a doubt of the lateral model puts on members
MOST_MARKS = 12  # that a sentence names


@dataclass(frozen=True, eq=False)
class MemberSpot:
    """The checks of one member that do not pass."""

    member: CheckedMember
    checks: tuple[CheckRecord, ...]  # worst first

    @property
    def lead(self) -> CheckRecord:
        return self.checks[0]

    @cached_property
    def kind(self) -> str:
        """The kind that names its cause, whichever has the highest ratio."""
        kinds = {c.kind for c in self.checks if c.urgency[:2] == self.lead.urgency[:2]}
        return next((kind for kind in ROOT_KINDS if kind in kinds), min(kinds))

    @property
    def elements(self) -> list[str]:
        return [self.member.global_id]


@dataclass(frozen=True, eq=False)
class MemberFinding(GroupedFinding[MemberSpot]):
    """One thing to mend or supply, in however many members."""

    @property
    def member(self) -> CheckedMember:
        """Where it is worst."""
        return self.spots[0].member

    @property
    def floor_names(self) -> list[str]:
        lowest_first = sorted(self.spots, key=lambda spot: spot.member.bottom_m or 0.0)
        return list(dict.fromkeys(s.member.floor for s in lowest_first if s.member.floor))

    @property
    def member_marks(self) -> list[str]:
        return list(dict.fromkeys(spot.member.mark for spot in self.spots))

    @property
    def where(self) -> str:
        return joined(member_name(self.member), self.member.floor or self.member.storey, self.place)

    @property
    def extent(self) -> Text | None:
        if len(self.spots) == 1:
            return None
        marks = ", ".join(self.member_marks[:MOST_MARKS])
        if left := len(self.member_marks[MOST_MARKS:]):
            marks = Text("{names} and {count} more", names=marks, count=left)
        return Text("In {count} members: {marks}.", count=len(self.spots), marks=marks)


def joined(*parts: str | None) -> str:
    """Those that there are, parted by commas."""
    text, *others = [part for part in parts if part] or [""]
    for other in others:
        text = Text("{floor}, {place}", floor=text, place=other)
    return text


def member_findings_of(results: Results, after: int | None = None) -> list[MemberFinding]:
    """The most dangerous first, numbered ``after`` those of the floors."""
    if after is None:
        after = sum(finding.subject == "floor" for finding in results.grouped_findings)
    places, found = PlaceNames(results.grids), []
    for cause, spots in _causes(results):
        # Where there is no ratio, as for soil with no stated limit, the largest demand leads.
        spots = sorted(spots, key=lambda s: (rank(s.lead), s.lead.demand or 0.0), reverse=True)
        at, status = spots[0].member.location_m, spots[0].lead.status
        present_id = FindingId.of(cause, status, spots)
        place = at and places.name(at)
        found.append(MemberFinding(f"{cause}:{status}", tuple(spots), place, present_id))
    return reviewed_findings(found, results.accepted, after)


def _causes(results: Results) -> Iterator[tuple[str, list[MemberSpot]]]:
    """Members fail alike by kind and size, and are left unchecked alike by the reason."""
    sizes = {group.mark: group.size for group in results.member_groups}
    alike: dict[tuple[str, Status], dict[str, list[MemberSpot]]] = defaultdict(dict)
    for spot in _spots(results):
        member, status = spot.member, spot.lead.status
        subject, size = f"{member.kind}:{spot.kind}", sizes.get(member.mark, "")
        if status == Status.NOT_CHECKED:
            subject, size = reason_of(spot.lead), ""
        elif spot.kind == LATERAL:
            subject, size = LATERAL, ""
        elif status == Status.CONDITIONAL:  # one note on the drawings meets it for all sizes
            size = ""
        alike[f"member:{subject}", status].setdefault(size, []).append(spot)
    for (subject, _), by_size in alike.items():
        if len(by_size) > MOST_APART:
            yield f"{subject}:", [spot for spots in by_size.values() for spot in spots]
        else:
            yield from ((f"{subject}:{size}", spots) for size, spots in by_size.items())


def _spots(results: Results) -> Iterator[MemberSpot]:
    for member in results.judged_members:
        unmet = [check for check in member.checks if check.status != Status.PASS]
        unmet.sort(key=lambda check: check.urgency, reverse=True)
        own = [check for check in unmet if check.kind != LATERAL]
        # What fails in a member has one cause; each of its conditions is a thing to do by itself.
        only_conditions = all(check.status == Status.CONDITIONAL for check in own)
        causes: dict[str, list[CheckRecord]] = defaultdict(list)
        for check in unmet:
            causes[check.kind if only_conditions or check.kind == LATERAL else ""].append(check)
        yield from (MemberSpot(member, tuple(checks)) for checks in causes.values())
