"""One verdict, with all that is needed to redo it by hand."""

import math
from collections.abc import Iterable, Mapping
from dataclasses import dataclass, field
from enum import StrEnum
from typing import Any, NamedTuple, Self

from shapely.geometry.base import BaseGeometry

from slabengine.model import XY
from slabengine.text import Text
from slabengine.units import NO_CAPACITY as NO_CAPACITY
from slabengine.units import Dim, Quantity

ROUND_OFF = 1e-9


class Status(StrEnum):
    """Verdicts, from best to worst."""

    PASS = "pass"
    CONDITIONAL = "conditional"
    NOT_CHECKED = "not_checked"
    FAIL = "fail"

    @property
    def severity(self) -> int:
        return _SEVERITY[self]


_SEVERITY = {status: rank for rank, status in enumerate(Status)}


def worst(statuses: Iterable[Status]) -> Status:
    """The worst status; nothing checked is no pass."""
    return max(statuses, key=_SEVERITY.__getitem__, default=Status.NOT_CHECKED)


def ratio_of(demand: float, capacity: float) -> float:
    """Demand over capacity, kept finite."""
    if capacity > 0:
        return min(demand / capacity, NO_CAPACITY)
    return NO_CAPACITY if demand > 0 else 0.0


class ProvidedStrength(NamedTuple):
    """What the designed bars give, where a check's own capacity is the most of its section."""

    capacity: float
    formula: str
    values: Mapping[str, Quantity]


@dataclass(frozen=True, kw_only=True)
class Check:
    """Numbers are in engine units and places in the floor's axes, except within ``details``."""

    kind: str
    key: str  # names this check within its floor, the same from run to run
    title: Text  # what is checked, in a few words
    status: Status
    elements: tuple[str, ...]  # the one most concerned first
    clause: str = ""  # with the code's name: "ACI 318-19 22.6.5.2"
    demand: float | None = None
    capacity: float | None = None
    dim: Dim = Dim.NONE
    formula: str = ""  # symbols only, so that it reads in any language
    values: Mapping[str, Quantity] = field(default_factory=dict)  # by the formula's symbols
    combination: str = ""
    at: XY | None = None
    shape: BaseGeometry | None = None  # the perimeter, cut or panel, to draw
    note: Text | None = None  # why it is not checked, or what was assumed
    remedy: Text | None = None  # what to build or supply, in words for an architect
    details: Mapping[str, Any] = field(default_factory=dict)  # JSON values, the unit in the key
    provided: ProvidedStrength | None = None  # reports print this capacity while the check passes

    @property
    def ratio(self) -> float | None:
        if self.demand is None or self.capacity is None:
            return None
        return ratio_of(self.demand, self.capacity)

    @property
    def badness(self) -> tuple[int, float]:
        """Orders checks from best to worst: by status, then by ratio."""
        return self.status.severity, self.ratio or 0.0

    @classmethod
    def compare(cls, *, demand: float, capacity: float, **fields: Any) -> Self:
        """A check that passes when the demand is within the capacity."""
        if not (math.isfinite(demand) and math.isfinite(capacity)):
            fields["note"] = Text("The calculation gave a number that is not finite.")
            return cls(status=Status.NOT_CHECKED, **fields)
        status = Status.PASS if ratio_of(demand, capacity) <= 1 + ROUND_OFF else Status.FAIL
        return cls(status=status, demand=float(demand), capacity=float(capacity), **fields)
