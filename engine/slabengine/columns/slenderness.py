"""A column's checks of slenderness, and of its storey's sway."""

import math
from collections.abc import Iterator
from dataclasses import replace

import numpy as np

from slabengine.checks.check import Check, Status
from slabengine.codes.rules.members.base import size
from slabengine.columns import demands
from slabengine.columns.design import DesignedColumn
from slabengine.columns.framing import world_angle
from slabengine.columns.storeys import storey_of
from slabengine.columns.verdicts import on
from slabengine.members.sizing import in_set, judged
from slabengine.text import Text
from slabengine.units import Dim, Quantity

MOST_SWAY = 1.5  # the δs up to which moments may be magnified by the stability index


def slenderness_checks(designed: DesignedColumn) -> Iterator[Check]:
    """Along the axis in which moments grow most, or else the more slender."""
    column, orders = designed.column, designed.bending.demands.second_order
    rules, loaded, lengths = column.rules, column.loaded, column.lengths
    axis = max(
        (0, 1),
        key=lambda i: (
            orders[i].slenderness > rules.most_slenderness,
            round(orders[i].growth.max(), 6),
            orders[i].slenderness,
        ),
    )
    order = orders[axis]
    row = int(np.lexsort((-np.round(order.limit, 6), order.growth.round(6)))[-1])
    radius, clear = float(column.shape.radii[axis]), float(lengths.clear[axis])
    values = {
        "k": Quantity(order.slenderness * radius / clear),
        "lu": Quantity(clear, Dim.LENGTH),
        "r": size(radius),
        "ψA": Quantity(float(lengths.head[axis])),
        "ψB": Quantity(float(lengths.foot[axis])),
    }
    slender = order.slenderness > order.limit[row]
    combination = loaded.forces.names[row] if slender else ""
    remedy = Text("Make the column thicker, or brace it.")
    if slender:
        values |= in_set(order.values, row) | {"δ": Quantity(float(order.growth[row]))}
    if slender and math.isfinite(rules.most_growth):
        yield judged(
            "slenderness:growth",
            Text("Second-order moment"),
            float(order.growth[row]),
            rules.most_growth,
            Dim.NONE,
            remedy,
            formula=f"δ ≤ {rules.most_growth:g}; {order.formula}",
            values=values,
            combination=combination,
            clause=rules.cite("slenderness", "growth"),
            **on(loaded),
        )
    yield judged(
        "slenderness:ratio",
        Text("Slenderness"),
        order.slenderness,
        rules.most_slenderness,
        Dim.NONE,
        Text("It is too slender for magnified moments, and needs a second-order analysis."),
        Status.NOT_CHECKED,
        formula=f"k·lu/r ≤ {rules.most_slenderness:g}" + (f"; {order.formula}" if slender else ""),
        values=values,
        note=None
        if slender
        else Text("It is short: k·lu/r is within {limit:.0f}.", limit=order.limit[row]),
        combination=combination,
        clause=rules.cite("slenderness"),
        **on(loaded),
    )


def bracing_checks(designed: DesignedColumn) -> Iterator[Check]:
    """A column on another, with no checked floor between them, may be one long column."""
    column = replace(designed.column, continued=True)
    if (column.lengths.clear <= designed.column.lengths.clear).all() or designed.ratio > 1:
        return
    whole = demands.axial_flexure(column, designed.layout, designed.ties.spiral)
    ratio = max(whole.ratio, whole.growth / column.rules.most_growth)
    if ratio > 1:
        yield judged(
            "bracing",
            Text("Slenderness with the column under it"),
            ratio,
            1.0,
            Dim.NONE,
            Text("It passes only if a slab or beams hold its foot both ways."),
            Status.CONDITIONAL,
            clause=column.rules.cite("slenderness"),
            formula="max[U, G] ≤ 1; U = Pu/φPn; G = δ/δmax",
            values={
                "lu": Quantity(column.clear, Dim.LENGTH),
                "U": Quantity(whole.ratio),
                "G": Quantity(whole.growth / column.rules.most_growth),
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
    yield judged(
        "stability",
        Text("Stability of the storey against sway"),
        float(column.index[axis]) * (1 + storey.sustained),
        rules.most_index,
        Dim.NONE,
        remedy if storey.known else unknown,
        Status.FAIL if storey.known else Status.CONDITIONAL,
        clause=rules.cite("stability"),
        formula="Q = (1 + β)·ΣPu/ΣPc",
        values={
            "ΣPu": Quantity(storey.load, Dim.FORCE),
            "ΣPc": Quantity(critical, Dim.FORCE),
            "β": Quantity(storey.sustained),
            "k": Quantity(float(column.lengths.sway[axis])),
        },
        **on(loaded),
    )
    if (magnifier := float(column.sway_magnifier.max())) > 1:
        limited = rules.most_growth <= MOST_SWAY
        second_order = Text(
            "It is too slender for magnified moments, and needs a second-order analysis."
        )
        yield judged(
            "stability:earthquake",
            Text("Sway moments under the earthquake"),
            magnifier,
            min(rules.most_growth, MOST_SWAY),
            Dim.NONE,
            remedy if limited else second_order,
            Status.FAIL if limited else Status.NOT_CHECKED,
            clause=rules.cite("sway"),
            formula="δs = 1/(1 − Q)",
            values={"Q": Quantity(1 - 1 / magnifier)},
            **on(loaded),
        )
