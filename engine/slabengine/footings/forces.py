"""The forces that columns and walls put on a footing, by combination."""

from collections import defaultdict
from collections.abc import Iterator
from dataclasses import dataclass, replace
from functools import cached_property
from typing import Any, Self

import numpy as np
from numpy.typing import NDArray
from shapely.geometry.base import BaseGeometry

from slabengine.analysis.arrays import Floats
from slabengine.footings.body import FootingBody
from slabengine.footings.cells import PlanCells
from slabengine.footings.signs import pushed
from slabengine.members import EarthquakeActions, LoadedBuilding, LoadedMember
from slabengine.model import DEAD, BuildingMember
from slabengine.model.footings import FootingLoad
from slabengine.model.loads import LIVE, LoadCase
from slabengine.takedown import AxialLoad
from slabengine.text import Text

WHOLE = 0.95  # of a member's load: with this share it stands on one footing alone
MOST_STOREYS = 5  # of pedestals and stubs, under the storey that holds a floor


@dataclass(frozen=True, eq=False)
class FootingForces:
    """Forces that act together, one row for each combination and earthquake case."""

    body: FootingBody
    names: tuple[str, ...]
    dead: Floats  # the factor on the footing's own weight
    seismic: NDArray[np.bool_]
    forces: Floats  # downward, on each cell of `body.loaded`
    shears: Floats  # along x and y, on its top

    @cached_property
    def axial(self) -> Floats:
        """On the bed, with the footing's weight."""
        return np.asarray(self.forces.sum(axis=1) + self.dead * self.body.weights.sum())

    @cached_property
    def moments(self) -> Floats:
        """About the bed's centre: N·ex and N·ey."""
        body = self.body
        own = body.weights @ (body.cells.points - body.centre)
        return np.asarray(
            self.forces @ (body.loaded.points - body.centre) + np.outer(self.dead, own)
        )

    @cached_property
    def by_load(self) -> Floats:
        """The axial force of each load, as (set, load)."""
        return np.add.reduceat(self.forces, [span.start for span in self.body.spans], axis=1)

    def only(self, rows: Any) -> Self:
        names = tuple(np.array(self.names)[rows].tolist())
        arrays = ("dead", "seismic", "forces", "shears")
        kept = {name: getattr(self, name)[rows] for name in arrays}
        return replace(self, names=names, **kept)

    def adding(self, axial: Floats, moments: Floats) -> Self:
        """With more force and moment on the columns and walls, shared by their loads. Walls
        take the moment together, as one section."""
        sizes = np.abs(self.by_load).max(axis=0) + 1e-9
        sizes *= [load in self.body.bearing for load in self.body.footing.loads]
        shares = zip(self.body.footprints, sizes / sizes.sum(), strict=True)
        spread = np.hstack([share * spread_on(cells) for cells, share in shares])
        if len(self.body.columns) < len(self.body.bearing):
            cells, counts = self.body.loaded, [len(x.areas) for x in self.body.footprints]
            bearing = cells._replace(areas=cells.areas * np.repeat(sizes > 0, counts))
            spread[1:] = spread_on(bearing)[1:]
        return replace(self, forces=self.forces + np.column_stack([axial, moments]) @ spread)


class LoadSources:
    """The takedown's loads and the members' moments, by element."""

    def __init__(self, structure: LoadedBuilding) -> None:
        self.structure = structure
        self._whole: dict[str, AxialLoad] = {}
        highest_first = sorted(structure.members, key=lambda each: -each.member.bottom)
        self._lowest = {each.member.id: each for each in highest_first}
        self._on: dict[str, list[tuple[str, float]]] = defaultdict(list)
        for upright in structure.building.uprights:
            for seat in upright.seats:
                if seat.member:
                    self._on[seat.member].append((upright.id, seat.share))

    def whole(self, name: str) -> AxialLoad:
        """All that reaches the foot of an upright, with no live load taken off."""
        if name not in self._whole:
            foot = BuildingMember(name, "", -np.inf, ())
            self._whole[name] = self.structure.takedown.axial_load(foot)
        return self._whole[name]

    def member(self, name: str) -> LoadedMember | None:
        """The lowest storey over an upright that holds a floor, through any pedestal."""
        for _ in range(MOST_STOREYS):
            over = [upper for upper, share in self._on[name] if share >= WHOLE]
            if (found := self._holding(name)) or len(over) != 1:
                return found
            (name,) = over
        return None

    def over(self, name: str, storeys: int = MOST_STOREYS) -> list[tuple[LoadedMember, float]]:
        """An upright that holds a floor; or all such that stand on it, with their shares."""
        if member := self._holding(name):
            return [(member, 1.0)]
        uppers = self._on[name] if storeys else ()
        return [
            (each, share * part)
            for upper, share in uppers
            for each, part in self.over(upper, storeys - 1)
        ]

    def plan_of(self, name: str) -> BaseGeometry | None:
        return self._lowest[name].member.outline if name in self._lowest else None

    def _holding(self, name: str) -> LoadedMember | None:
        """The lowest storey of an element that holds a floor."""
        found = self._lowest.get(name)
        if found and not found.floor:
            storeys = (x for x in self.structure.members if x.member.id == name and x.floor)
            return min(storeys, key=lambda each: each.member.bottom, default=None)
        return found

    def cases(self, name: str) -> dict[LoadCase, float]:
        """Unfactored, with the live load reduced as for the member."""
        cases = dict(self.whole(name).cases)
        if member := self.member(name):
            unreduced = self.structure.whole_load(member.member).cases
            for case, force in member.axial.cases.items():
                if not case.permanent:
                    cases[case] = cases.get(case, 0.0) + force - unreduced.get(case, 0.0)
        return cases

    def cases_of(self, load: FootingLoad) -> dict[LoadCase, float]:
        """Its own load, and its shares of those of uprights."""
        cases = defaultdict(float, {DEAD: load.dead, LIVE: load.live})
        for name, share in load.carries:
            for case, force in self.cases(name).items():
                cases[case] += share * force
        return cases

    def doubts(self, load: FootingLoad) -> Iterator[Text]:
        yield from load.doubts
        for name, _ in load.carries:
            yield from self.whole(name).doubts

    @cached_property
    def pushes(self) -> EarthquakeActions:
        assert self.structure.earthquake
        return pushed(self.structure.earthquake)


def spread_on(cells: PlanCells) -> Floats:
    """Forces on the cells, of a unit force and of unit moments about their centre."""
    return np.asarray(cells.linear(cells.points) * cells.areas)
