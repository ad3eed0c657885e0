"""A floor in the making, in world coordinates: its slabs, and what it touches."""

import logging
from collections import defaultdict
from collections.abc import Iterator
from contextlib import contextmanager
from dataclasses import dataclass, field
from functools import cached_property
from typing import NamedTuple

import shapely
from shapely import Polygon
from shapely.geometry.base import BaseGeometry

from ifcslab.reading.entities.element import Element
from ifcslab.reading.geometry.plan import HAIRLINE, UNRESOLVED, closed, unite
from ifcslab.reading.geometry.prisms import Plane, Shaped, Solid
from ifcslab.reading.geometry.runs import StraightRun
from ifcslab.reading.structure.beams import BeamSegment
from ifcslab.reading.structure.columns import ColumnSegment
from ifcslab.reading.structure.piece import SlabPiece
from ifcslab.reading.structure.walls import WallSegment
from slabengine.model import Capital, Load
from slabengine.text import Text


class ColumnSupport(NamedTuple):
    """A column where it holds a floor, with the levels of the floor there."""

    column: ColumnSegment
    outline: Polygon
    soffit: float
    top: float
    capital: Capital | None = None
    head_weight: float = 0.0  # of a capital that is no part of the column's own body


class WallSupport(NamedTuple):
    """A stretch of wall that reaches a floor, with the level of the floor's top there."""

    wall: WallSegment
    run: StraightRun
    top: float


class SupportOnOtherFloor(NamedTuple):
    """A line where a floor rests on an element of another floor, or of the ground (``None``)."""

    element: Element
    run: StraightRun
    on: "FloorCandidate | None"
    feet: tuple[StraightRun, ...] = ()  # of a frame, which brings the load down there


class WallBeam(NamedTuple):
    """A stretch of concrete wall that stands on a floor and spans with it, between two levels."""

    wall: WallSegment
    run: StraightRun
    low: float
    high: float


class Patch(NamedTuple):
    """A part of a floor's slab or beams between two planes."""

    plan: BaseGeometry
    bottom: Plane
    top: Plane


@dataclass(eq=False)
class FloorCandidate(Shaped):
    """Slab pieces that are cast together."""

    pieces: list[SlabPiece]
    beams: list[BeamSegment] = field(default_factory=list)
    columns: list[ColumnSupport] = field(default_factory=list)
    walls: list[WallSupport] = field(default_factory=list)
    on_other_floors: list[SupportOnOtherFloor] = field(default_factory=list)
    drops: list[SlabPiece] = field(default_factory=list)  # drawn with a column, or as a proxy
    formers: list[Element] = field(default_factory=list)
    loads: list[Load] = field(default_factory=list)
    assumptions: list[Text] = field(default_factory=list)
    doubts: list[Text] = field(default_factory=list)
    refusal: Text | None = None
    carries_partitions: bool = False
    rests_back_on: list["FloorCandidate"] = field(default_factory=list)  # and they on it
    wall_beams: list[WallBeam] = field(default_factory=list)

    @contextmanager
    def guarded(self) -> Iterator[None]:
        """Geometry that cannot be resolved refuses this floor, and stops no other."""
        try:
            yield
        except UNRESOLVED:
            logging.getLogger(__name__).exception("A floor at %s could not be read.", self.high)
            self.refusal = Text("The geometry of this floor could not be resolved.")

    def rest_on(self, support: SupportOnOtherFloor) -> None:
        """Take a support on another floor, unless each would then wait for the other's load."""
        if support.on and self in support.on.floors_below():
            doubt = Text("Two floors rest on each other, so the force between them is not known.")
            self.doubts.append(doubt)
            support.on.doubts.append(doubt)
            self.rests_back_on.append(support.on)
            return
        self.on_other_floors.append(support)
        self.assumptions.append(
            Text(
                "Where a beam or ramp ends on another floor or on the ground, it is taken as "
                "simply supported there."
            )
        )

    def floors_below(self) -> set["FloorCandidate"]:
        """Those that its beams and ramps rest on, and those that these rest on."""
        found: set[FloorCandidate] = set()
        pending = [self]
        while pending:
            lower = {each.on for each in pending.pop().on_other_floors if each.on} - found
            found |= lower
            pending += lower
        return found

    @property
    def is_stated(self) -> bool:
        """Whether the settings say that it is a floor."""
        return any(piece.element.given.role == "slab" for piece in self.pieces)

    @cached_property
    def solid(self) -> Solid:  # type: ignore[override]
        return Solid(tuple(prism for piece in self.pieces for prism in piece.solid.prisms))

    @cached_property
    def plan(self) -> BaseGeometry:
        plan = unite([piece.plan for piece in self.pieces])
        plan = closed(plan, HAIRLINE) if self.pieces[1:] else plan
        shapely.prepare(plan)
        return plan

    @cached_property
    def main(self) -> SlabPiece:
        """The largest piece at the level that has the most area."""
        areas: dict[float, float] = defaultdict(float)
        for piece in self.pieces:
            areas[round(piece.high, 3)] += piece.solid.area
        return max(self.pieces, key=lambda p: (areas[round(p.high, 3)], p.solid.area))

    @cached_property
    def elevation(self) -> float:
        prisms = self.main.solid.prisms
        areas: dict[Plane, float] = defaultdict(float)
        for prism in prisms:
            areas[prism.top] += prism.plan.area
        prism = max(prisms, key=lambda p: (areas[p.top], p.plan.area))
        return round(prism.top.at(*prism.centre), 4) + 0.0

    @cached_property
    def patches(self) -> list[Patch]:
        """Slab and beams by their planes. Ask for these once the beams are known."""
        plans = defaultdict(list)
        for prism in self.solid.prisms:
            plans[prism.bottom, prism.top].append(prism.plan)
        for beam in self.beams:
            prism, *others = beam.solid.prisms
            planes = (Plane(beam.low), Plane(beam.high)) if others else (prism.bottom, prism.top)
            plans[planes].append(beam.plan)
        patches = [Patch(unite(parts), *planes) for planes, parts in plans.items()]
        shapely.prepare([patch.plan for patch in patches])
        return patches

    @cached_property
    def reach(self) -> BaseGeometry:
        """The plan of slab and beams. Ask for it once the beams are known."""
        reach = unite([self.plan, *(beam.plan for beam in self.beams)])
        shapely.prepare(reach)
        return reach

    def patches_near(self, place: BaseGeometry, reach: float) -> list[Patch]:
        near = shapely.dwithin([patch.plan for patch in self.patches], place, reach)
        return [patch for patch, is_near in zip(self.patches, near, strict=True) if is_near]
