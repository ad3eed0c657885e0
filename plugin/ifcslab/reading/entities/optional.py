"""Attributes that only some classes or schemas have."""

from typing import Any

from ifcopenshell import entity_instance


def optional(entity: object, name: str) -> Any:
    """An entity's attribute, or ``None`` if its class has no such one.

    ``getattr`` alone would have IfcOpenShell import the schema's rules and search them each time.
    """
    has_it = isinstance(entity, entity_instance) and entity.get_attribute_category(name)
    return getattr(entity, name, None) if has_it else None
