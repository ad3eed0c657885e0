"""An element's body as a solid: read directly where it is plain, else tessellated."""

import math
from collections.abc import Iterator
from contextlib import contextmanager
from contextvars import ContextVar

import ifcopenshell
import numpy as np
import shapely
from ifcopenshell import entity_instance
from shapely import Polygon
from shapely.geometry.base import BaseGeometry

from ifcslab.reading.entities.extents import within_limits
from ifcslab.reading.entities.faces import faces_of
from ifcslab.reading.entities.placements import (
    NotPlain,
    apply,
    axes_matrix,
    operator_matrix,
)
from ifcslab.reading.entities.profiles import curve_points, profile_parts
from ifcslab.reading.entities.tessellation import TriangleMesh, tessellate, tessellate_at
from ifcslab.reading.entities.units import states_length_unit
from ifcslab.reading.entities.world import Placements, chain_of
from ifcslab.reading.geometry.facets import Face, from_faces, plane_through
from ifcslab.reading.geometry.plan import UNRESOLVED, grown, polygons
from ifcslab.reading.geometry.prisms import (
    Plane,
    Points,
    Prism,
    Solid,
    moved,
    subtract,
    where_above,
)

# What a malformed entity raises when it is read.
MALFORMED = (AttributeError, TypeError, RuntimeError, *UNRESOLVED)
_BODY_NAMES = ("body", "facetation", "body-fallback", "", "reference", "model", "brep", "mesh")
_NOT_BODIES = ("Curve2D", "Curve3D", "BoundingBox", "GeometricCurveSet", "Annotation2D", "Edge")
_FINE_FACES = 400  # a curved body with more facets is built again, coarsely
_FINE, _COARSE = 0.001, 0.02
_PLAIN_FACES = 200  # a body with more is an ornament, unless it is known to be structure
_MOST_FACES = 50_000
_FAR = 1e4

_Solids = dict[tuple[int, int, bool], Solid | None]  # by entity, placement and ``plain_only``
# By a file's ``id``. The file is held too, so that no other takes its ``id``.
_KEPT: ContextVar[dict[int, tuple[ifcopenshell.file, _Solids]]] = ContextVar("kept solids")


@contextmanager
def kept_solids() -> Iterator[None]:
    """Within it each body is read once, however often its file is. No shape may be edited."""
    token = _KEPT.set({})
    try:
        yield
    finally:
        _KEPT.reset(token)


def body_of(entity: entity_instance) -> entity_instance | None:
    """The representation that holds an element's own shape."""
    return next(iter(_bodies_of(entity)), None)


def _bodies_of(entity: entity_instance) -> list[entity_instance]:
    """The representations that may hold an element's shape, the likeliest first."""
    try:
        shape = entity.Representation
        ranks = {
            body: _BODY_NAMES.index(name)
            for body in (shape.Representations or () if shape else ())
            if (name := (body[1] or "").lower()) in _BODY_NAMES and body[2] not in _NOT_BODIES
        }
    except MALFORMED:
        return []
    return sorted(ranks, key=ranks.__getitem__)


class Bodies:
    """Reads the solids of one file."""

    def __init__(self, ifc: ifcopenshell.file) -> None:
        self.placements = Placements(ifc)
        self.metres, self.radians = self.placements.metres, self.placements.radians
        self._has_unit = states_length_unit(ifc)
        self._in_metres = self.placements.matrix(None)
        self._profiles: dict[int, list[Polygon]] = {}
        self._matrices: dict[int, Points] = {}
        self._upright: dict[int, list[Prism]] = {}
        self._solids = _KEPT.get({}).setdefault(id(ifc), (ifc, {}))[1]

    def solid(
        self, entity: entity_instance, host: entity_instance | None = None, plain_only: bool = False
    ) -> Solid | None:
        """An element's own body, with no opening cut. With no placement it takes its host's."""
        placement = entity.ObjectPlacement or (host.ObjectPlacement if host else None)
        key = (
            entity.id(),
            placement.id() if isinstance(placement, entity_instance) else 0,
            plain_only,
        )
        if key not in self._solids:
            self._solids[key] = self.solid_at(entity, placement, plain_only)
        return self._solids[key]

    def solid_at(
        self, entity: entity_instance, placement: entity_instance | None, plain_only: bool = False
    ) -> Solid | None:
        """An element's body at any placement. Raises ``InputError`` if it is past the limits."""
        if not (bodies := _bodies_of(entity)):
            return None
        first, *others = bodies
        # A slab may lie in several bodies. Of anything else, a second would be weighed twice.
        others = others if entity.is_a("IfcSlab") else []
        twins = [body for body in others if (body[0], body[1]) == (first[0], first[1])]
        try:
            matrix = self.placements.matrix(placement)
            prisms = [p for body in (first, *twins) for p in self._items(body, matrix, plain_only)]
        except (NotPlain, *MALFORMED):
            prisms = [] if plain_only else self._tessellated(entity, placement)
        return within_limits(prisms, entity, may_drop=plain_only)

    def mesh(self, entity: entity_instance) -> TriangleMesh | None:
        """An element's body for display; its openings are cut where IfcOpenShell can place it."""
        try:
            return self._mesh(entity, entity.ObjectPlacement, _FINE, with_openings=True)
        except (NotPlain, *MALFORMED):
            return None

    def _mesh(
        self,
        entity: entity_instance,
        placement: entity_instance | None,
        deflection: float,
        with_openings: bool = False,
    ) -> TriangleMesh | None:
        on_grid = any(each.is_a("IfcGridPlacement") for each in chain_of(placement))
        if self._has_unit and not on_grid and placement == entity.ObjectPlacement:
            return tessellate(entity, with_openings, deflection)
        body = body_of(entity)
        return tessellate_at(body, self.placements.matrix(placement), deflection) if body else None

    def _tessellated(
        self, entity: entity_instance, placement: entity_instance | None
    ) -> list[Prism]:
        try:
            mesh = self._mesh(entity, placement, _FINE)
            if mesh and len(mesh.faces) > _FINE_FACES:
                mesh = self._mesh(entity, placement, _COARSE)
            return from_faces(list(mesh.vertices[mesh.faces][:, None])) if mesh else []
        except (NotPlain, *MALFORMED):
            return []

    def is_flat(self, entity: entity_instance) -> bool:
        """Whether an element's body is extruded from outlines with no area."""
        body = body_of(entity)
        try:
            extrusions = body and all(item.is_a() == "IfcExtrudedAreaSolid" for item in body[3])
            return bool(body and extrusions and not self._items(body, self._in_metres, True))
        except (NotPlain, *MALFORMED):
            return False

    def aspects(self, entity: entity_instance) -> dict[str, Solid]:
        """The named parts of an element's body, if they can be read directly."""
        try:
            matrix = self.placements.matrix(entity.ObjectPlacement)
            parts = {
                aspect.Name: [p for body in aspect[0] for p in self._items(body, matrix, False)]
                for aspect in entity.Representation.HasShapeAspects
            }
        except (NotPlain, *MALFORMED):
            return {}
        return {name: Solid(tuple(prisms)) for name, prisms in parts.items() if prisms}

    def _profile(self, profile: entity_instance) -> list[Polygon]:
        key = profile.id()
        if key not in self._profiles:
            self._profiles[key] = profile_parts(profile, self.radians)
        return self._profiles[key]

    def _local(self, axes: entity_instance | None) -> Points:
        """A placement or a transformation operator; files share these widely."""
        key = axes.id() if axes else 0
        if key not in self._matrices:
            is_operator = axes and axes.is_a("IfcCartesianTransformationOperator")
            self._matrices[key] = operator_matrix(axes) if is_operator else axes_matrix(axes)
        return self._matrices[key]

    def _items(self, body: entity_instance, matrix: Points, plain_only: bool) -> list[Prism]:
        return [prism for item in body[3] for prism in self._item(item, matrix, plain_only)]

    def _item(self, item: entity_instance, matrix: Points, plain_only: bool) -> list[Prism]:
        if item.is_a() == "IfcMappedItem":
            return self._mapped(item, matrix, plain_only)
        if item.is_a() == "IfcExtrudedAreaSolid":
            return self._extrusion(item, matrix)
        if item.is_a() == "IfcCsgSolid":
            return self._item(item[0], matrix, plain_only)
        if item.is_a() == "IfcRightCircularCylinder":  # IfcOpenShell leaves these out
            section = shapely.Point(0, 0).buffer(item[2], quad_segs=8)
            return extruded(section, matrix @ self._local(item[0]), np.array([0, 0, item[1]]))
        if item.is_a() == "IfcBlock":
            section = shapely.box(0, 0, item[1], item[2])
            return extruded(section, matrix @ self._local(item[0]), np.array([0, 0, item[3]]))
        if item.is_a("IfcBooleanResult") and item[0] == "DIFFERENCE":
            return self._difference(item, matrix, plain_only)
        return _faceted(item, matrix, _PLAIN_FACES if plain_only else _MOST_FACES)

    def _mapped(self, item: entity_instance, matrix: Points, plain_only: bool) -> list[Prism]:
        """An upright copy of a shared shape is that shape, read once and moved."""
        source = item[0]
        matrix = matrix @ self._local(item[1]) @ self._local(source[0])
        if not _is_upright(matrix):
            return self._items(source[1], matrix, plain_only)
        key = source.id()
        if key not in self._upright:
            self._upright[key] = self._items(source[1], self._in_metres, plain_only)
        from_metres = matrix / (self.metres, self.metres, self.metres, 1.0)
        return [moved(prism, from_metres) for prism in self._upright[key]]

    def _extrusion(self, item: entity_instance, matrix: Points) -> list[Prism]:
        direction = item[2][0]
        sweep = np.array(direction) * (item[3] / math.hypot(*direction))
        axes = matrix @ self._local(item[1])
        return [p for part in self._profile(item[0]) for p in extruded(part, axes, sweep)]

    def _difference(self, item: entity_instance, matrix: Points, plain_only: bool) -> list[Prism]:
        tools = []
        while item.is_a("IfcBooleanResult") and item[0] == "DIFFERENCE":
            tools.append(item[2])
            item = item[1]
        prisms = self._item(item, matrix, plain_only)
        for tool in reversed(tools):
            if not prisms:
                break
            if tool.is_a("IfcHalfSpaceSolid"):
                bounds = shapely.total_bounds([prism.plan for prism in prisms])
                cutters = self._half_space(tool, matrix, grown(shapely.box(*bounds), 1.0))
            else:
                cutters = self._item(tool, matrix, plain_only)
            for cutter in cutters:
                prisms = subtract(prisms, cutter)
        return prisms

    def _half_space(self, tool: entity_instance, matrix: Points, plan: BaseGeometry) -> list[Prism]:
        """The part of a half-space that lies over a plan."""
        if tool.is_a("IfcPolygonalBoundedHalfSpace"):
            axes = matrix @ self._local(tool[2])
            if math.hypot(axes[0, 2], axes[1, 2]) > 1e-6 * abs(axes[2, 2]):
                raise NotPlain
            plan = Polygon(apply(axes, curve_points(tool[3], self.radians))[:, :2])
        axes = matrix @ self._local(tool[0][0])
        point, inward = axes[:3, 3], axes[:3, 2] * (-1 if tool[1] else 1)
        bottom, top = Plane(point[2] - _FAR), Plane(point[2] + _FAR)
        if abs(inward[2]) < 1e-3 * np.linalg.norm(inward):
            dx, dy = inward[:2] / np.linalg.norm(inward)
            plan = where_above(plan, Plane(-dx * point[0] - dy * point[1], dx, dy), Plane(0.0))
        elif inward[2] > 0:
            bottom = plane_through(point, inward)
        else:
            top = plane_through(point, inward)
        return [Prism(part, bottom, top) for part in polygons(plan)]


def _is_upright(matrix: Points) -> bool:
    tilt = abs(matrix[0, 2]) + abs(matrix[1, 2]) + abs(matrix[2, 0]) + abs(matrix[2, 1])
    return bool(tilt < 1e-7 * matrix[2, 2])


def _faceted(item: entity_instance, matrix: Points, most_faces: int) -> list[Prism]:
    faces = faces_of(item, most_faces)
    return from_faces([[apply(matrix, ring) for ring in face] for face in faces])


def extruded(profile: Polygon, matrix: Points, sweep: Points) -> list[Prism]:
    """A profile in the xy plane of a matrix, swept along a vector in the same axes."""
    shift = matrix[:3, :3] @ sweep
    if abs(shift[0]) + abs(shift[1]) < 1e-5:
        plan = shapely.transform(profile, lambda xy: apply(matrix, xy)[:, :2])
        corner = apply(matrix, shapely.get_coordinates(profile)[:1])[0]
        bottom, top = sorted(plane_through(at, matrix[:3, 2]) for at in (corner, corner + shift))
        valid = plan if plan.is_valid else shapely.make_valid(plan)
        return [Prism(part, bottom, top) for part in polygons(valid)]
    if abs(shift[2]) < 1e-5 and (block := _level_block(profile, matrix, shift)):
        return [block]
    outline = shapely.orient_polygons(profile)
    rings = [apply(matrix, shapely.get_coordinates(ring)) for ring in shapely.get_rings(outline)]
    faces: list[Face] = [[ring[::-1] for ring in rings], [ring + shift for ring in rings]]
    for ring in rings:
        sides = np.stack([ring[:-1], ring[1:], ring[1:] + shift, ring[:-1] + shift], axis=1)
        faces.extend(sides[:, None])
    return from_faces(faces)


def _level_block(profile: Polygon, matrix: Points, shift: Points) -> Prism | None:
    """The usual beam: an upright rectangle, swept level."""
    corners = shapely.get_coordinates(profile)
    if len(corners) != 5:
        return None
    a, b, c, d = sorted(apply(matrix, corners[:4]).tolist(), key=lambda corner: corner[2])
    c, d = (c, d) if math.dist(a[:2], c[:2]) < 1e-5 else (d, c)
    if max(math.dist(a[:2], c[:2]), math.dist(b[:2], d[:2]), b[2] - a[2], abs(c[2] - d[2])) > 1e-5:
        return None
    dx, dy = shift[:2].tolist()
    plan = shapely.polygons([a[:2], b[:2], (b[0] + dx, b[1] + dy), (a[0] + dx, a[1] + dy)])
    return Prism(plan, Plane(round(a[2], 5)), Plane(round(c[2], 5))) if plan.area else None
