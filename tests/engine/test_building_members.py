"""Columns and walls as members of a building, and checks that register by their kind."""

import math
from dataclasses import replace

import pytest
from pytest import approx
from shapely import box

from slabengine import member_checks
from slabengine.building import check_building
from slabengine.checks.check import Check
from slabengine.members import MemberFindings
from slabengine.model import DEAD, Building, Placement, Upright, Wall
from slabengine.model.building import MemberPart
from slabengine.text import Text
from tests.floors import grid_floor

# A quarter of a 5.5 x 5.5 m slab, 250 mm of 23.536 kN/m³, with 1.5 kPa dead and 2.5 kPa live.
FACTORED = (1.2 * (0.25 * 23.536 + 1.5) + 1.6 * 2.5) * 5.5**2 / 4


def two_storeys(*uprights):
    floor = grid_floor((5,), (5,), thickness=0.25)
    floors = (replace(floor, name="1", elevation=3.0), replace(floor, name="2", elevation=6.0))
    return Building(floors, uprights)


def checked(building):
    return check_building(building, method="fem", mesh_size=0.8)


def crushing(loaded):
    """A toy: the factored load against 0.6 MPa on the section."""
    member, cases = loaded.member, loaded.axial.cases
    demand = max(
        sum(combination.factor(case) * force for case, force in cases.items())
        for combination in loaded.code.loading.gravity
    )
    check = Check.compare(
        kind="crushing",
        key="crushing",
        title=Text("Crushing"),
        elements=(member.id,),
        demand=demand,
        capacity=600 * member.outline.area,
        details={"moments": loaded.moments[DEAD]},
    )
    return MemberFindings((check,))


def test_an_element_is_a_member_in_each_storey_at_its_place_in_the_world():
    bent = (Wall("W", (1, 1), (3, 1), 0.2), Wall("W", (3, 1), (3, 2), 0.2))
    low, high = two_storeys().floors
    high = replace(high, walls=bent, placement=Placement((100.0, 0.0), math.pi / 2))
    members = {(each.id, each.floor): each for each in Building((low, high)).members}
    assert len(members) == 4 + 5
    column, wall = members["C1-0", "2"], members["W", "2"]
    assert (column.kind, column.bottom, column.top) == ("column", 3.0, 6.0)
    assert column.outline.bounds == approx((99.75, 4.75, 100.25, 5.25))
    assert (wall.kind, wall.pieces) == ("wall", bent)


def test_one_registration_checks_every_storey_of_every_column(monkeypatch):
    monkeypatch.setitem(member_checks.MEMBER_CHECKS, "column", {"crushing": crushing})
    monkeypatch.setitem(member_checks.MEMBER_CHECKS, "wall", {"never": lambda loaded: 1 / 0})
    result = checked(two_storeys())
    columns = [each for each in result.members if each.member.kind == "column"]
    assert len(columns) == 8
    low, high = (each for each in columns if each.member.id == "C0-0")
    assert (low.checks[0].demand, high.checks[0].demand) == approx((2 * FACTORED, FACTORED), 0.005)
    assert (low.status, high.status) == ("fail", "pass")  # 195 and 97 kN, against 150
    moment_x, moment_y = high.checks[0].details["moments"]
    assert moment_x > 1 and moment_x == approx(moment_y, rel=0.02)
    assert all(check.kind != "crushing" for floor in result.floors for check in floor.checks)


@pytest.mark.provokes_fault
def test_a_fault_or_an_unknown_load_leaves_a_member_not_checked(monkeypatch):
    monkeypatch.setitem(member_checks.MEMBER_CHECKS, "column", {"broken": lambda loaded: 1 / 0})
    unknown = Upright("C0-0", 0.0, unknown_load=Text("It carries a tank."))
    first = checked(two_storeys(unknown)).members[0]
    assert first.status == "not_checked"
    assert [(check.kind, check.elements) for check in first.checks] == [
        ("input", ("C0-0",)),
        ("fault", ("C0-0",)),
    ]


@pytest.mark.provokes_fault
def test_a_family_that_stops_as_a_whole_leaves_the_floors_and_the_other_members(monkeypatch):
    monkeypatch.setitem(member_checks.PART_CHECKS, "roof", lambda structure: 1 / 0)
    roof = MemberPart(id="R", kind="roof", outline=box(0, 0, 5, 5), bottom=6.0, top=7.0)
    result = checked(replace(two_storeys(), parts=(roof,)))
    faults = [m.member.id for m in result.members if any(c.kind == "fault" for c in m.checks)]
    assert faults == ["R"] and all(floor.plate for floor in result.floors)
