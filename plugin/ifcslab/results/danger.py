"""How dangerous each kind of check is, and whose check it is."""

from collections.abc import Iterable, Mapping
from typing import Any, Literal

from slabengine.checks.check import Status

Danger = Literal["strength", "service", "detailing"]
DANGERS: tuple[Danger, ...] = ("detailing", "service", "strength")  # the least first

# A kind that is in none of these is a matter of strength.
SERVICE = frozenset(
    {
        "beam_depth",
        "crack_control",
        "deflection",
        "precast_deflection",
        "precast_stress",
        "service_stress",
        "thickness",
    }
)
BAR_RULES = frozenset(
    {
        "anchorage",
        "beam_bars",
        "cover",
        "detailing",
        "flange_steel",
        "integrity",
        "joint_bars",
        "joint_hoops",
        "joint_ties",
        "minimum_steel",
    }
)
MET_BY_BARS = frozenset({"moment_transfer", "opening"})  # while they are only conditions
SUPPORT_ROLES = frozenset({"column", "wall", "partition"})
ROUNDING = 1e-6  # of a ratio that was recorded to eight figures


def danger_of(kind: str, status: Status) -> Danger:
    if kind in BAR_RULES or (kind in MET_BY_BARS and status == Status.CONDITIONAL):
        return "detailing"
    return "service" if kind in SERVICE else "strength"


def is_excused(status: Status, ratio: float | None, details: Mapping[str, Any]) -> bool:
    """Whether a check passes by another rule, so that its ratio says nothing of the reserve."""
    beyond = (ratio or 0.0) > 1 + ROUNDING
    return status == Status.PASS and (beyond or bool(details.get("by_thickness")))


def only_slab_around(role: str, own_kinds: Iterable[str]) -> bool:
    """Whether an element's checks are the slab's. A wall that spans as a beam has its own."""
    return role in SUPPORT_ROLES and not any("beam" in kind for kind in own_kinds)
