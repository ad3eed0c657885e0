"""Thin slabs are not faulted for the bars that the design chose, nor by two-way rules."""

from dataclasses import replace

from shapely import box

from slabengine.checks.serviceability.cracked import SlabCuts
from slabengine.checks.serviceability.cracking import crack_checks
from slabengine.model import Concrete
from slabengine.model.bars import GivenBars
from tests.engine.detailing.test_design import split
from tests.engine.detailing.test_own_bars import one_way, room
from tests.floors import grid_floor
from tests.reinforced import bar_checks, mats, reinforced, unmet, with_given


def test_mats_that_lap_at_a_change_of_thickness_stay_within_the_maximum_steel():
    # The thin slab's bottom bars run on at the thick one's mid-depth. With the top mat, twice
    # Ø12 @ 200 is 1130 mm²/m, and As,max = 0.85·0.85·(21/420)·0.37·71 mm = 950 mm²/m.
    floor = room(0.2, 0.1, (5, 3), concrete=Concrete(21e3))
    middle = replace(floor.walls[1], id="middle", start=(2.5, 0), end=(2.5, 3))
    floor = replace(floor, walls=(*floor.walls, middle))
    subject = reinforced(split(floor, box(2.5, -1, 6, 4), thickness=0.12))
    assert unmet(subject) == {}


def test_a_section_that_fails_in_flexure_has_no_designed_bars_to_rate_for_cracks():
    # w·l²/8 = 1.6·60·4²/8 = 190 kN·m/m, where a 120 mm slab carries about 45.
    subject = reinforced(one_way(thickness=0.12, hinged=True, live=60.0))
    failing = [c for c in bar_checks(subject) if c.kind == "flexure" and c.status == "fail"]
    keys = {f"crack_control:{c.details['strip']}:{c.details['face']}" for c in failing}

    def rated(case):
        return {c.status for c in crack_checks(case, SlabCuts(case)) if c.key in keys}

    assert rated(subject) == set()
    assert rated(with_given(subject, GivenBars(mats=mats(0.012, 0.2)))) == {"fail"}


def test_integrity_bars_are_asked_of_two_way_slabs_and_not_of_one_way_slabs_on_beams():
    def asked(spans_y, inner_beam):
        floor = grid_floor(
            (6, 6), spans_y, 0.16, (0.3, 0.3), edge_beam=(0.3, 0.6), inner_beam=inner_beam
        )
        floor = replace(floor, beams=tuple(b for b in floor.beams if b.id.startswith("BX")))
        return {c.key for c in bar_checks(reinforced(floor)) if c.kind == "integrity"}

    assert "integrity:C1-0:bottom:y" in asked((5, 5), None)
    assert asked((2.5, 2.5), (0.3, 0.6)) == set()
