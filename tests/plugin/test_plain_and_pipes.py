"""Plain walls and arches, the end of a hinge, and pipes in columns, walls and beams."""

import math
from dataclasses import replace
from functools import cache

import numpy as np
import pytest
from pytest import approx
from shapely import box

from ifc_samples import Builder, Prism, Round, rectangle
from ifcslab.errors import InputError
from ifcslab.run import open_models, read_models, run_check
from ifcslab.settings import load_settings
from ifcslab.writing.outputs import write_outputs
from slabengine.codes import get_code
from slabengine.member_checks import with_members
from slabengine.model import Upright
from slabengine.units import KGF_CM2

PLAIN = {"name": "Wall", "plain": True}
BASE = {
    "code": "ntc-bc",
    "method": "fem",
    "analysis": {"mesh_size": "0.9 m"},
    "materials": {"fc": "280 kgf/cm2", "fy": "4200 kgf/cm2"},
    "elements": [PLAIN],
}
NOMINAL = 0.8 * 280  # fc*
ARCH = {"name": "Slab", "plain": True, "thickness": "300 mm"}


def room(pipes=()):
    """A slab from a wall at x = 0 to a beam on two columns. Pipes are (start, end, diameter)."""
    builder = Builder("room")
    ground, level = builder.storeys(1, 3.0)
    builder.slab(level, box(-0.1, -0.2, 4.2, 4.2), 0.2, name="Slab")
    builder.wall("Wall", ground, (0, -0.2), (0, 4.2), 0.2, 2.8)
    for y in (0, 4):
        builder.column(f"Column {y}", [ground, level], rectangle((4, y), 0.4))
    builder.beam("Beam", level, (4, 0), (4, 4), 0.3, 0.6)
    for start, end, diameter in pipes:
        length, new = math.dist(start, end), builder.document.new
        body = [Prism(Round((0, 0), diameter), 0, length)]
        pipe = builder.element("IfcPipeSegment", "Pipe", level, body)
        axis = np.subtract(end, start) / length
        lying = new("IfcAxis2Placement3D", builder.document.point(start))
        ways = axis, np.cross(axis, (0.6, 0.48, 0.64))
        lying.Axis, lying.RefDirection = (new("IfcDirection", tuple(x.tolist())) for x in ways)
        pipe.ObjectPlacement = new("IfcLocalPlacement", None, lying)
        pipe.Representation.Representations[0].Items[0].SweptArea.Position = None
    return builder.finish()


@cache
def checked(plain=True):
    return run_check(room(), BASE if plain else BASE | {"elements": []})


def members(kind, settings, model=None):
    """Of one kind, by the host's kind or their number, on the floor that is already solved."""
    stated, run = load_settings(BASE | {"elements": []} | settings), checked(False)
    building = read_models(open_models(model) if model else run.files, stated).building
    parts = replace(run.reading.building, parts=building.parts)
    found = with_members(run.outcome, parts, get_code(stated.code)).members
    own = enumerate(each for each in found if each.member.kind == kind)
    return {getattr(each.member, "host", number): each for number, each in own}


def by_name(result):
    return {check.key.split(":")[-1]: check for check in result.checks}


def plain_wall(code, load=0.0):
    run = checked()
    wall, building = run.outcome.floors[0].floor.walls[0], run.reading.building
    uprights = [x for x in building.uprights if x.id != wall.id]
    building = replace(building, uprights=(*uprights, Upright(wall.id, load)))
    found = with_members(run.outcome, building, get_code(code)).members
    return next(each for each in found if each.member.id == wall.id)


def test_a_plain_wall_is_hinged_has_no_bars_and_reaches_the_outputs(tmp_path):
    wall = plain_wall("ntc-bc", 60.0)
    assert wall.status == "pass" and not wall.design.bars
    assert any("joints" in note for note in wall.design.notes)
    assert all(each.kind != "wall_bending" for each in checked().outcome.floors[0].checks)
    assert write_outputs(checked(), tmp_path, "json,html,dxf,rebar")


def test_a_plain_wall_has_the_stresses_of_the_ntc():
    """(13.4): 0.7·0.65·224·(1 − (280/640)²) = 82.41 kgf/cm², or 7111 kN on 4.4 x 0.2 m."""
    sound, crushed = (by_name(plain_wall("ntc-bc", load)) for load in (4000.0, 5600.0))
    axial = sound["axial_flexure"]
    assert axial.capacity == approx(82.41 * KGF_CM2, rel=1e-3)
    assert axial.details["max_axial_kN"] == approx(7111, rel=1e-3)
    assert sound["face"].capacity == approx(1.2 * 0.65 * NOMINAL * KGF_CM2)
    assert sound["face"].demand == approx(axial.demand * (1 + 6 * 2 / 20))
    assert (axial.status, crushed["axial_flexure"].status) == ("pass", "fail")


def test_nsr10_adds_the_shares_of_a_plain_walls_load_and_moment():
    found, fc = by_name(plain_wall("nsr10", 3000.0)), 280 * KGF_CM2
    stress = found["axial_flexure"].demand
    squash, face = 0.6 * 0.6 * fc * (1 - (2.8 / 6.4) ** 2), 0.6 * 0.85 * fc
    assert found["face"].ratio == approx(stress / squash + 0.6 * stress / face)  # with e = h/10
    assert found["plain"].demand == approx(0.14)
    assert plain_wall("ec2").status == "not_checked"


def test_a_plain_wall_is_no_shear_wall():
    lateral = {"spectrum": [[0, 1.5], [3, 1.5]], "drift_factor": 4, "drift_limit": 0.01}
    run = run_check(room(), BASE | {"lateral": lateral | {"detailing": "special"}})
    found = by_name(next(each for each in run.outcome.members if each.member.kind == "wall"))
    assert found["earthquake"].status == found["overturning"].status == "fail"
    assert found["overturning"].capacity == approx(found["overturning"].values["Pu"].value * 2.2)


def test_a_plain_arch_has_the_stresses_of_a_hand_calculation():
    """On 1 x 0.3 m, 300 kN give 1000 kPa, and 30 kN·m give 2000."""
    arch = ARCH | {"axial": "300 kN", "moment": "30 kN*m", "shear": "45 kN", "length": "4.8 m"}
    entries = [arch, arch | {"moment": "45 kN*m"}, ARCH | {"moment": "1 kN*m"}]
    sound, cracked, bent = members("section", {"sections": entries}).values()
    found, root = by_name(sound), 0.65 * math.sqrt(NOMINAL) * KGF_CM2
    sides = {name: (check.demand, check.capacity) for name, check in found.items()}
    assert sides["flexure"] == approx((1000, 1.7 * root))
    assert sides["one_way_shear"] == approx((150, 0.2 * root))
    assert sides["axial_flexure"] == approx((1000, 0.7 * 0.65 * NOMINAL * KGF_CM2 * 0.75))
    assert (sound.status, cracked.status, bent.status) == ("pass", "fail", "fail")


def test_the_bars_of_a_hinge_need_room_for_their_hooks_in_an_end_column():
    """NTC 7.4.5.1 and 5.1.2.2: 0.8·0.076·2·4200/√280 = 30.5 cm, from the outside of the core."""
    beam = {"name": "Beam", "thickness": "500 mm", "width": "300 mm", "cover": "40 mm"}
    beam |= {"bars": "3 x 20 mm", "moment": "100 kN*m", "ties": "10 mm @ 100 mm", "hinge": True}
    entries = [beam | {"end_column": depth} for depth in ("450 mm", "350 mm")]
    deep, shallow = (
        by_name(x)["anchorage"] for x in members("section", {"sections": entries}).values()
    )
    assert deep.capacity - deep.demand == approx(0.45 - 0.05 - 0.04 - 0.305, abs=0.002)
    assert (deep.status, shallow.status) == ("pass", "fail")


def test_stated_pipes_take_at_most_four_per_cent_of_a_column():
    for count, status in ((3, "pass"), (4, "fail")):
        entry = {"name": "Column 0", "pipes": {"diameter": "50 mm", "count": count}}
        result = members("pipe", {"code": "nsr10", "elements": [entry]})["column"]
        assert by_name(result)["share"].demand == approx(count * math.pi * 0.025**2 / 0.16)
        assert result.status == status
    entry["pipes"]["count"] = 1
    assert by_name(members("pipe", {"elements": [entry]})["column"])["upright"].status == "fail"


def test_stated_pipes_in_a_wall_and_a_beam_are_held_to_a_third_of_their_width():
    entry = {"name": ["Wall", "Beam"], "pipes": {"diameter": "80 mm", "spacing": "250 mm"}}
    found = members("pipe", {"elements": [entry]})
    wall, beam = by_name(found["wall"]), by_name(found["beam"])
    assert (wall["size"].ratio, beam["size"].ratio) == approx((1.2, 0.8))
    assert (wall["cover"].capacity, beam["spacing"].ratio) == approx((0.06, 0.96))
    assert all(0.001 < each["steel"].capacity < 0.01 for each in (wall, beam))


def test_modelled_pipes_count_where_they_run_in_a_member_but_not_where_they_pass_through_a_wall():
    pipes = [
        ((0.0, 1.0, 0.0), (0.0, 1.0, 3.5), 0.05),  # up the wall
        ((0.06, 1.1, 0.5), (0.06, 1.1, 2.0), 0.05),
        ((-1.0, 2.0, 1.0), (1.0, 2.0, 1.0), 0.15),  # through it
        ((4.0, 0.5, 2.55), (4.0, 3.5, 2.55), 0.11),  # along the beam
        ((3.0, 2.0, 2.6), (5.0, 2.0, 2.6), 0.15),  # through it
        ((4.05, 0.0, -1.0), (4.05, 0.0, 2.0), 0.06),  # up a column, and across it
        ((3.0, -0.1, 1.0), (5.0, -0.1, 1.0), 0.02),
        ((3.7, 4.0, 0.0), (3.7, 4.0, 2.0), 0.1),  # beside the other
    ]
    found = members("pipe", {"code": "nsr10"}, room(pipes))
    assert {host: len(x.member.pipes) for host, x in found.items()} == {
        "wall": 2, "beam": 2, "column": 2,
    }  # fmt: skip
    wall, beam, column = (by_name(found[host]) for host in ("wall", "beam", "column"))
    assert wall["cover"].capacity == approx(0.015)
    assert wall["spacing"].capacity == approx(math.hypot(0.1, 0.06), abs=1e-4)
    assert (beam["size"].ratio, beam["cover"].capacity) == approx((1.1, 0.095))
    assert column["share"].demand == approx((math.pi * 0.03**2 + 0.02 * 0.4) / 0.16)


@pytest.mark.parametrize(
    ("start", "end", "diameter", "beside", "least"),
    [
        ((3.0, 2.0, 2.7), (5.0, 2.0, 2.7), 0.15, 0.225, 0.2),
        ((3.0, 0.5, 2.65), (5.0, 0.5, 2.65), 0.3, 0.1, 0.2),
        ((4.05, 2.0, 2.0), (4.05, 2.0, 3.5), 0.11, 0.045, 0.1),
    ],
)
def test_a_pipe_through_a_beam_keeps_within_its_middle_third(start, end, diameter, beside, least):
    """The beam is 300 mm wide, from level 2.4 to 3.0. A thin conduit counts for nothing."""
    conduit = (3.0, 3.0, 2.9), (5.0, 3.0, 2.9), 0.025
    beam = members("pipe", {}, room([(start, end, diameter), conduit]))["beam"]
    (check,) = beam.checks
    assert (check.capacity, check.demand) == approx((beside, least))
    assert beam.status == ("pass" if beside > least else "conditional")


def test_pipes_that_share_only_a_short_length_of_a_column_add_up_there():
    low, high = ((3.9, 0.0, 0.0), (3.9, 0.0, 1.6), 0.08), ((4.1, 0.0, 1.2), (4.1, 0.0, 2.8), 0.08)
    column = members("pipe", {"code": "nsr10"}, room([low, high]))["column"]
    assert by_name(column)["share"].demand == approx(2 * math.pi * 0.04**2 / 0.16)
    assert column.status == "fail"


@pytest.mark.parametrize(
    ("settings", "words"),
    [
        ({"elements": [PLAIN | {"bars": "12 mm @ 200 mm"}]}, "can have no bars"),
        ({"elements": [PLAIN | {"name": "Column 0"}]}, "plain is for a wall"),
        ({"elements": [{"name": "Slab", "diaphragm": {"chords": "2 x 12 mm"}}]}, "need .lateral"),
        ({"sections": [ARCH | {"axial": "1 kN", "bars": "2 x 12 mm"}]}, "plain = true with no"),
        ({"sections": [ARCH | {"axial": "1 kN", "end_column": "1 m"}]}, "end_column needs hinge"),
    ],
)
def test_settings_that_contradict_each_other_are_refused(settings, words):
    with pytest.raises(InputError, match=words):
        read_models(checked().files, load_settings(BASE | settings))
