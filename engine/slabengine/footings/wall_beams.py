"""The forces that walls take from a raft, as the beams that stiffen it."""

from collections.abc import Iterator
from typing import Any

import numpy as np

from slabengine.checks.check import Check, Status
from slabengine.codes.rules.members import Section, ShearState
from slabengine.codes.rules.members.base import size, steel_area
from slabengine.footings.contact import BedContact
from slabengine.footings.stiffeners import Stiffener
from slabengine.members.sizing import judged
from slabengine.text import Text
from slabengine.units import Dim, Quantity

DEPTH = 0.8  # d, over a wall's height
LEAST_STEEL = 0.0012  # that any wall has, each way


def wall_beam_checks(contact: BedContact) -> Iterator[Check]:
    """A wall's own checks do not have these forces, so what it needs beyond the least steel of
    any wall is a condition."""
    plate = contact.plate
    if not plate:
        return
    sunk = plate.under_loads @ contact.unknowns.T
    for wall, curvatures in zip(contact.body.stiffeners, plate.wall_curvatures, strict=True):
        moments = np.pad(plate.rigidity_of(wall) * (curvatures @ sunk), ((1, 1), (0, 0)))
        shears = np.diff(moments, axis=0) / wall.steps[:, None]
        for check, forces in ((_bending, np.abs(moments)), (_shear, np.abs(shears))):
            node, row = np.unravel_index(forces.argmax(), forces.shape)
            fields = {
                "otherwise": Status.CONDITIONAL,
                "elements": (contact.body.footing.id, contact.body.footing.loads[wall.load].id),
                "combination": contact.loads.names[row],
                "at": tuple(wall.points[node].tolist()),
            }
            yield check(contact, wall, float(forces.max()), fields)


def _section(contact: BedContact, wall: Stiffener) -> Section:
    concrete, steel = contact.body.footing.loads[wall.load].concrete, contact.body.steel
    return Section(wall.width, DEPTH * wall.height, wall.height, concrete, steel, kind="beam")


def _bending(contact: BedContact, wall: Stiffener, moment: float, fields: dict[str, Any]) -> Check:
    """The least steel counts over half of its height."""
    rules, section = contact.body.code.members, _section(contact, wall)
    least = LEAST_STEEL * section.gross_area / 2
    needed = min(rules.required_steel(section, moment), rules.ductile_steel(section))
    remedy = Text(
        "Walls stiffen it as beams. Give them horizontal bars of up to {steel} near their foot, "
        "and as much near their head, beside those for their own loads.",
        steel=steel_area(needed),
    )
    return judged(
        "wall_beam:flexure", Text("Bending of a wall that stiffens the footing"), moment,
        float(rules.moment_capacity(section, least)), Dim.MOMENT, remedy,
        clause=rules.cite("flexure"), formula=rules.flexure_formula,
        values=rules.flexure_values(section) | {"As": steel_area(least)}, **fields,
    )  # fmt: skip


def _shear(contact: BedContact, wall: Stiffener, shear: float, fields: dict[str, Any]) -> Check:
    rules, section = contact.body.code.members, _section(contact, wall)
    state = ShearState(LEAST_STEEL * section.gross_area / 2, stirrups=True)
    concrete = float(rules.concrete_shear(section, state))
    bars = LEAST_STEEL * wall.width * max(shear, 1.0) / rules.stirrups_for(section, max(shear, 1.0))
    remedy = Text(
        "Walls stiffen it as beams. Give them vertical bars of up to {steel}, and tie them "
        "together at their corners with as much.",
        steel=Quantity(rules.stirrups_for(section, shear - concrete), Dim.STEEL_PER_WIDTH),
    )
    forces = {"φVc": Quantity(concrete, Dim.FORCE), "φVs": Quantity(bars, Dim.FORCE)}
    return judged(
        "wall_beam:shear", Text("Shear in a wall that stiffens the footing"), shear,
        concrete + bars, Dim.FORCE, remedy, clause=rules.cite("shear"), formula="Vu ≤ φVc + φVs",
        values=forces | {"bw": size(wall.width), "d": size(section.depth)}, **fields,
    )  # fmt: skip
