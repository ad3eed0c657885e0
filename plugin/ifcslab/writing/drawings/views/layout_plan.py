"""The plan of the concrete: supports, beams, thicknesses, openings and punching reinforcement."""

import math
from collections import defaultdict
from collections.abc import Iterator

import numpy as np
import shapely
from shapely.geometry.base import BaseGeometry

from ifcslab.writing.drawings import paper
from ifcslab.writing.drawings.drawn_floor import DrawnFloor
from ifcslab.writing.drawings.labelling import Labeller
from ifcslab.writing.drawings.lettering import Lettering
from ifcslab.writing.drawings.paper import NOTES, Disc, Pen, View
from ifcslab.writing.drawings.views.base_plan import STEPS, BasePlan, plan_parts
from ifcslab.writing.drawings.views.details import PUNCHING, punching_details
from slabengine.model import XY, Column, SlabRegion
from slabengine.text import Text

SMALLEST_NAMED = 0.3  # m² of one thickness
SMALLEST_NICK = 0.15
ALONG = (0.5, 0.35, 0.65, 0.2, 0.8)
RIBS = Pen("RIBS", paper.GREY, dashes=(1.0, 1.0))


def layout_plans(drawn: DrawnFloor) -> Iterator[View]:
    for part in plan_parts(drawn):
        plan = BasePlan(drawn, part, Text("Layout"))
        rings = shapely.get_rings(shapely.get_parts(drawn.floor.outline))
        holes = [h for h in map(shapely.Polygon, rings) if not _is_slab(h, drawn.floor.outline)]
        plan.draw(STEPS, [line for hole in holes for line in _cross(hole)])
        plan.draw(RIBS, [line for region in drawn.floor.regions for line in _ribs(region)])
        _punching_steel(plan)
        labeller = plan.labeller()
        _name_columns(plan, labeller)
        _name_members(plan, labeller)
        _name_punching(plan, labeller)
        for hole in filter(plan.core.intersects, holes):
            _name_opening(plan, labeller, hole)
        _name_slabs(plan, labeller)
        _name_corners(plan, labeller)
        yield plan.view


def _is_slab(filled: shapely.Polygon, outline: BaseGeometry) -> bool:
    return any(filled.exterior.equals(part.exterior) for part in shapely.get_parts(outline))


def _cross(hole: shapely.Polygon) -> list[BaseGeometry]:
    a, b, c, d = shapely.get_coordinates(hole.oriented_envelope)[:4]
    return [shapely.LineString(ends) & hole for ends in ((a, c), (b, d))]


def _ribs(region: SlabRegion) -> Iterator[BaseGeometry]:
    """Their centre lines, where it is known where they lie."""
    if (ribs := region.ribs) and ribs.origin:
        left, bottom, right, top = bounds = region.outline.bounds
        for axis in (int(direction == "x") for direction in ribs.directions):
            first = bounds[axis] + (ribs.origin[axis] - bounds[axis]) % ribs.spacing
            for at in np.arange(first, bounds[axis + 2], ribs.spacing):
                ends = [(left, at), (right, at)] if axis else [(at, bottom), (at, top)]
                yield shapely.LineString(ends) & region.outline


def _punching_steel(plan: BasePlan) -> None:
    for group in (group for group in plan.drawn.bars.groups if group.face is None):
        if plan.shown.contains(shapely.Point(group.path[0][:2])):
            for path in group.polylines()[:, :, :2] * plan.unit:
                if group.role == "stud":
                    plan.view.discs.append(Disc(tuple(path[0].tolist()), 0.3, PUNCHING))
                else:
                    far = path[np.argmax(np.linalg.norm(path - path[0], axis=1))]
                    near = path[np.argmax(np.linalg.norm(path - far, axis=1))]
                    plan.view.line(PUNCHING, near.tolist(), far.tolist())


def _name_punching(plan: BasePlan, labeller: Labeller) -> None:
    for name, designs in punching_details(plan.drawn).items():
        for design in designs:
            steel = shapely.multipoints([point for rail in design.rails for point in rail.points])
            if plan.core.intersects(steel):
                label = plan.drawn.words.say(Text("Detail {name}", name=name))
                labeller.beside([label], plan.on_paper(steel.centroid.buffer(0.4)), PUNCHING)


def _name_columns(plan: BasePlan, labeller: Labeller) -> None:
    """With the size of each, and the place of its centre unless its name gives that."""
    drawn = plan.drawn
    for column in drawn.floor.columns:
        if plan.core.intersects(column.outline):
            mark = drawn.member_marks[column.id]
            name = f"{mark} {_column_size(column, drawn.words)}"
            place = drawn.setting_out[0.0].point(column.centre, drawn.words)
            said = sorted(place.split()) == sorted(f"({axis})" for axis in mark.split("/"))
            labeller.beside([name] if said else [name, place], plan.on_paper(column.outline), NOTES)


def _column_size(column: Column, words: Lettering) -> str:
    """The side along x comes first."""
    if column.round:
        return f"Ø{words.size(2 * shapely.minimum_bounding_radius(column.outline))}"
    sides = np.diff(shapely.get_coordinates(column.outline.oriented_envelope)[:3], axis=0).tolist()
    sides.sort(key=lambda side: abs(side[1]) / math.hypot(*side))
    return "x".join(words.size(math.hypot(*side)) for side in sides)


def _name_corners(plan: BasePlan, labeller: Labeller) -> None:
    """Of the slab's edge, less its small nicks."""
    grid = plan.drawn.setting_out[0.0]
    for piece in shapely.get_parts(plan.drawn.floor.outline):
        for x, y in piece.exterior.simplify(SMALLEST_NICK).coords[:-1]:
            if plan.core.intersects(corner := shapely.Point(x, y)):
                place = grid.point((x, y), plan.drawn.words)
                labeller.beside([place], plan.on_paper(corner), paper.DIMENSIONS)


def _name_members(plan: BasePlan, labeller: Labeller) -> None:
    """Walls and beams, along them. A beam has the name of its elevation too."""
    drawn, size = plan.drawn, plan.drawn.words.size
    cages = {beam: f" [{cage.name}]" for cage in drawn.bars.cages for beam in cage.beams}
    members = [(wall, size(wall.width)) for wall in drawn.floor.walls]
    beams = [
        (b, f"{size(b.width)}x{size(b.depth)}{cages.get(b.id, '')}") for b in drawn.floor.beams
    ]
    named = set()
    for member, section in sorted([*members, *beams], key=lambda each: -each[0].length):
        shown = member.axis & plan.core
        if shown.length and member.id not in named:
            named.add(member.id)
            angle, aside = paper.angle_of(member.start, member.end), member.width / 2 * plan.unit
            points = [_point(plan, shown.interpolate(share, normalized=True)) for share in ALONG]
            spots = [paper.moved(at, angle, 0, s * (aside + 2.4)) for at in points for s in (1, -1)]
            text = drawn.words.say(f"{drawn.member_marks[member.id]} {section}")
            labeller.place([text], spots, NOTES, angle, points[0])


def _name_opening(plan: BasePlan, labeller: Labeller, hole: shapely.Polygon) -> None:
    """By the sides of the box round it."""
    grid, words = plan.drawn.setting_out[0.0], plan.drawn.words
    lines = [grid.place(axis, hole.bounds[axis::2], words) for axis in (0, 1)]
    x, y = _point(plan, (hole & plan.core).representative_point())
    left, bottom, right, top = plan.on_paper(hole & plan.core)
    between = [(x, y + (top - bottom) / 3), (x + (right - left) / 3, y)]  # the lines of its cross
    labeller.place(lines, [*between, (x, y)], NOTES, target=(x, y))


def _name_slabs(plan: BasePlan, labeller: Labeller) -> None:
    alike = defaultdict(list)
    for region in plan.drawn.floor.regions:
        alike[tuple(_description(region, plan.drawn.words))].append(region.outline)
    for lines, outlines in alike.items():
        for piece in shapely.get_parts(shapely.union_all(outlines, grid_size=1e-3) & plan.core):
            if piece.area > SMALLEST_NAMED:
                inner = piece.buffer(-(piece.area / piece.length))
                middle = (inner if inner.area else piece).representative_point()
                x, y = _point(plan, middle)
                near = [(x + i, y + j) for i in (0, 12, -12) for j in (0, 9, -9)]
                spots = [
                    at for at in near if shapely.intersects_xy(piece, *np.divide(at, plan.unit))
                ]
                labeller.place(lines, spots or near[:1], NOTES, height=2.5)


def _description(region: SlabRegion, words: Lettering) -> Iterator[str]:
    level = words.offset(region.top)
    yield f"h={words.size(region.thickness)}" + (f" ({level})" if level else "")
    if ribs := region.ribs:
        width, spacing, topping = map(words.size, (ribs.width, ribs.spacing, ribs.topping))
        yield words.say(
            Text(
                "ribs {width} @ {spacing}, topping {topping}",
                width=width,
                spacing=spacing,
                topping=topping,
            )
        )
    if slope := float(np.hypot(*region.slope)):
        yield words.say(Text("slope {percent:.1f} %", percent=100 * slope))


def _point(plan: BasePlan, point: shapely.Point) -> XY:
    return point.x * plan.unit, point.y * plan.unit
