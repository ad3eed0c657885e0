"""Bars as a detailer draws them: few marks, round numbers, and alike columns alike."""

from collections import Counter
from dataclasses import replace

import numpy as np
import pytest
from pytest import approx
from shapely import box

from slabengine.bars.bending import bending_of
from slabengine.bars.groups import BarGroup
from slabengine.bars.schedule import bar_sets, schedule
from slabengine.model import Concrete
from slabengine.model.bars import SIZES
from slabengine.units import INCH, MM
from tests.engine.detailing.test_design import designed, split
from tests.engine.detailing.test_own_bars import room
from tests.floors import grid_floor
from tests.reinforced import as_modelled, reinforced, unmet, with_given


def multiples(values, step):
    return np.allclose(np.array(values) / step, np.round(np.array(values) / step), atol=0.01)


@pytest.mark.parametrize("name", ["plate", "skew", "drops"])
def test_spacings_and_lengths_are_round(name):
    groups = designed(name).bars.groups
    assert multiples([s for item in schedule(groups) for s in item.spacings], 25 * MM)
    assert multiples([group.length for group in groups], 50 * MM)


def test_us_sizes_are_set_out_in_inches():
    subject = reinforced(grid_floor((7, 7), (6,), 0.25, overhang=0.3, bar=INCH / 2))
    groups = subject.bars.groups
    assert multiples([group.spacing for group in groups], INCH)
    assert multiples([group.length for group in groups], INCH)
    # 0.0018·250 = 450 mm²/m, which #4 give at 286 mm, or 11.3 in.
    assert any(group.label.endswith("#4 @ 11 in") for group in groups if group.role == "mat")
    assert unmet(subject) == unmet(with_given(subject, as_modelled(subject.bars))) == {}


def test_alike_columns_get_one_band():
    bars = reinforced(grid_floor((6, 6.2, 6), (6, 5.9, 6), 0.22, overhang=0.3, live=4.0)).bars
    bands = set()
    for x, y in ((6, 6), (12.2, 6), (6, 11.9), (12.2, 11.9)):
        over = Counter()
        for group, axes in bars.polylines():
            if (group.face, group.direction) == ("top", "x") and group.role != "mat":
                crosses = (axes[..., 0].min(axis=1) < x) & (axes[..., 0].max(axis=1) > x)
                over[round(group.length, 3)] += int((crosses & (abs(axes[:, 0, 1] - y) < 2)).sum())
        bands.add(tuple((+over).items()))
    ((band,),) = bands
    assert band[1] > 3


def test_bars_along_a_skew_edge_have_one_mark():
    bars = [
        BarGroup("mat", SIZES["Ø12"], ((0, y, 0), (3 + y, y, 0)), face="bottom", direction="x")
        for y in (0.0, 0.2, 0.4, 0.6)
    ]
    (item,) = schedule(bars)
    assert (item.varies, item.count, item.spacings) == (True, 4, [0.2])
    (shown,) = bar_sets((item.mark, group) for group in item.groups)
    assert shown.label == "B1: 4 Ø12 @ 200 mm, 3.00…3.60 m"


def test_bending_dimensions_are_to_the_outside():
    # A 20 mm bar whose axis runs 2 m to a corner, rounded by 70 mm, and then 0.3 m down.
    turns = np.radians([0, 45, 90])
    bend = [(1.93 + 0.07 * np.sin(t), 0.0, 0.07 * (np.cos(t) - 1)) for t in turns]
    path = [(0.0, 0.0, 0.0), *bend, (2.0, 0.0, -0.3)]
    for each in (path, path[::-1]):
        legs, bends = bending_of(each, 0.02)
        assert (legs, bends) == (approx((2.01, 0.31)), (90,))


def test_laps_that_overfill_a_section_leave_the_mats_as_they_are():
    floor = room(0.2, 0.1, (5, 3), concrete=Concrete(21e3))
    middle = replace(floor.walls[1], id="middle", start=(2.5, 0), end=(2.5, 3))
    floor = replace(floor, walls=(*floor.walls, middle))
    bars = reinforced(split(floor, box(2.5, -1, 6, 4), thickness=0.12)).bars
    assert {group.size.name for group in bars.groups if group.role == "mat"} == {"Ø12"}
