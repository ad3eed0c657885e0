import json
from functools import cache
from pathlib import Path

import pytest

import ifcslab
from ifc_samples import Drawing
from ifcslab.revisions import Trend
from ifcslab.revisions.checks import trend_of
from slabengine.checks.check import Status
from tests.plugin.coordination.revised import RISERS, SETTINGS, building, topics
from tests.shared import ROOT, real_model

ELSEWHERE = Drawing("IFC2X3", "m", origin=(89_600.0, 109_100.0, 2540.0), angle=125.7)


@cache
def results(code=None, live="4 kPa", **revision):
    settings = {"loads": SETTINGS["loads"] | {"live": live}}
    return ifcslab.check(building(**revision), settings, code=code, method="fem")


def kinds(diff):
    return {c.kind for c in (*diff.changes, *(c for floor in diff.floors for c in floor.changes))}


def test_nothing_between_equal_runs():
    diff = ifcslab.diff(results(holes=RISERS), results(holes=RISERS))
    assert (diff.floors, diff.changes, diff.notes) == ([], [], [])


@pytest.mark.parametrize("drawing", [Drawing(), ELSEWHERE, Drawing(split_slabs=True)])
def test_nothing_when_only_ids_names_and_coordinates_change(drawing):
    old, new = results(holes=RISERS), results(holes=RISERS, name="second", drawing=drawing)
    diff = ifcslab.diff(old, new)
    assert not set(old.elements) & set(new.elements)
    assert diff.floors == []
    assert diff.movement.angle_deg == pytest.approx(drawing.angle, abs=0.01)
    assert diff.movement.shift_m == pytest.approx(drawing.origin, abs=0.01)


@pytest.mark.parametrize("drawing", [Drawing(), ELSEWHERE])
def test_holes_beside_a_column_fail_it_and_their_removal_mends_it(drawing):
    old, new = results(), results(holes=RISERS, name="second", drawing=drawing)
    diff = ifcslab.diff(old, new)
    (failing,) = [c for c in diff.checks(Trend.NEWLY_FAILING) if c.new.kind == "punching"]
    assert new.elements[failing.elements[0]].name == "Column B2" and failing.place == "at B/2"
    assert failing.old.status == Status.PASS
    assert {cause.kind for cause in failing.causes} == kinds(diff) == {"opening_added"}
    back = ifcslab.diff(new, old)
    assert not back.checks(Trend.NEWLY_FAILING)
    assert {c.causes[0].kind for c in back.checks(Trend.MENDED)} == {"opening_removed"}


@pytest.mark.parametrize(
    ("revision", "kind", "trend", "words"),
    [
        ({"column": (6.8, 5, 0.5)}, "column_moved", Trend.WORSE, "moved by 0.8 m"),
        ({"column": (6, 5, 0.35)}, "column_resized", Trend.WORSE, "to 350 mm × 350 mm"),
        ({"thickness": 0.3}, "thickness", Trend.BETTER, "from 240 mm to 300 mm"),
        ({"live": "6 kPa"}, "load", Trend.WORSE, "Live load: from 4 kPa to 6 kPa"),
        ({"fc": 40}, "material", Trend.BETTER, "from 28 MPa to 40 MPa"),
        ({"code": "ntc-bc"}, "code", Trend.WORSE, "from ACI 318-19 to"),
    ],
)
def test_each_kind_of_change_is_named_as_the_cause(revision, kind, trend, words):
    diff = ifcslab.diff(results(), results(name="second", **revision))
    own_defaults = {"material", "bars"} if kind == "code" else set()  # 210 kgf/cm² and #4
    assert kinds(diff) - {"column_material"} == {kind} | own_defaults
    causes = [cause.text for change in diff.checks(trend) for cause in change.causes]
    assert any(words in cause for cause in causes)


def test_floors_added_and_removed():
    low, high = results(), results(name="second", floors=2)
    for diff, kind in ((ifcslab.diff(low, high), "added"), (ifcslab.diff(high, low), "removed")):
        (floor,) = [f for f in diff.floors if None in (f.old_name, f.new_name)]
        assert (floor.name, floor.changes[0].kind) == ("second 2", f"floor_{kind}")


def test_a_failure_that_is_no_longer_checked_is_not_mended():
    failed = results(holes=RISERS).findings()[0][1]
    assert trend_of(failed, failed.model_copy(update={"status": Status.NOT_CHECKED})) == Trend.WORSE
    unanalysed = ifcslab.check(building(holes=RISERS), SETTINGS, method="ddm")
    diff = ifcslab.diff(results(holes=RISERS), unanalysed)
    assert [change.trend for change in diff.floors[0].checks] == [Trend.WORSE]


@pytest.mark.slow
def test_two_revisions_of_a_real_building():
    old, new = (ifcslab.check(real_model(name)) for name in ("nav_2x3", "nav_rotated"))
    diff = ifcslab.diff(old, new)
    assert diff.movement.angle_deg % 90 == pytest.approx(35.7, abs=0.1)
    assert diff.movement.shift_m[2] == pytest.approx(2540.39, abs=0.02)
    assert "beam_resized" in kinds(diff)
    assert not kinds(diff) & {"floor_removed", "column_added", "column_removed"}


def test_the_command(run):
    Path("old.json").write_text(results().to_json(), "utf-8")
    Path("new.json").write_text(results(holes=RISERS).to_json(), "utf-8")
    status, out, _ = run("diff old.json new.json --bcf d.bcf --json d.json")
    assert status == 0 and "Punching at the column at B/2: from pass" in out
    assert "Likely cause: Opening added near B/2: 1800 mm × 1000 mm." in out
    assert json.loads(Path("d.json").read_bytes())["floors"][0]["new_status"] == "fail"
    column = results(holes=RISERS).findings()[0][1].elements[0]
    assert any(t.startswith("Newly failing") and column in ids for t, _, ids in topics("d.bcf"))
    assert run("diff old.json new.json --strict")[0] == 1
    assert run("diff new.json old.json --strict --bcf d.bcf")[0] == 0
    assert {status for _, status, _ in topics("d.bcf")} == {"Closed"}
    spanish = run("diff old.json new.json --lang es --units kgf")[1]
    assert "Causa probable" in spanish and "180 cm" in spanish and "Punching" not in spanish
    assert run("diff old.json old.json")[1] == "No difference in the floors or their checks.\n"
    assert json.loads(run("diff old.json old.json --json -")[1])["floors"] == []
    assert run("diff old.json new.json --json new.json")[0] == 2


def test_files_with_no_floor_or_no_record_of_the_model():
    bare = results().model_copy(update={"floors": []})
    assert kinds(ifcslab.diff(bare, results())) == {"floor_added"}
    assert ifcslab.diff(bare, bare).floors == []
    early = ROOT / "tests/plugin/results/format1/results.json"
    assert ifcslab.diff(early, early).floors == []
    old, new = (
        r.model_copy(update={"floors": [r.floors[0].model_copy(update={"inputs": None})]})
        for r in (results(), results(holes=RISERS))
    )
    assert ifcslab.diff(old, new).checks(Trend.NEWLY_FAILING) and ifcslab.diff(old, new).notes


@pytest.mark.parametrize(
    ("content", "words"),
    [
        (None, "bad.json"),
        ("{", "not valid JSON"),
        ("[]", "no format"),
        ('{"format": 1}', "damaged"),
    ],
)
def test_an_unusable_file(run, content, words):
    if content:
        Path("bad.json").write_text(content)
    status, _, error = run("diff bad.json bad.json")
    assert status == 2 and words in error and "Traceback" not in error
