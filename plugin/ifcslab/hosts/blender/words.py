"""The panel's sentences, and those of results.json, in the chosen language and units."""

from types import SimpleNamespace
from typing import Any

from .about import Json, about

LANGUAGE_NAMES = {"en": "English", "es": "Español"}
reader = SimpleNamespace(language="en", units="si")  # follows the preferences


class PanelError(Exception):
    """What was asked could not be done; the message is for the user."""


def t(template: str, /, **values: Any) -> str:
    """A sentence of the catalogue. The template is always a literal, so that it is collected."""
    return _translated(template).format_map(values)


def say(results: Json, sentence: str | None) -> str:
    """A sentence of these results."""
    if packed := results["sentences"].get(sentence):
        return str(_shown(packed))
    return _translated(sentence or "")


def status_name(status: str) -> str:
    names = {
        "pass": t("pass"),
        "conditional": t("conditional"),
        "not_checked": t("not checked"),
        "fail": t("fail"),
    }
    return names[status]


def ratio_text(ratio: float | None) -> str:
    """Two decimals, and never 1.00 for what exceeds it."""
    if ratio is None:
        return ""
    return f"{max(ratio, 1.01) if ratio > 1 + 1e-6 else ratio:.2f}"


def unit_symbol(dimension: str) -> str:
    return str(about()["units"][reader.units][dimension][0])


def _translated(template: str) -> str:
    if reader.language == "en":
        return template
    return str(about()["catalogs"][reader.language].get(template) or template)


def _shown(packed: Any) -> Any:
    """A value of the table ``sentences``: a list, a quantity, a sentence, or itself."""
    if isinstance(packed, list):
        return "; ".join(str(_shown(item)) for item in packed)
    if not isinstance(packed, dict):
        return packed
    if "dim" in packed:
        symbol, size = about()["units"][reader.units][packed["dim"]]
        number = packed["value"] / size
        digits = f"{number:.0f}" if abs(number) >= 1000 else f"{number:.4g}"
        return f"{digits} {symbol}".rstrip()
    values = {name: _shown(value) for name, value in packed["values"].items()}
    return _translated(packed["template"]).format_map(values)
