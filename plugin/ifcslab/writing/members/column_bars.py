"""The designed or stated bars of each storey of a column, as groups of bars in space."""

import math
from collections import defaultdict
from collections.abc import Hashable, Iterator, Sequence
from itertools import pairwise
from typing import NamedTuple

import numpy as np
import shapely

from ifcslab.reading.bars.columns import depth_at
from ifcslab.run import Run
from slabengine.bars.groups import BarGroup
from slabengine.bars.schedule import Item
from slabengine.model import XY, BuildingMember, Column, Floor
from slabengine.model.bars import XYZ
from slabengine.model.member_design import MemberBars, MemberDesign
from slabengine.units import MM

CRANK = 10  # the rise of a bar over the diameter by which it steps in for its lap
END_COVER = 0.04
TURN_POINTS = 16


class ColumnCage(NamedTuple):
    """The bars of one storey of a column."""

    axes: Floor  # of no slab: it gives the bars' axes, level and steel
    storey: str
    stated: bool
    groups: list[tuple[str, BarGroup]]  # each with its mark, such as C-1.2


def column_cages_of(run: Run) -> Iterator[ColumnCage]:
    """Of all but those that are modelled."""
    floors, done = {each.floor.name: each.floor for each in run.outcome.floors}, set()
    shapes: dict[str, dict[Hashable, int]] = defaultdict(dict)
    for record, result in zip(run.results.members, run.outcome.members, strict=False):
        member, design = result.member, result.design
        if not isinstance(member, BuildingMember) or member.kind != "column" or design is None:
            continue
        place = member.top, member.outline.wkb  # the walls of one pier share their bars
        floor = floors.get(member.floor)
        groups = list(column_groups(member, design, floor))
        if groups and design.source != "modelled" and place not in done:
            done.add(place)
            steel = floor.steel if floor else run.reading.building.steel
            level = f"{member.top:.3f}"
            axes = Floor(level, (), elevation=member.top, placement=member.placement, steel=steel)
            marked = [(f"{record.mark}.{_number(g, shapes[record.mark])}", g) for g in groups]
            yield ColumnCage(axes, record.floor or record.storey, design.source == "stated", marked)


def _number(group: BarGroup, shapes: dict[Hashable, int]) -> int:
    """Of its shape, among those of a mark's bars so far."""
    shape = group.role, group.size, len(group.path), round(group.length, 3)
    return shapes.setdefault(shape, len(shapes) + 1)


def column_schedule(run: Run) -> Iterator[dict[str, object]]:
    """Rows of the bar schedule: one for each mark in each storey."""
    alike = defaultdict(list)
    for cage in column_cages_of(run):
        for mark, group in cage.groups:
            alike[cage.storey, cage.stated, mark].append(group)
    for (storey, stated, mark), groups in alike.items():
        item, bar = Item(mark, tuple(groups)), groups[0]
        yield {
            "floor": f"Columns under {storey}",
            "bars": "verified" if stated else "designed",
            "mark": mark,
            "purpose": bar.role,
            "size": bar.size.name,
            "diameter_mm": round(bar.size.diameter / MM, 2),
            "shape": "straight" if len(bar.path) == 2 else "bent",
            "count": item.count,
            "length_m": round(bar.length, 3),
            "total_length_m": round(item.length, 3),
            "mass_kg": round(item.mass, 3),
        }


def column_groups(
    member: BuildingMember, design: MemberDesign, floor: Floor | None
) -> Iterator[BarGroup]:
    """In the member's axes, with z above its top. Ties run on through the floor."""
    for bars in design.bars:
        if bars.role == "longitudinal":
            for at in bars.points:
                yield BarGroup("column", bars.size, _upright(member, bars, at), element=member.id)
    ties = [bars for bars in design.bars if bars.role in ("tie", "spiral") and bars.spacing]
    paths = next((bars.paths for bars in ties if bars.paths), ())
    if not paths:
        return
    depth = depth_at(floor, member) if floor else 0.0
    for bars, low, high, count in _runs(ties, member.height, depth):
        for path in bars.paths or paths:
            yield _tie(bars, path, low, high, count, member.id)


def _upright(member: BuildingMember, bars: MemberBars, at: XY) -> tuple[XYZ, ...]:
    """It steps in for its lap, where the column above has room for it."""
    (x, y), size, column = at, bars.size.diameter, member.pieces[0]
    inward = np.subtract(member.section.centroid.coords[0], at)
    lap_x, lap_y = (at + size * inward / max(math.hypot(*inward), size)).tolist()
    above = column.above if isinstance(column, Column) else None
    if above and bars.lap and shapely.contains_xy(above.outline.buffer(-END_COVER), lap_x, lap_y):
        crank = (x, y, -CRANK * size), (lap_x, lap_y, 0.0)
        return (x, y, -member.height), *crank, (lap_x, lap_y, bars.lap)
    return (x, y, -member.height), (x, y, -END_COVER)


def _runs(
    ties: Sequence[MemberBars], height: float, depth: float
) -> Iterator[tuple[MemberBars, float, float, int]]:
    """Evenly spaced sets: their bars, the first level, the last, and the number of levels."""
    middle = max(ties, key=lambda bars: (not bars.zone, bars.spacing))
    ends = next((bars for bars in ties if bars.zone), middle)
    assert middle.spacing and ends.spacing
    low, high = -height + min(ends.spacing / 2, END_COVER), -END_COVER
    first = math.ceil((ends.zone or 0.0) / ends.spacing)
    last = math.ceil(((ends.zone or 0.0) + depth) / ends.spacing) + 1
    start, stop = low + first * ends.spacing, high - last * ends.spacing
    if ends is middle or stop - start < middle.spacing:
        yield ends, low, high, math.ceil((high - low) / ends.spacing) + 1
        return
    gaps = math.ceil((stop - start) / middle.spacing)
    yield ends, low, start, first + 1
    if gaps > 1:
        step = (stop - start) / gaps
        yield middle, start + step, stop - step, gaps - 1
    yield ends, stop, high, last + 1


def _tie(
    bars: MemberBars, path: Sequence[XY], low: float, high: float, count: int, element: str
) -> BarGroup:
    step = (high - low) / max(count - 1, 1)
    if bars.role == "spiral":
        return BarGroup("tie", bars.size, _helix(path, low, step, count - 1), element=element)
    flat = tuple((x, y, low) for x, y in path)
    return BarGroup("tie", bars.size, flat, (0.0, 0.0, step), count, element=element)


def _helix(ring: Sequence[XY], low: float, pitch: float, turns: int) -> tuple[XYZ, ...]:
    corners = [start for start, _ in pairwise(ring)]
    corners = corners[:: max(1, len(corners) // TURN_POINTS)]
    points = [*(corners * max(turns, 1)), corners[0]]
    return tuple((x, y, low + pitch * nth / len(corners)) for nth, (x, y) in enumerate(points))
