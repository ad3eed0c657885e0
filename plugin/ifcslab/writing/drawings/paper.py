"""Lines, circles and labels on paper: in millimetres, with y up and angles in degrees."""

import math
from collections.abc import Iterable, Sequence
from dataclasses import dataclass, field
from typing import NamedTuple

from shapely.geometry.base import BaseGeometry

from ifcslab.results.inputs import lines_of
from slabengine.model import XY

Bounds = tuple[float, float, float, float]
LETTER, HEADING = 2.0, 3.5  # heights of capitals
LETTER_WIDTH = 0.7  # of that height: every letter is as wide as the next
LINE_HEIGHT = 1.65
LEFT, CENTRE, RIGHT = 0.0, 0.5, 1.0
THIN, MEDIUM, THICK = 0.13, 0.25, 0.5
TICK = 0.8  # half of the stroke that ends a dimension


class Ink(NamedTuple):
    """A colour, as an index of AutoCAD's and as it is printed."""

    number: int
    printed: str


BLACK, GREY = Ink(7, "#111111"), Ink(8, "#7b838c")
RED, BLUE = Ink(1, "#b3261e"), Ink(5, "#1849a9")
GREEN, MAGENTA = Ink(94, "#0b6e2e"), Ink(6, "#9c1f96")


class Pen(NamedTuple):
    """A layer takes the colour of the first pen that draws on it. Only the PDF shows a ``tint``."""

    layer: str
    ink: Ink = BLACK
    weight: float = THIN
    dashes: tuple[float, ...] = ()  # the lengths of each dash and the gap after it
    tint: str = ""


NOTES = Pen("NOTES")
DIMENSIONS = Pen("DIMENSIONS")
CONCRETE = Pen("SLAB", weight=0.35)
SUPPORTS = Pen("SUPPORTS", GREY, MEDIUM, tint="#dfe2e6")


class Stroke(NamedTuple):
    points: Sequence[XY]
    pen: Pen
    closed: bool = False


class Disc(NamedTuple):
    centre: XY
    radius: float
    pen: Pen


class Label(NamedTuple):
    """One line of text, shown as it is. ``at`` is at half its height, and ``align`` along it."""

    text: str
    at: XY
    pen: Pen = NOTES
    height: float = LETTER
    angle: float = 0.0
    align: float = LEFT

    @property
    def corners(self) -> list[XY]:
        """Of the box that holds it, accents and tails included."""
        width, half = text_width(self.text, self.height), 0.7 * self.height
        start, end = -self.align * width, (1 - self.align) * width
        box = (start, -half), (end, -half), (end, half), (start, half)
        if not self.angle:
            return [(self.at[0] + x, self.at[1] + y) for x, y in box]
        return [moved(self.at, self.angle, *corner) for corner in box]


@dataclass
class View:
    """A plan, detail or table. One that is to scale has a metre as ``1000 / scale`` mm."""

    title: str
    scale: int = 0  # 50 for 1:50; zero if it has none
    strokes: list[Stroke] = field(default_factory=list)
    discs: list[Disc] = field(default_factory=list)
    labels: list[Label] = field(default_factory=list)

    def line(self, pen: Pen, *points: XY) -> None:
        self.strokes.append(Stroke(points, pen))

    def box(self, pen: Pen, left: float, bottom: float, right: float, top: float) -> None:
        corners = (left, bottom), (right, bottom), (right, top), (left, top)
        self.strokes.append(Stroke(corners, pen, closed=True))

    def shapes(self, pen: Pen, shapes: Iterable[BaseGeometry]) -> None:
        """Areas and lines that are given in metres."""
        for line, closed in (each for shape in shapes for each in lines_of(shape)):
            if len(line) > 1:
                points = (line * 1000 / self.scale).tolist()
                self.strokes.append(Stroke(points[: -1 if closed else None], pen, closed))

    def write(
        self, lines: Iterable[str], at: XY, pen: Pen = NOTES, height: float = LETTER
    ) -> float:
        """Lines of text that hang from a point. Returns the y under them."""
        x, y = at
        for line in lines:
            if line:
                self.labels.append(Label(line, (x, y - height * LINE_HEIGHT / 2), pen, height))
            y -= height * LINE_HEIGHT
        return y

    def ticked(self, pen: Pen, points: Sequence[XY]) -> None:
        """A straight line through points, with a slanted tick at each, as one stroke."""
        slant = angle_of(points[0], points[-1]) + 45
        path: list[XY] = []
        for point in points:
            path += [point, moved(point, slant, TICK), moved(point, slant, -TICK), point]
        self.strokes.append(Stroke(path, pen))

    def bounds(self) -> Bounds:
        points = [point for stroke in self.strokes for point in stroke.points]
        points += [corner for label in self.labels for corner in label.corners]
        points += [(x + r, y + r) for (x, y), radius, _ in self.discs for r in (-radius, radius)]
        xs, ys = zip(*points, strict=True)
        return min(xs), min(ys), max(xs), max(ys)


class Sheet(NamedTuple):
    """Views, each with the place of its origin on the paper. The frame is the last of them."""

    number: str
    size: XY
    scale: int
    views: Sequence[tuple[View, XY]]


def text_width(text: str, height: float = LETTER) -> float:
    return len(text) * height * LETTER_WIDTH


def moved(point: XY, angle: float, along: float, aside: float = 0.0) -> XY:
    """The point that lies so far along a direction, and so far to the left of it."""
    cos, sin = math.cos(math.radians(angle)), math.sin(math.radians(angle))
    return point[0] + along * cos - aside * sin, point[1] + along * sin + aside * cos


def angle_of(start: XY, end: XY) -> float:
    return math.degrees(math.atan2(end[1] - start[1], end[0] - start[0]))


def readable(angle: float) -> float:
    """The same line's angle, at which text reads from the bottom or the right of the sheet."""
    return round((angle + 89.9) % 180 - 89.9, 3)
