"""A footing, with what stands on it and what lies under it. Plans are in its own axes."""

from dataclasses import dataclass
from functools import cached_property
from typing import Any, Literal, NamedTuple

import shapely
from shapely import Polygon
from shapely.geometry.base import BaseGeometry

from slabengine.model.building import MemberKind, MemberPart
from slabengine.model.geometry import XY
from slabengine.model.materials import Concrete, Material
from slabengine.text import Text

SUBGRADE_MODULUS = 30_000.0  # of a medium soil
SOIL_WEIGHT = 18.0


@dataclass(frozen=True)
class Foundations:
    """What the engineer states of the ground and the footings; ``None`` is not stated."""

    allowable_pressure: float | None = None  # gross, at service loads
    pile_capacity: float | None = None  # of one pile, at service loads
    pile_tension: float | None = None
    seismic_increase: float | None = None  # the factor on those three with an earthquake
    subgrade_modulus: float | None = None
    soil_depth: float | None = None  # over the footing's top
    soil_weight: float = SOIL_WEIGHT
    surcharge: float = 0.0  # permanent, on the ground or on a raft
    cover: float | None = None
    plain: bool = False  # it has no bars
    pinned: bool = False  # columns and walls hand it no moment from gravity
    tied: bool | None = None  # beams take its moments; None: as the model shows
    friction: float | None = None  # the coefficient between a footing and the ground
    sliding_resistance: float = 0.0  # of ties, keys and passive pressure, on one footing
    pile_shear: float | None = None  # of one pile, at service loads


class FootingLayer(NamedTuple):
    """Concrete over a plan, up to a top that may slope."""

    plan: Polygon
    height: float  # of its top over the footing's bottom, at the origin
    slope: XY = (0.0, 0.0)
    soffit: float = 0.0  # over the footing's bottom


class Pile(NamedTuple):
    """A round pile, or the circle of a square one's area."""

    centre: XY
    diameter: float
    length: float = 10.0


class Strap(NamedTuple):
    """A beam that leads away from a footing, or from the foot of its column."""

    direction: XY  # a unit vector
    length: float  # from the footing's centre to the beam's next support
    id: str = ""
    width: float = 0.0
    depth: float = 0.0
    concrete: Concrete = Concrete()


class Dowel(NamedTuple):
    """A modelled bar that rises out of a footing, between two levels."""

    at: XY
    diameter: float
    foot: float
    head: float
    hooked: bool = False


@dataclass(frozen=True)
class FootingLoad:
    """A column, wall or other element that stands on a footing."""

    id: str
    pieces: tuple[Polygon, ...]  # where it bears, or its pedestal does
    kind: Literal["column", "wall", "other"] = "column"
    carries: tuple[tuple[str, float], ...] = ()  # shares of the loads of uprights, by their ids
    dead: float = 0.0  # what the takedown does not have
    live: float = 0.0
    material: Material = Material.CONCRETE
    concrete: Concrete = Concrete()
    pedestal: float = 0.0  # the height of one that is a part of the footing
    doubts: tuple[Text, ...] = ()
    height: float = 3.0  # of a wall

    @cached_property
    def footprint(self) -> BaseGeometry:
        return shapely.union_all(self.pieces)


@dataclass(frozen=True, kw_only=True)
class Footing(MemberPart):
    """A pad, strip, combined footing, raft or pile cap."""

    kind: MemberKind = "footing"
    layers: tuple[FootingLayer, ...] = ()  # none: it is as thick as it is high, all over
    loads: tuple[FootingLoad, ...] = ()
    piles: tuple[Pile, ...] = ()
    beams: tuple[Strap, ...] = ()
    foundations: Foundations = Foundations()
    material: Material = Material.CONCRETE
    buried: float = 0.0  # how far its top lies under a slab on the ground
    joined: tuple[str, ...] = ()  # other elements that are a part of it
    presumed: bool = False  # a slab on the ground, whose footings may be missing from the model
    left_out: Text | None = None  # why it is listed, and not checked
    doubts: tuple[Text, ...] = ()
    notes: tuple[Text, ...] = ()
    dowels: tuple[Dowel, ...] = ()

    @cached_property
    def plan(self) -> BaseGeometry:
        """Its outline in its own axes."""
        to_local: Any = self.placement.to_local  # it works on arrays too
        return shapely.transform(self.outline, to_local, interleaved=False)


@dataclass(frozen=True, kw_only=True)
class GradeBeam(Footing):
    """A beam at the ground, which lies along its x axis. Its supports have its loads too."""

    supports: tuple[tuple[float, float], ...] = ()  # each from one x to another, in order
    on_ground: bool = False  # it is drawn as a footing, or as a rib of a slab on the ground
    has_bars: bool = False  # in the model
