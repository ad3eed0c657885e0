"""The Bonsai extension. It runs inside Blender, so it imports nothing from ifcslab.

Blender's Python lacks the engine's libraries, and Bonsai has another ifcopenshell. So ``ifcslab``
does the work in a child process, and its results come back by GlobalId.
"""


def _classes() -> tuple[type, ...]:
    from . import operators, panel, properties

    return (*properties.CLASSES, *operators.CLASSES, *panel.CLASSES)


def register() -> None:
    import bpy

    from . import properties, state

    for blender_class in _classes():
        bpy.utils.register_class(blender_class)
    properties.attach()
    state.attach()


def unregister() -> None:
    import bpy

    from . import properties, state

    state.detach()
    properties.detach()
    for blender_class in reversed(_classes()):
        bpy.utils.unregister_class(blender_class)
