"""The worst case of each of a code's limits, as checks."""

from collections.abc import Iterable
from typing import Any

from slabengine.checks.check import Check, ratio_of
from slabengine.checks.members.limits import limit_check
from slabengine.codes.rules.members import MemberLimit


def worst_limits(kind: str, cases: Iterable[tuple[MemberLimit, dict[str, Any]]]) -> list[Check]:
    """Each case is a limit, with the fields of its check."""
    worst: dict[str, tuple[MemberLimit, dict[str, Any]]] = {}
    for limit, fields in cases:
        if limit.name not in worst or _ratio(limit) > _ratio(worst[limit.name][0]):
            worst[limit.name] = limit, fields
    return [limit_check(limit, kind, "worst", **fields) for limit, fields in worst.values()]


def _ratio(limit: MemberLimit) -> float:
    return round(ratio_of(limit.demand, limit.capacity), 9)
