"""Members that workers check have the results that the caller would give them."""

from concurrent.futures import Executor, Future, ThreadPoolExecutor
from dataclasses import replace

import pytest

from ifcslab.cache import FloorCache
from slabengine import member_checks, member_shares
from slabengine.codes import get_code
from slabengine.identical_floors import spelled_out
from slabengine.member_checks import with_members
from slabengine.member_shares import checking_members
from slabengine.members import MemberFindings
from slabengine.text import Text
from tests.engine.columns.frames import frame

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
    with executor, checking_members(executor, outcome, building, code, None, shelf) as elsewhere:
        return elsewhere("column"), with_members(outcome, building, code, None, elsewhere).members


def alone():
    building, outcome = frame()
    return with_members(outcome, building, CODE).members


def test_shares_change_no_result_and_no_order():
    done, members = shared(ThreadPoolExecutor(1))
    assert sorted(each.member.kind for each in done) == ["column"] * 12 + ["joint"] * 12
    assert spelled_out(members) == spelled_out(alone())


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
    with ThreadPoolExecutor(1) as pool, checking_members(pool, outcome, building, CODE) as done:
        outcome = with_members(replace(outcome, floors=(low, asked)), building, CODE, None, done)
    noted = [x.member for x in outcome.members if any("question" in a for a in x.assumptions)]
    assert [(each.kind, each.floor) for each in noted] == [("column", "2")] * 6


def test_a_worker_that_is_stopped_stops_the_run():
    building, outcome = frame()
    with checking_members(Broken(), outcome, building, CODE) as done, pytest.raises(OSError):
        with_members(outcome, building, CODE, None, done)
