"""The flat faces of boundary representations, surface models and face sets."""

from collections.abc import Iterator

import numpy as np
from ifcopenshell import entity_instance

from ifcslab.reading.entities.optional import optional
from ifcslab.reading.entities.placements import NotPlain
from ifcslab.reading.geometry.facets import Face
from ifcslab.reading.geometry.prisms import Points


def faces_of(item: entity_instance, most: int) -> Iterator[Face]:
    """Raises ``NotPlain`` if any is curved, or there are more than ``most``."""
    match item.is_a():
        case "IfcFacetedBrep" | "IfcAdvancedBrep":
            faces = item[0][0]
        case "IfcFaceBasedSurfaceModel" | "IfcShellBasedSurfaceModel":
            faces = [face for shell in item[0] for face in shell[0]]
        case "IfcTriangulatedFaceSet" | "IfcPolygonalFaceSet":
            return _indexed_faces(item, most)
        case _:
            raise NotPlain
    if len(faces) > most:
        raise NotPlain
    return map(rings_of, faces)


def rings_of(face: entity_instance) -> list[Points]:
    """The outer ring of an IfcFace, then its holes."""
    rings = [_loop(bound[0])[:: 1 if bound[1] else -1] for bound in face[0]]
    return sorted(rings, key=lambda ring: -np.ptp(ring, axis=0).sum()) if rings[1:] else rings


def _loop(loop: entity_instance) -> Points:
    if loop.is_a() == "IfcPolyLoop":
        return np.array([point[0] for point in loop[0]])
    starts = []
    for oriented in loop[0]:
        edge = oriented[2]
        if edge.is_a() == "IfcEdgeCurve" and not _is_straight(edge[2]):
            raise NotPlain
        starts.append(edge[0 if oriented[3] else 1][0][0])
    return np.array(starts)


def _is_straight(curve: entity_instance) -> bool:
    match curve.is_a():
        case "IfcTrimmedCurve":
            return _is_straight(curve[0])
        case "IfcPolyline":
            return len(curve[0]) == 2
    return curve.is_a() == "IfcLine"


def _indexed_faces(item: entity_instance, most: int) -> Iterator[Face]:
    points = np.array(item.Coordinates[0])
    if len(points) > most:
        raise NotPlain
    if order := optional(item, "PnIndex"):
        points = points[np.array(order) - 1]
    if item.is_a("IfcTriangulatedFaceSet"):
        yield from ([triangle] for triangle in points[np.array(item.CoordIndex) - 1])
        return
    for face in item.Faces:
        holes = face[1] if face.is_a("IfcIndexedPolygonalFaceWithVoids") else ()
        yield [points[np.array(ring) - 1] for ring in (face[0], *holes)]
