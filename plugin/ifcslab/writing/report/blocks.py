"""The blocks of the calculation report, for the macro in blocks.html."""

from collections.abc import Iterable, Iterator
from typing import Any

from markupsafe import Markup

from ifcslab.language import Language
from ifcslab.results import quantity
from ifcslab.results.wording import comparison
from ifcslab.writing.document import blocks as b
from ifcslab.writing.document.cells import cell_text, column_formats
from slabengine.checks.check import Status

Json = dict[str, Any]


def html_blocks(blocks: Iterable[b.Block], language: Language) -> Iterator[Json]:
    return filter(None, (_block(block, language) for block in blocks))


def _block(block: b.Block, language: Language) -> Json | None:
    match block:
        case b.SectionTitle(text, level):
            return {"kind": "title", "text": text, "level": level}
        case b.Paragraph(text, style, status):
            return {"kind": "paragraph", "text": text, "style": style, "status": status}
        case b.Facts(rows):
            known = [(label, cell_text(x, language)) for label, x in rows if x is not None]
            return {"kind": "facts", "rows": known}
        case b.DataTable() if block.rows and block.on_paper:
            return _table(block, language)
        case b.Figure(caption, draw):  # a sketch escapes its own words
            return {"kind": "figure", "caption": caption, "images": map(Markup, draw())}
        case b.WorkedCheck():
            return _check(block, language)
    return None


def _table(table: b.DataTable, language: Language) -> Json:
    formats = column_formats([table], language)
    heads = [
        (language.say(head) + (f" ({form.unit})" if form.unit else ""), form.numeric)
        for head, form in zip(table.heads, formats, strict=True)
    ]
    rows = [
        [
            (cell_text(cell, language, form.decimals), cell if isinstance(cell, Status) else None)
            for cell, form in zip(row, formats, strict=True)
        ]
        for row in table.rows
    ]
    return {"kind": "table", "heads": heads, "rows": rows, "note": table.note}


def _check(block: b.WorkedCheck, language: Language) -> Json:
    check = block.check.as_provided
    combination = check.combination and f"{language.combination(check.combination)}."
    return {
        "kind": "check",
        "title": check.title,
        "status": check.status,
        "where": block.where,
        "words": language.sentences(comparison(check), combination, check.note, check.remedy),
        "formula": check.formula,
        "numbers": [
            (name, language.say(quantity(value, unit)))
            for name, (value, unit) in check.values.items()
            if value is not None
        ],
    }
