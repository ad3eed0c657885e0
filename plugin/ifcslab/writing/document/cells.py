"""The columns of a table, in the reader's units, for the page and the workbook alike."""

import math
from collections.abc import Sequence
from typing import NamedTuple

from ifcslab.language import Language, ratio_text
from ifcslab.writing.document.blocks import Cell, DataTable, Utilisation
from slabengine.checks.check import Status
from slabengine.units import UNIT_SYSTEMS, Quantity

# A column in any other unit shows its largest number to four figures.
DECIMALS = {"mm": 0, "mm²": 0, "cm": 1, "cm²": 2, "in": 2, "in²": 2, "m": 2, "ft": 2}
MOST_DECIMALS = 3


class ColumnFormat(NamedTuple):
    unit: str  # of all its quantities; empty where they differ
    decimals: int | None  # None: each quantity is shown with its own unit
    numeric: bool


def column_formats(tables: Sequence[DataTable], language: Language) -> list[ColumnFormat]:
    """Of tables with the same heads."""
    rows = [row for table in tables for row in table.rows]
    return [_format(cells, language) for cells in zip(*rows, strict=True)]


def _format(cells: Sequence[Cell], language: Language) -> ColumnFormat:
    quantities = [cell for cell in cells if isinstance(cell, Quantity)]
    dims = {each.dim for each in quantities}
    if len(dims) != 1 or any(isinstance(cell, str) and cell for cell in cells):
        numeric = any(isinstance(cell, int | Quantity | Utilisation) for cell in cells)
        return ColumnFormat("", None, numeric)
    (dim,) = dims
    unit = UNIT_SYSTEMS[language.units][dim]
    largest = max(abs(each.value) for each in quantities) / unit.size
    whole = math.floor(math.log10(largest)) + 1 if largest > 1e-9 else MOST_DECIMALS
    decimals = DECIMALS.get(unit.symbol, 4 - whole)
    return ColumnFormat(unit.symbol, min(max(decimals, 0), MOST_DECIMALS), True)


def in_units(value: Quantity, language: Language) -> float:
    return value.value / UNIT_SYSTEMS[language.units][value.dim].size


def cell_text(cell: Cell, language: Language, decimals: int | None = None) -> str:
    if isinstance(cell, Status):
        return language.status(cell)
    if isinstance(cell, Utilisation):
        return ratio_text(cell.value)
    if isinstance(cell, Quantity) and decimals is not None:
        return f"{in_units(cell, language):z.{decimals}f}".replace("-", "−")
    return str(cell) if isinstance(cell, int) else language.say(cell)
