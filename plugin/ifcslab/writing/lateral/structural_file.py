"""An IFC4 file that holds one structural analysis model, in metres, newtons and kilograms."""

import uuid
from collections.abc import Mapping, Sequence
from typing import Any, TypeAlias

import ifcopenshell
import ifcopenshell.guid
import numpy as np

from ifcslab.version import __version__

Entity: TypeAlias = ifcopenshell.entity_instance
Point: TypeAlias = Sequence[float] | np.ndarray
Properties = Mapping[str, tuple[str, Any]]  # with their IFC measure types
_SEED = uuid.uuid5(uuid.NAMESPACE_URL, "ifcslab:analysis")
UNITS = (
    ("LENGTHUNIT", None, "METRE"),
    ("AREAUNIT", None, "SQUARE_METRE"),
    ("PLANEANGLEUNIT", None, "RADIAN"),
    ("MASSUNIT", "KILO", "GRAM"),
    ("FORCEUNIT", None, "NEWTON"),
    ("PRESSUREUNIT", None, "PASCAL"),
)
DIGITS = 4


class StructuralFile:
    """The same calls give the same bytes."""

    def __init__(self, name: str, description: str) -> None:
        self.ifc, self._name, self._count = ifcopenshell.file(schema="IFC4"), name, 0
        self._items: list[Entity] = []
        self._vertices: dict[tuple[float, ...], Entity] = {}
        self._joints: dict[int, Entity] = {}
        self._described: dict[str, list[Entity]] = {}
        self._sets: dict[str, Entity] = {}
        self._made_of: dict[Entity, list[Entity]] = {}
        origin = self.new("IfcAxis2Placement3D", self.point((0, 0, 0)))
        self._context = self.new(
            "IfcGeometricRepresentationContext", None, "Model", 3, 1e-5, origin
        )
        self._placement = self.new("IfcLocalPlacement", None, origin)
        project = self.rooted(
            "IfcProject", name, RepresentationContexts=[self._context], UnitsInContext=self._units()
        )
        self.model = self.rooted(
            "IfcStructuralAnalysisModel",
            name,
            Description=description,
            PredefinedType="LOADING_3D",
            SharedPlacement=self._placement,
        )
        self.rooted("IfcRelDeclares", RelatingContext=project, RelatedDefinitions=[self.model])

    def _units(self) -> Entity:
        named = {unit[0]: self.new("IfcSIUnit", None, *unit) for unit in UNITS}
        powers = (named["FORCEUNIT"], 1), (named["LENGTHUNIT"], -2)
        parts = [self.new("IfcDerivedUnitElement", *each) for each in powers]
        modulus = self.new("IfcDerivedUnit", parts, "MODULUSOFELASTICITYUNIT")
        return self.new("IfcUnitAssignment", [*named.values(), modulus])

    def new(self, kind: str, *values: Any, **named: Any) -> Entity:
        return self.ifc.create_entity(kind, *values, **named)

    def rooted(self, kind: str, name: str | None = None, **named: Any) -> Entity:
        self._count += 1
        guid = ifcopenshell.guid.compress(uuid.uuid5(_SEED, f"{self._name}:{self._count}").hex)
        return self.new(kind, GlobalId=guid, Name=name and name[:255], **named)

    def point(self, at: Point) -> Entity:
        return self.new("IfcCartesianPoint", _rounded(at))

    def direction(self, along: Point) -> Entity:
        return self.new("IfcDirection", [round(float(each), 9) + 0.0 for each in along])

    def vertex(self, at: Point) -> Entity:
        if (key := _rounded(at)) not in self._vertices:
            self._vertices[key] = self.new("IfcVertexPoint", self.point(at))
        return self._vertices[key]

    def edge(self, start: Point, end: Point) -> Entity:
        return self.new("IfcEdge", self.vertex(start), self.vertex(end))

    def face(self, rings: Sequence[np.ndarray]) -> Entity:
        """Of closed rings in one plane, the outer one first."""
        bounds: list[Entity] = []
        for ring in rings:
            edges = map(self.edge, ring[:-1], ring[1:])
            sides = [self.new("IfcOrientedEdge", None, None, edge, True) for edge in edges]
            kind = "IfcFaceBound" if bounds else "IfcFaceOuterBound"
            bounds.append(self.new(kind, self.new("IfcEdgeLoop", sides), True))
        spokes = rings[0] - rings[0][0]
        normal = np.cross(spokes[:-1], spokes[1:]).sum(axis=0)
        axes = (self.direction(each / np.linalg.norm(each)) for each in (normal, spokes[1]))
        plane = self.new(
            "IfcPlane", self.new("IfcAxis2Placement3D", self.point(rings[0][0]), *axes)
        )
        return self.new("IfcFaceSurface", bounds, plane, True)

    def item(self, kind: str, name: str | None, shape: Entity, **named: Any) -> Entity:
        """A member or connection of the model."""
        form = {"IfcVertexPoint": "Vertex", "IfcEdge": "Edge"}.get(shape.is_a(), "Face")
        topology = self.new("IfcTopologyRepresentation", self._context, "Reference", form, [shape])
        body = self.new("IfcProductDefinitionShape", None, None, [topology])
        item = self.rooted(
            kind, name, ObjectPlacement=self._placement, Representation=body, **named
        )
        self._items.append(item)
        return item

    def joint(self, at: Point) -> Entity:
        """The point connection at a place."""
        vertex = self.vertex(at)
        if vertex.id() not in self._joints:
            name = f"N{len(self._joints) + 1}"
            self._joints[vertex.id()] = self.item("IfcStructuralPointConnection", name, vertex)
        return self._joints[vertex.id()]

    def connect(self, member: Entity, connection: Entity, end: Point | None = None) -> None:
        """By a rigid arm from the member's ``end``, where that is not at the connection."""
        pair = {"RelatingStructuralMember": member, "RelatedStructuralConnection": connection}
        there = connection.Representation.Representations[0].Items[0]
        if end is None or self.vertex(end) == there:
            self.rooted("IfcRelConnectsStructuralMember", **pair)
        else:
            arm = self.new("IfcConnectionPointEccentricity", self.vertex(end), there)
            self.rooted("IfcRelConnectsWithEccentricity", ConnectionConstraint=arm, **pair)

    def restraint(self, kind: str, name: str, held: Sequence[bool]) -> Entity:
        """Of the three displacements and the three rotations."""
        return self.new(kind, name, *(self.new("IfcBoolean", each) for each in held))

    def values(self, properties: Properties) -> list[Entity]:
        return [
            self.new("IfcPropertySingleValue", name, None, self.new(kind, value))
            for name, (kind, value) in properties.items()
        ]

    def describe(self, item: Entity, name: str, properties: Properties) -> None:
        """Items with equal properties share one set."""
        if (key := repr((name, properties))) not in self._sets:
            values = self.values(properties)
            self._sets[key] = self.rooted("IfcPropertySet", name, HasProperties=values)
        self._described.setdefault(key, []).append(item)

    def made_of(self, item: Entity, material: Entity) -> None:
        self._made_of.setdefault(material, []).append(item)

    def finished(self, file_name: str) -> bytes:
        self.rooted("IfcRelAssignsToGroup", RelatedObjects=self._items, RelatingGroup=self.model)
        for key, items in self._described.items():
            definition = {"RelatingPropertyDefinition": self._sets[key]}
            self.rooted("IfcRelDefinesByProperties", RelatedObjects=items, **definition)
        for material, items in self._made_of.items():
            self.rooted("IfcRelAssociatesMaterial", RelatedObjects=items, RelatingMaterial=material)
        header: Any = self.ifc.header
        header.file_description.description = ("ViewDefinition [StructuralAnalysisView]",)
        header.file_name.name, header.file_name.time_stamp = file_name, "1970-01-01T00:00:00"
        header.file_name.originating_system = f"ifcslab {__version__}"
        return self.ifc.to_string().encode()


def _rounded(at: Point) -> tuple[float, ...]:
    return tuple(round(float(each), DIGITS) + 0.0 for each in at)
