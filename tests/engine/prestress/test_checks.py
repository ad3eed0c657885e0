"""The checks of floors with tendons, and the design of tendons."""

import math
from dataclasses import replace
from functools import cache

import numpy as np
import pytest

from slabengine.codes import get_code
from slabengine.codes.rules.members import Section
from slabengine.codes.rules.prestress import PrestressProvisions, TendonSteel
from slabengine.model import (
    AreaLoad,
    Beam,
    Concrete,
    Prestress,
    Steel,
    Strand,
    Stressing,
    Tendon,
    TendonDesign,
    Wall,
)
from slabengine.model.bars import GivenBars, StatedExtra
from slabengine.pipeline import check_floor
from slabengine.prestress.restraint import WallRestraint
from slabengine.units import KGF_CM2, MM, MPA
from tests.floors import grid_floor
from tests.plates import ACI, moved
from tests.tendons import C35, flat_plate, strip_floor, study, through

LIGHT = (AreaLoad(0.5, 2.0),)
KINDS = {
    "prestress_stress", "precompression", "flexure", "minimum_steel", "tendon_spacing", "integrity",
    "one_way_shear", "punching", "deflection", "camber", "tendon_anchorage", "tendon_stress",
}  # fmt: skip


def ordinary(**fields):
    return replace(flat_plate(**fields), loads=LIGHT)


@cache
def checked():
    return check_floor(ordinary())


def by_key(result):
    return {check.key: check for check in result.checks}


def failing(result):
    return {check.kind for check in result.checks if check.status == "fail"}


def one_way(span=8.0, strands=8, live=2.0, low=0.04, **tendon):
    heights = through([span], 0.11, low, 0.11)
    return strip_floor([span], 1.5, 0.22, heights, live=live, strands=strands, **tendon)


def test_an_ordinary_flat_plate_has_every_check_and_passes():
    result = checked()
    assert {check.kind for check in result.checks} >= KINDS
    assert result.status == "pass"
    assert len(by_key(result)) == len(result.checks)


def test_the_precompression_of_a_frame_is_its_force_over_its_area():
    result = checked()
    check = by_key(result)["precompression:X2:1:least"]
    force = result.tendons[1].effective.min() * result.tendons[1].tendon.area
    assert check.demand == 0.9 * MPA
    assert check.capacity == pytest.approx(force / (7.5 * 0.2), rel=0.03)


def test_punching_counts_prestress_and_vp_at_the_inner_column_alone():
    result = checked()
    inner, edge = by_key(result)["punching:C1-1"], by_key(result)["punching:C0-1"]
    assert "fpc" not in edge.values
    values = {name: quantity.value for name, quantity in inner.values.items()}
    # Reversed curves 0.81 m long drop 140 and 120 mm in 3.75 m: z' = 2·drop·s/(0.81·3.75).
    s, b = 0.25 + 0.168 / 2, 0.5 + 0.168
    band, even = (
        np.interp(8.1, t.path.stations, t.effective) * t.tendon.area for t in result.tendons[1::2]
    )
    vp = 4 * s / (0.81 * 3.75) * (band * b / 1.0 * 0.14 + even * b / 16.2 * 0.12)
    assert values["Vp"] == pytest.approx(vp, rel=0.02)
    vc = 0.29 * 5.8 * MPA + 0.3 * values["fpc"] + values["Vp"] / values["Ac"]
    assert inner.capacity == pytest.approx(0.75 * vc)


def test_columns_get_their_least_bars_and_bottom_bars_where_strands_miss_them():
    checks = by_key(checked())
    assert checks["minimum_steel:tendons:C1-1:x"].demand == pytest.approx(0.00075 * 0.2 * 7.5)
    assert checks["integrity:tendons:C1-1:x"].capacity == 7  # of 19 over 1 m, in a core of 420 mm
    expected = 0.37 * math.sqrt(35) * 500 * 168 / 420
    assert checks["integrity:tendons:C1-1:y"].demand / MM**2 == pytest.approx(expected)


def test_a_floor_turned_by_a_right_angle_has_the_same_ratios():
    floor, matrix = ordinary(), np.array([[0.0, -1.0], [1.0, 0.0]])
    tendons = tuple(
        replace(each, start=tuple(matrix @ each.start), end=tuple(matrix @ each.end))
        for each in floor.tendons
    )
    turned = check_floor(replace(moved(floor, matrix), tendons=tendons))
    for kind in ("prestress_stress", "precompression", "flexure", "deflection", "tendon_spacing"):
        first, second = (
            max(c.ratio for c in r.checks if c.kind == kind) for r in (checked(), turned)
        )
        assert second == pytest.approx(first, abs=0.03), kind  # the mesh is another


def test_too_few_strands_fail_in_precompression_tension_and_spacing():
    result = check_floor(flat_plate(banded=5, spread=4))
    assert failing(result) >= {"precompression", "prestress_stress", "tendon_spacing"}


def test_given_bars_are_verified_beside_the_tendons():
    def with_bars(count):
        extras = tuple(
            StatedExtra("top", d, 0.016, count=count, width=1.0, length=3.6) for d in "xy"
        )
        floor = ordinary(given_bars=GivenBars(extras=extras))
        even = floor.tendons[-1]
        through_columns = tuple(
            replace(even, id=f"I{x}", start=(x, -0.6), end=(x, 15.6), strands=2, width=0.0)
            for x in (0, 7.5, 15)
        )
        return check_floor(replace(floor, tendons=floor.tendons + through_columns))

    assert not failing(with_bars(8))
    assert by_key(with_bars(4))["minimum_steel:tendons:C1-1:x"].status == "fail"


def test_a_one_way_slab_has_its_least_bonded_bars_and_the_bars_that_strength_lacks():
    checks = by_key(check_floor(one_way(live=5.0, force=900.0)))
    assert checks["minimum_steel:FX1:bonded:bottom"].demand == pytest.approx(0.004 * 1.5 * 0.11)
    check = checks["flexure:FX1:span:bottom:tendons"]
    mu, aps = (1.2 * 0.22 * 23.536 + 1.6 * 5) * 1.5 * 8, 8 * 98.7
    fps = 900e3 / aps + 70 + 35 / (300 * aps / (1500 * 180))  # ln/h is 36
    assert check.demand == pytest.approx(mu, rel=0.005)
    assert check.details["fps_MPa"] == pytest.approx(fps, rel=0.001)
    tendons, bars = aps * fps, check.details["As_strength_mm2"] * 420
    a = (tendons + bars) / (0.85 * 35 * 1500)
    assert 0.9 * (tendons * (180 - a / 2) + bars * (188 - a / 2)) / 1e6 == pytest.approx(
        mu, rel=0.005
    )
    assert check.provided.capacity >= check.demand


def test_bonded_tendons_must_outlast_the_cracking_moment():
    floor = one_way(live=0.0, force=900.0, stressing=Stressing(bonded=True))
    check = by_key(check_floor(floor))["cracking_moment:FX1:bottom"]
    modulus = 1.5 * 0.22**2 / 6
    expected = (0.62 * math.sqrt(35) * MPA + 900 / 0.33) * modulus + 900 * 0.07
    assert check.demand == pytest.approx(1.2 * expected, rel=0.005)


def test_too_much_lift_needs_top_bars_at_transfer_and_cambers():
    result = check_floor(one_way(strands=20, force=2300.0, low=0.03))
    checks = by_key(result)
    assert checks["prestress_stress:FX1:transfer:tension:top"].status == "pass"
    assert checks["prestress_stress:FX1:transfer:compression"].status == "fail"
    (camber,) = (check for check in result.checks if check.kind == "camber")
    net = 8 * 2300 * 0.08 / 64 - 0.33 * 23.536
    rise = 5 * net * 8**4 / (384 * 4700e3 * math.sqrt(35) * 1.5 * 0.22**3 / 12)
    assert -camber.details["dead_mm"] * MM == pytest.approx(rise, rel=0.02)
    assert camber.status == "fail"


@pytest.mark.parametrize(("code", "status"), [("aci318-19", "not_checked"), ("e060", "fail")])
def test_a_one_way_slab_beyond_class_t_never_passes(code, status):
    checks = by_key(check_floor(one_way(strands=3, live=6.0), code))
    assert checks["prestress_stress:FX1:service:tension"].status == status


@pytest.mark.parametrize("code", ["aci318-11", "nsr98", "nsr10", "e060", "ntc-bc", "cscr-mlp"])
def test_each_code_answers_for_a_slab_with_tendons(code):
    result = check_floor(one_way(span=7.0), code)
    own = [check for check in result.checks if check.kind not in ("drift", "lateral_system")]
    assert {check.status for check in own} == {"pass"}
    stages = {check.details["stage"] for check in own if check.kind == "prestress_stress"}
    assert ("construction" in stages) == (code == "cscr-mlp")


def test_under_a_code_with_no_rules_what_depends_on_tendons_is_not_checked():
    result = check_floor(one_way(), replace(ACI, prestress=PrestressProvisions()))
    undecided = {check.kind for check in result.checks if check.status == "not_checked"}
    assert undecided >= {"flexure", "prestress_stress", "deflection", "tendon_anchorage"}
    assert "fault" not in undecided


def test_a_declared_precompression_still_leaves_flexure_unchecked():
    result = check_floor(replace(one_way(), tendons=(), prestress=Prestress(MPA, MPA)))
    assert by_key(result)["flexure:post-tensioned"].status == "not_checked"


def test_cscr_asks_for_more_where_tendons_stop_short_of_a_wall():
    floor = one_way()
    short = replace(floor.tendons[0], end=(7.5, 0.75), heights=through([7.5], 0.11, 0.04, 0.11))
    result = check_floor(replace(floor, tendons=(short,)), "cscr-mlp")
    (check,) = (check for check in result.checks if "8.11.8.2" in check.clause and not check.demand)
    assert check.status == "conditional"


def test_ntc_limits_and_its_stress_in_bonded_tendons():
    code = get_code("ntc-bc")
    rules, concrete = code.prestress, Concrete(300 * KGF_CM2)
    assert rules.service_tension(concrete, True).stress / KGF_CM2 == pytest.approx(1.6 * 300**0.5)
    assert rules.service_tension(replace(concrete, exposure=("C",)), True).stress == 0
    assert rules.column_steel(0.2, 9.0, 7.0).value == pytest.approx(0.00075 * 0.2 * 7.0)
    strand = Strand(fpu=19_000 * KGF_CM2)
    tendons = TendonSteel(10e-4, 0.5, 11_000 * KGF_CM2, strand, True, 20.0)
    fsp = rules.fps(Section(0.4, 0.55, 0.6, concrete, Steel()), tendons, 0.0, code.members).value
    assert fsp / KGF_CM2 == pytest.approx(19_000 * (1 - 0.5 * 0.005 * 19_000 / (0.85 * 240)))


def test_walls_at_both_ends_absorb_precompression_and_one_across_does_not():
    walls = [Wall(f"W{x}", (x - 1, 7), (x + 1, 7), 0.3, concrete=C35) for x in (1, 14)]
    floor = replace(flat_plate(), walls=tuple(walls))
    along, across = (WallRestraint(floor, ACI, direction) for direction in "xy")
    wall = 0.3 / (4 * 1.5**3 + 1.2 * 2.4 * 1.5)  # over E, as is the slab's
    assert 1 - along.kept(7.5) == pytest.approx(wall / 2 / (wall / 2 + 16.2 * 0.2 / 13), rel=0.02)
    assert along.kept(-0.5) == across.kept(7.5) == 1


def test_a_beam_with_tendons_is_stressed_as_a_t_section():
    floor = grid_floor((5, 5), (12,), 0.15, concrete=C35, size=(0.5, 0.5))
    beams = tuple(Beam(f"B{x}", (x, 0), (x, 12), 0.4, 0.7, concrete=C35) for x in (0, 5, 10))
    heights = through([12], 0.5, 0.08, 0.5)
    floor = replace(
        floor, beams=beams, tendons=(Tendon("T", (5, 0), (5, 12), 8, heights, force=900.0),)
    )
    (member,) = study(floor).members
    middle = member[len(member) // 2]
    area = 0.4 * 0.7 + 16 * 0.15 * 0.15
    centroid = (0.28 * 0.35 + 0.36 * 0.075) / area
    assert middle.section.member == "B5:1"
    assert middle.precompression == pytest.approx(900 / area)
    assert middle.primary == pytest.approx(-900 * (0.62 - centroid), rel=0.005)
    assert middle.secondary > 0  # the columns hold its ends down


@pytest.mark.slow
def test_designed_tendons_pass_and_none_of_a_band_can_go():
    floor = replace(ordinary(), tendons=(), tendon_design=TendonDesign())
    result = check_floor(floor)
    assert result.status in ("pass", "conditional")
    assert {c.kind for c in result.checks if c.status != "pass"} <= {
        "punching",
        "punching_reinforcement",
    }
    tendons = result.floor.tendons
    bands = [each for each in tendons if each.along[0] and each.width]
    assert [each.strands for each in bands] == [each.strands for each in reversed(bands)]
    fewer = tuple(replace(t, strands=t.strands - 1) if t is bands[1] else t for t in tendons)
    assert failing(check_floor(replace(floor, tendons=fewer))) & {
        "precompression",
        "prestress_stress",
    }


def test_designed_tendons_lift_the_share_that_is_asked_for():
    floor = replace(one_way(live=0.0), tendons=(), tendon_design=TendonDesign(balance=1.0))
    (found,) = check_floor(floor).tendons
    drape = 0.11 - found.tendon.heights[1][1]
    share = 8 * found.force * drape / 64 / (0.33 * 23.536)
    assert 0.97 < share < 1 + 1 / (found.tendon.strands - 1)
