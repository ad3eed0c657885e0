"""The connections of precast members: those that are stated, and those that the code checks."""

from collections import defaultdict
from collections.abc import Iterator
from dataclasses import replace
from typing import Any

import shapely

from ifcslab.applying.scope import Scope
from slabengine.codes.code import Code
from slabengine.model import Building, Material
from slabengine.model.connections import PrecastConnection
from slabengine.text import Text


def with_precast_connections(building: Building, scope: Scope, code: Code) -> Building:
    """Of two entries for one element, the later's keys hold. Raises ``InputError``."""
    by_code = _precast_beams(building) if code.precast.connection_factor else []
    if not (by_code or scope.settings.precast_connections):
        return building
    possible = list(_possible(building))
    stated: dict[str, dict[str, Any]] = {name: {} for name in by_code}
    stated |= _stated(scope, [each.id for each in possible])
    parts = (replace(each, **stated[each.id]) for each in possible if each.id in stated)
    return replace(building, parts=(*building.parts, *parts))


def _precast_beams(building: Building) -> list[str]:
    return [beam.id for floor in building.floors for beam in floor.beams if beam.precast]


def _stated(scope: Scope, possible: list[str]) -> dict[str, dict[str, Any]]:
    """The values for each element that an entry selects."""
    stated: dict[str, dict[str, Any]] = defaultdict(dict)
    thing = Text("concrete beam, column or wall")
    for number, entry in enumerate(scope.settings.precast_connections, 1):
        values = {key: x for key, x in entry.given().items() if key not in entry.selectors}
        for name in scope.elements_of(entry, f"precast_connections[{number}]", possible, thing):
            stated[name] |= values
    return stated


def _possible(building: Building) -> Iterator[PrecastConnection]:
    """One for each concrete beam of each floor, and for each storey of a column or wall."""
    for floor in building.floors:
        concrete = (x for x in floor.beams if x.material == Material.CONCRETE and not x.is_wall)
        to_world: Any = floor.placement.to_world  # it works on arrays too
        for beam in {beam.id: beam for beam in concrete}.values():
            yield PrecastConnection(
                id=beam.id,
                outline=shapely.transform(beam.outline, to_world, interleaved=False),
                bottom=floor.elevation + beam.top - beam.depth,
                top=floor.elevation + beam.top,
                floor=floor.name,
                placement=floor.placement,
                concrete=beam.concrete,
            )
    for member in building.members:
        if member.material == Material.CONCRETE:
            same = ("id", "outline", "bottom", "top", "floor", "placement", "concrete")
            yield PrecastConnection(**{name: getattr(member, name) for name in same})
