"""Prestress as a load case of the plate.

Each triangle is given the work of the tendons that cross it: P·e on its curvature, and P·e′ on its
shear strain. That stands for the lift of every curve, the moments at anchors, and changes of force
and of centroid. These loads are in balance within each triangle, so the displacements are those of
the whole prestress, while reactions and the forces across sections are the secondary ones.
"""

from collections.abc import Sequence
from dataclasses import replace

import numpy as np
import shapely

from slabengine.analysis.arrays import Floats
from slabengine.analysis.plate import element
from slabengine.analysis.plate.body import Body
from slabengine.analysis.plate.linework import Ints
from slabengine.analysis.plate.loads import Loads, Primary
from slabengine.analysis.plate.mesh import Mesh
from slabengine.analysis.tendons.forces import StressedTendon, stressed_tendons
from slabengine.codes.code import Code
from slabengine.model import Floor
from slabengine.model.loads import PRESTRESS

SLIVER = 1e-10  # m²
# Dunavant's six points, in area coordinates: exact in a triangle up to the fourth degree.
_POINTS = np.concatenate([a + (1 - 3 * a) * np.eye(3) for a in (0.44594849092, 0.09157621351)])
_WEIGHTS = np.repeat([0.22338158968, 0.10995174365], 3)


def with_prestress(loads: Loads, floor: Floor, body: Body, code: Code) -> Loads:
    """The loads with the floor's tendons, after all losses, in the column of their case."""
    if not floor.tendons:
        return loads
    column = floor.load_cases.index(PRESTRESS)
    return replace(loads, primary=(primary(body, stressed_tendons(floor, code), column),))


def primary(
    body: Body, tendons: Sequence[StressedTendon], column: int, at_transfer: bool = False
) -> Primary:
    """The nodal loads and the primary moments of these tendons."""
    mesh = body.mesh
    moments, shears = np.zeros((len(mesh.areas), 3, 3)), np.zeros((len(mesh.areas), 3, 2))
    for each in tendons:
        path, along = each.path, np.array(each.tendon.along)
        force = (each.initial if at_transfer else each.effective) * each.tendon.area
        triangles, stations, weights = _samples(mesh, each)
        moment = np.interp(stations, path.stations, force * path.eccentricities)
        shear = np.interp(stations, path.stations, force * (path.slopes - _ramp(each)))
        tensor = np.array([along[0] ** 2, along[1] ** 2, along[0] * along[1]])
        np.add.at(moments, triangles, (weights * moment[:, None])[..., None] * tensor)
        np.add.at(shears, triangles, (weights * shear[:, None])[..., None] * along)
    nodal = np.einsum("tck,tcku->tu", moments, element.curvatures(mesh.corners, body.phi))
    nodal += np.einsum("tck,tcku->tu", shears, element.shear_strains(mesh.corners, body.phi))
    return Primary(column, nodal, -moments.sum(axis=1) / mesh.areas[:, None])


def _ramp(each: StressedTendon) -> float:
    """The slope of the slab along a tendon."""
    return float(np.median(np.diff(each.path.host.top) / np.diff(each.path.stations)))


def _samples(mesh: Mesh, each: StressedTendon) -> tuple[Ints, Floats, Floats]:
    """Points that integrate along a group: their triangles, stations and weights by corner."""
    tendon = each.tendon
    band = shapely.LineString([tendon.start, tendon.end]).buffer(each.spread / 2, cap_style="flat")
    near = np.sort(mesh.index.query(band))
    shapes = np.asarray(shapely.polygons(mesh.corners[near]))
    shapely.prepare(band)
    inside = shapely.covers(band, shapes)
    partly = shapely.intersects(band, shapes) & ~inside
    whole, cut, parts = near[inside], near[partly], shapely.intersection(shapes[partly], band)
    cut, parts = cut[shapely.area(parts) > SLIVER], parts[shapely.area(parts) > SLIVER]
    rings, owner = shapely.get_coordinates(parts, return_index=True)
    sides = np.flatnonzero(owner[1:] == owner[:-1])
    centres = shapely.get_coordinates(shapely.centroid(parts))[owner[sides]]
    fans = np.stack([centres, rings[sides], rings[sides + 1]], axis=1)
    pieces = np.concatenate([mesh.corners[whole], fans])
    triangles = np.repeat(np.concatenate([whole, cut[owner[sides]]]), len(_POINTS))
    points = (_POINTS @ pieces).reshape(-1, 2)
    weights = np.outer(np.abs(element.areas(pieces)), _WEIGHTS).reshape(-1, 1) / each.spread
    shares = element.area_coordinates(mesh.corners[triangles], points)
    return triangles, (points - tendon.start) @ tendon.along, weights * shares
