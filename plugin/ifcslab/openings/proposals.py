"""Proposed openings: typed ones, and the voids, ducts and pipes of another model."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass, field, replace

import ifcopenshell
import numpy as np
import shapely
from ifcopenshell import entity_instance
from shapely import Polygon
from shapely.affinity import rotate, translate
from shapely.geometry.base import BaseGeometry

from ifcslab.errors import InputError
from ifcslab.reading.entities.bodies import Bodies
from ifcslab.reading.entities.materials import plain
from ifcslab.reading.files import ModelFile
from ifcslab.reading.geometry.prisms import Plane, Solid
from slabengine.cutting import Hole
from slabengine.cutting.holes import box_centre, pieces
from slabengine.model import XY, Floor, SlabRegion
from slabengine.text import Text
from slabengine.units import MM

SKIN = 5 * MM  # a body that only touches a slab does not enter it
_SERVICES = ("IfcFlowSegment", "IfcFlowFitting")
_VOID_WORDS = ("provisionforvoid", "provision for void", "provision_for_void")
UNREADABLE = Text("Its shape cannot be read.")


@dataclass(frozen=True, eq=False)
class Proposal:
    """An opening in one floor, in that floor's axes."""

    id: str
    name: str
    floor: str
    outline: Polygon
    round: bool = False
    elements: tuple[str, ...] = ()  # GlobalIds in the model that proposes it
    through: bool = True  # False: it only enters the slab, and is judged as a hole all the same


@dataclass(frozen=True)
class Unanswered:
    """An element of the proposing model that gets no verdict."""

    global_id: str
    name: str
    reason: Text


@dataclass
class Proposals:
    found: list[Proposal] = field(default_factory=list)
    unanswered: list[Unanswered] = field(default_factory=list)

    def add_typed(self, at: XY, hole: Hole, floors: Sequence[Floor]) -> None:
        """A hole at a point of the world's plan, in each of the floors that lie there."""
        name = f"{at[0]:.10g}, {at[1]:.10g}"
        outlines = [(floor, hole.at(floor.placement.to_local(*at))) for floor in floors]
        if not (crossed := [entry for entry in outlines if _within(*entry)]):
            raise InputError(
                Text("No floor lies at {name}. {extent}", name=name, extent=_extent(floors))
            )
        for floor, outline in crossed:
            self._add(Proposal(name, "", floor.name, outline, hole.round))

    def add_model(self, file: ModelFile, floors: Sequence[Floor], clearance: float) -> None:
        """Provisions for voids as drawn; ducts and pipes with a clearance, unless they have one."""
        bodies, voids, services = (
            Bodies(file.ifc),
            list(_voids(file.ifc)),
            list(_services(file.ifc)),
        )
        if not voids and not services:
            raise InputError(
                Text("{file} has no provision for a void, opening, duct or pipe.", file=file.name)
            )
        for entity, host in voids:
            solid = bodies.solid(entity, host)
            crossings = list(_crossings(entity, solid, floors, 0.0)) if solid else []
            for proposal in crossings:
                self._add(proposal)
            if not crossings:
                self._leave(entity, solid)
        for entity in services:
            if (solid := bodies.solid(entity)) is None:
                if entity.Representation:
                    self._leave(entity, None)
                continue
            for proposal in _crossings(entity, solid, floors, clearance):
                self._add(proposal, clearance)

    def _add(self, new: Proposal, clearance: float = 0.0) -> None:
        """Add a proposal. One that lies inside a hole which is already proposed joins that hole."""
        core = new.outline.buffer(-clearance - SKIN)
        for index, old in enumerate(self.found):
            drawn = old.floor == new.floor and old.elements and new.elements
            if drawn and old.outline.covers(new.outline if core.is_empty else core):
                elements = tuple(dict.fromkeys((*old.elements, *new.elements)))
                self.found[index] = replace(
                    old, elements=elements, through=old.through or new.through
                )
                return
        if taken := sum(
            p.floor == new.floor and p.id.partition("#")[0] == new.id for p in self.found
        ):
            new = replace(new, id=f"{new.id}#{taken + 1}")
        self.found.append(new)

    def _leave(self, entity: entity_instance, solid: Solid | None) -> None:
        reason = Text("It crosses none of the floors.") if solid else UNREADABLE
        self.unanswered.append(Unanswered(entity.GlobalId, entity.Name or "", reason))


def _voids(ifc: ifcopenshell.file) -> Iterator[tuple[entity_instance, entity_instance | None]]:
    """The openings and provisions for voids, each with its host. Those in walls are left out."""
    for opening in ifc.by_type("IfcOpeningElement"):
        host = next((relation.RelatingBuildingElement for relation in opening.VoidsElements), None)
        if host is None or not host.is_a("IfcWall"):
            yield opening, host
    others = ifc.by_type("IfcBuildingElementProxy") + ifc.by_type("IfcVirtualElement")
    yield from ((entity, None) for entity in others if _is_provision(entity))


def _is_provision(entity: entity_instance) -> bool:
    """By its predefined type, object type or name, or those of its type and property sets."""
    import ifcopenshell.util.element as element

    kind = element.get_type(entity)
    names = [
        getattr(e, key, None)
        for e in (entity, kind)
        for key in ("PredefinedType", "ObjectType", "Name")
    ]
    words = plain(" ".join(str(name) for name in (*names, *element.get_psets(entity)) if name))
    return any(word in words for word in _VOID_WORDS)


def _services(ifc: ifcopenshell.file) -> Iterator[entity_instance]:
    for ifc_class in _SERVICES:
        yield from ifc.by_type(ifc_class)


def _cuts(solid: Solid, floor: Floor) -> tuple[list[Polygon], bool]:
    """Where a body is inside a floor's slab, and whether it passes right through."""
    cuts, through = [], False
    for region in floor.regions:
        top = _top(floor, region)
        low, high = (
            Plane(top.level - depth, top.dx, top.dy) for depth in (region.thickness - SKIN, SKIN)
        )
        if top.slope or (solid.low < high.level and solid.high > low.level):
            cut = _local(floor, solid.between(low, high))
            if not cut.is_empty and _nearest(floor, region, cut):
                cuts += pieces(cut)
                through |= not any(solid.between(face, face).is_empty for face in (low, high))
    return cuts, through


def _crossings(
    entity: entity_instance, solid: Solid, floors: Sequence[Floor], clearance: float
) -> Iterator[Proposal]:
    for floor in floors:
        cuts, through = _cuts(solid, floor)
        for part in pieces(shapely.union_all(cuts)):
            outline = Polygon(part.exterior).buffer(clearance, join_style="mitre").simplify(2 * MM)
            if isinstance(outline, Polygon) and _within(floor, outline):
                is_round = outline.area > 0.9 * shapely.minimum_bounding_circle(outline).area
                name, key = entity.Name or entity.is_a(), entity.GlobalId
                yield Proposal(key, name, floor.name, outline, is_round, (key,), through)


def _nearest(floor: Floor, region: SlabRegion, cut: BaseGeometry) -> bool:
    """Whether a cut is in this region, or in an opening beside it."""
    return region.outline.intersects(cut) or floor.region_at(box_centre(cut)) is region


def _top(floor: Floor, region: SlabRegion) -> Plane:
    """The top of a region, in the world."""
    x, y = floor.placement.to_world(0.0, 0.0)
    dx, dy = np.subtract(floor.placement.to_world(*region.slope), (x, y)).tolist()
    return Plane(floor.elevation + region.top_at(0.0, 0.0) - dx * x - dy * y, dx, dy)


def _local(floor: Floor, shape: BaseGeometry) -> BaseGeometry:
    (x, y), angle = floor.placement.origin, floor.placement.angle
    return rotate(translate(shape, -x, -y), -angle, origin=(0, 0), use_radians=True)


def _within(floor: Floor, outline: Polygon) -> bool:
    """Whether a hole is in the slab, or in one of its openings."""
    shells = [Polygon(part.exterior) for part in pieces(floor.outline)]
    return any(pieces(outline & shape) for shape in (*shells, *(o.outline for o in floor.openings)))


def _extent(floors: Sequence[Floor]) -> str:
    corners = [
        f.placement.to_world(*xy) for f in floors for xy in shapely.get_coordinates(f.outline)
    ]
    (x0, y0), (x1, y1) = np.min(corners, axis=0), np.max(corners, axis=0)
    return Text(
        "In the model's metres they reach from {x0:.1f}, {y0:.1f} to {x1:.1f}, {y1:.1f}.",
        x0=x0,
        y0=y0,
        x1=x1,
        y1=y1,
    )
