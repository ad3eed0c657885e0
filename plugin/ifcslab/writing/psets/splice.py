"""Putting property sets into a model's text, which leaves every other entity as it was written."""

import re
from typing import Any

from ifcslab.reading.files import ModelFile
from ifcslab.reading.files.step import escape
from ifcslab.writing.psets.content import PropertySets
from ifcslab.writing.psets.entities import Enumerated, Holder, SetBuilder, Typed, stale_entities
from ifcslab.writing.psets.measures import Entity

_STRING, _COMMENT = r"'[^']*+'", r"/\*.*?\*/"
_STATEMENT = re.compile(
    rf"{_STRING}|{_COMMENT}|#(\d+)\s*=(?:[^;'/]++|{_STRING}|{_COMMENT}|/)*+;[ \t]*\r?\n?", re.S
)
_END_OF_DATA = re.compile(rf"ENDSEC\s*;(?>\s+|{_COMMENT})*+END-ISO-10303-21", re.S | re.I)
_REFERENCES = re.compile(rf"{_STRING}|{_COMMENT}|\((\s*#[#\d,\s]*)\)", re.S)
_CONTROL = re.compile(r"[\x00-\x1f\x7f]")


class _Reference(str):
    """To a new entity, such as ``#12``."""


def with_sets(model: ModelFile, sets: PropertySets) -> str:
    """The model's text with these sets in place of any earlier ones."""
    text, ifc = model.text(), model.ifc
    first = ifc.get_max_id() + 1
    stale, holders = stale_entities(ifc)
    if stale or holders:
        text = _without(text, stale, holders)
    if stale or model.move is not None or not model.intact:
        # Numbers that are only referred to count too, or a new entity would take a lost one's.
        first = max(map(int, re.findall(r"#(\d{1,9})\s*[=,)]", text)), default=0) + 1
    lines: list[str] = []
    newline = "\r\n" if "\r\n" in text[:1000] else "\n"

    def create(ifc_class: str, *attributes: Any) -> _Reference:
        new = _Reference(f"#{first + len(lines)}")
        lines.append(f"{new}={ifc_class.upper()}({','.join(map(_step, attributes))});{newline}")
        return new

    SetBuilder(ifc, create).build(sets, model.aliases)
    end = _END_OF_DATA.search(text, max(len(text) - 65536, 0))
    if end is None:  # a file whose data section was never closed
        at = text.upper().rindex("END-ISO-10303-21")
        return "".join((text[:at], *lines, f"ENDSEC;{newline}", text[at:]))
    return "".join((text[: end.start()], *lines, text[end.start() :]))


def _without(text: str, stale: list[Entity], holders: list[Holder]) -> str:
    """The text less the stale entities, and less the references to them in their holders."""
    removed = {str(entity.id()) for entity in stale}
    kept = {str(holder.entity.id()): holder for holder in holders}

    def rewritten(found: re.Match[str]) -> str:
        if holder := kept.get(found[1]):
            return _holding(found[0], holder)
        return "" if found[1] in removed else found[0]

    return _STATEMENT.sub(rewritten, text)


def _holding(statement: str, holder: Holder) -> str:
    """A type or relation with only the sets that stay."""
    sets = _step(list(holder.kept) or None)
    lists = [found for found in _REFERENCES.finditer(statement) if found[1]]
    found = lists[0 if holder.entity.is_a("IfcTypeObject") else -1]
    return statement[: found.start()] + sets + statement[found.end() :]


def _step(value: Any) -> str:
    """An attribute as ISO 10303-21 writes it."""
    match value:
        case None:
            return "$"
        case _Reference():
            return value
        case Enumerated():
            return f".{value}."
        case str():
            quoted = value.replace("\\", "\\\\").replace("'", "''")
            return "'" + escape(_CONTROL.sub(lambda c: f"\\X\\{ord(c[0]):02X}", quoted)) + "'"
        case Typed():
            return f"{value.kind.upper()}({_step(value.value)})"
        case list():
            return f"({','.join(map(_step, value))})"
        case bool():
            return ".T." if value else ".F."
        case int():
            return str(value)
        case float():
            digits, e, exponent = repr(value).upper().partition("E")
            return f"{digits}{'' if '.' in digits else '.'}{e}{exponent}"
    return "*" if value is ... else f"#{value.id()}"
