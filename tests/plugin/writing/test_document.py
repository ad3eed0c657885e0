"""The calculation report and its workbook."""

import hashlib
import io
import json
import re
from dataclasses import replace
from functools import cache
from itertools import product
from xml.etree import ElementTree

import numpy as np
import openpyxl
import pytest
import shapely
import typst
from shapely import box

from ifc_samples import Builder, Drawing, rectangle
from ifcslab.errors import InputError
from ifcslab.language import LANGUAGES, Language, catalog
from ifcslab.run import run_check
from ifcslab.settings import load_settings
from ifcslab.writing.document import pdf
from ifcslab.writing.document.blocks import DataTable, Figure, Paragraph, WorkedCheck
from ifcslab.writing.document.chapters import chapters
from ifcslab.writing.document.dossier import Dossier
from ifcslab.writing.document.figures.contours import rings_above
from ifcslab.writing.document.formulas.working import work_out
from ifcslab.writing.document.wording import PaperLanguage, without_hints
from ifcslab.writing.document.workbook import workbook
from ifcslab.writing.outputs import choose_outputs, write_outputs
from ifcslab.writing.report.page import report_html
from slabengine.text import Text

MARKUP = "#x $y$ *z* <b>&"
FORMULA = "=1+1"


@cache
def checked():
    """Two equal flat plates, turned. Their middle column is too thin, and that is accepted."""
    builder = Builder("plates", Drawing(origin=(800.0, 100.0, 0.0), angle=35.0))
    storeys = [builder.storey(f"{FORMULA} {n}", 3.0 * n) for n in range(4)]
    for level in storeys[1:]:
        builder.slab(level, box(-1, -1, 11, 11), 0.22)
    for i, j in product(range(3), repeat=2):
        builder.column("C", storeys, rectangle((5.0 * i, 5.0 * j), 0.2 if i == j == 1 else 0.6))
    builder.grid(storeys[0], {"A": 0, MARKUP: 5, "C": 10}, {"1": 0, "2": 5, "3": 10})
    given = {"method": "fem", "loads": {"live": "9 kPa"}, "project": {"name": MARKUP}}
    run = run_check(builder.finish(), given)
    entry = {"finding": run.results.grouped_findings[0].id, "reason": "Propped", "by": "Ana"}
    return replace(run, settings=load_settings(given | {"accepted": [entry]}))


@cache
def document(code="en", units="si"):
    dossier = Dossier(checked(), Language(code, units))
    return pdf.content(dossier, chapters(dossier))


def blocks(kind):
    return [each for each in chapters(Dossier(checked(), Language())) if isinstance(each, kind)]


def table(title):
    return next(each for each in blocks(DataTable) if each.title == title)


def test_they_are_written_only_on_request():
    assert choose_outputs(None) == ("json", "ifc", "html", "bcf", "csv", "dxf", "analysis")
    assert {"pdf", "xlsx"} <= set(choose_outputs("all"))


def test_the_same_input_gives_the_same_bytes_with_no_date(tmp_path):
    report, book = write_outputs(checked(), tmp_path, "pdf,xlsx")
    assert (report.name, book.name) == ("report.pdf", "tables.xlsx")
    assert report.read_bytes() == pdf.typeset(document())
    assert report.read_bytes().startswith(b"%PDF") and b"CreationDate" not in report.read_bytes()
    assert openpyxl.load_workbook(book).properties.modified.year == 1980
    assert book.read_bytes() == workbook(blocks(DataTable), PaperLanguage())


def test_the_project_takes_bare_numbers_and_dates(tmp_path):
    path = tmp_path / "project.toml"
    path.write_text("[project]\nnumber = 14\ndate = 2026-12-20\n")
    project = load_settings(path).project
    assert (project.number, project.date, project.name) == ("14", "2026-12-20", "")
    with pytest.raises(InputError, match="client"):
        load_settings({"project": {"clint": "Andes"}})


def test_the_cover_has_the_checksum_and_says_what_is_provisional():
    cover = document()["cover"]
    assert cover["models"][0][1] == hashlib.sha256(checked().files[0].text().encode()).hexdigest()
    assert cover["warning"] == "Provisional" and "concrete strength" in cover["cautions"][0]


def test_a_name_prints_as_typed():
    title = {"kind": "title", "text": MARKUP, "level": 1}
    inputs = {"document": json.dumps(document() | {"blocks": [title]})}
    template = pdf.resources.files(pdf.__package__).joinpath("report.typ").read_bytes()
    found = json.loads(typst.Compiler(template, sys_inputs=inputs).query("heading", "body"))
    assert found[-1] == {"func": "text", "text": MARKUP}
    plan = ElementTree.fromstring(blocks(Figure)[0].draw()[0])
    assert MARKUP in [element.text for element in plan.iter()]


def test_the_plan_is_dimensioned_in_the_floors_axes():
    words = [element.text for element in ElementTree.fromstring(blocks(Figure)[0].draw()[0]).iter()]
    assert [words.count(size) for size in ("1.00", "5.00", "12.00 m")] == [4, 4, 2]


def test_a_strips_capacity_is_that_of_its_bars():
    rows = [row for row in table("Flexure of the strips").rows if row[-1] == "pass"]
    assert len(rows) > 30
    for _, _, _, b, d, moment, required, bars, area, capacity, ratio, _ in rows:
        force = area.value * 420e3
        by_hand = 0.9 * force * (d.value - force / (0.85 * 21e3 * b.value) / 2)
        assert capacity.value == pytest.approx(by_hand, rel=1e-5)
        assert ratio.value == pytest.approx(moment.value / by_hand, rel=1e-5)
        assert bars and required.value > 0
    assert max(row[-2].value for row in rows) > 0.85


def test_the_html_report_has_the_bars_and_their_capacity():
    checks = [c for c in checked().results.floors[0].checks if c.title == "Slab flexure, top bars"]
    worst = max(checks, key=lambda check: check.as_provided.urgency)
    cells = re.search(
        r"<b>Slab flexure, top bars</b>.*?</tr>", report_html(checked(), Language()), re.S
    )
    assert worst.details["bars"] in cells[0]
    assert f"{worst.as_provided.capacity:.4g} kN·m" in cells[0]


@pytest.mark.parametrize("units", ["si", "kgf", "us"])
def test_every_worked_check_follows_from_its_formula(units):
    checks = [block.check.as_provided for block in blocks(WorkedCheck)]
    assert {"flexure", "punching", "one_way_shear", "deflection"} <= {c.kind for c in checks}
    assert [c.key for c in checks if not work_out(c, units).complete] == []


def test_equal_floors_are_shown_once_and_acceptances_plainly():
    scopes = [each.scope for each in blocks(DataTable) if each.title == "Reactions"]
    assert scopes == [f"{FORMULA} 1, {FORMULA} 2", f"{FORMULA} 3"]
    assert "Accepted by Ana: Propped" in table("Accepted findings").rows[0][2]


def test_the_listed_loads_make_up_the_reactions():
    loads = table("Unfactored loads").rows
    assert loads[0][-1].value == pytest.approx(144 * 0.22 * 2400 * 9.80665e-3)
    assert loads[-1][-1].value == pytest.approx(144 * 9)
    assert not any("difference" in row[0] for row in loads)
    reactions = sum(cell.value for cell in table("Reactions").total[-2:])
    assert reactions == pytest.approx(sum(row[-1].value for row in loads))


@pytest.mark.parametrize("code", LANGUAGES)
def test_no_sentence_keeps_a_hint(code):
    templates = (each for each in catalog("es") if re.search(r"under \[|_ratio|= false", each))
    for template in templates:
        assert not re.search(r"\[[a-z]+\]|_ratio|= false", without_hints(template, code))
    assert not re.search("settings|configuración", json.dumps(document(code), ensure_ascii=False))


def test_a_hint_goes_and_a_name_stays():
    said = Text("It is {name}. State live under [loads].", name="a_b. State [x] in the settings")
    assert PaperLanguage().say(said) == "It is a_b. State [x] in the settings."


def test_the_workbook_has_numbers_as_numbers_and_no_formula():
    book = openpyxl.load_workbook(io.BytesIO(workbook(blocks(DataTable), Language("en", "kgf"))))
    heads, *rows = book["Reactions"].values
    live = sum(row[heads.index("L [tf]")] for row in rows if row[0] == f"{FORMULA} 3")
    assert live == pytest.approx(144 * 9 / 9.80665)
    assert {cell.data_type for sheet in book for row in sheet for cell in row} == {"s", "n"}


def test_a_sheet_fills_a_page_of_its_own_size():
    drawing = '<svg xmlns="http://www.w3.org/2000/svg" viewBox="0 0 420 297"/>'
    own = [Paragraph("Sheets"), Figure("", lambda: [drawing], sheet=(420, 297))]
    pages = pdf.typeset(pdf.content(Dossier(checked(), Language()), own), format="svg")
    assert b'width="1190.55' in pages[-1]


def test_a_contour_encloses_what_lies_above_it():
    field = checked().outcome.floors[0].plate.plate
    x = field.nodes[:, 0] - field.nodes[:, 0].min()
    area = shapely.build_area(rings_above(field, x, 8.3)).area
    assert area == pytest.approx(12 * 3.7)
    assert rings_above(field, np.zeros(len(x)), 1.0).is_empty
