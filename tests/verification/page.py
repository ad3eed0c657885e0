"""The verification page, as Markdown."""

from functools import cache
from importlib import import_module

from tests.shared import ROOT

PAGE = ROOT / "docs" / "verification.md"
# Modules of this package with a function `tables`, in the page's order.
SOURCES = (
    "tacna",
    "structurepoint",
    "stiffness",
    "frame_building",
    "plate",
    "deflection",
    "punching",
    "prestress",
    "eurocode",
    "columns",
    "walls",
    "footings",
    "lateral",
)

INTRODUCTION = """\
# Verification

Published values, and those of other programs, beside ours. This page is written by

    python -m tests.verification

The tests hold each difference within its limit, and the page to the program's present results.
A row with no limit is shown for comparison only. Some tables need reference files that are not
part of the project; their tests are skipped without them.
"""


@cache
def tables_of(source):
    return import_module(f"tests.verification.{source}").tables()


def number(value):
    return f"{value:.0f}" if abs(value) >= 1000 else f"{value:.4g}"


def _percent(share):
    return f"{round(100 * share, 1) + 0.0:+.1f} %"


def _label(text):
    return text.replace("|", r"\|")


def line(row):
    limit = "" if row.tolerance is None else f"{100 * row.tolerance:g} %"
    cells = (_label(row.label), row.unit, number(row.published), number(row.ours))
    return f"| {' | '.join(cells)} | {_percent(row.difference)} | {limit} |"


def section(table):
    head = f"| Quantity | Unit | {table.reference} | Ours | Difference | Limit |"
    lines = [head, "|---|---|--:|--:|--:|--:|", *map(line, table.rows)]
    return f"## {table.title}\n\n{table.source}\n\n" + "\n".join(lines) + "\n"


def _summary(tables):
    lines = ["| Table | Figures | Largest difference among those with a limit |", "|---|--:|--:|"]
    for table in tables:
        judged = [row.difference for row in table.rows if row.tolerance is not None]
        largest = _percent(max(judged, key=abs)) if judged else ""
        lines.append(f"| {table.title} | {len(table.rows)} | {largest} |")
    return "\n".join(lines) + "\n"


def render(tables):
    return "\n".join([INTRODUCTION, _summary(tables), *map(section, tables)])
