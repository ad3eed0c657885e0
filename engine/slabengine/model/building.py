"""Floors, and the columns and walls that take their loads down to the ground."""

from collections import defaultdict
from dataclasses import dataclass
from functools import cached_property
from typing import Any, Literal

import numpy as np
import shapely
from shapely import Polygon
from shapely.geometry.base import BaseGeometry

from slabengine.model.floor import Floor
from slabengine.model.geometry import XY, Placement
from slabengine.model.materials import Concrete, Material, Steel
from slabengine.model.member_design import GivenCage
from slabengine.model.members import Column, Wall
from slabengine.text import Text
from slabengine.units import MM

MemberKind = Literal[
    "column", "wall", "footing", "corbel", "joint", "diaphragm", "stair", "roof", "beam", "pipe",
    "section", "concrete", "connection",
]  # fmt: skip


@dataclass(frozen=True)
class Seat:
    """Where a share of a column's or wall's load goes: a member, a floor, or else the ground.

    On a floor it acts on a ``footprint`` (a column) or along a ``line`` (a wall), in that
    floor's axes.
    """

    share: float = 1.0
    member: str | None = None
    floor: str | None = None
    footprint: Polygon | None = None
    line: tuple[XY, XY] | None = None
    width: float = 0.0  # of the wall on that line, where it is known


@dataclass(frozen=True)
class Upright:
    """A column or wall on the way down. It carries every floor that has a support of its id.

    Its weight is in no floor's loads: the takedown brings it to the floor that it stands on.
    """

    id: str
    weight: float
    seats: tuple[Seat, ...] = (Seat(),)  # shares add up to one
    unknown_load: Text | None = None  # why it may carry more than is known
    live: float = 0.0  # from the roofs and stairs that it carries; their weight is in ``weight``
    foot: float | None = None  # the elevation at which it starts, with those that it stands on


@dataclass(frozen=True)
class WallPanel:
    """A straight wall as it is drawn, in world coordinates, whether or not a slab lies on it."""

    id: str
    start: XY
    end: XY
    width: float
    bottom: float
    top: float
    # Each from one distance along it to another, and from one elevation to another.
    openings: tuple[tuple[float, float, float, float], ...] = ()
    material: Material = Material.CONCRETE
    concrete: Concrete = Concrete()
    bearing: bool = True
    crest: tuple[XY, ...] = ()  # where its top slopes: distances along it, and drops under `top`

    def top_at(self, points: Any) -> Any:
        """The level of its sloping top over rows of points; infinite where it has none."""
        if not self.crest:
            return np.full(len(points), np.inf)
        step = np.subtract(self.end, self.start)
        stations = np.subtract(points, self.start) @ step / np.hypot(*step)
        tops = self.top - np.interp(stations, *np.transpose(self.crest))
        return np.where(shapely.intersects_xy(self.outline, points), tops, np.inf)

    @cached_property
    def outline(self) -> Polygon:
        return shapely.LineString([self.start, self.end]).buffer(self.width / 2, cap_style="flat")


@dataclass(frozen=True)
class BuildingMember:
    """One storey of a column or wall, from the floor that it holds down to the level below."""

    id: str  # of the element; the floor's supports and reactions refer to it by this
    floor: str  # the name of the floor that it holds; empty if it holds none that is checked
    top: float  # that floor's elevation
    pieces: tuple[Column | Wall, ...]  # with their sections and materials; a bent wall has several
    placement: Placement = Placement()  # of the axes that the pieces are in
    carries: Upright | None = None  # its whole load, if it is no part of the takedown

    @property
    def kind(self) -> Literal["column", "wall"]:
        return "wall" if any(isinstance(piece, Wall) for piece in self.pieces) else "column"

    @property
    def merged(self) -> tuple[str, ...]:
        """The ids of the other short walls that are analysed as a part of it."""
        columns = (piece for piece in self.pieces if isinstance(piece, Column))
        return tuple(dict.fromkeys(wall for column in columns for wall in column.walls))

    @property
    def material(self) -> Material:
        return self.pieces[0].material

    @cached_property
    def concrete(self) -> Concrete:
        """Of its weakest piece."""
        concretes = (p.concrete if isinstance(p, Wall) else p.below.concrete for p in self.pieces)
        return min(concretes, key=lambda concrete: concrete.fc)

    @cached_property
    def height(self) -> float:
        """From floor to floor, of its tallest piece."""
        return max(p.height if isinstance(p, Wall) else p.below.height for p in self.pieces)

    @property
    def bottom(self) -> float:
        return self.top - self.height

    @cached_property
    def section(self) -> BaseGeometry:
        """Its section in plan, in its own axes."""
        return shapely.union_all([piece.outline for piece in self.pieces])

    @cached_property
    def outline(self) -> BaseGeometry:
        """Its section in plan, in world coordinates."""
        to_world: Any = self.placement.to_world  # it works on arrays too
        return shapely.transform(self.section, to_world, interleaved=False)


@dataclass(frozen=True, kw_only=True)
class MemberPart:
    """A footing, corbel, joint, diaphragm, stair or roof. Each family adds what it needs."""

    id: str  # of its element; a joint or corbel has its column's, a diaphragm its first slab's
    kind: MemberKind
    outline: BaseGeometry  # in plan, in world coordinates
    bottom: float
    top: float
    floor: str = ""  # the name of the floor that it belongs to, if any
    placement: Placement = Placement()  # of the axes that its checks and design are in
    concrete: Concrete = Concrete()
    name: str = ""  # tells apart several of one kind, element and level


Member = BuildingMember | MemberPart


def members_under(floor: Floor) -> tuple[BuildingMember, ...]:
    """The members that hold a floor up: one for each element among its supports."""
    pieces: dict[str, list[Column | Wall]] = defaultdict(list)
    for support in floor.supports:
        pieces[support.id].append(support)
    return tuple(
        BuildingMember(element, floor.name, floor.elevation, tuple(own), floor.placement)
        for element, own in pieces.items()
    )


@dataclass(frozen=True)
class ShaftDoubt:
    """Why the storey of a column or wall that ends at ``top`` may be weaker than its section."""

    id: str
    top: float
    reason: Text


@dataclass(frozen=True)
class Building:
    """Floors, lowest first, with what joins them."""

    floors: tuple[Floor, ...]
    uprights: tuple[Upright, ...] = ()
    wall_panels: tuple[WallPanel, ...] = ()  # a wall with none is as its floors' supports show it
    under_no_floor: tuple[BuildingMember, ...] = ()  # they hold roofs, or floors not checked
    parts: tuple[MemberPart, ...] = ()
    cages: tuple[GivenCage, ...] = ()  # of two for one member, the later holds
    steel: Steel = Steel()  # of the members that belong to no floor
    cover: float = 40 * MM  # to their ties
    shaft_doubts: tuple[ShaftDoubt, ...] = ()

    @cached_property
    def members(self) -> tuple[BuildingMember, ...]:
        """Each storey of each column and wall under a floor, lowest first, then the others."""
        holding = (member for floor in self.floors for member in members_under(floor))
        return (*holding, *self.under_no_floor)
