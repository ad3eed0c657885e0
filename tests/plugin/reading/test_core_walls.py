"""A side of a core that stands on a slab, in a model where no wall is marked as bearing."""

import pytest

from tests.drawn import Plate, read, upright


def core(length=4.0, thickness=0.25, gap=0.0, material="Concrete", grounded=True, marked=False):
    """Two cross walls in both storeys, and a wall between them in the upper one alone."""
    plate = Plate(2)

    def wall(level, start, end, thickness=0.25, material="Concrete", marked=False):
        return plate.wall(
            "W", level, start, end, thickness, 2.8, material=material, load_bearing=marked
        )

    far = 1.125 + length + gap + 0.125
    for level in plate.levels[:2]:
        wall(level, (2, 1), (5, 1), marked=marked)
    for level in plate.levels[0 if grounded else 1 : 2]:
        wall(level, (2, far), (5, far), material=material)
    side = wall(plate.first, (2.125, 1.125), (2.125, 1.125 + length), thickness)
    return read(plate), side


def holds_roof(reading, side):
    return any(side.GlobalId in wall.id for wall in reading.building.floors[1].walls)


def test_a_wall_cast_between_grounded_walls_bears_and_loads_the_floor_below():
    reading, side = core()
    assert holds_roof(reading, side)
    assert reading.building.floors[0].name in {seat.floor for seat in upright(reading, side).seats}


@pytest.mark.parametrize(
    "change",
    [
        {"length": 7.0},
        {"thickness": 0.15},
        {"gap": 0.05},
        {"material": "Brick"},
        {"grounded": False},
        {"marked": True},
    ],
)
def test_a_wall_that_is_no_deep_beam_on_two_walls_or_is_denied_holds_nothing(change):
    assert not holds_roof(*core(**change))
