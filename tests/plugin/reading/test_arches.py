"""Bearing masonry arches over a gap in the wall below."""

import pytest
from pytest import approx
from shapely import box

from ifcslab.reading.structure.arches import ARCHED
from tests.drawn import Plate, read, upright
from tests.plugin.reading.houses import pierce


def on_floor(gap=(5.0, 6.6), start=0.0, material="Brick", window=None):
    """The share of a wall, 2.8 m high and up to x = 12 m, that loads the floor over a gap."""
    plate = Plate(2)
    for first, last in ((0, gap[0]), (gap[1], 12)):
        plate.wall("W", plate.ground, (first, 2.5), (last, 2.5), 0.2, 2.8)
    wall = plate.wall("W", plate.first, (start, 2.5), (12, 2.5), 0.2, 2.8, material=material)
    if window:
        pierce(plate, wall, box(window, 2, window + 0.5, 3), 4.0, 5.0)
    reading = read(plate, elements=[{"name": "W", "role": "wall"}])
    seats = upright(reading, wall).seats
    assert sum(seat.share for seat in seats) == approx(1)
    share = sum(seat.share for seat in seats if seat.floor)
    return share, ARCHED in reading.building.floors[0].assumptions


def test_the_floor_keeps_the_triangle():
    """1.6 x 1.386 / 2 = 1.109 m², times 4/3, of 12 x 2.8 m."""
    assert on_floor() == (approx(1.478 / 33.6, rel=0.001), True)


@pytest.mark.parametrize(
    ("changes", "share"),
    [
        ({"window": 5.5}, 1.6 / 12),  # in the arch
        ({"window": 4.4}, 1.6 / 12),  # in an abutment
        ({"start": 4.5}, 1.6 / 7.5),  # an abutment of 0.5 m
        ({"gap": (5.0, 8.0)}, 3 / 12),  # it needs 2.6 + 0.3 m of height
        ({"material": "Timber"}, 1.6 / 12),
    ],
)
def test_without_an_arch_it_keeps_all(changes, share):
    assert on_floor(**changes) == (approx(share, rel=0.001), False)
