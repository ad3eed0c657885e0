"""Shows results in the 3D views, and puts everything back. No IFC entity or style changes.

What an object was like is kept on the object, so it survives undo and saving.
"""

from collections.abc import Iterable, Mapping, Sequence
from typing import Any

import bpy
import numpy as np
from mathutils import Color, Euler, Vector

from . import rows
from .about import Json, about
from .model import objects_of
from .rows import Point

OWN_COLOUR, OWN_LOOK = "ifcslab_colour_before", "ifcslab_look_before"  # custom properties
MARKS = "ifcslab marks"  # the object that draws perimeters and sections
MARK_RADIUS, CROSS_ARM, MARK_COLOUR = 0.025, 0.3, (1.0, 1.0, 1.0, 1.0)
GLASS = (0.75, 0.8, 0.85, 0.3)
SAME_PLACE = 0.1  # metres between an element's bounds and its object's
SAMPLE = 12  # objects by which the model's coordinates are matched with Blender's
DISTANCE_PER_SIZE, LEAST_DISTANCE = 1.8, 11.0
TILT = 0.9  # radians from straight down: steep enough to see the holes in a slab

_shadings: dict[int, str] = {}  # as they were, by view
_cameras: dict[int, tuple[Any, ...]] = {}


def colour(statuses: Mapping[str, str]) -> None:
    restore_colours()
    for global_id, obj in objects_of(statuses).items():
        obj[OWN_COLOUR] = list(obj.color)
        obj.color = _colour_of(statuses[global_id])
    for key, view in _views().items():
        _shadings[key], view.shading.color_type = view.shading.color_type, "OBJECT"


def _colour_of(status: str) -> tuple[float, ...]:
    srgb = Color([part / 255 for part in bytes.fromhex(about()["colours"][status][1:])])
    return (*srgb.from_srgb_to_scene_linear(), 1.0)


def restore_colours() -> None:
    coloured = [obj for obj in bpy.data.objects if OWN_COLOUR in obj]
    for obj in coloured:
        obj.color = list(obj.pop(OWN_COLOUR))
    for key, view in _views().items():
        if coloured or key in _shadings:  # a file may have been saved with our colours
            view.shading.color_type = _shadings.get(key, "MATERIAL")
    _shadings.clear()


def isolate(results: Json, record: Json) -> None:
    """Show the elements of a finding or question solid, its floors as glass, and nothing else."""
    _restore_objects()
    solid = _in_view_layer(record["elements"])
    glass = _in_view_layer(rows.surroundings(results, record))
    if not (solid or glass):
        return
    layer, shown = bpy.context.view_layer, {*solid.values(), *glass.values()}
    for obj in list(layer.objects):
        if not obj.library:
            obj[OWN_LOOK] = {"hidden": obj.hide_get(), "colour": list(obj.color)}
            obj.select_set(False)
            obj.hide_set(obj not in shown)
    for obj in shown.difference(solid.values()):
        obj.color = GLASS
    for obj in solid.values():
        obj.color = _colour_of(record.get("status", "not_checked"))
        obj.select_set(True)
    layer.objects.active = next(iter(solid.values()), None)
    _draw_marks(list(rows.marks(results, record)), _shift(results["elements"], solid | glass))
    _frame(list((solid or glass).values()))


def is_isolated() -> bool:
    return bool(_cameras) or any(OWN_LOOK in obj for obj in bpy.context.view_layer.objects[:1])


def restore_view() -> None:
    _restore_objects()
    for key, view in _views().items():
        if key in _cameras:
            region = view.region_3d
            region.view_location, region.view_rotation, region.view_distance = _cameras[key]
    _cameras.clear()


def forget_views() -> None:
    """Another file is about to take their place."""
    _shadings.clear()
    _cameras.clear()


def redraw() -> None:
    """The sidebars and the preferences alone: a large model is slow to draw."""
    for window in bpy.context.window_manager.windows:
        for area in window.screen.areas:
            for region in area.regions:
                if (area.type, region.type) in (("VIEW_3D", "UI"), ("PREFERENCES", "WINDOW")):
                    region.tag_redraw()


def _restore_objects() -> None:
    if marks := bpy.data.objects.get(MARKS):
        bpy.data.batch_remove([marks, marks.data])
        bpy.context.view_layer.update()
    for obj in list(bpy.context.view_layer.objects):
        if OWN_LOOK in obj:
            obj.hide_set(bool(obj[OWN_LOOK]["hidden"]))
            obj.color = list(obj[OWN_LOOK]["colour"])
            del obj[OWN_LOOK]


def _in_view_layer(global_ids: Iterable[str]) -> dict[str, Any]:
    present = set(bpy.context.view_layer.objects)
    return {key: obj for key, obj in objects_of(global_ids).items() if obj in present}


def _shift(elements: Json, objects: Mapping[str, Any]) -> Any:
    """From the model's coordinates to Blender's, which Bonsai may give a false origin.

    None where no one shift fits the objects, as when the project is also turned.
    """
    shifts = []
    for global_id, obj in list(objects.items())[:SAMPLE]:
        bounds = elements.get(global_id, {}).get("bounds_m")
        if bounds and obj.type == "MESH" and obj.data.vertices:
            points = np.array([obj.matrix_world @ vertex.co for vertex in obj.data.vertices])
            shifts += [points.min(axis=0) - bounds[:3], points.max(axis=0) - bounds[3:]]
    if not shifts:
        return None
    shift = np.median(shifts, axis=0)
    fitting = np.abs(np.array(shifts) - shift).max(axis=1) < SAME_PLACE
    return shift if fitting.mean() > 0.5 else None


def _draw_marks(lines: Sequence[list[Point]], shift: Any) -> None:
    if not lines or shift is None:
        return
    curve = bpy.data.curves.new(MARKS, "CURVE")
    curve.dimensions, curve.bevel_depth = "3D", MARK_RADIUS
    for line in lines:
        for stroke in _strokes(np.array(line) + shift):
            spline = curve.splines.new("POLY")
            spline.points.add(len(stroke) - 1)
            for point, place in zip(spline.points, stroke, strict=True):
                point.co = (*place, 1.0)
    obj = bpy.data.objects.new(MARKS, curve)
    obj.color, obj.show_in_front, obj.hide_select, obj.hide_render = MARK_COLOUR, True, True, True
    bpy.context.scene.collection.objects.link(obj)


def _strokes(line: Any) -> list[Any]:
    """A line itself, or a cross on a single point."""
    if len(line) > 1:
        return [line]
    return [[line[0] - arm, line[0] + arm] for arm in CROSS_ARM * np.eye(3)[:2]]


def _frame(objects: Sequence[Any]) -> None:
    corners = np.array([obj.matrix_world @ Vector(at) for obj in objects for at in obj.bound_box])
    low, high = corners.min(axis=0), corners.max(axis=0)
    distance = max(DISTANCE_PER_SIZE * float(np.linalg.norm(high - low)), LEAST_DISTANCE)
    for key, view in _views().items():
        region = view.region_3d
        before = region.view_location.copy(), region.view_rotation.copy(), region.view_distance
        _cameras.setdefault(key, before)
        region.view_location, region.view_distance = (low + high) / 2, distance
        region.view_rotation = Euler((TILT, 0, region.view_rotation.to_euler().z)).to_quaternion()


def _views() -> dict[int, Any]:
    areas = (area for screen in bpy.data.screens for area in screen.areas if area.type == "VIEW_3D")
    return {area.spaces.active.as_pointer(): area.spaces.active for area in areas}
