"""Where a beam's bars stop, lap and end: given bars by hand, and designed ones read back.

The span worked by hand is 6 m long and 300 × 550, with f'c 28 and fy 420 MPa, and d = 490 mm.
"""

from dataclasses import replace
from functools import cache

import numpy as np
import pytest
from pytest import approx

from slabengine.analysis.plate import analyse
from slabengine.bars.bends import tightest_bend
from slabengine.checks.analysed_floor import AnalysedFloor
from slabengine.checks.members.beams import check_beams
from slabengine.checks.members.beams.span import BeamBearing
from slabengine.checks.members.beams.survey import beam_spans
from slabengine.checks.members.beams.web import web_of
from slabengine.checks.serviceability import check_serviceability
from slabengine.codes import get_code
from slabengine.codes.nsr98.members import vc_deep
from slabengine.construction.beam_bars import detailing_cases
from slabengine.construction.beam_bars.view import GivenDetail
from slabengine.construction.beams import check_girders
from slabengine.construction.limits import worst_limit_checks
from slabengine.detailing.beams.cages import beam_cages
from slabengine.layout.build import build_layout
from slabengine.members import LoadedBuilding
from slabengine.model import Beam, Building
from slabengine.model.bars import GivenBars, GivenSteel, ModelledBars, StatedBeamBars
from slabengine.pipeline import check_floor
from slabengine.units import MM
from tests.floors import C28, grid_floor
from tests.reinforced import as_modelled, bar_checks, mats, reinforced, with_given

X = np.linspace(0, 6, 61)
LOW, HIGH = -0.49, -0.06


def close(value):
    return approx(value, rel=3e-3)


@cache
def solved():
    floor, code = grid_floor((4,), (4,), 0.16, (0.4, 0.4), edge_beam=(0.3, 0.55)), get_code("nsr98")
    layout = build_layout(floor)
    actions = analyse(floor, layout, code, 1.0)
    return AnalysedFloor(floor, code, layout, actions, actions)


def one_span(code, steel, times=1.0, length=6.0, depth=0.55, **actions):
    """A simple span with Mu = 150 kN·m and Vu = 100 kN, so many times; and no flange."""
    subject = solved()
    span = subject.actions.beams[0]
    beam = replace(span.beam, start=(0, 20), end=(length, 20), depth=depth)
    forces = {
        "hogging": 0 * X, "torsion": 0 * X, "sagging": times * 150 * X * (6 - X) / 9 * length / 6,
        "shear": times * np.abs(100 - X * 100 / 3), "continuous": (False, False),
    }  # fmt: skip
    place = {"beam": beam, "start": beam.start, "end": beam.end, "stations": X * length / 6}
    found = replace(subject.actions, beams=(replace(span, **place, **forces | actions),))
    floor = replace(subject.floor, given_steel=steel)
    return AnalysedFloor(floor, get_code(code), subject.layout, found, found)


def bars(mm, start, end, z=LOW, asides=(-0.09, 0.09), hooks=False):
    def path(y):
        straight = (start, 20 + y, z), (end, 20 + y, z)
        return (
            ((start, 20 + y, z + 0.42), *straight, (end, 20 + y, z + 0.42)) if hooks else straight
        )

    return [ModelledBars("", mm * MM, path(y)) for y in asides]


def stirrups(
    mm, spacing, corners=((-1, -0.045), (-1, -0.505), (1, -0.505), (1, -0.045), (-1, -0.045))
):
    path = tuple((0.02, 20 + 0.105 * side, z) for side, z in corners)
    return [ModelledBars("", mm * MM, path, (spacing, 0, 0), int(5.98 / spacing) + 1)]


def details(subject):
    (span,) = beam_spans(subject)
    cases = detailing_cases(GivenDetail(span, span.given))
    return {check.key.split(":")[-1]: check for check in worst_limit_checks("beam_bars", cases)}


def modelled(code, *groups, **more):
    return one_span(code, GivenSteel(in_beams=tuple(b for group in groups for b in group)), **more)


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


def test_the_bands_of_a_deep_beam():
    rules = get_code("ntc-bc").beams
    assert (rules.tie_band(3.0, 2.0), rules.tie_band(1.0, 4.0)) == (close(0.25), close(0.2))
    upper, lower = rules.hogging_bands(3.0, 2.0, 8.0)
    assert (upper[1:4], lower[1:4]) == (close((1.6, 2.0, 2.0)), close((0.4, 1.6, 6.0)))
    assert rules.hogging_bands(1.0, 2.0, 8.0)[1][1:4] == close((0.2, 0.8, 8.0))


def test_a_deep_beam_on_its_sides_needs_the_steel_of_shear_friction():
    # Vu = 1.1·500 kN; Avf = 550/(0.8·1.4·411.9) = 1192 mm², and as much upright over 0.4·2 m.
    ids = (solved().actions.beams[0].beam.id,)
    own = StatedBeamBars(ids, (0.016,) * 2, (0.02,) * 4, 0.01, 0.2, side=(0.012,) * 12)
    found = details(one_span("ntc-bc", GivenSteel((own,)), times=5, length=3.0, depth=2.0))
    assert (found["support"].demand, found["support"].capacity) == (close(1192e-6), close(679e-6))
    assert found["support_stirrups"].demand == close(1192e-6 / 0.8)
    assert (found["band"].status, found["spread"].status) == ("pass", "conditional")


def test_nsr98_credits_the_arch_of_a_simple_deep_beam():
    # (3.5 − 2.5·0.6)·(5.292/7 + 17.1·0.005/0.6) = 1.797; at most 2.5 times, and √f'c/2.
    assert vc_deep(28**0.5, 0.005, 0.6) == close(1.797)
    assert vc_deep(28**0.5, 0.02, 0.1) == close(28**0.5 / 2)
    (span,) = beam_spans(one_span("nsr98", GivenSteel(), times=5, length=3.0, depth=1.0))
    hung, borne = web_of(span), web_of(replace(span, seats=(BeamBearing(True, 0.2),) * 2))
    # At 0.45 m: Mu = 191.25 and Vu = 350.
    depth, area = borne.section.depth, borne.state.steel
    stress = vc_deep(28**0.5, area / (0.3 * depth), 191.25 / (350 * depth))
    assert hung.concrete == close(0.85 * 28**0.5 / 6 * 0.3 * depth * 1e3)
    assert borne.concrete == close(0.85 * stress * 0.3 * depth * 1e3)


@cache
def designed(code, spans, section, live):
    """A frame whose long bays have a beam across, which rests on the girders."""
    floor = grid_floor(
        spans, (5,), 0.15, (0.45, 0.45), edge_beam=section, inner_beam=section, live=live
    )
    middle = spans[0] / 2
    across = (Beam("S", (middle, 0), (middle, 5), 0.25, 0.4, concrete=C28),) * (middle > 2)
    return check_floor(replace(floor, beams=floor.beams + across), code, "fem", 0.8), get_code(code)


def member_checks(result, code):
    structure = LoadedBuilding(Building(floors=(result.floor,)), code, {"": result}, None)
    return [check for member in check_girders(structure) for check in member.checks]


def read_back(result, code, change=lambda group: group):
    groups = filter(None, map(change, result.bars.beam_groups))
    own = tuple(ModelledBars("", g.size.diameter, g.path, g.step, g.count) for g in groups)
    floor = replace(result.floor, given_steel=GivenSteel(in_beams=own))
    cages = beam_cages(AnalysedFloor(floor, code, result.layout, result.actions, result.plate))
    return member_checks(replace(result, floor=floor, bars=replace(result.bars, cages=cages)), code)


def broken(checks):
    return {check.key.split(":")[-1] for check in checks if check.status != "pass"}


GIRDERS, DEEP = ("ntc-bc", (7, 6), (0.3, 0.6), 8), ("ntc-bc", (8, 2.5, 2.5), (0.25, 1.5), 15)


@pytest.mark.parametrize(
    ("case", "rules"),
    [
        (GIRDERS, {"stop", "shift", "hangers", "inflection", "into_support", "side_bars", "bend"}),
        (DEEP, {"deep_tie", "band", "lower", "support", "support_stirrups", "bearing", "web"}),
        (("nsr98", (7, 6), (0.3, 0.6), 8), {"bar_size", "inflection", "into_support"}),
    ],
)
def test_designed_bars_meet_every_rule_when_read_back(case, rules):
    found = read_back(*designed(*case))
    assert rules <= {check.key.split(":")[-1] for check in found}
    assert broken(found) == broken(member_checks(*designed(*case))) == set()


def test_a_designed_hook_with_no_room_for_its_radius_is_a_condition():
    # A #8 needs r = 4283/(60·16.9)·25.4 = 107 mm. In the second layer of the beam that is 400 mm
    # deep, a hook that turns back has (400 − 111 − 61)/2 − 13 = 101.
    case = designed("ntc-bc", (7.5, 6), (0.4, 0.8), 30)
    assert "5.5" in broken(member_checks(*case))
    assert "bend" in broken(read_back(*case))


def test_top_bars_of_two_supports_do_not_crowd_a_short_span():
    # The long span's corner bars run through it to the end, so the last support needs none.
    found = read_back(*designed("nsr98", (7.5, 1.6), (0.25, 0.6), 8))
    assert {c.status for c in found if c.key.endswith("clear_spacing")} == {"pass"}
    assert broken(found) == set()


def test_weakened_bars_break_them():
    def thinned(group):
        if group.role != "beam_stirrup":
            return group
        return replace(group, step=tuple(2 * s for s in group.step), count=(group.count + 1) // 2)

    assert {"hangers", "stop"} <= broken(read_back(*designed(*GIRDERS), thinned))
    bare = read_back(*designed(*DEEP), lambda group: None if group.role == "side" else group)
    assert {"lower", "support", "web", "side_bars"} <= broken(bare)


def test_ntc_controls_the_cracks_of_beams():
    # A = 2·(h − d)·b/n, with the check's own stress and depths.
    check = next(c for c in designed(*GIRDERS)[0].checks if c.key == "crack_control:BX0:1:bottom")
    own = {symbol: each.value for symbol, each in check.values.items()}
    count, gradient = (
        int(check.details["bars"].split()[0]),
        (0.6 - own["kd"]) / (own["d"] - own["kd"]),
    )
    around = 2 * (0.6 - own["d"]) * 0.3 / count
    assert check.demand == close(own["fs"] * (own["dc"] * around) ** (1 / 3) * gradient)


def as_analysed(result, code, **changes):
    floor = replace(result.floor, **changes)
    return AnalysedFloor(floor, code, result.layout, result.actions, result.plate)


def test_the_slab_has_enough_steel_across_a_flange():
    # 10/4283·150 mm = 350 mm²/m; Ø6 at 200 mm on both faces is 283, and Ø8 is 503.
    def across(mm):
        result, code = designed(*GIRDERS)
        subject = with_given(as_analysed(result, code), GivenBars(mats=mats(mm * MM, 0.2)))
        found = member_checks(replace(result, floor=subject.floor, bars=subject.bars), code)
        return next(check for check in found if check.kind == "flange_steel")

    thin = across(6)
    assert (thin.demand, thin.capacity, thin.status) == (close(350.2e-6), close(282.7e-6), "fail")
    assert across(8).status == "pass"


def test_a_wall_that_spans_is_told_its_bands():
    subject = one_span("ntc-bc", GivenSteel(), times=5, length=3.0, depth=2.0)
    (span,) = subject.actions.beams
    found = replace(subject.actions, beams=(replace(span, beam=replace(span.beam, is_wall=True)),))
    shear = next(
        c for c in check_beams(replace(subject, actions=found)).checks if c.kind == "beam_shear"
    )
    assert "evenly over 250 mm" in shear.note and "between 251 mm and 1000 mm" in shear.note


def test_a_slab_lap_whose_bars_do_not_touch():
    # Class B of Ø12 is 1.3·0.9·420·0.8·12/(√28·26/12) = 411 mm, and a fifth of that 82 mm.
    subject = reinforced(grid_floor((6, 6), (5,), overhang=0.3), "nsr98")

    def gaps(aside, overlap=0.5):
        rows = ((-0.5, 3 + overlap / 2, -0.4), (3 - overlap / 2, 12.5, aside - 0.4))
        paths = (((start, y, -0.194), (end, y, -0.194)) for start, end, y in rows)
        own = tuple(ModelledBars("", 0.012, path, (0, 0.2, 0), 29) for path in paths)
        found = bar_checks(with_given(subject, GivenBars(modelled=own)))
        return [check for check in found if check.key.startswith("lap_gap")]

    assert {check.status for check in gaps(0.07)} == {"pass"}
    assert {(check.status, round(check.capacity, 3)) for check in gaps(0.1)} == {("fail", 0.082)}
    assert gaps(0.012) == gaps(0.1, overlap=0.8) == []
    again = bar_checks(with_given(subject, as_modelled(subject.bars)))
    assert all(check.status == "pass" for check in again if check.key.startswith("lap"))


def test_compression_bars_lower_a_beams_creep():
    subject, ids = solved(), (solved().actions.beams[0].beam.id,)

    def creep(top):
        steel = GivenSteel((StatedBeamBars(ids, top, (0.025,) * 3, 0.01, 0.2),))
        own = replace(subject, floor=replace(subject.floor, given_steel=steel), cache={})
        (span,) = (span for span in beam_spans(own) if span.given)
        check = next(c for c in check_serviceability(own).checks if c.details.get("beam") == ids[0])
        section = span.section("bottom")
        return check.values["λ"].value, (section.width + section.overhangs) * section.depth

    (few, area), (many, _) = creep((0.012,) * 2), creep((0.025,) * 3)
    assert many / few == close((1 + 50 * 226.2e-6 / area) / (1 + 50 * 1472.6e-6 / area))


def test_a_slab_on_beams_stops_its_bars_under_two_thirds_of_its_shear():
    # Per metre, with d = 160 − 26: φVc = 0.85·√28/6·134 = 100.4 kN. Ø12 at 200 mm give
    # Mn = 565.5·420·(134 − 5) = 30.6 kN·m, and ld = 0.9·420·0.8·12/(√28·26/12) = 316.5 mm.
    beam = (0.3, 0.9)
    floor = grid_floor((3, 3), (7,), 0.16, (0.3, 0.3), live=80, edge_beam=beam, inner_beam=beam)
    subject = reinforced(floor, "nsr98")

    def found(start, prefix):
        rows = ((-0.1, 6.1, -0.1), (start, 6.1, 0.0))
        paths = (((a, y, -0.134), (b, y, -0.134)) for a, b, y in rows)
        own = tuple(ModelledBars("", 0.012, path, (0, 0.2, 0), 36) for path in paths)
        checks = bar_checks(with_given(subject, GivenBars(modelled=own)))
        return [c for c in checks if c.key.startswith(prefix) and c.at[0] < 3 and 2 < c.at[1] < 5]

    early = max(found(0.4, "stop_shear"), key=lambda check: check.ratio)
    assert early.values["φVc"].value == approx(100.4 * early.shape.length, rel=0.01)
    assert (early.values["k"].value, early.status) == (2 / 3, "fail")
    assert {check.status for check in found(1.0, "stop_shear")} == {"pass"}
    size = found(1.0, "bar_size")[0]
    assert size.demand == close(0.3165)
    assert size.values["Mn"].value == approx(30.6 * size.shape.length, rel=0.02)
