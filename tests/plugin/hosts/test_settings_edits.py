"""The panel's changes to a settings file, read back by ifcslab's own loader."""

import pytest

from ifcslab.hosts.blender import settings_file
from ifcslab.hosts.blender.settings_file import LIVE, accept, set_value, stated
from ifcslab.hosts.blender.words import PanelError
from ifcslab.settings import load_settings


@pytest.fixture
def file(tmp_path):
    return tmp_path / "model.toml"


@pytest.mark.parametrize(
    "text",
    [
        "",
        "# only a comment",
        '[loads]\nlive = "5 kPa"  # the client\'s "#1"\n',
        "[ Loads ] # mine\nLIVE='5 kPa'",
        '[loads]\n# live = "5 kPa"\nsuperimposed_dead = "1 kPa"\n',
        '[loads]\noccupancy = "office"\n',
        'loads.live = "5 kPa"\n',
        'loads.superimposed_dead = "1 kPa"\n',
        '[loads.cases]\nsnow = "variable"\n',
        '[[floors]]\nlive = "5 kPa"\n',
        '[[accepted]]\nfinding = "a"\nby = "b"\nreason = """\n[loads]\nlive = "5 kPa"\n"""\n',
    ],
)
def test_a_value_is_set_and_nothing_else_changes(file, text):
    file.write_text(text)
    before = load_settings(file).model_dump()
    set_value(file, LIVE, "3 kPa")
    set_value(file, ("code",), "e060")
    after = load_settings(file)
    assert (after.loads.live, after.code, stated(file, LIVE)) == (3.0, "e060", "3 kPa")
    set_value(file, LIVE, "")
    before["code"], before["loads"] = "e060", before["loads"] | {"live": None, "occupancy": None}
    assert load_settings(file).model_dump() == before


def test_comments_stay(file):
    file.write_text('# Tower\n[loads]\nlive = "5 kPa"  # by letter\n')
    set_value(file, LIVE, "3 kPa")
    assert file.read_text() == '# Tower\n[loads]\nlive = "3 kPa"  # by letter\n'


@pytest.mark.parametrize("encoding", ["utf-8", "utf-8-sig", "utf-16", "cp1252"])
def test_any_reason_stays_text_in_a_file_from_windows(file, encoding):
    file.write_bytes(before := '# Año\r\ncode = "e060"'.encode(encoding))
    reason = 'φ "x" \\ \n[[elements]]\nrole = "ignore" \x7f 🏗'
    edit = accept(file, "id", reason, "Peña")
    settings = load_settings(file)
    assert [(a.finding, a.reason, a.by) for a in settings.accepted] == [("id", reason, "Peña")]
    assert not settings.elements and file.read_bytes().startswith(before)
    assert file.read_bytes().count(b"\n") == file.read_bytes().count(b"\r")
    edit.take_back()
    assert file.read_bytes() == before


@pytest.mark.parametrize(
    "text",
    ["code = ", 'loads = {live = "5 kPa"}\naccepted = []', "Loads = {}\n[accepted]\nby = 'me'"],
)
def test_what_cannot_be_changed_safely_is_left_alone(file, text):
    file.write_text(text)
    with pytest.raises(PanelError):
        set_value(file, LIVE, "3 kPa")
    with pytest.raises(PanelError):
        accept(file, "id", "why", "who")
    assert file.read_text() == text


def test_a_later_edit_is_not_lost_by_taking_back(file):
    edit = accept(file, "id", "why", "who")
    set_value(file, LIVE, "3 kPa")
    with pytest.raises(PanelError):
        edit.take_back()
    assert load_settings(file).loads.live == 3.0


def test_a_file_that_cannot_be_replaced_stays_whole(file, monkeypatch):
    def refuse(*_):
        raise PermissionError(13, "In use")

    file.write_text("# Mine\n")
    monkeypatch.setattr(settings_file.Path, "replace", refuse)
    with pytest.raises(PanelError, match="In use"):
        set_value(file, LIVE, "3 kPa")
    assert list(file.parent.iterdir()) == [file] and file.read_text() == "# Mine\n"
