"""Coated and plain bars, and the credit for stirrups and ties, worked by hand."""

from dataclasses import replace

import pytest
from pytest import approx

from ifcslab.applying import code_of
from ifcslab.errors import InputError
from ifcslab.settings import load_settings
from slabengine.building import check_building
from slabengine.codes import get_code
from slabengine.codes.rules.bars import Bond
from slabengine.model import Building
from slabengine.pipeline import check_floor
from slabengine.units import KGF_CM2, MM
from tests.floors import grid_floor

BAR = Bond(16 * MM, 420e3, 28e3, 28 * MM)
NTC_BAR = Bond(25 * MM, 4200 * KGF_CM2, 280 * KGF_CM2, 35 * MM)


def rules(code, surface="deformed"):
    return code_of(load_settings({"code": code, "materials": {"bar_surface": surface}})).bars


@pytest.mark.parametrize("code", ["aci318-19", "aci318-11", "nsr98", "nsr10", "e060", "cscr-mlp"])
def test_epoxy_lengthens_a_bar_by_its_cover_and_position(code):
    def ratio(length, bond):
        coated, bare = (getattr(rules(code, each), length) for each in ("epoxy", "deformed"))
        return coated(bond) / bare(bond)

    assert (ratio("tension_length", BAR), ratio("lap_length", BAR)) == approx((1.5, 1.5))
    assert ratio("tension_length", BAR._replace(cover=57 * MM)) == approx(1.2)  # 3·db clear
    assert ratio("tension_length", BAR._replace(cover=57 * MM, spacing=0.11)) == approx(1.5)
    assert ratio("tension_length", BAR._replace(below=0.4)) == approx(1.7 / 1.3)
    assert ratio("hook_length", BAR) == approx(1.2)
    assert ratio("compression_length", BAR) == 1
    assert get_code(code).bars.surface == "deformed"


def test_ntc_multiplies_its_factors_without_a_cap():
    # Ldb = 4.909·4200/(3·3.5·√280) = 117.3 cm; with a hook, 0.076·2.5·4200/√280 = 47.7 cm.
    epoxy, plain = rules("ntc-bc", "epoxy"), rules("ntc-bc", "plain")
    assert epoxy.tension_length(NTC_BAR._replace(below=0.4)) == approx(1.173 * 1.3 * 1.5, 1e-3)
    assert plain.tension_length(NTC_BAR) == approx(2 * 1.173, 1e-3)
    assert epoxy.hook_length(NTC_BAR) == approx(1.2 * 0.477, 1e-3)
    assert plain.hook_length(NTC_BAR) == approx(1.9 * 0.477, 1e-3)


def test_nsr98_takes_half_as_much_again_for_plain_bars():
    # ld = 0.9·420·0.8·16/(√28·1.75) = 522.5 mm; in compression 16·420/(4·√28) = 317.5 mm.
    plain = rules("nsr98", "plain")
    assert plain.tension_length(BAR) == approx(1.5 * 0.5225, 1e-3)
    assert plain.compression_length(BAR) == approx(1.5 * 0.3175, 1e-3)


def test_stirrups_and_ties_shorten_a_bar():
    # Two Ø10 legs at 150 mm across 4 bars: Ktr = 157·420/(10·150·4) = 11.0 mm under both codes.
    held = {"transverse": 157e-6 / (0.15 * 4)}
    nsr, ntc = rules("nsr98"), rules("ntc-bc")
    assert nsr.tension_length(BAR._replace(**held)) == approx(0.5225 * 28 / 39, 1e-3)
    assert ntc.tension_length(NTC_BAR._replace(**held)) == approx(1.173 * 35 / 46, 1e-3)
    assert ntc.hook_length(NTC_BAR._replace(tie_spacing=0.07)) == approx(0.8 * 0.477, 1e-3)
    # ldh = 100·16/√28 = 302.4 mm. Under 60 mm of cover C.12.5.4 demands those ties.
    tied = BAR._replace(tie_spacing=0.045, tie_diameter=12 * MM)
    assert nsr.hook_length(tied) == approx(0.3024, 1e-3)
    assert nsr.hook_length(tied._replace(cover=0.07)) == approx(0.8 * 0.3024, 1e-3)
    assert nsr.compression_length(tied) == approx(0.75 * 0.3175, 1e-3)


@pytest.mark.parametrize(("code", "surface"), [("aci318-19", "plain"), ("ec2", "epoxy")])
def test_a_code_refuses_bars_that_it_has_no_lengths_for(code, surface):
    with pytest.raises(InputError, match=f'no lengths for bars that are "{surface}"'):
        rules(code, surface)


def test_a_floor_of_plain_bars_weighs_more_and_needs_hooks():
    floor, code = grid_floor((5, 5, 5), (4,), 0.2, (0.4, 0.4)), get_code("nsr98")
    usual, plain = (
        check_floor(floor, each, "fem", 0.8)
        for each in (code, replace(code, bars=code.bars.with_surface("plain")))
    )
    assert plain.bars.mass > usual.bars.mass
    assert [c.status for c in plain.checks if c.key == "plain_ends"] == ["conditional"]
    assert not [c for c in usual.checks if c.key == "plain_ends"]
    assert any("Every bar is plain" in note for note in plain.assumptions)


@pytest.mark.parametrize(("surface", "factor"), [("epoxy", 1.2), ("plain", 1.5)])
def test_a_hook_in_a_ductile_joint_is_longer_too(surface, factor):
    # 420·16/(5.4·√28) = 235.2 mm.
    length = get_code("nsr98").columns.joint_hook(rules("nsr98", surface), BAR)
    assert length == approx(factor * 0.2352, rel=1e-3)


@pytest.mark.parametrize(("surface", "count"), [("plain", 4), ("deformed", 0)])
def test_nsr98_asks_hooks_on_the_plain_bars_of_columns(surface, count):
    code = code_of(load_settings({"code": "nsr98", "materials": {"bar_surface": surface}}))
    building = Building((replace(grid_floor((4,), (4,)), elevation=3.0),))
    members = check_building(building, code, "fem", 0.8).members
    found = [check for each in members for check in each.checks if "C.12.4.1" in check.clause]
    assert [check.status for check in found] == ["conditional"] * count
