"""The forces that columns and walls put on each diaphragm, with their signs.

Combined modes have no signs, so the model is pushed statically: by forces that give the design
storey shears, and on one diaphragm at a time by what its own design force adds to that.
"""

import math
from collections import defaultdict
from collections.abc import Iterator
from functools import cached_property
from typing import NamedTuple

import numpy as np

from slabengine.analysis.arrays import Floats
from slabengine.lateral import Response
from slabengine.members import EarthquakeActions, LoadedBuilding
from slabengine.members.moments import turned


class ForceOnDiaphragm(NamedTuple):
    """Along a wall from `start` to `end`, or at a column, where they are one point. World axes."""

    start: Floats
    end: Floats
    thickness: float  # of a wall
    forces: Floats  # (case, 2)


class DiaphragmForces:
    """Four cases: along each of two axes, with the accidental torsion either way."""

    def __init__(self, structure: LoadedBuilding, earthquake: EarthquakeActions) -> None:
        self.structure, self.earthquake, self.model = structure, earthquake, earthquake.model
        self._levels = {(e.id, e.floor): (e.diaphragm, e.under) for e in self.model.lines}
        self._pushes: dict[float, tuple[Floats, Floats, list[str]]] = {}

    def on(self, index: int, angle: float) -> tuple[list[ForceOnDiaphragm], list[str]]:
        """With the cases' names. The axes are at `angle` to the world's."""
        if angle not in self._pushes:
            self._pushes[angle] = self._push(angle)
        push, own, names = self._pushes[angle]
        forces = push.copy()
        forces[:, index] = own[:, index]
        response = self.model.static(forces)
        return [*self._columns(index, response), *self._piers(index, response)], names

    def _push(self, angle: float) -> tuple[Floats, Floats, list[str]]:
        """By case and diaphragm: the forces that give the storey shears, and the design forces."""
        response, pushes, designs, names = self.earthquake.response, [], [], []
        weights = np.array([storey.weight for storey in self.model.storeys])
        own_weights = weights - self._from_above(weights)
        least = own_weights * [
            self.earthquake.diaphragm_forces.get(i, 0.0) for i in range(len(weights))
        ]
        for way in turned(angle).T:
            case = self._case_along(way)
            shears = np.linalg.norm(response.storey_shears[case], axis=-1)
            steps = shears - self._from_above(shears)
            peaks = np.linalg.norm(response.forces[case, :, :2], axis=-1)
            design = np.maximum.reduce([steps, peaks, shears * own_weights / weights, least])
            for sign in (1, -1):
                torque = sign * np.abs(response.forces[case, :, 2])
                pushes.append(np.column_stack([np.outer(steps, way), torque]))
                designs.append(np.column_stack([np.outer(design, way), torque]))
                names.append(self.earthquake.names[case])
        return np.array(pushes), np.array(designs), names

    def _from_above(self, values: Floats) -> Floats:
        total = np.zeros(len(values))
        for value, storey in zip(values, self.model.storeys, strict=True):
            if storey.under is not None:
                total[storey.under] += value
        return total

    def _case_along(self, way: Floats) -> int:
        """The design case whose members' shears are most like those of a push this way."""
        pushed = self.model.static(np.outer(self.model.masses[:, 0], [*way, 0.0]))
        shears = _shears(self.earthquake.response)
        likeness = shears @ _shears(pushed)[0] / np.linalg.norm(shears, axis=1).clip(1e-12)
        return int(likeness.argmax())

    @cached_property
    def _rows(self) -> dict[tuple[str, int | None], list[tuple[int, int]]]:
        """By kind and diaphragm: each member's row, and its end there: 0 the foot, 1 the head."""
        rows = defaultdict(list)
        columns = [(each.id, each.floor) for each in self.model.columns]
        piers = [(each.id, each.floor) for each in self.model.piers]
        for kind, members in (("column", columns), ("pier", piers)):
            for row, member in enumerate(members):
                head, foot = self._levels.get(member, (None, None))
                rows[kind, head].append((row, 1))
                rows[kind, foot].append((row, 0))
        return rows

    def _columns(self, index: int, response: Response) -> Iterator[ForceOnDiaphragm]:
        for row, end in self._rows["column", index]:
            bar = self.model.columns[row]
            result = self.structure.floors.get(bar.floor)
            turn = turned(result.floor.placement.angle if result else 0.0)
            at, shears = np.array(bar.ends[end][:2]), response.columns[:, row, end, 1:3] @ turn.T
            yield ForceOnDiaphragm(at, at, 0.0, -shears if end else shears)

    def _piers(self, index: int, response: Response) -> Iterator[ForceOnDiaphragm]:
        for row, end in self._rows["pier", index]:
            pier = self.model.piers[row]
            start, finish = np.array(pier.start), np.array(pier.end)
            along = (finish - start) / math.dist(start, finish)
            shears = np.outer(response.piers[:, row, end, 1], along)
            yield ForceOnDiaphragm(start, finish, pier.thickness, -shears if end else shears)


def _shears(response: Response) -> Floats:
    cases = len(response.forces)
    columns, piers = response.columns[:, :, 0, 1:3], response.piers[:, :, 0, 1]
    return np.abs(np.hstack([columns.reshape(cases, -1), piers.reshape(cases, -1)]))
