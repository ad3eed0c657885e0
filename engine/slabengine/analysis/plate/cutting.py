"""Forces across straight sections of the plate, from free bodies and not from nodal peaks.

The nodes beyond a section are moved as a rigid body, and the work of the nodal forces of the
triangles that it crosses is the force across it: statics holds on any mesh. Where a section
ends inside the plate, the work done along the last triangle's side is taken out again.
"""

from dataclasses import dataclass
from typing import Literal

import numpy as np
import shapely
from scipy import sparse

from slabengine.analysis.arrays import Floats
from slabengine.analysis.plate import element
from slabengine.analysis.plate.linework import Ints
from slabengine.analysis.plate.mesh import spread
from slabengine.analysis.plate.shear_field import nodal_shears
from slabengine.analysis.plate.solve import Solution, add_up

Part = Literal["slab", "beams", "all"]
_MEAN = np.full(3, 1 / 3)  # of a triangle's corners
_EVEN = np.array([1 / 6, 1 / 3])  # weights of a side's ends, in what rises evenly from 0 to 1


@dataclass(frozen=True, eq=False)
class _Motion:
    """A rigid motion for each section: the deflection at its middle, and the slopes."""

    middle: Floats
    drop: float
    slope: Floats

    def at(self, section: Ints, points: Floats) -> Floats:
        """Deflections of points given as (row, point, xy)."""
        arms, slope = points - self.middle[section, None], self.slope[section, None]
        return self.drop + arms[..., 0] * slope[..., 0] + arms[..., 1] * slope[..., 1]


class Sections:
    """Straight sections through some ``part`` of the plate; results are (section, case)."""

    def __init__(
        self, solution: Solution, middles: Floats, normals: Floats, widths: Floats, part: Part
    ) -> None:
        self._solution, self._middles, self._normals = solution, middles, normals
        self._tangents = normals[:, ::-1] * [-1, 1]
        self._cross(widths / 2, part)
        self._find_ends()

    def moment(self) -> Floats:
        """Sagging is positive."""
        return -self._work(_Motion(self._middles, 0.0, self._normals))

    def shear(self) -> Floats:
        """Positive where the side that the normal points to bears down."""
        return self._work(_Motion(self._middles, 1.0, 0 * self._normals))

    def torque(self) -> Floats:
        """About the normal through the section's middle."""
        return self._work(_Motion(self._middles, 0.0, self._tangents))

    def twist(self) -> Floats:
        """The twisting moment along a section in x or y, outside the joints.

        It follows from the change of slope along the section, which has no peaks.
        """
        solution, section, triangle = self._solution, self._section, self._triangle
        start, end = self._middles[section] + self._tangents[section] * self._span.T[:, :, None]
        change = element.slope_change(
            self._corners, solution.body.phi[triangle], start, end, self._normals[section]
        )
        rigidity = solution.body.rigidity[triangle, 2, 2] * (solution.body.joint[triangle] < 0)
        unknowns = solution.mesh.unknowns[triangle]
        return self._gather(
            section, -2 * rigidity[:, None] * change, unknowns, solution.displacements
        )

    def _cross(self, halves: Floats, part: Part) -> None:
        """Find the triangles that each section crosses, and its share of each one's chord."""
        body, mesh = self._solution.body, self._solution.mesh
        reach = self._tangents * halves[:, None]
        lines = shapely.linestrings(np.stack([self._middles - reach, self._middles + reach], 1))
        section, triangle = mesh.index.query(lines)
        corners = mesh.corners[triangle]
        ahead = _Motion(self._middles, 0.0, self._normals).at(section, corners)
        beyond = ahead > 0
        keep = (beyond[:, 0] != beyond[:, 1]) | (beyond[:, 0] != beyond[:, 2])
        if part == "beams":
            keep &= (body.beam[triangle] >= 0) | (body.joint[triangle] >= 0)
        elif part == "slab":
            keep &= ~body.framed[triangle, np.abs(self._normals).argmax(axis=1)[section]]
        section, triangle, ahead, beyond = section[keep], triangle[keep], ahead[keep], beyond[keep]
        # The chord cuts off one corner, which is taken first.
        lone = (beyond == (beyond.sum(axis=1) == 1)[:, None]).argmax(axis=1)
        order = (lone[:, None] + np.arange(3)) % 3
        turned = mesh.corners[triangle[:, None], order]
        ahead = np.take_along_axis(ahead, order, axis=1)
        shares = ahead[:, :1] / (ahead[:, :1] - ahead[:, 1:])
        turned[:, 1:] = turned[:, :1] + shares[..., None] * (turned[:, 1:] - turned[:, :1])
        chord = _Motion(self._middles, 0.0, self._tangents).at(section, turned[:, 1:])
        chord = np.sort(chord, axis=1) + np.array([-1e-7, 1e-7])
        span = chord.clip(-halves[section, None], halves[section, None])
        weight = (span[:, 1] - span[:, 0]) / (chord[:, 1] - chord[:, 0])
        keep = weight > 0
        self._section, self._triangle, self._weight = section[keep], triangle[keep], weight[keep]
        self._corners, self._beyond = mesh.corners[self._triangle], beyond[keep]
        self._span, self._tip, self._lone = span[keep], turned[keep], lone[keep]

    def _find_ends(self) -> None:
        """The sides across which a section's weight changes, each seen from its softer triangle."""
        solution = self._solution
        side = 3 * self._triangle[:, None] + (self._lone[:, None] + [0, 2]) % 3
        twin = solution.mesh.twins[side]
        own, other = solution.softness[side // 3], solution.softness[twin // 3]
        softer = (own > other) | ((own == other) & (side < twin))
        weights = np.where(softer, 1.0, -1.0) * self._weight[:, None] * (twin >= 0)
        places = np.repeat(self._section, 2), np.where(softer, side, twin).clip(0).ravel()
        shape = (len(self._middles), len(solution.mesh.twins))
        net = sparse.coo_array((weights.ravel(), places), shape=shape).tocsr().tocoo()
        keep = np.abs(net.data) > 1e-9
        side, weights = net.col[keep].astype(np.int64), net.data[keep]
        twin = solution.mesh.twins[side]
        # Of two that are alike, the one with more of the section: a wall may lie between them.
        turn = (weights < 0) & (solution.softness[side // 3] == solution.softness[twin // 3])
        side, weights = np.where(turn, twin, side), np.where(turn, -weights, weights)
        self._ends = net.row[keep].astype(np.int64), side, weights

    def _work(self, motion: _Motion) -> Floats:
        solution, section, triangle = self._solution, self._section, self._triangle
        moved = np.empty((len(section), 3, 3))
        moved[..., 0] = motion.at(section, self._corners)
        moved[..., 1:] = motion.slope[section, None]
        # The pressure beyond the section: on the corner that is cut off, or on all but that.
        tip = element.areas(self._tip) * (motion.at(section, self._tip) @ _MEAN)
        whole = solution.mesh.areas[triangle] * (moved[..., 0] @ _MEAN)
        swept = np.where(self._beyond.sum(axis=1) == 1, tip, whole - tip)
        moved *= (self._beyond * self._weight[:, None])[..., None]
        work = self._gather(section, moved, 9 * triangle[:, None] + np.arange(9), solution.forces)
        work += self._gather(section, swept * self._weight, triangle, solution.loads.pressures)
        return work + self._point_work(motion) + self._end_work(motion)

    def _gather(self, section: Ints, weights: Floats, columns: Ints, values: Floats) -> Floats:
        """For each section, the sum of weights times rows of ``values``; ``section`` is sorted."""
        flat = values.reshape(-1, values.shape[-1])
        each = weights.size // max(len(section), 1)
        starts = each * np.searchsorted(section, np.arange(len(self._middles) + 1))
        shape = (len(self._middles), len(flat))
        sums = sparse.csr_array((weights.ravel(), columns.ravel(), starts), shape=shape)
        return np.asarray(sums @ flat)

    def _point_work(self, motion: _Motion) -> Floats:
        """The work of the point loads that lie beyond a section, in the triangles it crosses."""
        loads = self._solution.loads
        first = np.searchsorted(loads.triangles, self._triangle)
        crossing, step = spread(np.searchsorted(loads.triangles, self._triangle, "right") - first)
        section, load = self._section[crossing], first[crossing] + step
        points = loads.points[load, None]
        beyond = _Motion(self._middles, 0.0, self._normals).at(section, points) > 0
        weights = (motion.at(section, points) * beyond)[:, 0] * self._weight[crossing]
        return add_up(section, loads.forces[load], len(self._middles), weights)

    def _end_work(self, motion: _Motion) -> Floats:
        """The work that comes from bending a last side, where a true cut would break it."""
        solution, (section, side, weight) = self._solution, self._ends
        triangle = side // 3
        pair = (side[:, None] + np.arange(2)) % 3
        ends = solution.mesh.corners[triangle[:, None], pair]
        outward = (ends[:, 1] - ends[:, 0])[:, ::-1] * [1, -1]
        ahead = _Motion(self._middles, 0.0, self._normals).at(section, ends)
        order = np.argsort(ahead, axis=1)  # the end behind the section first
        rows = np.arange(len(side))[:, None]
        ends, ahead, pair = ends[rows, order], ahead[rows, order], pair[rows, order]
        step = ends[:, 1] - ends[:, 0]
        length = np.hypot(*step.T)[:, None]
        along, normal = step / length, outward / length
        share = ahead[:, 1:] / (ahead[:, 1:] - ahead[:, :1])  # of the side, beyond the section
        drop = motion.at(section, ends[:, 1:])
        rise = (motion.slope[section] * step).sum(axis=1, keepdims=True)
        turn = (motion.slope[section] * outward).sum(axis=1, keepdims=True)
        mean = drop / 2 - rise / 12  # of the cubic that the side bends to
        broken = np.hstack([share**2 / 2, share - share**2 / 2])  # weights of its two ends
        bending = turn * (_EVEN - broken)
        # A thin side's slope follows that cubic, and a thick side's changes evenly.
        phi = solution.body.phi.ravel()[side, None]
        twisting = (np.hstack([mean, drop - mean]) + phi * rise * _EVEN) / (1 + phi) - rise * broken
        sinking = mean - share * (drop - rise * share / 2)
        weights = bending[..., None] * element.dyad(normal, normal)[:, None]
        weights += twisting[..., None] * element.dyad(normal, along)[:, None]
        weights *= weight[:, None, None]
        points = solution.points[triangle[:, None], pair][..., None]
        work = self._gather(section, weights, 3 * points + np.arange(3), solution.moments)
        weights = np.repeat((weight[:, None] * sinking * outward / 2)[:, None], 2, axis=1)
        return work - self._gather(
            section, weights, 2 * points + np.arange(2), nodal_shears(solution)
        )
