"""Forces across straight sections of the plate, from free bodies and not from nodal peaks.

The nodes beyond a section are moved as a rigid body, and the work of the nodal forces of the
triangles that it crosses is the force across it: statics holds on any mesh. Where a section
ends inside the plate, the work done along the last triangle's side is taken out again.

Arrays have the crossings, or the sides, as their last axis: numpy is far quicker at that.
"""

from functools import cached_property
from typing import Literal, NamedTuple

import numpy as np
import shapely
from scipy import sparse

from slabengine.analysis.arrays import Floats
from slabengine.analysis.plate import element
from slabengine.analysis.plate.linework import Ints
from slabengine.analysis.plate.mesh import spread
from slabengine.analysis.plate.shear_field import nodal_shears
from slabengine.analysis.plate.solve import Solution

Part = Literal["slab", "beams", "all"]
_EVEN = np.array([[1 / 6], [1 / 3]])  # weights of a side's ends, in what rises evenly from 0 to 1
_CORNERS = np.arange(3)[:, None]
_TURNS = (_CORNERS + np.arange(3)) % 3  # a triangle's corners, from each of them
_HAIR = 1e-7  # gives some length to a chord that only touches a corner


class _Places(NamedTuple):
    """Points or steps, in the axes of their sections."""

    ahead: Floats  # along the normal
    aside: Floats  # along the section, from its middle


class _Motion(NamedTuple):
    """A rigid motion of each section: the deflection at its middle, and the slopes in its axes."""

    drop: float
    ahead: float
    aside: float

    def at(self, places: _Places) -> Floats:
        return self.drop + self.rise(places)

    def rise(self, steps: _Places) -> Floats:
        return self.ahead * steps.ahead + self.aside * steps.aside


class _Crossings(NamedTuple):
    """The triangles that sections cross, by section. The corner that is cut off comes first."""

    section: Ints
    triangle: Ints
    corner: Ints  # (corner, crossing): its number in the triangle
    places: _Places  # of the corners
    chord: Floats  # (end, crossing): how far aside it crosses the sides at the first corner
    tip: Floats  # the share of the triangle that is cut off
    span: Floats  # (end, crossing): the part of the chord that lies in the section
    weight: Floats  # the share of the chord that this is


class _LastSides(NamedTuple):
    """The sides across which a section's weight changes. The end behind it comes first."""

    section: Ints
    points: Ints  # (end, side): rows of the nodal moments and shears
    ends: _Places  # (end, side)
    outward: _Places  # as long as the side
    phi: Floats
    # What (mx, my, mxy) and (vx, vy) count for, with the change of weight.
    bending: Floats
    twisting: Floats
    shearing: Floats


class Sections:
    """Straight sections through some ``part`` of the plate; results are (section, case)."""

    def __init__(
        self, solution: Solution, middles: Floats, normals: Floats, widths: Floats, part: Part
    ) -> None:
        self._solution, self._count = solution, len(middles)
        self._middles, self._normals = middles.T.copy(), normals.T.copy()
        self._tangents = np.stack([-self._normals[1], self._normals[0]])
        self._crossings = self._cross(widths / 2, part)

    def moment(self) -> Floats:
        """Sagging is positive."""
        return -self._work(_Motion(0.0, 1.0, 0.0))

    def shear(self) -> Floats:
        """Positive where the side that the normal points to bears down."""
        return self._work(_Motion(1.0, 0.0, 0.0))

    def twist(self) -> Floats:
        """The twisting moment along a section in x or y, outside the joints.

        It follows from the change of slope along the section, which has no peaks.
        """
        solution, crossings, body = self._solution, self._crossings, self._solution.body
        section, triangle = crossings.section, crossings.triangle
        nodes = body.mesh.triangles.take(3 * triangle + crossings.corner)
        phi = body.phi.take(3 * triangle + crossings.corner)
        sinking, ahead, aside = element.slope_change(*crossings.places, phi, crossings.span)
        x, y = self._normals.take(section, axis=1)
        change = np.stack([sinking, ahead * x - aside * y, ahead * y + aside * x])
        change *= -2 * (body.rigidity[:, 2, 2] * (body.joint < 0))[triangle]
        return self._gather(section, change, 3 * nodes + _CORNERS[:, None], solution.displacements)

    def _seen(self, section: Ints, points: Floats) -> _Places:
        """Points given as (xy, ..., row), each from the section of its row."""
        x, y = self._middles.take(section, axis=1)
        return self._resolved(section, points[0] - x, points[1] - y)

    def _resolved(self, section: Ints, x: Floats, y: Floats) -> _Places:
        cos, sin = self._normals.take(section, axis=1)
        return _Places(x * cos + y * sin, y * cos - x * sin)

    def _near(self, halves: Floats, part: Part) -> tuple[Ints, Ints]:
        """Pairs of a section and a triangle of the ``part`` that it may cross."""
        body, reach = self._solution.body, self._tangents * halves
        ends = np.stack([(self._middles - reach).T, (self._middles + reach).T], axis=1)
        section, triangle = body.mesh.index.query(shapely.linestrings(ends))
        if part == "all":
            return section, triangle
        if part == "beams":
            keep = ((body.beam >= 0) | (body.joint >= 0))[triangle]
        else:
            keep = ~body.framed.take(2 * triangle + np.abs(self._normals).argmax(axis=0)[section])
        return section[keep], triangle[keep]

    def _cross(self, halves: Floats, part: Part) -> _Crossings:
        """Find the triangles that each section crosses, and its share of each one's chord."""
        section, triangle = self._near(halves, part)
        places = self._seen(section, self._solution.mesh.outlines.take(triangle, axis=2))
        first, second, third = places.ahead > 0
        crossed = np.flatnonzero((first != second) | (first != third))
        lone = ((first == third) + 2 * (first == second))[crossed]
        corner = _TURNS.take(lone, axis=1)
        ahead, aside = (each.take(len(section) * corner + crossed) for each in places)
        shares = ahead[0] / (ahead[0] - ahead[1:])
        chord = aside[0] + shares * (aside[1:] - aside[0])
        low, high = chord.min(axis=0) - _HAIR, chord.max(axis=0) + _HAIR
        section, triangle = section[crossed], triangle[crossed]
        span = np.stack([np.maximum(low, -halves[section]), np.minimum(high, halves[section])])
        weight = (span[1] - span[0]) / (high - low)
        inside = np.flatnonzero(weight > 0)

        def kept(values: np.ndarray) -> np.ndarray:
            return values.take(inside, axis=-1)

        return _Crossings(
            kept(section),
            kept(triangle),
            kept(corner),
            _Places(kept(ahead), kept(aside)),
            kept(chord),
            kept(shares[0] * shares[1]),
            kept(span),
            kept(weight),
        )

    def _changes_of_weight(self) -> tuple[Ints, Ints, Floats]:
        """The section, the side and the change. Each side is seen from its softer triangle."""
        crossings, twins, soft = self._crossings, self._solution.mesh.twins, self._solution.softness
        side = 3 * crossings.triangle + crossings.corner[::2]
        twin = twins.take(side)
        # Both triangles count a side under one number, so that equal weights cancel.
        weights = np.where(side < twin, crossings.weight, -crossings.weight) * (twin >= 0)
        rows = np.searchsorted(crossings.section, np.arange(self._count + 1))
        net = sparse.csr_array(
            (weights.T.ravel(), np.minimum(side, twin).clip(0).T.ravel(), 2 * rows),
            shape=(self._count, len(twins)),
        )
        net.sum_duplicates()
        keep = np.flatnonzero(np.abs(net.data) > 1e-9)
        section = np.repeat(np.arange(self._count), np.diff(net.indptr))[keep]
        side, weights = net.indices[keep].astype(np.int64), net.data[keep]
        own, other = soft[side // 3], soft[twins[side] // 3]
        # Of two that are alike, the one with more of the section: a wall may lie between them.
        turn = (other > own) | ((other == own) & (weights < 0))
        return section, np.where(turn, twins[side], side), np.where(turn, -weights, weights)

    @cached_property
    def _last_sides(self) -> _LastSides:
        solution, (section, side, weight) = self._solution, self._changes_of_weight()
        corners = np.stack([side, side - side % 3 + (side + 1) % 3])
        ends = solution.mesh.nodes.T.take(solution.mesh.triangles.take(corners), axis=1)
        x, y = ends[:, 1] - ends[:, 0]
        places = self._seen(section, ends)
        backward = places.ahead[0] > places.ahead[1]

        def in_order(pairs: np.ndarray) -> np.ndarray:
            return np.where(backward, pairs[::-1], pairs)

        per_square = weight / (x * x + y * y)
        return _LastSides(
            section,
            in_order(solution.points.take(corners)),
            _Places(*map(in_order, places)),
            self._resolved(section, y, -x),
            solution.body.phi.take(side),
            np.stack([y * y, x * x, -2 * x * y]) * per_square,
            np.stack([x * y, -x * y, y * y - x * x]) * np.where(backward, -per_square, per_square),
            np.stack([y, -x]) * weight,
        )

    def _work(self, motion: _Motion) -> Floats:
        work = self._nodal_work(motion) + self._pressure_work(motion)
        return work + self._point_work(motion) + self._end_work(motion)

    @cached_property
    def _beyond(self) -> tuple[Ints, Ints, _Places, Floats]:
        """The corners beyond the sections: section, first row of forces, place and weight."""
        crossings = self._crossings
        crossing, turn = np.nonzero(crossings.places.ahead.T > 0)
        own = turn * len(crossings.section) + crossing
        rows = 9 * crossings.triangle[crossing] + 3 * crossings.corner.take(own)
        places = _Places(*(each.take(own) for each in crossings.places))
        return crossings.section[crossing], rows, places, crossings.weight[crossing]

    def _nodal_work(self, motion: _Motion) -> Floats:
        (section, rows, places, weight), forces = self._beyond, self._solution.forces
        work = self._gather(section, motion.at(places) * weight, rows, forces)
        slopes = motion.ahead * self._normals + motion.aside * self._tangents
        for unknown, slope in enumerate(slopes, start=1):
            if slope.any():
                work += slope[:, None] * self._gather(section, weight, rows + unknown, forces)
        return work

    def _pressure_work(self, motion: _Motion) -> Floats:
        """Of the pressure beyond a section: on the corner that is cut off, or on all but that."""
        solution, crossings = self._solution, self._crossings
        ahead, aside = crossings.places
        whole = motion.at(_Places(ahead.mean(axis=0), aside.mean(axis=0)))
        centre = _Places(ahead[0] / 3, (aside[0] + crossings.chord.sum(axis=0)) / 3)
        tip = crossings.tip * motion.at(centre)
        swept = np.where(ahead[0] > 0, tip, whole - tip) * solution.mesh.areas[crossings.triangle]
        return self._gather(
            crossings.section,
            swept * crossings.weight,
            crossings.triangle,
            solution.loads.pressures,
        )

    def _gather(self, section: Ints, weights: Floats, rows: Ints, values: Floats) -> Floats:
        """For each section, the sum of weights times rows of ``values``.

        ``section`` is sorted, and runs along the last axis of the weights and rows.
        """
        flat = values.reshape(-1, values.shape[-1])
        each = weights.size // max(len(section), 1)
        starts = each * np.searchsorted(section, np.arange(self._count + 1))
        entries = weights.T.ravel(), rows.T.ravel(), starts
        return np.asarray(sparse.csr_array(entries, shape=(self._count, len(flat))) @ flat)

    def _point_work(self, motion: _Motion) -> Floats | float:
        """The work of the point loads that lie beyond a section, in the triangles it crosses."""
        loads, crossings = self._solution.loads, self._crossings
        if not len(loads.triangles):
            return 0.0
        counts = np.bincount(loads.triangles, minlength=len(self._solution.mesh.triangles))
        crossing, step = spread(counts[crossings.triangle])
        load = (np.cumsum(counts) - counts)[crossings.triangle[crossing]] + step
        section = crossings.section[crossing]
        places = self._seen(section, loads.points[load].T)
        weights = motion.at(places) * (places.ahead > 0) * crossings.weight[crossing]
        return self._gather(section, weights, load, loads.forces)

    def _end_work(self, motion: _Motion) -> Floats:
        """The work that comes from bending a last side, where a true cut would break it."""
        solution, sides = self._solution, self._last_sides
        behind, ahead = sides.ends.ahead
        share = ahead / (ahead - behind)  # of the side, beyond the section
        start, drop = motion.at(sides.ends)
        rise = drop - start
        mean = drop / 2 - rise / 12  # of the cubic that the side bends to
        broken = np.stack([share**2 / 2, share - share**2 / 2])  # weights of its two ends
        bending = motion.rise(sides.outward) * (_EVEN - broken)
        # A thin side's slope follows that cubic, and a thick side's changes evenly.
        twisting = (np.stack([mean, drop - mean]) + sides.phi * rise * _EVEN) / (1 + sides.phi)
        twisting -= rise * broken
        sinking = mean - share * (drop - rise * share / 2)
        weights = bending[:, None] * sides.bending + twisting[:, None] * sides.twisting
        points = sides.points[:, None]
        work = self._gather(sides.section, weights, 3 * points + _CORNERS, solution.moments)
        weights = np.stack([sinking * sides.shearing / 2] * 2)
        rows = 2 * points + _CORNERS[:2]
        return work - self._gather(sides.section, weights, rows, nodal_shears(solution))
