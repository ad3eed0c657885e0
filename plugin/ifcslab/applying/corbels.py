"""The entries of ``[[corbels]]``, on the corbels that were read or as new ones."""

from collections import defaultdict
from dataclasses import replace
from typing import Any

from shapely import Polygon

from ifcslab.applying.scope import Scope, identity, none_together, require_names
from ifcslab.errors import InputError
from ifcslab.settings.schema.corbels import CorbelSettings
from slabengine.model import Building, BuildingMember, Material, Placement
from slabengine.model.corbels import Corbel
from slabengine.model.member_design import GivenSet
from slabengine.text import Text

LEAST_DEPTH = 0.1


def with_stated_corbels(building: Building, scope: Scope) -> Building:
    """Stated loads also go down the column or wall. Raises ``InputError`` for a bad entry."""
    if not scope.settings.corbels:
        return building
    corbels: dict[str, list[Corbel]] = defaultdict(list)
    for part in building.parts:
        if isinstance(part, Corbel):
            corbels[part.id].append(part)
    stated: dict[str, dict[str, Any]] = defaultdict(dict)
    members = {m.id: m for m in reversed(building.members) if m.material == Material.CONCRETE}
    for number, entry in enumerate(scope.settings.corbels, 1):
        label = f"corbels[{number}]"
        for element in _selected(entry, label, scope, [*(members if entry.width else corbels)]):
            stated[element] |= entry.values()
    for element, values in stated.items():
        own = corbels[element] or [_new(members[element], values)]
        corbels[element] = [_as_stated(each, values) for each in own]
    uprights = [
        replace(
            each,
            weight=each.weight + len(corbels[each.id]) * stated[each.id].get("dead", 0.0),
            live=each.live + len(corbels[each.id]) * stated[each.id].get("live", 0.0),
        )
        for each in building.uprights
    ]
    others = (part for part in building.parts if not isinstance(part, Corbel))
    parts = (*others, *(each for own in corbels.values() for each in own))
    return replace(building, parts=parts, uprights=tuple(uprights))


def _selected(entry: CorbelSettings, label: str, scope: Scope, possible: list[str]) -> list[str]:
    elements = scope.reading.elements
    keys = ("global_id", "name", "storey", "material")
    require_names(label, entry, {k: {getattr(e, k): None for e in elements.values()} for k in keys})
    chosen = [e for e in possible if e in elements and entry.fits(*identity(elements[e]))]
    if not chosen:
        thing = Text("concrete column or wall") if entry.width else Text("element with a corbel")
        raise none_together(label, entry, thing)
    return chosen


def _new(member: BuildingMember, values: dict[str, Any]) -> Corbel:
    """It is shown at the head of the element's lowest storey, on its +x side."""
    _, low, face, high = member.section.bounds
    axes = Placement(member.placement.to_world(face, (low + high) / 2), member.placement.angle)
    reach, half = values["reach"], values["width"] / 2
    corners = ((0, -half), (reach, -half), (reach, half), (0, half))
    return Corbel(
        id=member.id,
        outline=Polygon([axes.to_world(*corner) for corner in corners]),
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
