"""Columns and walls that are hollow, stepped or raking do not pass as solid, upright prisms."""

import pytest
from shapely import box

from ifc_samples import Prism, rectangle
from ifc_samples.solids import Loft
from ifcslab.run import run_check
from slabengine.units import MPA
from tests.drawn import GRID, Plate, read

AT = 6, 5
SQUARE = rectangle(AT, 0.4)
TUBE = [Prism(SQUARE - rectangle(AT, 0.3), 0, 2.8)]
IN_WALL = box(5.9, 3, 6.1, 7)


def necked(low, high):
    return [Prism(SQUARE, 0, low), Prism(rectangle(AT, 0.2), low, high), Prism(SQUARE, high, 2.8)]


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
        ([necked(0.45, 0.6)], "neck"),
        ([necked(2.4, 2.5)], "with 25 %"),
        ([[each] for each in necked(0.45, 0.8)], "neck"),
    ],
)
def test_a_shaft_that_is_weaker_than_its_head_is_in_doubt(columns, reason):
    assert reason in reasons(plate_on(*columns))


def test_a_wider_foot_a_landing_and_a_joined_wall_leave_no_doubt():
    assert not reasons(plate_on([Loft(rectangle(AT, 0.6), SQUARE, 0, 2.8)]))
    notch = Prism(box(6, 4.8, 6.2, 5.2), 1.35, 1.6)
    plate = plate_on([Prism(SQUARE, 0, 1.35), notch, Prism(SQUARE, 1.6, 2.8)])
    plate.add("IfcSlab", box(4.5, 4, 6, 6), 1.35, 1.6, PredefinedType="LANDING")
    assert not reasons(plate)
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


def test_a_lifting_hole_is_no_neck():
    sides = [Prism(side, 1.0, 1.08) for side in (SQUARE - box(5.96, 4, 6.04, 6)).geoms]
    assert not reasons(plate_on([Prism(SQUARE, 0, 1.0), *sides, Prism(SQUARE, 1.08, 2.8)]))


def in_lifts(ifc_class, lower, upper, material=None, joint=1.4):
    """The member of 40 MPa over a lift of 20 MPa, or of another material, and its doubts."""
    plate = plate_on()
    weak, strong = plate.concrete("Concrete A", 20), plate.concrete("Concrete B", 40)
    plate.element(ifc_class, "Low", plate.ground, [Prism(lower, 0, joint)], material or weak)
    head = plate.element(ifc_class, "High", plate.ground, [Prism(upper, joint, 2.8)], strong)
    building = read(plate).building
    (member,) = (each for each in building.members if each.id == head.GlobalId)
    return member.concrete.fc / MPA, " ".join(each.reason for each in building.shaft_doubts)


@pytest.mark.parametrize(("ifc_class", "plan"), [("IfcColumn", SQUARE), ("IfcWall", IN_WALL)])
def test_lifts_are_checked_with_the_weaker_concrete_and_not_on_masonry(ifc_class, plan):
    assert in_lifts(ifc_class, plan, plan) == (pytest.approx(20), "")
    assert "not of concrete" in in_lifts(ifc_class, plan, plan, "Brick masonry")[1]


def test_a_short_lift_weakens_its_column_unless_it_is_a_wide_pedestal():
    """20 MPa · 0.36 m² is more than 40 MPa · 0.16 m²."""
    assert in_lifts("IfcColumn", SQUARE, SQUARE, joint=0.5) == (pytest.approx(20), "")
    assert in_lifts("IfcColumn", rectangle(AT, 0.6), SQUARE, joint=0.9) == (pytest.approx(40), "")


def test_a_wall_on_a_thinner_lift_is_in_doubt():
    assert "than the 300 mm" in in_lifts("IfcWall", IN_WALL, box(5.85, 3, 6.15, 7))[1]


@pytest.mark.parametrize(("sides", "heights"), [((2, 4), [3, 3]), ((2,), [6])])
def test_a_wall_of_a_shaft_is_braced_by_cross_walls_at_both_ends(sides, heights):
    plate = Plate(floors=2)
    for x in sides:
        plate.element("IfcWall", "Side", plate.ground, [Prism(box(x, -2, x + 0.2, 0), 0, 6)])
    back = plate.element("IfcWall", "Back", plate.ground, [Prism(box(2, -2.2, 4.2, -2), 0, 6)])
    plate.element("IfcWall", "Top", plate.first, [Prism(box(2, -2.2, 4.2, -2), 6, 8)], "Brick")
    members = read(plate).building.members
    assert [each.height for each in members if each.id == back.GlobalId] == heights


def test_only_the_hollow_column_is_not_checked():
    settings = {"method": "fem", "analysis": {"mesh_size": "1.5 m"}}
    results = run_check(plate_on(TUBE).finish(), settings).results
    open_ = [each for each in results.members if each.status == "not_checked"]
    assert [results.elements[each.global_id].name for each in open_] == ["Odd"]
