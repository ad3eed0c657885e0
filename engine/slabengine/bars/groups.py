"""Equal bars at an even spacing: what is drawn, scheduled and written."""

import math
from dataclasses import dataclass
from functools import cached_property
from itertools import pairwise
from typing import Literal

import numpy as np
from numpy.typing import NDArray

from slabengine.bars.bending import Bending, bending_of
from slabengine.bars.rounding import spacing_label
from slabengine.model import Direction, Face
from slabengine.model.bars import XYZ, BarSize

Role = Literal[
    "mat", "extra", "transfer", "integrity", "corner", "trim", "stirrup", "stud", "modelled",
    "beam", "side", "beam_stirrup", "column", "tie", "wall", "wall_tie", "footing", "dowel",
    "corbel", "corbel_tie",
]  # fmt: skip


@dataclass(frozen=True)
class BarGroup:
    """Points are in the floor's axes, with z above the floor's elevation."""

    role: Role
    size: BarSize
    path: tuple[XYZ, ...]  # the first bar's axis, hooks included
    step: XYZ = (0.0, 0.0, 0.0)  # from each bar to the next
    count: int = 1
    face: Face | None = None  # None for stirrups, studs and the side bars of a beam
    direction: Direction | None = None  # None for those, and for all the bars of a beam
    hooks: tuple[int, int] = (0, 0)  # the bend at each end, in degrees
    element: str = ""  # the slab or beam that holds it, or the modelled element that it is
    angle: float = 0.0  # from the floor's axes to those of its wing, in which `direction` is
    inches: bool = False  # it is spaced and cut in round inches
    modelled: bool = False  # it is in the model already, as the element that it names

    @cached_property
    def bending(self) -> Bending:
        return bending_of(self.path, self.size.diameter)

    @cached_property
    def length(self) -> float:
        """Of one bar, along its axis."""
        return sum(math.dist(a, b) for a, b in pairwise(self.path))

    @property
    def spacing(self) -> float:
        stacked = self.role in ("tie", "wall", "wall_tie", "corbel_tie") and self.step[2]
        return abs(self.step[2]) if stacked else math.hypot(*self.step[:2])

    @property
    def mass(self) -> float:
        """Kilograms, of all its bars."""
        return self.count * self.length * self.size.mass

    @property
    def label(self) -> str:
        """Such as ``12 #4 @ 200 mm``."""
        bars = f"{self.count} {self.size.name}"
        return f"{bars} @ {spacing_label(self.spacing, self.inches)}" if self.count > 1 else bars

    @property
    def shape(self) -> str:
        """Such as ``straight`` or ``hooks 90+180``."""
        if self.face is None and self.role != "side":
            return self.role.removeprefix("beam_")
        if bends := sorted(filter(None, self.hooks)):
            return f"hook {bends[0]}" if len(bends) == 1 else f"hooks {bends[0]}+{bends[1]}"
        return "straight" if len(self.path) == 2 else "bent"

    def polylines(self) -> NDArray[np.float64]:
        """Every bar's axis, as (bar, point, xyz)."""
        return np.array(self.path) + np.arange(self.count)[:, None, None] * np.array(self.step)
