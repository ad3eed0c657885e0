"""A column's effective lengths, from what holds its ends."""

import math
from functools import lru_cache
from typing import NamedTuple

import numpy as np

from slabengine.analysis.arrays import Floats
from slabengine.columns.ends import FloorAtEnd, floor_at_head, floor_under
from slabengine.columns.framing import (
    AT_FACE,
    CRACKED_BEAM,
    CRACKED_COLUMN,
    CRACKED_SLAB,
    FLANGED,
    SHORTEST_SPAN,
    column_in,
    flexural_stiffness,
    head_of,
    in_axes_of,
    joint_stiffness,
    kept,
    of_concrete,
)
from slabengine.members import LoadedMember
from slabengine.members.moments import turned
from slabengine.units import MM

FOUNDATION, PINNED = 1.0, 1e3  # ψ
SHORTEST_CLEAR = 0.1
SKEW = 0.25  # the cosine from which a beam holds a column along an axis


class EffectiveLengths(NamedTuple):
    """Along each of a column's axes."""

    clear: Floats
    head: Floats  # ψ
    foot: Floats
    braced: Floats  # k
    sway: Floats


def k_braced(psi_a: float, psi_b: float) -> float:
    """The alignment chart of a braced column, as NTC-BC Fig. 1.1 gives it in closed form."""
    a, b = ((0.4 + psi) / (0.8 + psi) for psi in (psi_a, psi_b))
    return 1.35 - math.sqrt(1.35 * (1.35 - a - b) + (a * a + b * b) / 2)


@lru_cache(maxsize=1024)
def k_sway(psi_a: float, psi_b: float) -> float:
    """The alignment chart of a column that sways: NTC-BC (1.18), solved for π/k."""

    def unbalance(u: float) -> float:
        return (psi_a * psi_b * u * u - 36) * math.sin(u) - 6 * (psi_a + psi_b) * u * math.cos(u)

    low, high = 1e-6, math.pi
    while high - low > 1e-12:
        middle = (low + high) / 2
        low, high = (middle, high) if unbalance(middle) < 0 else (low, middle)
    return math.pi / high


@kept
def lengths_of(loaded: LoadedMember) -> EffectiveLengths:
    head, foot = _psi(loaded), np.full(2, FOUNDATION)
    if below := column_in(loaded.below):
        # With no checked floor between them, only the column under it holds its foot from turning.
        continued = foot + 2 * below.member.height / loaded.member.height
        foot = in_axes_of(loaded, below, _psi(below)) if below.floor else continued
    elif not of_concrete(loaded.below) and (under := floor_under(loaded)):
        column = CRACKED_COLUMN * flexural_stiffness(loaded)
        foot = np.maximum(column / np.maximum(_restraint(loaded, under), column / PINNED), foot)
    clear = np.maximum(loaded.member.height - head_of(loaded).depths, SHORTEST_CLEAR)
    return _lengths(clear, head, foot)


@kept
def lengths_through(loaded: LoadedMember) -> EffectiveLengths:
    """Of a column together with those under it whose heads are not held."""
    own, lowest = lengths_of(loaded), loaded
    clear, foot, free = own.clear, own.foot, np.full(2, True)
    while (below := column_in(lowest.below)) and below.member.top < lowest.member.top:
        free = free & (in_axes_of(loaded, below, _is_held(below)) == 0)
        if not free.any():
            break
        clear, lowest = clear + free * below.member.height, below
        foot = np.where(free, in_axes_of(loaded, below, lengths_of(below).foot), foot)
    return _lengths(clear, own.head, foot)


def _is_held(loaded: LoadedMember) -> Floats:
    """1 along each axis in which a slab holds its head, or a beam that runs that way."""
    if not loaded.floor or loaded.floor.floor.outline.dwithin(loaded.member.section, AT_FACE):
        return np.full(2, 1.0 if loaded.floor else 0.0)
    ways = [np.subtract(beam.end, beam.start) for beam in floor_at_head(loaded).beams]
    parts = np.abs(np.reshape(ways, (-1, 2)) @ turned(head_of(loaded).axes.angle))
    return np.asarray((parts >= SKEW * np.hypot(*parts.T)[:, None]).any(axis=0), float)


def _restraint(loaded: LoadedMember, under: FloorAtEnd) -> Floats:
    """EI/l of the floor that a column is planted on, as one span that it stands anywhere in."""
    modulus, slab = loaded.code.loading.modulus, under.slab
    by_slab, by_beams = 0.0, np.zeros(2)
    if slab:
        solid = slab.ribs.width / slab.ribs.spacing if slab.ribs else 1.0
        by_slab = CRACKED_SLAB * modulus(slab.concrete) * solid * slab.thickness**3 / 12 / 3
    for beam in under.concrete_beams:
        along = np.subtract(beam.end, beam.start) @ under.axes / max(beam.length, MM)
        rigidity = CRACKED_BEAM * FLANGED * modulus(beam.concrete) * beam.width * beam.depth**3
        by_beams += rigidity / 12 / max(beam.length, SHORTEST_SPAN) * along**2
    return np.maximum(by_beams, by_slab)


def _lengths(clear: Floats, head: Floats, foot: Floats) -> EffectiveLengths:
    ends = list(zip(head.round(3).tolist(), foot.round(3).tolist(), strict=True))
    braced, sway = (np.array([k(*pair) for pair in ends]) for k in (k_braced, k_sway))
    return EffectiveLengths(clear, head, foot, braced, sway)


@kept
def _psi(loaded: LoadedMember) -> Floats:
    """At its head."""
    columns = CRACKED_COLUMN * joint_stiffness(loaded)
    return np.asarray(columns / np.maximum(head_of(loaded).restraint, columns / PINNED))
