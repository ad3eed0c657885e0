"""Short walls that touch are one column: each has its verdict, and it has the load of each."""

from dataclasses import replace

from pytest import approx

from slabengine.building import check_building
from slabengine.idealise import idealise
from slabengine.model import Building, Concrete, Material, Seat, Upright, Wall
from slabengine.model.member_design import GivenCage, GivenSet
from tests.floors import grid_floor

LONG, SHORT = Wall("A", (2, 2), (3, 2), 0.2), Wall("B", (2, 2), (2, 2.6), 0.2)
CRUSHING = 20_000.0  # kN, on 0.3 m² of 28 MPa


def members(walls, *uprights, cages=()):
    floor = replace(grid_floor((5,), (5,), thickness=0.25), name="1", elevation=3.0, walls=walls)
    building = Building((floor,), uprights, cages=cages)
    result = check_building(building, method="fem", mesh_size=0.8)
    return {each.member.id: each for each in result.members if each.member.id in "ABM"}


def test_a_pier_names_its_walls():
    floor = idealise(replace(grid_floor((5,), (5,)), walls=(SHORT, LONG)))
    assert [(each.id, each.walls) for each in floor.columns if each.walls] == [("A", ("B",))]
    assert idealise(floor) == floor


def test_a_wall_has_its_own_piers_verdict_though_another_member_is_as_near():
    """The middle of B's two stretches lies on the masonry, and in neither pier."""
    far = Wall("B", (2, 3.6), (2, 4.0), 0.2), Wall("M", (1.5, 4.0), (2.5, 4.0), 0.2)
    masonry = Wall("X", (1.0, 3.0), (3.0, 3.0), 0.2, material=Material.MASONRY)
    found = members((LONG, SHORT, *far, masonry), Upright("A", CRUSHING))
    assert (found["A"].status, found["M"].status) == ("fail", "pass")
    assert found["B"].status == "fail" and not found["B"].listed_only
    assert {check.elements for check in found["B"].checks} == {("B",)}
    assert len({check.key for check in found["B"].checks}) == len(found["B"].checks)


def test_an_element_that_also_holds_the_floor_elsewhere_fails_with_its_pier():
    elsewhere = Wall("B", (1, 4), (4, 4), 0.2)
    assert members((LONG, SHORT, elsewhere))["B"].status != "fail"
    assert members((LONG, SHORT, elsewhere), Upright("A", CRUSHING))["B"].status == "fail"


def test_a_pier_carries_what_stands_on_its_shorter_wall():
    alone = members((LONG, SHORT))["A"]
    found = members((LONG, SHORT), Upright("B", 9.0), Upright("T", CRUSHING, (Seat(member="B"),)))
    assert found["A"].load[0] == approx(alone.load[0] + 9.0 + CRUSHING)
    assert (alone.status, found["A"].status, found["B"].status) == ("pass", "fail", "fail")


def test_a_pier_is_as_tall_as_its_tallest_wall():
    """The shorter wall goes down 6 m, past the level that the longer one stands on."""
    pier = members((LONG, replace(SHORT, height=6.0)))["A"]
    assert dict(pier.design.facts)["Clear height"].value == approx(6.0 - 0.25)


def test_a_pier_has_the_weakest_concrete_of_its_walls():
    walls = replace(LONG, concrete=Concrete(5e4)), replace(SHORT, concrete=Concrete(2e4))
    floor = idealise(replace(grid_floor((5,), (5,)), walls=walls))
    assert [each.below.concrete.fc for each in floor.columns if each.walls] == [2e4]


def test_bars_that_are_stated_for_the_shorter_wall_alone_are_not_passed_unseen():
    cage = GivenCage("B", (GivenSet(0.006, spacing=0.45),))
    found = members((LONG, SHORT), cages=(cage,))["B"]
    assert found.status == "not_checked" and "bars of the longest" in found.checks[0].note
