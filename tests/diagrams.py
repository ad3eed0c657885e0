"""Draws the manual's diagrams, as SVG in docs/images.

    python -m tests.diagrams

They are sketches of the rules, in pixels from the top left corner, and show no result.
"""

import math
from itertools import product
from xml.sax.saxutils import escape

import shapely
from shapely import LineString, Point, Polygon, box

from tests.shared import ROOT

FOLDER = ROOT / "docs" / "images"
INK, BLUE, RED = "#1f2933", "#1d5fa8", "#c62828"
SLAB, SUPPORT, BRICK, WHITE = "#e4e7eb", "#9aa5b1", "#e3b99b", "#ffffff"
PALE_BLUE, PALE_YELLOW = "#bcd7f5", "#fbf0c8"
WIDTH, LINE_HEIGHT = 900, 17


class Sketch:
    """A white sheet, so that it reads on a dark page too."""

    def __init__(self, height):
        self.height, self.parts = height, []

    def area(self, shape, fill, stroke=INK):
        for part in shapely.get_parts(shape):
            rings = " ".join(f"{path(ring)}Z" for ring in shapely.get_rings(part))
            self.parts.append(
                f'<path d="{rings}" fill="{fill}" fill-rule="evenodd" stroke="{stroke}"/>'
            )

    def curve(self, shape, colour=INK, width=1, dashed=False):
        dashes = ' stroke-dasharray="6 4"' if dashed else ""
        self.parts += [
            f'<path d="{path(part)}" fill="none" stroke="{colour}" stroke-width="{width}"{dashes}/>'
            for part in shapely.get_parts(shape)
        ]

    def line(self, *points, **style):
        self.curve(LineString(points), **style)

    def text(self, x, y, words, colour=INK, anchor="middle", bold=False):
        weight = ' font-weight="bold"' if bold else ""
        self.parts += [
            f'<text x="{x:g}" y="{y + row * LINE_HEIGHT:g}" fill="{colour}" '
            f'text-anchor="{anchor}"{weight}>{escape(each)}</text>'
            for row, each in enumerate(words.split("\n"))
        ]

    def caption(self, x, y, title, words):
        self.text(x, y, title, bold=True)
        self.text(x, y + LINE_HEIGHT + 2, words)

    def arrow(self, start, end, colour=INK):
        self.line(start, end, colour=colour, width=1.5)
        angle = math.atan2(end[1] - start[1], end[0] - start[0])
        barbs = [
            (end[0] - 9 * math.cos(angle + turn), end[1] - 9 * math.sin(angle + turn))
            for turn in (-0.4, 0.4)
        ]
        self.area(Polygon([end, *barbs]), colour, colour)

    def dimension(self, start, end):
        self.arrow(start, end)
        self.arrow(end, start)

    def fixed(self, x, y, half=16, up=False):
        self.line((x - half, y), (x + half, y), width=2)
        for at in range(-half + 4, half + 1, 7):
            self.line((x + at, y), (x + at - 5, y + (-7 if up else 7)))

    def spring(self, x, top, bottom):
        step = (bottom - top - 20) / 6
        zigzag = [(x + 8 * (-1) ** i, top + 10 + (i + 0.5) * step) for i in range(6)]
        ends = [(x, bottom - 10), (x, bottom)]
        self.line((x, top), (x, top + 10), *zigzag, *ends, colour=BLUE, width=2)
        self.fixed(x, bottom)

    def svg(self):
        head = (
            f'<svg xmlns="http://www.w3.org/2000/svg" width="{WIDTH}" height="{self.height}" '
            f'viewBox="0 0 {WIDTH} {self.height}" font-family="sans-serif" font-size="13">'
        )
        sheet = f'<rect width="100%" height="100%" fill="{WHITE}"/>'
        return "\n".join([head, sheet, *self.parts, "</svg>\n"])


def path(line):
    return "M" + "L".join(f"{x:.1f} {y:.1f}" for x, y in line.coords)


def square(x, y, side):
    return box(x - side / 2, y - side / 2, x + side / 2, y + side / 2)


def supports():
    sketch = Sketch(420)
    column, wall, masonry, beam = centres = 130, 345, 560, 775
    sketch.text(12, 22, "As built", anchor="start", bold=True)
    sketch.text(12, 192, "As analysed", anchor="start", bold=True)
    sketch.area(box(column - 18, 30, column + 18, 160), SUPPORT)
    sketch.area(box(wall - 10, 30, wall + 10, 160), SUPPORT)
    for top in range(92, 160, 17):
        sketch.area(box(masonry - 13, top, masonry + 13, top + 17), BRICK)
    sketch.area(box(beam - 17, 72, beam + 17, 130), SUPPORT)
    for x in centres:
        sketch.area(box(x - 85, 72, x + 85, 92), SLAB)
        sketch.line((x - 85, 255), (x + 85, 255), width=3)

    for x in (column, wall):
        sketch.line((x, 205), (x, 255), colour=BLUE, width=2)
        sketch.fixed(x, 205, up=True)
        sketch.spring(x, 255, 320)
    sketch.area(box(column - 18, 250, column + 18, 260), BLUE, BLUE)
    sketch.area(square(wall, 255, 8), BLUE, BLUE)
    sketch.spring(masonry, 267, 320)
    sketch.area(Point(masonry, 262).buffer(5, 4), WHITE, BLUE)
    sketch.area(box(beam - 17, 243, beam + 17, 267), PALE_BLUE, BLUE)

    captions = {
        "Concrete column": "Rigid over its section.\nShortens, and bends with\nboth storeys.",
        "Concrete wall": "Springs along its axis.\nShortens and bends, so\nthe slab hogs over it.",
        "Masonry wall": "Springs along its axis.\nThe slab turns freely,\nand may lift off.",
        "Concrete beam": "A stiff strip of the plate,\nas wide as the web, with\nthe E·I of the T.",
    }
    for x, (title, words) in zip(centres, captions.items(), strict=True):
        sketch.caption(x, 352, title, words)
    return sketch


def strips():
    sketch = Sketch(420)
    xs, ys, left, right = (90, 330, 570), (50, 210, 370), 60, 600
    quarter = min(xs[1] - xs[0], ys[1] - ys[0]) / 4
    top, bottom = (ys[0] + ys[1]) / 2, (ys[1] + ys[2]) / 2
    sketch.area(box(left, 20, right, 400), SLAB)
    sketch.area(box(left, top, right, bottom), PALE_YELLOW)
    sketch.area(box(left, ys[1] - quarter, right, ys[1] + quarter), PALE_BLUE)
    for y in ys:
        sketch.line((left - 15, y), (right + 15, y), dashed=True)
    for x, y in product(xs, ys):
        sketch.area(square(x, y, 24), SUPPORT)
    for x in (342, 356, *range(378, 540, 24), 544, 558):
        sketch.line((x, top), (x, bottom), colour=RED)

    sketch.dimension((xs[0], 78), (xs[1], 78))
    sketch.text(210, 96, "l1")
    sketch.dimension((32, ys[0]), (32, ys[1]))
    sketch.text(18, 134, "l2")
    sketch.text(210, 155, "Half of the middle strip")
    sketch.text(210, 196, "Column strip")
    sketch.text(210, 275, "Half of the middle strip")
    sketch.text(450, 312, "Design sections", RED)
    sketch.arrow((130, 335), (220, 335))
    sketch.text(228, 339, "bars along x", anchor="start")
    sketch.text(625, 54, "Support line", anchor="start")
    sketch.dimension((625, ys[1] - quarter), (625, ys[1] + quarter))
    sketch.text(635, 197, "A quarter of\nthe lesser span\non each side", anchor="start")
    sketch.dimension((770, top), (770, bottom))
    sketch.text(780, 189, "Frame: halfway\nto the next\nsupport line\non each side", anchor="start")
    return sketch


def perimeters():
    sketch = Sketch(330)
    y, side, depth = 120, 44, 36
    cases = {
        "Interior column": ("Four sides, d/2\nfrom the faces", 90, _interior),
        "Edge column": ("Runs square\nto the edge", 270, _edge),
        "Beside an opening": ("The part between the\ntangents is left out", 450, _opening),
        "End of a wall": ("Three sides,\neach t + d long", 630, _wall_end),
        "With studs": ("Another perimeter, d/2\nbeyond the last stud", 810, _studs),
    }
    for title, (words, x, draw) in cases.items():
        draw(sketch, x, y, side, depth)
        sketch.caption(x, 236, title, words)
    sketch.line((250, 308), (290, 308), colour=RED, width=2.5)
    sketch.text(298, 312, "Critical perimeter, in plan, as ACI 318 draws it", anchor="start")
    return sketch


def _interior(sketch, x, y, side, depth):
    sketch.area(square(x, y, 168), SLAB, "none")
    sketch.area(square(x, y, side), SUPPORT)
    sketch.curve(square(x, y, side + depth).exterior, RED, 2.5)
    sketch.line((x + side / 2, y), (x + (side + depth) / 2, y))
    sketch.text(x + (side + depth) / 2 + 5, y + 4, "d/2", anchor="start")


def _edge(sketch, x, y, side, depth):
    edge, half = x - side / 2 - 12, (side + depth) / 2
    sketch.area(box(edge, y - 84, x + 84, y + 84), SLAB, "none")
    sketch.line((edge, y - 84), (edge, y + 84), width=2)
    sketch.area(square(x, y, side), SUPPORT)
    corners = (edge, y - half), (x + half, y - half), (x + half, y + half), (edge, y + half)
    sketch.line(*corners, colour=RED, width=2.5)


def _opening(sketch, x, y, side, depth):
    hole = square(x + 64, y, 30)
    shadow = Polygon([(x, y), (x + 49, y - 15), (x + 49, y + 15)])
    sketch.area(square(x, y, 168), SLAB, "none")
    sketch.area(square(x, y, side), SUPPORT)
    sketch.area(hole, WHITE)
    sketch.line((x + 49, y - 15), (x, y), (x + 49, y + 15), dashed=True)
    sketch.curve(shapely.line_merge(square(x, y, side + depth).exterior - shadow), RED, 2.5)


def _wall_end(sketch, x, y, side, depth):
    thickness = 26
    tip, half = x + 15, (thickness + depth) / 2
    back, front = tip - thickness - depth / 2, tip + depth / 2
    sketch.area(square(x, y, 168), SLAB, "none")
    sketch.area(box(x - 84, y - thickness / 2, tip, y + thickness / 2), SUPPORT)
    corners = (back, y - half), (front, y - half), (front, y + half), (back, y + half)
    sketch.line(*corners, colour=RED, width=2.5)
    sketch.text(x - 62, y + 4, "t")


def _studs(sketch, x, y, side, depth):
    sketch.area(square(x, y, 168), SLAB, "none")
    sketch.area(square(x, y, side), SUPPORT)
    sketch.curve(square(x, y, side + depth).exterior, RED, 2.5)
    places = [(a * s, b) for a, s, b in product((31, 47, 63), (-1, 1), (-17, 17))]
    studs = [Point(x + a, y + b) for a, b in places] + [Point(x + b, y + a) for a, b in places]
    for stud in studs:
        sketch.area(stud.buffer(3, 3), BLUE, BLUE)
    outer = shapely.MultiPoint(studs).convex_hull.buffer(depth / 2, join_style="mitre")
    sketch.curve(outer.exterior, RED, 2.5, dashed=True)


def lateral_model():
    sketch = Sketch(370)
    storey, length, breadth = 115, 360, 200

    def at(x, y, z):
        """An oblique view: y runs back and to the right."""
        return 90 + x + 0.6 * y, 340 - z - 0.33 * y

    for foot in (0, storey):
        head = foot + storey
        for x, z in product(range(120, 240, 30), range(foot, head, 23)):
            corners = [(x, z), (x + 30, z), (x + 30, z + 23), (x, z + 23)]
            sketch.area(Polygon([at(a, breadth, b) for a, b in corners]), SLAB, SUPPORT)
        for x, y in [*product((0, length), (0, breadth)), (length / 2, 0)]:
            sketch.line(at(x, y, foot), at(x, y, head), width=3)
            if not foot:
                sketch.fixed(*at(x, y, 0))
        plan = [(0, 0), (length, 0), (length, breadth), (0, breadth)]
        sketch.area(Polygon([at(x, y, head) for x, y in plan]), PALE_BLUE, BLUE)
        sketch.line(at(0, 0, head), at(length, 0, head), width=3)
        sketch.area(Point(at(length / 2, 90, head)).buffer(5, 4), RED, RED)
        sketch.arrow(at(-40 - head / 6, 0, head), at(-6, 0, head), RED)
    sketch.fixed(*at(180, breadth, 0), half=60)

    x, y = at(length / 2, 90, 2 * storey)
    sketch.arrow((x, y), (x + 70, y), RED)
    sketch.arrow((x, y), (x + 45, y - 25), RED)
    turn = [(x + 34 * math.cos(a / 10), y + 14 * math.sin(a / 10)) for a in range(12, 46, 3)]
    sketch.line(*turn[:-1], colour=RED, width=1.5)
    sketch.arrow(turn[-2], turn[-1], RED)

    notes = {
        "Floor: rigid in its plane,\nand a plate in bending": (at(340, 170, 230), 25),
        "Centre of mass: moves along x and y,\nand twists": ((x + 74, y), 80),
        "Column and beam: bars,\nrigid inside the joints": (at(length, breadth, 170), 135),
        "Concrete wall: shells, with its openings": (at(235, breadth, 25), 225),
        "Ground: fixed": (at(length + 18, breadth, 0), 274),
    }
    for words, (point, row) in notes.items():
        sketch.line(point, (590, row), colour=SUPPORT)
        sketch.text(596, row + 4, words, anchor="start")
    sketch.text(8, 96, "Earthquake", RED, anchor="start")
    return sketch


DIAGRAMS = {
    "supports.svg": supports,
    "strips.svg": strips,
    "perimeters.svg": perimeters,
    "lateral-model.svg": lateral_model,
}

if __name__ == "__main__":
    for name, draw in DIAGRAMS.items():
        (FOLDER / name).write_text(draw().svg(), "utf-8")
