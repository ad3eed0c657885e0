import pytest

from ifcslab.cli import main
from tests.shared import SAMPLES


def status(*arguments):
    with pytest.raises(SystemExit) as stop:
        main([str(argument) for argument in arguments])
    return stop.value.code


@pytest.mark.parametrize(("asked", "building"), [((), "office"), (("aligerado",), "aligerado")])
def test_the_packaged_samples_are_those_of_the_repository(tmp_path, asked, building):
    assert status("sample", *asked, "-o", tmp_path) == 0
    for name in (f"{building}.ifc", f"{building}.toml"):
        same = (tmp_path / name).read_bytes() == (SAMPLES / name).read_bytes()
        assert same, f"copy ifc_samples/{name} to plugin/ifcslab/sample"


def test_a_changed_file_is_kept(tmp_path, capsys):
    (tmp_path / "office.toml").write_text("code = 'e060'")
    assert status("sample", "-o", tmp_path) == 2
    assert "office.toml exists" in capsys.readouterr().err
    assert [path.read_text() for path in tmp_path.iterdir()] == ["code = 'e060'"]
