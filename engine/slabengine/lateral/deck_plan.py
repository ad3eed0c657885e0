"""All that the stiffness of a floor out of its plane depends on, in the floor's own axes."""

from dataclasses import dataclass
from functools import cached_property

import numpy as np
import shapely
from scipy import sparse
from shapely.geometry.base import BaseGeometry

from slabengine.analysis.arrays import Floats
from slabengine.analysis.plate.linework import SNAP, Ints, as_lines, as_points
from slabengine.lateral.condensing import OUT_OF_PLANE, blocks
from slabengine.lateral.elements import rigid_arms
from slabengine.lateral.levels import BESIDE
from slabengine.model import XY, Beam, Floor, SlabRegion

ON_FACE = 1.5 * SNAP


@dataclass(frozen=True)
class DeckPlan:
    """It holds no ids, so that equal floors have equal plans.

    Its ``seats`` are the nodes that it shares with the building: one for each joint, and then
    those of the walls. Each rises along z, and turns about x and y.
    """

    regions: tuple[SlabRegion, ...]
    beams: tuple[Beam, ...]
    joints: tuple[BaseGeometry, ...]
    seats: tuple[XY, ...]
    edges: tuple[tuple[int, int, float, bool], ...]  # of walls: two seats, width, whether below
    bends: bool  # the slab's own bending counts

    @cached_property
    def floor(self) -> Floor:
        return Floor("", self.regions)

    @cached_property
    def points(self) -> Floats:
        return np.reshape(self.seats, (-1, 2))

    @cached_property
    def pairs(self) -> Ints:
        return np.array([edge[:2] for edge in self.edges], int).reshape(-1, 2)

    @cached_property
    def widths(self) -> Floats:
        return np.array([edge[2] for edge in self.edges])

    def footprints(self, margin: float = 0.0) -> np.ndarray:
        """The top or foot of the wall along each edge."""
        axes = as_lines(self.points[self.pairs]) if self.edges else np.empty(0, object)
        return np.asarray(shapely.buffer(axes, self.widths / 2 + margin, cap_style="flat"))

    def ties(self, nodes: Floats) -> sparse.csr_array:
        """The matrix from the unknowns of the seats and of the free nodes, to those of all.

        The seats come first in both. A node on a joint moves with it, and one on a wall with the
        wall's top between two seats.
        """
        count, seats = len(nodes), len(self.seats)
        pairs, shares = np.full((count, 2), -1), np.zeros(count)
        self._tie_to_walls(nodes, pairs, shares)
        node, joint = shapely.STRtree(self.joints).query(as_points(nodes), "dwithin", ON_FACE)
        pairs[node], shares[node] = joint[:, None], 0.0
        tied, free = np.flatnonzero(pairs[:, 0] >= 0), np.flatnonzero(pairs[:, 0] < 0)
        weights = np.column_stack([1 - shares, shares])[tied]
        arms = nodes[tied] - (weights[..., None] * self.points[pairs[tied]]).sum(axis=1)
        links = rigid_arms(np.pad(arms, ((0, 0), (0, 1))))[:, OUT_OF_PLANE[:, None], OUT_OF_PLANE]
        own = np.concatenate([np.arange(seats), seats + free])
        values = [
            np.tile(np.eye(3), (len(own), 1, 1)),
            *(w[:, None, None] * links for w in weights.T),
        ]
        rows = np.concatenate([own, seats + tied, seats + tied])
        columns = np.concatenate([np.arange(len(own)), *pairs[tied].T])
        shape = 3 * (seats + count), 3 * len(own)
        return blocks(np.concatenate(values), triples(rows), triples(columns), shape)

    def _tie_to_walls(self, nodes: Floats, pairs: Ints, shares: Floats) -> None:
        walls = shapely.STRtree(self.footprints(BESIDE - ON_FACE))
        node, edge = walls.query(as_points(nodes), "dwithin", ON_FACE)
        start, end = self.points[self.pairs[edge]].swapaxes(0, 1)
        step = end - start
        share = (((nodes[node] - start) * step).sum(axis=1) / (step**2).sum(axis=1)).clip(0, 1)
        order = np.argsort(
            -np.hypot(*(start + share[:, None] * step - nodes[node]).T), kind="stable"
        )
        pairs[node[order]], shares[node[order]] = self.pairs[edge[order]], share[order]


def triples(nodes: Ints) -> Ints:
    """The three unknowns of each node."""
    return 3 * nodes[..., None] + np.arange(3)
