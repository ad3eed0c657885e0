"""The plate's sparse matrix and its factors. What depends on the mesh alone is found once."""

from typing import Any, Literal, NamedTuple
from weakref import WeakKeyDictionary

import numpy as np
from scipy import sparse
from scipy.sparse.linalg import SuperLU, splu

from slabengine.analysis.arrays import Floats
from slabengine.analysis.plate.linework import Ints
from slabengine.analysis.plate.mesh import Mesh


class _Sparsity(NamedTuple):
    """The pairs of nodes that share a triangle, each of which has a 3 x 3 block."""

    pairs: sparse.csr_array  # (node, node)
    sums: sparse.csc_array  # (pair, each pair of each triangle's corners)
    order: Ints  # in which to eliminate the unknowns, so that the factors stay small


_KNOWN: WeakKeyDictionary[Mesh, _Sparsity] = WeakKeyDictionary()


def assembled(mesh: Mesh, stiffness: Floats) -> sparse.csr_array:
    """The triangles' matrices, added up."""
    pairs, sums, _ = _sparsity(mesh)
    by_pair = stiffness.reshape(-1, 3, 3, 3, 3).transpose(0, 1, 3, 2, 4).reshape(-1, 9)
    blocks, size = (sums @ by_pair).reshape(-1, 3, 3), 3 * len(mesh.nodes)
    return sparse.bsr_array((blocks, pairs.indices, pairs.indptr), shape=(size, size)).tocsr()


class Factors:
    """Of a symmetric matrix on a mesh. Raises ``RuntimeError`` if it is singular."""

    def __init__(self, mesh: Mesh, matrix: sparse.csr_array) -> None:
        self._order = order = _sparsity(mesh).order
        self._back = np.argsort(order)
        # scipy's types leave out the argument that transposes a solve.
        self._factors: Any = _eliminated(matrix[order][:, order].tocsc(), "NATURAL", unknowns=3)

    def solve(self, loads: Floats) -> Floats:
        """The displacements under one load, or under each column of several."""
        # The transpose gives the same, and SuperLU is quicker at it for one load.
        found = self._factors.solve(loads[self._order], "T" if loads.ndim == 1 else "N")
        return np.ascontiguousarray(found[self._back])


def _sparsity(mesh: Mesh) -> _Sparsity:
    if mesh not in _KNOWN:
        count, corners = len(mesh.nodes), mesh.triangles
        keys, pair = np.unique(
            (count * corners[:, :, None] + corners[:, None]).ravel(), return_inverse=True
        )
        rows, columns = (each.astype(np.int32) for each in np.divmod(keys, count))
        pairs = sparse.csr_array((np.ones(len(keys)), (rows, columns)), shape=(count, count))
        sums = sparse.csc_array((np.ones(len(pair)), pair, np.arange(len(pair) + 1)))
        _KNOWN[mesh] = _Sparsity(pairs, sums, _elimination_order(pairs))
    return _KNOWN[mesh]


def _elimination_order(pairs: sparse.csr_array) -> Ints:
    """By minimum degree, which scipy gives only with the factors of some matrix of these pairs."""
    count = pairs.shape[0]
    regular = sparse.csc_array(pairs + count * sparse.identity(count))
    nodes = np.argsort(_eliminated(regular, "MMD_AT_PLUS_A", unknowns=1).perm_c)
    return np.asarray(3 * nodes[:, None] + np.arange(3)).ravel()


def _eliminated(
    matrix: sparse.csc_array, ordering: Literal["NATURAL", "MMD_AT_PLUS_A"], unknowns: int
) -> SuperLU:
    return splu(
        matrix,
        permc_spec=ordering,
        diag_pivot_thresh=0,
        relax=unknowns,  # of one node: larger supernodes are padded with zeros
        panel_size=2 * unknowns,
        options={"SymmetricMode": True},
    )
