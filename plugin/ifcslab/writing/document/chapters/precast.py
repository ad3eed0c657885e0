"""The units of a precast floor: a plan of their marks and spans, and what each must carry."""

import math
from functools import partial

import shapely

from ifcslab.reading.drafting.precast import KINDS
from ifcslab.writing.document.blocks import Blocks, DataTable, Figure, SectionTitle
from ifcslab.writing.document.dossier import ReportedFloor
from ifcslab.writing.document.figures.plans import SLAB, STRIPS, draw_members
from ifcslab.writing.document.figures.svg import GREY, MEDIUM, TEXT_WIDTH, Sketch
from slabengine.results import UnitMark
from slabengine.text import Text
from slabengine.units import Dim, Quantity

ARROW, BARB = 0.3, 1.6  # each way from the middle, in spans; on the paper
SMALLEST_PART = 0.5  # m² that get an arrow


def units(reported: ReportedFloor) -> Blocks:
    if not (marks := reported.sheet.result.units):
        return
    yield SectionTitle(Text("Precast units"))
    yield Figure(Text("Marks of the units, and the way they span."), partial(_plan, reported))
    heads = (
        Text("Mark"), Text("Units"), Text("Span"), Text("Width"), Text("Depth"), Text("Topping"),
        Text("Own weight"), Text("Other dead load"), Text("Live load"), "Mu", "Vu",
    )  # fmt: skip
    rows = [
        (
            mark.name,
            Text("Cantilever") if mark.cantilever else KINDS[mark.units.kind],
            *(Quantity(length, Dim.LENGTH) for length in (mark.span, mark.units.width)),
            *(Quantity(depth, Dim.SIZE) for depth in (mark.units.depth, mark.units.topping)),
            *(Quantity(x, Dim.PRESSURE) for x in (mark.units.self_weight, mark.dead, mark.live)),
            Quantity(mark.moment, Dim.MOMENT),
            Quantity(mark.shear, Dim.FORCE),
        )
        for mark in marks
    ]
    yield DataTable(Text("What each precast unit must carry"), heads, rows, reported.name)


def _plan(reported: ReportedFloor) -> list[str]:
    floor, marks = reported.floor, reported.sheet.result.units
    sketch = Sketch(floor.outline.bounds, TEXT_WIDTH, 110, (4, 4, 4, 4))
    sketch.shape(floor.outline, SLAB, "none")
    for mark in marks:
        sketch.shape(mark.outline, STRIPS["column"], GREY)
    for region in floor.regions:
        sketch.shape(region.outline, stroke=GREY)
    draw_members(sketch, floor)
    for mark in marks:
        for part in shapely.get_parts(mark.outline):
            if part.area > SMALLEST_PART:
                _draw_span(sketch, mark, part)
    return [sketch.svg()]


def _draw_span(sketch: Sketch, mark: UnitMark, part: shapely.Polygon) -> None:
    middle = part.centroid if part.contains(part.centroid) else part.point_on_surface()
    x, y = sketch.point(middle.x, middle.y)
    dx, dy, reach = math.cos(mark.angle), -math.sin(mark.angle), ARROW * mark.span * sketch.scale
    first, last = ((x + side * reach * dx, y + side * reach * dy) for side in (-1, 1))
    barbs = [
        (tip[0] - side * BARB * (dx - dy / 2), tip[1] - side * BARB * (dy + dx / 2))
        for tip, side in ((first, -1), (last, 1))
    ]
    sketch.lines([[barbs[0], first, last, barbs[1]]], weight=MEDIUM)
    sketch.label(mark.name, [(x + side * dy, y - side * dx) for side in (2.2, -3.2, 4.5)])
