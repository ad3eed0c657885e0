"""Columns and walls that are hollow, stepped or raking do not pass as solid, upright prisms."""

import pytest
from shapely import box

from ifc_samples import Prism, rectangle
from ifc_samples.solids import Loft
from ifcslab.run import run_check
from tests.drawn import GRID, Plate, read

AT = 6, 5
SQUARE = rectangle(AT, 0.4)
TUBE = [Prism(SQUARE - rectangle(AT, 0.3), 0, 2.8)]
IN_WALL = box(5.9, 3, 6.1, 7)


def plate_on(*columns):
    plate = Plate(columns=[at for at in GRID if at != AT])
    for solids in columns:
        plate.element("IfcColumn", "Odd", plate.ground, solids)
    return plate


def reasons(plate):
    return " ".join(each.reason for each in read(plate).building.shaft_doubts)


@pytest.mark.parametrize(
    ("columns", "reason"),
    [
        ([TUBE], "44 %"),  # 1 − (300/400)²
        ([[Prism(rectangle(AT, 0.2), 0, 1.4)], [Prism(SQUARE, 1.4, 2.8)]], "25 %"),
        ([[Loft(rectangle(AT, 0.12), SQUARE, 0, 2.8)]], "narrower"),
        ([[Loft(rectangle((4.5, 5), 0.4), SQUARE, 0, 2.8)]], "leans"),
    ],
)
def test_a_shaft_that_is_weaker_than_its_head_is_in_doubt(columns, reason):
    assert reason in reasons(plate_on(*columns))


def test_a_wider_foot_a_landing_and_a_joined_wall_leave_no_doubt():
    assert not reasons(plate_on([Loft(rectangle(AT, 0.6), SQUARE, 0, 2.8)]))
    notch = Prism(box(6, 4.8, 6.2, 5.2), 1.35, 1.6)
    assert not reasons(plate_on([Prism(SQUARE, 0, 1.35), notch, Prism(SQUARE, 1.6, 2.8)]))
    sides = [Prism(side, 0, 2.5) for side in (SQUARE - IN_WALL).geoms]
    plate = plate_on([*sides, Prism(SQUARE, 2.5, 2.8)])
    plate.element("IfcWall", "Brick", plate.ground, [Prism(IN_WALL, 0, 2.5)], "Brick masonry")
    assert not reasons(plate)


@pytest.mark.parametrize(("web", "door", "reason"), [(0.1, 0, "than the 300 mm"), (0.3, 1.5, None)])
def test_a_wall_is_in_doubt_under_a_wider_head_but_not_over_a_door(web, door, reason):
    plate = plate_on()
    piers = [box(6 - web / 2, y, 6 + web / 2, y + 2 - door / 2) for y in (3, 5 + door / 2)]
    head = Prism(box(5.85, 3, 6.15, 7), 2.2, 2.8)
    plate.element("IfcWall", "Odd", plate.ground, [*(Prism(x, 0, 2.2) for x in piers), head])
    assert reason in reasons(plate) if reason else not reasons(plate)


def test_only_the_hollow_column_is_not_checked():
    settings = {"method": "fem", "analysis": {"mesh_size": "1.5 m"}}
    results = run_check(plate_on(TUBE).finish(), settings).results
    open_ = [each for each in results.members if each.status == "not_checked"]
    assert [results.elements[each.global_id].name for each in open_] == ["Odd"]
