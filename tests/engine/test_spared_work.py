"""Work that is spared gives what the whole calculation gives."""

from dataclasses import replace
from functools import partial

import pytest
from pytest import approx
from shapely import box

from slabengine.analysis.actions import Actions, Reaction
from slabengine.building import check_building
from slabengine.codes import get_code
from slabengine.model import Building, Floor, Material, Seat, SlabRegion, Upright, Wall
from slabengine.pipeline import Thoroughness, check_floor, check_prepared, held_down
from slabengine.results import FloorResult
from slabengine.takedown import Takedown, with_loads_above
from tests.floors import grid_floor, tacna_floor


def overhanging():
    """Three metres of slab hang out past the front wall, which is two from the back one."""
    walls = (
        Wall("back", (0.1, 0), (0.1, 3), 0.2),
        Wall("front", (2, 0), (2, 3), 0.2, material=Material.MASONRY),
    )
    return Floor("1", (SlabRegion("slab", box(0, 0, 5, 3), 0.3),), walls=walls)


@pytest.mark.parametrize("stress", [5.0, 2000.0])
def test_holding_a_result_down_is_checking_the_loaded_floor(stress):
    floor, stresses = overhanging(), {"back": stress}
    alone = check_floor(floor, method="fem")
    assert any(edge.arms for edge in alone.plate.overturning)
    held = held_down(alone, get_code("aci318-19"), stresses)
    whole = check_floor(with_loads_above(floor, stresses), method="fem")
    assert (held.floor, held.assumptions) == (whole.floor, whole.assumptions)
    assert [(c.key, c.status) for c in held.checks] == [(c.key, c.status) for c in whole.checks]
    assert [c.ratio for c in held.checks] == approx([c.ratio for c in whole.checks])
    assert [c.ratio for c in held.checks] != [c.ratio for c in alone.checks]
    assert [edge.restoring_from_above for edge in held.plate.overturning] == approx(
        [edge.restoring_from_above for edge in whole.plate.overturning]
    )


def test_checks_stop_only_on_a_floor_that_fails():
    weak, sound = grid_floor((9,), (9,), thickness=0.12), grid_floor((5,), (5,), thickness=0.3)
    building = Building((replace(weak, name="weak"), replace(sound, name="sound")))
    whole = check_building(building, method="fem")
    status_only = dict.fromkeys(("weak", "sound"), Thoroughness.STATUS)
    short = check_building(building, method="fem", thoroughness=status_only)
    assert short.ground == whole.ground
    assert short.floors[0].status == "fail"
    assert len(short.floors[0].checks) < len(whole.floors[0].checks)
    assert short.floors[1].checks == whole.floors[1].checks


@pytest.mark.parametrize("method", ["fem", "auto"])
def test_a_floor_that_only_loads_others_gives_the_same_reactions(method):
    floor = tacna_floor()
    check = partial(check_building, Building((floor,)), "e060", method, members=False)
    whole, short = check(), check(thoroughness={floor.name: Thoroughness.REACTIONS})
    assert short.ground == whole.ground and whole.ground
    # A hand method holds only if the plate's verdict is no worse, so its checks cannot be spared.
    assert (short.floors[0].bars is None) == (method == "fem")


@pytest.mark.parametrize("code", ["aci318-19", "e060", "ntc-bc"])
def test_a_hopeless_sag_fails_with_any_bars(code):
    """It is found with none, and the cracked plate with its designed bars sags more."""
    floor = grid_floor((8,), (8,), thickness=0.15, size=(0.8, 0.8))
    short = check_prepared(floor, get_code(code), "fem", 1.0, Thoroughness.STATUS)
    whole = {check.key: check for check in check_floor(floor, code, "fem", 1.0).checks}
    assert short.bars is None and short.checks
    for check in short.checks:
        assert (check.kind, whole[check.key].status) == ("deflection", "fail")
        assert whole[check.key].ratio > check.ratio


def test_each_storey_of_a_column_carries_what_stands_on_it_from_the_floors_at_and_over_it():
    """C holds floor 3. B stands under it, and holds floors 2 and 1. A is under B, at floor 2."""
    base = grid_floor((5,), (5,))
    holding = {"1": "B", "2": "AB", "3": "C"}
    floors = [
        replace(
            base,
            name=name,
            elevation=3.0 * int(name),
            columns=tuple(replace(c, id=i) for c, i in zip(base.columns, ids, strict=False)),
        )
        for name, ids in holding.items()
    ]
    on = {"C": "B", "B": "A", "A": None}
    building = Building(
        tuple(floors), tuple(Upright(name, 1.0, (Seat(member=on[name]),)) for name in on)
    )
    takedown = Takedown(building)

    def loads():
        return {(m.id, m.floor): takedown.axial_load(m).dead for m in building.members}

    assert loads() == {("B", "1"): 2, ("A", "2"): 3, ("B", "2"): 2, ("C", "3"): 1}
    for floor in floors:
        force = 10.0 ** int(floor.name)
        reactions = tuple(Reaction(each.id, "column", force, 0.0) for each in floor.columns)
        takedown.record(FloorResult(floor, (), actions=Actions("fem", 0, 0, reactions, *[()] * 4)))
    assert loads() == {("B", "1"): 1112, ("A", "2"): 1203, ("B", "2"): 1102, ("C", "3"): 1001}
