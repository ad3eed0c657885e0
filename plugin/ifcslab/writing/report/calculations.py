"""Every check in the reader's language and units, with all that is needed to redo it."""

import re
from collections.abc import Sequence
from functools import cache
from typing import Any, NamedTuple

from ifcslab.language import Language, ratio_text
from ifcslab.results import CheckRecord, Results, quantity
from ifcslab.results.places import PlaceNames
from ifcslab.results.wording import EXCUSED, SLAB_AROUND
from ifcslab.writing.report.sheets import FloorSheet
from slabengine.text import Text

# The details that tell what to build, or where a check lies: a label and the unit.
_DETAILS = {
    "strip": (Text("Strip"), None),
    "panel": (Text("Panel"), None),
    "position": (Text("Position"), None),
    "bars": (Text("Bars"), None),
    "stirrups": (Text("Stirrups"), None),
    "As_required_mm2": (Text("Steel required"), "mm²"),
    "As_provided_mm2": (Text("Steel provided"), "mm²"),
}
POSITIONS = {"interior": Text("interior"), "edge": Text("edge"), "corner": Text("corner")}
_CLAUSE, _DEMAND, _CAPACITY = Text("Clause"), Text("Demand"), Text("Capacity")
_COMBINATION, _ELEMENT, _GLOBAL_ID = Text("Combination"), Text("Element"), Text("GlobalId")
_SPACING = re.compile(r"(?<=@ )(\d+) mm")
_SCOPE, _RESERVE = Text("Scope"), Text("Ratio with the most steel")


def bars_of(check: CheckRecord, language: Language) -> str:
    """The bars or stirrups of a check; empty where it has none."""
    return _in_units(check.details.get("bars") or check.details.get("stirrups") or "", language)


def _in_units(bars: str, language: Language) -> str:
    """With their spacing in the reader's units."""
    return _SPACING.sub(lambda mm: language.say(quantity(int(mm[1]), "mm")), bars)


class Calculation(NamedTuple):
    """The page's script reads these fields in this order."""

    status: str
    title: str
    ratio: str
    where: str
    formula: str
    note: str
    remedy: str
    facts: list[str]  # a label, its value, the next label, ...
    values: list[str]  # a symbol, its value, the next symbol, ...


class Calculations:
    """Those of all the sheets, by their numbers."""

    def __init__(
        self, sheets: Sequence[FloorSheet], results: Results, places: PlaceNames, language: Language
    ) -> None:
        self._results, self._places, self._language = results, places, language
        self._show = cache(self._quantity)  # sizes and strengths recur in every check
        self._all = [self._of(check) for sheet in sheets for check in sheet.floor.checks]

    def __getitem__(self, number: int) -> Calculation:
        return self._all[number]

    def packed(self) -> dict[str, Any]:
        """For the script: each distinct string once, and the calculations as indices."""
        strings: dict[str, int] = {}

        def index(text: str) -> int:
            return strings.setdefault(text, len(strings))

        checks = [
            [index(field) if isinstance(field, str) else list(map(index, field)) for field in each]
            for each in self._all
        ]
        return {"checks": checks, "strings": list(strings)}

    def _of(self, rated: CheckRecord) -> Calculation:
        say, check = self._language.say, rated.as_provided
        facts = [*self._facts(check), (_RESERVE, ratio_text(rated.ratio) if rated.provided else "")]
        values = ((name, self._show(*value)) for name, value in check.values.items())
        return Calculation(
            status=check.status.value,
            title=say(check.title),
            ratio=self._ratio(check),
            where=say(check.location_m and self._places.name(check.location_m)),
            formula=check.formula,
            note=say(check.note),
            remedy=say(check.remedy),
            facts=[say(part) for fact in facts if fact[1] for part in fact],
            values=[part for value in values for part in value],
        )

    def _ratio(self, check: CheckRecord) -> str:
        ratio = ratio_text(check.ratio)
        return f"{ratio}, {self._language.say(EXCUSED)}" if ratio and check.excused else ratio

    def _facts(self, check: CheckRecord) -> list[tuple[Text, str]]:
        element = next(iter(check.elements), "")
        record = self._results.elements.get(element)
        details = [
            (label, self._show(value, unit) if unit else self._words(str(value)))
            for key, (label, unit) in _DETAILS.items()
            if (value := check.details.get(key)) is not None
        ]
        return [
            (_CLAUSE, check.clause),
            (_DEMAND, self._show(check.demand, check.unit)),
            (_CAPACITY, self._show(check.capacity, check.unit)),
            (_COMBINATION, self._language.combination(check.combination)),
            *details,
            (_ELEMENT, record.name if record else ""),
            (_GLOBAL_ID, element),
            (_SCOPE, SLAB_AROUND if record and record.slab_around else ""),
        ]

    def _words(self, detail: str) -> str:
        """A word in the reader's language, or bars with their spacing in the reader's units."""
        return POSITIONS.get(detail) or _in_units(detail, self._language)

    def _quantity(self, value: float | None, unit: str) -> str:
        return "" if value is None else self._language.say(quantity(value, unit))
