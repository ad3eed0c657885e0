"""The preferences, and the panel's fields. Those of the settings are views of the settings file."""

# mypy: disable-error-code="valid-type"
# Blender declares a property as an annotation that is a call. Its description is English then,
# and Blender translates it by its own language.

from functools import cache
from typing import Any

import bpy
from bpy.props import (
    BoolVectorProperty,
    CollectionProperty,
    EnumProperty,
    IntProperty,
    PointerProperty,
    StringProperty,
)

from . import choices, panel, settings_file, state
from .about import about
from .state import session
from .toml_edits import Key, bare
from .words import LANGUAGE_NAMES, PanelError, t

CODE = ("code",)
UNIT_NAMES = {"si": "SI", "kgf": "kgf", "us": "US"}
Item = tuple[str, str, str]  # of a menu: its id, its name and its description


def _on_language(preferences: Any, context: Any) -> None:
    choices.follow_language()
    state.list_rows()


def _language_of_blender() -> str:
    language = bpy.app.translations.locale[:2]
    return language if language in about()["catalogs"] else "en"


class Preferences(bpy.types.AddonPreferences):
    bl_idname = __package__

    command: StringProperty(
        name="ifcslab",
        description=t("An ifcslab program of your own, or the Python environment that has it"),
        subtype="FILE_PATH",
    )
    language: EnumProperty(
        name="",
        items=[(code, LANGUAGE_NAMES.get(code, code), "") for code in about()["catalogs"]],
        default=_language_of_blender(),
        update=_on_language,
    )
    units: EnumProperty(
        name="",
        items=[(units, UNIT_NAMES.get(units, units), "") for units in about()["units"]],
        update=_on_language,
    )
    engineer: StringProperty(name="", description=t("Who accepts the finding"))

    def draw(self, context: Any) -> None:
        panel.draw_preferences(self.layout, context)


def _write(key: Key, value: str, dimension: str | None = None) -> None:
    try:
        settings_file.set_value(choices.settings_to_write(), key, value, dimension)
        session.error, session.last_edit = "", None
    except PanelError as error:
        session.error = str(error)


def _quantity(key: Key, dimension: str) -> Any:
    return StringProperty(
        name="",
        description=t("A number, or a number and its unit. Empty: the model's value, or a guess"),
        get=lambda _: settings_file.stated(choices.settings_path(), key),
        set=lambda _, value: _write(key, value, dimension),
    )


def _stated_code() -> str:
    return settings_file.stated(choices.settings_path(), CODE) or about()["default_code"]


@cache  # Blender needs the strings of a menu to be kept alive
def _codes(stated: str) -> list[Item]:
    """The engine's codes, and the file's own if it is none of them."""
    items = [(code, title, "") for code, title in about()["codes"].items()]
    known = any(bare(code) == bare(stated) for code, _, _ in items)
    return items if known else [*items, (stated, stated, "")]


def _code_number(_: Any) -> int:
    stated = _stated_code()
    return [bare(code) for code, _, _ in _codes(stated)].index(bare(stated))


class FindingRow(bpy.types.PropertyGroup):
    """Its ``name``, which the list filters by, is its heading."""

    status: StringProperty()


def _on_choice(fields: Any, context: Any) -> None:
    fields.reason = ""  # it was written for another finding
    state.isolate_chosen()


class PanelFields(bpy.types.PropertyGroup):
    rows: CollectionProperty(type=FindingRow)
    index: IntProperty(name=t("Findings"), default=-1, update=_on_choice)
    reason: StringProperty(name="", description=t("Why the finding is accepted"))
    code: EnumProperty(
        name="",
        items=lambda fields, context: _codes(_stated_code()),
        get=_code_number,
        set=lambda _, number: _write(CODE, _codes(_stated_code())[number][0]),
    )
    live: _quantity(settings_file.LIVE, "pressure")
    superimposed_dead: _quantity(("loads", "superimposed_dead"), "pressure")
    fc: _quantity(("materials", "fc"), "stress")
    fy: _quantity(("materials", "fy"), "stress")
    outputs: BoolVectorProperty(
        name=t("Outputs"),
        size=len(about()["outputs"]),
        default=[output in about()["default_outputs"] for output in about()["outputs"]],
    )


CLASSES = (Preferences, FindingRow, PanelFields)


def attach() -> None:
    bpy.types.WindowManager.ifcslab = PointerProperty(type=PanelFields)
    bpy.types.Scene.ifcslab_settings = StringProperty(
        name="",
        description=t("A TOML file of settings. Empty: the one beside the model, with its name"),
        subtype="FILE_PATH",
    )
    bpy.types.Scene.ifcslab_folder = StringProperty(
        name="",
        description=t("Where the outputs are saved. Empty: beside the model"),
        subtype="DIR_PATH",
    )
    fields = [*PanelFields.bl_rna.properties, *Preferences.bl_rna.properties]
    fields += [bpy.types.Scene.bl_rna.properties[f"ifcslab_{n}"] for n in ("settings", "folder")]
    hints = {field.description for field in fields}
    translations = {
        language: {("*", hint): catalog[hint] for hint in hints if hint in catalog}
        for language, catalog in about()["catalogs"].items()
    }
    bpy.app.translations.register(__package__, translations)


def detach() -> None:
    bpy.app.translations.unregister(__package__)
    del bpy.types.WindowManager.ifcslab
    del bpy.types.Scene.ifcslab_settings, bpy.types.Scene.ifcslab_folder
