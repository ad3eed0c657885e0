"""Columns and walls as springs under the plate."""

import math
from collections.abc import Sequence
from dataclasses import dataclass, fields, replace
from typing import Self

import numpy as np
import shapely
from scipy import sparse

from slabengine.analysis.arrays import Floats
from slabengine.analysis.plate.body import Body, direction_of
from slabengine.analysis.plate.element import NEXT
from slabengine.analysis.plate.linework import SNAP, Ints
from slabengine.analysis.plate.mesh import spread
from slabengine.analysis.sections import plan_inertia
from slabengine.codes.rules.loading import LoadingProvisions
from slabengine.model import Column, ColumnStorey, Floor, Material, Wall
from slabengine.units import MPA

MASONRY_MODULUS = 5000 * MPA
MIN_HEIGHT = 1.0  # a stub is taken to stand on something that yields as much
ON_AXIS = 1.5 * SNAP  # how far the merging of lines can move a wall's axis
ROUNDING = 1e-9  # m


@dataclass(frozen=True, eq=False)
class Springs:
    """A 3 x 3 stiffness at each of some nodes, and the supports that they stand for."""

    nodes: Ints
    matrices: Floats
    owner: Ints  # index of the column or wall
    hold_down: Floats  # the tension that the load from above allows; infinite where it is tied
    kept: Floats  # the share of its stiffness that is left where the slab has lifted
    linked: Ints  # the node at the other end of its stretch of wall; a column's own node

    @classmethod
    def joined(cls, groups: Sequence[Self]) -> Self:
        parts = ([getattr(each, field.name) for each in groups] for field in fields(cls))
        return cls(*map(np.concatenate, parts))

    def scaled(self, shares: Floats) -> Self:
        return replace(self, matrices=self.matrices * shares[:, None, None], kept=shares)

    def forces(self, displacements: Floats) -> Floats:
        """What each spring takes from the plate, as (spring, unknown, case)."""
        return self.matrices @ displacements[self.nodes]

    def matrix(self, size: int) -> sparse.coo_array:
        unknowns = 3 * self.nodes[:, None] + np.arange(3)
        rows, columns = np.repeat(unknowns, 3, axis=1), np.tile(unknowns, 3)
        return sparse.coo_array(
            (self.matrices.ravel(), (rows.ravel(), columns.ravel())), shape=(size, size)
        )


def column_springs(floor: Floor, body: Body, loading: LoadingProvisions) -> Springs:
    """One spring for each column that reaches the plate, at the node nearest its centre."""
    mesh = body.mesh
    centres = np.reshape([column.centre for column in floor.columns], (-1, 2))
    under = mesh.locate(centres)
    heads = np.flatnonzero(body.joint >= 0)
    nodes, matrices, owners = [], [], []
    for index, column in enumerate(floor.columns):
        own = heads[body.joint[heads] == index]
        near = mesh.triangles[own if len(own) else under[[index]]].ravel()
        node = near[np.hypot(*(mesh.nodes[near] - centres[index]).T).argmin()]
        if not len(own) and column.bearing.distance(shapely.Point(mesh.nodes[node])) > 0.15:
            continue
        thickness = floor.region_at(column.centre).thickness
        link = np.eye(3)
        link[0, 1:] = _seat(floor, column, thickness) - mesh.nodes[node]
        matrix = _column_stiffness(column, thickness, loading)
        matrices.append(link.T @ matrix @ link)
        nodes.append(node)
        owners.append(index)
    owner = np.array(owners, int)
    hold_down = np.array([_hold_down(column) for column in floor.columns])[owner]
    stiffness = np.reshape(matrices, (-1, 3, 3))
    at = np.array(nodes, int)
    return Springs(at, stiffness, owner, hold_down, np.ones(len(owner)), at)


def _seat(floor: Floor, column: Column, slab: float) -> Floats:
    """Where a column's reaction acts: at its centre, or on the axis of a wall close beside it.

    A pinned column and a wall within the slab's depth of it are one bearing. Left apart, they
    would clamp the slab with a couple that no such column can give.
    """
    centre = np.array(column.centre)
    seats = []
    for wall in () if column.tied else floor.walls:
        station = (centre - wall.start) @ direction_of(wall)
        if -slab <= station <= wall.length + slab and wall.axis.dwithin(column.bearing, slab):
            seats.append(wall.start + station * direction_of(wall))
    return min(seats, key=lambda seat: math.dist(seat, centre), default=centre)


def _hold_down(member: Column | Wall) -> float:
    return np.inf if member.tied else member.load_above


def _column_stiffness(column: Column, slab: float, loading: LoadingProvisions) -> Floats:
    """Shortening of the storey below, and bending of both storeys if the column is concrete."""
    below = column.below
    modulus = MASONRY_MODULUS if column.material == Material.MASONRY else None
    matrix = np.zeros((3, 3))
    matrix[0, 0] = (modulus or loading.modulus(below.concrete)) * below.outline.area
    matrix[0, 0] /= max(below.height, MIN_HEIGHT)
    if column.material == Material.CONCRETE:
        head = column.capital.depth if column.capital else 0.0
        matrix[1:, 1:] = _bending(below, slab / 2 + head, slab / 2, loading)
        if column.above:
            matrix[1:, 1:] += _bending(column.above, slab / 2, slab / 2 + head, loading)
    return matrix


def _bending(storey: ColumnStorey, near: float, far: float, loading: LoadingProvisions) -> Floats:
    x, y, xy = plan_inertia(storey.outline)
    rigidity = loading.modulus(storey.concrete) * np.array([[x, xy], [xy, y]])
    return _fixity(storey.height, near, far) * rigidity


def _fixity(height: float, near: float, far: float) -> float:
    """4/l of a storey that is fixed at its far end, with rigid lengths at both ends."""
    clear = max(height - near - far, MIN_HEIGHT)
    return 4 / clear * (1 + 3 * near / clear + 3 * (near / clear) ** 2)


def wall_springs(floor: Floor, body: Body, loading: LoadingProvisions) -> Springs:
    """Springs in pairs, at the ends of each side of the mesh that lies on a wall's axis."""
    mesh = body.mesh
    axes = np.array([wall.axis for wall in floor.walls], dtype=object)
    wall, triangle = mesh.index.query(shapely.buffer(axes, SNAP, quad_segs=1))
    wall, side = np.repeat(wall, 3), (3 * triangle[:, None] + np.arange(3)).ravel()
    twin = mesh.twins[side]
    in_joint = (body.joint[side // 3] >= 0) & ((twin < 0) | (body.joint[twin // 3] >= 0))
    once = (side > twin) & ~in_joint
    wall, side = wall[once], side[once]
    ends = np.column_stack([mesh.triangles.ravel(), mesh.triangles[:, NEXT].ravel()])[side]
    points = mesh.nodes[ends]
    starts = np.reshape([each.start for each in floor.walls], (-1, 2))[wall]
    along = np.reshape([direction_of(each) for each in floor.walls], (-1, 2))[wall]
    across = along[:, ::-1] * [-1, 1]
    stations = ((points - starts[:, None]) * along[:, None]).sum(axis=2)
    offsets = ((points - starts[:, None]) * across[:, None]).sum(axis=2)
    lengths = _stretches(shapely.length(axes), wall, stations, offsets)
    on = lengths > ROUNDING
    wall, across, lengths = wall[on], across[on], lengths[on]
    by_wall = [(*_wall_stiffness(floor, each, loading), _hold_down(each)) for each in floor.walls]
    axial, bending, hold_down = np.reshape(by_wall, (-1, 3))[wall].T
    matrices = np.zeros((len(wall), 3, 3))
    matrices[:, 0, 0] = axial
    matrices[:, 1:, 1:] = bending[:, None, None] * across[:, :, None] * across[:, None]
    matrices *= lengths[:, None, None] / 2
    return Springs(
        ends[on].ravel(),
        np.repeat(matrices, 2, axis=0),
        np.repeat(wall, 2),
        np.repeat(hold_down * lengths / 2, 2),
        np.ones(2 * len(wall)),
        ends[on, ::-1].ravel(),
    )


def _stretches(wall_lengths: Floats, wall: Ints, stations: Floats, offsets: Floats) -> Floats:
    """The length of its wall that each side stands for, from its ends' stations and offsets.

    In a fine mesh, several sides lie close to the axis at one station. Only the nearest bears
    there, or the wall would be counted twice.
    """
    within = stations.clip(0, wall_lengths[wall, None])
    gaps = np.hypot(offsets, stations - within)
    in_one_line = np.sort(within, axis=1) + (np.cumsum(wall_lengths) - wall_lengths)[wall, None]
    cuts = np.unique(in_one_line)
    first, last = np.searchsorted(cuts, in_one_line).T
    side, step = spread((last - first) * (gaps.max(axis=1) < ON_AXIS))
    nearest_first = np.argsort(gaps.sum(axis=1)[side], kind="stable")
    piece, taken = np.unique((first[side] + step)[nearest_first], return_index=True)
    return np.bincount(side[nearest_first[taken]], np.diff(cuts)[piece], len(wall)).astype(float)


def _wall_stiffness(floor: Floor, wall: Wall, loading: LoadingProvisions) -> tuple[float, float]:
    """Per length: E·t/h in shortening, and 4·E·I/h of the storeys that are cast with the slab."""
    modulus = loading.modulus(wall.concrete) if wall.tied else MASONRY_MODULUS
    axial = modulus * wall.width / max(wall.height, MIN_HEIGHT)
    if wall.hinged or not wall.tied:
        return axial, 0.0
    middle = wall.axis.centroid
    rigid = floor.region_at((middle.x, middle.y)).thickness / 2
    storeys = [height for height in (wall.height, wall.height_above) if height is not None]
    fixity = sum(_fixity(height, rigid, rigid) for height in storeys)
    return axial, fixity * modulus * wall.width**3 / 12
