"""What a member's checks give back, and the verdict of those that cannot be done."""

import logging
from collections.abc import Callable
from dataclasses import dataclass

from slabengine.checks.check import Check, Status
from slabengine.errors import CannotAnalyse
from slabengine.model.building import Member
from slabengine.model.member_design import MemberDesign
from slabengine.results import MemberResult
from slabengine.text import Text

log = logging.getLogger(__name__)


@dataclass(frozen=True)
class MemberFindings:
    """Checks, what they had to assume, and the bars that they are of."""

    checks: tuple[Check, ...] = ()
    assumptions: tuple[Text, ...] = ()
    design: MemberDesign | None = None


def not_checked(member: Member, reason: Text, kind: str = "analysis", name: str = "") -> Check:
    """The check that says why a member, or something about it, is not judged."""
    return Check(
        kind=kind,
        key=f"{kind}:{name}" if name else kind,
        title=Text("Loads and supports") if kind == "input" else Text("Analysis"),
        status=Status.NOT_CHECKED,
        elements=(member.id,),
        note=reason,
    )


def unverified_bars(member: Member) -> Check:
    """For a member that is designed, since the bars that its model holds are too few."""
    return Check(
        kind="detailing",
        key="detailing:modelled",
        title=Text("Modelled bars"),
        status=Status.CONDITIONAL,
        elements=(member.id,),
        note=Text(
            "Bars are modelled in less than half of it. They are not verified: its bars are "
            "designed."
        ),
        remedy=Text("Build it with the designed bars, or model all of its bars."),
    )


def attempted(member: Member, step: str, check: Callable[[], MemberFindings]) -> MemberFindings:
    """The findings of a step; if it stops, by rule or by a fault, a check that says so."""
    try:
        return check()
    except Exception as error:
        return MemberFindings((stopped(member, step, error),))


def stopped(member: Member, step: str, error: Exception) -> Check:
    """The check that stands for a step that could not be done."""
    if isinstance(error, CannotAnalyse):
        log.debug("The %s of %s %r is not checked: %s", step, member.kind, member.id, error)
        return not_checked(member, error.reason, name=step)
    log.error("The %s of %s %r stopped", step, member.kind, member.id, exc_info=error)
    note = Text(
        "A fault in the program stopped part of this member's calculation ({step}: {error}).",
        step=step,
        error=f"{type(error).__name__}: {error}",
    )
    return not_checked(member, note, "fault", step)


def checked_part(
    member: Member,
    check: Callable[[], MemberFindings],
    load: tuple[float, float] | None = None,
    gravity_only: bool = True,
) -> MemberResult:
    """The result of one member. One that stops leaves the others."""
    found = attempted(member, member.kind, check)
    return MemberResult(member, found.checks, found.assumptions, found.design, load, gravity_only)
