"""Assembly, one factorisation for all load cases, and the guards of statics."""

from dataclasses import dataclass
from functools import cached_property

import numpy as np
from scipy import sparse
from scipy.sparse.csgraph import connected_components

from slabengine.analysis.arrays import Floats
from slabengine.analysis.plate import element
from slabengine.analysis.plate.averaging import shared_points
from slabengine.analysis.plate.body import Body
from slabengine.analysis.plate.linework import Ints
from slabengine.analysis.plate.loads import Loads
from slabengine.analysis.plate.matrix import Factors, assembled
from slabengine.analysis.plate.mesh import Mesh
from slabengine.analysis.plate.supports import Springs
from slabengine.errors import CannotAnalyse
from slabengine.text import Text
from slabengine.units import Dim, Quantity

BALANCE = 1e-3  # reactions must match loads this closely
MAX_DEFLECTION = 2.0  # beyond this the floor is as good as a mechanism


@dataclass(frozen=True, eq=False)
class Solution:
    """The last axis of every array is the load case."""

    body: Body
    loads: Loads
    applied: Floats  # (unknown of the whole plate, case): the loads at the nodes
    displacements: Floats  # (node, unknown, case)
    forces: Floats  # (triangle, unknown, case): what the nodes put on each triangle
    moments: Floats  # (point, component, case), averaged over the corners that share a point
    points: Ints  # (triangle, corner): rows of `moments`
    factors: Factors  # of the plate on its springs

    @property
    def mesh(self) -> Mesh:
        return self.body.mesh

    @cached_property
    def softness(self) -> Floats:
        return 1 / np.trace(self.body.rigidity, axis1=1, axis2=2)


def pieces(mesh: Mesh) -> Ints:
    """For each node, the number of the connected piece that it lies in."""
    a, b = mesh.triangles.ravel(), mesh.triangles[:, element.NEXT].ravel()
    links = sparse.coo_array((np.ones(len(a)), (a, b)), shape=(len(mesh.nodes),) * 2)
    return connected_components(links, directed=False)[1].astype(np.int64)


def stands(mesh: Mesh, springs: tuple[Springs, ...]) -> bool:
    """Whether the springs resist every rigid motion of every piece."""
    piece = pieces(mesh)
    nodes = np.concatenate([each.nodes for each in springs])
    matrices = np.concatenate([each.matrices for each in springs])
    for number in range(piece.max() + 1):
        own = piece[nodes] == number
        if not matrices[own].any():
            return False
        motion = np.tile(np.eye(3), (own.sum(), 1, 1))
        motion[:, 0, 1:] = mesh.nodes[nodes[own]] - mesh.nodes[nodes[own]].mean(axis=0)
        total = (motion.transpose(0, 2, 1) @ matrices[own] @ motion).sum(axis=0)
        # Supports in line to within 20 mm give no lever arm.
        if np.linalg.eigvalsh(total)[0] < 0.02**2 * total[0, 0]:
            return False
    return True


def solve(body: Body, springs: tuple[Springs, ...], loads: Loads) -> Solution:
    """Displacements, nodal forces and moments for every load case."""
    mesh = body.mesh
    size, cases = 3 * len(mesh.nodes), loads.pressures.shape[1]
    stiffness, unknowns = _triangle_matrices(body, body.phi), mesh.unknowns
    nodal = loads.nodal(mesh)
    applied = add_up(unknowns.ravel(), nodal.reshape(-1, cases), size)
    _require_finite(applied)
    factors = factorised(assembled(mesh, stiffness, springs))
    result = factors.solve(applied)
    displacements = result.reshape(-1, 3, cases)
    _check_statics(displacements, springs, applied)
    own = result.take(unknowns, axis=0)
    at_corners = element.corner_moments(mesh.corners, body.phi, body.rigidity) @ (
        mesh.deformations @ own
    )
    for tendons in loads.primary:  # which leaves the secondary moments
        at_corners[:, :, tendons.column] -= np.tile(tendons.moments, 3)
    points = shared_points(body, springs)
    moments = average(points.ravel(), at_corners.reshape(-1, 3 * cases), np.repeat(mesh.areas, 3))
    forces = stiffness @ own
    forces -= nodal
    return Solution(
        body, loads, applied, displacements, forces, moments.reshape(-1, 3, cases), points, factors
    )


def stiffness_matrix(
    body: Body, springs: tuple[Springs, ...], phi: Floats | None = None
) -> sparse.csr_array:
    """The plate's, with its springs. ``phi`` stands for the body's own."""
    matrices = _triangle_matrices(body, body.phi if phi is None else phi)
    return assembled(body.mesh, matrices, springs)


def _triangle_matrices(body: Body, phi: Floats) -> Floats:
    natural = element.natural_stiffness(body.mesh.corners, phi, body.rigidity, body.shear)
    return element.nodal_stiffness(body.mesh.deformations, natural)


def add_up(rows: np.ndarray, values: Floats, count: int, weights: Floats | None = None) -> Floats:
    """Sums of the values that share a row."""
    data = np.ones(len(rows)) if weights is None else weights
    sums = sparse.csc_array((data, rows, np.arange(len(rows) + 1)), (count, len(rows)))
    return np.asarray(sums @ values)


def average(rows: Ints, values: Floats, weights: Floats) -> Floats:
    """Weighted means of the values that share a row."""
    return add_up(rows, values, rows.max() + 1, weights / np.bincount(rows, weights)[rows])


def _require_finite(values: Floats) -> None:
    if not np.isfinite(values).all():
        raise CannotAnalyse(Text("A load, size or stiffness of the floor is not a finite number."))


def factorised(matrix: sparse.csr_array) -> Factors:
    _require_finite(matrix.data)
    try:
        return Factors(matrix)
    except RuntimeError as error:
        raise mechanism() from error


def mechanism() -> CannotAnalyse:
    return CannotAnalyse(
        Text(
            "The supports found do not hold the floor, or a part of it, steady: it is a "
            "mechanism. Model the missing supports, or give walls their role in the settings."
        )
    )


def _check_statics(displacements: Floats, springs: tuple[Springs, ...], applied: Floats) -> None:
    deflection = np.abs(displacements[:, 0].sum(axis=1)).max()
    if not deflection < MAX_DEFLECTION:
        raise mechanism()
    reactions = sum(each.forces(displacements)[:, 0].sum(axis=0) for each in springs)
    loads = applied[::3]
    miss = np.abs(reactions - loads.sum(axis=0))
    if (miss > BALANCE * np.abs(loads).sum(axis=0) + 1e-9).any():
        raise CannotAnalyse(
            Text(
                "The reactions of the plate model miss the load by {force}, which is over 0.1 %.",
                force=Quantity(float(miss.sum()), Dim.FORCE),
            )
        )
