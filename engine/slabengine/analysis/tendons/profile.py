"""The curve through a tendon's points: parabolas that meet smoothly."""

from itertools import pairwise

import numpy as np
import scipy  # which loads its parts when they are first used

from slabengine.analysis.arrays import Floats

LEVEL = 1e-7  # a smaller rise is none
RIPPLE = 0.003  # a drawn tendon that turns back by less has no high or low point there
Parabola = tuple[float, float, float, float]  # its first station; half its curvature, slope, level


def profile(stations: Floats, levels: Floats, inflection: float) -> "scipy.interpolate.PPoly":
    """The level at any station.

    The tendon is level at its high and low points, and curves the other way for ``inflection`` of
    a span on each side of a high one. With no such share, the spans meet at an angle.
    """
    highs = high_points(levels) if inflection or len(levels) > 3 else []
    if inflection:
        slopes = _turning_slopes(stations, levels, highs)
        pieces = _parabolas(stations, levels, slopes, _joints(stations, highs, inflection))
    else:
        pieces = []
        for first, last in pairwise([0, *highs, len(levels) - 1]):
            x, z = stations[first : last + 1], levels[first : last + 1]
            pieces += _parabolas(x, z, _free_slopes(x, z), (x[1:] + x[:-1]) / 2)
    table = np.array(pieces)
    return scipy.interpolate.PPoly(table[:, 1:].T, np.append(table[:, 0], stations[-1]))


def high_points(levels: Floats) -> list[int]:
    """The points between the ends at which the tendon stops rising, or starts to fall."""
    rises = np.diff(levels)
    before, after = rises[:-1], rises[1:]
    high = (before > -LEVEL) & (after < LEVEL) & (before - after > LEVEL)
    return [int(index) + 1 for index in np.flatnonzero(high)]


def turning_points(levels: Floats) -> list[int]:
    """The ends, and the high and low points between them."""
    turns, extreme, sense = [0], 0, 0.0
    for index, level in enumerate(levels.tolist()):
        rise = level - levels[extreme]
        if rise * sense > 0:
            extreme = index
        elif abs(rise) > RIPPLE:
            turns += [extreme] if sense else []
            extreme, sense = index, np.sign(rise)
    return [*turns, len(levels) - 1]


def _free_slopes(stations: Floats, levels: Floats) -> Floats:
    """At each point, that of the parabola through it and its neighbours."""
    return np.asarray(np.gradient(levels, stations, edge_order=2 if len(levels) > 2 else 1))


def _turning_slopes(stations: Floats, levels: Floats, highs: list[int]) -> Floats:
    """Level at turning points, and at the tip of a cantilever. Other ends close one parabola."""
    slopes, chords = _free_slopes(stations, levels), np.diff(levels) / np.diff(stations)
    if len(levels) > 2:
        slopes[1:-1] *= chords[:-1] * chords[1:] > 0
        slopes[0] = 0.0 if 1 in highs else 2 * chords[0] - slopes[1]
        slopes[-1] = 0.0 if len(levels) - 2 in highs else 2 * chords[-1] - slopes[-2]
    return slopes


def _joints(stations: Floats, highs: list[int], inflection: float) -> Floats:
    """Between each two points, where their parabolas meet. A cantilever is half a span."""
    joints = (stations[1:] + stations[:-1]) / 2
    for first, last in pairwise([0, *highs, len(stations) - 1]):
        reach = inflection * (stations[last] - stations[first]) * (2 if last == first + 1 else 1)
        if first in highs:
            joints[first] = min(stations[first] + reach, joints[first])
        if last in highs:
            joints[last - 1] = max(stations[last] - reach, joints[last - 1])
    return joints


def _parabolas(stations: Floats, levels: Floats, slopes: Floats, joints: Floats) -> list[Parabola]:
    """Two between each pair of points, with a common tangent at their joint."""
    pieces = []
    for i, joint in enumerate(joints):
        a, b = joint - stations[i], stations[i + 1] - joint
        slope = (2 * (levels[i + 1] - levels[i]) - a * slopes[i] - b * slopes[i + 1]) / (a + b)
        level = levels[i] + a * (slopes[i] + slope) / 2
        pieces.append((stations[i], (slope - slopes[i]) / (2 * a), slopes[i], levels[i]))
        pieces.append((joint, (slopes[i + 1] - slope) / (2 * b), slope, level))
    return pieces
