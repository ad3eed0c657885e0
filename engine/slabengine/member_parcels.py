"""What a worker is sent of a checked building: only the parts that its members need.

A worker that turns to any other part meets ``Lacking``, and leaves that member to the caller.
"""

import hashlib
import math
import pickle
from collections.abc import Mapping, Sequence
from dataclasses import dataclass, replace
from functools import cached_property, lru_cache
from typing import Any, NamedTuple, NoReturn

from slabengine.analysis.actions import Actions
from slabengine.members import EarthquakeActions, LoadedBuilding, LoadedMember
from slabengine.members.loaded import SAME_LEVEL
from slabengine.model import Building, BuildingMember, Floor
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


class Parcel(NamedTuple):
    """Pickled parts of a building. Equal digests open as equal buildings."""

    frame: bytes  # the building, and the shape of every column and wall
    loads: bytes  # of some or all of those, by row
    floors: tuple[bytes, ...]  # the forces of some or all

    def digest(self) -> str:
        return hashlib.sha256(b"".join([self.frame, self.loads, *self.floors])).hexdigest()

    def opened(self) -> LoadedBuilding:
        frame: _SentBuilding = _opened_frame(self.frame)
        sent = {result.floor.name: result for result in map(pickle.loads, self.floors)}
        return replace(frame, floors=frame.floors | sent, loads=pickle.loads(self.loads))


@lru_cache(maxsize=1)  # a worker gets the same with each share
def _opened_frame(frame: bytes) -> Any:
    return pickle.loads(frame)


@dataclass(frozen=True, eq=False, kw_only=True)
class _SentBuilding(LoadedBuilding):
    """Its members have the loads that the caller worked out."""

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
        self._structure = structure

    @cached_property
    def whole(self) -> Parcel:
        """With every floor's forces and every member's load."""
        structure = self._structure
        frame = self._frame(structure.building, _without_shapes(structure.earthquake))
        return self._between(-math.inf, math.inf, frame)

    @cached_property
    def bare(self) -> Parcel:
        """With no floor's forces and no member's load."""
        return Parcel(self._bare_frame, _pickled({}), ())

    def around(self, rows: Sequence[int]) -> Parcel:
        """For these of the members. An earthquake ties every storey to all the others."""
        if self._structure.earthquake:
            return self.whole
        members = [each.member for each in self._structure.members]
        levels = [members[row].top for row in rows]
        storey = max((member.height for member in members if member.floor), default=0.0)
        reach = NEAR_STOREYS * storey + SAME_LEVEL
        return self._between(min(levels) - reach, max(levels) + reach, self._bare_frame)

    def _between(self, low: float, high: float, frame: bytes) -> Parcel:
        loads = {
            row: (each.axial, each.live_reduced)
            for row, each in enumerate(self._structure.members)
            if low <= each.member.top <= high
        }
        floors = tuple(floor for level, floor in self._floors if low <= level <= high)
        return Parcel(frame, _pickled(loads), floors)

    @cached_property
    def _floors(self) -> list[tuple[float, bytes]]:
        results = self._structure.floors.values()
        return [(result.floor.elevation, _pickled(_forces_of(result))) for result in results]

    @cached_property
    def _bare_frame(self) -> bytes:
        """With no floor's outline, openings or loads, so that it stays the same if they change."""
        whole = self._structure.building
        floors = tuple(map(_from_afar, whole.floors))
        common = {"cages": whole.cages, "steel": whole.steel, "cover": whole.cover}
        return self._frame(_only(floors=floors, parts=whole.parts, **common), None)

    def _frame(self, building: Building, earthquake: EarthquakeActions | None) -> bytes:
        structure = self._structure
        floors = {name: _only(floor=_from_afar(x.floor)) for name, x in structure.floors.items()}
        shapes = [each.member for each in structure.members]
        given = building, structure.code, floors, earthquake
        return _pickled(_SentBuilding(*given, results=NOT_SENT, shapes=shapes, loads={}))


def _from_afar(floor: Floor) -> Any:
    """What a column may ask of any floor in its building."""
    return _only(name=floor.name, elevation=floor.elevation, bar=floor.bar)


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
