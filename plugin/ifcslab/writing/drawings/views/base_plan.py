"""What every plan of a floor shares: its scale and parts, the concrete, the grid and dimensions."""

import math
from collections.abc import Iterator, Sequence
from itertools import pairwise, product
from typing import NamedTuple

import shapely
from shapely.geometry.base import BaseGeometry

from ifcslab.writing.drawings import paper
from ifcslab.writing.drawings.drawn_floor import DrawnFloor
from ifcslab.writing.drawings.grid import NEAR, SettingOut
from ifcslab.writing.drawings.labelling import Labeller
from ifcslab.writing.drawings.paper import GREY, NOTES, Bounds, Disc, Label, Pen, View, moved
from ifcslab.writing.drawings.sheets import ROOM
from slabengine.layout.turning import turned
from slabengine.model import XY
from slabengine.text import Text
from slabengine.units import MM

SCALES = (100, 75, 50, 25)
USUAL_SCALE = 50  # a finer one is taken only to make room for labels
LABEL_ROOM = 1100.0  # mm² of slab on paper for each set of bars
MARGIN = 34.0  # round the slab, for the grid's names and dimensions
OVERLAP = 10.0  # that a part shows of its neighbours
CHAIN, OVERALL, BUBBLE = 15.0, 9.0, 25.0  # from the slab
BUBBLE_RADIUS, BUBBLE_LETTER = 3.6, 2.6
KEY_PLAN = 22.0
GRID = Pen("GRID", GREY, dashes=(8.0, 1.5, 1.0, 1.5))
BEAMS = Pen("SUPPORTS", GREY, paper.THIN, (2.0, 1.0))
STEPS = Pen("SLAB")
MATCH_LINE = Pen("GRID", weight=paper.THICK, dashes=(6.0, 3.0))


class PlanPart(NamedTuple):
    """The piece of a floor that one sheet has room for."""

    window: Bounds  # in the floor's axes
    scale: int
    number: int
    total: int


def plan_parts(drawn: DrawnFloor) -> list[PlanPart]:
    """The whole floor if it fits at a scale that leaves room for its labels; else pieces."""
    outline, scales = drawn.floor.outline, [drawn.words.scale(each) for each in SCALES]
    most = max(map(len, drawn.sets.values()))
    roomy = [each for each in scales if has_room(drawn, most, each)] or scales[-1:]
    usual = [each for each in roomy if each >= drawn.words.scale(USUAL_SCALE)] or roomy[:1]
    scale = min(usual, key=lambda each: (len(_windows(outline, each)), each))
    windows = _windows(outline, scale)
    return [PlanPart(each, scale, i, len(windows)) for i, each in enumerate(windows, 1)]


def has_room(drawn: DrawnFloor, labels: int, scale: int) -> bool:
    """Labels may also stand in openings, and a little way outside the slab."""
    area = drawn.floor.outline.convex_hull.buffer(OVERLAP * scale / 1000).area
    return bool(labels * LABEL_ROOM <= area * (1000 / scale) ** 2)


def _windows(outline: BaseGeometry, scale: int) -> list[Bounds]:
    cuts = []
    for axis, room in enumerate(ROOM):
        low, high = outline.bounds[axis::2]
        length, room = (high - low) * 1000 / scale, room - 2 * MARGIN
        count = 1 if length <= room else math.ceil(length / (room - 2 * OVERLAP))
        cuts.append(list(pairwise(low + (high - low) * i / count for i in range(count + 1))))
    boxes = [(x0, y0, x1, y1) for (y0, y1), (x0, x1) in product(cuts[1][::-1], cuts[0])]
    return [box for box in boxes if (outline & shapely.box(*box)).area > 0]


def _chains(
    grid: SettingOut, axis: int, bounds: Bounds, lines: list[float]
) -> tuple[list[float], list[float]]:
    """What is dimensioned: the lines with the slab's extremes that are in view, and those alone."""
    whole = turned(grid.zone, grid.angle).bounds[axis::2]
    edges = [each for each in bounds[axis::2] if min(abs(each - e) for e in whole) < MM]
    apart = [each for each in edges if all(abs(each - line) > 2 * MM for line in lines)]
    return sorted(lines + apart), edges


class BasePlan:
    """A part of the floor with its supports and grid. Draw on ``view``, then take ``labeller``."""

    def __init__(self, drawn: DrawnFloor, part: PlanPart, title: str) -> None:
        self.drawn, self.part, self.unit = drawn, part, 1000 / part.scale
        if part.total > 1:
            title = Text("{title}, part {part} of {total}", title=title, part=part.number,
                         total=part.total)  # fmt: skip
        name = drawn.words.wrapped(drawn.name, 100.0, most=1)[0]
        self.view = View(f"{name}: {drawn.words.say(title)}", part.scale)
        self.core = shapely.box(*part.window)
        self.shown = self.core.buffer(OVERLAP / self.unit, join_style="mitre")
        self._concrete()
        self._grids = list(self._grid_lines())

    def at(self, angle: float, axis: int, station: float, offset: float) -> XY:
        """On paper: a point along an axis, and across it, of the floor or of a wing."""
        x, y = (offset, station) if axis else (station, offset)
        return moved((0.0, 0.0), math.degrees(angle), x * self.unit, y * self.unit)

    def on_paper(self, shape: BaseGeometry) -> Bounds:
        left, bottom, right, top = (each * self.unit for each in shape.bounds)
        return left, bottom, right, top

    def draw(self, pen: Pen, shapes: Sequence[BaseGeometry]) -> None:
        """As far as they are in this part."""
        if self.part.total > 1 and shapes:
            cut = shapes if pen.tint else [s.boundary if s.area else s for s in shapes]
            shapes = list(shapely.intersection(cut, self.shown))
        if shapes:
            self.view.shapes(pen, shapes)

    def labeller(self) -> Labeller:
        """With the grid named and dimensioned."""
        left, bottom, right, top = self.on_paper(self.shown & self.drawn.floor.outline.envelope)
        bounds = left - MARGIN, bottom - MARGIN, right + MARGIN, top + MARGIN
        labeller = Labeller(self.view, bounds)
        if self.part.total > 1:
            self._key_plan(labeller, (bounds[0] + KEY_PLAN / 2 + 1, bounds[3] - KEY_PLAN / 2 - 1))
        for grid, axis, bounds in self._grids:
            self._name_grid(labeller, grid, axis, bounds)
        return labeller

    def name_columns(self, labeller: Labeller) -> None:
        for column in self.drawn.floor.columns:
            if self.core.intersects(column.outline):
                name = self.drawn.member_marks[column.id]
                labeller.beside([name], self.on_paper(column.outline), NOTES)

    def _concrete(self) -> None:
        floor = self.drawn.floor
        self.draw(BEAMS, [beam.outline for beam in floor.beams])
        self.draw(BEAMS, [column.capital.outline for column in floor.columns if column.capital])
        self.draw(paper.SUPPORTS, [each.outline for each in floor.supports[::-1]])
        if len(floor.regions) > 1:
            self.draw(STEPS, [region.outline for region in floor.regions])
        self.draw(paper.CONCRETE, [floor.outline])
        if self.part.total > 1:
            inside = floor.outline.envelope.buffer(-1 / self.unit)
            self.draw(MATCH_LINE, [self.core.boundary & inside])

    def _grid_lines(self) -> Iterator[tuple[SettingOut, int, Bounds]]:
        """Draws them. Yields each family that shows, with the slab's bounds in its axes."""
        for grid, axis in product(self.drawn.setting_out.values(), (0, 1)):
            zone = grid.zone & self.shown
            if zone.area:
                bounds = turned(zone, grid.angle).bounds
                ends = self._outside(bounds, axis, BUBBLE - 1), self._outside(bounds, axis, -3.0)
                for position, _ in self._within(grid, axis, bounds):
                    self.view.line(GRID, *(self.at(grid.angle, axis, position, e) for e in ends))
                yield grid, axis, bounds

    def _within(self, grid: SettingOut, axis: int, bounds: Bounds) -> list[tuple[float, str]]:
        reach = min(NEAR, (MARGIN - OVERLAP) / self.unit)
        low, high = bounds[axis] - reach, bounds[axis + 2] + reach
        return [line for line in grid.lines[axis] if low <= line.position <= high]

    def _outside(self, bounds: Bounds, axis: int, distance: float) -> float:
        """The offset over the slab or to its left; for a negative distance, at the other side."""
        if axis == 0:
            return bounds[3 if distance > 0 else 1] + distance / self.unit
        return bounds[0 if distance > 0 else 2] - distance / self.unit

    def _name_grid(self, labeller: Labeller, grid: SettingOut, axis: int, bounds: Bounds) -> None:
        def point(position: float, distance: float) -> XY:
            return self.at(grid.angle, axis, position, self._outside(bounds, axis, distance))

        lines, words = self._within(grid, axis, bounds), self.drawn.words
        for position, name in lines:
            spots = [point(position, BUBBLE + BUBBLE_RADIUS)]
            spots += [point(position + side * 5 / self.unit, BUBBLE + 4.5) for side in (1, -1)]
            self._bubble(labeller, words.say(name), spots, point(position, BUBBLE))
        stops, edges = _chains(grid, axis, bounds, [position for position, _ in lines])
        for chain, distance in ((stops, CHAIN), (edges, -OVERALL)):
            if len(chain) > 1:
                texts = [words.size(b - a) for a, b in pairwise(chain)]
                labeller.dimension([point(each, distance) for each in chain], texts)

    def _bubble(self, labeller: Labeller, name: str, spots: list[XY], end: XY) -> None:
        height = BUBBLE_LETTER if len(name) < 4 else paper.LETTER
        width = max(paper.text_width(name, height), 2 * BUBBLE_RADIUS)
        centre, _ = labeller.reserve((width, 2 * BUBBLE_RADIUS), spots, 0.0, end)
        pen = Pen("GRID")
        self.view.labels.append(Label(name, centre, pen, height, align=paper.CENTRE))
        if width == 2 * BUBBLE_RADIUS:
            self.view.discs.append(Disc(centre, BUBBLE_RADIUS, pen))
        if centre != spots[0]:
            self.view.line(pen, end, moved(centre, paper.angle_of(centre, end), BUBBLE_RADIUS))

    def _key_plan(self, labeller: Labeller, spot: XY) -> None:
        """The whole floor, small, with this part shaded."""
        outline = self.drawn.floor.outline
        left, bottom, right, top = outline.bounds
        factor = KEY_PLAN / self.unit / max(right - left, top - bottom)
        centre, _ = labeller.reserve((KEY_PLAN, KEY_PLAN), [spot], 0.0, spot)
        middle, place = ((left + right) / 2, (bottom + top) / 2), [c / self.unit for c in centre]
        for pen, shape in ((NOTES._replace(tint="#c5cad1"), self.core), (NOTES, outline)):
            self.view.shapes(
                pen, [shapely.transform(shape, lambda p: (p - middle) * factor + place)]
            )
