"""How much of its yield force a bar has at a section: by length, by a hook, or by a long leg."""

from collections.abc import Callable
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
    ld = _straight_length(rules, bond, welded)
    least = _least_length(rules, bond, welded, ld)
    first, second = (_one_side(rules, bond, ld, least, side) for side in (before, after))
    is_first = first.share <= second.share
    lengths = (np.where(is_first, *each) for each in zip(first[1:], second[1:], strict=True))
    return Development(np.minimum(np.minimum(first.share, second.share), 1.0), *lengths)


def shares(
    rules: BarProvisions,
    bond: Bond,
    welded: Array,
    runs: Array,
    embedment: Callable[[Array, Array], Embedment],
) -> Array:
    """The `share` of `weaker_side` alone. Most ``runs``, as (side, bar), are a whole development
    length, so only the ``embedment`` of the others is asked for."""
    ld = _straight_length(rules, bond, welded)
    side, bar = np.nonzero(runs < ld)
    bond, ld, share = _of_some(bond, bar), ld[bar], np.ones(runs.shape)
    least = _least_length(rules, bond, welded[bar], ld)
    share[side, bar] = _one_side(rules, bond, ld, least, embedment(side, bar)).share
    return np.asarray(share.min(axis=0, initial=1.0))


def _least_length(rules: BarProvisions, bond: Bond, welded: Array, ld: Array) -> Array:
    """To which excess steel may bring ld."""
    if not rules.excess_shortens(bond):
        return ld
    return np.asarray(np.minimum(ld, np.where(welded, SHORTEST_MESH, SHORTEST_BAR)))


def _straight_length(rules: BarProvisions, bond: Bond, welded: Array) -> Array:
    ld = rules.tension_length(bond)
    return np.asarray(np.where(welded, rules.mesh_length(bond), ld) if welded.any() else ld)


def _of_some(bond: Bond, rows: Array) -> Bond:
    return Bond._make(np.asarray(each)[rows] if np.ndim(each) else each for each in bond)


def _one_side(
    rules: BarProvisions, bond: Bond, ld: Array, least: Array, side: Embedment
) -> Development:
    has_hook = np.isfinite(side.hook)
    rows = np.flatnonzero(has_hook)
    bent = _of_some(bond._replace(looped=side.looped > 0, lean=side.lean), rows)
    ldh, shortest = ld.copy(), least.copy()
    ldh[rows], shortest[rows] = rules.hook_length(bent), rules.shortest_hook(bent)
    length = np.maximum(side.run + np.where(has_hook, side.hook, side.more), 0.0)
    by_hook = length / ldh * (has_hook & (length >= shortest - TOLERANCE))
    found = Development(
        np.maximum(np.maximum(length / ld, by_hook), _at_free_edge(side, has_hook)),
        length,
        ldh,
        shortest,
        length + (has_hook & (length > 0)) * HOOK_TAIL * bond.diameter,
        length,
    )
    # A leg that has a whole development length after a bend anchors the bar where a hook cannot.
    leg = side.more - side.hook
    turned = (leg >= ld - TOLERANCE) & (by_hook < 1)
    if not turned.any():
        return found
    turned &= length >= rules.bend_radius(bond)
    return found._replace(
        share=np.maximum(found.share, turned),
        embedment=np.where(turned, leg, length),
        needed=np.where(turned, ld, ldh),
        shortest=np.where(turned, least, shortest),
    )


def _at_free_edge(side: Embedment, has_hook: Array) -> Array:
    beyond_support = side.run < side.free - SUPPORT_FACE
    return np.asarray(np.maximum(has_hook, STRAIGHT_AT_FREE_EDGE) * beyond_support)
