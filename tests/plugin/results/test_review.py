"""Acceptances, questions, provisional verdicts and roles, in every output."""

import csv
import io
import json
import re
import tomllib
import zipfile
from dataclasses import replace

import pytest

import ifcslab
from ifcslab.cli import main
from ifcslab.hosts import extension_zip
from ifcslab.hosts.blender import words
from ifcslab.hosts.blender.rows import rows_of
from ifcslab.language import Language
from ifcslab.results import load_results
from ifcslab.results.questions import Question, TriedAnswer
from ifcslab.results.roles import without_repeats
from ifcslab.revisions.messages import print_diff
from ifcslab.settings import load_settings
from ifcslab.terminal.summary import print_summary
from ifcslab.viewer import palette
from ifcslab.viewer.building import scene_of
from ifcslab.viewer.web import scene_html
from ifcslab.writing.outputs import write_outputs
from ifcslab.writing.psets import property_sets
from slabengine.checks.check import Status
from slabengine.text import Text
from tests.plugin.faults import fault, run_with, run_with_faults, sound_run
from tests.plugin.small import small_building

REASON = "Propped by the <b>facade</b>"


def entry(finding):
    return {"finding": finding, "reason": REASON, "by": "R. Mora"}


def punched(ratios, accepted=(), status=Status.FAIL):
    """The results with these ratios at the lower floor's columns, in turn."""

    def checks_of(floor, number):
        checks = (fault("punching", c.id, r) for c, r in zip(floor.columns, ratios, strict=False))
        checks = [replace(c, status=status) if c.ratio > 1 else c for c in checks]
        return [fault("flexure", floor.slab_ids[0], 0.5)] if number else checks

    return run_with(checks_of, accepted).results


def outputs(run, folder, capsys):
    """The text of each, by name."""
    texts = {
        path.name: path.read_text("utf-8-sig")
        for path in write_outputs(run, folder, "json,ifc,html,csv")
    }
    with zipfile.ZipFile(write_outputs(run, folder, "bcf")[0]) as archive:
        markups = [name for name in archive.namelist() if name.endswith("markup.bcf")]
        texts["bcf"] = "".join(archive.read(name).decode() for name in markups)
    print_summary(run.results, Language())
    texts["terminal"] = capsys.readouterr().out
    print_diff(ifcslab.diff(sound_run().results, run.results), Language())
    texts["diff"] = capsys.readouterr().out
    texts["viewer"] = scene_html(scene_of(run, floors=False))
    return texts


def holding(texts, words):
    return {name.removeprefix("small.") for name, text in texts.items() if words in text}


EVERY = {"results.json", "report.html", "bcf", "terminal", "diff", "viewer"}


@pytest.mark.parametrize(
    ("ratios", "state"),
    [
        ((2.0, 1.3, 0.9), "holds"),
        ((1.6, 1.1, 0.9), "holds"),
        ((2.0, 0.9, 0.9), "holds"),  # one column is mended
        ((2.2, 1.1, 0.9), "lapsed"),  # the worst grows, and the sum does not
        ((2.0, 1.6, 0.9), "lapsed"),  # the other grows
        ((1.1, 1.05, 1.05), "lapsed"),  # it spreads
        ((2.0, 0.9, 1.2), "lapsed"),  # it moves to a column that nobody accepted
        ((0.9, 0.9, 0.9), "unmatched"),
    ],
)
def test_an_acceptance_holds_until_its_finding_gets_worse(ratios, state):
    (first,) = punched((2.0, 1.3, 0.9)).grouped_findings
    results = punched(ratios, [entry(first.id)])
    assert [each.state for each in results.accepted] == [state]
    assert results.closed == (state != "lapsed")
    for finding in results.grouped_findings:
        assert finding.cause == first.cause
        assert (finding.id == first.id) == (finding.accepted is not None) == (state == "holds")
        assert (finding.lapsed is not None) == (state == "lapsed")
        assert punched(ratios, [entry(first.id), entry(finding.id)]).closed


def test_an_accepted_condition_does_not_close_a_failure():
    (condition,) = punched([1.5], status=Status.CONDITIONAL).grouped_findings
    assert punched([1.5], [entry(condition.id)]).accepted[0].state == "lapsed"


def test_an_entry_needs_a_reason_and_a_name():
    for wrong in ({"finding": "a", "reason": "b"}, entry("a") | {"reason": " "}):
        with pytest.raises(ifcslab.InputError, match=r"accepted\[1\]"):
            load_settings({"accepted": [wrong]})


def test_strict_is_met_once_every_finding_is_accepted(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    small_building().write("small.ifc")

    def strict(live, ids=()):
        entries = (f'[[accepted]]\nfinding = "{i}"\nreason = "Why"\nby = "Who"\n' for i in ids)
        (tmp_path / "s.toml").write_text(f'[loads]\nlive = "{live} kPa"\n' + "".join(entries))
        with pytest.raises(SystemExit) as stop:
            main(["check", "small.ifc", "-c", "s.toml", "-o", ".", "--outputs", "json", "--strict"])
        return stop.value.code, [f.id for f in load_results(tmp_path).grouped_findings]

    status, ids = strict(12)
    assert (status, strict(12, ids), strict(15, ids)[0]) == (1, (0, ids), 1)


def test_acceptances_questions_and_guesses_show_in_every_output(tmp_path, capsys):
    punching = next(f for f in run_with_faults().results.grouped_findings if f.kind == "punching")
    answer = TriedAnswer(label=Text("It bears"), gives=Text("All pass"), settings='code = "e060"')
    question = Question(
        id="q", text=Text("Does it bear?"), floors=("Level 1",), answers=(answer,),
        elements=tuple(punching.elements),
    )  # fmt: skip
    accepted = [entry(punching.id), entry("typo")]
    run = run_with_faults(accepted=accepted, questions=[question], stated=False)
    texts = outputs(run, tmp_path, capsys)
    model = next(name for name in texts if name.endswith(".ifc")).removeprefix("small.")
    assert holding(texts, "R. Mora") == {*EVERY, model, "findings.csv", "accepted.csv"}
    assert holding(texts, "Does it bear?") == {*EVERY, model, "questions.csv"}
    assert holding(texts, "typo by R. Mora matches no") == EVERY - {"results.json", "bcf"}
    assert not {"report.html", "viewer", "bcf"} & holding(texts, REASON)
    assert texts["bcf"].count('TopicStatus="Closed"') == 1
    assert holding(texts, "Provisional") == {*EVERY, model}
    for name in ("results.json", "terminal", "diff", "floors.csv", "checks.csv"):
        assert "provisional" in texts[name].splitlines()[0].lower(), name
    data = json.loads(texts["results.json"])
    assert data["findings"][-1]["accepted"] == accepted[0]
    assert tomllib.loads(data["questions"][0]["answers"][0]["settings"]) == {"code": "e060"}
    assert load_results(tmp_path) == run.results


def test_each_load_or_strength_that_nobody_stated_is_a_guess():
    model = small_building().finish()
    for material in model.by_type("IfcMaterial"):
        material.Name = "Concrete"
    for stated in model.by_type("IfcMaterialProperties"):
        model.remove(stated)
    assert ifcslab.check(model).guessed == ["live", "superimposed_dead", "fc", "fy"]
    assert sound_run().results.provisional is None


def test_a_demand_with_no_capacity_is_told_in_words(tmp_path, capsys):
    texts = outputs(run_with_faults(), tmp_path, capsys)
    data = json.loads(texts["results.json"])
    uplift = next(check for check in data["floors"][1]["checks"] if check["kind"] == "uplift")
    assert (uplift["ratio"], uplift["capacity"], uplift["status"]) == (None, 0, "fail")
    assert data["findings"][0]["kind"] == "uplift"
    assert {"results.json", "report.html", "bcf", "terminal"} <= holding(texts, "no capacity")
    for name in texts.keys() - {"viewer"}:
        assert not re.search(r"[ :,(>]999\.?0*[ ,)<]|-3 kN", texts[name]), name
    assert not holding(texts, "rovisional")


def test_the_terminal_ends_on_the_verdict_and_the_questions_within_a_screen(capsys):
    answers = tuple(TriedAnswer(label=Text("An answer " * 9), settings="") for _ in range(2))
    questions = [
        Question(
            id=str(n), text=Text("Does it bear? " * 9), floors=(), elements=(), answers=answers
        )
        for n in range(9)
    ]
    print_summary(run_with_faults(questions=questions, stated=False).results, Language())
    lines = capsys.readouterr().out.rpartition("Floors: ")[2].splitlines()
    assert sum(-(-len(line) // 80) for line in lines) < 24
    shown = sum("Does it bear?" in line for line in lines)
    assert shown >= 2 and lines[-1] == f"- {9 - shown} more questions."


def test_a_column_looks_no_better_than_the_slab_around_it():
    run = run_with_faults()
    punched, _, passing = (column.id for column in run.outcome.floors[0].floor.columns[:3])
    for page in scene_of(run).pages[:2]:
        colours = dict(zip((b.id for b in page.bodies), page.views["status"].colours, strict=True))
        assert colours[passing] == palette.STATUS["pass"]
        assert colours[punched] == palette.STATUS["fail"]
    sets, element = property_sets(run), run.results.elements[punched]
    assert sets[passing]["IfcSlab_Check"]["Scope"][1] == "for gravity alone"
    assert sets[punched]["IfcSlab_Check"]["Status"][1] == "fail"
    assert (element.status, element.member_status, element.slab_around) == ("fail", "pass", False)


def test_an_excused_deflection_shows_its_ratio_and_governs_nothing(tmp_path):
    def checks_of(floor, number):
        yield replace(fault("deflection", floor.slab_ids[0], 1.7), status=Status.PASS)
        yield fault("flexure", floor.slab_ids[0], 0.6)

    run = run_with(checks_of)
    floor = run.results.floors[0]
    assert (floor.checks[0].ratio, floor.max_ratio, floor.governing.kind) == (1.7, 0.6, "flexure")
    assert "1.70, excused" in write_outputs(run, tmp_path, "html")[0].read_text("utf-8")


def test_what_was_left_out_is_listed_and_drawn_among_the_roles(tmp_path):
    run = run_with_faults()
    wall = next(key for key, e in run.results.elements.items() if e.name == "Partition")
    write_outputs(run, tmp_path, "csv,html")
    with (tmp_path / "roles.csv").open(encoding="utf-8-sig") as stream:
        assert {r["global_id"]: r["role"] for r in csv.DictReader(stream)}[wall] == "partition"
    report = (tmp_path / "report.html").read_text("utf-8")
    assert f"({wall}): load only" in report and f"({wall}): not bearing" in report
    for page, role in zip(scene_of(run).pages, ("partition", "load", "partition"), strict=True):
        assert (page.bodies[-1].id, page.bodies[-1].left_out) == (wall, True)
        assert page.views["roles"].colours[-1] == palette.ROLES[role]
        assert [name for name, view in page.views.items() if view.left_out] == ["roles"]


def test_a_repeat_is_not_drawn_over_the_element_that_was_taken():
    column = next(info for info in sound_run().reading.elements.values() if info.role == "column")
    repeat = replace(column, global_id="repeat", role="ignore")
    above = replace(repeat, global_id="above", bounds=tuple(x + 30 for x in column.bounds))
    assert without_repeats({e.global_id: e for e in (column, repeat, above)}) == [column, above]


def test_the_list_in_bonsai_has_a_row_for_each_finding_with_its_acceptance(monkeypatch):
    about = json.loads(zipfile.ZipFile(io.BytesIO(extension_zip())).read("about.json"))
    monkeypatch.setattr(words, "about", lambda: about)
    sag = run_with_faults().results.grouped_findings[-1]
    rows = list(rows_of(json.loads(run_with_faults(accepted=[entry(sag.id)]).results.to_json())))
    assert [(row.heading.split(",")[0], row.status) for row in rows] == [
        ("Strength", ""), ("Uplift", "fail"), ("1.40 Punching", "fail"),
        ("Acceptances", ""), ("2.00 Deflection", "accepted"),
    ]  # fmt: skip
    assert rows[-1].lines[-1] == f"Accepted by R. Mora: {REASON}"
