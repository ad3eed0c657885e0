"""Classes of exposure on a floor's concrete, and the strength and cover that they imply.

Only what nobody stated is raised to meet a class. What is stated and falls short fails its check.
"""

import math
from collections.abc import Mapping
from dataclasses import dataclass, field, replace
from typing import Any

from ifcslab.applying.scope import Scope, identity
from slabengine.codes.code import Code
from slabengine.model import Column, Concrete, Floor, Material
from slabengine.text import Text
from slabengine.units import MM, Dim, Quantity

COVER_STEP = 5 * MM


@dataclass
class _FloorExposure:
    """Gives each element its own classes, or else its floor's."""

    scope: Scope
    of_floor: tuple[str, ...]
    notes: list[Text] = field(default_factory=list)

    def concrete(self, element: str, concrete: Concrete) -> Concrete:
        settings, info = self.scope.settings, self.scope.reading.elements.get(element)
        own = settings.for_element(*identity(info)).exposure if info else None
        classes = settings.exposure_classes(own or self.of_floor)
        least = settings.practice.least_fc(classes)
        if info and info.guessed_fc and concrete.fc < least:
            concrete = replace(concrete, fc=least)
            self.notes.append(
                Text(
                    "In exposure {exposure} the assumed f'c is raised to {fc}, the least allowed.",
                    exposure=classes,
                    fc=Quantity(least, Dim.STRESS),
                )
            )
        return replace(concrete, exposure=classes)

    def member(self, member: Any) -> Any:
        """A region, beam or wall."""
        if getattr(member, "material", Material.CONCRETE) != Material.CONCRETE:
            return member
        return replace(member, concrete=self.concrete(member.id, member.concrete))

    def column(self, column: Column) -> Column:
        if column.material != Material.CONCRETE:
            return column
        concrete = self.concrete(column.id, column.below.concrete)
        return replace(column, below=replace(column.below, concrete=concrete))


def with_exposure(floor: Floor, scope: Scope, stated: Mapping[str, Any]) -> Floor:
    if "exposure" not in stated and not any(entry.exposure for entry in scope.settings.elements):
        return floor
    exposed = _FloorExposure(scope, stated.get("exposure", ()))
    floor = replace(
        floor,
        regions=tuple(map(exposed.member, floor.regions)),
        beams=tuple(map(exposed.member, floor.beams)),
        walls=tuple(map(exposed.member, floor.walls)),
        columns=tuple(map(exposed.column, floor.columns)),
    )
    return replace(floor, assumptions=(*floor.assumptions, *dict.fromkeys(exposed.notes)))


def assumed_cover(floor: Floor, code: Code, bar: float, beam: bool) -> float:
    """The code's usual cover, or what the most exposed of the slabs or of the beams needs."""
    usual = code.practice.defaults.beam_cover if beam else code.practice.defaults.cover
    concretes = {part.concrete for part in (floor.beams if beam else floor.regions)}
    bar = bar if beam else max((bar, *_stated_diameters(floor)))
    needed = [code.least_cover(each, bar, beam) for each in concretes if each.exposure]
    return max((usual, *(math.ceil(each / COVER_STEP - 1e-6) * COVER_STEP for each in needed)))


def _stated_diameters(floor: Floor) -> list[float]:
    if floor.given_bars is None:
        return []
    mats, extras = floor.given_bars.mats, floor.given_bars.extras
    return [each.diameter for each in mats] + [each.diameter for each in extras]
