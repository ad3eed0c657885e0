"""Flexure under concentrated loads, and the same concrete drawn in two ways."""

from dataclasses import replace

import pytest
from pytest import approx
from shapely import box

from slabengine.checks.members import check_members
from slabengine.model import LineLoad, PointLoad
from slabengine.model.bars import GivenBars
from tests.engine.detailing.test_design import holed
from tests.engine.detailing.test_own_bars import one_way, room
from tests.reinforced import mats, reinforced


def planted(x, y, side=0.4, dead=200.0):
    return PointLoad((x, y), dead, 0.0, box(x - side / 2, y - side / 2, x + side / 2, y + side / 2))


def governing(floor, kind="flexure"):
    checks = check_members(reinforced(floor)).checks
    return max((check.ratio for check in checks if check.kind == kind), default=None)


def test_the_peak_under_a_line_load_a_little_askew_is_caught():
    floor = one_way(hinged=True)
    subject = reinforced(replace(floor, loads=(LineLoad((1.2, -0.15), (1.28, 3.15), 100.0),)))
    peak = max(c.dead_moment / c.cut.width for s in subject.actions.strips for c in s.cuts)
    own_weight = floor.regions[0].self_weight * 1.24 * 2.76 / 2
    assert peak == approx(100 * 1.24 * 2.76 / 4 + own_weight, rel=0.03)


def test_a_planted_column_is_cut_through_its_centre_by_a_strip_centred_on_it():
    floor = replace(one_way(hinged=True), loads=(planted(1.33, 1.0),))
    cuts = [cut for strip in reinforced(floor).layout.strips for cut in strip.cuts]
    assert any(cut.direction == "x" and cut.centre == approx((1.33, 1.0)) for cut in cuts)


def test_a_planted_column_gives_one_ratio_however_the_strips_fall():
    # The wider room is divided into five strips, and the other into four.
    ratios = [
        governing(replace(room(0.2, 0.25, (4, width)), loads=(planted(2, 3.1),)))
        for width in (6.21, 6.23)
    ]
    assert ratios[0] == approx(ratios[1], rel=0.05)


def test_the_peak_beside_a_hole_is_averaged_over_a_whole_strip_wherever_it_ends():
    # The strips are 1.45 m wide, and the hole ends 0.24 or 0.26 m short of the third.
    floors = [holed(room(0.2, 0.2, (4, 6)), box(0.1, 1.0, 1.0, end)) for end in (2.74, 2.76)]
    cuts = [c for s in reinforced(floors[0]).layout.strips for c in s.cuts if c.direction == "x"]
    assert any((c.parts[0].low, c.width) == approx((2.74, 1.45)) for c in cuts)
    assert governing(floors[0]) == approx(governing(floors[1]), rel=0.02)


def test_a_stated_mat_gives_its_steel_per_width_up_to_a_hole_wherever_that_lies():
    for side in (1.0, 1.05, 1.1, 1.15):
        floor = holed(one_way(given_bars=GivenBars(mats(0.012, 0.2))), box(1.5, side, 2.5, 2))
        steel = reinforced(floor).bars.in_band("x", 2, -1, 1.5, "bottom")
        assert steel.area == approx(113.1e-6 / 0.2 * (side + 0.15), rel=1e-3)


@pytest.mark.parametrize("station", [1.49, 1.502, 2.498])
def test_the_bars_that_a_hole_cuts_short_add_nothing_to_the_mat_beside_it(station):
    for side in (1.0, 1.05, 1.1, 1.15):
        floor = holed(one_way(given_bars=GivenBars(mats(0.012, 0.2))), box(1.5, side, 2.5, 2))
        steel = reinforced(floor).bars.in_band("x", station, -1, side, "bottom")
        assert steel.placed == approx(113.1e-6 / 0.2 * (side + 0.15), rel=1e-3)


def test_open_air_in_a_re_entrant_corner_is_no_opening():
    floor = one_way()
    floor = replace(
        floor, regions=(replace(floor.regions[0], outline=box(-0.15, -0.15, 5.5, 3.15)),)
    )
    notched = holed(floor, box(4.5, 2.0, 5.5, 3.15))
    assert governing(notched, "opening") is None
    assert governing(notched) == approx(governing(replace(notched, openings=())), rel=1e-6)
    assert governing(holed(floor, box(4.5, 1.0, 5.5, 2.0)), "opening") is not None
