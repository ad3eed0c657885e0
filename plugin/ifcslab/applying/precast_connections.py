"""The connections of precast members: those that are stated, and those that the code checks."""

from collections import defaultdict
from collections.abc import Iterator
from dataclasses import replace
from typing import Any

import shapely

from ifcslab.applying.scope import Scope, identity, none_together, require_names
from slabengine.codes.code import Code
from slabengine.model import Building, Material
from slabengine.model.connections import PrecastConnection
from slabengine.text import Text


def with_precast_connections(building: Building, scope: Scope, code: Code) -> Building:
    """Of two entries for one element, the later's keys hold. Raises ``InputError``."""
    beams = (beam for floor in building.floors for beam in floor.beams)
    stated: dict[str, dict[str, Any]] = defaultdict(dict)
    if code.precast.connection_factor:
        stated |= {beam.id: {} for beam in beams if beam.precast}
    if not (stated or scope.settings.precast_connections):
        return building
    possible, elements = list(_possible(building)), scope.reading.elements
    keys = ("global_id", "name", "storey", "material")
    for number, entry in enumerate(scope.settings.precast_connections, 1):
        label = f"precast_connections[{number}]"
        known = {key: {getattr(each, key): None for each in elements.values()} for key in keys}
        require_names(label, entry, known)
        names = (each.id for each in possible if each.id in elements)
        if not (chosen := [name for name in names if entry.fits(*identity(elements[name]))]):
            raise none_together(label, entry, Text("concrete beam, column or wall"))
        values = {key: x for key, x in entry.given().items() if key not in entry.selectors}
        stated |= {name: stated[name] | values for name in chosen}
    parts = (replace(each, **stated[each.id]) for each in possible if each.id in stated)
    return replace(building, parts=(*building.parts, *parts))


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
