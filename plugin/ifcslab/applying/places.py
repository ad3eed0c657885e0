"""Extra loads and joints, from world coordinates onto the floors that they lie on."""

from collections import defaultdict
from collections.abc import Callable, Sequence
from dataclasses import replace
from functools import partial
from typing import Any, TypeVar

import shapely
from shapely import LineString, Point, Polygon

from ifcslab.applying.scope import E, Scope, no_match
from ifcslab.applying.surface import polygons
from ifcslab.errors import InputError
from ifcslab.settings.schema.connections import JointSettings
from ifcslab.settings.schema.loads import ExtraArea, ExtraLine, ExtraPoint
from slabengine.model import XY, AreaLoad, Floor, LineLoad, Load, LoadCase, PointLoad
from slabengine.model.seismic import Joint
from slabengine.text import Text

REACH = 0.25  # a load this far beside the slab, as on an edge beam, still counts as on it
T = TypeVar("T")


def extra_loads(scope: Scope) -> dict[str, list[Load]]:
    """By floor name."""
    loads, cases = scope.settings.loads, scope.settings.loads.named_cases
    kinds: tuple[dict[str, list[Any]], ...] = (
        _placed(scope, loads.area, "loads.area", partial(_area, cases)),
        _placed(scope, loads.line, "loads.line", partial(_line, cases)),
        _placed(scope, loads.point, "loads.point", partial(_point, cases)),
    )
    return {floor.name: [x for kind in kinds for x in kind[floor.name]] for floor in scope.floors}


def joints(scope: Scope) -> dict[str, list[Joint]]:
    """By floor name."""
    return _placed(scope, scope.settings.joints, "joints", _joint)


def world_outline(floor: Floor) -> shapely.geometry.base.BaseGeometry:
    to_world: Any = floor.placement.to_world  # it works on arrays too
    return shapely.transform(floor.outline, to_world, interleaved=False)


def _placed(
    scope: Scope, entries: Sequence[E], section: str, place: Callable[[E, str, Floor], T | None]
) -> dict[str, list[T]]:
    found = defaultdict(list)
    for entry, label, floors in scope.each(entries, section):
        placed = {floor.name: item for floor in floors if (item := place(entry, label, floor))}
        if not placed:
            x0, y0, x1, y1 = world_outline(floors[0]).bounds
            raise no_match(
                label,
                Text(
                    'it lies on no slab. Places are in world coordinates, where "{floor}" runs '
                    "from x = {x0:.2f} to {x1:.2f} m and from y = {y0:.2f} to {y1:.2f} m.",
                    floor=floors[0].name,
                    x0=x0,
                    x1=x1,
                    y0=y0,
                    y1=y1,
                ),
            )
        for name, item in placed.items():
            found[name].append(item)
    return found


def _area(cases: Sequence[LoadCase], entry: ExtraArea, label: str, floor: Floor) -> AreaLoad | None:
    load = AreaLoad(source=entry.name or label).with_cases(entry.by_case(cases))
    if entry.outline is None:
        return load
    points = entry.outline
    if len(points) == 2:
        (x0, y0), (x1, y1) = points
        points = ((x0, y0), (x1, y0), (x1, y1), (x0, y1))
    outline = Polygon([floor.placement.to_local(*point) for point in points])
    if not outline.is_valid:
        raise InputError(
            Text("Settings: the outline of {label} crosses itself or has no area.", label=label)
        )
    on_slab = polygons(outline.intersection(floor.outline))
    return replace(load, outline=on_slab) if on_slab.area else None


def _stretch(start: XY, end: XY, floor: Floor) -> tuple[XY, XY] | None:
    """A line in the floor's axes, from where it first meets the slab to where it last leaves."""
    line = LineString([floor.placement.to_local(*start), floor.placement.to_local(*end)])
    near = line.intersection(floor.outline.buffer(REACH))
    if near.length <= (0 if near.length > line.length - 1e-6 else 2 * REACH):
        return None
    stations = shapely.line_locate_point(line, shapely.points(shapely.get_coordinates(near)))
    first, last = line.interpolate(stations.min()), line.interpolate(stations.max())
    return (first.x, first.y), (last.x, last.y)


def _line(cases: Sequence[LoadCase], entry: ExtraLine, label: str, floor: Floor) -> LineLoad | None:
    ends = _stretch(entry.start, entry.end, floor)
    if ends is None:
        return None
    return LineLoad(*ends, source=entry.name or label).with_cases(entry.by_case(cases))


def _point(
    cases: Sequence[LoadCase], entry: ExtraPoint, label: str, floor: Floor
) -> PointLoad | None:
    at = floor.placement.to_local(*entry.at)
    if floor.outline.distance(Point(at)) > REACH:
        return None
    footprint = Point(at).buffer(entry.size / 2, cap_style="square") if entry.size else None
    load = PointLoad(at, footprint=footprint, source=entry.name or label)
    return load.with_cases(entry.by_case(cases))


def _joint(entry: JointSettings, label: str, floor: Floor) -> Joint | None:
    ends = _stretch(entry.start, entry.end, floor)
    values = entry.given("surface", "steel", "angle", "compression", "shear")
    return Joint(entry.name or label, *ends, **values) if ends else None
