"""Units of no known section: against a load table, or else as a demand on their supplier."""

from collections.abc import Iterator
from dataclasses import replace

import numpy as np

from slabengine.checks.check import Check, Status
from slabengine.checks.precast.groups import UnitGroup
from slabengine.codes.code import Code
from slabengine.text import Text
from slabengine.units import MM, Dim, Quantity

HEAVY_POINT = 20.0  # kN in service, on one unit: its local effects need a design of their own


def supplier_check(group: UnitGroup, code: Code) -> Check:
    heaviest, units = group.heaviest, group.units
    values = {
        "l": Quantity(group.longest.strip.span, Dim.LENGTH),
        "b": Quantity(units.width, Dim.LENGTH),
        "wD": Quantity(group.even_load("dead"), Dim.PRESSURE),
        "wL": Quantity(group.even_load("live"), Dim.PRESSURE),
        "Mu": Quantity(heaviest.mu, Dim.MOMENT),
        "Vu": Quantity(max(each.vu for each in group.distinct), Dim.FORCE),
    }
    use = Text("a simple span of {span}", span=values["l"])
    if group.cantilever:
        use = Text("a cantilever of {span}, with steel at the top", span=values["l"])
    remedy = Text(
        "Have the supplier design units {mark} for {use}, under {dead} of dead load beside the "
        "floor's own weight and {live} of live load: a factored {moment} and {shear} on a width "
        "of {width}, with their deflection, handling and erection.",
        mark=group.mark,
        use=use,
        dead=values["wD"],
        live=values["wL"],
        moment=values["Mu"],
        shear=values["Vu"],
        width=values["b"],
    )
    return Check(
        title=Text("Precast units, by their supplier"),
        status=Status.CONDITIONAL,
        clause=code.loading.gravity_clause,
        demand=heaviest.mu,
        dim=Dim.MOMENT,
        values=values,
        combination=heaviest.combination,
        remedy=remedy,
        **group.fields("precast_unit"),
    )


def allowed_load(table: tuple[tuple[float, float], ...], span: float) -> float:
    """Between two rows, the least of a straight line, and of those of w·l and of w·l²."""
    spans, loads = np.array(sorted(table)).T
    if span > spans[-1] + 5 * MM:
        return 0.0
    span = float(np.clip(span, spans[0], spans[-1]))
    return min(float(np.interp(span, spans, loads * spans**n)) / span**n for n in (0, 1, 2))


def table_check(group: UnitGroup) -> Check:
    table = group.units.load_table

    def excess(loads: tuple[float, float]) -> float:
        return loads[0] / max(loads[1], 1e-9)

    found = {
        each: (each.even_load("dead", "live"), allowed_load(table, each.strip.span))
        for each in group.distinct
    }
    worst = max(found, key=lambda each: excess(found[each]))
    (load, allowed), span = found[worst], Quantity(worst.strip.span, Dim.LENGTH)
    check = Check.compare(
        title=Text("Precast units, by their load table"),
        demand=load,
        capacity=allowed,
        dim=Dim.PRESSURE,
        formula="w ≤ wa",
        values={
            "l": span,
            "w": Quantity(load, Dim.PRESSURE),
            "wa": Quantity(allowed, Dim.PRESSURE),
        },
        combination="D + L",
        note=Text(
            "The load is the even one, beside the floor's own weight, that gives the same moment "
            "or shear. The table is taken to cover strength and deflection."
        ),
        **group.fields("precast_unit", at=worst.place(span.value / 2)),
    )
    remedy = Text(
        "Choose units whose table allows {load} on a span of {span}.",
        load=Quantity(load, Dim.PRESSURE),
        span=span,
    )
    return replace(check, remedy=remedy) if check.status == Status.FAIL else check


def heavy_load_checks(group: UnitGroup) -> Iterator[Check]:
    """Neither a table nor the checks of a section cover the local effects of a heavy load."""
    for unit in group.loaded:
        strip = unit.strip
        for low, high, forces in strip.forces:
            force = float(forces[:-1].sum()) * strip.units.width / strip.width
            if low == high and force > HEAVY_POINT:
                yield Check(
                    title=Text("Concentrated load on precast units"),
                    status=Status.CONDITIONAL,
                    remedy=Text(
                        "Have the supplier check units {mark} for punching and splitting under "
                        "a concentrated load of {force} on one unit.",
                        mark=group.mark,
                        force=Quantity(force, Dim.FORCE),
                    ),
                    **group.fields("precast_unit", ":point", unit.place(low - strip.ends[0])),
                )
                return
