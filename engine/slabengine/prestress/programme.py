"""The whole numbers of strands that meet linear limits with the least steel."""

from typing import Any, NamedTuple

import numpy as np
import scipy
from scipy import sparse

from slabengine.analysis.arrays import Floats
from slabengine.analysis.plate.linework import Ints

PENALTY = 100.0  # a limit missed by all of itself costs this many times the least strands
MOST_NODES = 200  # of the search for whole numbers
# A strand costs this much more for each step of strands per width that its frame has already.
# That keeps like frames alike, where one of them could do the work of the others.
CROWDING, DENSITY_STEP, STEPS = 0.1, 0.25, 24


class LinearLimits(NamedTuple):
    """Rows of ``shares @ x ≤ room``, in units of each limit."""

    shares: Floats
    room: Floats


def least_steel(
    limits: LinearLimits, lengths: Floats, widths: Floats, least: Ints, most: Floats
) -> Ints:
    """For sets of tendons of these lengths, which carry these widths of floor.

    A limit that no strands meet is missed by as little as is worth it. The unknowns are each
    set's strands, their parts by step of density, and by how much each limit is missed.
    """
    helped = np.abs(limits.shares).max(axis=1) > 1e-9
    shares, room = limits.shares[helped], limits.room[helped]
    sets, rows = sparse.eye_array(len(least)), sparse.eye_array(len(room))
    blocks: list[list[Any]] = [
        [sparse.csr_array(shares * (np.abs(shares) > 1e-7)), None, -rows],
        [sets, -sparse.kron(sets, np.ones((1, STEPS))), None],
    ]
    steps = np.outer(widths, np.append(np.full(STEPS - 1, DENSITY_STEP), np.inf)).ravel()
    prices = np.outer(lengths, 1 + CROWDING * np.arange(STEPS)).ravel()
    others = np.zeros(len(steps) + len(room))
    found = scipy.optimize.milp(
        np.concatenate([0 * lengths, prices, np.full(len(room), PENALTY * (lengths @ least))]),
        integrality=np.append(np.ones(len(least)), others),
        bounds=scipy.optimize.Bounds(
            np.append(least, others), np.concatenate([most, steps, np.full(len(room), np.inf)])
        ),
        constraints=scipy.optimize.LinearConstraint(
            sparse.block_array(blocks), ub=np.append(room, 0 * lengths)
        ),
        options={"node_limit": MOST_NODES},
    )
    return least if found.x is None else found.x[: len(least)].round().astype(np.int64)
