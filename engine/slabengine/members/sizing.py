"""Bars to choose from, and checks with a remedy, for walls, corbels and diaphragms."""

import math
from collections.abc import Iterable
from dataclasses import replace
from functools import cache
from typing import Any, NamedTuple

import numpy as np

from slabengine.checks.check import Check, Status
from slabengine.checks.members import limits
from slabengine.codes.code import Code
from slabengine.codes.rules.bars import Bond
from slabengine.codes.rules.columns import Symbols
from slabengine.model import Concrete, Steel
from slabengine.model.bars import BarSize
from slabengine.text import Text
from slabengine.units import MM, Dim, Quantity

SPACINGS = tuple(each * MM for each in (450, 400, 350, 300, 250, 200, 150, 125, 100))
SMALLEST = 7.9 * MM
LENGTH_STEP = 50 * MM
SLIGHT_MOMENTS = Text("Slenderness in single curvature")
BY_END_RATIO = Text(
    "It passes only by the ratio of two end moments that are under the least moment. The code "
    "permits that, but a small change can reverse them: confirm their senses and the restraint "
    "of its ends, or make it thicker."
)


class BarCurtains(NamedTuple):
    """Evenly spaced bars, in one curtain or two."""

    size: BarSize
    spacing: float
    curtains: int = 1

    @property
    def area(self) -> float:
        """Per length, of all its curtains."""
        return self.curtains * self.size.area / self.spacing


class BarCount(NamedTuple):
    """So many equal bars."""

    size: BarSize
    number: int

    @property
    def area(self) -> float:
        return self.number * self.size.area


def sizes_between(code: Code, like: float, least: float, most: float) -> tuple[BarSize, ...]:
    """Those on sale with a bar `like` this one; at least the smallest that is large enough."""
    large = [size for size in code.bars.sizes(like) if size.diameter >= least - 0.6 * MM]
    return tuple(size for size in large if size.diameter <= most + 0.8 * MM) or (large[0],)


@cache
def curtains_of(sizes: tuple[BarSize, ...], curtains: int) -> tuple[BarCurtains, ...]:
    """Lightest first."""
    mats = (BarCurtains(size, spacing, curtains) for size in sizes for spacing in SPACINGS)
    return tuple(sorted(mats, key=lambda mat: (round(mat.area, 9), mat.size.diameter)))


def bars_for(area: float, sizes: Iterable[BarSize], least: int, most: int) -> BarCount:
    """The smallest bars of which at `most` so many give an area; else that many of the largest."""
    for size in sizes:
        if area <= most * size.area:
            return BarCount(size, max(least, math.ceil(area / size.area - 1e-9)))
    return BarCount(size, most)


def bond_of(size: BarSize, concrete: Concrete, steel: Steel, cover: float, spacing: float) -> Bond:
    centre, light = cover + size.diameter / 2, concrete.lightweight_factor
    return Bond(size.diameter, steel.fy, concrete.fc, centre, spacing, lightweight=light)


def built_length(length: float) -> float:
    """Of a bar, a lap or a zone of ties, as the drawings give it."""
    return round(limits.rounded_up(length, LENGTH_STEP).value, 3)


def judged(
    key: str,
    title: Text,
    demand: float,
    capacity: float,
    dim: Dim,
    remedy: Text,
    otherwise: Status = Status.FAIL,
    **fields: Any,
) -> Check:
    """A check whose kind opens its key. Its elements may be left to `for_member`."""
    kind = key.partition(":")[0]
    sides: dict[str, Any] = {"demand": demand, "capacity": capacity, "dim": dim, "elements": ()}
    check = Check.compare(kind=kind, key=key, title=title, **sides | fields)
    return replace(check, status=otherwise, remedy=remedy) if check.status == "fail" else check


def unjudged(key: str, title: Text, reason: Text) -> Check:
    kind, status = key.partition(":")[0], Status.NOT_CHECKED
    return Check(kind=kind, key=key, title=title, status=status, elements=(), note=reason)


def for_member(element: str, checks: Iterable[Check]) -> tuple[Check, ...]:
    """The worst check of each key, as that element's."""
    kept: dict[str, Check] = {}
    for check in checks:
        kept[check.key] = max(kept.get(check.key, check), check, key=_gravity)
    return tuple(replace(check, elements=(element,)) for check in kept.values())


def _gravity(check: Check) -> tuple[int, bool, float]:
    return check.status.severity, bool(check.combination), round(check.ratio or 0.0, 6)


def in_set(symbols: Symbols, row: int) -> dict[str, Quantity]:
    """The values of one set of loads."""
    return {
        name: Quantity(float(value[row] if np.ndim(value) else value), dim)
        for name, (value, dim) in symbols.items()
    }
