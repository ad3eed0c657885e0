"""The record of a floor: its reactions, frames, bars and checks."""

from typing import Any, Literal

from ifcslab.results.schema.base import Ratio, Record
from ifcslab.results.schema.checks import DETAILING, CheckRecord
from ifcslab.results.schema.inputs import FloorInputs
from ifcslab.results.schema.precast import UnitMarkRecord
from ifcslab.results.schema.tendons import TendonRecord
from ifcslab.results.sentences import Sentence
from slabengine.checks.check import Status


class LoadCaseRecord(Record):
    name: str
    permanent: bool
    load_kN: float | None = None  # on the whole floor; none when it is not analysed


class ReactionRecord(Record):
    """Of one load case. The moments are along the floor's axes; hand methods give none."""

    force_kN: float
    moment_x_kNm: float | None = None
    moment_y_kNm: float | None = None


class SupportRecord(Record):
    global_id: str
    kind: Literal["column", "wall"]
    dead_kN: float
    live_kN: float
    cases: dict[str, ReactionRecord] = {}
    secondary_kN: float = 0.0  # the reaction from prestress alone, upward positive


class SpanRecord(Record):
    negative_start_kNm: float
    positive_kNm: float
    negative_end_kNm: float
    static_kNm: float | None = None


class FrameRecord(Record):
    id: str = ""
    direction: str = ""
    supports: list[str]
    width_m: float
    spans: list[SpanRecord]
    details: dict[str, Any] = {}


class LimitRecord(Record):
    key: str
    met: bool
    statement: Sentence
    clause: str
    value: float | None
    bound: float | None
    binding: bool = True  # False: it only selects a form of the method


class ComparedSpan(Record):
    hand: SpanRecord
    plate: SpanRecord
    difference: float  # hand less plate, over the static moment
    flagged: bool


class ComparedFrame(Record):
    id: str
    spans: list[ComparedSpan]
    details: dict[str, Any] = {}


class ComparisonRecord(Record):
    """A hand method beside the plate model."""

    method: str
    title: Sentence
    clause: str
    applies: bool
    limits: list[LimitRecord]
    frames: list[ComparedFrame]
    flags: list[Sentence]
    details: dict[str, Any] = {}


class ReinforcementRecord(Record):
    mode: Literal["designed", "verified"]
    source: str  # designed, stated or modelled
    mass_kg: float
    mass_kg_per_m2: float
    mass_kg_by_size: dict[str, float]


class FloorRecord(Record):
    name: str
    storey: str = ""
    elevation_m: float
    area_m2: float
    slabs: list[str]
    method: str | None
    method_reason: Sentence | None = None
    status: Status
    max_ratio: Ratio | None = None
    dead_load_kN: float | None
    live_load_kN: float | None
    load_cases: list[LoadCaseRecord] = []
    reinforcement: ReinforcementRecord | None = None
    assumptions: list[Sentence] = []
    supports: list[SupportRecord]
    frames: list[FrameRecord]
    comparisons: list[ComparisonRecord] = []
    checks: list[CheckRecord]
    inputs: FloorInputs | None = None
    tendons: list[TendonRecord] = []
    precast: list[UnitMarkRecord] = []

    @property
    def governing(self) -> CheckRecord | None:
        """The worst check. A detailing rule that is met says nothing of the floor's reserve."""
        telling = [c for c in self.checks if c.status != Status.PASS or c.kind not in DETAILING]
        return max(telling or self.checks, key=lambda check: check.urgency, default=None)
