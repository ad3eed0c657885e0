"""How much of its yield force a bar has at a section: by length, by a hook, or by a long leg."""

from typing import NamedTuple

import numpy as np

from slabengine.bars.arrays import Array
from slabengine.codes.rules.bars import BarProvisions, Bond
from slabengine.units import MM

TOLERANCE = 1 * MM
SHORTEST_BAR, SHORTEST_MESH = 300 * MM, 200 * MM  # to which excess steel may bring a length
HOOK_TAIL = 12  # diameters
# Beside a free edge, bars resist twisting alone: a hooked one counts in full, and a straight one by
STRAIGHT_AT_FREE_EDGE = 0.5
SUPPORT_FACE = 60 * MM  # a section this near to a support bends, however short the overhang


class Embedment(NamedTuple):
    """What each bar has on one side of a section."""

    run: Array  # to the end of its straight run
    more: Array  # the length of bar after that
    hook: Array  # from there to the outside of a hook; inf: none
    looped: Array
    lean: Array
    free: Array  # from an end at a free edge back to the first support; else -inf


class Development(NamedTuple):
    """For each bar. The lengths are those of `Provided`."""

    share: Array
    embedment: Array
    needed: Array
    shortest: Array
    with_hook: Array
    straight: Array


def weaker_side(
    rules: BarProvisions, bond: Bond, welded: Array, before: Embedment, after: Embedment
) -> Development:
    ld = rules.tension_length(bond)
    if welded.any():
        ld = np.where(welded, rules.mesh_length(bond), ld)
    least = np.minimum(ld, np.where(welded, SHORTEST_MESH, SHORTEST_BAR))
    if not rules.excess_shortens(bond):
        least = np.maximum(least, ld)
    first, second = (_one_side(rules, bond, ld, least, side) for side in (before, after))
    weaker = Development._make(np.where(first.share <= second.share, first, second))
    return weaker._replace(share=np.minimum(weaker.share, 1.0))


def _one_side(
    rules: BarProvisions, bond: Bond, ld: Array, least: Array, side: Embedment
) -> Development:
    has_hook, bent = np.isfinite(side.hook), bond._replace(looped=side.looped > 0, lean=side.lean)
    rows = np.flatnonzero(has_hook)
    bent = Bond._make(np.asarray(each)[rows] if np.ndim(each) else each for each in bent)
    ldh, shortest = ld.copy(), least.copy()
    ldh[rows], shortest[rows] = rules.hook_length(bent), rules.shortest_hook(bent)
    length = np.maximum(side.run + np.where(has_hook, side.hook, side.more), 0.0)
    by_hook = np.where(has_hook & (length >= shortest - TOLERANCE), length / ldh, 0.0)
    # A leg that has a whole development length after a bend anchors the bar where a hook cannot.
    leg = side.more - side.hook
    turned = (leg >= ld - TOLERANCE) & (length >= rules.bend_radius(bond)) & (by_hook < 1)
    at_free_edge = np.where(has_hook, 1.0, STRAIGHT_AT_FREE_EDGE) * (
        side.run < side.free - SUPPORT_FACE
    )
    hooked = has_hook & ~turned
    return Development(
        np.maximum.reduce([length / ld, by_hook, at_free_edge, turned]),
        np.where(turned, leg, length),
        np.where(hooked, ldh, ld),
        np.where(hooked, shortest, least),
        length + (has_hook & (length > 0)) * HOOK_TAIL * bond.diameter,
        length,
    )
