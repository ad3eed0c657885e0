"""Load takedown, and floors that stop."""

from concurrent.futures import Executor, Future, ThreadPoolExecutor
from dataclasses import replace

import pytest
from pytest import approx
from shapely import box

from slabengine import pipeline
from slabengine.building import FloorChecks, FloorSolver, check_building
from slabengine.codes import get_code
from slabengine.model import Building, PointLoad, Seat, Upright
from slabengine.text import Text
from tests.floors import grid_floor

# A 5.5 x 5.5 m slab, 250 mm of 23.536 kN/m³ with 1.5 kPa of finishes and 2.5 kPa of live load.
DEAD = 5.5**2 * (0.25 * 23.536 + 1.5)
LIVE = 5.5**2 * 2.5


def upper_floor(name):
    floor = grid_floor((5,), (5,), thickness=0.25)
    columns = tuple(replace(each, id=f"{name}:{each.id}") for each in floor.columns)
    return replace(floor, name=name, columns=columns)


def transfer_building(**planted):
    """Two floors on four columns, one of which stands in the middle of a third floor."""
    low, middle, top = grid_floor((5,), (5,), thickness=0.4), upper_floor("2"), upper_floor("3")
    stacked = [
        Upright(above.id, 10.0, (Seat(member=below.id),))
        for above, below in zip(top.columns, middle.columns, strict=True)
    ]
    seat = Seat(floor=low.name, footprint=box(2.25, 2.25, 2.75, 2.75))
    return Building((low, middle, top), (*stacked, Upright("2:C0-0", 12.0, (seat,), **planted)))


def test_a_planted_column_brings_every_floor_that_it_carries():
    result = check_building(transfer_building(), method="fem")
    (load,) = (load for load in result.floors[0].floor.loads if isinstance(load, PointLoad))
    assert load.dead == approx(2 * DEAD / 4 + 10 + 12, rel=0.005)
    assert load.live == approx(2 * LIVE / 4, rel=0.005)


def test_all_load_reaches_the_ground():
    ground = check_building(transfer_building(), method="fem").ground
    lowest = 5.5**2 * (0.4 * 23.536 + 1.5)
    assert sum(load.dead for load in ground) == approx(2 * DEAD + lowest + 4 * 10 + 12, rel=1e-3)
    assert sum(load.live for load in ground) == approx(3 * LIVE, rel=1e-3)


def test_an_executor_changes_nothing():
    with ThreadPoolExecutor(2) as pool:
        pooled = check_building(transfer_building(), method="fem", executor=pool)
    alone = check_building(transfer_building(), method="fem")
    assert pooled.ground == alone.ground
    assert [f.checks for f in pooled.floors] == [f.checks for f in alone.floors]


def test_floors_that_wait_for_none_start_at_once_and_are_withdrawn_if_never_taken():
    class Idle(Executor):
        def submit(self, *_):
            return Future()

    solver = FloorSolver(get_code("aci318-19"), "fem", None, Idle(), None)
    FloorChecks(transfer_building(), solver)
    assert [job.floor.name for job in solver.pending.values()] == ["3", "2"]
    solver.close()
    assert all(future.cancelled() for future in solver.pending)


def notes(result):
    return " ".join(check.note for check in result.checks if check.status == "not_checked")


def test_a_floor_that_cannot_stand_leaves_the_one_that_carries_it_undecided():
    building = transfer_building()
    low, middle, top = building.floors
    top = replace(top, refusal=Text("Its supports are not in the model."))
    result = check_building(replace(building, floors=(low, middle, top)), method="fem")
    assert [floor.method for floor in result.floors] == ["fem", "fem", None]
    assert "carries 3, which could not be analysed" in notes(result.floors[0])
    assert "carries" not in notes(result.floors[1])


def test_an_unknown_load_on_a_planted_column_is_no_pass():
    result = check_building(transfer_building(unknown_load=Text("It holds a roof.")), method="fem")
    assert "It holds a roof." in notes(result.floors[0])
    assert result.floors[0].status != "pass"


@pytest.mark.provokes_fault
def test_a_fault_in_one_check_is_no_pass_and_spares_the_others(monkeypatch):
    monkeypatch.setitem(pipeline.CHECKS, "connections", lambda subject: 1 / 0)
    result = pipeline.check_floor(grid_floor((5,), (5,), thickness=0.3), method="fem")
    assert result.status == "not_checked"
    assert "ZeroDivisionError" in notes(result)
    assert any(check.kind == "flexure" for check in result.checks)
