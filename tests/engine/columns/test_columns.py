"""The strength, bars and ties of columns, against hand calculations."""

import math
from dataclasses import replace

import numpy as np
import pytest
from pytest import approx
from shapely import Point, Polygon, affinity, box

from slabengine.codes import CODE_IDS, get_code
from slabengine.columns.checks import check_column
from slabengine.columns.design import design_of
from slabengine.columns.materials import material_limits
from slabengine.interaction import FailureState
from slabengine.members.plain_bars import check_plain_bars
from slabengine.model import (
    Concrete,
    Steel,
)
from slabengine.model.building import WallPanel
from slabengine.model.member_design import GivenCage, GivenSet, LevelBar
from tests.engine.columns.frames import (
    SQUARE,
    bay,
    by_key,
    checks,
    post,
    solved,
    stacked,
    stated,
    storey,
    structure,
    unmet,
)
from tests.floors import C28, grid_floor

ELL = Polygon([(0, 0), (0.6, 0), (0.6, 0.25), (0.25, 0.25), (0.25, 0.6), (0, 0.6)])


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
    assert unmet(twice) == unmet(once) == {"detailing:modelled": "conditional"}  # it has no ties
    assert twice["axial_flexure"].capacity == approx(once["axial_flexure"].capacity)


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


def ring(diameter):
    return Point(0, 0).buffer(diameter / 2)


def test_an_odd_number_of_bars_spares_a_round_column_its_couplers():
    """1.4·1150 = 1610 kN needs (1610/0.6375 − 23.8·70.69)/396.2 = 2128 mm² inside a spiral, and
    3568 inside hoops. 1.4·1030 needs 2753 inside hoops: nine bars of 20 mm are just 4 %."""
    odd, spiral = (design_of(post(ring(0.3), dead, 1.2)) for dead in (1030, 1150))
    assert [size.diameter for size in odd.layout.sizes] == [0.02] * 9 and not odd.ties.spiral
    assert spiral.ties.spiral and 2128e-6 < spiral.layout.area < 2827e-6
    assert [unmet(by_key(each.column.loaded)) for each in (odd, spiral)] == [{}, {}]


def test_a_thin_round_column_has_the_few_bars_that_fit():
    """On a circle of 88 mm, six bars of 12 mm are 32 mm apart, and four are 50."""
    designed = design_of(post(ring(0.2), 100, 1.0))
    assert len(designed.layout.points) == 4 and unmet(by_key(designed.column.loaded)) == {}


def test_a_round_cage_that_is_not_modelled_may_stand_any_way():
    """The same four bars, modelled on the axes and then on the diagonals."""

    def ratio(cage):
        return checks(structure(solution, cage=cage))["axial_flexure"].ratio

    def modelled(turn):
        angles = turn + np.arange(4) * np.pi / 2
        bars = ((0.1375 * np.cos(angle), 0.1375 * np.sin(angle), 0.025) for angle in angles)
        return GivenCage("", positions=tuple(bars), source="modelled")

    floor = grid_floor((6,), (6,), 0.22, (0.4, 0.4))
    rounded = (
        replace(c, below=replace(c.below, outline=Point(c.centre).buffer(0.2)))
        for c in floor.columns
    )
    solution = solved(stacked(replace(floor, columns=tuple(rounded))))
    both = [ratio(modelled(turn)) for turn in (0, np.pi / 4)]
    assert max(both) > 1.03 * min(both)
    assert ratio(stated(4, 25, 10, 200)) == approx(max(both), rel=0.01)


def test_bars_over_36_mm_are_not_lapped():
    assert unmet(by_key(post(cage=stated(4, 40), height=4.0, dead=200))) == {
        "splice:size": "conditional"
    }


def test_a_column_says_what_it_designs_although_the_model_has_bars():
    corners = tuple((x, y, 0.025) for x in (0.065, 0.335) for y in (0.065, 0.335))
    for cage in (
        GivenCage("", source="designed"),
        GivenCage("", positions=corners, source="modelled"),
    ):
        assert unmet(by_key(post(cage=cage))) == {"detailing:modelled": "conditional"}


def test_a_section_too_thin_for_a_cage_fails_with_ties_that_can_be_drawn():
    found = check_column(post(box(0, 0, 0.03, 0.03), 1.0))
    assert min(bars.spacing for bars in found.design.bars if bars.role == "tie") >= 0.04
    assert any(check.kind == "column_ties" and check.status == "fail" for check in found.checks)


def test_plain_bars_that_are_modelled_straight_fail_for_their_hooks():
    """One end of a long bar is straight. The tail of its hook is no bar."""

    def verdict(*flat):
        loaded = post(code="nsr98", cage=GivenCage("", flat=flat))
        plain = replace(loaded.code, bars=loaded.code.bars.with_surface("plain"))
        (check,) = check_plain_bars(replace(loaded, code=plain)).checks
        return check.status, check.demand

    tail = LevelBar((0, 0), (0, 0.12), 1.0, 0.01, (True, False))
    bar = LevelBar((0, 0), (3, 0), 1.0, 0.01, (True, False))
    assert verdict(bar, tail) == ("fail", 1)
    assert verdict(bar._replace(hooks=(True, True)), tail) == ("conditional", None)


def test_the_least_side_of_an_ell_is_its_leg():
    """Ties may be 250 mm apart, where 16·db is 320. NTC 6.2.1 asks 300 mm of a column."""
    check = by_key(post(ELL, cage=stated(12, 20, 10, 300)))["column_ties:spacing"]
    assert (check.capacity, check.status) == (approx(0.25, abs=1e-4), "fail")
    assert unmet(by_key(post(ELL, code="ntc-bc")))["column_size:side"] == "fail"


def test_a_pier_of_thin_walls_need_not_hold_a_cage():
    """100 mm leave no 40 mm of cover round two bars and their ties."""
    alone = post(box(0, 0, 0.1, 0.35), 30, 1.0, "e060")
    drawn = (WallPanel("P", (0.05, 0), (0.05, 0.35), 0.1, 0.0, 1.0),)
    building = replace(alone.structure.building, wall_panels=drawn)
    pier = replace(alone.structure, building=building).members[0]
    assert unmet(by_key(alone))["column_steel:cover"] == "fail"
    assert set(unmet(by_key(pier)).values()) == {"conditional"}
