"""Where the slab lifts off masonry and other loose bearings, which take no tension.

The contact is found once, under the full factored load. A spring that has lifted keeps just the
stiffness at which it pulls with the weight that stands on it, so the model stays linear.
"""

from dataclasses import replace

import numpy as np

from slabengine.analysis.arrays import Floats
from slabengine.analysis.plate.model import PlateModel
from slabengine.analysis.plate.solve import (
    add_up,
    factorised,
    solve,
    stands,
    stiffness_matrix,
)
from slabengine.analysis.plate.stability import tipping
from slabengine.analysis.plate.supports import Springs
from slabengine.codes.rules.loading import LoadingProvisions

MAX_ROUNDS = 20
SETTLED = 1e-3  # stop when the tension left in the bearings is this share of the load
SLACK = 1e-7  # share of its stiffness that a lifted spring keeps while the contact is sought


def with_lift_off(model: PlateModel, loading: LoadingProvisions) -> PlateModel:
    """The model with no tension in its loose bearings.

    A piece that tips under any pattern fails, and is analysed as tied down, which is its remedy.
    Left to lift, it would hang each pattern on the few springs that the full load still presses.
    """
    solution = model.solution
    totals = solution.loads.by_triangle(solution.mesh).sum(axis=0)
    heaviest = np.abs(model.patterns.full(totals)).argmax()
    factors = model.patterns.factors(model.patterns.combinations[heaviest])
    tolerance = SETTLED * abs(totals @ factors)
    springs = Springs.joined(model.springs)
    hold = loading.stabilising_factor * springs.hold_down
    reactions = springs.forces(solution.displacements)[:, 0] @ factors
    if _excess_tension(reactions, hold).sum() <= tolerance:
        return model
    hold[tipping(model, loading)] = np.inf
    if _excess_tension(reactions, hold).sum() <= tolerance:
        return model
    shares = _shares_kept(model, springs, hold, factors, reactions, tolerance)
    if shares is None:
        return model
    count = len(model.columns.nodes)
    columns, walls = model.columns.scaled(shares[:count]), model.walls.scaled(shares[count:])
    solution = solve(model.body, (columns, walls), solution.loads)
    return replace(model, columns=columns, walls=walls, solution=solution)


def _excess_tension(reactions: Floats, hold: Floats) -> Floats:
    return np.maximum(-reactions - hold, 0.0)


def _shares_kept(
    model: PlateModel,
    springs: Springs,
    hold: Floats,
    factors: Floats,
    reactions: Floats,
    tolerance: float,
) -> Floats | None:
    """The share of its stiffness that each spring keeps; ``None`` if the floor tips over.

    ``reactions`` are always those that the springs would give if they were all attached.
    """
    mesh = model.body.mesh
    size = 3 * len(mesh.nodes)
    plate = stiffness_matrix(model.body, ())
    applied = model.solution.applied @ factors[:, None]
    for _ in range(MAX_ROUNDS):
        lifted = _excess_tension(reactions, hold) > 0
        matrix = plate + springs.scaled(np.where(lifted, SLACK, 1.0)).matrix(size)
        weights = add_up(3 * springs.nodes[lifted], hold[lifted, None], size)
        moved = factorised(matrix).solve(applied + weights)
        reactions = springs.forces(moved.reshape(-1, 3, 1))[:, 0, 0]
        misfit = np.where(lifted, reactions + hold, -reactions - hold)
        if misfit.clip(0).sum() <= tolerance:
            break
    if not stands(mesh, (springs.scaled(np.where(lifted, 0.0, 1.0)),)):
        return None
    raised = lifted & (reactions < -hold)
    return np.divide(hold, -reactions, out=np.ones(len(hold)), where=raised)
