"""The end of a check: floors, assumptions, the worst findings, the verdict and the questions."""

import math
from collections import Counter
from collections.abc import Iterator, Sequence
from pathlib import Path

from rich.console import Console, RenderableType
from rich.text import Text as Styled

from ifcslab.language import BAR_MODES, Language, ratio_text
from ifcslab.results import Results, quantity, wording
from ifcslab.results.findings import Finding, findings_of
from ifcslab.results.lateral_findings import lateral_findings_of
from ifcslab.results.member_findings import MemberFinding, member_findings_of
from ifcslab.results.schema import FloorRecord, QuestionRecord
from ifcslab.terminal.console import console, print_item, styled, table
from ifcslab.terminal.lateral import storeys_table
from ifcslab.terminal.members import members_table
from slabengine.checks.check import Status
from slabengine.text import Text

MOST_FINDINGS = 8
WIDE = 100  # columns; a narrower table leaves out the area and the method
NARROW_COLUMNS, NUMERIC_COLUMNS = (0, 1, 4, 5, 6, 7), (1, 2, 6)  # of the table of floors
SCREEN_LINES, SCREEN_WIDTH = 23, 72  # of 24 by 80, less the prompt and the ragged margin
COLOURS = {"pass": "green", "conditional": "yellow", "not_checked": "magenta", "fail": "bold red"}
BULLET, UNDER = "- ", "    "

Item = tuple[str, Styled]  # a margin and a paragraph


def print_summary(
    results: Results, language: Language, written: Sequence[Path] = (), older: Sequence[Path] = ()
) -> None:
    out = console()
    print_title(out, results, language)
    _print_tables(out, results, language)
    for heading, items in (*_premises(results, language), *_findings(results, language)):
        if items:
            out.print(styled(""), styled(language.say(heading), "bold"), sep="\n")
        for margin, text in items:
            print_item(out, margin, text)
    _print_files(out, language, written, older)
    out.print()
    for margin, text in _last_screen(results, language):
        print_item(out, margin, text)


def _print_tables(out: Console, results: Results, language: Language) -> None:
    if results.floors:
        out.print("", _floors(results, language, out.width >= WIDE))
    if results.judged_members:
        out.print("", members_table(results, language))
    if results.lateral and results.lateral.storeys:
        out.print("", storeys_table(results.lateral, language))


def _premises(results: Results, language: Language) -> Iterator[tuple[Text, list[Item]]]:
    """What the run left out, and what it took for granted."""
    say = language.say
    reasons = Counter(slab.reason for slab in results.skipped)
    skipped = (f"{count} × {say(reason)}" for reason, count in reasons.most_common())
    yield Text("Slabs in no floor"), [(BULLET, styled(line)) for line in skipped]
    assumptions = dict.fromkeys((*results.assumptions, *wording.member_assumptions(results)))
    yield Text("Assumptions"), [(BULLET, styled(say(text))) for text in assumptions]


def print_title(out: Console, results: Results, language: Language) -> None:
    title = styled(f"{', '.join(results.models)}: {results.code_title}", "bold")
    if results.provisional:
        title = Styled.assemble(styled(language.say(results.provisional), "yellow"), " ", title)
    print_item(out, "", title)


def _print_files(
    out: Console, language: Language, written: Sequence[Path], older: Sequence[Path]
) -> None:
    if written:
        out.print()
        print_written(out, language, written)
    if older:
        names = ", ".join(path.name for path in older)
        left = Text("Left there by an earlier run, and perhaps out of date: {files}", files=names)
        print_item(out, "", styled(language.say(left), "yellow"))


def print_written(out: Console, language: Language, written: Sequence[Path]) -> None:
    names = ", ".join(path.name for path in written)
    wrote = Text("Written to {folder}: {files}", folder=str(written[0].parent), files=names)
    print_item(out, "", styled(language.say(wrote)))


def _last_screen(results: Results, language: Language) -> list[Item]:
    """The verdict, then as many questions as fit on the screen with it."""
    say, idle = language.say, len(wording.idle_entries(results))
    lapsed = Text.plural(
        "{count} acceptance has lapsed or matches nothing.",
        "{count} acceptances have lapsed or match nothing.",
        count=idle,
    )
    lines = (
        (results.lateral_verdict, COLOURS[results.lateral.status] if results.lateral else ""),
        (results.members_verdict, COLOURS[results.members_status]),
        (wording.verdict(results), COLOURS[results.status]),
        (results.provisional, "yellow"),
        (wording.caveat(results), COLOURS[Status.NOT_CHECKED]),
        (wording.review(results), ""),
        (lapsed if idle else None, "yellow"),
    )
    items = [("", styled(say(line), colour)) for line, colour in lines if line]
    if not results.questions:
        return items
    heading = Text(
        "Questions ({count}); the report and results.json hold the settings for each answer",
        count=len(results.questions),
    )
    items.append(("", styled(say(heading), "bold")))
    for index, question in enumerate(results.questions):
        asked = _question(question, language)
        if index and _height(items + asked) >= SCREEN_LINES:
            rest = Text.plural(
                "{count} more question.",
                "{count} more questions.",
                count=len(results.questions) - index,
            )
            return [*items, (BULLET, styled(say(rest)))]
        items += asked
    return items


def _question(question: QuestionRecord, language: Language) -> list[Item]:
    answers = [(UNDER, styled(language.say(wording.answer_line(a)))) for a in question.answers]
    return [(BULLET, styled(language.say(question.text), COLOURS[Status.NOT_CHECKED])), *answers]


def _height(items: Sequence[Item]) -> int:
    return sum(math.ceil(len(text) / (SCREEN_WIDTH - len(margin))) for margin, text in items)


def _floors(results: Results, language: Language, wide: bool) -> RenderableType:
    say = language.say
    headings = (
        Text("Floor"), Text("Level"), Text("Area"), Text("Method"), Text("Bars"), Text("Status"),
        Text("Ratio"), Text("Governing check"),
    )  # fmt: skip
    rows = [_floor_row(floor, language) for floor in results.floors]
    shown = range(len(headings)) if wide else NARROW_COLUMNS
    return table(
        [say(headings[column]) for column in shown],
        [[row[column] for column in shown] for row in rows],
        numeric=[place for place, column in enumerate(shown) if column in NUMERIC_COLUMNS],
    )


def _floor_row(floor: FloorRecord, language: Language) -> tuple[str | Styled, ...]:
    say, governing = language.say, floor.governing
    return (
        floor.name,
        language.level(floor.elevation_m),
        say(quantity(floor.area_m2, "m²")),
        floor.method or "-",
        say(BAR_MODES[floor.reinforcement.mode]) if floor.reinforcement else "-",
        styled(language.status(floor.status), COLOURS[floor.status]),
        ratio_text(governing.ratio if governing else None) or "-",
        say(governing.title) if governing else "-",
    )


def _findings(results: Results, language: Language) -> Iterator[tuple[Text, list[Item]]]:
    """The open ones, but for those that wait for a question; then the accepted."""
    of_floors, of_members = findings_of(results), member_findings_of(results)
    yield Text("Findings, most dangerous first"), _open(results, of_floors, language)
    yield Text("Findings of the members"), _open(results, of_members, language)
    of_lateral = lateral_findings_of(results)
    yield Text("Findings of the earthquake"), _open(results, of_lateral, language)
    findings: list[Finding | MemberFinding] = [*of_floors, *of_members, *of_lateral]
    items = [item for f in findings if f.accepted for item in _finding(results, f, language)]
    items += [(BULLET, styled(language.say(t), "yellow")) for t in wording.idle_entries(results)]
    yield Text("Acceptances"), items


def _open(
    results: Results, findings: Sequence[Finding | MemberFinding], language: Language
) -> list[Item]:
    pending = [f for f in findings if not (f.accepted or f.question)]
    items = [item for f in pending[:MOST_FINDINGS] for item in _finding(results, f, language)]
    if left := len(pending[MOST_FINDINGS:]):
        rest = Text.plural("{count} more finding.", "{count} more findings.", count=left)
        items.append((BULLET, styled(language.say(rest))))
    return items


def _finding(
    results: Results, finding: Finding | MemberFinding, language: Language
) -> Iterator[Item]:
    check = finding.lead
    why = () if finding.accepted else (wording.comparison(check), check.note, check.remedy)
    yield BULLET, _headline(results, finding, language)
    if detail := language.sentences(*why, finding.extent, finding.review):
        yield UNDER, styled(detail)
    yield UNDER, styled(f"id: {finding.id}", "dim")


def _headline(results: Results, finding: Finding | MemberFinding, language: Language) -> Styled:
    check, say = finding.lead, language.say
    element = next(iter(check.elements), "")
    name = results.elements[element].name.strip() if element in results.elements else ""
    which = " ".join(part for part in (name, element and f"({element})") if part)
    return Styled.assemble(
        styled(language.verdict(check.status, check.ratio), COLOURS[check.status]),
        styled(f"  #{finding.number} {say(finding.where)}: {say(check.title)}. {which}"),
    )
