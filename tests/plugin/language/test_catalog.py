import ast

import pytest

from ifcslab import language
from ifcslab.language import Language, audit, ratio_text
from slabengine.text import Text
from slabengine.units import Dim, Quantity
from tests.shared import ROOT


def test_the_spanish_catalog_is_complete_and_current():
    assert list(audit.faults("es", audit.templates())) == []


def test_the_audit_finds_each_kind_of_fault(monkeypatch):
    monkeypatch.setattr(audit, "catalog", lambda _: {"{a} kN": "{b} kN", "gone": "ido", "ok": "ya"})
    assert list(audit.faults("es", ["{a} kN", "new", "ok"])) == [
        ("placeholders", "{a} kN"),
        ("missing", "new"),
        ("stale", "gone"),
    ]


def test_a_catalog_holds_both_forms_of_a_count_in_one_entry(monkeypatch, tmp_path):
    source = """Text.plural("{count} bar", "{count} bars", count=n); Text('a "b"'); Text("new")"""
    monkeypatch.setattr(audit, "sentences", lambda: list(audit._in_python(source)))
    for module in (audit, language):
        monkeypatch.setattr(module, "catalog_file", lambda code: tmp_path / f"{code}.po")
    words = {"{count} bar": "{count} barra", "{count} bars": "{count} barras", 'a "b"': "un «b»"}
    audit.write_catalog("xx", words | {"gone": "ido"})

    assert 'msgid_plural "{count} bars"' in (tmp_path / "xx.po").read_text("utf-8")
    assert language.catalog("xx") == words
    counts = [Text.plural("{count} bar", "{count} bars", count=n) for n in (0, 1, 2)]
    assert counts == ["0 bars", "1 bar", "2 bars"]
    assert [Language("xx").say(text) for text in counts] == ["0 barras", "1 barra", "2 barras"]


def test_every_template_is_a_literal_that_the_audit_can_find():
    # From results.json, from HTML templates, and from the known messages of libraries.
    rebuilt = ("sentences.py", "pages/__init__.py", "ifcslab/errors.py")
    computed = [
        f"{path}:{node.lineno}"
        for folder in ("engine", "plugin")
        for path in (ROOT / folder).rglob("*.py")
        for node in ast.walk(ast.parse(path.read_text("utf-8")))
        if isinstance(node, ast.Call) and getattr(node.func, "id", "") == "Text"
        if not isinstance(node.args[0], ast.Constant) and not path.as_posix().endswith(rebuilt)
    ]
    assert computed == []


@pytest.mark.parametrize(
    ("units", "shown"), [("si", "28 MPa"), ("kgf", "285.5 kgf/cm²"), ("us", "4061 psi")]
)
def test_nested_sentences_are_translated_and_converted(units, shown, monkeypatch):
    monkeypatch.setattr(language, "catalog", lambda _: {"a {b}": "un {b}", "of {c}": "de {c}"})
    text = Text("a {b}", b=Text("of {c}", c=Quantity(28_000, Dim.STRESS)))
    assert Language("es", units).say(text) == f"un de {shown}"


def test_weights_in_us_units():
    assert Language(units="us").mass(1000) == "2205 lb"
    assert Language(units="us").mass_per_area(20) == "4.10 lb/ft²"


def test_a_ratio_above_one_is_never_shown_as_one():
    assert [ratio_text(r) for r in (0.996, 1.0, 1.001, 999, None)] == [
        "1.00",
        "1.00",
        "1.01",
        "",
        "",
    ]
