"""issues.bcf: a topic for each finding of a run, and for each question that is no finding."""

from __future__ import annotations

from collections.abc import Iterator
from typing import TYPE_CHECKING

from ifcslab.language import BAR_MODES, Language
from ifcslab.results import CheckRecord, Results
from ifcslab.results.findings import Finding, findings_of
from ifcslab.results.lateral_findings import LATERAL, lateral_findings_of
from ifcslab.results.places import PlaceNames
from ifcslab.results.schema import QuestionRecord
from ifcslab.results.wording import answer_line, comparison
from ifcslab.writing import file_names
from ifcslab.writing.bcf import Topic, bcf_archive
from ifcslab.writing.bcf.paragraphs import (
    assumption_list,
    place_in_report,
    topic_title,
    what_to_do,
    why,
)
from ifcslab.writing.members.exports import member_topics
from slabengine.checks.check import Status
from slabengine.text import Text

if TYPE_CHECKING:
    from ifcslab.run import Run
    from ifcslab.writing.atomic import File
    from ifcslab.writing.outputs import Request

MOST_PLACES = 100  # listed under the worst of a kind of check


def bcf_files(run: Run, request: Request) -> Iterator[File]:
    results, language = run.results, request.language
    findings = findings_of(results)
    topics = [_question_topic(question, results, language) for question in results.questions]
    asked = {question.id for question in results.questions}
    topics += [_topic(f, results, language) for f in findings if f.question not in asked]
    topics += member_topics(results, language)
    topics += [_topic(finding, results, language) for finding in lateral_findings_of(results)]
    yield file_names.ISSUES, bcf_archive(topics, results, request.bcf_version)


def _question_topic(question: QuestionRecord, results: Results, language: Language) -> Topic:
    say = language.say
    floors = [floor for floor in results.floors if floor.name in question.floors]
    answers = (f"{say(answer_line(a))}\n{a.settings.strip()}" for a in question.answers)
    paragraphs = say(results.provisional), say(question.text), *answers
    return Topic(
        key=f"question:{question.id}",
        title=say(Text("Question: {text}", text=question.text)),
        description="\n\n".join(filter(None, paragraphs)),
        status=Status.NOT_CHECKED,
        floor=next(iter(floors), None),
        elements=question.elements,
        labels=(*(floor.storey or floor.name for floor in floors), say(Text("question"))),
    )


def _topic(finding: Finding, results: Results, language: Language) -> Topic:
    status = language.status(finding.status)
    return Topic(
        key=finding.key,
        title=topic_title(finding, language),
        description="\n\n".join(filter(None, _paragraphs(finding, results, language))),
        status=finding.status,
        floor=finding.floor,
        elements=finding.elements,
        marks=finding.spots[0].marks,
        labels=(*(floor.storey or floor.name for floor in finding.floors), status),
        closed=finding.accepted is not None,
        focus=finding.spots[0].elements,
    )


def _aspect(finding: Finding, check: CheckRecord, places: PlaceNames, language: Language) -> str:
    """A check, and the others that it stands for, each with its own remedy."""
    say = language.say
    floors = {id(c): spot.floor.name for spot in finding.spots for c in spot.checks}
    lines, like = [why(finding, check, language)], finding.like(check)
    for other in like[:MOST_PLACES]:
        if other.location_m and comparison(other):
            remedy = other.remedy if other.remedy != check.remedy else None
            where = f"{floors[id(other)]}, {say(places.name(other.location_m))}"
            lines.append(f"- {where}: {language.sentences(comparison(other), remedy)}")
    if left := len(like[MOST_PLACES:]):
        lines.append(say(Text("{count} more, none worse than these, in the report", count=left)))
    return "\n".join(lines)


def _paragraphs(finding: Finding, results: Results, language: Language) -> Iterator[str]:
    """What to do, then why, then what the run took for granted."""
    say, places = language.say, PlaceNames(results.grids)
    yield from what_to_do(finding, results, language)
    yield from (_aspect(finding, check, places, language) for check in finding.aspects)
    if element := results.elements.get(finding.elements[0]):
        yield say(Text("Element: {name}", name=element.name or finding.elements[0]))
    lateral = results.lateral if finding.spots[0].subject == LATERAL else None
    bars = None if lateral else finding.floor.reinforcement
    yield language.sentences(
        place_in_report(finding, lateral.code_title if lateral else results.code_title),
        Text("The bars of this floor were {mode}.", mode=BAR_MODES[bars.mode]) if bars else None,
    )
    yield f"id: {finding.id}"
    yield assumption_list((lateral or finding.floor).assumptions, language)
