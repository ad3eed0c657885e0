"""Embedded pipes, sections under stated forces, and concrete that was tested."""

from dataclasses import dataclass
from math import inf
from typing import Literal, NamedTuple

from slabengine.model.building import MemberPart
from slabengine.model.geometry import XY
from slabengine.model.member_design import GivenSet


class PipeRun(NamedTuple):
    """A straight pipe or conduit in a slab, or parallel ones. Places are in the floor's axes."""

    diameter: float  # outside
    line: tuple[XY, XY] | None = None  # None: anywhere, and in any direction
    depth: float | None = None  # of its centre under the top; None: half way
    spacing: float | None = None  # between centres; None: it is alone
    id: str = ""  # of its element, if it is modelled


@dataclass(frozen=True, kw_only=True)
class EmbeddedPipes(MemberPart):
    """The modelled pipes of a floor, or those of one entry of the settings."""

    runs: tuple[PipeRun, ...]


class MemberPipe(NamedTuple):
    """A length of pipe in a column, wall or beam."""

    diameter: float  # outside
    thickness: float  # the least size of the member there
    cover: float
    area: float  # that it takes from a column's section
    spacing: float = inf  # to the centre of the next
    upright: bool | None = None  # None: it may run either way
    at: XY | None = None  # in the member's axes
    low: float = 0.0  # the levels between which it lies
    high: float = 0.0
    id: str = ""  # of its element, if it is modelled
    through: bool = False  # it crosses a beam, whose depth or width beside it is `thickness`

    @property
    def level(self) -> float:
        return (self.low + self.high) / 2


@dataclass(frozen=True, kw_only=True)
class PipesInMember(MemberPart):
    """Those in one storey of a column or wall, or in a beam, whose id and outline it has."""

    host: Literal["column", "wall", "beam"]
    pipes: tuple[MemberPipe, ...] = ()


@dataclass(frozen=True, kw_only=True)
class StatedSection(MemberPart):
    """A rectangle of a shell, arch or hinge, with factored forces from another analysis."""

    width: float
    thickness: float  # in the plane of bending
    cover: float  # to the outermost steel
    bars: GivenSet | None  # at each of the two faces; None: it is of plain concrete
    ties: GivenSet | None = None
    axial: float = 0.0  # compression is positive
    moment: float = 0.0
    shear: float = 0.0
    hinge: bool = False  # a plastic one
    end_column: float | None = None  # the depth of the column in which a hinge's bars end
    length: float = 0.0  # effective, of plain concrete that may buckle


@dataclass(frozen=True, kw_only=True)
class SampledConcrete(MemberPart):
    """The strengths found in the concrete of some elements. ``concrete`` is what was specified."""

    elements: tuple[str, ...]
    cylinders: tuple[float, ...] = ()  # the mean of each sample, in the order of casting
    cores: tuple[float, ...] = ()  # in threes, each three from one zone
