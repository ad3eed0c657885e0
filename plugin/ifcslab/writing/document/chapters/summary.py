"""The verdict, the open questions and the findings."""

from collections.abc import Iterator, Sequence

from ifcslab.results import wording
from ifcslab.results.findings import Finding
from ifcslab.writing.document.blocks import (
    Blocks,
    Cell,
    DataTable,
    Paragraph,
    SectionTitle,
    Utilisation,
)
from ifcslab.writing.document.dossier import Dossier
from slabengine.checks.check import Status
from slabengine.text import Text
from slabengine.units import Dim, Quantity


def summary(dossier: Dossier) -> Blocks:
    results, language = dossier.results, dossier.language
    yield SectionTitle(Text("Summary"), 1)
    verdict = language.sentences(wording.verdict(results), wording.caveat(results))
    yield Paragraph(verdict, status=results.status)
    yield from (Paragraph(text, status=status) for status, text in wording.other_verdicts(results))
    if results.provisional:
        yield Paragraph(results.provisional, status=Status.CONDITIONAL)
    yield Paragraph(
        Text(
            "This report covers the members and checks that it lists, and no others. A result "
            "holds for the loads, materials and bars stated here."
        )
    )
    heads = (
        Text("Floor"), Text("Level"), Text("Area"), Text("Governing check"), Text("Ratio"),
        Text("Status"),
    )  # fmt: skip
    meanings = (
        f"{language.status(status).capitalize()}: {language.say(meaning)}."
        for status, meaning in wording.MEANINGS.items()
    )
    ratio = Text("A ratio is the demand over the capacity or limit: above 1, it is exceeded.")
    yield DataTable(Text("Floors"), heads, list(_floors(dossier)))
    yield Paragraph(language.sentences(ratio, *meanings), "aside")
    notices = (
        wording.verdict(results),
        results.members_verdict,
        results.lateral_verdict,
        results.provisional,
        wording.caveat(results),
    )
    about = [
        *((Text("Model"), f"{name}, SHA-256 {sha}") for name, sha in dossier.checksums),
        (Text("Code"), results.code_title),
        (Text("Version of ifcslab"), results.version),
        *((Text("Status"), notice) for notice in notices if notice),
    ]
    yield DataTable(Text("Summary"), (Text("Item"), Text("Value")), about, on_paper=False)
    yield from _questions(dossier)
    yield from _findings(dossier)


def _floors(dossier: Dossier) -> Iterator[Sequence[Cell]]:
    shown = {floor.name: each for each in dossier.floors for floor in each.sheet.floors}
    for floor in dossier.results.floors:
        check = shown[floor.name].record.governing
        yield (
            floor.name,
            Quantity(floor.elevation_m, Dim.LENGTH),
            Quantity(floor.area_m2, Dim.AREA),
            check.title if check else None,
            Utilisation(check.ratio if check else None),
            floor.status,
        )


def _questions(dossier: Dossier) -> Blocks:
    if not dossier.results.questions:
        return
    yield SectionTitle(Text("Open questions"))
    yield Paragraph(Text("The verdict turns on these. They must be answered before signing."))
    for question in dossier.results.questions:
        text = f"{', '.join(question.floors)}: {dossier.language.say(question.text)}"
        yield Paragraph(text, status=Status.NOT_CHECKED)
        yield from (Paragraph(wording.answer_line(each), "item") for each in question.answers)
    rows = [
        (question.text, ", ".join(question.floors), answer.label, answer.gives)
        for question in dossier.results.questions
        for answer in question.answers
    ]
    heads = (Text("Open question"), Text("Floors"), Text("Answer"), Text("Status"))
    yield DataTable(Text("Open questions"), heads, rows, on_paper=False)


def _findings(dossier: Dossier) -> Blocks:
    heads = (
        Text("No."),
        Text("Where"),
        Text("Finding, and what to do"),
        Text("Ratio"),
        Text("Status"),
    )
    accepted = [finding for finding in dossier.findings if finding.accepted]
    still_open = [finding for finding in dossier.findings if not finding.accepted]
    yield SectionTitle(Text("Findings"))
    elsewhere = list(_in_other_chapters(dossier))
    yield from map(Paragraph, elsewhere)
    if not (still_open or elsewhere):
        yield Paragraph(Text("No finding is open."))
    yield DataTable(Text("Open findings"), heads, [_finding(dossier, f) for f in still_open])
    yield DataTable(
        Text("Accepted findings"),
        heads,
        [_finding(dossier, finding) for finding in accepted],
        note=Text("An acceptance is the judgement of the person named. It changes no result."),
    )
    yield from (Paragraph(text, "item") for text in wording.idle_entries(dossier.results))


def _in_other_chapters(dossier: Dossier) -> Iterator[Text]:
    subjects = [finding.subject for finding in dossier.results.grouped_findings]
    if count := subjects.count("lateral"):
        yield Text.plural(
            "The earthquake has {count} finding, in its chapter.",
            "The earthquake has {count} findings, in its chapter.",
            count=count,
        )
    if count := subjects.count("member"):
        yield Text.plural(
            "The members have {count} finding, in their chapter.",
            "The members have {count} findings, in their chapter.",
            count=count,
        )


def _finding(dossier: Dossier, finding: Finding) -> Sequence[Cell]:
    language, lead = dossier.language, finding.lead
    told = [
        sentence
        for check in finding.aspects
        for sentence in (
            f"{language.say(check.title)}:",
            wording.comparison(check),
            check.note,
            check.remedy,
        )
    ]
    where = language.say(finding.where)
    if len(finding.floors) > 1:
        others = ", ".join(floor.name for floor in finding.floors if floor is not finding.floor)
        where = language.sentences(f"{where}.", Text("Also on:"), others)
    return (
        finding.number,
        where,
        language.sentences(*told, finding.extent, finding.review),
        Utilisation(lead.ratio),
        finding.status,
    )
