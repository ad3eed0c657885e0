"""How far apart each rule lets a column's ties be."""

import math
from collections.abc import Iterator
from typing import NamedTuple

import numpy as np

from slabengine.codes.rules.frames import DuctileColumns
from slabengine.codes.rules.members.base import size, stress
from slabengine.columns.column import StudiedColumn, per_column
from slabengine.columns.framing import of_concrete
from slabengine.columns.hoops import TieSet, needed_cross_ties
from slabengine.columns.layouts import BarLayout
from slabengine.columns.shear import ShearDemand
from slabengine.text import Text
from slabengine.units import MM, MPA, Dim, Quantity

HEAVY_LEGS = 200 * MM  # between the legs of a column under a high axial load
BRITTLE = 70 * MPA
UNDER_WALL = 0.1  # of f'c·Ag
MOST_FYT = 690 * MPA  # of confining steel
MIDDLE, ENDS = False, True


class WidestSpacing(NamedTuple):
    """One rule on the spacing of ties."""

    name: str
    title: Text
    spacing: float
    clause: str
    formula: str
    values: dict[str, Quantity]
    at_ends: bool = False  # it holds there alone


@per_column
def end_zone(column: StudiedColumn) -> float:
    """The length at each end that has rules of its own; all of it under a wall that stops."""
    larger, clear = max(column.shape.sides), column.clear
    zone = column.rules.end_ties(larger, clear)[0]
    if column.frame:
        zone = max(zone, larger, clear / 6, column.frame.columns.least_zone)
        grounded = column.loaded.below is None
        if _is_under_wall(column) or (grounded and column.frame.columns.ground_storey):
            zone = clear
    return min(math.ceil(zone / (50 * MM) - 1e-6) * 50 * MM, clear / 2)


def _is_under_wall(column: StudiedColumn) -> bool:
    """Directly; or storeys lower, with much load, if that wall holds a floor."""
    top = column.loaded
    while (above := top.above) and above.member.kind == "column":
        if above.member.top <= top.member.top:
            return False
        top = above
    if not (above and of_concrete(above)):
        return False
    loaded = _seismic_axial(column) > UNDER_WALL * column.gross_strength
    return top is column.loaded or bool(above.member.floor and loaded)


def heavily_loaded(column: StudiedColumn) -> bool:
    """Or of concrete so strong that the code confines it alike."""
    if column.frame is None or math.isinf(most := column.frame.columns.high_axial):
        return False
    return column.concrete.fc > BRITTLE or _seismic_axial(column) > most * column.gross_strength


def widest_legs(column: StudiedColumn) -> float:
    if heavily_loaded(column):
        return HEAVY_LEGS
    return column.frame.columns.leg_spacing if column.frame else math.inf


def least_held(column: StudiedColumn, layout: BarLayout) -> tuple[int, ...]:
    widest = 0.0 if heavily_loaded(column) else widest_legs(column)
    return needed_cross_ties(layout, column.rules.unheld_clear, widest)


@per_column
def spacing_rules(column: StudiedColumn, ties: TieSet, spiral: bool) -> tuple[WidestSpacing, ...]:
    """All but those of shear."""
    return tuple(_spacing_rules(column, ties, spiral))


def _spacing_rules(column: StudiedColumn, ties: TieSet, spiral: bool) -> Iterator[WidestSpacing]:
    rules, layout, side = column.rules, ties.layout, column.shape.least_side
    sizes = {"b": size(side), "db": size(layout.thinnest), "dbt": size(layout.tie.diameter)}
    usual = rules.tie_spacing(side, layout.thinnest, layout.tie.diameter, column.loaded.steel)
    clause, formula = rules.cite("ties"), "s ≤ smax"
    yield WidestSpacing("spacing", Text("Spacing of ties"), usual, clause, formula, sizes)
    factor = rules.end_ties(max(column.shape.sides), column.clear)[1]
    if factor < 1:
        title = Text("Spacing of ties at the ends")
        yield WidestSpacing("ends", title, factor * usual, clause, formula, sizes, ENDS)
    if spiral:
        yield from _spiral_rules(column, ties)
    if column.frame:
        yield from _ductile_rules(column, column.frame.columns, ties, sizes)


@per_column
def shear_spacing(column: StudiedColumn, ties: TieSet, demand: ShearDemand) -> float:
    """The widest that keeps the least area and the spacing of stirrups, where shear needs those."""
    members, widest = column.loaded.code.members, math.inf
    for axis, web in enumerate(demand.webs):
        if _needs_stirrups(column, demand, axis):
            concrete = demand.strength(column, axis, math.inf, ENDS).concrete
            row = np.argmax(demand.shear[:, axis] - concrete)
            spacing = members.stirrup_spacing(web.section, demand.shear[row, axis], concrete[row])
            area = ties.legs[axis] * ties.layout.tie.area
            widest = min(widest, spacing, area / members.minimum_stirrups(web.section))
    return widest


@per_column
def _needs_stirrups(column: StudiedColumn, demand: ShearDemand, axis: int) -> bool:
    alone = column.rules.shear_without_ties(column.loaded.code.members, demand.webs[axis])
    share = 1.0 if demand.concrete is None else demand.concrete[:, axis]
    return bool((demand.shear[:, axis] > alone * share).any())


def _strengths(column: StudiedColumn) -> tuple[float, dict[str, Quantity]]:
    """f'c/fyt."""
    fc, fyt = column.concrete.fc, min(column.loaded.steel.fy, MOST_FYT)
    return fc / fyt, {"f'c": stress(fc), "fyt": stress(fyt)}


def _by_ratio(
    column: StudiedColumn, ties: TieSet, name: str, ratio: float, clause: str, ends: bool
) -> WidestSpacing:
    """The spacing that gives a ratio of confining steel."""
    values = _strengths(column)[1] | {"ρ": Quantity(ratio), "t": size(ties.confining_area)}
    values |= {
        "Ag": Quantity(column.shape.area, Dim.AREA),
        "Ach": Quantity(ties.core_area, Dim.AREA),
    }
    thickness = "t = 4·Asp/Dc" if column.shape.round else "t = Ash/bc"
    formula = f"s ≤ t/ρ; {thickness}"
    title = Text("Confinement of the core")
    return WidestSpacing(name, title, ties.confining_area / ratio, clause, formula, values, ends)


def _spiral_rules(column: StudiedColumn, ties: TieSet) -> Iterator[WidestSpacing]:
    rules, diameter = column.rules, ties.layout.tie.diameter
    assert rules.spiral_clear
    ratio = rules.spiral_ratio(column.shape.area, ties.core_area, _strengths(column)[0])
    yield _by_ratio(column, ties, "spiral", ratio, rules.cite("spiral"), MIDDLE)
    values = {"sc": size(rules.spiral_clear[1]), "dbt": size(diameter)}
    pitch, title = rules.spiral_clear[1] + diameter, Text("Pitch of the spiral")
    yield WidestSpacing("pitch", title, pitch, rules.cite("spiral"), "s ≤ sc + dbt", values)


def _ductile_rules(
    column: StudiedColumn, rules: DuctileColumns, ties: TieSet, sizes: dict[str, Quantity]
) -> Iterator[WidestSpacing]:
    assert column.frame
    clause, layout = column.frame.clauses["hoops"], ties.layout
    given = column.shape.least_side, layout.thinnest, layout.tie.diameter
    ends = rules.ends.spacing(*given)
    if rules.by_legs:
        legs, spacings = np.transpose(rules.by_legs)
        ends = min(ends, float(np.interp(ties.leg_spacing, legs, spacings)))
    values, formula = sizes | {"hx": size(ties.leg_spacing)}, "s ≤ smax"
    title = Text("Spacing of ties at the ends")
    yield WidestSpacing("hinge", title, ends, clause, formula, values, ENDS)
    middle = min(rules.middle.spacing(*given), rules.middle_factor * ends)
    if math.isfinite(middle):
        yield WidestSpacing("middle", Text("Spacing of ties"), middle, clause, formula, values)
    if ratio := _confining_ratio(column, rules, ties):
        rule = _by_ratio(column, ties, "confinement", ratio, clause, ENDS)
        standard = _standard_spacing(column, rules, ties)
        if standard > rule.spacing:
            rule = rule._replace(spacing=standard, formula=formula, values=values)
        yield rule


def _standard_spacing(column: StudiedColumn, rules: DuctileColumns, ties: TieSet) -> float:
    """Zero if the code has no standard hoops, or these are not they."""
    if (hoops := rules.standard_hoops) is None or column.shape.round:
        return 0.0
    close = ties.leg_spacing <= min(hoops.leg_spacing, column.shape.thickness / 2)
    suited = column.concrete.fc <= hoops.most_fc and column.loaded.steel.fy >= hoops.least_fy
    return hoops.spacing if close and suited else 0.0


def _confining_ratio(column: StudiedColumn, rules: DuctileColumns, ties: TieSet) -> float:
    """The least Ash/(s·bc), or ρs."""
    gross, core, strengths = column.shape.area, ties.core_area, _strengths(column)[0]
    fc, count = column.concrete.fc, max(len(ties.layout.points), 4)
    loaded = max(fc / (175 * MPA) + 0.6, 1.0) * _seismic_axial(column) * strengths / (fc * core)
    loaded *= heavily_loaded(column)
    if column.shape.round:
        usual = column.rules.spiral_ratio(gross, core, strengths) if rules.spiral else 0.0
        return max(usual, rules.spiral * strengths, 0.35 * loaded)
    by_cover, least = rules.confinement
    usual = max(by_cover * (gross / core - 1), least) * strengths
    return max(usual, 0.2 * count / (count - 2) * loaded)


@per_column
def _seismic_axial(column: StudiedColumn) -> float:
    """The largest with the earthquake, or under gravity if there is no lateral analysis."""
    sets, axial = column.loaded.forces.seismic, column.forces.axial
    return float((axial[sets] if sets.any() else axial).max())
