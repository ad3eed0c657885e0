"""What stands on one footing, and the forces that it brings."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass, replace
from functools import cached_property
from typing import Any

import numpy as np
import shapely
from shapely.geometry.base import BaseGeometry

from slabengine.analysis.arrays import Floats
from slabengine.codes.rules.loading import Combination
from slabengine.columns.isolated import sway_on_footing
from slabengine.footings.body import LOAD_CELL, FootingBody
from slabengine.footings.cells import PlanCells, cells_of
from slabengine.footings.forces import WHOLE, FootingForces, LoadSources, spread_on
from slabengine.footings.signs import SENSES, at_foot, signed
from slabengine.members import LoadedMember
from slabengine.members.moments import turned
from slabengine.model import DEAD, Material
from slabengine.model.footings import FootingLoad
from slabengine.model.loads import LoadCase, totals
from slabengine.text import Text


@dataclass(frozen=True, eq=False)
class MemberFoot:
    """The foot of a column or wall that holds a floor, as it acts through one load of a footing.

    Its forces are rows of the forces on that load's cells, followed by the two shears.
    """

    body: FootingBody
    load: FootingLoad
    cells: PlanCells
    member: LoadedMember
    share: float  # of its forces, that come down through this load
    base: BaseGeometry | None = None  # the plan of a lower wall that it shares with others

    def gravity(self, combination: Combination) -> Floats:
        """Of its fixity alone: its axial force is in the load."""
        if self.member.member.material != Material.CONCRETE:
            return np.zeros(len(self.cells.areas) + 2)
        sets = self.member.combined([replace(combination, earthquake=0.0)])
        moment = self._turn @ (sets.foot[0] + sets.shear[0] * self.body.thickness)
        return np.append(moment @ self._spread[1:], self.share * self._turn @ sets.shear[0])

    def swayed(self, forces: Floats) -> Floats:
        """From the earthquake's forces at its foot."""
        depth = max(self.member.member.bottom - self.body.footing.bottom, self.body.thickness)
        axial, moments = forces[:, 0], (forces[:, 1:3] + forces[:, 3:] * depth) @ self._turn.T
        on_cells = np.column_stack([axial, moments + np.outer(axial, self.offset)]) @ self._spread
        return np.hstack([on_cells, self.share * forces[:, 3:] @ self._turn.T])

    @cached_property
    def _turn(self) -> Floats:
        return turned(self.member.member.placement.angle - self.body.footing.placement.angle)

    @cached_property
    def offset(self) -> Floats:
        """From the middle of the lower wall that it shares, or of its pedestal."""
        placement, member = self.body.footing.placement, self.member.member
        centre = np.array(placement.to_local(*member.outline.centroid.coords[0]))
        if self.base is not None:
            return np.asarray(centre - placement.to_local(*self.base.centroid.coords[0]))
        on_pedestal = member.kind == self.load.kind == "column" and self.share >= WHOLE
        on_it = on_pedestal and self.load.footprint.intersects(shapely.Point(centre))
        return np.asarray((centre - self.cells.centre) * on_it)

    @cached_property
    def _spread(self) -> Floats:
        """Forces on the cells, of a unit force and unit moments on the whole section over them."""
        if dict(self.load.carries)[self.load.id] >= WHOLE:
            return self.share * spread_on(self.cells)
        to_local: Any = self.body.footing.placement.to_local
        plan = self.member.member.outline if self.base is None else self.base
        section = shapely.transform(plan, to_local, interleaved=False)
        stresses = cells_of(section, LOAD_CELL, 4, 60).linear(self.cells.points)
        areas = self.cells.areas * self.share * section.area / self.cells.areas.sum()
        return np.asarray(stresses * areas)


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
    def main(self) -> MemberFoot | None:
        """Its own foot, or that of the one member that stands wholly on it."""
        member = self.sources.member(self.load.id) if self.share else None
        return MemberFoot(self.body, self.load, self.cells, member, self.share) if member else None

    @cached_property
    def feet(self) -> list[MemberFoot]:
        """Of all that stands on it, if it holds no floor itself."""
        over = self.sources.over(self.load.id) if self.share else []
        if self.main and len(over) == 1:
            return [self.main]
        base = self.sources.plan_of(self.load.id)
        if base is None:
            to_world: Any = self.body.footing.placement.to_world
            base = shapely.transform(self.load.footprint, to_world, interleaved=False)
        given = self.body, self.load, self.cells
        return [MemberFoot(*given, member, self.share * part, base) for member, part in over]

    @cached_property
    def cases(self) -> dict[LoadCase, float]:
        return self.sources.cases_of(self.load)

    @cached_property
    def _spread(self) -> Floats:
        return spread_on(self.cells)

    @property
    def doubts(self) -> Iterator[Text]:
        yield from self.sources.doubts(self.load)
        if any(foot.member.sway for foot in self.feet) and self.sources.structure.earthquake:
            yield from self.sources.structure.earthquake.doubts

    def gravity(self, combination: Combination, pinned: bool) -> Floats:
        """On each cell, then the shears. Concrete members are fixed, unless ``pinned``."""
        axial = sum(combination.factor(case) * force for case, force in self.cases.items())
        offset = self.main.offset if self.main else np.zeros(2)
        forces = np.append(np.array([axial, *(axial * offset)]) @ self._spread, (0.0, 0.0))
        return np.asarray(
            sum((foot.gravity(combination) for foot in self.feet if not pinned), forces)
        )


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

    @cached_property
    def _swaying(self) -> list[MemberFoot]:
        return [foot for each in self.standing for foot in each.feet if foot.member.sway]

    @property
    def has_earthquake(self) -> bool:
        return bool(self._swaying)

    @property
    def earthquake_factor(self) -> float:
        earthquake = self.sources.structure.earthquake
        return earthquake.on_footings if earthquake else 1.0

    def combined(self, combinations: Sequence[Combination], pinned: bool) -> FootingForces:
        """Those with an earthquake count only if there is one. Every span has its live load."""
        names: list[str] = []
        dead, seismic, rows = [], [], []
        for each in combinations:
            if each.earthquake and not self.has_earthquake:
                continue
            forces = _side_by_side([one.gravity(each, pinned)[None] for one in self.standing])
            labels = [each.name]
            if each.earthquake:
                labels = [f"{each.name} ({name})" for name in self._earthquake[0]]
                forces = forces + each.earthquake * self._earthquake[1]
            names += labels
            dead += [each.factor(DEAD)] * len(labels)
            seismic += [bool(each.earthquake)] * len(labels)
            rows.append(forces)
        on_cells, shears = np.hsplit(np.vstack(rows), [-2])
        flags = np.array(dead), np.array(seismic)
        return FootingForces(self.body, tuple(names), *flags, on_cells, shears)

    @cached_property
    def _earthquake(self) -> tuple[tuple[str, ...], Floats]:
        """The names of its cases; and the forces on each cell, followed by the shears."""
        names, forces = self._forces_at_feet()
        own = dict(zip(self._swaying, self.earthquake_factor * forces, strict=True))
        by_load = [
            sum(
                (foot.swayed(own[foot]) for foot in each.feet if foot in own),
                np.zeros((len(names), len(each.cells.areas) + 2)),
            )
            for each in self.standing
        ]
        return names, _side_by_side(by_load)

    def _forces_at_feet(self) -> tuple[tuple[str, ...], Floats]:
        """The earthquake's cases, and their forces at each foot that sways. Where several feet
        have only magnitudes, they take the signs of a static push."""
        members = [foot.member for foot in self._swaying]
        sways = list(filter(None, map(sway_on_footing, members)))
        names, forces = sways[0].names, np.array([at_foot(sway) for sway in sways])
        earthquake = self.sources.structure.earthquake
        if earthquake and earthquake.magnitudes and members[1:]:
            by_case = forces.reshape(len(members), len(earthquake.names), -1, forces.shape[-1])
            magnitudes = np.abs(by_case).max(axis=2)
            forces = self._signed_as_pushed(magnitudes, members)
            names = tuple(name for name in earthquake.names for _ in SENSES)
        return names, forces

    def _signed_as_pushed(self, magnitudes: Floats, members: Sequence[LoadedMember]) -> Floats:
        pushes = (self.sources.pushes.on(each.member) for each in members)
        pushed = np.array([at_foot(push)[::2] for push in pushes if push])
        return signed(magnitudes, pushed, members[0].member.placement.angle)


def _side_by_side(by_load: Sequence[Floats]) -> Floats:
    """The forces on the cells of all loads, followed by the sums of their shears."""
    shears = np.sum([each[:, -2:] for each in by_load], axis=0)
    return np.hstack([*(each[:, :-2] for each in by_load), shears])
