"""Corbels, from a column's body or the settings to their checks."""

from dataclasses import replace

import numpy as np
import pytest
import shapely
from pytest import approx

from ifc_samples.bays import Bays
from ifc_samples.builder import Builder
from ifc_samples.document import Drawing
from ifc_samples.solids import Prism, rectangle
from ifcslab.errors import InputError
from ifcslab.run import open_models, read_models
from ifcslab.settings import load_settings
from slabengine.building import check_building
from slabengine.codes import get_code
from slabengine.codes.rules.loading import Combination
from slabengine.corbels import check_corbels
from slabengine.earthquake import analyse_earthquake
from slabengine.member_checks import with_members
from slabengine.members import LoadedBuilding
from slabengine.members.corbels import LoadedCorbel, corbel_bending
from slabengine.model import DEAD, LIVE
from slabengine.model.corbels import Corbel
from slabengine.walls.concentrated import corbels_on
from slabengine.walls.planes import walls_of

OUTWARDS = shapely.box(-0.5, -0.2, -0.2, 0.2)
LOADED = {"name": "Column A1", "dead": "100 kN", "live": "50 kN"}


def model(projection=OUTWARDS, levels=(1.5, 2.0), beam=False):
    builder, bays = Builder("corbel", Drawing()), Bays((1, 1), (5.0, 5.0))
    concrete = builder.concrete("Concrete 28 MPa", 28)
    storeys = bays.start(builder, 1, 3.0)
    for name, at in bays.crossings():
        parts = [Prism(rectangle(at, 0.4), 0.0, 3.0)]
        parts += [Prism(projection, *levels)] * (name == "A1")
        builder.element("IfcColumn", f"Column {name}", storeys[0], parts, concrete)
    builder.slab(storeys[1], bays.outline(0.2), 0.2, material=concrete)
    if beam:
        builder.beam("Beam", storeys[1], (0.2, 0), (4.8, 0), 0.3, 0.5, material=concrete)
    return builder.finish()


def read(file, *entries):
    return read_models(open_models(file), load_settings({"corbels": list(entries)})).building


def checked(building, floors=()):
    floors = {each.floor.name: each for each in floors}
    return list(check_corbels(LoadedBuilding(building, get_code("aci318-19"), floors)))


def test_a_corbel_is_found_in_a_columns_body_and_a_capital_is_not():
    (corbel,) = (part for part in read(model()).parts if isinstance(part, Corbel))
    assert (corbel.reach, corbel.width, corbel.depth, corbel.tip_depth) == approx(
        (0.3, 0.4, 0.5, 0.5)
    )
    (result,) = checked(read(model()))
    assert result.status == "not_checked" and "[[corbels]]" in result.checks[0].note
    assert checked(read(model(rectangle((0, 0), 1.0), (2.5, 2.8)))) == []


def test_a_stated_load_is_designed_for_and_goes_down_the_column():
    building = read(model(), LOADED)
    (result,) = checked(building)
    own = 0.3 * 0.4 * 0.5 * result.member.concrete.unit_weight
    assert result.status == "pass"
    assert result.checks[0].demand == approx(1.2 * (100 + own) + 1.6 * 50)
    assert sum(each.live for each in building.uprights) == approx(50)


def test_weak_bars_or_too_much_load_fail():
    for change in ({"bars": "2 x 10 mm"}, {"ties": "6 mm @ 250 mm"}, {"dead": "900 kN"}):
        assert checked(read(model(), LOADED | change))[0].status == "fail"


@pytest.mark.parametrize(("thickness", "status"), [(0.15, "fail"), (0.5, "pass")])
def test_designed_bars_need_room_for_their_hooks_in_the_support(thickness, status):
    """No hook is shorter than 150 mm, and the cover is 40 mm."""
    builder = Builder("corbel", Drawing())
    ground, level = builder.storeys(1, 3.0)
    builder.slab(level, shapely.box(-1.5, -1.5, 5.0, 5.5), 0.2)
    for y in (0.0, 4.0):
        builder.wall(f"Wall {y:g}", ground, (-1.5, y), (5.0, y), thickness, 2.8)
    sizes = {"name": "Wall 0", "width": "400 mm", "depth": "450 mm", "reach": "300 mm"}
    (result,) = checked(read(builder.finish(), LOADED | sizes))
    found = next(each for each in result.checks if each.kind == "anchorage")
    assert (result.status, found.capacity) == (status, approx(thickness - 0.04))


def test_a_beam_that_sits_on_a_corbel_loads_it():
    building = read(model(shapely.box(0.2, -0.2, 0.5, 0.2), (2.1, 2.5), beam=True))
    floors = check_building(building, method="fem", mesh_size=0.9, members=False).floors
    (result,) = checked(building, floors)
    reaction = next(each for each in floors[0].plate.reactions if each.id == result.member.id)
    assert 0.3 < result.checks[0].demand / (1.2 * reaction.dead + 1.6 * reaction.live) < 1.05


def bending(*corbels, held=True):
    return list(corbel_bending(corbels, Combination(1.0, 1.0), 4.0, held))


def at_level(level, forces, side=1.0, tension=0.0):
    sizes = {"width": 0.4, "reach": 0.3, "tip_depth": 0.3, "bottom": 0.0, "top": 0.3}
    corbel = Corbel(id="C", outline=OUTWARDS, tension=tension, **sizes)
    return LoadedCorbel(corbel, level, forces, np.array([side / 2, 0]), np.array([side, 0]))


def test_a_corbel_bends_its_column_as_the_beam_tables_give():
    couple = at_level(0.5, {DEAD: 160.0})  # M = 80 at half of L = 4
    head, over, under = bending(couple)[:3]
    # Propped: R = 9·M/(8·L), and M/8 at the fixed end.
    assert [x.moment[0] for x in (head, over, under)] == approx([0, -45, 35])
    assert (head.foot[0], head.shear[0]) == approx((-10, -22.5))
    head, over, under = bending(couple)[-3:]  # fixed: M/4 at each end
    assert [head.foot[0], *(x.moment[0] for x in (head, over, under))] == approx([-20, 20, -40, 40])
    assert bending(couple, held=False)[0].foot[0] == approx(80)
    head, _, under = bending(at_level(0.5, {}, tension=16.0))[:3]  # 3·H·L/16, 5·H·L/32, 11·H/16
    assert (head.foot[0], under.moment[0], under.shear[0]) == approx((12, -10, 11))


def test_live_load_on_one_of_two_corbels_bends_the_column():
    pair = (at_level(1.0, {DEAD: 100.0, LIVE: 60.0}, side) for side in (1.0, -1.0))
    moments = [each.moment[0] for each in bending(*pair)]
    assert (moments[0], min(moments), max(moments)) == approx((0, -30, 30))


def member_of(building, floors, element):
    members = with_members(floors, building, get_code("aci318-19")).members
    return next(m for m in members if m.member.id == element and m.member.kind != "corbel")


def without_corbels(building):
    """Their loads still go down."""
    return replace(building, parts=())


def test_a_corbels_moment_can_fail_its_column():
    entry = LOADED | {"dead": "300 kN", "live": "150 kN"}
    settings = {"corbels": [entry], "elements": [{"name": "Column A1", "bars": "4 x 16 mm"}]}
    building = read_models(open_models(model()), load_settings(settings)).building
    floors = check_building(building, method="fem", mesh_size=0.9, members=False)
    bent, straight = (
        next(
            c for c in member_of(b, floors, building.parts[0].id).checks if c.key == "axial_flexure"
        )
        for b in (building, without_corbels(building))
    )
    assert (bent.status, straight.status) == ("fail", "pass")
    assert abs(bent.details["Mux_kNm"]) > 600 * 0.4 / 2  # one side of a couple has half or more


def test_a_corbels_moment_bends_its_wall_out_of_plane():
    builder = Builder("corbel", Drawing())
    ground, level = builder.storeys(1, 3.0)
    builder.slab(level, shapely.box(-1.5, -1.5, 5.0, 5.5), 0.2)
    for y in (0.0, 4.0):
        builder.wall(f"Wall {y:g}", ground, (-1.5, y), (5.0, y), 0.2, 2.8)
    sizes = {"name": "Wall 0", "width": "400 mm", "depth": "450 mm", "reach": "300 mm"}
    building = read(builder.finish(), LOADED | sizes)
    floors = check_building(building, method="fem", mesh_size=0.9, members=False)
    bent, straight = (
        next(
            c for c in member_of(b, floors, building.parts[0].id).checks if c.key == "out_of_plane"
        )
        for b in (building, without_corbels(building))
    )
    moment = 200 * (0.1 + 0.2) / (0.4 + 4 * 0.2)
    assert straight.values["mu"].value < moment / 4
    assert moment <= bent.values["mu"].value < 1.3 * moment


def on_a_stub(material="Concrete", **settings):
    """A column of 300 mm stands 400 mm from the axis of a wall of 300 mm, on a stub."""
    builder = Builder("corbel", Drawing())
    storeys = builder.storeys(2, 3.0)
    for level in storeys[1:]:
        builder.slab(level, shapely.box(-0.2, -0.2, 4.2, 3.2), 0.2)
    for x in (0, 4):
        builder.column("Column", storeys, rectangle((x, 3), 0.4), short=0.2)
    builder.wall("Wall", storeys[0], (0, 0), (4, 0), 0.3, 2.8, material=material)
    builder.beam("Stub", storeys[1], (2, 0), (2, 0.8), 0.3, 0.5)
    builder.element("IfcColumn", "Post", storeys[1], [Prism(rectangle((2, 0.4), 0.3), 3.0, 5.8)])
    return read_models(open_models(builder.finish()), load_settings(settings)).building


def test_a_column_on_a_walls_corbel_loads_both_and_leaves_no_doubt_on_the_floor():
    building = on_a_stub()
    assert not building.floors[0].doubts
    assert any("corbels" in each for each in on_a_stub("Brick masonry").floors[0].doubts)
    outcome = check_building(building, method="fem", mesh_size=1.0)
    (corbel,) = (each for each in outcome.members if each.member.kind == "corbel")
    wall, post = (
        next(x for x in outcome.members if x.member.id == name and x is not corbel)
        for name in (corbel.member.id, corbel.member.carries)
    )
    load = 1.2 * post.load[0] + 1.6 * post.load[1]
    tie = next(each for each in corbel.checks if each.key == "corbel_tie").values
    shear = load + 1.2 * 0.3 * 0.65 * 0.5 * corbel.member.concrete.unit_weight
    assert tie["Vu"].value == approx(shear)
    foot = tie["Mc"].value if "Mc" in tie else 0.0
    assert tie["Mu"].value == approx(shear * 0.25 + tie["Nuc"].value * 0.05 + foot)
    strip = next(each for each in wall.checks if each.key == "out_of_plane")
    assert strip.values["mu"].value >= load * 0.4 / (0.3 + 4 * 0.3)


def test_a_corbel_takes_the_earthquake_in_the_column_on_it():
    building, code = on_a_stub(), get_code("aci318-19")
    floors = check_building(building, method="fem", mesh_size=1.0, members=False).floors
    site = load_settings({"lateral": {"spectrum": [[0, 0.3], [9, 0.3]]}}).lateral.options()
    actions = analyse_earthquake(building, code, site).actions
    structure = LoadedBuilding(building, code, {x.floor.name: x for x in floors}, actions)
    (result,) = check_corbels(structure)
    post = next(x for x in structure.members if x.member.id == result.member.carries)
    tie = next(each for each in result.checks if each.key == "corbel_tie").values
    shaken = np.abs(post.sway.foot[:, 1]).max()
    assert tie["Mc"].value == approx(shaken, abs=np.abs(post.forces.foot[0, 1]) + 1e-6)
    assert tie["Mc"].value > 0.5 * shaken > 1
    # The wall takes P·e, with e = 0.4 m, and that same moment.
    wall = next(x for x in structure.members if x.member.id == result.member.id)
    (on_wall,) = corbels_on(walls_of(structure).planes_of(wall)[0])
    seismic = code.loading.seismic[0]
    couple = on_wall.load.factored(seismic) * 0.4
    assert on_wall.moments(seismic, 3.0)[1] == approx(couple + tie["Mc"].value)


def test_a_stated_load_reaches_a_column_that_holds_no_floor_and_its_footing():
    def loads(*entries):
        builder, bays = Builder("corbel", Drawing()), Bays((1, 1), (5.0, 5.0))
        ground, level = bays.start(builder, 1, 3.0)
        for name, at in (*bays.crossings(), ("Z1", (9.0, 0.0)), ("Z2", (14.0, 0.0))):
            builder.column(f"Column {name}", [ground, level], rectangle(at, 0.4), short=0.2)
            builder.footing(f"Pad {name}", ground, rectangle(at, 2.0), 0.5)
        builder.slab(level, bays.outline(0.2), 0.2)
        builder.beam("Gantry", level, (8.8, 0), (14.2, 0), 0.3, 0.2)
        building = read(builder.finish(), *entries)
        pads = (part for part in building.parts if part.kind == "footing")
        on_pads = sum(load.live for pad in pads for load in pad.loads)
        return sum(each.carries.live for each in building.under_no_floor), on_pads

    sizes = {"name": "Column Z1", "width": "400 mm", "depth": "450 mm", "reach": "300 mm"}
    assert np.subtract(loads(LOADED | sizes), loads()) == approx((50, 50))


def test_a_corbel_can_be_stated_whole():
    sizes = {"name": "Column B2", "width": "350 mm", "depth": "450 mm", "reach": "300 mm"}
    assert [each.status for each in checked(read(model(), LOADED, LOADED | sizes))] == ["pass"] * 2
    with pytest.raises(InputError, match="no element with a corbel"):
        read(model(), LOADED | {"name": "Column B2"})
    with pytest.raises(InputError, match="reach as far as its arm"):
        read(model(), LOADED | {"arm": "400 mm"})
    with pytest.raises(InputError, match="together"):
        read(model(), LOADED | {"width": "400 mm"})
