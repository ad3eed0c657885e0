"""Effective lengths, magnified moments and sway, against hand calculations."""

import math
from dataclasses import replace
from functools import cache

import numpy as np
import pytest
from pytest import approx
from shapely import box

from slabengine.codes import CODE_IDS, get_code
from slabengine.codes.rules.columns import Strut
from slabengine.columns.design import design_of
from slabengine.columns.lengths import k_braced, k_sway, lengths_of, lengths_through
from slabengine.model import (
    AreaLoad,
    BuildingMember,
    Floor,
    SlabRegion,
    Steel,
    Upright,
    Wall,
)
from tests.engine.columns.frames import (
    bay,
    by_key,
    checks,
    frame,
    post,
    solved,
    stacked,
    stated,
    storey,
    structure,
    unmet,
)
from tests.floors import C28, column, grid_floor


def test_alignment_charts():
    """Fixed, pinned, and the charts' readings at ψ = 1."""
    assert [k_braced(0, 0), k_braced(1e6, 1e6), k_braced(1, 1)] == approx([0.5, 1, 0.774], rel=0.01)
    assert [k_sway(0, 0), k_sway(0, 1e6), k_sway(1, 1)] == approx([1, 2, 1.317], rel=0.003)


def test_a_slender_post_takes_the_least_moment_magnified():
    """ψ = 1 and pinned: k = 0.8745. Pc = π²·0.4·24,870,000·0.000675/2/(0.8745·5)² = 1733 kN.

    δ = 1/(1 − 420/1300) = 1.477, on 420·(0.015 + 0.009) = 10.08 kN·m.
    """
    found = by_key(post(box(0, 0, 0.3, 0.3), 300, 5.0, cage=stated(8, 12)))
    growth, values = found["slenderness:growth"], found["axial_flexure"].values
    assert (growth.demand, growth.status) == (approx(1.477, rel=0.01), "fail")
    assert math.hypot(values["Mux"].value, values["Muy"].value) == approx(14.89, rel=0.01)


def test_a_lone_column_keeps_the_moment_of_its_cantilever():
    """4 x 2 m of slab, 1 m off centre: M = 8·1.2·(7.06 + 1.5) + 9·1.6·2.5 = 118.2 kN·m, with
    live load on the long side alone."""
    slab = SlabRegion("slab", box(-1, -1, 3, 1), 0.3, C28)
    lone = column("C0-0", 0, 0, (0.4, 0.4))
    solution = solved(stacked(Floor("", (slab,), (lone,), loads=(AreaLoad(1.5, 2.5),))))
    forces = design_of(storey(structure(solution))).column.forces
    assert forces.head[:, 0].max() == approx(118.2, rel=0.01)
    assert forces.foot[:, 0].max() > 114.2  # in single curvature, and magnified by sway
    assert checks(structure(solution, cage=stated(8, 14)))["axial_flexure"].status == "fail"


def test_tall_thin_columns_fail_in_sway_unless_walls_brace_them():
    assert unmet(checks(structure(bay(side=0.3, height=6.0), load=400))) == {"stability": "fail"}
    assert "stability" not in unmet(checks(structure(braced_bay(), load=400)))


@cache
def braced_bay():
    walls = (Wall("X", (1.5, 0), (3.5, 0), 0.2, 6.0), Wall("Y", (5, 1.5), (5, 3.5), 0.2, 6.0))
    floor = replace(grid_floor((5,), (5,), 0.2, (0.3, 0.3), height=6.0), walls=walls)
    return solved(stacked(floor, 1, 6.0))


def test_a_column_that_passes_by_the_ratio_of_slight_moments_is_conditional():
    """Under 584 kN, M2 = 13.4 kN·m is less than 584·0.024 = 14.0, and M1/M2 = −0.5: Cm = 0.4.

    Pc = π²·0.4·24,870,000·0.000675/2/(0.804·5.8)² = 1524 kN, and 1/(1 − 584/1143) = 2.04.
    So δ is 1 by the code, and 2.04 in single curvature. Under 1144 kN it buckles either way.
    """
    found = checks(structure(braced_bay(), load=400, cage=stated(8, 12)))
    assert unmet(found) == {"slenderness:ends": "conditional"}
    assert found["slenderness:ends"].demand == approx(2.04 / 1.4, rel=0.01)
    found = checks(structure(braced_bay(), load=800, cage=stated(8, 12)))
    assert unmet(found) == {"axial_flexure": "fail", "slenderness:growth": "fail"}


def test_bars_are_designed_for_slight_moments_in_single_curvature_where_they_can_be():
    """Along x, 2.3 kN·m is slight. Under 374 kN, δ ≤ 1.4 needs Pc = 374/(0.75·(1 − 1/1.4)) =
    1745 kN. With k·lu = 0.785·5.8 m, 0.2·Ec·Ig + Es·Ise gives that from Ise = 1.99e-5 m⁴."""
    loaded = structure(braced_bay(), load=250)
    designed = design_of(storey(loaded))
    assert designed.column.most_axial == approx(374, rel=0.01)
    assert designed.layout.inertias[0] > 1.99e-5 and unmet(checks(loaded)) == {}


def test_a_column_on_another_with_no_floor_between_may_be_one_long_column():
    building, outcome = bay(side=0.3)
    piece = column("under", 0, 0, (0.3, 0.3), height=5.0)
    under = BuildingMember("under", "", 0.0, (piece,), carries=Upright("under", 0.0))
    loaded = structure((replace(building, under_no_floor=(under,)), outcome), load=500)
    assert unmet(checks(loaded))["bracing"] == "conditional"


def strut(code, moments, end_ratio=-1.0, cautious=False):
    """300 x 300 of 28 MPa, 3 m long, under a permanent 1000 kN: k·lu/r = 34.6."""
    rules, one = get_code(code).columns, np.ones(len(moments))
    law = rules.law(get_code(code).members, C28, Steel())
    sizes = 0.3, 0.09, 0.000675, 0.0012, 1e-5
    forces = 1000 * one, one, np.array(moments), end_ratio * one
    return rules.second_order(Strut(*forces, 3.0, None, *sizes, 25e6, law, cautious))


@pytest.mark.parametrize("code", ["aci318-19", "nsr10", "e060", "ntc-bc"])
def test_end_moments_under_the_least_may_be_taken_in_single_curvature(code):
    """Pc = π²·0.4·25,000,000·0.000675/2/3² = 3701 kN, so δ = 1/(1 − 1000/2776) = 1.563.

    With 40 kN·m in double curvature it is short, since the limit is 40 or more.
    """
    least = 20 if code == "ntc-bc" else 24
    assert strut(code, [5.0]).growth == [1.0]
    found = strut(code, [0.0, 5.0, least - 0.1, 40.0], cautious=True)
    assert found.growth == approx([1.563, 1.563, 1.563, 1.0], rel=1e-3)
    assert np.maximum(found.moment, found.least) == approx([1.563 * least] * 3 + [40], rel=1e-3)


def test_the_least_moment_takes_the_cm_of_its_end_moments():
    """NSR-10 C.10.10.6.5. M1/M2 = 0.5: the limit is 28, and δ = 0.8·1.563 on 24 kN·m."""
    assert strut("nsr10", [5.0], 0.5).least == approx([30.0], rel=1e-3)


def test_eurocode_has_single_curvature_where_imperfections_govern():
    """n = 0.595, ω = 0.261, φef = 1.852: λlim = 23.3·(1.7 − rm) is 16 or 63. With Kr = 0.773,
    Kφ = 1.480 and d = 241 mm, e2 = 17.3 mm. The imperfection is 7.5 mm."""
    found = strut("ec2", [0.0, 7.5, 8.0, 40.0])
    assert found.least == approx([24.8, 32.3, 32.3, 47.5], rel=3e-3)


@pytest.mark.parametrize("end_ratio", [-1.0, -0.3, 0.5])
@pytest.mark.parametrize("code", CODE_IDS)
def test_design_moments_have_no_step_as_end_moments_grow(code, end_ratio):
    found = strut(code, np.linspace(0, 60, 601), end_ratio)
    assert np.abs(np.diff([found.moment, np.maximum(found.moment, found.least)])).max() < 0.35
    assert np.abs(np.diff(found.growth)).max() < 0.02


def test_a_planted_column_is_held_only_by_the_slab_that_it_stands_on():
    """ψ = 0.7·(0.4⁴/12)/3 over 0.33·(0.2³/12)/3, where a foundation has 1."""
    planted = storey(structure(bay(2)), floor="2")
    planted.__dict__["below"] = None
    assert lengths_of(planted).foot == approx([6.788] * 2, rel=1e-3)


def test_beams_with_no_slab_hold_a_column_only_along_them():
    """The middle column of an edge, in a void, with its beam along x alone."""
    building, outcome = frame()
    first, second = outcome.floors
    slab = replace(first.floor.regions[0], outline=box(-0.25, 2, 10.25, 5.25))
    beams = tuple(beam for beam in first.floor.beams if beam.id != "BY1")
    first = replace(first, floor=replace(first.floor, regions=(slab,), beams=beams))
    loaded = structure((building, replace(outcome, floors=(first, second))))
    assert lengths_through(storey(loaded, "C1-0", "2")).clear == approx([2.5, 5.5])
    assert lengths_through(storey(loaded, "C0-0", "2")).clear == approx([2.5, 2.5])


def test_e060_allows_no_column_past_a_hundred():
    """10.11.5. 0.8745·7/0.0577 = 106."""
    found = {
        code: by_key(post(box(0, 0, 0.2, 0.2), 5, 7.0, code)).get("slenderness:ratio")
        for code in ("e060", "nsr10")
    }
    assert (found["e060"].demand, found["e060"].status) == (approx(106, rel=0.01), "conditional")
    assert found["nsr10"] is None
