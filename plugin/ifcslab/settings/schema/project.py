"""``[project]``: what the cover of the report and the title blocks say."""

from datetime import date
from typing import Annotated, ClassVar

from pydantic import BeforeValidator

from ifcslab.settings.fields import SettingsTable


def _as_words(given: object) -> object:
    """TOML reads a bare number or date as such."""
    plain = isinstance(given, int | date) and not isinstance(given, bool)
    return str(given) if plain else given


Words = Annotated[str, BeforeValidator(_as_words)]


class ProjectSettings(SettingsTable):
    """Each is printed as it is given."""

    synonyms: ClassVar[dict[str, str]] = {
        "title": "name", "nombre": "name", "owner": "client", "cliente": "client",
        "author": "engineer", "ingeniero": "engineer", "fecha": "date", "rev": "revision",
    }  # fmt: skip

    name: Words = ""
    number: Words = ""
    client: Words = ""
    engineer: Words = ""
    revision: Words = ""
    date: Words = ""
