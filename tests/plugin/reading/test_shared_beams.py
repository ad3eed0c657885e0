"""A beam that runs on under two floors."""

import pytest
from shapely import box

from tests.drawn import Plate, floors_of


@pytest.mark.parametrize(("overhang", "in_doubt"), [(0.8, False), (1.5, True)])
def test_only_more_than_a_short_overhang_puts_them_in_doubt(overhang, in_doubt):
    posts = (0, 4, 10, 14)
    plate = Plate(slabs=False, columns=[(x, y) for x in posts for y in (0, 4)])
    plate.slab(plate.first, box(-0.2, -0.2, 4 + overhang, 4.2), 0.2)
    plate.slab(plate.first, box(10 - overhang, -0.2, 14.2, 4.2), 0.2)
    plate.beam("Beam", plate.first, (0, 0), (14, 0), 0.3, 0.5)
    first, second = floors_of(plate)
    for floor in (first, second):
        assert any("carries two floors" in doubt for doubt in floor.doubts) == in_doubt
        assert any("common span" in note for note in floor.assumptions) != in_doubt
