"""The checks of a strip of a pier, out of its plane."""

import math
from dataclasses import replace

import numpy as np

from slabengine.checks.check import Check, Status
from slabengine.codes.rules.members.base import size, stress
from slabengine.members.sizing import BY_END_RATIO, SLIGHT_MOMENTS, in_set, judged
from slabengine.text import Text
from slabengine.units import Dim, Quantity
from slabengine.walls.bars import law_of
from slabengine.walls.strip import ALONG, WallStrip, strip_of

BUCKLES = 0.75  # of Pc, where the magnifier has no bound
TITLE = Text("Axial load and bending out of plane")
THICKEN = Text("Make the wall thicker, or brace it.")
PLACES = (
    Text("At its head."),
    Text("At its foot."),
    Text("Along its height, with moments magnified for slenderness."),
    Text("At half of its height, under its own inertia."),
)


def strip_checks(strip: WallStrip, remedy: Text) -> list[Check]:
    ratios = np.where(strip.by_formula, strip.empirical_ratios, strip.radial.ratio.max(axis=0))
    row = int(ratios.round(9).argmax())
    checks = [(_empirical if strip.by_formula[row] else _magnified)(strip, row, remedy)]
    if not strip.by_formula.all():
        checks += _slenderness(strip)
    if strip.holds and not (cautious := strip_of(strip.pier, strip.bars, strip.clamped)).holds:
        checks.append(_in_single_curvature(cautious))
    if strip.ends.any() or strip.pier.forces.corbel.any() or strip.pier.span_moment.any():
        checks.append(_shear(strip, remedy))
    return checks


def _empirical(strip: WallStrip, row: int, remedy: Text) -> Check:
    assert strip.empirical
    strength, clause, formula, values = strip.empirical
    return judged(
        "out_of_plane",
        TITLE,
        float(strip.loads[0][ALONG, row]),
        strength,
        Dim.LINE_LOAD,
        remedy,
        clause=clause,
        formula=formula,
        values=values,
        combination=strip.pier.forces.names[row],
        note=Text("By the empirical method: the load lies within the middle third."),
    )


def _magnified(strip: WallStrip, row: int, remedy: Text) -> Check:
    pier, found = strip.pier, strip.radial
    if buckling := _buckling(strip, row):
        return buckling
    place = int(found.ratio[:, row].round(9).argmax())
    axial, moment = (float(each[place, row]) for each in strip.loads)
    ratio = max(float(found.ratio[place, row]), 1e-9)
    by_force = 2 * moment <= axial * pier.thickness
    demand, dim = (axial, Dim.LINE_LOAD) if by_force else (moment, Dim.MOMENT_PER_WIDTH)
    values = {
        "pu": Quantity(axial, Dim.LINE_LOAD),
        "mu": Quantity(moment, Dim.MOMENT_PER_WIDTH),
        "h": size(pier.thickness),
        "d": size(strip.bars.depth(pier.thickness)),
        "As": Quantity(strip.bars.web.area, Dim.STEEL_PER_WIDTH),
        "fy": stress(law_of(pier).fy),
        **pier.code.members.strength_values(pier.concrete, float(found.phi[place, row])),
    }
    return judged(
        "out_of_plane",
        TITLE,
        demand,
        demand / ratio,
        dim,
        remedy,
        clause=f"{pier.code.walls.cite('strength')}; {pier.code.columns.cite('slenderness')}",
        formula="pu ≤ φpn" if by_force else "mu ≤ φmn",
        values=values,
        combination=pier.forces.names[row],
        note=PLACES[place],
    )


def _buckling(strip: WallStrip, row: int) -> Check | None:
    """For a load that no magnifier holds."""
    order = strip.second_order
    if order.growth[row] <= 1 or "Pc" not in (values := in_set(order.values, row)):
        return None
    check = judged(
        "out_of_plane",
        TITLE,
        values["Pu"].value,
        BUCKLES * values["Pc"].value,
        Dim.LINE_LOAD,
        THICKEN,
        clause=strip.pier.code.columns.cite("slenderness"),
        formula=f"Pu ≤ {BUCKLES}·Pc; {order.formula}",
        values=values | {"k·lu": Quantity(strip.length, Dim.LENGTH)},
        combination=strip.pier.forces.names[row],
        note=Text("A metre of the wall buckles under its load."),
    )
    return check if check.remedy else None


def _slenderness(strip: WallStrip) -> list[Check]:
    order, rules = strip.second_order, strip.pier.code.columns
    growth = np.where(strip.by_formula, 0.0, order.growth)
    row = int(growth.round(9).argmax())
    values = {"k·lu": Quantity(strip.length, Dim.LENGTH), "h": size(strip.pier.thickness)}
    check = judged(
        "slenderness",
        Text("Slenderness"),
        order.slenderness,
        rules.most_slenderness,
        Dim.NONE,
        Text("It is too slender for magnified moments, and needs a second-order analysis."),
        Status.NOT_CHECKED,
        clause=rules.cite("slenderness"),
        formula=f"k·lu/(h/√12) ≤ {rules.most_slenderness:g}",
        values=values,
    )
    if check.remedy:
        return [replace(check, note=check.remedy, remedy=None)]
    if growth[row] <= 1 or not math.isfinite(rules.most_growth) or _buckling(strip, row):
        return [check]
    magnifier = judged(
        "slenderness:growth",
        Text("Second-order moment"),
        float(growth[row]),
        rules.most_growth,
        Dim.NONE,
        THICKEN,
        clause=rules.cite("slenderness", "growth"),
        formula=order.formula,
        values=values | in_set(order.values, row),
        combination=strip.pier.forces.names[row],
        note=Text("For one metre of wall."),
    )
    return [check, magnifier]


def _in_single_curvature(cautious: WallStrip) -> Check:
    row, rules = int(cautious.ratios.round(9).argmax()), cautious.pier.code.columns
    return judged(
        "slenderness:ends",
        SLIGHT_MOMENTS,
        float(cautious.ratios[row]),
        1.0,
        Dim.NONE,
        BY_END_RATIO,
        Status.CONDITIONAL,
        clause=rules.cite("slenderness"),
        formula="U ≤ 1; U = max[pu/φpn, δ/δmax]",
        values={"U": Quantity(float(cautious.ratios[row]))},
        combination=cautious.pier.forces.names[row],
    )


def _shear(strip: WallStrip, remedy: Text) -> Check:
    shear, strength = strip.shear
    capacity = np.broadcast_to(strength.concrete, shear.shape)
    row = int((shear / np.maximum(capacity, 1e-9)).round(9).argmax())
    return judged(
        "wall_shear:across",
        Text("Shear across the wall"),
        float(shear[row]),
        float(capacity[row]),
        Dim.LINE_LOAD,
        remedy,
        clause=strip.pier.code.columns.cite("shear"),
        formula=f"{strength.formula}; Av = 0",
        values=in_set(strength.values, row),
        combination=strip.pier.forces.names[row],
    )


def clamping_check(clamped: WallStrip) -> Check:
    """For a wall that stands once it has hinged, but cannot hold the slab's edge from turning."""
    shear, strength = clamped.shear
    moments = clamped.ends.max(axis=0)
    ratios = np.maximum(clamped.radial.ratio.max(axis=0), shear / strength.concrete.clip(1e-9))
    ratios = np.maximum(ratios, clamped.second_order.growth / clamped.pier.code.columns.most_growth)
    row = int(ratios.round(9).argmax())
    moment = Quantity(float(moments[row]), Dim.MOMENT_PER_WIDTH)
    remedy = Text(
        "The wall stands, but cannot give the slab the {moment} that it relies on. Add vertical "
        "bars or thicken the wall, or design the slab as hinged there.",
        moment=moment,
    )
    if clamped.swayed[:, row].any():
        remedy = Text(
            "The wall stands, but hinges at its ends under the {moment} of its slabs and the "
            "storey's drift. Add vertical bars, or accept the hinges.",
            moment=moment,
        )
    return judged(
        "redistribution",
        Text("Moment that the wall leaves to the floor"),
        moment.value,
        moment.value / float(ratios[row]),
        Dim.MOMENT_PER_WIDTH,
        remedy,
        Status.CONDITIONAL,
        clause=clamped.pier.code.walls.cite("strength"),
        formula="mu ≤ φmn",
        values={"mu": moment, "pu": Quantity(float(clamped.axial[1, row]), Dim.LINE_LOAD)},
        combination=clamped.pier.forces.names[row],
    )
