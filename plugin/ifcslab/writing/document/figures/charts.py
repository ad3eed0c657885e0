"""A chart of lines and dots on a grid of round numbers, half as wide as the text."""

import math
from collections.abc import Sequence

from ifcslab.writing.document.figures.svg import GREY, THICK, Sketch, half_width
from slabengine.model import XY

WIDTH, HEIGHT, ASPECT = 84.0, 72.0, 1.3
MARGINS = (14.0, 7.0, 4.0, 14.0)
RULE = "#dde2e8"
SMALL = 2.4
TICKS = 6  # intervals along an axis, at most
SAMPLE = 5.0  # the length of a line in the key


def round_ticks(values: Sequence[float], most: int = TICKS) -> list[float]:
    """Round numbers, evenly spaced, that take in all the values."""
    low, high = min(values), max(values)
    rough = max(high - low, 1e-6) / most
    power = 10.0 ** math.floor(math.log10(rough))
    step = next(power * each for each in (1, 2, 5, 10) if power * each >= rough)
    first, last = math.floor(low / step + 1e-6), math.ceil(high / step - 1e-6)
    return [step * each for each in range(first, max(last, first + 1) + 1)]


class Chart:
    """Its axes take in the ``points``, and the one across starts no higher than zero."""

    def __init__(self, title: str, across: str, up: str, points: Sequence[XY]) -> None:
        xs, ys = zip(*points, strict=True)
        self._across = round_ticks([0.0, *xs])
        self._up = round_ticks([*ys, 0.0] if min(ys) < max(ys) / 2 or len(set(ys)) == 1 else ys)
        sketch = self._sketch = Sketch((0.0, 0.0, ASPECT, 1.0), WIDTH, HEIGHT, MARGINS)
        (left, bottom), (right, top) = sketch.point(0.0, 0.0), sketch.point(ASPECT, 1.0)
        for value in self._across:
            x, _ = self._place(value, 0.0)
            sketch.lines([[(x, bottom), (x, top)]], stroke=RULE if value else GREY)
            sketch.text(_figure(value), (x, bottom + 2.2), SMALL, GREY)
        for value in self._up:
            _, y = self._place(0.0, value)
            sketch.lines([[(left, y), (right, y)]], stroke=RULE if value else GREY)
            sketch.text(_figure(value), (left - 4.5, y), SMALL, GREY)
        sketch.text(title, ((left + right) / 2, top - 3.5))
        sketch.text(across, ((left + right) / 2, bottom + 5.6), SMALL)
        sketch.text(up, (left - 11.5, (top + bottom) / 2), SMALL, turned=True)
        self._next_key = left, bottom + 10

    def _place(self, x: float, y: float) -> XY:
        across, up = self._across, self._up
        share = (x - across[0]) / (across[-1] - across[0])
        return self._sketch.point(ASPECT * share, (y - up[0]) / (up[-1] - up[0]))

    def line(
        self, points: Sequence[XY], colour: str, weight: float = THICK, dashes: str = ""
    ) -> None:
        self._sketch.lines([[self._place(*at) for at in points]], "none", colour, weight, dashes)

    def dot(self, at: XY, colour: str) -> None:
        self._sketch.disc(self._place(*at), 0.8, colour, "white")

    def key(self, words: str, colour: str, dashes: str = "", dot: bool = False) -> None:
        """The next entry of the key under the chart."""
        (x, y), half = self._next_key, half_width(words, SMALL)
        if dot:
            self._sketch.disc((x + SAMPLE / 2, y), 0.8, colour)
        else:
            self._sketch.lines([[(x, y), (x + SAMPLE, y)]], "none", colour, THICK, dashes)
        self._sketch.text(words, (x + SAMPLE + 1 + half, y), SMALL)
        self._next_key = x + SAMPLE + 2 * half + 5, y

    def svg(self) -> str:
        return self._sketch.svg()


def _figure(value: float) -> str:
    return f"{value:z.8g}".replace("-", "−")
