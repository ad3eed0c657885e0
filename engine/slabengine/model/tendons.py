"""Post-tensioning: groups of tendons, how they are stressed, and a request to design them."""

import math
from dataclasses import dataclass
from typing import Literal

from slabengine.model.geometry import XY, Direction
from slabengine.model.materials import Concrete
from slabengine.units import MM, MPA

JackedEnds = Literal["start", "end", "both"]
FLAT_DUCT = 20 * MM
EARLY_STRENGTH = 0.75  # of f'c, at which tendons are usually stressed
SINGLE_STRENGTH, GROUTED_STRENGTH = 17 * MPA, 28 * MPA  # the usual least for their anchors


@dataclass(frozen=True)
class Strand:
    """By default, 12.7 mm of seven wires and low relaxation."""

    area: float = 98.7 * MM**2
    diameter: float = 12.7 * MM
    fpu: float = 1860 * MPA
    fpy: float = 1674 * MPA
    modulus: float = 195_000 * MPA


@dataclass(frozen=True)
class Stressing:
    """The post-tensioning system. What is ``None`` takes a usual value, or is worked out."""

    bonded: bool = False
    strand: Strand = Strand()
    jacking: float | None = None  # stress; None: the most that the code's limits leave
    ends: JackedEnds | None = None  # None: the start, and both ends of a long tendon
    friction: float | None = None  # μ
    wobble: float = 0.003  # K, per metre
    seating: float = 6 * MM
    long_term_loss: float | None = None  # stress: creep, shrinkage and relaxation together
    fci: float | None = None  # the concrete's strength when the tendons are stressed
    duct: float | None = None  # its outer depth

    @property
    def mu(self) -> float:
        """Of strand in a metal duct, or of greased strand in its sheath."""
        usual = 0.2 if self.bonded else 0.07
        return usual if self.friction is None else self.friction

    @property
    def depth(self) -> float:
        """The size to which cover is measured."""
        return self.duct or (FLAT_DUCT if self.bonded else self.strand.diameter)

    def transfer_strength(self, concrete: Concrete) -> float:
        """f'ci."""
        least = GROUTED_STRENGTH if self.bonded else SINGLE_STRENGTH
        usual = max(EARLY_STRENGTH * concrete.fc, least)
        return min(self.fci or usual, concrete.fc)


@dataclass(frozen=True)
class Tendon:
    """A group of strands with one profile, straight in plan and spread evenly over ``width``.

    ``heights`` are pairs of a distance from ``start`` and a height over the soffit: that of the
    beam that the group runs in, or else of the slab, whose drop panels do not count.
    """

    id: str  # its mark, or the entry of the settings
    start: XY
    end: XY
    strands: int
    heights: tuple[tuple[float, float], ...]
    width: float = 0.0
    force: float | None = None  # effective, of the group; None: from jacking and losses
    inflection: float = 0.1  # share of a span that curves the other way at each high point
    stressing: Stressing = Stressing()
    designed: bool = False
    elements: tuple[str, ...] = ()  # those of the model that it was read from

    @property
    def length(self) -> float:
        """In plan."""
        return math.dist(self.start, self.end)

    @property
    def area(self) -> float:
        return self.strands * self.stressing.strand.area

    @property
    def along(self) -> XY:
        """The unit vector from its start to its end."""
        (x0, y0), (x1, y1) = self.start, self.end
        return (x1 - x0) / self.length, (y1 - y0) / self.length


@dataclass(frozen=True)
class TendonDesign:
    """Asks for tendons to be laid out in a floor that has none."""

    stressing: Stressing = Stressing()
    banded: Direction | None = None  # in a flat slab; None: along the longer spans
    balance: float = 0.0  # the least share of the slab's weight that the tendons lift
    beams: bool = False  # post-tension the beams on the lines of supports too
