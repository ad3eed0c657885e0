"""A column or wall that is not the prism that it was checked as cannot pass."""

from collections.abc import Iterator, Sequence
from dataclasses import replace

from slabengine.members.verdicts import not_checked
from slabengine.model import BuildingMember
from slabengine.model.building import ShaftDoubt
from slabengine.results import MemberResult


def with_shaft_doubts(
    results: Sequence[MemberResult], doubts: Sequence[ShaftDoubt]
) -> Iterator[MemberResult]:
    reasons = {(each.id, each.top): each.reason for each in doubts}
    for result in results:
        member = result.member
        if isinstance(member, BuildingMember) and (reason := reasons.get((member.id, member.top))):
            result = replace(
                result, checks=(not_checked(member, reason, name="shaft"), *result.checks)
            )
        yield result
