"""The plate's sparse matrix and its factors. What depends on the mesh alone is found once."""

from collections.abc import Sequence
from typing import Any, NamedTuple
from weakref import WeakKeyDictionary

import numpy as np
from numpy.typing import NDArray
from scipy import sparse
from scipy.sparse.linalg import splu

from slabengine.analysis.arrays import Floats
from slabengine.analysis.plate.linework import Ints
from slabengine.analysis.plate.mesh import Mesh
from slabengine.analysis.plate.supports import Springs


class _Sparsity(NamedTuple):
    """The matrix's entries come in threes: those of one row for the unknowns of one node."""

    sums: sparse.csc_array  # (three of the whole matrix, three of a triangle's)
    columns: NDArray[np.int32]  # of each entry
    starts: NDArray[np.int32]  # of each row, among the entries
    diagonal: Ints  # (node, row): the threes of each node with itself


_KNOWN: WeakKeyDictionary[Mesh, _Sparsity] = WeakKeyDictionary()


def assembled(mesh: Mesh, stiffness: Floats, springs: Sequence[Springs] = ()) -> sparse.csr_array:
    """The triangles' matrices, added up, with those of the springs."""
    if mesh not in _KNOWN:
        _KNOWN[mesh] = _sparsity(mesh)
    sums, columns, starts, diagonal = _KNOWN[mesh]
    threes, size = sums @ stiffness.reshape(-1, 3), 3 * len(mesh.nodes)
    for each in springs:
        np.add.at(threes, diagonal[each.nodes], each.matrices)
    return sparse.csr_array((threes.ravel(), columns, starts), shape=(size, size))


def _sparsity(mesh: Mesh) -> _Sparsity:
    count, corners = len(mesh.nodes), mesh.triangles
    keys, pair = np.unique(count * corners[:, :, None] + corners[:, None], return_inverse=True)
    node, other = np.divmod(keys, count)
    neighbours = np.bincount(node, minlength=count)
    first = np.cumsum(neighbours) - neighbours
    # Where each pair of nodes has its three, in each of the first node's rows.
    places = np.arange(len(keys)) + 2 * first[node] + np.arange(3)[:, None] * neighbours[node]
    columns = np.empty(places.size, np.int32)
    columns[places] = 3 * other
    threes = places.astype(np.int32)[:, pair.reshape(-1, 3)].swapaxes(0, 1).ravel()
    each = np.arange(len(threes) + 1, dtype=np.int32)
    return _Sparsity(
        sparse.csc_array((np.ones(len(threes)), threes, each), (places.size, len(threes))),
        np.column_stack([columns, columns + 1, columns + 2]).ravel(),
        np.append(0, np.cumsum(np.repeat(3 * neighbours, 3))).astype(np.int32),
        places[:, node == other].T,
    )


class Factors:
    """Of a symmetric matrix on a mesh, whose nodes ``build_mesh`` has put in a good order.

    Raises ``RuntimeError`` if it is singular.
    """

    def __init__(self, matrix: sparse.csr_array) -> None:
        self._matrix = matrix
        # scipy's types leave out the argument that transposes a solve.
        self._factors: Any = splu(
            matrix.T,
            permc_spec="NATURAL",
            diag_pivot_thresh=0,
            relax=3,  # the unknowns of one node: larger supernodes are padded with zeros
            panel_size=6,
            options={"SymmetricMode": True},
        )

    def __reduce__(self) -> tuple[type, tuple[sparse.csr_array]]:
        return Factors, (self._matrix,)  # SuperLU's own cannot be pickled

    def solve(self, loads: Floats) -> Floats:
        """The displacements under one load, or under each column of several."""
        # The transpose gives the same, and SuperLU is quicker at it for one load.
        found = self._factors.solve(loads, "T" if loads.ndim == 1 else "N")
        return np.ascontiguousarray(found)
