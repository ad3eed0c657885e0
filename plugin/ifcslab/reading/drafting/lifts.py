"""A column or wall that is drawn as several lifts within one storey."""

from collections.abc import Iterator

from shapely.geometry.base import BaseGeometry

from ifcslab.reading.entities.element import Element
from ifcslab.reading.structure import tolerances as tol
from ifcslab.reading.structure.columns import ColumnSegment
from ifcslab.reading.structure.walls import WallSegment
from slabengine.model import Concrete, Material

Lift = ColumnSegment | WallSegment


def lifts_under(head: Lift, plan: BaseGeometry, bottom: float) -> list[Lift]:
    """What it stands on within a plan, down to the foot of its storey."""
    found: dict[Lift, None] = {}
    pending = [head]
    while pending:
        upper = pending.pop()
        for lower in _stood_on(upper):
            rise = min(lower.high, max(upper.low, upper.element.low)) - bottom
            if lower not in found and tol.exceeds(rise, tol.BEDDING) and _meets(lower, plan):
                found[lower] = None
                pending.append(lower)
    return list(found)


def weakest_concrete(head: Lift, plan: BaseGeometry, bottom: float) -> Concrete:
    """Of its lifts. A pedestal or plinth whose size makes up for its concrete does not count."""
    weakest = own = head.element.concrete
    if head.element.material != Material.CONCRETE:
        return own
    for lift in lifts_under(head, plan, bottom):
        concrete = lift.element.concrete
        weaker = lift.element.material == Material.CONCRETE and concrete.fc < weakest.fc
        if weaker and concrete.fc * size_of(lift) < own.fc * size_of(head):
            weakest = concrete
    return weakest


def stubs_of(column: ColumnSegment) -> list[Element]:
    """The lifts that are too short to be segments, and are read as lengths of this one."""
    return [each for each in column.extras if each.kind == "column"]


def _stood_on(lift: Lift) -> Iterator[Lift]:
    if isinstance(lift, WallSegment):
        yield from (lower for lower, _ in lift.under)
        return
    if lift.under:
        yield lift.under
    foot = lift.element.low - tol.BEDDING
    yield from (ColumnSegment(x, x.low, x.high) for x in stubs_of(lift) if x.low < foot)


def _meets(lift: Lift, plan: BaseGeometry) -> bool:
    """A column may lean away from the plan of its head."""
    return isinstance(lift, ColumnSegment) or lift.plan.intersection(plan).area > tol.FILM**2


def size_of(lift: Lift) -> float:
    """A wall's thickness, or a column's area."""
    if isinstance(lift, WallSegment):
        return lift.thickness
    return lift.outline((lift.low + lift.high) / 2).area
