"""The units of a precast floor: a plan of their marks and spans, and what each must carry."""

from functools import partial

from ifcslab.writing.document.blocks import Blocks, DataTable, Figure, SectionTitle
from ifcslab.writing.document.dossier import ReportedFloor
from ifcslab.writing.document.figures.plans import SLAB, STRIPS, draw_members
from ifcslab.writing.document.figures.svg import GREY, MEDIUM, TEXT_WIDTH, Sketch
from ifcslab.writing.drawings.precast import HEADS, mark_row, span_arrows
from slabengine.text import Text


def units(reported: ReportedFloor) -> Blocks:
    if marks := reported.sheet.result.units:
        yield SectionTitle(Text("Precast units"))
        yield Figure(Text("Marks of the units, and the way they span."), partial(_plan, reported))
        rows = [mark_row(mark) for mark in marks]
        yield DataTable(Text("What each precast unit must carry"), HEADS, rows, reported.name)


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
        for arrow in span_arrows(mark):
            sketch.shape(arrow, weight=MEDIUM)
            x, y = sketch.point(arrow.centroid.x, arrow.centroid.y)
            sketch.label(mark.name, [(x + 3, y - 2), (x - 3, y + 3.5), (x + 6, y - 2)])
    return [sketch.svg()]
