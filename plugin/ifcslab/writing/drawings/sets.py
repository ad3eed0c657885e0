"""The drawings of a run. A new view, note or set is a function, and a line in a table here."""

from __future__ import annotations

from collections import defaultdict
from collections.abc import Callable, Hashable, Iterable, Iterator, Sequence
from dataclasses import replace
from functools import partial
from typing import TYPE_CHECKING, NamedTuple

import shapely

from ifcslab.guesses import guessed
from ifcslab.language import Language
from ifcslab.results.build import grid_records
from ifcslab.results.member_words import kind_heading
from ifcslab.writing.drawings import notes
from ifcslab.writing.drawings.drawn_floor import DrawnFloor
from ifcslab.writing.drawings.lettering import Lettering
from ifcslab.writing.drawings.paper import View
from ifcslab.writing.drawings.precast import mark_row, precast_set
from ifcslab.writing.drawings.sheets import DrawingSet
from ifcslab.writing.drawings.stamps import stamps_for
from ifcslab.writing.drawings.views import (
    bar_plans,
    beams,
    details,
    layout_plan,
    schedules,
    tendons,
)
from ifcslab.writing.drawings.views.members import member_set
from slabengine.checks.check import Status
from slabengine.checks.connections import punching_reinforcement
from slabengine.codes import get_code
from slabengine.results import FloorResult
from slabengine.text import Text

if TYPE_CHECKING:
    from ifcslab.run import Run

FLOOR_VIEWS: tuple[Callable[[DrawnFloor], Iterable[View]], ...] = (
    bar_plans.bar_plans,
    tendons.tendon_views,
    layout_plan.layout_plans,
    beams.beam_elevations,
    details.punching_views,
    details.typical_details,
    schedules.schedules,
)
FLOOR_NOTES: tuple[Callable[[DrawnFloor], Iterable[str]], ...] = (
    notes.materials,
    notes.reinforcement,
    tendons.notes,
    notes.setting_out,
    notes.conditions,
    notes.on_site,
)


class PlannedSet(NamedTuple):
    """A set that is yet to be drawn, perhaps by a worker, so ``draw`` must pickle."""

    names: Sequence[str]  # it is written once for each, as bars-<name>.dxf
    draw: Callable[[str], DrawingSet]  # given its number


def floor_set(drawn: DrawnFloor, number: str) -> DrawingSet:
    return DrawingSet(
        Text("Reinforcement: {floors}", floors=drawn.name),
        number,
        [view for views in FLOOR_VIEWS for view in views(drawn)],
        stamps_for(drawn.result.checks, drawn.result.assumptions),
        [note for each in FLOOR_NOTES for note in each(drawn)],
        [*notes.key(drawn), *tendons.KEY],
    )


def floor_sets(run: Run, words: Lettering) -> Iterator[PlannedSet]:
    """One for each floor that has bars; equal floors share theirs."""
    equal = defaultdict(list)
    for result in run.outcome.floors:
        if result.bars is not None:
            equal[_likeness(result)].append(result)
    grids, code = grid_records(run.reading), get_code(run.outcome.code)
    for results in equal.values():
        levels = [(each.floor.name, each.floor.elevation) for each in results]
        on_site = tuple(code.construction.site_notes(results[0].floor))
        drawn = DrawnFloor(_for_drawing(results[0]), words, levels, grids, code.title, on_site)
        draw = floor_set if results[0].slab_bars else precast_set
        yield PlannedSet([name for name, _ in levels], partial(draw, drawn))


def member_sets(run: Run, words: Lettering) -> Iterator[PlannedSet]:
    """A schedule for each kind of member that has bars."""
    from ifcslab.writing.members.schedules import member_schedules  # workers need not load it

    for schedule in member_schedules(run, words):
        yield PlannedSet([words.say(kind_heading(schedule.kind))], partial(member_set, schedule))


SETS: tuple[Callable[[Run, Lettering], Iterable[PlannedSet]], ...] = (floor_sets, member_sets)


def planned_sets(run: Run, language: Language) -> Iterator[tuple[str, PlannedSet]]:
    """Each with its number, which is the same in the DXF files and in the PDF."""
    words = Lettering(language.code, language.units)
    planned = (each for sets in SETS for each in sets(run, words))
    return ((f"S{number}", each) for number, each in enumerate(planned, 1))


def _for_drawing(result: FloorResult) -> FloorResult:
    """Without its analysis, and with few of the checks that pass: less to send to a worker."""
    first, rest = result.checks[:1], result.checks[1:]
    checks = *first, *(c for c in rest if c.status != Status.PASS or punching_reinforcement([c]))
    return replace(result, checks=checks, layout=None, actions=None, plate=None, comparisons=())


def _likeness(result: FloorResult) -> Hashable:
    """Everything that the sheets show, but for names and levels."""
    floor, bars = result.floor, result.bars
    assert bars is not None
    parts = (*floor.regions, *floor.supports, *floor.beams)
    corners = shapely.get_coordinates([part.outline for part in parts]).round(3)
    return (
        frozenset(map(tuple, corners.tolist())),
        frozenset((r.thickness, r.top, r.slope, r.ribs, r.concrete.fc) for r in floor.regions),
        frozenset((beam.depth, beam.concrete.fc) for beam in floor.beams),
        (floor.placement, floor.steel, floor.cover, floor.beam_cover, bars.mode, floor.tendons),
        tuple((g.role, g.size, g.path, g.step, g.count) for g in bars.all_groups),
        frozenset((c.title, c.status, c.remedy) for c in result.checks if c.status != Status.PASS),
        tuple((mark_row(mark), mark.angle) for mark in result.units),
        tuple(guessed(result.assumptions)),
    )
