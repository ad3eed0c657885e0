"""Tables, as views that each fit the height of a sheet."""

from collections.abc import Callable, Iterable, Iterator, Sequence
from itertools import accumulate

from ifcslab.writing.drawings.lettering import Lettering
from ifcslab.writing.drawings.paper import LETTER, LINE_HEIGHT, MEDIUM, NOTES, Bounds, View

TALLEST = 500.0
PADDING = 1.3
Picture = Callable[[View, Bounds], None]  # draws in the box of its cell
Row = Sequence[str | Picture]


def table(
    title: str, columns: Sequence[tuple[str, float]], rows: Iterable[Row], words: Lettering
) -> Iterator[View]:
    """``columns`` are heads and widths. Text wraps in its cell; a long table goes on in parts."""
    edges = [0.0, *accumulate(width for _, width in columns)]
    view, y = None, 0.0
    for row in rows:
        if view is None:
            view = View(words.say(title))
            view.line(NOTES, (0.0, 0.0), (edges[-1], 0.0))
            y = _row(view, [head for head, _ in columns], edges, 0.0, words)
            view.line(NOTES._replace(weight=MEDIUM), (0.0, y), (edges[-1], y))
        y = _row(view, row, edges, y, words)
        view.line(NOTES, (0.0, y), (edges[-1], y))
        if y < -TALLEST:
            yield _ruled(view, edges, y)
            view = None
    if view is not None:
        yield _ruled(view, edges, y)


def _row(view: View, row: Row, edges: Sequence[float], top: float, words: Lettering) -> float:
    """Returns the y under it."""
    cells = list(zip(row, edges, edges[1:], strict=False))
    bottom = top - LETTER * LINE_HEIGHT - 2 * PADDING
    for cell, left, right in cells:
        if isinstance(cell, str):
            lines = words.wrapped(cell, right - left - 2 * PADDING)
            bottom = min(bottom, view.write(lines, (left + PADDING, top - PADDING)) - PADDING)
    for cell, left, right in cells:
        if not isinstance(cell, str):
            cell(view, (left + PADDING, bottom + 1, right - PADDING, top - 1))
    return bottom


def _ruled(view: View, edges: Sequence[float], bottom: float) -> View:
    for x in edges:
        view.line(NOTES, (x, 0.0), (x, bottom))
    return view
