"""Shear that gathers at the tip of a wall beam or a pier is two-way, and is rated as such."""

from dataclasses import replace

from pytest import approx
from shapely import box

from slabengine.analysis.plate.tips import find_tips
from slabengine.checks.connections import check_connections, punching_reinforcement
from slabengine.checks.members import check_members
from slabengine.model import AreaLoad, Beam, Column, ColumnStorey, Floor, SlabRegion, Wall
from slabengine.model.seismic import ConnectionOptions
from tests.engine.checks.members.helpers import analysed
from tests.floors import C28

LIVE_FOR_STUDS = 6.0
CORNERS = [(0, 0), (12, 0), (12, 10), (0, 10)]
ROOM = tuple(Wall(f"W{i}", a, CORNERS[(i + 1) % 4], 0.2) for i, a in enumerate(CORNERS))


def hall(live, reach=6.0):
    """A wall on the floor spans from the west wall over a short one below, and stops beyond it."""
    slab = SlabRegion("slab", box(-0.1, -0.1, 12.1, 10.1), 0.2, C28)
    above = Beam("above", (0, 5), (reach, 5), 0.2, 3.2, 3.0, concrete=C28, is_wall=True)
    below = Wall("below", (3, 5), (5, 5), 0.2)
    return Floor("hall", (slab,), (), (*ROOM, below), (above,), loads=(AreaLoad(1.0, live),))


def all_checks(floor):
    subject = analysed(floor)
    return (*check_members(subject).checks, *check_connections(subject).checks)


def shear_checks(floor):
    checks = all_checks(floor)
    (tip,) = [check for check in checks if check.key == "punching_wall:above:tip1"]
    return tip, [check for check in checks if check.kind == "one_way_shear"]


def test_a_tip_is_rated_at_the_two_way_stress():
    tip, one_way = shear_checks(hall(0.0))
    assert tip.capacity == approx(0.75 * 0.33 * 28**0.5 * 1000, rel=0.02)
    assert tip.at == approx((6, 5), abs=0.6)
    assert {check.status for check in (tip, *one_way)} == {"pass"}


def test_an_overloaded_tip_fails():
    """Of 55 kPa, a tenth of the 6 x 10 m beyond the tip is 330 kN: 1.5 MPa on 1.3 m x 0.17 m."""
    tip, _ = shear_checks(hall(30.0))
    assert tip.status == "fail"
    assert tip.remedy


def test_a_tip_that_studs_can_carry_is_conditional_on_them():
    """Between the concrete's 0.75·0.33·√28 = 1.31 MPa, and twice that with studs."""
    checks = {check.key: check for check in all_checks(hall(LIVE_FOR_STUDS))}
    tip = checks["punching_wall:above:tip1"]
    assert 1310 < tip.demand < 2620
    assert tip.status == "conditional"
    inner = checks["punching_reinforcement:punching_wall:above:tip1"]
    assert inner.demand == approx(tip.demand)
    assert inner.ratio <= 1
    assert checks["punching_outer:punching_wall:above:tip1"].status == "pass"
    (steel,) = punching_reinforcement([inner])
    assert steel.support == "above"
    area = steel.diameter**2 * 3.1416 / 4 * len(steel.rails)
    perimeter = 2 * (0.1 + 2.5 * 0.168 + 0.084) + 0.2 + 0.168
    with_studs = 0.25 * 28**0.5 * 1000 + area * 350e3 / (perimeter * steel.spacing)
    assert 0.75 * with_studs >= tip.demand
    assert max(x for rail in steel.rails for x, _ in rail.points) > 6.3


def test_a_tip_fails_where_shear_steel_is_ruled_out():
    floor = replace(hall(LIVE_FOR_STUDS), connections=ConnectionOptions(shear_steel="none"))
    assert shear_checks(floor)[0].status == "fail"


def test_a_wall_that_runs_from_wall_to_wall_has_no_tip():
    assert find_tips(hall(2.0, reach=12.0), []) == []


def test_a_pier_has_a_tip_where_a_beam_meets_it_and_a_squat_column_has_none():
    def zones(length):
        storey = ColumnStorey(3.0, box(6, 4.9, 6 + length, 5.1), C28)
        beam = Beam("B", (0, 5), (6, 5), 0.4, 0.4, concrete=C28)
        floor = replace(hall(2.0), walls=ROOM, beams=(beam,), columns=(Column("P", storey),))
        return [tip.zone.centroid.coords[0] for tip in find_tips(floor, [])]

    assert zones(1.2) == [approx((6, 5))]
    assert zones(0.4) == []
