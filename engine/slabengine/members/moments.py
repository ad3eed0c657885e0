"""What a floor hands to a column or wall, shared between the storeys under and over it."""

import math
from collections.abc import Sequence
from dataclasses import dataclass, field
from typing import TypeVar

import numpy as np
import shapely
from shapely import Polygon

from slabengine.analysis.actions import Actions, Connection, ConnectionForces, Reaction
from slabengine.analysis.arrays import Floats
from slabengine.codes.rules.loading import Combination, LoadingProvisions
from slabengine.model import BuildingMember, Column, ColumnStorey
from slabengine.model.loads import LoadCase
from slabengine.results import FloorResult

AtSupport = TypeVar("AtSupport", Reaction, Connection)


@dataclass(frozen=True, eq=False)
class EndMoments:
    """Unfactored moments at one end of a member, signed as in ``ForceSets``."""

    cases: dict[LoadCase, Floats] = field(default_factory=dict)  # with all spans loaded
    # What each pattern of live load changes: the floor's reaction and both moments. First, none.
    patterns: Floats = field(default_factory=lambda: np.zeros((1, 3)))

    def factored(self, combination: Combination, patterned: bool = True) -> Floats:
        """A row for each pattern: the change in the reaction, and the two moments."""
        live = combination.lumped().live
        rows = live * (self.patterns if live and patterned else self.patterns[:1])
        for case, moments in self.cases.items():
            rows[:, 1:] += combination.factor(case) * moments
        return rows

    def plus(self, cases: dict[LoadCase, Floats]) -> "EndMoments":
        """With more moments by case."""
        sums = {case: self.cases.get(case, 0.0) + pair for case, pair in cases.items()}
        return EndMoments(self.cases | sums, self.patterns)

    def mapped(self, matrix: Floats) -> "EndMoments":
        """With each pair of moments multiplied by a matrix."""
        patterns = np.column_stack([self.patterns[:, 0], self.patterns[:, 1:] @ matrix.T])
        return EndMoments({case: matrix @ pair for case, pair in self.cases.items()}, patterns)


def floor_moments(result: FloorResult, element: str, loading: LoadingProvisions) -> EndMoments:
    """All that a floor hands to an element. Only columns have patterns."""
    if (plate := result.plate) is None or (reaction := _of(element, plate.reactions)) is None:
        return EndMoments()
    gravity = loading.for_cases(result.floor.named_cases).gravity
    column = _of(element, [each for each in plate.connections if each.kind == "column"])
    patterns = _patterns(column.forces if column else (), gravity)
    return EndMoments(
        _larger(reaction, _of(element, plate.if_continuous) or reaction),
        np.vstack([patterns, _unseated(plate, reaction)]),
    )


def _of(element: str, actions: Sequence[AtSupport]) -> AtSupport | None:
    return next((each for each in reversed(actions) if each.id == element), None)


def _larger(simple: Reaction, continuous: Reaction) -> dict[LoadCase, Floats]:
    """About each axis, the moments of precast beams on their seats, or else as cast in."""
    first, second = (
        np.reshape([pair for _, pair in x.moments], (-1, 2)) for x in (simple, continuous)
    )
    chosen = np.where(np.abs(first.sum(axis=0)) >= np.abs(second.sum(axis=0)), first, second)
    return {case: pair for (case, _), pair in zip(simple.moments, chosen, strict=True)}


def _unseated(actions: Actions, reaction: Reaction) -> Floats:
    """The patterns that take the live load off one simply supported beam of a column."""
    seats = [
        x for x in actions.beam_seats if x.support == reaction.id and reaction.kind == "column"
    ]
    return np.reshape([-seat.live * np.array([1.0, *seat.arm]) for seat in seats], (-1, 3))


def _patterns(forces: Sequence[ConnectionForces], gravity: Sequence[Combination]) -> Floats:
    """Each combination under full load is followed by its patterns, which are alike in all."""
    live = {each.name: each.lumped().live for each in gravity}
    changes, full, factor = [np.zeros(3)], np.zeros(3), 0.0
    for each in forces:
        effects = np.array([each.shear, each.moment_x, each.moment_y])
        if each.combination in live:
            if changes[1:]:
                break
            full, factor = effects, live[each.combination]
        elif factor:
            changes.append((effects - full) / factor)
    return np.array(changes)


def share_under(member: BuildingMember, loading: LoadingProvisions) -> Floats:
    """The share of each of its floor's two moments that a member takes, by E·I/h."""
    piece = max(member.pieces, key=lambda each: each.outline.area)
    if isinstance(piece, Column):
        under = _stiffness(piece.below, loading)
        return under / (under + (_stiffness(piece.above, loading) if piece.above else 0.0))
    above = piece.height_above
    return np.full(2, above / (above + piece.height) if above else 1.0)


def _stiffness(storey: ColumnStorey, loading: LoadingProvisions) -> Floats:
    return loading.modulus(storey.concrete) * second_moments(storey.outline) / storey.height


def second_moments(outline: Polygon) -> Floats:
    """The integrals of x² and of y² over an outline, about its centroid."""
    corners = shapely.get_coordinates(outline.exterior) - shapely.get_coordinates(outline.centroid)
    first, second = corners[:-1], corners[1:]
    cross = first[:, 0] * second[:, 1] - second[:, 0] * first[:, 1]
    return np.abs(cross @ (first**2 + first * second + second**2)) / 12


def turned(angle: float) -> Floats:
    """The matrix that turns a pair of moments by an angle."""
    cos, sin = math.cos(angle), math.sin(angle)
    return np.array([[cos, -sin], [sin, cos]])
