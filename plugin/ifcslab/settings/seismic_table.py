"""Storey drifts and connection forces, as ETABS exports them or a spreadsheet saves them."""

import re
from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from pathlib import Path
from typing import NamedTuple

from ifcslab.errors import InputError, cause_of
from ifcslab.settings.drift_cases import ExportedCase, chosen_cases
from ifcslab.settings.fields import DRIFT, MOMENT, SIGNED_FORCE, bare, fold
from ifcslab.settings.quantities import readings
from ifcslab.settings.sheets import SheetRow, Worksheet, read_sheets
from slabengine.text import Text

_OF_DRIFT = "max(imum|ima)?|design|(in)?elastica?|(inter)?store?y|ratio|de(entre)?piso|[xy]"
_HEADINGS = {
    "storey": "storey|story|level|floor|nivel|piso|planta|entrepiso",
    "support": "column|support|globalid|element|columna|apoyo",
    "drift": f"({_OF_DRIFT})*(drift|deriva|distorsion)({_OF_DRIFT})*",
    "moment_x": "m(omento?)?x",
    "moment_y": "m(omento?)?y",
    "shear": "v|shear|cortante",
    "case": "(output|load)?case(combo)?|load(combo)?|combo|caso(decarga|desalida)?|combinacion",
    "case_type": "casetype|tipodecaso",
}
_MEASURES = {"drift": DRIFT, "moment_x": MOMENT, "moment_y": MOMENT, "shear": SIGNED_FORCE}
_UNIT_IN_HEADING = re.compile(r"(.*?)\s*(?:[(\[](.*)[)\]]|(%)|[_ ]((?:k|t)[a-z.*·_-]*))", re.I)
_NO_UNIT = ("-", "m/m", "mm/mm", "cm/cm", "in/in", "unitless", "text")
_BLANK = ("", "-", "n/a")
_TITLE = re.compile(r"table ?:", re.I)
_UNTYPED_CASES = ("loadcasecombo", "load")  # ETABS before version 18, which gives no case type
_WHOLE_STOREY = {"vx", "vy"}  # beside these, MX and MY are a storey's overturning moments
_TITLE_LINES = 50


class Heading(NamedTuple):
    key: str | None  # None: a column that is not used
    unit: str
    text: str


@dataclass(frozen=True)
class Row:
    """One line of the table. Numbers are magnitudes, in engine units."""

    label: str  # where it stands, for messages
    storey: str
    support: str
    numbers: dict[str, float]
    case: ExportedCase = ExportedCase()
    elastic: bool = False  # its drift needs a factor


class _ExportedTable(NamedTuple):
    sheet: Worksheet
    headings: list[Heading]
    lines: list[SheetRow]

    def has(self, key: str) -> bool:
        return any(heading.key == key for heading in self.headings)

    def cell(self, line: SheetRow, key: str) -> str:
        pairs = zip(self.headings, line.cells, strict=False)
        return next((cell for heading, cell in pairs if heading.key == key and cell), "")

    def case(self, line: SheetRow) -> ExportedCase:
        return ExportedCase(self.cell(line, "case"), self.cell(line, "case_type"))


def read_seismic_table(
    path: Path, cases: Sequence[str] = (), sheet: str | None = None
) -> tuple[list[Row], tuple[str, ...]]:
    """The rows of the chosen cases, and the headings of the columns that were not used."""
    tables = _find_tables(path, sheet)
    every = list(dict.fromkeys(table.case(line) for table in tables for line in table.lines))
    chosen = chosen_cases(every, cases, path.name)
    rows = [row for table in tables for row in _rows(table, chosen, path) if row.numbers]
    if not rows:
        raise InputError(
            Text("The seismic table {path} holds no drift and no force.", path=str(path))
        )
    unused = (h.text for table in tables for h in table.headings if h.key is None and h.text)
    return rows, tuple(dict.fromkeys(unused))


def _find_tables(path: Path, name: str | None) -> list[_ExportedTable]:
    """The tables to read in a file, or in its sheet of this name."""
    sheets = read_sheets(path, Text("The seismic table"))
    if name is not None:
        sheets = _sheets_named(sheets, name, path)
    found = [(title, table) for sheet in sheets for title, table in _tables_in(sheet)]
    if not found:
        raise InputError(
            Text(
                "The seismic table {path} has no header row with a storey column and a drift, "
                'moment_x, moment_y or shear column. Export the table "Story Drifts", or give it '
                'a header like "storey,drift".',
                path=str(path),
            )
        )
    found = [each for each in found if each[1].sheet.delimiter == found[0][1].sheet.delimiter]
    return _wanted(found)


def _sheets_named(sheets: Sequence[Worksheet], name: str, path: Path) -> list[Worksheet]:
    named = [sheet for sheet in sheets if fold(sheet.name) == fold(name)]
    if not named:
        known = ", ".join(sheet.name for sheet in sheets if sheet.name) or Text("none")
        raise InputError(
            Text(
                'seismic.sheet: {file} has no sheet "{name}"; it has {known}.',
                file=path.name,
                name=name,
                known=known,
            )
        )
    return named


def _wanted(found: list[tuple[str, _ExportedTable]]) -> list[_ExportedTable]:
    """Of a whole ETABS export, the storey drifts and any untitled table of forces; else all."""
    if drifts := [table for title, table in found if title.endswith("storydrifts")]:
        return drifts + [t for title, t in found if not title and not t.has("drift")]
    return [table for _, table in found]


def _tables_in(sheet: Worksheet) -> Iterator[tuple[str, _ExportedTable]]:
    """Each with its title from ETABS. The first row with a storey and a number is the header."""
    starts = [i for i, line in enumerate(sheet.lines) if i and _TITLE.match(line.cells[0])]
    for start, end in zip([0, *starts], [*starts, None], strict=True):
        lines = sheet.lines[start:end]
        for index, (_, cells) in enumerate(lines[:_TITLE_LINES]):
            headings = _headings(cells)
            keys = {heading.key for heading in headings}
            if "storey" in keys and not keys.isdisjoint(_MEASURES):
                title = lines[0].cells[0]
                body = [line for line in lines[index:] if line.cells != cells]
                yield bare(title) if _TITLE.match(title) else "", _with_units(sheet, headings, body)
                break


def _headings(cells: list[str]) -> list[Heading]:
    headings = [_heading(cell) for cell in cells]
    if {bare(cell) for cell in cells} >= _WHOLE_STOREY:
        return [h._replace(key=None) if h.key in ("moment_x", "moment_y") else h for h in headings]
    return headings


def _with_units(sheet: Worksheet, headings: list[Heading], lines: list[SheetRow]) -> _ExportedTable:
    """A first row with no digit gives the units."""
    if lines and not any(re.search(r"\d", cell) for cell in lines[0].cells):
        units = dict(enumerate(lines.pop(0).cells))
        headings = [h._replace(unit=h.unit or units.get(i, "")) for i, h in enumerate(headings)]
    return _ExportedTable(sheet, headings, lines)


def _rows(table: _ExportedTable, chosen: set[ExportedCase], path: Path) -> Iterator[Row]:
    sheet, headings, lines = table
    mark = _decimal_mark(sheet.delimiter, headings, [line.cells for line in lines])
    place = (
        Text('{file}, sheet "{sheet}", row', file=path.name, sheet=sheet.name)
        if sheet.name
        else Text("{file}, line", file=path.name)
    )
    _refuse_doubtful_percent(table, path)
    for line in lines:
        if (case := table.case(line)) in chosen:
            label = Text("{place} {number},", place=place, number=line.number)
            numbers = _numbers(label, headings, line.cells, mark)
            if numbers and not table.cell(line, "storey"):
                raise InputError(Text("{label} names no storey.", label=label))
            names = table.cell(line, "storey"), table.cell(line, "support")
            yield Row(label, *names, numbers, case, _is_elastic(headings, case))


def _is_elastic(headings: list[Heading], case: ExportedCase) -> bool:
    """By the heading of the drifts, or else by their case."""
    words = " ".join(bare(heading.text) for heading in headings if heading.key == "drift")
    if "elastic" in words or "design" in words:
        return "inelastic" not in words and "design" not in words
    return case.is_linear or any(bare(heading.text) in _UNTYPED_CASES for heading in headings)


def _refuse_doubtful_percent(table: _ExportedTable, path: Path) -> None:
    """A workbook's cell that shows 1.2 % holds 0.012, and one under "(%)" may hold 1.2."""
    for index, heading in enumerate(table.headings):
        if table.sheet.delimiter is None and (heading.key, heading.unit) == ("drift", "%"):
            cells = [line.cells[index] for line in table.lines if line.cells[index]]
            if cells and all(re.fullmatch(r"-?0(\.0\d*)?|.*e-\d+", cell) for cell in cells):
                raise InputError(
                    Text(
                        '{file}, column "{heading}": it is not clear whether {cell} is a ratio or '
                        "a percentage. Give ratios, and take the % out of the heading.",
                        file=path.name,
                        heading=heading.text,
                        cell=cells[0],
                    )
                )


def _heading(text: str) -> Heading:
    is_whole = re.fullmatch(_HEADINGS["case_type"], bare(text))  # or "Type" would be its unit
    with_unit = None if is_whole else _UNIT_IN_HEADING.fullmatch(text)
    name = with_unit[1] if with_unit else text
    unit = with_unit[with_unit.lastindex or 0].replace("_", "*") if with_unit else ""
    key = next((key for key, names in _HEADINGS.items() if re.fullmatch(names, bare(name))), None)
    return Heading(None if text.endswith("/") else key, unit, text)  # "Drift/" is its inverse


def _decimal_mark(
    delimiter: str | None, headings: list[Heading], rows: list[list[str]]
) -> str | None:
    """The mark that the table's unambiguous numbers use, if they agree."""
    numbers = [c for row in rows for h, c in zip(headings, row, strict=False) if h.key in _MEASURES]
    plain = re.compile(r"-?(?:0([.,])\d+|\d+([.,])(?:\d{1,2}|\d{4,}))")
    marks = {found[1] or found[2] for cell in numbers if (found := plain.fullmatch(cell))}
    if not marks and delimiter == ",":
        return "." if not any("," in cell for cell in numbers) else None
    return marks.pop() if len(marks) == 1 else None


def _numbers(
    label: str, headings: list[Heading], cells: list[str], mark: str | None
) -> dict[str, float]:
    if any(cells[len(headings) :]):
        raise InputError(
            Text(
                "{label} has more cells than the header. With decimal commas, separate cells by ;",
                label=label,
            )
        )
    numbers: dict[str, float] = {}
    for heading, cell in zip(headings, cells, strict=False):
        if heading.key in _MEASURES and fold(cell) not in _BLANK:
            try:
                value = _number(cell, heading, mark)
            except ValueError as error:
                raise InputError(
                    Text(
                        '{label} {heading} = "{cell}": {cause}.',
                        label=label,
                        heading=heading.text,
                        cell=cell,
                        cause=cause_of(error),
                    )
                ) from None
            numbers[heading.key] = max(value, numbers.get(heading.key, 0.0))
    return numbers


def _number(cell: str, heading: Heading, mark: str | None) -> float:
    assert heading.key is not None
    text = cell.lstrip("'-+ ")
    if mark and re.fullmatch(r"\d+[.,]\d{3}", text):
        text = f"{readings(text)[0 if mark in text else -1]:.6f}"
    if text[-1:].isdigit() and heading.unit.lower() not in _NO_UNIT:
        text = f"{text} {heading.unit}"
    return _MEASURES[heading.key].parse(text)
