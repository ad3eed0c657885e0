"""A code's effective inertia, as a function of curvature."""

import math
from collections.abc import Callable

import numpy as np

from slabengine.analysis.arrays import Floats

LEAST_STIFFNESS = 0.02  # Icr/Ig of a section with no bars, so that the numbers stay finite
ROWS = 40
STEP = math.log(1.5) / 12  # puts Mcr and ⅔·Mcr, where the codes' laws turn, on the grid
_LOG_RATIOS = STEP * np.arange(-24, 240)


class CrackLaw:
    """Ie/Ig by curvature and Icr/Ig.

    The codes give Ie by moment, with a cliff at cracking. By curvature it falls gently, and the
    iteration is stable.
    """

    def __init__(self, effective_inertia: Callable[[float, float, float], float]) -> None:
        """``effective_inertia`` takes Ig, Icr and Ma/Mcr."""
        rows = []
        for cracked in np.geomspace(1.0, LEAST_STIFFNESS, ROWS).tolist():
            kept = np.log([effective_inertia(1.0, cracked, math.exp(m)) for m in _LOG_RATIOS])
            rows.append(np.interp(_LOG_RATIOS, _LOG_RATIOS - kept, kept))
        self._table = np.array(rows)
        self._slopes = np.diff(self._table, append=0.0)
        self.onset = math.exp(_LOG_RATIOS[np.argmax(self._table[-1] < -1e-9) - 1])

    def stiffness(self, curvature: Floats, cracked: Floats) -> Floats:
        """``curvature`` is a multiple of the gross section's at Mcr; ``cracked`` is Icr/Ig."""
        return self.in_rows(curvature, self.rows(cracked))

    @staticmethod
    def rows(cracked: Floats) -> Floats:
        """Where each Icr/Ig lies among the rows of the table."""
        scale = (ROWS - 1 - 1e-9) / math.log(LEAST_STIFFNESS)
        return np.asarray(scale * np.log(cracked.clip(LEAST_STIFFNESS, 1.0)))

    def in_rows(self, curvature: Floats, rows: Floats) -> Floats:
        """As ``stiffness``, for sections whose ``rows`` are known."""
        kept, beyond = np.ones(curvature.shape), np.flatnonzero(curvature > self.onset)
        columns = len(_LOG_RATIOS)
        column = np.log(curvature.take(beyond)) * (1 / STEP) - _LOG_RATIOS[0] / STEP
        column, row = np.minimum(column, columns - 1.001), rows.take(beyond)
        i, j = np.floor(row), np.floor(column)
        cell, column = (columns * i + j).astype(int), column - j
        low, high = (
            self._table.take(k) + column * self._slopes.take(k) for k in (cell, cell + columns)
        )
        kept.ravel()[beyond] = np.exp(low + (row - i) * (high - low))
        return kept
