"""What the rules for connections are given, and what they answer with."""

import math
from collections.abc import Callable, Mapping
from dataclasses import dataclass
from typing import Literal, NamedTuple, Protocol

import numpy as np
from numpy.typing import NDArray

from slabengine.model import Concrete, Prestress
from slabengine.model.seismic import Position
from slabengine.text import Text
from slabengine.units import KGF_CM2, Quantity

Floats = NDArray[np.float64]
# A critical section lies around the support, a drop or solid head, or the shear reinforcement.
SectionPlace = Literal["support", "head", "outer"]


def root_kgf(fc: float, limit: float = math.inf) -> float:
    """√f'c of a formula in kgf/cm², as a stress; ``limit`` bounds the root."""
    return min(math.sqrt(fc / KGF_CM2), limit) * KGF_CM2


@dataclass(frozen=True)
class CriticalSection:
    """What the strength of a critical section for two-way shear may depend on."""

    b0: float
    d: float
    concrete: Concrete
    beta: float = 1.0  # long side of the support over its short side
    position: Position = "interior"
    prestress: Prestress | None = None  # only where the support is far enough from every edge
    wall_end: bool = False
    # The developed steel per width in each layer in tension; None before the bars are laid.
    tension_steel: tuple[float, float] | None = None
    thickness: float = math.inf  # of the slab at the support

    def precompression(self, least: float, most: float) -> float | None:
        """The mean fpc of both directions, each up to ``most``; None if one is under ``least``."""
        if self.prestress is None:
            return None
        both = (self.prestress.precompression_x, self.prestress.precompression_y)
        return sum(min(fpc, most) for fpc in both) / 2 if min(both) >= least else None


class PerimeterGeometry(Protocol):
    """A critical perimeter as straight vertical faces, in the floor's axes."""

    @property
    def segments(self) -> Floats:
        """By face, end and xy."""

    @property
    def points(self) -> Floats:
        """The ends of the faces, where stresses are worked out."""

    @property
    def lengths(self) -> Floats:
        """Of each face."""

    @property
    def depths(self) -> Floats:
        """The effective depth of each face."""

    @property
    def areas(self) -> Floats:
        """The concrete in each face."""

    @property
    def area(self) -> float:
        """Of all the faces."""

    @property
    def d(self) -> float:
        """The mean effective depth."""

    @property
    def centroid(self) -> Floats:
        """Of the faces' area."""

    @property
    def axes(self) -> Floats:
        """Rows: the two directions along which moments are taken."""

    @property
    def held(self) -> bool:
        """Whether a wall along one of its axes keeps it from turning in that plane."""

    @property
    def sides(self) -> Floats:
        """Its extent along each axis."""

    @property
    def position(self) -> Position:
        """By how many of its sides are missing."""

    @property
    def open_along(self) -> tuple[bool, bool]:
        """Whether it opens on a free edge, along each axis."""


class LoadedShape(Protocol):
    """A support, or a head on it."""

    @property
    def centre(self) -> Floats:
        """In plan."""

    @property
    def sides(self) -> Floats:
        """Along the axes of its perimeter."""

    @property
    def round(self) -> bool:
        """Whether it is a circle."""


class EffectiveShear(NamedTuple):
    """A shear that is raised for the moments, and then spread evenly over a perimeter."""

    forces: Floats  # by case
    formula: str  # of β, the factor on Vu
    values: Callable[[int], Mapping[str, Quantity]]  # of one case


class MomentShares(NamedTuple):
    """The share of the moment along each axis that shear carries. Flexure carries the rest."""

    gammas: Floats
    axes: Floats | None = None  # where they are not the perimeter's own
    adjustable: bool = True  # `raised_gamma_f` may lower them
    note: Text | None = None


class StressFormula(NamedTuple):
    """A stress as a check prints it."""

    symbol: str
    expression: str
    values: Mapping[str, Quantity]  # beside Vu, b0, d and Ac


class NominalStress(NamedTuple):
    """A strength, with its source."""

    stress: float
    clause: str
    formula: str
    values: Mapping[str, Quantity]


class FaceSection(NamedTuple):
    """The perimeter at a support's face, and the stress that crushes the slab there."""

    length: float
    strength: NominalStress


@dataclass(frozen=True, kw_only=True)
class ShearSteelRule:
    """How studs or stirrups work at one critical section. Stresses are nominal."""

    clause: str
    concrete: float  # its part of vn within the reinforced zone
    vn_max: float
    spacing: float  # the widest between peripheral lines
    gap: float  # the widest between studs or legs along the first line
    highest_fy: float
    least_stress: float = 0.0  # vs
    thickest: float = math.inf  # bar
    efficiency: float = 1.0  # on Av·fy/(b·s)
    steel_factor: float = 1.0  # divides fy, before `highest_fy` bounds it
    thinnest: float = 0.0  # bar
    radial: bool = False  # rails fan out from the corners too
    # Of a wider gap between the last studs or legs, only this much counts in the outer perimeter.
    outer_gap: float = math.inf
    studs: tuple[float, ...] = ()  # the diameters on sale, where they are not ASTM A1044's
    stud_fy: float | None = None  # likewise


class ShearheadArms(NamedTuple):
    """What a code asks of the arms of a shearhead."""

    formula: str
    # φ·Mp of one arm, from Vu, the number of arms, hv, αv and the reach past the column's face.
    plastic_moment: Callable[[float, int, float, float, float], float]
    least_stiffness: float  # αv
    web_slenderness: float  # the most depth over the web's thickness
    flange_zone: float  # the flange in compression lies within this share of d from its face
    section_reach: float  # the critical section crosses an arm at this share of its reach
    opening_share: float  # lost, of the length that an opening makes ineffective


@dataclass(frozen=True)
class ShearheadRule:
    """Nominal stresses at the section through the arms, and at the support's own section."""

    clause: str
    outer: float
    vn_max: float


@dataclass(frozen=True, kw_only=True)
class DriftLimit:
    """The drift that a connection stands without shear reinforcement, falling as shear grows."""

    clause: str
    intercept: float  # with no shear
    slope: float  # on vuv/(φ·vc)
    exempt: float  # at any shear
    phi: float
    dead: float  # the factors of the gravity shear
    live: float
    reach: float  # of the reinforcement, in slab thicknesses
    factor: float = 1.0  # on the design drift, and on the earthquake's shear

    def limit(self, shear_ratio: float) -> float:
        """The drift ratio at vuv/(φ·vc)."""
        return max(self.intercept - self.slope * shear_ratio, self.exempt)

    @property
    def formula(self) -> str:
        return f"k·Δ/H ≤ max[{self.intercept:g} − {self.slope:g}·vuv/(φ·vc), {self.exempt:g}]"


class SteelNeed(NamedTuple):
    """An area of bars that a clause asks for."""

    area: float
    clause: str
    formula: str
    values: Mapping[str, Quantity]


@dataclass(frozen=True)
class Tributary:
    """The slab that one support carries."""

    spans: tuple[float, float]  # the longest beside it, in x and y
    dead: float  # unfactored, per area
    factored: float
    position: Position
    toward_edge: bool  # the bars in question run toward a free edge
    wall_end: bool = False
