"""Columns, walls and the other members, from the settings to every output."""

import csv
import io
import json
import zipfile
from functools import cache

import pytest
from pytest import approx
from shapely import box

from ifc_samples import Builder, Prism, Round, rectangle
from ifcslab.cli import main
from ifcslab.errors import InputError
from ifcslab.language import Language
from ifcslab.results import load_results
from ifcslab.revisions import Trend, compare
from ifcslab.revisions.messages import diff_topics
from ifcslab.run import open_models, read_models, run_check
from ifcslab.settings import load_settings
from ifcslab.terminal.summary import print_summary
from ifcslab.viewer.building import scene_of
from ifcslab.viewer.stored import stored_scene
from ifcslab.writing.document.cover import cover
from ifcslab.writing.document.dossier import Dossier
from ifcslab.writing.outputs import write_outputs
from ifcslab.writing.psets import property_sets, write_psets
from ifcslab.writing.rebar import write_bars

HOSTILE = "<b>Thin</b>"
LOADS = {"loads": {"superimposed_dead": "1 kPa", "live": "2 kPa"}, "materials": {"fc": "28 MPa"}}
QUICK = {"method": "fem", "analysis": {"mesh_size": "0.6 m"}, **LOADS}
WEAK = {"name": HOSTILE, "bars": "4 x 10 mm", "ties": "10 mm @ 150 mm"}


def shed(floors=1):
    """One bay on three square columns and a round one, with a masonry wall under one edge."""
    builder = Builder("shed")
    storeys = builder.storeys(floors, 3.0)
    for storey in storeys[1:]:
        builder.slab(storey, box(-0.25, -0.25, 4.25, 4.25), 0.22)
    for name, at in (("A", (0, 0)), ("B", (4, 0)), (HOSTILE, (0, 4))):
        builder.column(name, storeys, rectangle(at, 0.4))
    builder.column("Round", storeys, Round((4, 4), 0.45))
    builder.wall("Brick", storeys[0], (0.8, 0), (3.2, 0), 0.24, 2.78, material="Brick masonry")
    return builder


@cache
def sound():
    return run_check(shed().finish(), QUICK)


@cache
def weak():
    return run_check(shed().finish(), QUICK | {"elements": [WEAK]})


def member(run, name, kind="column"):
    elements = run.results.elements
    return next(
        m for m in run.results.members if (elements[m.global_id].name, m.kind) == (name, kind)
    )


def of_members(run):
    return [each for each in run.results.grouped_findings if each.subject == "member"]


def test_equal_columns_share_a_mark_and_masonry_is_only_listed():
    run = sound()
    marks = [member(run, name).mark for name in ("A", "B", HOSTILE, "Round")]
    assert marks[0] == marks[1] == marks[2] != marks[3]
    brick = member(run, "Brick", "wall")
    assert (brick.status, brick.listed_only) == ("not_checked", True) and brick.dead_kN > 20
    assert of_members(run) == [] and run.results.closed_all
    assert run.results.members_verdict.endswith("Every pass is for gravity alone.")


def test_results_json_holds_the_members_and_opens_again(tmp_path):
    (file,) = write_outputs(weak(), tmp_path, "json")
    members = json.loads(file.read_text("utf-8"))["members"]
    for each in (m for m in members if m["kind"] == "column"):
        assert {"global_id", "kind", "storey", "status", "checks"} <= set(each)
        check = next(c for c in each["checks"] if c["kind"] == "axial_flexure")
        assert check["details"]["max_axial_kN"] > 1000
    assert load_results(file).to_bytes() == file.read_bytes()


def test_a_weak_column_fails_alone_and_leaves_the_floor_and_strict_as_they_were():
    before, after = sound().results, weak().results
    assert member(weak(), HOSTILE).status == "fail" and member(weak(), "A").status == "pass"
    assert after.floors == before.floors and (after.status, after.closed) == ("pass", True)
    assert not after.closed_all
    (finding,) = of_members(weak())
    assert finding.elements == [member(weak(), HOSTILE).global_id]


def test_strict_all_is_closed_by_accepting_the_members_finding(tmp_path):
    model, settings = shed().write(tmp_path / "shed.ifc"), tmp_path / "shed.toml"
    stated = (
        'method = "fem"\n[analysis]\nmesh_size = "0.6 m"\n[materials]\nfc = "28 MPa"\n'
        '[loads]\nsuperimposed_dead = "1 kPa"\nlive = "2 kPa"\n[[elements]]\n'
    ) + "".join(f'{key} = "{value}"\n' for key, value in WEAK.items())
    entry = f'[[accepted]]\nfinding = "{of_members(weak())[0].id}"\nreason = "r"\nby = "b"\n'
    for text, status in ((stated, 1), (stated + entry, 0)):
        settings.write_text(text, "utf-8")
        options = ["--outputs", "json", "--jobs", "1", "-q", "--strict-all", "-o", str(tmp_path)]
        with pytest.raises(SystemExit) as stop:
            main(["check", str(model), "-c", str(settings), *options])
        assert stop.value.code == status
    assert load_results(tmp_path).accepted[0].state == "holds"


@pytest.mark.parametrize(
    ("entry", "cause"),
    [
        ({"name": "A", "bars": "4 x 12 mm @ 100 mm"}, "8 x 25 mm"),
        ({"name": "A", "ties": "4 x 10 mm"}, "a size and a spacing"),
        ({"name": "A", "tie_legs": 3}, "tie_legs needs ties"),
        ({"ifc_class": "IfcSlab", "bars": "8 x 25 mm"}, "bars is for a column"),
    ],
)
def test_bars_that_cannot_be_meant_are_refused(entry, cause):
    with pytest.raises(InputError, match=cause):
        read_models(open_models(shed().finish()), load_settings({"elements": [entry]}))


def test_the_failure_and_the_scope_of_a_pass_reach_the_files(tmp_path):
    files = {p.name: p for p in write_outputs(weak(), tmp_path, "html,csv,bcf,dxf")}
    failed = member(weak(), HOSTILE)
    page = files["report.html"].read_text("utf-8")
    assert HOSTILE not in page and f'id="mark-{failed.mark}"' in page
    assert "for gravity alone" in page and "Dots: factored forces" in page
    rows = csv.DictReader(io.StringIO(files["members.csv"].read_text("utf-8-sig")))
    scopes = {(row["status"], row["scope"]) for row in rows if row["kind"] == "column"}
    assert scopes == {("pass", "for gravity alone"), ("fail", "")}
    with zipfile.ZipFile(files["issues.bcf"]) as archive:
        views = [archive.read(name) for name in archive.namelist() if name.endswith(".bcfv")]
    assert [failed.global_id.encode() in view for view in views] == [True]
    sheet = files["bars-Columns.dxf"].read_text("utf-8")
    assert "NOT FOR CONSTRUCTION" in sheet and "FOR GRAVITY ALONE" in sheet


def test_the_terminal_tells_the_members_and_their_finding(capsys):
    print_summary(weak().results, Language())
    printed = " ".join(capsys.readouterr().out.split())
    assert (
        "1 fail. Every pass is for gravity alone" in printed and of_members(weak())[0].id in printed
    )


def test_a_member_has_its_own_status_in_its_sets_and_in_both_viewers():
    ids = [member(weak(), name).global_id for name in ("A", HOSTILE)]
    good, bad = (property_sets(weak())[each] for each in ids)
    for name in ("IfcSlab_Check", "IfcSlab_Member"):
        assert (good[name]["Status"][1], good[name]["Scope"][1]) == ("pass", "for gravity alone")
        assert bad[name]["Status"][1] == "fail" and "Scope" not in bad[name]
    model = shed().finish()
    write_psets(model, weak())
    for scene in (scene_of(weak(), floors=False), stored_scene(open_models(model))):
        verdicts = {body.id: body.verdict for body in scene.pages[0].bodies}
        assert [verdicts[each].status for each in ids] == ["pass", "fail"]
        assert "for gravity alone" in verdicts[ids[0]].notes[0].heading


def test_a_sound_column_whose_slab_fails_in_punching_is_painted_as_failing():
    builder = Builder("punched")
    storeys = builder.storeys(1, 3.0)
    builder.slab(storeys[1], box(-2, -2, 6, 6), 0.16)
    for at in ((0, 0), (4, 0), (0, 4), (4, 4)):
        builder.column(str(at), storeys, rectangle(at, 0.4))
    model, loads = builder.finish(), {"superimposed_dead": "20 kPa", "live": "10 kPa"}
    run = run_check(model, QUICK | {"loads": loads, "analysis": {"mesh_size": "0.9 m"}})
    column = member(run, "(0, 0)")
    assert (column.status, run.results.elements[column.global_id].status) == ("pass", "fail")
    write_psets(model, run)
    for scene in (scene_of(run, floors=False), stored_scene(open_models(model))):
        (verdict,) = (x.verdict for x in scene.pages[0].bodies if x.id == column.global_id)
        assert verdict.status == verdict.notes[0].status == "fail" and verdict.ratio > 1


def test_diff_tells_the_member_that_newly_fails_and_why():
    found = compare(sound().results, weak().results)
    (change,) = found.members
    assert change.trend == Trend.NEWLY_FAILING and "4 Ø10" in change.causes[0].text
    (topic,) = diff_topics(found, weak().results, Language())
    assert (topic.status, topic.elements) == ("fail", change.elements)
    assert [each.trend for each in compare(weak().results, sound().results).members] == ["mended"]
    assert compare(sound().results, sound().results).members == []


def test_written_column_bars_are_read_back_once_and_kept():
    model = shed(floors=2).finish()
    first = run_check(model, QUICK)
    write_bars(model, first.outcome, first)
    count = len(model.by_type("IfcReinforcingBar"))
    again = run_check(model, QUICK)
    for designed, read in zip(first.outcome.members, again.outcome.members, strict=True):
        if designed.member.kind == "column":
            assert (read.status, read.design.source) == ("pass", "modelled")
            ours, theirs = (each.design.bars[0] for each in (designed, read))
            assert (theirs.count, theirs.size) == (ours.count, ours.size)
    write_bars(model, again.outcome, again)
    assert len(model.by_type("IfcReinforcingBar")) == count


def test_a_column_whose_modelled_ties_are_missing_over_a_length_fails():
    model = shed().finish()
    write_bars(model, sound().outcome, sound())
    for bar in model.by_type("IfcReinforcingBar"):
        if bar.ObjectType == "ifcslab tie":
            (body,) = bar.Representation.Representations
            body.Items = [*body.Items[:3], *body.Items[6:]]
    columns = [m for m in run_check(model, QUICK).results.members if m.kind == "column"]
    assert {each.status for each in columns} == {"fail"}


def test_every_concrete_column_and_wall_has_a_record_with_its_load_or_its_reason():
    builder = shed()
    roof, deep = builder.storey("Roof", 3.0), builder.storey("Piles", -8.0)
    for x in (1, 3):
        builder.element("IfcColumn", "Post", roof, [Prism(rectangle((x, 2), 0.3), 3.0, 5.5)])
    builder.element("IfcRoof", "Canopy", roof, [Prism(box(0.5, 1.5, 3.5, 2.5), 5.5, 5.6)], "Timber")
    builder.wall("Parapet", roof, (0, 0), (4, 0), 0.15, 1.0, load_bearing=False)
    builder.element("IfcColumn", "Pile", deep, [Prism(rectangle((9, 9), 0.3), -8.0, -1.0)])
    run = run_check(builder.finish(), QUICK)
    post, parapet, pile = member(run, "Post"), member(run, "Parapet", "wall"), member(run, "Pile")
    assert (post.floor, post.listed_only, post.status) == ("", False, "pass")
    assert post.dead_kN > 0.3 * 0.3 * 2.5 * 23.5 and post.live_kN > 0
    assert post.bottom_m == approx(3.0)
    assert parapet.listed_only and "as a beam" in parapet.checks[0].note
    assert pile.listed_only and "pile" in pile.checks[0].note


def test_the_page_to_sign_shows_a_column_that_fails():
    ((status, words),) = cover(Dossier(weak(), Language()))["other_verdicts"]
    assert status == "fail" and "1 fail" in words
