"""A bay of units cut into narrow strips along its span, each with its bearings."""

import math
from collections.abc import Iterator
from dataclasses import dataclass, field
from itertools import pairwise
from typing import Literal, NamedTuple

import numpy as np
import shapely
from shapely import Polygon, affinity

from slabengine.analysis.arrays import Floats
from slabengine.analysis.precast.carriers import Bearers, UnitBearing
from slabengine.model import SlabRegion
from slabengine.model.precast import Precast
from slabengine.units import MM

WIDEST, NARROWEST = 0.3, 20 * MM  # of a strip
SPECK = 1e-8  # m²
# The longest span that a unit of each kind is made for, in depths. These are the program's own
# limits, beyond those of makers' tables; a longer span points to a support that is missing.
MOST_SLENDER = {"hollow_core": 55, "double_tee": 45, "joist_block": 40, "lattice": 45, "solid": 45}
LONGEST_OVERHANG = 12  # in depths

# "trimmed" hangs from a header at an opening. A "nib" is too near a support to span at all.
StripState = Literal["span", "trimmed", "cantilever", "nib", "unheld"]


class StripForce(NamedTuple):
    """Forces spread evenly between two stations: one for each load case, then the part of the
    dead load that is the floor's own weight."""

    low: float
    high: float
    forces: Floats


@dataclass(eq=False)
class UnitStrip:
    """From face to face of its supports. Stations run along the span, and offsets across it."""

    region: SlabRegion
    bay: int
    angle: float
    outline: Polygon
    offset: float
    width: float
    faces: tuple[float, float]
    bearings: tuple[UnitBearing | None, UnitBearing | None] = (None, None)
    state: StripState = "unheld"
    forces: list[StripForce] = field(default_factory=list)

    @property
    def units(self) -> Precast:
        assert self.region.precast is not None
        return self.region.precast

    @property
    def along(self) -> Floats:
        return np.array([math.cos(self.angle), math.sin(self.angle)])

    @property
    def across(self) -> Floats:
        return np.array([-math.sin(self.angle), math.cos(self.angle)])

    @property
    def clear(self) -> float:
        return self.faces[1] - self.faces[0]

    @property
    def ends(self) -> tuple[float, float]:
        """The stations of its reactions."""
        first, last = (bearing.inset if bearing else 0.0 for bearing in self.bearings)
        return self.faces[0] - first, self.faces[1] + last

    @property
    def span(self) -> float:
        return self.ends[1] - self.ends[0]

    @property
    def far_fetched(self) -> bool:
        return self.span > MOST_SLENDER[self.units.kind] * (self.units.depth + self.units.topping)

    @property
    def may_overhang(self) -> bool:
        """Whether it has one bearing, and is short enough for a cantilever."""
        one = sum(bearing is not None for bearing in self.bearings) == 1
        return one and self.clear <= LONGEST_OVERHANG * self.units.depth

    def point(self, station: float, side: float = 0.0) -> Floats:
        """``side`` runs from -1 at one edge to 1 at the other."""
        return station * self.along + (self.offset + side * self.width / 2) * self.across


def strips_of(
    bay: Polygon, number: int, region: SlabRegion, angle: float, bearers: Bearers
) -> Iterator[UnitStrip]:
    """Strips that cover a bay exactly. They are cut at its corners, so each has one length."""
    turned = affinity.rotate(bay, -angle, (0, 0), use_radians=True)
    left, _, right, _ = turned.bounds
    for low, high in pairwise(_cuts(shapely.get_coordinates(turned)[:, 1])):
        for part in shapely.get_parts(turned & shapely.box(left - 1, low, right + 1, high)):
            if part.area > SPECK:
                centre, width = part.centroid, part.bounds[3] - part.bounds[1]
                half = part.area / width / 2
                outline = affinity.rotate(part, angle, (0, 0), use_radians=True)
                offset, faces = part.bounds[1] + width / 2, (centre.x - half, centre.x + half)
                strip = UnitStrip(region, number, angle, outline, offset, width, faces)
                yield _with_bearings(strip, bearers)


def _cuts(offsets: Floats) -> list[float]:
    first, *inner, last = sorted(offsets.tolist())
    corners = [first]
    for offset in inner:
        if corners[-1] + NARROWEST < offset < last - NARROWEST:
            corners.append(offset)
    cuts = [first]
    for low, high in pairwise([*corners, last]):
        count = max(math.ceil((high - low) / WIDEST - 1e-3), 1)
        cuts += np.linspace(low, high, count + 1)[1:].tolist()
    return cuts


def _with_bearings(strip: UnitStrip, bearers: Bearers) -> UnitStrip:
    first, last = (
        bearers.under(strip.point(face), outward * strip.along, strip.region)
        for face, outward in zip(strip.faces, (-1, 1), strict=True)
    )
    strip.bearings, strip.state = (first, last), "span" if first and last else "unheld"
    return strip
