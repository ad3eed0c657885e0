"""Bar sizes, and reinforcement that is already decided: stated in settings or modelled."""

import math
from dataclasses import dataclass
from functools import cache
from typing import Literal

from slabengine.model.geometry import Direction, Face
from slabengine.units import INCH, MM

XYZ = tuple[float, float, float]
STEEL_DENSITY = 7850.0  # kg/m³
SAME_DIAMETER = 0.04 * MM


@dataclass(frozen=True, order=True)
class BarSize:
    """A nominal size."""

    diameter: float
    area: float
    name: str

    @property
    def mass(self) -> float:
        """Kilograms per metre."""
        return self.area * STEEL_DENSITY


def _round_bar(diameter: float) -> BarSize:
    return BarSize(diameter, math.pi * diameter**2 / 4, f"Ø{diameter / MM:.3g}")


# ASTM A615: number, diameter in inches, area in square inches.
_NUMBERED = (
    ("2", 0.25, 0.05), ("2.5", 0.3125, 0.076), ("3", 0.375, 0.11), ("4", 0.5, 0.20),
    ("5", 0.625, 0.31), ("6", 0.75, 0.44), ("7", 0.875, 0.60), ("8", 1.0, 0.79),
    ("9", 1.128, 1.00), ("10", 1.27, 1.27), ("11", 1.41, 1.56), ("12", 1.5, 1.77),
)  # fmt: skip
INCH_SIZES = {
    f"#{number}": BarSize(diameter * INCH, area * INCH**2, f"#{number}")
    for number, diameter, area in _NUMBERED
}
METRIC_SIZES = {
    f"Ø{mm}": _round_bar(mm * MM) for mm in (6, 8, 10, 12, 14, 16, 18, 20, 22, 25, 28, 32)
}
SIZES = INCH_SIZES | METRIC_SIZES


@cache
def bar_size(diameter: float) -> BarSize:
    """The standard size of this diameter, or else a round bar of it."""
    nearest = min(SIZES.values(), key=lambda size: abs(size.diameter - diameter))
    return nearest if abs(nearest.diameter - diameter) <= SAME_DIAMETER else _round_bar(diameter)


@dataclass(frozen=True)
class StatedMat:
    """Evenly spaced bars over the whole floor. Several on one face and direction add up.

    Under ribs, bottom bars are gathered into the ribs.
    """

    face: Face
    direction: Direction
    diameter: float
    spacing: float
    welded: bool = False


@dataclass(frozen=True)
class StatedExtra:
    """Extra bars centred on columns: ``count`` of them, or as many as fill ``width``."""

    face: Face
    direction: Direction
    diameter: float
    spacing: float | None = None  # None: `count` bars spread over the width
    count: int | None = None
    width: float | None = None  # None: count × spacing, or else the column strip
    length: float | None = None  # overall; None: the code's least extension into each span
    columns: tuple[str, ...] = ()  # ids; none: every column


@dataclass(frozen=True)
class ModelledBars:
    """Equal bars of one element. Points are in the floor's axes, z above its elevation."""

    id: str
    diameter: float
    path: tuple[XYZ, ...]  # the first bar's axis
    step: XYZ = (0.0, 0.0, 0.0)  # from each bar to the next
    count: int = 1
    welded: bool = False


@dataclass(frozen=True)
class GivenBars:
    """The bars stated in settings or modelled in the file; a floor that has them is verified."""

    mats: tuple[StatedMat, ...] = ()
    extras: tuple[StatedExtra, ...] = ()
    modelled: tuple[ModelledBars, ...] = ()
    outer: Direction | None = None  # of the stated bars nearest each face; None: the longer spans


@dataclass(frozen=True)
class StatedBeamBars:
    """Bars that run the whole of each span and are anchored there, and even stirrups."""

    beams: tuple[str, ...]  # ids
    top: tuple[float, ...]  # the diameter of each bar
    bottom: tuple[float, ...]
    stirrup: float
    spacing: float
    legs: int = 2
    side: tuple[float, ...] = ()  # on both sides together


@dataclass(frozen=True)
class StatedRails:
    """Studs or stirrup legs in rows that run square from each side of some columns."""

    columns: tuple[str, ...]  # ids
    kind: Literal["studs", "stirrups"]
    diameter: float
    spacing: float  # between peripheral lines
    lines: int
    rails: int = 2  # on each side
    first: float | None = None  # from the face; None: as a design would have it


@dataclass(frozen=True)
class GivenSteel:
    """Beam bars and punching reinforcement that are stated or modelled. Each span or support that
    has any is verified, whatever is done with the slab. Of two stated entries, the later holds."""

    beams: tuple[StatedBeamBars, ...] = ()
    rails: tuple[StatedRails, ...] = ()
    in_beams: tuple[ModelledBars, ...] = ()
    punching: tuple[ModelledBars, ...] = ()
