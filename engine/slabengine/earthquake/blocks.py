"""Floors that sway together, seen along the building's axes."""

import math
from collections.abc import Mapping, Sequence
from dataclasses import dataclass, replace
from functools import cached_property

import numpy as np
import shapely
from scipy.cluster.hierarchy import DisjointSet
from scipy.linalg import eigh

from slabengine.analysis.arrays import Floats
from slabengine.earthquake.rules import height_exponent
from slabengine.lateral import GRAVITY, LateralModel, Modes, Response
from slabengine.lateral.levels import AT_LEVEL
from slabengine.lateral.modes import diaphragm_modes
from slabengine.model import AreaLoad, Floor, LineLoad

AXES = (0, 1)
PENTHOUSE_WEIGHT, PENTHOUSE_AREA = 0.1, 0.5  # at most: of its block, and of the floor under it


def building_angle(floors: Sequence[Floor]) -> float:
    """The direction of the grid that most of the slab follows, within 45° of the world's x."""
    angles = np.array([floor.placement.angle for floor in floors])
    areas = np.array([floor.outline.area for floor in floors])
    usual = angles[(np.cos(4 * (angles[:, None] - angles)) @ areas).argmax()]
    return round(float((usual + math.pi / 4) % (math.pi / 2) - math.pi / 4), 9) + 0.0


def groups_of(model: LateralModel) -> list[list[int]]:
    """The diaphragms of each block. A joint through the whole building parts two blocks."""
    joined = DisjointSet(range(len(model.diaphragms)))
    for index, storey in enumerate(model.storeys):
        for other in storey.carries:
            joined.merge(index, other)
    for line in model.lines:
        if line.diaphragm is not None and line.under is not None:
            joined.merge(line.diaphragm, line.under)
    return sorted(sorted(group) for group in joined.subsets())


def live_load(floor: Floor) -> float:
    """The whole of it."""
    total = 0.0
    for load in (each for each in floor.loads if each.live):
        if isinstance(load, AreaLoad):
            shape = floor.outline if load.outline is None else floor.outline & load.outline
            total += load.live * shape.area
        else:
            total += load.live * (
                math.dist(load.start, load.end) if isinstance(load, LineLoad) else 1.0
            )
    return total


@dataclass(frozen=True, eq=False)
class SwayBlock:
    """Its arrays run over all the model's diaphragms, and are zero on those of other blocks."""

    model: LateralModel
    own: Sequence[int]
    angle: float
    floors: Mapping[str, Floor]
    idle_live: Floats  # the live load on each diaphragm that is not in its mass
    stated_base: float | None = None

    @cached_property
    def turn(self) -> Floats:
        """Its rows are the building's axes, and the vertical, in the world."""
        cos, sin = math.cos(self.angle), math.sin(self.angle)
        return np.array([[cos, sin, 0.0], [-sin, cos, 0.0], [0.0, 0.0, 1.0]])

    @cached_property
    def masses(self) -> Floats:
        return self.model.masses * np.isin(range(len(self.model.masses)), self.own)[:, None]

    @property
    def weight(self) -> float:
        return float(GRAVITY * self.masses[:, 0].sum())

    @cached_property
    def lines(self) -> dict[int, list[int]]:
        """The column lines and ends of walls under each diaphragm that has any."""
        found: dict[int, list[int]] = {index: [] for index in self.own}
        for number, line in enumerate(self.model.lines):
            if line.diaphragm in found:
                found[line.diaphragm].append(number)
        return {
            index: [each for each in lines if not self._hangs(each)] or lines
            for index, lines in found.items()
            if lines
        }

    def _hangs(self, number: int) -> bool:
        """A wall whose foot is on no floor and off the ground swings there, which is no drift."""
        line = self.model.lines[number]
        held = self.stated_base is not None and line.bottom < self.stated_base + AT_LEVEL
        return line.kind == "wall" and line.under is None and not (line.on_ground or held)

    @cached_property
    def lowest(self) -> list[int]:
        """The diaphragms whose storeys stand on the ground, or on a floor that it holds."""
        return [index for index in self.lines if self.model.storeys[index].under is None]

    @cached_property
    def heights(self) -> Floats:
        """Of the diaphragms, over the base."""
        lines = (self.model.lines[each] for own in self.lines.values() for each in own)
        base = min(line.bottom for line in lines)
        if self.stated_base is not None:
            base = max(base, self.stated_base)
        return np.maximum([each.elevation - base for each in self.model.diaphragms], 0.0)

    @cached_property
    def storey_count(self) -> int:
        counts: dict[int | None, int] = {}
        for index in sorted(self.own, key=lambda each: self.heights[each]):
            counts[index] = counts.get(self.model.storeys[index].under, 0) + 1
        return max(counts.values())

    @cached_property
    def widths(self) -> Floats:
        """(diaphragm, axis): of each floor, across that axis."""
        plans = (shapely.get_coordinates(each.outline) for each in self.model.diaphragms)
        return np.array([np.ptp(plan @ self.turn[:2, :2].T, axis=0)[::-1] for plan in plans])

    def ends(self, index: int, axis: int) -> list[int]:
        """The two outermost lines of a storey, across an axis."""
        lines = self.lines[index]
        across = np.array([self.model.lines[each].at for each in lines]) @ self.turn[1 - axis, :2]
        return [lines[across.argmin()], lines[across.argmax()]]

    def above(self, index: int) -> int | None:
        """The heaviest diaphragm that stands on one."""
        higher = [each for each in self.lines if self.model.storeys[each].under == index]
        return max(higher, key=lambda each: self.model.storeys[each].weight, default=None)

    def is_penthouse(self, index: int) -> bool:
        storey, diaphragms = self.model.storeys[index], self.model.diaphragms
        return (
            storey.under is not None
            and storey.weight < PENTHOUSE_WEIGHT * self.weight
            and diaphragms[index].outline.area
            < PENTHOUSE_AREA * diaphragms[storey.under].outline.area
        )

    def carried(self, index: int) -> list[int]:
        return list(self.model.storeys[index].carries)

    @cached_property
    def _stiffness(self) -> Floats:
        """Of its own diaphragms, in the building's axes."""
        unknowns = (3 * np.array(self.own)[:, None] + np.arange(3)).ravel()
        turn = np.kron(np.eye(len(self.own)), self.turn)
        return np.asarray(turn @ self.model.stiffness[np.ix_(unknowns, unknowns)] @ turn.T)

    @cached_property
    def modes(self) -> Modes:
        """In the building's axes."""
        own = list(self.own)
        centres = np.array([self.model.diaphragms[each].centre for each in own])
        flexibility = np.linalg.inv(self._stiffness).astype(float)
        modes = diaphragm_modes(flexibility, self.masses[own], centres @ self.turn[:2, :2].T)
        shapes = np.zeros((len(modes.periods), *self.masses.shape))
        shapes[:, own] = modes.shapes
        return replace(modes, shapes=shapes)

    def period(self, axis: int) -> float:
        """Of the mode that moves most mass along an axis."""
        return float(self.modes.periods[self.modes.shares[:, axis].argmax()])

    def sway_period(self, axis: int) -> float:
        """The longest, with the floors held to move along an axis alone."""
        masses = np.diag(self.masses[list(self.own), 0])
        least = eigh(self._stiffness[axis::3, axis::3], masses, eigvals_only=True)[0]
        return float(2 * math.pi / math.sqrt(least))

    def equivalent_forces(self, axis: int, period: float) -> Floats:
        """(diaphragm, 3), for a base shear of one."""
        shares = self.masses[:, 0] * self.heights ** height_exponent(period)
        return np.outer(shares / shares.sum(), np.eye(3)[axis])

    def modal_forces(self, axis: int, accelerations: Floats) -> Floats:
        """(mode, diaphragm, 3), for each mode's acceleration in g."""
        peaks = GRAVITY * accelerations * self.modes.participation[:, axis]
        return np.asarray(peaks[:, None, None] * self.modes.shapes * self.masses)

    def gravity(self, index: int) -> float:
        """The whole dead and live load on a storey."""
        return self.model.storeys[index].weight + float(self.idle_live[self.carried(index)].sum())

    def second_order(self) -> LateralModel:
        """The model with P-delta, under the whole dead and live load of this block."""
        factor = 1 + self.idle_live[list(self.own)].sum() / self.weight
        loads = self.model.line_loads * [line.diaphragm in self.own for line in self.model.lines]
        return replace(self.model, line_loads=factor * loads).with_p_delta()

    def respond(self, forces: Floats, model: LateralModel | None = None) -> Response:
        """To forces along the building's axes, and in those axes. The drifts of the lines are
        followed by those at each diaphragm's centre of mass."""
        response = (model or self.model).static(forces @ self.turn)
        centres = np.einsum("dikj,ckj->cdi", self._centre_drifts, response.displacements)
        plan = self.turn[:2, :2].T
        return replace(
            response,
            displacements=response.displacements @ self.turn.T,
            forces=response.forces @ self.turn.T,
            storey_shears=response.storey_shears @ plan,
            wall_shears=response.wall_shears @ plan,
            drifts=np.concatenate([response.drifts, centres], axis=1) @ plan,
        )

    def centre(self, index: int) -> int:
        """The place of a centre of mass among the drifts that ``respond`` gives."""
        return len(self.model.lines) + index

    @cached_property
    def _centre_drifts(self) -> Floats:
        """From the diaphragms' displacements to the drift ratios under their centres."""
        diaphragms = self.model.diaphragms
        matrix = np.zeros((len(diaphragms), 2, len(diaphragms), 3))
        for index in self.lines:
            storey, centre = self.model.storeys[index], diaphragms[index].centre
            matrix[index, :, index] = diaphragms[index].movement_at(centre)
            if storey.under is not None:
                matrix[index, :, storey.under] -= diaphragms[storey.under].movement_at(centre)
            matrix[index] /= storey.height
        return matrix
