"""Turns a code's limit on a size into a check, and rounds the sizes that remedies name."""

import math
from collections import defaultdict
from collections.abc import Callable, Iterable
from dataclasses import replace
from typing import Any, TypeVar

from slabengine.checks.check import Check, Status, ratio_of
from slabengine.codes.rules.members import MemberLimit, Section
from slabengine.text import Text
from slabengine.units import MM, Dim, Quantity

STEP = 10 * MM
MOST_EXTRA = 1.0  # the most depth that a remedy adds

Case = TypeVar("Case")


def rounded_up(size: float, step: float = STEP) -> Quantity:
    """A size that can be built."""
    return Quantity(math.ceil(size / step - 1e-6) * step, Dim.SIZE)


def least_extra(works: Callable[[float], bool]) -> float | None:
    """The least added depth, to the centimetre, for which ``works`` holds, if there is one."""
    low, high = 0, 1
    while not works(high * STEP):
        if high * STEP >= MOST_EXTRA:
            return None
        low, high = high, min(math.ceil(1.5 * high), round(MOST_EXTRA / STEP))
    while high - low > 1:
        middle = (low + high) // 2
        low, high = (low, middle) if works(middle * STEP) else (middle, high)
    return high * STEP


def largest_share(works: Callable[[float], bool]) -> float:
    """The largest share of its load, under 1, with which a member that fails would work."""
    low, high = 0.0, 1.0
    for _ in range(10):
        middle = (low + high) / 2
        low, high = (middle, high) if works(middle) else (low, middle)
    return low


def deepened(section: Section, extra: float) -> Section:
    return replace(section, depth=section.depth + extra, height=section.height + extra)


def thicker_slab(thickness: float, extra: float | None) -> Text:
    if extra is None:
        return Text(
            "A thicker slab gains weight here about as fast as strength: add a beam or a support, "
            "or shorten the span."
        )
    if extra > thickness:
        return Text(
            "No practical thickness is enough here: add a beam or a support, or see whether one "
            "is missing from the model."
        )
    return Text(
        "Make the slab about {thickness} thick here, or shorten its span.",
        thickness=rounded_up(thickness + extra),
    )


def limit_check(limit: MemberLimit, kind: str, key: str, **fields: Any) -> Check:
    check = Check.compare(
        kind=kind,
        key=f"{kind}:{key}:{limit.name}",
        title=limit.title,
        clause=limit.clause,
        demand=limit.demand,
        capacity=limit.capacity,
        dim=limit.dim,
        formula=limit.formula,
        **fields,
    )
    if check.status != Status.FAIL:
        return check
    check = replace(check, status=Status(limit.otherwise), remedy=limit.remedy or _remedy(limit))
    return replace(check, note=check.remedy) if check.status == Status.NOT_CHECKED else check


def worst_limits(limits: Iterable[MemberLimit]) -> tuple[MemberLimit, ...]:
    """Of the limits that share a name, the one nearest to being broken."""
    return worst_cases(limits, lambda limit: limit)


def worst_cases(cases: Iterable[Case], limit_of: Callable[[Case], MemberLimit]) -> tuple[Case, ...]:
    """For each name of limit, the case nearest to breaking it. Of equals, the first."""
    by_name: dict[str, list[Case]] = defaultdict(list)
    for case in cases:
        by_name[limit_of(case).name].append(case)
    return tuple(max(own, key=lambda case: _ratio(limit_of(case))) for own in by_name.values())


def _ratio(limit: MemberLimit) -> float:
    return round(ratio_of(limit.demand, limit.capacity), 9)


def at_least(subject: Text, least: Quantity) -> Text:
    return Text("{subject}: make it at least {least}.", subject=subject, least=least)


def _remedy(limit: MemberLimit) -> Text:
    if limit.at_least:
        return at_least(limit.title, Quantity(limit.demand, limit.dim))
    most = Quantity(limit.capacity, limit.dim)
    return Text("{subject}: keep it within {most}.", subject=limit.title, most=most)
