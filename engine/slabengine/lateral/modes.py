"""Natural modes, and their combination."""

from dataclasses import dataclass

import numpy as np
from scipy.linalg import eigh

from slabengine.analysis.arrays import Floats

DAMPING = 0.05
MASSLESS = 1e-13  # of the first mode's 1/ω²: what is under it is round-off
SAME_PERIOD = 1e-6


@dataclass(frozen=True, eq=False)
class Modes:
    """Longest period first. The three ground motions are along x, along y and about z."""

    periods: Floats
    shapes: Floats  # (mode, diaphragm, 3), each of unit modal mass
    participation: Floats  # (mode, ground motion)
    shares: Floats  # (mode, ground motion): of the mass, or of the rotary inertia


def natural_modes(flexibility: Floats, masses: Floats) -> tuple[Floats, Floats]:
    """Periods, and shapes of unit modal mass as (mode, unknown). An unknown may have no mass."""
    root = np.sqrt(masses)
    values, vectors = eigh(root[:, None] * flexibility * root)
    real = np.flatnonzero(values > MASSLESS * values[-1])[::-1]
    shapes = flexibility @ (root[:, None] * vectors[:, real]) / values[real]
    return 2 * np.pi * np.sqrt(values[real]), shapes.T


def diaphragm_modes(flexibility: Floats, masses: Floats, centres: Floats) -> Modes:
    """``masses`` is (diaphragm, 3): the mass twice, and the rotary inertia."""
    periods, shapes = natural_modes(flexibility, masses.ravel())
    arms = centres - np.average(centres, axis=0, weights=masses[:, 0])
    ground = np.tile(np.eye(3), (len(masses), 1, 1))
    ground[:, 0, 2], ground[:, 1, 2] = -arms[:, 1], arms[:, 0]
    ground = ground.reshape(-1, 3)
    inertia = masses.reshape(-1, 1) * ground
    shapes = _along_axes(periods, shapes, inertia)
    participation, totals = shapes @ inertia, (inertia * ground).sum(axis=0)
    shares = participation**2 / np.where(totals > 0, totals, 1.0)
    return Modes(periods, shapes.reshape(len(periods), -1, 3), participation, shares)


def _along_axes(periods: Floats, shapes: Floats, inertia: Floats) -> Floats:
    """Modes of one period mix freely: of them, the first takes all that moves along x."""
    breaks = np.flatnonzero(periods[1:] < (1 - SAME_PERIOD) * periods[:-1]) + 1
    turned = []
    for group in np.split(shapes, breaks):
        mixing, factors = np.linalg.qr(group @ inertia, mode="complete")
        largest = factors[np.arange(len(group)), np.abs(factors).argmax(axis=1)]
        turned.append(np.where(largest < 0, -1.0, 1.0)[:, None] * (mixing.T @ group))
    return np.concatenate(turned)


def correlation(periods: Floats, damping: float = DAMPING) -> Floats:
    """Der Kiureghian's ρij, for modes of equal damping."""
    ratio = periods[:, None] / periods
    above = 8 * damping**2 * (1 + ratio) * ratio**1.5
    return np.asarray(above / ((1 - ratio**2) ** 2 + 4 * damping**2 * ratio * (1 + ratio) ** 2))


def cqc(values: Floats, periods: Floats, damping: float = DAMPING) -> Floats:
    """The complete quadratic combination over the first axis, which runs over the first modes."""
    rho = correlation(np.asarray(periods)[: len(values)], damping)
    return np.asarray(np.sqrt(np.maximum((values * np.tensordot(rho, values, 1)).sum(axis=0), 0)))
