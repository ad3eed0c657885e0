"""The lateral model's design forces, as each column and wall takes them."""

from __future__ import annotations

import itertools
from collections import defaultdict
from dataclasses import dataclass, field
from functools import cached_property
from typing import TYPE_CHECKING, Literal, NamedTuple

import numpy as np

from slabengine.analysis.arrays import Floats
from slabengine.model import BuildingMember
from slabengine.text import Text

if TYPE_CHECKING:
    from slabengine.lateral.analysis import LateralModel
    from slabengine.lateral.response import Response, WallPier

Ductility = Literal["ordinary", "intermediate", "special"]
# Of the axial force and the two moments.
_BOTH_WAYS = np.array([(1.0, 1.0, 1.0), (-1.0, -1.0, -1.0)])
_EVERY_SIGN = np.array(list(itertools.product((1.0, -1.0), repeat=3)))


class SwayForces(NamedTuple):
    """Unfactored, one row for each case and sign, and signed as in ``ForceSets``."""

    names: tuple[str, ...]
    axial: Floats
    head: Floats
    foot: Floats
    shear: Floats


@dataclass(frozen=True, eq=False)
class EarthquakeActions:
    """The earthquake E of the load combinations: reduced, scaled, and with its eccentricity."""

    model: LateralModel
    response: Response  # a case for each direction and eccentricity; each acts both ways
    names: tuple[str, ...]  # of the cases, in symbols: "Ex + 0.3Ey"
    magnitudes: bool = False  # modes were combined, so every mix of signs is tried
    ductility: Ductility = "ordinary"  # the detailing that the reduction of the forces assumes
    stability: tuple[float, ...] = ()  # Q = P·Δ/(V·h) of the storey under each diaphragm
    second_order: bool = False  # the forces include P-delta
    drift_factor: float = 1.0  # from the response's displacements to the inelastic ones
    overstrength: float = 1.0  # Ω0
    doubts: tuple[Text, ...] = ()  # each leaves the members `not_checked`
    on_footings: float = 1.0  # the factor on its forces, where a code asks more of footings
    angle: float = 0.0  # of the axes that the storeys' shears and drifts are in
    # Across the walls under each floor, as a share of their weight; and where that comes from.
    wall_forces: dict[str, float] = field(default_factory=dict)
    wall_force_rule: Text | None = None
    # The least on each diaphragm, likewise.
    diaphragm_forces: dict[int, float] = field(default_factory=dict)
    diaphragm_force_rule: Text | None = None

    def shears_along(self, direction: float) -> Floats:
        """The storeys' shears along an angle of the world, by case and diaphragm."""
        turn = direction - self.angle
        parts = self.response.storey_shears * (np.cos(turn), np.sin(turn))
        return np.linalg.norm(parts, axis=-1) if self.magnitudes else np.abs(parts.sum(axis=-1))

    def stability_of(self, member: BuildingMember) -> float | None:
        """Q of a member's storey."""
        floors = (diaphragm.floors for diaphragm in self.model.diaphragms)
        found = zip(floors, self.stability, strict=False)
        return next((index for names, index in found if member.floor in names), None)

    def piers_of(self, member: BuildingMember) -> list[tuple[WallPier, Floats]]:
        """A wall's piers, each with (case, [foot, head], [N, V, M]) as ``Response`` has them."""
        rows = self._piers.get((member.id, member.floor), [])
        return [(self.model.piers[row], self.response.piers[:, row]) for row in rows]

    def on(self, member: BuildingMember) -> SwayForces | None:
        """The forces on a member's whole section; None if the model does not have it."""
        rows = self._columns.get((member.id, member.floor), [])
        parts = [self._of_column(row) for row in rows]
        parts += [self._of_pier(member, *each) for each in self.piers_of(member)]
        if not parts:
            return None
        total = np.sum(parts, axis=0)
        if self.magnitudes and rows:
            total[:, 1:3] *= -1  # a column sways in double curvature
        signs = _EVERY_SIGN if self.magnitudes else _BOTH_WAYS
        signed = (total[:, None] * signs[:, [0, 1, 2, 1, 2, 1, 2]]).reshape(-1, total.shape[1])
        names = tuple(name for name in self.names for _ in signs)
        return SwayForces(names, signed[:, 0], signed[:, 1:3], signed[:, 3:5], signed[:, 5:])

    def _of_column(self, row: int) -> Floats:
        """By case: the axial force, then the head's moments, the foot's, and the shears."""
        foot, head = np.moveaxis(self.response.columns[:, row], 0, -1)
        forces = [-foot[0], head[5], -head[4], foot[5], -foot[4], foot[1], foot[2]]
        return self._as_given(np.column_stack(forces))

    def _of_pier(self, member: BuildingMember, pier: WallPier, forces: Floats) -> Floats:
        start, end = (np.array(member.placement.to_local(*at)) for at in (pier.start, pier.end))
        along = (end - start) / np.linalg.norm(end - start)
        arm = (start + end) / 2 - np.array(member.section.centroid.coords[0])
        foot, head = forces[:, 0], forces[:, 1]
        moments = [
            self._as_given(-np.outer(cut[:, 2], along)) + self._as_given(-np.outer(cut[:, 0], arm))
            for cut in (head, foot)
        ]
        return self._as_given(np.column_stack([-foot[:, 0], *moments, np.outer(foot[:, 1], along)]))

    def _as_given(self, forces: Floats) -> Floats:
        return np.abs(forces) if self.magnitudes else forces

    @cached_property
    def _columns(self) -> dict[tuple[str, str], list[int]]:
        return _rows([(each.id, each.floor) for each in self.model.columns])

    @cached_property
    def _piers(self) -> dict[tuple[str, str], list[int]]:
        return _rows([(each.id, each.floor) for each in self.model.piers])


def _rows(keys: list[tuple[str, str]]) -> dict[tuple[str, str], list[int]]:
    rows = defaultdict(list)
    for row, key in enumerate(keys):
        rows[key].append(row)
    return rows
