"""The forces that columns and walls put on a footing, by combination."""

from collections import defaultdict
from collections.abc import Iterator, Sequence
from dataclasses import dataclass, replace
from functools import cached_property
from typing import Any, Self

import numpy as np
import shapely
from numpy.typing import NDArray

from slabengine.analysis.arrays import Floats
from slabengine.codes.rules.loading import Combination
from slabengine.footings.body import LOAD_CELL, FootingBody
from slabengine.footings.cells import PlanCells, cells_of
from slabengine.footings.signs import SENSES, at_foot, pushed, signed
from slabengine.members import EarthquakeActions, LoadedBuilding, LoadedMember
from slabengine.members.earthquake import SwayForces
from slabengine.members.moments import turned
from slabengine.model import DEAD, BuildingMember, Material
from slabengine.model.footings import FootingLoad
from slabengine.model.loads import LIVE, LoadCase, totals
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
        kept = {name: getattr(self, name)[rows] for name in ("dead", "seismic", "forces")}
        return replace(self, names=names, **kept)

    def adding(self, axial: Floats, moments: Floats) -> Self:
        """With more force and moment on the columns and walls, shared by their loads."""
        sizes = np.abs(self.by_load).max(axis=0) + 1e-9
        sizes *= [load in self.body.bearing for load in self.body.footing.loads]
        shares = zip(self.body.footprints, sizes / sizes.sum(), strict=True)
        spread = np.hstack([share * _spread(cells) for cells, share in shares])
        return replace(self, forces=self.forces + np.column_stack([axial, moments]) @ spread)


class LoadSources:
    """The takedown's loads and the members' moments, by element."""

    def __init__(self, structure: LoadedBuilding) -> None:
        self.structure = structure
        self._whole: dict[str, AxialLoad] = {}
        highest_first = sorted(structure.members, key=lambda each: -each.member.bottom)
        self._lowest = {each.member.id: each for each in highest_first}
        self._on: dict[str, list[str]] = defaultdict(list)
        for upright in structure.building.uprights:
            for seat in upright.seats:
                if seat.member and seat.share >= WHOLE:
                    self._on[seat.member].append(upright.id)

    def whole(self, name: str) -> AxialLoad:
        """All that reaches the foot of an upright, with no live load taken off."""
        if name not in self._whole:
            foot = BuildingMember(name, "", -np.inf, ())
            self._whole[name] = self.structure.takedown.axial_load(foot)
        return self._whole[name]

    def member(self, name: str) -> LoadedMember | None:
        """The lowest storey over an upright that holds a floor, through any pedestal."""
        for _ in range(MOST_STOREYS):
            found = self._lowest.get(name)
            if found and not found.floor:
                storeys = (x for x in self.structure.members if x.member.id == name and x.floor)
                found = min(storeys, key=lambda each: each.member.bottom, default=None)
            if found or len(self._on[name]) != 1:
                return found
            (name,) = self._on[name]
        return None

    def cases(self, name: str) -> dict[LoadCase, float]:
        """Unfactored, with the live load reduced as for the member."""
        cases = dict(self.whole(name).cases)
        if member := self.member(name):
            unreduced = self.structure.takedown.axial_load(member.member).cases
            for case, force in member.axial.cases.items():
                if not case.permanent:
                    cases[case] = cases.get(case, 0.0) + force - unreduced.get(case, 0.0)
        return cases

    @cached_property
    def pushes(self) -> EarthquakeActions:
        assert self.structure.earthquake
        return pushed(self.structure.earthquake)


@dataclass(frozen=True, eq=False)
class StandingMember:
    """One load of a footing, with its forces in the footing's axes."""

    body: FootingBody
    load: FootingLoad
    cells: PlanCells
    sources: LoadSources

    @cached_property
    def share(self) -> float:
        """Of its own element's load."""
        return dict(self.load.carries).get(self.load.id, 0.0)

    @cached_property
    def member(self) -> LoadedMember | None:
        return self.sources.member(self.load.id) if self.share else None

    @cached_property
    def cases(self) -> dict[LoadCase, float]:
        cases = defaultdict(float, {DEAD: self.load.dead, LIVE: self.load.live})
        for name, share in self.load.carries:
            for case, force in self.sources.cases(name).items():
                cases[case] += share * force
        return cases

    @property
    def doubts(self) -> Iterator[Text]:
        yield from self.load.doubts
        for name, _ in self.load.carries:
            yield from self.sources.whole(name).doubts
        if self.member and self.member.sway and self.sources.structure.earthquake:
            yield from self.sources.structure.earthquake.doubts

    def gravity(self, combination: Combination, pinned: bool) -> Floats:
        """On each cell. The foot of a concrete member is fixed, unless it is ``pinned``."""
        axial = sum(combination.factor(case) * force for case, force in self.cases.items())
        forces = np.array([axial, *(axial * self._offset)]) @ _spread(self.cells)
        member = self.member
        if member and not pinned and member.member.material == Material.CONCRETE:
            sets = member.combined([replace(combination, earthquake=0.0)])
            moment = sets.foot[0] + sets.shear[0] * self.body.thickness
            forces += self._turn @ moment @ self._from_member[1:]
        return np.asarray(forces)

    @property
    def sway(self) -> SwayForces | None:
        return self.member.sway if self.member else None

    def swayed(self, forces: Floats) -> Floats:
        """On each cell, from the earthquake's forces at the member's foot."""
        assert self.member
        depth = max(self.member.member.bottom - self.body.footing.bottom, self.body.thickness)
        axial, moments = forces[:, 0], (forces[:, 1:3] + forces[:, 3:] * depth) @ self._turn.T
        return np.column_stack([axial, moments + np.outer(axial, self._offset)]) @ self._from_member

    @cached_property
    def _turn(self) -> Floats:
        angle = self.member.member.placement.angle if self.member else 0.0
        return turned(angle - self.body.footing.placement.angle)

    @cached_property
    def _offset(self) -> Floats:
        """Of a column from the middle of its pedestal."""
        if not self.member or self.share < WHOLE or self.member.member.kind != "column":
            return np.zeros(2)
        centre = self.member.member.outline.centroid
        offset = self.body.footing.placement.to_local(centre.x, centre.y) - self.cells.centre
        on_it = self.load.footprint.intersects(shapely.Point(self.cells.centre + offset))
        return np.asarray(offset * (on_it and self.load.kind == "column"))

    @cached_property
    def _from_member(self) -> Floats:
        """Forces on its cells, of a unit force and unit moments on the member's whole section."""
        if not self.member or self.share >= WHOLE:
            return self.share * _spread(self.cells)
        to_local: Any = self.body.footing.placement.to_local
        section = shapely.transform(self.member.member.outline, to_local, interleaved=False)
        stresses = cells_of(section, LOAD_CELL, 4, 60).linear(self.cells.points)
        areas = self.cells.areas * self.share * section.area / self.cells.areas.sum()
        return np.asarray(stresses * areas)


@dataclass(frozen=True, eq=False)
class FootingActions:
    """All that stands on one footing."""

    body: FootingBody
    sources: LoadSources

    @cached_property
    def standing(self) -> list[StandingMember]:
        pairs = zip(self.body.footing.loads, self.body.footprints, strict=True)
        return [StandingMember(self.body, load, cells, self.sources) for load, cells in pairs]

    @property
    def unfactored(self) -> tuple[float, float]:
        """Dead and live load, on its top."""
        dead, live = np.sum([totals(each.cases)[:2] for each in self.standing], axis=0)
        return float(dead), float(live)

    @property
    def has_earthquake(self) -> bool:
        return any(each.sway is not None for each in self.standing)

    def combined(self, combinations: Sequence[Combination], pinned: bool) -> FootingForces:
        """Those with an earthquake count only if there is one. Every span has its live load."""
        names: list[str] = []
        dead, seismic, rows = [], [], []
        for each in combinations:
            if each.earthquake and not self.has_earthquake:
                continue
            forces = np.concatenate([one.gravity(each, pinned) for one in self.standing])[None]
            labels = [each.name]
            if each.earthquake:
                labels = [f"{each.name} ({name})" for name in self._earthquake[0]]
                forces = forces + each.earthquake * self._earthquake[1]
            names += labels
            dead += [each.factor(DEAD)] * len(labels)
            seismic += [bool(each.earthquake)] * len(labels)
            rows.append(forces)
        return FootingForces(
            self.body, tuple(names), np.array(dead), np.array(seismic), np.vstack(rows)
        )

    @cached_property
    def _earthquake(self) -> tuple[tuple[str, ...], Floats]:
        """The names of its cases, and the forces on each cell."""
        members = [each.member for each in self.standing if each.member and each.sway]
        sways = [member.sway for member in members if member.sway]
        names, forces = sways[0].names, np.array([at_foot(sway) for sway in sways])
        earthquake = self.sources.structure.earthquake
        if earthquake and earthquake.magnitudes and members[1:]:
            pushes = (self.sources.pushes.on(each.member) for each in members)
            forces = signed(
                np.abs(forces[:, :: len(names) // len(earthquake.names)]),
                np.array([at_foot(push)[::2] for push in pushes if push]),
                members[0].member.placement.angle,
            )
            names = tuple(name for name in earthquake.names for _ in SENSES)
        own = iter(forces)
        cells = [
            each.swayed(next(own)) if each.sway else np.zeros((len(names), len(each.cells.areas)))
            for each in self.standing
        ]
        return names, np.hstack(cells)


def _spread(cells: PlanCells) -> Floats:
    """Forces on the cells, of a unit force and of unit moments about their centre."""
    return np.asarray(cells.linear(cells.points) * cells.areas)
