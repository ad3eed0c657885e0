"""Walls, lintels and diaphragms of a small box, beside hand calculations."""

import math
from dataclasses import replace
from functools import cache
from itertools import pairwise

import numpy as np
import pytest
from pytest import approx
from shapely import Point, box

from slabengine.building import check_building
from slabengine.checks.check import Check, Status
from slabengine.codes import CODE_IDS, get_code
from slabengine.lateral import LateralOptions, lateral_model
from slabengine.member_checks import with_members
from slabengine.members import EarthquakeActions, LoadedBuilding
from slabengine.members.sizing import BarCurtains
from slabengine.model import (
    AreaLoad,
    Building,
    Column,
    ColumnStorey,
    Floor,
    Placement,
    SlabRegion,
    Upright,
    Wall,
    WallPanel,
)
from slabengine.model.bars import bar_size
from slabengine.model.member_design import GivenCage, GivenSet
from slabengine.text import Text
from slabengine.walls import check_wall
from slabengine.walls.bars import VerticalBars
from slabengine.walls.piers import piers_of
from slabengine.walls.planes import walls_of
from slabengine.walls.strip import WallStrip
from tests.floors import C28
from tests.verification.walls import tables

ACI = get_code("aci318-19")
WEIGHT = C28.unit_weight


def building(angle=0.0, mirror=1, pieces=1, door=False, thickness=0.2, top=3.0, ends_only=False):
    """A slab of 12 x 5 m and 200 mm on walls 3 m high. The west wall may be drawn in pieces."""
    axes, stations = Placement((10.0, -4.0), angle), np.linspace(0, 5, pieces + 1).tolist()
    lines = {f"west{i}": ((0, a), (0, b)) for i, (a, b) in enumerate(pairwise(stations))}
    lines["east"] = (12, 0), (12, 5)
    lines["south"] = ((5, 0), (7, 0)) if ends_only else ((0.1, 0), (11.9, 0))
    lines["north"] = ((5, 5), (7, 5)) if ends_only else ((0.1, 5), (7, 5))
    walls = [
        Wall(name, *((mirror * x, y) for x, y in ends), thickness, concrete=C28)
        for name, ends in lines.items()
    ]
    slab = SlabRegion("slab", box(-0.1 * mirror, -0.1, 12.1 * mirror, 5.1), 0.2, C28)
    floor = Floor("1", (slab,), walls=tuple(walls), loads=(AreaLoad(1.0, 2.0),))
    floor = replace(floor, elevation=top, placement=axes)
    panels = [
        WallPanel(
            wall.id,
            axes.to_world(*wall.start),
            axes.to_world(*wall.end),
            thickness,
            top - 3,
            top,
            ((1.5, 2.5, top - 3, top - 0.9),) if door and wall.id == "east" else (),
            concrete=C28,
        )
        for wall in walls
    ]
    uprights = [Upright(w.id, w.length * thickness * 3 * WEIGHT) for w in walls]
    return Building((floor,), tuple(uprights), tuple(panels))


@cache
def solved(**shape):
    model = building(**shape)
    return model, check_building(model, method="fem", mesh_size=0.9, members=False)


def pushed(model, force, ductility="ordinary", magnitudes=True):
    """By a force at the centre of mass, along the floor's y axis."""
    lateral = lateral_model(model, ACI.loading.modulus, LateralOptions())
    angle = model.floors[0].placement.angle
    response = lateral.static(force * np.array([[-math.sin(angle), math.cos(angle), 0.0]]))
    response = response.map(np.abs) if magnitudes else response
    return EarthquakeActions(lateral, response, ("Ey",), magnitudes, ductility, drift_factor=4)


def members(shape=None, code=ACI, force=0.0, ductility="ordinary", **changes):
    model, outcome = solved(**shape or {})
    model = replace(model, **changes)
    earthquake = pushed(model, force, ductility) if force else None
    return {each.member.id: each for each in with_members(outcome, model, code, earthquake).members}


def check(result, key):
    return next(each for each in result.checks if each.key == key)


def stated(name, vertical, horizontal=None):
    ties = horizontal and GivenSet(horizontal[0], spacing=horizontal[1])
    return (GivenCage(name, (GivenSet(vertical[0], spacing=vertical[1]),), ties),)


def test_published_and_worked_values():
    assert [row for row in tables()[0].rows if not row.within] == []


def test_the_squash_load_of_stated_bars():
    found = check(members(cages=stated("east", (0.012, 0.2)))["east"], "axial_flexure")
    steel = 2 * math.pi * 0.012**2 / 4 / 0.2 * 5
    by_hand = 0.8 * 0.65 * (0.85 * 28_000 * (1.0 - steel) + 420_000 * steel)
    assert found.details["max_axial_kN"] == approx(by_hand)


@pytest.mark.parametrize("code", CODE_IDS)
def test_ordinary_walls_pass_under_every_code(code):
    found = members({"door": True}, get_code(code), force=200.0)
    walls = (each for each in found.values() if each.member.kind == "wall")
    raised = {(each.member.id, c.key) for each in walls for c in each.checks if c.status != "pass"}
    assert raised == ({("south", "wall_thickness:length")} if code == "ntc-bc" else set())


def test_the_ntc_rules_for_shear_walls_end_at_40_thicknesses_between_braces():
    ntc, (model, outcome) = get_code("ntc-bc"), solved()
    long = check(members(code=ntc, force=200.0)["south"], "wall_thickness:length")
    assert (long.status, long.ratio) == ("conditional", approx(11.8 / 8.0))
    assert all(each.key != long.key for each in members(code=ntc)["south"].checks)
    for depth, length in ((0.5, 7.9), (0.3, 11.8)):  # a rib stands out by 1.5·t
        rib = Column("rib", ColumnStorey(3.0, box(3.85, -0.1, 4.15, depth - 0.1), C28))
        floor = replace(outcome.floors[0], floor=replace(outcome.floors[0].floor, columns=(rib,)))
        held = replace(model, uprights=(*model.uprights, Upright("rib", 0.0)))
        structure = LoadedBuilding(held, ntc, {"1": floor}, pushed(model, 200.0))
        south = next(each for each in structure.members if each.member.id == "south")
        assert check(check_wall(south), long.key).demand == approx(length)


def test_too_little_stated_steel_fails():
    found = members(cages=stated("east", (0.006, 0.4), (0.006, 0.4)))
    assert check(found["east"], "wall_steel:vertical").ratio == approx(
        0.0012 * 0.2 / 141.4e-6, 1e-3
    )
    assert (found["east"].status, found["west0"].status) == ("fail", "pass")


def test_a_wall_that_cannot_clamp_the_slab_still_stands():
    south = members({"thickness": 0.1}, cages=stated("south", (0.006, 0.2)))["south"]
    assert check(south, "redistribution").status == "conditional"
    assert check(south, "out_of_plane").status == "pass"


def test_a_thin_wall_takes_the_empirical_load_and_no_more():
    """φpn = 0.55·0.65·28000·0.12·(1 − (0.8·2.8/3.84)²) = 792.5 kN/m."""
    for load, status in ((700.0, "pass"), (900.0, "fail")):
        found = members({"thickness": 0.12}, uprights=(Upright("east", 5 * load / 1.4),))
        strip = check(found["east"], "out_of_plane")
        assert (strip.status, strip.capacity) == (status, approx(792.5, 1e-3))


def test_a_wall_that_passes_by_the_ratio_of_slight_moments_is_conditional():
    """Pc = π²·0.4·24,870,000·0.15³/12/2/2.24² = 2752 kN/m, so Cm = 1 would give δ = 2.8. The
    empirical φpn = 0.55·0.65·28000·0.15·(1 − (2.24/4.8)²) = 1174 kN/m is too little as well."""
    east = members({"thickness": 0.15}, uprights=(Upright("east", 5 * 1300 / 1.4),))["east"]
    load = check(east, "slenderness:growth").values["Pu"].value
    assert check(east, "slenderness:ends").demand == approx(load / 1174, rel=0.01)
    assert east.status == "conditional"


def test_a_wall_that_buckles_is_compared_with_its_buckling_load():
    """EI = 0.4·Ec·Ig/(1 + β) with β = 1, on k·lu = 0.8·2.8 m."""
    model, outcome = solved(thickness=0.08)
    thin = with_members(outcome, replace(model, uprights=(Upright("east", 2000.0),)), ACI).members
    strip = check(next(each for each in thin if each.member.id == "east"), "out_of_plane")
    euler = math.pi**2 * 0.4 * 4700e3 * math.sqrt(28) * 0.08**3 / 12 / 2 / 2.24**2
    assert (strip.status, strip.capacity) == ("fail", approx(0.75 * euler, rel=0.02))
    assert "buckles" in strip.note


def test_a_nib_at_a_cross_wall_is_not_failed_for_the_whole_load():
    model, _ = solved()
    door = ((0.12, 4.88, 0.0, 2.1),)
    panels = [replace(x, openings=door) if x.id == "west0" else x for x in model.wall_panels]
    west = members(wall_panels=tuple(panels), uprights=(Upright("west0", 900.0),))["west0"]
    assert west.status == "not_checked" and "no pier" in west.checks[0].note


def with_openings(name, *openings):
    return tuple(
        replace(x, openings=openings) if x.id == name else x for x in solved()[0].wall_panels
    )


def test_a_lintel_at_the_end_of_a_wall_is_a_cantilever_unless_a_cross_wall_props_it():
    """The north wall of 6.9 m starts at the west wall, and ends free."""
    for first, moment, shear in ((2.0, 1 / 12, 1 / 2), (0.0, 1 / 8, 5 / 8), (4.9, 1 / 2, 1)):
        north = members(wall_panels=with_openings("north", (first, first + 2, 0.0, 2.1)))["north"]
        load = check(north, "lintel_flexure").values["wu"].value
        assert check(north, "lintel_flexure").demand == approx(moment * load * 2**2)
        assert check(north, "lintel_shear").demand == approx(shear * load * 2)


def test_piers_share_a_pier_of_the_lateral_model_that_runs_past_a_high_window():
    """Its piers lie beside the door. The window cuts that of 3.5 m into equal shares."""
    door, window = (0.5, 1.5, 0.0, 2.1), (3.0, 3.5, 2.2, 2.7)
    model, outcome = solved()
    model = replace(model, wall_panels=with_openings("east", door, window))
    earthquake = pushed(model, 1000.0)
    structure = LoadedBuilding(model, ACI, {"1": outcome.floors[0]}, earthquake)
    east = next(each for each in structure.members if each.member.id == "east")
    whole = max(forces[0, 0, 1] for _, forces in earthquake.piers_of(east.member))
    _, *halves = piers_of(walls_of(structure).planes_of(east)[0])
    assert [each.sway.shear[0] for each in halves] == approx([whole / 2] * 2, rel=0.04)


def test_a_diaphragm_takes_the_least_force_of_its_code():
    model, outcome = solved(ends_only=True)
    earthquake = pushed(model, 10.0)
    least = {0: 1000 / earthquake.model.storeys[0].weight}
    found = with_members(outcome, model, ACI, replace(earthquake, diaphragm_forces=least)).members
    slab = next(each for each in found if each.member.kind == "diaphragm")
    assert check(slab, "diaphragm_chord").demand == approx(1500 / 4.16, rel=0.04)


def test_a_wall_in_pieces_is_checked_as_the_whole():
    whole, cut = (members({"pieces": count}, force=600.0) for count in (1, 4))
    for key in ("axial_flexure", "wall_shear"):
        assert check(cut["west0"], key).ratio == approx(check(whole["west0"], key).ratio, rel=0.05)
    assert check(cut["west2"], "axial_flexure").values["lw"].value == 5


@pytest.mark.parametrize("shape", [{"angle": 0.7}, {"mirror": -1}])
def test_rotation_and_mirroring_change_nothing(shape):
    first, second = (
        members({"door": True} | s, force=1500.0, ductility="special") for s in ({}, shape)
    )
    for name, result in first.items():
        ratios = {each.key: each.ratio for each in result.checks}
        turned = {each.key: each.ratio for each in second[name].checks}
        assert turned == approx(ratios, rel=0.03, abs=0.005), name


def test_a_door_makes_two_piers_and_a_coupling_beam():
    calm, shaken = (
        members({"door": True}, force=f, ductility="special")["east"] for f in (0, 4000)
    )
    assert calm.design.outline.area == approx(4 * 0.2)
    assert check(calm, "lintel_shear").values["h"].value == approx(0.9)
    assert check(calm, "lintel_flexure").status == "pass"
    diagonals = check(shaken, "coupling_beam")
    assert diagonals.values["Vmax"].value == approx(0.85 * 0.83 * math.sqrt(28) * 1000 * 0.2 * 0.9)


def test_shear_past_the_limit_fails_and_high_stress_confines_the_ends():
    west = members({"ends_only": True}, force=6000.0, ductility="special")["west0"]
    shear = check(west, "wall_shear")
    assert (shear.status, shear.capacity) == ("fail", approx(0.75 * 0.66 * math.sqrt(28) * 1000))
    assert check(west, "boundary_element:hoops").status == "pass"


def test_a_basement_wall_says_that_earth_pressure_is_left_out():
    assert check(members({"top": 0.0})["east"], "earth_pressure").status == "conditional"
    assert all(each.kind != "earth_pressure" for each in members()["east"].checks)


def test_a_diaphragm_between_two_walls_is_a_simple_beam():
    """1000 kN over 12 m: each wall takes half, and M = 1000·12/8 on an arm of 0.8·5.2 m.

    The shear is cut at 0.25 m from the edge.
    """
    slab = members({"ends_only": True}, force=1000.0)["slab"]
    assert slab.member.kind == "diaphragm" and slab.status == "pass"
    assert check(slab, "diaphragm_shear").demand == approx(500 - 1000 * 0.25 / 12.2, rel=0.02)
    assert check(slab, "diaphragm_chord").demand == approx(1500 / 4.16, rel=0.04)
    direct = 0.75 * 0.17 * math.sqrt(28) * 1000 * 0.2 * 2  # the other way, along a wall of 2 m
    assert check(slab, "diaphragm_transfer").demand == approx(direct, rel=0.01)
    # The long walls have 3 to 12 % of the stiffness that way, as pinned or as fixed at the top.
    assert 0.88 * 500 < direct + check(slab, "collector").demand < 0.97 * 500
    assert members({"ends_only": True}, force=7000.0)["slab"].status == "fail"
    assert "slab" not in members({"ends_only": True})


def test_the_stated_bars_of_a_diaphragm_are_verified():
    """Its chord takes 1500/4.16 = 361 kN, and 4 bars of 16 mm give 0.9·420·804 = 304 kN."""
    for count, status in ((4, "fail"), (5, "pass")):
        roles = ("chord", GivenSet(0.016, count)), ("dowel", GivenSet(0.01, spacing=0.1))
        cages = (GivenCage("slab", by_role=roles),)
        slab = members({"ends_only": True}, force=1000.0, cages=cages)["slab"]
        assert (slab.status, slab.design.source) == (status, "stated")
        assert check(slab, "diaphragm_chord").capacity == approx(76.0 * count, rel=1e-3)


def test_the_cscr_reinforces_a_joint_for_vertical_and_horizontal_shear_at_once():
    cscr, (_, outcome) = get_code("cscr-mlp"), solved()
    dowels = (GivenCage("slab", by_role=(("dowel", GivenSet(0.01, spacing=0.2)),)),)
    found = check(members(code=cscr, force=300.0, cages=dowels)["slab"], "diaphragm_transfer")
    along, down = (found.values[name].value for name in ("Vh", "Vv"))
    wall = min(outcome.floors[0].floor.walls, key=lambda x: x.axis.distance(Point(found.at)))
    reaction = next(each for each in outcome.floors[0].plate.reactions if each.id == wall.id)
    worst = max(each.of(reaction.dead, reaction.live) for each in cscr.loading.seismic)
    faces = found.values["Ac"].value / 0.2
    assert down / faces == approx(worst / wall.length, rel=0.05)
    assert found.demand == approx(math.hypot(along, down))
    assert found.capacity == approx(0.60 * 78.54e-6 / 0.2 * 420_000 * faces, rel=0.03)
    assert "Vv" not in check(members(force=300.0)["slab"], "diaphragm_transfer").values


def test_under_the_cscr_concrete_takes_no_shear_where_tendons_stop_short_of_a_wall():
    model, outcome = solved(ends_only=True)
    names = {"kind": "one_way_shear", "key": "one_way_shear:T1:tendon:south", "title": Text("T")}
    flag = Check(status=Status.CONDITIONAL, elements=(), **names)
    short = replace(outcome, floors=(replace(outcome.floors[0], checks=(flag,)),))
    collected = []
    for each in (outcome, short):
        found = with_members(each, model, get_code("cscr-mlp"), pushed(model, 1000.0)).members
        collected.append(check(next(x for x in found if x.member.id == "slab"), "collector").demand)
    concrete = 0.60 * 0.17 * math.sqrt(28) * 1000 * 0.2 * 2
    assert collected[1] - collected[0] == approx(concrete, rel=0.03)


def test_a_door_has_trimming_bars_at_its_jambs_and_over_it():
    for code, area in ((ACI, 2 * 198e-6), (get_code("ntc-bc"), 4 * 70.8e-6)):
        design = members({"door": True}, code)["east"].design
        jambs, head = (each for each in design.bars if each.role == "trim")
        assert min(each.count * each.size.area for each in (jambs, head)) >= area
        assert len(jambs.points) == 2 * jambs.count
        assert all(design.outline.contains(Point(each)) for each in jambs.points)
        assert jambs.length >= 2.1 + 1.2 and head.length >= 1.0 + 1.2


@pytest.mark.parametrize("aside", [-0.06, 0.06])
def test_a_heavy_load_is_worst_with_a_lone_curtain_at_the_far_face(aside):
    """With c = 200 mm, 2000 mm² at d = 160 mm have 120 MPa, less the concrete that they displace:
    Pn = 23.8·170 + 0.096·2000 = 4238 kN, and Mn = 4046·0.015 − 192·0.06 = 49.1 kN·m."""
    model, outcome = solved()
    structure = LoadedBuilding(model, ACI, {x.floor.name: x for x in outcome.floors})
    pier = piers_of(walls_of(structure).planes_of(structure.members[0])[0])[0]
    bar = bar_size(0.016)
    strip = WallStrip(pier, VerticalBars(BarCurtains(bar, bar.area / 0.002), 0.02, aside=aside))
    assert strip.design_moment(0.65 * 4238) == approx(0.65 * 49.1, rel=0.03)
    strip.__dict__["loads"] = np.array([[2000.0]]), np.array([[80.0]])
    near, far = (each.radial(2000.0, 80.0).ratio[0] for each in strip.strengths[::-1])
    assert strip.radial.ratio[0, 0] == approx(far) and far > 1.15 * near
