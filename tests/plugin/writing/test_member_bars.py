"""Bars of walls, footings and corbels: written, read back, weakened, and as others draw them."""

import math
from dataclasses import replace
from functools import cache

import ifcopenshell
import ifcopenshell.guid
import numpy as np
import pytest
from pytest import approx
from shapely import box

from ifc_samples.builder import Builder
from ifc_samples.document import Drawing
from ifc_samples.solids import Prism, rectangle
from ifcslab.applying import code_of
from ifcslab.reading.bars import with_modelled_bars
from ifcslab.run import run_check
from ifcslab.settings.schema.project import ProjectSettings
from ifcslab.writing.drawings.lettering import Lettering
from ifcslab.writing.drawings.sheets import sheets_of_set
from ifcslab.writing.drawings.views.members import member_set
from ifcslab.writing.members.cages import as_cut, member_cages_of, member_schedule
from ifcslab.writing.members.footing_bars import footing_groups
from ifcslab.writing.members.schedules import member_schedules
from ifcslab.writing.rebar import write_bars
from slabengine.bars.groups import BarGroup
from slabengine.member_checks import with_members
from slabengine.model.bars import bar_size
from tests.plugin.writing.test_drawings import assert_legible

SETTINGS = {
    "method": "fem",
    "analysis": {"mesh_size": "1 m"},
    "loads": {"superimposed_dead": "8 kPa", "live": "5 kPa"},
    "foundations": {"allowable_pressure": "300 kPa", "pinned": True},
    "corbels": [{"name": "Post", "dead": "120 kN", "live": "80 kN"}],
}


def porch(drawing=Drawing(unit="m")):
    """A slab on a wall and two columns, of which one has a corbel."""
    builder = Builder("Porch", drawing)
    ground, level = builder.storeys(1, 3.0)
    builder.slab(level, box(-0.5, -0.5, 4.5, 4.5), 0.25)
    builder.wall("Wall", ground, (0, 0), (4, 0), 0.25, 2.75)
    builder.footing("Strip", ground, box(-0.3, -0.6, 4.3, 0.6), 0.4)
    builder.column("Column", [ground, level], rectangle((0, 4), 0.5), short=0.25)
    shaft, corbel = (
        Prism(rectangle((4, 4), 0.5), 0, 2.75),
        Prism(box(4.25, 3.75, 4.6, 4.25), 1.5, 2),
    )
    builder.element("IfcColumn", "Post", ground, [shaft, corbel])
    builder.footing("Pad", ground, rectangle((0, 4), 2.0), 0.45)
    builder.footing("Long pad", ground, rectangle((4, 4), 3.0, 2.0), 0.5)
    return builder.finish()


@cache
def designed():
    return run_check(porch(), SETTINGS)


def with_bars():
    model = porch()
    write_bars(model, designed().outcome, designed())
    return model


def verified(model):
    """The members, with the model's bars, under the floor as it was solved."""
    run = designed()
    building = with_modelled_bars(run.reading, [model]).building
    outcome = with_members(run.outcome, building, code_of(run.settings))
    return replace(run, reading=replace(run.reading, building=building), outcome=outcome)


def by_name(run):
    names = run.reading.elements
    return {
        "Corbel" if each.member.kind == "corbel" else names[each.member.id].name: each
        for each in run.outcome.members
    }


def failing(run):
    found = {
        name: [c.key for c in x.checks if c.status == "fail"] for name, x in by_name(run).items()
    }
    return {name: keys for name, keys in found.items() if keys}


def check(run, name, key):
    return next(each for each in by_name(run)[name].checks if each.key == key)


def bodies(model, role, mark=""):
    bars = (x for x in model.by_type("IfcReinforcingBar") if x.ObjectType == f"ifcslab {role}")
    return [x.Representation.Representations[0] for x in bars if x.Name.startswith(mark)]


def test_written_bars_pass_when_read_back_and_are_kept():
    model = with_bars()
    count, again = len(model.by_type("IfcReinforcingBar")), verified(model)
    assert len(by_name(again)) == 7
    assert {(x.status, x.design.source) for x in again.outcome.members} == {("pass", "modelled")}
    write_bars(model, again.outcome, again)
    assert len(model.by_type("IfcReinforcingBar")) == count
    assert not list(member_schedule(again))


def test_they_are_read_the_same_with_no_sign_of_who_wrote_them():
    model = with_bars()
    for bar in model.by_type("IfcReinforcingBar"):
        bar.ObjectType = bar.Name = bar.PredefinedType = None
    ours, theirs = by_name(verified(with_bars())), by_name(verified(model))
    for name in ("Wall", "Strip", "Pad", "Long pad", "Corbel"):
        assert (theirs[name].status, theirs[name].design.source) == ("pass", "modelled")
        ratios = [[c.ratio for c in each[name].checks] for each in (ours, theirs)]
        assert ratios[1] == approx(ratios[0], rel=0.02)


def test_they_pass_in_a_building_that_is_turned_and_drawn_in_millimetres():
    model = porch(Drawing(unit="mm", angle=35))
    first = run_check(model, SETTINGS)
    write_bars(model, first.outcome, first)
    members = run_check(model, SETTINGS).outcome.members
    assert {(x.status, x.design.source) for x in members} == {("pass", "modelled")}


@pytest.mark.parametrize(
    ("role", "name"), [("wall", "Wall"), ("footing", "Pad"), ("corbel", "Corbel")]
)
def test_a_member_that_loses_every_second_bar_fails_alone(role, name):
    model, run = with_bars(), designed()
    mark = run.results.members[run.outcome.members.index(by_name(run)[name])].mark
    for body in bodies(model, role, f"{mark}."):
        body.Items = body.Items[::2]
    assert set(failing(verified(model))) == {name}


@pytest.mark.parametrize("units", ["si", "us"])
def test_each_kind_has_a_legible_sheet_whose_schedule_weighs_what_the_model_does(units):
    words, rows = Lettering("en", units), list(member_schedule(designed()))
    for schedule in member_schedules(designed(), words):
        sheets = sheets_of_set(member_set(schedule, "S1"), ProjectSettings(), words)
        assert_legible(sheets)
        labels = [each.text for sheet in sheets for view, _ in sheet.views for each in view.labels]
        own = [row for row in rows if row["floor"].lower().startswith(schedule.kind)]
        assert {row["mark"] for row in own} <= set(labels)
        assert sum(x.mass for x in schedule.items) == approx(sum(x["mass_kg"] for x in own), 1e-3)
        for mark in schedule.marks:
            assert any(text.startswith(f"{mark.bars[0][0]}: ") for text in labels)


@pytest.mark.parametrize("way", [1, -1])
def test_a_tie_is_cut_with_two_hooks_that_point_inwards(way):
    def cut(role, diameter, path):
        return as_cut([BarGroup(role, bar_size(diameter), path[::way], count=n) for n in (3, 4)])

    loop = ((0.0, 0.0, 0.0), (0.4, 0.0, 0.0), (0.4, 0.3, 0.0), (0.0, 0.3, 0.0), (0.0, 0.0, 0.0))
    tie, upright = cut("tie", 0.010, loop), cut("wall_tie", 0.010, [at[::-1] for at in loop])
    for each in (tie, upright):
        assert (each.count, each.length) == approx((7, 2 * (0.4 + 0.3) + 2 * 12 * 0.010))
        assert each.bending.bends == (135, 90, 90, 90, 135)
    assert [*tie.path[0], *tie.path[-1]] == approx([0.12 / 2**0.5, 0.12 / 2**0.5, 0.0] * 2)
    crosstie = cut("tie", 0.008, loop[:2])
    assert crosstie.length == approx(0.4 + 2 * 0.11) and crosstie.bending.bends == (135, 135)
    assert len(cut("tie", 0.010, (*loop[:-1], (0.0, 0.0, 0.1))).path) == len(loop)  # a spiral


def test_a_corbel_s_bars_run_to_the_far_face_of_its_column():
    (cage,) = (each for each in member_cages_of(designed()) if each.kind == "corbel")
    _, main = cage.groups[0]
    assert main.path[0][0] == approx(-(0.5 - 0.04 - main.size.diameter / 2))


def test_a_corbel_with_no_stirrups_fails():
    model = with_bars()
    for bar in model.by_type("IfcReinforcingBar"):
        if bar.ObjectType == "ifcslab corbel_tie":
            model.remove(bar)
    assert failing(verified(model)) == {"Corbel": ["corbel_stirrups"]}


def drawn(*bars, kind="IfcReinforcingBar"):
    """The porch with bars of no name or host, each a diameter and its points."""
    model = porch()
    new, context = model.create_entity, model.by_type("IfcGeometricRepresentationContext")[0]
    for diameter, *points in bars:
        axis = new("IfcPolyline", [new("IfcCartesianPoint", list(map(float, p))) for p in points])
        solid = new("IfcSweptDiskSolid", axis, diameter / 2)
        body = new("IfcShapeRepresentation", context, "Body", "AdvancedSweptSolid", [solid])
        shape = new("IfcProductDefinitionShape", None, None, [body])
        new(kind, ifcopenshell.guid.new(), Representation=shape)
    return verified(model)


def area(diameter):
    return math.pi * diameter**2 / 4


def wall_bars(stations, faces=(-0.085, 0.085), top=2.95):
    upright = [(0.012, (x, y, 0), (x, y, top)) for x in stations for y in faces]
    levels = np.arange(0.1, 2.75, 0.2)
    return upright + [(0.01, (0.03, y * 1.1, z), (3.97, y * 1.1, z)) for z in levels for y in faces]


def test_a_wall_of_meshes_has_their_steel_and_its_starters_add_none():
    stations = np.linspace(0.05, 3.95, 14)  # at 300 mm
    starters = [(0.012, (x + 0.012, 0.085, -0.3), (x + 0.012, 0.085, 1.6)) for x in stations]
    run = drawn(*wall_bars(stations), *starters, kind="IfcReinforcingMesh")
    assert by_name(run)["Wall"].design.source == "modelled" and not failing(run)
    assert check(run, "Wall", "wall_steel:vertical").capacity == approx(2 * area(0.012) / 0.3)
    assert check(run, "Wall", "wall_steel:horizontal").capacity == approx(2 * area(0.01) / 0.2)
    steel = check(run, "Wall", "axial_flexure").values["Ast"].value
    assert steel == approx(28 * area(0.012))


def test_one_wide_gap_fails_a_wall_whose_middle_is_sound():
    stations = np.delete(np.linspace(0.05, 3.95, 14), 2)
    run = drawn(*wall_bars(stations))
    assert failing(run) == {"Wall": ["wall_steel:spacing"]}
    assert check(run, "Wall", "wall_steel:spacing").demand == approx(0.6)


def test_a_wall_with_only_starters_or_the_bars_of_its_ends_is_designed():
    starters = wall_bars(np.linspace(0.05, 3.95, 14), top=0.8)[:28]
    run = drawn(*starters, *wall_bars([0.05, 0.2, 3.8, 3.95])[:8])
    assert by_name(run)["Wall"].design.source == "designed"


def pad_bars(rise=0.083, half=0.925, diameter=0.016, hook=0.0):
    """Ten each way, in the pad of 2 m under the column at (0, 4)."""
    ends = [(-half, hook), (-half, 0), (half, 0), (half, hook)] if hook else [(-half, 0), (half, 0)]
    z, offsets = -0.45 + rise, np.linspace(-0.9, 0.9, 10)
    along_x = [(diameter, *((a, 4 + b, z + up) for a, up in ends)) for b in offsets]
    along_y = [(diameter, *((b, 4 + a, z + diameter + up) for a, up in ends)) for b in offsets]
    return along_x + along_y


def test_a_pad_has_the_area_and_depth_of_its_modelled_bars():
    run = drawn(*pad_bars(rise=0.133))
    values = check(run, "Pad", "flexure:bottom:x").values
    assert values["As"].value == approx(10 * area(0.016))
    assert values["d"].value == approx(0.45 - 0.133 - 0.008)
    assert by_name(run)["Long pad"].design.source == "designed" and not failing(run)


def test_bars_that_stop_inside_a_pad_count_as_far_as_they_are_developed():
    # 150 mm past the face of the column, of an ld of over 300 mm.
    run = drawn(*pad_bars(half=0.4), *pad_bars(diameter=0.006, rise=0.11))
    steel = check(run, "Pad", "flexure:bottom:x").values["As"].value
    assert steel < 10 * area(0.006) + 10 * area(0.016) / 2
    assert "minimum_steel:x" in failing(run)["Pad"]


def test_a_mat_with_too_little_cover_is_a_condition():
    cover = check(drawn(*pad_bars(rise=0.058, hook=0.2)), "Pad", "cover")
    assert (cover.status, cover.capacity) == ("conditional", approx(0.05))


def test_the_bars_of_a_beam_that_crosses_a_pad_are_no_mat():
    beam = [(0.02, (-3, 4 + y, z), (2, 4 + y, z)) for y in (-0.1, 0.1) for z in (-0.35, -0.05)]
    assert by_name(drawn(*beam))["Pad"].design.source == "designed"


SPACED = np.linspace(0.05, 3.95, 14)


@pytest.mark.parametrize(("low", "high"), [(0.0, 1.7), (0.0, 2.45), (0.95, 2.95)])
def test_a_wall_whose_vertical_bars_stop_short_of_its_head_or_foot_does_not_pass(low, high):
    bars = wall_bars(SPACED)
    short = [(size, (*foot[:2], low), (*head[:2], high)) for size, foot, head in bars[:28]]
    wall = by_name(drawn(*short, *bars[28:]))["Wall"]
    assert wall.status == "not_checked"
    assert "over a part of its height" in wall.checks[0].note


def test_horizontal_bars_that_stop_short_of_a_wall_s_ends_leave_a_gap_of_its_whole_height():
    bars = wall_bars(SPACED)
    short = [(size, (0.8, *start[1:]), (3.2, *end[1:])) for size, start, end in bars[28:]]
    run = drawn(*bars[:28], *short)
    assert failing(run) == {"Wall": ["wall_steel:spacing"]}
    assert check(run, "Wall", "wall_steel:spacing").demand == approx(2.75)


@pytest.mark.parametrize("face", [-0.085, 0.085])
def test_a_curtain_at_one_face_has_only_its_cover_as_depth_for_the_other(face):
    """12 mm at 100 mm, 40 mm from the compressed face, do not yield, so φ = 0.65 and
    Pn = 0.85²·f'c·c − As·Es·0.003·(d − c)/c."""
    stations = np.linspace(0.05, 3.95, 40)
    aside, middle = (drawn(*wall_bars(stations, faces=(y,))[:40]) for y in (face, 0.0))
    assert (by_name(aside)["Wall"].status, by_name(middle)["Wall"].status) == (
        "conditional",
        "pass",
    )
    found = check(aside, "Wall", "redistribution")
    axial = found.values["pu"].value / found.ratio / 0.65
    block, bars = 0.85**2 * 21_000, area(0.012) / 0.1 * 600_000
    c = np.roots([block, bars - axial, -bars * 0.04]).max()
    moment = block * c * (0.125 - 0.85 * c / 2) - bars * (0.04 - c) / c * 0.085
    assert found.capacity == approx(0.65 * moment, rel=0.1)  # pu is at its foot


def test_a_wall_s_bars_need_their_cover():
    """The horizontal ones, of 10 mm, lie 1.1 · 105 mm from the middle of 250 mm."""
    run = drawn(*wall_bars(SPACED, faces=(-0.105, 0.105)))
    assert failing(run) == {"Wall": ["cover"]}
    assert check(run, "Wall", "cover").capacity == approx(0.125 - 0.1155 - 0.005, abs=6e-4)


def test_bars_that_are_too_few_to_be_verified_are_a_condition():
    pad = pad_bars()
    found = by_name(drawn(*wall_bars([0.05, 2.0, 3.95]), pad[4], pad[14]))
    for name, said in (("Wall", True), ("Pad", True), ("Long pad", False)):
        assert found[name].design.source == "designed"
        assert found[name].status == ("conditional" if said else "pass")
        assert any(each.key == "detailing:modelled" for each in found[name].checks) == said


def test_the_ties_of_a_column_inside_its_pad_are_not_the_pad_s_bars():
    loop = [(x, 4 + y, -0.2) for x, y in ((-0.2, -0.2), (0.2, -0.2), (0.2, 0.2), (-0.2, 0.2))]
    assert by_name(drawn((0.01, *loop, loop[0])))["Pad"].status == "pass"


def test_a_layer_that_lies_high_in_a_pad_has_its_own_depth():
    bars = pad_bars()
    high = [(size, (*start[:2], -0.27), (*end[:2], -0.27)) for size, start, end in bars[10:]]
    depth = check(drawn(*bars[:10], *high), "Pad", "flexure:bottom:y").values["d"].value
    assert depth == approx(0.27 + 0.016 / 2)


@pytest.mark.parametrize(
    ("back", "status"), [(4.27, "fail"), (4.23, "fail"), (3.95, "conditional")]
)
def test_a_corbel_s_main_bars_must_be_anchored_behind_its_root(back, status):
    """The root is at x = 4.25. Straight bars of 16 mm need at least 420/(1.1·√21·2.5)·0.8·16 mm."""
    main = [(0.016, (back, y, 1.95), (4.55, y, 1.95)) for y in np.linspace(3.82, 4.18, 4)]
    legs = [(0.01, (3.8, y, z), (4.55, y, z)) for y in (3.8, 4.2) for z in (1.85, 1.78, 1.71)]
    run = drawn(*main, *legs)
    found = check(run, "Corbel", "anchorage")
    assert by_name(run)["Corbel"].status == found.status == status
    assert found.capacity == approx(max(4.25 - back, 0.0), abs=1e-6) and found.demand > 0.426


@pytest.mark.parametrize(("size", "status"), [(0, "conditional"), (0.016, "fail"), (0.02, "pass")])
def test_a_pad_s_dowels_are_read(size, status):
    """The column needs 0.005·500² = 1250 mm²; four of 20 mm are 1257."""
    corners = [(x, 4 + y) for x in (-0.18, 0.18) for y in (-0.18, 0.18)] if size else []
    dowels = [(size, (x, y, 0.8), (x, y, -0.33), (2.5 * x, y, -0.33)) for x, y in corners]
    assert by_name(drawn(*pad_bars(), *dowels))["Pad"].status == status


def test_starters_have_the_area_of_the_dowels_that_bearing_counts():
    """With a need of 1.2 times the area of a column's bars, its starters are a size thicker."""
    found = by_name(designed())
    pad, post = found["Pad"], found["Column"]

    def starters(design):
        groups = footing_groups(pad.member, design, [post])
        return sum(each.count * each.size.area for each in groups if each.role == "dowel")

    counted = check(designed(), "Pad", "bearing").values["As"].value
    assert pad.design.dowel_areas == ((post.member.id, counted),) and counted >= 0.005 * 0.5**2
    own = sum(len(x.points) * x.size.area for x in post.design.bars if x.role == "longitudinal")
    assert starters(pad.design) == approx(own)
    more = replace(pad.design, dowel_areas=((post.member.id, 1.2 * own),))
    assert 1.2 * own <= starters(more) < 1.8 * own
