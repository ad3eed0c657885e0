"""Corbels: in the bodies of concrete columns, and the stubs of walls that columns stand on."""

import math
from collections import Counter
from collections.abc import Iterator, Sequence
from contextlib import suppress
from dataclasses import replace
from itertools import compress

import numpy as np
import shapely
from scipy.sparse import coo_array
from scipy.sparse.csgraph import connected_components
from shapely.geometry.base import BaseGeometry

from ifcslab.reading.geometry.plan import UNRESOLVED, polygons
from ifcslab.reading.geometry.prisms import Prism, Solid
from ifcslab.reading.structure import tolerances as tol
from ifcslab.reading.structure.candidate import FloorCandidate
from ifcslab.reading.structure.columns import ColumnSegment
from ifcslab.reading.structure.corbels import corbel_under
from ifcslab.reading.structure.load_paths import CarriedLoad, LoadPaths
from ifcslab.reading.structure.walls import WallSegment
from slabengine.model import Material, Placement
from slabengine.model.corbels import Corbel

SKIN = 0.005  # a projection starts this far from the shaft
LEAST_SIZE = 0.095
LONGEST_REACH, DEEPEST = 1.2, 1.5
OVER_FOOT = 0.3  # what starts lower is a plinth
WIDER = 0.1  # a projection that is this much wider than its face wraps round, as a capital does
BEDDING = 0.08
SHAFT_AT = (0.1, 0.3, 0.5, 0.7)  # of a column's height


def corbels_of(paths: LoadPaths, floors: Sequence[FloorCandidate]) -> list[Corbel]:
    """Those of one element are named by number, lowest first."""
    found: list[Corbel] = []
    for column in (each for each in paths.carriers if isinstance(each, ColumnSegment)):
        with suppress(*UNRESOLVED):
            found += _under(column, paths, floors)
            found += [_loaded(each, column, paths) for each in _in_body(column)]
    count, named = Counter[str](), []
    for corbel in sorted(found, key=lambda each: (round(each.top, 2), each.placement.angle)):
        count[corbel.id] += 1
        named.append(replace(corbel, name=str(count[corbel.id])))
    return named


def _in_body(column: ColumnSegment) -> Iterator[Corbel]:
    element = column.element
    if element.material != Material.CONCRETE or len(element.solid.prisms) < 2:
        return
    levels = (column.low + share * (column.high - column.low) for share in SHAFT_AT)
    shaft = min(map(column.outline, levels), key=lambda outline: outline.area)
    beyond = shaft.buffer(SKIN, join_style="mitre")
    outside = [part for p in element.solid.prisms for part in p.within(p.plan.difference(beyond))]
    for solid in _connected(outside):
        short = LEAST_SIZE < solid.high - solid.low < DEEPEST
        own = column.low + OVER_FOOT < solid.low < column.high
        if short and own and (corbel := _projection(solid, shaft, column)):
            yield corbel


def _connected(prisms: Sequence[Prism]) -> list[Solid]:
    if not prisms:
        return []
    plans, lows, highs = zip(*((each.plan, each.low, each.high) for each in prisms), strict=True)
    pairs = shapely.STRtree(plans).query(plans, "dwithin", SKIN)
    meet = np.take(highs, pairs).min(axis=0) > np.take(lows, pairs).max(axis=0) - SKIN
    links = coo_array((np.ones(meet.sum()), tuple(pairs[:, meet])), shape=(len(prisms),) * 2)
    count, groups = connected_components(links, directed=False)
    return [Solid(tuple(compress(prisms, groups == group))) for group in range(count)]


def _projection(solid: Solid, shaft: BaseGeometry, column: ColumnSegment) -> Corbel | None:
    """A corbel, if it stands out from one face and has a level top."""
    centre = solid.plan.centroid
    root, middle = shapely.get_coordinates(shapely.shortest_line(shaft, centre))
    if not shaft.distance(centre) > SKIN or len(polygons(solid.plan)) != 1:
        return None
    axes = Placement(tuple(root.tolist()), math.atan2(*(middle - root)[::-1]))
    x, y = _in_axes(solid.plan, axes)
    reach, width = float(x.max()), float(np.ptp(y))
    fits = LEAST_SIZE < width < np.ptp(_in_axes(shaft, axes)[1]) + WIDER
    if not (fits and LEAST_SIZE < reach < LONGEST_REACH):
        return None
    tip = shapely.Point(axes.to_world(reach - SKIN, 0.0))
    at_tip = solid.near(tip, 2 * SKIN).prisms or solid.prisms
    top = max(prism.top.at(tip.x, tip.y) for prism in at_tip)
    if top < solid.high - BEDDING:
        return None
    return Corbel(
        id=column.element.id,
        outline=solid.plan,
        bottom=solid.low,
        top=solid.high,
        placement=axes,
        concrete=column.element.concrete,
        width=round(width, 3),
        reach=round(reach, 3),
        tip_depth=round(top - min(prism.bottom.at(tip.x, tip.y) for prism in at_tip), 3),
    )


def _in_axes(plan: BaseGeometry, axes: Placement) -> np.ndarray:
    return np.array([axes.to_local(*xy) for xy in shapely.get_coordinates(plan).tolist()]).T


def _loaded(corbel: Corbel, column: ColumnSegment, paths: LoadPaths) -> Corbel:
    """With what rests on it and is no part of a floor. What lies on several gives each half."""
    load, carries = CarriedLoad(), ""
    for each in paths.carriers:
        if abs(each.low - corbel.top) > BEDDING or each.element is column.element:
            continue
        if shapely.intersection(each.plan, corbel.outline).area < tol.TENTH * corbel.outline.area:
            continue
        if each in paths.bearing:
            carries = each.element.id
        else:
            share = sum(part.share for part in paths.shares_of(each) if part.on is column)
            load += paths.load_of(each).part(
                share or (1 if isinstance(each, ColumnSegment) else 0.5)
            )
    return replace(corbel, dead=load.dead, live=load.live, carries=carries)


def _under(
    column: ColumnSegment, paths: LoadPaths, floors: Sequence[FloorCandidate]
) -> Iterator[Corbel]:
    """The stub of a wall that a column stands on."""
    level = [each for each in floors if each.low - tol.JOINT < column.low < each.high + tol.JOINT]
    if not level or not isinstance(paths.shares_of(column)[0].on, WallSegment):
        return
    foot, bears = column.outline(column.low), column in paths.bearing
    for floor in level:
        if found := corbel_under(foot, floor):
            stub, support = found
            root, middle = shapely.get_coordinates(
                shapely.shortest_line(support.run.plan, foot.centroid)
            )
            axes = Placement(tuple(root.tolist()), math.atan2(*(middle - root)[::-1]))
            top, load = floor.solid.levels_near(foot)[1], paths.load_of(column).part(not bears)
            yield Corbel(
                id=support.wall.element.id,
                outline=stub.plan,
                bottom=stub.low,
                top=top,
                placement=axes,
                concrete=stub.element.concrete,
                width=round(stub.run.width, 3),
                reach=round(float(_in_axes(stub.plan, axes)[0].max()), 3),
                tip_depth=round(top - stub.low, 3),
                arm=round(math.dist(root, middle), 3),
                dead=load.dead,
                live=load.live,
                carries=column.element.id if bears else "",
            )
