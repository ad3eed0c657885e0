"""Drawing sheets, read as someone on site would read them."""

import io
import re
from collections import Counter
from dataclasses import replace
from functools import cache
from itertools import product
from xml.etree import ElementTree

import ezdxf
import numpy as np
import pytest
import shapely
from ezdxf.lldxf.encoding import decode_dxf_unicode
from pytest import approx

from ifc_samples.builder import Builder, Drawing
from ifcslab.language import Language
from ifcslab.run import run_check
from ifcslab.settings.schema.project import ProjectSettings
from ifcslab.writing.document import pdf
from ifcslab.writing.document.chapters import CHAPTERS
from ifcslab.writing.document.chapters.drawings import drawings
from ifcslab.writing.document.dossier import Dossier
from ifcslab.writing.drawings import paper
from ifcslab.writing.drawings.cad import plain, sheets_dxf
from ifcslab.writing.drawings.drawn_floor import DrawnFloor
from ifcslab.writing.drawings.labelling import Labeller
from ifcslab.writing.drawings.lettering import Lettering
from ifcslab.writing.drawings.sets import floor_set, floor_sets, planned_sets
from ifcslab.writing.drawings.sheets import BORDER, PANEL, DrawingSet, sheets_of_set
from ifcslab.writing.drawings.stamps import stamps_for
from ifcslab.writing.drawings.svg import sheet_svg
from ifcslab.writing.drawings.tables import table
from ifcslab.writing.drawings.views import base_plan
from ifcslab.writing.drawings.views.bar_plans import bar_plans
from ifcslab.writing.drawings.views.beams import beam_elevations
from ifcslab.writing.drawings.views.details import outer_direction, punching_views
from ifcslab.writing.dxf import plan_dxf
from ifcslab.writing.outputs import write_outputs
from slabengine.bars.groups import BarGroup
from slabengine.checks.check import Status
from slabengine.checks.connections import punching_reinforcement
from slabengine.codes import get_code
from slabengine.pipeline import check_floor
from tests.floors import grid_floor
from tests.shared import SAMPLES

CODES = r"%%c \P{a} ^J \U+0041 #x $y$ <b>&"
GRID = {"A": 0, "B": 5, "C": 10}, {"1": 0, "2": 5}
SLAB = shapely.Polygon(
    [(-1, -1), (11, -1), (11, 5.5), (8, 7), (-1, 7)], [[(2, 2), (3, 2), (3, 3), (2, 3)]]
)
BAR_LABEL = re.compile(r"([BT]\d+): (\d+) \S+(?: @ (\d+))? L=(\d+)(?:…(\d+))?")
PLACE = re.compile(r"\((\w+)\)([+-]\d+)?(?:…([+-]\d+))?")


@cache
def checked():
    """Two equal floors and a roof, turned, with an opening and a skew edge."""
    builder = Builder("plates", Drawing(origin=(800.0, 100.0, 0.0), angle=20.0))
    storeys = [builder.storey(f"L{n}", 3.0 * n) for n in range(4)]
    for level in storeys[1:]:
        builder.slab(level, SLAB, 0.22)
    for x, y in product(*(each.values() for each in GRID)):
        builder.column("C", storeys, shapely.box(x - 0.2, y - 0.2, x + 0.2, y + 0.2))
    builder.grid(storeys[0], *GRID)
    return run_check(builder.finish(), {"method": "fem", "project": {"name": CODES}})


@cache
def with_beams():
    floor = grid_floor((6, 5), (5,), thickness=0.16, edge_beam=(0.3, 0.5), inner_beam=(0.3, 0.5))
    return DrawnFloor(check_floor(floor, get_code("aci318-19"), "fem"))


@cache
def with_studs():
    floor = grid_floor((6, 6), (6, 6), thickness=0.2, size=(0.4, 0.4), overhang=1.0, live=3.0)
    return DrawnFloor(check_floor(floor, get_code("aci318-19"), "fem"))


def drawn(**changes):
    return replace(
        DrawnFloor(checked().outcome.floors[0], grids=checked().results.grids), **changes
    )


def sheets_of(floor, project=None):
    return sheets_of_set(floor_set(floor, "S1"), project or ProjectSettings(), floor.words)


def texts(views):
    return [label.text for view in views for label in view.labels]


def assert_legible(sheets):
    """No label touches another, and no view runs off the paper or into the notes."""
    for sheet in sheets:
        labels = [(label, at) for view, at in sheet.views for label in view.labels]
        boxes = shapely.polygons([np.add(label.corners, at) for label, at in labels])
        pairs = shapely.STRtree(boxes).query(boxes, "intersects").T
        assert [(labels[a][0].text, labels[b][0].text) for a, b in pairs if a < b] == []
        room = shapely.box(BORDER, BORDER, sheet.size[0] - BORDER - PANEL, sheet.size[1] - BORDER)
        for view, at in sheet.views[:-1]:
            assert room.contains(shapely.box(*np.add(view.bounds(), (*at, *at)))), view.title


def read_place(text, lines):
    name, first, last = PLACE.fullmatch(text).groups()
    return [lines[name] + int(each or 0) / 1000 for each in (first, last or first)]


def test_every_bar_can_be_set_out_from_its_label():
    floor = drawn()
    # The grid as it was modelled, in the floor's axes: column A/1 is the lowest and leftmost.
    x, y = min(np.round([column.centre for column in floor.floor.columns], 4).tolist())
    lines = {n: x + at for n, at in GRID[0].items()} | {n: y + at for n, at in GRID[1].items()}
    read = Counter()
    for view in bar_plans(floor):
        for what, where in zip(view.labels, view.labels[1:], strict=False):
            if not (found := BAR_LABEL.fullmatch(what.text)):
                continue
            face, direction, _ = what.pen.layer.lower().split("-")
            axis, count = "xy".index(direction), int(found[2])
            starts, offsets = (read_place(each, lines) for each in where.text.split(" | "))
            assert offsets[1] - offsets[0] == approx(
                (count - 1) * int(found[3] or 0) / 1000, abs=0.006
            )
            (item,) = (item for item in floor.items if item.mark == found[1])
            assert item.groups[0].face == face
            bars = [(bar, group) for group in item.groups for bar in group.polylines()]
            real = np.array(
                [(b[:, axis].min(), np.median(b[:, 1 - axis]), g.length) for b, g in bars]
            )
            lengths = int(found[4]) / 1000, int(found[5] or found[4]) / 1000
            for bar in zip(starts, offsets, lengths, strict=True):
                assert (np.abs(real - bar) < (0.003, 0.06, 0.001)).all(axis=1).any(), what.text
            read[item.mark] += count
    assert read == {item.mark: item.count for item in floor.items if item.mark[0] in "BT"}
    assert any(item.varies for item in floor.items)


@pytest.mark.parametrize("language", [("en", "si"), ("es", "kgf"), ("en", "us")])
def test_labels_keep_clear_of_each_other(language):
    long = ProjectSettings(name="Edificio " * 40, client="W" * 90, engineer="Ana", revision="B")
    for floor in (drawn(), with_beams(), with_studs()):
        assert_legible(sheets_of(replace(floor, words=Lettering(*language)), long))


@pytest.mark.slow
def test_the_office_has_no_overlapping_label():
    run = run_check(SAMPLES / "office.ifc", SAMPLES / "office.toml")
    for number, planned in planned_sets(run, Language()):
        assert_legible(sheets_of_set(planned.draw(number), run.settings.project, Lettering()))


def test_a_crowd_of_labels_at_any_angle_is_spread_out():
    random, view = np.random.default_rng(1), paper.View("")
    labeller = Labeller(view, (0, 0, 400, 400))
    for _ in range(120):
        at = tuple(random.uniform(170, 230, 2))
        labeller.place(
            ["x" * random.integers(2, 25)] * 2, [at], paper.NOTES, random.uniform(0, 180)
        )
    boxes = shapely.polygons([label.corners for label in view.labels])
    assert shapely.union_all(boxes).area == approx(shapely.area(boxes).sum())


def test_a_floor_too_large_for_the_paper_is_split_and_keeps_every_label(monkeypatch):
    whole = {text for text in texts(bar_plans(drawn())) if BAR_LABEL.fullmatch(text)}
    monkeypatch.setattr(base_plan, "ROOM", (160.0, 140.0))
    floor = drawn()
    parts = base_plan.plan_parts(floor)
    assert len(parts) >= 4
    assert shapely.union_all([shapely.box(*p.window) for p in parts]).covers(floor.floor.outline)
    assert whole == {text for text in texts(bar_plans(floor)) if BAR_LABEL.fullmatch(text)}
    assert_legible(sheets_of(floor))


def test_a_model_with_no_grid_gets_one_through_its_columns():
    across, up = with_beams().setting_out[0.0].lines
    assert [(round(at, 3), name) for at, name in across] == [(0, "A"), (6, "B"), (11, "C")]
    assert [(round(at, 3), name) for at, name in up] == [(0, "1"), (5, "2")]
    assert not drawn().setting_out[0.0].made


def test_elevations_show_all_the_steel_of_the_beams():
    floor, shown = with_beams(), Counter()
    for view in beam_elevations(floor):
        lines = view.title.count(",") + 1
        for found in filter(None, (re.match(r"([LS][\dS+]+): (\d+)", t) for t in texts([view]))):
            for mark in found[1].split("+"):
                shown[mark] += lines * int(found[2])
        assert "a-a (1:20)" in texts([view])
    assert shown and shown == {i.mark: i.count for i in floor.items if i.mark[0] in "LS"}


def test_a_skew_bar_is_drawn_askew():
    result = with_beams().result
    size = result.bars.groups[0].size
    bar = BarGroup("modelled", size, ((4, 2, -0.1), (1, 1, -0.1)), face="bottom", direction="x")
    (view,) = bar_plans(DrawnFloor(replace(result, bars=replace(result.bars, groups=(bar,)))))
    (stroke,) = (each for each in view.strokes if each.pen.layer == "BOTTOM-X")
    assert np.array(stroke.points[1:-1]) * view.scale / 1000 == approx(np.array([(1, 1), (4, 2)]))
    assert "(A)+1000 | (1)+1000 +18°" in texts([view])  # atan(1/3)


def test_a_detail_shows_each_stud():
    floor = with_studs()
    designs = {each.support: each for each in punching_reinforcement(floor.result.checks)}
    views = list(punching_views(floor))
    assert designs and {len(v.discs) for v in views} == {
        len(each.rails) * each.lines for each in designs.values()
    }
    said = " ".join(texts(views))
    assert all(re.search(rf"\b{floor.member_marks[each]}\b", said) for each in designs)


def test_the_layer_nearest_each_face_is_named():
    floor = with_studs()
    for face, pick in (("bottom", min), ("top", max)):
        own = [group for group in floor.bars.groups if group.face == face]
        _, direction = pick((z, group.direction) for group in own for _, _, z in group.path)
        assert outer_direction(floor, face) == direction


@pytest.mark.parametrize(
    ("statuses", "guessed", "expected"),
    [
        ([Status.PASS], False, ["FOR SIGNATURE"]),
        ([], False, ["NOT FOR CONSTRUCTION"]),
        ([Status.PASS, Status.FAIL], False, ["NOT FOR CONSTRUCTION"]),
        ([Status.NOT_CHECKED], True, ["NOT FOR CONSTRUCTION", "PROVISIONAL"]),
        ([Status.PASS], True, ["PROVISIONAL"]),
        ([Status.CONDITIONAL], False, ["CONDITIONAL"]),
    ],
)
def test_the_stamp_says_whether_to_build(statuses, guessed, expected):
    result = checked().outcome.floors[0]
    checks = [replace(result.checks[0], status=status) for status in statuses]
    stamps = stamps_for(checks, result.assumptions if guessed else ())
    assert [stamp.heading for stamp in stamps] == expected


def test_every_sheet_of_a_failing_floor_is_stamped():
    result = with_beams().result
    failing = replace(
        result, checks=(*result.checks, replace(result.checks[0], status=Status.FAIL))
    )
    for sheet in sheets_of(DrawnFloor(failing)):
        assert "NOT FOR CONSTRUCTION" in texts(view for view, _ in sheet.views)


def test_a_condition_is_a_note_and_many_notes_still_fit():
    result = with_beams().result
    remedies = [f"Prop bay {n}. " + "And so on. " * 60 for n in range(9)]
    open_ = replace(result.checks[0], status=Status.CONDITIONAL, at=(6.5, 5.0))
    checks = tuple(replace(open_, title="Sag", remedy=remedy) for remedy in remedies)
    sheets = sheets_of(DrawnFloor(replace(result, checks=checks)))
    said = " ".join(texts([sheets[0].views[-1][0]]))
    assert "Sag [(B)+500 (2)]: Prop bay 0." in said and "further conditions" in said
    assert_legible(sheets)


def test_the_report_ends_with_the_sheets():
    dossier = Dossier(checked(), Language())
    blocks = pdf.content(dossier, drawings(dossier))["blocks"]
    pages = [
        page for block in blocks if block.get("sheet") == (841, 594) for page in block["images"]
    ]
    assert drawings in CHAPTERS and len(pages) >= 2
    for page in pages:
        assert CODES in [each.text for each in ElementTree.fromstring(page).iter()]


def test_equal_floors_are_drawn_once_and_each_has_its_file(tmp_path):
    assert [list(each.names) for each in floor_sets(checked(), Lettering())] == [
        ["L1", "L2"],
        ["L3"],
    ]
    first, second, roof = files = write_outputs(checked(), tmp_path, "dxf")[:3]
    assert [file.name for file in files] == ["bars-L1.dxf", "bars-L2.dxf", "bars-L3.dxf"]
    assert first.read_bytes() == second.read_bytes() != roof.read_bytes()


def test_the_dxf_is_sound_and_its_first_plan_is_in_the_floors_metres():
    result = checked().outcome.floors[0]
    drawing = ezdxf.read(io.StringIO(plan_dxf(result).decode(), newline=None))
    audit, space = drawing.audit(), drawing.modelspace()
    assert not audit.has_errors and not audit.has_fixes
    assert max(int(each.dxf.handle, 16) for each in space) < int(drawing.header["$HANDSEED"], 16)
    released = {f"{f}-{d}{t}" for f in ("TOP", "BOTTOM") for d in "XY" for t in ("", "-TEXT")}
    assert {each.dxf.layer for each in space} >= released | {"SLAB", "SUPPORTS", "NOTES"}
    edge = shapely.Polygon(space.query("LWPOLYLINE[layer=='SLAB']")[0].get_points("xy"))
    assert edge.bounds == approx(result.floor.outline.bounds, abs=1e-3)
    window = drawing.layouts.get("S1.1").query("VIEWPORT")[-1].dxf
    assert window.view_height / window.height == approx(50 / 1000)


def test_names_stay_text():
    assert plain("a\n0\nEOF") == "a 0 EOF"
    assert plain("%%c 5 % ^J {a} \\P") == "%%%%%%c 5 % ^ J {a} \\P"
    assert decode_dxf_unicode(plain(r"\U+0041")) == r"\U+0041"
    sheets = sheets_of(drawn(), ProjectSettings(name=CODES))
    assert CODES in [each.text for each in ElementTree.fromstring(sheet_svg(sheets[0])).iter()]
    drawing = ezdxf.read(io.StringIO(sheets_dxf(sheets).decode(), newline=None))
    assert plain(CODES) in [each.dxf.text for each in drawing.modelspace().query("TEXT")]
    assert not drawing.modelspace().query("MTEXT")


@pytest.mark.parametrize(
    ("units", "metres", "size", "offset"),
    [
        ("si", 3.2512, "3251", "+3250"),
        ("kgf", 0.125, "12.5", "+12.5"),
        ("us", 3.2512, "10'-8\"", "+10'-8\""),
        ("us", 0.01905, '3/4"', '+3/4"'),
        ("us", 0.2159, '8 1/2"', '+8 1/2"'),
    ],
)
def test_dimensions_are_in_the_chosen_units(units, metres, size, offset):
    words = Lettering("en", units)
    assert (words.size(metres), words.offset(metres), words.offset(1e-4)) == (size, offset, "")
    assert words.offset(-metres) == offset.replace("+", "-")


def test_a_long_table_goes_on_over_several_sheets():
    words, rows = Lettering(), [[f"row {n}", "word " * (n % 30)] for n in range(400)]
    views = table("Footings", [("Name", 40.0), ("Bars", 130.0)], rows, words)
    sheets = sheets_of_set(DrawingSet("Footings", "S9", views, []), ProjectSettings(), words)
    shown = texts(view for sheet in sheets for view, _ in sheet.views)
    assert len(sheets) > 1 and [t for t in shown if t.startswith("row")] == [r[0] for r in rows]
    assert_legible(sheets)
