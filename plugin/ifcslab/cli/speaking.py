"""The language of the command line, and its help and errors in that language."""

import inspect
import io
import os
import re
import sys
from collections.abc import Sequence
from contextlib import suppress
from pathlib import Path
from typing import Any, get_args, get_type_hints

from typer.core import TyperCommand, TyperGroup

from ifcslab.encoding import read_text
from ifcslab.errors import LIBRARY_MESSAGES, InputError, recognised
from ifcslab.language import ENGLISH, LANGUAGES, Language, catalog
from ifcslab.printing import printable
from slabengine.text import Text

_STATED_LANG = re.compile(r"""^\s*lang\s*=\s*["'“”„‘]?(\w+)""", re.IGNORECASE | re.MULTILINE)
# typer has no catalogues, so its own words are replaced in what it has written.
_FRAME = (
    Text("Usage:"),
    Text("Arguments:"),
    Text("Options:"),
    Text("Commands:"),
    Text("[OPTIONS]"),
    Text("COMMAND [ARGS]"),
    Text("[required]"),
    Text("[default:"),
    Text("[env var:"),
    Text("Show this message and exit."),
)
_USAGE_ERRORS = (
    *LIBRARY_MESSAGES,
    Text("Error: {cause}", cause=""),
    Text("Try {command} for help.", command=""),
    Text("Missing command."),
    Text("Missing argument {name}.", name=""),
    Text("No such command {name}.", name=""),
    Text("No such command {name}. Did you mean {close}?", name="", close=""),
    Text("No such option: {name}", name=""),
    Text("No such option: {name} (Possible options: {close})", name="", close=""),
    Text("Option {name} requires an argument.", name=""),
    Text("Option {name} does not take a value.", name=""),
    Text("Got unexpected extra argument(s) ({words})", words=""),
    Text("Invalid value for {name}: {cause}", name="", cause=""),
    Text("Value error, {value} is not one of {options}.", value="", options=""),
)


def environment_lang() -> str | None:
    """The language in IFCSLAB_LANG, which may be a locale such as es_PE.UTF-8."""
    return _known(re.split(r"[-_.]", os.environ.get("IFCSLAB_LANG", ""))[0])


def language_of(arguments: Sequence[str]) -> Language:
    """By --lang, else the settings, else the environment; even if the line or the file is wrong."""
    flag = _known(_value_of(arguments, "--lang"))
    settings = _value_of(arguments, "-c", "--settings", "--config")
    return Language(flag or _lang_in(Path(settings)) or environment_lang() or "en")


def _known(code: str) -> str | None:
    return code.lower() if code.lower() in LANGUAGES else None


def _value_of(arguments: Sequence[str], *flags: str) -> str:
    """The last value that one of these flags is given, or nothing."""
    value = ""
    for word, following in zip(arguments, [*arguments[1:], ""], strict=False):
        for flag in flags:
            joined = f"{flag}=" if flag.startswith("--") else flag
            if word == flag:
                value = following
            elif word.startswith(joined):
                value = word.removeprefix(joined)
    return value


def _lang_in(settings: Path) -> str | None:
    with suppress(InputError, OSError):
        if settings.is_file():  # a pipe can be read only once
            stated = _STATED_LANG.search(read_text(settings, Text("The settings file")))
            return _known(stated[1]) if stated else None
    return None


def print_error(message: str, language: Language) -> None:
    lines = language.say(Text("Error: {cause}", cause=message)).split("\n")
    print("\n".join(map(printable, lines)), file=sys.stderr, flush=True)


def print_usage_error(error: Any, language: Language) -> None:
    """What typer says of a wrong command line."""
    shown = io.StringIO()
    error.show(shown)
    for line in shown.getvalue().splitlines():
        said = language.say(recognised(line, _USAGE_ERRORS))
        print(_reframed(said, language), file=sys.stderr)


def _reframed(text: str, language: Language) -> str:
    if language == ENGLISH:
        return text
    for words in _FRAME:
        text = re.sub(r"\s+".join(map(re.escape, words.split())), language.say(words), text)
    return text


def _translate(command: Any, language: Language) -> None:
    """typer keeps plain copies of the help, so the ``Text`` is taken from the annotations."""
    command.help = catalog(language.code).get(command.help, command.help)
    hints = get_type_hints(inspect.unwrap(command.callback), include_extras=True)
    for parameter in command.params:
        if parameter.name in hints:
            parameter.help = language.say(get_args(hints[parameter.name])[1].help)


class SpeakingCommand(TyperCommand):
    """A command whose help is in the language that is its context's ``obj``."""

    def get_help(self, ctx: Any) -> str:
        language = ctx.obj or ENGLISH
        _translate(self, language)
        return _reframed(super().get_help(ctx), language)


class SpeakingGroup(TyperGroup):
    """The same for the list of commands."""

    def get_help(self, ctx: Any) -> str:
        language = ctx.obj or ENGLISH
        for command in (self, *self.commands.values()):
            _translate(command, language)
        return _reframed(super().get_help(ctx), language)
