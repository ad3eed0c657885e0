"""The panel's buttons."""

# mypy: disable-error-code="valid-type"

from collections.abc import Callable
from itertools import compress
from typing import Any

import bpy
from bpy.props import IntProperty

from . import choices, model, settings_file, state, viewport
from .about import about
from .job import fingerprint
from .state import session
from .words import PanelError, t


class Button:
    """An operator whose hint is in the panel's language, and whose refusal stays in the panel."""

    hint: Callable[[], str]

    @classmethod
    def description(cls, context: Any, properties: Any) -> str:
        return cls.hint()

    def execute(self: Any, context: Any) -> set[str]:
        choices.follow_language()
        session.error = ""
        try:
            self.press(context)
        except PanelError as error:
            session.error = str(error)
            self.report({"ERROR"}, session.error)
            return {"CANCELLED"}
        finally:
            viewport.redraw()
        return {"FINISHED"}


def _can_check(context: Any) -> bool:
    return model.open_file() is not None and not session.busy and context.mode == "OBJECT"


class ResultsButton(Button):
    @classmethod
    def poll(cls, context: Any) -> bool:
        return session.results is not None and _can_check(context)


class InstallEngine(Button, bpy.types.Operator):
    bl_idname = "ifcslab.install"
    bl_label = "Install the engine"
    bl_options = {"INTERNAL"}  # noqa: RUF012  # only from beside the text that says what it does
    hint = staticmethod(lambda: t("Download the engine's libraries, then check the open model"))

    @classmethod
    def poll(cls, context: Any) -> bool:
        return not session.busy

    def press(self, context: Any) -> None:
        state.install()


class RemoveEngine(Button, bpy.types.Operator):
    bl_idname = "ifcslab.remove_engine"
    bl_label = "Remove the engine"
    hint = staticmethod(lambda: t("Delete the libraries that were downloaded"))

    @classmethod
    def poll(cls, context: Any) -> bool:
        return not session.busy

    def press(self, context: Any) -> None:
        choices.private_engine().remove()


class CheckSlabs(Button, bpy.types.Operator):
    bl_idname = "ifcslab.check"
    bl_label = "Check floors"
    hint = staticmethod(lambda: t("Check the open model as it is now, in the background"))

    @classmethod
    def poll(cls, context: Any) -> bool:
        return _can_check(context)

    def press(self, context: Any) -> None:
        state.check()


class CancelWork(Button, bpy.types.Operator):
    bl_idname = "ifcslab.cancel"
    bl_label = "Cancel"
    hint = staticmethod(lambda: t("Stop, and leave nothing half done"))

    def press(self, context: Any) -> None:
        state.cancel()


class Clear(Button, bpy.types.Operator):
    bl_idname = "ifcslab.clear"
    bl_label = "Clear"
    hint = staticmethod(lambda: t("Forget the findings, and restore the colours and the view"))

    def press(self, context: Any) -> None:
        state.forget()


class RestoreView(Button, bpy.types.Operator):
    bl_idname = "ifcslab.restore_view"
    bl_label = "Restore the view"
    hint = staticmethod(lambda: t("Show the model as it was before a finding was isolated"))

    def press(self, context: Any) -> None:
        viewport.restore_view()


class AnswerQuestion(ResultsButton, bpy.types.Operator):
    bl_idname = "ifcslab.answer"
    bl_label = "Answer"
    bl_options = {"INTERNAL"}  # noqa: RUF012
    hint = staticmethod(lambda: t("Write this to the settings file, and check again"))

    number: IntProperty(min=0)

    def press(self, context: Any) -> None:
        if (row := state.chosen_row()) and self.number < len(row.answers):
            entries = row.answers[self.number]["settings"]
            session.last_edit = settings_file.append(choices.settings_to_write(), entries)
            state.check()


class AcceptFinding(ResultsButton, bpy.types.Operator):
    bl_idname = "ifcslab.accept"
    bl_label = "Accept"
    bl_options = {"INTERNAL"}  # noqa: RUF012
    hint = AnswerQuestion.hint

    def press(self, context: Any) -> None:
        if (row := state.chosen_row()) and not row.answers:
            reason, by = context.window_manager.ifcslab.reason, choices.preferences().engineer
            path = choices.settings_to_write()
            session.last_edit = settings_file.accept(path, row.record["id"], reason, by)
            state.check()


class TakeBack(Button, bpy.types.Operator):
    bl_idname = "ifcslab.take_back"
    bl_label = "Take back"
    hint = staticmethod(lambda: t("Remove the last answer or acceptance from the settings file"))

    @classmethod
    def poll(cls, context: Any) -> bool:
        return session.last_edit is not None and _can_check(context)

    def press(self, context: Any) -> None:
        edit, session.last_edit = session.last_edit, None
        assert edit
        edit.take_back()
        state.check()


class SaveOutputs(ResultsButton, bpy.types.Operator):
    bl_idname = "ifcslab.save"
    bl_label = "Save the outputs"
    hint = staticmethod(lambda: t("Write the chosen outputs to the folder, over earlier ones"))

    def press(self, context: Any) -> None:
        state.save(list(compress(about()["outputs"], context.window_manager.ifcslab.outputs)))


class OpenFolder(Button, bpy.types.Operator):
    bl_idname = "ifcslab.open_folder"
    bl_label = "Open the folder"
    hint = staticmethod(lambda: t("Show the saved outputs"))

    @classmethod
    def poll(cls, context: Any) -> bool:
        return session.saved_in is not None

    def press(self, context: Any) -> None:
        bpy.ops.wm.path_open(filepath=str(session.saved_in))


class OpenReport(ResultsButton, bpy.types.Operator):
    bl_idname = "ifcslab.open_report"
    bl_label = "Open report"
    hint = staticmethod(lambda: t("Read the calculations and assumptions in a browser"))

    def press(self, context: Any) -> None:
        assert session.job
        bpy.ops.wm.url_open(url=session.job.report.as_uri())


class WriteSets(ResultsButton, bpy.types.Operator):
    bl_idname = "ifcslab.write_sets"
    bl_label = "Write property sets"
    bl_options = {"REGISTER", "UNDO"}  # noqa: RUF012
    hint = staticmethod(lambda: t("Put the results into the open model, in one undo step"))

    # Bonsai's transaction reads these, as it would from its own `tool.Ifc.Operator`.
    transaction_key = ""
    transaction_data = None

    def press(self, context: Any) -> None:
        assert session.job
        state.require_current()
        model.bonsai_ifc().Operator.execute(self, context)
        session.job.fingerprints.add(fingerprint(model.open_file().to_string()))

    def _execute(self, context: Any) -> None:
        import ifcopenshell  # Bonsai's

        from .sets import copy_sets

        assert session.job
        count = copy_sets(ifcopenshell.open(str(session.job.checked_model)), model.open_file())
        self.report({"INFO"}, t("Elements with results: {count}.", count=count))


CLASSES = (
    InstallEngine, RemoveEngine, CheckSlabs, CancelWork, Clear, RestoreView, AnswerQuestion,
    AcceptFinding, TakeBack, SaveOutputs, OpenFolder, OpenReport, WriteSets,
)  # fmt: skip
