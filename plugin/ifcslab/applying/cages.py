"""The bars that the settings state in columns, walls and footings."""

from collections.abc import Iterator
from dataclasses import replace

from ifcslab.applying.scope import Scope, identity
from ifcslab.errors import InputError
from ifcslab.settings.schema.callouts import BarCallout
from slabengine.codes.code import Code
from slabengine.model import Building
from slabengine.model.member_design import GivenCage, GivenSet
from slabengine.text import Text


def with_member_steel(building: Building, scope: Scope, code: Code) -> Building:
    """With the stated bars, and the steel and cover of the members that belong to no floor."""
    settings, usual = scope.settings, code.practice.defaults
    return replace(
        building,
        cages=(*building.cages, *_stated(scope)),
        steel=replace(building.steel, fy=settings.materials.fy or usual.fy),
        cover=settings.reinforcement.beam_cover or usual.beam_cover,
    )


def _stated(scope: Scope) -> Iterator[GivenCage]:
    if not any(entry.bars or entry.ties or entry.tie_legs for entry in scope.settings.elements):
        return
    for global_id, info in scope.reading.elements.items():
        values = scope.settings.for_element(*identity(info))
        if values.tie_legs and not values.ties:
            raise InputError(
                Text("Settings: tie_legs needs ties, which {name} lacks.", name=info.name)
            )
        if values.bars or values.ties:
            bars = tuple(map(_given, values.bars or ()))
            ties = values.ties and _given(values.ties)._replace(legs=values.tie_legs)
            yield GivenCage(global_id, bars, ties)


def _given(bars: BarCallout) -> GivenSet:
    return GivenSet(bars.diameter, bars.number, bars.spacing)
