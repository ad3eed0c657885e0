"""Units that share a span and a load, under one mark."""

from collections import defaultdict
from collections.abc import Iterator, Sequence
from dataclasses import dataclass, replace
from functools import cached_property
from typing import Any, NamedTuple

import numpy as np
import shapely
from shapely.geometry.base import BaseGeometry

from slabengine.analysis.arrays import Floats
from slabengine.analysis.precast.statics import effects_of
from slabengine.analysis.precast.strips import UnitStrip
from slabengine.codes.code import Code
from slabengine.model import XY, Floor
from slabengine.model.precast import Precast

SPAN_STEP = 0.5  # spans of one bay within this of each other take one mark
NARROWEST_MARK = 1.0
SEAM = 1e-3


class ByPart(NamedTuple):
    """An effect on one unit at each station: unfactored, then factored as a magnitude."""

    own: Floats  # from its weight and its topping's
    dead: Floats  # from the other permanent loads
    live: Floats
    factored: Floats


@dataclass(frozen=True, eq=False)
class LoadedUnit:
    """One unit, as it would be if all its width were loaded as one strip is."""

    strip: UnitStrip
    stations: Floats
    moment: ByPart
    shear: ByPart
    combination: str

    @property
    def mu(self) -> float:
        return float(self.moment.factored.max())

    @property
    def vu(self) -> float:
        return float(self.shear.factored.max())

    def place(self, station: float) -> XY:
        at = np.clip(self.strip.ends[0] + station, *self.strip.faces)
        x, y = self.strip.point(float(at)).tolist()
        return x, y

    def even_load(self, *parts: str, span: float | None = None) -> float:
        """The even pressure that gives the moment and shear of these parts, whichever is more,
        on its own span or on another."""
        moment, shear = (
            float(np.abs(sum(getattr(effect, part) for part in parts)).max())
            for effect in (self.moment, self.shear)
        )
        span = (span or self.strip.span) * (2 if self.strip.state == "cantilever" else 1)
        return round(max(8 * moment / span**2, 2 * shear / span) / self.strip.units.width, 2)


@dataclass(frozen=True, eq=False)
class UnitGroup:
    """Units of one kind that can be ordered as one."""

    mark: str
    loaded: tuple[LoadedUnit, ...]

    @property
    def units(self) -> Precast:
        return self.longest.strip.units

    @property
    def cantilever(self) -> bool:
        return self.longest.strip.state == "cantilever"

    @cached_property
    def longest(self) -> LoadedUnit:
        return max(self.loaded, key=lambda each: round(each.strip.span, 4))

    @cached_property
    def heaviest(self) -> LoadedUnit:
        return max(self.loaded, key=lambda each: round(each.mu, 4))

    @cached_property
    def distinct(self) -> list[LoadedUnit]:
        """Without those that repeat another's span and forces."""
        found = {(round(x.strip.span, 3), round(x.mu, 2), round(x.vu, 2)): x for x in self.loaded}
        return list(found.values())

    @cached_property
    def outline(self) -> BaseGeometry:
        return plan_of([each.strip for each in self.loaded])

    @cached_property
    def elements(self) -> tuple[str, ...]:
        return tuple(dict.fromkeys(each.strip.region.id for each in self.loaded))

    def even_load(self, part: str) -> float:
        """The even pressure on the mark's span that covers each unit's moment and shear."""
        return max(each.even_load(part, span=self.longest.strip.span) for each in self.distinct)

    def fields(self, kind: str, suffix: str = "", at: XY | None = None) -> dict[str, Any]:
        """What every check of the group has."""
        return {
            "kind": kind,
            "key": f"{kind}:{self.mark}{suffix}",
            "elements": self.elements,
            "at": at or self.heaviest.place(self.heaviest.strip.span / 2),
            "shape": self.outline,
            "details": {"panel": self.mark},
        }


def plan_of(strips: Sequence[UnitStrip]) -> BaseGeometry:
    grown = shapely.buffer([strip.outline for strip in strips], SEAM, join_style="mitre")
    return shapely.union_all(grown).buffer(-SEAM, join_style="mitre").simplify(SEAM)


def unit_groups(strips: Sequence[UnitStrip], floor: Floor, code: Code) -> list[UnitGroup]:
    """Of the strips that span or cantilever, in the order of the floor's regions."""
    bays: dict[tuple[int, bool], list[LoadedUnit]] = defaultdict(list)
    for strip in strips:
        if strip.state in ("span", "trimmed", "cantilever") and not strip.far_fetched:
            bays[strip.bay, strip.state == "cantilever"].append(_loaded(strip, floor, code))
    alike: dict[object, list[LoadedUnit]] = defaultdict(list)
    for bay in bays.values():
        for units in _by_span(bay):
            alike[_order(units)] += units
    return [UnitGroup(f"U{number}", tuple(own)) for number, own in enumerate(alike.values(), 1)]


def _by_span(bay: list[LoadedUnit]) -> Iterator[list[LoadedUnit]]:
    """From the longest down. A few shorter units go with the longer ones."""
    classes: dict[int, list[LoadedUnit]] = defaultdict(list)
    longest = max(each.strip.span for each in bay)
    for each in bay:
        step = int((longest - each.strip.span) / SPAN_STEP + 1e-6)
        classes[0 if each.strip.state == "trimmed" else step].append(each)
    current: list[LoadedUnit] = []
    for _, units in sorted(classes.items()):
        if current and sum(each.strip.width for each in units) >= NARROWEST_MARK:
            yield current
            current = []
        current += units
    yield current


def _order(units: Sequence[LoadedUnit]) -> object:
    """The same for units that a supplier would not tell apart."""
    strip = max(units, key=lambda each: each.strip.span).strip
    made = replace(strip.units, plan=None, angle=None, weight=round(strip.units.weight, 2))
    forces = round(max(each.mu for each in units)), round(max(each.vu for each in units))
    way = round(strip.angle, 2), strip.state == "cantilever"
    return made, strip.region.concrete, round(strip.span, 2), forces, way


def _loaded(strip: UnitStrip, floor: Floor, code: Code) -> LoadedUnit:
    effects, cases, combinations = effects_of(strip), floor.load_cases, code.loading.gravity
    factors = np.array([[each.factor(case) for each in combinations] for case in cases])
    permanent = np.array([case.permanent for case in cases])

    def parts(per_width: Floats) -> ByPart:
        values = per_width * strip.units.width
        own, by_case = values[:, -1], values[:, :-1]
        dead, live = by_case[:, permanent].sum(axis=1), by_case[:, ~permanent].sum(axis=1)
        return ByPart(own, dead - own, live, np.abs(by_case @ factors).max(axis=1))

    worst = combinations[int(np.abs(effects.moments[:, :-1] @ factors).max(axis=0).argmax())]
    moment, shear = parts(effects.moments), parts(effects.shears)
    return LoadedUnit(strip, effects.stations, moment, shear, worst.name)
