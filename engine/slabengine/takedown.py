"""Loads on their way down the building, through columns and walls onto floors or the ground."""

import math
from collections import defaultdict
from collections.abc import Container, Iterable, Mapping, Sequence
from dataclasses import dataclass, field, replace
from typing import TypeVar

from slabengine.model import (
    DEAD,
    LIVE,
    Building,
    BuildingMember,
    Column,
    Floor,
    LineLoad,
    Load,
    LoadCase,
    Material,
    PointLoad,
    Seat,
    Upright,
    Wall,
)
from slabengine.results import FloorResult, GroundLoad
from slabengine.text import Text

Support = TypeVar("Support", bound=Column | Wall)


@dataclass(frozen=True)
class AxialLoad:
    """The unfactored force in a column or wall by load case, and why it may be more."""

    cases: dict[LoadCase, float] = field(default_factory=dict)
    doubts: tuple[Text, ...] = ()
    live_from: dict[str, float] = field(default_factory=dict)  # the part of L from each floor

    @property
    def dead(self) -> float:
        """The sum of the permanent cases."""
        return sum(force for case, force in self.cases.items() if case.is_dead)

    def plus(self, other: "AxialLoad") -> "AxialLoad":
        return _added([(1.0, self), (1.0, other)])


def _added(parts: Sequence[tuple[float, AxialLoad]]) -> AxialLoad:
    """The sum of shares of loads, with all their doubts."""
    cases: dict[LoadCase, float] = {}
    live_from: dict[str, float] = {}
    for share, part in parts:
        for floor, force in part.live_from.items():
            live_from[floor] = live_from.get(floor, 0.0) + share * force
        for case, force in part.cases.items():
            cases[case] = cases.get(case, 0.0) + share * force
    doubts = dict.fromkeys(doubt for _, part in parts for doubt in part.doubts)
    return AxialLoad(cases, tuple(doubts), live_from)


def _own_load(upright: Upright) -> AxialLoad:
    doubts = (upright.unknown_load,) if upright.unknown_load else ()
    return AxialLoad({DEAD: upright.weight, LIVE: upright.live}, doubts)


class Takedown:
    """Says which floors a floor must wait for, and then what they put on it.

    Live load is not reduced on the way down.
    """

    def __init__(self, building: Building) -> None:
        self._floors = {floor.name: floor for floor in building.floors}
        if len(self._floors) < len(building.floors):
            raise ValueError("The floors of a building need different names.")
        self._uprights = {upright.id: upright for upright in building.uprights}
        self._holds: dict[str, list[str]] = defaultdict(list)  # upright -> floors
        for floor in building.floors:
            for support in dict.fromkeys(member.id for member in floor.supports):
                self._uprights.setdefault(support, Upright(support, 0.0))
                self._holds[support].append(floor.name)
        self._on_member: dict[str, list[tuple[str, Seat]]] = defaultdict(list)
        self._on_floor: dict[str, list[tuple[str, Seat]]] = defaultdict(list)
        self._on_ground: list[tuple[str, Seat]] = []
        for upright in self._uprights.values():
            self._file_seats(upright)
        self._reactions: dict[str, dict[str, AxialLoad]] = {}  # floor -> upright -> load
        self._heavier: dict[str, dict[str, AxialLoad]] = {}  # if precast beams are continuous
        self._doubts: dict[str, tuple[Text, ...]] = {}  # of what stands on each floor
        self._at_foot: dict[str, AxialLoad] = {}  # the most, with the floors recorded so far
        self._lowest: dict[str, float] = {}

    def _file_seats(self, upright: Upright) -> None:
        for seat in upright.seats:
            if seat.member in self._uprights:
                self._on_member[seat.member].append((upright.id, seat))
            elif seat.floor in self._floors:
                self._on_floor[seat.floor].append((upright.id, seat))
            else:
                self._on_ground.append((upright.id, seat))

    def waits_for(self, floor: Floor) -> set[str]:
        """Names of the floors whose reactions come down on this one."""
        standing = self._stacked(upright for upright, _ in self._on_floor[floor.name])
        names = {name for upright in standing for name in self._holds[upright]} - {floor.name}
        loose = self._stacked(member.id for member in floor.supports if not member.tied)
        return names | {name for upright in loose for name in self._held_over(upright, floor)}

    def stresses_from_above(self, floor: Floor, tied: bool) -> dict[str, float]:
        """By element, the dead load per area on a floor's tied supports, or on its loose ones."""
        known: dict[str, AxialLoad] = {}
        loads = {
            member.id: self._dead_load_over(member, floor, known)
            for member in floor.supports
            if member.tied == tied
        }
        areas: dict[str, float] = defaultdict(float)
        for member in floor.supports:
            areas[member.id] += member.outline.area
        return {name: load / areas[name] for name, load in loads.items() if load > 0}

    def _held_over(self, upright: str, floor: Floor) -> list[str]:
        """The floors above this one that an upright holds."""
        held = self._holds[upright]
        return [name for name in held if self._floors[name].elevation > floor.elevation]

    def _dead_load_over(
        self, member: Column | Wall, floor: Floor, known: dict[str, AxialLoad]
    ) -> float:
        """What stands on a support. Steel that runs on through the slab does not press on it."""
        higher = self._held_over(member.id, floor)
        if higher and member.material == Material.STEEL:
            return 0.0
        load = sum(self._reaction(name, member.id).dead for name in higher)
        for above, seat in self._on_member[member.id]:
            load += seat.share * self._carried(above, known, without={floor.name}).dead
        return load

    def loaded(self, floor: Floor) -> Floor:
        """The floor with the loads of the columns and walls that stand on it or hold it down."""
        known: dict[str, AxialLoad] = {}
        loads: list[Load] = []
        doubts: list[Text] = []
        for upright, seat in self._on_floor[floor.name]:
            carried = self._carried(upright, known, without={floor.name})
            loads.append(_seat_load(upright, seat, carried))
            doubts += carried.doubts
        self._doubts[floor.name] = unique = tuple(dict.fromkeys(doubts))
        floor = with_loads_above(floor, self.stresses_from_above(floor, tied=False))
        if not loads:
            return floor
        return replace(floor, loads=(*floor.loads, *loads), doubts=(*floor.doubts, *unique))

    def record(self, result: FloorResult) -> None:
        """Take a checked floor's reactions."""
        name = result.floor.name
        self._at_foot.clear()
        if actions := result.actions or result.plate:
            doubts = self._doubts.get(name, ())
            reactions = result.unreduced or actions.reactions
            self._reactions[name], continuous = (
                {x.id: AxialLoad(x.cases, doubts, {name: x.cases[LIVE]}) for x in own}
                for own in (reactions, actions.if_continuous)
            )
            self._heavier[name] = {
                upright: load
                for upright, load in continuous.items()
                if sum(load.cases.values()) > sum(self._reactions[name][upright].cases.values())
            }

    def ground(self) -> tuple[GroundLoad, ...]:
        """What reaches the ground from the floors that were analysed."""
        known: dict[str, AxialLoad] = {}
        shares: dict[str, float] = defaultdict(float)
        for upright, seat in self._on_ground:
            shares[upright] += seat.share
        return tuple(
            GroundLoad(name, 0.0, 0.0).with_cases(self._carried(name, known).cases, share)
            for name, share in shares.items()
        )

    def axial_load(self, member: BuildingMember) -> AxialLoad:
        """The load in one storey of an element, from the floor that it holds and those above.

        The whole weight of an element that runs through several storeys is counted in each.
        Precast beams give the larger of their simple and their continuous reactions.
        """
        if member.carries:
            return _own_load(member.carries)
        lower = {name for name, floor in self._floors.items() if floor.elevation < member.top}
        known = {  # what stands on it is the same for every storey, unless it holds a lower floor
            above: self._carried(above, self._at_foot, most=True)
            for above, _ in self._on_member[member.id]
            if self._lowest_held(above) >= member.top
        }
        return self._carried(member.id, known, without=lower, most=True)

    def _lowest_held(self, upright: str) -> float:
        """The elevation of the lowest floor that it holds, or that any which stands on it holds."""
        if upright not in self._lowest:
            self._lowest[upright] = -math.inf  # it stays so for members that rest on each other
            levels = [self._floors[name].elevation for name in self._holds[upright]]
            levels += [self._lowest_held(above) for above, _ in self._on_member[upright]]
            self._lowest[upright] = min(levels, default=math.inf)
        return self._lowest[upright]

    def _stacked(self, uprights: Iterable[str]) -> set[str]:
        """These uprights, and all that stand on them."""
        found, pending = set(), list(uprights)
        while pending:
            if (upright := pending.pop()) not in found:
                found.add(upright)
                pending += [above for above, _ in self._on_member[upright]]
        return found

    def _carried(
        self,
        name: str,
        known: dict[str, AxialLoad],
        without: Container[str] = (),
        most: bool = False,
    ) -> AxialLoad:
        """The load at the foot of an upright, ``without`` the reactions of some floors."""
        if name in known:
            return known[name]
        known[name] = AxialLoad()  # members that rest on each other must not loop
        parts = [(1.0, _own_load(self._uprights[name]))]
        for floor in (each for each in self._holds[name] if each not in without):
            heavier = self._heavier.get(floor, {}).get(name) if most else None
            parts.append((1.0, heavier or self._reaction(floor, name)))
        parts += [
            (seat.share, self._carried(above, known, without, most))
            for above, seat in self._on_member[name]
        ]
        known[name] = _added(parts)
        return known[name]

    def _reaction(self, floor: str, upright: str) -> AxialLoad:
        if floor in self._reactions:
            return self._reactions[floor].get(upright, AxialLoad())
        doubt = Text(
            "It carries {floor}, which could not be analysed, so its load is not known.",
            floor=floor,
        )
        return AxialLoad(doubts=(doubt,))


def with_loads_above(floor: Floor, stresses: Mapping[str, float]) -> Floor:
    """The floor with these stresses of dead load on its supports."""
    if not stresses:
        return floor
    columns = tuple(with_load_above(column, stresses) for column in floor.columns)
    walls = tuple(with_load_above(wall, stresses) for wall in floor.walls)
    return replace(floor, columns=columns, walls=walls)


def with_load_above(member: Support, stresses: Mapping[str, float]) -> Support:
    if member.id not in stresses:
        return member
    size = member.width if isinstance(member, Wall) else member.outline.area
    return replace(member, load_above=stresses[member.id] * size)


def _seat_load(upright: str, seat: Seat, carried: AxialLoad) -> Load:
    cases = {case: seat.share * force for case, force in carried.cases.items()}
    if seat.line and (length := math.dist(*seat.line)) > 0:
        per_length = {case: force / length for case, force in cases.items()}
        return LineLoad(*seat.line, source=upright, width=seat.width).with_cases(per_length)
    if seat.footprint is None:
        raise ValueError(f"The seat of {upright} on a floor needs a footprint or a line.")
    centre = seat.footprint.centroid
    return PointLoad((centre.x, centre.y), 0.0, 0.0, seat.footprint, upright).with_cases(cases)
