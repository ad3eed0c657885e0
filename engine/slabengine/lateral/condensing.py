"""From the unknowns of all nodes to the three of each diaphragm."""

import numpy as np
from scipy import sparse
from scipy.sparse.linalg import splu

from slabengine.analysis.arrays import Floats
from slabengine.analysis.plate.linework import Ints
from slabengine.lateral.elements import rigid_arms, scattered
from slabengine.lateral.skeleton import Skeleton

IN_PLANE, OUT_OF_PLANE = np.array([0, 1, 5]), np.array([2, 3, 4])
# Springs too weak to change a result, which hold a part that nothing loads or stiffens.
SLACK, SLACK_SHARE = 1e-6, 1e-14


def constraints(skeleton: Skeleton, inner: int = 0) -> sparse.csr_array:
    """The matrix from the independent unknowns, the diaphragms' first, to those of all nodes.

    ``inner`` more unknowns, of the floors, follow both.
    """
    points, count = skeleton.nodes, len(skeleton.nodes)
    size, kept = 6 * count + inner, 3 * len(skeleton.diaphragms)
    free = np.ones((count, 6), bool)
    free[[*skeleton.fixed, *skeleton.leaders]] = False
    free[np.array([*skeleton.on_diaphragm, *skeleton.held], int)[:, None], IN_PLANE] = False
    own = np.concatenate([np.flatnonzero(free), np.arange(6 * count, size)])
    nodes, diaphragms = np.array(list(skeleton.on_diaphragm.items()), int).reshape(-1, 2).T
    centres = np.reshape([(*each.centre, 0.0) for each in skeleton.diaphragms], (-1, 3))
    arms = rigid_arms(points[nodes] - centres[diaphragms])[:, IN_PLANE[:, None], IN_PLANE]
    rigid = blocks(
        arms, 6 * nodes[:, None] + IN_PLANE, 3 * diaphragms[:, None] + np.arange(3), (size, kept)
    )
    loose = sparse.csr_array((np.ones(len(own)), (own, np.arange(len(own)))), (size, len(own)))
    return sparse.csr_array(_following(skeleton, size) @ sparse.hstack([rigid, loose]))


def _following(skeleton: Skeleton, size: int) -> sparse.csr_array:
    nodes, leaders = np.array(list(skeleton.leaders.items()), int).reshape(-1, 2).T
    arms = rigid_arms(skeleton.nodes[nodes] - skeleton.nodes[leaders])
    rows, columns = (6 * each[:, None] + np.arange(6) for each in (nodes, leaders))
    return sparse.csr_array(blocks(arms, rows, columns, (size, size)) + sparse.identity(size))


def blocks(values: Floats, rows: Ints, columns: Ints, shape: tuple[int, int]) -> sparse.csr_array:
    """The sum of small matrices, each at its own rows and columns."""
    rows, columns = np.broadcast_arrays(rows[:, :, None], columns[:, None])
    matrix = sparse.csr_array((values.ravel(), (rows.ravel(), columns.ravel())), shape=shape)
    matrix.eliminate_zeros()
    return matrix


def condensed(matrix: sparse.csr_array, kept: int) -> tuple[Floats, Floats]:
    """The stiffness of the first unknowns, and all displacements for a unit of each of them."""
    shapes = np.eye(matrix.shape[0], kept)
    if matrix.shape[0] > kept:
        inner = matrix[kept:, kept:]
        slack = SLACK + SLACK_SHARE * inner.diagonal()
        springs = scattered(slack, np.arange(len(slack))[:, None], len(slack))
        factors = splu(
            sparse.csc_array(inner + springs),
            permc_spec="MMD_AT_PLUS_A",
            diag_pivot_thresh=0,
            options={"SymmetricMode": True},
        )
        shapes[kept:] = -factors.solve(matrix[kept:, :kept].toarray(order="F"))
    stiffness = matrix[:kept] @ shapes
    return (stiffness + stiffness.T) / 2, shapes
