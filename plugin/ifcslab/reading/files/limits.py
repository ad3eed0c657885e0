"""Refuses a model whose entities form a cycle, nest too deeply or unfold into too much."""

from collections.abc import Iterator, Sequence
from typing import NamedTuple

import ifcopenshell
import numpy as np
from ifcopenshell import entity_instance

from ifcslab.errors import InputError
from ifcslab.reading.files.references import Numbers, References, unfold
from slabengine.text import Text

MAX_BRACKETS = 32
MAX_NUMBER = 2**31 - 1
MAX_NESTING = 500


class Expansion(NamedTuple):
    """The most that a shape may unfold into, with every mapped or shared part repeated."""

    solids: int
    entities: int  # each point of a list counts as one


MAX_OF_STRUCTURE = Expansion(solids=5_000, entities=5_000_000)
MAX_OF_ELEMENT = Expansion(solids=100_000, entities=50_000_000)
MAX_OF_MODEL = Expansion(solids=5_000_000, entities=2_000_000_000)

_STRUCTURE = (
    "IfcSlab", "IfcColumn", "IfcBeam", "IfcWall", "IfcFooting", "IfcOpeningElement", "IfcSpace",
)  # fmt: skip
_SOLIDS = (
    "IfcSolidModel", "IfcCsgPrimitive3D", "IfcHalfSpaceSolid", "IfcFaceBasedSurfaceModel",
    "IfcShellBasedSurfaceModel", "IfcTessellatedFaceSet",
)  # fmt: skip
_WHOLE_AND_PARTS = ("IfcRelAggregates", "IfcRelNests", "IfcRelVoidsElement")


def refuse_unparsable(references: References, model: object) -> None:
    """What the parser itself cannot take."""
    if references.brackets > MAX_BRACKETS:
        raise InputError(
            Text(
                "The model {model} is damaged: its brackets nest {brackets:,} deep, and the limit "
                "is {limit}.",
                model=str(model),
                brackets=references.brackets,
                limit=MAX_BRACKETS,
            )
        )
    if references.numbers.max(initial=0) > MAX_NUMBER:
        raise InputError(
            Text(
                "The model {model} numbers an entity above the limit of {limit:,}.",
                model=str(model),
                limit=MAX_NUMBER,
            )
        )


def refuse_past_limits(ifc: ifcopenshell.file, references: References, model: object) -> None:
    """Raises ``InputError`` with the entity at fault. No geometry is built."""
    try:
        _refuse_past_limits(ifc, references, model)
    except KeyError as error:  # the parser read an entity where the text holds a name or a comment
        raise InputError(
            Text(
                "The model {model} is damaged: its IFC syntax is not valid (before #{number}).",
                model=str(model),
                number=error.args[0],
            )
        ) from None


def _refuse_past_limits(ifc: ifcopenshell.file, references: References, model: object) -> None:
    weights = np.zeros((len(references.numbers), 2), order="F")
    weights[references.places([each.id() for each in _of_classes(ifc, _SOLIDS)]), 0] = 1
    weights[:, 1] = references.lists
    links = np.array([references.places(numbers) for numbers in _implied_links(ifc)])
    # The two sides of a space boundary rightly refer to each other.
    boundaries = references.places([each.id() for each in ifc.by_type("IfcRelSpaceBoundary")])
    kept = ~np.isin(references.users, boundaries)
    own = unfold(references.users[kept], references.used[kept], weights, MAX_NESTING)
    for found in (own, unfold(links[0], links[1], weights, MAX_NESTING)):
        if found.in_cycle is not None:
            entity = _named(ifc, references.numbers[found.in_cycle])
            raise InputError(
                Text(
                    "The model {model} holds a cycle: {entity} is defined in terms of itself. "
                    "Mend it there, and export the model again.",
                    model=str(model),
                    entity=entity,
                )
            )
        if found.too_deep is not None:
            entity = _named(ifc, references.numbers[found.too_deep])
            raise InputError(
                Text(
                    "The model {model} is nested too deeply: {entity} rests on a chain of more "
                    "than {limit} entities, which is the limit.",
                    model=str(model),
                    entity=entity,
                    limit=MAX_NESTING,
                )
            )
    for classes, most in ((_STRUCTURE, MAX_OF_STRUCTURE), (("IfcProduct",), MAX_OF_ELEMENT)):
        places = references.places([each.id() for each in _of_classes(ifc, classes)])
        sizes = own.totals[places]
        for index in np.flatnonzero((sizes > most).any(axis=1))[:1]:
            _refuse_size(model, _named(ifc, references.numbers[places[index]]), sizes[index], most)
    _refuse_size(model, Text("its geometry"), sizes.sum(axis=0), MAX_OF_MODEL)


def _refuse_size(model: object, what: str, sizes: Numbers, most: Expansion) -> None:
    kinds = Text("solids"), Text("entities and points")
    for size, limit, things in zip(sizes, most, kinds, strict=True):
        if size > limit:
            count = f"{size:,.0f}" if size < 1e15 else Text("countless")
            raise InputError(
                Text(
                    "The model {model} expands too far: {what} unfolds into {count} {things}, and "
                    "the limit is {limit:,}. Simplify it, or leave it out of the export.",
                    model=str(model),
                    what=what,
                    count=count,
                    things=things,
                    limit=limit,
                )
            )


def _of_classes(ifc: ifcopenshell.file, classes: Sequence[str]) -> Iterator[entity_instance]:
    for name in classes:
        if (name, ifc.schema) != ("IfcTessellatedFaceSet", "IFC2X3"):
            yield from ifc.by_type(name)


def _implied_links(ifc: ifcopenshell.file) -> tuple[list[int], list[int]]:
    """Links that are followed backwards: a whole to its parts, and a placement to its grid's."""
    pairs = [
        (whole, part)
        for relation in _of_classes(ifc, _WHOLE_AND_PARTS)
        for whole in _numbers(relation, 4)
        for part in _numbers(relation, 5)
    ]
    if ifc.by_type("IfcGridPlacement"):
        pairs += _grid_links(ifc)
    return [user for user, _ in pairs], [used for _, used in pairs]


def _grid_links(ifc: ifcopenshell.file) -> list[tuple[int, int]]:
    pairs = []
    for each in _of_classes(ifc, ("IfcObjectPlacement", "IfcVirtualGridIntersection")):
        pairs += [(each.id(), used.id()) for used in ifc.traverse(each, 1)[1:] if used.id()]
    for grid in ifc.by_type("IfcGrid"):
        axes = [axis for index in (7, 8, 9) for axis in _numbers(grid, index)]
        pairs += [(axis, place) for axis in axes for place in _numbers(grid, 5)]
    return pairs


def _numbers(entity: entity_instance, index: int) -> list[int]:
    """The entities in an attribute that holds none, one or a list."""
    items = value if isinstance(value := entity[index], tuple) else (value,)
    return [item.id() for item in items if isinstance(item, entity_instance) and item.id()]


def _named(ifc: ifcopenshell.file, number: int) -> str:
    try:
        entity = ifc.by_id(int(number))
        name = entity.is_a("IfcRoot") and (entity.Name or entity.GlobalId)
    except RuntimeError:
        return f"#{number}"
    return f"{entity.is_a()} #{number}" + (f' "{name}"' if name else "")
