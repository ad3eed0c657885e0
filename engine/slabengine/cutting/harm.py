"""What new openings do to a floor: its checks with them, against those without."""

import math
from dataclasses import dataclass

from slabengine.checks.check import Check, Status
from slabengine.cutting.reserves import OF_BARS
from slabengine.results import FloorResult
from slabengine.units import MM

NOTICED = 1.03  # a ratio that was over one must grow by this, which is more than a new mesh does
SAME_PLACE = 2.0  # metres, for a check that a new layout has renamed
MET_BY_BARS = OF_BARS | {"flexure", "moment_transfer", "opening"}


@dataclass(frozen=True)
class WorsenedCheck:
    """A check that is worse with the openings."""

    check: Check
    before: Check | None

    @property
    def serious(self) -> bool:
        """Whether it takes more than extra bars in the slab's own layers."""
        return self.check.status != Status.CONDITIONAL or self.check.kind not in MET_BY_BARS


def harms(before: FloorResult, after: FloorResult) -> list[WorsenedCheck]:
    """The checks that are worse after, worst first. One that repeats another's verdict follows."""
    known = {check.key: check for check in before.checks}
    unmet = [check for check in before.checks if check.status != Status.PASS]
    drift_unknown = any((c.kind, c.status) == ("drift", Status.NOT_CHECKED) for c in unmet)
    found = (_worsened(check, known.get(check.key), unmet, drift_unknown) for check in after.checks)
    return sorted(filter(None, found), key=_rank, reverse=True)


def _worsened(
    check: Check, old: Check | None, unmet: list[Check], drift_unknown: bool
) -> WorsenedCheck | None:
    # A shorter punching perimeter tolerates less drift, and the drift is not known.
    if drift_unknown and _perimeter_lost(check) > _perimeter_lost(old) + MM:
        return WorsenedCheck(check, old)
    if check.status == Status.PASS:
        return None
    old = old or _same_place(check, unmet)
    return WorsenedCheck(check, old) if old is None or _worse(check, old) else None


def _perimeter_lost(check: Check | None) -> float:
    return float(check.details.get("lost_to_openings_m", 0.0)) if check else 0.0


def _rank(harm: WorsenedCheck) -> tuple[bool, int, bool, float]:
    check = harm.check
    return harm.serious, check.status.severity, "governing" not in check.details, check.ratio or 0.0


def _worse(new: Check, old: Check) -> bool:
    if new.status != old.status:
        return new.status == Status.NOT_CHECKED or new.status.severity > old.status.severity
    if (new.kind, new.status) == ("deflection", Status.CONDITIONAL):
        return False  # it needed movement joints before, and still does
    return (new.ratio or 0.0) > NOTICED * max(old.ratio or 0.0, 1.0)


def _same_place(check: Check, others: list[Check]) -> Check | None:
    alike = (
        other
        for other in others
        if other.title == check.title and check.kind != "opening" and other.at and check.at
        if math.dist(other.at, check.at) < SAME_PLACE
    )
    return max(alike, key=lambda other: other.badness, default=None)
