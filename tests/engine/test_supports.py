"""Supports act by their geometry, and loose ones take no tension."""

from dataclasses import replace

import numpy as np
import pytest
from shapely import box

from slabengine.building import check_building
from slabengine.idealise import idealise
from slabengine.model import (
    AreaLoad,
    Building,
    Floor,
    Material,
    PointLoad,
    Seat,
    SlabRegion,
    Upright,
    Wall,
)
from slabengine.pipeline import check_floor
from slabengine.units import KGF
from tests.floors import C28, column, grid_floor
from tests.plates import ACI, UNYIELDING, analysed, moved, one_way_slab, wall

WEIGHT = 2400 * KGF
FLAT = replace(C28, poisson=0.0)


def of_kind(result, kind):
    return [check for check in result.checks if check.kind == kind]


def test_a_thick_slab_deflects_as_a_timoshenko_beam():
    field = analysed(one_way_slab(3.0, 1.0, live=100.0, concrete=FLAT, width=1.0)).plate
    modulus = ACI.loading.modulus(FLAT)
    bending = 5 * 100 * 3**4 / 384 / (modulus / 12)
    shear = 100 * 3**2 / 8 / (5 / 6 * modulus / 2)  # a fifth of the bending
    walls = 150 / (UNYIELDING.modulus * 0.02 / 3)
    assert field.live_deflection.max() == pytest.approx(bending + shear + walls, rel=0.02)


def test_a_slab_cast_into_concrete_walls_gets_their_hogging():
    slab = SlabRegion("slab", box(0, 0, 4, 3), 0.2, FLAT)
    walls = tuple(Wall(f"W{x}", (x, 0), (x, 3), 0.3, 3.0, 3.0, concrete=FLAT) for x in (0, 4))
    actions = analysed(Floor("floor", (slab,), walls=walls, loads=(AreaLoad(1.0, 4.0),)))
    load = 1.2 * (0.2 * WEIGHT + 1) + 1.6 * 4
    # Two storeys of wall, 4·E·I/l each, against the slab's 2·E·I/l.
    fixity = 1 / (1 + (2 * 0.2**3 / 4) / (2 * 4 * 0.3**3 / 2.8))
    cuts = [row for strip in actions.strips if strip.strip.direction == "x" for row in strip.cuts]
    row = max(cuts, key=lambda row: row.hogging / row.cut.width)
    x = min(row.cut.station, 4 - row.cut.station)
    expected = fixity * load * 4**2 / 12 - load * x * (4 - x) / 2
    assert x < 0.16
    assert row.hogging / row.cut.width == pytest.approx(expected, rel=0.02)


def blade_floor(as_wall, length):
    floor = grid_floor((6, 4), (6,), size=(0.4, 0.4), overhang=1.5)
    if as_wall:
        ends = (6, 3 - length / 2), (6, 3 + length / 2)
        return replace(floor, walls=(Wall("B", *ends, 0.25, 3.0, 3.0, concrete=C28),))
    return replace(floor, columns=(*floor.columns, column("B", 6, 3, (0.25, length))))


@pytest.mark.parametrize(("length", "kind"), [(0.8, "column"), (2.4, "wall")])
def test_a_blade_is_the_same_support_whatever_it_is_called(length, kind):
    results = [check_floor(blade_floor(as_wall, length), method="fem") for as_wall in (True, False)]
    ratios = [
        max(c.ratio for c in result.checks if c.kind.startswith("punching") and "B" in c.elements)
        for result in results
    ]
    assert ratios[0] == pytest.approx(ratios[1], rel=0.01)
    assert {each.kind for r in results for each in r.plate.reactions if each.id == "B"} == {kind}


def test_a_pier_in_pieces_is_one_column_and_a_stub_of_a_long_wall_is_none():
    pieces = (wall("A", (6, 2.6), (6, 3.0)), wall("A", (6, 3.0), (6, 3.4)))
    joined = (wall("L", (1, 1), (4, 1)), wall("S", (1, 1), (1, 1.6)))
    floor = idealise(replace(grid_floor(), columns=(), walls=(*pieces, *joined)))
    assert [each.id for each in floor.walls] == ["L", "S"]
    assert floor.columns[0].outline.area == pytest.approx(0.8 * 0.2)
    assert idealise(floor) == floor


def test_a_point_load_with_no_size_is_checked_for_punching_on_an_assumed_bearing():
    floor = grid_floor((6,), (6,))
    result = check_floor(replace(floor, loads=(PointLoad((3, 3), live=220.0, source="P"),)))
    (check,) = [each for each in of_kind(result, "punching") if "P" in each.key]
    depth = check.details["d_m"]
    stress = 1.6 * 220 / (4 * (0.15 + depth) * depth)
    assert check.ratio == pytest.approx(stress / (0.75 * 0.33 * 28**0.5 * 1000), rel=0.01)
    assert any("no size" in note for note in result.assumptions)


def balcony(overhang, material=Material.MASONRY, load_above=0.0):
    """A slab 3 m wide on two walls 1 m apart, with an overhang beyond the second."""
    slab = SlabRegion("slab", box(0, 0, 1 + overhang, 3), 0.2, C28)
    back = Wall("back", (0, 0), (0, 3), 0.2, material=material, load_above=load_above)
    front = Wall("front", (1, 0), (1, 3), 0.2, material=material)
    return Floor("balcony", (slab,), walls=(back, front), loads=(AreaLoad(0.0, 4.0),))


def overturning(result):
    (check,) = [each for each in result.checks if each.key == "uplift:overturning"]
    return check


@pytest.mark.parametrize("matrix", [np.eye(2), [[0.6, 0.8], [0.8, -0.6]]])
def test_a_balcony_with_a_short_back_span_tips_over(matrix):
    check = overturning(check_floor(moved(balcony(2.0), matrix), method="fem"))
    dead = 0.2 * WEIGHT
    assert check.status == "fail"
    assert check.demand == pytest.approx((1.2 * dead + 1.6 * 4) * 3 * 2**2 / 2, rel=0.01)
    assert check.capacity == pytest.approx(0.9 * dead * 3 * 1**2 / 2, rel=0.01)


def test_a_balcony_that_tips_is_analysed_as_tied_down_however_nearly_it_balances():
    """Under the full load an overhang of 1 m balances, and the back wall all but lifts."""
    sags = []
    for overhang in (0.97, 0.98, 0.99, 1.0, 1.01):
        actions = analysed(balcony(overhang))
        assert (actions.model.walls.kept == 1).all()
        sags.append(actions.plate.pattern_deflection.max())
    growth = np.diff(sags)
    assert growth == pytest.approx(growth.mean(), rel=0.1)


def test_a_piece_that_tips_fails_beside_one_that_hangs_from_a_cast_wall():
    """The loose one has 12.0·3·0.7²/2 against 4.24·3/2 kN·m; the other a higher ratio."""
    loose = balcony(0.7)
    slab = SlabRegion("other", box(0, -5, 1.95, -2), 0.2, C28)
    walls = (
        Wall("loose", (0, -5), (0, -2), 0.2, material=Material.MASONRY),
        Wall("cast", (1, -5), (1, -2), 0.2),
    )
    floor = replace(loose, regions=(*loose.regions, slab), walls=(*loose.walls, *walls))
    result = check_floor(floor, method="fem")
    assert max(result.plate.overturning, key=lambda edge: edge.dead).tied == ("cast",)
    check = overturning(result)
    assert check.status == "fail"
    assert check.demand == pytest.approx((1.2 * 0.2 * WEIGHT + 1.6 * 4) * 3 * 0.7**2 / 2, rel=0.01)


def test_it_tips_on_steel_columns_too():
    posts = [column(f"C{x}{y}", x, y, (0.2, 0.2)) for x in (0.1, 1) for y in (0.1, 2.9)]
    posts = tuple(replace(post, material=Material.STEEL) for post in posts)
    assert overturning(check_floor(replace(balcony(2.0), walls=(), columns=posts))).status == "fail"


@pytest.mark.parametrize(("weight", "status"), [(40.0, "fail"), (120.0, "pass")])
def test_the_wall_above_holds_it_down(weight, status):
    uprights = (Upright("back", 0.0), Upright("over", weight, (Seat(member="back"),)))
    (result,) = check_building(Building((balcony(2.0),), uprights), method="fem").floors
    check = overturning(result)
    assert check.capacity == pytest.approx(0.9 * (0.2 * WEIGHT * 1.5 + weight * 1.0), rel=0.01)
    assert check.status == status


@pytest.mark.parametrize(("weight", "status"), [(0.0, "conditional"), (60.0, "pass")])
def test_a_concrete_wall_in_tension_needs_bars_unless_it_is_weighed_down(weight, status):
    floor = balcony(2.0, Material.CONCRETE)
    floor = replace(floor, walls=tuple(replace(each, hinged=True) for each in floor.walls))
    uprights = (Upright("back", 0.0), Upright("over", weight, (Seat(member="back"),)))
    (result,) = check_building(Building((floor,), uprights), method="fem").floors
    (check,) = of_kind(result, "uplift")
    # Moments about the front wall: 3 m · (2²/2 - 1²/2) of dead load, and live on the overhang.
    assert check.demand == pytest.approx(1.2 * 4.5 * 0.2 * WEIGHT + 1.6 * 6 * 4, rel=0.02)
    assert check.capacity == pytest.approx(0.9 * (0.2 * 3 * 3 * WEIGHT + weight))
    assert (check.elements[0], check.status) == ("back", status)


def test_a_slab_lifts_off_a_loose_wall_and_spans_without_it():
    floor = one_way_slab(6.5, 0.25, concrete=FLAT, width=2.0)
    walls = [Wall(f"W{x}", (x, 0), (x, 2), 0.2, material=Material.MASONRY) for x in (0, 6, 6.5)]
    result = check_floor(replace(floor, walls=tuple(walls)), method="fem")
    total = 6.5 * 2 * 0.25 * WEIGHT
    reactions = [each.dead for each in result.plate.reactions]
    assert reactions == pytest.approx([total * 2.75 / 6, total * 3.25 / 6, 0], abs=0.01)
    assert {check.status for check in of_kind(result, "uplift")} == {"pass"}


def test_corners_lift_off_masonry_unless_a_wall_stands_on_them():
    corners = [(0, 0), (5, 0), (5, 5), (0, 5)]

    def sagging(load_above):
        walls = [
            Wall(f"W{i}", corners[i - 1], corners[i], 0.3, 1.0, material=Material.MASONRY)
            for i in range(4)
        ]
        walls = tuple(replace(each, load_above=load_above) for each in walls)
        slab = SlabRegion("slab", box(0, 0, 5, 5), 0.12, C28)
        actions = analysed(Floor("floor", (slab,), walls=walls))
        model = actions.model
        least = model.walls.forces(model.solution.displacements)[:, 0, 0].min()
        return actions.plate.dead_deflection.max(), least

    (free, none), (held, tension) = sagging(0.0), sagging(500.0)
    assert none > -0.05 and tension < -1.0
    assert 1.04 < free / held < 1.2


def test_softened_joints_draw_less_moment_to_a_corner_and_let_the_slab_sag_more():
    stiff, soft = (analysed(grid_floor((6,) * 2, (6,) * 2, soft_joints=s)) for s in (False, True))
    assert soft.connections[0].dead_moments[0] < 0.92 * stiff.connections[0].dead_moments[0]
    assert soft.plate.dead_deflection.max() > 1.08 * stiff.plate.dead_deflection.max()
    assert any("softened" in note for note in soft.assumptions)


def test_a_floor_too_large_to_mesh_is_refused_before_its_layout():
    result = check_floor(grid_floor((2500,) * 2, (2500,) * 2))
    assert result.layout is None
    assert "nodes" in result.checks[0].note


def masonry_box():
    """A room 2 by 5 m on masonry, with a balcony of 1.7 m beyond x = 0."""
    corners = [(0, 0), (0, 5), (-2, 5), (-2, 0)]
    walls = tuple(
        Wall(f"W{index}", corners[index - 1], corner, 0.2, material=Material.MASONRY)
        for index, corner in enumerate(corners)
    )
    slab = SlabRegion("slab", box(-2, 0, 1.7, 5), 0.2, C28)
    return Floor("balcony", (slab,), walls=walls, loads=(AreaLoad(0.5, 5.0),))


@pytest.mark.parametrize("x", [0.0, -2.0])
def test_one_concrete_post_does_not_hide_that_a_balcony_lifts_off_its_masonry(x):
    post = column("post", x, 2.5, (0.2, 0.2), above=False)
    check = overturning(check_floor(replace(masonry_box(), columns=(post,)), method="fem"))
    dead = 0.2 * WEIGHT + 0.5
    assert check.demand == pytest.approx((1.2 * dead + 1.6 * 5) * 5 * 1.7**2 / 2, rel=0.01)
    restoring = dead * 5 * 2**2 / 2 + 0.2**2 * 3 * WEIGHT * -x
    assert check.capacity == pytest.approx(0.9 * restoring, rel=0.01)
    assert (check.status, check.elements[0]) == ("conditional", "post")


@pytest.mark.parametrize(("width", "above", "status"), [(0.1, None, "fail"), (0.2, 3.0, "pass")])
def test_the_wall_that_a_canopy_hangs_from_must_take_its_moment(width, above, status):
    slab = SlabRegion("slab", box(0, 0, 2, 5), 0.22, FLAT)
    walls = (Wall("W", (0, 0), (0, 5), width, 3.0, above, concrete=C28),)
    floor = Floor("canopy", (slab,), walls=walls, loads=(AreaLoad(1.5, 4.0),))
    (check,) = of_kind(check_floor(moved(floor, [[0, -1], [1, 0]]), method="fem"), "wall_bending")
    moment = (1.2 * (0.22 * WEIGHT + 1.5) + 1.6 * 4) * 2**2 / 2
    assert check.demand == pytest.approx(moment / (2 if above else 1), rel=0.02)
    depth = 0.174 if above else 0.05
    block = 0.85 * depth * 0.003 / (0.003 + 0.0051)
    assert check.capacity == pytest.approx(
        0.9 * 0.85 * 28e3 * block * (depth - block / 2), rel=0.01
    )
    assert check.status == status
    assert "relies on" in (check.remedy or check.note)


def test_punching_carries_what_comes_through_a_sliver_between_holes_at_a_column():
    floor = grid_floor((6,) * 2, (6,) * 2, thickness=0.25)
    holes = box(6.45, 5.5, 7.3, 6.6) | box(5.7, 6.5, 6.33, 7.1)
    slab = replace(floor.regions[0], outline=floor.outline - holes)
    result = check_floor(replace(floor, regions=(slab,)), method="fem")
    (punching,) = [check for check in result.checks if check.key == "punching:C1-1"]
    (reaction,) = [each for each in result.plate.reactions if each.id == "C1-1"]
    assert punching.details["Vu_kN"] > 0.97 * (1.2 * reaction.dead + 1.6 * reaction.live)
    assert punching.details["b0_m"] < 0.7 * 4 * (0.5 + punching.details["d_m"])
    assert all(check.details["width_m"] > 0.2 for check in of_kind(result, "one_way_shear"))
