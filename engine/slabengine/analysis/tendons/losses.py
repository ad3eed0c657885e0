"""The stress that a tendon loses to friction, seating, shortening and time."""

from typing import NamedTuple

import numpy as np
import scipy

from slabengine.analysis.arrays import Floats
from slabengine.analysis.tendons.path import TendonPath
from slabengine.model.tendons import JackedEnds, Tendon
from slabengine.units import INCH, MPA

ONE_JACK = 36.0  # a longer tendon is stressed from both ends

# Zia, Preston, Scott and Workman (1979), as recalled, for strand of low relaxation.
SEQUENCE = 0.5  # tendons are stressed one by one, so on average each feels half the shortening
CREEP = 1.6
SHRINKAGE = 8.2e-6 * 0.85  # per point of humidity under 100, when stressed at three days
HUMIDITY = 70.0
RELAXATION, RELAXATION_RELIEF = 34.5 * MPA, 0.04


class Seated(NamedTuple):
    """Stresses at a path's stations."""

    jacked: Floats  # with the jack's full force on
    seated: Floats
    elongation: float  # at the jacks together, before seating


class HostConcrete(NamedTuple):
    """What the losses in the concrete depend on."""

    precompression: float
    early_modulus: float
    modulus: float
    thickness: float


def jacked_ends(tendon: Tendon) -> JackedEnds:
    return tendon.stressing.ends or ("both" if tendon.length > ONE_JACK else "start")


def after_friction(jack: float, mu: float, angle: Floats, wobble: float, length: Floats) -> Floats:
    """The stress at a length from the jack, after turning through an angle."""
    return np.asarray(jack * np.exp(-mu * angle - wobble * length))


def stress_and_seat(path: TendonPath, jack: float) -> Seated:
    """Each end in turn is jacked and seated. Friction reverses where the strand slips back."""
    system, stations, angle = path.tendon.stressing, path.stations, path.turned
    ways = {"start": (angle, stations), "end": (angle[-1] - angle, stations[-1] - stations)}
    ends = jacked_ends(path.tendon)
    jacked, seated = np.zeros((2, len(stations)))
    stretch = 0.0
    for turned, length in ways.values() if ends == "both" else [ways[ends]]:
        pull = after_friction(jack, system.mu, turned, system.wobble, length)
        held, jacked = np.maximum(seated, pull), np.maximum(jacked, pull)
        stretch += float((held - seated) @ path.lengths)
        seated = _seat(held, jack / pull, path.lengths, system.seating * system.strand.modulus)
    return Seated(jacked, seated, stretch / system.strand.modulus)


def _seat(held: Floats, rise: Floats, lengths: Floats, slip: float) -> Floats:
    """The stress that has lost the area ``slip``, and grows away from the anchor by ``rise``."""

    def excess(at_anchor: float) -> float:
        return float(np.maximum(held - at_anchor * rise, 0.0) @ lengths) - slip

    if slip <= 0:
        return held
    if excess(0.0) <= 0:
        return 0 * held
    return np.minimum(held, scipy.optimize.brentq(excess, 0.0, held.max(), xtol=1e-3) * rise)


def shortening_loss(modulus: float, host: HostConcrete) -> float:
    """From the concrete's elastic shortening, in strand of this modulus."""
    return SEQUENCE * modulus / host.early_modulus * host.precompression


def long_term_loss(modulus: float, host: HostConcrete) -> float:
    """Creep, shrinkage and relaxation together."""
    creep = CREEP * modulus / host.modulus * host.precompression
    size = max(1 - 0.06 * host.thickness / 2 / INCH, 0.5)
    shrinkage = SHRINKAGE * modulus * size * (100 - HUMIDITY)
    others = creep + shrinkage + shortening_loss(modulus, host)
    return creep + shrinkage + max(RELAXATION - RELAXATION_RELIEF * others, 0.0)
