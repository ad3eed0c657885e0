"""The axes and stated properties of a model's IfcTendon elements."""

import math
from collections.abc import Iterator, Mapping, Sequence
from typing import Any, NamedTuple

import ifcopenshell
import numpy as np
import scipy
from ifcopenshell import entity_instance

from ifcslab.errors import InputError
from ifcslab.reading.bars.axes import BarAxisReader
from ifcslab.reading.bars.finding import WRITTEN
from ifcslab.reading.entities.bodies import MALFORMED, Bodies
from ifcslab.reading.entities.placements import NotPlain, axes_matrix
from ifcslab.reading.entities.units import project_units
from ifcslab.reading.geometry.prisms import Points
from slabengine.text import Text
from slabengine.units import MM, MPA

STRESSING_SET = "PostTensioning"  # holds what IfcTendon has no attribute for
SAME_RING = 20 * MM  # the vertices of a mesh that lie so close along it are one section
LONGEST_RING = 100 * MM
JOINED = 20 * MM  # between the ends of two pieces of one tendon
AT_ANCHOR = 0.5
ARC_SHARES = np.linspace(0.0, 1.0, 17)[:, None]
AREAS = 10 * MM**2, 20_000 * MM**2  # what a tendon may have, which tells a number's unit
SIZES = 4 * MM, 200 * MM
STRESSES = 400 * MPA, 2400 * MPA
SLIPS = 0.5 * MM, 25 * MM
FORCES = 10.0, 9000.0
FRICTIONS = 1e-3, 0.6


class DrawnAxis(NamedTuple):
    """In world metres."""

    points: Points
    depth: float  # as drawn; zero for a bare curve


class DrawnTendon(NamedTuple):
    """An element. What it does not state is ``None``."""

    global_id: str
    name: str
    mark: str  # of one that this program wrote
    axes: list[DrawnAxis]
    area: float | None
    diameter: float | None
    jacking: float | None
    most_force: float | None
    friction: float | None
    seating: float | None
    properties: Mapping[str, Any]  # of `STRESSING_SET`
    jacks: Points  # where its file has anchors that are tensioned

    @property
    def label(self) -> str:
        return f'IfcTendon "{self.name}" ({self.global_id})'

    def is_jacked_at(self, point: Points) -> bool:
        return bool((np.linalg.norm(self.jacks - point, axis=1) < AT_ANCHOR).any())


def find_tendons(ifc_files: Sequence[ifcopenshell.file]) -> list[DrawnTendon]:
    """One that is in two files counts once. Raises ``InputError`` for one that cannot be read."""
    found: dict[str, DrawnTendon] = {}
    for ifc in ifc_files:
        if elements := [each for each in ifc.by_type("IfcTendon") if each[0] not in found]:
            reader = _TendonReader(ifc)
            found |= {element[0]: reader.tendon(element) for element in elements}
    return list(found.values())


class _TendonReader(BarAxisReader):
    """Ducts may be thicker than any bar, and a tendon's arcs are long and shallow."""

    def __init__(self, ifc: ifcopenshell.file) -> None:
        super().__init__(ifc)
        self.units, self.bodies = project_units(ifc), Bodies(ifc)
        self.jacks = np.reshape(list(self._jacks()), (-1, 3))

    def tendon(self, element: entity_instance) -> DrawnTendon:
        from ifcopenshell.util.element import get_pset

        metres, pascals = self.metres, self.units.get("PRESSUREUNIT", 1.0) / 1000
        area_units = self.units.get("AREAUNIT", 1.0), metres**2, MM**2, 1.0
        newtons = self.units.get("FORCEUNIT", 1.0) / 1000
        written = str(element.ObjectType).startswith(WRITTEN)
        return DrawnTendon(
            element[0],
            element.Name or "",
            (element.Tag or element[0]) if written else "",
            self._axes(element),
            _measure(element, "CrossSectionArea", area_units, AREAS),
            _measure(element, "NominalDiameter", (metres, MM, 1.0), SIZES),
            _measure(element, "PreStress", (pascals, MPA, MPA / 1e6), STRESSES),
            _measure(element, "TensionForce", (newtons, 1.0, 1e-3), FORCES, needed=False),
            _measure(element, "FrictionCoefficient", (1.0,), FRICTIONS),
            _measure(element, "AnchorageSlip", (metres, MM, 1.0), SLIPS),
            get_pset(element, STRESSING_SET) or {},
            self.jacks,
        )

    def _jacks(self) -> Iterator[Points]:
        for anchor in self.ifc.by_type("IfcTendonAnchor"):
            tensioned = getattr(anchor, "PredefinedType", None) == "TENSIONING_END"
            if tensioned and not str(anchor.ObjectType).startswith(WRITTEN):
                mesh = self.bodies.mesh(anchor)
                yield from [mesh.vertices.mean(axis=0)] if mesh else ()

    def _axes(self, element: entity_instance) -> list[DrawnAxis]:
        try:
            axes = [DrawnAxis(*axis) for axis in self.of(element)]
        except (NotPlain, RecursionError, IndexError, *MALFORMED):
            mesh = self.bodies.mesh(element)
            axes = list(_mesh_axes(mesh.vertices, mesh.faces)) if mesh else []
        if not axes or not all(len(a.points) > 1 and np.isfinite(a.points).all() for a in axes):
            raise _unreadable(element, Text("it has no axis that can be read"))
        return _chained(axes)

    def _diameter(self, element: entity_instance, drawn: float | None) -> float:
        return (drawn or 0.0) * self.metres

    def _straight_solid(self, item: entity_instance) -> Any:
        raise NotPlain  # a shallow drape would pass for straight

    def _curve(self, curve: entity_instance) -> Points:
        if not curve.is_a("IfcIndexedPolyCurve") or not curve[1]:
            return super()._curve(curve)
        points, parts, first = super()._curve(curve), [], 0
        for segment in curve[1]:
            own, first = points[first : first + len(segment[0])], first + len(segment[0])
            parts.append(_through(own) if segment.is_a("IfcArcIndex") else own)
        return np.concatenate(parts)

    def _arc(self, curve: entity_instance) -> Points:
        corners, centre = super()._arc(curve), axes_matrix(curve[0][0])[:3, 3]
        steps = np.diff(corners, axis=0)[:, None] * ARC_SHARES
        arms = (corners[:-1, None] + steps).reshape(-1, 3) - centre
        return np.asarray(centre + arms * curve[0][1] / np.linalg.norm(arms, axis=1)[:, None])


def _through(points: Points) -> Points:
    """A shallow arc, as the parabola through its three points."""
    lengths = np.append(0.0, np.linalg.norm(np.diff(points, axis=0), axis=1).cumsum())
    factors = np.linalg.solve(np.vander(lengths / lengths[-1]), points)
    return np.asarray(np.vander(ARC_SHARES[:, 0], 3) @ factors)


def _unreadable(element: entity_instance, why: Text) -> InputError:
    label = f'IfcTendon "{element.Name or ""}" ({element[0]})'
    return InputError(Text("{tendon} cannot be used: {fault}.", tendon=label, fault=why))


def _measure(
    element: entity_instance,
    name: str,
    units: Sequence[float],
    limits: tuple[float, float],
    needed: bool = True,
) -> float | None:
    """An attribute, or its type's, in the first unit that makes it possible: exporters often
    ignore the file's. Zero stands for unknown, as IFC2X3 demands a number."""
    from ifcopenshell.util.element import get_type

    value = getattr(element, name) or getattr(get_type(element), name, None)
    if not value:
        return None
    sizes = [value * unit for unit in units] if isinstance(value, int | float) else []
    found = next((size for size in sizes if limits[0] <= size <= limits[1]), None)
    if found is None and needed:
        why = Text("its {attribute}, {value}, is not possible", attribute=name, value=str(value))
        raise _unreadable(element, why)
    return found


def _mesh_axes(vertices: Points, faces: np.ndarray) -> Iterator[DrawnAxis]:
    """Each connected part is a tube, whose axis joins the middles of its rings of vertices."""
    points, number = np.unique(vertices.round(6), axis=0, return_inverse=True)
    corners = number.ravel()[faces]
    links = corners.ravel(), np.roll(corners, 1, axis=1).ravel()
    graph = scipy.sparse.coo_array((np.ones(corners.size), links), (len(points),) * 2)
    count, parts = scipy.sparse.csgraph.connected_components(graph, directed=False)
    for part in range(count):
        own = points[parts == part]
        plan = own[:, :2] - own[:, :2].mean(axis=0)
        along = np.linalg.svd(plan, full_matrices=False)[2][0]
        stations = plan @ along * math.copysign(1.0, along[np.abs(along).argmax()])
        rings = [own[each] for each in _rings(stations)]
        middles = [ring.mean(axis=0) for ring in rings] if len(rings) > 1 else own[[0, -1]]
        yield DrawnAxis(np.array(middles), float(np.median([np.ptp(r[:, 2]) for r in rings])))


def _rings(stations: Points) -> Iterator[np.ndarray]:
    order = np.argsort(stations)
    for run in np.split(order, np.flatnonzero(np.diff(stations[order]) > SAME_RING) + 1):
        yield from np.array_split(run, math.ceil(np.ptp(stations[run]) / LONGEST_RING) or 1)


def _chained(axes: Sequence[DrawnAxis]) -> list[DrawnAxis]:
    """Pieces that continue one another, as one axis."""
    rest, chains = list(axes), []
    while rest:
        points, depth = rest.pop(0)
        for _ in range(2):
            while (piece := _take_next(points, rest)) is not None:
                points = np.concatenate([points, piece[1:]])
            points = points[::-1]
        chains.append(DrawnAxis(points, depth))
    return chains


def _take_next(points: Points, rest: list[DrawnAxis]) -> Points | None:
    for index, axis in enumerate(rest):
        for piece in (axis.points, axis.points[::-1]):
            onward = (piece[-1] - piece[0]) @ (points[-1] - points[0]) > 0
            if onward and math.dist(piece[0], points[-1]) < JOINED:
                del rest[index]
                return piece
    return None
