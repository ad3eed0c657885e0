"""report.pdf. The blocks go to report.typ as JSON, so no text is ever read as markup."""

from __future__ import annotations

import json
from collections.abc import Iterable, Iterator
from importlib import resources
from typing import TYPE_CHECKING, Any

import typst

from ifcslab.language import Language
from ifcslab.viewer import palette
from ifcslab.writing import file_names
from ifcslab.writing.document import blocks as b
from ifcslab.writing.document.cells import cell_text, column_formats
from ifcslab.writing.document.chapters import chapters
from ifcslab.writing.document.cover import cover
from ifcslab.writing.document.dossier import Dossier
from ifcslab.writing.document.formulas.setting import symbol
from ifcslab.writing.document.worked import worked_check
from slabengine.checks.check import Status
from slabengine.text import Text

if TYPE_CHECKING:
    from ifcslab.run import Run
    from ifcslab.writing.atomic import File
    from ifcslab.writing.outputs import Request

Json = dict[str, Any]
PROSE = 36  # characters: a column with a longer cell takes the table's spare width


def pdf_files(run: Run, request: Request) -> Iterator[File]:
    dossier = Dossier(run, request.language)
    yield file_names.CALCULATIONS, typeset(content(dossier, chapters(dossier)))


def typeset(document: Json, **options: Any) -> Any:
    """The PDF or, with ``format="png"``, its pages. Only the fonts inside typst are used."""
    template = resources.files(__package__).joinpath("report.typ").read_bytes()
    inputs = {"document": json.dumps(document)}
    return typst.compile(template, sys_inputs=inputs, ignore_system_fonts=True, **options)


def content(dossier: Dossier, blocks: Iterable[b.Block]) -> Json:
    language = dossier.language
    words = {
        "contents": Text("Contents"),
        "table": Text("Table"),
        "figure": Text("Figure"),
        "limit": Text("Requirement"),
    }
    return {
        "language": language.code,
        "paper": "us-letter" if language.units == "us" else "a4",
        "words": {key: language.say(word) for key, word in words.items()},
        "colours": {status.value: colour for status, colour in palette.STATUS.items()},
        "cover": cover(dossier),
        "blocks": [shown for block in blocks if (shown := _block(block, language))],
    }


def _block(block: b.Block, language: Language) -> Json | None:
    say = language.say
    match block:
        case b.SectionTitle(text, level):
            return {"kind": "title", "text": say(text), "level": level}
        case b.Paragraph(text, style, status) if say(text):
            return {"kind": "paragraph", "text": say(text), "style": style, "status": status}
        case b.Facts(rows):
            known = [[say(label), _cell(x, language)] for label, x in rows if x is not None]
            return {"kind": "facts", "rows": known}
        case b.DataTable() if block.rows and block.on_paper:
            return _table(block, language)
        case b.Figure(caption, draw, sheet):
            return {"kind": "figure", "caption": say(caption), "images": draw(), "sheet": sheet}
        case b.WorkedCheck():
            return {"kind": "check", **worked_check(block, language)}
    return None


def _cell(cell: b.Cell, language: Language, decimals: int | None = None) -> str | Json:
    if isinstance(cell, b.Symbol):
        return {"maths": symbol(cell)}
    text = cell_text(cell, language, decimals)
    return {"status": cell.value, "text": text} if isinstance(cell, Status) else text


def _table(table: b.DataTable, language: Language) -> Json:
    formats = column_formats([table], language)
    rows = [
        [_cell(cell, language, form.decimals) for cell, form in zip(row, formats, strict=True)]
        for row in (*table.rows, *([table.total] if table.total else []))
    ]
    longest = [max(len(cell) for cell in column) for column in zip(*rows, strict=True)]
    return {
        "kind": "table",
        "title": language.say(table.title),
        "note": language.say(table.note),
        "columns": [
            {
                "head": _cell(head, language),
                "unit": form.unit,
                "numeric": form.numeric,
                "share": length**0.5 if length > PROSE else 0,
            }
            for head, form, length in zip(table.heads, formats, longest, strict=True)
        ],
        "rows": rows,
        "total": table.total is not None,
    }
