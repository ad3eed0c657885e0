"""The laws of the cracked plate, the ages, and what a minimum thickness may excuse."""

import math
from dataclasses import replace

import numpy as np
import pytest
from shapely import box

from slabengine import detailing
from slabengine.analysis.plate import analyse, cracking
from slabengine.analysis.plate.crack_law import CrackLaw
from slabengine.checks.analysed_floor import AnalysedFloor
from slabengine.checks.check import Status
from slabengine.checks.serviceability import check_serviceability
from slabengine.codes import CODE_IDS, get_code
from slabengine.layout.build import build_layout
from slabengine.model import AreaLoad, LineLoad, PointLoad, Ribs, Serviceability, Steel
from slabengine.model.bars import GivenBars, StatedMat
from slabengine.units import MM, MPA
from tests.floors import grid_floor
from tests.plates import ACI, moved, one_way_slab

MATS = GivenBars(
    tuple(StatedMat(face, way, 12 * MM, 0.2) for face in ("top", "bottom") for way in "xy"),
    outer="x",
)


def findings(floor, mesh_size=None):
    layout = build_layout(floor)
    plate = analyse(floor, layout, ACI, mesh_size)
    subject = AnalysedFloor(floor, ACI, layout, plate, plate)
    return check_serviceability(replace(subject, bars=detailing.reinforce(subject)))


def deflections(floor, mesh_size=None):
    return [check for check in findings(floor, mesh_size).checks if check.kind == "deflection"]


def worst(floor, mesh_size=None):
    return max(deflections(floor, mesh_size), key=lambda check: check.ratio)


def with_load(floor, load):
    return replace(floor, loads=(*floor.loads, load))


def one_bay(**fields):
    """It has the ln/30 of ACI's table, and sags over l/480."""
    return grid_floor((6,), (6,), thickness=0.21, size=(0.6, 0.6), **fields)


@pytest.mark.parametrize("code", [code for code in CODE_IDS if code != "e060"])
def test_the_law_by_curvature_gives_back_the_codes_law_by_moment(code):
    rules, random = get_code(code).service, np.random.default_rng(0)
    moments, cracked = random.uniform(1.2, 6, 200), random.uniform(0.05, 0.9, 200)
    kept = np.array(
        [rules.effective_inertia(1, *pair) for pair in zip(cracked, moments, strict=True)]
    )
    found = CrackLaw(rules.effective_inertia).stiffness(moments / kept, cracked)
    assert found == pytest.approx(kept, rel=0.005)


def test_a_law_with_a_step_holds_the_moment_at_cracking():
    law = CrackLaw(get_code("e060").service.effective_inertia)
    found = law.stiffness(np.array([0.9, 2.0, 3.0, 20.0]), np.full(4, 0.2))
    assert found == pytest.approx([1, 1 / 2, 1 / 3, 0.2], rel=0.03)


def test_a_floor_that_does_not_crack_is_not_solved_again(monkeypatch):
    monkeypatch.setattr(cracking, "CrackedPlate", None)
    check = worst(one_way_slab(3.0, 0.2, 1.0, 2.0))
    assert check.values["ΔD"] == check.values["δD"]


@pytest.mark.parametrize("thickness", [0.22, 0.13], ids=["cracked a little", "far softer"])
def test_steps_on_old_factors_end_where_new_factors_at_every_step_do(monkeypatch, thickness):
    floor = grid_floor((6, 4), (5,), thickness=thickness, live=8.0, given_bars=MATS)
    found = findings(floor, 0.8).long_term_deflection
    monkeypatch.setattr(cracking, "PATIENCE", 1)  # which leaves the patterns no steps either
    monkeypatch.setattr(cracking, "STRETCH", 1.0)
    monkeypatch.setattr(cracking, "TOLERANCE", 1e-4)
    assert found == pytest.approx(
        findings(floor, 0.8).long_term_deflection, rel=2e-3, abs=0.02 * MM
    )


def test_a_plate_that_does_not_come_to_rest_never_passes(monkeypatch):
    monkeypatch.setattr(cracking, "MOST_STEPS", 1)
    assert worst(one_way_slab(4.0, 0.2, 3.0, 3.0)).status == Status.NOT_CHECKED


def test_one_way_ribs_crack_as_a_t_section():
    bars = GivenBars((StatedMat("bottom", "x", 12 * MM, 0.25),), outer="x")
    floor = one_way_slab(6.0, 0.3, 3.0, 0.0, given_bars=bars)
    region = replace(floor.regions[0], ribs=Ribs(0.06, 0.1, 0.5, ("x",), origin=(0, 0.25)))
    check = worst(replace(floor, regions=(region,)))
    # Per metre: Ig 8.48·10⁻⁴ m⁴, Mcr = 3281·Ig/0.2033 = 13.7 kN·m. As 452 mm², d 274 mm, n 8.04:
    # kd 41.2 mm, Icr 2.205·10⁻⁴ m⁴.
    x = (np.arange(300) + 0.5) / 100
    moment = (region.self_weight + 3.0) * x * (6 - x) / 2
    uncracked = np.minimum(2 / 3 * 13.7 / moment, 1) ** 2
    inertia = 2.205e-4 / (1 - uncracked * (1 - 2.205 / 8.48))
    expected = (moment * x / (24.87e6 * inertia)).sum() / 100
    assert check.details["dead_mm"] * MM == pytest.approx(expected, rel=0.04)


def test_a_cracked_beam_deflects_as_virtual_work_says():
    floor = grid_floor((7,), (1.1,), 0.1, (0.1, 0.3), dead=25.0, live=0.0, edge_beam=(0.3, 0.5))
    pins = tuple(replace(each, material="steel") for each in floor.columns)
    floor = replace(floor, columns=pins, beams=floor.beams[:2])
    check = next(each for each in deflections(floor) if "beam" in each.details)
    cracking_moment, gross, cracked = (check.values[name].value for name in ("Mcr", "Ig", "Icr"))
    load = 25 * 0.7 + floor.regions[0].concrete.unit_weight * (0.07 + 0.12)
    x = (np.arange(350) + 0.5) / 100
    moment = load * x * (7 - x) / 2
    inertia = cracked / (
        1 - np.minimum(2 / 3 * cracking_moment / moment, 1) ** 2 * (1 - cracked / gross)
    )
    expected = (moment * x / (24.87e6 * inertia)).sum() / 100
    assert cracked < 0.5 * gross
    assert check.details["dead_mm"] * MM == pytest.approx(expected, rel=0.05)


def test_more_load_never_lowers_the_ratio_and_never_jumps():
    floor = one_bay(given_bars=MATS)
    ratios = [worst(replace(floor, loads=(AreaLoad(dead, 2.0),))).ratio for dead in (0, 1, 1.05, 3)]
    assert ratios == sorted(ratios)
    assert ratios[2] / ratios[1] < 1.03


def test_moving_a_wall_or_mirroring_the_floor_changes_little():
    def walled(x):
        return with_load(one_bay(given_bars=MATS), LineLoad((x, 1), (x, 4), dead=15.0))

    ratio = worst(walled(2.0)).ratio
    assert worst(walled(2.02)).ratio == pytest.approx(ratio, rel=0.02)
    assert worst(moved(walled(2.0), [[-1, 0], [0, 1]])).ratio == pytest.approx(ratio, rel=0.02)


def test_halving_the_mesh_changes_a_cracked_slab_on_walls_little():
    floor = one_way_slab(6.0, 0.15, 1.5, 2.5, width=6.0, given_bars=MATS)
    sides = (replace(floor.walls[0], id=f"Y{y}", start=(0, y), end=(6, y)) for y in (0, 6))
    floor = replace(floor, walls=(*floor.walls, *sides))
    assert worst(floor).ratio == pytest.approx(worst(floor, 1 / 3).ratio, rel=0.03)


def test_the_contours_reach_the_checks_total():
    found = findings(one_way_slab(5.0, 0.2, 1.5, 2.5))
    total = found.checks[0].details["total_mm"] * MM
    assert found.long_term_deflection.max() == pytest.approx(total, rel=0.03)


def test_late_partitions_miss_some_creep():
    floor = one_way_slab(5.0, 0.2, 1.5, 2.5)
    early, late = (
        worst(replace(floor, service=Serviceability(partition_age=age))) for age in (None, 28 + 180)
    )
    # After six months ξ is 1.2 of 2.
    creep, live = (early.details[key] * MM for key in ("long_term_mm", "live_mm"))
    assert late.demand == pytest.approx(0.4 * creep + live)
    assert late.details["total_mm"] == pytest.approx(early.details["total_mm"])


def test_early_loading_cracks_and_creeps_more():
    floor = one_way_slab(5.0, 0.2, 1.5, 2.5)
    usual, young, old = (
        worst(replace(floor, service=Serviceability(loading_age=age))) for age in (28, 7, 90)
    )
    assert young.values["λ"].value == pytest.approx(2 * math.pow(4, 0.118), rel=0.001)
    assert young.details["dead_mm"] > 1.1 * usual.details["dead_mm"]
    assert old.demand == usual.demand


def test_without_partitions_it_says_what_fragile_ones_would_need():
    floor = one_way_slab(4.5, 0.2, 1.5, 2.5, service=Serviceability(fragile_partitions=False))
    check = worst(floor)
    assert check.status == Status.PASS and check.capacity == pytest.approx(4.48 / 240, rel=0.01)
    assert check.details["fragile_ratio"] == pytest.approx(2 * check.ratio)
    assert "Fragile partitions" in check.note


def test_an_excused_deflection_keeps_its_own_ratio():
    check = worst(with_load(one_bay(), LineLoad((3, 2), (3, 4), dead=3.0)))
    assert check.status == Status.PASS and check.details["by_thickness"]
    assert check.ratio > 1 and check.capacity == pytest.approx(check.details["span_m"] / 480)


@pytest.mark.parametrize("floor", [
    with_load(one_bay(), LineLoad((3, 2), (3, 3), 35.0, 10.0)),
    with_load(one_bay(), PointLoad((3, 3), 20.0)),
    with_load(one_bay(), PointLoad((3, 3), 20.0, footprint=box(2.9, 2.9, 3.1, 3.1))),
    one_bay(dead=6.0),
    replace(grid_floor((6,), (6,), thickness=0.225), steel=Steel(690 * MPA)),
], ids=["wall", "point", "column", "fill", "fy"])  # fmt: skip
def test_nothing_is_excused_that_the_table_does_not_cover(floor):
    check = worst(floor)
    assert check.status == Status.FAIL and "does not cover" in check.note


def test_a_panel_is_not_excused_the_sag_of_its_beams():
    floor = grid_floor((8.5,), (8.5,), thickness=0.29, edge_beam=(0.3, 0.4))
    check = next(each for each in deflections(floor) if "panel" in each.details)
    assert check.status == Status.FAIL and "beams" in check.note and "Deepen" in check.remedy


def test_no_impossible_thickness_is_asked_for():
    check = worst(one_way_slab(9.0, 0.2, 1.5, 2.5))
    assert check.status == Status.FAIL and "support is missing" in check.remedy
