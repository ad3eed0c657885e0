"""Readings that rest on thin evidence, grouped into questions with their possible answers."""

import hashlib
from collections.abc import Mapping, Sequence
from typing import NamedTuple

from ifcslab.reading.entities.element import Element
from ifcslab.reading.geometry.nearby import Nearby
from ifcslab.reading.reading import DoubtfulReading, Override, PossibleAnswer
from ifcslab.reading.structure import tolerances as tol
from ifcslab.reading.structure.candidate import FloorCandidate
from slabengine.model import Upright
from slabengine.text import Text


class _AnswerSetting(NamedTuple):
    label: Text
    key: str  # of ``[[elements]]``
    value: str


class _Kind(NamedTuple):
    question: Text
    taken: _AnswerSetting
    other: _AnswerSetting


_BEARING = _AnswerSetting(Text("They hold the floor."), "role", "wall")
_COLUMNS = _AnswerSetting(Text("They hold the floor."), "role", "column")
_PARTITIONS = _AnswerSetting(Text("They hold nothing, and only weigh."), "role", "partition")
_LOADS = _AnswerSetting(Text("They hold nothing, and only weigh."), "role", "load")
_CONCRETE = _AnswerSetting(Text("They are of reinforced concrete."), "made_of", "concrete")
_NOT_CONCRETE = _AnswerSetting(Text("They are of another material."), "made_of", "other")

KINDS = {
    "thin-bearing-walls": _Kind(
        Text("Do these slender walls hold the floor above them?"), _BEARING, _PARTITIONS
    ),
    "bearing-against-mark": _Kind(
        Text("Do these walls hold the floor above them, though they are marked as not bearing?"),
        _BEARING,
        _PARTITIONS,
    ),
    "thin-partitions": _Kind(
        Text("Do these inner walls hold the floor above them?"), _PARTITIONS, _BEARING
    ),
    "thick-partitions": _Kind(
        Text("Do these thick walls hold the floor above them, beside its other supports?"),
        _PARTITIONS,
        _BEARING,
    ),
    "concrete-partitions": _Kind(
        Text("Do these concrete walls, thin or marked as not bearing, hold the floor above them?"),
        _PARTITIONS,
        _BEARING,
    ),
    "upstands": _Kind(
        Text("Are these concrete walls cast with the floor, though marked as not bearing?"),
        _AnswerSetting(Text("They are cast with it, and span as beams."), "made_of", "concrete"),
        _PARTITIONS,
    ),
    "short-walls": _Kind(
        Text("Do these walls hold the floor, though they end a little under it?"),
        _PARTITIONS,
        _BEARING,
    ),
    "walls-in-air": _Kind(
        Text("Do these walls hold the floor above them, though nothing is drawn under them?"),
        _PARTITIONS,
        _BEARING,
    ),
    "column-marked-not-bearing": _Kind(
        Text("Do these columns hold the floor, though they are marked as not bearing?"),
        _COLUMNS,
        _PARTITIONS,
    ),
    "column-in-air": _Kind(
        Text("Do these columns hold the floor, though nothing is drawn under them?"),
        _COLUMNS,
        _PARTITIONS,
    ),
    "slight-column": _Kind(
        Text("Do these slight columns hold the floor, though they stop short of it?"),
        _PARTITIONS,
        _COLUMNS,
    ),
    "bearing-frames": _Kind(
        Text("Do these frames, which are drawn as proxies, carry the floor?"), _COLUMNS, _LOADS
    ),
    "idle-proxies": _Kind(
        Text("Do these proxies, which reach the floor from below, carry it?"), _LOADS, _COLUMNS
    ),
    "fascias": _Kind(
        Text("Do these thin fascias carry the floor's edge, or hang on it?"),
        _LOADS,
        _AnswerSetting(Text("They are cast with it, and span as beams."), "role", "beam"),
    ),
    "hung-balcony": _Kind(
        Text("Do these slabs, which have no support, cantilever from the floor beside them?"),
        _AnswerSetting(Text("They are fixed to the floor."), "role", "slab"),
        _AnswerSetting(
            Text("They have supports of their own, which the model lacks."), "role", "ignore"
        ),
    ),
    "unknown-slab": _Kind(
        Text("What are these slabs made of? They rest on steel or timber, and name no material."),
        _CONCRETE,
        _NOT_CONCRETE,
    ),
    "unknown-layer": _Kind(
        Text("What is the main layer of these slabs made of?"), _NOT_CONCRETE, _CONCRETE
    ),
}


def doubtful_readings(
    elements: Sequence[Element], names: Mapping[FloorCandidate, str], uprights: Sequence[Upright]
) -> tuple[DoubtfulReading, ...]:
    """The readings to ask about: one for each kind of doubt that some elements carry.

    ``names`` gives each floor's name.
    """
    floors = Nearby(list(names))
    loaded = _loaded_from_above(names, uprights)
    found = []
    for name, kind in KINDS.items():
        group = [each for each in elements if name in each.doubted and _is_open(each, kind)]
        touched = _touched(group, floors, loaded)
        if touched or (group and kind.other is _CONCRETE):  # then they may be floors themselves
            found.append(_reading(name, group, tuple(names[floor] for floor in touched)))
    return tuple(found)


def _loaded_from_above(
    names: Mapping[FloorCandidate, str], uprights: Sequence[Upright]
) -> set[FloorCandidate]:
    seated = {seat.floor for upright in uprights for seat in upright.seats}
    return {floor for floor, name in names.items() if name in seated}


def _is_open(element: Element, kind: _Kind) -> bool:
    """Whether a doubt still stands: no setting decides it, and the element kept the
    role in doubt."""
    given, taken = element.given, kind.taken
    if given.role or getattr(given, taken.key):
        return False
    is_idle = taken is _LOADS and element.role == "ignore"  # a proxy of no known weight
    return taken.key != "role" or element.role == taken.value or is_idle


def _touched(
    elements: Sequence[Element], floors: Nearby[FloorCandidate], loaded: set[FloorCandidate]
) -> list[FloorCandidate]:
    """The floors that these elements touch, and the ``loaded`` floors under those."""
    direct = {
        floor
        for each in elements
        for floor in floors.at(
            each.plan, each.low - _drop(each), each.high + tol.JOINT, tol.AT_EDGE
        )
    }
    return [
        floor
        for floor in floors.items
        if floor in direct or (floor in loaded and any(_is_over(x, floor) for x in direct))
    ]


def _drop(element: Element) -> float:
    """How far under an element a floor may take its weight."""
    return tol.FINISH_DEPTH if element.role == "slab" else tol.FALL


def _is_over(upper: FloorCandidate, lower: FloorCandidate) -> bool:
    return upper.elevation >= lower.elevation and upper.plan.dwithin(lower.plan, tol.NEAR_FLOOR)


def _reading(name: str, elements: Sequence[Element], floors: tuple[str, ...]) -> DoubtfulReading:
    kind = KINDS[name]
    ids = tuple(sorted({element.id for element in elements}))
    digest = hashlib.blake2s(" ".join(ids).encode(), digest_size=3).hexdigest()
    answers = tuple(
        PossibleAnswer(each.label, (Override(ids, {each.key: each.value}),), each is kind.taken)
        for each in (kind.taken, kind.other)
    )
    return DoubtfulReading(f"{name}-{digest}", kind.question, ids, floors, answers)
