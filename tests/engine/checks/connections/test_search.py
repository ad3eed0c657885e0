"""The search for the least size that works, against trying every size."""

import math
import random

import pytest

from slabengine.checks.connections.search import least_that_works

FALLING_RATIOS = {
    "even": lambda n, enough: (enough + 3) / (n + 3),
    "steep": lambda n, enough: ((enough + 1) / (n + 1)) ** 4,
    "slow": lambda n, enough: 1 + (enough - n) / 1000,
    "a jump": lambda n, enough: 0.0 if n >= enough else 1.01,
    "no section": lambda n, enough: 0.5 if n >= enough else math.inf,
}


@pytest.mark.parametrize("shape", FALLING_RATIOS)
def test_it_finds_the_least_number_in_range_and_tries_none_twice(shape):
    draw = random.Random(1)
    for _ in range(200):
        low, high, enough = draw.randrange(20), draw.randrange(80), draw.randrange(100)
        tried = []

        def ratio(n, tried=tried, enough=enough):
            tried.append(n)
            return FALLING_RATIOS[shape](n, enough)

        least = max(low, enough)
        assert least_that_works(ratio, low, high) == (least if least <= high else None)
        assert len(tried) == len(set(tried) & set(range(low, high + 1))) <= 16
