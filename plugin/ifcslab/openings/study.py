"""The job of ``ifcslab openings``: check the floors in question, map them, answer proposals."""

from __future__ import annotations

from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from typing import TYPE_CHECKING

from ifcslab.applying import code_of
from ifcslab.errors import InputError
from ifcslab.openings.proposals import Proposal, Proposals, Unanswered
from ifcslab.openings.sizes import (
    USUAL_CLEARANCE,
    USUAL_SIZE,
    parse_clearance,
    parse_place,
    parse_size,
)
from ifcslab.questions.trials import with_those_above
from ifcslab.reading.files import aligned, open_model
from ifcslab.run import Progress, Run, check_reading, open_models, read_models
from ifcslab.settings import SettingsSource, load_settings
from ifcslab.workers import floor_executor
from slabengine.cutting import Answer, Hole, OpeningMap, answer_openings, opening_map
from slabengine.model import Floor, Opening
from slabengine.results import FloorResult
from slabengine.text import Text

if TYPE_CHECKING:
    from ifcslab.run import Model


@dataclass(frozen=True, eq=False)
class FloorStudy:
    result: FloorResult
    maps: list[OpeningMap]
    answers: list[tuple[Proposal, Answer]]


@dataclass(frozen=True, eq=False)
class OpeningStudy:
    run: Run  # of the floors in question, and of those whose loads come down on them
    floors: list[FloorStudy]
    unanswered: list[Unanswered]


def study_openings(
    model: Model | Sequence[Model],
    settings: SettingsSource = None,
    *,
    sizes: Sequence[str] = (),
    at: Sequence[str] = (),
    proposed: Sequence[Model] = (),
    floors: Sequence[str] = (),
    clearance: str = USUAL_CLEARANCE,
    code: str | None = None,
    method: str | None = None,
    jobs: int | None = 1,
    progress: Progress | None = None,
) -> OpeningStudy:
    """With proposals, only the floors that they touch are studied. Raises ``InputError``."""
    tell = progress or (lambda *_: None)
    holes = list(dict.fromkeys(map(parse_size, sizes or [USUAL_SIZE])))
    typed, gap = [parse_place(text, holes[0]) for text in at], parse_clearance(clearance)
    settings = load_settings(settings, code=code, method=method)
    tell(Text("Opening the model"), 0, 0)
    files = open_models(model)
    others = [aligned(open_model(other), files) for other in proposed]
    reading = read_models(files, settings)
    chosen, proposals = _named(reading.building.floors, floors, reading.storeys), Proposals()
    for centre, hole in typed:
        proposals.add_typed(centre, hole, chosen)
    for other in others:
        proposals.add_model(other, chosen, gap)
    if typed or others:
        chosen = _touched(chosen, proposals.found)

    tell(Text("Checking the floors"), 0, 0)
    building = with_those_above(reading.building, chosen)
    with floor_executor(building.floors, jobs, None) as workers:
        run = check_reading(files, settings, reading, building, workers)
    studies = _floor_studies(run, chosen, proposals.found, holes, tell)
    return OpeningStudy(run, studies, proposals.unanswered)


def _touched(floors: Sequence[Floor], proposals: Sequence[Proposal]) -> list[Floor]:
    names = {proposal.floor for proposal in proposals}
    return [floor for floor in floors if floor.name in names]


def _floor_studies(
    run: Run,
    floors: Sequence[Floor],
    proposals: Sequence[Proposal],
    holes: Sequence[Hole],
    tell: Progress,
) -> list[FloorStudy]:
    """For each floor, a map for each size of hole and an answer to each of its proposals."""
    code, method, mesh = code_of(run.settings), run.settings.method, run.settings.analysis.mesh_size
    results, studies = {result.floor.name: result for result in run.outcome.floors}, []
    for done, floor in enumerate(floors):
        tell(Text("Trying the openings"), done, len(floors))
        result, own = results[floor.name], [p for p in proposals if p.floor == floor.name]
        openings = [Opening(f"proposed:{p.id}", p.outline) for p in own]
        answers = answer_openings(result, openings, code, method, mesh)
        maps = [opening_map(result, code, hole) for hole in holes]
        studies.append(FloorStudy(result, maps, list(zip(own, answers, strict=True))))
    return studies


def _named(
    floors: Sequence[Floor], names: Sequence[str], storeys: Mapping[str, str]
) -> list[Floor]:
    """By a floor's name, its storey's or its number from 1; with no names, all."""
    if not floors:
        raise InputError(Text("The model has no suspended concrete floor to make a hole in."))
    chosen = {each for name in names for each in _answering_to(name, floors, storeys)}
    return [floor for floor in floors if floor.name in chosen or not names]


def _answering_to(name: str, floors: Sequence[Floor], storeys: Mapping[str, str]) -> list[str]:
    wanted = name.strip().casefold()
    found = [
        floor.name
        for floor in floors
        if wanted in (floor.name.casefold(), storeys.get(floor.name, floor.name).casefold())
    ]
    found = found or [f.name for number, f in enumerate(floors, 1) if str(number) == wanted]
    if not found:
        known = ", ".join(f'"{floor.name}"' for floor in floors)
        raise InputError(
            Text('There is no floor "{name}". The floors are {known}.', name=name, known=known)
        )
    return found
