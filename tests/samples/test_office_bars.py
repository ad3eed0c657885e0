"""The office sample's bars are few enough to draw, and given steel is read from files."""

from pathlib import Path

import ifcopenshell
import pytest

from ifcslab.errors import InputError
from ifcslab.run import run_check
from ifcslab.settings import load_settings
from ifcslab.writing.rebar import write_bars
from slabengine.bars.schedule import schedule

SAMPLES = Path(__file__).parents[2] / "ifc_samples"
BEAMS = {"top": "4 x 20 mm", "bottom": "2 x 20 mm + 2 x 16 mm", "stirrups": "10 mm @ 100 mm"}


def beam_checks(run):
    return [c for floor in run.outcome.floors for c in floor.checks if c.kind == "beam_flexure"]


@pytest.mark.slow
def test_the_office_has_at_most_sixty_marks_a_floor():
    for floor in run_check(SAMPLES / "office.ifc", SAMPLES / "office.toml").outcome.floors:
        items = schedule(floor.bars.all_groups)
        assert len(items) <= 60
        assert {round(s * 1000) % 25 for i in items if i.mark[0] != "V" for s in i.spacings} == {0}


@pytest.mark.slow
def test_written_beam_bars_are_verified_and_kept():
    ifc, settings = ifcopenshell.open(SAMPLES / "tacna.ifc"), SAMPLES / "tacna.toml"
    write_bars(ifc, run_check(ifc, settings, method="fem").outcome)
    written = {bar.GlobalId for bar in ifc.by_type("IfcReinforcingBar")}
    again = run_check(ifc, settings, method="fem")
    assert {(c.status, c.details["verified"]) for c in beam_checks(again)} == {("pass", True)}
    write_bars(ifc, again.outcome)
    assert {bar.GlobalId for bar in ifc.by_type("IfcReinforcingBar")} == written


def test_stated_beam_bars_reach_the_checks():
    weak = {**BEAMS, "bottom": "2 x 6 mm"}
    run = run_check(SAMPLES / "tacna.ifc", {"reinforcement": {"beams": [weak]}}, method="fem")
    bottom = [c for c in beam_checks(run) if c.key.endswith(":bottom")]
    assert {c.details["bars"] for c in bottom} == {"2 Ø6"}
    assert "fail" in {c.status for c in bottom}
    assert {cage.source for cage in run.outcome.floors[0].bars.cages} == {"stated"}


@pytest.mark.parametrize(
    ("table", "cause"),
    [
        ({"beams": {**BEAMS, "top": "16 mm @ 100 mm"}}, "a number of bars"),
        ({"beams": {**BEAMS, "stirrups": "2 x 8 mm"}}, "a size and a spacing"),
        (
            {"punching": {"kind": "stirrups", "bars": "8 mm @ 90 mm", "lines": 4, "rails": 3}},
            "even",
        ),
    ],
)
def test_bad_entries_name_their_cause(table, cause):
    with pytest.raises(InputError, match=cause):
        load_settings({"reinforcement": table})
