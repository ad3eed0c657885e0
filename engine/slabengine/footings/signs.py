"""Signs for the earthquake's forces, which must act together on a footing with several members.

Combined modes give only magnitudes. Each takes the sign that it has when the building is pushed
one way, with a share of a push across that.
"""

from dataclasses import replace
from itertools import product

import numpy as np

from slabengine.analysis.arrays import Floats
from slabengine.members import EarthquakeActions
from slabengine.members.earthquake import SwayForces
from slabengine.members.moments import turned

ACROSS = 0.3
SENSES = tuple(product((1.0, -1.0), (ACROSS, -ACROSS)))


def at_foot(sway: SwayForces) -> Floats:
    """By row: the axial force, both moments and both shears."""
    return np.column_stack([sway.axial, sway.foot, sway.shear])


def pushed(earthquake: EarthquakeActions) -> EarthquakeActions:
    """With signed forces, from pushes along the world's x and y that grow with height."""
    model = earthquake.model
    levels = np.array([each.elevation for each in model.diaphragms])
    rise = levels - levels.min() + max(storey.height for storey in model.storeys)
    pushes = (model.masses[:, 0] * rise)[None, :, None] * np.eye(3)[:2, None, :]
    return replace(earthquake, response=model.static(pushes), names=("x", "y"), magnitudes=False)


def signed(magnitudes: Floats, pushes: Floats, angle: float) -> Floats:
    """From (member, case, force) and (member, push, force), each case in each of `SENSES`.

    ``angle`` is that of the building's axes. Every force reaches its magnitude in some sense.
    """
    pushes = np.einsum("pq,mpf->qmf", turned(angle), pushes)
    sizes = np.abs(pushes).reshape(2, -1)
    likeness = sizes / np.maximum(np.linalg.norm(sizes, axis=1, keepdims=True), 1e-12)
    rows = []
    for case in magnitudes.swapaxes(0, 1):
        axis = int((likeness @ case.ravel()).argmax())
        main, other = pushes[axis], pushes[1 - axis]
        whole = np.maximum(np.abs(main) + ACROSS * np.abs(other), 1e-12)
        rows += [case * (sense * main + share * other) / whole for sense, share in SENSES]
    return np.stack(rows, axis=1)
