"""The Gauss points of some of a plate's triangles, seen along axes of their own."""

from typing import cast

import numpy as np
from scipy import sparse

from slabengine.analysis.arrays import Floats
from slabengine.analysis.plate import element
from slabengine.analysis.plate.linework import Ints
from slabengine.analysis.plate.matrix import assembled
from slabengine.analysis.plate.mesh import Mesh


class GaussPoints:
    """Curvatures and moments are (component, point, triangle), sagging where positive.

    They are ``single``. Sums at the nodes cancel to little, and keep every digit.
    """

    def __init__(self, mesh: Mesh, phi: Floats, triangles: Ints, axis: Floats) -> None:
        self._mesh = mesh
        self._triangles, self.areas = triangles, single(mesh.areas[triangles] / 3)
        turn = -to_axes(axis * [1, -1]).swapaxes(0, 1)  # curvatures turn as moments turn back
        bulges = element.at_gauss_points(element.bulges(mesh.corners[triangles], phi[triangles]))
        self._bulges = np.einsum("ijt,jpst->ipst", single(turn), single(bulges))
        self._modes = mesh.deformations.take(triangles, axis=0)
        self._modes[:, :3] = element.triangle_first(turn) @ self._modes[:, :3]
        columns = np.tile(mesh.unknowns[triangles].astype(np.int32).ravel(), 6)
        starts = np.arange(0, len(columns) + 1, 9, dtype=np.int32)
        self._deformations = sparse.csr_array(
            (self._modes.swapaxes(0, 1).flatten(), columns, starts),
            shape=(6 * len(triangles), 3 * len(mesh.nodes)),
        )
        self._deformations.eliminate_zeros()
        self._to_nodes = self._deformations.T

    def curvatures(self, displacements: Floats) -> Floats:
        linear, sides = single(np.asarray(self._deformations @ displacements)).reshape(2, 3, -1)
        found = np.einsum("ipst,st->ipt", self._bulges, sides)
        found += linear[:, None]
        return np.asarray(found)

    def forces(self, moments: Floats) -> Floats:
        """The nodal forces that hold these moments."""
        both = np.stack([moments.sum(axis=1), np.einsum("ipst,ipt->st", self._bulges, moments)])
        return np.asarray(self._to_nodes @ (both * self.areas).ravel())

    def matrix(self, rigidity: Floats) -> sparse.csr_array:
        """The stiffness that a rigidity gives, which is (component, component, point, triangle)."""
        natural = element.bending_stiffness(self._bulges, rigidity * self.areas)
        matrices = np.zeros((len(self._mesh.triangles), 9, 9))
        matrices[self._triangles] = element.nodal_stiffness(self._modes, natural)
        return assembled(self._mesh, matrices)


def single(values: Floats) -> Floats:
    """In single precision, which halves the time of arithmetic. Its error of a ten-millionth of a
    moment or a rigidity is far within the tolerance of cracking."""
    return cast(Floats, values.astype(np.float32))


def to_axes(axis: Floats) -> Floats:
    """Matrices that turn (mx, my, mxy) into the moments along, across and twisting about axes,
    as (component, component, axis)."""
    x, y = axis.T
    xx, yy, xy = x * x, y * y, x * y
    return np.array([[xx, yy, 2 * xy], [yy, xx, -2 * xy], [-xy, xy, xx - yy]])
