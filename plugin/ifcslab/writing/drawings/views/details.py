"""Details: each arrangement of studs or stirrups, the order of the layers, and trim bars."""

import math
import statistics
from collections import defaultdict
from collections.abc import Iterator, Sequence
from itertools import compress, pairwise

import numpy as np
import shapely

from ifcslab.writing.drawings import paper
from ifcslab.writing.drawings.drawn_floor import DrawnFloor
from ifcslab.writing.drawings.labelling import Labeller
from ifcslab.writing.drawings.paper import CONCRETE, NOTES, Disc, Pen, View
from slabengine.checks.connections import PunchingReinforcement, punching_reinforcement
from slabengine.model import XY, Direction, Face
from slabengine.text import Text
from slabengine.units import Dim, Quantity

PUNCHING = Pen("PUNCHING", paper.MAGENTA, paper.MEDIUM)
BARS = Pen("DETAILS", paper.BLUE, paper.THICK)
TRIM = Pen("DETAILS", paper.GREEN, paper.THICK)
SCALE = 25
BEYOND = 0.3  # of slab that is shown past the last line
ON_RAIL = 0.1  # a bar that starts so near to a stud or leg is of its detail
CAPTION = 130.0


def labeller_round(view: View, margin: float = 20.0) -> Labeller:
    left, bottom, right, top = view.bounds()
    return Labeller(view, (left - margin, bottom - margin, right + margin, top + margin))


def caption(view: View, drawn: DrawnFloor, sentences: Sequence[str]) -> View:
    left, y, right, _ = view.bounds()
    for sentence in sentences:
        y = view.write(drawn.words.wrapped(sentence, max(right - left, CAPTION)), (left, y - 2))
    return view


def punching_details(drawn: DrawnFloor) -> dict[str, list[PunchingReinforcement]]:
    """Equal arrangements, by the name of their detail."""
    designs = {each.support: each for each in punching_reinforcement(drawn.result.checks)}
    alike = defaultdict(list)
    for design in designs.values():
        if design.diameter and (points := _points(design)).size:
            shape = tuple(sorted(map(tuple, (points - points.min(axis=0)).round(2).tolist())))
            alike[design.kind, design.diameter, round(design.height, 3), shape].append(design)
    return {f"P{number}": own for number, own in enumerate(alike.values(), 1)}


def _points(design: PunchingReinforcement) -> np.ndarray:
    return np.array([point for rail in design.rails for point in rail.points])


def punching_views(drawn: DrawnFloor) -> Iterator[View]:
    words = drawn.words
    for name, designs in punching_details(drawn).items():
        design = designs[0]
        view = View(words.say(Text("Detail {name}", name=name)), words.scale(SCALE))
        _punching_plan(view, drawn, design)
        _punching_section(view, drawn, design)
        marks = (drawn.member_marks.get(each.support) or _place(drawn, each) for each in designs)
        where = Text(
            "At {names}. The section is at {scale}.",
            names=tuple(marks),
            scale=words.scale_name(words.scale(10)),
        )
        yield caption(view, drawn, [_described(drawn, design), where])


def _place(drawn: DrawnFloor, design: PunchingReinforcement) -> str:
    return drawn.setting_out[0.0].point(_points(design).mean(axis=0).tolist(), drawn.words)


def _described(drawn: DrawnFloor, design: PunchingReinforcement) -> Text:
    shear = [group for group in drawn.bars.groups if group.face is None]
    starts = np.array([group.path[0][:2] for group in shear]).reshape(-1, 1, 2)
    own = compress(shear, np.linalg.norm(starts - _points(design), axis=2).min(axis=1) < ON_RAIL)
    names = dict.fromkeys(f"{drawn.bar_marks[id(group)]} {group.size.name}" for group in own)
    values = {
        "marks": ", ".join(names) or f"Ø{drawn.words.size(design.diameter)}",
        "rails": len(design.rails),
        "lines": design.lines,
        "spacing": drawn.words.size(design.spacing),
        "fy": Quantity(design.fy, Dim.STRESS),
    }
    if design.kind == "studs":
        return Text(
            "{marks}: {rails} rails of {lines} headed studs @ {spacing}, fy {fy}.", **values
        )
    return Text(
        "{marks}: {lines} lines of closed stirrups @ {spacing}, with {rails} legs in each line, "
        "fy {fy}. Each corner holds a bar of the slab.",
        **values,
    )


def _punching_plan(view: View, drawn: DrawnFloor, design: PunchingReinforcement) -> None:
    floor, unit = drawn.floor, 1000 / view.scale
    points, outlines = _points(design), [each.outline for each in floor.supports]
    window = shapely.box(*points.min(axis=0) - BEYOND, *points.max(axis=0) + BEYOND).envelope
    supports = list(compress(outlines, shapely.intersects(window, outlines)))
    view.shapes(paper.SUPPORTS, [each & window.buffer(BEYOND) for each in supports])
    view.shapes(CONCRETE, [floor.outline.boundary & window])
    rails = [(np.array(rail.points) * unit).tolist() for rail in design.rails if rail.points]
    _draw_rails(view, design, rails)
    own = [each.outline for each in floor.supports if each.id == design.support] or supports
    if own:
        _dimension_rails(view, drawn, own[0].bounds, rails)


def _draw_rails(view: View, design: PunchingReinforcement, rails: Sequence[Sequence[XY]]) -> None:
    unit = 1000 / view.scale
    if design.kind == "studs":
        for rail in rails:
            view.line(PUNCHING._replace(weight=paper.THIN), rail[0], rail[-1])
            view.discs += [Disc(at, 1.5 * design.diameter * unit, PUNCHING) for at in rail]
    else:
        for left, right in zip(rails[::2], rails[1::2], strict=False):
            for legs in zip(left, right, strict=False):
                view.line(PUNCHING, *legs)


def _dimension_rails(
    view: View, drawn: DrawnFloor, support: Sequence[float], rails: Sequence[Sequence[XY]]
) -> None:
    """Along two sides of a support with these bounds."""
    unit, size = 1000 / view.scale, drawn.words.size
    labeller, bounds = labeller_round(view), view.bounds()
    for axis in (0, 1):
        faces = [at * unit for at in support[axis::2]]
        stops = _rail_stops(faces, [rail[0][axis] for rail in rails], bounds[axis::2])
        edge = bounds[0] - 6 if axis else bounds[3] + 6
        if len(stops) > 1:
            points = [(edge, at) if axis else (at, edge) for at in stops]
            labeller.dimension(points, [size(step / unit) for step in np.diff(stops)])


def _rail_stops(faces: list[float], starts: list[float], shown: Sequence[float]) -> list[float]:
    """The rails that start between two faces of a support, and those faces that are in view."""
    inner = [at for at in starts if faces[0] < at < faces[1]]
    return sorted(
        {round(at, 2) for at in faces + inner if shown[0] - 0.01 <= at <= shown[1] + 0.01}
    )


def _punching_section(view: View, drawn: DrawnFloor, design: PunchingReinforcement) -> None:
    """Along a rail, from the face of the support."""
    words, cover = drawn.words, drawn.floor.cover
    unit, (left, top, _, _) = 1000 / words.scale(10), view.bounds()
    face, top, depth = left + 20, top - 22, (design.height + 2 * cover) * unit
    stations = (face + (design.first + design.spacing * np.arange(design.lines)) * unit).tolist()
    end, high, low = stations[-1] + 12, top - cover * unit, top - depth + cover * unit
    view.box(paper.SUPPORTS, left, top - depth - 8, face, top)
    for y in (top, top - depth):
        view.line(CONCRETE, (face, y), (end, y))
    head = 1.5 * design.diameter * unit if design.kind == "studs" else 0.0
    for x in stations:
        view.line(PUNCHING._replace(weight=paper.THICK), (x - head, high), (x + head, high),
                  (x, high), (x, low), (x - head, low), (x + head, low))  # fmt: skip
    if head:
        view.line(PUNCHING, (stations[0] - head, low), (stations[-1] + head, low))
    labeller = labeller_round(view)
    texts = words.size(design.first), f"{design.lines - 1} x {words.size(design.spacing)}"
    labeller.dimension([(x, top + 5) for x in (face, stations[0], stations[-1])], texts)
    labeller.dimension([(end + 6, low), (end + 6, high)], [words.size(design.height)])


def outer_direction(drawn: DrawnFloor, face: Face) -> Direction | None:
    """That of the layer nearest to a face, by the mean cover of its bars."""
    covers = defaultdict(list)
    for group in [each for each in drawn.bars.groups if each.face == face and not each.angle]:
        start, end = max(pairwise(group.path), key=lambda ends: math.dist(*ends))
        x, y, z = ((a + b) / 2 for a, b in zip(start, end, strict=True))
        covers[group.direction].append(z - drawn.floor.region_at((x, y)).top_at(x, y))
    sign = 1 if face == "top" else -1
    return max(covers, key=lambda each: sign * statistics.median(covers[each]), default=None)


def typical_details(drawn: DrawnFloor) -> Iterator[View]:
    yield _layers(drawn)
    if trim := [item.mark for item in drawn.items if item.groups[0].role == "trim"]:
        yield _trim_bars(drawn, trim)


def _layers(drawn: DrawnFloor) -> View:
    """A section along x."""
    words, floor = drawn.words, drawn.floor
    view, length, depth = View(words.say(Text("Order of the layers, not to scale"))), 80.0, 26.0
    view.line(CONCRETE, (length, 0.0), (0.0, 0.0), (0.0, depth), (length, depth))
    names = []
    for (face, direction), sets in drawn.sets.items():
        if sets:
            inset = 4.0 if direction == outer_direction(drawn, face) else 6.0
            y = depth - inset if face == "top" else inset
            if direction == "x":
                view.line(BARS, (4.0, y), (length, y))
            else:
                view.discs += [Disc((x, y), 0.9, BARS) for x in range(8, int(length), 14)]
            names.append((direction, (length + 4, y + (-1.5 if y in (4, depth - 6) else 1.5))))
    view.labels += [paper.Label(name, at) for name, at in names]
    labeller, cover = labeller_round(view), words.size(floor.cover)
    labeller.dimension([(-6.0, y) for y in (0.0, 3.4, depth - 3.4, depth)], [cover, "", cover])
    return caption(view, drawn, [Text("x runs across the plans, and y up them.")])


def _trim_bars(drawn: DrawnFloor, marks: Sequence[str]) -> View:
    view = View(drawn.words.say(Text("Trim bars at an opening, not to scale")))
    half, reach = 14.0, 34.0
    view.box(CONCRETE, -half, -half, half, half)
    for side in (1, -1):
        view.line(NOTES, (-half, -side * half), (half, side * half))
        for at in (side * (half + 2.5), side * (half + 5.5)):
            view.line(TRIM, (-reach, at), (reach, at))
            view.line(TRIM, (at, -reach), (at, reach))
    stops = (-reach, -half, half, reach)
    labeller_round(view).dimension([(x, reach + 5) for x in stops], ["≥ ld", "", "≥ ld"])
    note = Text(
        "Trim bars ({names}) lie beside each side, between the bars of the mat. The plans give "
        "their number and place. One that meets an edge ends in a hook.",
        names=tuple(marks),
    )
    return caption(view, drawn, [note])
