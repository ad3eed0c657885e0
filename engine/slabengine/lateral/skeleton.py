"""The idealised building: nodes, bars, shells, and what ties them together.

A node moves along the world's x, y and z, and turns about them, in that order.
"""

from collections.abc import Iterable
from dataclasses import dataclass, field
from typing import Literal, NamedTuple

import numpy as np
from shapely import Polygon
from shapely.geometry.base import BaseGeometry

from slabengine.analysis.arrays import Floats
from slabengine.model import XY

XYZ = tuple[float, float, float]


class BarStiffness(NamedTuple):
    """A bar's rigidities. Each pair is for deflection along its own y, and along its own z."""

    axial: float  # E·A
    torsion: float  # G·J
    bending: XY  # E·I
    shear: XY = (np.inf, np.inf)  # G·Av


@dataclass(frozen=True)
class FrameBar:
    """A storey of a column, or a length of beam. Rigid arms lead from its nodes to its ends."""

    id: str
    floor: str
    kind: Literal["column", "beam"]
    nodes: tuple[int, int]
    ends: tuple[XYZ, XYZ]
    section: BarStiffness
    y_axis: XYZ = (1.0, 0.0, 0.0)
    zones: tuple[XY, XY] = ((0.0, 0.0), (0.0, 0.0))  # rigid lengths at both ends, for y and for z


@dataclass(frozen=True)
class WallShell:
    """An upright rectangle of wall. Its corners run along its foot, and back along its head."""

    id: str
    nodes: tuple[int, int, int, int]
    start: XY
    end: XY
    bottom: float
    top: float
    thickness: float
    modulus: float
    poisson: float = 0.2
    factor: float = 1.0  # on its stiffness in all but shear

    @property
    def corners(self) -> tuple[XYZ, XYZ, XYZ, XYZ]:
        a, b = self.start, self.end
        return (*a, self.bottom), (*b, self.bottom), (*b, self.top), (*a, self.top)


@dataclass(frozen=True)
class Diaphragm:
    """Floors that move in plan as one rigid body: along x and y, and about the centre of mass."""

    floors: tuple[str, ...]
    elevation: float
    centre: XY
    mass: float  # tonnes
    inertia: float  # t·m², about the centre
    outline: BaseGeometry = Polygon()

    @property
    def name(self) -> str:
        return " + ".join(self.floors)

    def movement_at(self, point: XY) -> Floats:
        """The 2 x 3 matrix from its own three displacements to those of a point."""
        x, y = point[0] - self.centre[0], point[1] - self.centre[1]
        return np.array([[1.0, 0.0, -y], [0.0, 1.0, x]])


@dataclass(frozen=True, eq=False)
class Skeleton:
    """All but the floors' slabs and beams, which come as matrices on its nodes."""

    nodes: Floats  # (node, xyz)
    bars: tuple[FrameBar, ...] = ()
    shells: tuple[WallShell, ...] = ()
    fixed: frozenset[int] = frozenset()
    diaphragms: tuple[Diaphragm, ...] = ()
    on_diaphragm: dict[int, int] = field(default_factory=dict)
    leaders: dict[int, int] = field(default_factory=dict)  # the node that each follows rigidly
    held: frozenset[int] = frozenset()  # in plan only, on a floor that the ground holds

    def diaphragm_at(self, nodes: Iterable[int]) -> int | None:
        """The diaphragm that the first of these nodes to be on one moves with."""
        found = (self.on_diaphragm.get(self.leaders.get(node, node)) for node in nodes)
        return next((each for each in found if each is not None), None)
