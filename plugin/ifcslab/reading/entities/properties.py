"""An element's materials and the few properties that matter to the structure."""

import re
from collections import defaultdict
from collections.abc import Iterable
from contextlib import suppress
from functools import cache
from typing import Any, NamedTuple

import ifcopenshell
from ifcopenshell import entity_instance

from ifcslab.reading.entities.bodies import MALFORMED
from ifcslab.reading.entities.materials import COATING, MaterialFamily, family_named, plain
from ifcslab.reading.entities.optional import optional
from ifcslab.reading.entities.units import project_units, size_of
from slabengine.units import KGF, MPA

_PROPERTIES = {
    "strength": re.compile(
        r"^(concrete ?)?(compressive ?strength|compression|strength ?class|grade)$"
        r"|^f ?'? ?ck?$"
        r"|^concrete ?(class|strength)$"
        r"|^resistencia( a( la)? compresion| del (concreto|hormigon))?$"
        r"|^(betonguete|betongute|(druck)?festigkeitsklasse|sterkteklasse)$"
    ),
    "density": re.compile(r"^mass ?density$"),
    "load_bearing": re.compile(r"^load ?bearing$"),
    "material": re.compile(r"^(structural material|material estructural)$"),
}
NUMBER = re.compile(r"\d+([.,]\d+)?")
_WORTH_READING = re.compile(r"common|concret|struct|estruct|material|beton|hormig|mechanic")
_LIGHTEST, _DENSEST = 5.0, 12_000.0  # of building materials, in kg/m³


class MaterialLayer(NamedTuple):
    """One material of an element. Only a layer of a layer set has a thickness."""

    name: str
    family: MaterialFamily
    thickness: float = 0.0
    share: float = 0.0  # of a constituent
    label: str = ""  # by which a constituent's part of the shape is known


class Description(NamedTuple):
    """Materials, and properties under the keys of ``_PROPERTIES``, in engine units."""

    layers: tuple[MaterialLayer, ...]
    values: dict[str, Any]


class Descriptions:
    """Describes the elements of one file, reading each shared set and material once."""

    def __init__(self, ifc: ifcopenshell.file) -> None:
        self._of_material = defaultdict(list)
        for source in ifc.by_type("IfcMaterialProperties"):
            if material := source.Material:
                self._of_material[material.id()].append(source)
        self._units = project_units(ifc)
        self._metres = self._units.get("LENGTHUNIT", 1.0)
        self._types = {
            typed.id(): relation[5]
            for relation in ifc.by_type("IfcRelDefinesByType")
            for typed in relation[4] or ()
        }
        self._sets: dict[tuple[int, bool], dict[str, Any]] = {}
        self._materials: dict[int, Description] = {}

    def describe(self, entity: entity_instance, thorough: bool) -> Description:
        """Unless ``thorough``, only property sets with a promising name are read."""
        try:
            return self._describe(entity, thorough)
        except MALFORMED:
            return Description((), {})

    def type_name(self, entity: entity_instance) -> str:
        """What its type is called: tools put that in the element, its type or its layer set."""
        kind = self._types.get(entity.id())
        names = [entity[4], optional(kind, "Name")]
        if entity.is_a("IfcSlab"):
            with suppress(*MALFORMED):
                names.append(optional(_assigned(entity) or _assigned(kind), "LayerSetName"))
        return " ".join(dict.fromkeys(name for name in names if isinstance(name, str) and name))

    def _describe(self, entity: entity_instance, thorough: bool) -> Description:
        kind = self._types.get(entity.id())
        layers, values = self._material(entity) or self._material(kind) or Description((), {})
        for pset in (*sets_in(kind[5] if kind else None), *own_sets(entity)):
            values = values | self._set_values(pset, thorough)
        named = values.get("material")
        if isinstance(named, str) and not layers:
            layers = (MaterialLayer(named, family_named(named)),)
        return Description(layers, values)

    def _set_values(self, pset: entity_instance, thorough: bool) -> dict[str, Any]:
        """Unless ``thorough``, a set is read only if its name is promising."""
        key = pset.id(), thorough
        if key not in self._sets:
            worth = thorough or _WORTH_READING.search(plain(pset[2] or ""))
            is_set = worth and pset.is_a() == "IfcPropertySet"
            self._sets[key] = self._values(pset[4]) if is_set else {}
        return self._sets[key]

    def _material(self, entity: entity_instance | None) -> Description | None:
        if (material := _assigned(entity)) is None:
            return None
        if (key := material.id()) not in self._materials:
            self._materials[key] = self._read_material(material)
        return self._materials[key]

    def _read_material(self, source: entity_instance) -> Description:
        layers = []
        values: dict[str, Any] = {}
        parts = _parts(source)
        for material, part in parts:
            name = (material.Name if material else None) or ""
            own = self._material_values(material) if material else {}
            family = _family_of(material, is_one_of_many=len(parts) > 1)
            if family in (MaterialFamily.CONCRETE, MaterialFamily.PRECAST, MaterialFamily.UNKNOWN):
                values = _merged(values, own)
            thickness = (optional(part, "LayerThickness") or 0.0) * self._metres
            share, label = optional(part, "Fraction"), optional(part, "Name")
            layers.append(MaterialLayer(name, family, thickness, share or 0.0, label or name))
        return Description(tuple(layers), values)

    def _material_values(self, material: entity_instance) -> dict[str, Any]:
        values: dict[str, Any] = {}
        for source in self._of_material[material.id()]:
            if strength := optional(source, "CompressiveStrength"):
                values["strength"] = self._stress(strength, None)
            if density := optional(source, "MassDensity"):
                values["density"] = self._unit_weight(density, None)
            listed = optional(source, "Properties") or optional(source, "ExtendedProperties")
            values |= self._values(listed)
        return values

    def _values(self, properties: Iterable[entity_instance] | None) -> dict[str, Any]:
        values = {}
        for item in properties or ():
            key = _key(item[0] or "")
            if not key or (value := _value_of(item)) is None:
                continue
            if plain(item[0]) == "grade" and NUMBER.fullmatch(str(value)):
                continue  # it may be that of the bars, or a cube strength
            if isinstance(value, int | float) and key in ("strength", "density"):
                convert = self._stress if key == "strength" else self._unit_weight
                value = convert(value, _unit_of(item))
            values[key] = value
        return values

    def _stress(self, value: float, unit: entity_instance | None) -> float | str:
        """A strength in kPa. With no unit, up to 100 is MPa, and a larger number (kgf/cm² or psi)
        is returned as text, to be read like a name."""
        pascals = self._units.get("PRESSUREUNIT", 1.0) if unit is None else size_of(unit)
        if pascals == 1 and 100 < value < 10_000:
            return f"{value:.0f}"
        return value * MPA if pascals == 1 and value <= 100 else value * pascals / 1000

    def _unit_weight(self, density: float, unit: entity_instance | None) -> float:
        """Some tools write kg/m³ whatever unit they declare."""
        size = self._units.get("MASSDENSITYUNIT", 1.0) if unit is None else size_of(unit)
        is_possible = _LIGHTEST <= density * size <= _DENSEST
        return density * (size if is_possible else 1.0) * KGF


def own_sets(entity: entity_instance) -> list[entity_instance]:
    """The property and quantity sets of an element, without those of its type."""
    relations = (r for r in entity.IsDefinedBy if r.is_a() == "IfcRelDefinesByProperties")
    return [pset for relation in relations for pset in sets_in(relation[5])]


def sets_in(value: Any) -> tuple[entity_instance, ...]:
    """The sets in an attribute that holds one, a list, or an IfcPropertySetDefinitionSet."""
    if isinstance(value, entity_instance):
        value = value[0] if value.is_a() == "IfcPropertySetDefinitionSet" else (value,)
    items = value if isinstance(value, tuple) else ()
    return tuple(item for item in items if isinstance(item, entity_instance))


def _family_of(material: entity_instance | None, is_one_of_many: bool) -> MaterialFamily:
    """A material's family, by its name and then its category.

    A paint among other layers is a coating. Alone, it only colours an unknown material.
    """
    name = optional(material, "Name") or ""
    for words in (name, optional(material, "Category") or ""):
        if (family := family_named(words)) != MaterialFamily.UNKNOWN:
            return family
    return (
        MaterialFamily.SOFT
        if is_one_of_many and COATING.search(plain(name))
        else MaterialFamily.UNKNOWN
    )


@cache
def _key(name: str) -> str | None:
    words = plain(name)
    return next((key for key, pattern in _PROPERTIES.items() if pattern.search(words)), None)


def _unit_of(item: entity_instance) -> entity_instance | None:
    """The unit that a property states itself."""
    return optional(optional(item, "EnumerationReference") or item, "Unit")


def _value_of(item: entity_instance) -> Any:
    """The value of a single or enumerated property."""
    if item.is_a("IfcPropertySingleValue") and item[2] is not None:
        return item[2][0]
    return item[2][0][0] if item.is_a("IfcPropertyEnumeratedValue") and item[2] else None


def _assigned(entity: entity_instance | None) -> entity_instance | None:
    """The material, or set of materials, of an element or a type."""
    for relation in entity.HasAssociations if entity else ():
        if relation.is_a() == "IfcRelAssociatesMaterial" and (material := relation[5]):
            is_usage = material.is_a().endswith(("SetUsage", "UsageTapering"))
            return material[0] if is_usage else material
    return None


def _merged(first: dict[str, Any], second: dict[str, Any]) -> dict[str, Any]:
    """The values of two materials of one element: those of the first, but the lesser strength."""
    values = second | first
    strengths = (each.get("strength") for each in (first, second))
    if numbers := [each for each in strengths if isinstance(each, float) and each]:
        values["strength"] = min(numbers)
    return values


def _parts(source: entity_instance) -> list[tuple[entity_instance | None, entity_instance | None]]:
    """Each material of any kind of assignment, with the layer or constituent that it makes."""
    match source.is_a():
        case "IfcMaterial":
            return [(source, None)]
        case "IfcMaterialList":
            return [(material, None) for material in source[0]]
        case "IfcMaterialLayerSet":
            return [(layer[0], layer) for layer in source[0]]
        case "IfcMaterialProfileSet" | "IfcMaterialConstituentSet":
            return [(part.Material, part) for part in source[2] or ()]
    return [(source.Material, None)]
