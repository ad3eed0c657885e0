"""The order in which to eliminate a mesh's nodes, so that its factors are small and quick."""

import numpy as np
from scipy import sparse
from scipy.sparse.csgraph import depth_first_order
from scipy.sparse.linalg import splu

from slabengine.analysis.plate.element import NEXT
from slabengine.analysis.plate.linework import Ints


def elimination_order(triangles: Ints, count: int) -> Ints:
    """By minimum degree, with each branch of the elimination tree finished before the next.

    scipy gives that order only with the factors of some matrix that links the same nodes.
    """
    ends = triangles.ravel().astype(np.int32), triangles[:, NEXT].ravel().astype(np.int32)
    sides = sparse.csc_array((np.ones(triangles.size), ends), shape=(count, count))
    factors = splu(
        sparse.csc_array(sides + sides.T + 2 * count * sparse.identity(count)),
        permc_spec="MMD_AT_PLUS_A",
        diag_pivot_thresh=0,
        relax=1,
        panel_size=1,
        options={"SymmetricMode": True},
    )
    return np.argsort(factors.perm_c)[_branch_by_branch(sparse.csc_array(factors.L))]


def _branch_by_branch(lower: sparse.csc_array) -> Ints:
    """The columns of a factor, each before its parent: the first row under its diagonal."""
    count = lower.shape[0]
    columns = np.arange(count, dtype=np.int32)
    below = lower.indices > np.repeat(columns, np.diff(lower.indptr))
    parents = np.minimum.reduceat(np.where(below, lower.indices, count), lower.indptr[:-1])
    tree = sparse.csr_array((np.ones(count), (parents, columns)), shape=(count + 1, count + 1))
    return np.asarray(depth_first_order(tree, count, return_predecessors=False), np.int64)[:0:-1]
