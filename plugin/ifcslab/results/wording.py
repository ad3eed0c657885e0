"""The sentences that every output shares: the verdict, and what qualifies it."""

from collections import Counter, defaultdict
from collections.abc import Iterator

from ifcslab.results.schema import (
    CheckRecord,
    FindingRecord,
    QuestionAnswerRecord,
    Results,
    quantity,
)
from slabengine.checks.check import Status
from slabengine.text import Text
from slabengine.units import Quantity

SLAB_AROUND = Text("Only the slab around this support is checked, not the support itself.")
EXCUSED = Text("excused")
MEANINGS = {
    Status.FAIL: Text("does not meet the code as modelled"),
    Status.NOT_CHECKED: Text("cannot be judged from what was given"),
    Status.CONDITIONAL: Text("meets the code once the stated extra is built"),
    Status.PASS: Text("meets the code, on the stated assumptions"),
}


def headline(results: Results) -> Text:
    if not results.floors:
        return Text("No suspended concrete floor was found, so nothing was checked.")
    status, total = results.status, len(results.floors)
    if total == 1:
        return {
            Status.FAIL: Text("The floor fails."),
            Status.NOT_CHECKED: Text("The floor could not be fully checked."),
            Status.CONDITIONAL: Text("The floor passes on conditions."),
            Status.PASS: Text("The floor passes."),
        }[status]
    numbers = {"count": sum(floor.status == status for floor in results.floors), "total": total}
    return {
        Status.FAIL: Text("Failures on {count} of {total} floors.", **numbers),
        Status.NOT_CHECKED: Text(
            "{count} of {total} floors could not be fully checked.", **numbers
        ),
        Status.CONDITIONAL: Text(
            "No failures; conditions on {count} of {total} floors.", **numbers
        ),
        Status.PASS: Text("Every floor passes."),
    }[status]


def other_verdicts(results: Results) -> Iterator[tuple[Status, str]]:
    """Whoever signs under passing floors must also see a column or a drift that fails."""
    if results.members_verdict:
        yield results.members_status, results.members_verdict
    if results.lateral and results.lateral_verdict:
        yield results.lateral.status, results.lateral_verdict


def assumptions_by_floor(results: Results) -> list[tuple[str, list[str]]]:
    """Each assumption with the floors that it is made for; none if it is made for them all."""
    floors = defaultdict(list)
    for floor in results.floors:
        for assumption in floor.assumptions:
            floors[assumption].append(floor.name)
    return [
        (text, floors[text] if len(floors[text]) < len(results.floors) else [])
        for text in results.assumptions
    ]


def member_assumptions(results: Results) -> list[str]:
    return list(dict.fromkeys(note for each in results.member_groups for note in each.assumptions))


def verdict(results: Results) -> Text:
    if not results.floors:
        return Text("No suspended concrete floor was found, so nothing was checked.")
    count = Counter(floor.status for floor in results.floors)
    return Text(
        "Floors: {passed} pass, {conditional} conditional, {unchecked} not checked, {failed} fail.",
        passed=count[Status.PASS],
        conditional=count[Status.CONDITIONAL],
        unchecked=count[Status.NOT_CHECKED],
        failed=count[Status.FAIL],
    )


def caveat(results: Results) -> Text | None:
    """What stands beside the verdict on the floors, where that leaves slabs out."""
    if not (results.floors and results.unjudged):
        return None
    return Text(
        "Not covered: slabs that may span but were not checked ({count}).",
        count=len(results.unjudged),
    )


def review(results: Results) -> Text | None:
    """How much has been accepted, once there is any entry."""
    if not results.accepted:
        return None
    closed = sum(finding.accepted is not None for finding in results.grouped_findings)
    left = len(results.grouped_findings) - closed
    return Text("Findings: {closed} accepted, {left} open.", closed=closed, left=left)


def acceptance(finding: FindingRecord) -> Text:
    """Of a finding that is accepted."""
    assert finding.accepted
    return Text(
        "{title}, {where}, is accepted by {by}: {reason}",
        title=finding.title,
        where=finding.where,
        by=finding.accepted.by,
        reason=finding.accepted.reason,
    )


def idle_entries(results: Results) -> list[Text]:
    """A sentence for each entry of ``[[accepted]]`` that closes nothing."""
    return [
        Text(
            "The acceptance of {finding} by {by} has lapsed: the finding has become worse.",
            finding=entry.finding,
            by=entry.by,
        )
        if entry.state == "lapsed"
        else Text(
            "The acceptance of {finding} by {by} matches no finding.",
            finding=entry.finding,
            by=entry.by,
        )
        for entry in results.accepted
        if entry.state != "holds"
    ]


def answer_line(answer: QuestionAnswerRecord) -> str:
    """Its label, and what it would give."""
    if answer.gives is None:
        return answer.label
    return Text("{label} → {gives}", label=answer.label, gives=answer.gives)


def comparison(check: CheckRecord) -> Text | None:
    """The demand beside the capacity, as a sentence."""
    if check.demand is None or check.capacity is None:
        return None
    capacity = None if check.ratio is None else quantity(check.capacity, check.unit)
    return against(quantity(check.demand, check.unit), capacity, check.clause)


def against(demand: Quantity, capacity: Quantity | None, clause: str) -> Text:
    if capacity is None:
        return Text("{demand} against no capacity ({clause}).", demand=demand, clause=clause)
    return Text(
        "{demand} against {capacity} ({clause}).", demand=demand, capacity=capacity, clause=clause
    )
