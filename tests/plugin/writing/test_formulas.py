"""A check's formula, read and worked out again for the calculation report."""

import pytest

from ifcslab.results import CheckRecord
from ifcslab.writing.document.formulas.arithmetic import BASE_UNITS, Calculator
from ifcslab.writing.document.formulas.parsing import parse
from ifcslab.writing.document.formulas.setting import number, symbol
from ifcslab.writing.document.formulas.working import work_out
from slabengine.units import Quantity

FLEXURE = "φMn = φ·As·fy·(d − a/2), a = As·fy/(0.85·f'c·b)"
SECTION = {
    "φ": (0.9, ""), "As": (1000, "mm²"), "fy": (420, "MPa"), "d": (200, "mm"), "f'c": (28, "MPa"),
    "b": (1, "m"),
}  # fmt: skip


def check(formula, values, demand, capacity, unit):
    return CheckRecord(
        kind="any", elements=[], clause="", demand=demand, capacity=capacity, unit=unit,
        ratio=demand / capacity, status="pass", formula=formula, values=values,
    )  # fmt: skip


@pytest.mark.parametrize(
    ("formula", "expected"),
    [
        ("2 + 3·4 − 1", 13),
        ("12/3·2", 8),
        ("12/(3·2)", 2),
        ("−2² + 1", -3),
        ("√16·4", 16),
        ("√[3² + 4²]", 5),
        ("8^(1/3) + ∛27 + ⁴√16", 7),
        ("11·10⁻⁶", 11e-6),
        ("⅔·min[9, max(3, 6), 40 000]", 4),
        ("1.2 m/300 mm", 4),
        ("ΔD+L − As,req + 2·Av/s", 15),
        ("1 − (h − d)", -3),
    ],
)
def test_arithmetic(formula, expected):
    values = {"ΔD+L": 7, "As,req": 2, "Av/s": 5, "h − d": 4}
    (statement,) = parse(formula, values)
    calculator = Calculator({k: Quantity(v) for k, v in values.items()}, {}, BASE_UNITS["us"])
    assert calculator.amount(statement.sides[0]).number == pytest.approx(expected)


@pytest.mark.parametrize(("units", "block"), [("si", 17.647), ("kgf", 1.7647), ("us", 0.69477)])
def test_a_formula_with_no_hidden_unit_is_worked_in_the_readers(units, block):
    # a = 420000/(0.85·28·1000) = 17.647 mm; φMn = 0.9·420·(0.2 − 0.0088235) = 72.265 kN·m
    working = work_out(check(FLEXURE, SECTION, 50, 72.265, "kN·m"), units)
    first, last = working.lines
    assert working.complete and working.calculator.units == BASE_UNITS[units]
    assert (first.symbol, first.result.number) == ("a", pytest.approx(block, rel=1e-4))
    assert last.figure.value == pytest.approx(72.265)


@pytest.mark.parametrize("units", BASE_UNITS)
@pytest.mark.parametrize(
    ("constant", "capacity", "needs"),
    # 0.17·√25·300·400 = 102000 N; 0.53·√254.93·30·40 = 10154.7 kgf
    [(0.17, 102.0, "si"), (0.53, 99.583, "kgf")],
)
def test_an_empirical_formula_is_worked_in_its_own_units(constant, capacity, needs, units):
    values = {"f'c": (25, "MPa"), "bw": (300, "mm"), "d": (400, "mm")}
    working = work_out(check(f"Vc = {constant}·√f'c·bw·d", values, 50, capacity, "kN"), units)
    assert working.complete and working.calculator.units == BASE_UNITS[needs]


@pytest.mark.parametrize(
    "formula",
    [FLEXURE, "φMn = As·k", "φMn = x; x = φMn", "φMn = 1/0", "φMn = As if (", "M = √(−1)"],
)
def test_no_numbers_are_put_in_that_miss_the_checks_own(formula):
    working = work_out(check(formula, SECTION, 50, 80, "kN·m"))
    assert not working.complete
    assert not any(line.result for line in working.lines)


def test_symbols_and_numbers_are_set():
    assert symbol("φMn") == ["symbol", "φM", "n", ""]
    assert symbol("f'c") == ["symbol", "f", "c", "′"]
    assert symbol("As,req") == ["symbol", "A", "s,req", ""]
    assert number(-0.123456) == ["row", ["words", "−0.1235"]]
    assert number(1.118e8)[1:] == [["words", "111.8"], ["power", ["words", "×10"], ["words", "6"]]]
