"""The loads that a column's section must carry, with slenderness and least eccentricity."""

from dataclasses import dataclass
from functools import cached_property
from typing import Any, NamedTuple

import numpy as np

from slabengine.analysis.arrays import Floats
from slabengine.codes.rules.columns import SecondOrder, Strut
from slabengine.columns.column import StudiedColumn, per_column
from slabengine.columns.framing import QUADRANTS, column_in
from slabengine.columns.layouts import BarLayout
from slabengine.columns.model_column import analysed
from slabengine.interaction.surface import RadialStrength

EVEN_RING = 8  # an even number of bars from this one makes a round column as strong every way
HEAD, FOOT, ALONG, LEAST, JOINT = range(5)  # where a load acts, or why


class SectionLoads(NamedTuple):
    """Rows of (P, Mx, My), with the set of loads and the place that each is from."""

    loads: Floats
    sets: Any
    places: Any
    second_order: tuple[SecondOrder, SecondOrder]


@dataclass(frozen=True, eq=False)
class AxialFlexure:
    """A column's loads against its interaction surface."""

    demands: SectionLoads
    strength: RadialStrength

    @cached_property
    def ratio(self) -> float:
        """Of its sections' strength, or of its stability where that is analysed."""
        limits = (each.stability for each in self.demands.second_order if each.stability)
        buckling = ((first / np.maximum(most, 1e-9)).max() for first, most in limits)
        return float(max([self.strength.ratio.max(), *buckling]))

    @property
    def growth(self) -> float:
        """The most by which second-order effects multiply a moment."""
        return max(float(each.growth.max()) for each in self.demands.second_order)


@per_column
def axial_flexure(column: StudiedColumn, layout: BarLayout, spiral: bool) -> AxialFlexure:
    demands = section_loads(column, layout)
    found = column.surface(layout, spiral).radial(demands.loads)
    if column.frame and (seismic := column.frame.columns.seismic_flexure) != 1:
        factor = np.where(column.loaded.forces.seismic[demands.sets], seismic, 1.0)
        found = RadialStrength(found.ratio * factor, found.phi / factor, found.depth)
    return AxialFlexure(demands, found)


def section_loads(column: StudiedColumn, layout: BarLayout) -> SectionLoads:
    forces = column.forces
    larger = np.where(abs(forces.head) > abs(forces.foot), forces.head, forces.foot)
    x, y = (_second_order(column, layout, larger, axis) for axis in (0, 1))
    along, least = np.array([x.moment, y.moment]).T, np.array([x.least, y.least]).T
    everywhere = np.full(len(larger), True)
    rows = [
        (HEAD, everywhere, forces.at_head, forces.head),
        (FOOT, everywhere, forces.axial, forces.foot),
        *_rows_along(column, larger, along, least),
        *_joint_rows(column),
    ]
    places, used, axial, moments = (np.array(each) for each in zip(*rows, strict=True))
    row, sets = used.nonzero()
    loads = np.concatenate([axial[..., None], moments], axis=-1)[used]
    if may_be_turned(column, layout):
        loads, sets, row = _either_way(loads, layout), sets.repeat(2), row.repeat(2)
    return SectionLoads(loads, sets, places[row], (x, y))


def may_be_turned(column: StudiedColumn, layout: BarLayout) -> bool:
    """Whether it is round, and its strength depends on how a cage that is not modelled stands."""
    given, count = column.loaded.given, len(layout.points)
    uneven = count < EVEN_RING or count % 2 == 1
    return column.shape.round and uneven and not (given and given.positions)


def _either_way(loads: Floats, layout: BarLayout) -> Floats:
    """Each load with its whole moment towards a bar, and then towards the gap beside that."""
    x, y = layout.points[0]
    angles = np.arctan2(y, x) + np.array([0.0, np.pi / len(layout.points)])
    moments = np.hypot(*loads[:, 1:].T)[:, None, None] * np.c_[np.cos(angles), np.sin(angles)]
    return np.column_stack([loads[:, 0].repeat(2), moments.reshape(-1, 2)])


def _rows_along(column: StudiedColumn, larger: Floats, along: Floats, least: Floats) -> list[Any]:
    """Magnified moments, and the least eccentricity about both axes at once or each in turn.

    A section that may not be symmetric is tried both ways where its end moments do not decide.
    """
    cases = [(ALONG, (along > abs(larger)).any(axis=1), along)]
    for axes in ((True, True),) if column.rules.least_together else ((True, False), (False, True)):
        raised = np.logical_and(axes, least > along)
        cases.append((LEAST, raised.any(axis=1), np.where(raised, least, along)))
    symmetric = column.shape.plain and not column.loaded.given
    return [
        (
            place,
            used,
            column.forces.axial,
            np.copysign(moments, np.where(abs(larger) < moments / 2, signs, larger)),
        )
        for place, used, moments in cases
        if used.any()
        for signs in QUADRANTS[: 1 if symmetric else 4]
    ]


def _joint_rows(column: StudiedColumn) -> list[Any]:
    """Greater moments where two storeys of a column meet, in a code that asks for them."""
    forces, factor, loaded = column.forces, column.rules.joint_moments, column.loaded
    ends = (
        (loaded.floor and column_in(loaded.above), forces.at_head, forces.head),
        (column_in(loaded.below), forces.axial, forces.foot),
    )
    return [
        (JOINT, np.full(len(axial), True), axial, factor * moments)
        for meets, axial, moments in ends
        if meets and factor > 1
    ]


def _second_order(
    column: StudiedColumn, layout: BarLayout, larger: Floats, axis: int
) -> SecondOrder:
    strut = _strut(column, layout, larger, axis)
    by_code = column.rules.second_order(strut)
    if by_code.slenderness <= column.rules.most_slenderness:
        return by_code
    return analysed(column, layout, axis, strut, by_code)


def _strut(column: StudiedColumn, layout: BarLayout, larger: Floats, axis: int) -> Strut:
    forces, lengths, shape = column.forces, column.lengths, column.shape
    product = forces.head[:, axis] * forces.foot[:, axis]
    end_ratio = (product + 1e-12) / (larger[:, axis] ** 2 + 1e-12)
    sways = column.loaded.floor and column.index[axis] > column.rules.braced_index
    return Strut(
        forces.axial,
        forces.sustained,
        abs(larger[:, axis]),
        np.ones_like(end_ratio) if column.loaded.corbels else end_ratio,  # loaded between its ends
        float(lengths.braced[axis] * lengths.clear[axis]),
        float(lengths.sway[axis] * lengths.clear[axis]) if sways else None,
        shape.sides[axis],
        shape.area,
        float(shape.inertias[axis]),
        layout.area,
        float(layout.inertias[axis]),
        column.modulus,
        column.law(layout, False),
        column.cautious,
    )
