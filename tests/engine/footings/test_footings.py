"""Footings under stated loads, against hand calculations."""

import math
from dataclasses import replace

import pytest
import shapely
from pytest import approx
from shapely import affinity

from slabengine.checks.check import Status
from slabengine.codes import CODE_IDS, get_code
from slabengine.footings import check_footings
from slabengine.footings.body import FootingBody
from slabengine.footings.contact import settled
from slabengine.footings.cuts import bending_cuts
from slabengine.footings.forces import LoadSources
from slabengine.footings.plate import FootingPlate
from slabengine.footings.standing import FootingActions
from slabengine.members import LoadedBuilding
from slabengine.model import Building, Concrete, Material, Steel
from slabengine.model.footings import Dowel, FootingLayer, FootingLoad, Pile, Strap
from slabengine.model.member_design import GivenCage, GivenSet, LevelBar
from slabengine.units import KGF_CM2
from tests.engine.footings.cases import (
    CONCRETE,
    UNFACTORED,
    box,
    checks_of,
    column,
    footing,
    result_of,
)

FOUR_PILES = tuple(Pile((x, y), 0.4) for x in (-0.9, 0.9) for y in (-0.9, 0.9))


def wall(plan, dead, material=Material.CONCRETE):
    return FootingLoad("W", (plan,), "wall", dead=dead, material=material, concrete=CONCRETE)


def dowels(load, diameter, depth, hooked=True, rise=0.9):
    """One at each corner."""
    corners = shapely.get_coordinates(load.footprint.buffer(-0.06))[:4].tolist()
    return tuple(Dowel(tuple(at), diameter, -depth, rise, hooked) for at in corners)


def failing(checks):
    return {key for key, check in checks.items() if check.status == Status.FAIL}


def test_the_pressure_is_gross_and_a_condition_until_a_limit_is_stated():
    pad = footing(box(2), 0.5, column(500, 200), soil_depth=1.0)
    needed = checks_of(pad)["soil_pressure"]
    assert (needed.status, needed.demand) == (Status.CONDITIONAL, approx(700 / 4 + 12 + 18))
    for limit, status in ((206, Status.PASS), (204, Status.FAIL)):
        stated = replace(pad, foundations=replace(pad.foundations, allowable_pressure=limit))
        assert checks_of(stated)["soil_pressure"].status == status


def test_a_pad_beyond_its_kern_presses_on_a_triangle():
    checks = checks_of(footing(box(3, 2), 0.5, column(600, x=0.8)), factored=True)
    total = 600 + 3 * 2 * 12
    contact = 3 * (1.5 - 600 * 0.8 / total)
    peak = 2 * total / (2 * contact)
    assert checks["soil_pressure"].demand == approx(peak, rel=0.005)
    assert checks["overturning"].ratio == approx(1.5 * 600 * 0.8 / (total * 1.5))
    # The long side governs: a triangle of pressure that ends 0.9 m from the edge, less the weight.
    reach = contact - 0.9
    moment = 2 * peak * reach / contact * reach**2 / 6 - 2 * 12 * 2.1**2 / 2
    assert checks["flexure:bottom:x"].demand == approx(moment, rel=0.01)


def test_the_short_bars_of_a_long_pad_are_as_close_as_in_its_central_band():
    checks = checks_of(footing(box(3, 2), 0.5, column(900)), factored=True)
    assert checks["flexure:bottom:y"].demand == approx(1.2 * 150 * 3 * 0.8**2 / 2, rel=0.002)
    assert checks["flexure:bottom:x"].demand == approx(150 * 2 * 1.3**2 / 2, rel=0.002)


def test_a_footing_at_a_boundary_says_why_it_needs_a_tie():
    pad = footing(box(2), 0.5, column(500, x=-0.8))
    checks = checks_of(pad)
    assert (checks["ties"].status, checks["ties"].demand) == (Status.CONDITIONAL, approx(400))
    assert "boundary" in checks["ties"].note
    assert checks["soil_pressure"].demand == approx(500 / 4 + 12)
    assert checks["overturning"].status == Status.PASS
    free = replace(pad, foundations=replace(pad.foundations, tied=False))
    assert "overturning" in failing(checks_of(free))


def test_a_strap_levels_a_footing_and_presses_it_down_as_a_lever():
    pad = footing(box(2), 0.5, column(500, x=-0.8), beams=(Strap((1.0, 0.0), 5.0),))
    checks = checks_of(pad)
    assert "grade beams" in checks["ties"].note
    assert checks["soil_pressure"].demand == approx(500 * 5.8 / 5 / 4 + 12)


def test_a_combined_footing_bends_as_a_beam_between_its_columns():
    loads = column(800, x=-2), column(800, x=2)
    checks = checks_of(footing(box(6, 2), 0.8, *loads, subgrade_modulus=2000), factored=True)
    line = 1600 / 6
    assert checks["soil_pressure"].demand == approx(1600 / 12 + 0.8 * 24, rel=0.01)
    assert checks["flexure:top:x"].demand == approx(800 * 2 - line * 3**2 / 2, rel=0.01)
    assert checks["flexure:bottom:x"].demand == approx(line * 0.8**2 / 2, rel=0.01)
    d = checks["one_way_shear:x"].values["d"].value
    assert checks["one_way_shear:x"].demand == approx(800 - line * (1.2 + d), rel=0.01)
    inside = (0.4 + d) * (1.2 + d / 2)  # the perimeter that opens on the end is the shortest
    assert checks["punching"].details["Vu_kN"] == approx(800 - line / 2 * inside, rel=0.01)


def test_a_stiff_raft_presses_as_a_rigid_one():
    loads = [column(400 + 50 * x, x=x, y=y) for x in (-4, 0, 4) for y in (-3, 3)]
    check = checks_of(footing(box(10, 8), 2.0, *loads, subgrade_modulus=1000))["soil_pressure"]
    assert "ks" in check.values
    assert check.demand == approx(2400 / 80 + 48 + 3200 / (8 * 10**2 / 6), rel=0.005)


def test_springs_under_a_stiff_raft_take_no_tension():
    loads = column(2000, x=3, y=-1.5), column(2000, x=3, y=1.5)
    raft = footing(box(10, 6), 1.5, *loads, subgrade_modulus=500, tied=False)
    total = 4000 + 60 * 36
    peak = 2 * total / (3 * 6 * (5 - 12_000 / total))
    assert checks_of(raft)["soil_pressure"].demand == approx(peak, rel=0.005)


def test_bands_of_a_raft_under_a_wall_have_the_forces_of_a_beam_on_springs():
    """Across a wall from edge to edge the raft bends as a cylinder: Hetényi, for a unit width."""
    raft = footing(box(20, 8), 0.4, wall(box(0.2, 8), 8 * 300), column(1, x=9), column(1, x=-9))
    checks = checks_of(raft, factored=True)
    lam = (30_000 / (4 * 25e6 * 0.4**3 / 12 / 0.96)) ** 0.25
    flexure, shear = checks["flexure:bottom:x"], checks["one_way_shear:x"]
    near, far = lam * 0.1, lam * (0.1 + shear.values["d"].value)
    moment = 300 / (4 * lam) * math.exp(-near) * (math.cos(near) - math.sin(near))
    assert flexure.demand / flexure.values["b"].value == approx(moment, rel=0.05)
    force = 150 * math.exp(-far) * math.cos(far)
    assert shear.demand / shear.values["bw"].value == approx(force, rel=0.12)


def test_no_band_of_a_raft_bends_along_a_concrete_wall_that_stands_on_it():
    code = get_code("aci318-19")
    sources = LoadSources(LoadedBuilding(Building(()), code, {}))

    def at_its_faces(material, axis):
        """The count of sections at the faces of a wall that runs along y."""
        loads = wall(box(0.3, 6, 2.0), 900, material), column(300, x=-2), column(300, x=-2, y=2)
        body = FootingBody(footing(box(8, 6), 0.3, *loads), code, Steel())
        forces = FootingActions(body, sources).combined([UNFACTORED], True)
        cuts = bending_cuts(settled(forces, FootingPlate(body)), axis)["top"]
        return sum(abs(x - 2.0) == approx(0.15) for x, _ in cuts.at)

    assert at_its_faces(Material.CONCRETE, 1) == 0
    assert at_its_faces(Material.CONCRETE, 0) > 0 and at_its_faces(Material.MASONRY, 1) > 0


def test_a_pile_cap():
    cap = footing(box(2.6), 0.7, column(1600, side=0.5), piles=FOUR_PILES, pile_capacity=420)
    checks = checks_of(cap, bars=GivenSet(0.02, spacing=0.15), factored=True)
    own, d = 0.7 * 24, 0.7 - 0.075 - 0.02
    pile = 400 + own * 2.6**2 / 4
    assert (checks["pile_load:compression"].demand, failing(checks)) == (
        approx(pile),
        {"pile_load:compression"},
    )
    moment = 2 * pile * 0.65 - own * 2.6 * 1.05**2 / 2
    assert checks["flexure:bottom:x"].demand == approx(moment, rel=0.002)
    share = 0.5 + (0.9 - 0.25 - d) / 0.4  # the section cuts the piles
    shear = 2 * pile * share - own * 2.6 * (1.05 - d)
    assert checks["one_way_shear:x"].demand == approx(shear, rel=0.002)
    assert checks["punching"].details["Vu_kN"] == approx(1600 + own * (0.5 + d) ** 2)
    assert checks["punching:pile"].details["Vu_kN"] == approx(pile)


def test_piles_share_a_moment_by_their_arms_and_a_row_cannot():
    cap = footing(box(2.6), 0.7, column(1000, x=0.3), piles=FOUR_PILES)
    pile = 250 + 0.7 * 24 * 2.6**2 / 4 + 300 * 0.9 / (4 * 0.9**2)
    assert checks_of(cap)["pile_load:compression"].demand == approx(pile)
    row = replace(cap, piles=(Pile((0, -0.9), 0.4), Pile((0, 0.9), 0.4)))
    assert checks_of(row)["ties"].demand == approx(300)


def test_a_masonry_wall_bends_its_strip_from_halfway_to_its_middle():
    strip = footing(box(5, 1.4), 0.3, wall(box(5, 0.4), 1000, Material.MASONRY))
    moment = checks_of(strip, factored=True)["flexure:bottom:y"].demand
    assert moment == approx(1000 / 1.4 * 0.6**2 / 2, rel=0.002)


@pytest.mark.parametrize("plain", [False, True])
def test_a_wall_from_end_to_end_bends_its_strip_only_across(plain):
    strip = footing(box(5, 1.2), 0.5, wall(box(5, 0.3), 600), plain=plain, allowable_pressure=120)
    result = result_of(strip)
    assert result.status == Status.PASS
    along = next(check for check in result.checks if check.kind == "flexure")
    assert along.demand == 0


def test_plain_concrete_by_the_ntc():
    concrete = Concrete(200 * KGF_CM2)
    pad = footing(box(1.6), 0.55, column(500), concrete=concrete, plain=True)
    checks, unit = checks_of(pad, "ntc-bc", factored=True), 0.65 * math.sqrt(160) * KGF_CM2
    pressure = 500 / 1.6**2
    expected = {
        "flexure:x": (6 * pressure * 0.6**2 / 2 / 0.5**2, 1.7 * unit),
        "one_way_shear:x": (pressure * 0.1 / 0.5, 0.2 * unit),
        "punching": ((500 - pressure * 0.9**2) / (3.6 * 0.5), unit),
    }
    for key, pair in expected.items():
        assert (checks[key].demand, checks[key].capacity) == approx(pair, rel=0.003)


def test_a_sloping_footing_has_its_depth_at_each_section():
    corners = [(1.2, -1.2), (1.2, 1.2), (0.3, 0.3), (0.3, -0.3)]
    layers = [FootingLayer(box(0.6), 0.7)]
    for turn, slope in enumerate([(-0.5, 0), (0, -0.5), (0.5, 0), (0, 0.5)]):
        side = affinity.rotate(shapely.Polygon(corners), 90 * turn, origin=(0, 0))
        layers.append(FootingLayer(side, 0.85, slope))
    pad = replace(footing(box(2.4), 0.7, column(700)), layers=tuple(layers))
    checks = checks_of(pad)
    volume = 2.4**2 * 0.25 + 0.45 / 3 * (2.4**2 + 0.6**2 + 2.4 * 0.6)
    assert checks["soil_pressure"].demand == approx((700 + 24 * volume) / 2.4**2, rel=0.002)
    mean = (0.6 * 0.7 + 1.8 * (0.7 + 0.25) / 2) / 2.4
    assert checks["flexure:bottom:x"].values["d"].value == approx(mean - 0.091, rel=0.01)


def test_light_walls_that_abut_a_column_give_no_sections_within_it():
    plinths = [
        replace(wall(box(0.6, 0.2, x), 12.0, Material.MASONRY), id=f"W{x}") for x in (-0.5, 0.5)
    ]
    checks = checks_of(footing(box(1.6), 0.4, column(800), *plinths), factored=True)
    pressure, past = 824 / 1.6, 0.6 - (0.4 - 0.075 - 0.016)  # per length, and beyond d
    assert checks["one_way_shear:x"].demand == approx(pressure * past - 12 * past / 0.6, rel=0.02)
    assert checks["flexure:bottom:x"].demand == approx(pressure * 0.6**2 / 2 - 12 * 0.3, rel=0.02)


def test_a_hook_that_just_fits_passes():
    checks = checks_of(footing(box(0.75), 0.25, column(330, side=0.3)), factored=True)
    hook = checks["anchorage:x"]
    assert (hook.demand, hook.capacity, hook.status) == (approx(0.15), approx(0.15), Status.PASS)


def test_dowels_take_what_bearing_leaves_and_must_be_developed():
    checks = checks_of(footing(box(2.4), 0.35, column(1500, side=0.3)), factored=True)
    bearing, concrete = checks["bearing"], 0.65 * 0.85 * 25_000 * 0.09
    assert bearing.values["As"].value >= (1500 - concrete) / (0.65 * 420_000)
    assert bearing.capacity == approx(concrete + 0.65 * 420_000 * bearing.values["As"].value)
    assert "anchorage:dowels" in failing(checks)


@pytest.mark.parametrize("code", CODE_IDS)
def test_designed_bars_pass_when_stated_and_weak_footings_fail(code):
    pad = footing(box(2.6), 0.6, column(800, 300), allowable_pressure=200)
    result = result_of(pad, code)
    assert result.status == Status.PASS
    mat = result.design.bars[0]
    assert result_of(pad, code, GivenSet(mat.size.diameter, spacing=mat.spacing)).status == "pass"
    assert "flexure:bottom:x" in failing(checks_of(pad, code, GivenSet(0.01, spacing=0.3)))
    assert "punching" in failing(checks_of(replace(pad, bottom=-0.28), code))


@pytest.mark.parametrize("matrix", [(-1, 0, 0, 1), (0, -1, 1, 0), (0, 1, 1, 0)])
@pytest.mark.parametrize("second", [0, 500])
def test_mirroring_or_a_quarter_turn_changes_no_ratio(matrix, second):
    def moved(shape):
        return affinity.affine_transform(shape, (*matrix, 0, 0))

    def ratios(part):
        return sorted(
            check.ratio for check in result_of(part, bars=GivenSet(0.02, spacing=0.2)).checks
        )

    loads = [column(700, x=0.6, y=0.2), column(second, x=-1.2)][: 1 + bool(second)]
    part = footing(box(4, 2.5), 0.6, *loads, allowable_pressure=200)
    turned = tuple(replace(load, pieces=(moved(load.footprint),)) for load in loads)
    other = replace(part, outline=moved(part.outline), loads=turned)
    assert ratios(other) == approx(ratios(part), rel=0.04 if second else 1e-4, abs=1e-6)


@pytest.mark.parametrize("x", [2.5, 2.8, 2.95])
def test_a_resultant_near_the_edge_has_the_pressure_of_its_triangle(x):
    """q = 2·N/(3·B·(a − e)), with e/a of 0.82, 0.92 and 0.97."""
    pad = footing(box(6, 2), 0.5, column(9000, x=x, side=0.1), tied=False)
    pressure = 2 * 9144 / (3 * 2 * (3 - 9000 * x / 9144))
    check = checks_of(pad)["soil_pressure"]
    assert (check.status, check.demand) == ("conditional", approx(pressure, rel=0.01))
    for share, status in ((1.02, "pass"), (0.98, "fail")):
        stated = replace(pad.foundations, allowable_pressure=share * pressure)
        assert checks_of(replace(pad, foundations=stated))["soil_pressure"].status == status


def test_a_resultant_near_a_corner_has_the_pressure_of_its_tetrahedron():
    """q = 3·N/(8·u·v), where u and v are its distances from the two edges."""
    pad = footing(box(4, 2), 0.5, column(9000, x=1.9, y=0.8, side=0.1), tied=False)
    u, v = 2 - 1.9 * 9000 / 9096, 1 - 0.8 * 9000 / 9096
    assert checks_of(pad)["soil_pressure"].demand == approx(3 * 9096 / (8 * u * v), rel=1e-4)


@pytest.mark.parametrize("thinned", [False, True])
def test_an_odd_raft_passes_with_its_own_mats_modelled_and_fails_with_a_patch_missing(thinned):
    plan = shapely.Polygon([(0, 0), (11, 0), (10, 4.1), (5.3, 4.1), (5.3, 9), (0, 9)]) - box(
        1, 1, 3, 4
    )
    loads = [column(500, x=x, y=y) for x, y in ((1, 1), (5, 1), (9, 2), (1, 8), (4.5, 7))]
    raft = footing(plan, 0.5, *loads, allowable_pressure=300)
    flat = [
        LevelBar(path[0], path[-1], bars.level, bars.size.diameter, (True, True))
        for bars in result_of(raft).design.bars
        for path in bars.paths
        if not (thinned and bars.role == "bottom" and 4.2 < path[0][0] == path[-1][0] < 5.2)
    ]
    cage = GivenCage("F", source="modelled", flat=tuple(flat))
    raft = replace(raft, dowels=tuple(x for load in loads for x in dowels(load, 0.02, 0.38)))
    building = Building((), parts=(raft,), cages=(cage,), steel=Steel(420_000))
    (result,) = check_footings(LoadedBuilding(building, get_code("aci318-11"), {}))
    assert (result.design.source, result.status) == ("modelled", "fail" if thinned else "pass")


def test_a_resultant_past_the_edge_fails_on_any_soil():
    loads = column(1000, x=0.8), column(-700, x=-0.8)
    check = checks_of(footing(box(2), 0.5, *loads, tied=False))["soil_pressure"]
    assert (check.status, check.demand) == ("fail", approx(1700 * 0.8 / 348))


@pytest.mark.parametrize(("depth", "status"), [(0.7, "pass"), (0.35, "conditional")])
def test_a_grade_beam_is_checked_for_the_moment_that_it_takes(depth, status):
    """Mu = 500·0.8. With d = 605 mm, a = 127.7 mm and As = 400/(0.9·420·0.5411) = 1955 mm²."""
    beam = Strap((1.0, 0.0), 5.0, "B", 0.3, depth, CONCRETE)
    checks = checks_of(footing(box(2), 0.5, column(500, x=-0.8), beams=(beam,)), factored=True)
    flexure = checks["grade_beam:flexure"]
    assert (flexure.status, flexure.demand, flexure.elements) == (status, approx(400), ("F", "B"))
    assert checks["grade_beam:shear"].demand == approx(80)
    if status == "pass":
        assert flexure.details["As_required_mm2"] == approx(1957, rel=0.005)


def with_modelled(pad):
    """Its checks with its own mats modelled."""
    flat = tuple(
        LevelBar(path[0], path[-1], bars.level, bars.size.diameter, (True, True))
        for bars in result_of(pad).design.bars
        for path in bars.paths
    )
    return checks_of(pad, cages=(GivenCage("F", source="modelled", flat=flat),))


def test_modelled_mats_need_modelled_dowels_of_the_least_area():
    load = column(600)
    pad = footing(box(2.2), 0.5, load, allowable_pressure=200)
    assert with_modelled(pad)["detailing:dowels"].status == Status.CONDITIONAL
    enough, few = (with_modelled(replace(pad, dowels=dowels(load, x, 0.4))) for x in (0.016, 0.012))
    assert {each.status for each in enough.values()} == {Status.PASS}
    assert failing(few) == {"minimum_steel:dowels"}
    assert few["minimum_steel:dowels"].ratio == approx(0.005 * 400**2 / (4 * math.pi * 36))


@pytest.mark.parametrize(("depth", "rise"), [(0.25, 0.9), (0.5, 0.25)])
def test_modelled_dowels_bear_as_far_as_they_are_developed(depth, rise):
    """ldc = 0.24·420/√25·25 = 504 mm."""
    load = column(1200, side=0.3)
    pad = replace(footing(box(2.6), 0.7, load), dowels=dowels(load, 0.025, depth, rise=rise))
    bearing, steel = with_modelled(pad)["bearing"], math.pi * 0.025**2 * 250 / 504
    assert bearing.capacity == approx(0.65 * (0.85 * 25_000 * 0.09 + 420_000 * steel), rel=1e-3)
    assert bearing.status == Status.FAIL


@pytest.mark.parametrize(("hooked", "share"), [(True, 1.0), (False, 300 / 391)])
def test_modelled_dowels_take_the_pull_of_a_column(hooked, share):
    """For 16 mm, ld = 420·0.8·16/(1.1·√25·2.5) = 391 mm, and ldh = 0.7·0.24·420·16/√25 = 226."""
    pulled = replace(column(-180, x=-1), carries=(("C", 1.0),))
    pad = footing(box(5, 2.5), 0.9, pulled, column(900, x=0.3), tied=False)
    pad = replace(pad, dowels=dowels(pulled, 0.016, 0.3, hooked))
    check = with_modelled(pad)["anchorage:dowels"]
    strength = 0.9 * 420_000 * math.pi * 0.016**2 * share
    assert (check.demand, check.capacity) == approx((1.4 * 180, strength), rel=0.015)
    assert (check.status == Status.PASS) == hooked


def bearing_wall(plan, dead, name="W"):
    return replace(wall(plan, dead), id=name, carries=((name, 1.0),))


def test_a_wall_stiffens_a_strip_as_a_beam_and_is_told_its_share():
    """Hetényi: p = P·λ/(2·b), M = P/(4·λ) and V = P/2, with the stiffness of both."""
    loads = bearing_wall(box(70, 0.2), 0), column(1000)
    checks = checks_of(footing(box(70, 1), 0.4, *loads), factored=True)
    walls, own = 0.5 * 0.2 * 3**3 / 12, 0.4**3 / 12
    lam, share = (30_000 / (4 * 25e6 * (walls + own))) ** 0.25, walls / (walls + own)
    assert checks["soil_pressure"].demand == approx(1000 * lam / 2 + 9.6, rel=0.03)
    bending, shear = checks["wall_beam:flexure"], checks["wall_beam:shear"]
    assert bending.demand == approx(share * (1000 / (4 * lam) - 1000 * 0.4 / 8), rel=0.03)
    assert shear.demand == approx(500, rel=0.15)
    assert (bending.status, shear.status) == (Status.CONDITIONAL, Status.PASS)


def test_walls_that_meet_hand_each_other_their_loads():
    """Two loaded walls are joined by a light one, whose shear is then what its strip bears."""
    ends = [bearing_wall(box(0.2, 1.2, x), 300, f"W{x}") for x in (-3.9, 3.9)]
    strip = footing(box(8, 1.2), 0.3, *ends, bearing_wall(box(7.6, 0.2), 0), subgrade_modulus=1000)
    checks = checks_of(strip, factored=True)
    assert checks["soil_pressure"].demand == approx(600 / 9.6 + 7.2, rel=0.03)
    assert checks["wall_beam:flexure"].demand == approx(300 * 3.9 - 75 * 4**2 / 2, rel=0.04)
    assert checks["one_way_shear:x"].demand < 0.15 * 300


def test_beams_take_their_moment_off_a_core_as_a_whole():
    """Held level, a pair of walls presses evenly, and with equal forces."""
    walls = [bearing_wall(box(0.2, 2, x), dead, f"W{x}") for x, dead in ((-1, 900), (1, -300))]
    checks = checks_of(footing(box(3, 2), 0.8, *walls, tied=True), factored=True)
    assert checks["flexure:bottom:x"].demand == approx(200 * 0.4**2 / 2, rel=0.02)
    assert checks["bearing"].demand == approx(300, rel=0.02)


def test_a_turned_column_bends_its_pad_from_the_square_of_its_area():
    load = replace(column(1200), pieces=(affinity.rotate(box(0.5), 45),))
    checks = checks_of(footing(box(2.4), 0.5, load), factored=True)
    tip = 1200 * 0.1036**3 / 3 / 0.25  # the load on the corner that lies past the section
    assert checks["flexure:bottom:x"].demand == approx(1200 / 2.4 * 0.95**2 / 2 - tip, rel=0.005)


def test_under_the_eurocode_a_round_column_has_its_own_perimeter():
    load = replace(column(1500), pieces=(shapely.Point(0, 0).buffer(0.3),))
    face = checks_of(footing(box(2.4), 0.5, load), "ec2")["punching_face"]
    assert face.values["u0"].value == approx(math.pi * 0.6, rel=0.005)


def test_uplift_has_the_margin_of_overturning():
    pulled = replace(column(-45), carries=(("C", 1.0),))
    check = checks_of(footing(box(2), 0.5, pulled))["overturning"]
    assert (check.status, check.ratio) == (Status.FAIL, approx(1.5 * 45 / 48))


def test_weak_concrete_and_crowded_bars_fail():
    pad = footing(box(2.4), 0.6, column(500))
    (weak,) = failing(checks_of(replace(pad, concrete=Concrete(12_000))))
    assert weak.startswith("material")
    crowded = checks_of(pad, bars=GivenSet(0.025, spacing=0.03))["detailing:x"]
    assert (crowded.status, crowded.ratio) == (Status.FAIL, approx(50 / 30))


def test_straight_bars_of_a_cap_are_anchored_from_its_outer_piles():
    """They have 0.4 + 0.2 − 0.075 m past the pile's inner face; 25 mm bars need over 0.7 m."""
    cap = footing(box(2.6), 0.7, column(2400, side=0.5), piles=FOUR_PILES)
    offsets = [0.2 * number for number in range(-6, 7)]
    flat = [LevelBar((-1.225, y), (1.225, y), -0.61, 0.025) for y in offsets]
    flat += [LevelBar((x, -1.225), (x, 1.225), -0.585, 0.025) for x in offsets]
    cages = (GivenCage("F", source="modelled", flat=tuple(flat)),)
    check = checks_of(cap, cages=cages)["anchorage:x"]
    assert (check.status, check.capacity) == (Status.FAIL, approx(0.525))
