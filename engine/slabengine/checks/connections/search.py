"""The search for the least size that works."""

import math
from collections.abc import Callable

NO_DEMAND = 1e-9  # as a ratio


def least_that_works(ratio: Callable[[int], float], low: int, high: int) -> int | None:
    """The least number in a range, from zero up, whose ratio of demand to capacity is at most one.

    Strength grows about evenly with size, so the last two trials point to where it is enough. If
    that is not between the numbers that failed and passed, the next trial is midway.
    """
    failed, passed, count = low - 1, high + 1, low
    last, last_strength = -1, 0.0
    while passed - failed > 1:
        found = ratio(count)
        failed, passed = (failed, count) if found <= 1 else (count, passed)
        strength = 1 / max(found, NO_DEMAND)
        gain = (strength - last_strength) / (count - last)
        aim = count + (1 - strength) / gain if gain > 0 else math.inf
        last, last_strength = count, strength
        count = (
            min(math.ceil(aim), passed - 1) if failed < aim <= passed else (failed + passed) // 2
        )
    return passed if passed <= high else None
