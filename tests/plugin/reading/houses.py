"""A house of walls, and small helpers for the tests of reading."""

from tests.drawn import Plate

RING = [((0, 0), (12, 0)), ((12, 0), (12, 10)), ((12, 10), (0, 10)), ((0, 10), (0, 0))]


def house(floors=1, thickness=0.2, material="Brick", load_bearing=None):
    """Slabs on a ring of walls and a cross wall, which alone leave no absurd span."""
    plate = Plate(floors, columns=())
    for level in plate.levels[:-1]:
        for ends in (*RING, ((6, 0), (6, 10))):
            plate.wall(
                "W", level, *ends, thickness, 2.8, material=material, load_bearing=load_bearing
            )
    return plate


def inner_wall(plate, level, thickness, load_bearing=None, material="Brick"):
    ends = (0.2, 5), (5.8, 5)
    return plate.wall(
        "In", level, *ends, thickness, 2.8, material=material, load_bearing=load_bearing
    )


def pierce(plate, element, outline, bottom, top):
    hole = plate.add("IfcOpeningElement", outline, bottom, top, None)
    plate.document.rooted(
        "IfcRelVoidsElement", None, RelatingBuildingElement=element, RelatedOpeningElement=hole
    )


def judged(reading, element):
    info = reading.elements[element.GlobalId]
    return info.role, info.rule


def denied_upstand():
    plate = Plate()
    plate.wall("Core", plate.ground, (7, 2), (11, 2), 0.2, 2.8)
    plate.wall("Parapet", plate.first, (0, 0), (12, 0), 0.2, 1.0, load_bearing=False)
    return plate


def wall_beams(floor):
    return [(round(b.length, 2), b.depth, b.top) for b in floor.beams if b.is_wall]
