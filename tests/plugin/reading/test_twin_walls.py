"""Walls that are read by the others of their storey, or by more than one floor."""

import pytest
from shapely import box

from tests.drawn import Plate, read
from tests.plugin.reading.houses import judged, pierce, wall_beams


def room(sides):
    """Two storeys of 10 x 6 m in brick, with a 100 mm wall across their middle."""
    plate = Plate(2, slabs=False, columns=())
    lines = [((0, 0), (10, 0)), ((0, 6), (10, 6))]
    for below, above in zip(plate.levels, plate.levels[1:], strict=False):
        plate.slab(above, box(0, -0.1, 10, 6.1), 0.2)
        for line in lines:
            plate.wall("Side", below, *line, sides, 2.8, material="Brick", load_bearing=None)
        wall = plate.wall(
            "Middle", below, (5, 0.2), (5, 5.8), 0.1, 2.8, material="Brick", load_bearing=None
        )
    return plate, wall


@pytest.mark.parametrize(
    ("sides", "role", "walls"), [(0.1, ("wall", "like-bearing-walls"), 3), (0.15, None, 2)]
)
def test_a_thin_wall_bears_where_only_its_twins_hold_the_floor(sides, role, walls):
    plate, middle = room(sides)
    reading = read(plate, elements=[{"name": "Side", "role": "wall"}])
    assert judged(reading, middle) == (role or ("partition", "thin-partition"))
    assert [len(floor.walls) for floor in reading.building.floors] == [walls, walls]


def test_a_lintel_keeps_its_slab_where_the_wall_holds_a_lower_floor_too():
    """700 mm of wall over the door, and the 200 mm slab on it."""
    plate = Plate(2)
    wall = plate.wall("W", plate.first, (0, 10.1), (12, 10.1), 0.2, 2.8)
    pierce(plate, wall, box(1, 9, 2, 11), 3, 5.1)
    plate.add("IfcSlab", box(4, 10.2, 12, 13), 4.0, 4.2)
    plate.wall("Outer", plate.ground, (4, 12.9), (12, 12.9), 0.2, 4.0)
    floors = read(plate).building.floors
    assert wall.GlobalId in {each.id for each in floors[1].walls}
    assert wall_beams(floors[0])[1] == (1, 0.9, 0.7)
