"""Tells the slabs that span from those that lie on the ground."""

import math
from dataclasses import dataclass
from functools import cached_property

from shapely import Polygon
from shapely.geometry.base import BaseGeometry

from ifcslab.reading.entities.materials import ON_GROUND
from ifcslab.reading.geometry.nearby import Nearby
from ifcslab.reading.geometry.plan import filled, grown, polygons, share_in, unite
from ifcslab.reading.structure import tolerances as tol
from ifcslab.reading.structure.candidate import FloorCandidate
from ifcslab.reading.structure.columns import ColumnSegment
from ifcslab.reading.structure.piece import SlabPiece
from ifcslab.reading.structure.rules import STATED, Rule, deciding_rule, first_rule
from ifcslab.reading.structure.tolerances import at_least, exceeds
from ifcslab.reading.structure.walls import WallSegment
from slabengine.text import Text

_Split = tuple[list[SlabPiece], list[SlabPiece]]  # suspended, and on the ground


@dataclass(frozen=True)
class Terrain:
    """What may lie under a slab. ``zero`` is the world level of the building's zero."""

    slabs: Nearby[SlabPiece]
    uprights: Nearby[ColumnSegment | WallSegment]
    zero: float
    has_ground_storey: bool  # at that level: so what is well above it is off the ground

    def split(self, floor: FloorCandidate) -> _Split:
        """The pieces of a floor, or their parts, that are suspended; and those that are not."""
        below = SpaceBelow(floor, self)
        rule = first_rule(GROUND_RULES, below)
        if rule is None:
            return below.cut()
        if rule.role == "slab":
            return floor.pieces, []
        for piece in floor.pieces:
            (deciding_rule(_LYING_RULES, piece) if rule is _AT_GRADE else rule).give(piece.element)
        return [], floor.pieces


@dataclass
class SpaceBelow:
    """What lies under one floor."""

    floor: FloorCandidate
    terrain: Terrain

    @property
    def at_grade(self) -> bool:
        return not exceeds(self.floor.elevation - self.terrain.zero, tol.AT_GRADE)

    @cached_property
    def named(self) -> bool:
        """Whether its type or name says that it lies on the ground."""
        slab = self.floor.main.element
        return slab.predefined == "BASESLAB" or bool(ON_GROUND.search(slab.names))

    @cached_property
    def storey(self) -> BaseGeometry:
        """The plan of the slabs that lie a storey lower."""
        floor = self.floor
        below = self.terrain.slabs.at(floor.plan, -math.inf, floor.low - tol.CLEAR_OF_FLOOR, 0)
        below = [x for x in below if exceeds(floor.main.low - x.high, tol.LOWEST_STOREY)]
        plan: BaseGeometry = Polygon()
        for piece in sorted(below, key=lambda piece: -piece.high)[: tol.MOST_SLABS_UNDER]:
            footing = max(tol.LARGEST_PAD, tol.FOOTING_SPREAD / 2 * piece.thickness**2)
            if exceeds(piece.solid.area, footing):
                plan = unite([plan, filled(piece.plan)])
                if share_in(floor.plan, plan) > tol.ALL:
                    break
        return plan

    @cached_property
    def over_storey(self) -> bool:
        return exceeds(self.floor.plan.intersection(self.storey).area, tol.LARGEST_PAD)

    @cached_property
    def stands_alone(self) -> bool:
        """Whether it is drawn with only its columns: nothing on it, and no other slab."""
        floor, terrain = self.floor, self.terrain
        if self.named or self.over_storey or len(terrain.slabs.items) > len(floor.pieces):
            return False
        top = floor.high + tol.SHORT_COLUMN
        return all(isinstance(x, ColumnSegment) and x.high < top for x in terrain.uprights.items)

    @cached_property
    def supports(self) -> list[BaseGeometry]:
        """The plans of the columns and walls that give headroom under it."""
        floor = self.floor
        headroom = tol.FULL_HEADROOM if self.at_grade or self.named else tol.HEADROOM
        headroom = tol.CLEAR_OF_FLOOR if self.over_storey or self.stands_alone else headroom
        near = self.terrain.uprights.at(floor.plan, floor.low - tol.JOINT, floor.high, tol.AT_EDGE)
        return [
            upright.plan
            for upright in near
            if exceeds(floor.high - upright.low, tol.BEAM_DEPTH)
            if at_least(floor.main.low - upright.base, headroom - 2 * tol.BEDDING)
        ]

    def is_aloft(self) -> bool:
        """Whether it is plainly a floor, even if its supports are missing."""
        floor, terrain = self.floor, self.terrain
        if self.at_grade or self.named:
            return False
        high = terrain.has_ground_storey and exceeds(floor.low - terrain.zero, tol.ALOFT)
        large = exceeds(floor.plan.area, tol.SMALL_SLAB)
        return (high and large) or share_in(floor.plan, self.storey) > tol.ALL_BUT_EDGES

    def is_at_grade(self) -> bool:
        if self.supports:
            return self.at_grade and self.named and not self.over_storey
        return self.at_grade or self.named

    @cached_property
    def held_zone(self) -> BaseGeometry:
        held = unite(self.supports)
        zone = held.convex_hull
        if self.over_storey and share_in(held, grown(self.storey, tol.AT_EDGE)) > tol.MOST:
            zone = unite([self.storey.intersection(grown(zone, tol.LONGEST_CANTILEVER)), held])
        elif not self.at_grade:
            zone = unite([zone, self.storey])
        return filled(zone)

    def _on_ground(self) -> BaseGeometry:
        """The parts that lie on the ground, being too far beyond the supports to cantilever."""
        floor = self.floor
        overhang = tol.LONGEST_CANTILEVER * (1 if self.at_grade else 2)
        far = floor.plan.difference(grown(self.held_zone, overhang))
        above = floor.high + tol.CLEAR_OF_FLOOR
        if not self.at_grade and not self.terrain.uprights.at(far, above, above, reach=0):
            return Polygon()
        parts = polygons(floor.plan.difference(self.held_zone))
        return unite([part for part in parts if part.intersects(far)])

    def cut(self) -> _Split:
        """Splits a floor that is suspended in one place and lies on the ground in another."""
        on_ground, suspended, ground = self._on_ground(), [], []
        over_basement = self.at_grade and self.over_storey
        for piece in self.floor.pieces:
            beyond = over_basement and share_in(piece.plan, self.held_zone) < tol.SMALL_SHARE
            if beyond or share_in(piece.plan, on_ground) > tol.ALL_BUT_ENDS:
                deciding_rule(_LYING_RULES, piece).give(piece.element)
                ground.append(piece)
            elif piece.plan.intersection(on_ground).area > tol.SMALLEST_PART:
                suspended.append(piece.within(piece.plan.difference(on_ground)))
                ground.append(piece.within(on_ground))
                piece.element.notes += (
                    Text(
                        "The part of the slab with no storey under it is taken to lie on the "
                        "ground, and is left out."
                    ),
                )
            else:
                suspended.append(piece)
        return suspended, ground


def _is_footing(piece: SlabPiece) -> bool:
    squat = not at_least(piece.solid.area, tol.FOOTING_SPREAD * piece.thickness**2)
    return squat and piece.thickness >= tol.THINNEST_FOOTING


SUSPENDED = Text("It spans, and is part of a floor that is checked.")
_ON_GROUND = Text("It lies on the ground, so it is not a suspended floor.")
_AT_GRADE: Rule[SpaceBelow] = Rule("on-ground", "ground", _ON_GROUND, SpaceBelow.is_at_grade)

# Where none applies, the part among the supports is a floor and the rest lies on the ground.
GROUND_RULES: tuple[Rule[SpaceBelow], ...] = (
    Rule("settings", "slab", STATED, lambda below: below.floor.is_stated),
    Rule("suspended-slab", "slab", SUSPENDED, SpaceBelow.is_aloft),
    _AT_GRADE,
    Rule(
        "no-supports",
        "ground",
        Text(
            "Nothing in the model holds it up: it lies on the ground, or its supports are missing."
        ),
        lambda below: not below.supports,
    ),
    Rule("suspended-slab", "slab", SUSPENDED, lambda below: below.stands_alone),
)
_LYING_RULES: tuple[Rule[SlabPiece], ...] = (
    Rule(
        "precast-on-ground",
        "ground",
        Text(
            "It is a precast floor at ground level, with no storey under it. It spans between "
            "foundations, and is not checked."
        ),
        lambda piece: piece.units,
    ),
    Rule("footing-slab", "footing", Text("It is a footing, not a suspended floor."), _is_footing),
    Rule("on-ground", "ground", _ON_GROUND),
)
