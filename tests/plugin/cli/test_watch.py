import json
from pathlib import Path

import pytest

from ifcslab.cli import main, watching
from tests.plugin.small import small_building


def at_each_poll(monkeypatch, *steps):
    """Does one step in place of each sleep, and then presses Ctrl-C."""
    pending = list(steps)

    def sleep(_):
        if not pending:
            raise KeyboardInterrupt
        if step := pending.pop(0):
            step()

    monkeypatch.setattr(watching, "sleep", sleep)
    return pending


def test_it_checks_at_each_save_tells_the_change_and_outlives_bad_input(
    tmp_path, monkeypatch, capsys
):
    monkeypatch.chdir(tmp_path)
    small_building().write("small.ifc")
    settings = Path("small.toml")
    settings.write_text('[loads]\nlive = "2 kPa"\n')
    at_each_poll(
        monkeypatch,
        None,
        lambda: settings.write_text('[loads]\nlive = "heavy"\n'),
        None,
        lambda: settings.write_text('[loads]\nlive = "60.0 kPa"\n'),
        None,
    )
    with pytest.raises(SystemExit) as stop:
        main(["check", "small.ifc", "-c", "small.toml", "--outputs", "json", "--watch"])
    out, errors = capsys.readouterr()

    first, refused, changed, _ = out.split("Waiting for a save. Ctrl-C stops.\n")
    assert stop.value.code == 0
    assert "Level 1" in first and "newly failing" not in first
    assert refused == "" and 'live = "heavy"' in errors
    assert "newly failing" in changed and "Checks: 0 newly failing" not in changed
    assert json.loads(Path("small-results/results.json").read_bytes())["floors"][0]["status"] == (
        "fail"
    )


def test_it_waits_until_a_file_is_saved_whole(tmp_path, monkeypatch):
    model = tmp_path / "model.ifc"
    model.write_text("old")
    stamps = watching.stamps_of([model])
    pending = at_each_poll(
        monkeypatch,
        model.unlink,
        lambda: model.write_text("n"),
        lambda: model.write_text("new one"),
        None,
        None,
    )
    watching.wait_for_save(stamps)
    assert pending == [None]
