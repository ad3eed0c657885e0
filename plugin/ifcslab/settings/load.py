"""Settings from a file or a dict, with errors that name the key and the cause."""

import json
import os
import re
import tomllib
from collections.abc import Mapping
from pathlib import Path
from typing import Any, get_args

from pydantic import ValidationError
from pydantic_core import ErrorDetails

from ifcslab.encoding import read_text
from ifcslab.errors import InputError
from ifcslab.language import LANGUAGES, UNITS
from ifcslab.settings.fields import SettingsTable, choose, fold
from ifcslab.settings.schema import LANGUAGE_NAMES, UNIT_NAMES, Settings
from slabengine.analysis.choice import METHOD_IDS
from slabengine.codes import CODE_IDS

SettingsSource = Settings | Mapping[str, Any] | str | os.PathLike[str] | None

_STRING_OR_COMMENT = r""""(?:[^"\\\n]|\\.)*"|'[^'\n]*'|#.*"""
_TYPED = re.compile(
    rf"""(?P<kept>{_STRING_OR_COMMENT})
    |[“”„](?P<curly>[^"“”\n]*)[“”]|‘(?P<single>[^"’\n]*)’
    |(?P<space>[\u00a0\u202f\u200b\ufeff])
    |(?P<key>^[ \t]*[\w.-]+[ \t]*=[ \t]*)(?P<bare>-?\d+,\d+|(?i:true|false))(?=[ \t]*(\#|$))
    """.replace("|#.*", r"|\#.*"),
    re.VERBOSE | re.MULTILINE,
)
_OPTIONS = {  # the settings that a command's flags replace: their names, values and hints
    "code": ("code", CODE_IDS, None),
    "method": ("method", METHOD_IDS, None),
    "lang": ("language", LANGUAGES, LANGUAGE_NAMES),
    "units": ("system of units", UNITS, UNIT_NAMES),
}


def load_settings(
    source: SettingsSource = None,
    *,
    code: str | None = None,
    method: str | None = None,
    lang: str | None = None,
    units: str | None = None,
) -> Settings:
    """Settings from a TOML file, a dict of the same shape, or nothing.

    ``code``, ``method``, ``lang`` and ``units`` replace those of the source.
    """
    flags = {"code": code, "method": method, "lang": lang, "units": units}
    chosen = {
        key: option(name, given, options, hints)
        for key, (name, options, hints) in _OPTIONS.items()
        if (given := flags[key]) is not None
    }
    settings = _from_source(source, chosen.get("code"))
    if chosen:
        settings = settings.model_copy(update=chosen)
    if "code" in chosen and isinstance(source, Settings):
        try:
            settings.require_known_names()
        except ValueError as error:
            raise InputError(f"Settings: {error}.") from None
    return settings


def _from_source(source: SettingsSource, code: str | None) -> Settings:
    if isinstance(source, Settings):
        return source
    if source is None:
        return Settings.model_construct()
    if isinstance(source, Mapping):
        return _validate(dict(source), "Settings", Path(), code)
    if isinstance(source, str | os.PathLike):
        path = Path(source)
        return _validate(_read_toml(path), str(path), path.parent, code)
    raise InputError(f"Settings are a path, a dict or Settings, not {type(source).__name__}.")


def _read_toml(path: Path) -> dict[str, Any]:
    text = read_text(path, "settings file")
    try:
        return tomllib.loads(_TYPED.sub(_as_toml, text))
    except RecursionError:
        raise InputError(f"{path} is not valid TOML: it is nested too deeply.") from None
    except ValueError as error:
        lines = text.split("\n")
        at = re.search(r"at line (\d+)", str(error))
        line = lines[int(at[1]) - 1] if at else text.rstrip().rpartition("\n")[2]
        hint = ' Text and quantities go in quotes, such as fc = "28 MPa".'
        if "\\" in line:
            hint = " Write a path with / or between 'single quotes'."
        elif "=" not in line or "overwrite" in str(error):
            hint = ""
        raise InputError(
            f"{path} is not valid TOML: {error}: `{line.strip()[:80]}`.{hint}"
        ) from None


def _as_toml(found: re.Match[str]) -> str:
    """Mend what a keyboard or word processor does to TOML: curly quotes, 0,012 and True."""
    if found["key"]:
        return f'{found["key"]}"{found["bare"]}"'
    if found["space"]:
        return " "
    return found["kept"] or f'"{found["curly"] or found["single"] or ""}"'


def _validate(values: dict[str, Any], origin: str, folder: Path, code: str | None) -> Settings:
    try:
        return Settings.model_validate(values, context={"folder": folder, "code": code})
    except ValidationError as error:
        problems = list(dict.fromkeys(_describe(problem) for problem in error.errors()))
        raise InputError(f"{origin}: " + "\n  ".join(problems[:10])) from None


_EXPECTED = {
    "model_type": "expected a table of keys",
    "string_type": "expected text in quotes",
    "bool_parsing": "expected true or false",
    "bool_type": "expected true or false",
    "tuple_type": "expected a list in [brackets]",
}


def _describe(problem: ErrorDetails) -> str:
    place = "".join(f"[{p + 1}]" if isinstance(p, int) else f".{p}" for p in problem["loc"])[1:]
    context = problem.get("ctx", {})
    if problem["type"] == "unknown_key":
        return _unknown_key(place, str(context["key"]), context["close"], context["known"])
    if problem["type"] == "missing":
        return f"{place} is missing."
    cause = str(context.get("error") or _EXPECTED.get(problem["type"], problem["msg"]))
    if isinstance(given := problem["input"], str | int | float):
        place += f" = {json.dumps(given, ensure_ascii=False)[:80]}"
    return f"{place}: {cause}." if place else f"{cause}."


def _unknown_key(place: str, key: str, close: str | None, known: str) -> str:
    start = f'unknown key "{key}"' + (f" in {place}" if place else "")
    if fold(key) in Settings.model_fields:
        return f"{start}; it belongs at the top of the file, above the first [section]."
    for section, field in Settings.model_fields.items():
        table: Any = field.annotation
        is_table = not get_args(table) and issubclass(table, SettingsTable)
        if is_table and fold(key) in table.model_fields:
            return f"{start}; it belongs under [{section}]."
    return f'{start}; did you mean "{close}"?' if close else f"{start}; the keys are {known}."


def option(
    name: str, given: str, options: tuple[str, ...], hints: Mapping[str, str] | None = None
) -> str:
    """The value of a command's option or a function's argument, in any letter case."""
    try:
        return choose(given, options, hints)
    except ValueError as error:
        raise InputError(f'Unknown {name} "{given}"; {error}.') from None
