"""Changes one thing in the text of a settings file, and keeps its comments and its order.

Blender's Python reads TOML but cannot write it. So lines are edited, and the new text is taken only
if it parses to exactly what was meant.
"""

import json
import re
import tomllib
from collections.abc import Iterator, Mapping
from contextlib import suppress
from typing import Any

from .about import Json
from .words import PanelError, t

Key = tuple[str, ...]  # such as ("loads", "live")

_HEADER = re.compile(r"\s*\[\[?([^\[\]=#]+)\]\]?\s*(#.*)?")
_ASSIGNMENT = re.compile(
    r"""(?P<start>\s*(?P<key>[\w.\-"' ]+?)\s*=\s*)"""
    r"""("(?:[^"\\]|\\.)*"|'[^']*'|[^#]*?)(?P<end>\s*(#.*)?)"""
)


def bare(word: str) -> str:
    """As ifcslab compares keys and choices: only letters and digits, in any case."""
    return re.sub(r"[\W_]", "", word.casefold())


def values_of(text: str) -> dict[Key, Any]:
    """Every value, by its bare key. A list of tables is one value."""
    return dict(_flat(tomllib.loads(text), ()))


def value_at(values: Mapping[Key, Any], key: Key) -> Any:
    return values.get(tuple(map(bare, key)))


def _flat(table: Json, above: Key) -> Iterator[tuple[Key, Any]]:
    for name, value in table.items():
        if isinstance(value, dict):
            yield from _flat(value, (*above, bare(name)))
        else:
            yield (*above, bare(name)), value


def entry(section: str, values: Mapping[str, str]) -> str:
    lines = (f"{key} = {_quoted(value)}\n" for key, value in values.items())
    return f"\n[[{section}]]\n{''.join(lines)}"


def _quoted(text: str) -> str:
    """JSON's strings are TOML, but for the character DEL."""
    return json.dumps(text, ensure_ascii=False).replace("\x7f", "\\u007f")


def with_entries(text: str, entries: str) -> str:
    """The text with entries of lists, such as ``[[accepted]]``, at its end."""
    meant = _parsed(text)
    for key, added in values_of(entries).items():
        earlier = meant.get(key, [])
        meant[key] = [*earlier, *added] if isinstance(earlier, list) else None
    return _first_that_means(meant, iter([_ended(text) + entries]))


def with_value(text: str, key: Key, value: str) -> str:
    """The text with a key set, or without the key if the value is empty."""
    meant, bare_key = _parsed(text), tuple(map(bare, key))
    if meant.get(bare_key, "") == value:
        return text
    meant.pop(bare_key, None)
    if value:
        meant[bare_key] = value
    return _first_that_means(meant, _attempts(_ended(text), key, value))


def _attempts(text: str, key: Key, value: str) -> Iterator[str]:
    """The key's own line changed; else a new line under its header, at the top, or at the end."""
    lines, table, wanted = text.split("\n"), Key(), tuple(map(bare, key))
    new_line = f"{key[-1]} = {_quoted(value)}"
    under_header = []
    for number, line in enumerate(lines):
        if header := _HEADER.fullmatch(line):
            table = _key_of(header[1])
            if table == wanted[:-1]:
                under_header.append(number + 1)
        elif (old := _ASSIGNMENT.fullmatch(line)) and table + _key_of(old["key"]) == wanted:
            changed = [old["start"] + _quoted(value) + old["end"]] if value else []
            yield "\n".join([*lines[:number], *changed, *lines[number + 1 :]])
    for number in under_header:
        yield "\n".join([*lines[:number], new_line, *lines[number:]])
    if len(key) > 1:
        yield f"{text}\n[{'.'.join(key[:-1])}]\n{new_line}\n"
    yield f"{'.'.join(key)} = {_quoted(value)}\n{text}"


def _key_of(written: str) -> Key:
    return tuple(map(bare, written.split(".")))


def _ended(text: str) -> str:
    return text if text.endswith("\n") or not text else f"{text}\n"


def _parsed(text: str) -> dict[Key, Any]:
    try:
        return values_of(text)
    except tomllib.TOMLDecodeError as error:
        raise PanelError(
            t("The settings file is not valid TOML, so it was not changed: {cause}.", cause=error)
        ) from error


def _first_that_means(meant: Mapping[Key, Any], attempts: Iterator[str]) -> str:
    for attempt in attempts:
        with suppress(tomllib.TOMLDecodeError):
            if values_of(attempt) == meant and _has_no_twins(attempt):
                return attempt
    raise PanelError(t("The panel cannot make this change safely. Edit the settings file by hand."))


def _has_no_twins(text: str) -> bool:
    """To TOML, [Loads] and [loads] are two tables; ifcslab refuses them as one given twice."""
    names = list(tomllib.loads(text))
    return len(set(map(bare, names))) == len(names)
