"""What the zip carries, and that the panel says what the engine would."""

import io
import json
import subprocess
import sys
import tomllib
import zipfile

import pytest
from shapely import box

from ifcslab.hosts import extension_zip, packing
from ifcslab.hosts.blender import rows, words
from ifcslab.language import LANGUAGES, UNITS, Language, audit
from ifcslab.results import wording
from ifcslab.run import run_check
from slabengine.codes import CODE_IDS
from tests.plugin.small import small_building
from tests.shared import ROOT

PROJECT = tomllib.loads((ROOT / "pyproject.toml").read_text("utf-8"))["project"]


@pytest.fixture(scope="module")
def archive():
    return zipfile.ZipFile(io.BytesIO(extension_zip()))


@pytest.fixture(scope="module")
def results():
    builder = small_building()
    builder.slab(builder.storey("Loft", 9.0), box(0, 0, 5, 5), 0.2, name="Deck")
    settings = {"loads": {"live": "30 kPa"}, "elements": {"name": "Deck", "made_of": "steel"}}
    return run_check(builder.finish(), settings, method="fem").results


def test_the_zip_carries_the_program_and_its_codes(archive):
    names = archive.namelist()
    for needed in ("slabengine/pipeline.py", "ifcslab/__main__.py", "ifcslab/language/es.po"):
        assert f"engine/{needed}" in names
    assert not [name for name in names if "__pycache__" in name]
    assert tuple(json.loads(archive.read("about.json"))["codes"]) == CODE_IDS


def test_pip_brings_all_but_the_viewer_from_a_checkout_or_a_wheel(monkeypatch, tmp_path):
    assert set(PROJECT["dependencies"]) - set(packing.requirements()) == {"pyvista>=0.45"}
    declared = ["numpy>=1.26", "pyvista>=0.45", "distributed; extra == 'dask'"]
    monkeypatch.setattr(packing, "_folder", lambda name: tmp_path / "lib" / "site-packages" / name)
    monkeypatch.setattr(packing.metadata, "requires", {"ifcslab": declared}.get)
    assert packing.requirements() == ["numpy>=1.26"]


def test_view_says_that_pyvista_is_missing(tmp_path):
    script = "import sys; sys.modules['pyvista'] = None; from ifcslab.cli import main; main()"
    command = [sys.executable, "-c", script, "view", str(tmp_path / "any.ifc")]
    done = subprocess.run(command, capture_output=True, text=True)
    assert done.returncode == 2 and "pip install pyvista" in done.stderr


def test_the_audit_finds_the_panels_sentences():
    assert list(audit._in_python('button(row, "check", t("Check floors"))')) == [("Check floors",)]


@pytest.mark.parametrize("units", UNITS)
@pytest.mark.parametrize("code", LANGUAGES)
def test_the_panel_words_results_as_the_engine_does(archive, results, monkeypatch, code, units):
    about = json.loads(archive.read("about.json"))
    monkeypatch.setattr(words, "about", lambda: about)
    monkeypatch.setattr(words.reader, "language", code)
    monkeypatch.setattr(words.reader, "units", units)
    language, stored = Language(code, units), json.loads(results.to_json())
    sentences = [*results.assumptions]
    for finding in results.grouped_findings:
        sentences += [
            finding.title,
            finding.where,
            finding.comparison,
            finding.note,
            finding.remedy,
        ]
    assert results.grouped_findings
    assert [words.say(stored, s and str(s)) for s in sentences] == list(
        map(language.say, sentences)
    )
    verdict = [results.verdict, results.members_verdict, wording.caveat(results)]
    assert list(rows.verdict_lines(stored)) == list(map(language.say, verdict))


def test_a_finding_needs_no_floor_element_or_ratio(results):
    stored = json.loads(results.to_json())
    drift = stored["findings"][0] | {"floors": [], "checks": {}, "elements": [], "ratio": None}
    stored["findings"], stored["sentences"] = [drift | {"title": "Drift", "where": ""}], {}
    assert [row.heading for row in rows.rows_of(stored)] == ["Strength", "Drift"]
    assert rows.surroundings(stored, drift) == list(rows.marks(stored, drift)) == []
