"""Whether given bars stop too soon, or are not lapped. Designed bars are made long enough."""

from collections.abc import Iterator

import numpy as np

from slabengine.checks.check import Check
from slabengine.checks.members.limits import rounded_up
from slabengine.checks.members.needs import required_for_flexure
from slabengine.checks.members.table import cut_table
from slabengine.detailing.checks.view import TINY, BarsAtSections
from slabengine.detailing.required.cut_offs import CutOffs, SteelAfterCutOff
from slabengine.model import FACES, Face
from slabengine.text import Text
from slabengine.units import Dim, Quantity


def check_cut_offs(detailed: BarsAtSections) -> Iterator[Check]:
    """For each strip and face, the cut-off point at which the remaining bars are most stressed."""
    if detailed.bars.designed:
        return
    table, steel = cut_table(detailed.subject), detailed.columns
    shifts = table.shifts({face: steel[face].inset for face in FACES})
    required = {face: required_for_flexure(table, face, shifts[face]).required for face in FACES}
    required["top"] *= ~table.may_crack
    cut_offs = detailed.subject.once(CutOffs)
    depths = {face: steel[face].depth for face in FACES}
    for face, left in cut_offs.after_cut_offs(detailed.bars.crossings, required, depths).items():
        order = np.argsort(left.needed / np.maximum(left.area, TINY))
        worst = {table.strips[left.row[i]].id: i for i in order.tolist()}
        for strip, i in sorted(worst.items()):
            yield _check(detailed, strip, face, left, i)


def _check(
    detailed: BarsAtSections, strip: str, face: Face, left: SteelAfterCutOff, i: int
) -> Check:
    needed, area = (Quantity(float(each[i]), Dim.STEEL_AREA) for each in (left.needed, left.area))
    return detailed.compare(
        left.cuts[i],
        Text(
            "Lap the bars that stop here, or run them {length} past the point where they are no "
            "longer needed, so that {area} of developed bars is left.",
            length=rounded_up(left.past[i]),
            area=needed,
        ),
        kind="detailing",
        key=f"cut_off:{strip}:{face}",
        title=Text("Steel left where bars stop"),
        clause=detailed.rules.clauses["cut_off"],
        demand=needed.value,
        capacity=area.value,
        dim=Dim.STEEL_AREA,
        formula="As,req ≤ As",
        values={"As,req": needed, "As": area},
        details={"strip": strip, "face": face},
    )
