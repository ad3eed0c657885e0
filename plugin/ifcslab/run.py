"""The main job: open, read, apply the settings, check."""

from __future__ import annotations

import os
from collections.abc import Callable, Iterator, Mapping, Sequence
from concurrent.futures import Executor
from contextlib import closing, contextmanager
from dataclasses import dataclass, replace
from functools import cached_property, partial
from itertools import combinations
from typing import TYPE_CHECKING, Any, TypeAlias

from ifcslab.applying import apply_settings, bar_modes, code_of
from ifcslab.applying.earthquake import earthquake_of, shaken
from ifcslab.applying.supports import with_stated_supports
from ifcslab.cache import FloorCache, user_cache
from ifcslab.errors import InputError
from ifcslab.questions.answers import entry_of
from ifcslab.questions.asking import ask
from ifcslab.questions.trials import RunMemory, Trials
from ifcslab.reading.bars import with_modelled_bars
from ifcslab.reading.building import read_building
from ifcslab.reading.entities.bodies import kept_solids
from ifcslab.reading.files import ModelFile, as_one_building, open_model, with_file_notes
from ifcslab.reading.reading import Override, Reading
from ifcslab.results import Results, build_results
from ifcslab.results.build import Recorded, record_floor
from ifcslab.results.questions import Question
from ifcslab.settings import Settings, SettingsSource, load_settings
from ifcslab.settings.schema import ElementOverride
from ifcslab.workers import floor_executor, head_start
from slabengine.building import FloorChecks, FloorSolver
from slabengine.member_shares import checking_members
from slabengine.model import Building
from slabengine.results import BuildingResult, FloorResult
from slabengine.text import Text

if TYPE_CHECKING:
    import ifcopenshell

    from slabengine.earthquake import EarthquakeResult

    Model: TypeAlias = str | os.PathLike[str] | ifcopenshell.file

Progress = Callable[[Text, int, int], None]  # what is being done, floors done, floors in all


@dataclass(frozen=True, eq=False)
class Run:
    """A checked building, with everything that the outputs are made from."""

    files: tuple[ModelFile, ...]
    settings: Settings
    reading: Reading
    outcome: BuildingResult
    recorded: Mapping[FloorResult, Recorded] | None = None  # made while workers were still busy
    questions: tuple[Question, ...] = ()
    earthquake: EarthquakeResult | None = None  # with ``[lateral]``

    @property
    def ifc_files(self) -> list[ifcopenshell.file]:
        return [file.ifc for file in self.files]

    @cached_property
    def results(self) -> Results:
        """The content of results.json."""
        names = [file.name for file in self.files]
        accepted = [entry.model_dump() for entry in self.settings.accepted]
        return build_results(
            self.reading,
            self.outcome,
            names,
            self.recorded,
            self.questions,
            accepted,
            self.earthquake,
        )


def open_models(model: Model | Sequence[Model]) -> tuple[ModelFile, ...]:
    """One model, or several that make up one building."""
    files = tuple(map(open_model, model if isinstance(model, list | tuple) else [model]))
    if not files:
        raise InputError(Text("No model was given."))
    for first, second in combinations(files, 2):
        if first.ifc is second.ifc or (
            first.path and second.path and first.path.samefile(second.path)
        ):
            raise InputError(Text("The model {file} is given twice.", file=second.name))
    return as_one_building(files)


def read_models(files: Sequence[ModelFile], settings: Settings) -> Reading:
    """The floors of opened models, with the settings' loads and any given bars."""
    ifc_files = [file.ifc for file in files]
    reading = with_stated_supports(read_building(ifc_files, settings), settings)
    reading = apply_settings(reading, ifc_files, settings)
    reading = with_modelled_bars(reading, ifc_files, bar_modes(reading, settings))
    return with_file_notes(reading, files)


def run_check(
    model: Model | Sequence[Model], settings: SettingsSource = None, **options: Any
) -> Run:
    """Check a model, with the options of ``checking``."""
    with checking(model, settings, **options) as (run, _):
        return run


@contextmanager
def checking(
    model: Model | Sequence[Model],
    settings: SettingsSource = None,
    *,
    code: str | None = None,
    method: str | None = None,
    jobs: int | None = 1,
    executor: Executor | None = None,
    cache: bool = False,
    progress: Progress | None = None,
) -> Iterator[tuple[Run, Executor | None]]:
    """A checked model, and the workers that checked it, which last until the block ends.

    Floors run on the ``executor``, or in ``jobs`` processes (``None``: as many as are of use).
    With ``cache``, floors that an earlier run checked come from the user's cache folder.
    Raises ``InputError`` when the model or the settings are unusable.
    """
    tell = progress or (lambda *_: None)
    settings = load_settings(settings, code=code, method=method)
    tell(Text("Opening the model"), 0, 0)
    files = open_models(model)
    with head_start([file.ifc for file in files], jobs, executor) as started, kept_solids():
        tell(Text("Finding the floors"), 0, 0)
        reading = read_models(files, settings)
        with floor_executor(reading.building.floors, jobs, started) as workers:
            store = user_cache() if cache else None
            yield check_reading(files, settings, reading, None, workers, store, tell), workers


def check_reading(
    files: tuple[ModelFile, ...],
    settings: Settings,
    reading: Reading,
    part: Building | None = None,
    workers: Executor | None = None,
    store: FloorCache | None = None,
    progress: Progress | None = None,
) -> Run:
    """Check the building that was read, or a ``part`` of it, then try its doubtful readings."""
    tell = progress or (lambda *_: None)
    if settings.lateral:
        tell(Text("Analysing the earthquake"), 0, 0)
    earthquake = earthquake_of(reading.building, settings)
    reading = replace(reading, building=shaken(reading.building, earthquake))
    building = shaken(part, earthquake) if part else reading.building
    memory, done = RunMemory(store), dict[FloorResult, Recorded]()
    record = partial(store.derived, record_floor) if store else record_floor

    def on_floor(result: FloorResult) -> None:
        done[result] = record(result, reading.storeys.get(result.floor.name, ""))
        tell(Text("Checking the floors"), len(done), len(building.floors))

    def read_again(overrides: Sequence[Override]) -> Reading:
        tell(Text("Trying other readings"), 0, 0)
        entries = [ElementOverride.model_validate(entry_of(each)) for each in overrides]
        answered = settings.model_copy(update={"elements": (*settings.elements, *entries)})
        other = read_models(files, answered)
        return replace(other, building=shaken(other.building, earthquake))

    tell(Text("Checking the floors"), 0, len(building.floors))
    code, kept = code_of(settings), memory if reading.doubtful else store
    members = building, code, earthquake.actions if earthquake else None
    solver = FloorSolver(code, settings.method, settings.analysis.mesh_size, workers, kept)
    with closing(solver):
        outcome = FloorChecks(building, solver).finish(on_floor)
        memory.remember(outcome.floors if reading.doubtful else ())
        # A part lacks the floors that load its members. Those of a whole overlap with the trials.
        with checking_members(None if part else workers, outcome, *members, store) as checks:
            noted, outcome, questions = ask(Trials(reading, outcome, read_again, solver), settings)
            tell(Text("Checking the other members"), 0, 0)
            if part is None:
                outcome = checks.added_to(outcome)
    reading = replace(noted, building=building)
    return Run(files, settings, reading, outcome, done, questions, earthquake)
