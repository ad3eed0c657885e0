"""Lightweight and strong concrete, thin centres, and slabs on walls: worked in kgf and cm."""

from dataclasses import replace

import pytest
from pytest import approx
from shapely import box

from slabengine.building import check_building
from slabengine.checks.check import Status
from slabengine.checks.members.materials import check_materials
from slabengine.checks.members.thickness import panel_thickness_checks
from slabengine.codes import get_code
from slabengine.codes.rules.bars import Bond
from slabengine.codes.rules.members import Section, ShearState
from slabengine.model import AreaLoad, Building, Concrete, Floor, Seismic, SlabRegion, Steel
from slabengine.model.bars import GivenBars, ModelledBars
from slabengine.pipeline import check_floor
from slabengine.units import KGF, KGF_CM2, MPA
from tests.engine.checks.members.helpers import analysed, on_two_walls
from tests.floors import grid_floor
from tests.plates import one_way_slab, wall
from tests.reinforced import as_modelled, mats, reinforced, unmet, with_given

C250, FY4200 = Concrete(250 * KGF_CM2), Steel(4200 * KGF_CM2)
LIGHT = Concrete(225 * KGF_CM2, 1800 * KGF, 0.75, modulus=148_000 * KGF_CM2)
NTC, CSCR = get_code("ntc-bc"), get_code("cscr-mlp")


def slab_section(concrete, depth=0.25, height=0.28):
    return Section(width=1.0, depth=depth, height=height, concrete=concrete, steel=FY4200)


def test_ntc_12_1_crushes_lightweight_concrete_later():
    # Ec = 14800·15 = 222000, so εcu = 0.003·222/148 = 0.0045, and c/d = 0.0045/0.0066.
    # As,max = 0.75·(0.85·180/4200)·0.85·(45/66)·100·25 = 39.58 cm².
    assert NTC.members.ductile_steel(slab_section(LIGHT)) == approx(39.58e-4, rel=1e-3)


def test_ntc_12_2_asks_more_shrinkage_steel_and_wider_bends():
    assert NTC.members.shrinkage_factor(LIGHT) == approx(2 / 1.2)
    bond = Bond(0.0127, FY4200.fy, LIGHT.fc, 0.03, lightweight=0.75)
    assert NTC.bars.bend_radius(bond) == approx(4200 / (30 * 1.2 * 15) * 0.0127)


def test_ntc_12_1_has_no_least_depth_for_lightweight_panels():
    floor = grid_floor((5,), (5,), concrete=LIGHT)
    checks = panel_thickness_checks(analysed(floor, "ntc-bc"))
    assert [check.formula for check in checks] == ["h ≥ 19.5 cm"]  # 8.10, in class 2


@pytest.mark.parametrize(("factor", "ratios"), [(3, []), (4, [600 / 550])])
def test_ntc_11_2_2_limits_the_strength_of_a_floor_when_q_is_4(factor, ratios):
    seismic = Seismic(behaviour_factor=factor)
    floor = grid_floor((5,), (5,), concrete=Concrete(600 * KGF_CM2), seismic=seismic, cover=0.03)
    checks = check_materials(analysed(floor, "ntc-bc")).checks
    assert [check.ratio for check in checks if check.kind == "material"] == approx(ratios)


def test_a_column_of_concrete_that_is_too_weak_fails():
    floor = grid_floor((4,), (4,), column_concrete=Concrete(14 * MPA))
    result = check_building(Building((replace(floor, elevation=3.0),)), mesh_size=0.8)
    found = [check for each in result.members for check in each.checks if check.kind == "material"]
    assert [(check.status, check.ratio) for check in found] == [(Status.FAIL, approx(17 / 14))] * 4


@pytest.mark.parametrize(
    ("half", "thickness", "failed"),
    [(1.5, 0.16, {}), (1.5, 0.15, {"centre": 16 / 15}), (2.0, 0.16, {"centre_place": 1.5})],
)
def test_ntc_8_1_keeps_a_thinner_centre_within_the_middle_strips(half, thickness, failed):
    # Panels of 6 m, 24 cm thick: the centre is 16 cm or more, and 1.5 m clear of the column lines.
    floor, centre = grid_floor(thickness=0.24), box(9 - half, 9 - half, 9 + half, 9 + half)
    (slab,) = floor.regions
    thin = SlabRegion("thin", centre, thickness, slab.concrete)
    floor = replace(floor, regions=(replace(slab, outline=slab.outline - centre), thin))
    checks = [c for c in panel_thickness_checks(analysed(floor, "ntc-bc")) if c.clause[7:] == "8.1"]
    assert len(checks) == 2
    found = {c.key.split(":")[-1]: c.ratio for c in checks if c.status == Status.FAIL}
    assert found == approx(failed, rel=2e-3)


@pytest.mark.parametrize(("vn", "vs"), [(8.0, 14.705), (24.0, 24 - 6.285), (25.4, None)])
def test_cscr_8_30_gives_the_stirrups_of_a_solid_slab_at_a_wall(vn, vs):
    # √250 = 15.811: 0.75·vc = 6.285, vs,min = 14.705 and vn,max = 25.30. Rows are 12 cm apart.
    shear = 0.75 * vn * KGF_CM2 * 0.25
    rows = CSCR.members.slab_stirrups(slab_section(C250), ShearState(0.0, support="wall"), shear)
    if vs is None:
        assert rows is None
    else:
        assert rows[:3] == approx((vs * 100 * 12 / 4200 * 1e-4, 0.12, 4 * 0.28), rel=1e-3)


def test_cscr_takes_stirrups_where_the_concrete_beside_a_wall_is_not_enough():
    # Vu is about 170 kN/m·(1.5 − 0.1 − 0.27) = 190 kN/m, against 0.75·6.2 kgf/cm²·27 cm = 123.
    floor = one_way_slab(3.0, 0.3, live=100.0, concrete=C250, steel=FY4200)
    shear = [c for c in check_floor(floor, CSCR, "fem").checks if c.kind == "one_way_shear"]
    worst = max(shear, key=lambda check: check.ratio)
    assert worst.ratio == approx(190 / 123, rel=0.1)
    assert worst.status == Status.CONDITIONAL and "rows of stirrups" in worst.remedy


@pytest.mark.parametrize(("code", "needed"), [("cscr-mlp", 8 * 0.025), ("aci318-11", 0.15)])
def test_cscr_anchors_bottom_bars_in_a_wall(code, needed):
    # A hook needs 8 diameters, which a wall of 200 mm lacks; ACI only runs the bars 150 mm in.
    floor = on_two_walls(thickness=0.3, given_bars=GivenBars(mats=mats(0.025, 0.3)))
    checks = check_floor(floor, code, "fem").checks
    bottom = [c for c in checks if c.kind == "anchorage" and c.details["face"] == "bottom"]
    assert [(c.demand, c.status == Status.PASS) for c in bottom] == [
        (approx(needed), code != "cscr-mlp")
    ] * 2


def test_cscr_designs_bottom_bars_that_are_anchored_in_a_wall():
    checks = check_floor(on_two_walls(), CSCR, "fem").checks
    assert [c.status for c in checks if "8.11.8.2; " in c.clause] == [Status.PASS] * 2


@pytest.mark.parametrize(("code", "anchored"), [("cscr-mlp", True), ("aci318-11", False)])
def test_cscr_wants_bottom_bars_to_pass_an_inner_wall_or_be_anchored_in_it(code, anchored):
    # Bars of 12.7 mm that stop 30 mm past the face of the middle wall develop a tenth of 300 mm.
    walls = tuple(wall(f"W{x}", (x, 0), (x, 4), 0.3) for x in (0, 5, 10))
    slab = SlabRegion("slab", box(-0.15, 0, 10.15, 4), 0.2, C250)
    subject = reinforced(Floor("", (slab,), walls=walls, loads=(AreaLoad(1.5, 2.5),)), code)
    assert unmet(subject) == {}
    bars = list(as_modelled(subject.bars).modelled)
    whole = next(each for each in bars if each.path[len(each.path) // 2][2] < -0.1 and each.step[1])
    bars.remove(whole)
    _, y, z = whole.path[len(whole.path) // 2]
    left, right = ([p for p in whole.path if (p[0] < 5) == first] for first in (True, False))
    for name, path in (("a", (*left, (4.88, y, z))), ("b", ((5.12, y, z), *right))):
        bars.append(ModelledBars(name, whole.diameter, path, whole.step, whole.count))
    found = unmet(with_given(subject, GivenBars(modelled=tuple(bars))))
    assert {key.split(":")[0] for key in found} == ({"extension"} if anchored else set())
