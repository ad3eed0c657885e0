"""Drop panels, shear caps and the solid heads of ribbed slabs, measured from their columns."""

import math
from collections import defaultdict
from dataclasses import dataclass

import shapely
from shapely import LineString
from shapely.geometry.base import BaseGeometry

from slabengine.analysis.sections import equivalent_thickness
from slabengine.checks.members.limits import worst_limits
from slabengine.codes.rules.members import MemberLimit, MemberProvisions
from slabengine.codes.rules.members.sizes import Head
from slabengine.layout.parts import Layout, Panel
from slabengine.model import Column, Direction, Floor, SlabRegion
from slabengine.model.geometry import to_plan
from slabengine.units import MM

TOUCH = 5 * MM
SLACK = 2 * MM  # a drop drawn to the millimetre is not short by a rounding
DROP_REACH, DROP_DEPTH = 1 / 6, 1 / 4  # of the span and of the slab: ACI 318-19 8.2.4

Arm = tuple[Direction, int, float]  # from a column: a direction, its sense, and the span that way


@dataclass(frozen=True)
class ColumnHead:
    """What lies over a column, seen along each span that starts there."""

    column: Column
    region: SlabRegion
    slab: SlabRegion  # around it
    views: tuple[Head, ...]
    limits: tuple[MemberLimit, ...]  # of a drop panel, each at its worst

    @property
    def projects(self) -> bool:
        return self.region.thickness > self.slab.thickness + TOUCH

    @property
    def full_drop(self) -> bool:
        return self.projects and all(limit.met for limit in self.limits)

    @property
    def reach(self) -> float:
        return min(view.from_face for view in self.views)


def slab_around(floor: Floor, region: SlabRegion) -> SlabRegion:
    """The slab around a drop, a ribbed one if there is any. Any other region is returned as is."""
    if region.kind != "drop":
        return region
    near = floor.region_index.query(region.outline, "dwithin", TOUCH)
    slabs = [floor.regions[i] for i in sorted(near) if floor.regions[i].kind == "slab"]
    return min(slabs, key=lambda slab: (slab.ribs is None, slab.thickness), default=region)


def find_heads(floor: Floor, layout: Layout, rules: MemberProvisions) -> dict[str, ColumnHead]:
    """By column: those under a drop, and those under or beside ribs."""
    if not any(region.kind == "drop" or region.ribs for region in floor.regions):
        return {}
    outside = _outside_heads(floor)
    arms, heads = _arms(layout), {}
    for column in floor.columns:
        region = floor.region_at(column.centre)
        if arms[column.id] and (region.kind == "drop" or region.ribs):
            heads[column.id] = _head(floor, rules, column, region, arms[column.id], outside)
    return heads


def has_solid_heads(floor: Floor, panel: Panel) -> bool:
    """Whether a waffle panel is solid at every column, as far and as deep as a drop panel would be
    under the solid slab of equal inertia."""
    region = panel.region
    if not (region.ribs and panel.columns):
        return False
    dx, dy = (DROP_REACH * span - SLACK for span in panel.spans)
    centres = [column.centre for column in panel.columns]
    heads = shapely.union_all([shapely.box(x - dx, y - dy, x + dx, y + dy) for x, y in centres])
    least = (1 + DROP_DEPTH) * equivalent_thickness(region, "x")
    weak = [each.outline for each in floor.regions if each.ribs or each.thickness < least]
    return bool(shapely.area(shapely.intersection(weak, heads & panel.outline)).sum() < TOUCH**2)


def _outside_heads(floor: Floor) -> tuple[BaseGeometry, BaseGeometry]:
    """Where a drop panel ends: all but solid drops. Where a flush solid head ends: the ribs."""
    plain = shapely.union_all([r.outline for r in floor.regions if r.kind != "drop" or r.ribs])
    return plain, shapely.union_all([region.outline for region in floor.regions if region.ribs])


def _head(
    floor: Floor,
    rules: MemberProvisions,
    column: Column,
    region: SlabRegion,
    arms: list[Arm],
    outside: tuple[BaseGeometry, BaseGeometry],
) -> ColumnHead:
    slab, (plain, ribbed) = slab_around(floor, region), outside
    beyond = ribbed if slab.ribs and region.thickness <= slab.thickness + TOUCH else plain
    views = tuple(_view(floor, column, region, slab, arm, beyond) for arm in arms)
    limits = worst_limits([limit for view in views for limit in rules.drop_limits(view)])
    return ColumnHead(column, region, slab, views, limits)


def _arms(layout: Layout) -> dict[str, list[Arm]]:
    """The spans of slab, without a beam, that start at each support."""
    arms: dict[str, list[Arm]] = defaultdict(list)
    for frame in layout.frames:
        for span in frame.bays:
            if span.start and span.end and span.beam is None and span.strips:
                arms[span.start.id].append((frame.direction, 1, span.length))
                arms[span.end.id].append((frame.direction, -1, span.length))
    return arms


def _view(
    floor: Floor,
    column: Column,
    region: SlabRegion,
    slab: SlabRegion,
    arm: Arm,
    beyond: BaseGeometry,
) -> Head:
    direction, sense, span = arm
    station, offset = to_plan(direction, *column.centre)
    ray = LineString([column.centre, to_plan(direction, station + sense * span, offset)])
    met = shapely.distance(ray.intersection(beyond), shapely.Point(column.centre))
    from_centre = (span if math.isnan(met) else float(met)) + SLACK
    from_face = max(from_centre - ray.intersection(column.bearing).length, 0.0)
    inset = floor.cover + floor.bar
    return Head(span, from_centre, from_face, region.thickness, slab.thickness, inset, slab.ribs)
