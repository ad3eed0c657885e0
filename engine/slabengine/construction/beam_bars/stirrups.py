"""A beam's given stirrups: where its bars stop, at deep supports, and their own anchorage."""

from collections.abc import Iterable, Iterator

import numpy as np

from slabengine.checks.members.beams.deep import support_rules
from slabengine.checks.members.beams.stirrup_needs import StirrupRule, best_option
from slabengine.checks.members.beams.stops import rules_at_stops
from slabengine.construction.beam_bars.view import Case, GivenDetail, case
from slabengine.construction.stirrups import lap_limits, open_under_torsion
from slabengine.model import FACES
from slabengine.text import Text
from slabengine.units import Dim

RUN_ON = Text("Close up the stirrups here, or run the bars on until they are out of tension.")
CLOSE_UP = Text("Close up the stirrups here.")


def at_stops(detail: GivenDetail) -> Iterator[Case]:
    for face in FACES:
        yield from _cases(detail, rules_at_stops(detail.web, face, detail.bars[face]), RUN_ON)


def at_deep_supports(detail: GivenDetail) -> Iterator[Case]:
    if detail.span.deep:
        yield from _cases(detail, support_rules(detail.web), CLOSE_UP)


def _cases(detail: GivenDetail, rules: Iterable[StirrupRule], remedy: Text) -> Iterator[Case]:
    """By the option, and then the side of it, that decides."""
    if (sets := detail.given.stirrups) is None:
        return
    for rule in rules:
        laid = best_option(rule, sets, detail.span.clear)
        need, dim = laid.need, Dim.STEEL_PER_WIDTH
        symbols, sides = "(Av/s)min ≤ Av/s", (need.area, laid.area)
        if laid.by_spacing > laid.by_area:
            symbols, sides = "s ≤ s,max", (laid.spacing, laid.spacing / laid.by_spacing)
            dim = Dim.SIZE
        yield detail.compare(
            rule.name, rule.station, rule.title, f"{symbols}; {need.formula}", *sides, dim=dim,
            clause=rule.clause, remedy=remedy,
        )  # fmt: skip


def sizes(detail: GivenDetail) -> Iterator[Case]:
    """The thinnest may be under the code's least, and the thickest too thick to anchor."""
    span, sets = detail.span, detail.given.stirrups
    if sets is None:
        return
    for diameter, row in zip(*np.unique(sets.diameter, return_index=True), strict=True):
        for limit in detail.rules.stirrup_limits(span.section("top"), span.cover, float(diameter)):
            yield case(span, limit._replace(otherwise=detail.rules.otherwise), sets.station[row])


def lapped(detail: GivenDetail) -> Iterator[Case]:
    """Closed stirrups that are modelled as pairs of Us."""
    span, sets = detail.span, detail.given.stirrups
    if sets is not None and np.isfinite(sets.lap).any():
        row = int((sets.lap / sets.diameter).argmin())
        own = float(sets.diameter[row]), float(sets.lap[row])
        for limit in lap_limits(detail.code, span.section("top"), span.cover, *own):
            yield case(span, limit, sets.station[row])
        if detail.web.twisted:
            limit = open_under_torsion(detail.code, detail.web.torque, detail.web.threshold)
            yield case(span, limit._replace(otherwise=detail.rules.otherwise), sets.station[row])
