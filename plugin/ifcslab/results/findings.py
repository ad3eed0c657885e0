"""Findings: one for each cause, the most dangerous first, with what has been accepted."""

from collections.abc import Sequence
from dataclasses import dataclass, replace
from functools import cached_property
from typing import Any, Generic, TypeVar

from ifcslab.results.causes import Spot, causes_of
from ifcslab.results.danger import DANGERS
from ifcslab.results.ids import FindingId, UnmetChecks
from ifcslab.results.places import PlaceNames
from ifcslab.results.schema import XY, AcceptedRecord, CheckRecord, FloorRecord, Results
from ifcslab.results.wording import caveat, comparison
from slabengine.checks.check import Status
from slabengine.text import Text

__all__ = ["Finding", "caveat", "comparison", "findings_of"]

ALIKE = 3  # decimals to which the ratios of repeated floors agree
S = TypeVar("S", bound=UnmetChecks)
F = TypeVar("F", bound="GroupedFinding[Any]")


@dataclass(frozen=True, eq=False)
class GroupedFinding(Generic[S]):
    """One thing to mend, build or supply, wherever it arises."""

    key: str  # the same from run to run, while the cause and the status stay
    spots: tuple[S, ...]  # worst first
    place: Text | None  # of the worst check
    present_id: FindingId  # as bad as it is in this run
    number: int = 0  # its rank in the building, the same in every output
    accepted: AcceptedRecord | None = None
    lapsed: AcceptedRecord | None = None  # accepted when it was less bad

    @property
    def id(self) -> str:
        """While it is accepted, the id that it was accepted by."""
        return self.accepted.finding if self.accepted else str(self.present_id)

    @cached_property
    def checks(self) -> tuple[CheckRecord, ...]:
        """Of all its floors, worst first."""
        checks = (check for spot in self.spots for check in spot.checks)
        return tuple(sorted(checks, key=rank, reverse=True))

    @property
    def lead(self) -> CheckRecord:
        return self.spots[0].lead

    @property
    def status(self) -> Status:
        return self.lead.status

    @property
    def review(self) -> Text | None:
        """Who accepted it and why, or that this has lapsed."""
        if entry := self.accepted:
            return Text("Accepted by {by}: {reason}", by=entry.by, reason=entry.reason)
        if entry := self.lapsed:
            return Text("Its acceptance by {by} has lapsed: it has become worse.", by=entry.by)
        return None

    @property
    def question(self) -> str | None:
        """The id of the question that it waits for."""
        return self.lead.details.get("question")

    @property
    def aspects(self) -> list[CheckRecord]:
        """The checks to show: the worst of each title, and one for each reason for no check.

        A check whose remedy is already shown is left out.
        """
        worst: dict[str | None, CheckRecord] = {}
        for check in self.checks:
            if check.status == Status.NOT_CHECKED:
                worst.setdefault(check.note, check)
            elif check.remedy is None or all(check.remedy != c.remedy for c in worst.values()):
                worst.setdefault(check.title, check)
        return list(worst.values())

    def like(self, aspect: CheckRecord) -> list[CheckRecord]:
        """The finding's other checks with the same title."""
        return [c for c in self.checks if c.title == aspect.title and c is not aspect]

    def repeats(self, aspect: CheckRecord) -> Text | None:
        """A warning that the figures of one check stand for several."""
        count = 1 + len(self.like(aspect))
        if count == 1 or aspect.status == Status.NOT_CHECKED:
            return None
        return Text("The worst of {count} such checks, each with its own figures.", count=count)

    @property
    def elements(self) -> list[str]:
        """Those concerned, on all its floors."""
        return list(dict.fromkeys(element for spot in self.spots for element in spot.elements))


@dataclass(frozen=True, eq=False)
class Finding(GroupedFinding[Spot]):
    """A finding of the floors."""

    @property
    def floor(self) -> FloorRecord:
        """Where it is worst."""
        return self.spots[0].floor

    @cached_property
    def floors(self) -> list[FloorRecord]:
        floors = {spot.floor.name: spot.floor for spot in self.spots}
        return sorted(floors.values(), key=lambda floor: (floor.elevation_m, floor.name))

    @property
    def where(self) -> str:
        if self.place is None:
            return self.floor.name
        return Text("{floor}, {place}", floor=self.floor.name, place=self.place)

    @property
    def extent(self) -> Text | None:
        """How far it reaches beyond its worst place."""
        places, floors = len(self.spots), len(self.floors)
        if places == 1:
            return None
        if floors == 1:
            return Text("In {places} places on this floor.", places=places)
        if places == floors:
            return Text("On {floors} floors.", floors=floors)
        return Text("In {places} places on {floors} floors.", places=places, floors=floors)

    @property
    def marks(self) -> list[list[XY]]:
        """The perimeters, sections, panels and points of its checks, on its worst floor."""
        return [mark for spot in self.spots if spot.floor is self.floor for mark in spot.marks]


def findings_of(results: Results) -> list[Finding]:
    """Strength, then service, then detailing; the worst of each first, and the accepted last."""
    places, found = PlaceNames(results.grids), []
    for cause, spots in causes_of(results.floors):
        spots = sorted(spots, key=lambda spot: rank(spot.lead), reverse=True)
        at, status = spots[0].lead.location_m, spots[0].lead.status
        present_id = FindingId.of(cause, status, spots)
        found.append(Finding(f"{cause}:{status}", tuple(spots), at and places.name(at), present_id))
    return reviewed_findings(found, results.accepted)


def reviewed_findings(
    found: list[F], accepted: Sequence[AcceptedRecord], after: int = 0
) -> list[F]:
    """In order and numbered, with the entries of ``[[accepted]]`` applied."""
    for entry in accepted:
        found = _with_entry(found, entry)
    found.sort(key=_danger, reverse=True)
    return [replace(finding, number=number) for number, finding in enumerate(found, after + 1)]


def rank(check: CheckRecord) -> tuple[int, int, float]:
    """A sort key: its urgency, rounded so that of identical floors the lowest comes first."""
    severity, danger, ratio = check.urgency
    return severity, danger, round(ratio, ALIKE)


def _danger(finding: GroupedFinding[Any]) -> tuple[bool, int, tuple[int, int, float]]:
    return finding.accepted is None, DANGERS.index(finding.lead.danger), rank(finding.lead)


def _with_entry(findings: Sequence[F], entry: AcceptedRecord) -> list[F]:
    """The findings, with one ``[[accepted]]`` entry applied.

    It goes to the finding of the same cause and status, or else to the worst of that cause. It
    lapses if the finding has become worse.
    """
    stated = FindingId.parse(entry.finding)
    same = [f for f in findings if stated and f.present_id.cause == stated.cause]
    if not (stated and same):
        return list(findings)
    meant = max(same, key=lambda f: (f.status == stated.status, f.status.severity))
    if stated.covers(meant.present_id):
        judged = replace(meant, accepted=entry, lapsed=None)
    elif meant.accepted or meant.status.severity < stated.status.severity:
        judged = meant  # another entry holds, or this is a lesser finding elsewhere
    else:
        judged = replace(meant, lapsed=entry)
    return [judged if finding is meant else finding for finding in findings]
