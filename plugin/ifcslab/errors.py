"""The errors that end a run with a message, which is a ``Text`` so that it can be translated."""

import re
from collections.abc import Iterable
from string import Formatter

from slabengine.text import Text

# What the system, tomllib and pydantic say most often. Anything else of theirs stays in English.
LIBRARY_MESSAGES = (
    Text("Permission denied"),
    Text("Access is denied"),
    Text("No space left on device"),
    Text("No such file or directory"),
    Text("Not a directory"),
    Text("File name too long"),
    Text("Read-only file system"),
    Text("{cause} (at line {line}, column {column})", cause="", line="", column=""),
    Text("{cause} (at end of document)", cause=""),
    Text("Invalid value"),
    Text("Invalid statement"),
    Text("Unclosed array"),
    Text("Unclosed inline table"),
    Text("Unterminated string"),
    Text("Cannot overwrite a value"),
    Text("Cannot declare {table} twice", table=""),
    Text("Illegal character {character}", character=""),
    Text("Expected newline or end of document after a statement"),
    Text("Expected '=' after a key in a key/value pair"),
    Text("Expected ']' at the end of a table declaration"),
    Text("Field required"),
    Text("Input should be a valid integer"),
    Text("Input should be a valid integer, unable to parse string as an integer"),
    Text("Input should be a valid number"),
    Text("Input should be a valid dictionary"),
    Text("Input should be greater than {limit}", limit=""),
    Text("Input should be greater than or equal to {limit}", limit=""),
    Text("Input should be less than or equal to {limit}", limit=""),
)


class InputError(Exception):
    """A model, setting or argument is unusable; the message names the cause."""


class WorkerError(RuntimeError):
    """A process that was checking a floor ended without an answer."""

    message = Text(
        "A worker process was stopped, perhaps for lack of memory. Nothing was written. "
        "Run again, or with --jobs 1."
    )

    def __str__(self) -> str:
        return str(self.message)


def cause_of(error: BaseException) -> str:
    """What an error says: a ``Text`` if it is ours, or a library's that we know."""
    if error.args and isinstance(error.args[-1], Text):
        return error.args[-1]
    return recognised(getattr(error, "strerror", None) or str(error))


def recognised(message: str, known: Iterable[Text] = LIBRARY_MESSAGES) -> str:
    """A library's English message as the longest known ``Text`` that fits it, or else as it is.

    The value named ``cause`` is itself such a message.
    """
    templates = sorted(known, key=lambda text: -len(text.template))
    for text in templates:
        if found := re.fullmatch(_pattern(text.template), message):
            values = found.groupdict()
            if "cause" in values:
                values["cause"] = recognised(values["cause"], templates)
            return Text(text.template, **values)
    return message


def _pattern(template: str) -> str:
    return "".join(
        re.escape(words) + (f"(?P<{name}>.+?)" if name else "")
        for words, name, _, _ in Formatter().parse(template)
    )
