"""Mathematics as nested lists, ``[kind, parts...]``, which report.typ sets."""

import math
import re
from typing import Any

from ifcslab.writing.document.formulas.arithmetic import Amount, Calculator
from ifcslab.writing.document.formulas.parsing import CLOSING, Expression, Statement

Maths = list[Any]
FIGURES = 4
COMMA: Maths = ["row", ["sign", ","], ["unit", ""]]  # with room, so that it parts two numbers
# A strength factor or a sum, the letter, its prime, and its subscript.
_SYMBOL = re.compile(r"(kd$|(?:[φΣ](?=[A-Za-zφ]))*.)('?)([^*]*)(\*?)")


def row(*parts: Maths) -> Maths:
    return ["row", *parts]


def sign(character: str) -> Maths:
    return ["sign", character]


def words(text: str) -> Maths:
    return ["words", text]


def symbol(name: str) -> Maths:
    """``f'c`` has a prime and the subscript c; ``Av/s`` is two symbols, and ``b d`` a list."""
    for between, shown in ((" − ", sign("−")), (" ", words(", ")), ("/", sign("/"))):
        first, _, rest = name.partition(between)
        if first and rest:
            return row(symbol(first), shown, symbol(rest))
    parts = _SYMBOL.fullmatch(name)
    if parts is None:
        return words(name)
    letters, prime, subscript, star = parts.groups()
    return ["symbol", letters, subscript.lstrip(","), "′" if prime else star]


def number(value: float, unit: str = "") -> Maths:
    """To four figures, with a power of a thousand from a million up."""
    if abs(value) < 1e-9:
        value = 0.0
    power = 3 * math.floor(math.log10(abs(value)) / 3) if value else 0
    power = power if abs(value) >= 1e6 or abs(value) < 1e-4 else 0
    value /= 10.0**power
    digits = f"{value:.0f}" if abs(value) >= 10 ** (FIGURES - 1) else f"{value:.{FIGURES}g}"
    parts = [words(digits.replace("-", "−"))]
    if power:
        parts.append(["power", words("×10"), words(str(power).replace("-", "−"))])
    return row(*parts, ["unit", unit]) if unit else row(*parts)


def statement(said: Statement) -> Maths:
    if not said.sides:
        return words(said.text)
    parts = [expression(said.sides[0])]
    for relation, side in zip(said.relations, said.sides[1:], strict=True):
        parts += [sign(relation), expression(side)]
    return row(*parts)


def expression(term: Expression, numbers: Calculator | None = None, flat: bool = False) -> Maths:
    """In symbols or, given a calculator, with its numbers in their place.

    A quotient within a fraction or an exponent is ``flat``, with a stroke, so as to stay legible.
    """
    if not term.parts:
        return _leaf(term, numbers)
    if term.kind == "operator":
        return _operation(term, numbers, flat)
    if term.kind == "root":
        return ["root", term.text, _bare(term.parts[0], numbers, flat)]
    parts = [expression(each, numbers, flat) for each in term.parts]
    if term.kind == "minus":
        return row(sign("−"), *parts)
    listed = row(*[each for part in parts for each in (COMMA, part)][1:])
    if term.kind == "call":
        return row(["function", term.text], _fenced("(", listed))
    return _fenced(term.text, listed)


def _fenced(bracket: str, inside: Maths) -> Maths:
    return ["fence", bracket, inside, CLOSING[bracket]]


def _leaf(term: Expression, numbers: Calculator | None) -> Maths:
    amount = _put_in(term, numbers)
    if amount is not None:
        return _fenced("(", number(amount.number)) if amount.number < 0 else number(amount.number)
    if term.kind == "symbol":
        return symbol(term.text)
    digits = words(term.text.replace("-", "−"))
    return row(digits, ["unit", term.unit]) if term.unit else digits


def _put_in(term: Expression, numbers: Calculator | None) -> Amount | None:
    """The number that takes the place of a symbol, or of a constant with a unit."""
    replaced = term.kind == "symbol" or term.unit
    return numbers.amount(term) if numbers and replaced else None


def _bare(term: Expression, numbers: Calculator | None, flat: bool) -> Maths:
    """Without the brackets that a fraction's bar or a root makes needless."""
    if term.kind == "group" and len(term.parts) == 1:
        return _bare(term.parts[0], numbers, flat)
    amount = _put_in(term, numbers)
    return number(amount.number) if amount else expression(term, numbers, flat)


def _operation(term: Expression, numbers: Calculator | None, flat: bool) -> Maths:
    left, right = term.parts
    if term.text == "/" and not flat:
        return ["fraction", _bare(left, numbers, True), _bare(right, numbers, True)]
    first = expression(left, numbers, flat)
    if term.text == "^":
        return ["power", _whole(left, first, numbers), _bare(right, numbers, True)]
    second = expression(right, numbers, flat)
    if term.text == "/":
        return row(first, sign("/"), _whole(right, second, numbers))
    return row(first, sign("⋅" if term.text == "·" else term.text), second)


def _whole(term: Expression, shown: Maths, numbers: Calculator | None) -> Maths:
    """A number with a power of ten, in brackets."""
    amount = _put_in(term, numbers)
    return _fenced("(", shown) if amount and amount.number > 0 and len(shown) > 2 else shown
