"""What the user has chosen: the program, the files, the language."""

from pathlib import Path
from typing import Any

import bpy

from . import model
from .about import about
from .installing import PrivateEngine
from .programs import Program, find_command
from .words import PanelError, reader, t


def preferences() -> Any:
    return bpy.context.preferences.addons[__package__].preferences


def follow_language() -> None:
    reader.language, reader.units = preferences().language, preferences().units


def private_engine() -> PrivateEngine:
    """Its folder is one that Blender keeps through updates, and removes with the extension."""
    home = Path(bpy.utils.extension_path_user(__package__))
    return PrivateEngine(home, about()["version"], about()["requirements"])


def program() -> Program | None:
    """The stated command; else the private engine; else the command on the PATH."""
    stated, engine = preferences().command, private_engine()
    if not stated and engine.installed:
        return engine.program
    command = find_command(bpy.path.abspath(stated) if stated else "")
    return Program((command,)) if command else None


def settings_path() -> Path | None:
    """The chosen file, or else the one beside the model that has its name. It need not exist."""
    if chosen := bpy.context.scene.ifcslab_settings:
        return Path(bpy.path.abspath(chosen)).absolute()
    saved = model.saved_as()
    return saved.with_suffix(".toml") if saved else None


def settings_to_write() -> Path:
    if path := settings_path():
        return path
    raise PanelError(t("Save the IFC project, or choose a settings file, first."))


def output_folder() -> Path | None:
    if chosen := bpy.context.scene.ifcslab_folder:
        return Path(bpy.path.abspath(chosen)).absolute()
    saved = model.saved_as()
    return saved.with_name(f"{saved.stem}-results") if saved else None


def check_options() -> list[str]:
    options = ["--lang", preferences().language, "--units", preferences().units]
    settings = settings_path()
    if settings and (bpy.context.scene.ifcslab_settings or settings.exists()):
        options += ["-c", str(settings)]
    return options
