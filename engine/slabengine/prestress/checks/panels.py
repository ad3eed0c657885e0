"""The spacing of a slab's tendons, its span over its thickness, and its bars along walls."""

import math
from collections.abc import Iterator, Sequence
from dataclasses import replace

import numpy as np
import shapely

from slabengine.analysis.tendons.forces import StressedTendon
from slabengine.analysis.tendons.path import nearest_direction
from slabengine.bars.concrete.sections import SectionMaker
from slabengine.checks.analysed_floor import AnalysedFloor
from slabengine.checks.check import Check, Status
from slabengine.checks.members.limits import rounded_up
from slabengine.checks.members.sections import panel_kind
from slabengine.codes.rules.members.base import size, steel_area
from slabengine.layout.parts import Panel
from slabengine.model import DIRECTIONS, FACES, XY, Direction, Floor
from slabengine.model.geometry import to_plan
from slabengine.text import Text
from slabengine.units import MM, Dim, Quantity


def panels_with_tendons(
    subject: AnalysedFloor, tendons: Sequence[StressedTendon]
) -> Iterator[tuple[Panel, list[StressedTendon]]]:
    """Each panel that tendons of the slab cross, with all the slab's tendons."""
    in_slab = [each for each in tendons if each.path.host.in_beam.mean() < 0.5]
    if not in_slab:
        return
    axes = np.array([shapely.LineString([t.tendon.start, t.tendon.end]) for t in in_slab])
    bands = shapely.STRtree(shapely.buffer(axes, [t.spread / 2 for t in in_slab], cap_style="flat"))
    for panel in subject.layout.panels:
        if len(bands.query(panel.outline.buffer(-MM), "intersects")):
            yield panel, in_slab


def check_spacing(subject: AnalysedFloor, panel: Panel, tendons: Sequence[StressedTendon]) -> Check:
    """The widest gap at the middle of a panel, in the direction in which it is less."""
    rules, at = subject.code.prestress, panel.outline.representative_point().coords[0]
    gap, direction = min((_widest_gap(subject.floor, panel, tendons, d), d) for d in DIRECTIONS)
    limit = rules.tendon_spacing(panel.region.thickness)
    check = Check.compare(
        kind="tendon_spacing",
        key=f"tendon_spacing:{panel.id}",
        title=Text("Spacing of the tendons"),
        elements=(panel.region.id,),
        clause=rules.cite("spacing"),
        demand=gap - MM / 10,
        capacity=limit,
        dim=Dim.SIZE,
        formula="s ≤ smax",
        values={"h": size(panel.region.thickness)},
        at=(at[0], at[1]),
        shape=panel.outline,
        details={"direction": direction},
    )
    remedy = Text("Lay the tendons of one direction no more than {most} apart.", most=size(limit))
    return check if check.status == Status.PASS else replace(check, remedy=remedy)


def _widest_gap(
    floor: Floor, panel: Panel, tendons: Sequence[StressedTendon], direction: Direction
) -> float:
    """Between strands, or from one to an edge, a wall or a beam."""
    axis, bounds = DIRECTIONS.index(direction), floor.outline.bounds
    station = (panel.outline & floor.outline).representative_point().coords[0][axis]
    line = shapely.LineString([to_plan(direction, station, end) for end in bounds[1 - axis :: 2]])
    members = shapely.union_all([each.outline for each in (*floor.walls, *floor.beams)])
    slab = line & floor.outline if members.is_empty else (line & floor.outline) - members
    strands = np.concatenate([_strand_offsets(each, direction, station) for each in tendons])
    widest = 0.0
    for piece in shapely.get_parts(slab):
        low, high = piece.bounds[1 - axis :: 2]
        marks = np.array([low, *np.sort(strands[(strands > low) & (strands < high)]), high])
        for part in shapely.get_parts(piece & panel.outline):
            if part.length > MM:
                first, last = part.bounds[1 - axis :: 2]
                within = (marks[1:] > first + MM) & (marks[:-1] < last - MM)
                widest = max(widest, np.diff(marks)[within].max(initial=0.0))
    return float(widest) if len(strands) else float(line.length + max(panel.spans))


def _strand_offsets(each: StressedTendon, direction: Direction, station: float) -> np.ndarray:
    tendon, axis = each.tendon, DIRECTIONS.index(direction)
    if nearest_direction(tendon) != direction:
        return np.zeros(0)
    along = (station - tendon.start[axis]) / tendon.along[axis]
    if not 0 <= along <= tendon.length:
        return np.zeros(0)
    shares = (np.arange(tendon.strands) + 0.5) / tendon.strands - 0.5
    middle = tendon.start[1 - axis] + along * tendon.along[1 - axis]
    return np.asarray(middle + shares * tendon.width / abs(tendon.along[axis]))


def check_slenderness(
    subject: AnalysedFloor, panel: Panel, tendons: Sequence[StressedTendon]
) -> Iterator[Check]:
    """Where the code limits a post-tensioned slab's span over its thickness."""
    rules, bonded = subject.code.prestress, all(each.tendon.stressing.bonded for each in tendons)
    most = rules.most_slender(panel_kind(panel) == "flat", bonded)
    if math.isinf(most):
        return
    two_way = panel.action == "two_way"
    span = max(panel.spans) if two_way else panel.spans[DIRECTIONS.index(panel.direction)]
    at = panel.outline.representative_point()
    check = Check.compare(
        kind="thickness",
        key=f"thickness:{panel.id}:tendons",
        title=Text("Minimum thickness of the slab"),
        elements=(panel.region.id,),
        clause=rules.cite("slenderness"),
        demand=span / most,
        capacity=panel.region.thickness,
        dim=Dim.SIZE,
        formula=f"l/{most:g} ≤ h",
        values={"l": Quantity(span, Dim.LENGTH), "h": size(panel.region.thickness)},
        at=(at.x, at.y),
        shape=panel.outline,
    )
    remedy = Text(
        "Make the slab about {thickness} thick here, or shorten its span.",
        thickness=rounded_up(span / most),
    )
    yield check if check.status == Status.PASS else replace(check, remedy=remedy)


def check_beside_walls(subject: AnalysedFloor, panel: Panel) -> Iterator[Check]:
    """Where the code asks for bars along a concrete wall, which holds the slab as it shortens."""
    rules, thickness = subject.code.prestress, panel.region.thickness
    for wall in subject.floor.walls if rules.steel_beside_walls else ():
        beside = wall.outline.buffer(thickness, join_style="mitre") & panel.outline
        if not wall.tied or beside.area < 2 * thickness * thickness:
            continue
        (x0, y0), (x1, y1) = wall.start, wall.end
        direction: Direction = "x" if abs(x1 - x0) >= abs(y1 - y0) else "y"
        width = panel.spans[1 - DIRECTIONS.index(direction)] / 3
        need, at = rules.steel_beside_walls * thickness * width, beside.representative_point()
        check = Check.compare(
            kind="minimum_steel",
            key=f"minimum_steel:{panel.id}:beside:{wall.id}",
            title=Text("Bonded bars along a wall"),
            elements=(panel.region.id, wall.id),
            clause=rules.cite("bonded_steel"),
            demand=need,
            capacity=_bars_beside(subject, panel, direction, (at.x, at.y), width),
            dim=Dim.STEEL_AREA,
            formula=f"As = {rules.steel_beside_walls:g}·h·b",
            values={"h": size(thickness), "b": Quantity(width, Dim.LENGTH)},
            at=(at.x, at.y),
            shape=beside,
            details={"direction": direction},
        )
        remedy = Text(
            "Lay {area} of bars along the wall, within {width} of it, at the top and the bottom "
            "in turn.",
            area=steel_area(need),
            width=Quantity(width, Dim.LENGTH),
        )
        short = Status.CONDITIONAL if subject.bars is None or subject.bars.designed else Status.FAIL
        yield check if check.status == Status.PASS else replace(check, status=short, remedy=remedy)


def _bars_beside(
    subject: AnalysedFloor, panel: Panel, direction: Direction, at: XY, width: float
) -> float:
    """Of both faces, within a width of the panel that starts at a point of its edge."""
    station, offset = to_plan(direction, *at)
    low, high = panel.outline.bounds[1 - DIRECTIONS.index(direction) :: 2]
    first = low if offset - low < high - offset else high - width
    cut = SectionMaker(subject.floor).cut(direction, station, (first, first + width))
    if subject.bars is None or not cut.parts:
        return 0.0
    return float(sum(subject.bars.across_all([cut], face)[0].placed for face in FACES))
