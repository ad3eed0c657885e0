"""The records of findings, questions and what was accepted."""

from typing import Literal

from ifcslab.results.danger import Danger
from ifcslab.results.schema.base import Ratio, Record
from ifcslab.results.sentences import Sentence
from slabengine.checks.check import Status


class AcceptedRecord(Record):
    """An entry of ``[[accepted]]``."""

    finding: str
    reason: str
    by: str


class AcceptanceRecord(AcceptedRecord):
    """An entry, and what became of it."""

    state: Literal["holds", "lapsed", "unmatched"] = "unmatched"


class FindingRecord(Record):
    """One cause. Its kind, words and figures are those of its worst check."""

    id: str
    cause: str = ""  # the start of the id, which stays however bad it gets
    number: int = 0
    status: Status
    kind: str
    danger: Danger = "strength"
    title: Sentence = ""
    where: Sentence = ""
    extent: Sentence | None = None
    ratio: Ratio | None = None
    comparison: Sentence | None = None
    note: Sentence | None = None
    remedy: Sentence | None = None
    question: str | None = None  # the id of the one that it waits for
    floors: list[str]
    elements: list[str]
    checks: dict[str, list[str]] = {}  # their keys, by floor
    accepted: AcceptedRecord | None = None
    lapsed: AcceptedRecord | None = None
    subject: str = "floor"  # or member, or lateral; only those of floors decide ``--strict``
    marks: list[str] = []  # of the groups of members that have it


class QuestionAnswerRecord(Record):
    label: Sentence
    gives: Sentence | None = None
    status: Status | None = None
    settings: str  # TOML


class QuestionRecord(Record):
    id: str
    text: Sentence
    floors: list[str]
    elements: list[str]
    answers: list[QuestionAnswerRecord]
