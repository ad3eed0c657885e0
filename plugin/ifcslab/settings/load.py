"""Settings from a file or a dict, with errors that name the key and the cause."""

import json
import os
import re
import tomllib
from collections.abc import Mapping
from functools import reduce
from pathlib import Path
from typing import Any, get_args

from pydantic import ValidationError
from pydantic_core import ErrorDetails

from ifcslab.encoding import read_text
from ifcslab.errors import InputError, cause_of, recognised
from ifcslab.language import LANGUAGES, UNITS
from ifcslab.settings.fields import SettingsTable, choose, fold
from ifcslab.settings.schema import LANGUAGE_NAMES, UNIT_NAMES, Settings
from slabengine.analysis.choice import METHOD_IDS
from slabengine.codes import CODE_IDS
from slabengine.text import Text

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
    "code": (Text("code"), CODE_IDS, None),
    "method": (Text("method"), METHOD_IDS, None),
    "lang": (Text("language"), LANGUAGES, LANGUAGE_NAMES),
    "units": (Text("system of units"), UNITS, UNIT_NAMES),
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
            raise InputError(Text("Settings: {cause}.", cause=cause_of(error))) from None
    return settings


def _from_source(source: SettingsSource, code: str | None) -> Settings:
    if isinstance(source, Settings):
        return source
    if source is None:
        return Settings.model_construct()
    if isinstance(source, Mapping):
        return _validate(dict(source), Text("Settings"), Path(), code)
    if isinstance(source, str | os.PathLike):
        path = Path(source)
        return _validate(_read_toml(path), str(path), path.parent, code)
    raise InputError(
        Text("Settings are a path, a dict or Settings, not {name}.", name=type(source).__name__)
    )


def _read_toml(path: Path) -> dict[str, Any]:
    text = read_text(path, Text("The settings file"))
    try:
        return tomllib.loads(_TYPED.sub(_as_toml, text))
    except RecursionError:
        raise InputError(
            Text("{path} is not valid TOML: it is nested too deeply.", path=str(path))
        ) from None
    except ValueError as error:
        lines = text.split("\n")
        at = re.search(r"at line (\d+)", str(error))
        line = lines[int(at[1]) - 1] if at else text.rstrip().rpartition("\n")[2]
        line = line.strip()
        fault = Text(
            "{path} is not valid TOML: {cause}: `{line}`.",
            path=str(path),
            cause=cause_of(error),
            line=line[:80],
        )
        hint = Text('Text and quantities go in quotes, such as fc = "28 MPa".')
        if "\\" in line:
            hint = Text("Write a path with / or between 'single quotes'.")
        elif "=" not in line or "overwrite" in str(error):
            raise InputError(fault) from None
        raise InputError(Text("{fault} {hint}", fault=fault, hint=hint)) from None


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
        cause = reduce(_one_under_another, problems[:10])
        raise InputError(Text("{origin}: {cause}", origin=origin, cause=cause)) from None


def _one_under_another(first: str, second: str) -> str:
    return Text("{first}\n  {second}", first=first, second=second)


_EXPECTED = {
    "model_type": Text("expected a table of keys"),
    "string_type": Text("expected text in quotes"),
    "bool_parsing": Text("expected true or false"),
    "bool_type": Text("expected true or false"),
    "tuple_type": Text("expected a list in [brackets]"),
}


def _describe(problem: ErrorDetails) -> str:
    place = "".join(f"[{p + 1}]" if isinstance(p, int) else f".{p}" for p in problem["loc"])[1:]
    context = problem.get("ctx", {})
    if problem["type"] == "unknown_key":
        return _unknown_key(place, str(context["key"]), context["close"], context["known"])
    if problem["type"] == "missing":
        return Text("{place} is missing.", place=place)
    if isinstance(error := context.get("error"), Exception):
        cause = cause_of(error)
    else:
        cause = error or _EXPECTED.get(problem["type"]) or recognised(problem["msg"])
    if isinstance(given := problem["input"], str | int | float):
        place += f" = {json.dumps(given, ensure_ascii=False)[:80]}"
    return (
        Text("{place}: {cause}.", place=place, cause=cause)
        if place
        else Text("{cause}.", cause=cause)
    )


def _unknown_key(place: str, key: str, close: str | None, known: str) -> str:
    start = (
        Text('unknown key "{key}" in {place}', key=key, place=place)
        if place
        else Text('unknown key "{key}"', key=key)
    )
    if fold(key) in Settings.model_fields:
        return Text(
            "{start}; it belongs at the top of the file, above the first [section].", start=start
        )
    for section, field in Settings.model_fields.items():
        table: Any = field.annotation
        is_table = not get_args(table) and issubclass(table, SettingsTable)
        if is_table and fold(key) in table.model_fields:
            return Text("{start}; it belongs under [{section}].", start=start, section=section)
    if close:
        return Text('{start}; did you mean "{close}"?', start=start, close=close)
    return Text("{start}; the keys are {known}.", start=start, known=known)


def option(
    name: str, given: str, options: tuple[str, ...], hints: Mapping[str, str] | None = None
) -> str:
    """The value of a command's option or a function's argument, in any letter case."""
    try:
        return choose(given, options, hints)
    except ValueError as error:
        raise InputError(
            Text(
                'Unknown {name} "{given}"; {cause}.', name=name, given=given, cause=cause_of(error)
            )
        ) from None
