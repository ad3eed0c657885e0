"""Each code's minimum thickness and limits on size, worked by hand."""

from dataclasses import replace

import pytest
from pytest import approx

from slabengine.codes import CODE_IDS, get_code
from slabengine.codes.rules.members.sizes import (
    Head,
    OneWaySpan,
    PanelSide,
    RibbedPanel,
    TwoWayPanel,
)
from slabengine.model import Concrete, Ribs, Steel
from slabengine.units import CM, KGF, KGF_CM2, MM, MPA

ACI19, ACI11, E060, NSR, CSCR, NTC = (get_code(name).members for name in CODE_IDS[:6])
C250 = Concrete(250 * KGF_CM2)
CLASS_2 = Concrete(200 * KGF_CM2, concrete_class=2)


def panel(stiffness=None, outer=0, fy=420 * MPA, **fields):
    """6 × 5 m between centres, 5.5 × 4.5 m clear; the first `outer` sides are discontinuous."""
    sides = [PanelSide(length, stiffness, i >= outer) for i, length in enumerate((6, 5, 6, 5))]
    return TwoWayPanel(5.5, 4.5, 6.0, tuple(sides), C250, Steel(fy), **fields)


def broken(limits):
    return {limit.name for limit in limits if not limit.met}


@pytest.mark.parametrize(
    ("rules", "shape", "expected"),
    [
        (ACI19, panel(), 5500 / 33),
        (ACI19, panel(outer=1), 5500 / 30),
        (ACI19, panel(outer=1, drops=True), 5500 / 33),
        (ACI19, panel(drops=True, fy=280 * MPA), 5500 / 40),
        (ACI19, panel(fy=550 * MPA), 5500 / 30),
        (ACI11, panel(fy=520 * MPA), 5500 / 31),
        (ACI11, panel(fy=350 * MPA), (5500 / 36 + 5500 / 33) / 2),
        (ACI19, replace(panel(), long=3.0), 125),
        (ACI19, panel(0.15), 5500 / 33),
        (ACI19, panel(1.0), 147.96),  # 5500·1.1/(36 + 5·1.222·0.8)
        (ACI19, panel(0.7, outer=1), 170.4),  # 1.1·6050/(36 + 5·1.222·0.5)
        (ACI19, panel(3.0), 128.72),  # 6050/(36 + 11)
        (ACI19, panel(ribbed=True, hollowness=1.25), 1.25 * 5500 / 33),
    ],
)
def test_two_way_thickness(rules, shape, expected):
    assert rules.two_way_thickness(shape).value == approx(expected * MM, rel=1e-3)


def test_one_wall_does_not_make_a_slab_with_beams():
    shape = panel()
    shape = replace(shape, sides=(PanelSide(6, 10.0, False), *shape.sides[1:]))
    assert ACI19.two_way_thickness(shape).value == approx(5.5 / 33)


def test_one_way_thickness():
    span = OneWaySpan(4.2, "continuous", True, C250, Steel(420 * MPA), fragile=True)
    light = replace(span, concrete=Concrete(unit_weight=1600 * KGF))
    assert ACI19.one_way_thickness(span).value == approx(0.15)
    assert ACI19.one_way_thickness(light).value == approx(0.15 * 1.17)
    assert ACI19.one_way_thickness(replace(span, steel=Steel(280 * MPA))).value == approx(0.12)
    assert ACI19.one_way_thickness(replace(span, solid_slab=False)).value == approx(0.2)
    assert ACI19.one_way_thickness(replace(span, ends="cantilever")).value == approx(0.42)
    assert NSR.one_way_thickness(span).value == approx(4.2 / 19)
    assert NSR.one_way_thickness(replace(span, fragile=False)).value == approx(0.15)
    assert NTC.one_way_thickness(span) is None


MEXICAN = {"fy": 4200 * KGF_CM2, "load": 800 * KGF}  # ⁴√(2520·800) = 37.68


@pytest.mark.parametrize(
    ("shape", "depth"),
    [
        (panel(5.0, fy=4200 * KGF_CM2, load=380 * KGF), 2200 / 250),
        (panel(5.0, outer=2, **MEXICAN), (2200 + 275) / 250 * 1.2058),  # (6.7)
        (replace(panel(5.0, **MEXICAN), concrete=CLASS_2), 2200 / 170 * 1.2058),
        (panel(**MEXICAN), 0.02826 * 566.67),  # (8.3), (8.5)
        (panel(drops=True, **MEXICAN), 0.02261 * 566.67),  # (8.4)
        (panel(fy=4200 * KGF_CM2, load=300 * KGF), 0.025 * 566.67),
        (panel(outer=1, ribbed=True, **MEXICAN), 1.44 * 0.02826 * 566.67),
        (replace(panel(**MEXICAN), concrete=CLASS_2), 1.5 * 0.02826 * 566.67),
    ],
)
def test_ntc_minimum_depth(shape, depth):
    worked = NTC.two_way_thickness(replace(shape, inset=3 * CM))
    assert worked.value == approx((depth + 3) * CM, rel=1e-3)


def test_ntc_elongated_panel_counts_as_twice_its_width():
    sides = tuple(PanelSide(length, 10.0, True) for length in (9, 3, 9, 3))
    shape = replace(panel(fy=4200 * KGF_CM2), sides=sides)
    assert NTC.two_way_thickness(shape).value == approx(18 / 250)


def test_ntc_least_flat_slab():
    assert broken(NTC.panel_limits(panel(), 0.12)) == {"least"}
    assert not broken(NTC.panel_limits(panel(drops=True), 0.10))
    assert broken(NTC.panel_limits(replace(panel(), concrete=CLASS_2), 0.19))


def test_drops_caps_and_heads():
    head = Head(span=6.0, from_centre=1.0, from_face=0.75, thickness=0.25, slab=0.2, inset=0.03)
    assert not broken(ACI19.drop_limits(head))
    assert broken(NTC.drop_limits(head)) == {"depth"}  # 0.3·17 = 5.1 cm
    assert broken(NSR.drop_limits(replace(head, from_centre=0.9))) == {"extent"}
    assert not ACI19.cap_limit(replace(head, from_face=0.04)).met
    assert broken(NSR.solid_head_limits(replace(head, from_centre=0.44)))  # 0.45 m
    assert not broken(NTC.solid_head_limits(head))
    assert broken(NTC.solid_head_limits(replace(head, from_face=0.49)))  # 2.5·20
    assert ACI19.useful_projection(0.2, 0.6, 0.17) == approx(0.15)
    assert NTC.useful_projection(0.2, 0.6, 0.17) == approx(0.085)


@pytest.mark.parametrize(
    ("rules", "ribs", "expected"),
    [
        (ACI19, Ribs(0.06, 0.12, 0.8), set()),
        (ACI19, Ribs(0.05, 0.12, 0.8), {"topping"}),  # 680/12
        (ACI19, Ribs(0.08, 0.12, 0.95), {"spacing"}),
        (ACI19, Ribs(0.05, 0.07, 0.5), {"width", "depth"}),
        (NSR, Ribs(0.045, 0.1, 0.75), set()),
        (NSR, Ribs(0.04, 0.1, 0.8), {"topping", "spacing"}),  # 2.5·300
        (NSR, Ribs(0.05, 0.1, 0.7, ("x",)), {"cross_ribs"}),  # 10·300
        (NTC, Ribs(0.05, 0.25, 1.0), set()),
        (NTC, Ribs(0.04, 0.09, 1.1), {"topping", "width", "spacing", "column_ribs"}),
    ],
)
def test_rib_limits(rules, ribs, expected):
    assert broken(rules.rib_limits(RibbedPanel(ribs, 0.3, 5.5, 6.0, flat=True))) == expected


def test_ntc_topping_under_a_point_load():
    # 0.8·√200·4·(10 + 2.5)·2.5
    assert NTC.topping_punching(C250, 2.5 * CM).value == approx(1414 * KGF, rel=1e-3)


def test_materials_and_cover():
    assert broken(ACI19.concrete_limits(Concrete(16 * MPA))) == {"fc"}
    assert broken(CSCR.concrete_limits(Concrete(20 * MPA))) == {"fc"}
    assert not broken(NTC.concrete_limits(CLASS_2))
    assert broken(NTC.concrete_limits(replace(C250, concrete_class=2))) == {"class"}
    assert broken(NTC.concrete_limits(Concrete(80 * MPA))) == {"highest"}
    assert NTC.least_cover(C250, 0.012, beam=False) == approx(1.875 * CM)
    assert NTC.least_cover(Concrete(300 * KGF_CM2), 0.012, beam=True) == approx(2 * CM)
    assert NTC.least_cover(C250, 0.025, beam=False) == approx(0.025)
    assert broken(NTC.beam_limits(0.15, 1.0))


def test_codes_without_their_text_say_so():
    assert all(rules.assumptions for rules in (NSR, CSCR))
    assert CSCR.cite("flexure") == "CSCR-2010 8.11.6.1 (ACI 318-19 22.2)"
