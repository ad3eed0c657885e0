"""Concrete and reinforcing steel."""

from dataclasses import dataclass
from enum import StrEnum

from slabengine.units import KGF, MPA


class Material(StrEnum):
    """What a support or beam is made of. Only concrete is checked."""

    CONCRETE = "concrete"
    STEEL = "steel"
    MASONRY = "masonry"
    OTHER = "other"


@dataclass(frozen=True)
class Concrete:
    """Specified strength and weight. ``modulus`` replaces the code's formula when given."""

    fc: float = 21 * MPA
    unit_weight: float = 2400 * KGF
    lightweight_factor: float = 1.0
    poisson: float = 0.2
    modulus: float | None = None
    concrete_class: int | None = None  # for codes that class concrete; None: by strength
    exposure: tuple[str, ...] = ()  # the code's classes that it is in; none: indoors and dry


@dataclass(frozen=True)
class Steel:
    """Reinforcing steel."""

    fy: float = 420 * MPA
    modulus: float = 200_000 * MPA
