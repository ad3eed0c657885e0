"""Which elements, floors and spaces an entry of the settings is for."""

import re
from functools import cache
from typing import Any, ClassVar, Self

from pydantic import model_validator

from ifcslab.settings.fields import Coordinate, Names, SettingsTable, fold
from slabengine.text import Text

ELEVATION_TOLERANCE = 0.05


def matches(patterns: tuple[str, ...], *names: str) -> bool:
    """Whether any pattern fits any name. No pattern at all fits everything."""
    return not patterns or any(_fits(pattern, name) for pattern in patterns for name in names)


@cache
def _fits(pattern: str, name: str) -> bool:
    """``*`` stands for any text; case and accents do not count."""
    first, *rest = fold(pattern).split("*")
    if not rest:
        return first == fold(name)
    # Atomic groups keep many stars from taking exponential time.
    middle = "".join(f"(?>.*?{re.escape(part)})" for part in rest[:-1])
    return bool(re.fullmatch(f"{re.escape(first)}{middle}.*{re.escape(rest[-1])}", fold(name)))


class Entry(SettingsTable):
    """One of a list of tables: selectors, and what is said of the things that they select."""

    selectors: ClassVar[tuple[str, ...]]

    @model_validator(mode="after")
    def _says_something(self) -> Self:
        if not self.values():
            raise ValueError(Text("this entry selects, but sets no value"))
        return self

    def values(self) -> dict[str, Any]:
        return {key: value for key, value in self.given().items() if key not in self.selectors}


class OnFloors(Entry):
    """An entry for the floors that fit every selector that it gives."""

    selectors: ClassVar[tuple[str, ...]] = ("storey", "floor", "elevation", "slab")

    storey: Names = ()
    floor: Names = ()
    elevation: Coordinate | None = None
    slab: Names = ()  # GlobalIds

    def fits(self, storey: str, floor: str, elevation: float, slabs: tuple[str, ...]) -> bool:
        return (
            matches(self.storey, storey)
            and matches(self.floor, floor)
            and (self.elevation is None or abs(self.elevation - elevation) <= ELEVATION_TOLERANCE)
            and (not self.slab or not set(self.slab).isdisjoint(slabs))
        )


class OnElements(Entry):
    """An entry for the elements that fit every selector that it gives."""

    selectors: ClassVar[tuple[str, ...]] = ("global_id", "name", "storey", "material", "ifc_class")

    global_id: Names = ()
    name: Names = ()
    storey: Names = ()
    material: Names = ()
    ifc_class: Names = ()

    def fits(self, global_id: str, name: str, storey: str, material: str, ifc_class: str) -> bool:
        family = re.sub("(Standard|Elemented)Case$", "", ifc_class)
        return (
            (not self.global_id or global_id in self.global_id)
            and matches(self.name, name)
            and matches(self.storey, storey)
            and matches(self.material, material)
            and matches(self.ifc_class, ifc_class, family)
        )


class OnSpaces(Entry):
    """An entry for the spaces that fit every selector that it gives."""

    selectors: ClassVar[tuple[str, ...]] = ("global_id", "name", "storey")

    global_id: Names = ()
    name: Names = ()  # a space's name or long name
    storey: Names = ()

    def fits(self, global_id: str, name: str, long_name: str, storey: str) -> bool:
        return (
            (not self.global_id or global_id in self.global_id)
            and matches(self.name, name, long_name)
            and matches(self.storey, storey)
        )
