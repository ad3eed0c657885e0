"""Compares a catalog with the sentences in the source, and brings it up to date."""

import ast
from collections.abc import Collection, Iterator, Mapping
from importlib import resources
from pathlib import Path
from string import Formatter

import jinja2
import polib
from jinja2 import nodes

from ifcslab.language import catalog, catalog_file

Forms = tuple[str, ...]  # of a sentence: one, or its singular and its plural
HEADER = {
    "Project-Id-Version": "ifcslab",
    "MIME-Version": "1.0",
    "Content-Type": "text/plain; charset=UTF-8",
    "Content-Transfer-Encoding": "8bit",
    "Plural-Forms": "nplurals=2; plural=(n != 1);",
}


def templates() -> list[str]:
    """Every form of every sentence."""
    return list(dict.fromkeys(form for forms in sentences() for form in forms))


def sentences() -> list[Forms]:
    """Every ``Text("...")`` of the source, and every ``t("...")`` of pages and the extension."""
    found: list[Forms] = []
    for package in ("slabengine", "ifcslab"):
        for path in sorted(_folder(package).rglob("*.py")):
            found += _in_python(path.read_text("utf-8"))
    for path in sorted(_folder("ifcslab").rglob("templates/*.html")):
        found += _in_jinja(path.read_text("utf-8"))
    return list(dict.fromkeys(found))


def faults(code: str, used: Collection[str]) -> Iterator[tuple[str, str]]:
    """Each template that is ``missing``, ``stale``, or translated with other ``placeholders``."""
    translations = catalog(code)
    for template in used:
        if not translations.get(template):
            yield "missing", template
        elif _placeholders(translations[template]) != _placeholders(template):
            yield "placeholders", template
    yield from (("stale", template) for template in sorted(set(translations).difference(used)))


def write_catalog(code: str, translations: Mapping[str, str]) -> None:
    """Write an entry for each sentence in the source, empty where it has no translation."""
    entries = polib.POFile(wrapwidth=0)
    entries.metadata = {**HEADER, "Language": code}
    # Of a sentence that is also a singular, the entry with both forms is kept.
    by_first_form = {forms[0]: forms for forms in sorted(sentences())}
    for forms in by_first_form.values():
        entries.append(_entry(forms, [translations.get(form, "") for form in forms]))
    entries.save(str(catalog_file(code)), newline="\n")


def _entry(forms: Forms, translated: list[str]) -> polib.POEntry:
    if len(forms) == 1:
        return polib.POEntry(msgid=forms[0], msgstr=translated[0])
    one, many = forms
    return polib.POEntry(msgid=one, msgid_plural=many, msgstr_plural=dict(enumerate(translated)))


def _folder(package: str) -> Path:
    return Path(str(resources.files(package)))


def _placeholders(template: str) -> set[tuple[str, str | None]]:
    return {(name, form) for _, name, form, _ in Formatter().parse(template) if name is not None}


def _in_python(source: str) -> Iterator[Forms]:
    for node in ast.walk(ast.parse(source)):
        match node:
            case ast.Call(ast.Name("Text" | "t"), [ast.Constant(str(template)), *_]):
                yield (template,)
            case ast.Call(
                ast.Attribute(ast.Name("Text"), "plural"),
                [ast.Constant(str(one)), ast.Constant(str(many)), *_],
            ):
                yield one, many


def _in_jinja(source: str) -> Iterator[Forms]:
    for call in jinja2.Environment().parse(source).find_all(nodes.Call):
        match call:
            case nodes.Call(node=nodes.Name(name="t"), args=[nodes.Const(value=template), *_]):
                yield (template,)
