"""The records of columns, walls, footings and the other members."""

from typing import Any

from pydantic import field_serializer

from ifcslab.results.schema.base import XYZ, Ratio, Record
from ifcslab.results.schema.checks import DETAILING, CheckRecord
from ifcslab.results.sentences import Sentence
from slabengine.checks.check import Status

# A member's check has its other keys only where they hold something.
ALWAYS = frozenset(
    {"kind", "elements", "clause", "demand", "capacity", "unit", "ratio", "status", "details"}
)
FORCES = frozenset({"kN", "kN·m", "kN/m", "kN·m/m", "kPa"})


class CheckedMember(Record):
    """One storey of a column or wall, or another member."""

    global_id: str
    kind: str
    storey: str
    status: Status
    mark: str = ""  # of its group
    name: Sentence = ""  # tells apart several of one kind, element and level
    floor: str = ""  # that it holds or belongs to
    location_m: XYZ | None = None  # the middle of its top
    bottom_m: float | None = None
    max_ratio: Ratio | None = None
    dead_kN: float | None = None
    live_kN: float | None = None
    gravity_only: bool = True
    listed_only: bool = False  # it raises no finding, and counts in no verdict
    checks: list[CheckRecord]

    @field_serializer("checks")
    def _without_empty_keys(self, checks: list[CheckRecord]) -> list[dict[str, Any]]:
        return [
            {key: value for key, value in vars(check).items() if value or key in ALWAYS}
            for check in checks
        ]

    @property
    def governing(self) -> CheckRecord | None:
        """The worst check. A rule of detailing that is met says nothing of the reserve."""
        return max(self.checks, key=_telling, default=None)


def _telling(check: CheckRecord) -> tuple[int, bool, tuple[int, int, float]]:
    return check.status.severity, is_of_strength(check), check.as_provided.urgency


def is_of_strength(check: CheckRecord) -> bool:
    """Whether its ratio is one of forces, not of sizes, spacings or amounts of steel."""
    if check.kind == "slenderness":  # with no load, a magnifier of 1 is 0.71 of a limit of 1.4
        return check.unit in FORCES
    return check.kind not in DETAILING and (bool(check.combination) or check.unit in FORCES)


class MemberGroupRecord(Record):
    """Members of one kind, size, concrete, bars and status."""

    mark: str
    kind: str
    status: Status
    members: list[int]  # places in ``members``, the worst first
    size: Sentence = ""
    fc_MPa: float | None = None
    bars: list[Sentence] = []
    source: str | None = None  # of the bars: designed, stated or modelled
    assumptions: list[Sentence] = []
