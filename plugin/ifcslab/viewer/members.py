"""Columns, walls, footings and the other members, painted by the worse of their own status and that
of the slab around them."""

from collections import defaultdict
from collections.abc import Iterable, Sequence
from dataclasses import replace

from ifcslab.results.member_findings import joined
from ifcslab.results.member_words import OF_ELEMENTS, member_name, qualifier
from ifcslab.results.schema import CheckedMember
from ifcslab.results.wording import SLAB_AROUND
from ifcslab.run import Run
from ifcslab.viewer.scene import ElementVerdict, Note, SceneElement
from ifcslab.viewer.verdicts import verdict_of
from slabengine.checks.check import Check
from slabengine.text import Text


def member_notices(run: Run) -> tuple[Note, ...]:
    """What is said of the members beside every page."""
    results = run.results
    return (
        (Note(results.members_status, results.members_verdict),) if results.members_verdict else ()
    )


def with_member_verdicts(
    bodies: Sequence[SceneElement], run: Run, floor: str | None
) -> tuple[SceneElement, ...]:
    """The bodies with the verdicts of their members under one floor; ``None``: under all."""
    own: dict[str, list[tuple[CheckedMember, Sequence[Check]]]] = defaultdict(list)
    checks = dict(enumerate(result.checks for result in run.outcome.members))
    for row, member in enumerate(run.results.members):
        if floor in (None, member.floor) and member.kind in OF_ELEMENTS:
            own[member.global_id].append((member, checks.get(row, ())))
    bars = {group.mark: tuple(group.bars) for group in run.results.member_groups}
    return tuple(
        replace(body, verdict=_verdict(own[body.id], bars, body.verdict)) if own[body.id] else body
        for body in bodies
    )


def _verdict(
    found: Sequence[tuple[CheckedMember, Sequence[Check]]],
    bars: dict[str, tuple[str, ...]],
    before: ElementVerdict,
) -> ElementVerdict:
    """A member that is only listed keeps its colour, and gains its reason."""
    judged = [(member, checks) for member, checks in found if checks and not member.listed_only]
    if not judged:
        reason = Note(None, found[0][0].checks[0].note or "")
        return replace(before, notes=(*before.notes, reason))
    worst = max((m for m, _ in judged), key=lambda m: (m.status.severity, m.max_ratio or 0.0))
    heading = Note(worst.status, joined(member_name(worst), qualifier(worst)), bars[worst.mark])
    own = verdict_of([check for _, checks in judged for check in checks])
    ratio = _largest(member.max_ratio for member, _ in judged)
    return _with_slab_around(worst, ratio, (heading, *own.notes), before)


def _with_slab_around(
    worst: CheckedMember, ratio: float | None, notes: tuple[Note, ...], slab: ElementVerdict
) -> ElementVerdict:
    """A support takes the status of the slab around it if that is graver, and tells it first."""
    is_support = worst.kind in ("column", "wall")
    around = _slab_notes(slab, is_support)
    if is_support and slab.status and slab.status.severity > worst.status.severity:
        return ElementVerdict(slab.status, _largest((ratio, slab.ratio)), (*around, *notes))
    return ElementVerdict(worst.status, ratio, (*notes, *around))


def _largest(ratios: Iterable[float | None]) -> float | None:
    return max((ratio for ratio in ratios if ratio is not None), default=None)


def _slab_notes(verdict: ElementVerdict, is_support: bool) -> tuple[Note, ...]:
    """A support's notes from its floors. A slab that is checked as a member keeps only its role."""
    notes = tuple(note for note in verdict.notes if note.heading != SLAB_AROUND)
    return tuple(
        note._replace(heading=Text("Slab around it: {check}", check=note.heading))
        if note.status
        else note
        for note in notes
        if is_support or note.status is None
    )
