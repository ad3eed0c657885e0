from dataclasses import replace

import numpy as np
import pytest
from pytest import approx
from shapely import box

from slabengine.analysis.actions import BeamActions
from slabengine.checks.check import Status
from slabengine.checks.members import check_members
from slabengine.checks.members.beams.bending import check_bending
from slabengine.checks.members.beams.survey import beam_spans
from slabengine.model import Material, Steel
from slabengine.units import KGF, KGF_CM2
from tests.engine.checks.members.helpers import checks_of, loaded, worst_of
from tests.floors import grid_floor

# Beams 300 × 600 under a 150 slab, 5.5 m clear; d = 600 − 40 − 10 − 10 = 540 mm
FLOOR = grid_floor((6, 6), (6, 6), 0.15, edge_beam=(0.3, 0.6), inner_beam=(0.3, 0.6))


def span(name="BX1", code="aci318-19", floor=FLOOR, clear=5.5, m=(0, 0), v=0, t=0, **changes):
    """A span whose shear and torque fall to nothing at its middle."""
    beam = replace(next(beam for beam in floor.beams if beam.id == name), **changes)
    y, ends = beam.start[1], np.array([1.0, 0.0, 1.0])
    actions = BeamActions(
        beam, (0.25, y), (0.25 + clear, y), np.array([0, clear / 2, clear]),
        m[0] * ends, m[1] * (1 - ends), v * ends, t * ends, 1.2, "U",
    )  # fmt: skip
    return loaded(floor, code, beams=[actions])


def test_sagging_uses_the_flange_and_hogging_the_web():
    subject = span(m=(300, 300))
    top, bottom = (worst_of(subject, "beam_flexure", face=face) for face in ("top", "bottom"))
    assert top.capacity == approx(497.1, rel=1e-3)  # 0.9·23.8·300·170·(540 − 85)
    assert bottom.values["b"].value == approx(0.3 + 2 * 5.5 / 8)
    # a = 15.7 mm: As = 300·10⁶/(0.9·420·532)
    assert bottom.details["As_required_mm2"] == approx(1492, rel=0.01)
    assert top.details["As_provided_mm2"] >= top.details["As_required_mm2"] > 1590


def test_an_upstand_has_its_flange_in_hogging():
    subject = span(m=(100, 100), top=0.45)
    assert worst_of(subject, "beam_flexure", face="bottom").values["b"].value == approx(0.3)
    assert worst_of(subject, "beam_flexure", face="top").values["b"].value > 1.0


def test_an_edge_beam_is_an_l():
    check = worst_of(span("BX0", m=(0, 100)), "beam_flexure", face="bottom")
    assert check.values["b"].value == approx(0.3 + 5.5 / 12 + 0.1, abs=0.005)


@pytest.mark.parametrize(
    ("moment", "bars", "area"), [(430, "7 Ø22", 2661), (447, "8 Ø20 + 1 Ø16", 2714)]
)
def test_other_bars_are_chosen_where_the_first_would_pass_the_maximum(moment, bars, area):
    # Two layers of Ø20: d = 517.5, As,max = 0.85·28·300·0.85·(3/8.1)·517.5/420 = 2769 mm².
    # Eight bars, 2513 mm², carry 421 kN·m; nine are 2827 mm².
    check = worst_of(span(m=(moment, 0)), "beam_flexure", face="top")
    assert (check.status, check.details["bars"]) == (Status.PASS, bars)
    assert check.details["As_provided_mm2"] == approx(area, abs=1)
    arm = check.details["d_provided_m"] * 1000 - area * 420 / (0.85 * 28 * 300) / 2
    assert 0.9 * area * 420 * arm >= moment * 1e6


def test_compression_steel_then_failure():
    helped = worst_of(span(m=(560, 0)), "beam_flexure")
    assert helped.status == Status.CONDITIONAL and helped.details["As_compression_mm2"] > 0
    failed = worst_of(span(m=(1200, 0)), "beam_flexure")
    assert failed.status == Status.FAIL
    deeper = span(m=(1200, 0), depth=failed.remedy.values["depth"].value)
    assert worst_of(deeper, "beam_flexure").status != Status.FAIL


def test_bars_that_do_not_fit_fail_though_the_flange_would_do():
    check = worst_of(span(m=(0, 700), width=0.15), "beam_flexure", face="bottom")
    assert check.ratio > 1 and check.status == Status.FAIL and "fit the web" in check.note


def test_shear_at_d_with_stirrups():
    check = worst_of(span(v=300), "beam_shear")
    assert check.demand == approx(300 * (1 - 0.54 / 2.75))
    # (241.1 − 109.3)/(0.75·420·0.54) = 775 mm²/m; two 10 mm legs at 202
    assert check.details["Av_s_mm2_per_m"] == approx(775, rel=0.01)
    assert check.details["stirrups"] == "2 × Ø10 @ 200 mm"
    assert worst_of(span(v=700), "beam_shear").status == Status.FAIL


def test_a_torque_over_the_threshold_gets_closed_stirrups():
    assert "At/s" not in worst_of(span("BX0", t=5), "beam_torsion").values
    check = worst_of(span("BX0", v=100, t=30), "beam_torsion")
    assert check.status == Status.PASS and not check.details["equilibrium"]
    # At d, 30·(1 − 0.54/2.75) = 24.11 kN·m on Aoh = 210 × 510: 24.11/(0.75·2·0.85·0.1071·420)
    assert check.details["At_s_mm2_per_m"] == approx(420.4, rel=1e-3)
    assert worst_of(span("BX0", v=100, t=200), "beam_torsion").status == Status.FAIL


def test_no_more_than_a_remnant_of_a_torque_is_left_to_the_slab():
    small, large = (worst_of(span("BX0", v=20, t=t), "beam_torsion").details for t in (45, 200))
    cracking = small["threshold_kNm"] * 0.33 / 0.083
    assert small["Tu_analysis_kNm"] > small["Tu_kNm"] == approx(cracking)
    assert large["Tu_kNm"] == approx(200 * (1 - 0.54 / 2.75) - 0.75 * cracking)


def test_torsion_from_a_balcony_with_no_back_span_is_not_reduced():
    floor = grid_floor((6,), (6,), 0.15, edge_beam=(0.3, 0.6))
    balcony = replace(floor.regions[0], outline=box(-0.25, -2, 6.25, 0.15))
    floor = replace(floor, regions=(balcony,), columns=floor.columns[::2], beams=floor.beams[:1])
    check = worst_of(span("BX0", floor=floor, v=100, t=200), "beam_torsion")
    assert check.details["equilibrium"] and check.status == Status.FAIL
    assert check.details["Tu_kNm"] == approx(200 * (1 - 0.54 / 2.75))


def test_a_deep_beam_has_web_steel_and_its_own_limit():
    check = worst_of(span(code="nsr98", clear=1.62, v=300), "beam_shear")
    assert check.capacity == approx(526.2, rel=1e-3)  # (C.11-34), ln/d = 3
    assert check.details["Avh_s_mm2_per_m"] == approx(750)


def test_ntc_gives_a_span_shorter_than_its_depth_the_short_lever_arm():
    floor = replace(FLOOR, steel=Steel(4200 * KGF_CM2))
    subject = span(code="ntc-bc", floor=floor, clear=1.2, m=(0, 60_000 * KGF), depth=2.0)
    check = worst_of(subject, "beam_flexure", face="bottom")
    assert check.details["As_required_mm2"] == approx(2205, rel=1e-3)  # 60·10⁵/(0.9·4200·0.6·120)


def test_a_thin_web_fails_in_words_under_a_torque_that_it_must_keep():
    check = worst_of(span("BX0", t=20, width=0.08), "beam_torsion")
    assert check.status == Status.FAIL and "too thin for closed stirrups" in check.note
    assert check.ratio == approx(check.details["Tu_kNm"] / check.details["threshold_kNm"])


def test_near_the_steel_limit_bars_work_or_the_section_is_too_small():
    random, statuses = np.random.default_rng(12), set()
    (base,) = beam_spans(span(m=(1, 0)))
    for width, depth, share in random.uniform((0.2, 0.35, 0.8), (0.5, 0.8, 1.0), (200, 3)):
        # At As,max: a = 0.85·(3/8.1)·d, and φMn = 0.9·23.8·b·a·(d − a/2) = 5682·b·d²
        moment = share * 5682 * width * (depth - 0.06) ** 2
        actions = replace(base.actions, hogging=moment * base.actions.hogging)
        shape = replace(base.shape, width=width, depth=depth)
        check, _ = check_bending(replace(base, actions=actions, shape=shape), "top")
        statuses.add(check.status)
        assert (check.status == Status.PASS) == (check.ratio <= 1)
        assert check.ratio < 1.25
        if check.status == Status.PASS:
            area, d = check.details["As_provided_mm2"] * 1e-6, check.details["d_provided_m"]
            block = area * 420 / (23.8 * width)
            assert block <= 0.85 * 3 / 8.1 * d * 1.0001
            assert 0.9 * area * 420e3 * (d - block / 2) >= moment * 0.9999
    assert statuses >= {Status.PASS, Status.CONDITIONAL}


def test_beam_depth():
    (check,) = checks_of(span(), "beam_depth", beam="BX1")
    assert check.demand == approx(6.0 / 16)


def test_steel_beams_are_an_assumption_and_no_check():
    beams = tuple(replace(beam, material=Material.STEEL) for beam in FLOOR.beams)
    findings = check_members(span(floor=replace(FLOOR, beams=beams), m=(9000, 9000)))
    assert not [check for check in findings.checks if check.kind.startswith("beam")]
    assert any("steel or other materials" in text for text in findings.assumptions)
