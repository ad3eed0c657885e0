"""results.json as typed objects: SI, the unit in the key, places in world coordinates."""

import re
from typing import Any, Literal

from pydantic import Field

from ifcslab.guesses import provisional
from ifcslab.results.schema.base import XY, XYZ, Area, Capacity, Ratio, Record, Ring, quantity
from ifcslab.results.schema.checks import DETAILING, CheckRecord
from ifcslab.results.schema.elements import (
    NO_SPAN,
    ElementRecord,
    GridRecord,
    GroundRecord,
    SkippedRecord,
    may_span,
)
from ifcslab.results.schema.floors import (
    ComparedFrame,
    ComparedSpan,
    ComparisonRecord,
    FloorRecord,
    FrameRecord,
    LimitRecord,
    LoadCaseRecord,
    ReactionRecord,
    ReinforcementRecord,
    SpanRecord,
    SupportRecord,
)
from ifcslab.results.schema.inputs import (
    ColumnRecord,
    FloorInputs,
    LoadRecord,
    MemberRecord,
    OpeningRecord,
    RegionRecord,
    RibRecord,
)
from ifcslab.results.schema.lateral import LateralRecord
from ifcslab.results.schema.members import CheckedMember, MemberGroupRecord
from ifcslab.results.schema.review import (
    AcceptanceRecord,
    AcceptedRecord,
    FindingRecord,
    QuestionAnswerRecord,
    QuestionRecord,
)
from ifcslab.results.sentences import Sentence
from slabengine.checks.check import Status, worst
from slabengine.text import Text

__all__ = [
    "DETAILING",
    "FORMAT",
    "NO_SPAN",
    "XY",
    "XYZ",
    "AcceptanceRecord",
    "AcceptedRecord",
    "Area",
    "Capacity",
    "CheckRecord",
    "CheckedMember",
    "ColumnRecord",
    "ComparedFrame",
    "ComparedSpan",
    "ComparisonRecord",
    "ElementRecord",
    "FindingRecord",
    "FloorInputs",
    "FloorRecord",
    "FrameRecord",
    "GridRecord",
    "GroundRecord",
    "LateralRecord",
    "LimitRecord",
    "LoadCaseRecord",
    "LoadRecord",
    "MemberGroupRecord",
    "MemberRecord",
    "OpeningRecord",
    "QuestionAnswerRecord",
    "QuestionRecord",
    "Ratio",
    "ReactionRecord",
    "Record",
    "RegionRecord",
    "ReinforcementRecord",
    "Results",
    "RibRecord",
    "Ring",
    "SkippedRecord",
    "SpanRecord",
    "SupportRecord",
    "may_span",
    "quantity",
]

FORMAT = 1
# Inside a string, the quotes are escaped.
_STARTS_A_LINE = re.compile(rb'\{"(?=(?:name|kind|global_id|id)":)')


class Results(Record):
    """All that a run found."""

    format: Literal[1] = 1
    verdict: Sentence = ""
    guessed: list[str] = []  # the settings of the loads and strengths that make it provisional
    version: str = ""  # of the program
    models: list[str] = []
    code: str
    code_title: str = ""
    assumptions: list[Sentence]  # of the building and of every floor
    questions: list[QuestionRecord] = []
    grouped_findings: list[FindingRecord] = Field(default=[], alias="findings")
    accepted: list[AcceptanceRecord] = []
    skipped: list[SkippedRecord]
    floors: list[FloorRecord]
    lateral_verdict: Sentence | None = None
    lateral: LateralRecord | None = None
    members_verdict: Sentence | None = None
    members: list[CheckedMember] = []
    member_groups: list[MemberGroupRecord] = []
    elements: dict[str, ElementRecord] = {}
    ground: list[GroundRecord] = []
    grids: list[GridRecord] = []
    sentences: dict[str, Any] = {}

    @property
    def status(self) -> Status:
        """The worst of the floors; with no floor, ``not_checked``."""
        return worst(floor.status for floor in self.floors)

    @property
    def provisional(self) -> Text | None:
        return provisional(self.guessed)

    @property
    def closed(self) -> bool:
        """What ``--strict`` asks: floors that pass but for what is accepted, and no question."""
        findings = [each for each in self.grouped_findings if each.subject == "floor"]
        accepted = {name for finding in findings for name in finding.floors}
        return (
            bool(self.floors)
            and not self.questions
            and all(finding.accepted for finding in findings)
            and all(floor.status == Status.PASS or floor.name in accepted for floor in self.floors)
        )

    @property
    def closed_all(self) -> bool:
        """What ``--strict-all`` asks: the same of the other members and the lateral checks."""
        return self.closed and all(finding.accepted for finding in self.grouped_findings)

    @property
    def judged_members(self) -> list[CheckedMember]:
        """Those that count in a verdict."""
        return [member for member in self.members if not member.listed_only]

    @property
    def members_status(self) -> Status:
        return worst(member.status for member in self.judged_members)

    @property
    def unjudged(self) -> list[SkippedRecord]:
        """The skipped slabs that may span, such as precast floors. No status speaks for them."""
        known = self.elements
        members = {member.global_id for member in self.judged_members}
        return [
            slab
            for slab in self.skipped
            if slab.global_id not in members
            if slab.global_id not in known or known[slab.global_id].may_span
        ]

    def findings(self) -> list[tuple[FloorRecord, CheckRecord]]:
        """The checks that do not pass, worst first."""
        found = [(f, c) for f in self.floors for c in f.checks if c.status != Status.PASS]
        return sorted(found, key=lambda finding: finding[1].urgency, reverse=True)

    def to_json(self) -> str:
        """The text of results.json, with a line for each floor, check and element."""
        return self.to_bytes().decode()

    def to_bytes(self) -> bytes:
        """That text in UTF-8."""
        text = self.__pydantic_serializer__.to_json(self, by_alias=True)
        return _STARTS_A_LINE.sub(b'\n{"', text) + b"\n"
