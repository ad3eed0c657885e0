"""The pressure under a rigid footing that bears on a sliver of its base.

The cells of its bed are too coarse for that, so the sliver is integrated exactly.
"""

from typing import NamedTuple

import numpy as np
import shapely
from shapely.geometry.base import BaseGeometry

from slabengine.analysis.arrays import Floats
from slabengine.footings.body import FootingBody

MOST_ROUNDS = 60
SETTLED = 1e-6  # the change in the area of contact, as a share of it


class SliverPressure(NamedTuple):
    peak: float
    at: Floats
    touching: float  # the share of the plan that bears


def sliver_pressure(body: FootingBody, axial: float, moments: Floats) -> SliverPressure:
    """For a resultant inside the plan's hull. Moments are about the bed's centre."""
    resultant = body.centre + moments / axial
    plan = shapely.transform(body.footing.plan, lambda xy: xy - resultant)
    contact, reach = plan, 2 * float(np.hypot(*body.sides))
    for _ in range(MOST_ROUNDS):
        plane = np.linalg.solve(_products(contact), [axial, 0.0, 0.0]).astype(float)
        contact, before = plan & _pressed(plane, reach), contact.area
        if abs(contact.area - before) <= SETTLED * before:
            break
    pressures = plane[0] + (body.corners - resultant) @ plane[1:]
    worst = int(pressures.argmax())
    return SliverPressure(float(pressures[worst]), body.corners[worst], contact.area / plan.area)


def _products(area: BaseGeometry) -> Floats:
    """The integrals of the products of 1, x and y, by triangles from the origin."""
    total = np.zeros((3, 3))
    for ring in shapely.get_rings(shapely.get_parts(shapely.orient_polygons(area))):
        points = np.insert(shapely.get_coordinates(ring), 0, 1.0, axis=1)
        first, second = points[:-1], points[1:]
        areas = (first[:, 1] * second[:, 2] - first[:, 2] * second[:, 1]) / 2
        origin = np.broadcast_to([1.0, 0.0, 0.0], first.shape)
        for corner in (origin, first, second, origin + first + second):
            total += (corner.T * areas) @ corner / 12
    return total


def _pressed(plane: Floats, reach: float) -> BaseGeometry:
    """The side of its neutral axis on which a plane of pressure is positive."""
    slope = float(np.hypot(*plane[1:]))
    way, back = plane[1:] / slope, min(plane[0] / slope, reach)
    corners = np.array([(-back, -reach), (reach, -reach), (reach, reach), (-back, reach)])
    return shapely.Polygon(corners @ [way, (-way[1], way[0])])
