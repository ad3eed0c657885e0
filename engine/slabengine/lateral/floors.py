"""The floors in the building: the nodes that each shares with it, and their matrices on them."""

import math
from collections import defaultdict
from collections.abc import Sequence
from dataclasses import dataclass, field, replace
from functools import cached_property
from typing import NamedTuple

import numpy as np
import shapely
from scipy import sparse

from slabengine.analysis.arrays import Floats
from slabengine.analysis.plate.linework import as_points
from slabengine.lateral.condensing import OUT_OF_PLANE, blocks
from slabengine.lateral.deck import Deck, deck_of
from slabengine.lateral.deck_plan import DeckPlan, triples
from slabengine.lateral.joints import DIGITS, RigidJoint
from slabengine.lateral.levels import BESIDE, PlacedFloor, centre_of
from slabengine.lateral.options import LateralOptions, Modulus
from slabengine.lateral.response import ClearSpan, FloorJoint
from slabengine.lateral.skeleton import FrameBar
from slabengine.lateral.wall_mesh import LOOSELY, WallEdge
from slabengine.model import XY, Beam


@dataclass(eq=False)
class JoinedFloor:
    """A floor with its joints, their nodes, and the edges of the walls that it meets."""

    placed: PlacedFloor
    beams: list[Beam]
    joints: list[RigidJoint]
    transfers: bool  # a column or wall stands on its slab alone
    joint_nodes: list[int] = field(default_factory=list)
    edges: list[WallEdge] = field(default_factory=list)
    wall_nodes: list[int] = field(default_factory=list)  # those that the floor touches
    in_joints: dict[int, int] = field(default_factory=dict)  # wall node -> joint

    @cached_property
    def joint_index(self) -> shapely.STRtree:
        """In the world."""
        return shapely.STRtree([self.placed.to_world(joint.outline) for joint in self.joints])

    @property
    def is_precast(self) -> bool:
        return all(region.precast for region in self.placed.floor.regions)

    @property
    def seats(self) -> list[int]:
        return [*self.joint_nodes, *dict.fromkeys(n for edge in self.edges for n in edge.nodes)]

    def node_under(self, outline: shapely.Polygon) -> int:
        return self.joint_nodes[int(self.joint_index.nearest(outline.centroid))]

    def meet_walls(self, edges: Sequence[WallEdge], points: Floats) -> None:
        """Keep the edges that touch its slab, beams or joints."""
        if not edges:
            return
        nodes = np.array([edge.nodes for edge in edges])
        spots = as_points(points[nodes.ravel(), :2])
        half = np.repeat([edge.width / 2 for edge in edges], 2)
        near = shapely.dwithin(self.placed.plan, spots, half + BESIDE)
        spot, joint = self.joint_index.query(spots, "dwithin", LOOSELY)
        self.in_joints = dict(zip(nodes.ravel()[spot].tolist(), joint.tolist(), strict=True))
        self.wall_nodes = np.unique(nodes.ravel()[near]).tolist()
        touching = near.reshape(-1, 2).any(axis=1)
        kept: dict[frozenset[int], WallEdge] = {}
        for index in sorted(np.flatnonzero(touching).tolist(), key=lambda i: not edges[i].holds):
            kept.setdefault(frozenset(edges[index].nodes), edges[index])
        local = self.placed.local_points(points[:, :2]).round(3)
        self.edges = [edge for pair, edge in kept.items() if len(pair) == 2]
        self.edges.sort(key=lambda edge: local[list(edge.nodes)].tolist())

    def plan(self, points: Floats, slab_bending: bool) -> DeckPlan:
        seats = {node: index for index, node in enumerate(self.seats)}
        local = self.placed.local_points(points[list(seats)]).round(DIGITS) + 0.0
        return DeckPlan(
            tuple(replace(region, id="") for region in self.placed.floor.regions),
            tuple(replace(beam, id="") for beam in self.beams),
            tuple(joint.outline for joint in self.joints),
            tuple((x, y) for x, y in local.tolist()),
            tuple(
                (seats[e.nodes[0]], seats[e.nodes[1]], round(e.width, 3), e.holds)
                for e in self.edges
            ),
            (slab_bending and not self.is_precast) or self.transfers,
        )


class FloorMatrices(NamedTuple):
    """On the unknowns of the building's nodes, and then on the floors' own."""

    stiffness: sparse.csr_array
    beam_forces: sparse.csr_array
    connection_forces: sparse.csr_array
    slab_forces: sparse.csr_array
    spans: tuple[ClearSpan, ...] = ()
    bars: tuple[FrameBar, ...] = ()
    connections: tuple[FloorJoint, ...] = ()


def floor_matrices(
    floors: Sequence[JoinedFloor], points: Floats, modulus: Modulus, options: LateralOptions
) -> FloorMatrices:
    """Equal floors are meshed and condensed once."""
    plans = [floor.plan(points, options.slab_bending) for floor in floors]
    known = {plan: deck_of(plan, modulus, options) for plan in dict.fromkeys(plans)}
    inner = [known[plan].stiffness.shape[0] - 3 * len(plan.seats) for plan in plans]
    starts = 6 * len(points) + np.cumsum([0, *inner])
    parts = [_spread(f, starts[i], inner[i], starts[-1]) for i, f in enumerate(floors)]
    spread = sparse.vstack(parts, format="csr")
    own = [_own_matrices(f, plan, known[plan]) for f, plan in zip(floors, plans, strict=True)]
    stiffness, beams, totals, slabs, spans, bars, connections = zip(*own, strict=True)

    def on_building(matrices: Sequence[sparse.csr_array]) -> sparse.csr_array:
        return sparse.csr_array(sparse.block_diag(matrices, format="csr") @ spread)

    return FloorMatrices(
        sparse.csr_array(spread.T @ on_building(stiffness)),
        on_building(beams),
        on_building(totals),
        on_building(slabs),
        sum(spans, ()),
        sum(bars, ()),
        sum(connections, ()),
    )


def _own_matrices(floor: JoinedFloor, plan: DeckPlan, deck: Deck) -> FloorMatrices:
    """Of one floor, on its deck's unknowns."""
    centres, beams = _centres(floor, plan), _beams(floor, deck)
    sums = -_resultants(plan, _seat_shares(floor, plan), centres)
    return FloorMatrices(
        deck.stiffness,
        deck.beam_forces,
        sums @ deck.stiffness[: sums.shape[1]],
        sums @ deck.slab_forces,
        tuple(span for span, _ in beams),
        tuple(bar for _, bar in beams),
        tuple(FloorJoint(name, floor.placed.name, at) for name, at in centres.items()),
    )


def _spread(floor: JoinedFloor, start: int, inner: int, size: int) -> sparse.csr_array:
    """From the building's unknowns to a deck's, which are in its floor's axes."""
    angle, seats = floor.placed.floor.placement.angle, np.array(floor.seats, int)
    cos, sin = math.cos(angle), math.sin(angle)
    turn = np.tile([[1.0, 0.0, 0.0], [0.0, cos, sin], [0.0, -sin, cos]], (len(seats), 1, 1))
    rows, columns = triples(np.arange(len(seats))), 6 * seats[:, None] + OUT_OF_PLANE
    own = sparse.eye_array(inner, size, k=int(start))
    return sparse.csr_array(sparse.vstack([blocks(turn, rows, columns, (rows.size, size)), own]))


def _centres(floor: JoinedFloor, plan: DeckPlan) -> dict[str, XY]:
    """Of each column and wall that the floor meets."""
    outlines: dict[str, list[shapely.Polygon]] = defaultdict(list)
    for joint in floor.joints:
        for part in joint.parts:
            if part.is_column:
                outlines[part.id].append(part.outline)
    for edge, top in zip(floor.edges, plan.footprints(), strict=True):
        outlines[edge.id].append(top)
    return {name: centre_of(shapely.GeometryCollection(own)) for name, own in outlines.items()}


def _seat_shares(floor: JoinedFloor, plan: DeckPlan) -> dict[int, dict[str, float]]:
    """To which members the force on each seat goes. A wall's node in a joint is the joint's."""
    shares = {index: joint.shares for index, joint in enumerate(floor.joints)}
    for edge, pair in zip(floor.edges, plan.pairs.tolist(), strict=True):
        for node, seat in zip(edge.nodes, pair, strict=True):
            shares.setdefault(seat, shares.get(floor.in_joints.get(node, -1), {edge.id: 1.0}))
    return shares


def _resultants(
    plan: DeckPlan, shares: dict[int, dict[str, float]], centres: dict[str, XY]
) -> sparse.csr_array:
    """The matrix that sums the forces on the seats for each member, about its centre.

    Columns in one joint share its moment about their common centre.
    """
    rows, values, places = {name: row for row, name in enumerate(centres)}, [], []
    for seat, every in shares.items():
        own = {name: share for name, share in every.items() if name in rows}
        for name, share in own.items():
            middle = np.average([centres[each] for each in own], 0, list(own.values()))
            x, y = plan.points[seat] - middle
            values.append(share * np.array([[1, 0, 0], [y, 1, 0], [-x, 0, 1]]))
            places.append((rows[name], seat))
    at = triples(np.array(places, int).reshape(-1, 2))
    shape = 3 * len(rows), 3 * len(plan.seats)
    return blocks(np.reshape(values, (-1, 3, 3)), at[:, 0], at[:, 1], shape)


def _beams(floor: JoinedFloor, deck: Deck) -> list[tuple[ClearSpan, FrameBar]]:
    found, own = [], floor.placed.floor
    for span in deck.spans:
        (x0, y0), (x1, y1) = span.ends.tolist()
        name, to_world = floor.beams[span.beam].id, own.placement.to_world
        angle = math.atan2(y1 - y0, x1 - x0) + own.placement.angle
        ends = (*to_world(x0, y0), own.elevation), (*to_world(x1, y1), own.elevation)
        left = -math.sin(angle), math.cos(angle), 0.0
        bar = FrameBar(name, own.name, "beam", (-1, -1), ends, deck.sections[span.beam], left)
        found.append((ClearSpan(name, own.name, (x0, y0), (x1, y1)), bar))
    return found
