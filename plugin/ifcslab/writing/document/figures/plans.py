"""Plans of a floor, in its own axes: dimensioned, and with its strips."""

from collections.abc import Iterator, Sequence
from itertools import pairwise

import shapely

from ifcslab.language import Language
from ifcslab.viewer import palette
from ifcslab.viewer.strips import strips_in_plan
from ifcslab.writing.document.dossier import ReportedFloor
from ifcslab.writing.document.figures import svg
from ifcslab.writing.document.figures.svg import GREY, MEDIUM, TEXT_WIDTH, THICK, Sketch
from slabengine.checks.check import Status
from slabengine.model import Direction, Floor
from slabengine.units import UNIT_SYSTEMS, Dim, Quantity

SLAB, DROP, BEAM = "#f6f7f8", "#e2e6ea", "#d3d8de"
STRIPS = {"column": "#d6e4f2", "middle": "#ffffff", "field": "#f1ead9"}
SMALL = 2.1  # the height of marks
BUBBLE, OVERRUN = 2.3, 6.0  # of a grid line: its circle's radius, and its reach past the slab
ROOM = 7.0  # that a dimension needs for its figure
SQUARE = 0.02  # metres by which a grid line may stray and still be dimensioned
SAME_LINE = 0.3  # metres within which supports count as one line


def draw_members(sketch: Sketch, floor: Floor, beam_fill: str = BEAM) -> None:
    """Over whatever fills the slab: its edges, beams, walls and columns."""
    sketch.shape(floor.outline, weight=MEDIUM)
    for members, fill, stroke in (
        (floor.beams, beam_fill, GREY),
        (floor.walls, GREY, "none"),
        (floor.columns, palette.INK, "none"),
    ):
        if members:
            sketch.shape(shapely.union_all([each.outline for each in members]), fill, stroke)


def floor_plan(reported: ReportedFloor) -> list[str]:
    floor, language = reported.floor, reported.dossier.language
    sketch = Sketch(floor.outline.bounds, TEXT_WIDTH, 150, (19, 12, 12, 19))
    for region in floor.regions:
        sketch.shape(region.outline, DROP if region.kind == "drop" else SLAB, GREY)
    for opening in floor.openings:
        left, bottom, right, top = opening.outline.bounds
        cross = shapely.MultiLineString(
            [[(left, bottom), (right, top)], [(left, top), (right, bottom)]]
        )
        sketch.shape(cross.intersection(opening.outline.convex_hull), stroke=GREY)
    axes = _draw_grid(sketch, reported)
    draw_members(sketch, floor)
    _draw_dimensions(sketch, floor, axes, language)
    _draw_findings(sketch, reported)
    _draw_marks(sketch, reported)
    for region in sorted(floor.regions, key=lambda region: -region.outline.area):
        words = f"h = {language.say(Quantity(region.thickness, Dim.SIZE))}"
        x, y = sketch.point(*region.outline.representative_point().coords[0])
        if region.outline.area * sketch.scale**2 > (4 * svg.half_width(words, SMALL)) ** 2:
            sketch.label(words, [(x, y), (x, y + 4), (x, y - 4)], SMALL)
    _draw_axes(sketch)
    return [sketch.svg()]


def strip_plan(reported: ReportedFloor, direction: Direction) -> list[str]:
    floor, layout = reported.floor, reported.sheet.result.layout
    sketch = Sketch(floor.outline.bounds, TEXT_WIDTH, 108, (10, 10, 10, 3))
    strips = strips_in_plan(layout, direction) if layout else []
    failing = {c.details.get("strip") for c in reported.record.checks if c.status == Status.FAIL}
    shapes = [(strip, shape & floor.outline) for strip, shape in strips]
    for strip, shape in sorted(shapes, key=lambda pair: (pair[0].id in failing, -pair[1].area)):
        fails = palette.tint(palette.STATUS[Status.FAIL], 0.7)
        sketch.shape(shape, fails if strip.id in failing else STRIPS[strip.kind], GREY)
    _draw_grid(sketch, reported)
    draw_members(sketch, floor, "none")
    turned = direction == "y"
    for strip, shape in sorted(shapes, key=lambda pair: -pair[1].area):
        if shape.area:
            inside = shape.centroid if shape.contains(shape.centroid) else shape.point_on_surface()
            x, y = sketch.point(inside.x, inside.y)
            choices = [(x, y + step) if turned else (x + step, y) for step in (0, 3, -3)]
            sketch.label(strip.id, choices, SMALL, turned=turned)
    return [sketch.svg()]


def _draw_grid(sketch: Sketch, reported: ReportedFloor) -> tuple[list[float], list[float]]:
    """Gives the x of the upright lines, and the y of the level ones."""
    floor, over = reported.floor, OVERRUN / sketch.scale
    left, bottom, right, top = floor.outline.bounds
    found: tuple[list[float], list[float]] = [], []
    for axis in reported.dossier.results.grids:
        ends = [floor.placement.to_local(*end) for end in (axis.start_m, axis.end_m)]
        line = shapely.clip_by_rect(
            shapely.LineString(ends), left - over, bottom - over, right + over, top + over
        )
        if line.is_empty or not line.dwithin(floor.outline.envelope, SAME_LINE):
            continue
        (x1, y1), (x2, y2) = line.coords[0], line.coords[-1]
        if abs(x1 - x2) < SQUARE:
            found[0].append(x1)
            y1, y2 = top + over, bottom - over / 2
        elif abs(y1 - y2) < SQUARE:
            found[1].append(y1)
            x1, x2 = right + over, left - over / 2
        points = [sketch.point(x1, y1), sketch.point(x2, y2)]
        sketch.lines([points], stroke=GREY, dashes="3 0.8 0.4 0.8")
        x, y = points[0]
        shift = 2 * BUBBLE
        choices = [(x, y), (x - shift, y), (x + shift, y), (x, y - shift), (x, y + shift)]
        if at := sketch.clear_place("OO", choices, 2 * BUBBLE):
            sketch.lines([[(x, y), at]], stroke=GREY)
            sketch.disc(at, BUBBLE, "white", GREY)
            sketch.text(axis.name, at)
    return found


def _draw_dimensions(
    sketch: Sketch, floor: Floor, axes: tuple[list[float], list[float]], language: Language
) -> None:
    """Below and to the left: between lines of the grid and of supports, and then overall."""
    bounds, unit = floor.outline.bounds, UNIT_SYSTEMS[language.units][Dim.LENGTH]
    left, bottom = sketch.point(*bounds[:2])
    for axis in (0, 1):
        ends = [bounds[axis], bounds[axis + 2]]
        stations = list(axes[axis])
        for line in _support_lines(floor, axis):
            if all(abs(line - station) * sketch.scale > ROOM for station in stations):
                stations.append(line)
        stations = _apart([*stations, *ends], SQUARE)
        for chain, gap in ((stations, 8), (ends, 15))[len(stations) <= 2 :]:
            for low, high in pairwise(chain):
                points = [sketch.point(station, station) for station in (low, high)]
                start, end = ((left - gap, y) if axis else (x, bottom + gap) for x, y in points)
                words = f"{(high - low) / unit.size:.2f}" + f" {unit.symbol}" * (chain is ends)
                sketch.dimension(start, end, words, 2.3)


def _support_lines(floor: Floor, axis: int) -> list[float]:
    square = (wall for wall in floor.walls if abs(wall.start[axis] - wall.end[axis]) < SQUARE)
    stations = [
        *(column.centre[axis] for column in floor.columns),
        *(w.start[axis] for w in square),
    ]
    return _apart(stations, SAME_LINE)


def _apart(stations: Sequence[float], least: float) -> list[float]:
    kept: list[float] = []
    for station in sorted(stations):
        if not kept or station - kept[-1] > least:
            kept.append(station)
    return kept


def _draw_findings(sketch: Sketch, reported: ReportedFloor) -> None:
    """What does not pass, in its colour and with its finding's number; the worst on top."""
    for finding, spot in reversed(reported.sheet.spots):
        colour = palette.STATUS[spot.lead.status]
        checks = [reported.in_plan[check.key] for check in spot.checks]
        for check in checks:
            if check.shape is not None:
                sketch.shape(check.shape, stroke=colour, weight=THICK)
        if at := reported.in_plan[spot.lead.key].at:
            point = sketch.point(*at)
            choices = svg.around(point, 4.5, 4.5)[::-1]
            head = sketch.clear_place("OO", choices, 4) or choices[0]
            sketch.lines([[point, head]], stroke=colour, weight=MEDIUM)
            sketch.disc(head, 2, colour)
            sketch.text(str(finding.number), head, colour="white")


def _draw_marks(sketch: Sketch, reported: ReportedFloor) -> None:
    floor, say = reported.floor, reported.dossier.language.say
    for column in floor.columns:
        mark = say(reported.marks[column.id])
        left, bottom, right, top = column.outline.bounds
        across = (right - left) / 2 * sketch.scale + svg.half_width(mark, SMALL) + 0.5
        up = (top - bottom) / 2 * sketch.scale + 1.2
        sketch.label(mark, svg.around(sketch.point(*column.centre), across, up), SMALL)
    longest = {m.id: m for m in sorted((*floor.walls, *floor.beams), key=lambda m: m.length)}
    for member in longest.values():
        turned = abs(member.start[0] - member.end[0]) < abs(member.start[1] - member.end[1])
        choices = _beside(sketch, member.axis, member.width / 2 * sketch.scale + 1.3, turned)
        sketch.label(say(reported.marks[member.id]), choices, SMALL, turned=turned)


def _beside(
    sketch: Sketch, axis: shapely.LineString, gap: float, upright: bool
) -> Iterator[tuple[float, float]]:
    for share in (0.5, 0.35, 0.65, 0.2, 0.8):
        x, y = sketch.point(*axis.interpolate(share, normalized=True).coords[0])
        yield from ((x + side, y) if upright else (x, y + side) for side in (-gap, gap))


def _draw_axes(sketch: Sketch) -> None:
    x, y = 3.0, sketch.height - 3
    sketch.lines([[(x, y - 6), (x, y), (x + 6, y)]], weight=MEDIUM)
    sketch.text("x", (x + 7.5, y))
    sketch.text("y", (x, y - 8))
