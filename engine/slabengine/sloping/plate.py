"""Sloping slabs as a thin plate on seats that cannot pull, by finite differences of its energy.

The plate is solved on its plan, for vertical loads and reactions. Where it slopes along x, with
c the cosine, it has the stiffnesses D·c along x, D/c³ along y and D/c in twist. Its true moments
are then Mx, My·c² and Mxy·c, and its true shears Vx·c and Vy·c². Poisson's ratio is zero.
"""

import math
from collections.abc import Sequence
from typing import Any, NamedTuple

import numpy as np
import shapely
from scipy import sparse
from scipy.sparse.csgraph import connected_components
from scipy.sparse.linalg import splu
from scipy.spatial import KDTree

from slabengine.codes.rules.loading import LoadingProvisions
from slabengine.errors import CannotAnalyse
from slabengine.model.sloping import SlabSeat, SlopingSlab
from slabengine.sloping.grid import Floats, Ints, SlabGrid
from slabengine.text import Text

SEAT_STIFFNESS = 1e6  # kN/m at a node: as good as rigid
LOOSE_STIFFNESS = 1e-4  # at every node, so that a mechanism shows as load that is lost
LOST_LOAD = 1e-3
NO_BASE = 1e-6  # m² between seats that lie in one line
MOST_ROUNDS = 40
BAND = 1.0  # the width over which moments and shears are averaged
OTHER_LAYER = 100.0  # a rise that sets one slab apart from another
UNSTABLE = Text(
    "It cannot stand on the supports that the model shows. It may be built into a wall, hang from "
    "something, or rest on what is not modelled."
)


class PlateEffect(NamedTuple):
    """A moment or shear per width. Columns are the dead load, then the live load of each bay."""

    values: Floats
    places: Floats
    owners: Ints  # of each row, the slabs that it belongs to


class SlopingPlate:
    """The solved plate. Displacements are vertical, and positive downwards."""

    def __init__(
        self, slabs: Sequence[SlopingSlab], seats: Sequence[SlabSeat], rules: LoadingProvisions
    ) -> None:
        if not seats:
            raise CannotAnalyse(UNSTABLE)
        self.grid = grid = SlabGrid(slabs, seats)
        self.seat_nodes = [grid.nearest_nodes(seat.points) for seat in seats]
        self.loads = _loads(grid, slabs)
        self._sides = [grid.neighbours(axis) for axis in (0, 1)]
        seated = np.unique(np.concatenate(self.seat_nodes))
        self._require_balance(seated, rules)
        own = [rules.modulus(slab.concrete) * slab.thickness**3 / 12 for slab in slabs]
        self._rigidity = np.array(own)[grid.owner]
        self._contact, self._springs = self._bedding(seats)
        self._is_skew = any(grid.is_skew(seat.points) for seat in seats)
        self.displacements, self.held = self._solve(seated, rules)

    def reaction(self, nodes: Ints) -> Floats:
        """By column of the loads, on these nodes together."""
        held = np.intersect1d(nodes, self.held)
        return np.asarray(self._springs[held] @ (self._contact @ self.displacements)[held])

    def moments(self, axis: int) -> PlateEffect:
        """For bars along an axis, sagging positive: M + Mxy, then M − Mxy (Wood and Armer)."""
        grid, (before, after) = self.grid, self._sides[axis]
        cos = np.maximum(grid.cos[before], grid.cos[after])
        bending = self._bending(axis) * cos[:, [1 - axis]] ** 2
        twisting = self._twisting_at_sides(axis) * cos.prod(axis=1)[:, None]
        places = grid.nodes[grid.corners_along(axis)[before][:, [1, 3]]].mean(axis=1)
        mean = _averaging(places, grid.size[before, 1 - axis], axis)
        values = np.vstack([mean @ (bending + twisting), mean @ (bending - twisting)])
        owners = np.column_stack([grid.owner[before], grid.owner[after]])
        return PlateEffect(values, np.vstack([places, places]), np.vstack([owners, owners]))

    def shears(self) -> list[PlateEffect]:
        """On sections square to each axis, at the middle of each cell. On skew seats, the larger
        of the two is the resultant of both, as it is on a section along the seat."""
        both = np.array([self._shear(axis) for axis in (0, 1)])
        if self._is_skew:
            whole = both.sum(axis=2, keepdims=True)
            resultant = (both * whole).sum(axis=0) / np.maximum(np.hypot(*whole), 1e-9)
            both = np.where(np.abs(whole) >= np.abs(whole[::-1]), resultant, both)
        return [PlateEffect(each, self.grid.centres, self.grid.owner[:, None]) for each in both]

    def _shear(self, axis: int) -> Floats:
        grid, other = self.grid, 1 - axis
        shear = self._gradient(axis, self._bending(axis))
        shear += self._gradient(other, self._twisting_at_sides(other))
        shear *= grid.cos[:, [axis]] * grid.cos[:, [other]] ** 2
        # A hip parts shears of opposite signs, which must not be averaged.
        places = grid.centres + np.outer(grid.owner * self._is_skew, (0.0, 0.0, OTHER_LAYER))
        return np.asarray(_averaging(places, grid.size[:, other], axis) @ shear)

    def _hinges(self, axis: int) -> tuple[list[Any], Floats]:
        """At each shared side: the kink at either of its ends, and the moment per unit of kink."""
        grid, (before, after) = self.grid, self._sides[axis]
        corners, length = grid.corners_along(axis), grid.size[:, axis]
        give = length / 2 / (self._rigidity * grid.cos[:, axis] / grid.cos[:, 1 - axis] ** 3)
        first, second = 1 / length[before], 1 / length[after]
        weights = np.column_stack([-first, first + second, -second])
        ends = (
            np.column_stack([corners[before, k], corners[before, k + 1], corners[after, k + 1]])
            for k in (0, 2)
        )
        kinks = [_rows(weights, nodes, len(grid.nodes)) for nodes in ends]
        return kinks, 1 / (give[before] + give[after])

    def _twist(self) -> tuple[Any, Floats]:
        """Of each cell: its twist, and the moment per unit of that."""
        grid = self.grid
        weights = np.array([-1.0, 1.0, 1.0, -1.0]) / grid.area[:, None]
        return _rows(weights, grid.corners, len(grid.nodes)), self._rigidity / grid.cos.prod(axis=1)

    def _stiffness(self) -> Any:
        twist, rigidity = self._twist()
        matrix = twist.T @ sparse.diags(2 * rigidity * self.grid.area) @ twist
        for axis in (0, 1):
            kinks, spring = self._hinges(axis)
            half_width = self.grid.size[self._sides[axis][0], 1 - axis] / 2
            for kink in kinks:
                matrix = matrix + kink.T @ sparse.diags(spring * half_width) @ kink
        return matrix

    def _bending(self, axis: int) -> Floats:
        kinks, spring = self._hinges(axis)
        return np.asarray(spring[:, None] * ((kinks[0] + kinks[1]) @ self.displacements) / 2)

    def _twisting_at_sides(self, axis: int) -> Floats:
        (twist, rigidity), (before, after) = self._twist(), self._sides[axis]
        moments = rigidity[:, None] * (twist @ self.displacements)
        return np.asarray(moments[before] + moments[after]) / 2

    def _gradient(self, axis: int, at_sides: Floats) -> Floats:
        """Across each cell, of a moment that is nil at free edges."""
        before, after = self._sides[axis]
        change = np.zeros((len(self.grid.area), at_sides.shape[1]))
        change[before] += at_sides
        change[after] -= at_sides
        return change / self.grid.size[:, [axis]]

    def _bedding(self, seats: Sequence[SlabSeat]) -> tuple[Any, Floats]:
        """For each node's spring: the matrix that gives its shortening, and its stiffness.

        The nodes nearest to a skew seat zigzag, and the slab would ride on a few as on props. So
        their springs act on the seat's own line, and are only as stiff as a cell of the slab.
        """
        grid, count = self.grid, len(self.grid.nodes)
        corners = np.repeat(np.arange(count)[:, None], 4, axis=1)
        weights, springs = np.full((count, 4), 0.25), np.full(count, SEAT_STIFFNESS)
        skew, rigid = [], np.zeros(count, dtype=bool)
        for seat, nodes in zip(seats, self.seat_nodes, strict=True):
            if grid.is_skew(seat.points):
                skew.append((seat, nodes))
            else:
                rigid[nodes] = True
        for seat, nearest in skew:
            nodes = np.unique(nearest[~rigid[nearest]])
            cells, weights[nodes] = grid.feet(nodes, seat.points)
            corners[nodes] = grid.corners[cells]
            springs[nodes] = np.minimum(self._rigidity[cells] / grid.area[cells], SEAT_STIFFNESS)
        return _rows(weights, corners, count), springs

    def _solve(self, seated: Ints, rules: LoadingProvisions) -> tuple[Floats, Ints]:
        """Seats let go where the whole factored load lifts the slab off them."""
        dead, live = self.loads[:, 0], self.loads[:, 1:].sum(axis=1)
        factors = rules.governing(dead.sum(), live.sum())
        load, held = factors.dead * dead + factors.live * live, seated
        stiffness = self._stiffness() + LOOSE_STIFFNESS * sparse.identity(len(load))
        for _ in range(MOST_ROUNDS):
            contact, springs = self._contact[held], self._springs[held]
            bedding = contact.T @ sparse.diags(springs) @ contact
            solver = splu(
                sparse.csc_matrix(stiffness + bedding),
                permc_spec="MMD_AT_PLUS_A",
                diag_pivot_thresh=0,
                options={"SymmetricMode": True},
            )
            sunk = self._contact @ solver.solve(load)
            pressed = seated[sunk[seated] > 0]
            if np.array_equal(pressed, held):
                if abs(springs @ sunk[held] / load.sum() - 1) < LOST_LOAD:
                    return solver.solve(self.loads), held
                break
            held = pressed
        raise CannotAnalyse(UNSTABLE)

    def _require_balance(self, seated: Ints, rules: LoadingProvisions) -> None:
        """No connected part may tip over, with live load only on what overhangs."""
        grid, pairs = self.grid, np.hstack(self._sides)
        graph = sparse.coo_matrix((np.ones(pairs.shape[1]), pairs), shape=(len(grid.area),) * 2)
        count, labels = connected_components(graph, directed=False)
        dead = rules.stabilising_factor * self.loads[:, 0]
        live = max(each.live for each in rules.gravity) * self.loads[:, 1:].sum(axis=1)
        for label in range(count):
            nodes = np.unique(grid.corners[labels == label])
            base = shapely.MultiPoint(grid.nodes[np.intersect1d(nodes, seated), :2]).convex_hull
            if base.area < NO_BASE:
                raise CannotAnalyse(UNSTABLE)
            ring = shapely.get_coordinates(shapely.orient_polygons(base))
            side, away = np.diff(ring, axis=0), grid.nodes[nodes, None, :2] - ring[:-1]
            arms = side[:, 0] * away[..., 1] - side[:, 1] * away[..., 0]  # positive inside
            if (dead[nodes] @ arms + live[nodes] @ np.minimum(arms, 0)).min() <= 0:
                raise CannotAnalyse(UNSTABLE)


def own_loads(slab: SlopingSlab) -> tuple[float, float, float]:
    """A slab's weight, its finishes and its live load, as forces."""
    area = sum(facet.plan.area for facet in slab.facets)
    volume = sum(facet.plan.area * facet.height for facet in slab.facets)
    covered = area * (math.hypot(1, *slab.slope) if slab.kind == "roof" else 1.0)
    return volume * slab.unit_weight, covered * slab.finishes, area * slab.live


def _loads(grid: SlabGrid, slabs: Sequence[SlopingSlab]) -> Floats:
    """On the nodes: the dead load, the live load of each bay, and that of what stands there."""
    places = [np.searchsorted(grid.seat_lines[axis], grid.centres[:, axis]) for axis in (0, 1)]
    bay = np.unique(np.column_stack([*places, grid.owner]), axis=0, return_inverse=True)[1].ravel()
    loads = np.zeros((len(grid.nodes), bay.max() + 3))
    for number, slab in enumerate(slabs):
        cells = np.flatnonzero(grid.owner == number)
        weight, finishes, live = own_loads(slab)
        area, volume = grid.area[cells], grid.area[cells] * grid.height[cells]
        dead = weight * volume / volume.sum() + finishes * area / area.sum()
        for nodes in grid.corners[cells].T:
            np.add.at(loads[:, 0], nodes, dead / 4)
            np.add.at(loads, (nodes, bay[cells] + 1), live * area / area.sum() / 4)
        for each in slab.standing:
            nodes = grid.nearest_nodes(each.points)
            np.add.at(loads[:, 0], nodes, each.dead / len(nodes))
            np.add.at(loads[:, -1], nodes, each.live / len(nodes))
    return loads


def _rows(weights: Floats, nodes: Ints, count: int) -> Any:
    """The matrix each of whose rows weighs a few nodes."""
    rows = np.repeat(np.arange(len(nodes)), nodes.shape[1])
    return sparse.csr_matrix((weights.ravel(), (rows, nodes.ravel())), shape=(len(nodes), count))


def _averaging(places: Floats, widths: Floats, axis: int) -> Any:
    """The matrix that takes the mean over a band, of what lies on one line across an axis."""
    apart = np.ones(3)
    apart[axis], apart[2] = 1000.0, 0.5  # only those in line, and of one layer, are near
    first, second = KDTree(places * apart).query_pairs(BAND / 2 - 1e-6, output_type="ndarray").T
    each = np.arange(len(places))
    rows, columns = np.concatenate([first, second, each]), np.concatenate([second, first, each])
    shares = widths[columns] / np.bincount(rows, widths[columns])[rows]
    return sparse.csr_matrix((shares, (rows, columns)), shape=(len(each), len(each)))
