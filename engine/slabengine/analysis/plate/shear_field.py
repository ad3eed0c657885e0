"""The plate's shear per width at its nodes, for the ends of sections."""

from weakref import WeakKeyDictionary

import numpy as np

from slabengine.analysis.arrays import Floats
from slabengine.analysis.plate import element
from slabengine.analysis.plate.mesh import Mesh
from slabengine.analysis.plate.solve import Solution, average

_KNOWN: WeakKeyDictionary[Solution, Floats] = WeakKeyDictionary()


def nodal_shears(solution: Solution) -> Floats:
    """As (point, xy, case), averaged over the same corners as the moments are."""
    if solution not in _KNOWN:
        _KNOWN[solution] = _nodal_shears(solution)
    return _KNOWN[solution]


def _nodal_shears(solution: Solution) -> Floats:
    """The moments' divergence misses steep changes, and the nodal forces spread the shear that
    runs along an edge over whole triangles. Their mean is steadier than either."""
    mesh, loads, cases = solution.mesh, solution.loads, solution.forces.shape[-1]
    moments = solution.moments.take(solution.points, axis=0).reshape(-1, 9, cases)
    arms = (mesh.outlines - mesh.centres.T[:, None]) / (2 * mesh.areas)
    mean = _from_moments(mesh, solution.body.phi) @ moments
    mean += element.triangle_first(arms) @ solution.forces[:, ::3]
    # The nodal forces lack the point loads.
    arms = (loads.points - mesh.centres[loads.triangles]) / (2 * mesh.areas[loads.triangles, None])
    np.add.at(mean, loads.triangles, arms[..., None] * loads.forces[:, None])
    at_corners = np.repeat(mean.reshape(-1, 2 * cases), 3, axis=0)
    shears = average(solution.points.ravel(), at_corners, np.repeat(mesh.areas, 3))
    return shears.reshape(-1, 2, cases)


def _from_moments(mesh: Mesh, phi: Floats) -> Floats:
    """Half the divergence, with half the twisting on the sides, which the nodal forces hold too.

    As (triangle, xy, corner and component).
    """
    (x, y), lengths, (by_x, by_y) = element.shape(mesh.corners)
    twisting = np.stack([x * y, -x * y, y * y - x * x], axis=1)
    sides = np.stack([x, y]) * lengths / (2 * (1 + element.triangle_last(phi)) * mesh.areas)
    found = sides[:, :, None] * twisting
    found += found[:, element.PREVIOUS]
    found[0, :, 0] += by_x
    found[0, :, 2] += by_y
    found[1, :, 1] += by_y
    found[1, :, 2] += by_x
    return element.triangle_first(found / 2).reshape(-1, 2, 9)
