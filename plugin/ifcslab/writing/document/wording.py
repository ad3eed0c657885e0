"""Sentences for a reader who has the paper, and neither the program nor its settings."""

import re
from collections.abc import Iterator, Mapping
from functools import cache

from ifcslab.language import Language, catalog
from ifcslab.printing import printable
from slabengine.text import Text
from slabengine.units import UNIT_SYSTEMS, Quantity

SETTINGS, PROJECT_DATA = Text("the settings"), Text("the project data")
_CLAUSES = re.compile(r"(?<=[.;]) ")
_PLACEHOLDER = re.compile(r"\{[^}]*\}")
# A table, a key or an option, which are the same in every language.
_KEY = re.compile(r"\[[a-z.]+\]|\b[a-z]{2,}_[a-z_]+\b|--[a-z]|\b[a-z]+ = (\"|true|false)")
_INSTRUCTION = re.compile(r"\b(state|set|give|add|allow)\b.* settings", re.IGNORECASE)


class PaperLanguage(Language):
    """Leaves out what a sentence says of how to use the program. Its values are not touched."""

    def say(self, what: str | Quantity | None) -> str:
        if isinstance(what, Text):
            return printable(
                what.render(_PaperCatalog(self.code), UNIT_SYSTEMS[self.units])
            ).strip()
        return printable(super().say(what))


class _PaperCatalog(Mapping[str, str]):
    def __init__(self, code: str) -> None:
        self.code = code

    def __getitem__(self, template: str) -> str:
        return without_hints(template, self.code) or " "  # an empty one counts as untranslated

    def __iter__(self) -> Iterator[str]:
        return iter(catalog(self.code))

    def __len__(self) -> int:
        return len(catalog(self.code))


@cache
def without_hints(template: str, code: str) -> str:
    """The translation of a template, less its clauses that name a setting or ask for one."""
    translations = catalog(code)
    settings, data = (translations.get(text, text) for text in (SETTINGS, PROJECT_DATA))
    clauses = _CLAUSES.split(translations.get(template) or template)
    hints = [_is_hint(clause) for clause in _CLAUSES.split(template)]
    if len(hints) != len(clauses):
        hints = [_is_hint(each) or (any(hints) and settings in each) for each in clauses]
    kept = " ".join(clause for clause, hint in zip(clauses, hints, strict=True) if not hint)
    if any(hints):
        kept = re.sub(";$", ".", kept)
    return kept.replace(settings, data).replace(settings.capitalize(), data.capitalize())


def _is_hint(clause: str) -> bool:
    words = _PLACEHOLDER.sub("", clause)
    return bool(_KEY.search(words) or _INSTRUCTION.search(words))
