"""Deflection and crack control of whole floors, against hand calculations."""

from dataclasses import replace

import numpy as np
import pytest
from shapely import box

from slabengine.checks.analysed_floor import AnalysedFloor
from slabengine.checks.check import Status
from slabengine.checks.serviceability import check_serviceability
from slabengine.checks.serviceability.cracked import cracked_section
from slabengine.codes import CODE_IDS
from slabengine.codes.rules.members import Section
from slabengine.model import (
    AreaLoad,
    Beam,
    Concrete,
    Floor,
    Material,
    Prestress,
    Serviceability,
    SlabRegion,
    Steel,
)
from slabengine.model.bars import GivenBars, StatedMat
from slabengine.pipeline import check_floor
from slabengine.units import MM, MPA
from tests.floors import C28, column, grid_floor, tacna_floor
from tests.plates import ACI, one_way_slab, wall

C25 = Concrete(25 * MPA, unit_weight=24.0, poisson=0.0)  # Ec 23 500 MPa, fr 3.1 MPa
PLAIN = Serviceability(fragile_partitions=False)


def checks(floor, kind="deflection", code="aci318-19"):
    return [check for check in check_floor(floor, code, "fem").checks if check.kind == kind]


def barred_slab(diameter=12 * MM, spacing=0.125, **fields):
    """5 m by 200 mm under 6 kPa dead and 3 kPa live load: Ma is 18.75 and 28.13 kN·m/m."""
    mats = (StatedMat("bottom", "x", diameter, spacing), StatedMat("bottom", "y", 10 * MM, 0.2))
    bars = GivenBars(mats, outer="x")
    return one_way_slab(5.0, 0.2, 1.2, 3.0, concrete=C25, given_bars=bars, **fields)


def by_virtual_work(load, effective_inertia):
    """The midspan deflection of ``barred_slab`` in mm: ∫M·m/(Ec·Ie), with Ie at each section."""
    x = (np.arange(500) + 0.5) * 2.5 / 500
    moment = load * x * (5 - x) / 2
    inertia = np.minimum(effective_inertia(np.minimum(20.67 / moment, 1.5)), 666.7) * 1e-6
    return 2 * (moment * x / 2 / (23.5e6 * inertia)).sum() * 2.5 / 500 / MM


@pytest.mark.parametrize(("code", "effective_inertia", "hand"), [
    # As 905 mm²/m, d 174 mm, n 8.51: kd 44.6 mm, Icr 158.5 and Ig 666.7 (10⁶ mm⁴), Mcr 20.67.
    # At 6, 6.9 and 9 kPa, Branson's Ie at midspan is 666.7, 605.9 and 360.1, and Bischoff's 269.3,
    # 230.1 and 194.0. By the hand formula, Δ = 5·w·l⁴/(384·Ec·Ie) = 346.3·w/Ie.
    ("aci318-11", lambda r: 158.5 + 508.2 * r**3, 2 * 3.944 + 8.655 - 3.117),
    ("aci318-19", lambda r: 158.5 / (1 - (r / 1.5) ** 2 * 0.7623), 2 * 10.385 + 16.065 - 7.715),
])  # fmt: skip
def test_cracked_one_way_slab(code, effective_inertia, hand):
    (check,) = checks(barred_slab(), code=code)
    dead, sustained, total = (by_virtual_work(load, effective_inertia) for load in (6, 6.9, 9))
    found = [check.details[key] for key in ("dead_mm", "long_term_mm", "live_mm")]
    assert found == pytest.approx([dead, 2 * sustained, total - dead], rel=0.03)
    assert check.demand / MM == pytest.approx(2 * sustained + total - dead, rel=0.03)
    assert check.details["hand_mm"] == pytest.approx(hand, rel=0.03)
    assert check.capacity == pytest.approx(4.98 / 480, rel=0.01)
    assert check.status == Status.FAIL


def test_a_slab_under_the_minimum_thickness_passes_by_calculation():
    floor = barred_slab(service=PLAIN)
    (thickness,) = checks(floor, "thickness", "aci318-11")
    assert thickness.status == Status.PASS
    assert thickness.details["by_deflection"]
    assert checks(barred_slab(), "thickness", "aci318-11")[0].status == Status.FAIL


def test_a_slab_under_the_minimum_thickness_fails_by_no_more_than_its_deflection():
    # hmin = l/20 = 249 mm, 1.25 times the slab. Its sag is over l/480 by less than that.
    found = check_floor(barred_slab(), "aci318-11", "fem").checks
    (thickness,) = (check for check in found if check.kind == "thickness")
    dead, sustained, total = (
        by_virtual_work(load, lambda r: 158.5 + 508.2 * r**3) for load in (6, 6.9, 9)
    )
    hand = (2 * sustained + total - dead) / (4980 / 480)
    assert 1 < hand < 1.2
    assert (thickness.status, thickness.ratio) == (Status.FAIL, pytest.approx(hand, rel=0.03))
    assert thickness.details["h_min_mm"] == pytest.approx(249, abs=1.5)


def test_more_steel_means_less_deflection():
    light, heavy = (checks(barred_slab(size * MM))[0].demand for size in (12, 20))
    assert heavy < 0.7 * light


def test_the_minimum_thickness_spares_a_flat_plate_the_calculation():
    found = checks(grid_floor((7,) * 2, (7,) * 2, thickness=0.24, live=3.0))
    spared = [check for check in found if check.details.get("by_thickness")]
    assert spared
    assert all(check.status == Status.PASS for check in found)
    for check in spared:
        assert 1 < check.ratio <= 2
        assert check.capacity == pytest.approx(check.details["span_m"] / 480)
    assert all("For information" in check.note for check in spared)


def test_it_spares_a_one_way_slab_only_without_fragile_partitions():
    floor = one_way_slab(5.0, 0.25, 3.0, 5.0)
    assert checks(floor)[0].status == Status.CONDITIONAL
    assert checks(replace(floor, service=PLAIN))[0].status == Status.PASS


def test_a_thin_flat_plate_fails():
    found = checks(grid_floor((7,) * 2, (7,), thickness=0.17))
    assert max(found, key=lambda check: check.ratio).status == Status.FAIL


def test_a_cantilever_is_measured_at_its_tip():
    slab = SlabRegion("slab", box(0, 0, 1.7, 4), 0.25, C25)
    (check,) = checks(Floor("canopy", (slab,), walls=(wall("W", (0.1, 0), (0.1, 4)),)))
    # w·l⁴/(8·E·I), shear, and the turning of a wall 2.75 m clear, rigid for 0.125 m in the slab.
    bending = 6 * 1.6**4 / 8 / (23.5e6 * 0.25**3 / 12) + 6 * 1.6**2 / 2 / (11.75e6 * 0.25 * 5 / 6)
    fixity = 4 / 2.75 * (1 + 3 * 0.125 / 2.75 + 3 * (0.125 / 2.75) ** 2)
    turning = 6 * 1.6**2 / 2 / (fixity * 24.87e6 * 0.2**3 / 12) * 1.6
    assert check.details["dead_mm"] * MM == pytest.approx(bending + turning, rel=0.03)
    assert check.at[0] == pytest.approx(1.7, abs=0.02)


def test_an_uncracked_beam_deflects_as_beam_theory_says():
    pins = [
        replace(column(f"C{x}{y}", x, y, (0.1, 0.3)), material=Material.STEEL)
        for x in (0, 5)
        for y in (0, 1.1)
    ]
    beams = tuple(Beam(f"B{y}", (0, y), (5, y), 0.3, 0.6, concrete=C25) for y in (0, 1.1))
    slab = SlabRegion("slab", box(-0.05, -0.15, 5.05, 1.25), 0.1, C25)
    found = checks(Floor("pair", (slab,), tuple(pins), beams=beams))
    check = next(each for each in found if each.details.get("beam") == "B0")
    # Each takes 0.22 m² of concrete; with a flange of 0.4 m, I = 7.48·10⁻³ m⁴. The faces
    # of the supports have sunk 3.2 % of the midspan deflection.
    expected = 0.968 * 5 * 0.22 * 24 * 5**4 / 384 / (23.5e6 * 7.48e-3)
    expected += 0.22 * 24 * 4.9**2 / 8 / (11.75e6 * 0.3 * 0.6 * 5 / 6)  # in shear
    assert check.details["dead_mm"] * MM == pytest.approx(expected, rel=0.03)


def test_cracked_t_section():
    section = Section(0.2, 0.5, 0.55, C28, Steel(), overhangs=0.3, flange_depth=0.1)
    # 0.03·(kd - 0.05) + 0.1·kd² = nAs·(0.5 - kd) holds at kd = 0.2 for nAs = 0.0085/0.3.
    cracked = cracked_section(section, 0.0085 / 0.3, 0.5)
    assert cracked == pytest.approx((0.2, 5.3333e-4 + 2.5e-5 + 6.75e-4 + 2.55e-3), rel=1e-4)


def test_crack_control_limits_the_spacing_of_stated_bars():
    # fs = 28.13/(905·10⁻⁶·(0.174 - 0.0446/3)) = 195 MPa, so s may be 300·280/195 = 430 mm.
    check = max(checks(barred_slab(), "crack_control"), key=lambda each: each.ratio)
    assert (check.demand, check.capacity) == pytest.approx((0.125, 0.430), rel=0.06)
    wide = checks(barred_slab(20 * MM, 0.45), "crack_control")
    assert any(each.status == Status.FAIL for each in wide)


def test_stress_during_construction():
    found = {each.key: each for each in checks(barred_slab(), "service_stress", "cscr-mlp")}
    # (4.8 + 2.4)/9 of the stress in service.
    assert found["service_stress:construction"].demand / MPA == pytest.approx(156, rel=0.06)
    assert not checks(barred_slab(), "service_stress")


def test_a_post_tensioned_slab_is_not_judged():
    (check,) = checks(grid_floor((6,), (6,), prestress=Prestress(MPA, MPA)))
    assert check.status == Status.NOT_CHECKED


def test_it_works_before_the_bars_are_chosen():
    floor = tacna_floor()
    result = check_floor(floor, ACI, "fem")
    found = check_serviceability(
        AnalysedFloor(floor, ACI, result.layout, result.plate, result.plate)
    )
    assert len({check.key for check in found.checks}) == 9 + 24


@pytest.mark.parametrize("code", CODE_IDS)
def test_every_code_passes_a_stocky_slab(code):
    floor = replace(one_way_slab(3.0, 0.2), loads=(AreaLoad(1.0, 2.0),))
    assert [check.status for check in checks(floor, code=code)] == [Status.PASS]


def test_a_small_panel_on_long_beams_is_not_blamed_for_their_sag():
    floor = grid_floor((9,), (9,), thickness=0.15, edge_beam=(0.4, 1.0))
    lines = [((at, 0), (at, 9)) for at in (3, 6)] + [((0, at), (9, at)) for at in (3, 6)]
    grid = tuple(Beam(f"G{i}", *ends, 0.35, 0.75, concrete=C28) for i, ends in enumerate(lines))
    found = checks(replace(floor, beams=floor.beams + grid))
    middle = next(each for each in found if each.details.get("panel") == "P5")
    beams = max(each.demand for each in found if "beam" in each.details)
    assert beams > 2.65 / 480  # the limit of the panel's own span
    assert middle.status == Status.PASS and middle.ratio < 1


def test_a_gross_sag_is_no_plain_pass_at_the_minimum_thickness():
    # ln/30 = 7.5/30 = 250 mm is met, but one bay on slender columns has no continuity.
    floor = grid_floor((7.8,), (7.8,), thickness=0.25, size=(0.3, 0.3))
    (check,) = checks(floor)
    assert check.details["total_mm"] > 7500 / 100
    assert check.status == Status.CONDITIONAL and "camber" in check.remedy


def test_a_beam_that_props_another_is_judged_by_that_span():
    floor = grid_floor((4.5, 4.5), (9.0,), edge_beam=(0.4, 0.7))
    crossing = Beam("long", (0, 2.5), (9, 2.5), 0.3, 0.4, concrete=C28)
    prop = Beam("prop", (4.5, -2), (4.5, 2.5), 0.5, 1.0, concrete=C28)
    held = (*floor.columns, column("back", 4.5, -2, (0.8, 0.8)))
    floor = replace(floor, columns=held, beams=(*floor.beams, crossing, prop))
    spans = [c.details["span_m"] for c in checks(floor) if c.elements == ("prop",)]
    assert max(spans) == pytest.approx(2 * 2.1)  # from the face of its column to the long beam


@pytest.mark.parametrize("joint", [3.0, 4.0, 6.0])
def test_a_change_of_section_within_a_span_does_not_hide_its_deflection(joint):
    """Each piece has a support at one end only, yet sags and cracks as the whole span does."""

    def worst(*pieces):
        pins = tuple(
            replace(column(f"C{x}{y}", x, y, (0.2, 0.2)), material=Material.STEEL)
            for x in (0, 8)
            for y in (0, 2)
        )
        beams = tuple(
            Beam(f"B{start}{y}", (start, y), (end, y), width, 0.45, concrete=C25)
            for start, end, width in pieces
            for y in (0, 2)
        )
        slab = SlabRegion("slab", box(-0.2, -0.2, 8.2, 2.2), 0.12, C25)
        floor = Floor("pair", (slab,), pins, beams=beams, loads=(AreaLoad(3, 3),))
        return max(check.ratio for check in checks(floor) if "beam" in check.details)

    whole = worst((0, 8, 0.3))
    assert whole > 1
    # The softer piece decides, and a short one has only the steel that its own moment needs.
    assert 0.9 < worst((0, joint, 0.3), (joint, 8, 0.33)) / whole < 1.3
