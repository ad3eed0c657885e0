"""The extension in real headless Blender with no ifcslab: it installs the engine, and is used.

IFCSLAB_BPY_PYTHON is a Python that has ``bpy`` and ``ifcopenshell``. Bonsai is a stand-in, unless
IFCSLAB_BONSAI is the folder that holds the real ``bonsai`` package. pip uses its usual index.
"""

import json
import os
import shutil
import subprocess
import sysconfig
import tomllib
from pathlib import Path

import ifcopenshell
import ifcopenshell.validate
import pytest
from ifcopenshell.util.element import get_psets
from shapely import box

from ifc_samples import rectangle
from ifcslab.hosts import EXTENSION_NAME, extension_zip
from ifcslab.hosts.blender.installing import DOWNLOAD_MB, INSTALLED_MB
from ifcslab.results import load_results
from ifcslab.writing.outputs import choose_outputs
from tests.drawn import Plate

HERE = Path(__file__).parent
PYTHON = os.environ.get("IFCSLAB_BPY_PYTHON")
pytestmark = pytest.mark.skipif(not PYTHON, reason="IFCSLAB_BPY_PYTHON names no Python with bpy")


@pytest.fixture
def archive(tmp_path):
    path = tmp_path / EXTENSION_NAME
    path.write_bytes(extension_zip())
    return path


def test_blender_finds_the_zip_valid(archive):
    tool = next(Path(PYTHON).parents[1].glob("**/bl_pkg/cli/blender_ext.py"))
    done = subprocess.run([PYTHON, tool, "validate", archive], capture_output=True, text=True)
    assert done.returncode == 0, done.stdout + done.stderr


def test_from_a_clean_blender_to_saved_outputs(archive, tmp_path):
    """One test, so that workers side by side do not each install the engine."""
    folder = tmp_path / "Peña Ríos"
    folder.mkdir()
    seen = use_in_blender(archive, folder)
    it_asks_before_it_downloads(seen)
    one_button_gives_a_verdict(seen)
    a_click_isolates_and_the_view_comes_back(seen)
    choices_and_decisions_go_to_the_settings_file(seen)
    every_output_is_saved_in_spanish(seen, folder / "saved")
    the_sets_are_one_valid_undo_step(seen)
    a_command_of_ones_own_sees_a_moved_column(seen)
    nothing_is_left_behind(seen)


def doubtful_column():
    """A 200 mm slab that spans 9 m without its middle column, which is marked as not bearing."""
    plate = Plate(slabs=False, columns=[(0, 0), (0, 2), (9, 0), (9, 2)])
    plate.slab(plate.first, box(-0.2, -0.2, 9.2, 2.2), 0.2)
    column = plate.add("IfcColumn", rectangle((4.5, 1), 0.4), 0.0, 2.8)
    plate.properties(column, "Pset_ColumnCommon", {"LoadBearing": False})
    return plate.finish()


def use_in_blender(archive, folder):
    model, seen = folder / "losa nº 1.ifc", folder / "seen"
    doubtful_column().write(model)
    model.with_suffix(".toml").write_text("# Mine\n")
    command = shutil.which("ifcslab", path=sysconfig.get_path("scripts"))
    environment = os.environ | {
        "PATH": str(folder),
        "TMPDIR": str(folder),
        "BLENDER_USER_RESOURCES": str(folder),
        "PYTHONPATH": os.environ.get("IFCSLAB_BONSAI", str(HERE / "stand_in")),
    }
    environment.pop("PYTHONDONTWRITEBYTECODE", None)
    done = subprocess.run(
        [PYTHON, HERE / "in_blender.py", archive, model, command, seen],
        env=environment,
        capture_output=True,
        text=True,
        timeout=1200,
    )
    assert seen.exists(), done.stdout + done.stderr
    return json.loads(seen.read_text())


def it_asks_before_it_downloads(seen):
    panel, refusal, touched_the_disk = seen["offline"]
    assert "Allow online access" in panel and "online access" in refusal and not touched_the_disk
    for said in ("PyPI", f"{DOWNLOAD_MB} MB", seen["home"], "Install and check"):
        assert said in seen["offer"]
    assert seen["installed_mb"] == pytest.approx(INSTALLED_MB, rel=0.3)


def one_button_gives_a_verdict(seen):
    assert "Installing 0% Cancel" in seen["installing"][0]
    assert "Checking the floors" in seen["installing"][-1]
    assert "scipy" in seen["libraries"]
    assert not [name for name in seen["libraries"] if "vtk" in name or "pyvista" in name]
    assert "Provisional" in seen["first_verdict"] and "1 not checked" in seen["first_verdict"]


def a_click_isolates_and_the_view_comes_back(seen):
    column, selected, _ = seen["selected"]
    shown = {
        name: look for name, (hidden, look) in seen["isolated"]["objects"].items() if not hidden
    }
    assert selected and shown.pop(column) == 1.0
    assert list(shown.values()) == [0.3] * 5  # the opacity of the slab and the four other columns
    assert seen["isolated"]["looks_at"] == pytest.approx([4.5, 1.0, 1.4], abs=0.01)
    assert seen["restored"] == seen["whole"]
    assert all(-0.3 < x < 9.3 and -0.3 < y < 2.3 and z == 3.0 for x, y, z in seen["marks"])
    red, green, blue, _ = seen["colour"]
    assert seen["marks"] and red > 10 * max(green, blue)


def choices_and_decisions_go_to_the_settings_file(seen):
    assert seen["question"].count("Choose this answer") == 2
    assert all("settings have changed" in said for said in seen["stale_settings"])
    assert "ACI 318-11." in seen["answered"] and "1 fail" in seen["answered"]
    assert "reason" in seen["no_reason"]
    assert 'Accepted by R. Mora: Propped by the "façade"' in seen["accepted"]
    settings = tomllib.loads(seen["settings"])
    assert "# Mine\n" in seen["settings"]
    assert (settings["loads"], settings["materials"]) == ({"live": "10 kPa"}, {"fc": "280 kgf/cm2"})
    assert settings["elements"][0]["global_id"] == [seen["selected"][2]]
    assert settings.pop("accepted") and tomllib.loads(seen["taken_back"]) == settings
    assert "280 MPa" in seen["bad_settings"] and "implausible" in seen["bad_settings"]


def every_output_is_saved_in_spanish(seen, folder):
    assert "Carga viva" in seen["spanish"] and "Aceptado por R. Mora" in seen["spanish"]
    assert seen["save_error"] == ""
    every = set(choose_outputs("all")) - {"analysis"}  # which needs [lateral]
    assert {path.suffix[1:] for path in folder.iterdir()} >= every
    assert (folder / "losa nº 1.checked.ifc").exists()
    assert 'lang="es"' in (folder / "report.html").read_text("utf-8")
    assert [entry.state for entry in load_results(folder).accepted] == ["holds"]


def the_sets_are_one_valid_undo_step(seen):
    assert seen["written"][0] == "fail"
    assert seen["undone"] == seen["unwritten"] != seen["written"] == seen["written_twice"]
    model, logger = (
        ifcopenshell.file.from_string(seen["model"]),
        ifcopenshell.validate.json_logger(),
    )
    ifcopenshell.validate.validate(model, logger)
    assert logger.statements == []
    assert all("IfcSlab_Check" in get_psets(slab) for slab in model.by_type("IfcSlab"))


def a_command_of_ones_own_sees_a_moved_column(seen):
    assert "model has changed" in seen["stale_model"]
    assert "no ifcslab program at this path" in seen["missing_command"]
    assert seen["moved_to"] == pytest.approx(4.5 - 0.2 - 1.0, abs=0.01)


def nothing_is_left_behind(seen):
    assert seen["cleared"] == [seen["whole"], 0, False]
    assert all(colour == [1.0] * 4 for colour in seen["colours_left"])
    assert seen["engine_left"] == [] and not seen["panel_left"]
