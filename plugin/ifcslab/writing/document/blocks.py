"""What a chapter is made of. A ``Text`` is translated, and any other string prints as it is."""

from collections.abc import Callable, Iterator, Sequence
from dataclasses import dataclass
from typing import Literal, NamedTuple

from ifcslab.results import CheckRecord
from slabengine.checks.check import Status
from slabengine.text import Text
from slabengine.units import Quantity


class Utilisation(NamedTuple):
    """Demand over capacity, which is never rounded down to 1.00."""

    value: float | None


class Symbol(str):
    """A symbol of a formula, such as ``As,req``, which is set as mathematics."""


Cell = str | int | Quantity | Utilisation | Status | None


@dataclass(frozen=True)
class SectionTitle:
    """Level 1 starts a chapter on a new page. Levels 1 and 2 are in the contents."""

    text: str
    level: int = 2


@dataclass(frozen=True)
class Paragraph:
    """With a ``status``, it stands out in a box of that colour."""

    text: str
    style: Literal["plain", "item", "aside"] = "plain"
    status: Status | None = None


@dataclass(frozen=True)
class Facts:
    """Labelled values. One that is ``None`` is left out."""

    rows: Sequence[tuple[str, Cell]]


@dataclass(frozen=True)
class DataTable:
    """A column of like quantities has its unit in its head. A table with no rows is left out.

    In the workbook, the tables of one title share a sheet, with their ``scope`` beside each row.
    """

    title: Text
    heads: Sequence[str]
    rows: Sequence[Sequence[Cell]]
    scope: str = ""  # such as the floor
    note: str = ""
    total: Sequence[Cell] | None = None  # a last row, on paper only
    on_paper: bool = True  # False: in the workbook only


@dataclass(frozen=True)
class Figure:
    """``draw`` gives one SVG as wide as the text, or several, which are set two to a row.

    With ``sheet``, a width and a height in mm, each SVG fills a page of that size instead.
    """

    caption: str
    draw: Callable[[], Sequence[str]]
    sheet: tuple[float, float] | None = None


@dataclass(frozen=True)
class WorkedCheck:
    """A check of any kind, worked out from its formula and values."""

    check: CheckRecord
    where: str
    sketch: Callable[[], str | None] | None = None  # an SVG


Block = SectionTitle | Paragraph | Facts | DataTable | Figure | WorkedCheck
Blocks = Iterator[Block]
