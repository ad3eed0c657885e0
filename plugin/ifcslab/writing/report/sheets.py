"""A sheet of the report for each floor; equal floors share one."""

from __future__ import annotations

from collections import defaultdict
from collections.abc import Hashable, Sequence
from dataclasses import dataclass
from functools import cached_property
from typing import TYPE_CHECKING

from ifcslab.results import CheckRecord, FloorRecord
from ifcslab.results.causes import Spot
from ifcslab.results.findings import Finding
from slabengine.checks.check import Status
from slabengine.model import XY
from slabengine.results import FloorResult
from slabengine.text import Text

if TYPE_CHECKING:
    from ifcslab.run import Run

METHODS = {
    "fem": Text("Plate finite elements"),
    "ddm": Text("Direct Design Method"),
    "efm": Text("Equivalent Frame Method"),
    "coefficients": Text("Method of coefficients"),
    "one_way": Text("Precast units, one way"),
}


@dataclass(frozen=True, eq=False)
class FloorSheet:
    """Equal floors, of which the lowest is shown. Checks are numbered through the report."""

    id: str
    floors: Sequence[FloorRecord]
    result: FloorResult  # of the floor that is shown; its checks are in the record's order
    findings: Sequence[Finding]
    first_check: int

    @property
    def floor(self) -> FloorRecord:
        return self.floors[0]

    @property
    def name(self) -> str:
        return ", ".join(floor.name for floor in self.floors)

    @cached_property
    def spots(self) -> list[tuple[Finding, Spot]]:
        """Those on the floor that is shown."""
        return [(f, spot) for f in self.findings for spot in f.spots if spot.floor is self.floor]

    @cached_property
    def _numbers(self) -> dict[int, int]:
        """Each check's number, by ``id``. On an identical floor it is that of the floor shown."""
        own = list(enumerate(self.floor.checks, self.first_check))
        like = {_outcome(check): n for n, check in own if check.status != Status.PASS}
        others = (c for floor in self.floors[1:] for c in floor.checks if c.status != Status.PASS)
        return {id(c): like[_outcome(c)] for c in others} | {id(check): n for n, check in own}

    def number(self, check: CheckRecord) -> int:
        return self._numbers[id(check)]

    def numbers(self, checks: Sequence[CheckRecord]) -> str:
        """As the page's script reads them."""
        return " ".join(str(self.number(check)) for check in checks)

    @cached_property
    def centres(self) -> dict[str, XY]:
        """Of the columns and walls, in the world."""
        floor = self.result.floor
        points = {wall.id: wall.axis.centroid for wall in floor.walls}
        points |= {column.id: column.outline.centroid for column in floor.columns}
        return {key: floor.placement.to_world(at.x, at.y) for key, at in points.items()}

    @cached_property
    def by_title(self) -> list[list[CheckRecord]]:
        """The checks of each title, and the titles, worst first with the bars provided."""
        titles = defaultdict(list)
        for check in sorted(self.floor.checks, key=lambda c: c.as_provided.urgency, reverse=True):
            titles[check.title].append(check)
        return list(titles.values())


def sheets_of(run: Run, findings: Sequence[Finding]) -> list[FloorSheet]:
    outcomes = {result.floor.name: result for result in run.outcome.floors}
    equal = defaultdict(list)
    for floor in run.results.floors:
        equal[_likeness(floor)].append(floor)
    sheets, first = [], 0
    for index, floors in enumerate(equal.values(), 1):
        names = {floor.name for floor in floors}
        own = [finding for finding in findings if any(f.name in names for f in finding.floors)]
        sheets.append(FloorSheet(f"floor-{index}", floors, outcomes[floors[0].name], own, first))
        first += len(floors[0].checks)
    return sheets


def _likeness(floor: FloorRecord) -> Hashable:
    """Floors are equal when the same checks, at the same places, show the same numbers."""
    totals = floor.area_m2, floor.dead_load_kN, floor.live_load_kN
    steel = floor.reinforcement and (floor.reinforcement.mode, _rough(floor.reinforcement.mass_kg))
    checks = tuple(sorted(map(_outcome, floor.checks)))
    return floor.method, steel, tuple(map(_rough, totals)), checks


def _outcome(check: CheckRecord) -> tuple[str, ...]:
    place = (f"{value:z.2f}" for value in (check.location_m or ())[:2])
    numbers = _rough(check.demand), _rough(check.capacity)
    return check.title, check.status, check.note or "", check.remedy or "", *numbers, *place


def _rough(value: float | None) -> str:
    return "" if value is None else f"{round(value, 6):z.4g}"
