"""Straight bars on the lines of a layer: cut to the concrete, and joined."""

from dataclasses import dataclass
from typing import get_args

import numpy as np
from shapely.geometry.base import BaseGeometry

from slabengine.bars.arrays import Array, Table, ranges, starts
from slabengine.bars.concrete.layers import FAR, Stretches, edges_of, scan
from slabengine.bars.groups import Role

ROLES: tuple[Role, ...] = get_args(Role)
SHORTEST = 0.2  # no shorter bar is placed


@dataclass(frozen=True, eq=False)
class Bars(Table):
    """Bars of any length; they are cut to stock lengths when they are drawn."""

    offset: Array
    start: Array
    end: Array
    diameter: Array
    area: Array
    role: Array  # index into ROLES
    at_start: Array  # whether that end is at the edge of the concrete
    at_end: Array
    spread: Array  # as in `BarRuns`
    welded: Array


class Lines:
    """Lines through a shape, on which bars may lie."""

    def __init__(self, shape: BaseGeometry, offsets: Array) -> None:
        self.offsets = offsets
        self.concrete = scan(edges_of(shape), offsets)
        self._starts = self.concrete.line * FAR + self.concrete.start
        self._ends = self.concrete.line * FAR + self.concrete.end

    def overlaps(
        self, line: Array, start: Array | float, end: Array | float
    ) -> tuple[Array, Array]:
        """Pairs of indices: a given stretch of a line, and a stretch of concrete that it
        overlaps."""
        return ranges(
            np.searchsorted(self._ends, line * FAR + start),
            np.searchsorted(self._starts, line * FAR + end),
        )

    def stretch_at(self, line: Array, station: Array) -> Array:
        """The stretch of concrete at a station of each line, which must have one there."""
        return np.searchsorted(self._ends, line * FAR + station)

    def over(self, shape: BaseGeometry, lines: Array, beyond: float) -> Stretches:
        """The stretches of these lines inside a shape, each lengthened by ``beyond`` at both ends.
        Their ``line`` field indexes `concrete`."""
        inside = scan(edges_of(shape), self.offsets[lines])
        own, stretch = self.overlaps(lines[inside.line], inside.start, inside.end)
        return Stretches(stretch, inside.start[own] - beyond, inside.end[own] + beyond)

    def bars(
        self, pieces: Stretches, diameter: Array, area: Array, role: Array, bridge: float = 0.0
    ) -> Bars:
        """Bars over pieces of concrete. Pieces that come within ``bridge`` of each other, or of an
        edge, join it; a joined bar has the largest size and the first role among them."""
        low, high = self.concrete.start[pieces.line], self.concrete.end[pieces.line]
        start = np.where(pieces.start <= low + bridge, low, pieces.start)
        end = np.where(pieces.end >= high - bridge, high, pieces.end)
        order = np.argsort(pieces.line * FAR + start, kind="stable")
        stretch, start, end = pieces.line[order], start[order], end[order]
        reached = np.maximum.accumulate(stretch * FAR + end)
        new = starts(stretch)
        new[1:] |= (stretch * FAR + start)[1:] > reached[:-1] + bridge
        first = np.flatnonzero(new)
        stretch, start = stretch[first], np.minimum.reduceat(start, first)
        end = np.maximum.reduceat(end, first)
        bars = Bars.of(
            offset=self.offsets[self.concrete.line[stretch]],
            start=start,
            end=end,
            diameter=np.maximum.reduceat(diameter[order], first),
            area=np.maximum.reduceat(area[order], first),
            role=np.minimum.reduceat(role[order], first),
            at_start=start == self.concrete.start[stretch],
            at_end=end == self.concrete.end[stretch],
            spread=0.0,
            welded=False,
        )
        return bars[end - start >= SHORTEST]
