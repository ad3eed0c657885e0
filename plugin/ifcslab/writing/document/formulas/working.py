"""A check, worked out again from its formula and values.

Numbers are put in only where they lead to the check's own figures, so the page never shows
arithmetic that disagrees with the verdict. That also finds the units which a formula's constants
need: the reader's are tried first, and then the others.
"""

import math
from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass, replace
from typing import NamedTuple

from ifcslab.results import CheckRecord, quantity
from ifcslab.writing.document.formulas.arithmetic import BASE_UNITS, Amount, Calculator
from ifcslab.writing.document.formulas.parsing import Expression, Statement, parse
from slabengine.units import Dim, Quantity

AGREES = 1e-3
# What these symbols mean in a formula that neither defines nor states them.
IMPLIED = parse(
    "vn = vc; Vc = φVc/φ; VcR = φVc; "  # the concrete's strength in shear
    "A = 2·dc·s; Act = 2·dc·s; "  # the concrete around one bar
    "β = 1 + dc/(d − kd); h1 = d − kd; h2 = d − kd + dc"  # the strain at the face and at the bars
)


@dataclass(frozen=True)
class WorkedLine:
    """``symbol = expression``. It has a ``result`` if its numbers are put in."""

    symbol: str | None
    expression: Expression
    tag: str = ""
    result: Amount | None = None
    figure: Quantity | None = None  # the check's own, which the result equals


class Working(NamedTuple):
    values: Mapping[str, Quantity]
    lines: list[WorkedLine]  # each after those that it needs
    limits: list[Statement]
    others: list[Statement]  # unread, or a calculation apart
    calculator: Calculator
    complete: bool  # every limit, demand and capacity that has a formula follows from it


def work_out(check: CheckRecord, units: str = "si") -> Working:
    values = {name: quantity(x, unit) for name, (x, unit) in check.values.items() if x is not None}
    own, others = _own_and_others(parse(check.formula, values))
    lines = list(_lines(own, values))
    needed = _needed(lines, own, values)
    calculator, agreed = _best_units(lines, needed, values, _figures(check), units)
    limits = [each for each in own if not each.defines]
    complete = set(needed) <= set(agreed) and all(each.label for each in others)
    shown = list(_shown(lines, needed, agreed, calculator))
    return Working(values, shown, limits, others, calculator, complete)


def _own_and_others(statements: Sequence[Statement]) -> tuple[list[Statement], list[Statement]]:
    own = [each for each in statements if each.relations and not each.label]
    return own, [each for each in statements if each not in own]


def _best_units(
    lines: Sequence[WorkedLine],
    needed: Sequence[WorkedLine],
    values: Mapping[str, Quantity],
    figures: Sequence[Quantity],
    preferred: str,
) -> tuple[Calculator, dict[WorkedLine, Quantity]]:
    """Those in which most lines give the check's figures, with these lines."""
    defined = {line.symbol: line.expression for line in lines if line.symbol}
    attempts = []
    for system in dict.fromkeys((preferred, *BASE_UNITS)):
        calculator = Calculator(values, defined, BASE_UNITS[system])
        attempts.append((calculator, dict(_agreeing(lines, needed, figures, calculator))))
    return max(attempts, key=lambda attempt: len(attempt[1]))


def _shown(
    lines: Sequence[WorkedLine],
    needed: Sequence[WorkedLine],
    agreed: Mapping[WorkedLine, Quantity],
    calculator: Calculator,
) -> Iterator[WorkedLine]:
    """In order, with the results of those that agree and of those that go into them."""
    worked = {each for line in agreed for each in _with_sources(line, lines, calculator.values)}
    shown = [line for line in lines if line in needed or line.symbol in calculator.values]
    for line in dict.fromkeys(each for last in shown for each in _in_order(last, lines)):
        result = calculator.amount(line.expression) if line in worked else None
        yield replace(line, result=result, figure=agreed.get(line))


def _lines(statements: Sequence[Statement], values: Mapping[str, Quantity]) -> Iterator[WorkedLine]:
    """Each definition, and each side of a limit that has arithmetic in it."""
    defined = {each.defines for each in statements} | set(values)
    used = {symbol for each in statements for side in each.sides for symbol in side.symbols}
    for each in statements:
        if each.defines:
            yield WorkedLine(each.defines, each.sides[1], each.tag)
        else:
            yield from (WorkedLine(None, side, each.tag) for side in each.sides if side.parts)
    for each in IMPLIED:
        if each.defines in used - defined and defined.issuperset(each.sides[1].symbols):
            yield WorkedLine(each.defines, each.sides[1])


def _needed(
    lines: Sequence[WorkedLine], statements: Sequence[Statement], values: Mapping[str, Quantity]
) -> list[WorkedLine]:
    """Those that should give the demand or the capacity: what is compared, or else the first."""
    compared = {side.text for each in statements if not each.defines for side in each.sides}
    compared = compared or {each.sides[0].text for each in statements[:1]}
    return [line for line in lines if line.symbol is None or line.symbol in compared - set(values)]


def _figures(check: CheckRecord) -> list[Quantity]:
    figures = [quantity(x, check.unit) for x in (check.demand, check.capacity) if x is not None]
    # A formula gives the moment on a section, which is one metre wide.
    per_metre = (each for each in figures if each.dim == Dim.MOMENT_PER_WIDTH)
    return figures + [Quantity(each.value, Dim.MOMENT) for each in per_metre]


def _agreeing(
    lines: Sequence[WorkedLine],
    needed: Sequence[WorkedLine],
    figures: Sequence[Quantity],
    calculator: Calculator,
) -> Iterator[tuple[WorkedLine, Quantity]]:
    for line in lines:
        stated = calculator.values.get(line.symbol or "")
        expected = [stated] if stated else figures if line in needed else []
        if result := calculator.amount(line.expression):
            errors = {
                abs(result.number - number): figure
                for figure in expected
                for number in [calculator.units.amount(figure).number]
                if math.isclose(result.number, number, rel_tol=AGREES, abs_tol=1e-9)
            }
            if errors:
                yield line, errors[min(errors)]


def _with_sources(
    line: WorkedLine, lines: Sequence[WorkedLine], values: Mapping[str, Quantity]
) -> list[WorkedLine]:
    """A line, and those whose results go into it."""
    return _in_order(line, [each for each in lines if each.symbol not in values])


def _in_order(line: WorkedLine, lines: Sequence[WorkedLine]) -> list[WorkedLine]:
    """The lines that define the symbols of one, and then that one."""
    rest = [each for each in lines if each is not line]
    sources = (each for each in rest if each.symbol in line.expression.symbols)
    return [*(each for source in sources for each in _in_order(source, rest)), line]
