"""Checks at service loads: the soil's pressure, the piles' loads, and overturning."""

from collections.abc import Iterator
from dataclasses import replace
from typing import Any, NamedTuple

import numpy as np

from slabengine.analysis.arrays import Floats
from slabengine.checks.check import Check, Status
from slabengine.footings.balance import (
    FARTHEST,
    FootingRestraint,
    allowed,
    boundary_sides,
    tipping,
    way_to_edge,
)
from slabengine.footings.contact import BedContact
from slabengine.footings.forces import FootingForces
from slabengine.footings.rocking import sliver_pressure
from slabengine.text import Text
from slabengine.units import Dim, Quantity

TITLE = Text("Soil pressure")
AT_EDGE = 0.995  # of the way to the edge: the soil would need 130 times the mean pressure
SLIGHT = 0.02  # an eccentricity that one pile, or a row, takes in its stride
OFF_CENTRE = Text(
    "Its column or wall stands at its edge, as at a boundary, and no beam was found that ties it."
)
WIDEN = Text("Widen the footing, or tie it to its neighbours with beams and state tied = true.")


class _PeakPressure(NamedTuple):
    """The highest pressure in one set of forces."""

    loads: FootingForces
    row: int
    pressure: float
    at: Floats
    touching: float  # the share of the plan that bears

    @property
    def increase(self) -> float:
        return float(allowed(self.loads.body, 1.0, self.loads)[self.row])


def soil_pressure(contact: BedContact, whole: FootingForces) -> Check:
    """The highest gross pressure, against the stated limit or else as a condition.

    The contact has no resultant nearer to the edge than it can hold; ``whole`` has them all.
    """
    body, stated, ways = contact.body, contact.body.footing.foundations, way_to_edge(whole)
    if ways.max() >= AT_EDGE:
        return _outside(whole, int(ways.argmax()))
    peaks = [_peak(contact)]
    for row in np.flatnonzero(ways > FARTHEST).tolist():
        peaks.append(
            _PeakPressure(whole, row, *sliver_pressure(body, whole.axial[row], whole.moments[row]))
        )
    peak = max(peaks, key=lambda each: each.pressure / each.increase)
    formula, values = _pressure_formula(peak, bool(contact.plate) and peak is peaks[0])
    mean = float(peak.loads.axial[peak.row] / body.footing.plan.area)
    fields = service_fields(peak.loads, peak.row, "soil_pressure", TITLE)
    fields |= {"dim": Dim.PRESSURE, "formula": formula, "values": values}
    fields |= {"at": tuple(peak.at.tolist()), "note": _note(contact, peak is not peaks[0])}
    fields["details"] = {"mean_kPa": mean, "contact_share": peak.touching}
    return against_soil(peak.pressure, peak.increase, stated.allowable_pressure, fields)


def against_soil(
    pressure: float, increase: float, stated: float | None, fields: dict[str, Any]
) -> Check:
    """Against the pressure that is stated as allowable; or else as a condition."""
    needed = Quantity(pressure / increase, Dim.PRESSURE)
    if stated is None:
        remedy = Text(
            "The soil must allow a gross pressure of {pressure}. State allowable_pressure under "
            "[foundations].",
            pressure=needed,
        )
        return Check(status=Status.CONDITIONAL, demand=pressure, remedy=remedy, **fields)
    check = Check.compare(demand=pressure, capacity=stated * increase, **fields)
    remedy = Text("Widen the footing, or found it on soil that allows {pressure}.", pressure=needed)
    return with_remedy(check, remedy)


def _peak(contact: BedContact) -> _PeakPressure:
    body, loads = contact.body, contact.loads
    points = body.corners if body.is_rigid else np.vstack([body.corners, body.cells.points])
    pressures = contact.pressure(points)
    row = int((pressures.max(axis=1) / allowed(body, 1.0, loads)).argmax())
    touching = float(body.cells.areas @ (contact.reactions[row] > 0) / body.cells.areas.sum())
    return _PeakPressure(
        loads, row, float(pressures[row].max()), points[pressures[row].argmax()], touching
    )


def _note(contact: BedContact, rocks: bool) -> Text | None:
    body = contact.body
    if rocks:
        return Text(
            "The resultant lies over {share:.0f} % of the way to the edge, so the footing bears on "
            "a sliver of its base.",
            share=100 * FARTHEST,
        )
    at_boundary = not contact.plate and not body.footing.beams and len(boundary_sides(body))
    return OFF_CENTRE if at_boundary else None


def _outside(loads: FootingForces, row: int) -> Check:
    tips = tipping(loads)
    reach, arm = float(tips.moment[row] / loads.axial[row]), float(tips.arm[row])
    return Check(
        status=Status.FAIL,
        demand=reach,
        capacity=AT_EDGE * arm,
        dim=Dim.LENGTH,
        formula=f"e ≤ {AT_EDGE}·a",
        values={"e": Quantity(reach, Dim.LENGTH), "a": Quantity(arm, Dim.LENGTH)},
        note=Text("The resultant lies at the edge of the base or past it, where no soil holds it."),
        remedy=WIDEN,
        **service_fields(loads, row, "soil_pressure", TITLE),
    )


def _pressure_formula(peak: _PeakPressure, as_plate: bool) -> tuple[str, dict[str, Quantity]]:
    body, axial, moments = peak.loads.body, peak.loads.axial[peak.row], peak.loads.moments[peak.row]
    values = {"N": Quantity(axial, Dim.FORCE), "A": Quantity(body.footing.plan.area, Dim.AREA)}
    values |= {
        f"e{x}": Quantity(abs(m) / axial, Dim.LENGTH) for x, m in zip("xy", moments, strict=True)
    }
    if not as_plate and peak.touching > 0.999 and np.isclose(body.sides.prod(), values["A"].value):
        values |= {f"L{x}": Quantity(s, Dim.LENGTH) for x, s in zip("xy", body.sides, strict=True)}
        return "q = N/A·(1 + 6·ex/Lx + 6·ey/Ly)", values
    values["κ"] = Quantity(peak.pressure * body.footing.plan.area / axial)  # the peak over the mean
    if as_plate:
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
    fields = service_fields(loads, row, "pile_load", title)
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
    worst = (forces / increase[:, None]).max(axis=0).round(1).tolist()
    places = (body.footing.placement.to_world(*pile.centre) for pile in body.footing.piles)
    rows = zip(places, worst, strict=True)
    fields["details"] = {"piles_m_m_kN": [[round(x, 3), round(y, 3), r] for (x, y), r in rows]}
    return against_pile(force, float(increase[row]), stated, key, fields)


def against_pile(
    force: float, increase: float, stated: float | None, key: str, fields: dict[str, Any]
) -> Check:
    """Against the capacity that is stated as ``key``; or else as a condition."""
    needed = Quantity(force / increase, Dim.FORCE)
    if stated is None and force > 0:
        remedy = Text(
            "Each pile must be good for {force}. State {key} under [foundations].",
            force=needed,
            key=key,
        )
        return Check(status=Status.CONDITIONAL, demand=force, remedy=remedy, **fields)
    check = Check.compare(demand=force, capacity=(stated or 0.0) * increase, **fields)
    return with_remedy(check, Text("Add piles, or use piles good for {force}.", force=needed))


def overturning(loads: FootingForces) -> Check:
    """The resultant must stay inside the base, with a margin."""
    tips = tipping(loads)
    weights = loads.dead * loads.body.weights.sum()
    pulls = weights - loads.axial
    uplift = tips.safety * pulls / weights
    lifts = uplift.max() > tips.ratio[loads.axial > 0].max(initial=0.0) or loads.axial.min() <= 0
    row = int((uplift if lifts else tips.ratio).argmax())
    fields = service_fields(loads, row, "overturning", Text("Overturning"))
    if lifts:
        values = {"T": Quantity(pulls[row], Dim.FORCE), "W": Quantity(weights[row], Dim.FORCE)}
        values["FS"] = Quantity(tips.safety[row])
        fields |= {"formula": "FS·T ≤ W", "values": values, "dim": Dim.FORCE}
        check = Check.compare(demand=uplift[row] * weights[row], capacity=weights[row], **fields)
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
            **service_fields(loads, 0, "overturning", Text("Fixity of the foot"), "fixity"),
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
            "taken to hold it level."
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
        **service_fields(loads, row, "overturning", Text("Moment on the ties"), "ties"),
    )


def service_fields(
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
