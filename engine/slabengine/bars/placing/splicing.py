"""Where bars that exceed the stock length are lapped: on lines that a whole layer shares, so that
their pieces share marks."""

from collections.abc import Callable, Sequence
from typing import NamedTuple

import numpy as np

from slabengine.bars.arrays import Array

SHORTEST_PIECE = 1.5  # beyond the middle of a lap
Stress = Callable[[Array], Array]  # the steel that strength needs across a layer, at stations


class Splicer(NamedTuple):
    """Stations are those of the middles of laps, and ends take in the length of their hooks."""

    stock: float
    lap: float
    grid: float

    def lines(
        self, start: float, end: float, stress: Stress, avoid: Sequence[float], clear: float
    ) -> list[float]:
        """Where the steel is little stressed, far enough on to use most of a stock length, and
        ``clear`` of the lines to ``avoid``."""
        stations = np.arange(start // self.grid + 1, end / self.grid) * self.grid
        cost = stress(stations)
        cost = cost / max(cost.max(), 1e-12) - stations / self.stock
        for other in avoid:
            cost += 10 * (np.abs(stations - other) < clear)
        found = []
        while end - start > self.stock:
            usable = (stations <= self._furthest(start, end)) & (stations >= start + self.stock / 3)
            found.append(float(stations[usable][np.argmin(cost[usable])]))
            start = found[-1] - self.lap / 2
        return found

    def laps(self, start: float, end: float, lines: Sequence[float]) -> list[float]:
        """Of one bar: on the fewest of the lines, or a set distance before one that it barely
        passes."""
        found = []
        while end - start > self.stock:
            nearest, furthest = start + SHORTEST_PIECE + self.lap / 2, self._furthest(start, end)
            before = [line - 2 * SHORTEST_PIECE for line in lines]
            usable = ([at for at in row if nearest <= at <= furthest] for row in (lines, before))
            found.append(max(next(filter(None, usable), [furthest // self.grid * self.grid])))
            start = found[-1] - self.lap / 2
        return found

    def _furthest(self, start: float, end: float) -> float:
        return min(start + self.stock - self.lap / 2, end - SHORTEST_PIECE)
