import math
import pickle
from dataclasses import replace

import pytest
from pytest import approx

from slabengine.checks.check import Status
from slabengine.checks.members import check_members
from slabengine.codes import CODE_IDS
from slabengine.detailing import reinforce
from slabengine.model import Concrete, Prestress, Ribs
from slabengine.model.bars import GivenBars, StatedMat
from slabengine.units import MM, MPA
from tests.engine.checks.members.helpers import (
    analysed,
    checks_of,
    loaded,
    on_two_walls,
    with_heads,
    worst_of,
)
from tests.floors import grid_floor, tacna_floor

SMALL = grid_floor((6, 6), (6, 6), thickness=0.2)  # d = 168 mm


def test_designed_ratio_is_over_the_largest_moment():
    # c = 168·3/8.1 = 62.2, a = 52.9 mm; 0.9·23.8·52.9·(168 − 26.4) = 160.4 kN·m/m
    check = worst_of(loaded(SMALL, sagging=80), "flexure")
    assert (check.status, check.ratio) == (Status.PASS, approx(80 / 160.4, rel=1e-3))
    # a = 168 − √(168² − 2·80·10³/(0.9·23.8)) = 23.94 mm; As = 23.8·23.94/420
    assert check.details["As_required_mm2"] / check.details["width_m"] == approx(1356, rel=1e-3)


def test_minimum_steel_governs_a_light_moment():
    check = worst_of(loaded(SMALL, hogging=5), "flexure", face="top")
    assert check.details["As_required_mm2"] / check.details["width_m"] == approx(360)


def test_a_trivial_moment_needs_no_bars():
    assert not checks_of(loaded(SMALL, hogging=2, sagging=40), "flexure", face="top")
    assert checks_of(loaded(SMALL, hogging=2), "flexure", face="top")


def test_the_thickness_in_a_remedy_works():
    floor = on_two_walls(span=8, thickness=0.12, live=10)
    check = worst_of(analysed(floor), "flexure")
    assert check.status == Status.FAIL
    thickness = check.remedy.values["thickness"].value
    mended = worst_of(analysed(on_two_walls(span=8, thickness=thickness, live=10)), "flexure")
    assert 0.7 < mended.ratio <= 1


def test_a_moment_that_is_not_a_number_is_no_pass():
    checks = checks_of(loaded(SMALL, sagging=math.nan), "flexure")
    assert checks and all(check.status == Status.NOT_CHECKED for check in checks)


def test_a_drop_deepens_top_bars_but_a_cap_does_not():
    def depth(half, face):
        checks = checks_of(analysed(with_heads(SMALL, half, 0.3)), "flexure", face=face)
        return max(check.details["d_m"] for check in checks)

    assert [depth(1.0, "top"), depth(0.6, "top"), depth(1.0, "bottom")] == approx(
        [0.268, 0.168, 0.168]
    )


def test_ribs_hog_on_their_webs_and_sag_on_the_topping():
    floor = on_two_walls(thickness=0.3, ribs=Ribs(0.05, 0.1, 0.5, ("x",)))
    subject = loaded(floor, hogging=30, sagging=30)
    top, bottom = (worst_of(subject, "flexure", face=f, direction="x") for f in ("top", "bottom"))
    # a = 0.85·268·3/8.1 = 84.4 mm. Webs, 200 mm a metre: 0.9·23.8·0.2·84.4·225.8 = 81.6 kN·m
    assert top.ratio == approx(30 / 81.62, rel=1e-3)
    assert bottom.ratio == approx(30 / (81.62 + 0.9 * 23.8 * 0.8 * 50 * 0.243), rel=1e-3)


def test_shear_on_columns_is_across_the_whole_frame():
    checks = checks_of(loaded(SMALL, "aci318-11", sagging=10, shear=50), "one_way_shear")
    assert max(check.details["width_m"] for check in checks) == approx(6.0)
    assert [check.ratio for check in checks] == approx([50 / 113.3] * 12, rel=1e-3)


def test_ntc_puts_three_quarters_on_the_column_strip():
    checks = checks_of(loaded(SMALL, "ntc-bc", sagging=1, shear=40), "one_way_shear")
    interior = [check.demand for check in checks if check.details["width_m"] == approx(3.0)]
    assert {round(demand) for demand in interior} == {180, 60}
    assert "2.5.9(a)" in checks[0].clause


def test_shear_of_a_slab_on_walls_matches_statics():
    check = worst_of(analysed(on_two_walls(), "aci318-11"), "one_way_shear")
    per_metre = (1.2 * (4.707 + 1) + 1.6 * 2) * (1.9 - 0.168)
    assert check.demand / check.details["width_m"] == approx(per_metre, rel=0.12)


def test_cscr_cites_the_wall_clause():
    assert "8.11.8.2" in worst_of(analysed(on_two_walls(), "cscr-mlp"), "one_way_shear").clause


def test_design_adds_modest_steel_for_shear_and_no_more():
    # 85 = 0.75·0.66·ρ^⅓·√28·168 gives ρ = 0.00721
    check = worst_of(loaded(SMALL, sagging=10, shear=85), "one_way_shear")
    assert check.status == Status.PASS
    assert check.details["As_mm2"] / check.details["width_m"] == approx(0.00721 * 168e3, rel=0.01)
    check = worst_of(loaded(SMALL, sagging=10, shear=110), "one_way_shear")
    assert check.status == Status.FAIL and check.remedy.values["thickness"].value > 0.2


def test_ribs_short_of_shear_get_stirrups():
    floor = on_two_walls(thickness=0.3, ribs=Ribs(0.05, 0.1, 0.5, ("x",)))

    def status(shear):
        subject = loaded(floor, "aci318-11", sagging=10, shear=shear)
        return worst_of(subject, "one_way_shear", direction="x")

    # 1.1·0.75·0.17·√28·200·268 = 39.8 kN a metre
    assert status(39).ratio == approx(39 / 39.78, rel=1e-3)
    assert (status(60).status, status(200).status) == (Status.CONDITIONAL, Status.FAIL)


@pytest.mark.parametrize("code", CODE_IDS)
@pytest.mark.parametrize(
    "floor", [grid_floor(thickness=0.26), tacna_floor()], ids=["flat", "beams"]
)
def test_designed_bars_satisfy_the_checks_as_designed_and_as_given(code, floor):
    subject = analysed(replace(floor, cover=0.025) if code == "ec2" else floor, code)
    bars = reinforce(subject)
    for source in ("designed", "modelled"):
        checks = check_members(replace(subject, bars=replace(bars, source=source))).checks
        assert len({check.key for check in checks}) == len(checks)
        assert all(c.clause and c.formula and c.at and c.shape for c in checks)
        assert {c.status for c in checks if "h_mm" not in c.details} == {Status.PASS}
    assert pickle.loads(pickle.dumps(checks))[0].title == checks[0].title


def test_post_tensioned_flexure_is_not_checked():
    subject = loaded(replace(SMALL, prestress=Prestress(1200, 1200)), sagging=10, shear=30)
    assert [check.status for check in checks_of(subject, "flexure")] == [Status.NOT_CHECKED]
    assert worst_of(subject, "one_way_shear").status == Status.PASS


def test_weak_concrete_and_thin_cover_fail():
    floor = grid_floor((6,), (6,), concrete=Concrete(15 * MPA), cover=10 * MM)
    assert [c.status for c in checks_of(loaded(floor), "material")] == [Status.FAIL]
    assert "19 mm" in checks_of(loaded(floor), "cover")[0].remedy
    assert not checks_of(loaded(SMALL), "cover")


def verified(mats, **actions):
    subject = loaded(on_two_walls(given_bars=GivenBars(mats=tuple(mats), outer="x")), **actions)
    return replace(subject, bars=reinforce(subject))


def broken_limits(subject):
    failed = (c for c in checks_of(subject, "flexure") if c.status == Status.FAIL)
    return {check.key.rpartition(":")[2] for check in failed}


def test_verified_ratio_is_over_the_bars_given():
    subject = verified([StatedMat("bottom", "x", 0.012, 0.2)], sagging=20)
    # 565 mm²/m at d = 174: a = 9.98 mm, 0.9·237.5·169.0 = 36.1 kN·m/m
    along = checks_of(subject, "flexure", direction="x", zone="span")
    assert along and [check.ratio for check in along] == approx([20 / 36.1] * len(along), rel=0.05)
    across = worst_of(subject, "flexure", direction="y")
    assert across.status == Status.FAIL and "No bars" in across.note


@pytest.mark.parametrize(
    ("diameter", "spacing", "expected"),
    [
        (0.012, 0.2, set()),
        (0.008, 0.25, {"minimum"}),
        (0.02, 0.6, {"spacing"}),
        (0.025, 0.08, {"maximum"}),
    ],
)
def test_given_bars_must_meet_the_limits(diameter, spacing, expected):
    mats = [StatedMat("bottom", direction, diameter, spacing) for direction in "xy"]
    assert broken_limits(verified(mats, sagging=1)) == expected


@pytest.mark.parametrize(("moment", "status"), [(180, Status.CONDITIONAL), (220, Status.FAIL)])
def test_a_narrow_strip_spreads_only_a_small_excess(moment, status):
    subject = loaded(on_two_walls(), sagging=20)  # each strip can carry 160 kN·m/m
    strips = list(subject.actions.strips)
    hot = [i for i, each in enumerate(strips) if each.strip.direction == "x"][1]
    cuts = tuple(replace(row, sagging=moment * row.cut.width) for row in strips[hot].cuts)
    strips[hot] = replace(strips[hot], cuts=cuts)
    actions = replace(subject.actions, strips=tuple(strips))
    assert worst_of(replace(subject, actions=actions, plate=actions), "flexure").status == status


def test_turning_a_floor_a_quarter_leaves_thickness_and_flexure():
    def ratios(spans_x, spans_y):
        subject = analysed(grid_floor(spans_x, spans_y, edge_beam=(0.3, 0.6)))
        checks = check_members(subject).checks
        kinds = ("thickness", "flexure", "beam_flexure")
        return [max(check.ratio for check in checks if check.kind == kind) for kind in kinds]

    assert ratios((7, 6), (5, 4)) == approx(ratios((5, 4), (7, 6)), rel=0.03)


def test_free_edges_ask_for_no_bars():
    subject = analysed(grid_floor((6, 6), (6, 6), overhang=1.2))
    checks = check_members(replace(subject, bars=reinforce(subject))).checks
    assert {c.status for c in checks if c.kind in ("flexure", "one_way_shear")} == {Status.PASS}


def test_one_way_ribs_pass_as_analysed():
    subject = analysed(on_two_walls(span=5, thickness=0.32, ribs=Ribs(0.05, 0.12, 0.5, ("x",))))
    checks = check_members(replace(subject, bars=reinforce(subject))).checks
    assert {check.status for check in checks} == {Status.PASS}


def test_a_floor_with_no_strips_has_no_strength_checks():
    subject = loaded(SMALL)
    bare = replace(subject.actions, strips=())
    assert not checks_of(replace(subject, actions=bare, plate=bare), "flexure")
