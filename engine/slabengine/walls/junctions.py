"""Where the piers of a storey meet, and how much of each works as the flange of another."""

import math
from collections import defaultdict
from collections.abc import Iterator
from contextlib import suppress
from typing import Any, NamedTuple

import numpy as np
import shapely

from slabengine.errors import CannotAnalyse
from slabengine.idealise import is_short
from slabengine.walls.piers import LoadedPier, piers_of
from slabengine.walls.planes import TOUCH, WallPlane, walls_of

ACROSS = math.cos(math.radians(40))  # walls that meet at a flatter angle are no flanges
RIB = 1.5  # thicknesses, by which a brace stands out of a wall
STUB = 3.0  # thicknesses: ACI 318 calls nothing as short a wall


class WallJunction(NamedTuple):
    """Where the axis of a pier crosses that of an `other`. Each station is from its middle."""

    other: LoadedPier
    station: float
    other_station: float


class WallFlange(NamedTuple):
    """The part of a cross `pier` between two of its stations, at a `station` of the web."""

    pier: LoadedPier
    station: float
    first: float
    last: float


def junctions_of(pier: LoadedPier) -> list[WallJunction]:
    walls = walls_of(pier.plane.loaded.structure)
    if (pier, "junctions") not in walls.kept:
        piers = [each for plane in walls.planes_beside(pier.plane) for each in _piers(plane)]
        found = _junctions(piers)
        walls.kept |= {(each, "junctions"): found[each] for each in piers}
    junctions: list[WallJunction] = walls.kept[pier, "junctions"]
    return junctions


def joined_piers(pier: LoadedPier) -> list[LoadedPier]:
    """All that it is joined to, directly or not, and itself. The longest is first."""
    found = [pier]
    for each in found:
        found += [other for other, _, _ in junctions_of(each) if other not in found]
    return sorted(found, key=lambda each: -each.length)


def flanges_of(pier: LoadedPier) -> tuple[WallFlange, ...]:
    """A short return is the flange of a longer wall, and never its web. A cross wall that starts
    on a floor has nothing under it to anchor its bars, and is no flange of one that goes down."""
    short = is_short(pier.length, pier.plane.thickness)
    crossing = (x for x in junctions_of(pier) if not short or x.other.length <= pier.length)
    return tuple(_flange(pier, x) for x in crossing if x.other.over_base or not pier.over_base)


def is_return(pier: LoadedPier) -> bool:
    """Whether it is too short to be a wall, and is the flange of one."""
    webs = (x for x, _, _ in junctions_of(pier) if not is_short(x.length, x.plane.thickness))
    flanges = (flange.pier for each in webs for flange in flanges_of(each))
    return pier.length <= STUB * pier.plane.thickness and pier in flanges


def unbraced_length(pier: LoadedPier) -> float:
    """The longest between its ends and the axes of its cross walls and columns."""
    half, rib = pier.length / 2, RIB * pier.plane.thickness
    walls = (each.station for each in junctions_of(pier) if each.other.length >= rib)
    stations = np.clip([-half, half, *walls, *_columns(pier, rib)], -half, half)
    return round(float(np.diff(np.sort(stations)).max()), 3)


def _columns(pier: LoadedPier, rib: float) -> Iterator[float]:
    """The stations of the concrete ones that stand out of it by the depth of a `rib`."""
    plane, result = pier.plane, pier.plane.loaded.floor
    to_world: Any = plane.loaded.member.placement.to_world  # it works on arrays too
    plan = shapely.Polygon(pier.corners(plane.thickness))
    for column in result.floor.columns if result else ():
        corners = np.column_stack(to_world(*shapely.get_coordinates(column.outline).T))
        deep = np.ptp(corners @ plane.across) >= plane.thickness + rib - TOUCH
        if deep and column.tied and plan.dwithin(shapely.MultiPoint(corners).convex_hull, TOUCH):
            yield plane.station(to_world(*column.centre)) - pier.middle


def _piers(plane: WallPlane) -> Iterator[LoadedPier]:
    with suppress(CannotAnalyse):  # which its own check reports
        yield from piers_of(plane)


def _junctions(piers: list[LoadedPier]) -> dict[LoadedPier, list[WallJunction]]:
    plans = [shapely.Polygon(each.corners(each.plane.thickness)) for each in piers]
    found = defaultdict(list)
    for first, second in shapely.STRtree(plans).query(plans, "dwithin", TOUCH).T.tolist():
        one, other = piers[first], piers[second]
        plain = one.plane.plain or other.plane.plain
        if not plain and abs(one.plane.along @ other.plane.along) < ACROSS:
            axes = np.column_stack([one.plane.along, -other.plane.along])
            stations = np.linalg.solve(axes, other.centre - one.centre).round(4).tolist()
            found[one].append(WallJunction(other, *stations))
    return found


def _flange(web: LoadedPier, junction: WallJunction) -> WallFlange:
    """From each face of the web, up to the code's width or half way to the next web."""
    flange, station, at = junction
    whole = min(each.whole_height for each in (web, flange))
    above = min(each.whole_height - each.over_base for each in (web, flange))
    width, face = web.code.walls.flange_width(whole, above), web.plane.thickness / 2
    edges = []
    for side in (-1, 1):
        gaps = (
            side * (each.station - at) - face - each.other.plane.thickness / 2
            for each in junctions_of(flange)
        )
        reach = min([width, *(gap / 2 for gap in gaps if gap > 0)])
        edges.append(np.clip(at + side * (face + reach), -flange.length / 2, flange.length / 2))
    return WallFlange(flange, station, round(float(edges[0]), 3), round(float(edges[1]), 3))
