"""Draws a building as a valid IFC file, the same byte for byte on every run.

Lengths are metres in the building's axes, and levels are measured from the building's zero.
"""

from collections import defaultdict
from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from itertools import pairwise
from pathlib import Path
from typing import Any

import ifcopenshell
import shapely
from shapely import Polygon
from shapely.geometry.base import BaseGeometry

from ifc_samples.document import Document, Drawing, Entity
from ifc_samples.solids import XY, Capital, Loft, Outline, Prism, Solid, as_polygon, band

CONCRETE = "Concrete"
JOINT = 0.43  # where a split slab is cut, as a share of its length: on no support line
GRID_OVERRUN = 2.0


@dataclass(frozen=True, eq=False)
class Storey:
    """A level: the top of its slab."""

    name: str
    elevation: float
    entity: Entity


@dataclass(frozen=True)
class Slab:
    """A floor slab, as one element or several."""

    storey: Storey
    pieces: tuple[tuple[Entity, Polygon], ...]
    top: float
    soffit: float

    @property
    def ids(self) -> list[str]:
        return [entity.GlobalId for entity, _ in self.pieces]


class Builder:
    """Add storeys and elements, then ``write`` the file or take it from ``finish``."""

    def __init__(self, name: str, drawing: Drawing = Drawing()) -> None:
        self.drawing = drawing
        self.document = document = Document(name, drawing)
        self._materials: dict[str, Entity] = {}
        self._relations: dict[tuple[str, str, str, int], list[Entity]] = defaultdict(list)
        on_site = document.placement(None, drawing.origin, drawing.angle)
        site = self._space_part("IfcSite", "Site", document.project, on_site)
        self._building = self._space_part("IfcBuilding", name, site, document.placement(on_site))

    def storey(self, name: str, elevation: float) -> Storey:
        placement = self.document.placement(self._building.ObjectPlacement, (0.0, 0.0, elevation))
        entity = self._space_part("IfcBuildingStorey", name, self._building, placement)
        entity.Elevation = self.document.length(elevation)
        return Storey(name, elevation, entity)

    def storeys(self, floors: int, height: float) -> list[Storey]:
        """The ground and as many floors above it: Ground, Level 1, Level 2..."""
        names = ["Ground", *(f"Level {number}" for number in range(1, floors + 1))]
        return [self.storey(name, number * height) for number, name in enumerate(names)]

    def concrete(self, name: str, fc_mpa: float) -> str:
        """Define a material that states its strength; returns the name, to pass as ``material``."""
        new, material, pascals = self.document.new, self._material(name), round(fc_mpa * 1e6, 0)
        if self.document.legacy:
            new("IfcMechanicalConcreteMaterialProperties", material, CompressiveStrength=pascals)
        else:
            value = new("IfcPressureMeasure", float(pascals))
            strength = new("IfcPropertySingleValue", "CompressiveStrength", None, value)
            new("IfcMaterialProperties", "Pset_MaterialConcrete", None, [strength], material)
        return name

    def element(
        self,
        ifc_class: str,
        name: str,
        storey: Storey,
        solids: Sequence[Solid],
        material: str | None = CONCRETE,
        **attributes: Any,
    ) -> Entity:
        """Any element made of solids; the methods below are short ways to call this."""
        entity = self._product(ifc_class, name, storey, solids, self.drawing.body, **attributes)
        self._contain(entity, storey)
        if material:
            source = self._material(material)
            self._relate("IfcRelAssociatesMaterial", "RelatingMaterial", source, entity)
        return entity

    def slab(
        self,
        storey: Storey,
        outline: BaseGeometry,
        thickness: float,
        *,
        name: str | None = None,
        material: str | None = CONCRETE,
        offset: float = 0.0,
        kind: str = "FLOOR",
        below: Sequence[tuple[Polygon, float]] = (),
    ) -> Slab:
        """A slab whose top is ``offset`` above its storey.

        ``below`` adds drops or ribs to its body: each an outline and a depth under the soffit.
        """
        top = storey.elevation + offset
        soffit = top - thickness
        pieces = []
        for part in _halves(outline) if self.drawing.split_slabs else _polygons(outline):
            solids = [Prism(part, soffit, top)]
            for extra, depth in below:
                solids += [Prism(p, soffit - depth, soffit) for p in _polygons(extra & part)]
            label = name or f"Slab {storey.name}"
            entity = self.element("IfcSlab", label, storey, solids, material, PredefinedType=kind)
            pieces.append((entity, part))
        return Slab(storey, tuple(pieces), top, soffit)

    def opening(self, slab: Slab, outline: Outline, name: str = "Opening") -> list[Entity]:
        """A hole through a slab and its drops: one element in each piece that it crosses."""
        solids = [Prism(outline, slab.soffit - 0.5, slab.top + 0.1)]
        openings = []
        for host, part in slab.pieces:
            if part.intersection(as_polygon(outline)).area > 0:
                hole = self._product("IfcOpeningElement", name, slab.storey, solids, "extrusion")
                self.document.rooted(
                    "IfcRelVoidsElement",
                    None,
                    RelatingBuildingElement=host,
                    RelatedOpeningElement=hole,
                )
                openings.append(hole)
        return openings

    def column(
        self,
        name: str,
        storeys: Sequence[Storey],
        outline: Outline,
        *,
        short: float = 0.0,
        capital: Capital | None = None,
        material: str | None = CONCRETE,
    ) -> list[Entity]:
        """Columns from the first storey to the last, each ending ``short`` of the level above."""
        lifts = list(pairwise(storeys))
        stacks = [lifts] if self.drawing.full_height_columns else [[lift] for lift in lifts]
        columns = []
        for stack in stacks:
            base, heads = stack[0][0], [upper.elevation - short for _, upper in stack]
            neck = heads[-1] - (capital.depth if capital else 0.0)
            solids: list[Solid] = [Prism(outline, base.elevation, neck)]
            if capital:
                solids += [Loft(outline, capital.outline, z - capital.depth, z) for z in heads]
            columns.append(self.element("IfcColumn", name, base, solids, material))
        return columns

    def beam(
        self,
        name: str,
        storey: Storey,
        start: XY,
        end: XY,
        width: float,
        depth: float,
        *,
        offset: float = 0.0,
        material: str | None = CONCRETE,
    ) -> Entity:
        """A beam whose top is ``offset`` above its storey."""
        top = storey.elevation + offset
        solid = Prism(band(start, end, width), top - depth, top)
        return self.element("IfcBeam", name, storey, [solid], material)

    def wall(
        self,
        name: str,
        storey: Storey,
        start: XY,
        end: XY,
        thickness: float,
        height: float,
        *,
        material: str | None = CONCRETE,
        load_bearing: bool | None = True,
    ) -> Entity:
        """A wall that stands on a storey."""
        solid = Prism(band(start, end, thickness), storey.elevation, storey.elevation + height)
        wall = self.element("IfcWall", name, storey, [solid], material)
        if load_bearing is not None:
            self.properties(wall, "Pset_WallCommon", {"LoadBearing": load_bearing})
        return wall

    def footing(
        self,
        name: str,
        storey: Storey,
        outline: Outline,
        thickness: float,
        *,
        offset: float = 0.0,
        kind: str = "PAD_FOOTING",
        material: str | None = CONCRETE,
    ) -> Entity:
        """A footing whose top is ``offset`` above its storey; or a STRIP_FOOTING or PILE_CAP."""
        top = storey.elevation + offset
        solid = Prism(outline, top - thickness, top)
        return self.element("IfcFooting", name, storey, [solid], material, PredefinedType=kind)

    def pile(
        self, name: str, storey: Storey, outline: Outline, length: float, *, offset: float = 0.0
    ) -> Entity:
        """A pile whose head is ``offset`` above its storey."""
        top = storey.elevation + offset
        solid = Prism(outline, top - length, top)
        return self.element("IfcPile", name, storey, [solid], PredefinedType="FRICTION")

    def space(
        self, name: str, storey: Storey, outline: Polygon, height: float, long_name: str = ""
    ) -> Entity:
        solids = [Prism(outline, storey.elevation, storey.elevation + height)]
        space = self._product("IfcSpace", name, storey, solids, self.drawing.body)
        space.LongName, space.CompositionType = long_name or None, "ELEMENT"
        if self.document.legacy:
            space.InteriorOrExteriorSpace = "INTERNAL"
        self._relate("IfcRelAggregates", "RelatingObject", storey.entity, space)
        return space

    def grid(self, storey: Storey, xs: Mapping[str, float], ys: Mapping[str, float]) -> Entity:
        """Named axes at these values of x and y."""
        document = self.document
        left, right = min(xs.values()) - GRID_OVERRUN, max(xs.values()) + GRID_OVERRUN
        front, back = min(ys.values()) - GRID_OVERRUN, max(ys.values()) + GRID_OVERRUN

        def axis(tag: str, *ends: XY) -> Entity:
            return document.new("IfcGridAxis", tag, document.polyline(ends), True)

        grid = document.rooted(
            "IfcGrid",
            "Grid",
            ObjectPlacement=document.placement(storey.entity.ObjectPlacement),
            UAxes=[axis(tag, (x, front), (x, back)) for tag, x in xs.items()],
            VAxes=[axis(tag, (left, y), (right, y)) for tag, y in ys.items()],
        )
        self._contain(grid, storey)
        return grid

    def properties(
        self, element: Entity, name: str, values: Mapping[str, bool | float | str]
    ) -> None:
        """Give an element a property set."""
        new, rooted = self.document.new, self.document.rooted
        types = {bool: "IfcBoolean", int: "IfcInteger", float: "IfcReal", str: "IfcLabel"}
        singles = [
            new("IfcPropertySingleValue", key, None, new(types[type(value)], value))
            for key, value in values.items()
        ]
        rooted(
            "IfcRelDefinesByProperties",
            None,
            RelatedObjects=[element],
            RelatingPropertyDefinition=rooted("IfcPropertySet", name, HasProperties=singles),
        )

    def finish(self) -> ifcopenshell.file:
        """The file, with the relations of all that was added so far."""
        ifc = self.document.ifc
        for (ifc_class, relating, related, parent), members in self._relations.items():
            ends = {relating: ifc.by_id(parent), related: members}
            self.document.rooted(ifc_class, None, **ends)
        self._relations.clear()
        return ifc

    def write(self, path: str | Path) -> Path:
        Path(path).write_text(self.finish().to_string(), encoding="ascii", newline="\n")
        return Path(path)

    def _product(
        self,
        ifc_class: str,
        name: str,
        storey: Storey,
        solids: Sequence[Solid],
        body: str,
        **attributes: Any,
    ) -> Entity:
        x, y, *_ = as_polygon(solids[0].outline).bounds
        z = solids[0].bottom
        storey_axes = storey.entity.ObjectPlacement
        return self.document.rooted(
            ifc_class,
            name,
            ObjectPlacement=self.document.placement(storey_axes, (x, y, z - storey.elevation)),
            Representation=self.document.shape(solids, (x, y, z), mesh=body == "mesh"),
            **attributes,
        )

    def _space_part(self, ifc_class: str, name: str, whole: Entity, placement: Entity) -> Entity:
        part = self.document.rooted(
            ifc_class, name, ObjectPlacement=placement, CompositionType="ELEMENT"
        )
        self._relate("IfcRelAggregates", "RelatingObject", whole, part)
        return part

    def _material(self, name: str) -> Entity:
        if name not in self._materials:
            self._materials[name] = self.document.new("IfcMaterial", name)
        return self._materials[name]

    def _contain(self, element: Entity, storey: Storey) -> None:
        relation = "IfcRelContainedInSpatialStructure"
        self._relate(relation, "RelatingStructure", storey.entity, element, "RelatedElements")

    def _relate(
        self,
        ifc_class: str,
        relating: str,
        parent: Entity,
        member: Entity,
        related: str = "RelatedObjects",
    ) -> None:
        self._relations[ifc_class, relating, related, parent.id()].append(member)


def _polygons(shape: BaseGeometry) -> list[Polygon]:
    return [part for part in shapely.get_parts(shape) if part.area > 1e-9]


def _halves(outline: BaseGeometry) -> list[Polygon]:
    left, front, right, back = outline.bounds
    first = shapely.box(left - 1, front - 1, round(left + JOINT * (right - left), 3), back + 1)
    return _polygons(outline & first) + _polygons(outline - first)
