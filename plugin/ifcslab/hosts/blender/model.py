"""The open model, through Bonsai. Bonsai is imported late: it may be enabled after us, or never."""

from collections.abc import Iterable
from pathlib import Path
from typing import Any

import bpy


def bonsai_ifc() -> Any:
    """Bonsai's ``tool.Ifc``, or None without Bonsai."""
    try:
        import bonsai.tool
    except ImportError:
        return None
    return bonsai.tool.Ifc


def open_file() -> Any:
    tool = bonsai_ifc()
    return tool.get() if tool else None


def saved_as() -> Path | None:
    """The open model's file, once it has one."""
    path = bonsai_ifc().get_path() if open_file() is not None else None
    return Path(bpy.path.abspath(str(path))).absolute() if path else None


def pending_edits() -> list[tuple[str, str]]:
    """Bonsai's operators, with object names, that would bring the IFC up to date with Blender."""
    tool, edits = bonsai_ifc(), []
    for obj in bpy.data.objects:
        entity = None if obj.library else tool.get_entity(obj)
        if entity is None or not entity.is_a("IfcElement"):
            continue
        if tool.is_edited(obj):
            edits.append(("update_representation", obj.name))
        elif tool.is_moved(obj):
            edits.append(("edit_object_placement", obj.name))
    return edits


def apply_pending_edits() -> None:
    """Bonsai writes a move into the IFC only on saving, and the check must see it."""
    for operator, name in pending_edits():
        getattr(bpy.ops.bim, operator)(obj=name)


def objects_of(global_ids: Iterable[str]) -> dict[str, Any]:
    """The loaded objects among these elements."""
    tool, ifc, found = bonsai_ifc(), open_file(), {}
    for global_id in global_ids if ifc is not None else ():
        try:
            obj = tool.get_object(ifc.by_guid(global_id.partition("~")[0]))  # "~2" marks a repeat
        except RuntimeError:  # deleted since the check
            continue
        if obj is not None:
            found[global_id] = obj
    return found
