"""The sample of a whole structure, from its IFC to its report and drawings, and back."""

import tomllib
from functools import cache

import ifcopenshell
import pytest

from ifcslab.run import run_check
from ifcslab.writing.outputs import write_outputs
from tests.shared import SAMPLES

pytestmark = pytest.mark.slow
SETTINGS = tomllib.loads((SAMPLES / "frames.toml").read_text("utf-8")) | {"method": "fem"}
KINDS = {"column", "wall", "footing", "corbel", "joint", "diaphragm"}


@cache
def designed():
    return run_check(SAMPLES / "frames.ifc", SETTINGS)


def with_status(run, status):
    names = {key: element.name for key, element in run.results.elements.items()}
    return {(m.kind, names[m.global_id]) for m in run.results.members if m.status == status}


def test_every_kind_of_member_passes_under_the_earthquake():
    members = designed().results.members
    assert {each.kind for each in members} == KINDS
    assert {each.status for each in members} == {"pass"}
    assert not any(each.gravity_only for each in members if each.kind in ("column", "wall"))


def test_its_report_and_schedules_are_written_and_its_bars_pass_when_read_back(tmp_path):
    files = {path.name: path for path in write_outputs(designed(), tmp_path, "pdf,dxf,rebar")}
    assert {"report.pdf", "bars-Columns.dxf", "bars-Walls.dxf", "bars-Footings.dxf"} <= set(files)
    results = run_check(ifcopenshell.open(files["frames.checked.ifc"]), SETTINGS).results
    kinds = ("column", "wall", "footing", "corbel")
    assert {each.source for each in results.member_groups if each.kind in kinds} == {"modelled"}
    assert {each.status for each in results.members} == {"pass"}


def test_each_weakened_member_fails_and_no_floor_changes():
    weak = [
        {"name": "Column B2", "storey": "Ground", "bars": "4 x 12 mm"},
        {"name": "Core north", "bars": "6 mm @ 450 mm", "ties": "6 mm @ 450 mm"},
        {"name": "Footing C2", "bars": "10 mm @ 400 mm"},
    ]
    corbels = [each | {"bars": "2 x 10 mm"} for each in SETTINGS["corbels"]]
    run = run_check(SAMPLES / "frames.ifc", SETTINGS | {"elements": weak, "corbels": corbels})
    assert with_status(run, "fail") == {
        ("column", "Column B2"),
        ("wall", "Core north"),
        ("corbel", "Column A2"),
        ("footing", "Footing C2"),
    }
    assert run.results.floors == designed().results.floors
