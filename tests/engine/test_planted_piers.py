"""A short wall that stands on a slab punches with its own section."""

import pytest
from pytest import approx
from shapely import box

from slabengine.model import Building, Floor, Seat, SlabRegion, Upright, Wall
from slabengine.pipeline import check_floor
from slabengine.takedown import Takedown


@pytest.mark.parametrize(
    ("width", "y", "taken"),
    [(0.3, 2.0, 0.3), (0.1, 2.0, 0.1), (0.0, 2.0, 0.15), (0.3, 0.1, 0.15)],
    ids=["thick", "thin", "unknown", "over the edge"],
)
def test_a_pier_has_the_beta_of_its_width(width, y, taken):
    """β = 600/300 = 2, or 600/100 = 6. With no width, or one off the slab, 600/150 = 4."""
    walls = tuple(Wall(f"W{x}", (x, 0), (x, 4), 0.2) for x in (0.1, 3.9))
    floor = Floor("F", (SlabRegion("S", box(0, 0, 4, 4), 0.25),), walls=walls)
    seat = Seat(floor="F", line=((1.7, y), (2.3, y)), width=width)
    building = Building((floor,), uprights=(Upright("P", 200.0, (seat,)),))
    result = check_floor(Takedown(building).loaded(floor))
    (check,) = (each for each in result.checks if each.key == "punching:P")
    assert check.values["β"].value == approx(0.6 / taken)
