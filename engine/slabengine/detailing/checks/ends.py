"""How a slab's bars end: the hooks of plain bars, and the radius of bends."""

from collections.abc import Iterator
from dataclasses import replace

import numpy as np

from slabengine.bars.bends import tightest_bend
from slabengine.checks.check import Check, ratio_of
from slabengine.codes.rules.bars import Bond
from slabengine.detailing.checks.view import BarsAtSections
from slabengine.text import Text
from slabengine.units import MM, Dim

BEND_SLACK = 1 * MM
PLAIN_ENDS = Text("Ends of plain bars without a hook")
HOOK_PLAIN_BARS = Text("End every plain bar in a standard hook, also where it is drawn straight.")
BENDS = Text("Radius of the bars' bends")
WIDER_BEND = Text(
    "Bend these bars wider, or round a bar at least as thick, or confine the concrete inside the "
    "bend with steel across it."
)


def check_plain_ends(detailed: BarsAtSections) -> Iterator[Check]:
    """Where the code wants a hook at every end. Only modelled bars can fail for the lack."""
    rules, runs = detailed.rules, detailed.bars.crossings.runs
    if rules.surface != "plain" or not rules.hooks_plain_bars:
        return
    straight = (np.concatenate([runs.before, runs.after]) < MM) & (np.tile(runs.welded, 2) == 0)
    yield detailed.compare(
        detailed.cuts[0],
        HOOK_PLAIN_BARS,
        mendable=detailed.bars.source != "modelled",
        kind="anchorage",
        key="plain_ends",
        title=PLAIN_ENDS,
        clause=rules.cite("plain"),
        demand=float(straight.sum()),
        capacity=0.0,
        formula="n ≤ 0",
    )


def check_bends(detailed: BarsAtSections) -> Iterator[Check]:
    """The tightest for its size, of the bends that are modelled as arcs."""
    floor, clause = detailed.subject.floor, detailed.subject.code.beams.clauses.get("bend")
    if not (clause and floor.given_bars):
        return
    concrete, bends = min((each.concrete for each in floor.regions), key=lambda each: each.fc), []
    for bars in floor.given_bars.modelled:
        if (radius := tightest_bend(bars.path, bars.diameter)) is not None:
            bond = Bond(bars.diameter, floor.steel.fy, concrete.fc, floor.cover)
            bond = bond._replace(lightweight=concrete.lightweight_factor)
            bends.append((float(detailed.rules.bend_radius(bond)), radius + BEND_SLACK, bars.path))
    if bends:
        least, radius, path = max(bends, key=lambda bend: ratio_of(bend[0], bend[1]))
        check = detailed.compare(
            detailed.cuts[0],
            WIDER_BEND,
            mendable=True,
            kind="detailing",
            key="bends",
            title=BENDS,
            clause=clause,
            demand=least,
            capacity=radius,
            dim=Dim.SIZE,
            formula="rmin ≤ r",
        )
        yield replace(check, at=path[1][:2], shape=None)
