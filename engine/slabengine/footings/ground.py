"""Checks at service loads: the soil's pressure, the piles' loads, and overturning."""

from collections.abc import Iterator
from dataclasses import replace
from typing import Any

import numpy as np

from slabengine.analysis.arrays import Floats
from slabengine.checks.check import Check, Status
from slabengine.footings.balance import (
    FARTHEST,
    FootingRestraint,
    allowed,
    boundary_sides,
    tipping,
)
from slabengine.footings.contact import BedContact
from slabengine.footings.forces import FootingForces
from slabengine.text import Text
from slabengine.units import Dim, Quantity

SLIGHT = 0.02  # an eccentricity that one pile, or a row, takes in its stride
OFF_CENTRE = Text(
    "Its column or wall stands at its edge, as at a boundary, and no beam was found that ties it."
)
WIDEN = Text("Widen the footing, or tie it to its neighbours with beams and state tied = true.")


def soil_pressure(contact: BedContact) -> Check:
    """The highest gross pressure, against the stated limit or else as a condition."""
    body, loads = contact.body, contact.loads
    points = body.corners if body.is_rigid else np.vstack([body.corners, body.cells.points])
    pressures, stated = contact.pressure(points), body.footing.foundations.allowable_pressure
    increase = allowed(body, 1.0, loads)
    row = int((pressures.max(axis=1) / increase).argmax())
    peak, area = float(pressures[row].max()), body.footing.plan.area
    touching = float(body.cells.areas @ (contact.reactions[row] > 0) / body.cells.areas.sum())
    formula, values = _pressure_formula(contact, row, peak, touching)
    fields = _fields(loads, row, "soil_pressure", Text("Soil pressure"))
    fields |= {
        "dim": Dim.PRESSURE,
        "formula": formula,
        "values": values,
        "at": tuple(points[pressures[row].argmax()].tolist()),
        "details": {"mean_kPa": float(loads.axial[row] / area), "contact_share": touching},
    }
    if not contact.plate and not body.footing.beams and len(boundary_sides(body)):
        fields["note"] = OFF_CENTRE
    needed = Quantity(peak / increase[row], Dim.PRESSURE)
    if stated is None:
        remedy = Text(
            "The soil must allow a gross pressure of {pressure}. State allowable_pressure under "
            "[foundations].",
            pressure=needed,
        )
        return Check(status=Status.CONDITIONAL, demand=peak, remedy=remedy, **fields)
    check = Check.compare(demand=peak, capacity=stated * increase[row], **fields)
    remedy = Text("Widen the footing, or found it on soil that allows {pressure}.", pressure=needed)
    return with_remedy(check, remedy)


def understated(pressure: Check) -> Check:
    """The pressure under a footing that rocks is a lower bound, which can only fail."""
    note = Text(
        "The resultant lies over {share:.0f} % of the way to the edge, so the pressure is higher "
        "than is shown.",
        share=100 * FARTHEST,
    )
    if pressure.status != Status.FAIL:
        pressure = replace(pressure, status=Status.NOT_CHECKED, capacity=None)
    return replace(pressure, note=note, remedy=WIDEN)


def _pressure_formula(
    contact: BedContact, row: int, peak: float, touching: float
) -> tuple[str, dict[str, Quantity]]:
    body, loads = contact.body, contact.loads
    axial, moments = loads.axial[row], loads.moments[row]
    values = {"N": Quantity(axial, Dim.FORCE), "A": Quantity(body.footing.plan.area, Dim.AREA)}
    values |= {
        f"e{x}": Quantity(abs(m) / axial, Dim.LENGTH) for x, m in zip("xy", moments, strict=True)
    }
    if not contact.plate and touching > 0.999 and np.isclose(body.sides.prod(), values["A"].value):
        values |= {f"L{x}": Quantity(s, Dim.LENGTH) for x, s in zip("xy", body.sides, strict=True)}
        return "q = N/A·(1 + 6·ex/Lx + 6·ey/Ly)", values
    values["κ"] = Quantity(peak * body.footing.plan.area / axial)  # the peak over the mean
    if contact.plate:
        values["ks"] = Quantity(body.subgrade_modulus, Dim.UNIT_WEIGHT)
    return "q = κ·N/A", values


def pile_loads(contact: BedContact) -> Iterator[Check]:
    """The most that a pile is pressed, and pulled."""
    stated = contact.body.footing.foundations
    yield _pile_check(contact, contact.reactions, stated.pile_capacity, "pile_capacity")
    if contact.reactions.min() < 0:
        yield _pile_check(contact, -contact.reactions, stated.pile_tension, "pile_tension")


def _pile_check(contact: BedContact, forces: Floats, stated: float | None, key: str) -> Check:
    body, loads = contact.body, contact.loads
    increase = allowed(body, 1.0, loads)
    row = int((forces.max(axis=1) / increase).argmax())
    force, count = float(forces[row].max()), forces.shape[1]
    pulled = key == "pile_tension"
    title = Text("Tension in a pile") if pulled else Text("Load on a pile")
    mean = loads.axial[row] / count
    fields = _fields(loads, row, "pile_load", title)
    fields |= {
        "key": f"pile_load:{'tension' if pulled else 'compression'}",
        "dim": Dim.FORCE,
        "formula": "R = ΔR − N/n" if pulled else "R = N/n + ΔR",
        "values": {
            "N": Quantity(loads.axial[row], Dim.FORCE),
            "n": Quantity(count),
            "ΔR": Quantity(force + mean if pulled else force - mean, Dim.FORCE),
        },
        "at": tuple(body.bed.points[forces[row].argmax()].tolist()),
    }
    needed = Quantity(force / increase[row], Dim.FORCE)
    if stated is None:
        remedy = Text(
            "Each pile must be good for {force}. State {key} under [foundations].",
            force=needed,
            key=key,
        )
        return Check(status=Status.CONDITIONAL, demand=force, remedy=remedy, **fields)
    check = Check.compare(demand=force, capacity=stated * increase[row], **fields)
    return with_remedy(check, Text("Add piles, or use piles good for {force}.", force=needed))


def overturning(loads: FootingForces) -> Check:
    """The resultant must stay inside the base, with a margin."""
    tips = tipping(loads)
    row = int(tips.ratio.argmax())
    fields = _fields(loads, row, "overturning", Text("Overturning"))
    if loads.axial[row] <= 0:
        weight = loads.dead[row] * loads.body.weights.sum()
        pull = weight - loads.axial[row]
        values = {"T": Quantity(pull, Dim.FORCE), "W": Quantity(weight, Dim.FORCE)}
        fields |= {"formula": "T ≤ W", "values": values, "dim": Dim.FORCE}
        check = Check.compare(demand=pull, capacity=weight, **fields)
        return with_remedy(check, Text("The footing is pulled up. Make it heavier, or anchor it."))
    moment = max(float(tips.moment[row]), 0.0)
    fields |= {"formula": "FS·M ≤ N·a", "dim": Dim.MOMENT}
    fields["values"] = {
        "FS": Quantity(tips.safety[row]),
        "M": Quantity(moment, Dim.MOMENT),
        "N": Quantity(loads.axial[row], Dim.FORCE),
        "a": Quantity(tips.arm[row], Dim.LENGTH),
    }
    resisting = loads.axial[row] * tips.arm[row]
    check = Check.compare(demand=tips.safety[row] * moment, capacity=resisting, **fields)
    return with_remedy(check, WIDEN)


def held_moment(loads: FootingForces, restraint: FootingRestraint) -> Iterator[Check]:
    """The condition on whatever takes the moments of ``loads`` off the footing."""
    if restraint.pinned and not loads.body.footing.foundations.pinned:
        yield Check(
            status=Status.CONDITIONAL,
            note=Text(
                "The footing is too small to fix the foot of its column or wall, so it is checked "
                "with no moment from the floors."
            ),
            remedy=Text("Design that member with a pinned foot, and state pinned = true."),
            **_fields(loads, 0, "overturning", Text("Fixity of the foot"), "fixity"),
        )
    moments = np.hypot(*restraint.held(loads.moments).T)
    row = int(moments.argmax())
    slight = restraint.holder == "piles" and moments[row] <= SLIGHT * abs(loads.axial[row])
    if restraint.holder in (None, "stated") or slight:
        return
    moment = Quantity(float(moments[row]), Dim.MOMENT)
    notes = {
        "beams": Text(
            "Alone it would lift at an edge or be overstressed, so the grade beams that tie it are "
            "taken to hold it level. They are not checked."
        ),
        "boundary": Text(
            "Its column or wall stands at its edge, as at a boundary, and alone it would "
            "overturn. It is checked as if it were held level."
        ),
        "piles": Text("Its piles stand alone or in one line, so they take this moment by bending."),
    }
    yield Check(
        status=Status.CONDITIONAL,
        demand=moment.value,
        dim=Dim.MOMENT,
        formula="M",
        values={"M": moment},
        note=notes[restraint.holder or ""],
        remedy=Text(
            "A grade beam or another member must take {moment} at service loads. Once it is "
            "designed, state tied = true under [foundations].",
            moment=moment,
        ),
        **_fields(loads, row, "overturning", Text("Moment on the ties"), "ties"),
    )


def _fields(
    loads: FootingForces, row: int, kind: str, title: Text, key: str = ""
) -> dict[str, Any]:
    return {
        "kind": kind,
        "key": key or kind,
        "title": title,
        "elements": (loads.body.footing.id,),
        "clause": loads.body.code.footings.cite("soil"),
        "combination": loads.names[row],
    }


def with_remedy(check: Check, remedy: Text) -> Check:
    return check if check.status == Status.PASS else replace(check, remedy=remedy)
