"""Shear in a column: from the analysis, or from hinges at both its ends."""

from dataclasses import dataclass, replace
from typing import Any

import numpy as np

from slabengine.analysis.arrays import Floats
from slabengine.codes.rules.columns import ColumnWeb, ShearStrength
from slabengine.codes.rules.frames import CapacityShear
from slabengine.codes.rules.members import Section
from slabengine.columns.beams import most_from_floor
from slabengine.columns.column import StudiedColumn, per_column
from slabengine.columns.ductility import frame_of
from slabengine.columns.framing import (
    SENSES,
    column_in,
    flexural_stiffness,
    in_axes_of,
    joint_stiffness,
)
from slabengine.columns.layouts import BarLayout
from slabengine.interaction import InteractionSurface

ROUND_DEPTH = 0.8  # of a round column's diameter
ROUND_STEEL = 1 / 3  # of its bars, that count as in tension
SHORT = 5  # depths, in clear height
LIGHT_LOAD = 1 / 20  # of f'c·Ag, under which a hinge's concrete takes no shear
HARDENED = 1.25  # on fy, in a hinge that forms under gravity


@dataclass(frozen=True, eq=False)
class ShearDemand:
    """By set of loads and axis."""

    webs: tuple[ColumnWeb, ColumnWeb]
    shear: Floats
    concrete: Floats | None = None  # the share of its strength that counts near the ends, if less
    hinges: Floats | None = None  # by axis, the moments at head and foot that give the shear

    def strength(
        self, column: StudiedColumn, axis: int, ties: float, at_ends: bool
    ) -> ShearStrength:
        return _strength(column, self, axis, ties, at_ends and self.concrete is not None)


@per_column
def _strength(
    column: StudiedColumn, demand: ShearDemand, axis: int, ties: float, at_ends: bool
) -> ShearStrength:
    share = demand.concrete[:, axis] if at_ends and demand.concrete is not None else 1.0
    return column.rules.shear_strength(column.loaded.code.members, demand.webs[axis], ties, share)


def shear_demand(column: StudiedColumn, layout: BarLayout) -> ShearDemand:
    forces, rules = column.forces, _capacity_rules(column)
    webs = _web(column, layout, 0), _web(column, layout, 1)
    shear = np.abs(forces.gravity_shear + forces.sway_shear)
    if column.shape.round:
        shear = np.hypot(*shear.T)[:, None] * np.ones(2)
    if rules is None:
        return ShearDemand(webs, shear)
    sets = column.loaded.forces.seismic
    sets = sets if sets.any() else ~sets  # with no lateral analysis, gravity's axial loads stand in
    hinges = _hinges(column, layout, rules, sets) if rules.hinges else None
    by_hinges = np.full(2, np.inf) if hinges is None else hinges.sum(axis=1) / column.lengths.clear
    design = np.minimum(by_hinges, _enough(column, rules, shear))
    raised = np.where(sets[:, None] & np.isfinite(design), np.maximum(shear, design), shear)
    by_sway = raised - np.abs(forces.gravity_shear) >= raised / 2
    light = sets & (forces.at_head < LIGHT_LOAD * column.gross_strength)
    dropped = by_sway & light[:, None] & rules.drops_concrete
    return ShearDemand(webs, raised, np.where(dropped, 0.0, 1.0) if dropped.any() else None, hinges)


def shear_until_hinged(elastic: StudiedColumn, layout: BarLayout) -> ShearDemand:
    """The shear of a column that sheds nothing until its ends reach their real strength."""
    forces, surface = elastic.forces, elastic.nominal_surface(layout, HARDENED)
    whole = reached = np.zeros(len(forces.axial))
    for axial, moments in ((forces.at_head, forces.head), (forces.axial, forces.foot)):
        sizes = np.hypot(*moments.T)
        strength = surface.moment(axial, np.where(sizes[:, None] > 0, moments, 1.0))
        whole, reached = whole + sizes, reached + np.minimum(sizes, strength)
    demand, share = shear_demand(elastic, layout), reached / np.maximum(whole, 1e-9)
    return replace(demand, shear=demand.shear * share[:, None])


def axis_moments(surface: InteractionSurface, axial: Floats) -> Floats:
    """For each axis, the strength in both senses with each axial load."""
    return surface.moment(np.tile(axial, 4), SENSES.repeat(len(axial), axis=0)).reshape(2, -1)


def _capacity_rules(column: StudiedColumn) -> CapacityShear | None:
    """A column that holds no floor is no part of a frame that hinges."""
    if not column.loaded.floor:
        return None
    if column.frame:
        return column.frame.shear
    short = (column.lengths.clear <= SHORT * np.array(column.shape.sides)).any()
    return (
        column.rules.short_column_shear
        if short and column.loaded.sway and column.head.beams
        else None
    )


def _enough(column: StudiedColumn, rules: CapacityShear, shear: Floats) -> Floats:
    """The multiple of the analysis past which the design shear need not go."""
    forces = column.forces
    if column.loaded.sway and rules.column_total:
        return rules.column_total * shear
    if column.loaded.sway and rules.column_earthquake:
        return np.abs(forces.gravity_shear + rules.column_earthquake * forces.sway_shear)
    return np.full_like(shear, np.inf)


def _hinges(column: StudiedColumn, layout: BarLayout, rules: CapacityShear, sets: Any) -> Floats:
    """Its strongest moments over the range of its axial loads, (axis, end)."""
    loaded, forces = column.loaded, column.forces
    axial = np.linspace(forces.at_head[sets].min(), forces.axial[sets].max(), 5)
    surface = column.nominal_surface(layout, rules.steel)
    head = foot = axis_moments(surface, axial).max(axis=1)
    if rules.by_beams:
        share = flexural_stiffness(loaded) / joint_stiffness(loaded)
        head = np.minimum(head, share * most_from_floor(loaded, rules.steel))
        if (below := column_in(loaded.below)) and below.floor and frame_of(below):
            share = 1 - flexural_stiffness(below) / joint_stiffness(below)
            from_floor = in_axes_of(loaded, below, share * most_from_floor(below, rules.steel))
            foot = np.minimum(foot, from_floor)
    return rules.moment * np.column_stack([head, foot])


def _web(column: StudiedColumn, layout: BarLayout, axis: int) -> ColumnWeb:
    shape = column.shape
    depth, steel = layout.tension_layers[axis]
    if shape.round:
        depth, steel = ROUND_DEPTH * shape.sides[axis], ROUND_STEEL * layout.area
    section = Section(
        shape.webs[axis],
        depth,
        shape.sides[axis],
        column.concrete,
        column.loaded.steel,
        kind="beam",
        area=shape.area,
    )
    return ColumnWeb(section, column.forces.at_head, layout.area, steel, shape.round)
