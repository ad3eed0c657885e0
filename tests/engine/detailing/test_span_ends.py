"""Bars at the ends of spans: hooks, bottom bars in supports, and top bars past the inflection."""

from dataclasses import replace
from functools import cache

import pytest
from pytest import approx

from slabengine.detailing import check_detailing
from slabengine.detailing.required.continuity import Continuity
from slabengine.model import Concrete, Seismic, Steel, Wall
from slabengine.model.bars import GivenBars, ModelledBars
from slabengine.model.seismic import LateralSystem
from slabengine.units import KGF_CM2
from tests.engine.detailing.test_own_bars import one_way
from tests.floors import grid_floor
from tests.reinforced import as_modelled, mats, reinforced, unmet, with_given

LOW, HIGH = -0.174, -0.026


@cache
def simple(code, wall=0.3):
    return reinforced(one_way(wall, hinged=True, live=10.0), code)


def row(start, end, z=LOW, spacing=0.1, first=-0.1, diameter=0.012):
    path = ((start, first, z), (end, first, z))
    return ModelledBars("a", diameter, path, (0, spacing, 0), int((3.11 - first) / spacing) + 1)


def worst(subject, clause, **given):
    checks = check_detailing(with_given(subject, GivenBars(**given))).checks
    return max((c for c in checks if clause in c.clause), key=lambda check: check.ratio)


@pytest.mark.parametrize(("code", "clause"), [("nsr98", "C.12.11.1"), ("ntc-bc", "5.1.4.2")])
def test_a_third_of_the_bottom_steel_enters_a_simple_support(code, clause):
    # Mu ≈ 25·4²/8 = 50 kN·m/m needs about 800 mm²/m; Ø12 @ 600 are 188, and @ 300 are 377.
    short = row(0.4, 3.6, first=-0.05)
    few, enough = (
        worst(simple(code), clause, modelled=(short, row(-0.13, 4.13, spacing=s)))
        for s in (0.6, 0.3)
    )
    assert (few.status, enough.status) == ("fail", "pass")
    assert few.values["k"].value == approx(1 / 3)


def test_a_quarter_is_anchored_at_the_end_of_a_one_way_slab():
    # Ø12 @ 100 are 1131 mm²/m and have ld = 320 mm: 30 mm anchor 106 mm²/m, and 150 mm 530.
    stub, long = (
        worst(simple("aci318-19"), "7.7.7", modelled=(row(0.15 - by, 3.85 + by),))
        for by in (0.03, 0.15)
    )
    assert (stub.status, long.status) == ("fail", "pass")
    assert stub.values["k"].value == approx(1 / 4)


def test_a_slab_that_resists_the_earthquake_anchors_its_bottom_bars_in_the_columns():
    floor = grid_floor((5,), (5,), 0.2, given_bars=GivenBars(mats(0.012, 0.15)))

    def clauses(system):
        subject = reinforced(replace(floor, seismic=Seismic(system=system)), "nsr98")
        rules = Continuity(subject)
        return {(r.rule.share, r.strip.kind) for r in rules.reaches if r.anchored}

    assert clauses(LateralSystem.SLAB_COLUMN) == {(1 / 3, "column")}
    assert clauses(LateralSystem.WALL) == set()


@pytest.mark.parametrize(("code", "clause"), [("nsr98", "C.12.12.3"), ("ntc-bc", "5.1.4.2(b)")])
def test_a_third_of_the_top_steel_passes_the_point_of_inflection(code, clause):
    # Two spans of 4 m: the inflection is 1 m from the middle wall, and ln/16 is 0.24 m.
    walls = tuple(Wall(f"W{x}", (x, -0.15), (x, 3.15), 0.2, hinged=True) for x in (0, 4, 8))
    floor = replace(grid_floor((4, 4), (3,), 0.2, (0.2, 0.3)), columns=(), walls=walls)
    subject = reinforced(floor, code)
    short, long = (
        worst(subject, clause, modelled=(row(-0.07, 8.07), row(4 - by, 4 + by, HIGH, 0.2)))
        for by in (1.1, 1.35)
    )
    assert (short.status, long.status) == ("fail", "pass")
    assert abs(short.at[0] - 4) == approx(1.24, abs=0.06)
    assert unmet(subject) == unmet(with_given(subject, as_modelled(subject.bars))) == {}


def test_a_hook_is_no_distance_past_the_centre_of_a_support():
    subject = simple("ntc-bc", 0.4)
    hooked = worst(subject, "5.1.4.1(d)", mats=mats(0.0127, 0.15))
    assert (hooked.status, hooked.demand) == ("pass", approx(0.2))
    assert hooked.capacity == approx(0.4 - 0.02, abs=0.002)
    assert worst(subject, "5.1.4.1(d)", modelled=(row(-0.15, 4.15),)).status == "conditional"


def test_hooks_that_lean_in_a_thin_slab_have_no_side_cover():
    concrete = Concrete(280 * KGF_CM2)
    floor = grid_floor((4,), (4,), 0.14, (0.3, 0.3), edge_beam=(0.22, 0.5), concrete=concrete)
    subject = reinforced(replace(floor, steel=Steel(4200 * KGF_CM2)), "ntc-bc")
    check = worst(subject, "5.1.2.2", mats=mats(0.0127, 0.2))
    assert check.demand == approx(0.242, rel=0.02)  # 0.076·1.27·4200/√280 cm, without 0.7
