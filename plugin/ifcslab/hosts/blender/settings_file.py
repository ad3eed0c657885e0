"""The settings file, which the panel shows and changes. It is replaced whole, or not at all."""

import codecs
import errno
import os
import re
import shutil
import tomllib
import uuid
from collections.abc import Callable
from contextlib import suppress
from functools import lru_cache
from pathlib import Path
from typing import Any, NamedTuple

from . import toml_edits
from .job import cannot_write
from .toml_edits import Key
from .words import PanelError, t, unit_symbol

LIVE, OCCUPANCY = ("loads", "live"), ("loads", "occupancy")
_NUMBER = re.compile(r"[\d.,]+")
_MARKS = {
    codecs.BOM_UTF8: "utf-8",
    codecs.BOM_UTF16_LE: "utf-16-le",
    codecs.BOM_UTF16_BE: "utf-16-be",
}


class SettingsEdit(NamedTuple):
    """What a file held before a change, and after it."""

    path: Path
    before: bytes
    after: bytes

    def take_back(self) -> None:
        if content_of(self.path) != self.after:
            raise PanelError(
                t("The panel cannot make this change safely. Edit the settings file by hand.")
            )
        _replace(self.path, self.before)


def content_of(path: Path | None) -> bytes:
    """To show or compare: empty where there is nothing to read."""
    with suppress(OSError):
        return path.read_bytes() if path else b""
    return b""


def stated(path: Path | None, key: Key) -> str:
    value = toml_edits.value_at(_values(content_of(path)) or {}, key)
    return "" if value is None else str(value)


def is_legible(path: Path | None) -> bool:
    """ifcslab forgives curly quotes and the like; the panel cannot show such a file's values."""
    return _values(content_of(path)) is not None


@lru_cache(maxsize=1)
def _values(content: bytes) -> dict[Key, Any] | None:
    with suppress(tomllib.TOMLDecodeError, UnicodeError):
        return toml_edits.values_of(_decoded(content)[0])
    return None


def set_value(path: Path, key: Key, value: str, dimension: str | None = None) -> SettingsEdit:
    """A bare number gets the unit that the panel shows for its dimension."""
    value = value.strip()
    if dimension and _NUMBER.fullmatch(value):
        value = f"{value} {unit_symbol(dimension)}"

    def change(text: str) -> str:
        if key == LIVE and value:  # the two exclude each other
            text = toml_edits.with_value(text, OCCUPANCY, "")
        return toml_edits.with_value(text, key, value)

    return _edit(path, change)


def append(path: Path, entries: str) -> SettingsEdit:
    return _edit(path, lambda text: toml_edits.with_entries(text, entries))


def accept(path: Path, finding: str, reason: str, by: str) -> SettingsEdit:
    if not (reason.strip() and by.strip()):
        raise PanelError(t("To accept a finding, give the reason and your name."))
    values = {"finding": finding, "reason": reason.strip(), "by": by.strip()}
    return append(path, toml_edits.entry("accepted", values))


def _edit(path: Path, change: Callable[[str], str]) -> SettingsEdit:
    """The file keeps its encoding, its line ends, and any bytes that are not Unicode."""
    try:
        before = path.read_bytes() if path.exists() else b""
        text, mark = _decoded(before)
    except (OSError, UnicodeError) as error:
        raise cannot_write(path, getattr(error, "strerror", str(error))) from error
    changed = change(text.replace("\r\n", "\n"))
    if "\r\n" in text:
        changed = changed.replace("\n", "\r\n")
    after = mark + changed.encode(_MARKS.get(mark, "utf-8"), "surrogateescape")
    if after != before:
        _replace(path, after)
    return SettingsEdit(path, before, after)


def _decoded(content: bytes) -> tuple[str, bytes]:
    """The text, and its byte-order mark."""
    mark = next((mark for mark in _MARKS if content.startswith(mark)), b"")
    return content[len(mark) :].decode(_MARKS.get(mark, "utf-8"), "surrogateescape"), mark


def _replace(path: Path, content: bytes) -> None:
    target = path.resolve()  # a link stays a link
    if target.exists() and not os.access(target, os.W_OK):
        raise cannot_write(path, os.strerror(errno.EACCES))
    draft = target.with_name(f".ifcslab-{uuid.uuid4().hex[:8]}")
    try:
        draft.write_bytes(content)
        if target.exists():
            shutil.copymode(target, draft)
        draft.replace(target)
    except OSError as error:
        with suppress(OSError):
            draft.unlink()
        raise cannot_write(path, error.strerror) from error
