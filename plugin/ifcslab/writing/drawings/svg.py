"""A sheet as SVG, for a page of the PDF."""

from collections.abc import Iterator
from html import escape

from ifcslab.writing.drawings.paper import CENTRE, LEFT, LETTER_WIDTH, RIGHT, Pen, Sheet, View

FONT = "DejaVu Sans Mono"  # typst carries it
CAPITAL, ADVANCE = 0.729, 0.602  # the height and width of its letters, of its size
NARROWING = LETTER_WIDTH * CAPITAL / ADVANCE
ANCHORS = {LEFT: "start", CENTRE: "middle", RIGHT: "end"}


def sheet_svg(sheet: Sheet) -> str:
    width, height = sheet.size
    parts = [
        f'<svg xmlns="http://www.w3.org/2000/svg" width="{width}mm" height="{height}mm" '
        f'viewBox="0 0 {width} {height}" font-family="{FONT}" xml:space="preserve" '
        'stroke-linejoin="round">'
    ]
    for view, (x, y) in sheet.views:
        parts += [f'<g transform="translate({x:.2f} {height - y:.2f})">', *_elements(view), "</g>"]
    return "".join([*parts, "</svg>"])


def _elements(view: View) -> Iterator[str]:
    for points, pen, closed in view.strokes:
        path = "L".join(f"{x:.2f} {-y:.2f}" for x, y in points)
        yield f'<path d="M{path}{"Z" if closed else ""}" {_style(pen, closed)}/>'
    for (x, y), radius, pen in view.discs:
        yield f'<circle cx="{x:.2f}" cy="{-y:.2f}" r="{radius:.2f}" {_style(pen, True)}/>'
    for text, (x, y), pen, height, angle, align in view.labels:
        place = f"translate({x:.2f} {-y:.2f}) rotate({-angle:.2f}) scale({NARROWING:.3f} 1)"
        yield (
            f'<text transform="{place}" y="{height / 2:.2f}" font-size="{height / CAPITAL:.2f}" '
            f'text-anchor="{ANCHORS[align]}" fill="{pen.ink.printed}">{escape(text)}</text>'
        )


def _style(pen: Pen, closed: bool) -> str:
    dashes = f' stroke-dasharray="{" ".join(map(str, pen.dashes))}"' if pen.dashes else ""
    fill = pen.tint if closed and pen.tint else "none"
    return f'fill="{fill}" stroke="{pen.ink.printed}" stroke-width="{pen.weight}"{dashes}'
