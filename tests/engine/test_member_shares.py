"""Members that workers check have the results that the caller would give them."""

from concurrent.futures import Executor, Future, ThreadPoolExecutor
from dataclasses import replace
from functools import cache

import pytest

from ifcslab.cache import FloorCache
from slabengine import member_checks, member_parcels, member_shares
from slabengine.codes import get_code
from slabengine.identical_floors import spelled_out
from slabengine.member_checks import with_members
from slabengine.member_shares import checking_members
from slabengine.members import LoadedBuilding, MemberFindings
from slabengine.model import Concrete, Steel, Upright, Wall
from slabengine.model.seismic import Seismic
from slabengine.text import Text
from tests.engine.columns.frames import frame, solved, stacked, stated
from tests.floors import grid_floor

CODE = get_code("aci318-19")


@pytest.fixture(autouse=True)
def three_shares(monkeypatch):
    """Of the frame's twelve columns, so that a share ends within a storey."""
    monkeypatch.setattr(member_shares, "FEWEST_COLUMNS", 4)
    monkeypatch.setattr("os.cpu_count", lambda: 8)


class Broken(Executor):
    def submit(self, *_):
        future = Future()
        future.set_exception(BrokenPipeError())
        return future


def shared(executor, shelf=None, code=CODE):
    """What the workers checked, and the results of all members."""
    building, outcome = frame()
    with executor, checking_members(executor, outcome, building, code, None, shelf) as checks:
        return checks.done("column"), checks.added_to(outcome).members


def alone():
    building, outcome = frame()
    return with_members(outcome, building, CODE).members


def test_shares_change_no_result_and_no_order():
    done, members = shared(ThreadPoolExecutor(1))
    assert sorted(each.member.kind for each in done) == ["column"] * 12 + ["joint"] * 12
    assert spelled_out(members) == spelled_out(alone())


@pytest.mark.parametrize(
    ("storeys", "count", "cuts"),
    [(10, 3, [0, 30, 60, 100]), (1, 2, [0, 5, 10]), (2, 3, [0, 6, 13, 20]), (1, 0, [10])],
)
def test_a_share_begins_with_a_storey_if_that_leaves_the_shares_about_equal(storeys, count, cuts):
    tops = [3.0 * storey for storey in range(storeys) for _ in range(10)]
    assert list(member_shares._cuts(tops, count)) == cuts


def test_shares_are_kept_until_anything_that_they_are_sent_changes(tmp_path):
    shelf = FloorCache(tmp_path)
    first = shared(ThreadPoolExecutor(1), shelf)[1]
    assert spelled_out(shared(Broken(), shelf)[1]) == spelled_out(first)
    with pytest.raises(BrokenPipeError):
        shared(Broken(), shelf, get_code("aci318-11"))


def test_a_column_that_needs_more_of_its_floor_is_left_to_the_caller(monkeypatch):
    def curious(loaded):
        if loaded.member.id == "C1-0" and loaded.floor.layout:
            return MemberFindings(assumptions=(Text("It saw the layout."),))
        return MemberFindings()

    monkeypatch.setitem(member_checks.MEMBER_CHECKS["column"], "curious", curious)
    done, members = shared(ThreadPoolExecutor(1))
    assert len(done) == 20 and "C1-0" not in {each.member.id for each in done}
    assert sum("It saw the layout." in each.assumptions for each in members) == 2
    assert spelled_out(members) == spelled_out(alone())


def test_a_question_that_is_asked_meanwhile_reaches_the_columns_under_its_floor():
    building, outcome = frame()
    low, high = outcome.floors
    asked = replace(high, checks=(replace(high.checks[0], kind="question"), *high.checks))
    with ThreadPoolExecutor(1) as pool, checking_members(pool, outcome, building, CODE) as checks:
        outcome = checks.added_to(replace(outcome, floors=(low, asked)))
    noted = [x.member for x in outcome.members if any("question" in a for a in x.assumptions)]
    assert [(each.kind, each.floor) for each in noted] == [("column", "2")] * 6


def test_walls_are_checked_before_the_workers_are_waited_for(monkeypatch):
    steps = []
    wall = Wall("W", (0.0, 2.0), (4.0, 2.0), 0.2, 3.0)
    building, outcome = solved(stacked(replace(grid_floor((4,), (4,)), walls=(wall,)), 1))

    def check_wall(_):
        steps.append("checked")
        return MemberFindings()

    def elsewhere(kind):
        steps.append(kind)
        return []

    monkeypatch.setitem(member_checks.MEMBER_CHECKS, "wall", {"wall": check_wall})
    floors = {each.floor.name: each for each in outcome.floors}
    member_checks.check_structure(LoadedBuilding(building, CODE, floors), elsewhere)
    assert steps[:2] == ["checked", "column"] and steps.count("checked") == 1


def test_a_worker_that_is_stopped_stops_the_run():
    building, outcome = frame()
    with checking_members(Broken(), outcome, building, CODE) as checks, pytest.raises(OSError):
        checks.added_to(outcome)


class Counting(ThreadPoolExecutor):
    tasks = 0

    def submit(self, *arguments):
        self.tasks += 1
        return super().submit(*arguments)


@cache
def tower():
    """One bay with edge beams. Each of its six storeys makes a share."""
    return solved(stacked(grid_floor((5,), (5,), 0.15, (0.5, 0.5), edge_beam=(0.3, 0.5)), 6))


def with_floor(number, **changes):
    """The tower with one floor changed, but not solved again."""
    building, outcome = tower()
    results = list(outcome.floors)
    result = results[number - 1]
    results[number - 1] = replace(result, floor=replace(result.floor, **changes))
    floors = tuple(each.floor for each in results)
    return replace(building, floors=floors), replace(outcome, floors=tuple(results))


def with_more_load(number):
    """Other forces on the same floor."""
    building, outcome = tower()
    floor = grid_floor((5,), (5,), 0.15, (0.5, 0.5), edge_beam=(0.3, 0.5), live=9.0)
    other, results = solved(stacked(floor, 2))[1].floors[0], list(outcome.floors)
    results[number - 1] = replace(other, floor=results[number - 1].floor)
    return building, replace(outcome, floors=tuple(results))


def with_building(**changes):
    return replace(tower()[0], **changes), tower()[1]


def lowest(part, **changes):
    return tuple(replace(each, **changes) for each in getattr(tower()[0].floors[0], part))


def kept_run(shelf, building, outcome):
    """How many tasks were run, how many members they or the shelf gave, and all the results."""
    with Counting(1) as pool, checking_members(pool, outcome, building, CODE, None, shelf) as sent:
        members = sent.added_to(outcome).members
        return pool.tasks, len(sent.done("column")), spelled_out(members)


@pytest.fixture(scope="module")
def tower_shelf(tmp_path_factory):
    return FloorCache(tmp_path_factory.mktemp("shelf"))


CHANGES = {  # with the number of storeys that are checked again
    "forces of the lowest floor": (lambda: with_more_load(1), 3),
    "forces of a middle floor": (lambda: with_more_load(3), 5),
    "steel of the highest floor": (lambda: with_floor(6, steel=Steel(fy=280e3)), 3),
    "cover": (lambda: with_floor(1, beam_cover=0.06), 3),
    "ductility": (lambda: with_floor(2, seismic=Seismic(ductility="special")), 4),
    "concrete": (lambda: with_floor(1, regions=lowest("regions", concrete=Concrete(18e3))), 3),
    "columns": (lambda: with_floor(1, columns=lowest("columns", above=None)), 6),
    "weight": (lambda: with_building(uprights=(Upright("C0-0", 300.0),)), 6),
    "bars": (lambda: with_building(cages=(replace(stated(4, 16), id="C0-0"),)), 6),
}


@pytest.mark.parametrize("name", CHANGES)
def test_only_storeys_that_a_change_reaches_are_checked_again(name, tower_shelf):
    change, storeys = CHANGES[name]
    before, (building, outcome) = kept_run(tower_shelf, *tower())[2], change()
    tasks, done, after = kept_run(tower_shelf, building, outcome)
    assert after == spelled_out(with_members(outcome, building, CODE).members) != before
    assert (tasks, done) == (storeys, 48)


def test_a_column_that_needs_a_storey_which_was_not_sent_is_left_to_the_caller(monkeypatch):
    monkeypatch.setattr(member_parcels, "NEAR_STOREYS", 0)
    building, outcome = tower()
    _, done, members = kept_run(None, building, outcome)
    assert done < 48 and members == spelled_out(with_members(outcome, building, CODE).members)
