"""A column's checks of slenderness, and of its storey's sway."""

import math
from collections.abc import Iterator
from dataclasses import replace
from typing import Any

import numpy as np

from slabengine.checks.check import Check, Status
from slabengine.codes.rules.columns import SecondOrder
from slabengine.codes.rules.members.base import size
from slabengine.columns import demands
from slabengine.columns.column import StudiedColumn
from slabengine.columns.design import DesignedColumn
from slabengine.columns.framing import world_angle
from slabengine.columns.storeys import storey_of
from slabengine.columns.verdicts import on
from slabengine.members.sizing import BY_END_RATIO, SLIGHT_MOMENTS, in_set, judged
from slabengine.text import Text
from slabengine.units import Dim, Quantity

MOST_SWAY = 1.5  # the δs up to which moments may be magnified by the stability index
THICKER = Text("Make the column thicker, or brace it.")


def slenderness_checks(designed: DesignedColumn) -> Iterator[Check]:
    """Along each axis that is analysed; else that in which moments grow most."""
    orders = designed.bending.demands.second_order
    analysed = [axis for axis in (0, 1) if orders[axis].stability]
    worst = max((0, 1), key=lambda i: (round(orders[i].growth.max(), 6), orders[i].slenderness))
    yield from (_stability(designed.column, orders[axis], axis) for axis in analysed)
    yield from _magnified(designed.column, orders[worst], worst, bool(analysed))
    if analysed and designed.column.rules.bars_very_slender:
        yield _barred(designed.column, max(each.slenderness for each in orders))


def _barred(column: StudiedColumn, slenderness: float) -> Check:
    rules = column.rules
    return judged(
        "slenderness:ratio",
        Text("Slenderness"),
        slenderness,
        rules.most_slenderness,
        Dim.NONE,
        THICKER,
        Status.CONDITIONAL,
        formula=f"k·lu/r ≤ {rules.most_slenderness:g}",
        note=Text("The code allows no column so slender, unless its analysis is accepted instead."),
        clause=rules.cite("most_slender"),
        **on(column.loaded),
    )


def _length_values(column: StudiedColumn, order: SecondOrder, axis: int) -> dict[str, Quantity]:
    lengths = column.lengths
    radius, clear = float(column.shape.radii[axis]), float(lengths.clear[axis])
    return {
        "k": Quantity(order.slenderness * radius / clear),
        "lu": Quantity(clear, Dim.LENGTH),
        "r": size(radius),
        "ψA": Quantity(float(lengths.head[axis])),
        "ψB": Quantity(float(lengths.foot[axis])),
    }


def _stability(column: StudiedColumn, order: SecondOrder, axis: int) -> Check:
    assert order.stability
    first, most = order.stability
    row = int((first / np.maximum(most, 1e-9)).argmax())
    return judged(
        f"slenderness:analysis_{'xy'[axis]}",
        Text("Stability by second-order analysis"),
        float(first[row]),
        float(most[row]),
        Dim.MOMENT,
        THICKER,
        formula=f"M0 ≤ M0,max; {order.formula}",
        values=_length_values(column, order, axis) | in_set(order.values, row),
        note=Text(
            "With k·lu/r of {ratio:.0f}, it is analysed as a pinned column that cracks, yields "
            "and creeps. It buckles under a first-order moment over M0,max.",
            ratio=order.slenderness,
        ),
        combination=column.loaded.forces.names[row],
        clause=column.rules.cite("second_order"),
        **on(column.loaded),
    )


def _magnified(
    column: StudiedColumn, order: SecondOrder, axis: int, analysed: bool
) -> Iterator[Check]:
    rules, loaded = column.rules, column.loaded
    row = int(np.lexsort((-order.limit.round(6), order.growth.round(6)))[-1])
    values, slender = _length_values(column, order, axis), order.slenderness > order.limit[row]
    shared: dict[str, Any] = on(loaded) | {"values": values}
    if slender:
        values |= in_set(order.values, row) | {"δ": Quantity(float(order.growth[row]))}
        shared["combination"] = loaded.forces.names[row]
    if slender and math.isfinite(rules.most_growth):
        yield judged(
            "slenderness:growth",
            Text("Second-order moment"),
            float(order.growth[row]),
            rules.most_growth,
            Dim.NONE,
            THICKER,
            formula=f"δ ≤ {rules.most_growth:g}; {order.formula}",
            clause=rules.cite("slenderness", "growth"),
            **shared,
        )
    if analysed:
        return
    if not slender:
        shared["note"] = Text("It is short: k·lu/r is within {limit:.0f}.", limit=order.limit[row])
    yield judged(
        "slenderness:ratio",
        Text("Slenderness"),
        order.slenderness,
        rules.most_slenderness,
        Dim.NONE,
        THICKER,
        formula=f"k·lu/r ≤ {rules.most_slenderness:g}" + (f"; {order.formula}" if slender else ""),
        clause=rules.cite("slenderness"),
        **shared,
    )


def curvature_checks(designed: DesignedColumn) -> Iterator[Check]:
    """One that passes by its code may not with its slight end moments in single curvature."""
    column = designed.column
    if not column.cautious and designed.bending.growth <= column.rules.most_growth:
        cautious = replace(column, cautious=True)
        yield from _condition(designed, cautious, "slenderness:ends", SLIGHT_MOMENTS, BY_END_RATIO)


def bracing_checks(designed: DesignedColumn) -> Iterator[Check]:
    """A column on another, with nothing known to hold them there both ways, may be one long one."""
    column = replace(designed.column, continued=True, cautious=True)
    if (column.lengths.clear > designed.column.lengths.clear).any():
        title = Text("Slenderness with the column under it")
        remedy = Text("It passes only if a slab or beams hold its foot both ways.")
        yield from _condition(designed, column, "bracing", title, remedy)


def _condition(
    designed: DesignedColumn, column: StudiedColumn, key: str, title: Text, remedy: Text
) -> Iterator[Check]:
    """If its bars are enough, but not for the column as taken otherwise."""
    if designed.ratio > 1:
        return
    found = demands.axial_flexure(column, designed.layout, designed.ties.spiral)
    growth = found.growth / column.rules.most_growth
    if (ratio := max(found.ratio, growth)) > 1:
        yield judged(
            key,
            title,
            ratio,
            1.0,
            Dim.NONE,
            remedy,
            Status.CONDITIONAL,
            clause=column.rules.cite("slenderness"),
            formula="max[U, G] ≤ 1; U = Pu/φPn; G = δ/δmax",
            values={
                "lu": Quantity(column.clear, Dim.LENGTH),
                "U": Quantity(found.ratio),
                "G": Quantity(growth),
            },
            **on(column.loaded),
        )


def sway_checks(designed: DesignedColumn) -> Iterator[Check]:
    column = designed.column
    loaded, rules, storey = column.loaded, column.rules, storey_of(column.loaded)
    remedy = Text("Add walls or bracing to the storey, or make its columns larger.")
    axis = int(column.index.argmax())
    critical = float(storey.critical_along(world_angle(loaded))[axis])
    unknown = Text("It stands only if something that is not checked holds it from swaying.")
    index, most = float(column.index[axis]), 1 - 1 / rules.most_growth
    formula = f"Q ≤ 1 − 1/{rules.most_growth:g}; Q = ΣPu/ΣPc"
    if rules.most_index:
        index, most = index * (1 + storey.sustained), rules.most_index
        formula = "Q = (1 + β)·ΣPu/ΣPc"
    yield judged(
        "stability",
        Text("Stability of the storey against sway"),
        index,
        most,
        Dim.NONE,
        remedy if storey.known else unknown,
        Status.FAIL if storey.known else Status.CONDITIONAL,
        clause=rules.cite("stability"),
        formula=formula,
        values={
            "ΣPu": Quantity(storey.load, Dim.FORCE),
            "ΣPc": Quantity(critical, Dim.FORCE),
            "β": Quantity(storey.sustained),
            "k": Quantity(float(column.lengths.sway[axis])),
        },
        **on(loaded),
    )
    if column.sway_magnifier.max() > 1:
        yield from _magnified_sway(column, remedy)


def _magnified_sway(column: StudiedColumn, stiffer: Text) -> Iterator[Check]:
    """The limits of magnifying the earthquake's moments, in place of a second-order analysis."""
    rules, magnifier = column.rules, float(column.sway_magnifier.max())
    limited = rules.most_growth <= MOST_SWAY
    second_order = Text("It sways too much for magnified moments: set p_delta = true in [lateral].")
    yield judged(
        "stability:earthquake",
        Text("Sway moments under the earthquake"),
        magnifier,
        min(rules.most_growth, MOST_SWAY),
        Dim.NONE,
        stiffer if limited else second_order,
        Status.FAIL if limited else Status.NOT_CHECKED,
        clause=rules.cite("sway"),
        formula="δs = 1/(1 − Q)",
        values={"Q": Quantity(1 - 1 / magnifier)},
        **on(column.loaded),
    )
    ratios = column.lengths.sway * column.lengths.clear / column.shape.radii
    slenderness = float(ratios[column.sway_magnifier > 1].max())
    if not limited and slenderness > rules.most_slenderness:
        yield judged(
            "stability:slenderness",
            Text("Slenderness"),
            slenderness,
            rules.most_slenderness,
            Dim.NONE,
            second_order,
            Status.NOT_CHECKED,
            clause=rules.cite("slenderness"),
            formula=f"k·lu/r ≤ {rules.most_slenderness:g}",
            **on(column.loaded),
        )
