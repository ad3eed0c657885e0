"""The small drawing beside a worked check: its perimeter, its section, or else its place."""

import re

import shapely

from ifcslab.language import Language
from ifcslab.results import CheckRecord, quantity
from ifcslab.viewer import palette
from ifcslab.writing.document.dossier import ReportedFloor
from ifcslab.writing.document.figures.plans import DROP, SLAB, draw_members
from ifcslab.writing.document.figures.svg import GREY, MEDIUM, THICK, Sketch
from slabengine.checks.check import Check
from slabengine.model import Floor
from slabengine.units import Dim, Quantity

WIDTH = 52.0
MARKED = "#1d5fa8"
SMALL = 2.4
SLAB_BARS = 9  # drawn in a slab's section, whatever their number
MOST_BEAM_BARS = 8


def sketch_of(reported: ReportedFloor, record: CheckRecord) -> str | None:
    check, language = reported.in_plan[record.key], reported.dossier.language
    if check.kind.startswith("punching") and check.shape is not None and check.shape.length:
        return _perimeter(reported.floor, check, record, language)
    if "d" in record.values and {"b", "bw"} & set(record.values):
        return _section(record, language)
    if check.at is not None:
        return _key_plan(reported.floor, check)
    return None


def _value(record: CheckRecord, name: str, language: Language) -> str:
    value, unit = record.values.get(name, (None, ""))
    return "" if value is None else f"{name} = {language.say(quantity(value, unit))}"


def _perimeter(floor: Floor, check: Check, record: CheckRecord, language: Language) -> str:
    assert check.shape is not None
    left, bottom, right, top = check.shape.bounds
    reach = 0.8 * max(right - left, top - bottom)
    x, y = (left + right) / 2, (bottom + top) / 2
    window = shapely.box(x - reach, y - reach, x + reach, y + reach)
    sketch = Sketch(window.bounds, WIDTH, 42, (6, 1, 1, 9))
    sketch.shape(floor.outline & window, DROP, "none")
    sketch.shape(floor.outline.boundary & window, weight=MEDIUM)
    for members, fill in ((floor.beams, "none"), (floor.walls, GREY), (floor.columns, palette.INK)):
        near = [each.outline & window for each in members if each.outline.intersects(window)]
        sketch.shape(shapely.union_all(near), fill, GREY)
    for load in floor.loads:
        if (footprint := getattr(load, "footprint", None)) and footprint.intersects(window):
            sketch.shape(footprint & window, "white")
    sketch.shape(check.shape, stroke=MARKED, weight=THICK, dashes="1.4 0.6")
    (x1, y1), (x2, y2) = sketch.point(left, bottom), sketch.point(right, top)
    edge, foot = sketch.point(x - reach, y - reach)
    for start, end, size in (
        ((x1, foot + 4), (x2, foot + 4), right - left),
        ((edge - 1.5, y1), (edge - 1.5, y2), top - bottom),
    ):
        if size > reach / 10:
            sketch.dimension(start, end, language.say(Quantity(size, Dim.SIZE)), SMALL)
    length = _value(record, "b", language) or _value(record, "b0", language)
    sketch.text(length, ((x1 + x2) / 2, foot + 7), SMALL, MARKED)
    return sketch.svg()


def _section(record: CheckRecord, language: Language) -> str:
    """Not to scale. The bars are at the face in tension."""
    beam = record.kind.startswith("beam")
    face = record.details.get("face") or record.details.get("tension_face")
    flanged = beam and "hf" in record.values
    half, depth = (7.0, 17.0) if beam else (18.0, 9.0)
    sketch = Sketch((-WIDTH / 2, -depth, WIDTH / 2, 0), WIDTH, 60, (0, 6, 0, 6))
    outline = shapely.box(-half, -depth, half, 0)
    reach = 16.0 if flanged else half
    sketch.shape(outline | shapely.box(-reach, -4, reach, 0), DROP, weight=MEDIUM)
    level, compressed = (-2.0, -depth) if face == "top" else (2 - depth, 0.0)
    if "stirrups" in record.details:
        sketch.shape(outline.buffer(-1.2), stroke=MARKED, weight=THICK)
    elif face or "As" in record.values:
        _draw_bars(sketch, _beam_bars(record) if beam else SLAB_BARS, half - 2, level)
    width = _value(record, "b", language) or _value(record, "bw", language)
    sketch.dimension(sketch.point(-reach, 2), sketch.point(reach, 2), width, SMALL)
    ends = sketch.point(-reach - 2, level), sketch.point(-reach - 2, compressed)
    sketch.dimension(*ends, _value(record, "d", language), SMALL)
    sketch.text(_value(record, "As", language), sketch.point(0, -depth - 3), SMALL, MARKED)
    return sketch.svg()


def _beam_bars(record: CheckRecord) -> int:
    """How many to draw: as its label counts them, such as "3 #5 + 2 #4"."""
    counts = re.findall(r"(?:^|\+ )(\d+) ", str(record.details.get("bars", "")))
    return min(sum(map(int, counts)) or 2, MOST_BEAM_BARS)


def _draw_bars(sketch: Sketch, count: int, reach: float, level: float) -> None:
    """In an even row, to ``reach`` on each side of the middle."""
    for index in range(count):
        x = reach * (2 * index / (count - 1) - 1) if count > 1 else 0.0
        sketch.disc(sketch.point(x, level), 0.6, MARKED)


def _key_plan(floor: Floor, check: Check) -> str:
    assert check.at is not None
    sketch = Sketch(floor.outline.bounds, WIDTH, 26, (2, 2, 2, 2))
    sketch.shape(floor.outline, SLAB)
    draw_members(sketch, floor, "none")
    if check.shape is not None:
        fill = palette.tint(MARKED, 0.7) if check.shape.area else "none"
        sketch.shape(check.shape, fill, MARKED, THICK)
    sketch.disc(sketch.point(*check.at), 1.8, "none", MARKED)
    return sketch.svg()
