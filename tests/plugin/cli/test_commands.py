import csv
import json
import os
import subprocess
import sys

import pytest
from shapely import box

import ifcslab
from ifc_samples import Builder, Drawing
from ifcslab import language
from ifcslab.cli import main
from ifcslab.terminal import console
from tests.plugin.small import small_building

HOSTILE = "=1+1 [bold red]ñφ[/x] \x1b[2J"
HEAVY = '[loads]\nlive = "60 kPa"\n'


@pytest.fixture
def run(tmp_path, monkeypatch, capsys):
    """Runs a command line in a folder that holds small.ifc."""
    monkeypatch.chdir(tmp_path)
    small_building(slab_name=HOSTILE).write("small.ifc")

    def run(line):
        with pytest.raises(SystemExit) as stop:
            main(line.split())
        return stop.value.code, *capsys.readouterr()

    return run


def test_check_needs_only_the_model_and_writes_every_output(run, tmp_path):
    status, out, _ = run("check small.ifc")
    written = {path.name for path in (tmp_path / "small-results").iterdir()}
    assert status == 0
    assert {"results.json", "small.checked.ifc", "checks.csv", "bar_schedule.csv"} <= written
    assert out.index("Level 1") < out.index("The live load is assumed") < out.index("Floors: ")
    assert (tmp_path / "small-results/results.json").read_text("utf-8") == ifcslab.check(
        "small.ifc"
    ).to_json()
    assert "earlier run" not in out and "Not covered" not in out
    again = run("check small.ifc --method ddm --outputs json")[1]
    assert set(again.rpartition("out of date: ")[2].splitlines()[0].split(", ")) == written - {
        "results.json"
    }


def test_a_failure_exits_1_only_when_strict_and_names_stay_text(run, tmp_path):
    (tmp_path / "heavy.toml").write_text(HEAVY)
    assert run("check small.ifc -c heavy.toml --outputs json --strict -q") == (1, "", "")
    status, out, _ = run("check small.ifc -c heavy.toml -o out --outputs csv --units kgf")
    assert status == 0
    assert "=1+1 [bold red]ñφ[/x]" in out
    assert "\x1b" not in out
    assert "kgf/cm²" in out
    for table in (tmp_path / "out").iterdir():
        with table.open(encoding="utf-8-sig", newline="") as stream:
            assert not any(cell.startswith("=") for row in csv.reader(stream) for cell in row)
    assert "'=1+1" in (tmp_path / "out/checks.csv").read_text("utf-8")


def test_a_pass_says_which_slabs_it_leaves_out(run, tmp_path, monkeypatch):
    builder = small_building()
    builder.slab(builder.storey("Loft", 9.0), box(0, 0, 5, 5), 0.2, material="Timber")
    builder.write("loft.ifc")
    monkeypatch.setattr(console, "PIPED_WIDTH", 80)
    out = run("check loft.ifc -o out --outputs html")[1]
    for text in (out, (tmp_path / "out/report.html").read_text("utf-8")):
        assert "slabs that may span but were not checked (1)" in text
    assert "Governing check" in out and "Area" not in out


def test_strict_needs_a_floor(run):
    builder = Builder("yard", Drawing())
    builder.slab(builder.storey("Ground", 0.0), box(0, 0, 5, 5), 0.15)
    builder.write("yard.ifc")
    status, out, _ = run("check yard.ifc --strict")
    assert (status, "No suspended concrete floor" in out) == (1, True)


@pytest.mark.parametrize(
    ("line", "cause"),
    [
        ("check none.ifc", "none.ifc does not exist"),
        ("check empty.ifc", "is empty"),
        ("check .", "is a folder"),
        ("check small.ifc -c small.ifc", "not valid TOML"),
        ("check small.ifc -c typo.toml", "matches nothing"),
        ("check small.ifc small.ifc", "twice"),
        ("check small.ifc --code eurocode", "aci318-19"),
        ("check small.ifc --outputs json,docx", '"docx"'),
        ("check small.ifc --lang fr", "en, es"),
        ("check small.ifc -o small.ifc", "is a file"),
        ("init small.ifc -o typo.toml", "--force"),
        ("init small.ifc -o small.ifc --force", "is an input"),
        ("coverage small.ifc", "not a folder"),
    ],
)
def test_unusable_input_exits_2_with_one_message_and_writes_nothing(run, tmp_path, line, cause):
    (tmp_path / "empty.ifc").touch()
    (tmp_path / "typo.toml").write_text('[[floors]]\nstorey = "Attic"\nroof = true')
    before = {path: path.read_bytes() for path in tmp_path.iterdir()}
    status, out, err = run(line)
    assert (status, out, err.count("\n")) == (2, "", 1)
    assert cause in err
    assert {path: path.read_bytes() for path in tmp_path.iterdir()} == before


def test_several_models_are_one_building_and_each_gets_its_copy(run, tmp_path):
    builder = Builder("architecture", Drawing())
    storeys = builder.storeys(2, 3.0)
    builder.wall("Partition", storeys[1], (2, 1), (2, 4), 0.1, 2.6)
    (tmp_path / "arch").mkdir()
    builder.write("arch/small.ifc")
    assert run("check small.ifc arch/small.ifc -o both --outputs json,ifc")[0] == 0
    (floor,) = json.loads((tmp_path / "both/results.json").read_bytes())["floors"]
    assert floor["dead_load_kN"] > ifcslab.check("small.ifc").floors[0].dead_load_kN + 5
    assert len(list((tmp_path / "both").glob("*.checked.ifc"))) == 2


def test_init_writes_settings_that_change_no_result(run):
    assert run("init small.ifc")[0] == 0
    assert ifcslab.check("small.ifc", "small.toml") == ifcslab.check("small.ifc")


def test_coverage_goes_on_past_an_unusable_model(run, tmp_path):
    (tmp_path / "bad.ifc").write_text("no")
    status, out, _ = run("coverage .")
    row = next(line.split() for line in out.splitlines() if line.startswith("small.ifc"))
    assert (status, row[1:6]) == (0, ["2", "1", "0", "1", "1"])
    assert "bad.ifc is not an IFC file" in out


def test_sentences_are_shown_by_the_catalog(run, monkeypatch):
    monkeypatch.setattr(language, "catalog", lambda code: {"Assumptions": f"Supuestos ({code})"})
    assert "Supuestos (es)" in run("check small.ifc --lang ES --outputs json")[1]


def test_a_windows_console_gets_what_it_can_show(run, tmp_path):
    (tmp_path / "heavy.toml").write_text(HEAVY)
    command = [
        sys.executable,
        "-m",
        "ifcslab",
        "check",
        "small.ifc",
        "-c",
        "heavy.toml",
        "--outputs",
        "json",
    ]
    done = subprocess.run(
        command, capture_output=True, env=os.environ | {"PYTHONIOENCODING": "cp1252"}
    )
    assert done.returncode == 0
    assert "ñphi" in done.stdout.decode("cp1252")


def test_version(run):
    assert run("--version") == (0, f"ifcslab {ifcslab.__version__}\n", "")
