"""Columns in small buildings, against hand calculations."""

import math
from dataclasses import replace
from functools import cache

import numpy as np
import pytest
from pytest import approx
from shapely import Point, Polygon, affinity, box

from slabengine.codes import CODE_IDS, get_code
from slabengine.codes.rules.columns import FloorBearing
from slabengine.columns.checks import check_column
from slabengine.columns.column import StudiedColumn
from slabengine.columns.design import design_of
from slabengine.columns.framing import k_braced, k_sway
from slabengine.columns.materials import material_limits
from slabengine.interaction import FailureState
from slabengine.members import LoadedBuilding
from slabengine.model import (
    AreaLoad,
    Building,
    BuildingMember,
    Column,
    ColumnStorey,
    Concrete,
    Floor,
    SlabRegion,
    Steel,
    Upright,
    Wall,
)
from slabengine.model.member_design import GivenCage, GivenSet
from tests.engine.columns.frames import (
    bay,
    checks,
    solved,
    stacked,
    stated,
    storey,
    structure,
    unmet,
)
from tests.floors import C28, column, grid_floor

ELL = Polygon([(0, 0), (0.6, 0), (0.6, 0.25), (0.25, 0.25), (0.25, 0.6), (0, 0.6)])
SQUARE = box(0, 0, 0.4, 0.4)


def post(outline=SQUARE, dead=500.0, height=2.0, code="aci318-19", cage=None):
    """A column that holds no floor, with a concentric load."""
    piece = Column("P", ColumnStorey(height, outline, C28))
    member = BuildingMember("P", "", height, (piece,), carries=Upright("P", dead))
    cages = (replace(cage, id="P"),) if cage else ()
    building = Building((), under_no_floor=(member,), cages=cages)
    return LoadedBuilding(building, get_code(code), {}).members[0]


def by_key(loaded):
    return {check.key: check for check in check_column(loaded).checks}


def test_alignment_charts():
    """Fixed, pinned, and the charts' readings at ψ = 1."""
    assert [k_braced(0, 0), k_braced(1e6, 1e6), k_braced(1, 1)] == approx([0.5, 1, 0.774], rel=0.01)
    assert [k_sway(0, 0), k_sway(0, 1e6), k_sway(1, 1)] == approx([1, 2, 1.317], rel=0.003)


@pytest.mark.parametrize(
    ("code", "expected"),
    [
        # Eight bars of 20 mm, 2513 mm², in 400 x 400 of 28 MPa: P0 = 23.8·157.487 + 1055.6 kN.
        ("aci318-19", 0.65 * 0.8 * 4803.8),
        ("nsr10", 0.65 * 0.75 * 4803.8),  # C.10.3.6.2
        ("e060", 0.70 * 0.8 * 4803.8),
        ("nsr98", 0.70 * 0.75 * 4803.8),
        ("ntc-bc", 0.7 * (19.04 * 157.487 + 1055.6)),
        ("ec2", 28 / 1.5 * 157.487 + 1055.6 / 1.15),
    ],
)
def test_the_strength_in_compression(code, expected):
    check = by_key(post(code=code, cage=stated(8, 20)))["axial_flexure"]
    assert check.details["max_axial_kN"] == approx(expected, rel=1e-3)


def test_e060s_factor_rises_as_the_load_falls():
    """With 0.1·f'c·Ag = 400 kN: at φPn = 200 kN, φ is halfway, 0.8, so Pn is 250 kN."""
    axial = np.array([-50.0, 0, 250, 900])
    state = FailureState(np.zeros(4), axial, np.array(1500.0), 0.002, 4000.0, False)
    assert get_code("e060").columns.phi(state) == approx([0.9, 0.9, 0.8, 0.7])


@pytest.mark.parametrize("code", CODE_IDS)
def test_an_ordinary_column_is_designed_and_its_bars_pass_when_stated(code):
    loaded = storey(structure(bay(), code, load=900))
    found = check_column(loaded)
    assert [check.key for check in found.checks if check.status != "pass"] == []
    bars, ties, *ends = found.design.bars
    cage = GivenCage(
        "",
        (GivenSet(bars.size.diameter, bars.count),),
        GivenSet(ties.size.diameter, spacing=ties.spacing),
        end_spacing=ends[0].spacing if ends else None,
    )
    again = checks(structure(bay(), code, load=900, cage=cage))
    assert unmet(again) == {}
    assert again["axial_flexure"].ratio == approx(found.checks[0].ratio, rel=1e-3)


def test_more_load_takes_more_steel_until_none_is_enough():
    """8 % gives at most 0.52·(23.8·147.2 + 420·12.8) = 4617 kN; 1.4·3400 is 4760."""
    areas = [design_of(post(dead=dead)).layout.area for dead in (500, 1900, 2400)]
    assert 0.01 * 0.16 <= areas[0] < areas[1] < areas[2]
    assert areas[2] >= (1.4 * 2400 / 0.52 - 23_800 * 0.16) / (420_000 - 23_800)
    assert by_key(post(dead=3400))["axial_flexure"].status == "fail"


@pytest.mark.parametrize(
    ("cage", "key"),
    [
        (stated(4, 12), "column_steel:least"),  # 0.28 %
        (stated(20, 32), "column_steel:most"),  # 10 %
        (stated(3, 32), "column_steel:count"),
        (stated(36, 12), "column_steel:gap"),  # 32 mm between centres
        (stated(8, 16, 10, 300), "column_ties:spacing"),  # 16·db is 256 mm
        (stated(8, 16, 6, 200), "column_ties:size"),
        (stated(12, 16, 10, 200, legs=2), "column_ties:held"),
    ],
)
def test_stated_bars_that_break_a_rule_fail_it(cage, key):
    assert unmet(by_key(post(cage=cage)))[key] == "fail"


def test_under_one_percent_only_part_of_the_concrete_counts():
    """Four bars of 20 mm are 1 % of 0.12566 m², or 78.54 % of the section."""
    found = by_key(post(cage=stated(4, 20)))
    squash = 0.7854 * 23.8 * (160 - 1.2566) + 420 * 1.2566
    assert unmet(found) == {}
    assert found["axial_flexure"].details["max_axial_kN"] == approx(0.52 * squash, rel=1e-3)


def test_modelled_bars_in_one_place_count_once():
    corners = [(x, y, 0.025) for x in (0.065, 0.335) for y in (0.065, 0.335)]
    once, twice = (
        by_key(post(cage=GivenCage("", positions=tuple(corners * n), source="modelled")))
        for n in (1, 2)
    )
    assert unmet(twice) == {}
    assert twice["axial_flexure"].capacity == approx(once["axial_flexure"].capacity)


def test_a_slender_post_takes_the_least_moment_magnified():
    """ψ = 1 and pinned: k = 0.8745. Pc = π²·0.4·24,870,000·0.000675/2/(0.8745·5)² = 1733 kN.

    δ = 1/(1 − 420/1300) = 1.477, on 420·(0.015 + 0.009) = 10.08 kN·m.
    """
    found = by_key(post(box(0, 0, 0.3, 0.3), 300, 5.0, cage=stated(8, 12)))
    growth, values = found["slenderness:growth"], found["axial_flexure"].values
    assert (growth.demand, growth.status) == (approx(1.477, rel=0.01), "fail")
    assert math.hypot(values["Mux"].value, values["Muy"].value) == approx(14.89, rel=0.01)


def test_ntc_takes_two_centimetres_about_both_axes():
    values = by_key(post(code="ntc-bc", height=1.5))["axial_flexure"].values
    assert [abs(values[name].value) for name in ("Mux", "Muy")] == approx([1.4 * 500 * 0.02] * 2)
    assert values["FR"].value == approx(0.7)
    assert unmet(by_key(post(box(0, 0, 0.25, 0.4), code="ntc-bc"))) == {"column_size:side": "fail"}


def test_a_round_column_takes_a_spiral_only_if_it_needs_one():
    """ρs ≥ 0.45·(500²/420² − 1)·28/420 = 0.01252."""
    circle = Point(0, 0).buffer(0.25)
    light, heavy = (design_of(post(circle, dead, code="nsr10")) for dead in (1000, 3100))
    assert (light.ties.spiral, heavy.ties.spiral, heavy.ratio <= 1) == (False, True, True)
    assert 4 * heavy.layout.tie.area / (0.42 * heavy.ties.spacing) >= 0.01252


@pytest.mark.parametrize("outline", [box(0, 0, 0.3, 0.7), ELL, Point(0, 0).buffer(0.3, 2)])
def test_any_outline_has_bars_inside_its_ties_however_it_is_turned(outline):
    first = check_column(post(outline, 1500, 4.0, "ec2"))
    for angle, mirror in ((31, 1), (118, -1)):
        moved = affinity.translate(affinity.rotate(affinity.scale(outline, mirror, 1), angle), 9, 4)
        found = check_column(post(moved, 1500, 4.0, "ec2"))
        assert [c.ratio for c in found.checks] == approx([c.ratio for c in first.checks], rel=5e-3)
        bars, ties, *_ = found.design.bars
        hoop = Polygon(ties.paths[0])
        assert all(hoop.contains(Point(point)) for point in bars.points)
        assert moved.exterior.distance(hoop.exterior) == approx(0.04 + ties.size.diameter / 2, 0.02)


def test_shear_by_hand():
    """Two legs of 10 mm at 200: 0.785 mm²/mm, over the least. d = 400 − 40 − 10 − 10 mm."""
    check = checks(structure(bay(), cage=stated(8, 20, 10, 200)))["column_shear"]
    vc = 0.17 * math.sqrt(28) * 1000 + check.values["Nu"].value / (6 * 0.16)
    assert check.capacity == approx(0.75 * (vc * 0.4 * 0.34 + 0.7854e-3 * 420_000 * 0.34), 1e-3)


def test_a_corner_column_under_a_roof_passes_with_its_elastic_moment():
    found = checks(structure(bay(span=6.0, thickness=0.22)))
    assert unmet(found) == {}
    assert found["axial_flexure"].values["Mux"].value > 50


def test_a_stub_leaves_its_moment_to_the_floor_and_does_not_fail():
    found = checks(structure(bay(span=7.0, side=0.3, height=0.6, thickness=0.25)))
    assert unmet(found) == {"redistribution": "conditional"}


def test_a_column_that_hinges_passes_where_the_least_steel_of_its_floor_is_a_reserve():
    """Half of a simple span of 5 m would have (1.2·8.56 + 1.6·2.5)·2.65·4.7²/8 = 104 kN·m. The
    slab's least steel, 540 mm²/m at 260 mm, gives 137."""
    solution = bay(span=5.0, side=0.3, height=0.6, thickness=0.3)
    check = checks(structure(solution, cage=stated(4, 14)))["redistribution"]
    assert check.status == "pass"
    assert 0.8 * 104 < check.demand < 104 and 137 < check.capacity < 1.15 * 137
    found = checks(structure(solution, "ntc-bc", cage=stated(4, 14)))  # 1.4.1 allows a tenth
    assert found["redistribution"].status == "conditional"


def test_a_stub_that_would_break_in_shear_before_it_hinges_does_not_pass():
    """Four bars of 25 mm give 982·420·0.2 = 82 kN·m, more than its elastic moment: it sheds
    nothing. Its ties and concrete take 0.75·(157·0.42·237.5/300 + 80) = 99 kN at most."""
    solution = bay(span=5.0, side=0.3, height=0.45, thickness=0.3)
    loaded = structure(solution, cage=stated(4, 25, 10, 300))
    elastic = StudiedColumn(storey(loaded)).forces
    assert np.abs(elastic.head).max() < 82 and np.abs(elastic.gravity_shear).max() > 140
    check = checks(loaded)["redistribution"]
    assert check.status == "conditional" and "its ties must" in check.remedy


def test_a_stub_whose_concrete_would_crush_before_it_hinges_does_not_pass():
    """1.2·500 kN and its floor are over 0.25·28·300² = 630 kN."""
    solution = bay(span=5.0, side=0.3, height=0.6, thickness=0.3)
    check = checks(structure(solution, load=500, cage=stated(4, 14)))["redistribution"]
    assert check.status == "conditional" and "crush" in check.remedy


def hinged_under_beams(fragile):
    floor = grid_floor((6,), (6,), 0.15, (0.3, 0.3), edge_beam=(0.3, 0.6), height=0.9)
    floor = replace(floor, service=replace(floor.service, fragile_partitions=fragile))
    return checks(structure(solved(stacked(floor, 1, 0.9)), cage=stated(4, 14)))["redistribution"]


def test_a_column_may_not_hinge_under_a_floor_with_no_deflection_to_spare():
    """With its beams' ends held, the panel is within 1 % of the limit under partitions."""
    assert hinged_under_beams(fragile=True).status == "conditional"


def test_the_beam_beside_a_column_that_hinges_takes_what_it_sheds():
    check = hinged_under_beams(fragile=False)
    # A simple span of 5.7 m: a triangle that peaks at 10·3 kN/m, and 5.3 kN/m of web and edge.
    assert check.demand == approx(30 * 5.7**2 / 12 + 5.3 * 5.7**2 / 8, rel=0.1)
    assert check.formula == "Mu + ΔM ≤ φMn"


def test_a_lone_column_keeps_the_moment_of_its_cantilever():
    """4 x 2 m of slab, 1 m off centre: M = 8·1.2·(7.06 + 1.5) + 9·1.6·2.5 = 118.2 kN·m, with
    live load on the long side alone."""
    slab = SlabRegion("slab", box(-1, -1, 3, 1), 0.3, C28)
    lone = column("C0-0", 0, 0, (0.4, 0.4))
    solution = solved(stacked(Floor("", (slab,), (lone,), loads=(AreaLoad(1.5, 2.5),))))
    forces = design_of(storey(structure(solution))).column.forces
    assert forces.head[:, 0].max() == approx(118.2, rel=0.01)
    assert forces.foot[:, 0].max() > 114.2  # in single curvature, and magnified by sway
    assert checks(structure(solution, cage=stated(8, 14)))["axial_flexure"].status == "fail"


def test_tall_thin_columns_fail_in_sway_unless_walls_brace_them():
    assert unmet(checks(structure(bay(side=0.3, height=6.0), load=400))) == {"stability": "fail"}
    walls = (Wall("X", (1.5, 0), (3.5, 0), 0.2, 6.0), Wall("Y", (5, 1.5), (5, 3.5), 0.2, 6.0))
    floor = replace(grid_floor((5,), (5,), 0.2, (0.3, 0.3), height=6.0), walls=walls)
    assert unmet(checks(structure(solved(stacked(floor, 1, 6.0)), load=400))) == {}


def test_a_column_on_another_with_no_floor_between_may_be_one_long_column():
    building, outcome = bay(side=0.3)
    piece = column("under", 0, 0, (0.3, 0.3), height=5.0)
    under = BuildingMember("under", "", 0.0, (piece,), carries=Upright("under", 0.0))
    loaded = structure((replace(building, under_no_floor=(under,)), outcome), load=500)
    assert unmet(checks(loaded))["bracing"] == "conditional"


@cache
def on_weak_floor():
    floor = grid_floor(
        (5, 5), (5,), 0.2, (0.4, 0.4), concrete=Concrete(), column_concrete=Concrete(5e4)
    )
    return solved(stacked(floor, 2))


def test_bearing_through_a_weaker_floor():
    """A corner has the floor's 21 MPa alone: 0.52·(17.85·157.487 + 1055.6) kN."""
    loaded = structure(on_weak_floor(), load=3400, cage=stated(8, 20))
    check = checks(loaded, floor="2")["bearing"]
    assert (check.capacity, check.status) == (approx(2010.7, rel=1e-3), "conditional")


def test_a_long_column_with_its_end_at_an_edge_is_not_surrounded():
    """C.10.12.1(b): 1.4·21 MPa, although the slab lies 0.75 m all round its centre."""
    floor = grid_floor(
        (5, 5), (5,), 0.2, (0.3, 1.5), concrete=Concrete(), column_concrete=Concrete(5e4)
    )
    loaded = structure(solved(stacked(floor, 2)), "nsr10")
    assert checks(loaded, "C1-0", "2")["bearing"].values["fce"].value == approx(29_400)


def test_designed_bars_gain_the_dowels_that_bearing_needs():
    found = check_column(storey(structure(on_weak_floor(), load=1700), floor="2"))
    check = next(each for each in found.checks if each.kind == "bearing")
    own, dowels = (b.count * b.size.area for b in found.design.bars if b.role != "tie")
    needed = (check.demand / 0.52 - 17_850 * 0.16) / (420_000 - 17_850)
    assert own < needed <= own + dowels < 1.3 * needed and check.status == "pass"


def test_a_planted_column_has_no_dowels_and_only_the_steel_that_its_slab_develops():
    """ldc = 0.24·420·db/√21 = 22·db, in a slab of 200 mm less its cover."""
    loaded = structure(on_weak_floor(), load=1700)
    column = storey(loaded, floor="2")
    column.__dict__["below"] = None
    found = check_column(column)
    check = next(each for each in found.checks if each.kind == "bearing")
    (bars,) = (each for each in found.design.bars if each.role != "tie")
    share = (0.2 - column.floor.floor.cover) / (22 * bars.size.diameter)
    assert check.values["Ast"].value == approx(share * bars.count * bars.size.area, rel=0.02)
    assert check.status == "conditional"


def test_nsr10_has_its_own_strength_through_a_floor():
    """C.10.12.1: 1.2 and 1.4 times 21 MPa; inside, with h/c2 = 0.5, 0.5·50 + 0.7·21."""
    loaded = structure(on_weak_floor(), "nsr10")
    found = [checks(loaded, name, "2")["bearing"].values["fce"].value for name in ("C0-0", "C1-0")]
    assert found == approx([25_200, 29_400])
    inside = FloorBearing(0.16, 0.002, Concrete(5e4), Concrete(), Steel(), True, depth_ratio=0.5)
    assert get_code("nsr10").columns.joint_concrete(inside) == approx(39_700)


@pytest.mark.parametrize(
    ("outline", "cage", "dead", "lap"),
    [
        # 0.07·420·25 = 735 mm. Two legs of 10 mm are 0.0015·400·s up to s = 262 mm.
        (SQUARE, stated(4, 25, 10, 300), 500, 0.75),
        (SQUARE, stated(4, 25, 10, 250), 500, 0.65),  # 0.83 of it
        (Point(0, 0).buffer(0.2), stated(6, 25, 10, 50), 1580, 0.6),  # 0.75 of it
    ],
)
def test_nsr98_shortens_a_lap_in_compression_inside_ties_or_a_spiral(outline, cage, dead, lap):
    found = by_key(post(outline, dead, code="nsr98", cage=cage))
    assert found["splice:length"].demand == approx(lap)


@pytest.mark.parametrize(
    ("code", "concrete", "fy", "expected"),
    [
        ("e060", Concrete(55e3), 420e3, {}),
        ("e060", Concrete(60e3), 420e3, {"most_fc": "fail"}),
        ("e060", C28, 500e3, {"most_fy": "fail"}),
        ("nsr10", Concrete(17.5e3), 420e3, {"least_fc": "fail"}),
        ("nsr10", Concrete(40e3, lightweight_factor=0.75), 420e3, {"light_fc": "conditional"}),
        ("ntc-bc", Concrete(25e3, concrete_class=2), 412e3, {"class": "fail"}),
        ("ntc-bc", C28, 300e3, {"least_fy": "fail"}),
    ],
)
def test_the_materials_of_a_ductile_frame(code, concrete, fy, expected):
    rules = get_code(code).columns
    limits = material_limits(rules, rules.ductile_frame("intermediate"), concrete, Steel(fy))
    assert {each.name: each.otherwise for each in limits if not each.met} == expected
