"""The cells of a CSV file or a workbook, as text."""

import csv
import io
import re
import zipfile
from pathlib import Path
from typing import NamedTuple

from ifcslab.encoding import MEGABYTE, ZIP_ERRORS, decode, read_bytes
from ifcslab.errors import InputError, cause_of
from ifcslab.settings.quantities import tidy
from slabengine.text import Text

MAX_SIZE = 20 * MEGABYTE
MAX_UNZIPPED_SIZE = 200 * MEGABYTE
MAX_CELLS = 20_000_000  # of a sheet, the empty ones included
_XLSX, _XLS = b"PK", b"\xd0\xcf\x11\xe0"
_CELL = re.compile(rb"<(?:\w+:)?c\s[^>]*?\br=[\"']([A-Z]+)(\d+)")


class SheetRow(NamedTuple):
    number: int
    cells: list[str]


class Worksheet(NamedTuple):
    """A workbook's sheet, or a text file as one delimiter splits it. Empty lines are left out."""

    lines: list[SheetRow]
    name: str = ""
    delimiter: str | None = None  # None in a workbook


def read_sheets(path: Path, what: str) -> list[Worksheet]:
    """A workbook is known by its content. A text file gives a sheet for each delimiter."""
    data = read_bytes(path, what, MAX_SIZE)
    if data.startswith((_XLSX, _XLS)):
        return _workbook(data, Text("{what} {path}", what=what, path=str(path)))
    text = decode(data)[0].replace("\r\n", "\n").replace("\r", "\n").rstrip("\x1a\0")
    try:
        return [_split(text, delimiter) for delimiter in ",;\t|"]
    except csv.Error as error:
        raise InputError(
            Text(
                "{what} {path} is not valid CSV: {cause}.",
                what=what,
                path=str(path),
                cause=cause_of(error),
            )
        ) from None


def _split(text: str, delimiter: str) -> Worksheet:
    reader = csv.reader(io.StringIO(text), delimiter=delimiter, skipinitialspace=True)
    lines = [SheetRow(reader.line_num, [tidy(cell) for cell in cells]) for cells in reader]
    return Worksheet(_filled(lines), delimiter=delimiter)


def _filled(lines: list[SheetRow]) -> list[SheetRow]:
    return [line for line in lines if any(line.cells) and not line.cells[0].startswith("# ")]


def _workbook(data: bytes, subject: str) -> list[Worksheet]:
    from python_calamine import CalamineError, CalamineWorkbook

    try:
        if data.startswith(_XLSX):
            _refuse_vast(data, subject)
        book = CalamineWorkbook.from_filelike(io.BytesIO(data))
        grids = {
            name: book.get_sheet_by_name(name).to_python(skip_empty_area=False)
            for name in book.sheet_names
        }
    except (CalamineError, *ZIP_ERRORS) as error:
        raise InputError(
            Text(
                "{subject} is a damaged or encrypted workbook: {cause}.",
                subject=subject,
                cause=cause_of(error),
            )
        ) from None
    return [
        Worksheet(
            _filled([SheetRow(n, list(map(_text, row))) for n, row in enumerate(rows, 1)]), name
        )
        for name, rows in grids.items()
    ]


def _refuse_vast(data: bytes, subject: str) -> None:
    """A sheet is read as a full grid, so one stray cell far away can take all memory."""
    with zipfile.ZipFile(io.BytesIO(data)) as archive:
        members = archive.infolist()
        if any(each.compress_type > zipfile.ZIP_DEFLATED for each in members):
            raise zipfile.BadZipFile("it is not compressed as a workbook is")
        if sum(each.file_size for each in members) > MAX_UNZIPPED_SIZE:
            raise InputError(
                Text(
                    "{subject} is too large: the limit is {limit} MB unzipped.",
                    subject=subject,
                    limit=MAX_UNZIPPED_SIZE // MEGABYTE,
                )
            )
        for member in members:
            with archive.open(member) as stream:
                cells = _CELL.findall(stream.read(member.file_size))
            columns = max(map(_column_number, {letters for letters, _ in cells}), default=0)
            if columns * max((int(row) for _, row in cells), default=0) > MAX_CELLS:
                raise InputError(
                    Text(
                        "{subject} has a sheet of more than {limit:,} cells, which is the limit.",
                        subject=subject,
                        limit=MAX_CELLS,
                    )
                )


def _column_number(letters: bytes) -> int:
    return sum((letter - ord("A") + 1) * 26**place for place, letter in enumerate(letters[::-1]))


def _text(value: object) -> str:
    """A number is written so that its point cannot be taken for a mark of thousands."""
    if not isinstance(value, float):
        return tidy(str(value))
    digits = f"{value:.12g}"
    return digits + "0" if re.fullmatch(r"-?\d+\.\d{3}", digits) else digits
