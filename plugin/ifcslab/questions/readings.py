"""A doubtful reading is a question where its answers differ in verdict, else an assumption."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field, replace

from ifcslab.questions.answers import FloorVerdict, toml_of
from ifcslab.questions.trials import AnswerTrial
from ifcslab.reading import floor_doubts
from ifcslab.reading.reading import DoubtfulReading, PossibleAnswer
from ifcslab.results.questions import Question, TriedAnswer
from slabengine.checks.check import Check, Status, worst
from slabengine.results import FloorResult
from slabengine.text import Text
from slabengine.units import Dim, Quantity

_VANISHES = Text("no floor to check")
# Kinds of reading that also put a doubt on their floor.
_DOUBTS_OF_KINDS = {
    "column-in-air": floor_doubts.column_in_air(),
    "thin-bearing-walls": floor_doubts.THIN_BEARING_WALLS,
}


@dataclass(frozen=True)
class Open:
    """A question, with what it leaves open on each of its floors."""

    question: Question
    settles: Mapping[str, Sequence[Check]] = field(default_factory=dict)  # doubts, by floor
    at_risk: Mapping[str, Sequence[str]] = field(default_factory=dict)  # fail by another answer


def question_of(
    doubtful: DoubtfulReading, trials: Sequence[AnswerTrial], results: Mapping[str, FloorResult]
) -> Open | None:
    """The question to ask about a doubtful reading; ``None`` if no verdict depends on it.

    ``trials`` are those of its answers; ``results`` are the floors as read, by name.
    """
    settles = {
        name: _settled(results[name], doubtful) for name in doubtful.floors if name in results
    }
    as_taken = {name: _without(result, settles.get(name, ())) for name, result in results.items()}
    floors = [name for name in results if _turns_on(results[name], as_taken[name], trials)]
    if not floors and not any(map(_adds_floors, trials)):
        return None
    answers = _answers(doubtful, trials, [results[name] for name in floors], as_taken)
    question = Question(
        id=doubtful.id,
        text=doubtful.question,
        floors=tuple(floors),
        elements=doubtful.elements,
        answers=tuple(answers),
    )
    return Open(question, settles, {name: _failing(name, trials) for name in floors})


def _without(result: FloorResult, doubts: Sequence[Check]) -> list[Check]:
    return [check for check in result.checks if check not in doubts]


def _turns_on(
    result: FloorResult, as_taken: Sequence[Check], trials: Sequence[AnswerTrial]
) -> bool:
    """Whether a floor's verdict depends on the answer. ``as_taken`` lacks the doubt's checks."""
    name = result.floor.name
    if FloorVerdict.of(as_taken).status != result.status:
        return True
    return any(
        _differs(result, trial.becomes.get(name)) or name in trial.under_new_slab
        for trial in trials
    )


def _adds_floors(trial: AnswerTrial) -> bool:
    return bool(trial.new_area or _new_floors(trial))


def _answers(
    doubtful: DoubtfulReading,
    trials: Sequence[AnswerTrial],
    as_read: Sequence[FloorResult],
    as_taken: Mapping[str, Sequence[Check]],
) -> list[TriedAnswer]:
    """The answer that was taken, then each other that the settings allow."""
    taken = next(answer for answer in doubtful.answers if answer.taken)
    checks = [check for result in as_read for check in as_taken[result.floor.name]]
    others = [_tried_answer(trial, as_read) for trial in trials if not trial.ruled_out]
    return [_answer(taken, checks), *others]


def assumption_of(doubtful: DoubtfulReading, trials: Sequence[AnswerTrial]) -> Text:
    """The assumption that is listed for a doubtful reading which needs no question."""
    taken = next(answer for answer in doubtful.answers if answer.taken)
    why = Text("No verdict turns on it.")
    if all(trial.ruled_out for trial in trials):
        why = Text("The settings allow no other reading.")
    elif any(_has_no_support(others) for trial in trials for others in trial.becomes.values()):
        why = Text("A floor has no other support, and no other verdict turns on it.")
    return Text(
        "{question} Assumed for {count} in the model, such as {element}: {answer} {why}",
        question=doubtful.question,
        count=len(doubtful.elements),
        element=doubtful.elements[0],
        answer=taken.label,
        why=why,
    )


def _settled(result: FloorResult, doubtful: DoubtfulReading) -> list[Check]:
    """A floor's doubts that any answer to a reading takes away."""
    doubt = _DOUBTS_OF_KINDS.get(doubtful.id.rpartition("-")[0])
    return doubts_like(doubt, result) if doubt else []


def doubts_like(doubt: Text, result: FloorResult) -> list[Check]:
    """The checks that stand for a floor's doubts of this kind, whatever they name."""
    inputs = (check for check in result.checks if check.kind == "input")
    return [check for check in inputs if check.note and check.note.template == doubt.template]


def _differs(result: FloorResult, others: Sequence[FloorResult] | None) -> bool:
    """Whether another reading changes a floor's verdict. ``others`` is ``None`` if not tried.

    A reading that leaves the floor with no support at all is not believed.
    """
    if others is None or (result.floor.supports and _has_no_support(others)):
        return False
    if not others:
        return result.status != Status.NOT_CHECKED
    return worst(other.status for other in others) != result.status


def _has_no_support(results: Sequence[FloorResult]) -> bool:
    return bool(results) and not any(result.floor.supports for result in results)


def _new_floors(trial: AnswerTrial) -> list[FloorResult]:
    """The floors that an answer adds and that can be analysed."""
    return [result for result in trial.appearing if result.actions]


def _tried_answer(trial: AnswerTrial, as_read: Sequence[FloorResult]) -> TriedAnswer:
    if trial.new_area:
        gives = Text("{area} more of floor to check", area=Quantity(trial.new_area, Dim.AREA))
        return replace(_answer(trial.answer, ()), gives=gives)
    others = [each for result in as_read for each in trial.becomes.get(result.floor.name, [result])]
    return _answer(
        trial.answer, [c for each in (*others, *_new_floors(trial)) for c in each.checks]
    )


def _answer(answer: PossibleAnswer, checks: Sequence[Check]) -> TriedAnswer:
    verdict = FloorVerdict.of(checks) if checks else None
    return TriedAnswer(
        label=answer.label,
        settings=toml_of(answer.overrides),
        gives=verdict.words if verdict else _VANISHES,
        status=verdict.status if verdict else None,
    )


def _failing(floor: str, trials: Sequence[AnswerTrial]) -> list[str]:
    others = (other for trial in trials for other in trial.becomes.get(floor, ()))
    checks = (check for other in others for check in other.checks if check.status == Status.FAIL)
    return list(dict.fromkeys(element for check in checks for element in check.elements[:1]))
