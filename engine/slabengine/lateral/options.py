"""The choices that a lateral model is built with."""

from collections.abc import Callable
from dataclasses import dataclass

from slabengine.model import Concrete

Modulus = Callable[[Concrete], float]  # the code's Ec
GRAVITY = 9.80665


@dataclass(frozen=True)
class StiffnessFactors:
    """Shares of the gross stiffness in bending. Areas in shear stay gross."""

    beam: float = 1.0
    column: float = 1.0
    wall: float = 1.0
    slab: float = 1.0


@dataclass(frozen=True)
class LateralOptions:
    """How a building is idealised for the earthquake."""

    factors: StiffnessFactors = StiffnessFactors()
    slab_bending: bool = True
    live_share: float = 0.0  # of the live load, in the mass
    roof_live_share: float | None = None  # None: as on other floors
    p_delta: bool = False
    base: float | None = None  # the ground holds the floors up to this elevation sideways
    joint_rigidity: float = 1.0  # the share of a bar's length inside a joint that is rigid
    flanges: bool = True  # a beam bends with the slab beside it, as a T or an L
    mesh_size: float = 1.5  # of slabs, away from their supports; walls take two thirds of it
    # The share of the columns that are lightly loaded, and those, by element and floor.
    light_factor: float = 1.0
    light_columns: frozenset[tuple[str, str]] = frozenset()
