"""tables.xlsx: the tables of the calculation report, a sheet for each title."""

from __future__ import annotations

import io
import re
import zipfile
from collections import defaultdict
from collections.abc import Iterable, Iterator, Sequence
from datetime import datetime
from itertools import chain
from typing import TYPE_CHECKING, Any

from openpyxl import Workbook
from openpyxl.styles import Font
from openpyxl.utils import get_column_letter
from openpyxl.writer.excel import ExcelWriter

from ifcslab.language import Language
from ifcslab.writing import file_names
from ifcslab.writing.document.blocks import Block, Cell, DataTable, Utilisation
from ifcslab.writing.document.cells import ColumnFormat, cell_text, column_formats, in_units
from ifcslab.writing.document.chapters import chapters
from ifcslab.writing.document.dossier import Dossier
from ifcslab.writing.outputs import distinct
from slabengine.text import Text
from slabengine.units import UNIT_SYSTEMS, Quantity

if TYPE_CHECKING:
    from ifcslab.run import Run
    from ifcslab.writing.atomic import File
    from ifcslab.writing.outputs import Request

NO_DATE = datetime(1980, 1, 1)  # the earliest that a zip file holds
LONGEST_NAME = 28  # of a sheet: Excel allows 31, and a repeated one gets a number
NARROWEST, WIDEST = 8, 70  # characters


def xlsx_files(run: Run, request: Request) -> Iterator[File]:
    dossier = Dossier(run, request.language)
    yield file_names.WORKBOOK, workbook(chapters(dossier), dossier.language)


def workbook(blocks: Iterable[Block], language: Language) -> bytes:
    alike: dict[tuple[str, ...], list[DataTable]] = defaultdict(list)
    for block in blocks:
        if isinstance(block, DataTable) and block.rows:
            alike[language.say(block.title), *block.heads].append(block)
    book = Workbook()
    book.remove(book.active)
    names = (re.sub(r"[\\/*?:\[\]']", " ", title)[:LONGEST_NAME].strip() for title, *_ in alike)
    for name, tables in zip(distinct(names), alike.values(), strict=True):
        _fill(book.create_sheet(name), tables, language)
    return _undated(book)


def _fill(sheet: Any, tables: Sequence[DataTable], language: Language) -> None:
    formats = column_formats(tables, language)
    heads = [
        language.say(head) + (f" [{form.unit}]" if form.unit else "")
        for head, form in zip(tables[0].heads, formats, strict=True)
    ]
    rows = list(chain.from_iterable(table.rows for table in tables))
    if any(table.scope for table in tables):
        heads = [language.say(Text("Floor")), *heads]
        formats = [ColumnFormat("", None, False), *formats]
        rows = [(table.scope, *row) for table in tables for row in table.rows]
    for number, row in enumerate((heads, *rows), 1):
        for column, (cell, form) in enumerate(zip(row, formats, strict=True), 1):
            _put(sheet.cell(number, column), cell, form, language)
    _lay_out(sheet)


def _lay_out(sheet: Any) -> None:
    """Columns as wide as their text, under bold heads that stay in view and filter."""
    for column, cells in enumerate(sheet.columns, 1):
        cells[0].font = Font(bold=True)
        longest = max(len(cell.value) for cell in cells if isinstance(cell.value, str))
        width = min(max(longest, NARROWEST), WIDEST) + 4
        sheet.column_dimensions[get_column_letter(column)].width = width
    sheet.freeze_panes, sheet.auto_filter.ref = "A2", sheet.dimensions


def _put(target: Any, cell: Cell, form: ColumnFormat, language: Language) -> None:
    if isinstance(cell, Quantity):
        target.value = in_units(cell, language)
        unit = UNIT_SYSTEMS[language.units][cell.dim].symbol
        target.number_format = (
            f'0.00" {unit}"' if form.decimals is None else f"{0:.{form.decimals}f}"
        )
    elif isinstance(cell, Utilisation):
        target.value, target.number_format = cell.value, "0.000"
    elif isinstance(cell, int):
        target.value = cell
    elif text := cell_text(cell, language):
        # Text that starts with = stays text, also when the cell is edited.
        target.value = text
        target.data_type, target.quotePrefix = "s", True


def _undated(book: Workbook) -> bytes:
    """The file, with no trace of when it was written."""
    book.properties.created = book.properties.modified = NO_DATE
    book.properties.creator = "ifcslab"
    dated, undated = io.BytesIO(), io.BytesIO()
    ExcelWriter(book, zipfile.ZipFile(dated, "w")).save()
    with zipfile.ZipFile(dated) as source, zipfile.ZipFile(undated, "w") as target:
        for name in source.namelist():
            target.writestr(zipfile.ZipInfo(name), source.read(name), zipfile.ZIP_DEFLATED)
    return undated.getvalue()
