"""The bars and ties of a column: those that are given, or the lightest that work."""

import math
from bisect import bisect_left
from collections.abc import Iterator, Sequence
from dataclasses import replace
from functools import lru_cache
from itertools import product
from typing import NamedTuple

import numpy as np
import shapely

from slabengine.analysis.arrays import Floats
from slabengine.codes.rules.bars import BarProvisions
from slabengine.columns.beams import floor_strength
from slabengine.columns.column import StudiedColumn, per_column
from slabengine.columns.demands import AxialFlexure, axial_flexure
from slabengine.columns.ductility import frame_of
from slabengine.columns.framing import (
    column_in,
    flexural_stiffness,
    in_axes_of,
    joint_stiffness,
    kept,
    of_concrete,
)
from slabengine.columns.layouts import (
    ROUND_BARS,
    BarLayout,
    can_be_lapped,
    even_layout,
    fewest_bars,
    permitted_layouts,
    placed_layout,
    stated_layout,
)
from slabengine.columns.shear import ShearDemand, axis_moments, shear_demand
from slabengine.columns.spacings import widest_legs
from slabengine.columns.ties import ColumnTies, designed_ties, given_ties, shear_ratios
from slabengine.errors import CannotAnalyse
from slabengine.members import LoadedMember
from slabengine.model import XY
from slabengine.model.bars import BarSize, bar_size
from slabengine.model.member_design import GivenCage
from slabengine.text import Text
from slabengine.units import MM

THINNEST_BAR, THICKEST_TIE = 11.9 * MM, 16.1 * MM
STOUT_BAR, STOUTEST_LEAST = 1 / 32, 19 * MM  # bars are this share of the least side, up to that
PRACTICAL_SPACING = 70 * MM  # closer ties give way to thicker ones
# A column that hinges under gravity keeps one of these shares of its elastic moments.
RETAINED = (0.9, 0.8, 0.7, 0.6, 0.5)
RETAINED_BY_STUB = (0.8, 0.6, 0.4, 0.2, 0.1)
DUCTILE_LOAD = 0.25  # of f'c·Ag: up to here its bars yield before its concrete crushes
OVERLAP = 0.7  # of a diameter, between the centres of bars that cannot both be there
SLIGHT = 0.2  # of the largest moment at a head
HEAVY_LOAD = 0.3  # of f'c·Ag, past which thicker bars may pass through a joint


class DesignedColumn(NamedTuple):
    """A column with its bars, and what they give."""

    column: StudiedColumn
    layout: BarLayout
    ties: ColumnTies
    bending: AxialFlexure
    shear: ShearDemand

    @property
    def ratio(self) -> float:
        """The worst of bending and shear."""
        shear = (shear_ratios(self.column, self.ties, self.shear, ends) for ends in (False, True))
        return max(self.bending.ratio, *(float(ratios.max()) for ratios in shear))


@kept
def design_of(loaded: LoadedMember) -> DesignedColumn:
    """For the cautious reading of slight end moments if that works; else for their own ratio."""
    column = StudiedColumn(loaded, cautious=True)
    tied = _reinforced(column, spiral=False)
    stiff = tied.bending.growth <= column.rules.most_growth
    if tied.ratio <= 1 and stiff and can_be_lapped(column.shape, tied.layout.area):
        return tied
    return _designed(StudiedColumn(loaded))


def _designed(column: StudiedColumn) -> DesignedColumn:
    """Tied and with its elastic moments if it can be; else with a spiral, or with hinges.

    A spiral also goes before couplers.
    """
    tied = _reinforced(column, spiral=False)
    if tied.ratio > 1:
        return next((each for each in _alternatives(tied) if each.ratio <= 1), tied)
    if _can_be_spiral(tied) and not can_be_lapped(column.shape, tied.layout.area):
        spiral = _reinforced(column, spiral=True)
        if spiral.ratio <= 1 and can_be_lapped(column.shape, spiral.layout.area):
            return spiral
    return tied


@per_column
def thickest_through_joint(column: StudiedColumn) -> float:
    """The diameter of a column's bars that the depth of its floor can anchor."""
    frame, head = column.frame, column.head
    if not (frame and frame.joints.column_bars[0] and column_in(column.loaded.above)):
        return np.inf
    floor = column.loaded.floor
    by_walls = floor is not None and (floor.floor.seismic.wall_share or 0.0) > 0.5
    heavy = column.forces.at_head.max() >= HEAVY_LOAD * column.gross_strength
    depth = max((beam.actions.beam.depth for beam in head.beams), default=head.slab)
    return depth / frame.joints.column_bars[int(heavy or by_walls)] if depth else np.inf


@per_column
def end_strength(column: StudiedColumn, layout: BarLayout, at_head: bool) -> Floats:
    """The least Mn along each axis, over its axial loads with the earthquake."""
    sets, forces = column.loaded.forces.seismic, column.forces
    axial = (forces.at_head if at_head else forces.axial)[sets if sets.any() else ~sets]
    extremes, surface = np.array([axial.min(), axial.max()]), column.nominal_surface(layout)
    return np.asarray(axis_moments(surface, extremes).min(axis=1))


@kept
def strong_column_demand(loaded: LoadedMember) -> Floats:
    """What ΣMnc must reach at a column's head, along each of its axes."""
    frame = frame_of(loaded)
    if not (frame and frame.joints.strong_column and loaded.floor):
        return np.zeros(2)
    column = StudiedColumn(loaded)
    light = column.forces.at_head.max() <= frame.joints.roof_stress * column.gross_strength
    above = of_concrete(loaded.above)
    if (above and not column_in(above)) or (light and not above):
        return np.zeros(2)
    return frame.joints.strong_column * floor_strength(loaded)


def _alternatives(tied: DesignedColumn) -> Iterator[DesignedColumn]:
    column = tied.column
    if _can_be_spiral(tied):
        yield _reinforced(column, spiral=True)
    if not _can_hinge(column):
        return
    for layout, retained in product(_trials(tied), RETAINED_BY_STUB if column.stub else RETAINED):
        hinged = replace(column, retained=retained)
        if _with_ties(hinged, layout, spiral=False).ratio <= 1:
            yield _reinforced(hinged, spiral=False)


def _can_be_spiral(tied: DesignedColumn) -> bool:
    """Given ties can, if they are as close as one."""
    column, given, clear = tied.column, tied.column.loaded.given, tied.column.rules.spiral_clear
    if not (column.shape.round and clear) or len(tied.layout.points) < ROUND_BARS:
        return False
    return not (given and given.ties) or tied.ties.spacing <= clear[1] + tied.layout.tie.diameter


def _trials(tied: DesignedColumn) -> list[BarLayout]:
    """The bars to try hinges with: first the most that can be lapped."""
    column, layout = tied.column, tied.layout
    if _given_layout(column, layout.tie):
        return [layout]
    lapped = [
        each for each in _layouts(column, layout.tie) if can_be_lapped(column.shape, each.area)
    ]
    return [*lapped[-1:], layout]


def _can_hinge(column: StudiedColumn) -> bool:
    """Whether it is ductile, and the floors at its ends stand without its moments."""
    axial = column.forces.axial[~column.loaded.forces.seismic].max()
    if column.loaded.corbels or (axial > DUCTILE_LOAD * column.gross_strength and not column.stub):
        return False
    below = column_in(column.loaded.below)
    floors = [column, StudiedColumn(below)] if below else [column]
    return all(_is_spanned(each) for each in floors if each.loaded.floor)


def _is_spanned(column: StudiedColumn) -> bool:
    """Whether each moment at its head comes from a span, and none from a cantilever."""
    moments = column.forces.head[~column.loaded.forces.seismic]
    by_sense = np.column_stack([moments.max(axis=0), -moments.min(axis=0)]).ravel()
    return bool((np.isfinite(column.head.spans) | (by_sense <= SLIGHT * by_sense.max())).all())


def _reinforced(column: StudiedColumn, spiral: bool) -> DesignedColumn:
    """With the thinnest ties that need not be crowded, or else that do best."""
    sizes, crowded = _tie_sizes(column), []
    for tie in sizes:
        layout = _given_layout(column, tie) or _lightest(column, tie, spiral)
        if tie.diameter < column.rules.least_tie(layout.thickest) - 1e-6 and tie != sizes[-1]:
            continue
        designed = _with_ties(column, layout, spiral)
        if designed.ties.end_spacing >= PRACTICAL_SPACING or _crushes(designed):
            return designed
        crowded.append(designed)
    return min(crowded, key=lambda each: (max(each.ratio, 1.0), -each.ties.end_spacing))


def _crushes(designed: DesignedColumn) -> bool:
    """Whether no ties would carry its shear."""
    column, demand = designed.column, designed.shear
    most = [demand.strength(column, axis, 1.0, True).total for axis in (0, 1)]
    return bool((demand.shear > np.column_stack(most)).any())


def _with_ties(column: StudiedColumn, layout: BarLayout, spiral: bool) -> DesignedColumn:
    shear = shear_demand(column, layout)
    ties = given_ties(column, layout, spiral) or designed_ties(column, layout, shear, spiral)
    return DesignedColumn(column, layout, ties, axial_flexure(column, layout, spiral), shear)


def bar_series(column: StudiedColumn) -> tuple[BarSize, ...]:
    code, floor = column.loaded.code, column.loaded.floor
    floors = column.loaded.structure.building.floors
    like = floor.floor.bar if floor else floors[0].bar if floors else code.practice.defaults.bar
    return _sizes_like(code.bars, like)


@lru_cache(maxsize=32)
def _sizes_like(bars: BarProvisions, like: float) -> tuple[BarSize, ...]:
    return bars.sizes(like)


def _tie_sizes(column: StudiedColumn) -> list[BarSize]:
    given, frame = column.loaded.given, column.frame
    if given and given.ties:
        return [bar_size(given.ties.diameter)]
    least = max(column.rules.least_tie(THINNEST_BAR), frame.columns.least_hoop if frame else 0.0)
    return [size for size in bar_series(column) if least - 1e-6 <= size.diameter <= THICKEST_TIE]


def _cover(column: StudiedColumn, tie: BarSize) -> float:
    """Designed bars keep the code's least; given ones have what is stated."""
    loaded = column.loaded
    if loaded.given and loaded.given.bars:
        return loaded.cover
    return max(loaded.cover, loaded.code.least_cover(column.concrete, tie.diameter, True))


def _given_layout(column: StudiedColumn, tie: BarSize) -> BarLayout | None:
    given = column.loaded.given
    if given and given.positions:
        return _modelled_layout(column, given, tie)
    if given and given.bars:
        return stated_layout(column.shape, given.bars, tie, _cover(column, tie))
    return None


def _modelled_layout(column: StudiedColumn, given: GivenCage, tie: BarSize) -> BarLayout:
    bars = [(column.head.axes.to_local(x, y), bar_size(d)) for x, y, d in given.positions]
    inside = _distinct([b for b in bars if shapely.intersects_xy(column.shape.outline, *b[0])])
    if len(inside) < 2:
        raise CannotAnalyse(Text("Its modelled bars lie outside its section."))
    points = tuple((round(x, 4), round(y, 4)) for (x, y), _ in inside)
    return placed_layout(column.shape, points, tuple(size for _, size in inside), tie)


def _distinct(bars: list[tuple[XY, BarSize]]) -> list[tuple[XY, BarSize]]:
    """Bars that are modelled in one place are a lap or a copy, and the thinner counts."""
    apart: list[tuple[XY, BarSize]] = []
    for point, size in sorted(bars, key=lambda bar: bar[1]):
        if all(math.dist(point, other) > OVERLAP * size.diameter for other, _ in apart):
            apart.append((point, size))
    return apart


def _bar_choices(column: StudiedColumn) -> tuple[tuple[BarSize, ...], ...]:
    """Sizes that suit its section and its joint, then those that suit its joint, then all."""
    sizes = tuple(size for size in bar_series(column) if size.diameter >= THINNEST_BAR)
    thickest = thickest_through_joint(column)
    anchored = tuple(size for size in sizes if size.diameter <= thickest)
    stout = min(column.shape.thickness * STOUT_BAR, STOUTEST_LEAST)
    return tuple(size for size in anchored if size.diameter >= stout), anchored, sizes


def _layouts(column: StudiedColumn, tie: BarSize) -> Sequence[BarLayout]:
    """If none is permitted, the fewest and thinnest bars, whose checks say why."""
    shape, cover = column.shape, _cover(column, tie)
    limits, rules, widest = column.steel_limits, column.rules, widest_legs(column)
    for fewest, sizes in product((ROUND_BARS, column.least_round_bars), _bar_choices(column)):
        if found := permitted_layouts(shape, sizes, tie, cover, limits, rules, fewest, widest):
            return found
    count = ROUND_BARS if shape.round else fewest_bars(shape, cover)
    enough = next((s for s in sizes if count * s.area >= column.steel_limits[0]), sizes[-1])
    return [even_layout(shape, (enough,) * count, tie, cover)]


def _lightest(column: StudiedColumn, tie: BarSize, spiral: bool) -> BarLayout:
    """The heaviest if none works."""
    layouts, at_ends = _layouts(column, tie), _joint_shares(column.loaded)

    def works(layout: BarLayout) -> bool:
        bending = axial_flexure(column, layout, spiral)
        return bending.ratio <= 1 and all(
            (end_strength(column, layout, at_head) >= needed).all() for at_head, needed in at_ends
        )

    def stiff(layout: BarLayout) -> bool:
        return axial_flexure(column, layout, spiral).growth <= column.rules.most_growth

    index = 0 if works(layouts[0]) else bisect_left(layouts, True, 1, len(layouts), key=works)
    rest = layouts[min(index, len(layouts) - 1) :]
    if stiff(rest[0]) or not stiff(rest[-1]):
        return rest[0]
    return next((layout for layout in rest if stiff(layout) and works(layout)), rest[0])


def _joint_shares(loaded: LoadedMember) -> list[tuple[bool, Floats]]:
    """Its part of what the strong columns at its head and foot must give, by stiffness."""
    ends, below = [], column_in(loaded.below)
    if frame_of(loaded):
        share = flexural_stiffness(loaded) / joint_stiffness(loaded)
        ends.append((True, share * strong_column_demand(loaded)))
    if below and frame_of(below):
        share = 1 - flexural_stiffness(below) / joint_stiffness(below)
        ends.append((False, in_axes_of(loaded, below, share * strong_column_demand(below))))
    return [(at_head, needed) for at_head, needed in ends if needed.any()]
