"""The work in the background, and the last results."""

import atexit
from collections.abc import Sequence
from pathlib import Path
from typing import Any

import bpy

from . import choices, model, rows, viewport
from .about import Json
from .installing import Installation
from .job import PANEL_OUTPUTS, BackgroundCheck, fingerprint
from .rows import ListedRow
from .settings_file import SettingsEdit, content_of
from .words import PanelError, t

POLL_SECONDS = 0.5


class Session:
    """It is kept out of Blender's data, so undo and saving leave it alone."""

    installation: Installation | None = None
    job: BackgroundCheck | None = None  # the last check
    saving: BackgroundCheck | None = None
    results: Json | None = None
    rows: Sequence[ListedRow] = ()
    settings = b""  # as they were checked
    last_edit: SettingsEdit | None = None  # an answer or acceptance, which can be taken back
    saved_in: Path | None = None
    progress = "", 0.0  # as the panel shows it
    error = ""

    @property
    def checking(self) -> bool:
        return self.job is not None and self.results is None

    @property
    def busy(self) -> bool:
        return bool(self.installation or self.checking or self.saving)

    def end_jobs(self) -> None:
        for job in (self.job, self.saving):
            if job:
                job.close()
        self.job = self.saving = self.results = self.saved_in = None
        self.rows, self.error = (), ""

    def close(self) -> None:
        self.end_jobs()
        if self.installation:
            self.installation.cancel()
            self.installation.wait()
        self.installation = self.last_edit = None


session = Session()


def install() -> None:
    if not bpy.app.online_access:
        raise PanelError(t("Blender does not allow online access, which the download needs."))
    session.installation = Installation(choices.private_engine())
    _watch()


def check() -> None:
    model.apply_pending_edits()
    settings = content_of(choices.settings_path())
    forget()
    session.job, session.settings = _start(PANEL_OUTPUTS), settings
    _watch()


def save(outputs: Sequence[str]) -> None:
    """Check again, from the cache, with these outputs. ifcslab writes them all or none."""
    require_current()
    folder = choices.output_folder()
    if not (folder and outputs):
        raise PanelError(t("Choose a folder and at least one output."))
    session.saved_in, session.saving = None, _start(outputs, folder)
    _watch()


def _start(outputs: Sequence[str], folder: Path | None = None) -> BackgroundCheck:
    if not (program := choices.program()):
        raise PanelError(t("The engine is not installed."))
    text, options = model.open_file().to_string(), choices.check_options()
    return BackgroundCheck(program, text, model.saved_as(), options, outputs, folder)


def settings_changed() -> bool:
    return content_of(choices.settings_path()) != session.settings


def require_current() -> None:
    """Refuse results that are of another model or other settings."""
    assert session.job
    if settings_changed():
        raise PanelError(t("The settings have changed since the check. Check again."))
    now = fingerprint(model.open_file().to_string())
    if model.pending_edits() or now not in session.job.fingerprints:
        raise PanelError(t("The model has changed since the check. Check again."))


def cancel() -> None:
    if session.installation:
        session.installation.cancel()
    elif session.saving:
        session.saving.close()
        session.saving = None
    else:
        forget()


def forget() -> None:
    """Stop a running check, and take the last one off the screen."""
    viewport.restore_view()
    viewport.restore_colours()
    session.end_jobs()
    list_rows()


def _watch() -> None:
    session.progress = _progress()
    if not bpy.app.timers.is_registered(poll):
        bpy.app.timers.register(poll, first_interval=POLL_SECONDS, persistent=True)


def poll() -> float | None:
    """Blender's timer: returns when to be called again, until the work has ended."""
    try:
        if session.installation:
            _poll_installation(session.installation)
        elif session.saving:
            _poll_saving(session.saving)
        elif session.job and session.checking:
            _poll_check(session.job)
    except PanelError as error:
        session.error = str(error)
    shown_before, session.progress = session.progress, _progress()
    if session.progress != shown_before or not session.busy:
        viewport.redraw()
    return POLL_SECONDS if session.busy else None


def _progress() -> tuple[str, float]:
    """What is being done, and the share that is done, in steps that are worth drawing."""
    if installation := session.installation:
        doing = t("Cancelling") if installation.cancelled else t("Installing")
        return doing, round(installation.share, 2)
    if session.saving:
        return t("Writing the results"), session.saving.share
    return t("Checking the floors"), session.job.share if session.job else 0.0


def _poll_installation(installation: Installation) -> None:
    if not bpy.app.online_access:
        installation.cancel()
    if installation.running:
        return
    session.installation, session.error = None, installation.error
    if not (installation.error or installation.cancelled) and bpy.ops.ifcslab.check.poll():
        check()


def _poll_saving(job: BackgroundCheck) -> None:
    if job.running:
        return
    try:
        job.require_success()
        session.saved_in = job.destination
    finally:
        session.saving = None
        job.close()


def _poll_check(job: BackgroundCheck) -> None:
    if job.running:
        return
    try:
        session.results = job.results()
    except PanelError:
        session.end_jobs()
        raise
    list_rows()
    viewport.colour(rows.statuses(session.results))


def list_rows() -> None:
    """Fill the list, in the language of the moment."""
    session.rows = list(rows.rows_of(session.results)) if session.results else []
    panel = bpy.context.window_manager.ifcslab
    if len(panel.rows) != len(session.rows):
        panel.rows.clear()
        panel.index, panel.reason = -1, ""
        for _ in session.rows:
            panel.rows.add()
    for item, row in zip(panel.rows, session.rows, strict=True):
        item.name, item.status = row.heading, row.status


def chosen_row() -> ListedRow | None:
    index = bpy.context.window_manager.ifcslab.index
    in_list = 0 <= index < len(session.rows)
    return session.rows[index] if in_list and session.rows[index].status else None


def isolate_chosen() -> None:
    row, results = chosen_row(), session.results
    if row and results and bpy.context.mode == "OBJECT":
        viewport.isolate(results, row.record)


@bpy.app.handlers.persistent
def _before_loading(*_: Any) -> None:
    session.end_jobs()
    session.last_edit = None
    list_rows()
    viewport.forget_views()


def attach() -> None:
    bpy.app.handlers.load_pre.append(_before_loading)
    atexit.register(session.close)


def detach() -> None:
    if session.results:
        forget()
    session.close()
    atexit.unregister(session.close)
    bpy.app.handlers.load_pre.remove(_before_loading)
    if bpy.app.timers.is_registered(poll):
        bpy.app.timers.unregister(poll)
