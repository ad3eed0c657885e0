"""How far apart the hoops inside a joint may be, by the rules that are the joint's own."""

import math
from collections.abc import Iterator

import numpy as np

from slabengine.codes.rules.frames import JointHoops
from slabengine.codes.rules.members.base import size, steel_area
from slabengine.columns.column import StudiedColumn
from slabengine.columns.hoops import TieSet
from slabengine.columns.shear import ShearDemand
from slabengine.columns.spacings import WidestSpacing
from slabengine.text import Text
from slabengine.units import MM, Dim, Quantity

TO_BARS = 40 * MM  # from the top or the soffit of a floor to the inside of its bars
LEAST_ROOM = 70 * MM
TITLE = Text("Hoops in the joint")


def room_in_joint(column: StudiedColumn) -> float:
    """Between the floor's top and bottom bars."""
    return max(float(column.head.depths.max()) - 2 * TO_BARS, LEAST_ROOM)


def hoop_rules(column: StudiedColumn) -> JointHoops | None:
    """None where the joint at a column's head needs no hoops of its own."""
    rules, head, loaded = column.rules.joint_hoops, column.head, column.loaded
    if not (loaded.floor and (head.beams or rules.in_slabs)):
        return None
    at_rest = not (loaded.sway or column.frame)
    return None if rules.waived and at_rest and head.confined_faces == (2, 2) else rules


def joint_rules(
    column: StudiedColumn, ties: TieSet, demand: ShearDemand
) -> Iterator[WidestSpacing]:
    if (rules := hoop_rules(column)) is None:
        return
    clause, frame, room = column.rules.cite("joint_hoops"), column.frame, room_in_joint(column)
    if math.isfinite(rules.spacing):
        yield WidestSpacing("widest", TITLE, rules.spacing, clause, "s ≤ smax", {})
    if rules.sets > 1:
        values = {"hj": size(room), "n": Quantity(rules.sets)}
        yield WidestSpacing(
            "sets", TITLE, room / (rules.sets - 1), clause, "s ≤ hj/(n − 1)", values
        )
    if frame and math.isfinite(widest := frame.joints.hoop_spacing):
        yield WidestSpacing("ductile", TITLE, widest, frame.clauses["joint_hoops"], "s ≤ smax", {})
    for axis in (0, 1):
        if (needed := _as_stirrups(column, rules, demand, axis)) > 0:
            area = ties.legs[axis] * ties.layout.tie.area
            values = {"Av": steel_area(area), "t": Quantity(needed, Dim.STEEL_PER_WIDTH)}
            yield WidestSpacing(
                f"area_{'xy'[axis]}", TITLE, area / needed, clause, "s ≤ Av/t", values
            )


def _as_stirrups(column: StudiedColumn, rules: JointHoops, demand: ShearDemand, axis: int) -> float:
    """The Av/s that the joint needs."""
    members, section, forces = column.loaded.code.members, demand.webs[axis].section, column.forces
    least = members.minimum_stirrups(section) if rules.least_area else 0.0
    if not rules.shear:
        return least
    shear = rules.shear * np.abs(forces.gravity_shear + forces.sway_shear)[:, axis]
    excess = float((shear - demand.strength(column, axis, 0.0, True).concrete).max())
    return max(least, members.stirrups_for(section, excess)) if excess > 0 else least
