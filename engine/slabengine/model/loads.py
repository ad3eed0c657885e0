"""Unfactored loads on a floor, downward positive. The analysis adds slab and beam weight."""

from collections.abc import Mapping
from dataclasses import dataclass, replace
from typing import Literal, Self

from shapely import MultiPolygon, Polygon

from slabengine.model.geometry import XY


@dataclass(frozen=True)
class LoadCase:
    """Loads that take one factor. A variable case may be absent, and is put on in patterns."""

    name: str
    permanent: bool = False
    hyperstatic: bool = False  # the secondary effects of prestress, which weigh nothing

    @property
    def is_dead(self) -> bool:
        """Whether it counts in the sums of dead load."""
        return self.permanent and not self.hyperstatic


Use = Literal["ordinary", "assembly", "parking", "storage", "roof"]
DEAD = LoadCase("D", permanent=True)
LIVE = LoadCase("L")
PRESTRESS = LoadCase("PT", permanent=True, hyperstatic=True)
NamedValues = tuple[tuple[LoadCase, float], ...]  # of the cases other than D and L


def by_case(dead: float, live: float, named: NamedValues) -> dict[LoadCase, float]:
    """The value of each case. D and L are what the named cases leave of the two totals."""
    cases = {DEAD: dead, LIVE: live}
    for case, value in named:
        cases[case] = cases.get(case, 0.0) + value
        if not case.hyperstatic:
            cases[DEAD if case.permanent else LIVE] -= value
    return cases


def totals(cases: Mapping[LoadCase, float]) -> tuple[float, float, NamedValues]:
    """The sums of the permanent and of the variable cases, and the named cases' own values."""
    dead = sum((value for case, value in cases.items() if case.is_dead), 0.0)
    live = sum((value for case, value in cases.items() if not case.permanent), 0.0)
    return dead, live, tuple(item for item in cases.items() if item[0] not in (DEAD, LIVE))


class ByCase:
    """A load or a force with a value for each load case.

    ``dead`` is the sum of the permanent cases and ``live`` that of the variable ones, so code that
    reads only these two misses no load. ``named`` holds the parts of them that are not D or L,
    and the secondary effect of prestress, which is in neither sum.
    """

    dead: float
    live: float
    named: NamedValues

    @property
    def cases(self) -> dict[LoadCase, float]:
        """The value of each case, D and L included."""
        return by_case(self.dead, self.live, self.named)

    def with_cases(self, cases: Mapping[LoadCase, float], scale: float = 1.0) -> Self:
        """A copy with these values, times ``scale``, in place of its own."""
        dead, live, named = totals({case: value * scale for case, value in cases.items()})
        return replace(self, dead=dead, live=live, named=named)  # type: ignore[type-var]


@dataclass(frozen=True)
class AreaLoad(ByCase):
    """A pressure on the slab inside ``outline``, or on all of it. Overlapping loads add up."""

    dead: float = 0.0
    live: float = 0.0
    outline: Polygon | MultiPolygon | None = None
    source: str = ""  # the element or setting that it comes from
    named: NamedValues = ()
    reducible: Use | None = None  # the use by which the code may reduce its live load for area


@dataclass(frozen=True)
class LineLoad(ByCase):
    """A load per length. A part beside the slab goes to the nearest slab edge or beam."""

    start: XY
    end: XY
    dead: float = 0.0
    live: float = 0.0
    source: str = ""
    named: NamedValues = ()
    width: float = 0.0  # on which it bears, where that is known


@dataclass(frozen=True)
class PointLoad(ByCase):
    """A force. With a ``footprint`` it is a planted column, and is checked for punching."""

    at: XY
    dead: float = 0.0
    live: float = 0.0
    footprint: Polygon | None = None
    source: str = ""
    named: NamedValues = ()


Load = AreaLoad | LineLoad | PointLoad
