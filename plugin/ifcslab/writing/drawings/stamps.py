"""What a sheet says of whether it may be built from."""

from collections.abc import Iterable, Sequence
from typing import NamedTuple

from ifcslab.guesses import guessed, provisional
from ifcslab.writing.drawings.paper import BLACK, MAGENTA, RED, Ink
from slabengine.checks.check import Check, Status
from slabengine.text import Text

UNFIT = Text("NOT FOR CONSTRUCTION")


class Stamp(NamedTuple):
    heading: Text
    reasons: Sequence[str]
    ink: Ink


def stamps_for(checks: Sequence[Check], assumptions: Iterable[str]) -> list[Stamp]:
    """Every stamp that applies, the gravest first."""

    def titles(status: Status) -> tuple[str, ...]:
        return tuple(dict.fromkeys(check.title for check in checks if check.status == status))

    unfit = [] if checks else [Text("Nothing was checked.")]
    if names := titles(Status.FAIL):
        unfit.append(Text("Fails: {names}.", names=names))
    if names := titles(Status.NOT_CHECKED):
        unfit.append(Text("Not checked: {names}.", names=names))
    stamps = [Stamp(UNFIT, unfit, RED)] if unfit else []
    if guesses := provisional(guessed(assumptions)):
        stamps.append(Stamp(Text("PROVISIONAL"), [guesses], RED))
    if names := titles(Status.CONDITIONAL):
        reason = Text("Holds only with what the report requires for: {names}.", names=names)
        stamps.append(Stamp(Text("CONDITIONAL"), [reason], MAGENTA))
    signed = Text(
        "What is drawn here passes its checks; the report judges the rest of the structure. Build "
        "only from a copy that the engineer has signed."
    )
    return stamps or [Stamp(Text("FOR SIGNATURE"), [signed], BLACK)]
