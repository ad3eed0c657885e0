"""Collects from IFC files the elements that may be structure, or may weigh on it."""

from collections.abc import Callable, Iterator, Sequence
from itertools import chain

import ifcopenshell
from ifcopenshell import entity_instance

from ifcslab.reading.entities.analysis_model import members_of
from ifcslab.reading.entities.assemblies import are_layers, assemble
from ifcslab.reading.entities.bodies import Bodies
from ifcslab.reading.entities.copies import without_copies
from ifcslab.reading.entities.element import Element
from ifcslab.reading.entities.layers import measured, without_veneer
from ifcslab.reading.entities.makeup import inherited, settle_material
from ifcslab.reading.entities.materials import CONCRETES, MaterialFamily
from ifcslab.reading.entities.openings import cut, cut_shafts, note_unread, placed_in
from ifcslab.reading.entities.optional import optional
from ifcslab.reading.entities.properties import Description, Descriptions
from ifcslab.reading.entities.strengths import Stated, concrete_of
from ifcslab.reading.geometry.prisms import Solid
from ifcslab.settings import Settings
from slabengine.text import Text

_KINDS = {
    "IfcSlab": "slab",
    "IfcColumn": "column",
    "IfcBeam": "beam",
    "IfcWall": "wall",
    "IfcMember": "beam",
    "IfcCovering": "finish",
    "IfcRoof": "roof",
    "IfcStair": "stair",
    "IfcStairFlight": "stair",
    "IfcRamp": "stair",
    "IfcRampFlight": "stair",
    "IfcFooting": "footing",
    "IfcBuildingElementProxy": "other",
    "IfcChimney": "other",
    "IfcPlate": "other",
    "IfcRailing": "other",
}
READ_CLASSES = tuple(_KINDS)
_FITTINGS = ("IfcPlate", "IfcPlateStandardCase", "IfcRailing")  # read only if they are heavy
_SLABS = ("IfcSlab", "IfcRoof")
_NOT_SLABS = tuple(name for name in _KINDS if name not in _SLABS)
_SLAB_TYPE_IN = {"IfcStair": "LANDING", "IfcRoof": "ROOF"}  # by the whole that it is a part of
_HEAVY = (*CONCRETES, MaterialFamily.MASONRY)
_FLAT_ROOF = 0.1  # the slope up to which a concrete IfcRoof is a slab
_KIND_OF_ROLE = {"partition": "wall", "drop": "slab", "ground": "slab", "load": "other"}
_KEPT_KINDS = (("partition", "column"), ("load", "beam"))  # a role, and the kind that it leaves
_LIGHT_WHOLES = ("IfcCurtainWall", "IfcRailing", "IfcStair", "IfcRamp", "IfcWindow", "IfcDoor")
_NOT_ON_FLOORS = ("CEILING", "CLADDING", "MOLDING", "SKIRTINGBOARD", "SLEEVING", "WRAPPING")
_DIVISIBLE = ("IfcSlab", "IfcWall", "IfcColumn", "IfcBeam")  # may be drawn as several of their kind
_DEEPEST_PART = 10  # parts of parts are followed this far


def collect(
    ifc_files: Sequence[ifcopenshell.file],
    settings: Settings,
    may_be_floor: Callable[[Element], bool],
) -> list[Element]:
    """The elements of all files. One that recurs under the same GlobalId is read once.

    If no slab or beam ``may_be_floor``, the other elements are listed with no body, to save time.
    """
    collectors = [_Collector(ifc, index, settings) for index, ifc in enumerate(ifc_files)]
    found = _slabs_and_roofs(collectors)
    slabs = [element for element in found if element.kind != "roof"]
    members: list[Element] = []
    if not any(element.body for element in slabs):
        for collector in collectors:
            members += collector.analysis_members()
    beams = (beam for collector in collectors for beam in collector.concrete_beams())
    wanted = bool(settings.elements) or any(map(may_be_floor, chain(slabs, beams)))
    with_bodies = not members and wanted
    found += members
    for collector in collectors:
        found += collector.elements(_NOT_SLABS, with_bodies)
    return without_copies(found)


def _slabs_and_roofs(collectors: Sequence["_Collector"]) -> list[Element]:
    """With the shafts of every file cut through them."""
    found = [element for each in collectors for element in each.elements(_SLABS)]
    cut_shafts(found, [opening for each in collectors for opening in each.loose_openings()])
    return found


def _note_parts(whole: Element, parts: Sequence[entity_instance]) -> None:
    """A whole with no body of its own is not missing if its parts are read as elements."""
    if any(part.is_a("IfcSlab") for part in parts):
        whole.reason = Text("Its shape lies in its parts, which are read as slabs.")
        whole.rule = "shape-in-parts"
    elif whole.kind != "slab" and any(part.is_a(name) for part in parts for name in _KINDS):
        whole.reason = Text("Its shape lies in its parts, which are read one by one.")
        whole.rule = "shape-in-parts"


def _rule_that_leaves_out(element: Element, kind: str, in_light_whole: bool) -> str | None:
    """Why an element's body is not worth reading, if it is not."""
    if element.given.role:
        return "settings" if element.given.role == "ignore" else None
    is_off_floor = kind == "finish" and element.predefined in _NOT_ON_FLOORS
    is_bare_member = element.ifc_class == "IfcMember" and element.family == MaterialFamily.UNKNOWN
    is_light = in_light_whole or is_off_floor or (is_bare_member and not element.load_bearing)
    return "light-fitting" if is_light else None


def _is_flat_concrete(roof: Element) -> bool:
    if not roof.body or roof.given.role:
        return False
    return roof.family == MaterialFamily.CONCRETE and roof.solid.slope <= _FLAT_ROOF


def _opening(source: entity_instance, body: Solid, storey: str) -> Element:
    identity = source[0], source.is_a(), source[2] or "", storey
    return Element(*identity, "opening", "opening", body=body)


class _Collector:
    """Reads the elements of one file."""

    def __init__(self, ifc: ifcopenshell.file, index: int, settings: Settings) -> None:
        self._index = index
        self._ifc = ifc
        self._settings = settings
        self._bodies = Bodies(ifc)
        self._descriptions = Descriptions(ifc)
        self._wholes = {
            part.id(): relation[4]
            for relation in ifc.by_type("IfcRelAggregates")
            for part in relation[5] or ()
        }
        self._storeys = {
            element.id(): name
            for relation in ifc.by_type("IfcRelContainedInSpatialStructure")
            if (name := self._storey_name(relation[5]))
            for element in relation[4] or ()
        }
        self._concretes: dict[tuple[Stated, int], tuple] = {}

    def elements(self, classes: Sequence[str], shapes: bool = True) -> Iterator[Element]:
        for ifc_class in classes:
            if (ifc_class, self._ifc.schema) == ("IfcChimney", "IFC2X3"):
                continue
            kind = _KINDS.get(ifc_class, "other")
            for entity in self._ifc.by_type(ifc_class):
                if entity.is_a() in _FITTINGS and not self._is_heavy_fitting(entity):
                    continue
                yield from self._read(entity, kind) if shapes else [self._described(entity, kind)]

    def concrete_beams(self) -> Iterator[Element]:
        """Read one by one, since some tools draw precast planks as beams."""
        for entity in self._ifc.by_type("IfcBeam"):
            if self._described(entity, "beam").family in CONCRETES:
                yield from self._read(entity, "beam")

    def _is_heavy_fitting(self, entity: entity_instance) -> bool:
        """Whether a plate or railing is concrete or masonry, and no part of a slab or wall."""
        element, whole = self._described(entity, "other"), self._wholes.get(entity.id())
        if element.given.role or element.given.unit_weight:
            return True
        is_part = whole and any(map(whole.is_a, ("IfcRoof", *_DIVISIBLE)))
        return element.family in _HEAVY and not is_part

    def analysis_members(self) -> Iterator[Element]:
        for entity, kind, solid in members_of(self._ifc, self._bodies):
            element = self._described(entity, kind)
            element.body = None if element.given.role == "ignore" else solid
            element.load_bearing = True
            yield element

    def _read(self, entity: entity_instance, kind: str) -> Iterator[Element]:
        """An element with its body, after any parts of it that are finishes."""
        whole = self._wholes.get(entity.id())
        whole_class = whole.is_a() if whole else ""
        in_light_whole = entity.is_a() == "IfcMember" and whole_class in _LIGHT_WHOLES
        if in_light_whole and not self._settings.elements:
            return
        element = self._described(entity, kind)
        if rule := _rule_that_leaves_out(element, kind, in_light_whole):
            element.rule = rule
            yield element
            return
        if kind == "slab":
            element.predefined = _SLAB_TYPE_IN.get(whole_class, element.predefined)
        yield from self._give_body(entity, element, kind)
        if kind == "roof" and _is_flat_concrete(element):
            element.kind, element.predefined = "slab", "ROOF"
        self._cut_openings(entity, element)
        yield element

    def _give_body(self, entity: entity_instance, element: Element, kind: str) -> Iterator[Element]:
        """Set an element's body and layers; yields the parts that are a slab's finishes."""
        is_heavy = element.family in _HEAVY or element.given.unit_weight
        plain_only = element.kind == "other" and not is_heavy and not element.load_bearing
        element.body = self._bodies.solid(entity, plain_only=plain_only)
        if element.body and kind in ("slab", "roof"):
            element.layers = measured(element.layers, element.solid, entity, self._bodies)
        elif element.body and kind == "column":
            element.body = without_veneer(element.layers, element.solid)
        if element.body is None or (kind == "slab" and len(element.layers) < 2):
            yield from self._take_parts(entity, element)

    def _take_parts(self, entity: entity_instance, element: Element) -> Iterator[Element]:
        """Give an element the shape of its parts; yields the parts that are a slab's finishes."""
        related = [part for relation in entity.IsDecomposedBy for part in relation.RelatedObjects]
        parts = self._parts_with_bodies(related)
        if element.body and not are_layers(parts, element.solid):
            return
        if parts:
            yield from assemble(element, parts)
        else:
            _note_parts(element, related)

    def _parts_with_bodies(self, related: Sequence[entity_instance]) -> list[Element]:
        parts = []
        for source in related:
            if source.is_a() in ("IfcBuildingElementPart", "IfcPlate"):
                part = self._described(source, "finish")
                part.body = self._bodies.solid(source)
                self._cut_openings(source, part)
                if part.body:
                    parts.append(part)
        return parts

    def _cut_openings(self, entity: entity_instance, element: Element) -> None:
        """Cut an element's own openings, and those of the slab or roof that it is a part of."""
        self._cut_openings_of(entity, element)
        whole = self._wholes.get(entity.id())
        if element.kind == "slab" and whole and any(map(whole.is_a, _SLABS)):
            self._cut_openings_of(whole, element)

    def _cut_openings_of(self, host: entity_instance, element: Element) -> None:
        for relation in host.HasOpenings if element.body else ():
            if (source := relation.RelatedOpeningElement) is None:
                continue
            body = placed_in(source, host, element, self._bodies)
            if body:
                cut(element, _opening(source, body, element.storey))
            elif element.kind == "slab" and not self._bodies.is_flat(source):
                note_unread(element, source[2] or source[0], bool(source.Representation))

    def loose_openings(self) -> list[Element]:
        """The openings that have no host."""
        loose = (x for x in self._ifc.by_type("IfcOpeningElement") if not x.VoidsElements)
        bodies = ((source, self._bodies.solid(source)) for source in loose)
        return [_opening(x, body, self._storey_of(x)) for x, body in bodies if body]

    def _described(self, entity: entity_instance, kind: str) -> Element:
        (layers, values), type_name = self._description(entity, kind in ("slab", "roof"))
        element = Element(
            entity[0],
            entity.is_a(),
            entity[2] or "",
            self._storey_of(entity),
            kind,
            file=self._index,
            type_name=type_name,
            predefined=optional(entity, "PredefinedType") or "",
            layers=layers,
        )
        given = element.given = self._settings.for_element(
            element.id, element.name, element.storey, element.material_name, element.ifc_class
        )
        if given.role not in (None, "ignore") and (given.role, kind) not in _KEPT_KINDS:
            element.kind = _KIND_OF_ROLE.get(given.role, given.role)
        if isinstance(flag := values.get("load_bearing"), bool):
            element.load_bearing = flag
        stated = settle_material(element, values)
        key = stated, id(given)
        if key not in self._concretes:
            general, defaults = self._settings.materials, self._settings.practice.defaults
            self._concretes[key] = given, concrete_of(stated, given, general, defaults)
        element.concrete, element.notes = self._concretes[key][1]
        return element

    def _description(self, entity: entity_instance, thorough: bool) -> tuple[Description, str]:
        """Its materials and properties, and its type's name. A part inherits from its whole."""
        description = self._descriptions.describe(entity, thorough)
        names = [self._descriptions.type_name(entity)]
        for whole in self._wholes_of(entity):
            if not any(entity.is_a(name) and whole.is_a(name) for name in _DIVISIBLE):
                break
            if all(layer.family == MaterialFamily.UNKNOWN for layer in description.layers):
                names += [whole[2] or "", self._descriptions.type_name(whole)]
            description = inherited(description, self._descriptions.describe(whole, thorough))
        return description, " ".join(filter(None, dict.fromkeys(names)))

    def _wholes_of(self, entity: entity_instance) -> Iterator[entity_instance]:
        for _ in range(_DEEPEST_PART):
            if (entity := self._wholes.get(entity.id())) is None:
                break
            yield entity

    def _storey_of(self, entity: entity_instance) -> str:
        names = (self._storeys.get(each.id()) for each in chain([entity], self._wholes_of(entity)))
        return next(filter(None, names), "")

    def _storey_name(self, place: entity_instance | None) -> str:
        if place is not None and place.is_a("IfcSpace"):
            place = self._wholes.get(place.id())
        return (place[2] or "") if place is not None and place.is_a("IfcBuildingStorey") else ""
