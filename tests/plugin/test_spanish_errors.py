"""Errors and help are shown in the user's language."""

import ast
import re
from importlib import resources
from pathlib import Path

import pytest

from ifcslab.cli import COMMANDS, main
from ifcslab.errors import InputError, cause_of
from ifcslab.settings import load_settings
from slabengine.text import Text

ENGLISH_WORDS = re.compile(r"\b(the|of|and|with|Usage|Options|default|required)\b")


@pytest.fixture
def run(capsys, tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    monkeypatch.delenv("IFCSLAB_LANG", raising=False)

    def run(line):
        with pytest.raises(SystemExit) as stop:
            main(line.split())
        return stop.value.code, "".join(capsys.readouterr())

    return run


def bare_messages(source, kinds):
    for node in ast.walk(ast.parse(source)):
        match node:
            case ast.Call(ast.Name(kind), [ast.Constant() | ast.JoinedStr() | ast.BinOp(), *_]):
                if kind in kinds:
                    yield node.lineno


def test_no_error_is_raised_with_a_bare_string():
    assert list(bare_messages('raise InputError(f"No {x}.")', {"InputError"})) == [1]
    found = []
    for path in Path(str(resources.files("ifcslab"))).rglob("*.py"):
        kinds = {"InputError", "CannotRenderError", "QuantityKind", "_Measured"}
        kinds |= {"ValueError"} if "settings" in path.parts[-3:] else set()
        found += [(path.name, line) for line in bare_messages(path.read_text("utf-8"), kinds)]
    assert not found


@pytest.mark.parametrize("command", ["", *COMMANDS])
def test_help_is_in_spanish(run, command):
    status, said = run(f"{command} --help --lang es")
    assert status == 0
    assert said.startswith("Uso: ifcslab")
    assert not ENGLISH_WORDS.search(said)
    assert run(f"{command} --help")[1].startswith("Usage: ifcslab")


@pytest.mark.parametrize(
    ("line", "expected"),
    [
        ("check a.ifc --lang es", "Error: El modelo a.ifc no existe."),
        ("--lang=es check a.ifc", "Error: El modelo a.ifc no existe."),
        ("check --lang es", "Error: Falta el argumento '"),
        ("check a.ifc --lang es -o", "Error: La opción '-o' requiere un valor."),
        ("chek --lang es", "Error: No existe el comando 'chek'."),
        ("check a.ifc --lang es --method fen", 'Valor desconocido de método: "fen"; ¿quiso'),
    ],
)
def test_a_wrong_line_is_told_in_spanish(run, line, expected):
    status, said = run(line)
    assert status == 2
    assert expected in said


@pytest.mark.parametrize(
    ("stated", "expected"),
    [
        ('[materials]\nfc = "28"', 'materials.fc = "28": falta la unidad'),
        ('[materials]\nfc = "28 m"', "no es una unidad válida para una resistencia del concreto"),
        ('[materials]\nfc = "28"\nfy = "9"', '\n  materials.fy = "9": falta la unidad'),
        ("[materiales]", 'clave desconocida "materiales"; ¿quiso decir "materials"?'),
        ("[materials]\nfc = MPa", "no es TOML válido: Valor no válido (línea 3, columna 6)"),
    ],
)
def test_faulty_settings_are_told_in_their_own_language(run, stated, expected):
    Path("s.toml").write_text(f'lang = "es"\n{stated}\n', encoding="utf-8")
    assert expected in run("check a.ifc -c s.toml")[1]


def test_the_flag_comes_before_the_settings_and_they_before_the_environment(run, monkeypatch):
    monkeypatch.setenv("IFCSLAB_LANG", "es_PE.UTF-8")
    Path("s.toml").write_text('lang = "en"\n', encoding="utf-8")
    assert "no existe" in run("check a.ifc")[1]
    assert "does not exist" in run("check a.ifc -c s.toml")[1]
    assert "no existe" in run("check a.ifc -c s.toml --lang es")[1]
    assert run("sample")[1].startswith("Se escribieron")
    assert run("--lang en sample")[1].startswith("Wrote")


def test_python_gets_english(monkeypatch):
    monkeypatch.setenv("IFCSLAB_LANG", "es")
    with pytest.raises(InputError, match=r'^Settings: materials.fc = "28": the unit is missing'):
        load_settings({"lang": "es", "materials": {"fc": "28"}})


def test_a_librarys_message_is_translated_only_if_it_is_known():
    assert isinstance(cause_of(OSError(13, "Permission denied")), Text)
    assert cause_of(OSError(5, "Odd {thing}")) == "Odd {thing}"
