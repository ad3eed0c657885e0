"""The dimensions by which a bar is bent."""

import math
from collections.abc import Sequence
from itertools import pairwise
from typing import NamedTuple

from slabengine.model.bars import XYZ

LONGEST_CHORD = 3.9  # diameters; a longer segment is a straight leg, and no part of a bend
BEND_STEP = 5  # degrees, to which a bend is rounded


class Bending(NamedTuple):
    """A bar from one end to the other. Hooks and stirrups turn the same way at every bend."""

    legs: tuple[float, ...]  # A, B, C...: each straight part, to the outside of its bends
    bends: tuple[int, ...]  # between them, in degrees


def bending_of(path: Sequence[XYZ], diameter: float) -> Bending:
    """Read from the end with the longer leg, so that a bar and its mirror image are alike."""
    segments = [(a, b) for a, b in pairwise(path) if a != b]
    lengths = [math.dist(a, b) for a, b in segments]
    if len(segments) < 2:
        return Bending((sum(lengths),), ())
    ways = [_direction(*each, length) for each, length in zip(segments, lengths, strict=True)]
    turns = [math.degrees(math.acos(max(min(_dot(a, b), 1.0), -1.0))) for a, b in pairwise(ways)]
    straight = _straight_segments(lengths, diameter)
    bends = [BEND_STEP * round(sum(turns[a:b]) / BEND_STEP) for a, b in pairwise(straight)]
    return _longer_leg_first(_legs(segments, ways, straight, diameter), bends)


def _straight_segments(lengths: list[float], diameter: float) -> list[int]:
    """Those that are no chord of a bend. The first and the last never are."""
    last = len(lengths) - 1
    return [i for i, n in enumerate(lengths) if n > LONGEST_CHORD * diameter or i in (0, last)]


def _legs(
    segments: list[tuple[XYZ, XYZ]], ways: list[list[float]], straight: list[int], diameter: float
) -> list[float]:
    """The length of each straight segment with the bends at its ends, to their outside."""
    last, legs = len(segments) - 1, []
    for before, own, after in zip(
        [-1, *straight], straight, [*straight[1:], last + 1], strict=False
    ):
        along = [_dot(point, ways[own]) for ends in segments[before + 1 : after] for point in ends]
        legs.append(max(along) - min(along) + diameter / 2 * ((own > 0) + (own < last)))
    return legs


def _direction(start: XYZ, end: XYZ, length: float) -> list[float]:
    return [(q - p) / length for p, q in zip(start, end, strict=True)]


def _longer_leg_first(legs: list[float], bends: list[int]) -> Bending:
    rounded = [round(leg, 3) for leg in legs]
    if rounded < rounded[::-1]:
        legs, bends = legs[::-1], bends[::-1]
    return Bending(tuple(legs), tuple(bends))


def _dot(a: Sequence[float], b: Sequence[float]) -> float:
    return a[0] * b[0] + a[1] * b[1] + a[2] * b[2]
