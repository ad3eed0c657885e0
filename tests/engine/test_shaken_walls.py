"""Walls under the earthquake across their planes, and dual systems, beside hand calculations."""

import math
from dataclasses import replace
from functools import cache

import numpy as np
import pytest
from pytest import approx
from shapely import box

from ifcslab.settings import load_settings
from slabengine.building import check_building
from slabengine.codes import get_code
from slabengine.earthquake import analyse_earthquake
from slabengine.members import LoadedBuilding
from slabengine.model import DEAD, Building, Floor, Placement, SlabRegion, Wall, WallPanel
from slabengine.model.member_design import GivenCage, GivenSet
from slabengine.walls import check_wall
from slabengine.walls.concentrated import LoadOnWall
from slabengine.walls.lintels import lintels_of
from slabengine.walls.planes import walls_of
from tests.floors import C28, grid_floor

ACI = get_code("aci318-19")
PLAIN = {"slab_bending": False, "eccentricity": 0, "method": "static", "p_delta": False}
LINES = {
    "south": ((0, 0), (4, 0)),
    "north": ((0, 4), (4, 4)),
    "west": ((-0.5, 0.5), (-0.5, 3.5)),
    "east": ((4.5, 0.5), (4.5, 3.5)),
}
BOX, TUNNEL = tuple(LINES), ("south", "north")


def hall(names=BOX, height=6.0, storeys=1, angle=0.0, hinged=False):
    """Walls of 200 mm that do not touch, under slabs of 200 mm that weigh nothing more."""
    walls = tuple(Wall(x, *LINES[x], 0.2, height, concrete=C28, hinged=hinged) for x in names)
    slab = SlabRegion("slab", box(-0.6, -0.1, 4.6, 4.1), 0.2, C28)
    floor = Floor("", (slab,), walls=walls, placement=Placement((3.0, 1.0), angle))
    levels = range(1, storeys + 1)
    return Building(tuple(replace(floor, name=str(n), elevation=n * height) for n in levels))


def shaken(building, design=ACI, **lateral):
    options = load_settings({"lateral": PLAIN | lateral}).lateral.options()
    return analyse_earthquake(building, design, options)


def flat(coefficient):
    return {"spectrum": [[0, coefficient], [10, coefficient]], "drift_factor": 1}


@cache
def solved(**shape):
    building = hall(**shape)
    floors = check_building(building, method="fem", mesh_size=1.2, members=False).floors
    return building, {each.floor.name: each for each in floors}


def south(shape, bars, **lateral):
    building, floors = solved(**shape)
    cages = (GivenCage("south", (GivenSet(bars[0], spacing=bars[1]),)),)
    actions = shaken(building, **lateral).actions
    structure = LoadedBuilding(replace(building, cages=cages), ACI, floors, actions)
    found = check_wall(next(each for each in structure.members if each.member.id == "south"))
    return {each.key: each for each in found.checks}, found.assumptions, actions


@pytest.mark.parametrize(
    ("site", "lower", "upper"),
    [
        # As = 0.25·1.3 and Sa = 2.5·As; heq = 4.5 m, so a = 0.325, 0.650 and 1.083 at the floors.
        ({"code": "nsr10", "aa": 0.25, "av": 0.25, "soil": "D"}, 0.4875, 0.8667),
        ({"code": "asce7-16", "sds": 1.0, "sd1": 0.6, "risk_category": "IV"}, 0.6, 0.6),
        ({"code": "asce7-16", "sds": 0.2, "sd1": 0.1}, 0.1, 0.1),
        (flat(0.2) | {"drift_factor": 4}, 0.32, 0.32),
    ],
)
def test_the_force_across_a_wall_by_each_code(site, lower, upper):
    found = shaken(hall(height=3.0, storeys=2), **site).actions.wall_forces
    assert found == approx({"1": lower, "2": upper}, rel=1e-3)


def test_under_e030_a_wall_takes_the_mean_of_its_floor_and_the_ground():
    """The floor has Fi/Pi = Z·U·S·C/R = 0.45·2.5/6 with C1 = 3, and the ground 0.5·Z·U·S."""
    found = shaken(hall(height=3.0), code="e030-2026", zone=4, soil="S1").actions.wall_forces
    assert found["1"] == approx((3 * 0.1875 + 0.225) / 2)


@pytest.mark.parametrize("angle", [0.0, 0.7])
def test_a_tall_wall_is_bent_by_its_own_inertia(angle):
    """w = 0.4·1.5·4.71 kPa on a clear height of 5.8 m: w·l²/8 = 11.9 kN·m/m, and w·l/2 = 8.2 kN/m.

    With 6 mm at 250 mm and 20 kN/m, φmn is about 0.9·(95 + 22)·0.1 = 10.5 kN·m/m.
    """
    shape, site = {"angle": angle, "hinged": True}, flat(0.1) | {"drift_factor": 15}
    found, said, _ = south(shape, (0.006, 0.25), **site)
    pressure, bending = 0.6 * 0.2 * C28.unit_weight, found["out_of_plane"]
    assert bending.status == "fail" and "Ey + 0.3Ex" in bending.combination
    assert 1 <= bending.values["mu"].value / (pressure * 5.8**2 / 8) < 1.05  # it is magnified
    assert found["wall_shear:across"].demand == approx(pressure * 5.8 / 2, rel=0.02)
    assert any("ASCE 7-16 12.11.1" in each for each in said)
    assert south(shape, (0.01, 0.25), **site)[0]["out_of_plane"].status == "pass"


def test_walls_that_alone_brace_a_storey_across_their_planes_may_not_hinge():
    """Two cantilevers of 4 m share V = 0.3·W at 3 m over their feet. Their inertia adds 3 %."""
    shape = {"names": TUNNEL, "height": 3.0, "hinged": True}
    found, _, actions = south(shape, (0.006, 0.3), **flat(0.3))
    shear = 0.3 * 9.80665 * actions.model.masses[0, 0]
    assert found["out_of_plane"].status == "fail" and "redistribution" not in found
    assert found["out_of_plane"].values["mu"].value == approx(shear / 8 * 3.0, rel=0.05)
    assert actions.response.piers_across[1, :, 0] == approx(
        np.tile([shear / 2, shear / 2 * 3.0], (2, 1)), rel=1e-3
    )


def test_the_least_force_of_a_diaphragm():
    """NSR-10: the accelerations above, over R = 0.75·5 for walls with few supports."""
    building, site = hall(height=3.0, storeys=2), {"aa": 0.25, "av": 0.25, "soil": "D"}
    found = shaken(building, code="nsr10", **site).actions.diaphragm_forces
    assert found == approx({0: 0.65 / 3.75, 1: 1.0833 / 3.75}, rel=1e-3)
    found = shaken(building, code="asce7-16", sds=1.0, sd1=0.6).actions.diaphragm_forces
    assert found == approx({0: 0.2, 1: 0.2})


def test_under_e030_a_wall_in_pieces_takes_125_percent_as_the_whole_does():
    """Each of two walls takes half of the shear, and each third of one of them a sixth."""
    floor = hall(height=3.0).floors[0]
    south, *others = floor.walls
    thirds = (
        replace(south, id=str(n), start=(n * 4 / 3, 0), end=((n + 1) * 4 / 3, 0)) for n in range(3)
    )
    building = Building((replace(floor, walls=(*thirds, *others)),))
    actions = shaken(building, code="e030-2026", zone=4, soil="S1").actions
    rows = [row for row, pier in enumerate(actions.model.piers) if pier.id.isdigit()]
    taken = actions.response.piers[0, rows, 0, 1].sum() / actions.response.storey_shears[0, 0, 0]
    assert taken == approx(1.25 / 2, rel=0.05)


def test_a_pier_that_stands_over_an_opening_loads_its_lintel():
    """The upper wall's middle pier carries 2 m of its 4 m, at the middle of a span of 2.4 m."""
    building, floors = solved(height=3.0, storeys=2)
    ends = [building.floors[0].placement.to_world(*xy) for xy in LINES["south"]]
    garage, windows = (0.8, 3.2, 0.0, 2.2), ((0.4, 1.6, 3.0, 5.2), (2.4, 3.6, 3.0, 5.2))
    moments = []
    for openings in ((garage,), (garage, *windows)):
        panels = (WallPanel("south", *ends, 0.2, 0.0, 6.0, openings, concrete=C28),)
        structure = LoadedBuilding(replace(building, wall_panels=panels), ACI, floors)
        lower, upper = (each for each in structure.members if each.member.id == "south")
        moments += [x.demand for x in check_wall(lower).checks if x.key == "lintel_flexure"]
    assert moments[1] - moments[0] == approx(1.4 * upper.axial.dead / 2 * 2.4 / 8, rel=0.01)


@pytest.mark.parametrize(
    ("opening", "share"),
    [((1.5, 3.5), 27 / 32), ((0.15, 3.0), 0.837)],
    ids=["fixed", "propped"],
)
def test_the_fixed_end_of_a_lintel_draws_the_shear_of_a_point_load(opening, share, monkeypatch):
    """100 kN more at 2 m along the wall, x of the span from the far end. With both ends fixed,
    x = 3/4 and V/P = x²(3 - 2x). On a nib, x = 1.85/2.85 and V/P = x(3 - x²)/2 = 0.837."""
    building, floors = solved(height=3.0, storeys=2)
    ends = [building.floors[0].placement.to_world(*xy) for xy in LINES["south"]]
    panels = (WallPanel("south", *ends, 0.2, 0.0, 6.0, ((*opening, 0.0, 2.2),), concrete=C28),)
    structure = LoadedBuilding(replace(building, wall_panels=panels), ACI, floors)
    lower = next(each for each in structure.members if each.member.id == "south")
    (plane,), shears = walls_of(structure).planes_of(lower), []
    for force in (1000.0, 1100.0):
        load = LoadOnWall(0.0, 0.2, {DEAD: force})
        monkeypatch.setattr("slabengine.walls.lintels.point_loads", lambda _, load=load: [load])
        shears += [each.shear for each in lintels_of(plane)]
    assert shears[1] - shears[0] == approx(1.4 * 100 * share, rel=1e-3)


def dual(design, angle=0.0, **lateral):
    """A wall takes nearly all of the shear along x. By stated system: the columns' share of that
    shear, the largest moment in a beam along x, and whether an assumption says so."""
    floor = grid_floor((5,), (4, 4), 0.15, (0.3, 0.3), edge_beam=(0.3, 0.5))
    floor = replace(floor, walls=(Wall("W", (0.7, 4), (4.3, 4), 0.25, 3.0),), elevation=3.0)
    building, found = Building((replace(floor, placement=Placement((0, 0), angle)),)), {}
    for system in ("wall", "dual"):
        result = shaken(building, get_code(design), system=system, slab_bending=True, **lateral)
        response, ((_, seismic),) = result.actions.response, result.on_floors
        whole = response.storey_shears[0, 0, 0]
        found[system] = (
            response.columns[0, :, 0, 1].sum() / whole,
            max(abs(x.moments[0]) for x in seismic.beams if math.isclose(x.start[1], x.end[1])),
            any("dual system take a quarter" in each for each in result.assumptions),
        )
    return found


@pytest.mark.parametrize("angle", [0.0, 0.6])
def test_e060_gives_the_frames_of_a_dual_system_a_quarter_of_the_base_shear(angle):
    (bare, moment, said), (raised, more, told) = dual("e060", angle, **flat(0.2)).values()
    assert bare < 0.1 and raised == approx(0.25, rel=0.02)
    assert more / moment == approx(0.25 / bare, rel=0.05)
    assert (said, told) == (False, True)


def test_nsr10_asks_it_only_where_the_r0_of_a_dual_system_is_stated():
    site = {"code": "nsr10", "aa": 0.25, "av": 0.25, "soil": "D"}
    assert dual("nsr10", **site)["dual"][0] < 0.1
    assert dual("nsr10", r0=8, **site)["dual"][0] == approx(0.25, rel=0.02)
