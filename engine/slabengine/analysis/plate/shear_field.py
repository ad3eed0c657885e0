"""The plate's shear per width at its nodes, for the ends of sections."""

from weakref import WeakKeyDictionary

import numpy as np

from slabengine.analysis.arrays import Floats
from slabengine.analysis.plate import element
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
    mesh, cases = solution.mesh, solution.forces.shape[-1]
    moments = solution.moments[solution.points].reshape(-1, 9, cases)
    slopes = element.dyad(np.eye(2)[:, None], element.gradients(mesh.corners)[:, None])
    divergence = slopes.reshape(-1, 2, 9) @ moments
    # The nodal forces hold the twisting on the sides too, and lack the point loads.
    sides = mesh.corners[:, element.NEXT] - mesh.corners
    twisting = element.dyad(sides[..., ::-1] * [1, -1], sides)
    twisting /= (2 * (1 + solution.body.phi) * (sides * sides).sum(axis=2))[..., None]
    twisting = sides.transpose(0, 2, 1)[..., None] * twisting[:, None]
    total = (twisting + twisting[:, :, element.PREVIOUS]).reshape(-1, 2, 9) @ moments
    total += (mesh.corners - mesh.centres[:, None]).transpose(0, 2, 1) @ solution.forces[:, ::3]
    arms = solution.loads.points - mesh.centres[solution.loads.triangles]
    np.add.at(total, solution.loads.triangles, arms[..., None] * solution.loads.forces[:, None])
    mean = (divergence + total / mesh.areas[:, None, None]) / 2
    at_corners = np.repeat(mean.reshape(-1, 2 * cases), 3, axis=0)
    shears = average(solution.points.ravel(), at_corners, np.repeat(mesh.areas, 3))
    return shears.reshape(-1, 2, cases)
