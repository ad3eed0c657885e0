"""Floors that no concrete column or wall holds."""

from collections.abc import Iterable, Mapping, Sequence

from slabengine.errors import CannotAnalyse
from slabengine.lateral.levels import PlacedFloor
from slabengine.lateral.mass import Lumps
from slabengine.model import Upright
from slabengine.text import Text

MOST_UNHELD = 0.1  # the share of the weight that may be in such floors


def not_held(floors: Iterable[PlacedFloor]) -> CannotAnalyse:
    names = tuple(floor.name for floor in floors)
    return CannotAnalyse(
        Text("No concrete column or wall holds {floors} against sway.", floors=names)
    )


def leave_out_unheld(
    lumps: Lumps, uprights: Mapping[str, Upright], base: float | None
) -> list[Text]:
    """Takes them out of ``lumps``, and gives their weight to the nearest floors.

    Raises ``CannotAnalyse`` if they are heavy, or if concrete columns or walls stand on them.
    """
    held = [floor for floor in lumps if floor.concrete_ids]
    if not held:
        raise CannotAnalyse(Text("The building has no concrete columns or walls to resist sway."))
    weights = _weights_above(lumps, base)
    unheld = [floor for floor in weights if floor not in held]
    heavy = sum(map(weights.__getitem__, unheld)) > MOST_UNHELD * sum(weights.values())
    if heavy or _carry_concrete(unheld, held, uprights):
        raise not_held(unheld)
    for floor in unheld:
        lumps[min(held, key=floor.distance)] += lumps[floor]
    for floor in lumps.keys() - set(held):
        del lumps[floor]
    return _doubts(unheld)


def _weights_above(lumps: Lumps, base: float | None) -> dict[PlacedFloor, float]:
    return {f: sum(lump.weight for lump in own) for f, own in lumps.items() if f.is_above(base)}


def _carry_concrete(
    unheld: Sequence[PlacedFloor], held: Sequence[PlacedFloor], uprights: Mapping[str, Upright]
) -> bool:
    names = {name for floor in held for name in floor.concrete_ids} & uprights.keys()
    return any(floor.seats(uprights[name]) for floor in unheld for name in names)


def _doubts(unheld: Sequence[PlacedFloor]) -> list[Text]:
    doubt = Text(
        "No concrete column or wall holds {floors}. The mass is put on the nearest floor, and the "
        "drift is not known.",
        floors=tuple(floor.name for floor in unheld),
    )
    return [doubt] if unheld else []
