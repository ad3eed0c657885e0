"""A column's ties: those that are given, or the widest that every rule allows."""

from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np

from slabengine.columns.column import StudiedColumn, per_column
from slabengine.columns.hoops import TieSet, legs_across, tie_set
from slabengine.columns.joint_rules import joint_rules
from slabengine.columns.layouts import BarLayout
from slabengine.columns.shear import ShearDemand
from slabengine.columns.spacings import (
    ENDS,
    MIDDLE,
    end_zone,
    least_held,
    shear_spacing,
    spacing_rules,
)
from slabengine.members.sizing import built_length
from slabengine.model import XY
from slabengine.model.member_design import GivenCage

SPACINGS = tuple(mm / 1000 for mm in (400, 350, *range(300, 99, -25), 90, 80, 75, 70, 60, 50))
CLOSEST = 0.04


@dataclass(frozen=True)
class ColumnTies:
    """Sets at one spacing, and at another over `zone` from each end."""

    set: TieSet
    spacing: float
    end_spacing: float
    zone: float
    spiral: bool = False

    def at(self, ends: bool) -> float:
        return self.end_spacing if ends else self.spacing

    def per_length(self, axis: int, ends: bool) -> float:
        """Av/s."""
        return self.set.legs[axis] * self.set.layout.tie.area / self.at(ends)


def shear_ratios(
    column: StudiedColumn, ties: ColumnTies, demand: ShearDemand, ends: bool
) -> np.ndarray:
    """By set of loads: along x, along y, and of both together."""
    areas = ties.per_length(0, ends), ties.per_length(1, ends)
    return _shear_ratios(column, areas, demand, ends and demand.concrete is not None)


@per_column
def _shear_ratios(
    column: StudiedColumn, areas: tuple[float, float], demand: ShearDemand, ends: bool
) -> np.ndarray:
    strengths = [demand.strength(column, axis, areas[axis], ends).total for axis in (0, 1)]
    ratios = demand.shear / np.maximum(np.array(strengths).T, 1e-9)
    apart = column.shape.round or demand.hinges is not None  # capacity shears act one at a time
    both = ratios.sum(axis=1) / (2.0 if apart else column.rules.biaxial_shear)
    return np.array([*ratios.T, both * (ratios.min(axis=1) > 0.5)]).T


def designed_ties(
    column: StudiedColumn, layout: BarLayout, demand: ShearDemand, spiral: bool
) -> ColumnTies:
    """With the fewest cross-ties, unless holding every bar lets the sets be much further apart."""
    options = dict.fromkeys((least_held(column, layout), tuple(len(f) - 2 for f in layout.faces)))
    spaced = [_spaced(column, tie_set(layout, held), demand, spiral) for held in options]
    return min(spaced, key=lambda ties: sum(ties.set.legs) / min(ties.end_spacing, 1.0) ** 1.5)


def given_ties(column: StudiedColumn, layout: BarLayout, spiral: bool) -> ColumnTies | None:
    """Those that are stated or modelled, if any."""
    given = column.loaded.given
    if not (given and given.ties and given.ties.spacing):
        return None
    ties, spacing = tie_set(layout, _given_held(column, layout, given)), given.ties.spacing
    if given.end_spacing is None:
        return ColumnTies(ties, spacing, spacing, 0.0, spiral)
    return ColumnTies(ties, spacing, given.end_spacing, given.end_zone or end_zone(column), spiral)


def _given_held(column: StudiedColumn, layout: BarLayout, given: GivenCage) -> tuple[int, ...]:
    if given.tie_paths:
        return held_by(column, layout, given.tie_paths)
    if given.ties and given.ties.legs:
        return _held(layout, [given.ties.legs] * len(layout.faces))
    return least_held(column, layout)


def held_by(
    column: StudiedColumn, layout: BarLayout, modelled: Sequence[Sequence[XY]]
) -> tuple[int, ...]:
    """How many bars between the corners of each face one set of modelled ties holds."""
    paths = [[column.head.axes.to_local(*point) for point in path] for path in modelled]
    return _held(layout, [legs_across(face, paths) for face in layout.faces])


def _held(layout: BarLayout, legs: list[int]) -> tuple[int, ...]:
    pairs = zip(legs, layout.faces, strict=True)
    return tuple(min(max(count - 2, 0), len(face) - 2) for count, face in pairs)


def _spaced(column: StudiedColumn, ties: TieSet, demand: ShearDemand, spiral: bool) -> ColumnTies:
    rules = spacing_rules(column, ties, spiral)
    most = min(shear_spacing(column, ties, demand), *(r.spacing for r in rules if not r.at_ends))
    middle, zone = _widest(column, ties, demand, MIDDLE, most), end_zone(column)
    closer = (rule.spacing for rule in (*rules, *joint_rules(column, ties, demand)))
    ends = _widest(column, ties, demand, ENDS, min(middle, *closer))
    zone = zone or min(built_length(max(column.shape.sides)), column.clear / 2)
    if column.frame:
        middle = usual_spacings(min(middle, column.frame.columns.middle_factor * ends))[0]
    if spiral or 2 * zone >= column.clear - ends:
        middle = ends
    return ColumnTies(ties, middle, ends, zone if ends < middle else 0.0, spiral)


def usual_spacings(most: float) -> list[float]:
    """Widest first. Under the closest of them, the limit itself, if concrete can pass."""
    return [each for each in SPACINGS if each <= most + 1e-9] or [max(most, CLOSEST)]


def _widest(
    column: StudiedColumn, ties: TieSet, demand: ShearDemand, ends: bool, most: float
) -> float:
    """That carries the shear; the closest if none does."""
    for spacing in usual_spacings(most):
        if shear_ratios(column, ColumnTies(ties, spacing, spacing, 0.0), demand, ends).max() <= 1:
            break
    return spacing
