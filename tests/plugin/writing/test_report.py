"""report.html, in headless Chromium, and names that look like code in every output."""

import csv
import io
import re
import shutil

import ezdxf
import pytest
from bcf import bcfxml
from PIL import Image
from shapely import LineString, affinity, box

from ifc_samples import Builder
from ifcslab.language import Language
from ifcslab.run import run_check
from ifcslab.terminal.summary import print_summary
from ifcslab.writing.outputs import write_outputs
from ifcslab.writing.report.plan import FloorDrawing
from ifcslab.writing.report.sheets import sheets_of
from slabengine.units import TF
from tests.plugin.faults import run_with_faults
from tests.plugin.small import small_building
from tests.plugin.writing.troubled import FORMULA, SCRIPT, troubled_run
from tests.samples.runs import sample_run


@pytest.fixture(scope="module")
def browser():
    playwright = pytest.importorskip("playwright.sync_api")
    chromium = shutil.which("chromium") or shutil.which("chromium-browser")
    if chromium is None:
        pytest.skip("chromium is not on the PATH")
    with playwright.sync_playwright() as driver:
        yield driver.chromium.launch(executable_path=chromium)


@pytest.fixture
def show(browser, tmp_path):
    """Opens a run's report, which must log no error and ask for no file but itself."""
    tab, faults = browser.new_page(viewport={"width": 1400, "height": 1000}, offline=True), []
    own = ((tmp_path / "report.html").as_uri(), "data:")
    tab.on("pageerror", lambda error: faults.append(error))
    tab.on("console", lambda line: line.type == "error" and faults.append(line.text))
    tab.on("request", lambda asked: asked.url.startswith(own) or faults.append(asked.url))

    def show(run, language=None):
        tab.goto(write_outputs(run, tmp_path, "html", language)[0].as_uri())
        return tab

    yield show
    tab.close()
    assert faults == []


def punching_at_b2(run):
    checks = run.results.floors[0].checks
    return max((check for check in checks if check.kind == "punching"), key=lambda c: c.ratio)


def test_it_opens_with_the_verdict_a_picture_and_what_to_do(show):
    run = troubled_run()
    tab = show(run)
    assert "4 of 4 floors" in tab.inner_text("h1")
    assert "at B/2" in tab.inner_text(".steps")
    picture = Image.open(io.BytesIO(tab.locator(".picture img").screenshot()))
    assert len(picture.convert("RGB").getcolors(1 << 24)) > 50
    assert all(text in tab.inner_text("#assumptions") for text in run.results.assumptions)


def test_a_click_on_a_column_opens_its_calculation(show):
    run = troubled_run()
    tab, check = show(run), punching_at_b2(run)
    tab.locator("#floor-1 .column", has_text=re.compile("^Column")).click()
    shown = tab.inner_text("dialog details[open]")
    for part in (check.clause, check.formula.split("; ")[0], check.remedy, check.elements[0]):
        assert part in shown
    assert re.search(rf"Vu\s+{check.details['Vu_kN']:.4g} kN", shown)
    tab.keyboard.press("Escape")
    assert not tab.is_visible("dialog")


def test_strips_are_drawn_and_open_their_checks(show):
    tab = show(troubled_run())
    tab.locator("#floor-1").get_by_role("button", name="Strips along y").click()
    tab.locator("#floor-1 .shown .middle-strip", has_text="Y2.2a").click()
    assert "Slab flexure" in tab.inner_text("dialog")
    assert "Y2.2a" in tab.text_content("dialog")


def test_every_check_of_a_floor_can_be_reached(show):
    run = sample_run("house")
    lists = show(run).eval_on_selector_all(
        "#floor-1 .governing tbody", "rows => rows.map(row => row.dataset.checks)"
    )
    assert len(set(" ".join(lists).split())) == len(run.results.floors[0].checks)


def test_findings_are_filtered(show):
    tab = show(run_with_faults())
    rows = tab.locator(".finding:visible")
    assert rows.count() == 3
    tab.select_option("[name=floor]", "floor-1")
    assert rows.count() == 2
    tab.fill("[name=words]", "level punching")
    assert rows.count() == 1
    tab.uncheck(f"[name=status][value={rows.get_attribute('data-status')}]")
    assert rows.count() == 0
    assert tab.inner_text("#filtered b") == "3"


def test_equal_floors_share_a_sheet_and_the_top_one_does_not(show):
    tab = show(troubled_run())
    assert tab.locator(".summary td:first-child").all_inner_texts() == [
        "Level 1, Level 2, Level 3",
        "Level 4",
    ]
    assert re.search(r"Also on: Level \d, Level \d", tab.inner_text("#findings"))
    links = tab.eval_on_selector_all("a", "links => links.map(link => link.hash)")
    assert [link for link in set(links) if not tab.locator(link).count()] == []


def test_a_hand_method_stands_beside_the_plate_model_with_its_limits(show):
    run = sample_run("tacna")
    method = show(run).locator("#floor-1 .method", has_text="Direct Design").text_content()
    compared = run.results.floors[0].comparisons[0]
    span = compared.frames[0].spans[0]
    assert f"{span.hand.positive_kNm / TF:.1f}{span.plate.positive_kNm / TF:.1f}" in method
    assert all(run.settings.language.say(limit.statement) in method for limit in compared.limits)


@pytest.mark.parametrize(("units", "stress"), [("kgf", "kgf/cm²"), ("us", "psi")])
def test_spanish_in_other_units(show, units, stress):
    tab = show(troubled_run(), Language("es", units))
    tab.locator(".finding").first.click()
    text = tab.text_content("main") + tab.text_content("dialog")
    assert "Punzonamiento" in text and stress in text
    assert re.findall(r"\b(?:the|and|of|with|is|kN|kPa)\b", text) == []


def test_on_paper_the_formulas_and_all_plans_are_shown(show):
    run = troubled_run()
    tab = show(run)
    assert tab.pdf().startswith(b"%PDF")
    tab.emulate_media(media="print")
    assert punching_at_b2(run).formula in tab.inner_text("#floor-1")
    assert tab.locator("#floor-1 .views figure:visible").count() == 4
    assert tab.is_visible(".signature") and not tab.is_visible("nav")


def test_a_model_without_floors_is_no_pass(show):
    builder = Builder("empty")
    builder.storey("Ground", 0.0)
    assert "nothing was checked" in show(run_check(builder.finish())).inner_text("h1")


def test_a_floor_that_was_not_analysed_says_why(show):
    tab = show(run_check(troubled_run().ifc_files[0], method="ddm"))
    assert "could not be fully checked" in tab.inner_text("h1")
    assert "at least 3" in tab.inner_text(".steps")


def test_no_panel_is_green_while_the_whole_slab_has_an_open_check():
    run = run_check(small_building().finish(), code="cscr-mlp")
    (sheet,) = sheets_of(run, [])
    panels = FloorDrawing(sheet, [], Language()).panels()
    assert {panel.checks[0].status for panel in panels} == {"not_checked"}


@pytest.mark.parametrize("name", [SCRIPT, FORMULA])
def test_a_name_that_looks_like_code_stays_text_in_the_report(show, name):
    tab = show(troubled_run(column=name, slab=name, storey=name, axis=name))
    tab.locator(".finding").first.click()
    assert f"{name} 1" in tab.inner_text(".summary")
    assert name in tab.inner_text("#findings") and name in tab.inner_text("dialog")
    assert name in tab.text_content("#floor-1 .grid") and name in tab.text_content("#skipped")
    assert tab.evaluate("[window.hit, document.scripts.length, document.images.length]") == [
        None,
        2,
        1,
    ]


@pytest.mark.parametrize("name", [SCRIPT, FORMULA])
def test_a_name_that_looks_like_code_stays_text_in_the_other_outputs(name, tmp_path, capsys):
    run = troubled_run(column=name, slab=name, storey=name, axis=name)
    written = write_outputs(run, tmp_path, "bcf,csv,dxf")
    assert {path.parent for path in written} == {tmp_path}
    with bcfxml.load(tmp_path / "issues.bcf") as project:
        topic = next(iter(project.topics.values())).topic
    assert topic.title.startswith(name) and f"Element: {name}" in topic.description
    for table in tmp_path.glob("*.csv"):
        rows = csv.reader(table.read_text("utf-8-sig").splitlines())
        assert not [cell for row in rows for cell in row if cell.startswith("=")]
    assert name in (tmp_path / "checks.csv").read_text("utf-8-sig")
    drawing = ezdxf.readfile(min(tmp_path.glob("*.dxf")))
    assert any(name in text.plain_text() for text in drawing.modelspace().query("TEXT MTEXT"))
    print_summary(run.results, Language())
    assert f". {name} (" in capsys.readouterr().out


def test_the_panels_and_strips_of_a_wing_have_their_own_checks():
    builder = Builder("wing")
    ground, level = builder.storeys(1, 3.0)
    wing = affinity.rotate(box(11, 0, 23, 3), 45, origin=(12, 0))
    builder.slab(level, box(0, -6, 13, 0.1) | wing, 0.2)
    walls = [LineString([(x, -6), (x, 0)]) for x in (0.1, 3.3, 6.5, 9.7, 12.9)]
    walls += [affinity.rotate(LineString([(13, y), (23, y)]), 45, (12, 0)) for y in (0.1, 2.9)]
    for number, wall in enumerate(walls):
        builder.wall(f"W{number}", ground, *wall.coords, 0.2, 2.8)
    (sheet,) = sheets_of(run_check(builder.finish(), method="fem"), [])
    plan = FloorDrawing(sheet, [], Language())
    for items in (list(plan.panels()), plan.strips("x")):
        wings = [
            (i.name.startswith("W1-"), "wing" in i.checks[0].details) for i in items if i.checks
        ]
        assert set(wings) == {(True, True), (False, False)}
