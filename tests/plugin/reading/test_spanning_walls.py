"""Walls that span as beams, and those that do not."""

import math

import pytest
from pytest import approx
from shapely import box

from ifc_samples import rectangle
from tests.drawn import CONCRETE, GRID, Plate, applied, only_floor, read, upright
from tests.plugin.reading.houses import (
    house,
    pierce,
    wall_beams,
)

AROUND = [at for at in GRID if at != (6, 5)]


@pytest.mark.parametrize(("material", "beams"), [("Concrete", [(12, 1.2, 1.0)]), ("Brick", [])])
def test_an_upstand_drawn_as_a_wall_is_a_beam_and_weighs_once(material, beams):
    plate = Plate()
    plate.wall("Upstand", plate.first, (0, 5), (12, 5), 0.3, 1.0, material=material)
    floor = only_floor(plate)
    assert wall_beams(floor) == beams
    if beams:
        assert (floor.beams[0].weight, applied(floor)) == (0.0, approx(12 * 0.3 * CONCRETE))


@pytest.mark.parametrize(
    ("width", "sill", "over_opening"),
    [(1.0, 0.0, [(1, 0.7, 0.5)]), (1.0, 0.9, [(1, 1.1, 0.9)]), (4.0, 0.0, [])],
)
def test_a_wall_spans_by_the_deeper_of_sill_and_lintel(width, sill, over_opening):
    plate = Plate()
    wall = plate.wall("W", plate.first, (0, 5), (12, 5), 0.2, 2.8)
    pierce(plate, wall, box(1, 4, 1 + width, 6), 3.0 + sill, 5.1)
    floor = only_floor(plate)
    assert wall_beams(floor) == [(1, 3.0, 2.8), *over_opening, (11 - width, 3.0, 2.8)]
    loaded = sum(math.dist(load.start, load.end) for load in floor.loads)
    assert loaded == approx(12 if over_opening else 12 - width)


def test_a_lintel_takes_in_the_slab_that_it_holds():
    plate = Plate(2)
    pierce(plate, plate.wall("W", plate.first, (0, 5), (12, 5), 0.2, 2.8), box(1, 4, 2, 6), 3, 5.1)
    assert wall_beams(read(plate).building.floors[0])[1] == (1, 0.9, 0.7)


def test_a_wall_over_a_wall_is_no_beam():
    plate = house(2, material="Concrete")
    assert [wall_beams(floor) for floor in read(plate).building.floors] == [[], []]


def test_a_short_pier_on_a_column_loads_only_the_column():
    plate = Plate(2, columns=AROUND)
    (column,) = plate.column("Under", plate.levels[:2], rectangle((6, 5), 0.4), short=0.2)
    pier = plate.wall("Pier", plate.first, (5.3, 5), (6.7, 5), 0.25, 2.8)
    assert [seat.member for seat in upright(read(plate), pier).seats] == [column.GlobalId]
