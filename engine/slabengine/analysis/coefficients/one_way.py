"""Continuous one-way slabs, by NSR-98 C.13.3.2.3 and ACI 318-11 8.3.3."""

from collections.abc import Iterator, Sequence
from itertools import starmap

import numpy as np

from slabengine.analysis.choice.comparison import Limit
from slabengine.analysis.coefficients.bending import LoadedPanel, PanelMoments, is_monolithic
from slabengine.analysis.hand import limits as tests
from slabengine.analysis.hand.study import Study
from slabengine.text import Text

FIRST_INTERIOR_SHEAR = 1.15
SAME_SPAN = 0.2  # by which a span may exceed its neighbour
SAME_THICKNESS = 0.005
MOST_LIVE_TO_DEAD = 3
SAME_LOAD = 0.05  # loads that differ by less count as equal
CONCENTRATION = 2.0  # a force at midspan bends a span as twice that force spread over it


def span_axis(slab: LoadedPanel) -> int:
    """C.13.1.4: along the ribs where they run one way, or else as the panel spans."""
    ribs = slab.panel.region.ribs
    direction = ribs.directions[0] if ribs and len(ribs.directions) == 1 else slab.panel.direction
    return int(direction == "y")


def _neighbours(slab: LoadedPanel) -> list[LoadedPanel | None]:
    found = (slab.beyond(span_axis(slab), end) for end in (0, 1))
    return [LoadedPanel(slab.study, panels[0]) if panels else None for panels in found]


def limits(study: Study, slabs: Sequence[LoadedPanel]) -> Iterator[Limit]:
    """(a) to (e)."""
    panels = [slab.panel for slab in slabs]
    pairs = [(slab, other) for slab in slabs for other in _neighbours(slab) if other]
    lone = (not any(_neighbours(slab)) for slab in slabs)
    subject = Text("one-way panels that are not one of two or more continuous spans")
    yield tests.none_of(study, "one_way_spans", subject, lone)
    subject = Text("difference between adjacent one-way spans, over the shorter")
    yield tests.at_most(study, "one_way_equal", subject, starmap(_span_step, pairs), SAME_SPAN)
    yield tests.uniform_load(study, "one_way_uniform_load", panels)
    if study.rules.equal_one_way_loads:
        subject = Text("difference between the loads on adjacent one-way spans, over the larger")
        steps = starmap(_load_step, pairs)
        yield tests.at_most(study, "one_way_equal_loads", subject, steps, SAME_LOAD)
    yield tests.live_to_dead(study, "one_way_live_to_dead", panels, MOST_LIVE_TO_DEAD)
    subject = Text("supports of one-way spans at which the thickness changes")
    yield tests.none_of(study, "one_way_prismatic", subject, starmap(_thickness_changes, pairs))


def _span_step(slab: LoadedPanel, other: LoadedPanel) -> float:
    shorter, longer = sorted(each.panel.clear[span_axis(slab)] for each in (slab, other))
    return longer / shorter - 1


def _load_step(slab: LoadedPanel, other: LoadedPanel) -> float:
    lighter, heavier = sorted(each.load.dead + each.load.live for each in (slab, other))
    return 1 - lighter / heavier


def _thickness_changes(slab: LoadedPanel, other: LoadedPanel) -> bool:
    return abs(slab.panel.region.thickness - other.panel.region.thickness) > SAME_THICKNESS


def bending(slab: LoadedPanel) -> PanelMoments:
    """A negative moment goes by the mean of the two clear spans beside it."""
    axis, load, neighbours = span_axis(slab), slab.load, _neighbours(slab)
    clear = slab.panel.clear[axis]
    forces = load.lines.sum(axis=1) + sum(np.array([p.dead, p.live]) for p in load.points)
    dead, live = (load.dead, load.live) + CONCENTRATION * forces / load.area
    combination = slab.study.code.loading.governing(dead, live)
    pressure = float(combination.of(dead, live))
    divisors = [_negative_divisor(slab, end, neighbours) for end in (0, 1)]
    lengths = [(clear + other.panel.clear[axis]) / 2 if other else clear for other in neighbours]
    negative = [pressure * ln**2 / k if k else 0.0 for ln, k in zip(lengths, divisors, strict=True)]
    end_span = not all(neighbours)
    positive = _positive_divisor(slab, neighbours)
    low, high = (
        pressure * clear / 2 * (FIRST_INTERIOR_SHEAR if end_span and other else 1.0)
        for other in neighbours
    )
    return PanelMoments(
        slab, axis, combination.name, negative, pressure * clear**2 / positive, (low, high),
        shear_reach=max(low, high) / pressure, hogging_reach=0.3 * clear, sagging_from=clear / 8,
        details={"divisors": [divisors[0], positive, divisors[1]], "wu_kPa": pressure},
    )  # fmt: skip


def _positive_divisor(slab: LoadedPanel, neighbours: Sequence[LoadedPanel | None]) -> int:
    """Of wu·ln²: for an interior span, or an end span whose outer end is built in or not."""
    if all(neighbours):
        return 16
    return 14 if is_monolithic(slab.ends(span_axis(slab))[neighbours.index(None)]) else 11


def _negative_divisor(
    slab: LoadedPanel, end: int, neighbours: Sequence[LoadedPanel | None]
) -> int | None:
    """Of w·ln². A concrete wall restrains an end as a column does; ``None``: it is free to turn."""
    axis, other = span_axis(slab), neighbours[end]
    edge = slab.ends(axis)[end]
    if other is None and not is_monolithic(edge):
        return None
    longest = max(each.panel.clear[axis] for each in (slab, *neighbours) if each)
    if slab.study.rules.takes_one_twelfth(longest, exterior=other is None):
        return 12
    if other is None:
        return 24 if edge.support == "beam" else 16
    if neighbours[1 - end]:
        return 11
    return 10 if other.ends(axis)[end].continuous else 9
