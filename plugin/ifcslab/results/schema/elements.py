"""The records of the model's elements and grids, and of the loads on the ground."""

from ifcslab.results.schema.base import XY, Ratio, Record
from ifcslab.results.sentences import Sentence
from slabengine.checks.check import Status

NO_SPAN = frozenset({"ground", "footing", "finish"})  # roles of slabs that need no check


def may_span(role: str, rule: str | None) -> bool:
    """Whether a slab in no floor may need a check. One that is read by its parts does not."""
    return role not in NO_SPAN and rule != "shape-in-parts"


class SkippedRecord(Record):
    global_id: str
    reason: Sentence


class ElementRecord(Record):
    name: str
    ifc_class: str
    storey: str
    material: str
    role: str
    bounds_m: tuple[float, float, float, float, float, float] | None  # low xyz, high xyz
    status: Status | None = None  # None: it has no check
    max_ratio: Ratio | None = None
    rule: str | None = None  # the name of the rule that gave it its role
    reason: Sentence | None = None
    slab_around: bool = False  # its status is of the slab around it; it is not itself checked
    member_status: Status | None = None  # of its own checks, as a column, wall or other member

    @property
    def may_span(self) -> bool:
        return may_span(self.role, self.rule)


class GroundRecord(Record):
    global_id: str
    dead_kN: float
    live_kN: float
    cases_kN: dict[str, float] = {}


class GridRecord(Record):
    name: str
    start_m: XY
    end_m: XY
