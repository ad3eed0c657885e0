"""A comparison in words: on the terminal, and as BCF topics."""

from collections import defaultdict
from collections.abc import Iterator, Sequence
from typing import Any

from rich.console import Console

from ifcslab.language import STATUS_NAMES, Language
from ifcslab.results import CheckRecord, Results
from ifcslab.results.findings import Finding, GroupedFinding, comparison, findings_of
from ifcslab.results.lateral_findings import lateral_findings_of
from ifcslab.results.member_findings import member_findings_of
from ifcslab.revisions.schema import CheckChange, Diff, FloorDiff, ModelChange, Trend
from ifcslab.terminal.console import console, print_item, styled
from ifcslab.terminal.summary import BULLET, UNDER
from ifcslab.writing.bcf import Topic
from slabengine.checks.check import Status
from slabengine.text import Text

TRENDS = {
    Trend.NEWLY_FAILING: (Text("Newly failing"), "bold red"),
    Trend.WORSE: (Text("Worse"), "yellow"),
    Trend.MENDED: (Text("Mended"), "bold green"),
    Trend.BETTER: (Text("Better"), "green"),
}
MOST_OF_A_KIND = 3  # lines on the terminal, for each floor
MOST_IN_TOPIC = 12


def print_diff(diff: Diff, language: Language, everything: bool = False) -> None:
    out, say, most = console(), language.say, None if everything else MOST_OF_A_KIND
    if diff.provisional and (diff.floors or diff.members or diff.lateral):  # or no verdict is told
        print_item(out, "", styled(say(diff.provisional), "yellow"))
    for line in (*diff.notes, *(change.text for change in (*diff.changes, *diff.review))):
        print_item(out, "", styled(say(line)))
    for floor in diff.floors:
        _print_floor(out, floor, language, most)
    _print_apart(out, Text("Members"), diff.members, language, most)
    _print_apart(out, Text("Earthquake"), diff.lateral, language, most)
    if not diff.floors and not diff.changes:
        out.print(styled(say(Text("No difference in the floors or their checks."))))
        return
    counts = {trend.value: len(diff.checks(trend)) for trend in Trend}
    total = Text(
        "Checks: {newly_failing} newly failing, {worse} worse, {mended} mended, {better} better.",
        **counts,
    )
    out.print(styled(""), styled(say(total), "bold"), sep="\n")


def _print_floor(out: Console, floor: FloorDiff, language: Language, most: int | None) -> None:
    say = language.say
    out.print(styled(""), styled(say(_heading(floor)), "bold"), sep="\n")
    for trend, (name, colour) in TRENDS.items():
        if checks := [check for check in floor.checks if check.trend == trend]:
            out.print(styled(f"{say(name)} ({len(checks)})", colour))
        for margin, line in _check_lines(checks, language, most):
            print_item(out, margin, styled(line))
    if floor.changes:
        out.print(styled(f"{say(Text('Changes'))} ({len(floor.changes)})"))
    for margin, line in _change_lines(floor.changes, language, most):
        print_item(out, margin, styled(line))


def _print_apart(
    out: Console, heading: Text, changes: list[CheckChange], language: Language, most: int | None
) -> None:
    """The changes of checks that are no floor's."""
    if changes:
        out.print(styled(""), styled(language.say(heading), "bold"), sep="\n")
    for trend, (name, colour) in TRENDS.items():
        if found := [change for change in changes if change.trend == trend]:
            out.print(styled(f"{language.say(name)} ({len(found)})", colour))
        for change in found[:most]:
            print_item(out, BULLET, styled(_line(change, language)))
            print_item(out, UNDER, styled(_why(change.causes[:2], language)))
        if left := len(found) - len(found[:most]):
            print_item(
                out,
                UNDER,
                styled(
                    language.say(
                        Text.plural("{count} more check.", "{count} more checks.", count=left)
                    )
                ),
            )


def _topics_apart(
    subject: str,
    changed: Sequence[CheckChange],
    found: Sequence[GroupedFinding[Any]],
    new: Results,
    language: Language,
) -> Iterator[Topic]:
    """One for each finding in which a check changed, and a closed one for each kind mended."""
    findings = {id(check): finding for finding in found for check in finding.checks}
    groups = defaultdict(list)
    for change in changed:
        if finding := findings.get(id(change.new)):
            groups[finding.key].append(change)
        elif change.old and change.old.status != Status.PASS:
            groups[f"gone:{subject}:{change.old.kind}:{change.old.status}"].append(change)
    for key, changes in groups.items():
        lead, finding = changes[0], findings.get(id(changes[0].new))
        trend = language.say(TRENDS[lead.trend][0])
        yield Topic(
            key=key,
            title=f"{trend}: {_what(lead, language)}",
            description=_description([(trend, change) for change in changes], language),
            status=finding.status if finding else Status.PASS,
            elements=_elements(changes, new),
            labels=(trend,),
            closed=bool(finding and finding.accepted),
            focus=lead.elements,
        )


def diff_topics(diff: Diff, new: Results, language: Language) -> Iterator[Topic]:
    """A topic for each finding that changed, and a closed one for each kind of check mended.

    A finding has the same topic id here as in the BCF of its run.
    """
    findings = findings_of(new)
    accepted = {finding.key for finding in findings if finding.accepted}
    for key, found in _by_topic(diff, findings).items():
        found.sort(key=lambda pair: list(Trend).index(pair[1].trend))
        paragraphs = language.say(diff.provisional), _description(found, language)
        description = "\n\n".join(filter(None, paragraphs))
        yield _topic(key, found, description, key in accepted, new, language)
    yield from _topics_apart("member", diff.members, member_findings_of(new), new, language)
    yield from _topics_apart("lateral", diff.lateral, lateral_findings_of(new), new, language)


def _by_topic(diff: Diff, findings: Sequence[Finding]) -> dict[str, list[tuple[str, CheckChange]]]:
    """The changed checks, each with its floor's name, by the key of their topic."""
    key_of = {
        (spot.floor.name, check.key): finding.key
        for finding in findings
        for spot in finding.spots
        for check in spot.checks
    }
    groups = defaultdict(list)
    for floor in diff.floors:
        for change in floor.checks:
            if change.new and (key := key_of.get((floor.name, change.new.key))):
                groups[key].append((floor.name, change))
            elif change.old and change.old.status != Status.PASS:
                groups[f"gone:{change.old.kind}:{change.old.status}"].append((floor.name, change))
    return groups


def _topic(
    key: str,
    found: list[tuple[str, CheckChange]],
    description: str,
    closed: bool,
    new: Results,
    language: Language,
) -> Topic:
    """It is shown on the floor of the first change."""
    (name, lead), changes = found[0], [change for _, change in found]
    statuses = [change.new.status if change.new else Status.PASS for change in changes]
    trend = language.say(TRENDS[lead.trend][0])
    return Topic(
        key=key,
        title=f"{trend}: {name}, {_what(lead, language)}",
        description=description,
        status=max(statuses, key=lambda status: status.severity),
        floor=next(floor for floor in new.floors if floor.name == name),
        elements=_elements(changes, new),
        marks=[mark for floor, change in found if floor == name for mark in _marks(change)],
        labels=(*(floor for floor, _ in found), trend),
        closed=closed,
    )


def _heading(floor: FloorDiff) -> Text:
    old, new = (STATUS_NAMES[s] if s else "-" for s in (floor.old_status, floor.new_status))
    name: str = floor.name
    if floor.old_name not in (None, name):
        name = Text("{name} (was {old})", name=name, old=floor.old_name)
    if old == new or "-" in (old, new):
        return Text("{name}: {status}", name=name, status=new if floor.new_status else old)
    return Text("{name}: from {old} to {new}.", name=name, old=old, new=new)


def _check_lines(
    checks: list[CheckChange], language: Language, most: int | None
) -> Iterator[tuple[str, str]]:
    """The worst of each title. A cause is not repeated from one line to the next."""
    groups, told = defaultdict(list), None
    for check in checks:
        groups[check.title].append(check)
    for group in groups.values():
        shown = group[
            : most if group[0].trend in (Trend.NEWLY_FAILING, Trend.MENDED) else most and 1
        ]
        for check in shown:
            line = _line(check, language)
            if check is shown[-1] and (left := len(group) - len(shown)):
                line = language.sentences(
                    line, Text("{count} more of this kind on this floor.", count=left)
                )
            yield BULLET, line
            if (why := _why(check.causes[:2], language)) != told:
                yield UNDER, (told := why)


def _change_lines(
    changes: list[ModelChange], language: Language, most: int | None
) -> Iterator[tuple[str, str]]:
    groups = defaultdict(list)
    for change in changes:
        groups[change.kind].append(change)
    for group in groups.values():
        yield from ((BULLET, language.say(change.text)) for change in group[:most])
        if left := len(group) - len(group[:most]):
            yield UNDER, language.say(Text("{count} more of this kind on this floor.", count=left))


def _what(change: CheckChange, language: Language) -> str:
    return language.sentences(change.title, change.place)


def _line(change: CheckChange, language: Language) -> str:
    name, old, new = (
        _what(change, language),
        _state(change.old, language),
        _state(change.new, language),
    )
    if not old:
        return language.say(Text("{name}: now {new}.", name=name, new=new))
    if not new:
        return language.say(Text("{name}: was {old}, and no longer arises.", name=name, old=old))
    return language.say(Text("{name}: from {old} to {new}.", name=name, old=old, new=new))


def _state(check: CheckRecord | None, language: Language) -> str:
    return language.verdict(check.status, check.ratio) if check else ""


def _why(causes: list[ModelChange], language: Language) -> str:
    if not causes:
        return language.say(Text("The files show no change that explains it."))
    return language.say(
        Text(
            "Likely cause: {changes}",
            changes=language.sentences(*dict.fromkeys(c.text for c in causes)),
        )
    )


def _description(changes: list[tuple[str, CheckChange]], language: Language) -> str:
    lead = changes[0][1]
    lines = [f"{floor}: {_line(change, language)}" for floor, change in changes[:MOST_IN_TOPIC]]
    paragraphs = ["\n".join(lines), _why(lead.causes, language)]
    if lead.new and lead.new.status != Status.PASS:
        remedy = lead.new.remedy and Text("What to do: {remedy}", remedy=lead.new.remedy)
        paragraphs.append(language.sentences(comparison(lead.new), lead.new.note, remedy))
    return "\n\n".join(filter(None, paragraphs))


def _elements(changes: list[CheckChange], new: Results) -> list[str]:
    """What is checked and what changed beside it, where the newer model still has them."""
    named = [element for change in changes for element in change.elements[:1]]
    named += [e for cause in changes[0].causes if cause.points_m for e in cause.elements]
    return [element for element in dict.fromkeys(named) if element in new.elements]


def _marks(change: CheckChange) -> list[list[tuple[float, float]]]:
    return (change.new.outline_m if change.new else []) or ([[change.at_m]] if change.at_m else [])
