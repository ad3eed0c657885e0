"""Tells apart different elements that share a GlobalId, in one file or in several."""

from collections import Counter, defaultdict
from collections.abc import Callable, Iterator, Mapping, Sequence
from functools import cache

import ifcopenshell
from ifcopenshell import entity_instance

from ifcslab.reading.entities.bodies import Bodies
from ifcslab.reading.entities.copies import same_place
from ifcslab.reading.entities.elements import READ_CLASSES
from ifcslab.reading.geometry.prisms import Solid

MARK = "~"  # between a GlobalId and the number of its second, third... element
_Entity = tuple[int, int]  # the index of its file, and its number there


def global_id_of(element_id: str) -> str:
    """The GlobalId that an element of the results has in its file."""
    return element_id.partition(MARK)[0]


def aliases_of(ifc_files: Sequence[ifcopenshell.file]) -> list[dict[int, str]]:
    """For each file, the ids by entity number of the elements that cannot go by their GlobalId.

    An element that another file repeats in the same place is one element, with one id.
    """
    bodies = cache(lambda index: Bodies(ifc_files[index]))

    @cache
    def solid(index: int, number: int) -> Solid | None:
        entity = ifc_files[index].by_id(number)
        if not any(map(entity.is_a, (*READ_CLASSES, "IfcOpeningElement", "IfcSpace"))):
            return None
        return bodies(index).solid(entity, plain_only=entity.is_a("IfcBuildingElementProxy"))

    def may_be_one(first: _Entity, second: _Entity) -> bool:
        one, other = solid(*first), solid(*second)
        return one is None or other is None or same_place(one, other)

    aliases: list[dict[int, str]] = [{} for _ in ifc_files]
    for global_id, sharers in _sharers(ifc_files).items():
        for (index, number), place in zip(
            sharers, _element_numbers(sharers, may_be_one), strict=True
        ):
            if place:
                aliases[index][number] = f"{global_id}{MARK}{place + 1}"
    return aliases


def _element_numbers(
    sharers: Sequence[_Entity], may_be_one: Callable[[_Entity, _Entity], bool]
) -> Iterator[int]:
    """For each entity of one GlobalId, which element it is, from 0. A file has an element once."""
    elements: list[dict[int, int]] = []  # each as its entity's number in each file
    for index, number in sharers:
        others = (x for x in enumerate(elements) if index not in x[1]) if index else ()
        same = (n for n, x in others if may_be_one(next(iter(x.items())), (index, number)))
        if (place := next(same, len(elements))) == len(elements):
            elements.append({})
        elements[place][index] = number
        yield place


def rename(ifc: ifcopenshell.file, ids: Mapping[int, str]) -> None:
    """Set the GlobalIds of products, by their numbers. ``by_guid`` is of no use afterwards."""
    for product in ifc.by_type("IfcProduct") if ids else ():
        if product.id() in ids:
            product.GlobalId = ids[product.id()]


def _sharers(ifc_files: Sequence[ifcopenshell.file]) -> dict[str, list[tuple[int, int]]]:
    """The file and number of each element whose GlobalId is not its alone."""
    found = [(i, e[0], e.id()) for i, ifc in enumerate(ifc_files) for e in _elements(ifc)]
    counts = Counter(global_id for _, global_id, _ in found)
    sharers = defaultdict(list)
    for index, global_id, number in sorted(x for x in found if counts[x[1]] > 1):
        sharers[global_id].append((index, number))
    return sharers


def _elements(ifc: ifcopenshell.file) -> list[entity_instance]:
    classes = ("IfcElement", "IfcSpace", "IfcStructuralMember")
    return [element for name in classes for element in ifc.by_type(name)]
