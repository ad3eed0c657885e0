"""What a building does under sideways loads, and the places at which it is known."""

from collections.abc import Callable
from dataclasses import dataclass, fields
from typing import Literal

from slabengine.analysis.arrays import Floats
from slabengine.lateral.modes import DAMPING, cqc
from slabengine.model import XY


@dataclass(frozen=True)
class DriftLine:
    """One storey of a column, or of the end of a wall. ``at`` is in world coordinates."""

    id: str
    floor: str
    kind: Literal["column", "wall"]
    at: XY
    bottom: float
    top: float
    diaphragm: int | None  # at its head; None where the ground holds that floor
    under: int | None = None  # the diaphragm at its foot
    on_ground: bool = False

    @property
    def height(self) -> float:
        return self.top - self.bottom


@dataclass(frozen=True)
class WallPier:
    """One storey of a straight wall, or its part between openings, in world coordinates."""

    id: str
    floor: str
    start: XY
    end: XY
    thickness: float
    bottom: float
    top: float


@dataclass(frozen=True)
class ClearSpan:
    """A beam between the faces of its supports, in its floor's axes."""

    id: str
    floor: str
    start: XY
    end: XY


@dataclass(frozen=True)
class FloorJoint:
    """Where a floor meets a column or wall. ``at`` is its centre, in the floor's axes."""

    id: str
    floor: str
    at: XY


@dataclass(frozen=True)
class LateralStorey:
    """What lies under a diaphragm."""

    height: float  # of most of its columns and walls
    carries: tuple[int, ...]  # the diaphragms that bear on it, its own included
    weight: float  # of their mass
    under: int | None  # the diaphragm that most of it stands on; None for the ground


@dataclass(frozen=True, eq=False)
class Response:
    """Arrays by case, then by the model's diaphragms, lines, columns, piers, beams or connections.

    The force at a cut through a column or pier is that which the part above puts on the part
    below, so tension is positive. Moments are right-handed; a pier's is positive where it
    stretches the pier's end.
    """

    displacements: Floats  # ux, uy, rz at the centre of mass
    forces: Floats  # Fx, Fy, Mz on each diaphragm
    storey_shears: Floats  # along the world's x and y
    wall_shears: Floats  # the walls' part of them
    drifts: Floats  # ratios, along the world's x and y
    columns: Floats  # (foot, head) by (N, Vx, Vy, T, Mx, My), in the floor's axes
    piers: Floats  # (foot, head) by (N, V, M), in the wall's plane
    beams: Floats  # (start, end) by (V, M, T); M sags, and V is its slope
    connections: Floats  # Fz upward, Mx, My that the floor puts on a support, in its own axes
    slab_connections: Floats  # the slab's part of them, without the beams'
    piers_across: Floats  # (foot, head) by (V, M) out of the wall's plane, signed as in `piers`

    def map(self, change: Callable[[Floats], Floats]) -> "Response":
        """The same change made to each array."""
        return Response(*(change(getattr(self, each.name)) for each in fields(self)))

    def __add__(self, other: "Response") -> "Response":
        names = [each.name for each in fields(self)]
        return Response(*(getattr(self, name) + getattr(other, name) for name in names))

    def __mul__(self, factor: float) -> "Response":
        return self.map(lambda values: values * factor)

    def case(self, index: int) -> "Response":
        """One of its cases."""
        return self.map(lambda values: values[[index]])

    def cqc(self, periods: Floats, damping: float = DAMPING) -> "Response":
        """Its cases, which are modes, combined into one."""
        return self.map(lambda values: cqc(values, periods, damping)[None])
