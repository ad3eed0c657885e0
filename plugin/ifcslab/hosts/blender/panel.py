"""The ifcslab tab in the 3D view's sidebar, and the extension's preferences."""

from collections.abc import Callable
from typing import Any

import bpy

from . import choices, model, rows, settings_file, state, viewport
from .about import Json, about
from .installing import DOWNLOAD_MB, INSTALLED_MB
from .state import session
from .widgets import ICONS, button, field, paragraph, progress
from .words import ratio_text, say, status_name, t

LIST_ROWS = 8


class IFCSLAB_UL_findings(bpy.types.UIList):  # Blender asks for names of this form
    def draw_item(
        self,
        context: Any,
        layout: Any,
        data: Any,
        item: Any,
        icon: int,
        owner: Any,
        index_name: str,
    ) -> None:
        layout.active = bool(item.status)  # a group's heading is grey
        layout.label(text=item.name, icon=ICONS.get(item.status, "NONE"), translate=False)


class Sidebar:
    """A panel whose title is in the chosen language."""

    bl_label = ""
    bl_category = "ifcslab"
    bl_space_type = "VIEW_3D"
    bl_region_type = "UI"
    title: Callable[[], str]

    def draw_header(self: Any, context: Any) -> None:
        choices.follow_language()
        self.layout.label(text=self.title(), translate=False)


class ResultsSidebar(Sidebar):
    bl_options = {"DEFAULT_CLOSED"}  # noqa: RUF012

    @classmethod
    def poll(cls, context: Any) -> bool:
        return session.results is not None


class IFCSLAB_PT_settings(Sidebar, bpy.types.Panel):
    title = staticmethod(lambda: t("Settings"))

    def draw(self, context: Any) -> None:
        layout, fields = self.layout, context.window_manager.ifcslab
        _draw_language(layout)
        if model.open_file() is None:
            return
        path, column = choices.settings_path(), layout.column(align=True)
        if settings_file.is_legible(path):
            field(column, fields, "code", t("Code"))
            field(column, fields, "live", t("Live load"))
            if occupancy := settings_file.stated(path, settings_file.OCCUPANCY):
                paragraph(column, context, t("By occupancy: {occupancy}", occupancy=occupancy))
            field(column, fields, "superimposed_dead", t("Added dead load"))
            field(column, fields, "fc", t("Concrete, f'c"))
            field(column, fields, "fy", t("Steel, fy"))
        else:
            paragraph(column, context, t("The panel cannot read this file: it is not valid TOML."))
        field(column, context.scene, "ifcslab_settings", t("Settings file"))
        if path and not context.scene.ifcslab_settings:
            paragraph(layout, context, t("Kept in {file}, beside the model.", file=path.name))


class IFCSLAB_PT_check(Sidebar, bpy.types.Panel):
    title = staticmethod(lambda: t("Concrete floors"))

    def draw(self, context: Any) -> None:
        layout = self.layout
        if model.bonsai_ifc() is None:
            paragraph(layout, context, t("Install and enable the Bonsai extension first."))
            return
        if session.busy:
            progress(layout, *session.progress)
        elif choices.program() is None:
            _draw_missing_engine(layout, context)
        elif model.open_file() is None:
            paragraph(layout, context, t("Open an IFC project in Bonsai."))
        else:
            split = layout.split(factor=0.65, align=True)
            button(split, "check", t("Check floors"), "PLAY")
            button(split, "clear", t("Clear"))
        _draw_error(layout, context)
        if session.last_edit and not session.busy:
            button(layout, "take_back", t("Take back the last decision"), "LOOP_BACK")
        if session.results:
            _draw_results(layout, context, session.results)


def _draw_error(layout: Any, context: Any) -> None:
    if session.error:
        paragraph(layout.box(), context, session.error, alert=True)


def _draw_language(layout: Any) -> None:
    row = layout.row(align=True)
    row.prop(choices.preferences(), "language", text="", translate=False)
    row.prop(choices.preferences(), "units", text="", translate=False)


def _draw_missing_engine(layout: Any, context: Any) -> None:
    preferences = choices.preferences()
    if preferences.command:
        missing = t("There is no ifcslab program at this path. Correct it, or empty it.")
        paragraph(layout, context, missing, alert=True)
        layout.prop(preferences, "command", text="")
    else:
        _draw_offer(layout, context)


def _draw_offer(layout: Any, context: Any) -> None:
    """All that the user consents to, and then the button."""
    engine = choices.private_engine()
    if engine.outdated:
        paragraph(layout, context, t("The installed engine is for another version."))
    offer = t(
        "The engine needs Python libraries, such as numpy, scipy and ifcopenshell. pip downloads "
        "them from PyPI, or from the index that it is set up for: about {download} MB, which take "
        "{installed} MB in this folder:",
        download=DOWNLOAD_MB,
        installed=INSTALLED_MB,
    )
    box = layout.box()
    paragraph(box, context, offer, str(engine.home), t("Your model is sent nowhere."))
    if not bpy.app.online_access:
        refusal = t("Blender does not allow online access, which the download needs.")
        paragraph(layout, context, refusal, alert=True)
        system = context.preferences.system
        layout.prop(system, "use_online_access", text=t("Allow online access"), translate=False)
    row = layout.row()
    row.enabled, row.scale_y = bpy.app.online_access, 1.4
    text = t("Install") if model.open_file() is None else t("Install and check")
    button(row, "install", text, "IMPORT")


def _draw_results(layout: Any, context: Any, results: Json) -> None:
    box, fields = layout.box(), context.window_manager.ifcslab
    if state.settings_changed():
        stale = t("The settings have changed since the check. Check again.")
        paragraph(box, context, stale, alert=True)
    verdict, *more = rows.verdict_lines(results)
    paragraph(box, context, f"{results['code_title']}. {verdict}", *more)
    if fields.rows:
        size = {"rows": 2, "maxrows": LIST_ROWS}
        layout.template_list("IFCSLAB_UL_findings", "", fields, "rows", fields, "index", **size)
    if viewport.is_isolated():
        button(layout, "restore_view", t("Restore the view"), "HIDE_OFF")
    if row := state.chosen_row():
        _draw_chosen(layout.box(), context, results, row)


def _draw_chosen(box: Any, context: Any, results: Json, row: rows.ListedRow) -> None:
    paragraph(box, context, *row.lines)
    for number, answer in enumerate(row.answers):
        label, gives = say(results, answer["label"]), say(results, answer["gives"])
        box.separator()
        paragraph(box, context, f"{label} → {gives}" if gives else label)
        icon = ICONS.get(answer["status"], "NONE")
        button(box, "answer", t("Choose this answer"), icon).number = number
    if not row.answers and row.status != "accepted":
        column = box.column(align=True)
        field(column, context.window_manager.ifcslab, "reason", t("Why"), 0.3)
        field(column, choices.preferences(), "engineer", t("Your name"), 0.3)
        button(box, "accept", t("Accept this finding"), ICONS["accepted"])


class IFCSLAB_PT_outputs(ResultsSidebar, bpy.types.Panel):
    title = staticmethod(lambda: t("Outputs"))

    def draw(self, context: Any) -> None:
        layout, fields = self.layout, context.window_manager.ifcslab
        button(layout, "open_report", t("Open report"), "URL")
        button(layout, "write_sets", t("Write property sets"), "PROPERTIES")
        grid = layout.grid_flow(row_major=True, columns=5, even_columns=True, align=True)
        for number, output in enumerate(about()["outputs"]):
            grid.prop(fields, "outputs", index=number, text=output, toggle=True, translate=False)
        field(layout, context.scene, "ifcslab_folder", t("Folder"), 0.3)
        folder = choices.output_folder()
        if folder and not context.scene.ifcslab_folder:
            paragraph(layout, context, t("Kept in {file}, beside the model.", file=folder.name))
        if session.saving:
            progress(layout, *session.progress)
        else:
            button(layout, "save", t("Save the outputs"), "FILE_TICK")
        _draw_error(layout, context)
        if session.saved_in:
            paragraph(layout, context, t("Saved in {folder}", folder=session.saved_in))
            button(layout, "open_folder", t("Open the folder"), "FILE_FOLDER")


class IFCSLAB_PT_floors(ResultsSidebar, bpy.types.Panel):
    title = staticmethod(lambda: t("Floors"))

    def draw(self, context: Any) -> None:
        column = self.layout.column(align=True)
        for floor in reversed(session.results["floors"] if session.results else []):
            verdict = f"{status_name(floor['status'])} {ratio_text(floor['max_ratio'])}".rstrip()
            text = f"{floor['name']}: {verdict}"
            column.label(text=text, icon=ICONS[floor["status"]], translate=False)


class IFCSLAB_PT_assumptions(ResultsSidebar, bpy.types.Panel):
    title = staticmethod(lambda: t("Assumptions"))

    def draw(self, context: Any) -> None:
        if results := session.results:
            paragraph(self.layout, context, *(say(results, a) for a in results["assumptions"]))


def draw_preferences(layout: Any, context: Any) -> None:
    choices.follow_language()
    _draw_language(layout)
    engine = choices.private_engine()
    if session.installation:
        progress(layout, *session.progress)
    elif engine.installed:
        where = t("Engine {version}, in {folder}", version=about()["version"], folder=engine.folder)
        paragraph(layout, context, where)
    else:
        _draw_offer(layout, context)
    if engine.installed or engine.outdated:
        button(layout, "remove_engine", t("Remove the engine"), "TRASH")
    _draw_error(layout, context)
    field(layout, choices.preferences(), "command", t("Or your own ifcslab"), 0.3)


CLASSES = (
    IFCSLAB_UL_findings,
    IFCSLAB_PT_settings,
    IFCSLAB_PT_check,
    IFCSLAB_PT_outputs,
    IFCSLAB_PT_floors,
    IFCSLAB_PT_assumptions,
)
