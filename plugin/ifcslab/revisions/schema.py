"""A comparison as typed objects, which are also its JSON form. Places are the newer run's."""

from enum import StrEnum
from typing import Literal

from pydantic import Field

from ifcslab.results.schema import XY, CheckRecord, Record
from ifcslab.results.sentences import Sentence
from slabengine.checks.check import Status


class Trend(StrEnum):
    """In the order in which they are told."""

    NEWLY_FAILING = "newly_failing"
    WORSE = "worse"
    MENDED = "mended"
    BETTER = "better"


class ModelChange(Record):
    """A difference in the model or the settings. With no points it concerns the whole floor."""

    kind: str
    text: Sentence
    elements: list[str] = Field(default_factory=list)
    points_m: list[XY] = Field(default_factory=list)


class CheckChange(Record):
    """One of ``old`` and ``new`` is missing where only one run has the check."""

    trend: Trend
    title: Sentence
    place: Sentence | None
    at_m: XY | None
    elements: list[str]  # by their GlobalIds in the newer run
    old: CheckRecord | None
    new: CheckRecord | None
    causes: list[ModelChange]  # the likeliest first


class FloorDiff(Record):
    """A floor that was added has no old name or status, and one that was removed no new."""

    old_name: str | None
    new_name: str | None
    old_status: Status | None
    new_status: Status | None
    changes: list[ModelChange]
    checks: list[CheckChange]  # by trend, then worst first

    @property
    def name(self) -> str:
        return self.new_name or self.old_name or ""


class Movement(Record):
    """From the older model's coordinates to the newer's: a turn about the origin, then a shift."""

    angle_deg: float = 0.0
    shift_m: tuple[float, float, float] = (0.0, 0.0, 0.0)


class Diff(Record):
    """Only the floors in which something differs are listed."""

    format: Literal[1] = 1
    movement: Movement
    notes: list[Sentence]
    changes: list[ModelChange]  # of the whole building
    floors: list[FloorDiff]
    provisional: Sentence | None = None  # of the newer run
    review: list[ModelChange] = Field(default_factory=list)  # in questions and acceptances
    members: list[CheckChange] = Field(default_factory=list)  # the gravest change of each
    lateral: list[CheckChange] = Field(default_factory=list)

    def checks(self, trend: Trend) -> list[CheckChange]:
        return [check for floor in self.floors for check in floor.checks if check.trend == trend]

    def to_json(self) -> str:
        return self.model_dump_json(indent=1) + "\n"
