"""The dowels under a column or wall, in a footing whose bars are modelled."""

from collections import Counter
from collections.abc import Iterator
from typing import Any

import numpy as np

from slabengine.analysis.arrays import Floats
from slabengine.checks.check import Check, Status
from slabengine.codes.rules.members.base import steel_area
from slabengine.footings.bearing import FootingSeat
from slabengine.footings.cells import sides_of
from slabengine.members.sizing import judged
from slabengine.model.bars import bar_size
from slabengine.model.footings import Dowel
from slabengine.model.member_design import MemberBars
from slabengine.text import Text
from slabengine.units import MM, Dim, Quantity

LEVER = 0.8  # of a member's side, between its dowels in tension and the compression
MORE = Text("Give it more dowels, or longer ones with hooks.")


def dowel_checks(seat: FootingSeat) -> Iterator[Check]:
    """Each dowel counts as far as it is developed. With none, the designed ones are a condition."""
    body, code = seat.body, seat.body.code
    fields: dict[str, Any] = {
        "elements": (body.footing.id, seat.load.id),
        "clause": code.footings.cite("bearing"),
    }
    if not seat.given:
        yield from seat.checks()
        yield _missing(seat, fields)
        return
    areas = np.array([bar_size(each.diameter).area for each in seat.given])
    pressed, pulled = areas @ np.array([_developed(seat, each) for each in seat.given])
    yield seat.bearing(float(pressed))
    least, steel = seat.least_steel(max(x.diameter for x in seat.given)), float(areas.sum())
    yield judged(
        "minimum_steel:dowels", Text("Least area of dowels"), least, steel, Dim.STEEL_AREA, MORE,
        Status.CONDITIONAL if seat.load.pedestal else Status.FAIL, formula="As,min ≤ As",
        values={"As,min": steel_area(least), "As": steel_area(steel)}, **fields,
    )  # fmt: skip
    pulls = _pulls(seat)
    if pulls.max() > 0:
        phi, fy = code.members.phi_flexure, code.members.design_fy(body.steel)
        check = judged(
            "anchorage:dowels", Text("Anchorage of the dowels"), float(pulls.max()),
            phi * fy * float(pulled), Dim.FORCE, MORE, formula=f"2·Mu/({LEVER}·h) − Pu ≤ φ·As·fy",
            values={"φ": Quantity(phi), "As": steel_area(pulled), "fy": Quantity(fy, Dim.STRESS)},
            combination=seat.loads.names[int(pulls.argmax())], **fields,
            note=Text("Each dowel counts as far as it is developed, in the footing and over it."),
        )  # fmt: skip
        yield seat.unless_pinned(check, MORE)


def shown_dowels(seat: FootingSeat) -> MemberBars | None:
    """The modelled ones, by their most usual size; or else the designed ones."""
    if not seat.given:
        return seat.dowels
    ((diameter, _),) = Counter(each.diameter for each in seat.given).most_common(1)
    return MemberBars("dowel", bar_size(diameter), len(seat.given))


def _missing(seat: FootingSeat, fields: dict[str, Any]) -> Check:
    assert seat.dowels
    return Check(
        kind="detailing",
        key="detailing:dowels",
        title=Text("Modelled dowels"),
        status=Status.CONDITIONAL,
        note=Text("Its bars are modelled, but none rise from it into a column or wall."),
        remedy=Text(
            "Build it with at least {count} {size} dowels there, or model them.",
            count=seat.dowels.count,
            size=seat.dowels.size.name,
        ),
        **fields,
    )


def _developed(seat: FootingSeat, dowel: Dowel) -> tuple[float, float]:
    """The shares of its area that work in compression, and in tension."""
    body, rules, footing = seat.body, seat.body.code.bars, seat.body.footing
    at = np.array([dowel.at])
    top = footing.bottom + float((body.soffit_at(at) + body.thickness_at(at))[0])
    top += seat.load.pedestal
    below, above = top - max(dowel.foot, footing.bottom), dowel.head - top
    bond = body.bond(dowel.diameter)._replace(seismic=bool(seat.loads.seismic.any()))
    short, straight = float(rules.compression_length(bond)), float(rules.tension_length(bond))
    held = below / straight
    if dowel.hooked and below + dowel.diameter / 2 >= rules.shortest_hook(bond) - MM / 10:
        held = max(held, (below + dowel.diameter / 2) / float(rules.hook_length(bond)))
    shares = np.clip([min(below, above) / short, min(held, above / straight)], 0.0, 1.0)
    return float(shares[0]), float(shares[1])


def _pulls(seat: FootingSeat) -> Floats:
    """By set, on all the dowels, if half of them are at the face in tension. Under gravity a wall's
    fixity is left out."""
    body, loads = seat.body, seat.loads
    number = body.footing.loads.index(seat.load)
    cells, (axes, sides) = body.footprints[number], sides_of(seat.load.footprint)
    moments = loads.forces[:, body.spans[number]] @ (cells.points - cells.centre) @ axes.T
    bending = 2 * np.hypot(*(moments / (LEVER * sides)).T)
    return np.asarray(bending * (loads.seismic | (seat.load.kind == "column")) - seat.forces)
