"""From the settings to every output, on a flat plate with a core."""

import io
import json
import zipfile
from dataclasses import replace

import ifcopenshell
import ifcopenshell.validate
import numpy as np
import openpyxl
import pytest
from ifcopenshell.util.element import get_pset
from pytest import approx

from ifcslab.applying import code_of
from ifcslab.errors import InputError
from ifcslab.hosts.blender.rows import rows_of, verdict_lines
from ifcslab.language import ENGLISH
from ifcslab.results import load_results
from ifcslab.revisions import compare
from ifcslab.revisions.messages import diff_topics, print_diff
from ifcslab.run import run_check
from ifcslab.settings import load_settings
from ifcslab.terminal.summary import print_summary
from ifcslab.viewer.building import scene_of
from ifcslab.writing.outputs import write_outputs
from ifcslab.writing.psets.content import property_sets
from tests.plugin.lateral.buildings import Scheme, drawn

PLATE = Scheme(
    (5, 5),
    ((0, 0), (5, 0), (5, 5), (0, 5)),
    walls=(((1.5, 2.5), (3.5, 2.5), None), ((2.5, 1.5), (2.5, 3.5), None)),
    floors=1,
    column=0.3,
    edge=0.6,
)
SITE = {"code": "table", "spectrum": [[0, 0.1], [10, 0.1]], "drift_factor": 4}


def checked(**lateral):
    settings = {"code": "cscr-mlp", "analysis": {"mesh_size": "1 m"}, "lateral": SITE | lateral}
    return run_check(drawn(PLATE).finish(), settings, method="fem")


@pytest.fixture(scope="module")
def run():
    return checked(eccentricity=0)


@pytest.fixture(scope="module")
def swaying():
    return checked(eccentricity=0, drift_limit=0.0001)


@pytest.mark.parametrize(
    ("lateral", "message"),
    [
        ({}, "state code, one of table, nsr10"),
        ({"code": "nsr10", "aa": 0.2}, "the code nsr10 needs av, soil"),
        ({"code": "e030"}, 'did you mean "e030-2026"'),
        ({"zone": 4, "soil": "D"}, 'unknown soil "D"; choose one of S0'),
        ({"zone": 4, "soil": "S4"}, "needs a study of the site"),
        ({"zone": 5, "soil": "S1"}, "lateral.zone = 5"),
        ({"aa": 0.2, "av": 0.2, "soil": "F"}, "state fa and fv"),
        ({"sds": 1, "sd1": 0.5, "drift_factor": 5}, "drift_factor is no key of asce7-16"),
        ({"sds": 1, "sd1": 0.5, "redundancy": 0.75}, "between 1 and 1.3"),
        ({"spectrum": [[1, 0.1], [0.5, 0.2]]}, "the periods must rise"),
        ({"spectrum": [[0, 9.8]]}, "the accelerations are in g"),
        ({"spectrum": [0.1, 0.2]}, "expected periods in s"),
        ({"spectrum": [[0, float("nan")]]}, "expected periods in s"),
        ({**SITE, "excentricity": 0}, 'did you mean "eccentricity"'),
    ],
)
def test_bad_settings_name_the_cause(lateral, message):
    with pytest.raises(InputError, match=message):
        load_settings({"lateral": lateral})


def test_the_stated_ductility_of_the_members_sets_the_reduction():
    lateral = load_settings({"lateral": {"aa": 0.1, "av": 0.1, "soil": "B"}}).lateral
    assert lateral.options(None, "special").code.detailing == "special"


def test_asce7_adds_the_vertical_earthquake_to_the_combinations():
    code = code_of(load_settings({"lateral": {"sds": 1, "sd1": 0.6}}))
    assert [each.name for each in code.loading.seismic] == ["1.4D + 1L ± 1E", "0.7D ± 1E"]


def test_a_flat_plate_with_walls_is_decided_with_no_drift_typed(run):
    (floor,), lateral = run.results.floors, run.results.lateral
    kinds = {check.kind for check in floor.checks}
    assert {"drift", "drift_limit", "lateral_system"} <= kinds
    assert [check.key for check in floor.checks if check.status == "not_checked"] == []
    limit = next(check for check in floor.checks if check.kind == "drift_limit")
    assert limit.demand == approx(max(lateral.storeys[0].drift_x, lateral.storeys[0].drift_y), 1e-3)
    assert (limit.capacity, lateral.stiffness, lateral.checks[0].capacity) == (
        0.01,
        "cracked",
        0.01,
    )
    assert not any(member.gravity_only for member in run.results.members if member.kind == "column")


def test_results_json(run, tmp_path):
    (path,) = write_outputs(run, tmp_path, "json")
    lateral = json.loads(path.read_text("utf-8"))["lateral"]
    assert lateral["base_shear_x_kN"] == approx(0.1 * 9.80665 * lateral["mass_t"], rel=1e-3)
    assert sum(mode["mass_y"] for mode in lateral["modes"]) == approx(1, abs=1e-5)
    assert lateral["storeys"][0]["elevation_m"] == 3.2
    assert load_results(path).lateral == run.results.lateral


def test_a_lateral_failure_reaches_every_output_and_changes_no_floor(
    run, swaying, tmp_path, capsys
):
    results = swaying.results
    (finding,) = (
        f for f in results.grouped_findings if (f.subject, f.kind) == ("lateral", "drift")
    )
    assert (finding.status, results.status) == ("fail", run.results.status)
    assert results.closed == run.results.closed and not results.closed_all
    write_outputs(swaying, tmp_path, "json,html,bcf,csv,xlsx")
    print_summary(results, ENGLISH)
    assert finding.id in capsys.readouterr().out
    page = (tmp_path / "report.html").read_text("utf-8")
    assert finding.id in page and "Design spectrum" in page
    assert "drift,Drift of the storey along x,fail" in (tmp_path / "lateral_checks.csv").read_text()
    with zipfile.ZipFile(tmp_path / "issues.bcf") as archive:
        assert any(finding.id.encode() in archive.read(name) for name in archive.namelist())
    book = openpyxl.load_workbook(io.BytesIO((tmp_path / "tables.xlsx").read_bytes()))
    assert book["Modes"]["B2"].value == results.lateral.modes[0].period_s
    sets = property_sets(swaying)
    for element in (finding.elements[0], *results.floors[0].slabs):
        assert sets[element]["IfcSlab_Lateral"]["Status"] == ("IfcLabel", "fail")
    stored = json.loads((tmp_path / "results.json").read_text("utf-8"))
    own = [each for each in stored["findings"] if each["subject"] == "lateral"]
    assert next(rows_of(stored | {"findings": own})).heading == "Earthquake"
    assert results.lateral_verdict in list(verdict_lines(stored))


def test_a_lateral_finding_can_be_accepted(swaying):
    ids = [f.id for f in swaying.results.grouped_findings]
    entries = load_settings({"accepted": [{"finding": i, "reason": "r", "by": "b"} for i in ids]})
    settings = swaying.settings.model_copy(update={"accepted": entries.accepted})
    assert replace(swaying, settings=settings).results.closed_all


def test_diff(run, swaying, capsys):
    diff = compare(run.results, swaying.results)
    assert [(c.trend, c.new.kind) for c in diff.lateral] == [("newly_failing", "drift")] * 2
    assert [topic.status for topic in diff_topics(diff, swaying.results, ENGLISH)] == ["fail"]
    print_diff(diff, ENGLISH)
    said = capsys.readouterr().out
    assert "Drift of the storey along x" in said and "Drift limit: from 0.01 to 0.0001" in said
    assert compare(run.results, run.results).lateral == []


def test_the_viewer_has_modes_that_swing_and_the_deflected_shape(run):
    views = scene_of(run, floors=False).pages[0].views
    assert all(lines.rest is None for lines in views["sway-x"].lines)
    columns, _, floors = views["mode-1"].lines
    moves = np.linalg.norm(columns.ends - columns.rest, axis=1)
    assert moves[columns.rest[:, 2] < -3.19] == approx(0) and moves.max() > 0.05
    assert np.abs(floors.ends - floors.rest)[:, :2].max() > 0.1


def test_the_analysis_model(run, tmp_path):
    (path,) = write_outputs(run, tmp_path, "analysis")
    ifc, log = ifcopenshell.open(path), ifcopenshell.validate.json_logger()
    ifcopenshell.validate.validate(ifc, log)
    assert (ifc.schema, log.statements, len(ifc.by_type("IfcStructuralAnalysisModel"))) == (
        "IFC4",
        [],
        1,
    )
    assert len(ifc.by_type("IfcStructuralCurveMember")) == 4
    assert sorted(each.Thickness for each in ifc.by_type("IfcStructuralSurfaceMember")) == [
        0.2,
        0.25,
        0.25,
    ]
    assert {(each.XDim, each.YDim) for each in ifc.by_type("IfcProfileDef")} == {(0.3, 0.3)}
    assert sum(bool(each.AppliedCondition) for each in ifc.by_type("IfcStructuralConnection")) == 6
    (action, _), lateral = ifc.by_type("IfcStructuralPointAction"), run.results.lateral
    assert action.AppliedLoad.ForceX == approx(1e3 * lateral.base_shear_x_kN, rel=1e-4)
    centre = action.AssignedToStructuralItem[0].RelatingElement
    assert get_pset(centre, "IfcSlab_Diaphragm", "Mass") == approx(1e3 * lateral.mass_t, rel=1e-4)


def test_gravity_checks_stand_when_the_lateral_analysis_cannot_be_made(tmp_path):
    run = checked(base="10 m")
    assert [check.status for check in run.results.lateral.checks] == ["not_checked"]
    assert (
        run.results.floors[0].method == "fem" and not run.outcome.floors[0].floor.seismic.declared
    )
    names = {path.name for path in write_outputs(run, tmp_path, "html,csv,analysis,bcf")}
    assert "lateral_model.ifc" not in names
    assert "no floor above its base" in (tmp_path / "report.html").read_text("utf-8")
