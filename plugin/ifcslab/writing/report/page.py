"""Fills the report's templates."""

from __future__ import annotations

import re
from collections import defaultdict
from typing import TYPE_CHECKING

from jinja2 import Environment

from ifcslab.language import BAR_MODES, Language, ratio_text
from ifcslab.results import FloorRecord, Results, quantity, wording
from ifcslab.results.findings import Finding, findings_of
from ifcslab.results.lateral_findings import lateral_findings_of
from ifcslab.results.member_words import kind_heading, qualifier
from ifcslab.results.places import PlaceNames
from ifcslab.results.roles import role_name, without_repeats
from ifcslab.results.schema import LoadRecord
from ifcslab.viewer import palette
from ifcslab.writing.document.blocks import Blocks
from ifcslab.writing.members.chapter import MembersChapter
from ifcslab.writing.pages import page_environment
from ifcslab.writing.report.blocks import html_blocks
from ifcslab.writing.report.calculations import Calculations, bars_of
from ifcslab.writing.report.overview import overview
from ifcslab.writing.report.plan import FloorDrawing
from ifcslab.writing.report.roles import role_groups
from ifcslab.writing.report.sheets import METHODS, FloorSheet, sheets_of
from ifcslab.writing.tendons.chapter import tendon_blocks
from slabengine.checks.check import Status
from slabengine.units import UNIT_SYSTEMS, Dim

if TYPE_CHECKING:
    from ifcslab.run import Run

MOST_STEPS = 5
MOST_MARKS = 40  # of each kind of member, that are shown in full
SIGNS = {Status.FAIL: "✕", Status.NOT_CHECKED: "?", Status.CONDITIONAL: "!", Status.PASS: "✓"}


def report_html(run: Run, language: Language) -> str:
    results, findings = run.results, findings_of(run.results)
    places = PlaceNames(results.grids)
    sheets = sheets_of(run, findings)
    calculations = Calculations(sheets, results, places, language)
    sheet_of = {floor.name: sheet for sheet in sheets for floor in sheet.floors}
    steps = [finding for finding in findings if not (finding.accepted or finding.question)]
    template = _environment(language).get_template("report.html")
    return template.render(
        results=results,
        headline=wording.headline(results),
        caveat=wording.caveat(results),
        review=wording.review(results),
        idle_entries=wording.idle_entries(results),
        picture=overview(results, findings),
        findings=findings,
        sheet_of=sheet_of,
        numbers_of=lambda finding: _numbers(finding, sheet_of),
        roles=role_groups(results),
        elements=run.reading.elements,
        solids=without_repeats(run.reading.elements),
        steps=steps[:MOST_STEPS],
        later=len(steps[MOST_STEPS:]),
        sheets=sheets,
        plan_of=lambda sheet: FloorDrawing(sheet, results.grids, language),
        tendons_of=lambda sheet: tendon_blocks(sheet.name, sheet.floor, sheet.result, language),
        calculations=calculations,
        place=places.name,
        loads_of=lambda floor: _loads(floor, results),
        assumptions=wording.assumptions_by_floor(results),
        skipped=_skipped(results),
        unchecked=sum(not _is_topping(slab.global_id, results) for slab in results.skipped),
        lateral=_lateral_chapter(results, language),
        lateral_steps=[each for each in lateral_findings_of(results) if not each.accepted],
        members=MembersChapter(run, language, MOST_MARKS),
    )


def _environment(language: Language) -> Environment:
    environment = page_environment("ifcslab.writing.report", language)
    environment.policies["json.dumps_kwargs"] = {"ensure_ascii": False, "separators": (",", ":")}
    moment = UNIT_SYSTEMS[language.units][Dim.MOMENT]
    environment.globals.update(
        show=lambda value, unit: "–" if value is None else language.say(quantity(value, unit)),
        moment=lambda value: "–" if value is None else f"{value / moment.size:z.1f}",
        moment_unit=moment.symbol,
        ratio=ratio_text,
        html_blocks=lambda blocks: html_blocks(blocks, language),
        kind_heading=kind_heading,
        qualifier=qualifier,
        bars_of=lambda check: bars_of(check, language),
        comparison=wording.comparison,
        excused=wording.EXCUSED,
        role_name=role_name,
        role_colours=palette.ROLES,
        signs=SIGNS,
        meanings=wording.MEANINGS,
        colours=palette.STATUS,
        tint=palette.tint,
        methods=METHODS,
        bar_modes=BAR_MODES,
    )
    return environment


def _lateral_chapter(results: Results, language: Language) -> Blocks:
    if results.lateral:
        from ifcslab.writing.lateral.chapter import lateral_chapter  # slow to import

        yield from lateral_chapter(results, language)


def _numbers(finding: Finding, sheet_of: dict[str, FloorSheet]) -> str:
    """Of its calculations, as the page's script reads them. Equal floors share theirs."""
    numbers = (sheet_of[s.floor.name].number(check) for s in finding.spots for check in s.checks)
    return " ".join(map(str, dict.fromkeys(numbers)))


def _loads(floor: FloorRecord, results: Results) -> dict[tuple[str, str], list[LoadRecord]]:
    """By source and kind. Elements of one name, or of one Revit type, are one source."""
    loads: dict[tuple[str, str], list[LoadRecord]] = defaultdict(list)
    for load in floor.inputs.loads if floor.inputs else ():
        element = results.elements.get(load.source)
        name = re.sub(r":\d+$", "", element.name or element.ifc_class) if element else load.source
        loads[name, load.kind].append(load)
    return loads


def _skipped(results: Results) -> dict[str, list[str]]:
    slabs = defaultdict(list)
    for slab in results.skipped:
        slabs[slab.reason].append(slab.global_id)
    return slabs


def _is_topping(slab: str, results: Results) -> bool:
    """A topping is in no floor, but is checked with its units."""
    return slab in results.elements and results.elements[slab].rule == "topping"
