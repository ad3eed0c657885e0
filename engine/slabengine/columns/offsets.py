"""Where a column changes size at a floor: bars that are bent across, or dowels."""

import math
from collections.abc import Iterator
from typing import Any, NamedTuple

import numpy as np
import shapely
from shapely import LinearRing, Polygon

from slabengine.analysis.arrays import Floats
from slabengine.checks.check import Check
from slabengine.codes.rules.members.base import size
from slabengine.columns.design import DesignedColumn
from slabengine.columns.framing import column_in, head_of, kept
from slabengine.columns.joint_rules import LEAST_ROOM, TO_BARS
from slabengine.columns.verdicts import on
from slabengine.members import LoadedMember
from slabengine.members.sizing import judged
from slabengine.model.member_design import MemberBars
from slabengine.text import Text
from slabengine.units import MM, Dim

IN_LINE = 10 * MM  # a bar that need move no more than this runs straight on
TO_CENTRES = 60 * MM  # from a face to its bars, to choose between bends and dowels


class SizeChange(NamedTuple):
    """Between a column and the one on it."""

    shift: float  # the most by which a bar must move
    rise: float  # within the floor
    bent: bool  # else the bars stop, and dowels take over


@kept
def size_change(loaded: LoadedMember) -> SizeChange | None:
    """At a column's head; None if its bars run straight on, or the code has no rule."""
    rules, above = loaded.code.columns.offset_bends, column_in(loaded.above)
    if not (rules and above and loaded.floor):
        return None
    if loaded.member.outline.equals_exact(above.member.outline, IN_LINE):
        return None
    lower, upper = (_outline(loaded, each) for each in (loaded, above))
    shift = _inside(lower, TO_CENTRES).hausdorff_distance(_inside(upper, TO_CENTRES))
    if shift <= IN_LINE:
        return None
    corners = shapely.get_coordinates(lower.exterior)
    step = shapely.distance(upper.exterior, shapely.points((corners[:-1] + corners[1:]) / 2)).max()
    rise = max(float(head_of(loaded).depths.max()) - 2 * TO_BARS, LEAST_ROOM)
    return SizeChange(shift, rise, shift <= rules.slope * rise and step < rules.step - MM / 2)


def offset_checks(designed: DesignedColumn) -> Iterator[Check]:
    """The slope of modelled bars is measured. Other bars are bent only where it is gentle."""
    loaded, rules = designed.column.loaded, designed.column.rules
    if not (rules.offset_bends and (change := size_change(loaded))):
        return
    crank = loaded.given.crank if loaded.given else 0.0
    if crank or change.bent:
        shift = crank * change.rise or change.shift
        yield judged(
            "offset_bend",
            Text("Slope of offset bars"),
            shift / change.rise,
            round(rules.offset_bends.slope + 5e-4, 3),
            Dim.NONE,
            Text("Bend the bars more gently, or stop them and lap dowels with those above."),
            clause=rules.cite("offset"),
            formula=f"e/a ≤ 1/{1 / rules.offset_bends.slope:g}",
            values={"e": size(shift), "a": size(change.rise)},
            **on(loaded),
        )


def thrust_sets(designed: DesignedColumn) -> int:
    """The further sets of ties that hold the bends at a column's head."""
    column, layout, loaded = designed.column, designed.layout, designed.column.loaded
    rules, change, head = column.rules.offset_bends, size_change(loaded), column.head
    if not (rules and change and change.bent and loaded.above):
        return 0
    if rules.floor_holds and head.surrounded and (not head.beams or head.confined_faces == (2, 2)):
        return 0
    shifts = _shifts(designed, loaded.above)
    thrusts = layout.areas[:, None] * shifts / np.hypot(np.hypot(*shifts.T), change.rise)[:, None]
    by_axis = np.maximum(thrusts.clip(min=0).sum(axis=0), -thrusts.clip(max=0).sum(axis=0))
    legs = np.multiply(designed.ties.set.legs, layout.tie.area)
    return math.ceil(rules.thrust * (by_axis / legs).max() - 1e-6)


def offset_bars(designed: DesignedColumn, lap: float) -> Iterator[MemberBars]:
    """Ties for the bends at its head, and dowels at its foot."""
    layout, below = designed.layout, column_in(designed.column.loaded.below)
    if sets := thrust_sets(designed):
        yield MemberBars("tie", layout.tie, sets, where=Text("more, at the bends of the bars"))
    if not (below and below.above is designed.column.loaded):
        return
    if (change := size_change(below)) and not change.bent:
        moved = int((np.hypot(*_shifts(designed, below).T) > IN_LINE).sum())
        length = round(2 * lap + float(head_of(below).depths.max()), 3)
        where = Text("at its foot, where the section changes")
        if moved:
            yield MemberBars("dowel", max(layout.sizes), moved, where=where, length=length, lap=lap)


def _outline(loaded: LoadedMember, other: LoadedMember) -> Polygon:
    """Of another column, in the axes of this one."""
    outline = head_of(other).shape.outline
    steps: tuple[Any, ...] = (
        head_of(other).axes.to_world,
        other.member.placement.to_world,
        loaded.member.placement.to_local,
        head_of(loaded).axes.to_local,
    )
    for step in steps:
        outline = shapely.transform(outline, step, interleaved=False)
    return outline


def _inside(outline: Polygon, inset: float) -> LinearRing:
    inner = Polygon(outline.exterior).buffer(-inset, join_style="mitre")
    return (outline if inner.is_empty or not isinstance(inner, Polygon) else inner).exterior


def _shifts(designed: DesignedColumn, other: LoadedMember) -> Floats:
    """From each bar to where it would lie in another column."""
    layout = designed.layout
    inset = layout.cover + layout.tie.diameter + layout.thickest / 2
    ring = _inside(_outline(designed.column.loaded, other), inset)
    lines = shapely.shortest_line(shapely.points(layout.places), ring)
    return np.asarray(shapely.get_coordinates(lines)[1::2] - layout.places)
