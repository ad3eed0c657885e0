"""How a slab's bars end: the hooks of plain bars."""

from collections.abc import Iterator

import numpy as np

from slabengine.checks.check import Check
from slabengine.detailing.checks.view import BarsAtSections
from slabengine.text import Text
from slabengine.units import MM


def check_plain_ends(detailed: BarsAtSections) -> Iterator[Check]:
    """Where the code wants a hook at every end. Only modelled bars can fail for the lack."""
    rules, runs = detailed.rules, detailed.bars.crossings.runs
    if rules.surface != "plain" or not rules.hooks_plain_bars:
        return
    straight = (np.concatenate([runs.before, runs.after]) < MM) & (np.tile(runs.welded, 2) == 0)
    yield detailed.compare(
        detailed.cuts[0],
        Text("End every plain bar in a standard hook, also where it is drawn straight."),
        mendable=detailed.bars.source != "modelled",
        kind="anchorage",
        key="plain_ends",
        title=Text("Ends of plain bars without a hook"),
        clause=rules.cite("plain"),
        demand=float(straight.sum()),
        capacity=0.0,
        formula="n ≤ 0",
    )
