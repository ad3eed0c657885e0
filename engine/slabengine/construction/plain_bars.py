"""The hooks that a code asks at both ends of every plain bar."""

from dataclasses import replace

from slabengine.checks.check import Check, Status
from slabengine.codes.rules.bars import BarProvisions
from slabengine.detailing.checks.ends import HOOK_PLAIN_BARS, PLAIN_ENDS
from slabengine.results import MemberResult

DRAWN_STRAIGHT = ("column", "wall", "footing", "corbel", "stair", "roof")


def with_hooked_ends(result: MemberResult, rules: BarProvisions) -> MemberResult:
    """A member whose bars are drawn, or read, without those hooks has them as a condition."""
    needed = rules.surface == "plain" and rules.hooks_plain_bars
    if not (needed and result.member.kind in DRAWN_STRAIGHT and result.design):
        return result
    condition = Check(
        kind="anchorage",
        key="anchorage:plain_ends",
        title=PLAIN_ENDS,
        status=Status.CONDITIONAL,
        elements=(result.member.id,),
        clause=rules.cite("plain"),
        remedy=HOOK_PLAIN_BARS,
    )
    return replace(result, checks=(*result.checks, condition)) if result.design.bars else result
