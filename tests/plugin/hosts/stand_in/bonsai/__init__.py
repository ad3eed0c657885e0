"""Stands in for Bonsai, which is not on PyPI: the few calls that the extension makes of it."""

import bpy
import ifcopenshell
import ifcopenshell.geom
import ifcopenshell.util.shape

from bonsai.tool import Ifc


class LoadProject(bpy.types.Operator):
    bl_idname = "bim.load_project"
    bl_label = "Load project"

    filepath: bpy.props.StringProperty()

    def execute(self, context):
        Ifc.file, Ifc.path = ifcopenshell.open(self.filepath), self.filepath
        settings = ifcopenshell.geom.settings()
        settings.set("use-world-coords", True)
        for element in Ifc.file.by_type("IfcElement"):
            shape = ifcopenshell.geom.create_shape(settings, element)
            mesh = bpy.data.meshes.new(element.GlobalId)
            mesh.from_pydata(ifcopenshell.util.shape.get_vertices(shape.geometry).tolist(), [], [])
            context.scene.collection.objects.link(bpy.data.objects.new(element.GlobalId, mesh))
        return {"FINISHED"}


class EditObjectPlacement(bpy.types.Operator):
    bl_idname = "bim.edit_object_placement"
    bl_label = "Edit object placement"

    obj: bpy.props.StringProperty()

    def execute(self, context):
        obj = bpy.data.objects[self.obj]
        placement = Ifc.get_entity(obj).ObjectPlacement
        start = placement.RelativePlacement.Location.Coordinates
        millimetres = [at + 1000 * move for at, move in zip(start, obj.location, strict=True)]
        point = Ifc.file.createIfcCartesianPoint(millimetres)
        placement.RelativePlacement = Ifc.file.createIfcAxis2Placement3D(point)
        obj.location = (0, 0, 0)
        return {"FINISHED"}


@bpy.app.handlers.persistent
def _after_undo(*_):
    Ifc.file.undo()


def register():
    bpy.utils.register_class(LoadProject)
    bpy.utils.register_class(EditObjectPlacement)
    bpy.app.handlers.undo_post.append(_after_undo)
