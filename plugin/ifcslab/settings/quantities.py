"""Numbers and quantities as people type them, turned into engine units (metres, kilonewtons)."""

import math
import re
import unicodedata
from dataclasses import dataclass
from functools import cache
from typing import Any

from slabengine.model.bars import INCH_SIZES
from slabengine.text import Text
from slabengine.units import CM, FOOT, INCH, KGF, KIP, MM, MPA, PSF, PSI, TF

Powers = tuple[int, int]  # of force and of length

# A mass stands for its weight, as in "kg/cm2". A ton is the metric one.
_UNITS: dict[str, tuple[float, Powers]] = {
    name: (size, powers)
    for names, size, powers in (
        ("mm", MM, (0, 1)),
        ("cm", CM, (0, 1)),
        ("m mt mts", 1.0, (0, 1)),
        ("knm", 1.0, (1, 1)),
        ("tm tfm tonm tonfm", TF, (1, 1)),
        ("kgm kgfm", KGF, (1, 1)),
        ("kft kipft", KIP * FOOT, (1, 1)),
        ('in inch inches pulg plg "', INCH, (0, 1)),
        ("ft foot feet pie pies '", FOOT, (0, 1)),
        ("n", 1e-3, (1, 0)),
        ("dan", 1e-2, (1, 0)),
        ("kn", 1.0, (1, 0)),
        ("mn", 1e3, (1, 0)),
        ("kg kgs kgf kp", KGF, (1, 0)),
        ("t tf tn tnf ton tonf tonne", TF, (1, 0)),
        ("lb lbs lbf", KIP / 1000, (1, 0)),
        ("k kip kips", KIP, (1, 0)),
        ("pa", 1e-3, (1, -2)),
        ("kpa", 1.0, (1, -2)),
        ("mpa", MPA, (1, -2)),
        ("gpa", 1000 * MPA, (1, -2)),
        ("psi", PSI, (1, -2)),
        ("ksi", 1000 * PSI, (1, -2)),
        ("psf", PSF, (1, -2)),
        ("ksf", 1000 * PSF, (1, -2)),
        ("pcf", PSF / FOOT, (1, -3)),
        ("plf", PSF * FOOT, (1, -1)),
        ("klf", KIP / FOOT, (1, -1)),
    )
    for name in names.split()
}
_FACTOR = re.compile(r"""([a-z]+|["'])\s*\^?(-?\d)?""")
_FRACTION = re.compile(r"(?:(\d+)[ -])?(\d+)/([1-9]\d*)")
_QUANTITY = re.compile(r"([-+]?[\d.,](?:[\d.,/ -]|'(?=\d{3}))*(?:e[-+]?\d+)?)\s*(.*)", re.I | re.S)
_PLAIN = re.compile(r"(\d+[.,]?\d*|[.,]\d+)(e[-+]?\d+)?")
_GROUPED = re.compile(r"([1-9]\d{0,2}([., '])\d{3}(?:\2\d{3})*)(?:(?!\2)[.,](\d*))?")
_TYPOGRAPHY = str.maketrans({"−": "-", "–": "-", "⁄": "/", "”": '"', "″": '"', "’": "'", "′": "'"})


def tidy(text: str) -> str:
    """Plain digits, signs and spaces in place of typographic ones."""
    text = re.sub(r"(?<=\d)(?=[¼-¾⅐-⅞])", " ", text.translate(_TYPOGRAPHY))
    text = unicodedata.normalize("NFKC", text).translate(_TYPOGRAPHY)
    return " ".join(text.replace("''", '"').split())


def readings(text: str) -> tuple[float, ...]:
    """What a number may mean: one value, or for "2,400" and "2.400" two, the smaller first."""
    digits = text.strip().lower()
    sign = -1.0 if digits.startswith("-") else 1.0
    digits = digits[1:].strip() if digits[:1] in ("+", "-") else digits
    if fraction := _FRACTION.fullmatch(digits):
        whole, above, below = (float(part or 0) for part in fraction.groups())
        return (sign * (whole + above / below),)
    found = [float(digits.replace(",", "."))] if _PLAIN.fullmatch(digits) else []
    if grouped := _GROUPED.fullmatch(digits):
        found.append(float(f"{grouped[1].replace(grouped[2], '')}.{grouped[3] or 0}"))
    if not found or not all(map(math.isfinite, found)):
        raise ValueError(Text('"{text}" is not a number', text=text))
    return tuple(sign * number for number in found)


def _unit(text: str) -> tuple[float, Powers]:
    """The size and dimension of a unit such as "kgf/cm2" or "kN-m"."""
    size, force, length = 1.0, 0, 0
    plain = re.sub(r"(kg|t|tn|ton|lb)[-. ]f\b", r"\1f", text.lower().replace("**", "^"))
    for index, part in enumerate(plain.split("/")):
        factors = _FACTOR.findall(part)
        known = factors and all(name in _UNITS for name, _ in factors)
        if not known or _FACTOR.sub("", part).strip(" .*·-()"):
            return _rare_unit(text)
        for name, digit in factors:
            power = int(digit or 1) * (-1 if index else 1)
            unit, powers = _UNITS[name]
            size *= unit**power
            force, length = force + powers[0] * power, length + powers[1] * power
    return size, (force, length)


@cache
def _registry() -> Any:
    import pint  # slow to import, so only for units that the table above lacks

    return pint.UnitRegistry()


def _rare_unit(text: str) -> tuple[float, Powers]:
    unknown = ValueError(Text('the unit "{text}" is not known', text=text))
    if len(text) > 60 or not re.fullmatch(r"(?:[^\W\d]\d?|[ /*]|(?<=[^\W\d])\^\d)+", text):
        raise unknown
    try:
        unit = _registry().parse_units(re.sub(r"(?<=[^\W\d])(\d)", r"^\1", text))
        base = (1.0 * unit).to_base_units()
    except Exception:  # pint's parser raises errors of many kinds
        raise unknown from None
    mass, length, time = (base.dimensionality[f"[{d}]"] for d in ("mass", "length", "time"))
    if mass and not time:
        return base.magnitude * KGF**mass, (mass, length)
    if time != -2 * mass:
        raise unknown
    return base.magnitude * 1e-3**mass, (mass, length - mass)


@dataclass(frozen=True)
class QuantityKind:
    """A kind of quantity, with the range of values that can be meant, in ``unit``."""

    name: str
    unit: str  # empty for a pure number
    low: float
    high: float
    example: str
    or_zero: bool = False

    @property
    def size(self) -> float:
        return _unit(self.unit)[0] if self.unit else 1.0

    def parse(self, given: object) -> float:
        """The value in engine units; a ``ValueError`` says what is wrong with it."""
        if isinstance(given, bool) or not isinstance(given, str | int | float):
            raise ValueError(
                Text("expected {name}, such as {example}", name=self.name, example=self.example)
            )
        parts = _QUANTITY.fullmatch(tidy(str(given)))
        if parts is None:
            raise ValueError(
                Text("expected {name}, such as {example}", name=self.name, example=self.example)
            )
        digits, unit = parts[1].strip(), parts[2]
        numbers = readings(digits) if isinstance(given, str) else (float(given),)
        size = self._size_of(unit) if unit or any(numbers) else 1.0
        # A point is the decimal mark unless thousands would make sense too; a comma may be either.
        if len(numbers) == 2 and ("," in digits or self._plausible(numbers[1] * size)):
            small, large = f"{numbers[0]:g}", f"{numbers[1]:g}"
            small += "0" if small == digits.replace(",", ".") else ""
            raise ValueError(
                Text(
                    '"{digits}" is ambiguous: write {large} or {small}',
                    digits=digits,
                    large=large,
                    small=small,
                )
            )
        if not self._plausible(value := numbers[0] * size):
            high = f"{self.high:g} {self.unit}".rstrip()
            raise ValueError(
                Text(
                    "this is implausible for {name}, which lies between {low:g} and {high}; check "
                    "the number and its unit (for example {example})",
                    name=self.name,
                    low=self.low,
                    high=high,
                    example=self.example,
                )
            )
        return value

    def show(self, value: float) -> str:
        """Text that ``parse`` reads back as this value."""
        digits = f"{value / self.size:.12g}"
        return f"{digits}{'0' * (len(readings(digits)) - 1)} {self.unit}".rstrip()

    def _plausible(self, value: float) -> bool:
        in_range = self.low - 1e-9 <= value / self.size <= self.high + 1e-9
        return in_range or (self.or_zero and value == 0)

    def _size_of(self, unit: str) -> float:
        if not self.unit:
            if unit not in ("", "%"):
                raise ValueError(
                    Text(
                        "{name} has no unit; write it like {example}",
                        name=self.name,
                        example=self.example,
                    )
                )
            return 0.01 if unit else 1.0
        if not unit:
            raise ValueError(
                Text("the unit is missing; write it like {example}", example=self.example)
            )
        size, powers = _unit(unit)
        if powers != _unit(self.unit)[1]:
            raise ValueError(
                Text(
                    '"{unit}" is not a unit of {name}; write it like {example}',
                    unit=unit,
                    name=self.name,
                    example=self.example,
                )
            )
        return size


_BAR_NUMBER = re.compile(r"(?:#|n[o°]?\.?) ?(\d+(?:[.,]5)?)", re.I)
_BAR = QuantityKind(Text("a bar size"), "mm", 4, 58, Text('"12 mm", "#4" or "1/2 in"'))


def bar_diameter(given: object) -> float:
    """The diameter of "12 mm", "Ø12", "#4" or "1/2 in"."""
    if not isinstance(given, str):
        return _BAR.parse(given)
    text = tidy(given)
    if numbered := _BAR_NUMBER.fullmatch(text):
        standard = INCH_SIZES.get(f"#{numbered[1].replace(',', '.')}")
        if standard is None:
            raise ValueError(
                Text('there is no bar {text}; give its diameter, such as "12 mm"', text=text)
            )
        return standard.diameter
    size = text.lstrip("Øø⌀∅φϕΦ ")
    if size != text and size[-1:].isdigit():
        size += " in" if "/" in size else " mm"
    return _BAR.parse(size)


_DAYS_IN = {
    name: size
    for names, size in (
        ("d day days dia dias día días", 1.0),
        ("week weeks semana semanas", 7.0),
        ("month months mes meses", 30.0),
        ("year years año años", 365.0),
    )
    for name in names.split()
}
YOUNGEST, OLDEST = 3.0, 36_500.0  # days


def days(given: object) -> float:
    """The age of "28 days" or "3 months". A bare number is in days."""
    parts = _QUANTITY.fullmatch(tidy(str(given)))
    unit = _DAYS_IN.get(parts[2].lower() or "d") if parts else None
    if parts is None or unit is None:
        raise ValueError(Text('expected an age, such as "28 days" or "3 months"'))
    if not YOUNGEST <= (age := readings(parts[1])[0] * unit) <= OLDEST:
        raise ValueError(
            Text("this is implausible for an age, which lies between 3 days and 100 years")
        )
    return age
