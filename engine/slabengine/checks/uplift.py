"""Uplift at the supports, and overturning of a floor that only rests on them."""

from collections.abc import Iterator
from dataclasses import replace
from functools import partial

import shapely

from slabengine.analysis.actions import Overturning, SupportLoad
from slabengine.analysis.plate.stability import factored_moments, weight_on
from slabengine.checks.analysed_floor import AnalysedFloor, Findings
from slabengine.checks.check import Check, Status, ratio_of
from slabengine.codes.code import Code
from slabengine.model import Column
from slabengine.model.loads import by_case
from slabengine.text import Text
from slabengine.units import Dim, Quantity

WORTH_SHOWING = 0.5  # a support with a lower ratio is in firm compression, and gets no check
# A support that would pull with less than this share of one panel's load may just let go,
# which changes the slab's forces by as little.
SLIGHT = 0.05
# A cast column has bars of at least 0.5 % of its area (ACI 318-19 10.6.1.1, 10.3.1.2). Bars that
# merely run into the slab are taken to develop a tenth of fy.
COLUMN_BARS, ANCHORED = 0.005, 0.1


def check_uplift(subject: AnalysedFloor) -> Findings:
    """Overturning about the worst line of supports; then each support that may go into tension."""
    checks = list(_overturning(subject))
    if all(check.status != Status.FAIL for check in checks):
        checks += filter(None, (_uplift(subject, each) for each in subject.plate.support_loads))
    return Findings(tuple(checks), (holding_note(subject.code),) if checks else ())


def holding_note(code: Code) -> Text:
    """The assumption of a floor that has uplift checks."""
    return Text(
        "Against uplift and overturning, {factor} of the dead load is counted on to hold the "
        "floor down, with that of the walls and floors above.",
        factor=code.loading.stabilising_factor,
    )


def _overturning(subject: AnalysedFloor) -> Iterator[Check]:
    floor, loading = subject.floor, subject.code.loading
    moments = partial(factored_moments, loading=loading)
    if not subject.plate.overturning:
        return
    ratios = [(ratio_of(*moments(each)), each) for each in subject.plate.overturning]
    tipping = [(ratio, each) for ratio, each in ratios if ratio > 1 and not each.tied]
    _, edge = max(tipping or ratios, key=lambda pair: pair[0])
    demand, capacity = moments(edge)
    if edge.tied and ratio_of(demand, capacity) < WORTH_SHOWING:
        return
    combination, middle = loading.governing(edge.dead, edge.live), edge.line.centroid
    check = Check.compare(
        kind="uplift",
        key="uplift:overturning",
        title=Text("Overturning"),
        elements=(*edge.tied, *floor.slab_ids),
        clause=loading.gravity_clause,
        demand=demand,
        capacity=capacity,
        dim=Dim.MOMENT,
        formula=f"{combination.dead:g}·MD + {combination.live:g}·ML"
        f" ≤ {loading.stabilising_factor:g}·(MR + MA)",
        values={
            "MD": Quantity(edge.dead, Dim.MOMENT),
            "ML": Quantity(edge.live, Dim.MOMENT),
            "MR": Quantity(edge.restoring, Dim.MOMENT),
            "MA": Quantity(edge.restoring_from_above, Dim.MOMENT),
        },
        combination=combination.name,
        at=(middle.x, middle.y),
        shape=edge.line,
        note=Text(
            "MD and ML are the moments of the loads outside this line of supports; MR is that of "
            "the dead load inside it, and MA that of the load from above."
        ),
    )
    yield _tied_down(check, edge) if check.status == Status.FAIL else check


def _tied_down(check: Check, edge: Overturning) -> Check:
    """A floor that is cast into some support may hang from it, but was not analysed so."""
    assert check.demand is not None and check.capacity is not None
    force = Quantity((check.demand - check.capacity) / edge.lever, Dim.FORCE)
    if edge.tied:
        remedy = Text(
            "The floor's weight does not hold it on its loose supports. Tie it down for {force} "
            "at the supports farthest from this line.",
            force=force,
        )
        return replace(check, status=Status.CONDITIONAL, remedy=remedy)
    remedy = Text(
        "The floor tips over. Tie it down for {force} at the supports farthest from this "
        "line, or shorten the overhang.",
        force=force,
    )
    return replace(check, remedy=remedy)


def _permanent_reactions(support: SupportLoad) -> tuple[float, float]:
    """The tension of the permanent cases that lift a support, and the push of the others."""
    cases = by_case(support.dead, 0.0, support.named)
    forces = [force for case, force in cases.items() if case.permanent]
    return sum(max(-force, 0.0) for force in forces), sum(max(force, 0.0) for force in forces)


def _uplift(subject: AnalysedFloor, support: SupportLoad) -> Check | None:
    loading, first = subject.code.loading, support.members[0]
    dead_uplift, dead = _permanent_reactions(support)
    above = sum(weight_on(member) for member in support.members)
    demand = loading.factored(dead_uplift, support.live_uplift)
    capacity = loading.stabilising_factor * (dead + above)
    if ratio_of(demand, capacity) < WORTH_SHOWING and not support.lifts_off:
        return None
    combination = loading.governing(dead_uplift, support.live_uplift)
    outline = shapely.union_all([member.outline for member in support.members])
    point = outline.representative_point()
    check = Check.compare(
        kind="uplift",
        key=f"uplift:{first.id}:{point.x:.1f}:{point.y:.1f}",
        title=Text("Uplift at a support"),
        elements=(*dict.fromkeys(member.id for member in support.members), *subject.floor.slab_ids),
        clause=loading.gravity_clause,
        demand=demand,
        capacity=capacity,
        dim=Dim.FORCE,
        formula=f"{combination.dead:g}·TD + {combination.live:g}·TL"
        f" ≤ {loading.stabilising_factor:g}·(RD + W)",
        values={
            "TD": Quantity(dead_uplift, Dim.FORCE),
            "TL": Quantity(support.live_uplift, Dim.FORCE),
            "RD": Quantity(dead, Dim.FORCE),
            "W": Quantity(above, Dim.FORCE),
        },
        combination=combination.name,
        at=(point.x, point.y),
        shape=outline,
    )
    return _settled(subject, support, check, demand - capacity)


def _held_by_bars(subject: AnalysedFloor, support: SupportLoad) -> float:
    """The tension that a cast column takes with no bars added for it."""
    area = sum(m.outline.area for m in support.members if isinstance(m, Column) and m.tied)
    return ANCHORED * subject.floor.steel.fy * COLUMN_BARS * area


def _settled(subject: AnalysedFloor, support: SupportLoad, check: Check, tension: float) -> Check:
    """A support in net tension may let go if that changes little, or needs a tie."""
    tied = support.members[0].tied
    load = subject.code.loading.factored(subject.plate.dead_load, subject.plate.live_load)
    slight = tension < SLIGHT * load / max(len(subject.layout.panels), 1)
    if support.lifts_off or (check.status == Status.FAIL and slight):
        note = Text("The slab lifts off this support, and stands without it.")
        if tied:
            note = Text(
                "This support is in slight tension, {force}, and the floor stands without that.",
                force=Quantity(tension, Dim.FORCE),
            )
        return replace(check, status=Status.PASS, demand=None, capacity=None, note=note)
    if check.status != Status.FAIL:
        return check
    force = Quantity(tension, Dim.FORCE)
    if tension <= _held_by_bars(subject, support):
        note = Text(
            "This column is in slight tension, {force}, which its least bars carry at under a "
            "tenth of their strength.",
            force=force,
        )
        return replace(check, status=Status.PASS, demand=None, capacity=None, note=note)
    remedy = (
        Text("Reinforce this support for {force} of tension, and anchor it.", force=force)
        if tied
        else Text("Tie the slab down to this support for {force}.", force=force)
    )
    return replace(check, status=Status.CONDITIONAL, remedy=remedy)
