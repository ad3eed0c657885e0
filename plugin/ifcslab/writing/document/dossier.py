"""What the chapters are written from."""

from __future__ import annotations

import hashlib
from dataclasses import dataclass
from functools import cached_property
from typing import TYPE_CHECKING

from ifcslab.language import Language
from ifcslab.results import CheckRecord, FloorRecord, Results
from ifcslab.results.findings import Finding, findings_of
from ifcslab.results.places import PlaceNames, member_marks
from ifcslab.writing.document.wording import PaperLanguage
from ifcslab.writing.report.sheets import FloorSheet, sheets_of
from slabengine.checks.check import Check
from slabengine.model import Floor
from slabengine.text import Text

if TYPE_CHECKING:
    from ifcslab.run import Run


class Dossier:
    """A run, and its reader's language."""

    def __init__(self, run: Run, language: Language) -> None:
        self.run = run
        self.results: Results = run.results
        self.language = PaperLanguage(language.code, language.units)
        self.findings: list[Finding] = findings_of(self.results)
        self.places = PlaceNames(self.results.grids)
        self.floors = [ReportedFloor(self, sheet) for sheet in sheets_of(run, self.findings)]

    @cached_property
    def checksums(self) -> list[tuple[str, str]]:
        """The name and SHA-256 of each model: of its file, or of its text if it came open."""
        found = []
        for file in self.run.files:
            content = file.path.read_bytes() if file.path else file.text().encode()
            found.append((file.name, hashlib.sha256(content).hexdigest()))
        return found

    def element_name(self, global_id: str) -> str:
        element = self.results.elements.get(global_id)
        return (element.name or element.ifc_class) if element else global_id

    def place(self, check: CheckRecord) -> str:
        return self.places.name(check.location_m) if check.location_m else ""


@dataclass(frozen=True, eq=False)
class ReportedFloor:
    """Equal floors, of which the lowest is shown."""

    dossier: Dossier
    sheet: FloorSheet

    @property
    def name(self) -> str:
        return self.sheet.name

    @property
    def floor(self) -> Floor:
        return self.sheet.result.floor

    @cached_property
    def record(self) -> FloorRecord:
        """With the capacities of the bars provided."""
        checks = [check.as_provided for check in self.sheet.floor.checks]
        return self.sheet.floor.model_copy(update={"checks": checks})

    @cached_property
    def by_title(self) -> list[list[CheckRecord]]:
        """The checks of each title, and the titles, worst first."""
        return [[check.as_provided for check in checks] for checks in self.sheet.by_title]

    @cached_property
    def in_plan(self) -> dict[str, Check]:
        """By key, the engine's checks, whose places and shapes are in the floor's axes."""
        return {check.key: check for check in self.sheet.result.checks}

    @cached_property
    def marks(self) -> dict[str, str]:
        """Short names by GlobalId. A column alone at a crossing of the grid has its axes."""
        return member_marks(self.floor, self.dossier.places)

    def where(self, check: CheckRecord) -> str:
        """Its strip or member, and its place on the grid."""
        part = check.details.get("strip") or self.marks.get(next(iter(check.elements), ""))
        place = self.dossier.place(check)
        if not part or not place:
            return part or place
        if check.location_m and part == self.dossier.places.crossing(check.location_m):
            return place
        return Text("{floor}, {place}", floor=part, place=place)
