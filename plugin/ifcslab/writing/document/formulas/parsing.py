"""Reads the formula of a check.

Statements are parted by "; " or ", ". Each is a chain such as ``vu = Vu/Ac ≤ φ·vn``, with
``+ − · / ^``, raised digits, roots, brackets, functions, and numbers that may have a unit.
"""

import re
from collections.abc import Collection, Iterator
from dataclasses import dataclass
from typing import Literal

from slabengine.units import CM, INCH, KGF, KGF_CM2, MM, MPA, PSI, TF, Dim, Quantity

UNITS = {
    "kgf/cm²": Quantity(KGF_CM2, Dim.STRESS),
    "kgf/m²": Quantity(KGF, Dim.PRESSURE),
    "kN/mm": Quantity(1 / MM, Dim.LINE_LOAD),
    "kg/cm": Quantity(KGF / CM, Dim.LINE_LOAD),
    "MN/m": Quantity(1000.0, Dim.LINE_LOAD),
    "t/m³": Quantity(TF, Dim.UNIT_WEIGHT),
    "MPa": Quantity(MPA, Dim.STRESS),
    "psi": Quantity(PSI, Dim.STRESS),
    "mm": Quantity(MM, Dim.SIZE),
    "cm": Quantity(CM, Dim.SIZE),
    "in": Quantity(INCH, Dim.SIZE),
    "m": Quantity(1.0, Dim.LENGTH),
}
FUNCTIONS = ("min", "max", "sin", "cos", "tan", "cot")
RELATIONS = ("=", "≤", "≥", "<", ">")
ROOTS = {"√": "2", "∛": "3", "⁴√": "4"}
CLOSING = {"(": ")", "[": "]", "{": "}"}
_RAISED = str.maketrans("⁰¹²³⁴⁵⁶⁷⁸⁹⁻", "0123456789-")
_UNIT = "|".join(map(re.escape, UNITS))
_LETTER = "A-Za-zΑ-Ωα-ω"
_IN_SYMBOL = f"[{_LETTER}0-9'*]"
_NUMBER = rf"\d+(?: \d{{3}})*(?:\.\d+)?(?: (?:{_UNIT})(?!{_IN_SYMBOL}))?"
_SYMBOL = rf"[{_LETTER}]{_IN_SYMBOL}*(?:[,+]{_IN_SYMBOL}+)*"
_POWER = "[⁰¹²³⁴⁵⁶⁷⁸⁹⁻]+"
_TAG = re.compile(rf" [(\[]((?:{_UNIT})(?:, (?:{_UNIT}))*)[)\]]$")
_LABEL = re.compile(rf"({_SYMBOL}): ")


@dataclass(frozen=True)
class Expression:
    """``text`` is a number, a symbol, an operator, a root's degree, a function or a bracket."""

    kind: Literal["number", "symbol", "operator", "minus", "root", "call", "group"]
    text: str
    parts: tuple["Expression", ...] = ()
    unit: str = ""  # of a number

    @property
    def symbols(self) -> list[str]:
        own = [self.text] if self.kind == "symbol" else []
        return own + [symbol for part in self.parts for symbol in part.symbols]


@dataclass(frozen=True)
class Statement:
    """Expressions with a relation between each two. One that cannot be read has only its text."""

    text: str
    sides: tuple[Expression, ...] = ()
    relations: tuple[str, ...] = ()
    tag: str = ""  # the units that its constants need
    label: str = ""  # from a label such as "Δhand:" on, statements are a calculation apart

    @property
    def defines(self) -> str | None:
        simple = self.relations == ("=",) and self.sides[0].kind == "symbol"
        return self.sides[0].text if simple else None


def parse(formula: str, names: Collection[str] = ()) -> list[Statement]:
    """``names`` are symbols that may hold an operator, such as ``Av/s`` or ``h − d``."""
    names = {*names, *re.findall(rf"^({_SYMBOL}/{_SYMBOL}) = ", formula)}
    statements: list[Statement] = []
    label = ""
    for text in _parted(formula):
        if labelled := _LABEL.match(text):
            label, text = labelled[1], text[labelled.end() :]
        tag = _TAG.search(text)
        try:
            sides, relations = _FormulaParser(_TAG.sub("", text), names).chain()
        except ValueError:
            statements.append(Statement(text, label=label))
            continue
        units = tag[1] if tag else ""
        if len(sides) > 2 and relations[0] == "=":  # a definition, and a limit on what it defines
            statements.append(Statement(text, sides[:2], relations[:1], units, label))
            sides, relations, units = (sides[0], *sides[2:]), relations[1:], ""
        statements.append(Statement(text, sides, relations, units, label))
    return statements


def _parted(formula: str) -> Iterator[str]:
    depth = start = 0
    for index, character in enumerate(formula):
        depth += (character in CLOSING) - (character in CLOSING.values())
        if depth == 0 and formula[index : index + 2] in ("; ", ", "):
            yield formula[start:index]
            start = index + 2
    if formula[start:].strip():
        yield formula[start:]


class _FormulaParser:
    """By recursive descent. Raises ``ValueError`` for what it cannot read."""

    def __init__(self, text: str, names: Collection[str]) -> None:
        self.names = sorted(names, key=lambda name: (-len(name), name))
        # A quotient is one symbol unless it follows a stroke, and a difference within brackets.
        known = [f"(?<!/){re.escape(n)}(?!{_IN_SYMBOL})" for n in self.names if "/" in n]
        known += [rf"(?<=\(){re.escape(n)}(?=\))" for n in self.names if " − " in n]
        token = "|".join((*known, _NUMBER, _SYMBOL, "⁴√", _POWER, r"\S"))
        self.tokens = re.findall(token, text)[::-1]

    def chain(self) -> tuple[tuple[Expression, ...], tuple[str, ...]]:
        sides, relations = [self._sum()], []
        while relation := self._take(*RELATIONS):
            relations.append(relation)
            sides.append(self._sum())
        if self.tokens:
            raise ValueError(self.tokens[-1])
        return tuple(sides), tuple(relations)

    def _take(self, *options: str) -> str | None:
        return self.tokens.pop() if self.tokens and self.tokens[-1] in options else None

    def _sum(self) -> Expression:
        minus = self._take("−")
        left = Expression("minus", minus, (self._product(),)) if minus else self._product()
        while operator := self._take("+", "−"):
            left = Expression("operator", operator, (left, self._product()))
        return left

    def _product(self) -> Expression:
        left = self._power()
        while operator := self._take("·", "/"):
            left = Expression("operator", operator, (left, self._power()))
        return left

    def _power(self) -> Expression:
        base = self._atom()
        if self._take("^"):
            return Expression("operator", "^", (base, self._atom()))
        if self.tokens and re.fullmatch(_POWER, self.tokens[-1]):
            exponent = Expression("number", self.tokens.pop().translate(_RAISED))
            return Expression("operator", "^", (base, exponent))
        return base

    def _atom(self) -> Expression:
        token = self.tokens.pop() if self.tokens else ""
        if token in ROOTS:
            return Expression("root", ROOTS[token], (self._atom(),))
        if token in CLOSING:
            return Expression("group", token, self._listed(token))
        if token in FUNCTIONS:
            bracket = self._take(*CLOSING)
            return Expression("call", token, self._listed(bracket) if bracket else (self._atom(),))
        return self._leaf(token)

    def _leaf(self, token: str) -> Expression:
        if token == "⅔":
            return Expression("operator", "/", (self._leaf("2"), self._leaf("3")))
        if token in UNITS and token != "m":  # as in h/mm
            return Expression("number", "1", unit=token)
        if number := re.fullmatch(r"([\d. ]*\d)(?: (\D.*))?", token):
            return Expression("number", number[1].replace(" ", ""), unit=number[2] or "")
        if token in self.names or re.fullmatch(_SYMBOL, token):
            return Expression("symbol", token)
        raise ValueError(token)

    def _listed(self, bracket: str) -> tuple[Expression, ...]:
        parts = [self._sum()]
        while self._take(","):
            parts.append(self._sum())
        if not self._take(CLOSING[bracket]):
            raise ValueError(bracket)
        return tuple(parts)
