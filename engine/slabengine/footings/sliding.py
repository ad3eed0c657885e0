"""The earthquake's shear on a footing, against friction or on its piles, at service loads."""

from dataclasses import replace

import numpy as np

from slabengine.checks.check import Check, Status
from slabengine.footings.balance import allowed, safety_of
from slabengine.footings.forces import FootingForces
from slabengine.footings.ground import against_pile, service_fields, with_remedy
from slabengine.text import Text
from slabengine.units import Dim, Quantity

MOST_FRICTION = 0.7  # that concrete has on any ground


def sliding(loads: FootingForces) -> Check:
    """Against the stated friction; or else as a condition, with the friction that is needed."""
    stated, pressing = loads.body.footing.foundations, np.maximum(loads.axial, 0.0)
    safety, shear = safety_of(loads), np.hypot(*loads.shears.T)
    pushed, other = safety * shear, stated.sliding_resistance
    resisting = (stated.friction or 0.0) * pressing + other
    needed = (pushed - other) / np.maximum(pressing, 1e-9)
    row = int((pushed / np.maximum(resisting, 1e-9) if stated.friction else needed).argmax())
    fields = service_fields(loads, row, "sliding", Text("Sliding"))
    fields |= {"dim": Dim.FORCE, "formula": "FS·H ≤ μ·N + R"}
    fields["details"] = {"friction_needed": max(float(needed[row]), 0.0)} if pressing[row] else {}
    fields["values"] = {
        "FS": Quantity(safety[row]),
        "H": Quantity(shear[row], Dim.FORCE),
        "μ": Quantity(stated.friction or 0.0),
        "N": Quantity(pressing[row], Dim.FORCE),
        "R": Quantity(other, Dim.FORCE),
    }
    if stated.friction or needed[row] <= 0:
        check = Check.compare(demand=pushed[row], capacity=resisting[row], **fields)
        left = float((pushed - resisting).max()) + other
        check = with_remedy(check, _other_means(left))
        return _unless_tied(check, loads)
    remedy = _other_means(float(pushed.max()))
    if needed[row] <= MOST_FRICTION:
        remedy = Text(
            "The ground must give a coefficient of friction of {friction:.2f}. State friction "
            "under [foundations].",
            friction=np.ceil(100 * needed[row]) / 100,
        )
    fields["values"]["μ"] = Quantity(min(needed[row], MOST_FRICTION))
    return Check(status=Status.CONDITIONAL, demand=float(pushed[row]), remedy=remedy, **fields)


def _other_means(force: float) -> Text:
    return Text(
        "Ties, a key or passive pressure must take up to {force}. State sliding_resistance under "
        "[foundations].",
        force=Quantity(force, Dim.FORCE),
    )


def _unless_tied(check: Check, loads: FootingForces) -> Check:
    """Beams may hand the shear to footings that carry more weight."""
    footing = loads.body.footing
    tied = bool(footing.beams) if footing.foundations.tied is None else footing.foundations.tied
    return replace(check, status=Status.CONDITIONAL) if tied and check.remedy else check


def pile_shear(loads: FootingForces) -> Check:
    """The piles share it equally."""
    body, shear = loads.body, np.hypot(*loads.shears.T)
    stated, increase = body.footing.foundations, allowed(body, 1.0, loads)
    each = np.maximum(shear - stated.sliding_resistance, 0.0) / len(body.footing.piles)
    row = int((each / increase).argmax())
    fields = service_fields(loads, row, "pile_load", Text("Shear in a pile"), "pile_load:shear")
    fields |= {"dim": Dim.FORCE, "formula": "V = max[H − R, 0]/n"}
    fields["values"] = {
        "H": Quantity(shear[row], Dim.FORCE),
        "R": Quantity(stated.sliding_resistance, Dim.FORCE),
        "n": Quantity(len(body.footing.piles)),
    }
    return against_pile(
        float(each[row]), float(increase[row]), stated.pile_shear, "pile_shear", fields
    )
