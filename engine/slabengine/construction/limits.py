"""The worst case of each of a code's limits, as checks."""

from collections.abc import Iterable
from typing import Any

from slabengine.checks.check import Check
from slabengine.checks.members.limits import limit_check, worst_cases
from slabengine.codes.rules.members import MemberLimit


def worst_limit_checks(
    kind: str, cases: Iterable[tuple[MemberLimit, dict[str, Any]]]
) -> list[Check]:
    """Each case is a limit, with the fields of its check."""
    worst = worst_cases(cases, lambda case: case[0])
    return [limit_check(limit, kind, "worst", **fields) for limit, fields in worst]
