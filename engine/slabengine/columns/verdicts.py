"""The checks of columns and joints: where they are, and which of them are shown."""

import re
from collections.abc import Iterable, Mapping
from typing import Any

from slabengine.checks.check import Check, Status, ratio_of
from slabengine.codes.rules.members.base import MemberLimit
from slabengine.columns.framing import head_of
from slabengine.members import LoadedMember
from slabengine.members.sizing import judged
from slabengine.text import Text
from slabengine.units import Quantity


def on(loaded: LoadedMember, *others: str) -> dict[str, Any]:
    """The place and the elements of a check of a column or its joint, for `judged`."""
    return {"at": head_of(loaded).axes.origin, "elements": (loaded.member.id, *others)}


def limited(
    loaded: LoadedMember,
    kind: str,
    limit: MemberLimit,
    remedy: Text,
    symbols: Mapping[str, Quantity] | None = None,
    **fields: Any,
) -> Check:
    """The check of a limit, whose values are the sides of its formula and the `symbols` in it."""
    used = re.findall(r"[\w']+", limit.formula)
    sides = zip(limit.formula.split(" ≤ "), (limit.demand, limit.capacity), strict=False)
    values = {name: Quantity(float(value), limit.dim) for name, value in sides if name.isalpha()}
    return judged(
        f"{kind}:{limit.name}",
        limit.title,
        limit.demand,
        limit.capacity,
        limit.dim,
        limit.remedy or remedy,
        Status(limit.otherwise),
        clause=limit.clause,
        formula=limit.formula,
        values=values | {name: each for name, each in (symbols or {}).items() if name in used},
        **on(loaded) | fields,
    )


def decisive(limits: Iterable[MemberLimit]) -> list[MemberLimit]:
    """Those that are not met; or else the nearest to that."""
    every = list(limits)
    nearest = sorted(every, key=lambda each: -round(ratio_of(each.demand, each.capacity), 6))
    return [each for each in every if not each.met] or nearest[:1]


def governing(checks: Iterable[Check]) -> list[Check]:
    """Of each kind, those that do not pass; or else the nearest to failing."""
    kinds: dict[str, list[Check]] = {}
    for check in checks:
        kinds.setdefault(check.kind, []).append(check)
    return [
        check
        for own in kinds.values()
        for check in [each for each in own if each.status != "pass"]
        or [max(own, key=lambda each: round(each.ratio or 0.0, 6))]
    ]
