"""The steel that connections need, as detailing draws and schedules it."""

import math
from collections.abc import Iterable
from dataclasses import dataclass
from typing import Literal

from shapely.geometry.base import BaseGeometry

from slabengine.checks.check import Check
from slabengine.model import XY, Direction, Face
from slabengine.model.seismic import ShearSteel

Purpose = Literal[
    "moment_transfer",
    "punching_minimum",
    "integrity",
    "concentration",
    "core_steel",
    "sway",
    "punching_ratio",
    "gathered",
]


@dataclass(frozen=True)
class SteelBand:
    """Bars that must cross a column within a band. Every bar there counts, whatever its purpose."""

    support: str
    purpose: Purpose
    face: Face
    direction: Direction  # of the bars
    stations: tuple[float, ...]  # the support's faces with slab beyond: bars are developed there
    offsets: tuple[float, float]  # the band, trimmed to the slab
    area: float
    clause: str
    least_bars: int = 0
    thickest: float = math.inf  # the diameter that the code lets through this column


@dataclass(frozen=True)
class Rail:
    """A row of studs or stirrup legs that runs out from a support, or a shearhead's arm."""

    points: tuple[XY, ...]  # one on each peripheral line, innermost first; an arm's two ends


@dataclass(frozen=True)
class PunchingReinforcement:
    """Shear reinforcement around one support.

    Stirrups are closed: rails 0 and 1 are the two legs of one row of them, 2 and 3 of the next.
    """

    support: str
    kind: ShearSteel
    diameter: float  # of a stud's shank or a stirrup's bar; zero for a shearhead
    fy: float
    height: float  # overall, between the covers; its top lies one cover under the slab's
    first: float  # from the support's face to the first peripheral line
    spacing: float  # between peripheral lines
    lines: int
    rails: tuple[Rail, ...]
    outer_perimeter: BaseGeometry  # the critical section beyond the last line
    source: Literal["designed", "stated", "modelled"] = "designed"


@dataclass(frozen=True, kw_only=True)
class ReinforcedCheck(Check):
    """A conditional check, with the reinforcement that is its condition."""

    reinforcement: PunchingReinforcement


def punching_reinforcement(checks: Iterable[Check]) -> tuple[PunchingReinforcement, ...]:
    """All the shear reinforcement on which these checks rely."""
    return tuple(check.reinforcement for check in checks if isinstance(check, ReinforcedCheck))
