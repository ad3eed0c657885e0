"""A drawing on paper, in millimetres with y down, of things that are in metres with y up."""

from collections.abc import Iterable, Sequence
from html import escape

import shapely
from shapely.geometry.base import BaseGeometry

from ifcslab.printing import printable
from ifcslab.viewer.palette import INK
from slabengine.model import XY

Bounds = tuple[float, float, float, float]
TEXT_WIDTH = 170.0  # of the page
LETTER = 2.6  # the usual height of text
LETTER_WIDTH = 0.5  # of the height, on average
THIN, MEDIUM, THICK = 0.12, 0.25, 0.5
TICK = 0.7
GREY = "#6b7580"


class Sketch:
    """It fits ``bounds`` in a width and a greatest height. Margins run clockwise from the left."""

    def __init__(self, bounds: Bounds, width: float, tallest: float, margins: Bounds) -> None:
        left, bottom, right, top = bounds
        wide, high = max(right - left, 1e-6), max(top - bottom, 1e-6)
        room = width - margins[0] - margins[2]
        self.scale = min(room / wide, (tallest - margins[1] - margins[3]) / high)
        self.width, self.height = width, high * self.scale + margins[1] + margins[3]
        self._corner = left, top
        self._offset = margins[0] + (room - wide * self.scale) / 2, margins[1]
        self._parts: list[str] = []
        self._taken: list[Bounds] = []

    def point(self, x: float, y: float) -> XY:
        return (
            self._offset[0] + (x - self._corner[0]) * self.scale,
            self._offset[1] + (self._corner[1] - y) * self.scale,
        )

    def shape(
        self,
        shape: BaseGeometry,
        fill: str = "none",
        stroke: str = INK,
        weight: float = THIN,
        dashes: str = "",
    ) -> None:
        """Areas or lines of the model. Closed lines are filled as rings would be."""
        lines = []
        for part in shapely.get_parts(shape.simplify(0.03 / self.scale)):
            rings = shapely.get_rings(part)
            for line in rings if len(rings) else [part]:
                lines.append([self.point(*xy) for xy in shapely.get_coordinates(line).tolist()])
        self.lines(lines, fill, stroke, weight, dashes)

    def lines(
        self,
        lines: Iterable[Sequence[XY]],
        fill: str = "none",
        stroke: str = INK,
        weight: float = THIN,
        dashes: str = "",
    ) -> None:
        """On the paper."""
        path = "".join(
            "M" + "L".join(f"{x:.2f} {y:.2f}" for x, y in line) + "Z" * (line[0] == line[-1])
            for line in lines
            if len(line) > 1
        )
        self._parts.append(
            f'<path d="{path}" fill="{fill}" fill-rule="evenodd" stroke="{stroke}" '
            f'stroke-width="{weight}" stroke-dasharray="{dashes or "none"}"/>'
        )

    def box(self, bounds: Bounds, fill: str, stroke: str = "none") -> None:
        left, top, right, bottom = bounds
        corners = [(left, top), (right, top), (right, bottom), (left, bottom), (left, top)]
        self.lines([corners], fill, stroke)

    def disc(self, at: XY, radius: float, fill: str = INK, stroke: str = "none") -> None:
        self._parts.append(
            f'<circle cx="{at[0]:.2f}" cy="{at[1]:.2f}" r="{radius:.2f}" fill="{fill}" '
            f'stroke="{stroke}" stroke-width="{THIN}"/>'
        )

    def text(
        self, words: str, at: XY, size: float = LETTER, colour: str = INK, turned: bool = False
    ) -> None:
        """Centred on a point of the paper."""
        self._taken.append(_extent(words, at, size, turned))
        turn = " rotate(-90)" if turned else ""
        self._parts.append(
            f'<text transform="translate({at[0]:.2f} {at[1]:.2f}){turn}" y="{0.32 * size:.2f}" '
            f'font-size="{size}" fill="{colour}">{escape(_legal(words), quote=False)}</text>'
        )

    def clear_place(
        self, words: str, choices: Iterable[XY], size: float = LETTER, turned: bool = False
    ) -> XY | None:
        """The first place where the words stay on the paper and cover no others."""
        for at in choices:
            left, top, right, bottom = _extent(words, at, size, turned)
            inside = left >= 0 and top >= 0 and right <= self.width and bottom <= self.height
            if inside and not any(
                left < other[2] and other[0] < right and top < other[3] and other[1] < bottom
                for other in self._taken
            ):
                return at
        return None

    def label(
        self,
        words: str,
        choices: Iterable[XY],
        size: float = LETTER,
        colour: str = INK,
        turned: bool = False,
    ) -> None:
        """At the first clear place; with none, it is left out."""
        if at := self.clear_place(words, choices, size, turned):
            self.text(words, at, size, colour, turned)

    def dimension(self, start: XY, end: XY, words: str, size: float = LETTER) -> None:
        """A level or upright line of the paper, with its figure above it or to its left."""
        ticks = [[(x - TICK, y + TICK), (x + TICK, y - TICK)] for x, y in (start, end)]
        self.lines([[start, end], *ticks])
        x, y = (start[0] + end[0]) / 2, (start[1] + end[1]) / 2
        upright = abs(start[0] - end[0]) < abs(start[1] - end[1])
        gaps = (0.7 * size, -0.7 * size, 1.7 * size)
        choices = [(x - gap, y) if upright else (x, y - gap) for gap in gaps]
        self.label(words, choices, size, turned=upright)

    def svg(self) -> str:
        return (
            f'<svg xmlns="http://www.w3.org/2000/svg" viewBox="0 0 {self.width:.2f} '
            f'{self.height:.2f}" font-family="Libertinus Serif" text-anchor="middle" '
            f'stroke-linejoin="round">{"".join(self._parts)}</svg>'
        )


def around(at: XY, across: float, up: float) -> list[XY]:
    """The four corners about a point of the paper, as places for a label."""
    return [(at[0] + x * across, at[1] + y * up) for x, y in ((1, -1), (1, 1), (-1, -1), (-1, 1))]


def half_width(words: str, size: float = LETTER) -> float:
    return len(words) * size * LETTER_WIDTH / 2


def _extent(words: str, at: XY, size: float, turned: bool) -> Bounds:
    x, y = half_width(words, size) + 0.2, size * 0.45
    x, y = (y, x) if turned else (x, y)
    return at[0] - x, at[1] - y, at[0] + x, at[1] + y


def _legal(words: str) -> str:
    """Without the characters that XML does not allow."""
    return printable(words).replace("\ufffe", " ").replace("\uffff", " ")
