"""Cores as sections with flanges, and walls that bend both ways, beside hand calculations."""

import math
from dataclasses import replace
from functools import cache

import numpy as np
import pytest
from pytest import approx
from shapely import box

from slabengine.building import check_building
from slabengine.codes import get_code
from slabengine.interaction import ReinforcedSection, interaction_surface
from slabengine.lateral import LateralOptions, lateral_model
from slabengine.members import EarthquakeActions, LoadedBuilding
from slabengine.model import Building, Floor, Placement, SlabRegion, Steel, Upright, Wall
from slabengine.model.member_design import GivenCage, GivenSet
from slabengine.walls import check_wall
from slabengine.walls.flanged import flanged_pier, whole_core
from slabengine.walls.junctions import flanges_of
from slabengine.walls.modelled import bars_of_pier
from slabengine.walls.piers import piers_of
from slabengine.walls.planes import walls_of
from slabengine.walls.section import biaxial_strength
from slabengine.walls.together import designed_pier
from tests.floors import C28

STOREYS, HEIGHT = 3, 9.0
LINES = {
    "west": ((0, -0.1), (0, 3.1)),
    "east": ((6, 3.1), (6, -0.1)),
    "south": ((0.1, 0), (5.9, 0)),
    "north": ((0.1, 3), (5.9, 3)),
}
BOX, CHANNEL = tuple(LINES), ("west", "east", "south")
BAR = math.pi * 0.012**2 / 4


@cache
def solved(names, angle=0.0, span=0.0):
    """Walls of 200 mm round 6 x 3 m, under slabs that may `span` on to a wall in the west."""
    lines = {name: LINES[name] for name in names}
    lines |= {"far": ((-span, -0.1), (-span, 3.1))} if span else {}
    slab = SlabRegion("slab", box(-0.1 - span, -0.1, 6.1, 3.1), 0.2, C28)
    floors = []
    for level in range(1, STOREYS + 1):
        above = 3.0 if level < STOREYS else None
        walls = tuple(Wall(x, *ends, 0.2, 3.0, above, concrete=C28) for x, ends in lines.items())
        floor = Floor(str(level), (slab,), walls=walls, elevation=3.0 * level)
        floors.append(replace(floor, placement=Placement((2.0, 1.0), angle)))
    model = Building(tuple(floors))
    outcome = check_building(model, method="fem", mesh_size=1.2, members=False)
    return (
        model,
        outcome,
        lateral_model(model, get_code("aci318-11").loading.modulus, LateralOptions()),
    )


def shaken(names, force, code="aci318-11", ductility="ordinary", signs=False, angle=0.0, **more):
    """The lowest storey of each wall, with a force on the roof along the west and east walls."""
    model, outcome, lateral = solved(names, angle, more.pop("span", 0.0))
    forces = np.zeros((STOREYS, 3))
    towards = angle + more.pop("skew", 0.0)
    forces[-1, :2] = force * np.array([-math.sin(towards), math.cos(towards)])
    response = lateral.static(forces)
    response = response if signs else response.map(np.abs)
    earthquake = EarthquakeActions(lateral, response, ("Ey",), not signs, ductility, drift_factor=6)
    floors = {each.floor.name: each for each in outcome.floors}
    structure = LoadedBuilding(replace(model, **more), get_code(code), floors, earthquake)
    return {each.member.id: each for each in structure.members if each.member.floor == "1"}


def pier_of(loaded):
    return piers_of(walls_of(loaded.structure).planes_of(loaded)[0])[0]


def design_of(loaded):
    return designed_pier(pier_of(loaded), bars_of_pier(loaded, pier_of(loaded)))


def checks(loaded):
    return {each.key: each for each in check_wall(loaded).checks}


def cages(**spacings):
    """Bars of 12 mm at each face."""
    sets = {name: (GivenSet(0.012, spacing=each),) for name, each in spacings.items()}
    return tuple(GivenCage(name, bars) for name, bars in sets.items())


@pytest.mark.parametrize(
    ("code", "wall", "width"),
    [
        ("nsr10", "west", 0.25 * HEIGHT),
        ("ntc-bc", "west", 0.25 * HEIGHT),
        ("e060", "west", 0.10 * HEIGHT),
        ("nsr10", "south", 0.2 + 2.8 / 2),  # half way to the north wall, and the corner
    ],
)
def test_a_flange_works_over_a_share_of_the_height_or_half_way_to_the_next_web(code, wall, width):
    flanges = flanges_of(pier_of(shaken(BOX, 100.0, code)[wall]))
    assert [each.last - each.first for each in flanges] == approx([width] * 2)


@pytest.mark.parametrize("signs", [False, True])
@pytest.mark.parametrize("names", [BOX, CHANNEL])
def test_sections_that_make_up_a_core_hold_its_overturning_moment(names, signs, monkeypatch):
    """With flanges that meet half way, each takes half of F·H, and no axial load."""
    monkeypatch.setattr(type(get_code("aci318-11").walls), "flange_width", lambda *_: 9.0)
    for wall in ("west", "east"):
        pier = pier_of(shaken(names, 100.0, signs=signs)[wall])
        sway = flanged_pier(pier, flanges_of(pier)).sway
        assert np.abs(sway[..., 1]).max() == approx(100 * HEIGHT / 2, rel=0.04)
        assert np.abs(sway[..., 0]).max() < 8  # of the 290 kN in a flange
    assert np.abs(whole_core(pier).sway).max(axis=(0, 1)) == approx([0, 900, 0], abs=30)


def by_hand(axial, flange, sense):
    """Mn and c of an L: a web of 3.2 m, and a flange at the end that `sense` = 1 compresses.

    Both are 200 mm thick, with 12 mm at 200 mm on each face, which is taken as a sheet of steel.
    As they are drawn, the web has 17 pairs of bars in place of 16, and 0.9 m of flange has 5.
    """
    y = (np.arange(3200) + 0.5) / 1000  # from the compressed end
    widths = 0.2 + flange * ((y if sense > 0 else 3.2 - y) < 0.2)
    steel = 2 * BAR * (17 / 3200 + 5 / 200 * (widths > 0.2))
    centroid = widths @ y / widths.sum()
    for depth in np.arange(0.02, 3.2, 0.002):
        block = 0.85 * 28_000 * (y < 0.85 * depth)
        forces = block * widths / 1000
        forces = forces + steel * (np.clip(600_000 * (1 - y / depth), -420_000, 420_000) - block)
        if forces.sum() >= axial:
            return forces @ (centroid - y), depth
    raise AssertionError


def test_a_flange_in_tension_deepens_the_neutral_axis_and_raises_the_capacity_shear():
    walls = shaken(CHANNEL, 900.0, "e060", cages=cages(west=0.2, east=0.2, south=0.2))
    designed = design_of(walls["west"])
    section = designed.cross.flanges.section(designed.pier, designed.bars)
    pulled = section.shaken(1)  # its far end is compressed, and its flange stretched
    strength, depth = by_hand(pulled[:, 0].max(), 0.9, -1)
    found = checks(walls["west"])
    assert found["boundary_element"].values["c"].value == approx(depth, rel=0.03)
    assert depth > 1.1 * by_hand(pulled[:, 0].max(), 0.0, -1)[1]
    ratio = found["wall_shear"].values["Mn/Mu"].value
    assert ratio == approx(strength / np.abs(pulled[:, 1]).max(), rel=0.02)


def test_flanges_carry_a_web_that_fails_alone_but_not_past_their_own_strength():
    bars = cages(west=0.4, east=0.4, south=0.1, north=0.1)
    sound, weak = (checks(shaken(BOX, force, cages=bars)["west"]) for force in (1900.0, 2900.0))
    # The box is nearly plastic: its flange of 2.25 m yields on an arm of 3 m, and its web on half.
    flange, web = (2 * BAR * 420_000 * each for each in (2.25 / 0.1, 3.2 / 0.4))
    found = sound["axial_flexure"]
    axial, moment = (found.values[name].value for name in ("φPn", "φMn"))
    assert found.status == "pass" and "flanges" in found.title
    assert moment == approx(0.9 * (3.0 * flange + 1.55 * web) + 1.5 * axial, rel=0.04)
    assert weak["axial_flexure"].status == weak["axial_flexure:flanged"].status == "fail"


@pytest.mark.parametrize("code", ["aci318-19", "nsr10", "e060", "ntc-bc"])
def test_a_designed_core_passes_with_its_flanges_however_it_is_turned(code):
    ratios = []
    for angle in (0.0, 0.9):
        found = checks(shaken(CHANNEL, 1100.0, code, "special", angle=angle)["west"])
        assert {each.status for each in found.values()} == {"pass"}
        assert {"axial_flexure:flanged", "axial_flexure:core"} <= set(found)
        ratios.append({key: each.ratio for key, each in found.items()})
    assert ratios[1] == approx(ratios[0], rel=0.02, abs=0.005)


def test_a_flange_in_compression_is_confined_with_the_end_of_its_web():
    """With nearly half of the box's squash load, c is far past its flanges."""
    loads = tuple(Upright(name, 2200 * math.dist(*ends)) for name, ends in LINES.items())
    walls = shaken(BOX, 300.0, "nsr10", "special", uprights=loads)
    assert len(design_of(walls["west"]).need.flanges) == 2
    assert design_of(walls["south"]).cross.confined == approx(0.25 * HEIGHT)
    hoops = [each for each in check_wall(walls["south"]).design.bars if each.role == "tie"]
    assert hoops[0].zone >= 0.25 * HEIGHT
    light = shaken(BOX, 300.0, "nsr10", "special")
    assert design_of(light["south"]).need.zone == 0


def test_a_quarter_of_a_walls_surface_agrees_with_the_whole():
    code, random = get_code("aci318-19"), np.random.default_rng(3)
    law = code.columns.law(code.members, C28, Steel())
    for length, thickness in ((1.6, 0.25), (6.0, 0.15)):
        bars = tuple((x, 4e-4) for x in np.linspace(0.05 - length / 2, length / 2 - 0.05, 12))
        offset = thickness / 2 - 0.04
        places = tuple((x, side * offset, area / 2) for x, area in bars for side in (-1, 1))
        outline = box(-length / 2, -thickness / 2, length / 2, thickness / 2)
        whole = interaction_surface(ReinforcedSection(outline, places), law)
        axial = random.uniform(-0.8 * whole.max_tension, 0.95 * whole.max_axial, 40)
        turn = random.uniform(0, np.pi / 2, 40)
        ways = np.column_stack([length * np.cos(turn), thickness * np.sin(turn)])
        moments = (whole.moment(axial, ways) / np.linalg.norm(ways, axis=1)) * ways.T
        ratios = biaxial_strength(length, thickness, bars, offset, law).ratio(axial, *moments)
        assert ratios.min() > 0.99 and ratios.max() < 1.05


def test_bending_in_and_out_of_plane_that_each_pass_do_not_pass_together():
    light = (GivenCage("far", (GivenSet(0.008, spacing=0.25),)),)
    trials = (checks(shaken(BOX, force, span=7.0, cages=light)["far"]) for force in (500, 800))
    force = np.interp(0.998, [each["axial_flexure"].ratio for each in trials], (500, 800))
    found = checks(shaken(BOX, force, span=7.0, cages=light)["far"])
    assert found["axial_flexure"].status == found["out_of_plane"].status == "pass"
    assert found["out_of_plane:biaxial"].ratio > 1
    assert found["out_of_plane:biaxial"].status == "conditional"
    designed = checks(shaken(BOX, force, span=7.0)["far"])
    assert {each.status for each in designed.values()} == {"pass"}


def test_under_the_ntc_a_squat_wall_keeps_the_moment_of_its_base(monkeypatch):
    """The south wall has hw/lw = 9/5.8."""
    for aspect, share in ((1.2, 0.0), (1.6, 1.0)):
        monkeypatch.setattr(type(get_code("ntc-bc").walls), "unreduced_aspect", aspect)
        south = shaken(BOX, 100.0, "ntc-bc")["south"]
        assert pier_of(south.above).envelope_share == share


def test_legs_get_more_bars_where_the_sections_that_they_make_need_them(monkeypatch):
    def failing():
        found = (each for wall in shaken(BOX, 1600.0).values() for each in checks(wall).values())
        return {each.key for each in found if each.status != "pass"}

    assert failing() == set()
    monkeypatch.setattr("slabengine.walls.together._lower_ratios", lambda designs: {})
    assert set() < failing() <= {"axial_flexure:flanged", "axial_flexure:core"}


def test_a_cross_wall_that_starts_on_a_floor_is_no_flange_there():
    model, outcome, _ = solved(CHANNEL)
    floors = {each.floor.name: each for each in outcome.floors}
    lowest = floors["1"].floor
    floors["1"] = replace(floors["1"], floor=replace(lowest, walls=lowest.walls[:2]))
    structure = LoadedBuilding(model, get_code("nsr10"), floors)
    west = {x.member.floor: pier_of(x) for x in structure.members if x.member.id == "west"}
    assert [len(flanges_of(west[floor])) for floor in "123"] == [0, 0, 1]


def test_a_stub_at_the_end_of_a_wall_is_confined_only_as_its_flange(monkeypatch):
    """400 x 200 mm under 600 kN has c of over 600/(0.85·0.85·28000·0.2) = 148 mm, and the limit
    for a wall so short is 400/(600·0.007) = 95 mm."""
    monkeypatch.setitem(LINES, "stub", ((0.1, 3), (0.5, 3)))
    monkeypatch.setattr("slabengine.idealise.is_short", lambda *_: False)  # it stays a wall
    walls = shaken((*CHANNEL, "stub"), 100.0, "nsr10", "special", uprights=(Upright("stub", 600),))
    need = design_of(walls["stub"]).need
    assert need.check.values["c"].value > 0.148
    assert need.zone == design_of(walls["west"]).need.zone == 0


@pytest.mark.parametrize("largest", [12, 1])
def test_two_webs_cannot_both_count_each_other_s_bars(largest, monkeypatch):
    """A cross of two 3 m walls, pushed at 45°. Each has steel for T, and with the other as its
    flange it resists about (2·T + P)·L/2. Bent both ways, the compression is shared between two
    tips, which halves that, however many more walls are joined to them."""
    for module in ("together", "flanged"):
        monkeypatch.setattr(f"slabengine.walls.{module}.LARGEST_CORE", largest)
    monkeypatch.setitem(LINES, "a", ((1.5, 1.5), (4.5, 1.5)))
    monkeypatch.setitem(LINES, "b", ((3, 0), (3, 3)))
    walls = shaken(("a", "b"), 300.0, signs=True, skew=math.pi / 4, cages=cages(a=0.3, b=0.3))
    found = checks(walls["a"])
    flanged, core = (found[f"axial_flexure:{name}"] for name in ("flanged", "core"))
    assert (flanged.status, found["axial_flexure"].status) == ("pass", "fail")
    assert core.ratio == approx(2 * flanged.ratio, rel=0.05)
