"""The entries of ``[[corbels]]``, on the corbels that were read or as new ones."""

import math
from collections import defaultdict
from dataclasses import replace
from itertools import chain, pairwise
from typing import Any

import numpy as np
import shapely
from shapely import Polygon

from ifcslab.applying.scope import Scope
from ifcslab.errors import InputError
from slabengine.model import Building, BuildingMember, Material, Placement, Upright
from slabengine.model.building import MemberPart
from slabengine.model.corbels import Corbel
from slabengine.model.footings import Footing
from slabengine.model.member_design import GivenSet
from slabengine.text import Text

LEAST_DEPTH = 0.1


def with_stated_corbels(building: Building, scope: Scope) -> Building:
    """Stated loads also go down the column or wall. Raises ``InputError`` for a bad entry."""
    if not scope.settings.corbels:
        return building
    corbels, others = _corbels_and_other_parts(building)
    members = {m.id: m for m in reversed(building.members) if m.material == Material.CONCRETE}
    loads = {}
    for element, values in _stated(scope, list(members), list(corbels)).items():
        own = corbels.get(element) or [_new(members[element], values)]
        corbels[element] = [_as_stated(each, values) for each in own]
        loads[element] = len(own) * values.get("dead", 0.0), len(own) * values.get("live", 0.0)
    parts = (*others, *chain.from_iterable(corbels.values()))
    return _carrying(replace(building, parts=parts), loads)


def _corbels_and_other_parts(
    building: Building,
) -> tuple[dict[str, list[Corbel]], list[MemberPart]]:
    """The corbels are by the element that they stand out from."""
    corbels: dict[str, list[Corbel]] = {}
    others = []
    for part in building.parts:
        if isinstance(part, Corbel):
            corbels.setdefault(part.id, []).append(part)
        else:
            others.append(part)
    return corbels, others


def _stated(scope: Scope, members: list[str], with_corbels: list[str]) -> dict[str, dict[str, Any]]:
    """The values for each element. An entry that gives a width may put a corbel on any member."""
    stated: dict[str, dict[str, Any]] = defaultdict(dict)
    for number, entry in enumerate(scope.settings.corbels, 1):
        possible = members if entry.width else with_corbels
        thing = Text("concrete column or wall") if entry.width else Text("element with a corbel")
        for element in scope.elements_of(entry, f"corbels[{number}]", possible, thing):
            stated[element] |= entry.values()
    return stated


def _carrying(building: Building, loads: dict[str, tuple[float, float]]) -> Building:
    """With more dead and live load on some elements, whether or not they hold a floor."""
    in_takedown = {each.id for each in building.uprights}

    def loaded(upright: Upright) -> Upright:
        dead, live = loads.get(upright.id, (0.0, 0.0))
        return replace(upright, weight=upright.weight + dead, live=upright.live + live)

    def pressed(part: MemberPart) -> MemberPart:
        if not isinstance(part, Footing):
            return part
        standing = []
        for each in part.loads:
            dead, live = (0.0, 0.0) if each.id in in_takedown else loads.get(each.id, (0.0, 0.0))
            standing.append(replace(each, dead=each.dead + dead, live=each.live + live))
        return replace(part, loads=tuple(standing))

    return replace(
        building,
        uprights=tuple(map(loaded, building.uprights)),
        under_no_floor=tuple(
            replace(each, carries=loaded(each.carries)) if each.carries else each
            for each in building.under_no_floor
        ),
        parts=tuple(map(pressed, building.parts)),
    )


def _new(member: BuildingMember, values: dict[str, Any]) -> Corbel:
    """At the head of the element's lowest storey, where it bends that about its weak axis."""
    piece = max(member.pieces, key=lambda each: each.outline.area).outline
    corners = shapely.get_coordinates(shapely.orient_polygons(shapely.oriented_envelope(piece)))
    start, end = max(pairwise(corners), key=lambda side: round(math.dist(*side), 3))
    x, y = np.subtract(end, start).tolist()
    face = member.placement.to_world(*((start + end) / 2).tolist())
    axes = Placement(face, member.placement.angle + math.atan2(-x, y))
    reach, half = values["reach"], values["width"] / 2
    plan = ((0, -half), (reach, -half), (reach, half), (0, half))
    return Corbel(
        id=member.id,
        outline=Polygon([axes.to_world(*corner) for corner in plan]),
        bottom=member.top - values["depth"],
        top=member.top,
        floor=member.floor,
        placement=axes,
        concrete=member.concrete,
        width=values["width"],
        reach=reach,
        tip_depth=values["depth"],
    )


def _as_stated(corbel: Corbel, values: dict[str, Any]) -> Corbel:
    keys = ("tension", "arm", "width", "reach")
    changes: dict[str, Any] = {key: values[key] for key in keys if key in values}
    if depth := values.get("depth"):
        changes |= {"bottom": corbel.top - depth, "tip_depth": values.get("tip_depth", depth)}
    if bars := values.get("bars"):
        changes["bars"] = tuple(GivenSet(each.diameter, each.number) for each in bars)
    if ties := values.get("ties"):
        changes["ties"] = GivenSet(ties.diameter, spacing=ties.spacing)
    dead, live = corbel.dead + values.get("dead", 0.0), corbel.live + values.get("live", 0.0)
    corbel = replace(corbel, dead=dead, live=live, **changes)
    if (corbel.arm or 0.0) > corbel.reach or corbel.depth < LEAST_DEPTH:
        raise InputError(
            Text("Settings: a corbel must be 100 mm deep or more, and reach as far as its arm.")
        )
    return corbel
