"""The plan of a floor's tendons, their stressing schedule, and the heights of their chairs."""

import math
from collections.abc import Iterator, Sequence
from itertools import pairwise

import numpy as np
import shapely

from ifcslab.writing.drawings import paper
from ifcslab.writing.drawings.drawn_floor import DrawnFloor
from ifcslab.writing.drawings.labelling import Labeller
from ifcslab.writing.drawings.lettering import Lettering
from ifcslab.writing.drawings.paper import Disc, Pen, View, moved
from ifcslab.writing.drawings.tables import Row, table
from ifcslab.writing.drawings.views.base_plan import BasePlan, plan_parts
from ifcslab.writing.tendons import wording
from slabengine.analysis.tendons.forces import StressedTendon
from slabengine.analysis.tendons.losses import jacked_ends
from slabengine.analysis.tendons.path import nearest_direction, plan_points, strand_lines
from slabengine.model import DIRECTIONS, XY, Direction, Tendon
from slabengine.text import Text
from slabengine.units import Dim, Quantity

STRANDS = Pen("TENDONS", paper.BLUE, paper.MEDIUM)
CROSSING = Pen("TENDONS-ACROSS", paper.GREY, dashes=(3.0, 1.5))
ANCHORS = Pen("TENDONS", paper.BLUE, paper.THICK)
POINTS = Pen("TENDON-HEIGHTS", paper.RED, tint=paper.RED.printed)
KEY = (
    (STRANDS, Text("Strand: an arrow at a jack, a bar at a fixed anchor")),
    (CROSSING, Text("Strands of the other direction")),
)
ARROW, BARB, PLATE = 2.6, 0.7, 0.9  # on paper
CHAIRS = 1.0  # at most, between the heights of the table
ALONG = (0.14, 0.36, 0.64, 0.86, 0.08, 0.42, 0.58, 0.92)  # where a mark may stand
COLUMNS = (
    (Text("Mark"), 24.0),
    (Text("Strands"), 22.0),
    (Text("Starts at"), 50.0),
    (Text("Width"), 18.0),
    (Text("Length"), 20.0),
    (Text("Stressed"), 30.0),
    (Text("Jack, each strand"), 24.0),
    (Text("Elongation"), 22.0),
    (Text("Effective force"), 24.0),
)


def tendon_views(drawn: DrawnFloor) -> Iterator[View]:
    if not (tendons := drawn.result.tendons):
        return
    for direction in DIRECTIONS:
        if any(nearest_direction(each.tendon) == direction for each in tendons):
            yield from _plans(drawn, direction)
    rows = [_row(drawn, each) for each in tendons]
    yield from table(Text("Tendon schedule"), COLUMNS, rows, drawn.words)
    columns = (Text("Mark"), 50.0), (Text("Distance from the start: height"), 184.0)
    rows = [_chairs(alike, drawn.words) for alike in wording.by_profile(tendons)]
    yield from table(Text("Heights of the tendons"), columns, rows, drawn.words)


def notes(drawn: DrawnFloor) -> Iterator[str]:
    if not (tendons := drawn.result.tendons):
        return
    concrete, systems = drawn.floor.regions[0].concrete, dict[Text, None]()
    for tendon in (each.tendon for each in tendons):
        system = tendon.stressing
        systems[
            Text(
                "Tendons: {bond} strands of {diameter}, {area}, fpu = {fpu}. Stress them at f'ci = "
                "{fci}. Assumed: μ = {mu:g}, K = {wobble:g} per metre, seating {seating}.",
                bond=wording.bond(tendon),
                diameter=Quantity(system.strand.diameter, Dim.SIZE),
                area=Quantity(system.strand.area, Dim.STEEL_AREA),
                fpu=Quantity(system.strand.fpu, Dim.STRESS),
                fci=Quantity(system.transfer_strength(concrete), Dim.STRESS),
                mu=system.mu,
                wobble=system.wobble,
                seating=Quantity(system.seating, Dim.SIZE),
            )
        ] = None
    yield from systems
    yield wording.HEIGHTS
    yield Text(
        "A group of tendons has its mark, its strands, and its elongation Δ before seating. Its "
        "strands lie evenly over its width. The bars at the anchors are given in the report."
    )


def _plans(drawn: DrawnFloor, direction: Direction) -> Iterator[View]:
    own = [each for each in drawn.result.tendons if nearest_direction(each.tendon) == direction]
    others = [each.tendon for each in drawn.result.tendons if each not in own]
    for part in plan_parts(drawn):
        plan = BasePlan(drawn, part, Text("Tendons along {direction}", direction=direction))
        plan.draw(CROSSING, [line for tendon in others for line in strand_lines(tendon)])
        for each in own:
            plan.draw(STRANDS, list(strand_lines(each.tendon)))
            _anchors(plan, each.tendon)
        labeller = plan.labeller()
        for each in own:
            _heights(plan, labeller, each)
        for each in own:
            _mark(plan, labeller, each)
        yield plan.view


def _anchors(plan: BasePlan, tendon: Tendon) -> None:
    angle = paper.angle_of(tendon.start, tendon.end)
    for line in strand_lines(tendon):
        for end, (x, y), outward in zip(
            ("start", "end"), line.coords, (angle + 180, angle), strict=True
        ):
            at = x * plan.unit, y * plan.unit
            if not shapely.intersects_xy(plan.shown, x, y):
                continue
            if jacked_ends(tendon) in (end, "both"):
                tip, barbs = (
                    moved(at, outward, ARROW),
                    [moved(at, outward, 1, s) for s in (BARB, -BARB)],
                )
                plan.view.line(STRANDS, at, tip, *barbs, tip)
            else:
                plan.view.line(ANCHORS, *(moved(at, outward, 0, side) for side in (PLATE, -PLATE)))


def _shown(plan: BasePlan, tendon: Tendon, station: float) -> XY | None:
    """On paper, if it lies in this part."""
    x, y = plan_points(tendon, np.array([station]))[0].tolist()
    inside = plan.core.dwithin(shapely.Point(x, y), 1 / plan.unit)
    return (x * plan.unit, y * plan.unit) if inside else None


def _heights(plan: BasePlan, labeller: Labeller, each: StressedTendon) -> None:
    """At the anchors, and at the high and low points. One that is there already is not repeated."""
    path, angle = each.path, paper.angle_of(each.tendon.start, each.tendon.end)
    for index in path.turns:
        at, text = (
            _shown(plan, each.tendon, path.stations[index]),
            plan.drawn.words.size(path.heights[index]),
        )
        if at is None or any(
            label.text == text and math.dist(label.at, at) < 9 for label in plan.view.labels
        ):
            continue
        plan.view.discs.append(Disc(at, 0.45, POINTS))
        spots = [moved(at, angle, along, side) for along in (0, 4.5, -4.5) for side in (2.3, -2.3)]
        labeller.place([text], spots, POINTS._replace(tint=""), angle, at)


def _mark(plan: BasePlan, labeller: Labeller, each: StressedTendon) -> None:
    tendon, words = each.tendon, plan.drawn.words
    points = [at for share in ALONG if (at := _shown(plan, tendon, share * tendon.length))]
    if points:
        angle, half = paper.angle_of(tendon.start, tendon.end), tendon.width / 2 * plan.unit
        crowded = 2 * half < tendon.strands * 3 * paper.LETTER
        aside = half + 2.3 if crowded else 2.3 * (tendon.strands % 2)
        spots = [moved(at, angle, 0, side * aside) for at in points for side in (1, -1)]
        name = words.wrapped(tendon.id, 30.0, most=1)[0]
        text = f"{name} ({tendon.strands}) Δ={words.size(each.elongation)}"
        labeller.place([text], spots, STRANDS, angle, points[0])


def _row(drawn: DrawnFloor, each: StressedTendon) -> Row:
    tendon, words = each.tendon, drawn.words
    return (
        tendon.id,
        f"{tendon.strands} Ø{words.say(Quantity(tendon.stressing.strand.diameter, Dim.SIZE))}",
        drawn.setting_out[0.0].point(tendon.start, words),
        words.size(tendon.width) if tendon.width else "-",
        words.size(tendon.length),
        wording.JACKED[jacked_ends(tendon)],
        words.say(Quantity(each.jacking * tendon.stressing.strand.area, Dim.FORCE)),
        words.size(each.elongation),
        words.say(Quantity(each.force, Dim.FORCE)),
    )


def _chairs(alike: Sequence[StressedTendon], words: Lettering) -> Row:
    path, stations = alike[0].path, [0.0]
    for first, last in pairwise(path.stations[path.turns].tolist()):
        stations += np.linspace(first, last, math.ceil((last - first) / CHAIRS - 1e-3) + 1)[
            1:
        ].tolist()
    heights = np.interp(stations, path.stations, path.heights).tolist()
    pairs = (f"{words.size(at)}:{words.size(h)}" for at, h in zip(stations, heights, strict=True))
    return ", ".join(each.tendon.id for each in alike), "   ".join(pairs)
