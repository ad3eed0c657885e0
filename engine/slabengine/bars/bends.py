"""The radius of a modelled bar's bends."""

import math
from collections.abc import Sequence

import numpy as np

from slabengine.model.bars import XYZ

STEEPEST_CHORDS = math.radians(50)  # a sharper turn is a corner that was not rounded
SLIGHTEST = math.radians(2)
SAME_CHORD = 0.05
LONGEST_CHORD = 8  # diameters


def tightest_bend(path: Sequence[XYZ], diameter: float) -> float | None:
    """The inside radius; None if no bend is drawn as an arc, which is a run of equal chords."""
    if len(path) < 4:
        return None
    steps = np.diff(np.array(path), axis=0)
    lengths = np.maximum(np.linalg.norm(steps, axis=1), 1e-9)
    first, second = lengths[:-1], lengths[1:]
    turns = np.arccos(((steps[:-1] * steps[1:]).sum(axis=1) / (first * second)).clip(-1, 1))
    arcs = (np.abs(first / second - 1) < SAME_CHORD) & (first < LONGEST_CHORD * diameter)
    arcs &= (turns > SLIGHTEST) & (turns < STEEPEST_CHORDS)
    if not arcs.any():
        return None
    return float((first[arcs] / (2 * np.sin(turns[arcs] / 2))).min() - diameter / 2)
