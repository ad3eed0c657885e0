"""Which floors and elements each entry of the settings reaches. Reaching none is an error."""

import json
from collections.abc import Iterable, Mapping, Sequence
from dataclasses import dataclass, field
from functools import cached_property
from typing import Any, TypeVar

from ifcslab.errors import InputError
from ifcslab.reading.reading import ElementInfo, Reading
from ifcslab.settings.fields import nearest
from ifcslab.settings.schema import Settings
from ifcslab.settings.selectors import Entry, OnElements, OnFloors, matches
from slabengine.model import Floor
from slabengine.text import Text

E = TypeVar("E", bound=OnFloors)
USE_KEYS = (
    "sustained_live_share", "fragile_partitions", "construction_load", "loading_age",
    "partition_age",
)  # fmt: skip
_ROLES_OF_KEYS = {
    "position": ("column",),
    "bars": ("column", "wall", "footing", "ground", "partition", "load"),
    "foundation": ("footing", "ground"),
    "ties": ("column", "wall", "partition"),
    "tie_legs": ("column", "wall", "partition"),
    "diaphragm": ("slab",),
    "plain": ("wall",),
    "pipes": ("column", "wall", "beam"),
    "ribs": ("slab", "drop"),
    "precast": ("slab",),
    "exposure": ("slab", "drop", "beam", "column", "wall", "footing"),
    "live": ("slab", "drop"),
    "occupancy": ("slab", "drop"),
    "superimposed_dead": ("slab", "drop"),
}


def no_match(what: str, cause: str) -> InputError:
    return InputError(Text("Settings: {what} matches nothing: {cause}", what=what, cause=cause))


def not_among(key: str, value: str, known: Iterable[str]) -> str:
    """Says that no name fits a value, and which are there."""
    names = [name for name in dict.fromkeys(known) if name]
    start = Text('there is no {key} "{value}"', key=key, value=value)
    if close := nearest(value, names):
        return Text('{start}; did you mean "{close}"?', start=start, close=close)
    listed = ", ".join(f'"{name}"' for name in names[:12]) + (", ..." if len(names) > 12 else "")
    if names and key != "GlobalId":
        return Text("{start}; there are {listed}.", start=start, listed=listed)
    return Text("{start}.", start=start)


def require_names(label: str, entry: Entry, known: Mapping[str, Iterable[str]]) -> None:
    """Raises ``InputError`` if any one name in an entry's selectors matches nothing."""
    for key, names in known.items():
        for pattern in getattr(entry, key):
            if key in ("global_id", "slab"):
                if pattern not in names:
                    raise no_match(label, not_among("GlobalId", pattern, names))
            elif not matches((pattern,), *names):
                raise no_match(label, not_among(key, pattern, names))


def none_together(label: str, entry: Entry, thing: str) -> InputError:
    selectors = ", ".join(
        f"{key} = {json.dumps(value, ensure_ascii=False)}"
        for key, value in entry.given(*entry.selectors).items()
    )
    if not selectors:
        return no_match(label, Text("no {thing} fits it.", thing=thing))
    return no_match(label, Text("no {thing} fits {selectors}.", thing=thing, selectors=selectors))


def identity(info: ElementInfo) -> tuple[str, str, str, str, str]:
    """What selectors see of an element."""
    return info.global_id, info.name, info.storey, info.material, info.ifc_class


@dataclass
class Scope:
    """The settings, and the building that they are put on."""

    reading: Reading
    settings: Settings
    floors: tuple[Floor, ...] = field(init=False)

    def __post_init__(self) -> None:
        self.floors = self.reading.building.floors

    def storey(self, floor: Floor) -> str:
        return self.reading.storeys.get(floor.name, "")

    def selects(self, entry: OnFloors, floor: Floor) -> bool:
        return entry.fits(self.storey(floor), floor.name, floor.elevation, floor.slab_ids)

    def floors_of(self, entry: OnFloors, label: str) -> list[Floor]:
        """The floors that an entry selects: at least one."""
        known = {
            "storey": [self.storey(floor) for floor in self.floors],
            "floor": [floor.name for floor in self.floors],
            "slab": [slab for floor in self.floors for slab in floor.slab_ids],
        }
        require_names(label, entry, known)
        if floors := [floor for floor in self.floors if self.selects(entry, floor)]:
            return floors
        raise none_together(label, entry, Text("suspended floor"))

    def each(self, entries: Sequence[E], section: str) -> list[tuple[E, str, list[Floor]]]:
        """Each entry, with what to call it and its floors."""
        labels = [f"{section}[{number}]" for number in range(1, len(entries) + 1)]
        return [(e, at, self.floors_of(e, at)) for e, at in zip(entries, labels, strict=True)]

    def stated(self, floor: Floor) -> dict[str, Any]:
        """A floor's settings: the building's, overridden by each ``[[floors]]`` entry that selects
        it."""
        settings = self.settings
        values = (
            settings.materials.given("fy", "exposure")
            | settings.loads.given("live_reduction", *USE_KEYS)
            | settings.reinforcement.given()
            | settings.punching.given()
        )
        for entry in settings.floors:
            if self.selects(entry, floor):
                values |= entry.values()
        return values

    def named(self, patterns: Sequence[str], ids: Iterable[str]) -> tuple[str, ...]:
        """Those of these elements that one of the GlobalIds or names stands for."""
        elements = self.reading.elements
        return tuple(
            element
            for element in dict.fromkeys(ids)
            if element in patterns
            or (element in elements and matches(tuple(patterns), elements[element].name))
        )

    def require_named(self, label: str, kind: str, patterns: Sequence[str], ids: list[str]) -> None:
        for pattern in patterns:
            if not self.named((pattern,), ids):
                names = [self.reading.elements[i].name for i in ids if i in self.reading.elements]
                cause = not_among(kind, pattern, [*names, *ids])
                raise no_match(label, Text("under its floors {cause}", cause=cause))

    def require_element_names(self, label: str, entry: Entry) -> None:
        """Raises ``InputError`` if a name in an entry's selectors is that of no element."""
        require_names(label, entry, self._element_names)

    @cached_property
    def _element_names(self) -> dict[str, dict[str, None]]:
        elements = self.reading.elements.values()
        return {
            key: {getattr(info, key): None for info in elements}
            for key in ("global_id", "name", "storey", "material")
        }

    def elements_of(
        self, entry: OnElements, label: str, ids: Iterable[str], thing: str
    ) -> list[str]:
        """Those of these elements, each a ``thing``, that an entry selects: at least one."""
        self.require_element_names(label, entry)
        elements = self.reading.elements
        if chosen := [x for x in ids if x in elements and entry.fits(*identity(elements[x]))]:
            return chosen
        raise none_together(label, entry, thing)

    def require_elements(self) -> None:
        """Every entry of ``[[elements]]`` must reach an element that its keys apply to."""
        elements = list(self.reading.elements.values())
        for number, entry in enumerate(self.settings.elements, 1):
            label = f"elements[{number}]"
            self.require_element_names(label, entry)
            roles = {info.role for info in elements if entry.fits(*identity(info))}
            if not roles:
                raise none_together(label, entry, Text("element"))
            for key in entry.given(*_ROLES_OF_KEYS):
                if roles.isdisjoint(_ROLES_OF_KEYS[key]):
                    role, found = _ROLES_OF_KEYS[key][0], ", ".join(sorted(roles))
                    raise no_match(
                        label,
                        Text(
                            "{key} is for a {role}, and it selects only: {found}.",
                            key=key,
                            role=role,
                            found=found,
                        ),
                    )
