"""A code's effective inertia, as a function of curvature."""

import math
from collections.abc import Callable

import numpy as np

from slabengine.analysis.arrays import Floats

LEAST_STIFFNESS = 0.02  # Icr/Ig of a section with no bars, so that the numbers stay finite
ROWS = 40
STEP = math.log(1.5) / 12  # puts Mcr and ⅔·Mcr, where the codes' laws turn, on the grid
BELOW = 24  # steps of the grid that lie under Mcr
_LOG_RATIOS = STEP * np.arange(-BELOW, 240)


class CrackLaw:
    """Ie/Ig by curvature and Icr/Ig.

    The codes give Ie by moment, with a cliff at cracking. By curvature it falls gently, and the
    iteration is stable.
    """

    def __init__(self, effective_inertia: Callable[[float, float, float], float]) -> None:
        """``effective_inertia`` takes Ig, Icr and Ma/Mcr."""
        rows, ratios = [], [math.exp(each) for each in _LOG_RATIOS]
        for cracked in np.geomspace(1.0, LEAST_STIFFNESS, ROWS).tolist():
            kept = np.log([effective_inertia(1.0, cracked, ratio) for ratio in ratios])
            rows.append(np.interp(_LOG_RATIOS, _LOG_RATIOS - kept, kept))
        self.onset = math.exp(_LOG_RATIOS[np.argmax(rows[-1] < -1e-9) - 1])
        # For each cell: log(Ie/Ig) and its slope, then what each gains by the next row.
        cells = np.dstack([rows, np.diff(rows, append=0.0)])
        gains = np.diff(cells, axis=0, append=cells[-1:])
        self._cells = np.dstack([cells, gains]).reshape(-1, 4).astype(np.float32)

    def stiffness(self, curvature: Floats, cracked: Floats) -> Floats:
        """``curvature`` is a multiple of the gross section's at Mcr; ``cracked`` is Icr/Ig."""
        return self.in_rows(curvature, self.rows(cracked))

    @staticmethod
    def rows(cracked: Floats) -> Floats:
        """Where each Icr/Ig lies among the rows of the table."""
        scale = (ROWS - 1) / math.log(LEAST_STIFFNESS)
        return np.asarray(scale * np.log(cracked.clip(LEAST_STIFFNESS, 1.0)))

    def in_rows(self, curvature: Floats, rows: Floats) -> Floats:
        """As ``stiffness``, for sections whose ``rows`` are known."""
        kept = np.ones(curvature.shape, curvature.dtype)
        beyond, columns = np.flatnonzero(curvature > self.onset), len(_LOG_RATIOS)
        column = np.log(curvature.take(beyond)) * (1 / STEP) + BELOW
        column, row = np.minimum(column, columns - 1.001), rows.take(beyond)
        i, j = np.floor(row), np.floor(column)
        value, slope, gain, slope_gain = self._cells.take((columns * i + j).astype(int), axis=0).T
        column -= j
        found = value + column * slope + (row - i) * (gain + column * slope_gain)
        kept.ravel()[beyond] = np.exp(found)
        return kept
