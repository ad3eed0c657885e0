"""Every sentence and quantity that people read is shown through a ``Language``.

A gettext catalog, ``<code>.po`` beside this file, maps the templates of ``Text`` to their
translations. A template that it lacks is shown in English.
"""

from collections.abc import Mapping
from dataclasses import dataclass
from functools import cache
from pathlib import Path

from slabengine.text import Text
from slabengine.units import FOOT, NO_CAPACITY, UNIT_SYSTEMS, Dim, Quantity

LANGUAGES = ("en", "es")
UNITS = tuple(UNIT_SYSTEMS)
POUND = 0.45359237  # kilograms
_PATTERN = Text("pattern")

STATUS_NAMES = {
    "pass": Text("pass"),
    "conditional": Text("conditional"),
    "not_checked": Text("not checked"),
    "fail": Text("fail"),
}


BAR_MODES = {"designed": Text("designed"), "verified": Text("verified")}


def ratio_text(ratio: float | None) -> str:
    """Two decimals, and never 1.00 for what exceeds it. Empty where there is no ratio."""
    if ratio is None or ratio >= NO_CAPACITY:
        return ""
    return f"{max(ratio, 1.01) if ratio > 1 + 1e-6 else ratio:.2f}"


def catalog_file(code: str) -> Path:
    return Path(__file__).with_name(f"{code}.po")


@cache
def catalog(code: str) -> Mapping[str, str]:
    """The translated templates of a language. Its plurals are of one and many, as English's."""
    if code == "en":
        return {}
    import polib

    translations = {}
    for entry in polib.pofile(str(catalog_file(code)), encoding="utf-8").translated_entries():
        if entry.msgid_plural:
            translations[entry.msgid] = entry.msgstr_plural[0]
            translations[entry.msgid_plural] = entry.msgstr_plural[1]
        else:
            translations[entry.msgid] = entry.msgstr
    return translations


@dataclass(frozen=True)
class Language:
    """A language and a system of units."""

    code: str = "en"
    units: str = "si"

    def say(self, what: str | Quantity | None) -> str:
        """A sentence or quantity as the reader wants it. A plain string stays as it is."""
        if isinstance(what, Text):
            if self.code == "en" and self.units == "si":
                return str(what)
            return what.render(catalog(self.code), UNIT_SYSTEMS[self.units])
        if isinstance(what, Quantity):
            return what.show(UNIT_SYSTEMS[self.units])
        return what or ""

    def level(self, metres: float) -> str:
        """An elevation or coordinate, which needs its decimals however large it is."""
        unit = UNIT_SYSTEMS[self.units][Dim.LENGTH]
        return f"{metres / unit.size:z.2f} {unit.symbol}"

    def mass(self, kilograms: float) -> str:
        return f"{kilograms / POUND:.0f} lb" if self.units == "us" else f"{kilograms:.0f} kg"

    def mass_per_area(self, kg_per_m2: float) -> str:
        if self.units == "us":
            return f"{kg_per_m2 / POUND * FOOT**2:.2f} lb/ft²"
        return f"{kg_per_m2:.1f} kg/m²"

    def combination(self, name: str) -> str:
        """A load combination, which is symbols but for one word."""
        return name.replace(_PATTERN, self.say(_PATTERN))

    def sentences(self, *sentences: str | None) -> str:
        """Those that there are, one after another."""
        return " ".join(self.say(sentence) for sentence in sentences if sentence)

    def status(self, status: str) -> str:
        return self.say(STATUS_NAMES[status])

    def verdict(self, status: str, ratio: float | None) -> str:
        """Such as "fail 1.20"."""
        return f"{self.status(status)} {ratio_text(ratio)}".rstrip()


ENGLISH = Language()
