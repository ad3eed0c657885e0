"""Installing, with the real pip and a wheel made here. No index is asked."""

import os
import sys
import tempfile
import time
import zipfile
from types import SimpleNamespace

import pytest

from ifcslab.hosts.blender import installing
from ifcslab.hosts.blender.installing import Installation, PrivateEngine, pip_failure
from ifcslab.hosts.blender.job import BackgroundCheck
from ifcslab.hosts.blender.programs import Program, find_command
from ifcslab.hosts.blender.words import PanelError


@pytest.fixture
def home(tmp_path, monkeypatch):
    """The extension's folder. Afterwards, no temporary file may be left."""
    with zipfile.ZipFile(tmp_path / "tiny-1-py3-none-any.whl", "w") as wheel:
        wheel.writestr("tiny.py", "")
        wheel.writestr("tiny-1.dist-info/METADATA", "Metadata-Version: 2.1\nName: tiny\nVersion: 1")
        wheel.writestr("tiny-1.dist-info/WHEEL", "Wheel-Version: 1.0\nRoot-Is-Purelib: true")
        wheel.writestr("tiny-1.dist-info/RECORD", "")
    for name, value in {"CONFIG_FILE": os.devnull, "NO_INDEX": 1, "FIND_LINKS": tmp_path}.items():
        monkeypatch.setenv(f"PIP_{name}", str(value))
    monkeypatch.setattr(installing, "TRIAL", "import tiny")
    (temp := tmp_path / "temp").mkdir()
    monkeypatch.setattr(tempfile, "tempdir", str(temp))
    yield tmp_path / "Application Support" / "Peña"
    assert list(temp.iterdir()) == []


def error_of(engine):
    installation = Installation(engine)
    installation.wait()
    return installation.error


def older_engine(home):
    engine = PrivateEngine(home, "1.0", ["tiny"])
    engine.folder.mkdir(parents=True)
    (engine.folder / installing.MARK).touch()
    return engine


def test_a_new_version_is_installed_anew_and_replaces_the_old(home):
    old, new = older_engine(home), PrivateEngine(home, "1.1", ["tiny"])
    (home / "~crashed").mkdir()
    assert old.installed and new.outdated and not new.installed
    assert error_of(new) == ""
    assert new.installed and (new.folder / "tiny.py").exists()
    assert list(home.iterdir()) == [new.folder]


def test_what_pip_cannot_find_is_told_and_the_old_engine_stays(home):
    old = older_engine(home)
    error = error_of(PrivateEngine(home, "1.1", ["tiny>=2"]))
    assert (
        "Nothing was installed" in error and "No matching distribution found for tiny>=2" in error
    )
    assert "connection" not in error
    assert list(home.iterdir()) == [old.folder]


def test_libraries_that_do_not_load_by_themselves_are_not_kept(home, monkeypatch):
    monkeypatch.setattr(installing, "TRIAL", "import tiny, numpy")  # which this Python has
    assert "No module named 'numpy'" in error_of(PrivateEngine(home, "1", ["tiny"]))
    assert list(home.iterdir()) == []


def test_cancelling_stops_pip_and_removes_what_it_wrote(home, monkeypatch):
    script = (
        "import os, pathlib, sys, time; target = sys.argv[sys.argv.index('--target') + 1]; "
        "pathlib.Path(target, str(os.getpid())).touch(); time.sleep(100)"
    )
    monkeypatch.setattr(Installation, "_pip", lambda *_: Program((sys.executable, "-c", script)))
    installation = Installation(PrivateEngine(home, "1", ["tiny"]))
    while not (written := list(home.glob("*/*"))):
        assert installation.running
        time.sleep(0.02)
    installation.cancel()
    installation.wait()
    assert list(home.iterdir()) == [] and not installation.error
    assert not pytest.importorskip("psutil").pid_exists(int(written[0].name))


def test_a_full_disk_is_told_before_the_download(home, monkeypatch):
    monkeypatch.setattr(installing.shutil, "disk_usage", lambda _: SimpleNamespace(free=5e6))
    assert "free disk space" in error_of(PrivateEngine(home, "1", ["tiny"]))
    assert list(home.iterdir()) == []


def test_a_lost_connection_is_named():
    said = ["WARNING: Retrying (Retry(total=0)) after connection broken", "ERROR: No matching"]
    assert pip_failure(said).splitlines()[1:] == [
        "The package index did not answer. Check the connection or the proxy.",
        "ERROR: No matching",
    ]


def test_the_extension_finds_the_command_in_an_environment(home):
    assert find_command(sys.prefix)
    assert find_command(str(home)) is None
    with pytest.raises(PanelError, match="could not be started"):
        BackgroundCheck(Program((str(home / "absent"),)), "")
