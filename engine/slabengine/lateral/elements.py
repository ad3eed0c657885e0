"""The stiffness of bars and of rectangular shells, for many at once."""

import math
from collections.abc import Sequence
from itertools import product
from typing import NamedTuple

import numpy as np
from scipy import sparse

from slabengine.analysis.arrays import Floats
from slabengine.analysis.plate.linework import Ints
from slabengine.lateral.skeleton import FrameBar, WallShell

SHEAR_AREA = 5 / 6
DRILLING = 1e-5  # of G: just enough to turn a node with the wall around it
_XI, _ETA = np.array([-1.0, 1.0, 1.0, -1.0]), np.array([-1.0, -1.0, 1.0, 1.0])
_GAUSS = tuple(product((-1 / math.sqrt(3), 1 / math.sqrt(3)), repeat=2))


class ElementMatrices(NamedTuple):
    """Elements of one kind."""

    unknowns: Ints  # (element, unknown): six for each of its nodes
    own: Floats  # the stiffness in its own axes
    transform: Floats  # from its nodes' displacements to its own

    def in_world(self) -> Floats:
        """Its stiffness on its nodes' unknowns."""
        return self.transform.swapaxes(1, 2) @ self.forces

    @property
    def forces(self) -> Floats:
        """The forces on its ends or corners in its own axes, for each unknown of its nodes."""
        return self.own @ self.transform


def scattered(matrices: Floats, unknowns: Ints, size: int) -> sparse.csr_array:
    """The sum of small square matrices, each on some of the unknowns."""
    count = unknowns.shape[1]
    at = np.repeat(unknowns, count, axis=1).ravel(), np.tile(unknowns, count).ravel()
    matrix = sparse.csr_array((matrices.ravel(), at), shape=(size, size))
    matrix.eliminate_zeros()
    return matrix


def rigid_arms(arms: Floats) -> Floats:
    """The 6 x 6 matrices from the movement of a node to that of the tip of an arm on it."""
    matrices = np.zeros((*arms.shape[:-1], 6, 6)) + np.eye(6)
    for i, j, k in ((0, 1, 2), (1, 2, 0), (2, 0, 1)):
        matrices[..., i, 3 + j], matrices[..., i, 3 + k] = arms[..., k], -arms[..., j]
    return matrices


def _transform(axes: Floats, arms: Floats) -> Floats:
    count, corners = arms.shape[:2]
    turn = np.zeros((count, 1, 6, 6))
    turn[:, 0, :3, :3] = turn[:, 0, 3:, 3:] = axes
    blocks, matrices = turn @ rigid_arms(arms), np.zeros((count, 6 * corners, 6 * corners))
    for corner in range(corners):
        own = slice(6 * corner, 6 * corner + 6)
        matrices[:, own, own] = blocks[:, corner]
    return matrices


def _unknowns(nodes: Ints) -> Ints:
    return (6 * nodes[:, :, None] + np.arange(6)).reshape(len(nodes), 6 * nodes.shape[1])


def bar_axes(bars: Sequence[FrameBar]) -> Floats:
    """Each bar's own x, y and z, as (bar, axis, xyz)."""
    ends = np.reshape([bar.ends for bar in bars], (-1, 2, 3))
    x = ends[:, 1] - ends[:, 0]
    x = x / np.linalg.norm(x, axis=1, keepdims=True)
    y = np.reshape([bar.y_axis for bar in bars], (-1, 3))
    return np.stack([x, y, np.cross(x, y)], axis=1)


def bar_matrices(bars: Sequence[FrameBar], points: Floats) -> ElementMatrices:
    """Timoshenko bars. Their own ends are those of the lengths that bend."""
    nodes = np.array([bar.nodes for bar in bars], int).reshape(-1, 2)
    ends = np.reshape([bar.ends for bar in bars], (-1, 2, 3))
    zones = np.reshape([bar.zones for bar in bars], (-1, 2, 2))
    sections = [bar.section for bar in bars]
    rigidity = np.reshape([(s.axial, s.torsion, *s.bending, *s.shear) for s in sections], (-1, 6))
    length = np.linalg.norm(ends[:, 1] - ends[:, 0], axis=1)
    own, transform = np.zeros((len(bars), 12, 12)), _transform(bar_axes(bars), ends - points[nodes])
    for first, stiffness in ((0, rigidity[:, 0]), (3, rigidity[:, 1])):
        own[:, first::6, first::6] = (stiffness / length)[:, None, None] * [[1, -1], [-1, 1]]
    for plane, (shift, turn, sign) in enumerate(((1, 5, 1.0), (2, 4, -1.0))):
        at, signs = np.array([shift, turn, shift + 6, turn + 6]), np.array([1, sign, 1, sign])
        clear = length - zones[:, plane].sum(axis=1)
        bending = _bending(clear, rigidity[:, 2 + plane], rigidity[:, 4 + plane])
        own[:, at[:, None], at] = bending * signs * signs[:, None]
        transform[:, shift] += sign * zones[:, plane, :1] * transform[:, turn]
        transform[:, shift + 6] -= sign * zones[:, plane, 1:] * transform[:, turn + 6]
    return ElementMatrices(_unknowns(nodes), own, transform)


def _bending(length: Floats, bending: Floats, shear: Floats) -> Floats:
    """For the deflection and the slope at each end."""
    phi = 12 * bending / (shear * length**2)
    a, b, near, far = 12 / length**2, 6 / length, 4 + phi, 2 - phi
    matrix = np.array([[a, b, -a, b], [b, near, -b, far], [-a, -b, a, -b], [b, far, -b, near]])
    return np.asarray((matrix * bending / (length * (1 + phi))).transpose(2, 0, 1))


def shell_matrices(shells: Sequence[WallShell], points: Floats) -> ElementMatrices:
    """A shell's own x runs along its foot, and its y upward."""
    nodes = np.array([shell.nodes for shell in shells], int).reshape(-1, 4)
    corners = np.reshape([shell.corners for shell in shells], (-1, 4, 3))
    sides = corners[:, [1, 3]] - corners[:, :1]
    sizes = np.linalg.norm(sides, axis=2)
    x, y = (sides / sizes[..., None]).swapaxes(0, 1)
    makes = np.reshape([(s.thickness, s.modulus, s.poisson, s.factor) for s in shells], (-1, 4))
    kinds, kind = np.unique(np.hstack([sizes.round(9), makes]), axis=0, return_inverse=True)
    arms = (corners - points[nodes]).round(9)
    transform = _transform(np.stack([x, y, np.cross(x, y)], axis=1), arms)
    return ElementMatrices(_unknowns(nodes), _rectangles(*kinds.T)[kind.ravel()], transform)


def _rectangles(
    width: Floats, height: Floats, t: Floats, modulus: Floats, poisson: Floats, factor: Floats
) -> Floats:
    """Wilson's membrane with incompatible modes, and a plate with assumed shear strains (MITC4).

    MacNeal's residual flexibility in shear makes the plate exact where it bends as a beam.
    """
    plane, shear = factor * modulus / (1 - poisson**2), modulus / (2 * (1 + poisson))
    elastic = np.zeros((len(t), 3, 3))
    elastic[:, 0, 0] = elastic[:, 1, 1] = plane
    elastic[:, 0, 1] = elastic[:, 1, 0] = poisson * plane
    elastic[:, 2, 2] = shear
    rigidity = np.zeros((len(t), 9, 9))
    rigidity[:, :3, :3] = elastic * t[:, None, None]
    rigidity[:, 3:6, 3:6] = elastic * t[:, None, None] ** 3 / 12
    rigidity[:, 5, 5] *= factor
    for row, side in ((6, width), (7, height)):
        rigidity[:, row, row] = 1 / (1 / (SHEAR_AREA * shear * t) + side**2 / (plane * t**3))
    rigidity[:, 8, 8] = DRILLING * shear * t
    matrix = np.zeros((len(t), 28, 28))
    for xi, eta in _GAUSS:
        strains = _strains(xi, eta, width[:, None], height[:, None])
        matrix += strains.swapaxes(1, 2) @ rigidity @ strains * (width * height / 4)[:, None, None]
    inner = np.linalg.solve(matrix[:, 24:, 24:], matrix[:, 24:, :24])
    return np.asarray(matrix[:, :24, :24] - matrix[:, :24, 24:] @ inner)


def _strains(xi: float, eta: float, width: Floats, height: Floats) -> Floats:
    """Three stretches, three curvatures, two shears and the drill, by corner and inner unknown."""
    dx, dy = _XI * (1 + _ETA * eta) / (2 * width), _ETA * (1 + _XI * xi) / (2 * height)
    u, v, w, rx, ry, rz = (slice(first, 24, 6) for first in range(6))
    b = np.zeros((len(width), 9, 28))
    b[:, 0, u], b[:, 1, v], b[:, 2, u], b[:, 2, v] = dx, dy, dy, dx
    b[:, 0, 24:25] = b[:, 2, 26:27] = xi / width
    b[:, 2, 25:26] = b[:, 1, 27:28] = eta / height
    b[:, 3, ry], b[:, 4, rx], b[:, 5, ry], b[:, 5, rx] = dx, -dy, dy, -dx
    b[:, 6, w], b[:, 6, ry] = dx, (1 + _ETA * eta) / 4
    b[:, 7, w], b[:, 7, rx] = dy, -(1 + _XI * xi) / 4
    b[:, 8, rz], b[:, 8, u], b[:, 8, v] = (1 + _XI * xi) * (1 + _ETA * eta) / 4, dy / 2, -dx / 2
    return b
