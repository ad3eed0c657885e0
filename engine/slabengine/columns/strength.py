"""A column's checks of strength: axial load with bending, and shear."""

import math
from dataclasses import replace

import numpy as np

from slabengine.checks.check import Check
from slabengine.codes.rules.members.base import size, steel_area, stress
from slabengine.columns import demands
from slabengine.columns.design import DesignedColumn
from slabengine.columns.ties import shear_ratios
from slabengine.columns.verdicts import on
from slabengine.members.sizing import in_set, judged
from slabengine.text import Text
from slabengine.units import Dim, Quantity

PLACES = {
    demands.HEAD: Text("At its head."),
    demands.FOOT: Text("At its foot."),
    demands.ALONG: Text("Along its height, with moments magnified for slenderness."),
    demands.LEAST: Text("With the least eccentricity."),
    demands.JOINT: Text("At a joint, with the moments raised as the code asks there."),
}


def _remedy(designed: DesignedColumn) -> Text:
    if (given := designed.column.loaded.given) and (given.bars or given.positions):
        return Text("Use more steel, a larger section or stronger concrete.")
    return Text("No permitted bars are enough: use a larger section or stronger concrete.")


def axial_flexure_check(designed: DesignedColumn) -> Check:
    """Along the ray of the governing load: in force if that acts in the section, or in moment."""
    column, layout, ties, bending, _ = designed
    loads, found = bending.demands, bending.strength
    surface, row = column.surface(layout, ties.spiral), int(found.ratio.round(9).argmax())
    (axial, x, y), ratio = loads.loads[row].tolist(), max(float(found.ratio[row]), 1e-9)
    moment, place = math.hypot(x, y), int(loads.places[row])
    by_force = 2 * moment <= abs(axial) * min(column.shape.sides)
    demand, dim = (abs(axial), Dim.FORCE) if by_force else (moment, Dim.MOMENT)
    values = {
        "Pu": Quantity(axial, Dim.FORCE),
        "Mux": Quantity(x, Dim.MOMENT),
        "Muy": Quantity(y, Dim.MOMENT),
        "φPn": Quantity(axial / ratio, Dim.FORCE),
        "φMn": Quantity(moment / ratio, Dim.MOMENT),
        "φPn,max": Quantity(surface.max_axial, Dim.FORCE),
        "Ag": Quantity(column.shape.area, Dim.AREA),
        "Ast": steel_area(layout.area),
        "fy": stress(surface.law.fy),
        **column.loaded.code.members.strength_values(column.concrete, float(found.phi[row])),
    }
    if axial / surface.max_axial < ratio - 1e-9:
        values["c"] = size(found.depth[row])
    note = PLACES[place]
    if demands.may_be_turned(column, layout):
        turned = Text("The cage may stand any way round, and is taken in its weakest.")
        note = Text("{first} {second}", first=note, second=turned)
    topics = ("strength", "joint_moments") if place == demands.JOINT else ("strength",)
    return judged(
        "axial_flexure",
        Text("Axial load and bending"),
        demand,
        demand / ratio,
        dim,
        _remedy(designed),
        clause=column.rules.cite(*topics),
        formula="Pu ≤ φPn" if by_force else "Mu ≤ φMn; Mu = √(Mux² + Muy²)",
        values=values,
        combination=column.loaded.forces.names[loads.sets[row]],
        note=note,
        details={
            "max_axial_kN": surface.max_axial,
            "Pu_kN": axial,
            "Mux_kNm": x,
            "Muy_kNm": y,
            "phi": float(found.phi[row]),
            "steel_ratio": layout.area / column.shape.area,
        },
        **on(column.loaded),
    )


def shear_check(designed: DesignedColumn) -> Check:
    column, layout, ties, _, demand = designed
    ratios = np.array([shear_ratios(column, ties, demand, ends) for ends in (False, True)])
    ends, row, which = (int(i) for i in np.unravel_index(ratios.round(9).argmax(), ratios.shape))
    axis = int(ratios[ends, row, :2].argmax())
    strength = demand.strength(column, axis, ties.per_length(axis, bool(ends)), bool(ends))
    shear, formula = float(demand.shear[row, axis]), strength.formula
    values = in_set(strength.values, row) | {"Vu": Quantity(shear, Dim.FORCE)}
    values |= {
        "Av": steel_area(ties.set.legs[axis] * layout.tie.area),
        "s": size(ties.at(bool(ends))),
    }
    clause = column.rules.cite("shear")
    if column.frame:
        clause += f"; {column.frame.clauses['shear']}"
    if demand.hinges is not None:
        head, foot = (Quantity(float(each), Dim.MOMENT) for each in demand.hinges[axis])
        clear = Quantity(float(column.lengths.clear[axis]), Dim.LENGTH)
        values |= {"M1": head, "M2": foot, "lu": clear}
        formula += "; Ve = (M1 + M2)/lu"
    if which == 2:
        values["k"] = Quantity(float(ratios[ends, row, axis] / ratios[ends, row, which]))
        formula = formula.replace(" = ", " = k·", 1)
    check = judged(
        "column_shear",
        Text("Shear in the column"),
        shear,
        shear / ratios[ends, row, which] if which == 2 else float(strength.total[row]),
        Dim.FORCE,
        Text("Use closer or thicker ties, or a larger section."),
        clause=clause,
        formula=formula,
        values=values,
        combination=column.loaded.forces.names[row],
        **on(column.loaded),
    )
    both = Text("The strength is reduced for the shear along the other axis.")
    return replace(check, note=both) if which == 2 else check
