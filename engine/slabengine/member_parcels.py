"""What a worker is sent of a checked building: only the parts that its members need.

A worker that turns to any other part meets ``Lacking``, and leaves that member to the caller.
"""

import hashlib
import pickle
from collections.abc import Mapping, Sequence
from dataclasses import dataclass, replace
from functools import cached_property, lru_cache
from typing import Any, NamedTuple, NoReturn, Protocol

from slabengine.analysis.actions import Actions
from slabengine.members import EarthquakeActions, LoadedBuilding, LoadedMember
from slabengine.members.loaded import SAME_LEVEL
from slabengine.model import BuildingMember, Floor
from slabengine.results import FloorResult
from slabengine.takedown import AxialLoad

NEAR_STOREYS = 2  # a column or its joint reads floors and loads this many storeys away


class Lacking(BaseException):
    """No ``Exception``, which the checks would report as a fault."""


class _NotSent:
    """Stands for a part of the results that a worker lacks, but for some ``known`` attributes."""

    def __init__(self, known: Mapping[str, object]) -> None:
        vars(self).update(known)

    def __reduce__(self) -> tuple[Any, ...]:
        return _NotSent, (vars(self),)

    def _lacking(self, *_: object) -> NoReturn:
        raise Lacking

    __bool__ = __len__ = __iter__ = __getitem__ = __getattr__ = _lacking


def _only(**known: object) -> Any:
    return _NotSent(known)


NOT_SENT = _only()


class Parcel(Protocol):
    """Pickled parts of a building. Equal digests open as equal buildings."""

    def digest(self) -> str: ...

    def opened(self) -> LoadedBuilding: ...


class _WholeParcel(NamedTuple):
    structure: bytes

    def digest(self) -> str:
        return _digest([self.structure])

    def opened(self) -> LoadedBuilding:
        structure: LoadedBuilding = pickle.loads(self.structure)
        return structure


class _StoreysParcel(NamedTuple):
    """The shape of every column and wall, with the floors and loads of only some storeys."""

    frame: bytes
    loads: bytes  # by row among the members
    floors: tuple[bytes, ...]

    def digest(self) -> str:
        return _digest([self.frame, self.loads, *self.floors])

    def opened(self) -> LoadedBuilding:
        bare, shapes = _opened_frame(self.frame)
        near = {result.floor.name: result for result in map(pickle.loads, self.floors)}
        floors, loads = bare.floors | near, pickle.loads(self.loads)
        return _SomeStoreys(bare.building, bare.code, floors, shapes=shapes, loads=loads)


@lru_cache(maxsize=1)  # a worker gets the same with each share
def _opened_frame(frame: bytes) -> Any:
    return pickle.loads(frame)


@dataclass(frozen=True, eq=False, kw_only=True)
class _SomeStoreys(LoadedBuilding):
    shapes: Sequence[BuildingMember]
    loads: Mapping[int, tuple[AxialLoad, bool]]  # by row, with whether its live load is reduced

    @cached_property
    def members(self) -> tuple[LoadedMember, ...]:
        return tuple(
            self.under(member, *self.loads[row])
            if row in self.loads
            else LoadedMember(member, NOT_SENT, NOT_SENT, self, NOT_SENT)
            for row, member in enumerate(self.shapes)
        )


class Parcels:
    """Packs a building. Each part is pickled once, for all the workers."""

    def __init__(self, structure: LoadedBuilding) -> None:
        self.structure = structure

    @cached_property
    def whole(self) -> Parcel:
        """With the forces of all its floors."""
        floors = {name: _forces_of(result) for name, result in self.structure.floors.items()}
        earthquake = _without_shapes(self.structure.earthquake)
        return _WholeParcel(_pickled(replace(self.structure, floors=floors, earthquake=earthquake)))

    def around(self, rows: Sequence[int]) -> Parcel:
        """For these of the members. An earthquake ties every storey to all the others."""
        if self.structure.earthquake:
            return self.whole
        members = self.structure.members
        levels = [members[row].member.top for row in rows]
        low, high = min(levels) - self._reach, max(levels) + self._reach
        loads = {
            row: (each.axial, each.live_reduced)
            for row, each in enumerate(members)
            if low <= each.member.top <= high
        }
        floors = tuple(floor for level, floor in self._floors if low <= level <= high)
        return _StoreysParcel(self._frame, _pickled(loads), floors)

    @cached_property
    def _reach(self) -> float:
        heights = (each.member.height for each in self.structure.members if each.member.floor)
        return NEAR_STOREYS * max(heights, default=0.0) + SAME_LEVEL

    @cached_property
    def _floors(self) -> list[tuple[float, bytes]]:
        results = self.structure.floors.values()
        return [(result.floor.elevation, _pickled(_forces_of(result))) for result in results]

    @cached_property
    def _frame(self) -> bytes:
        """What every share gets. It holds no floor's outline, openings, loads or forces."""
        whole = self.structure.building
        building = _only(
            floors=tuple(map(_from_afar, whole.floors)),
            parts=whole.parts,
            cages=whole.cages,
            steel=whole.steel,
            cover=whole.cover,
        )
        results = self.structure.floors.items()
        floors = {name: _only(floor=_from_afar(result.floor)) for name, result in results}
        shapes = [each.member for each in self.structure.members]
        return _pickled((LoadedBuilding(building, self.structure.code, floors), shapes))


def _from_afar(floor: Floor) -> Any:
    """What a column may ask of any floor in its building."""
    regions = tuple(_only(concrete=region.concrete) for region in floor.regions)
    return _only(name=floor.name, elevation=floor.elevation, bar=floor.bar, regions=regions)


def _forces_of(result: FloorResult) -> FloorResult:
    """A thirtieth of a flat plate's result. Its checks stay behind: a question may change them."""
    plate = _at_supports(result.plate)
    return replace(
        result,
        checks=NOT_SENT,
        layout=NOT_SENT,
        comparisons=NOT_SENT,
        plate=plate,
        actions=plate if result.actions is result.plate else _at_supports(result.actions),
        bars=result.bars if result.floor.beams or not result.bars else NOT_SENT,
    )


def _at_supports(actions: Actions | None) -> Actions | None:
    return actions and replace(actions, strips=NOT_SENT, plate=NOT_SENT, wings=NOT_SENT)


def _without_shapes(earthquake: EarthquakeActions | None) -> EarthquakeActions | None:
    return earthquake and replace(earthquake, model=replace(earthquake.model, node_shapes=NOT_SENT))


def _pickled(value: object) -> bytes:
    return pickle.dumps(value, pickle.HIGHEST_PROTOCOL)


def _digest(pickles: Sequence[bytes]) -> str:
    return hashlib.sha256(b"".join(pickles)).hexdigest()
