"""Uses the extension in headless Blender as a user would, and writes down what happened.

Arguments: the zip, a model, an ifcslab command for the last steps, and the JSON file to write.
It needs a package ``bonsai`` on its path: the real one, or the stand-in.
"""

import importlib
import json
import os
import sys
import time
import traceback
from pathlib import Path
from types import SimpleNamespace

import bpy

PACKAGE = "bl_ext.user_default.ifcslab_bonsai"
LAYOUT = bpy.types.UILayout.bl_rna.functions
seen = {}


def part(name):
    return importlib.import_module(f"{PACKAGE}.{name}")


def require_known(function, options):
    parameters = LAYOUT[function].parameters
    assert set(options) <= set(parameters.keys()), (function, options)
    assert "icon" not in options or options["icon"] in parameters["icon"].enum_items


class Layout:
    """Headless Blender draws no panel, so this records what one would show."""

    def __init__(self):
        self.shown = []

    def __getattr__(self, function):
        def call(*_, **options):
            require_known(function, options)
            self.shown.append(options.get("text", ""))
            return self

        return call

    def operator(self, name, **options):
        assert getattr(bpy.ops.ifcslab, name.split(".")[1]).get_rna_type()
        return self.__getattr__("operator")(**options)

    def prop(self, owner, name, **options):
        self.__getattr__("prop")(**options)
        self.shown.append(str(getattr(owner, name)))

    def template_list(self, kind, _, owner, items, *index, **options):
        require_known("template_list", options)
        for row in getattr(owner, items):
            getattr(bpy.types, kind).draw_item(None, None, self, owner, row, 0, *index)


def panel_text():
    layout, real = Layout(), bpy.context
    context = SimpleNamespace(
        region=SimpleNamespace(width=9000),
        scene=real.scene,
        preferences=real.preferences,
        window_manager=real.window_manager,
    )
    for panel in part("panel").CLASSES[1:]:
        if getattr(panel, "poll", bool)(context):
            drawn = SimpleNamespace(layout=layout, title=panel.title)
            panel.draw_header(drawn, context)
            panel.draw(drawn, context)
    part("panel").draw_preferences(Layout(), context)
    return " ".join(filter(None, layout.shown))


def error_of(operator):
    try:
        operator()
    except RuntimeError as error:
        return str(error)
    return None


def press_and_wait(operator, **options):
    """Timers do not run headless, so the registered one is called from here."""
    operator(**options)
    state, shown = part("state"), [panel_text()]
    assert bpy.app.timers.is_registered(state.poll)
    while (pause := state.poll()) is not None:
        shown.append(panel_text())
        time.sleep(pause)
    return shown


def fields():
    return bpy.context.window_manager.ifcslab


def choose(status):
    fields().index = [row.status for row in fields().rows].index(status)


def scene():
    view = next(iter(part("viewport")._views().values()))
    return {
        "objects": {
            o.name: [o.hide_get(), round(o.color[3], 2)] for o in bpy.context.view_layer.objects
        },
        "looks_at": list(view.region_3d.view_location),
    }


def install():
    engine = part("choices").private_engine()
    bpy.context.preferences.system.use_online_access = False
    seen["offline"] = [panel_text(), error_of(bpy.ops.ifcslab.install), engine.home.exists()]
    bpy.context.preferences.system.use_online_access = True
    seen["offer"], seen["home"] = panel_text(), str(engine.home)
    seen["installing"] = press_and_wait(bpy.ops.ifcslab.install)
    assert not part("state").session.error, part("state").session.error
    seen["libraries"] = [path.name for path in engine.folder.iterdir()]
    seen["installed_mb"] = part("installing")._size(engine.folder) / 1e6
    seen["first_verdict"] = panel_text()


def answer(tool):
    bpy.data.objects["Cube"].hide_set(True)
    seen["whole"] = scene()
    choose("not_checked")
    seen["isolated"], seen["question"] = scene(), panel_text()
    column = bpy.context.view_layer.objects.active
    seen["selected"] = [column.name, column.select_get(), tool.get_entity(column).GlobalId]
    bpy.ops.ifcslab.restore_view()
    seen["restored"] = scene()

    fields().live, fields().fc, fields().code = "10", "280 kgf/cm2", "aci318-11"
    seen["stale_settings"] = [panel_text(), error_of(bpy.ops.ifcslab.save)]
    press_and_wait(bpy.ops.ifcslab.answer, number=1)
    seen["answered"] = panel_text()
    assert not part("state").session.error, part("state").session.error


def accept(settings):
    choose("fail")
    splines = bpy.data.objects[part("viewport").MARKS].data.splines
    seen["marks"] = [list(point.co)[:3] for spline in splines for point in spline.points]
    seen["colour"] = list(bpy.context.view_layer.objects.active.color)
    seen["no_reason"] = error_of(bpy.ops.ifcslab.accept)
    fields().reason, part("choices").preferences().engineer = 'Propped by the "façade"', "R. Mora"
    press_and_wait(bpy.ops.ifcslab.accept)
    choose("accepted")
    seen["accepted"], seen["settings"] = panel_text(), settings.read_text("utf-8")


def save(folder):
    part("choices").preferences().language = "es"
    seen["spanish"] = panel_text()
    bpy.context.scene.ifcslab_folder = str(folder)
    press_and_wait(bpy.ops.ifcslab.save)
    seen["save_error"] = part("state").session.error
    part("choices").preferences().language = "en"


def write_sets(tool):
    from ifcopenshell.util.element import get_pset

    def written():
        status = get_pset(tool.get().by_type("IfcSlab")[0], "IfcSlab_Check", "Status")
        return [status, len(list(tool.get()))]

    seen["unwritten"] = written()
    bpy.ops.ed.undo_push()
    bpy.ops.ifcslab.write_sets("EXEC_DEFAULT", True)
    seen["written"] = written()
    bpy.ops.ed.undo()
    seen["undone"] = written()
    for _ in range(2):
        bpy.ops.ifcslab.write_sets()
    seen["written_twice"], seen["model"] = written(), tool.get().to_string()


def use_own_command(tool, command, settings):
    session, preferences = part("state").session, part("choices").preferences()
    column = tool.get().by_guid(seen["selected"][2])
    tool.get_object(column).location.x -= 1.0
    bpy.context.view_layer.update()
    seen["stale_model"] = error_of(bpy.ops.ifcslab.write_sets)

    bpy.ops.ifcslab.remove_engine()
    seen["engine_left"] = [path.name for path in Path(seen["home"]).iterdir()]
    preferences.command = str(Path(command).with_name("absent"))
    seen["missing_command"] = panel_text()
    preferences.command = command
    press_and_wait(bpy.ops.ifcslab.take_back)
    seen["taken_back"] = settings.read_text("utf-8")
    seen["moved_to"] = session.results["elements"][column.GlobalId]["bounds_m"][0]

    choose("fail")
    folder = session.job.folder
    bpy.ops.ifcslab.clear()
    seen["cleared"] = [scene(), len(fields().rows), folder.exists()]
    seen["colours_left"] = [list(obj.color) for obj in bpy.data.objects if tool.get_entity(obj)]
    fields().fc = "280"
    press_and_wait(bpy.ops.ifcslab.check)
    seen["bad_settings"] = panel_text()


def use(archive, model, command):
    bpy.ops.extensions.package_install_files(
        filepath=archive, repo="user_default", enable_on_install=True
    )
    import bonsai.tool

    tool, settings = bonsai.tool.Ifc, Path(model).with_suffix(".toml")
    bpy.ops.bim.load_project(filepath=model)
    install()
    answer(tool)
    accept(settings)
    save(settings.with_name("saved"))
    write_sets(tool)
    use_own_command(tool, command, settings)
    bpy.ops.preferences.addon_disable(module=PACKAGE)
    seen["panel_left"] = hasattr(bpy.types, "IFCSLAB_PT_check")


if __name__ == "__main__":
    Path.home = lambda: Path(sys.argv[2]).parent  # a home with no ifcslab command
    try:
        bpy.ops.preferences.addon_enable(module="bonsai")
        use(*sys.argv[1:4])
        Path(sys.argv[4]).write_text(json.dumps(seen))
    except Exception:
        traceback.print_exc()
    sys.stderr.flush()
    os._exit(0)  # the bpy module can hang or crash while Python shuts down
