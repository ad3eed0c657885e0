"""Objects are named by their GlobalId, and have moved when they are off the origin."""

import bpy


class Ifc:
    file = None
    path = ""

    @classmethod
    def get(cls):
        return cls.file

    @classmethod
    def get_path(cls):
        return cls.path

    @classmethod
    def get_entity(cls, obj):
        return cls.file.by_guid(obj.name) if len(obj.name) == 22 else None

    @classmethod
    def get_object(cls, element):
        return bpy.data.objects.get(element.GlobalId)

    @classmethod
    def is_edited(cls, obj):
        return False

    @classmethod
    def is_moved(cls, obj):
        return obj.location.length > 0

    class Operator:
        def execute(self, context):
            Ifc.file.begin_transaction()
            self._execute(context)
            Ifc.file.end_transaction()
            return {"FINISHED"}
