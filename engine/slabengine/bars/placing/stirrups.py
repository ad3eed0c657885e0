"""The shapes of stirrups and ties, as points (over, down) from the top corner of their axis."""

import numpy as np

from slabengine.bars.arrays import Array

HOOK_TAIL = 6  # diameters, after a 135° bend
BEND_RADIUS = 2.5  # diameters, to the axis
HOOK_POINTS = 5
# Round a stirrup: each corner as (over, down), with the angles of the points of its bend.
_CORNERS = (
    ((0, 0), (315, 270, 225, 180)),
    ((0, 1), (180, 135, 90)),
    ((1, 1), (90, 45, 0)),
    ((1, 0), (0, 315, 270)),
    ((0, 0), (270, 225, 180, 135)),
)
_TURNS = np.radians([turn for _, degrees in _CORNERS for turn in degrees])
_AT_CORNER = np.array([corner for corner, degrees in _CORNERS for _ in degrees])
_ROUND_BEND = np.column_stack([np.cos(_TURNS), np.sin(_TURNS)])


def closed_stirrup(width: float, height: float, bar: float) -> Array:
    """A loop whose two hooks point in from one top corner. A third column takes them out of its
    plane, so that they pass each other."""
    size = np.array([width, height])
    radius = min(BEND_RADIUS * bar, width / 3, height / 3)
    flat = radius + _AT_CORNER * (size - 2 * radius) + radius * _ROUND_BEND
    tail = min(HOOK_TAIL * bar / np.sqrt(2), min(width, height) - 2 * radius)
    flat = np.vstack([flat[0] + tail, flat, flat[-1] + tail])
    aside = np.zeros(len(flat))
    aside[: HOOK_POINTS - 1], aside[1 - HOOK_POINTS :] = -bar / 8, bar / 8
    aside[[0, -1]] = -bar / 2, bar / 2
    return np.column_stack([flat, aside])


def tie(height: float, bar: float) -> Array:
    """One leg with a 135° hook at each end, folded along the beam so that it fits any web."""
    tail = min(HOOK_TAIL * bar / np.sqrt(2), height / 3)
    return np.array([(0, tail, tail), (0, 0, 0), (0, height, 0), (0, height - tail, tail)])
