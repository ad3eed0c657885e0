"""Refuses a model in which an element or a relation holds the wrong sort of value.

The parser takes any value anywhere. A malformed shape or property only makes its element unread,
but the reader relies on the attributes that are listed here.
"""

from collections.abc import Callable
from typing import Any, NamedTuple

import ifcopenshell
from ifcopenshell import entity_instance

from ifcslab.errors import InputError
from slabengine.text import Text


class _Sort(NamedTuple):
    name: str
    fits: Callable[[Any], bool]


def _is_a(value: Any, ifc_class: str) -> bool:
    return isinstance(value, entity_instance) and bool(value.is_a(ifc_class))


def _one(ifc_class: str) -> _Sort:
    return _Sort(
        Text("an {ifc_class}", ifc_class=ifc_class),
        lambda value: value is None or _is_a(value, ifc_class),
    )


def _many(ifc_class: str) -> _Sort:
    def fits(value: Any) -> bool:
        items = () if value is None else value
        return isinstance(items, tuple) and all(_is_a(item, ifc_class) for item in items)

    return _Sort(Text("a list of {ifc_class}", ifc_class=ifc_class), fits)


_ID = _Sort(Text("a text"), lambda value: isinstance(value, str))
_TEXT = _Sort(Text("a text"), lambda value: value is None or isinstance(value, str))
_NUMBER = _Sort(Text("a number"), lambda value: value is None or isinstance(value, int | float))
_OBJECT, _OBJECTS = _one("IfcObjectDefinition"), _many("IfcObjectDefinition")
_ATTRIBUTES = {  # by class and position
    "IfcProduct": {
        0: _ID, 2: _TEXT, 4: _TEXT,
        5: _one("IfcObjectPlacement"), 6: _one("IfcProductRepresentation"),
    },
    "IfcProject": {8: _one("IfcUnitAssignment")},
    "IfcConversionBasedUnit": {3: _one("IfcMeasureWithUnit")},
    "IfcBuildingStorey": {9: _NUMBER},
    "IfcSpace": {7: _TEXT},
    "IfcGrid": dict.fromkeys((7, 8, 9), _many("IfcGridAxis")),
    "IfcGridAxis": {0: _TEXT},
    "IfcMaterial": {0: _TEXT},
    "IfcMaterialLayer": {0: _one("IfcMaterial"), 1: _NUMBER},
    "IfcRelAggregates": {4: _OBJECT, 5: _OBJECTS},
    "IfcRelContainedInSpatialStructure": {4: _OBJECTS, 5: _OBJECT},
    "IfcRelDefinesByType": {4: _OBJECTS, 5: _OBJECT},
    "IfcRelVoidsElement": {4: _one("IfcProduct"), 5: _one("IfcProduct")},
}  # fmt: skip


def refuse_wrong_values(ifc: ifcopenshell.file, model: object) -> None:
    for ifc_class, sorts in _ATTRIBUTES.items():
        for entity in ifc.by_type(ifc_class):
            for index, sort in sorts.items():
                if not _fits(entity, index, sort):
                    raise InputError(
                        Text(
                            "The model {model} is damaged: the {attribute} of {ifc_class} "
                            "#{number} is not {sort}. Export it again.",
                            model=str(model),
                            attribute=entity.attribute_name(index),
                            ifc_class=entity.is_a(),
                            number=entity.id(),
                            sort=sort.name,
                        )
                    )


def _fits(entity: entity_instance, index: int, sort: _Sort) -> bool:
    try:
        return sort.fits(entity[index])
    except (RuntimeError, IndexError):
        return False
