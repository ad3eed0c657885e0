"""The bars of a column, wall, footing or other member, in a shape that every output can show."""

from dataclasses import dataclass
from typing import Literal, NamedTuple

from shapely.geometry.base import BaseGeometry

from slabengine.model.bars import XYZ, BarSize
from slabengine.model.geometry import XY
from slabengine.text import Text
from slabengine.units import Quantity

BarRole = Literal[
    "longitudinal", "tie", "spiral", "vertical", "horizontal", "boundary", "diagonal", "bottom",
    "top", "main", "distribution", "dowel", "chord", "collector", "trim",
]  # fmt: skip
BarSource = Literal["designed", "stated", "modelled"]


class GivenSet(NamedTuple):
    """Equal bars, by their ``count`` or by their ``spacing``."""

    diameter: float
    count: int | None = None  # type: ignore[assignment]
    spacing: float | None = None
    legs: int | None = None  # of ties, each way; None: as many as the code asks for


class LevelBar(NamedTuple):
    """A straight, level length of a modelled bar, in the member's axes."""

    start: XY
    end: XY
    level: float
    diameter: float
    hooks: tuple[bool, bool] = (False, False)  # it bends and goes on, at each end


class BarRun(NamedTuple):
    """A straight length of a modelled bar, in the member's axes and at its true level."""

    start: XYZ
    end: XYZ
    diameter: float
    beyond: tuple[float, float] = (0.0, 0.0)  # the length of its bar past each end


class VerticalLap(NamedTuple):
    """Where a modelled bar of a wall starts, beside one from below."""

    at: XY
    level: float
    diameter: float  # the smaller
    length: float  # none if no bar reaches it


@dataclass(frozen=True)
class GivenCage:
    """Bars that are stated or modelled in a member. What is left out is designed."""

    id: str
    bars: tuple[GivenSet, ...] = ()  # a wall's vertical bars, or a footing's mat
    ties: GivenSet | None = None  # a wall's horizontal bars; the widest spacing, if modelled
    positions: tuple[tuple[float, float, float], ...] = ()  # x, y in the member's axes; diameter
    source: BarSource = "stated"
    floor: str | None = None  # of the one storey that has them; None: all
    end_spacing: float | None = None  # of ties near the ends, where they are closer
    end_zone: float | None = None  # how far from each end they are that close
    tie_paths: tuple[tuple[XY, ...], ...] = ()  # of one modelled set, in the member's axes
    top: float | None = None  # the level of the one storey that has them; None: any
    elements: tuple[str, ...] = ()  # the ids of the modelled bars
    joint_ties: GivenSet | None = None  # in the floor at a column's head; counted, if modelled
    joint_vertical_ties: GivenSet | None = None
    crank: float = 0.0  # the steepest slope of modelled bars that pass through that floor
    flat: tuple[LevelBar, ...] = ()  # the level bars that are modelled in a wall or footing
    floor_depth: float = 0.0  # at a wall's head, in which no horizontal bars are looked for
    by_role: tuple[tuple[BarRole, GivenSet], ...] = ()  # of a slab as a diaphragm
    joint_paths: tuple[tuple[XY, ...], ...] = ()  # of the modelled joint's lightest set of hoops
    over_openings: tuple[BarRun, ...] = ()  # the modelled bars of a wall's lintels
    laps: tuple[VerticalLap, ...] = ()  # of the vertical bars that start in a storey of a wall


@dataclass(frozen=True)
class MemberBars:
    """Equal bars of a member. Places are in the axes of the design's outline."""

    role: BarRole
    size: BarSize
    count: int | None = None
    spacing: float | None = None
    points: tuple[XY, ...] = ()  # where they pierce the outline
    paths: tuple[tuple[XY, ...], ...] = ()  # in its plane: one set of ties, or a mat's bars
    where: Text | None = None  # such as "along x" or "each face"
    zone: float | None = None  # they fill only this length from each end
    length: float | None = None  # of one bar
    lap: float | None = None
    level: float | None = None  # of a mat that lies level, above its footing's top
    hook_room: float | None = None  # over that mat at the edges, if its bars end in hooks
    shapes: tuple[tuple[XYZ, ...], ...] = ()  # of a lintel's bars, with z above the wall's top


@dataclass(frozen=True)
class InteractionDiagram:
    """Axial force, compression positive, against moment. Each point is (moment, force)."""

    title: Text
    design: tuple[XY, ...]  # in order along the curve
    demands: tuple[XY, ...]  # the governing one first
    nominal: tuple[XY, ...] = ()


@dataclass(frozen=True)
class MemberDesign:
    """A section or plan with its bars. Members of one shape and equal bars are shown together."""

    outline: BaseGeometry  # in the member's axes
    bars: tuple[MemberBars, ...] = ()
    diagrams: tuple[InteractionDiagram, ...] = ()
    source: BarSource = "designed"
    size: tuple[float, ...] = ()  # as it is called: b x h, a diameter, or length x width x depth
    cover: float | None = None
    facts: tuple[tuple[Text, Quantity | str], ...] = ()  # further rows for the reports
    notes: tuple[Text, ...] = ()  # for the drawings
    dowel_areas: tuple[tuple[str, float], ...] = ()  # that a footing counts on, under each element
