"""The results as CSV tables: English, SI, the unit in the heading."""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from itertools import chain, repeat
from typing import TYPE_CHECKING

from ifcslab.results.wording import member_assumptions
from ifcslab.writing import file_names
from ifcslab.writing.csv_text import csv_text
from ifcslab.writing.lateral.exports import LATERAL_TABLES
from ifcslab.writing.members.cages import member_schedule
from ifcslab.writing.members.exports import member_check_rows, member_rows
from ifcslab.writing.schedule import schedule_csv

if TYPE_CHECKING:
    from ifcslab.results import Results
    from ifcslab.run import Run
    from ifcslab.writing.atomic import File
    from ifcslab.writing.outputs import Request

Rows = Iterator[Sequence[object]]
BAR_SCHEDULE = "bar_schedule"
# The tables that a guess affects.
CALCULATED = ("floors", "findings", "checks", "supports", "frames", "members", "member_checks")


def csv_files(run: Run, request: Request) -> Iterator[File]:
    for name, rows in TABLES.items():
        guesses = run.results.guessed if name in CALCULATED else []
        yield _file(name, csv_text(_marked(rows(run.results), guesses)))
    if lateral := run.results.lateral:
        for name, own in LATERAL_TABLES.items():
            yield _file(name, csv_text(_marked(own(lateral), run.results.guessed)))
    if any(floor.bars is not None for floor in run.outcome.floors):
        yield _file(BAR_SCHEDULE, schedule_csv(run.outcome, member_schedule(run)))


def _marked(rows: Rows, guesses: Sequence[str]) -> Rows:
    """With a last column that names the guessed loads and strengths, where there are any."""
    if not guesses:
        return rows
    cells = chain(["provisional"], repeat(" ".join(guesses)))
    return ((*row, cell) for row, cell in zip(rows, cells, strict=False))


def _file(name: str, text: str) -> File:
    return file_names.TABLE.format(name), text.encode(
        "utf-8-sig"
    )  # without the mark, Excel garbles accents


def _name(results: Results, global_id: str) -> str:
    return results.elements[global_id].name if global_id in results.elements else ""


def _floors(results: Results) -> Rows:
    keys = ("storey", "elevation_m", "area_m2", "method", "status", "max_ratio")
    keys_of_loads = ("dead_load_kN", "live_load_kN")
    keys_of_bars = ("bars", "steel_kg", "steel_kg_per_m2")
    yield "floor", *keys, *keys_of_loads, "code", *keys_of_bars
    for floor in results.floors:
        bars = floor.reinforcement
        steel = (bars.mode, bars.mass_kg, bars.mass_kg_per_m2) if bars else (None,) * 3
        values = (getattr(floor, key) for key in keys + keys_of_loads)
        yield floor.name, *values, results.code, *steel


def _findings(results: Results) -> Rows:
    keys = ("number", "id", "status", "danger", "kind", "title", "where", "ratio", "note", "remedy")
    yield *keys, "floors", "global_ids", "accepted_by", "accepted_reason"
    for finding in results.grouped_findings:
        values, entry = (getattr(finding, key) for key in keys), finding.accepted
        accepted = (entry.by, entry.reason) if entry else (None, None)
        extent = "; ".join(finding.floors), " ".join(finding.elements)
        yield *values, *extent, *accepted


def _questions(results: Results) -> Rows:
    yield "id", "question", "floors", "global_ids", "answer", "gives", "status", "settings"
    for question in results.questions:
        extent = "; ".join(question.floors), " ".join(question.elements)
        for a in question.answers:
            yield question.id, question.text, *extent, a.label, a.gives, a.status, a.settings


def _accepted(results: Results) -> Rows:
    yield "finding", "reason", "by", "state"
    yield from ((entry.finding, entry.reason, entry.by, entry.state) for entry in results.accepted)


def _roles(results: Results) -> Rows:
    keys = ("ifc_class", "storey", "material", "role", "rule", "reason")
    yield "element", "global_id", *keys
    for global_id, element in results.elements.items():
        yield element.name, global_id, *(getattr(element, key) for key in keys)


def _checks(results: Results) -> Rows:
    keys = (
        "kind", "title", "status", "ratio", "demand", "capacity", "unit", "clause", "combination",
        "note", "remedy", "key",
    )  # fmt: skip
    yield "floor", "element", "global_id", *keys, "x_m", "y_m", "z_m", "finding"
    finding_of = {
        (floor, key): finding.id
        for finding in results.grouped_findings
        for floor, checks in finding.checks.items()
        for key in checks
    }
    for floor in results.floors:
        for check in floor.checks:
            element = next(iter(check.elements), "")
            values = (getattr(check, key) for key in keys)
            place = check.location_m or (None,) * 3
            finding = finding_of.get((floor.name, check.key))
            yield floor.name, _name(results, element), element, *values, *place, finding


def _supports(results: Results) -> Rows:
    yield "floor", "element", "global_id", "kind", "dead_kN", "live_kN"
    for floor in results.floors:
        for s in floor.supports:
            yield floor.name, _name(results, s.global_id), s.global_id, s.kind, s.dead_kN, s.live_kN


def _frames(results: Results) -> Rows:
    keys = ("negative_start_kNm", "positive_kNm", "negative_end_kNm", "static_kNm")
    yield "floor", "frame", "width_m", "span", *keys
    for floor in results.floors:
        for frame in floor.frames:
            for number, span in enumerate(frame.spans, 1):
                yield floor.name, frame.id, frame.width_m, number, *(getattr(span, k) for k in keys)


def _skipped(results: Results) -> Rows:
    yield "element", "global_id", "reason"
    for slab in results.skipped:
        yield _name(results, slab.global_id), slab.global_id, slab.reason


def _assumptions(results: Results) -> Rows:
    yield ("assumption",)
    yield from zip(dict.fromkeys((*results.assumptions, *member_assumptions(results))))


TABLES = {
    "floors": _floors,
    "findings": _findings,
    "questions": _questions,
    "accepted": _accepted,
    "roles": _roles,
    "checks": _checks,
    "supports": _supports,
    "frames": _frames,
    "members": member_rows,
    "member_checks": member_check_rows,
    "skipped": _skipped,
    "assumptions": _assumptions,
}
