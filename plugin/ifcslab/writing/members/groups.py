"""Equal members, as the reports and the drawings show them."""

from __future__ import annotations

from collections import defaultdict
from dataclasses import dataclass
from functools import cached_property
from typing import TYPE_CHECKING

from ifcslab.results.member_words import KINDS
from ifcslab.results.places import PlaceNames
from ifcslab.results.schema import CheckedMember, CheckRecord, MemberGroupRecord
from slabengine.model.member_design import MemberDesign
from slabengine.text import Text

if TYPE_CHECKING:
    from ifcslab.run import Run

MOST_PLACES = 6  # named beside a mark


@dataclass(frozen=True, eq=False)
class MemberGroup:
    """The members of one mark, the worst first, with the design of that one."""

    record: MemberGroupRecord
    members: list[CheckedMember]
    design: MemberDesign | None

    @property
    def lead(self) -> CheckedMember:
        return self.members[0]

    @property
    def storeys(self) -> str:
        """Lowest first."""
        by_level = sorted(self.members, key=lambda member: member.bottom_m or 0.0)
        return ", ".join(dict.fromkeys(filter(None, (m.storey or m.floor for m in by_level))))

    @cached_property
    def worst_checks(self) -> list[tuple[CheckedMember, CheckRecord]]:
        """The worst of each title among its members, in the order in which they were made."""
        by_title = defaultdict(list)
        for member in self.members:
            for check in member.checks:
                by_title[check.title, check.kind == "input" and check.note].append((member, check))
        return [max(found, key=_worked_and_worst) for found in by_title.values()]

    def crossings(self, places: PlaceNames) -> str:
        """Those of the grid at which its members stand."""
        at = (places.crossing(m.location_m) for m in self.members if m.location_m)
        names = sorted(set(filter(None, at)))
        if left := len(names[MOST_PLACES:]):
            return Text(
                "{names} and {count} more", names=", ".join(names[:MOST_PLACES]), count=left
            )
        return ", ".join(names)


def _worked_and_worst(found: tuple[CheckedMember, CheckRecord]) -> tuple[int, bool, float]:
    check = found[1]
    return check.status.severity, bool(check.formula), check.overload


def groups_by_kind(run: Run) -> dict[str, list[MemberGroup]]:
    """The groups that are judged, in the order of the kinds."""
    results, designs = run.results, dict(enumerate(each.design for each in run.outcome.members))
    kinds: dict[str, list[MemberGroup]] = {kind: [] for kind in KINDS}
    for record in results.member_groups:
        members = [results.members[row] for row in record.members]
        if not members[0].listed_only:
            kinds[record.kind].append(MemberGroup(record, members, designs.get(record.members[0])))
    return {kind: groups for kind, groups in kinds.items() if groups}
