"""The forces that a storey of a column or wall is given."""

import math
from dataclasses import replace
from functools import cache

import numpy as np
import pytest
from pytest import approx

from slabengine.building import check_building
from slabengine.codes import get_code
from slabengine.lateral import lateral_model
from slabengine.members import EarthquakeActions, LoadedBuilding
from slabengine.model import DEAD, LIVE, AreaLoad, Building, Placement, Upright, Wall
from tests.floors import grid_floor

ACI = get_code("aci318-19")
FULL = "1.2D + 1.6L"


def storeys(floor, turn=0.0):
    """Two storeys of 3 m. The upper floor's axes may be turned about its middle column."""
    lower = tuple(replace(c, above=c.below) for c in floor.columns)
    upper = tuple(replace(c, above=None) for c in floor.columns)
    x, y = Placement(angle=turn).to_world(-5.0, -5.0)
    return (
        replace(floor, name="1", elevation=3.0, columns=lower),
        replace(
            floor, name="2", elevation=6.0, columns=upper, placement=Placement((5 + x, 5 + y), turn)
        ),
    )


def loaded(building, earthquake=None):
    floors = check_building(building, method="fem", mesh_size=1.0, members=False).floors
    return LoadedBuilding(building, ACI, {each.floor.name: each for each in floors}, earthquake)


@cache
def two_by_two(turn=0.0):
    return loaded(Building(storeys(grid_floor((5, 5), (5, 5), thickness=0.25), turn)))


def at(structure, name, floor):
    return next(m for m in structure.members if (m.member.id, m.member.floor) == (name, floor))


def test_the_two_storeys_at_a_joint_take_the_floors_moment_between_them():
    low, high = (at(two_by_two(), "C0-1", floor) for floor in "12")
    handed = 1.2 * np.array(low.moments[DEAD]) + 1.6 * np.array(low.moments[LIVE])
    head, foot = (
        forces[m.forces.names.index(FULL)]
        for m, forces in ((low, low.forces.head), (high, high.forces.foot))
    )
    assert handed[0] > 20  # the slab lies on the +x side of this edge column
    assert head == approx(handed / 2) and foot == approx(-handed / 2)
    assert (high.below, low.above, low.below) == (low, high, None)
    assert low.forces.foot == approx(-low.forces.head / 2)
    assert low.forces.shear == approx(-1.5 * low.forces.head / 3.0)


def test_every_pattern_of_the_floor_reaches_the_column():
    floor = replace(grid_floor((5, 5), (5, 5), thickness=0.25), loads=(AreaLoad(0.0, 10.0),))
    middle = at(loaded(Building(storeys(floor))), "C1-1", "2")
    (joint,) = (c for c in middle.floor.plate.connections if c.id == "C1-1")
    most = max(each.moment_x for each in joint.forces)
    assert most > 3 and middle.forces.head[:, 0].max() == approx(most, rel=1e-6)
    assert middle.forces.axial.max() == approx(max(each.shear for each in joint.forces))


def test_moments_are_turned_into_the_axes_of_the_floor_above():
    square = at(two_by_two(), "C0-1", "2")
    place = square.member.outline.centroid
    upper = (m for m in two_by_two(math.pi / 2).members if m.member.floor == "2")
    turned = next(m for m in upper if m.member.outline.contains(place))
    x, y = square.forces.foot[0]
    assert turned.forces.foot[0] == approx((y, -x), abs=1e-6)


def test_a_storey_carries_its_own_weight_and_that_over_it():
    plain = two_by_two()
    weight = 0.5 * 0.5 * 3.0 * 23.536
    uprights = (Upright("C1-1", 2 * weight),)
    heavy = replace(plain, building=replace(plain.building, uprights=uprights))
    more = [at(heavy, "C1-1", f).axial.dead - at(plain, "C1-1", f).axial.dead for f in "12"]
    assert more == approx([2 * weight, weight], rel=1e-3)


def test_a_column_that_stands_off_centre_bends_both_storeys():
    low, high = storeys(grid_floor((5, 5), (5, 5), thickness=0.25))
    high = replace(high, placement=Placement((0.1, 0.0)))
    structure = loaded(Building((low, high)))
    under, over = (at(structure, "C1-1", floor) for floor in "12")
    row, other = under.forces.names.index(FULL), over.forces.names.index(FULL)
    half = 0.1 * over.forces.axial[other] / 2  # the two storeys are as stiff
    assert under.forces.head[row] == approx((half, 0), abs=0.02 * half)
    assert over.forces.foot[other] == approx((-half, 0), abs=0.02 * half)
    assert np.abs(under.forces.head).sum(axis=1).min() < 0.02 * half  # it is also left out


def test_live_load_is_reduced_for_the_area_on_all_floors():
    floor = grid_floor((5, 5), (5, 5), thickness=0.25)
    floor = replace(floor, loads=(AreaLoad(1.5, 2.5, reducible="ordinary"),))
    middle = at(loaded(Building(storeys(floor))), "C1-1", "1")
    whole = at(two_by_two(), "C1-1", "1").axial.cases[LIVE]
    # ASCE 7 (4.7-1), with KLL = 4.
    factor = 0.25 + 4.57 / math.sqrt(4 * whole / 2.5)
    assert 0.4 < factor < 0.6
    assert middle.axial.cases[LIVE] == approx(factor * whole, rel=0.01)


@pytest.mark.parametrize("direction", [0, 1])
def test_the_earthquakes_forces_balance_the_loads_on_the_floors(direction):
    floor = grid_floor((5,), (5,), thickness=0.25)
    walls = (Wall("W", (1.0, 1.5), (4.0, 3.0), 0.2),)
    building = Building(tuple(replace(each, walls=walls) for each in storeys(floor)))
    model = lateral_model(building, ACI.loading.modulus)
    push = np.zeros((2, 3))
    push[:, direction] = 100.0, 200.0
    structure = loaded(building, EarthquakeActions(model, model.static(push), ("E",)))
    lowest = [each for each in structure.members if each.member.floor == "1"]
    shear = sum(each.sway.shear[0] for each in lowest)
    overturning = sum(
        each.sway.foot[0] + each.sway.axial[0] * np.array(each.member.outline.centroid.coords[0])
        for each in lowest
    )
    # A wall's bending out of its plane is not among its forces.
    assert shear[direction] == approx(300, rel=0.15)
    assert overturning[direction] == approx(100 * 3 + 200 * 6, rel=0.1)
    forces = lowest[0].forces
    assert forces.seismic.sum() == 2 * len(ACI.loading.seismic)
    assert forces.sway_foot[forces.seismic].sum(axis=0) == approx((0, 0), abs=1e-9)
