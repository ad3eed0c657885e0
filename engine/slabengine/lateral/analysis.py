"""A building condensed to its diaphragms: its modes, and its response to any loads on them."""

import math
from dataclasses import dataclass, replace
from functools import cached_property
from typing import Self

import numpy as np
from scipy.linalg import eigh

from slabengine.analysis.arrays import Floats
from slabengine.errors import CannotAnalyse
from slabengine.lateral.modes import Modes, diaphragm_modes
from slabengine.lateral.response import (
    ClearSpan,
    DriftLine,
    FloorJoint,
    LateralStorey,
    Response,
    WallPier,
)
from slabengine.lateral.skeleton import Diaphragm, FrameBar, Skeleton
from slabengine.text import Text

LONGEST_PERIOD = 30.0  # seconds; what sways more slowly is a mechanism


@dataclass(frozen=True, eq=False)
class LateralModel:
    """Loads and displacements are (diaphragm, 3) or (case, diaphragm, 3), in world axes."""

    skeleton: Skeleton
    unit: Response  # a case for a unit of each displacement of each diaphragm
    node_shapes: Floats  # (node, 6, those cases)
    storeys: tuple[LateralStorey, ...]
    lines: tuple[DriftLine, ...]
    line_loads: Floats  # the weight that leans on each line
    piers: tuple[WallPier, ...] = ()
    beams: tuple[ClearSpan, ...] = ()
    beam_bars: tuple[FrameBar, ...] = ()  # to show or export: the floors' matrices hold them
    connections: tuple[FloorJoint, ...] = ()
    notes: tuple[Text, ...] = ()
    doubts: tuple[Text, ...] = ()
    p_delta: bool = False

    @property
    def diaphragms(self) -> tuple[Diaphragm, ...]:
        return self.skeleton.diaphragms

    @property
    def columns(self) -> tuple[FrameBar, ...]:
        return self.skeleton.bars

    @cached_property
    def masses(self) -> Floats:
        """The mass along x and y, and the rotary inertia, of each diaphragm."""
        return np.array([(each.mass, each.mass, each.inertia) for each in self.diaphragms])

    @property
    def stiffness(self) -> Floats:
        return self.unit.forces.reshape(len(self.unit.forces), -1)

    @cached_property
    def flexibility(self) -> Floats:
        return np.asarray(np.linalg.inv(self.stiffness), float)

    @cached_property
    def modes(self) -> Modes:
        centres = np.array([each.centre for each in self.diaphragms])
        return diaphragm_modes(self.flexibility, self.masses, centres)

    def displaced(self, displacements: Floats) -> Response:
        """The response to given displacements of the diaphragms."""
        cases = np.reshape(displacements, (-1, self.masses.size))
        return self.unit.map(lambda values: np.tensordot(cases, values, 1))

    def static(self, forces: Floats) -> Response:
        """The response to Fx, Fy and Mz at the centres of mass."""
        return self.displaced(np.reshape(forces, (-1, self.masses.size)) @ self.flexibility)

    def modal(self, accelerations: Floats, angle: float = 0.0) -> Response:
        """A case for each of the first modes, at its spectral acceleration along an angle."""
        modes, count = self.modes, len(accelerations)
        factors = modes.participation[:count, :2] @ [math.cos(angle), math.sin(angle)]
        peaks = factors * accelerations * (modes.periods[:count] / (2 * np.pi)) ** 2
        return self.displaced(peaks[:, None, None] * modes.shapes[:count])

    def node_movements(self, displacements: Floats) -> Floats:
        """The six displacements of each node, in one case."""
        return self.node_shapes @ np.ravel(displacements)

    def with_p_delta(self) -> Self:
        """The model less the stiffness that its weight takes away: P/h on each line's sway."""
        if self.p_delta:
            return self
        drifts = self.unit.drifts.reshape(self.masses.size, -1)
        weights = np.repeat(self.line_loads * [line.height for line in self.lines], 2)
        leaning = ((drifts * weights) @ drifts.T).reshape(self.unit.forces.shape)
        unit = replace(self.unit, forces=self.unit.forces - leaning)
        model = replace(self, unit=unit, p_delta=True)
        if name := model.loose_floor():
            raise CannotAnalyse(
                Text("The building buckles sideways under its own weight, at {floor}.", floor=name)
            )
        return model

    def loose_floor(self) -> str | None:
        """The diaphragm that moves most in a mechanism, if there is one."""
        root = np.sqrt(np.where(self.masses > 0, self.masses, self.masses[:, :1])).ravel()
        values, vectors = eigh(self.stiffness / root / root[:, None], subset_by_index=(0, 0))
        if values[0] > (2 * math.pi / LONGEST_PERIOD) ** 2:
            return None
        return self.diaphragms[int(np.abs(vectors).argmax()) // 3].name
