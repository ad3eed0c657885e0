"""Which triangles' corners share one value of moment and of shear."""

import numpy as np
from scipy import sparse
from scipy.sparse.csgraph import connected_components

from slabengine.analysis.plate.body import Body
from slabengine.analysis.plate.element import NEXT
from slabengine.analysis.plate.linework import Ints
from slabengine.analysis.plate.mesh import Mesh
from slabengine.analysis.plate.supports import Springs


def shared_points(body: Body, springs: tuple[Springs, ...]) -> Ints:
    """As (triangle, corner): one number for the corners at a node that have the same rigidity
    and lie on the same side of every wall. Shear and moment jump by what a wall takes."""
    places = _sectors(body.mesh, Springs.joined(springs))
    _, points = np.unique(body.zone[:, None] * (places.max() + 1) + places, return_inverse=True)
    return points.reshape(-1, 3)


def _sectors(mesh: Mesh, springs: Springs) -> Ints:
    """Each corner's node; on a wall, a new number for each fan of triangles between walls."""
    count, nodes = len(mesh.nodes), mesh.triangles.ravel()
    lines = springs.nodes != springs.linked
    if not lines.any():
        return mesh.triangles
    # Side i leaves corner i, and its twin arrives at the same node.
    corners = np.flatnonzero(np.isin(nodes, springs.nodes[lines]))
    sides = nodes[corners] * count + mesh.triangles[:, NEXT].ravel()[corners]
    on_wall = np.isin(sides, springs.nodes * count + springs.linked)
    twins = mesh.twins[corners]
    own = np.flatnonzero((twins >= 0) & ~on_wall)
    beside = np.searchsorted(corners, twins[own] - twins[own] % 3 + (twins[own] + 1) % 3)
    links = sparse.coo_array((np.ones(len(own)), (own, beside)), shape=(len(corners),) * 2)
    places = nodes.copy()
    places[corners] = count + connected_components(links, directed=False)[1]
    return places.reshape(-1, 3)
