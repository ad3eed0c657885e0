"""A worked check, as report.typ takes it."""

from collections.abc import Iterator
from typing import Any

from ifcslab.language import Language, ratio_text
from ifcslab.results import CheckRecord, quantity
from ifcslab.results.wording import EXCUSED
from ifcslab.writing.document.blocks import WorkedCheck
from ifcslab.writing.document.formulas import setting
from ifcslab.writing.document.formulas.arithmetic import BASE_UNITS, Calculator
from ifcslab.writing.document.formulas.setting import Maths, number, row, sign, words
from ifcslab.writing.document.formulas.working import WorkedLine, Working, work_out
from ifcslab.writing.report.calculations import bars_of
from slabengine.text import Text
from slabengine.units import UNIT_SYSTEMS, Quantity

INCOMPLETE = Text(
    "A line without numbers does not give the result alone: the clause's other terms and limits "
    "apply."
)


def worked_check(block: WorkedCheck, language: Language) -> dict[str, Any]:
    check, say = block.check.as_provided, language.say
    working = work_out(check, language.units)
    bars = bars_of(check, language)
    facts = [
        (Text("Clause"), check.clause),
        (Text("Combination"), language.combination(check.combination)),
        (Text("Bars"), bars),
    ]
    notes = (None if working.complete else INCOMPLETE, check.note, check.remedy)
    return {
        "title": say(check.title),
        "where": say(block.where),
        "status": check.status.value,
        "verdict": language.status(check.status),
        "facts": [[say(label), say(value)] for label, value in facts if value],
        "values": list(_values(working, language)),
        "units": say(_units_note(working)),
        "lines": [_line(line, working.calculator, language) for line in working.lines],
        "limits": [setting.statement(limit) for limit in working.limits],
        "others": list(_others(working)),
        "result": say(_result(check)),
        "notes": list(filter(None, map(say, notes))),
        "sketch": block.sketch() if block.sketch else None,
    }


def _in_units(value: Quantity, language: Language) -> Maths:
    unit = UNIT_SYSTEMS[language.units][value.dim]
    return number(value.value / unit.size, unit.symbol)


def _values(working: Working, language: Language) -> Iterator[Maths]:
    """In the reader's units and, where the formula needs another system, in that too."""
    units = working.calculator.units
    derived = {line.symbol for line in working.lines if line.result}
    for name, value in working.values.items():
        if name not in derived:
            parts = [setting.symbol(name), sign("="), _in_units(value, language)]
            amount = units.amount(value)
            if units != BASE_UNITS[language.units] and (unit := units.name(amount.powers)):
                parts += [sign("="), number(amount.number, unit)]
            yield row(*parts)


def _units_note(working: Working) -> Text | None:
    if not any(line.result for line in working.lines):
        return None
    force, length, stress, _ = working.calculator.units
    return Text(
        "Numbers are put in as {force}, {length} and {stress}.",
        force=force,
        length=length,
        stress=stress,
    )


def _line(line: WorkedLine, calculator: Calculator, language: Language) -> list[Maths]:
    """Its steps, which are equal to one another."""
    formula = setting.expression(line.expression)
    if line.tag:
        formula = row(formula, ["unit", f"[{line.tag}]"])
    steps = [setting.symbol(line.symbol), formula] if line.symbol else [formula]
    if line.result is None:
        return steps
    if line.expression.parts:
        steps.append(setting.expression(line.expression, calculator))
    powers = calculator.units.amount(line.figure).powers if line.figure else line.result.powers
    steps.append(number(line.result.number, calculator.units.name(powers)))
    if line.figure and (shown := _in_units(line.figure, language))[-1] != steps[-1][-1]:
        steps.append(shown)
    return steps


def _others(working: Working) -> Iterator[Maths]:
    label = ""
    for other in working.others:
        named = [setting.symbol(other.label), words(": ")] if other.label != label else []
        label = other.label
        yield row(*named, setting.statement(other))


def _result(check: CheckRecord) -> Text | None:
    if check.demand is None or check.capacity is None:
        return None
    ratio: str = ratio_text(check.ratio) or Text("no capacity")
    if check.excused:
        ratio = Text("{floor}, {place}", floor=ratio, place=EXCUSED)
    return Text(
        "Demand {demand} {sign} capacity {capacity}; ratio {ratio}",
        demand=quantity(check.demand, check.unit),
        sign=">" if check.overload > 1 + 1e-6 else "≤",
        capacity=quantity(check.capacity, check.unit),
        ratio=ratio,
    )
