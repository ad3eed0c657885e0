"""The weight that moves with each floor, and where it lies."""

import math
from collections import defaultdict
from collections.abc import Iterator, Mapping, Sequence
from typing import NamedTuple

import numpy as np
import shapely
from shapely.geometry.base import BaseGeometry

from slabengine.analysis import sections
from slabengine.lateral.levels import AT_LEVEL, SAME_LEVEL, PlacedFloor, centre_of
from slabengine.lateral.options import GRAVITY, LateralOptions
from slabengine.lateral.skeleton import Diaphragm
from slabengine.model import XY, AreaLoad, Building, Column, LineLoad, Load, Upright, WallPanel

NEARBY = 3.0  # the mass of a member goes to a floor this near to it in plan


class Lump(NamedTuple):
    """A weight, its centre in the world, and the square of its radius of gyration."""

    weight: float
    x: float
    y: float
    gyration: float = 0.0


Lumps = dict[PlacedFloor, list[Lump]]


class _Length(NamedTuple):
    """A length of column or wall, whose weight is shared by the floors at its two ends."""

    outline: BaseGeometry
    weight: float
    head: PlacedFloor | None
    bottom: float
    top: float


def floor_lumps(
    building: Building, floors: Sequence[PlacedFloor], options: LateralOptions
) -> Lumps:
    """Each floor's own weight and loads, and half of the columns and walls over and under it."""
    lumps = {floor: list(_own_lumps(floor, _live_share(floor, options))) for floor in floors}
    lengths, uprights = _lengths(building, floors), {each.id: each for each in building.uprights}
    for name, own in lengths.items():
        for length, level, weight in _shared(own, uprights.get(name), options.live_share):
            floor = length.head if level == length.top else None
            if floor := floor or _floor_at(floors, length.outline, level):
                lumps[floor].append(_lump(length.outline, weight))
    for name in sorted(uprights.keys() - lengths.keys()):
        for floor, lump in _seated(uprights[name], floors, lengths, options.live_share):
            lumps[floor].append(lump)
    return lumps


def diaphragm_of(floors: Sequence[PlacedFloor], lumps: Sequence[Lump]) -> Diaphragm:
    table = np.array(lumps)
    weights, points = table[:, 0], table[:, 1:3]
    centre = np.average(points, axis=0, weights=weights)
    inertia = weights @ (((points - centre) ** 2).sum(axis=1) + table[:, 3])
    return Diaphragm(
        tuple(each.name for each in floors),
        max(floors, key=lambda each: each.plan.area).floor.elevation,
        (float(centre[0]), float(centre[1])),
        float(weights.sum() / GRAVITY),
        float(inertia / GRAVITY),
        shapely.union_all([each.plan for each in floors]),
    )


def _live_share(floor: PlacedFloor, options: LateralOptions) -> float:
    if floor.floor.service.roof and options.roof_live_share is not None:
        return options.roof_live_share
    return options.live_share


def _own_lumps(placed: PlacedFloor, share: float) -> Iterator[Lump]:
    floor = placed.floor
    lumps = [_lump(each.outline, each.self_weight * each.outline.area) for each in floor.regions]
    for beam in floor.beams:
        slab = floor.region_at(centre_of(beam.axis))
        shape = sections.BeamSection(beam.width, beam.depth, slab.thickness, top=beam.top)
        weight = sections.stem_weight(beam, shape) * beam.length
        if beam.weight is None:  # where no slab lies over it, the rest of its depth too
            bare = (
                0.0 if floor.outline.covers(beam.outline) else (beam.outline - floor.outline).area
            )
            weight += bare * shape.depth_in_slab * beam.concrete.unit_weight
        lumps.append(_line_lump(beam.start, beam.end, weight))
    for load in floor.loads:
        lumps += _load_lumps(load, load.dead + share * load.live, floor.outline)
    for weight, x, y, gyration in lumps:
        yield Lump(weight, *floor.placement.to_world(x, y), gyration)


def _load_lumps(load: Load, value: float, slab: BaseGeometry) -> list[Lump]:
    if isinstance(load, AreaLoad):
        shape = slab if load.outline is None else slab.intersection(load.outline)
        return [_lump(shape, value * shape.area)] if shape.area > 0 else []
    if isinstance(load, LineLoad):
        return [_line_lump(load.start, load.end, value * math.dist(load.start, load.end))]
    return [Lump(value, *load.at)]


def _line_lump(start: XY, end: XY, weight: float) -> Lump:
    x, y = (start[0] + end[0]) / 2, (start[1] + end[1]) / 2
    return Lump(weight, x, y, math.dist(start, end) ** 2 / 12)


def _lump(shape: BaseGeometry, weight: float) -> Lump:
    """A weight spread evenly over a shape."""
    centre, polar = centre_of(shape), 0.0
    for part in [shape] if isinstance(shape, shapely.Polygon) else shapely.get_parts(shape):
        if part.area > 0:
            x, y, _ = sections.plan_inertia(part)
            polar += x + y + part.area * math.dist(centre_of(part), centre) ** 2
    return Lump(weight, *centre, polar / shape.area if polar else 0.0)


def _lengths(building: Building, floors: Sequence[PlacedFloor]) -> dict[str, list[_Length]]:
    """By element. A wall that is drawn is taken whole, and any other as its floors show it."""
    lengths: dict[str, list[_Length]] = defaultdict(list)
    holds: dict[str, list[PlacedFloor]] = defaultdict(list)
    drawn = {panel.id for panel in building.wall_panels if panel.bearing}
    for floor in floors:
        for name in floor.support_ids:
            holds[name].append(floor)
        for name, length in _support_lengths(floor, drawn):
            lengths[name].append(length)
    for panel in building.wall_panels:
        if panel.bearing and panel.outline.area > 0:
            lengths[panel.id] += _panel_lengths(panel, holds[panel.id])
    return lengths


def _support_lengths(placed: PlacedFloor, drawn: set[str]) -> Iterator[tuple[str, _Length]]:
    floor, outlines = placed.floor, [*placed.columns.geometries, *placed.walls.geometries]
    for each, outline in zip(floor.supports, outlines, strict=True):
        if each.id not in drawn and outline.area > 0:
            storey, top = each.below if isinstance(each, Column) else each, floor.elevation
            clear = storey.height - floor.region_at(centre_of(each.outline)).thickness
            weight = outline.area * max(clear, 0.01) * storey.concrete.unit_weight
            yield each.id, _Length(outline, weight, placed, top - storey.height, top)


def _panel_lengths(panel: WallPanel, holds: Sequence[PlacedFloor]) -> Iterator[_Length]:
    length = math.dist(panel.start, panel.end)
    holes = sum((b - a) * (high - low) for a, b, low, high in panel.openings)
    solid = max(1 - holes / (length * (panel.top - panel.bottom)), 0.01)
    heads: list[tuple[float, PlacedFloor | None]] = [(f.floor.elevation, f) for f in holds]
    bottom = panel.bottom
    for top, head in [*sorted(heads, key=lambda each: each[0]), (panel.top, None)]:
        if top > bottom + SAME_LEVEL or (head is None and bottom == panel.bottom):
            weight = solid * panel.outline.area * (top - bottom) * panel.concrete.unit_weight
            yield _Length(panel.outline, weight, head, bottom, top)
            bottom = top


def _shared(
    lengths: Sequence[_Length], upright: Upright | None, share: float
) -> Iterator[tuple[_Length, float, float]]:
    """Weights at levels. What an upright weighs beyond its own concrete lies on its head."""
    own = sum(each.weight for each in lengths)
    total = upright.weight if upright else own
    for each in lengths:
        for level in (each.bottom, each.top):
            yield each, level, each.weight * min(total / own, 1.0) / 2
    highest = max(lengths, key=lambda each: each.top)
    if upright and (more := max(total - own, 0.0) + share * upright.live):
        yield highest, highest.top, more


def _floor_at(
    floors: Sequence[PlacedFloor], outline: BaseGeometry, level: float
) -> PlacedFloor | None:
    """The floor at a level beside a member, or else the next under it. None is the ground."""
    below = [floor for floor in floors if floor.reach[0] < level + AT_LEVEL]
    below.sort(key=lambda floor: abs(floor.floor.elevation - level))
    at = [floor for floor in below if floor.reach[1] > level - AT_LEVEL]
    at.sort(key=lambda floor: floor.plan.distance(outline.centroid))
    if at and at[0].plan.dwithin(outline, NEARBY):
        return at[0]
    return next((floor for floor in below if floor.plan.intersects(outline)), None)


def _seated(
    upright: Upright,
    floors: Sequence[PlacedFloor],
    lengths: Mapping[str, list[_Length]],
    share: float,
) -> Iterator[tuple[PlacedFloor, Lump]]:
    """An upright that holds no floor moves with what it stands on."""
    for seat in upright.seats:
        weight = seat.share * (upright.weight + share * upright.live)
        place = seat.footprint or (seat.line and shapely.LineString(seat.line))
        for floor in floors:
            if floor.name == seat.floor and place:
                yield floor, _lump(floor.to_world(place), weight)
        if seat.member and seat.member in lengths:
            under = max(lengths[seat.member], key=lambda each: each.top)
            if found := under.head or _floor_at(floors, under.outline, under.top):
                yield found, _lump(under.outline, weight)
