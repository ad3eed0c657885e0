"""Modes, torsion, both directions, P-delta and irregularity, against hand calculations."""

import math
from dataclasses import replace

import numpy as np
import pytest
from pytest import approx
from shapely import box

from ifcslab.settings import load_settings
from slabengine.earthquake.systems import system_of
from slabengine.model import Floor, Material, Placement, SlabRegion, Wall
from tests.floors import column
from tests.plugin.earthquake.pavilion import (
    CONCRETE,
    EI,
    GA,
    HEIGHT,
    LIVE_LOAD,
    SIDE,
    WEIGHT,
    WIDTH,
    E,
    G,
    K,
    checks_of,
    shaken,
    storey,
)

FLAT = {"spectrum": [[0, 0.1], [10, 0.1]], "drift_factor": 1, "drift_limit": 0.02}
V = 0.1 * WEIGHT
WALL = Wall("wall", (0, 1.5), (0, 4.5), 0.25, height=HEIGHT, concrete=CONCRETE)


def with_walls(count, **fields):
    return [storey(n, walls=(replace(WALL, id=f"w{n}"),), **fields) for n in range(1, count + 1)]


def test_each_modes_drift_is_combined():
    """Two masses on a cantilever, with a spectrum that favours the second mode."""
    result = shaken([storey(1), storey(2)], spectrum=[[0.3, 1], [0.6, 0.05]], p_delta=False)
    bending, shear = np.array([[2, 5], [5, 16]]) / 6, np.array([[1, 1], [1, 2]])
    flexibility = (bending * HEIGHT**3 / EI + shear * HEIGHT / GA) / 4
    masses = np.array([WEIGHT + 4 * SIDE**2 * 1.9 * 24, WEIGHT]) / G
    values, shapes = np.linalg.eig(flexibility * masses)
    periods = 2 * np.pi * np.sqrt(values)
    peaks = np.interp(periods, (0.3, 0.6), (1, 0.05)) * G * values
    moves = shapes * (masses @ shapes) / (masses @ shapes**2) * peaks
    ratio = periods[0] / periods[1]
    rho = 0.02 * (1 + ratio) * ratio**1.5 / ((1 - ratio**2) ** 2 + 0.01 * ratio * (1 + ratio) ** 2)

    def combined(first, second):
        return math.sqrt(first**2 + second**2 + 2 * rho * first * second)

    drift = combined(*(moves[1] - moves[0])) / HEIGHT
    assert result.storeys[1].drift[0] == approx(drift, rel=1e-4)
    assert abs((combined(*moves[1]) - combined(*moves[0])) / HEIGHT / drift - 1) > 0.1
    assert result.storeys[0].shear[0] == approx(combined(*(masses @ moves / values)), rel=1e-4)


def test_accidental_torsion_and_both_directions():
    result = shaken(**FLAT, eccentricity=0.05)
    twisting = E / 2.4 * SIDE**8 / (40 * SIDE**4 / 6) / HEIGHT
    turn = 0.05 * WIDTH * V / (18 * K + 4 * twisting)
    assert result.storeys[0].drift == approx(((V / K + 3 * turn) / HEIGHT,) * 2)
    assert result.storeys[0].torsion[0] == approx(1 + 3 * turn * K / V)
    shears = result.actions.response.storey_shears[:, 0]
    assert shears == approx(V * np.array([[1, 0.3], [0.3, 1]]))
    assert result.actions.names == ("Ex + 0.3Ey", "Ey + 0.3Ex")


def test_p_delta_comes_in_over_a_tenth():
    weight = WEIGHT + WIDTH**2 * 117
    index = (weight + LIVE_LOAD) / (K * HEIGHT)  # 0.13
    floors = [storey(1, dead=120.0)]
    result, without = shaken(floors, **FLAT), shaken(floors, **FLAT, p_delta=False)
    assert checks_of(result, "stability")[0].demand == approx(index)
    assert result.storeys[0].drift[0] == approx(0.1 * weight / K / HEIGHT / (1 - index))
    assert without.storeys[0].drift[0] == approx(0.1 * weight / K / HEIGHT)
    assert checks_of(without, "stability")[0].status == "not_checked"
    assert checks_of(shaken([storey(1, dead=350.0)], **FLAT), "stability")[0].status == "fail"
    assert not shaken(**FLAT).blocks[0].p_delta


def test_storey_shears_balance():
    result = shaken(with_walls(3), **FLAT, method="static", slab_bending=True, p_delta=False)
    (block,) = result.blocks
    masses, heights = result.model.masses[:, 0], HEIGHT * np.arange(1, 4)
    for axis in (0, 1):
        shares = masses * heights ** min(max(0.75 + 0.5 * block.bracings[axis].period, 1), 2)
        forces = 0.1 * G * masses.sum() * shares / shares.sum()
        shears = [each.shear[axis] for each in result.storeys]
        assert shears == approx(forces[::-1].cumsum()[::-1], rel=1e-6)


@pytest.mark.parametrize("degrees", [30, -40])
def test_turning_the_building_changes_nothing(degrees):
    site = {"aa": 0.25, "av": 0.25, "soil": "D", "eccentricity": 0.05, "slab_bending": True}
    placement = Placement((5e5, 2e6), math.radians(degrees))
    square, turned = (
        shaken(with_walls(2), **site),
        shaken(with_walls(2, placement=placement), **site),
    )
    assert [c.status for c in turned.checks] == [c.status for c in square.checks]
    for before, after in zip(square.storeys, turned.storeys, strict=True):
        assert np.array(after[2:]) == approx(np.array(before[2:]), rel=2e-3, abs=1e-6)
    for (_, before), (_, after) in zip(square.on_floors, turned.on_floors, strict=True):
        for one, other in zip(before.forces, after.forces, strict=True):
            assert (other.moment_x, other.shear) == approx((one.moment_x, one.shear), 5e-3, 0.05)


def test_a_wall_at_one_side_twists_the_building_and_lowers_r():
    result = shaken(with_walls(2), zone=4, soil="S2", eccentricity=0.05)
    (twist,) = checks_of(result, "torsional_irregularity")
    assert (twist.status, twist.details["grade"]) == ("fail", "extreme")
    assert twist.elements[0].endswith((": 1 0", ": 1 1"))  # on the side far from the wall
    assert result.blocks[0].shears[1].reduction == approx(6 * 0.6)
    assert [each.system for each in result.blocks[0].bracings] == ["slab_column", "wall"]


def test_a_soft_storey_and_a_heavy_floor():
    def floors(first, dead):
        higher = [storey(n, height=3.0, elevation=first + 3 * (n - 1)) for n in (3, 4, 5)]
        second = storey(2, height=3.0, elevation=first + 3, dead=dead)
        return [storey(1, height=first), second, *higher]

    def grades(*arguments):
        result = shaken(floors(*arguments), zone=1, soil="S1", slab_bending=True)
        kinds = ("soft_storey", "mass_irregularity")
        factor = result.blocks[0].shears[0].reduction / 8
        return *(checks_of(result, kind)[0].details["grade"] for kind in kinds), round(factor, 6)

    assert grades(3.0, 3.0) == ("regular", "regular", 1.0)
    assert grades(7.5, 3.0) == ("extreme", "regular", 0.5)
    assert grades(3.0, 9.0) == ("regular", "irregular", 0.9)


def test_blocks_across_a_joint_are_analysed_apart():
    site = {"aa": 0.25, "av": 0.25, "soil": "D", "eccentricity": 0.05}
    light, heavy = storey(1), storey(1, x=7.0, dead=60.0)
    both = shaken([light, heavy], **site)
    for own, floor in zip(both.storeys, (light, heavy), strict=True):
        assert np.array(own[2:]) == approx(np.array(shaken([floor], **site).storeys[0][2:]))
    assert np.sum([mode.shares for mode in both.modes], axis=0) == approx(1)


def test_floors_up_to_the_base_do_not_sway():
    result = shaken([storey(1), storey(2)], **FLAT, base="4 m")
    assert result.blocks[0].shears[0].design == approx(V)
    held, top = (seismic for _, seismic in result.on_floors)
    assert (held.drift_below, held.drift_above) == (0, top.drift_below)


def test_slabs_that_are_left_out_still_follow_the_building():
    forces = shaken(**FLAT).on_floors[0][1].forces
    assert all(
        each.moment_x > 1 and each.moment_x == approx(each.moment_y, 0.02) for each in forces
    )


def test_connection_moments_balance_the_columns():
    result = shaken(**FLAT, slab_bending=True)
    along_x, along_y = result.blocks[0].sways  # for a base shear of one
    expected = V * (HEIGHT / 4 - along_x.columns[0, 0, 0, 5] + 0.3 * along_y.connections[0, 0, 2])
    assert result.on_floors[0][1].forces[0].moment_x == approx(expected, abs=0.01)


def test_a_stated_system_may_not_reduce_more_than_the_walls_allow():
    for system, status in (("frame", "fail"), ("wall", "pass")):
        result = shaken(with_walls(2), zone=1, soil="S1", system=system)
        assert checks_of(result, "wall_share")[1].status == status  # along the wall


def test_systems_by_their_shares():
    shares = (0.1, 0.9, 0), (0.4, 0.6, 0), (0.75, 0.25, 0), (0.6, 0, 0.4), (0.3, 0.1, 0.6)
    assert [system_of(*each) for each in shares] == ["frame", "dual", "wall", "wall", "slab_column"]


def test_a_building_with_no_lateral_system_is_not_checked():
    floor = storey(1)
    steel = tuple(replace(each, material=Material.STEEL) for each in floor.columns)
    result = shaken([replace(floor, columns=steel)], **FLAT)
    (check,) = result.checks
    assert (check.status, check.kind, result.on_floors) == ("not_checked", "analysis", ())
    assert "no concrete columns or walls" in check.note


def test_the_twist_of_a_penthouse_makes_no_building_irregular():
    sides = {0: (0.08, 0.2), 2: (0.08, 0.08)}
    posts = tuple(column(f"p{x}{y}", x, y, sides[x], 3.0, CONCRETE) for x in sides for y in (0, 2))
    slab = SlabRegion("top", box(-0.1, -0.1, 2.1, 2.1), 0.15, CONCRETE)
    top = Floor("top", (slab,), posts, elevation=HEIGHT + 3)
    result = shaken([storey(1, dead=10.0), top], **FLAT, slab_bending=True)
    assert max(result.storeys[1].torsion) > 1.2
    assert checks_of(result, "torsional_irregularity")[0].details["grade"] == "regular"
    assert any("penthouse" in note for note in result.assumptions)


def test_drifts_of_a_table_with_no_factor_are_a_condition():
    """V/(K·h) = 0.0009 is within the limit, but a reduced spectrum hides several times as much."""
    result = shaken(spectrum=FLAT["spectrum"], drift_limit=0.02)
    drift = checks_of(result, "drift")[0]
    assert (drift.demand, drift.status) == (approx(V / K / HEIGHT), "conditional")
    assert result.on_floors[0][1].conditions == (drift.remedy,)
    stated = shaken(**FLAT)
    assert checks_of(stated, "drift")[0].status == "pass" and not stated.on_floors[0][1].conditions


def test_a_check_at_the_centre_of_mass_gives_the_worst_line():
    """On the plateau Sa = 2.5·0.25, and the accidental torque turns the floor."""
    result = shaken(aa=0.25, av=0.25, soil="B", eccentricity=0.05)
    twisting = E / 2.4 * SIDE**8 / (40 * SIDE**4 / 6) / HEIGHT
    centre = 0.625 * WEIGHT / K / HEIGHT
    line = centre * (1 + 3 * 0.05 * WIDTH * K / (18 * K + 4 * twisting))
    drift = checks_of(result, "drift")[0]
    assert drift.demand == approx(centre) and f"{line:.4f}" in drift.note


def test_a_penthouse_that_twists_is_limited_at_its_lines():
    sides = {0: (0.08, 0.2), 2: (0.08, 0.08)}
    posts = tuple(column(f"p{x}{y}", x, y, sides[x], 3.0, CONCRETE) for x in sides for y in (0, 2))
    slab = SlabRegion("top", box(-0.1, -0.1, 2.1, 2.1), 0.15, CONCRETE)
    top = Floor("top", (slab,), posts, elevation=HEIGHT + 3)
    result = shaken([storey(1, dead=10.0), top], aa=0.25, av=0.25, soil="B", slab_bending=True)
    along_y, own = checks_of(result, "drift")[-1], result.storeys[1]
    assert not result.blocks[0].regularity.torsion
    assert along_y.demand >= own.drift[1] > 1.2 * own.centre_drift[1]


def test_half_of_a_joint_is_rigid_by_default():
    """Cantilevers whose top 100 mm, of a slab of 200, neither bend nor shear."""
    options = load_settings({"lateral": FLAT}).lateral.options()
    result = shaken(**FLAT, joint_rigidity=options.joint_rigidity)
    flexibility = (HEIGHT**3 - 0.1**3) / (3 * EI) + (HEIGHT - 0.1) / GA
    assert result.storeys[0].drift[0] == approx(V * flexibility / 4 / HEIGHT, rel=2e-5)
