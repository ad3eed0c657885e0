"""Beam bars and punching reinforcement: drawn when designed, and verified when given."""

from dataclasses import replace
from functools import cache

import numpy as np
import pytest
import shapely
from pytest import approx

from slabengine.analysis.plate import analyse
from slabengine.checks.analysed_floor import AnalysedFloor
from slabengine.checks.connections import check_connections
from slabengine.checks.members.beams import check_beams
from slabengine.codes import get_code
from slabengine.detailing.beams.cages import beam_cages
from slabengine.detailing.designed.punching_steel import punching_groups
from slabengine.layout.build import build_layout
from slabengine.model import Concrete
from slabengine.model.bars import GivenSteel, ModelledBars, StatedBeamBars, StatedRails
from slabengine.units import MM
from tests.floors import grid_floor


def analysed(floor, code="aci318-19"):
    code, layout = get_code(code), build_layout(floor)
    actions = analyse(floor, layout, code)
    return AnalysedFloor(floor, code, layout, actions, actions)


def given(subject, **steel):
    return replace(subject, floor=replace(subject.floor, given_steel=GivenSteel(**steel)), cache={})


def modelled(groups):
    return tuple(
        ModelledBars(str(i), g.size.diameter, g.path, g.step, g.count) for i, g in enumerate(groups)
    )


def failing(findings):
    return {c.key for c in findings.checks if c.status != "pass" and c.kind != "beam_depth"}


@cache
def framed(code="aci318-19"):
    beam = (0.3, 0.55)
    floor = grid_floor((7, 6), (5,), 0.16, (0.4, 0.4), edge_beam=beam, inner_beam=beam, live=6.0)
    beams = tuple(replace(each, concrete=Concrete(28e3)) for each in floor.beams)
    return analysed(replace(floor, beams=beams), code)


def drawn(subject):
    return [group for cage in beam_cages(subject) for group in cage.groups]


@cache
def one_span():
    """A simple span of 6 m, 300 × 550, with Mu = 150 kN·m and Vu = 100 kN, and no flange."""
    subject = framed()
    span = subject.actions.beams[0]
    x = np.linspace(0, 6, 13)
    beam = replace(span.beam, start=(0, 20), end=(6, 20))
    span = replace(
        span, beam=beam, start=beam.start, end=beam.end, stations=x, hogging=0 * x, torsion=0 * x,
        sagging=150 * x * (6 - x) / 9, shear=np.abs(100 - x * 100 / 3), continuous=(False, False),
    )  # fmt: skip
    return replace(subject, actions=replace(subject.actions, beams=(span,)), cache={})


def stated(bottom, stirrup=0.010, spacing=0.2):
    subject = one_span()
    ids = (subject.actions.beams[0].beam.id,)
    bars = StatedBeamBars(ids, (0.012,) * 2, bottom, stirrup, spacing)
    return {c.key.split(":", 3)[-1]: c for c in check_beams(given(subject, beams=(bars,))).checks}


def test_stated_bars_give_the_strength_worked_by_hand():
    # d = 550 − 40 − 10 − 10 = 490; As = 942.5; a = 942.5·420/(0.85·28·300) = 55.4 mm;
    # φMn = 0.9·942.5·420·(490 − 27.7) = 164.7 kN·m. With two bars: a = 37.0, φMn = 112.0.
    enough, weak = stated((0.020,) * 3)["bottom"], stated((0.020,) * 2)["bottom"]
    assert (enough.status, enough.capacity) == ("pass", approx(164.7, abs=0.1))
    assert (weak.status, weak.ratio) == ("fail", approx(150 / 112.0, abs=0.002))


def test_stated_stirrups_are_held_to_the_least_area_and_the_widest_spacing():
    # φVc = 0.75·0.17·√28·300·0.49 = 99 kN is over Vu at d, so Av/s = 0.35·300/420 = 250 mm²/m.
    # Two legs of Ø10 at 200 give 785, and of Ø6 at 240 give 236. The spacing is at most d/2.
    bars = (0.020,) * 3
    check = stated(bars)["stirrups"]
    assert (check.demand, check.capacity) == approx((250e-6, 785.4e-6), rel=1e-3)
    assert stated(bars, 0.006, 0.24)["stirrups"].ratio == approx(250 / 235.6, rel=1e-3)
    assert [stated(bars, spacing=s)["spacing"].status for s in (0.24, 0.26)] == ["pass", "fail"]


def test_too_much_steel_fails():
    # As,max at εt = 0.005 is 0.85·0.85·(28/420)·0.37·300·d = 2600 mm² or less; 6 Ø32 are 4825.
    assert stated((0.032,) * 6)["bottom:most"].status == "fail"


@pytest.mark.parametrize("code", ["aci318-19", "ntc-bc", "ec2"])
def test_designed_beam_bars_pass_when_verified(code):
    subject = framed(code)
    findings = check_beams(given(subject, in_beams=modelled(drawn(subject))))
    verified = [c for c in findings.checks if c.details.get("verified")]
    assert len(verified) == 3 * len(subject.actions.beams)
    assert failing(findings) == failing(check_beams(subject)) == set()


def test_a_cage_stays_within_its_covers_and_has_round_lengths():
    cages = beam_cages(framed())
    assert sorted(len(cage.spans) for cage in cages) == [1, 1, 1, 2, 2]
    for cage in cages:
        for group in cage.groups:
            u, v, z = cage.elevation(group).reshape(-1, 3).T
            assert min(u.min(), cage.axes.length - u.max()) >= 0.04 - MM
            clear = 0.15 - np.abs(v).max()
            assert min(clear, -z.max(), 0.55 + z.min()) >= 0.04 + group.size.diameter / 2 - MM
            if group.role == "beam":
                assert group.length / 0.05 == approx(round(group.length / 0.05), abs=1e-3)
                assert group.length <= 12


@pytest.mark.parametrize(
    ("weaken", "key"),
    [
        (lambda g: replace(g, count=1) if g.face == "bottom" else g, ":bottom"),
        (lambda g: None if g.face == "top" and g.length < 6 else g, ":top"),
        (lambda g: replace(g, path=_straight(g.path)) if g.face == "top" else g, ":top"),
        (lambda g: _every_other(g) if g.role == "beam_stirrup" else g, ":spacing"),
    ],
    ids=["fewer bottom bars", "no bars over supports", "no hooks", "half the stirrups"],
)
def test_weakened_beam_bars_fail(weaken, key):
    bars = modelled(filter(None, map(weaken, drawn(framed()))))
    assert any(each.endswith(key) for each in failing(check_beams(given(framed(), in_beams=bars))))


def _straight(path):
    longest = int(np.linalg.norm(np.diff(path, axis=0), axis=1).argmax())
    return path[longest : longest + 2]


def _every_other(group):
    return replace(group, step=tuple(2 * s for s in group.step), count=(group.count + 1) // 2)


@cache
def punched(kind="studs", code="aci318-19"):
    live = 1.5 if code == "ec2" else 6.0  # its rails add no more than half the concrete's strength
    floor = grid_floor((6, 6), (5, 5), 0.22, (0.35, 0.35), overhang=0.3, live=live)
    return analysed(replace(floor, connections=replace(floor.connections, shear_steel=kind)), code)


def punching(subject):
    return [c for c in check_connections(subject).checks if c.kind.startswith("punching")]


@pytest.mark.parametrize(
    "case", [("studs",), ("stirrups",), ("studs", "ec2"), ("stirrups", "e060")]
)
def test_designed_rails_pass_when_verified_and_fail_when_cut_short(case):
    subject = punched(*case)
    before = punching(subject)
    groups = punching_groups(subject.floor, before)
    after = {c.key: c for c in punching(given(subject, punching=modelled(groups)))}
    rails = [c for c in before if c.kind == "punching_reinforcement"]
    assert {c.status for c in rails} == {"conditional"}
    for check in rails:
        assert (after[check.key].status, after[check.key].capacity) == (
            "pass",
            approx(check.capacity),
        )
    short = modelled(replace(group, count=1) for group in groups if group.count > 1)
    assert "fail" in {c.status for c in punching(given(subject, punching=short))}


def at_middle(**changes):
    subject = punched()
    (column,) = (c for c in subject.floor.columns if shapely.Point(6, 5).within(c.outline))
    rails = replace(StatedRails((column.id,), "studs", 0.012, 0.09, 8), **changes)
    checks = punching(given(subject, rails=(rails,)))
    return {c.key.replace(f":{column.id}", ""): c for c in checks if column.id in c.elements}


def test_stated_studs_give_the_stress_worked_by_hand():
    # d = 188, b0 = 4·(350 + 188) = 2152 mm; vs = 8·113.1·350/(2152·90) = 1.635 MPa.
    checks = at_middle()
    assert {check.status for check in checks.values()} == {"pass"}
    assert checks["punching_reinforcement"].values["vs"].value == approx(1635, rel=1e-3)


@pytest.mark.parametrize(
    ("changes", "key"),
    [
        ({"diameter": 0.006}, "punching_reinforcement:strength"),
        ({"lines": 2}, "punching_outer"),
        ({"spacing": 0.16, "diameter": 0.02}, "punching_reinforcement:spacing"),  # over 0.75 d
        ({"first": 0.12}, "punching_reinforcement:first"),  # over d/2
    ],
)
def test_weak_stated_studs_fail(changes, key):
    checks = at_middle(**changes)
    assert checks["punching"].status == checks[key].status == "fail"
