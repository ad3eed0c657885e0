"""Floors that are equal but for their ids, name and elevation, and so are solved once."""

import hashlib
import io
import pickle
import re
from collections import Counter
from collections.abc import Iterator, Mapping, Sequence
from dataclasses import fields, is_dataclass, replace
from enum import Enum
from typing import Any

import numpy as np
import shapely

from slabengine.live_reduction import has_reducible_load
from slabengine.model import Floor
from slabengine.results import FloorResult
from slabengine.text import Text

# An id in the form of an IFC GlobalId can be found inside a key or a sentence. Other ids cannot
# be told from words, so floors that differ in them are solved apart.
_ID = re.compile(r"(?<![\w$])[0-3][\w$]{21}(?![\w$])", re.ASCII)
DIGITS = 9  # numbers that agree to this many decimals differ by round-off


def spelled_out(value: Any, digits: int | None = None) -> str:
    """All that a value holds, as text that is the same from run to run."""
    if isinstance(value, np.generic | np.ndarray):
        value = value.tolist()
    if isinstance(value, Text):
        value = value.template, value.values
    if isinstance(value, float):
        return repr(value if digits is None else round(value, digits) + 0.0)
    if value is None or isinstance(value, str | int | Enum):
        return repr(value)
    if isinstance(value, tuple | list | set | frozenset | Mapping):
        return _spelled_items(value, digits)
    if isinstance(value, shapely.Geometry):
        return _shape_digest(value, digits)
    kind = type(value)
    return f"{kind.__module__}.{kind.__qualname__}{spelled_out(_attributes(value), digits)}"


def _spelled_items(items: Any, digits: int | None) -> str:
    """A sequence in brackets; a mapping, or a set in order, in braces."""
    if isinstance(items, tuple | list):
        form = "({})"
    else:
        form, items = "{{{}}}", items.items() if isinstance(items, Mapping) else sorted(items)
    return form.format(",".join([spelled_out(item, digits) for item in items]))


def _shape_digest(shape: Any, digits: int | None) -> str:
    if digits is not None:
        shape = shapely.transform(shape, lambda points: points.round(digits) + 0.0)
    return hashlib.sha256(shape.wkb).hexdigest()


def _attributes(value: Any) -> object:
    if is_dataclass(value):
        return [getattr(value, field.name) for field in fields(value)]
    return vars(value) if hasattr(value, "__dict__") else repr(value)


def group_identical(floors: Sequence[Floor]) -> list[list[Floor]]:
    """The floors in groups of identical ones, in the order given."""
    areas = Counter(round(floor.outline.area, 3) for floor in floors)
    groups: dict[str | int, list[Floor]] = {}
    for number, floor in enumerate(floors):
        # A copy is given its own floor, which would lack the reduction of its live load.
        alone = areas[round(floor.outline.area, 3)] == 1 or has_reducible_load(floor)
        groups.setdefault(number if alone else _anonymous(floor)[0], []).append(floor)
    return list(groups.values())


def copied_results(result: FloorResult, others: Sequence[Floor]) -> Iterator[FloorResult]:
    """A copy of a floor's result for each floor identical to it, with that floor's own ids."""
    if not others:
        return
    ids, stream = _anonymous(result.floor)[1], io.BytesIO()
    _Original(stream, result.floor).dump(result)
    for other in others:
        stream.seek(0)
        own = dict(zip(ids, _anonymous(other)[1], strict=True))
        if result.floor.tendons:  # designed ones are the same in every copy
            tendons = other.tendons or result.floor.tendons
            other = replace(other, tendons=tendons, prestress=result.floor.prestress)
        yield _Copy(stream, other, own).load()


def _anonymous(floor: Floor) -> tuple[str, list[str]]:
    """A floor spelled out with numbers for its ids, and those ids."""
    numbers: dict[str, int] = {}
    text = spelled_out(replace(floor, name="", elevation=0.0), DIGITS)
    text = _ID.sub(lambda found: f"<{numbers.setdefault(found[0], len(numbers))}>", text)
    return text, list(numbers)


class _Original(pickle.Pickler):
    """Leaves the floor, and every string that holds an id, for each copy to fill in."""

    def __init__(self, stream: io.BytesIO, floor: Floor) -> None:
        super().__init__(stream, pickle.HIGHEST_PROTOCOL)
        self._floor = floor

    def persistent_id(self, value: Any) -> str | None:
        if type(value) is str:
            return value if _ID.search(value) else None
        return "floor" if value is self._floor else None


class _Copy(pickle.Unpickler):
    def __init__(self, stream: io.BytesIO, floor: Floor, ids: dict[str, str]) -> None:
        super().__init__(stream)
        self._floor, self._ids = floor, ids

    def persistent_load(self, left: str) -> Floor | str:
        if left == "floor":
            return self._floor
        return _ID.sub(lambda found: self._ids.get(found[0], found[0]), left)
