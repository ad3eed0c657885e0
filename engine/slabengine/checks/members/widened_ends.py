"""A slab that lacks strength in one-way shear, mended near its support: by leaving out blocks
between joists, or by rows of stirrups."""

from collections.abc import Iterator, Sequence

import numpy as np

from slabengine.analysis.actions import CutActions
from slabengine.checks.analysed_floor import AnalysedFloor
from slabengine.checks.check import Check
from slabengine.codes.rules.members import Section, ShearState
from slabengine.codes.rules.members.base import size, steel_area
from slabengine.model.geometry import to_plan
from slabengine.text import Text
from slabengine.units import Dim, Quantity

STEP = 0.1  # lengths are rounded up to this


def widened_ends(
    subject: AnalysedFloor, check: Check, section: Section, state: ShearState
) -> Text | None:
    """For a failed check of one-way joists, in a code that has the clause: every other row of
    blocks left out or else all of them, as far as the shear exceeds what plain joists take."""
    rules = subject.code.members
    if "widened_ends" not in rules.clauses or check.at is None or not check.ratio:
        return None
    ribs = subject.floor.region_at(check.at).ribs
    if ribs is None or ribs.directions != (check.details["direction"],):
        return None
    alternate = (ribs.width + ribs.spacing) / 2
    bonus = rules.joist_bonus if state.joists else 1.0  # which solid slab does not have
    reach = max(_reaches(subject, check), default=None)
    if reach is None or check.ratio * ribs.width * bonus > ribs.spacing:
        return None
    length = Quantity(-(-(reach + float(section.depth)) // STEP) * STEP, Dim.LENGTH)
    if check.ratio * ribs.width > alternate:
        return Text("Make the slab solid for {length} from the face of the support.", length=length)
    return Text(
        "Widen the joists to {width} for {length} from the face of the support, by leaving out "
        "every other row of blocks.",
        width=size(alternate),
        length=length,
    )


def stirrup_rows(
    subject: AnalysedFloor, check: Check, section: Section, state: ShearState
) -> Text | None:
    """For a failed check of a solid slab, as far as the shear exceeds what its concrete takes."""
    if section.ribs or not (check.demand and check.ratio):
        return None
    rows = subject.code.members.slab_stirrups(section, state, check.demand)
    reach = max(_reaches(subject, check), default=None) if rows else None
    if rows is None or reach is None:
        return None
    length = max(reach + float(section.depth), rows.reach)
    return Text(
        "Add rows of stirrups along the support, {spacing} apart and for {length} from its face, "
        "with {area} of legs in each {width} of a row ({clause}). Or thicken the slab.",
        spacing=size(rows.spacing),
        length=Quantity(-(-length // STEP) * STEP, Dim.LENGTH),
        area=steel_area(rows.area),
        width=Quantity(1.0, Dim.LENGTH),
        clause=rows.clause,
    )


def _reaches(subject: AnalysedFloor, check: Check) -> Iterator[float]:
    """In each strip, how far into the span from the section the shear is still too much.

    It falls as the strip's does. Nothing is found for a section that is not beside a support.
    """
    assert check.at is not None and check.ratio is not None
    if not check.details["supports"]:
        return
    station = to_plan(check.details["direction"], *check.at)[0]
    for each in subject.actions.strips:
        if each.strip.id in check.details["strips"] and len(each.cuts) > 1:
            first, last = (abs(each.cuts[end].cut.station - station) for end in (0, -1))
            yield _reach(each.cuts if first < last else each.cuts[::-1], station, check.ratio)


def _reach(inward: Sequence[CutActions], station: float, ratio: float) -> float:
    """From the section to where the shear has fallen by ``ratio``, or else to the far end."""
    sense = 1 if inward[-1].cut.station > inward[0].cut.station else -1
    away = [sense * (row.cut.station - station) for row in inward]
    shears = [row.shear / row.cut.width for row in inward]
    enough = float(np.interp(0.0, away, shears)) / ratio
    for near, far, high, low in zip(away, away[1:], shears, shears[1:], strict=False):
        if far > 0 and low <= enough < high:
            return near + (far - near) * (high - enough) / (high - low)
    return away[-1]
