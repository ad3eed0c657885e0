"""The record of one check."""

from typing import Any, Self

from ifcslab.results.danger import DANGERS, Danger, danger_of, is_excused
from ifcslab.results.schema.base import XY, XYZ, Capacity, Ratio, Record
from ifcslab.results.sentences import Sentence
from slabengine.checks.check import NO_CAPACITY, Status

# Kinds of check that designed bars meet with little to spare, however light the load.
DETAILING = frozenset(
    {
        "anchorage",
        "crack_control",
        "detailing",
        "integrity",
        "minimum_steel",
        "moment_transfer",
        "tendon_stress",
    }
)


class ProvidedRecord(Record):
    """What the designed bars give, where the check's capacity is the most of its section."""

    capacity: Capacity
    ratio: Ratio | None
    formula: str
    values: dict[str, tuple[float | None, str]]


class CheckRecord(Record):
    kind: str
    key: str = ""  # names the check within its floor, the same from run to run
    title: Sentence = ""
    elements: list[str]
    clause: str
    demand: float | None
    capacity: Capacity | None
    unit: str
    ratio: Ratio | None
    status: Status
    formula: str = ""
    values: dict[str, tuple[float | None, str]] = {}  # symbol -> value and unit
    combination: str = ""
    note: Sentence | None = None
    remedy: Sentence | None = None
    location_m: XYZ | None = None  # on top of the slab
    outline_m: list[list[XY]] = []  # unless it passes: the lines of its perimeter, section or panel
    details: dict[str, Any] = {}
    provided: ProvidedRecord | None = None

    @property
    def as_provided(self) -> Self:
        """The check with the capacity of the bars that are to be built, as reports print it."""
        if self.provided is None:
            return self
        return self.model_copy(update={**vars(self.provided), "provided": None})

    @property
    def danger(self) -> Danger:
        return danger_of(self.kind, self.status)

    @property
    def excused(self) -> bool:
        """It passes by another rule, such as a deflection by the slab's thickness."""
        return is_excused(self.status, self.ratio, self.details)

    @property
    def overload(self) -> float:
        """Its ratio, to sort by: the highest with no capacity, and 0 with no number."""
        if self.ratio is None:
            return NO_CAPACITY if self.demand and self.capacity is not None else 0.0
        return self.ratio

    @property
    def urgency(self) -> tuple[int, int, float]:
        """Sorts the worst check last: by status, then by danger unless it passes, then by ratio."""
        if self.status == Status.PASS:
            return 0, -self.excused, self.overload
        return self.status.severity, DANGERS.index(self.danger), self.overload
