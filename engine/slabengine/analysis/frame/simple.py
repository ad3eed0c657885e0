"""Whether a flat slab may use its code's own frame, with no torsional members (NTC 8.3.2)."""

from collections.abc import Iterator
from dataclasses import replace

from slabengine.analysis.choice.comparison import Limit
from slabengine.analysis.hand import limits as tests
from slabengine.analysis.hand.study import Study
from slabengine.codes.rules.methods import SimpleFrame
from slabengine.model import Column, Floor
from slabengine.text import Text

ROUGHLY = 0.15  # how far a value may lie from what the code asks for "approximately"
SQUARE = 1.2


def simple_frame(study: Study) -> tuple[SimpleFrame | None, tuple[Limit, ...]]:
    """The code's own frame if the floor meets its conditions, and those conditions."""
    floor = study.floor
    capitals = _has_drops_or_capitals(floor)
    frame = study.rules.simple_frame(capitals)
    if frame is None or floor.beams or not study.frames:
        return None, ()
    limits = frame_limits(study, frame, capitals)
    return (frame if all(limit.met for limit in limits) else None), limits


def frame_limits(study: Study, frame: SimpleFrame, capitals: bool) -> tuple[Limit, ...]:
    """The conditions of a code's own frame, as the floor meets them."""
    conditions = list(_conditions(study, frame))
    if capitals:
        subject = Text("columns without a whole, nearly square capital and drop panel")
        faults = (not _has_full_head(study, column) for column in study.floor.columns)
        conditions.append(tests.none_of(study, "simple_heads", subject, faults))
    return tuple(replace(each, clause=frame.clause, binding=False) for each in conditions)


def _has_drops_or_capitals(floor: Floor) -> bool:
    """The solid head of a ribbed slab, as deep as its ribs, is not a drop panel."""
    stepped = len({round(region.thickness, 2) for region in floor.regions}) > 1
    drops = stepped and any(region.kind == "drop" for region in floor.regions)
    return drops or any(column.capital for column in floor.columns)


def _conditions(study: Study, frame: SimpleFrame) -> Iterator[Limit]:
    floor, bays = study.floor, tests.bays(study)
    # A floor that does not know its building may be the top of a tall one.
    above = any(column.above for column in floor.columns)
    storeys = floor.seismic.storeys or frame.storeys + 1
    subject = Text("storeys of the building")
    yield tests.at_most(study, "simple_storeys", subject, (storeys, 1 + above), frame.storeys)
    lengths = [[bay.length for bay in each.bays] for each in study.frames]
    skews = (abs(a / b - 1) for row in lengths for a, b in zip(row, row[::-1], strict=True))
    subject = Text("difference between spans that mirror each other")
    yield tests.at_most(study, "simple_symmetry", subject, skews, 0.05)
    longest, shortest = max(map(max, lengths)), min(map(min, lengths))
    subject = Text("the floor's longest span over its shortest")
    yield tests.at_most(study, "simple_spans", subject, [longest / shortest], frame.span_ratio)
    off = (abs(bay.slab.thickness / longest / frame.thickness_ratio - 1) for bay in bays)
    subject = Text(
        "departure of the thickness from {ratio:g} of the longest span", ratio=frame.thickness_ratio
    )
    yield tests.at_most(study, "simple_thickness", subject, off, ROUGHLY)
    live = [load.live for load in study.panel_loads.values()] or [0.0]
    spread = (max(live) - min(live)) / (max(live) or 1.0)
    subject = Text("difference in live load between panels")
    yield tests.at_most(study, "simple_live_load", subject, [spread], ROUGHLY)
    yield tests.uniform_load(study, "simple_uniform_load", study.panels)


def _has_full_head(study: Study, column: Column) -> bool:
    region = study.floor.region_at(column.centre)
    if column.capital is None or region.kind != "drop":
        return False
    shapes = (column.outline, column.capital.outline, region.outline)
    sizes = [sorted((x1 - x0, y1 - y0)) for x0, y0, x1, y1 in (shape.bounds for shape in shapes)]
    centred = region.outline.centroid.distance(column.outline.centroid) < 0.05
    return centred and all(long <= SQUARE * short for short, long in sizes)
