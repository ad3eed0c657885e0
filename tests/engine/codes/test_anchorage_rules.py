"""Hooks, and bars at supports, by hand from the codes' texts."""

import pytest
from pytest import approx

from slabengine.codes import get_code
from slabengine.codes.rules.bars import Bond
from slabengine.units import KGF_CM2, MM, MPA

BAR = Bond(16 * MM, 420 * MPA, 28 * MPA, 28 * MM, looped=True)  # 20 mm of cover


def rules(code):
    return get_code(code).bars


@pytest.mark.parametrize(("code", "side"), [("nsr98", 60), ("ntc-bc", 60), ("aci318-11", 65)])
def test_a_hook_earns_0_7_only_with_its_side_cover(code, side):
    plain = rules(code).hook_length(BAR._replace(looped=False))
    assert rules(code).hook_length(BAR._replace(lean=20 / (side + 1))) == approx(0.7 * plain)
    assert rules(code).hook_length(BAR._replace(lean=20 / (side - 1))) == approx(plain)


def test_a_leaning_number_4_under_the_ntc():
    bar = Bond(12.7 * MM, 4200 * KGF_CM2, 280 * KGF_CM2, 26.35 * MM, looped=True, lean=0.7)
    assert rules("ntc-bc").hook_length(bar) == approx(0.2423, rel=1e-3)  # 0.076·1.27·4200/16.73


def test_aci_318_19_lengthens_a_hook_with_under_six_diameters_of_side_cover():
    hook = rules("aci318-19").hook_length
    assert hook(BAR._replace(lean=20 / 97)) == approx(0.1914, rel=1e-3)
    assert hook(BAR._replace(lean=20 / 95)) == approx(1.25 * 0.1914, rel=1e-3)


def test_excess_steel_shortens_no_hook_in_a_seismic_system_under_nsr_98():
    assert rules("nsr98").shortest_hook(BAR) == approx(0.150)
    assert rules("nsr98").shortest_hook(BAR._replace(seismic=True)) == approx(0.2117, rel=1e-3)


@pytest.mark.parametrize("code", ["nsr98", "ntc-bc"])
def test_bottom_bars_enter_supports_and_top_bars_pass_the_inflection(code):
    bars = rules(code)
    assert bars.into_support(False, continuous=False, lateral=False)[:2] == (1 / 3, False)
    assert bars.into_support(True, continuous=True, lateral=True)[:2] == (1 / 4, True)
    assert bars.past_inflection_share == 1 / 3
    assert bars.past_inflection(0.012, 0.17, 2.0) == approx(0.17)
    assert bars.past_inflection(0.02, 0.17, 2.0) == approx(0.24)
    assert bars.past_inflection(0.012, 0.17, 4.8) == approx(0.3)


def test_integrity_of_one_way_slabs_is_new_in_aci_318_19():
    into = rules("aci318-19").into_support
    assert into(True, continuous=False, lateral=False)[:2] == (1 / 4, True)
    assert into(True, continuous=True, lateral=False)[:2] == (1 / 4, False)
    assert into(False, False, False) is rules("aci318-11").into_support(True, False, False) is None
