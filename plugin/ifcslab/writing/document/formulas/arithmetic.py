"""The value of an expression, in one unit of force and one of length."""

import math
import operator
from collections.abc import Callable, Mapping
from typing import NamedTuple

from ifcslab.writing.document.formulas.parsing import UNITS, Expression
from slabengine.units import CM, INCH, KGF, KIP, MM, Dim, Quantity

Powers = tuple[float, float]  # of force and of length
PLAIN: Powers = (0, 0)
STRESS: Powers = (1, -2)
POWERS: dict[Dim, Powers] = {
    Dim.LENGTH: (0, 1),
    Dim.SIZE: (0, 1),
    Dim.AREA: (0, 2),
    Dim.STEEL_AREA: (0, 2),
    Dim.STEEL_PER_WIDTH: (0, 1),
    Dim.INERTIA: (0, 4),
    Dim.FORCE: (1, 0),
    Dim.MOMENT: (1, 1),
    Dim.MOMENT_PER_WIDTH: (1, 0),
    Dim.LINE_LOAD: (1, -1),
    Dim.PRESSURE: STRESS,
    Dim.STRESS: STRESS,
    Dim.UNIT_WEIGHT: (1, -3),
}
_RAISED = {1: "", 2: "²", 3: "³", 4: "⁴"}
_ANGLES: dict[str, Callable[[float], float]] = {
    "sin": math.sin,
    "cos": math.cos,
    "tan": math.tan,
    "cot": lambda angle: 1 / math.tan(angle),
}
_OPERATORS = {"+": operator.add, "−": operator.sub, "·": operator.mul, "/": operator.truediv}


class Amount(NamedTuple):
    number: float
    powers: Powers = PLAIN


class BaseUnits(NamedTuple):
    """Units in which every product and quotient needs no factor."""

    force: str
    length: str
    stress: str
    sizes: tuple[float, float]  # of the first two, in engine units

    def amount(self, quantity: Quantity) -> Amount:
        force, length = powers = POWERS.get(quantity.dim, PLAIN)
        return Amount(quantity.value / self.sizes[0] ** force / self.sizes[1] ** length, powers)

    def name(self, powers: Powers) -> str:
        """Empty for a plain number, and for the odd powers of an empirical formula."""
        force, length = powers
        if powers == STRESS:
            return self.stress
        if force not in (0, 1) or abs(length) not in (0, *_RAISED):
            return ""
        lengths = self.length + _RAISED[int(abs(length))] if length else ""
        if length < 0:
            return f"{self.force if force else 1}/{lengths}"
        return "·".join(filter(None, (self.force * int(force), lengths)))


BASE_UNITS = {
    "si": BaseUnits("N", "mm", "MPa", (1e-3, MM)),
    "kgf": BaseUnits("kgf", "cm", "kgf/cm²", (KGF, CM)),
    "us": BaseUnits("lb", "in", "psi", (KIP / 1000, INCH)),
}


class Calculator:
    """A symbol has its stated value or, failing that, the value of its definition."""

    def __init__(
        self, values: Mapping[str, Quantity], defined: Mapping[str, Expression], units: BaseUnits
    ) -> None:
        self.values, self.defined, self.units = values, defined, units
        self._open: set[str] = set()

    def amount(self, expression: Expression) -> Amount | None:
        """None where a symbol has no value, or the arithmetic gives no number."""
        try:
            found = self._of(expression)
        except (KeyError, ArithmeticError, ValueError):
            return None
        return found if math.isfinite(found.number) else None

    def _of(self, expression: Expression) -> Amount:
        text, parts = expression.text, [self._of(part) for part in expression.parts]
        match expression.kind:
            case "number":
                size, dim = UNITS.get(expression.unit, Quantity(1.0))
                return self.units.amount(Quantity(float(text) * size, dim))
            case "symbol":
                return self._symbol(text)
            case "operator":
                return _operated(text, *parts)
            case "minus":
                return Amount(-parts[0].number, parts[0].powers)
            case "root":
                return _raised(parts[0], 1 / int(text))
            case "call":
                return _called(text, parts)
        (only,) = parts
        return only

    def _symbol(self, name: str) -> Amount:
        if name in self.values:
            return self.units.amount(self.values[name])
        if name == "π":
            return Amount(math.pi)
        if name in self._open:  # it is defined by itself
            raise KeyError(name)
        self._open.add(name)
        try:
            return self._of(self.defined[name])
        finally:
            self._open.discard(name)


def _operated(sign: str, left: Amount, right: Amount) -> Amount:
    if sign == "^":
        return _raised(left, right.number)
    number = _OPERATORS[sign](left.number, right.number)
    if sign in "+−":
        return Amount(number, left.powers if left.powers != PLAIN else right.powers)
    step = 1 if sign == "·" else -1
    (force, length), (more_force, more_length) = left.powers, right.powers
    return Amount(number, (force + step * more_force, length + step * more_length))


def _raised(base: Amount, exponent: float) -> Amount:
    """As in the codes, a root of a strength is a stress."""
    force, length = base.powers
    empirical = base.powers == STRESS and 0 < exponent < 1
    powers = STRESS if empirical else (round(force * exponent, 6), round(length * exponent, 6))
    return Amount(math.pow(base.number, exponent), powers)


def _called(function: str, parts: list[Amount]) -> Amount:
    if function in _ANGLES:
        return Amount(_ANGLES[function](parts[0].number))
    number = (min if function == "min" else max)(part.number for part in parts)
    return Amount(number, next((part.powers for part in parts if part.powers != PLAIN), PLAIN))
