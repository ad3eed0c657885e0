"""The checks of columns and joints, made in one way."""

import re
from collections.abc import Iterable, Mapping
from dataclasses import replace
from typing import Any

from slabengine.checks.check import Check, Status
from slabengine.codes.rules.members.base import MemberLimit
from slabengine.members import LoadedMember
from slabengine.text import Text
from slabengine.units import Dim, Quantity


def compared(
    loaded: LoadedMember,
    key: str,
    title: Text,
    demand: float,
    capacity: float,
    dim: Dim,
    remedy: Text,
    otherwise: Status = Status.FAIL,
    **fields: Any,
) -> Check:
    """A check whose kind opens its key. The remedy shows only if it is not met."""
    fields.setdefault("elements", (loaded.member.id,))
    check = Check.compare(
        kind=key.partition(":")[0],
        key=key,
        title=title,
        demand=demand,
        capacity=capacity,
        dim=dim,
        at=loaded.member.section.centroid.coords[0],
        **fields,
    )
    return replace(check, status=otherwise, remedy=remedy) if check.status == "fail" else check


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
    return compared(
        loaded,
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
        **fields,
    )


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
