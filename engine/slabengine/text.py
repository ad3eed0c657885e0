"""Sentences for people, which can be shown later in another language and other units."""

from collections.abc import Mapping
from typing import Any

from slabengine.units import SI, Quantity, UnitSystem


class Text(str):
    """An English sentence in SI units that remembers its template and values.

    The template is always a literal, so that it can be collected for translation::

        Text("The span is {span}.", span=Quantity(6.0, Dim.LENGTH))

    A value is a quantity, a number, a plain string (never translated), another ``Text``,
    or a tuple of these, which is shown as a list.
    """

    template: str
    values: dict[str, Any]

    def __new__(cls, template: str, /, **values: Any) -> "Text":
        plain = "{" not in template and "}" not in template
        return _filled(template if plain else _fill(template, values, {}, SI), template, values)

    @staticmethod
    def plural(one: str, many: str, /, count: int, **values: Any) -> "Text":
        """The form that fits ``count``. A catalog holds the two as one entry."""
        template, values = (one if count == 1 else many), {"count": count, **values}
        return _filled(_fill(template, values, {}, SI), template, values)

    def __reduce__(self) -> tuple[Any, ...]:
        """Unpickles without filling the template again."""
        return _filled, (str(self), self.template, self.values)

    def render(self, catalog: Mapping[str, str], units: UnitSystem = SI) -> str:
        """The sentence by a catalog of translated templates, in the given units."""
        return _fill(self.template, self.values, catalog, units)


def _filled(sentence: str, template: str, values: dict[str, Any]) -> Text:
    text = str.__new__(Text, sentence)
    text.template, text.values = template, values
    return text


def _fill(
    template: str, values: Mapping[str, Any], catalog: Mapping[str, str], units: UnitSystem
) -> str:
    shown = {name: _show(value, catalog, units) for name, value in values.items()}
    return (catalog.get(template) or template).format_map(shown)


def _show(value: Any, catalog: Mapping[str, str], units: UnitSystem) -> Any:
    if isinstance(value, Text):
        return value.render(catalog, units)
    if isinstance(value, Quantity):
        return value.show(units)
    if isinstance(value, tuple):
        return "; ".join(str(_show(item, catalog, units)) for item in value)
    return value
