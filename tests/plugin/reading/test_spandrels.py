"""The spandrels of stacked walls with rows of windows share the load of a span."""

from dataclasses import replace

import pytest
from pytest import approx
from shapely import box

from slabengine.model import LineLoad
from tests.drawn import Plate, read
from tests.engine.checks.members.helpers import worst_of
from tests.engine.checks.members.test_beams import span
from tests.plugin.reading.houses import pierce


def share_in_span(sills=(0.6, 0.6, 0.6), material="Concrete", first_window=0.8):
    """Of a wall from column to column, the share that loads the floor 1 to 5 m along it."""
    plate, walls = Plate(4), []
    for storey, sill in enumerate(sills, 1):
        upper = storey > 1
        kind = material if upper else "Concrete"
        wall = plate.wall("W", plate.levels[storey], (-0.2, 5), (6.2, 5), 0.3, 2.8, material=kind)
        for x in (first_window if upper else 0.8, 2.5, 4.2):
            pierce(plate, wall, box(x, 4, x + 1, 6), 3 * storey + sill, 3 * storey + 2.7)
        walls.append(wall)
    building = read(plate, elements=[{"name": "W", "role": "wall"}]).building
    (upright,) = (each for each in building.uprights if each.id == walls[0].GlobalId)
    assert sum(seat.share for seat in upright.seats) == approx(1)
    lines = [(seat.share, sorted(x for x, _ in seat.line)) for seat in upright.seats if seat.line]
    origin = min(column.centre[0] for column in building.floors[0].columns)
    low, high = origin + 1, origin + 5
    return sum(share * max(min(b, high) - max(a, low), 0) / (b - a) for share, (a, b) in lines)


@pytest.mark.parametrize(
    ("changes", "spandrels"),
    [
        ({}, 3),  # 800 mm with the slab, then twice 900 mm with the lintel under it
        ({"sills": (0.6, 0.2, 0.6)}, 2),  # one of 500 mm does not count
        ({"material": "Brick"}, 1),
        ({"first_window": -0.2}, 1),  # no pier on the column
    ],
)
def test_spandrels_as_deep_as_the_sill_take_equal_shares(changes, spandrels):
    assert share_in_span(**changes) == approx(4 / 6.4 / spandrels, rel=0.01)


def test_the_load_down_a_pier_counts_in_bearing():
    subject = span(v=100, is_wall=True)
    y = subject.actions.beams[0].start[1]
    pier = LineLoad((0.0, y), (0.2, y), 1000.0, 500.0, "BX1")
    floor = replace(subject.floor, loads=(*subject.floor.loads, pier))
    check = worst_of(replace(subject, floor=floor), "beam_bearing")
    assert check.demand == approx(100 + 0.2 * (1.2 * 1000 + 1.6 * 500))
