"""Where the given bars of a beam stop, lap and end, by hand on the span of `one_span`."""

from dataclasses import replace

import numpy as np
from pytest import approx

from slabengine.bars.bends import tightest_bend
from slabengine.checks.members.beams import check_beams
from slabengine.checks.members.beams.survey import beam_spans
from slabengine.model.bars import GivenSteel, ModelledBars, StatedBeamBars
from tests.engine.detailing.beams import (
    HIGH,
    LOW,
    X,
    bars,
    close,
    details,
    modelled,
    one_span,
    solved,
    stirrups,
)

THROUGH = bars(20, -0.25, 6.25, hooks=True)
HALF_CUT = THROUGH + bars(20, 0.9, 5.1, asides=(-0.03, 0.03))
USUAL = stirrups(10, 0.2)


def test_nsr98_lets_bars_stop_in_tension_under_less_shear_or_more_stirrups():
    # Vu = 175 kN and φVc = 110.2: for 1.5·Vu, Av/s = 152.3/(0.85·420·490) = 871 mm²/m. Or else
    # (175 − 110.2)/174.9 + 0.42·300/420 = 670 mm²/m, no more than 490/(8·0.5) = 122.5 mm apart.
    def stop(*spaced, code="nsr98"):
        return details(modelled(code, HALF_CUT, stirrups(*spaced), times=2.5))["stop"]

    assert (stop(10, 0.2).demand, stop(10, 0.2).status) == (close(870.7e-6), "fail")
    assert stop(10, 0.17).status == "pass"
    assert (stop(8, 0.12).capacity, stop(8, 0.12).status) == (close(0.123), "pass")
    assert stop(8, 0.13).status == "fail"
    assert stop(10, 0.2, code="aci318-19").status == "conditional"  # the rule is borrowed
    assert "stop" not in details(modelled("nsr98", THROUGH, USUAL, times=2.5))


def test_e060_lets_bars_stop_in_tension_only_with_shear_to_spare():
    # φVc = 0.85·0.53·√285.5·30·49 = 11,190 kgf = 109.7 kN. For 1.5·175 kN, Av/s = 152.8/(0.85·
    # 420·490) = 873 mm²/m. The most that the web takes is 109.7 kN + 0.85·2.1·√285.5·30·49 kgf =
    # 545 kN. Two thirds of that are 5.2 times 70 kN, past which no stirrups will do.
    def stop(*spaced, times=2.5):
        return details(modelled("e060", HALF_CUT, stirrups(*spaced), times=times))["stop"]

    check = stop(8, 0.12)  # enough for NSR-98's third way
    assert (check.demand, check.status) == (close(873e-6), "fail")
    assert check.clause == "E.060 12.10.5"
    assert stop(10, 0.17).status == "pass"
    assert [stop(16, 0.06, times=times).status for times in (5.0, 5.4)] == ["pass", "fail"]


def test_ntc_leaves_the_concrete_seven_tenths_where_bars_stop_or_lap():
    # With the two bars that run on, VcR = 0.8·30·49·0.2855·15.11 = 5074 kgf = 49.76 kN. A depth
    # nearer the support Vu = 215.8: Av/s = (215.8 − 34.83)/(0.8·411.9·490) = 1121 mm²/m.
    stop = details(modelled("ntc-bc", HALF_CUT, USUAL, times=2.5))["stop"]
    assert (stop.demand, stop.status) == (close(1121e-6), "fail")
    third = THROUGH + bars(20, 0.9, 5.1, asides=(0,))
    assert "stop" not in details(modelled("ntc-bc", third, USUAL))
    lapped = bars(20, -0.25, 2.0, hooks=False) + bars(20, 1.0, 6.25)
    assert "stop" in details(modelled("ntc-bc", lapped, USUAL))


def test_a_third_of_the_bottom_steel_enters_a_simple_support():
    def entering(code, own):
        return details(modelled(code, own, bars(25, 0.5, 5.5, asides=(-0.03, 0.03)), USUAL))[
            "into_support"
        ]

    check = entering("nsr98", bars(16, -0.2, 6.2))  # (402 + 982)/3 = 461 mm²
    assert (check.demand, check.capacity, check.status) == (close(461e-6), close(402e-6), "fail")
    assert entering("nsr98", bars(20, -0.2, 6.2)).status == "pass"
    assert entering("nsr98", bars(20, -0.1, 6.2)).capacity == 0
    assert entering("ntc-bc", bars(20, -0.2, 6.2)).capacity == 0  # it asks for a hook
    assert entering("ntc-bc", THROUGH).status == "pass"


def test_thick_straight_bars_cannot_develop_at_a_simple_support():
    # Ktr = 157·420/(10·200·2) = 16.5, so ld = 0.9·420·32/(√28·2.5) = 914 mm. At d = 484,
    # Mn = 1608·420·(484 − 47.3) = 295 kN·m; over 400 kN, and 50 mm past the centre: 788 mm.
    thick = {"z": -0.484, "asides": (-0.084, 0.084)}
    check = details(modelled("nsr98", bars(32, -0.2, 6.2, **thick), USUAL, times=4))["bar_size"]
    assert (check.demand, check.capacity, check.status) == (close(0.914), close(0.7876), "fail")
    hooked = bars(32, -0.2, 6.2, hooks=True, **thick)
    assert "bar_size" not in details(modelled("nsr98", hooked, USUAL, times=4))


CONTINUOUS = {
    "hogging": np.maximum(120 - 100 * np.minimum(X, 6 - X), 0),
    "sagging": np.clip(100 * np.minimum(X, 6 - X) - 120, 0, 120),
    "continuous": (True, True),
}


def test_a_third_of_the_top_steel_passes_the_point_of_inflection():
    # Hogging ends at 1.18 m, and d further is 1.67 m.
    def past(end):
        top = bars(20, -2, end, HIGH, (-0.03, 0.03)) + bars(20, 6 - end, 8, HIGH, (-0.03, 0.03))
        own = modelled("nsr98", top, bars(12, -2, 8, HIGH), THROUGH, USUAL, **CONTINUOUS)
        return details(own)["inflection"]

    assert (past(1.6).demand, past(1.6).capacity) == (close(854.5e-6 / 3), close(226.2e-6))
    assert (past(1.6).status, past(1.7).status) == ("fail", "pass")


def test_stated_bottom_bars_are_held_to_their_size_at_a_point_of_inflection():
    # Mn = 295 kN·m as above. At 1.224 m Vu = 59.2 kN, and la is d.
    ids = (solved().actions.beams[0].beam.id,)
    stated = GivenSteel((StatedBeamBars(ids, (0.02,) * 3, (0.032,) * 2, 0.01, 0.2),))
    check = details(one_span("nsr98", stated, times=12, **CONTINUOUS))["bar_size"]
    assert (check.capacity, check.status) == (close(295.0 / (12 * 59.2) + 0.484), "fail")


def test_ntc_bars_run_a_depth_more_than_their_development():
    # Ld = 3.142·4283/(3·4.5·16.9)·1.3·1.019 = 78.2 cm. At 0.5 m a bar that ends at 0.85 has 0.448
    # of it, so MR = 0.9·422·420·(490 − 15.5) = 75.7 kN·m, under the 116.8 of 492 mm further back.
    steep = CONTINUOUS | {"hogging": np.maximum(120 - 400 * X, 0)}

    def top(end):
        own = bars(20, -2, end, HIGH, (-0.09, 0, 0.09))
        return modelled("ntc-bc", own, bars(25, -1, 7), USUAL, **steep)

    flexure = next(c for c in check_beams(top(0.85)).checks if c.key.endswith(":top"))
    check = details(top(0.85))["shift"]
    assert (flexure.status, check.demand, check.capacity) == ("pass", close(116.8), close(75.7))
    assert details(top(1.3))["shift"].status == "pass"


def test_laps_are_long_enough_and_near_enough():
    # ld = 0.9·420·0.8·20/(√28·2.5) = 457 mm, and class B is 594 mm. A fifth of that is 119 mm.
    def lap(length, first=(-0.09, 0.09), second=(-0.07, 0.07)):
        own = bars(20, -0.2, 3 + length, asides=first) + bars(20, 3, 6.2, asides=second)
        return details(modelled("nsr98", own, USUAL, times=0.3))

    assert (lap(0.5)["lap"].demand, lap(0.5)["lap"].status) == (close(0.594), "fail")
    assert (lap(0.6)["lap"].status, lap(0.6)["lap_gap"].status) == ("pass", "pass")
    apart = lap(0.8, (-0.09,), (0.09,))["lap_gap"]
    assert (apart.demand, apart.capacity, apart.status) == (close(0.18), close(0.1189), "fail")


def test_modelled_bars_keep_their_spacing_and_cover():
    crowded = bars(20, -0.2, 6.2, asides=(-0.09, -0.055, 0.09))
    check = details(modelled("nsr98", crowded, USUAL))["clear_spacing"]
    assert (check.demand, check.status) == (close(0.025), "fail")
    assert details(modelled("nsr98", THROUGH, USUAL))["cover"].status == "pass"
    bare = details(modelled("nsr98", bars(20, -0.2, 6.2, z=-0.51), USUAL))["cover"]
    assert (bare.capacity, bare.status) == (approx(0.0205, abs=6e-4), "fail")


def test_modelled_cover_is_held_to_the_code_and_not_to_the_default():
    # 45 mm to the centre of a Ø20 leave 45 − 10 − 7.9 = 27 mm under NTC's thinnest stirrup. That is
    # under the floor's 40 mm, and enough in the NTC's class A1; ACI 318 wants 38 mm.
    def cover(code):
        return details(modelled(code, bars(20, -0.2, 6.2, z=-0.505), USUAL))["cover"]

    assert (cover("ntc-bc").capacity, cover("ntc-bc").status) == (approx(0.027, abs=2e-4), "pass")
    assert (cover("aci318-19").demand, cover("aci318-19").status) == (close(0.036), "fail")


def test_the_next_spans_bars_are_not_those_that_enter_a_support():
    def entering(end):
        own, others = bars(20, -0.2, end), bars(20, 5.6, 9.0, asides=(-0.07, 0.07))
        return details(modelled("nsr98", own, others, USUAL))["into_support"]

    assert (entering(5.4).capacity, entering(5.4).status) == (0, "fail")
    assert entering(6.2).status == "pass"


def test_the_tail_of_a_top_bar_is_no_lap():
    path = (1.0, 20.06, HIGH), (6.2, 20.06, HIGH), (6.2, 20.06, LOW), (4.9, 20.06, LOW)
    found = details(modelled("nsr98", bars(20, -0.2, 5.2), [ModelledBars("", 0.02, path)], USUAL))
    assert "lap" not in found


def test_plain_beam_bars_end_in_hooks_under_nsr98():
    def ends(own):
        subject = modelled("nsr98", own, USUAL)
        code = replace(subject.code, bars=subject.code.bars.with_surface("plain"))
        return details(replace(subject, code=code))["plain_ends"]

    assert (ends(HALF_CUT).demand, ends(HALF_CUT).status) == (4, "fail")
    assert ends(THROUGH).status == "pass"


def test_ntc_has_no_stirrups_under_number_two_and_a_half():
    def size(mm):
        return details(modelled("ntc-bc", THROUGH, stirrups(mm, 0.1)))["stirrup_size"].status

    assert (size(6), size(8)) == ("fail", "pass")


def test_lapped_us_take_no_torsion():
    lower = stirrups(10, 0.2, ((-1, -0.06), (-1, -0.505), (1, -0.505), (1, -0.06)))
    upper = stirrups(10, 0.2, ((-1, -0.48), (-1, -0.02), (1, -0.02), (1, -0.48)))
    assert "closed" not in details(modelled("nsr98", THROUGH, lower, upper))
    twisted = details(modelled("nsr98", THROUGH, lower, upper, torsion=0 * X + 30))
    assert twisted["closed"].status == "fail"


def test_bars_behind_a_layer_that_is_enough_leave_the_web_its_depth():
    # Mu = 150 kN·m needs 853 mm² at d = 490. Three Ø20 are 942, and two only 628.
    def depth(asides):
        layers = bars(20, -1, 7, asides=asides), bars(20, -1, 7, z=LOW + 0.05)
        (span,) = beam_spans(modelled("nsr98", *layers, USUAL, shear=0 * X + 200))
        shear = (c for c in check_beams(span.subject).checks if c.kind == "beam_shear")
        return next(shear).details["d_m"]

    assert (depth((-0.09, 0, 0.09)), depth((-0.09, 0.09))) == (close(0.49), close(0.465))


def test_two_lapped_us_are_one_stirrup():
    lower = stirrups(10, 0.2, ((-1, -0.15), (-1, -0.505), (1, -0.505), (1, -0.15)))
    upper = stirrups(10, 0.2, ((-1, -0.4), (-1, -0.045), (1, -0.045), (1, -0.4)))
    subject = modelled("nsr98", THROUGH, lower, upper)
    laid = next(c for c in check_beams(subject).checks if c.key.endswith(":stirrups"))
    lap = details(subject)["stirrup_lap"]
    assert laid.capacity == close(785.4e-6)
    assert (lap.demand, lap.capacity, lap.status) == (close(0.39), close(0.251), "fail")


def test_ntc_asks_for_side_bars_and_wide_bends():
    top = bars(12, -1, 7, HIGH)
    assert details(modelled("ntc-bc", THROUGH, top, USUAL))["side_bars"].demand == close(0.43)
    sides = bars(8, 0, 6, -0.275)
    assert details(modelled("ntc-bc", THROUGH, top, sides, USUAL))["side_bars"].status == "pass"
    # r = 4283/(60·16.9)·20 = 84.5 mm, and this hook has 60 mm.
    arc = [
        (6.1 + 0.07 * np.sin(a), 20, LOW + 0.07 * (1 - np.cos(a)))
        for a in np.radians([0, 30, 60, 90])
    ]
    hooked = [ModelledBars("", 0.02, ((-0.2, 20, LOW), *arc, (6.17, 20, -0.1)))]
    bend = details(modelled("ntc-bc", hooked, USUAL))["bend"]
    assert (bend.demand, bend.capacity, bend.status) == (close(0.0845), close(0.061), "conditional")
    assert tightest_bend(THROUGH[0].path, 0.02) is None
