"""Cracked elastic sections, as the rules for deflection are shown them."""

from dataclasses import dataclass
from typing import Any, NamedTuple, Protocol

import numpy as np
from numpy.typing import NDArray

from slabengine.codes.rules.members import Section

Floats = NDArray[np.float64]


class CrackedSection(NamedTuple):
    """The transformed section, without the concrete in tension or the bars in compression."""

    axis: float  # depth of the neutral axis
    inertia: float


def cracked_section(section: Section, steel: float, depth: float) -> CrackedSection:
    """A rectangle or T, with ``steel`` = n·As at ``depth``."""
    shape = (section.width, section.overhangs, section.flange_depth, steel, depth)
    return CrackedSection(*map(float, cracked_tee(*map(np.float64, shape))))


def cracked_tee(
    web: Any, overhangs: Any, flange: Any, steel: Any, depth: Any
) -> tuple[Floats, Floats]:
    """The depth of the neutral axis and Icr, of one section or of arrays of them."""
    width = web + overhangs
    axis = (np.sqrt(steel**2 + 2 * width * steel * depth) - steel) / width
    beside_web = overhangs * (axis > flange)  # they count apart where the axis lies in the web
    width, wings = width - beside_web, beside_web * flange
    area, moment = steel + wings, steel * depth + wings * flange / 2
    axis = (np.sqrt(area**2 + 2 * width * moment) - area) / width
    concrete = width * axis**3 / 3 + wings * (flange**2 / 12 + (axis - flange / 2) ** 2)
    return axis, concrete + steel * (depth - axis) ** 2


@dataclass(frozen=True, slots=True)
class LoadedSection:
    """A section at a peak of moment. Moments are positive where they put its bars in tension."""

    dead: float
    live: float
    gross: float  # Ig
    cracking: float  # Mcr
    cracked: CrackedSection
    area: float  # of the bars in tension
    depth: float
    shape: Section
    modulus: float  # of the concrete
    concrete_area: float
    centroid: float  # of the gross section, from the face in compression


class ServiceSpan(Protocol):
    """A span under service loads."""

    @property
    def sections(self) -> tuple[LoadedSection, ...]:
        """Midspan, then the continuous ends; for a cantilever, its root alone."""
