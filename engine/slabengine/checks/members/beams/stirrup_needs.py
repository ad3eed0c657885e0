"""Stirrups that a rule asks for along a stretch of a span, and what a span has there."""

from collections.abc import Iterable
from typing import NamedTuple

import numpy as np

from slabengine.bars.cages import StirrupZone
from slabengine.checks.check import ratio_of
from slabengine.checks.members.beams.given import StirrupSets
from slabengine.codes.rules.beams import StirrupNeed
from slabengine.text import Text
from slabengine.units import MM


class StirrupRule(NamedTuple):
    """Any one of its options meets it."""

    name: str
    title: Text
    clause: str
    station: float
    options: tuple[StirrupNeed, ...]


class LaidStirrups(NamedTuple):
    """What a stretch has, beside what it needs."""

    need: StirrupNeed
    area: float  # Av/s, on average
    spacing: float  # the widest

    @property
    def by_area(self) -> float:
        return ratio_of(self.need.area, self.area)

    @property
    def by_spacing(self) -> float:
        return self.spacing / (self.need.spacing + MM / 2)

    @property
    def ratio(self) -> float:
        return max(self.by_area, self.by_spacing)


def sets_of(zones: Iterable[StirrupZone], origin: float = 0.0) -> StirrupSets:
    """With stations from ``origin``."""
    rows = [
        (
            zone.start + i * zone.spacing - origin,
            zone.legs * zone.size.area,
            zone.legs,
            zone.size.diameter,
            np.inf,
        )
        for zone in zones
        for i in range(zone.number)
    ]
    return StirrupSets.from_rows(sorted(rows))


def laid_for(need: StirrupNeed, sets: StirrupSets, clear: float) -> LaidStirrups:
    """The first and last stirrups stand for the span's ends, at the spacing beside them."""
    start, end, at = max(need.start, 0.0), min(need.end, clear), sets.station
    if not len(sets):
        return LaidStirrups(need, 0.0, clear)
    first, last = np.diff(at)[[0, -1]] if len(sets) > 1 else (0.0, 0.0)
    edges = np.concatenate([[min(at[0] - first, -MM)], at, [max(at[-1] + last, clear + MM)]])
    gaps, inside = np.diff(edges), np.diff(edges.clip(start, end))
    areas = np.minimum(np.append(sets.area[0], sets.area), np.append(sets.area, sets.area[-1]))
    mean = float((areas / gaps) @ inside) / max(end - start, MM)
    return LaidStirrups(need, mean, float(gaps[inside > MM].max(initial=0.0)))


def best_option(rule: StirrupRule, sets: StirrupSets, clear: float) -> LaidStirrups:
    """That which these stirrups come nearest to."""
    return min((laid_for(need, sets, clear) for need in rule.options), key=lambda each: each.ratio)
