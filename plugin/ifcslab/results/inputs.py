"""A floor's geometry, materials and loads, recorded in world coordinates."""

import math
from collections.abc import Iterator
from functools import lru_cache
from typing import Any

import shapely
from shapely import Polygon
from shapely.geometry.base import BaseGeometry, BaseMultipartGeometry

from slabengine.analysis.arrays import Floats
from slabengine.model import XY, AreaLoad, Beam, Column, Floor, LineLoad, Load, SlabRegion, Wall
from slabengine.model.building import Member
from slabengine.units import MPA

Json = dict[str, Any]
SIMPLIFY = 0.002  # metres by which a recorded curve may depart from the analysed one


@lru_cache(maxsize=4096)  # sizes and strengths recur in every check
def number(value: float | None) -> float | None:
    """Eight figures, which hides round-off; ``None`` for what JSON cannot hold."""
    if value is None or not math.isfinite(value):
        return None
    return float(f"{value:.8g}") + 0.0


def place(owner: Floor | Member, point: XY) -> XY:
    x, y = owner.placement.to_world(*point)
    return round(float(x), 4) + 0.0, round(float(y), 4) + 0.0


def parts_of(shape: BaseGeometry) -> Iterator[BaseGeometry]:
    """Its areas, lines and points. For one shape, much quicker than ``shapely.get_parts``."""
    if isinstance(shape, BaseMultipartGeometry):
        for part in shape.geoms:
            yield from parts_of(part)
    else:
        yield shape


def lines_of(shape: BaseGeometry) -> Iterator[tuple[Floats, bool]]:
    """The points of each line, and whether it is a ring of an area, which ends where it starts."""
    for part in parts_of(shape):
        is_area = isinstance(part, Polygon)
        lines = shapely.get_rings(part) if shapely.get_num_interior_rings(part) else [part]
        yield from ((shapely.get_coordinates(line), is_area) for line in lines)


def paths(owner: Floor | Member, shape: BaseGeometry | None) -> list[list[XY]]:
    """The lines of a shape. That of an area is its outer ring, which ends where it starts."""
    parts = [] if shape is None else parts_of(shape)
    lines = (next(lines_of(part.simplify(SIMPLIFY)))[0].tolist() for part in parts)
    return [[place(owner, point) for point in line] for line in lines if line]


def floor_inputs(floor: Floor) -> Json:
    """The fields of ``FloorInputs``."""
    return {
        "origin_m": place(floor, (0.0, 0.0)),
        "angle_deg": number(math.degrees(floor.placement.angle)),
        "outline_m": [_area(floor, part) for part in shapely.get_parts(floor.outline)],
        "regions": [_region(floor, region) for region in floor.regions],
        "columns": [_column(floor, column) for column in floor.columns],
        "walls": [_member(floor, wall, wall.height) for wall in floor.walls],
        "beams": [_member(floor, beam, beam.depth) for beam in floor.beams],
        "openings": [
            {
                "global_id": o.id,
                "outline_m": _ring(floor, o.outline),
                "area_m2": number(o.outline.area),
            }
            for o in floor.openings
        ],
        "loads": [_load(floor, load) for load in floor.loads],
        "fy_MPa": number(floor.steel.fy / MPA),
        "cover_m": number(floor.cover),
        "bar_m": number(floor.bar),
        "drift_ratio": floor.seismic.drift,
    }


def _area(floor: Floor, polygon: Polygon) -> list[list[XY]]:
    rings = lines_of(polygon.simplify(SIMPLIFY))
    return [[place(floor, xy) for xy in ring[:-1].tolist()] for ring, _ in rings if len(ring)]


def _ring(floor: Floor, shape: BaseGeometry) -> list[XY]:
    polygon = shape if isinstance(shape, Polygon) else shape.convex_hull
    return _area(floor, polygon)[0] if isinstance(polygon, Polygon) and polygon.area else []


def _region(floor: Floor, region: SlabRegion) -> Json:
    ribs = region.ribs
    return {
        "global_id": region.id,
        "kind": region.kind,
        "outline_m": _area(floor, region.outline),
        "thickness_m": number(region.thickness),
        "top_m": round(floor.elevation + region.top, 4),
        "fc_MPa": number(region.concrete.fc / MPA),
        "unit_weight_kN_m3": number(region.concrete.unit_weight),
        "ribs": ribs
        and {
            "topping_m": number(ribs.topping),
            "width_m": number(ribs.width),
            "spacing_m": number(ribs.spacing),
            "directions": ribs.directions,
        },
    }


def _column(floor: Floor, column: Column) -> Json:
    return {
        "global_id": column.id,
        "centre_m": place(floor, column.centre),
        "outline_m": _ring(floor, column.outline),
        "area_m2": number(column.outline.area),
        "height_m": number(column.below.height),
        "material": column.material.value,
        "fc_MPa": number(column.below.concrete.fc / MPA),
        "continues_above": column.above is not None,
        "capital_m": column.capital and _ring(floor, column.capital.outline),
    }


def _member(floor: Floor, member: Wall | Beam, depth: float) -> Json:
    return {
        "global_id": member.id,
        "start_m": place(floor, member.start),
        "end_m": place(floor, member.end),
        "width_m": number(member.width),
        "depth_m": number(depth),
        "material": member.material.value,
        "fc_MPa": number(member.concrete.fc / MPA),
    }


def _load(floor: Floor, load: Load) -> Json:
    record: Json = {"source": load.source, "dead": number(load.dead), "live": number(load.live)}
    record["named"] = {case.name: number(value) for case, value in load.named}
    if isinstance(load, AreaLoad):
        points = [] if load.outline is None else _ring(floor, load.outline)
        area = number((floor.outline if load.outline is None else load.outline).area)
        return record | {"kind": "area", "unit": "kPa", "points_m": points, "area_m2": area}
    if isinstance(load, LineLoad):
        ends = [place(floor, load.start), place(floor, load.end)]
        return record | {"kind": "line", "unit": "kN/m", "points_m": ends}
    return record | {"kind": "point", "unit": "kN", "points_m": [place(floor, load.at)]}
