"""The sheets of a precast floor: its units and their schedule, and the bars of its beams."""

import math
from collections.abc import Iterator

import numpy as np
import shapely

from ifcslab.writing.drawings import notes
from ifcslab.writing.drawings.drawn_floor import DrawnFloor
from ifcslab.writing.drawings.paper import GREY, NOTES, Pen, View
from ifcslab.writing.drawings.sheets import DrawingSet
from ifcslab.writing.drawings.stamps import stamps_for
from ifcslab.writing.drawings.tables import table
from ifcslab.writing.drawings.views import beams, layout_plan, schedules
from ifcslab.writing.drawings.views.base_plan import BasePlan, plan_parts
from slabengine.model.precast import UNIT_NAMES
from slabengine.results import UnitMark
from slabengine.text import Text
from slabengine.units import Dim, Quantity

JOINTS, SPANS = Pen("SLAB", GREY), Pen("NOTES", weight=0.35)
ARROW, BARB = 0.3, 0.15  # each way from the middle, in spans; in metres
SMALLEST_PART = 0.5  # m² that get an arrow
HEADS = (
    Text("Mark"), Text("Type of unit"), Text("Span"), Text("Width"), Text("Depth"),
    Text("Topping"), Text("Own weight"), Text("Other dead load"), Text("Live load"), "Mu", "Vu",
)  # fmt: skip
NOTE = Text(
    "Arrows show the way that the units span. Mu and Vu are factored, on one unit. The steel of "
    "the units and of their topping is not shown."
)


def mark_row(mark: UnitMark) -> tuple[str | Quantity, ...]:
    """Under ``HEADS``."""
    units = mark.units
    return (
        mark.name,
        Text("Cantilever") if mark.cantilever else UNIT_NAMES[units.kind],
        *(Quantity(length, Dim.LENGTH) for length in (mark.span, units.width)),
        *(Quantity(depth, Dim.SIZE) for depth in (units.depth, units.topping)),
        *(Quantity(load, Dim.PRESSURE) for load in (units.self_weight, mark.dead, mark.live)),
        Quantity(mark.moment, Dim.MOMENT),
        Quantity(mark.shear, Dim.FORCE),
    )


def span_arrows(mark: UnitMark) -> Iterator[shapely.LineString]:
    """One in each part of a mark, with a barb at each end."""
    along = np.array([math.cos(mark.angle), math.sin(mark.angle)])
    reach, barb = ARROW * mark.span * along, BARB * (along + along[::-1] * [-0.5, 0.5])
    for part in shapely.get_parts(mark.outline):
        if part.area > SMALLEST_PART:
            inside = part.centroid if part.contains(part.centroid) else part.point_on_surface()
            ends = np.array([-reach + barb, -reach, reach, reach - barb])
            yield shapely.LineString(ends + np.array([inside.x, inside.y]))


def precast_set(drawn: DrawnFloor, number: str) -> DrawingSet:
    rows = [[drawn.words.say(cell) for cell in mark_row(mark)] for mark in drawn.result.units]
    views = [*_unit_plans(drawn), *layout_plan.layout_plans(drawn), *beams.beam_elevations(drawn)]
    title = Text("What each precast unit must carry")
    views += table(title, [(head, 24.0) for head in HEADS], rows, drawn.words)
    if drawn.bars.cages:
        views += schedules.schedules(drawn)
    return DrawingSet(
        Text("Precast floor: {floors}", floors=drawn.name),
        number,
        views,
        stamps_for(drawn.result.checks, drawn.result.assumptions),
        [*notes.materials(drawn), NOTE, *notes.setting_out(drawn), *notes.on_site(drawn)],
        notes.key(drawn),
    )


def _unit_plans(drawn: DrawnFloor) -> Iterator[View]:
    marks = drawn.result.units
    arrows = [(mark.name, arrow) for mark in marks for arrow in span_arrows(mark)]
    for part in plan_parts(drawn):
        plan = BasePlan(drawn, part, Text("Precast units"))
        plan.draw(JOINTS, [region.outline.boundary for region in drawn.floor.regions])
        plan.draw(JOINTS, [mark.outline.boundary for mark in marks])
        plan.draw(SPANS, [arrow for _, arrow in arrows])
        labeller = plan.labeller()
        for name, arrow in arrows:
            if plan.core.intersects(arrow.centroid):
                labeller.beside([name], plan.on_paper(arrow.centroid), NOTES)
        yield plan.view
