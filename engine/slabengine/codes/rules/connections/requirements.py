"""Clauses that one code works out by itself: what it is shown, and what it gives back."""

from collections.abc import Callable, Mapping
from dataclasses import dataclass, field
from typing import Any, NamedTuple

from shapely import Polygon
from shapely.geometry.base import BaseGeometry

from slabengine.codes.rules.members import Section
from slabengine.model import XY, Beam, Column, Direction, Seismic
from slabengine.model.seismic import LateralSystem, Position
from slabengine.text import Text
from slabengine.units import Dim, Quantity


@dataclass(frozen=True, kw_only=True)
class Requirement:
    """A clause that becomes one check.

    With no demand and capacity it is decided by ``met``; with no ``met`` either, it lacks an input.
    """

    kind: str
    name: str  # tells it from others of its kind at the same place
    title: Text
    clause: str
    demand: float | None = None
    capacity: float | None = None
    met: bool | None = None
    dim: Dim = Dim.NONE
    formula: str = ""
    note: Text | None = None
    remedy: Text | None = None  # shown unless it passes
    conditional: bool = False  # it holds once the remedy is built, whatever the numbers say
    key: str = ""  # the check's, where that is not its kind, place and name
    values: Mapping[str, Quantity] = field(default_factory=dict)
    details: Mapping[str, Any] = field(default_factory=dict)
    combination: str = ""
    elements: tuple[str, ...] = ()  # with `at`, where they are not those of its place
    at: XY | None = None
    shape: BaseGeometry | None = None


class SlabAtColumn(NamedTuple):
    """Slab that reaches a column along a direction in which no beam or wall runs."""

    section: Section  # as wide as the column's face
    strip_width: float  # of the column strip
    moment: float  # the largest into the column, with the earthquake's
    combination: str


@dataclass(frozen=True, kw_only=True)
class ColumnJoint:
    """Where a floor meets the head of a column."""

    column: Column | None  # None unless it is of concrete
    footprint: Polygon
    slab_outline: BaseGeometry  # of the floor, with its holes filled
    position: Position | None  # None where no slab bears on it
    flat: bool  # a slab-column connection
    thickness: float  # of the slab
    beams: tuple[Beam, ...]  # once for each side on which they leave the column
    depth: float  # effective
    shear: float  # the largest that the slab brings
    moment: float  # the largest resultant from gravity
    fy: float
    slab_along: Callable[[Direction], SlabAtColumn | None]


@dataclass(frozen=True)
class System:
    """What the model shows of a floor's structure."""

    flat: bool  # some column carries slab without beams
    prestressed: bool = False
    bays: tuple[int, int] = (0, 0)  # the most of any frame, in x and y
    beamless: bool = False  # most of the slab bears straight on walls or columns
    flush_beams: bool = False  # in both directions, most beams are no deeper than the slab
    # The columns on its outline that lack a deeper beam, or a wall, to either side.
    bare_edge_columns: tuple[str, ...] = ()
    mostly_flat: bool = False  # most of the floor is slab that lines of columns carry


def ban_on_slab_frames(seismic: Seismic, clause: str) -> Requirement:
    """Flat slabs and their columns may not be the only lateral system."""
    known = seismic.system is not None
    return Requirement(
        kind="lateral_system",
        name="slab_column",
        title=Text("Slabs and columns as the lateral system"),
        clause=clause,
        met=seismic.system != LateralSystem.SLAB_COLUMN if known else None,
        note=Text("Flat slabs and their columns may not be the only lateral system."),
        remedy=Text("Add shear walls, or frames with beams.")
        if known
        else Text("State the lateral system in the seismic settings."),
    )
