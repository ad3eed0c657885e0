"""Stairs and roofs against hand calculations. Concrete is of 28 MPa and 24 kN/m³."""

import math
import pickle
from dataclasses import replace

import numpy as np
import pytest
import shapely
from pytest import approx
from shapely import affinity

from slabengine.checks.check import Status
from slabengine.codes import CODE_IDS, get_code
from slabengine.members import LoadedBuilding
from slabengine.model import Building, Concrete, Placement
from slabengine.model.member_design import GivenCage, GivenSet
from slabengine.model.sloping import SlabFacet, SlabSeat, SlopingSlab, StandingLoad
from slabengine.sloping.checks import check_sloping
from slabengine.sloping.plate import SlopingPlate
from slabengine.text import Text

CONCRETE = Concrete(fc=28_000, unit_weight=24.0)


def line(start, end, slope=0.0, kind="sure"):
    points = np.linspace(start, end, 61).tolist()
    return SlabSeat("wall", tuple((x, y, slope * x) for x, y in points), kind)


def slab(length=4.0, width=1.2, slope=0.0, thickness=0.2, seats=None, steps=0.0, **more):
    """It rises along x, and rests on both its ends unless told otherwise."""
    plan, height = shapely.box(0, 0, length, width), thickness * math.hypot(1, slope) + steps
    ends = (line((x, 0), (x, width), slope) for x in (0, length))
    values = {"id": "slab", "kind": "stair", "finishes": 1.0, "live": 5.0} | more
    return SlopingSlab(
        outline=plan, bottom=0.0, top=slope * length, concrete=CONCRETE, thickness=thickness,
        facets=(SlabFacet(plan, slope * length / 2, (slope, 0.0), height),), unit_weight=24.0,
        seats=tuple(ends if seats is None else seats), **values,
    )  # fmt: skip


def results(*slabs, code="aci318-19", cages=()):
    structure = LoadedBuilding(Building((), parts=slabs, cages=cages), get_code(code), {}, None)
    return list(check_sloping(slabs[0].kind, structure))


def checks(part, **options):
    return {check.key: check for check in results(part, **options)[0].checks}


def test_a_flight_has_the_moment_of_its_plan_and_the_shear_square_to_it():
    # Slope 3:4, so cos = 0.8. D = 24·(0.2/0.8 + 0.09) + 1 = 9.16; wu = 1.2·9.16 + 1.6·5 = 18.992.
    found = checks(slab(slope=0.75, steps=0.09))
    assert found["flexure:bottom"].demand == approx(18.992 * 4**2 / 8, rel=2e-3)
    # At the middle of the first cell, 0.1 m from the seat.
    assert found["one_way_shear"].demand == approx(18.992 * 1.9 * 0.8, rel=5e-3)
    assert found["flexure:bottom"].combination == "1.2D + 1.6L"
    assert "flexure:top" not in found


def test_stated_bars_have_the_strength_of_a_hand_calculation():
    # Ø12 at 150: As = 754 mm², d = 174; a = 754·420/(0.85·28·1000) = 13.3 mm;
    # φMn = 0.9·754·420·(174 − 6.65) = 47.70 kN·m. Half of those bars give 24.3, under 37.98.
    def stated(spacing):
        cage = GivenCage("slab", (GivenSet(0.012, spacing=spacing),))
        return checks(slab(slope=0.75, steps=0.09), cages=(cage,))["flexure:bottom"]

    assert stated(0.15).capacity == approx(47.70, rel=1e-3)
    assert (stated(0.15).status, stated(0.3).status) == (Status.PASS, Status.FAIL)


def test_stated_bars_need_room_between_them():
    cage = GivenCage("slab", (GivenSet(0.008, spacing=0.025),))
    unmet = [x for x in checks(slab(), cages=(cage,)).values() if x.status != Status.PASS]
    assert [each.ratio for each in unmet] == approx([(8 + 25) / 25])


def test_an_uncracked_flight_sags_as_a_beam_along_its_slope():
    # Square to it: 5·(1·0.8²)·5⁴/(384·E·I), with E = 4700·√28 = 24 870 MPa and I = 0.25³/12.
    found = checks(slab(slope=0.75, thickness=0.25, live=1.0))["deflection"]
    assert found.values["Ie/Ig"].value == 1
    assert found.values["ΔL"].value == approx(5 * 0.64 * 625 / 384 / 24.87e6 / 0.001302, rel=0.01)
    assert found.values["l"].value == approx(5.0, rel=1e-3)


def test_a_roof_between_gables_bends_under_the_load_square_to_it():
    # Per m² of slope, D = 24·0.2 + 1 = 5.8 and L = 1·0.8; square to it, 0.8·(6.96 + 1.28) = 6.592.
    gables = (line((0, y), (3, y), 0.75) for y in (0, 5))
    found = checks(slab(3, 5, 0.75, seats=gables, kind="roof", live=1.0))
    assert found["flexure:bottom"].demand == approx(6.592 * 5**2 / 8, rel=5e-3)
    assert found["one_way_shear"].demand == approx(6.592 * (2.5 - 5 / 52), rel=0.01)


@pytest.mark.parametrize("angle", [0.05, 0.2, 0.4, 0.6, math.pi / 4])
def test_seats_that_are_skew_to_the_grid_neither_clamp_nor_prop(angle):
    # A strip of 4 m by 6 m on its long sides: w = 5·q·l⁴/(384·D), and q·l/2 on each side.
    plain = slab(4.0, 6.0, placement=Placement((0.0, 0.0), angle))
    plate = SlopingPlate([plain], plain.seats, get_code("aci318-19").loading)
    middle = plate.grid.nearest_nodes([(2.0, 3.0, 0.0)])[0]
    sag = 5 * 5.8 * 4**4 / (384 * 24.87e6 * 0.2**3 / 12)
    assert plate.displacements[middle, 0] == approx(sag, rel=0.05)
    assert plate.reaction(plate.seat_nodes[0])[0] == approx(5.8 * 2 * 6, rel=0.02)


@pytest.mark.parametrize("angle", [0.3, 0.6, math.pi / 4])
def test_the_shear_at_a_skew_seat_is_that_square_to_it(angle):
    plain = slab(4.0, 10.0, placement=Placement((0.0, 0.0), angle))
    assert 0.97 < checks(plain)["one_way_shear"].demand / (14.96 * 2) < 1.15


def test_a_slab_that_sags_too_much_is_still_given_the_steel_for_its_shear():
    # 40 kN/m of dead load, 0.5 m from a seat: Vu = 1.4·(40·6.5/7 + 5.8·3.4) = 79.6 kN.
    wall = StandingLoad(line((0.5, 0), (0.5, 1.2)).points, 48.0)
    found = checks(slab(7.0, live=1.0, standing=(wall,)))
    assert found["one_way_shear"].demand == approx(79.6, rel=0.02)
    assert [key for key, check in found.items() if check.status != Status.PASS] == ["deflection"]


def test_two_spans_take_the_worst_pattern():
    # wD = 6.96 and wL = 8, factored. Over the middle (wD + wL)·l²/8; with one span loaded, the end
    # reaction is (3/8·6.96 + 7/16·8)·4 = 24.44, and the sagging moment 24.44²/(2·14.96).
    found = checks(slab(8, seats=[line((x, 0), (x, 1.2)) for x in (0, 4, 8)]))
    assert found["flexure:top"].demand == approx(14.96 * 2, rel=0.01)
    assert found["flexure:bottom"].demand == approx(24.44**2 / 29.92, rel=0.01)


def test_an_end_span_may_sag_by_its_whole_length_though_its_hollow_is_off_its_middle():
    # With little live load the hollow is 0.42·l from the outer seat.
    seats = [line((x, 0), (x, 1.2)) for x in (0, 4, 8)]
    found = checks(slab(8, seats=seats, live=0.5))
    assert found["deflection"].values["l"].value == approx(4.0, rel=1e-3)


def test_a_square_on_four_walls_is_in_equilibrium_and_lifts_its_corners():
    corners = [(0, 0), (4, 0), (4, 4), (0, 4), (0, 0)]
    part = slab(4, 4, seats=[line(*corners[i : i + 2]) for i in range(4)])
    plate = SlopingPlate([part], part.seats, get_code("aci318-19").loading)
    reaction = plate.reaction(np.arange(len(plate.grid.nodes)))
    assert (reaction[0], reaction[1:].sum()) == approx((5.8 * 16, 5 * 16), rel=1e-6)
    assert plate.displacements[plate.grid.nearest_nodes([(0, 0, 0)]), 0] < 0
    # With its corners held down it would sag 0.00406·q·a⁴/D (Navier); free, somewhat more.
    held_down = 0.00406 * 5.8 * 4**4 / (24.87e6 * 0.2**3 / 12)
    assert 1.0 < plate.displacements[:, 0].max() / held_down < 1.25


def test_a_wall_that_stands_at_midspan_adds_its_moment():
    wall = StandingLoad(tuple((2.0, y, 0.0) for y in np.linspace(0, 1.2, 61)), dead=12.0)
    found = checks(slab(standing=(wall,)))
    assert found["flexure:bottom"].demand == approx(14.96 * 2 + 1.2 * 10 * 4 / 4, rel=0.02)


@pytest.mark.parametrize("code", CODE_IDS)
def test_an_ordinary_flight_passes_and_a_thin_one_fails(code):
    (sound,) = results(slab(3.0, slope=0.6, thickness=0.17, steps=0.09), code=code)
    (thin,) = results(slab(6.0, slope=0.6, thickness=0.09, steps=0.09), code=code)
    assert (sound.status, thin.status) == (Status.PASS, Status.FAIL)
    assert all(check.remedy for check in thin.checks if check.status == Status.FAIL)
    assert pickle.loads(pickle.dumps(sound)).design.bars == sound.design.bars


def test_live_load_on_an_overhang_tips_it():
    # About the seat at 2 m: 0.9·5.8·(2² − 1.5²)/2 = 4.57 holds it, against 1.6·5·1.5²/2 = 9.
    seats = [line((x, 0), (x, 1.2)) for x in (0, 2)]
    assert results(slab(3.5, seats=seats))[0].status == Status.NOT_CHECKED
    assert results(slab(3.0, seats=seats))[0].status == Status.PASS


def test_a_ridge_is_counted_only_if_needed_and_then_with_its_thrust():
    eaves, ridge = line((0, 0), (0, 1.2), 0.75), line((4, 0), (4, 1.2), 0.75, "fold")
    (leaning,) = results(slab(slope=0.75, seats=[eaves, ridge], kind="roof", live=1.0))
    # On plan wu = 1.2·5.8/0.8 + 1.6 = 10.3; H = w·l²/(2·rise) = 10.3·16/6 on each of 1.2 m.
    assert leaning.status == Status.CONDITIONAL
    assert leaning.checks[-1].remedy.values["thrust"].value == approx(10.3 * 16 / 6 * 1.2, rel=1e-3)
    propped = [eaves, ridge, line((3.6, 0), (3.6, 1.2), 0.75)]
    assert results(slab(slope=0.75, seats=propped, kind="roof", live=1.0))[0].status == Status.PASS


def gable(span, thickness):
    """Two planes at 3:4, each on its eaves and against the other."""
    seats = [line((0, 0), (0, 1.2), 0.75), line((span, 0), (span, 1.2), 0.75, "fold")]
    seats[1] = seats[1]._replace(id="slab")
    left = slab(span, slope=0.75, thickness=thickness, seats=seats, kind="roof", live=1.0)
    plan = affinity.translate(left.outline, span)
    right = replace(
        left,
        assembly=1,
        outline=plan,
        facets=(left.facets[0]._replace(plan=plan, slope=(-0.75, 0.0)),),
        seats=(line((2 * span, 0), (2 * span, 1.2)), seats[1]),
    )
    return left, right


def test_planes_that_fail_apart_are_continuous_over_their_ridge():
    # On plan wu = 1.2·(24·0.13 + 1)/0.8 + 1.6 = 7.78: w·l²/8 at the ridge, which takes 5/8·w·l.
    left, right = gable(4.0, 0.13)
    assert results(left)[0].status == Status.FAIL
    for each in results(left, right):
        found = {check.key: check for check in each.checks}
        assert each.status == Status.CONDITIONAL
        assert found["flexure:top"].demand == approx(7.78 * 4**2 / 8, rel=0.01)
        thrust = found["support:fold"].remedy.values["thrust"].value
        assert thrust == approx(5 / 8 * 7.78 * 4 * 1.2 / 0.75, rel=0.01)
    assert all(len(each.design.bars) == 2 for each in results(*gable(4.0, 0.22)))


def test_every_piece_of_a_plane_has_the_condition_of_its_ridge():
    left, right = gable(4.0, 0.13)

    def piece(start, end, seat):
        plan = shapely.box(start, 0, end, 1.2)
        facet = left.facets[0]._replace(plan=plan, level=0.75 * (start + end) / 2)
        return replace(left, outline=plan, facets=(facet,), seats=(seat,))

    eaves, ridge = left.seats
    found = results(piece(0, 2, eaves), piece(2, 4, ridge), right)
    assert [each.status for each in found] == [Status.CONDITIONAL] * 3


def test_continuity_is_a_condition_even_where_the_ridge_takes_no_load():
    # Walls 0.4 m to each side of the ridge hold it up, and it lifts between them. Their moment
    # is w·l²/8 · l/(l + 1.5·0.8) with l = 3.6 m, and runs across the ridge.
    planes = [
        replace(each, seats=(*each.seats, line((x, 0), (x, 1.2), 2.7 / x)))
        for each, x in zip(gable(4.0, 0.11), (3.6, 4.4), strict=True)
    ]
    assert results(planes[0])[0].status == Status.FAIL
    for each in results(*planes):
        top = next(check for check in each.checks if check.key == "flexure:top")
        assert top.demand == approx(7.06 * 3.6**2 / 8 * 0.75, rel=0.05)
        assert each.status == Status.CONDITIONAL


def test_a_failure_is_no_verdict_where_something_else_may_hold_it():
    (result,) = results(slab(6.0, thickness=0.09, other_support=Text("Columns")))
    assert (result.status, result.checks[0].note) == (Status.NOT_CHECKED, "Columns")


@pytest.mark.parametrize("angle", [0.4, 2.0, -1.1])
def test_a_turn_far_from_the_origin_changes_nothing(angle):
    part, axes = slab(slope=0.6), Placement((5e5, 4e6), angle)
    cos, sin = math.cos(angle), math.sin(angle)
    plan = affinity.affine_transform(part.outline, (cos, -sin, sin, cos, *axes.origin))
    seats = [[(*axes.to_world(x, y), z) for x, y, z in seat.points] for seat in part.seats]
    turned = replace(
        part,
        outline=plan,
        placement=axes,
        facets=(part.facets[0]._replace(plan=plan, slope=(0.6 * cos, 0.6 * sin)),),
        seats=tuple(SlabSeat("wall", tuple(points)) for points in seats),
    )
    ratios = [{key: check.ratio for key, check in checks(each).items()} for each in (part, turned)]
    assert ratios[1] == approx(ratios[0], rel=1e-4)
