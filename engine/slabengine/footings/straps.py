"""The grade beams that hold a footing level, under the moment that they take off it."""

from collections.abc import Iterator
from dataclasses import replace
from typing import Any

import numpy as np

from slabengine.checks.check import Check, Status
from slabengine.codes.rules.members import Section, ShearState
from slabengine.codes.rules.members.base import steel_area
from slabengine.footings.balance import FootingRestraint
from slabengine.footings.beam_bars import BENDING, SHEAR
from slabengine.footings.forces import FootingForces
from slabengine.model.footings import Strap
from slabengine.text import Text
from slabengine.units import MM, Dim, Quantity

OVER_COVER = 20 * MM  # from the cover to the centre of a beam's bars
ENLARGE = Text("Make the grade beam deeper or wider, or widen the footing.")


def strap_checks(loads: FootingForces, restraint: FootingRestraint) -> Iterator[Check]:
    """``loads`` are factored, and not yet restrained. A section that is too small is a condition,
    since the soil may take a part of the moment."""
    straps = [each for each in restraint.straps if each.depth > 2 * loads.body.cover]
    if not straps:
        return
    directions = np.array([each.direction for each in restraint.straps])
    shares = np.abs(restraint.held(loads.moments) @ np.linalg.pinv(directions))
    for number, strap in enumerate(restraint.straps):
        if strap in straps:
            row = int(shares[:, number].argmax())
            fields = {"elements": (loads.body.footing.id, strap.id), "kind": "grade_beam"}
            for name, check in _of_strap(loads, strap, float(shares[row, number]), fields).items():
                key = f"grade_beam:{name}{':across' if number else ''}"
                check = replace(check, key=key, combination=loads.names[row])
                too_small = replace(check, status=Status.CONDITIONAL, note=None, remedy=ENLARGE)
                yield too_small if check.status == Status.FAIL else check


def _of_strap(
    loads: FootingForces, strap: Strap, moment: float, fields: dict[str, Any]
) -> dict[str, Check]:
    body, rules = loads.body, loads.body.code.members
    depth, shear = strap.depth - body.cover - OVER_COVER, moment / strap.length
    section = Section(strap.width, depth, strap.depth, strap.concrete, body.steel, kind="beam")
    most = float(rules.ductile_steel(section))
    steel = min(float(rules.required_steel(section, moment)), most)
    steel = max(steel, float(rules.minimum_steel(section, steel)))
    state = ShearState(steel, stirrups=True)
    concrete = float(rules.concrete_shear(section, state))
    legs = max(rules.stirrups_for(section, shear - concrete), rules.minimum_stirrups(section))
    flexure = Check.compare(
        demand=moment,
        capacity=float(rules.moment_capacity(section, most)),
        key="",
        title=BENDING,
        clause=rules.cite("flexure"),
        dim=Dim.MOMENT,
        formula=rules.flexure_formula,
        values=rules.flexure_values(section) | {"As": steel_area(most)},
        note=Text(
            "For this moment alone it needs {steel} at its top and at its bottom.",
            steel=steel_area(steel),
        ),
        details={"As_required_mm2": steel / MM**2},
        **fields,
    )
    web = Check.compare(
        demand=shear,
        capacity=rules.largest_shear(section, concrete),
        key="",
        title=SHEAR,
        clause=rules.cite("shear"),
        dim=Dim.FORCE,
        formula=rules.largest_shear_formula,
        values=rules.shear_values(section, state) | {"φVc": Quantity(concrete, Dim.FORCE)},
        note=Text(
            "For this shear alone it needs stirrups of {steel}.",
            steel=Quantity(legs, Dim.STEEL_PER_WIDTH),
        ),
        **fields,
    )
    return {"flexure": flexure, "shear": web}
