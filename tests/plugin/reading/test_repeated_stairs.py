"""A stair that is drawn twice, as in the models of both the architect and the engineer."""

from tests.drawn import read
from tests.plugin.reading.test_sloping import flight, house


def stairs(*flights):
    builder, ground, _ = house()
    for y, material in flights:
        steps = flight(4.0, 0.0, (y, y + 1.2), 16, 0.16, -1)
        builder.element("IfcStairFlight", f"{material} {y}", ground, [steps], material)
    reading = read(builder)
    (floor,) = reading.building.floors
    names = sorted(reading.elements[part.id].name for part in reading.building.parts)
    return names, len(floor.loads)


def test_a_copy_neither_weighs_nor_props_the_stair():
    assert stairs((1.0, None), (1.01, "Concrete")) == stairs((1.01, "Concrete"))


def test_flights_side_by_side_are_both_read():
    names, _ = stairs((0.3, "Concrete"), (1.5, "Concrete"))
    assert names == ["Concrete 0.3", "Concrete 1.5"]
