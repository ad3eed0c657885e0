"""Designed cages, read back as given bars; and the slab across their flanges."""

from dataclasses import replace

import pytest

from slabengine.checks.analysed_floor import AnalysedFloor
from slabengine.construction.beams import check_girders
from slabengine.detailing.beams.cages import beam_cages
from slabengine.members import LoadedBuilding
from slabengine.model import Building
from slabengine.model.bars import GivenBars, GivenSteel, ModelledBars
from slabengine.units import MM
from tests.engine.detailing.beams import (
    DEEP,
    GIRDERS,
    close,
    designed,
)
from tests.reinforced import mats, with_given


def member_checks(result, code):
    structure = LoadedBuilding(Building(floors=(result.floor,)), code, {"": result}, None)
    return [check for member in check_girders(structure) for check in member.checks]


def read_back(result, code, change=lambda group: group):
    groups = filter(None, map(change, result.bars.beam_groups))
    own = tuple(ModelledBars("", g.size.diameter, g.path, g.step, g.count) for g in groups)
    floor = replace(result.floor, given_steel=GivenSteel(in_beams=own))
    cages = beam_cages(AnalysedFloor(floor, code, result.layout, result.actions, result.plate))
    return member_checks(replace(result, floor=floor, bars=replace(result.bars, cages=cages)), code)


def broken(checks):
    return {check.key.split(":")[-1] for check in checks if check.status != "pass"}


@pytest.mark.parametrize(
    ("case", "rules"),
    [
        (GIRDERS, {"stop", "shift", "hangers", "inflection", "into_support", "side_bars", "bend"}),
        (DEEP, {"deep_tie", "band", "lower", "support", "support_stirrups", "bearing", "web"}),
        (("nsr98", (7, 6), (0.3, 0.6), 8), {"bar_size", "inflection", "into_support"}),
    ],
)
def test_designed_bars_meet_every_rule_when_read_back(case, rules):
    found = read_back(*designed(*case))
    assert rules <= {check.key.split(":")[-1] for check in found}
    assert broken(found) == broken(member_checks(*designed(*case))) == set()


def test_a_designed_hook_with_no_room_for_its_radius_is_a_condition():
    # A #8 needs r = 4283/(60·16.9)·25.4 = 107 mm. In the second layer of the beam that is 400 mm
    # deep, a hook that turns back has (400 − 111 − 61)/2 − 13 = 101.
    case = designed("ntc-bc", (7.5, 6), (0.4, 0.8), 30)
    assert "5.5" in broken(member_checks(*case))
    assert "bend" in broken(read_back(*case))


def test_top_bars_of_two_supports_do_not_crowd_a_short_span():
    # The long span's corner bars run through it to the end, so the last support needs none.
    found = read_back(*designed("nsr98", (7.5, 1.6), (0.25, 0.6), 8))
    assert {c.status for c in found if c.key.endswith("clear_spacing")} == {"pass"}
    assert broken(found) == set()


def test_weakened_bars_break_them():
    def thinned(group):
        if group.role != "beam_stirrup":
            return group
        return replace(group, step=tuple(2 * s for s in group.step), count=(group.count + 1) // 2)

    assert {"hangers", "stop"} <= broken(read_back(*designed(*GIRDERS), thinned))
    bare = read_back(*designed(*DEEP), lambda group: None if group.role == "side" else group)
    assert {"lower", "support", "web", "side_bars"} <= broken(bare)


def as_analysed(result, code, **changes):
    floor = replace(result.floor, **changes)
    return AnalysedFloor(floor, code, result.layout, result.actions, result.plate)


def test_the_slab_has_enough_steel_across_a_flange():
    # 10/4283·150 mm = 350 mm²/m; Ø6 at 200 mm on both faces is 283, and Ø8 is 503.
    def across(mm):
        result, code = designed(*GIRDERS)
        subject = with_given(as_analysed(result, code), GivenBars(mats=mats(mm * MM, 0.2)))
        found = member_checks(replace(result, floor=subject.floor, bars=subject.bars), code)
        return next(check for check in found if check.kind == "flange_steel")

    thin = across(6)
    assert (thin.demand, thin.capacity, thin.status) == (close(350.2e-6), close(282.7e-6), "fail")
    assert across(8).status == "pass"
