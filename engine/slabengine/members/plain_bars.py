"""The hooks that a code asks at both ends of every plain bar of a member."""

import math
from typing import Any

from slabengine.checks.check import Check, Status
from slabengine.codes.rules.bars import BarProvisions
from slabengine.detailing.checks.ends import HOOK_PLAIN_BARS, PLAIN_ENDS
from slabengine.members.loaded import LoadedMember
from slabengine.members.sizing import judged
from slabengine.members.verdicts import MemberFindings
from slabengine.model.member_design import GivenCage
from slabengine.units import Dim

LONGEST_TAIL = 20  # diameters: a straight length up to this is the end of a hook
KEY = "anchorage:plain_ends"


def check_plain_bars(loaded: LoadedMember) -> MemberFindings:
    """Of a column or wall."""
    if all(getattr(piece, "plain", False) for piece in loaded.member.pieces):
        return MemberFindings()
    straight = straight_ends(loaded.given)
    return MemberFindings(hook_checks(loaded.member.id, loaded.code.bars, straight))


def straight_ends(given: GivenCage | None) -> int:
    """Of the level bars that are modelled in a wall or footing."""
    return sum(
        bar.hooks.count(False)
        for bar in (given.flat if given else ())
        if math.dist(bar.start, bar.end) > LONGEST_TAIL * bar.diameter
    )


def hook_checks(element: str, rules: BarProvisions, straight: int = 0) -> tuple[Check, ...]:
    """Ends that are modelled ``straight`` fail. The hooks of all other bars are a condition."""
    if rules.surface != "plain" or not rules.hooks_plain_bars:
        return ()
    fields: dict[str, Any] = {"elements": (element,), "clause": rules.cite("plain")}
    if straight:
        sides = float(straight), 0.0, Dim.NONE
        return (judged(KEY, PLAIN_ENDS, *sides, HOOK_PLAIN_BARS, formula="n ≤ 0", **fields),)
    fields |= {"status": Status.CONDITIONAL, "remedy": HOOK_PLAIN_BARS}
    return (Check(kind="anchorage", key=KEY, title=PLAIN_ENDS, **fields),)
