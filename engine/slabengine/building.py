"""Every floor of a building, once the loads that come down on it are known."""

from collections.abc import Callable, Iterator, Mapping, Sequence
from concurrent.futures import Executor, Future, as_completed
from contextlib import closing
from dataclasses import dataclass, field
from itertools import chain
from typing import NamedTuple, Protocol

from slabengine.analysis.choice import DEFAULT_METHOD
from slabengine.checks.check import Status
from slabengine.codes import DEFAULT_CODE, get_code
from slabengine.codes.code import Code
from slabengine.identical_floors import copied_results, group_identical
from slabengine.member_shares import checking_members
from slabengine.model import Building, Floor
from slabengine.pipeline import Thoroughness, check_prepared, held_down, one_thread, prepared
from slabengine.results import BuildingResult, FloorResult
from slabengine.takedown import Takedown


class Job(NamedTuple):
    """The arguments of ``check_prepared``: all that a floor's result depends on."""

    floor: Floor
    code: Code
    method: str
    mesh_size: float | None
    thoroughness: Thoroughness = Thoroughness.WHOLE


class Store(Protocol):
    """Keeps results from one run to the next."""

    def load(self, job: Job) -> FloorResult | None: ...

    def save(self, job: Job, result: FloorResult) -> None: ...


def check_building(
    building: Building,
    code: Code | str = DEFAULT_CODE,
    method: str = DEFAULT_METHOD,
    mesh_size: float | None = None,
    *,
    executor: Executor | None = None,
    store: Store | None = None,
    on_floor: Callable[[FloorResult], None] | None = None,
    thoroughness: Mapping[str, Thoroughness] | None = None,
    members: bool = True,
) -> BuildingResult:
    """Check all floors, here or on an ``executor``; ``on_floor`` hears of each as it ends.

    The results are the same with any executor and any store. ``thoroughness`` names the floors
    of which less than the whole is wanted.
    The other ``members`` are checked for gravity; ``with_members`` adds an earthquake.
    """
    code = get_code(code) if isinstance(code, str) else code
    with closing(FloorSolver(code, method, mesh_size, executor, store)) as solver:
        outcome = FloorChecks(building, solver, thoroughness).finish(on_floor)
    if not members:
        return outcome
    with checking_members(executor, outcome, building, code) as checks:
        return checks.added_to(outcome)


@dataclass(frozen=True)
class FloorSolver:
    """Solves floors under one code, method and mesh, unless the store has them."""

    code: Code
    method: str
    mesh_size: float | None
    executor: Executor | None
    store: Store | None
    pending: dict[Future[FloorResult], Job] = field(default_factory=dict)  # on the executor

    def start(
        self, floors: Sequence[Floor], wanted: Mapping[str, Thoroughness]
    ) -> Iterator[FloorResult]:
        """The executor starts at once. Without one, floors are solved as they are asked for."""
        groups = group_identical(floors)
        jobs = [self._job(group, wanted) for group in groups]
        if self.executor is None:
            return _with_copies(map(self._solved, jobs), groups)
        kept, futures = [], []
        # The largest first, each as soon as the store proves to lack it.
        for job in sorted(jobs, key=lambda job: -job.floor.outline.area):
            if result := self.store and self.store.load(job):
                kept.append(result)
            else:
                futures.append(self.executor.submit(check_prepared, *job))
                self.pending[futures[-1]] = job
        return _with_copies(chain(kept, self._as_completed(futures)), groups)

    def close(self) -> None:
        """Leave nothing waiting on the executor."""
        for future in self.pending:
            future.cancel()

    def _job(self, group: Sequence[Floor], wanted: Mapping[str, Thoroughness]) -> Job:
        thoroughness = max(wanted.get(each.name, Thoroughness.WHOLE) for each in group)
        return Job(group[0], self.code, self.method, self.mesh_size, thoroughness)

    def _solved(self, job: Job) -> FloorResult:
        return (self.store and self.store.load(job)) or self._saved(job, check_prepared(*job))

    def _as_completed(self, futures: list[Future[FloorResult]]) -> Iterator[FloorResult]:
        for future in as_completed(futures):
            yield self._saved(self.pending.pop(future), future.result())

    def _saved(self, job: Job, result: FloorResult) -> FloorResult:
        if self.store:
            self.store.save(job, result)
        return result


class FloorChecks:
    """The floors of a building. Those that wait for no other are started at once."""

    def __init__(
        self,
        building: Building,
        solver: FloorSolver,
        thoroughness: Mapping[str, Thoroughness] | None = None,
    ) -> None:
        self._building, self._solver, self._wanted = building, solver, thoroughness or {}
        self._takedown = Takedown(building)
        waves = map(self._start, _waves(building, self._takedown))
        # A later wave starts when all the results before it have been taken.
        self._results = chain(next(waves, ()), chain.from_iterable(waves))

    @one_thread()
    def finish(self, on_floor: Callable[[FloorResult], None] | None = None) -> BuildingResult:
        """Wait for every floor; ``on_floor`` hears of each as it ends."""
        results = {}
        for result in self._held_down():
            results[result.floor.name] = result
            if on_floor:
                on_floor(result)
        floors = tuple(results[floor.name] for floor in self._building.floors)
        return BuildingResult(self._solver.code.id, floors, self._takedown.ground())

    @one_thread()
    def _start(self, floors: Sequence[Floor]) -> Iterator[FloorResult]:
        loaded = [prepared(self._takedown.loaded(floor)) for floor in floors]
        return self._solver.start(loaded, self._wanted)

    def _held_down(self) -> Iterator[FloorResult]:
        """The load from above changes no force in a floor that is tied to its supports, so a floor
        waits for it only if one of them proves to be in tension."""
        in_tension = []
        for result in self._results:
            self._takedown.record(result)
            if _pulls_on_a_support(result):
                in_tension.append(result)
            else:
                yield result
        for result in in_tension:
            stresses = self._takedown.stresses_from_above(result.floor, tied=True)
            yield held_down(result, self._solver.code, stresses)


def _with_copies(solved: Iterator[FloorResult], groups: list[list[Floor]]) -> Iterator[FloorResult]:
    """The result of each group's first floor, then a copy for each of the others."""
    identical = {first.name: others for first, *others in groups}
    for result in solved:
        yield result
        yield from copied_results(result, identical[result.floor.name])


def _pulls_on_a_support(result: FloorResult) -> bool:
    tied = {member.id for member in result.floor.supports if member.tied}
    return any(
        check.kind == "uplift" and check.status != Status.PASS and check.elements[0] in tied
        for check in result.checks
    )


def _waves(building: Building, takedown: Takedown) -> Iterator[list[Floor]]:
    """Floors from the top down, in batches that wait only for earlier batches."""
    waiting = {floor.name: floor for floor in reversed(building.floors)}
    above = {name: takedown.waits_for(floor) for name, floor in waiting.items()}
    while waiting:
        ready = [name for name in waiting if above[name].isdisjoint(waiting)]
        # Floors that bear on each other would wait for ever; the highest goes first, with a doubt.
        yield [waiting.pop(name) for name in ready or list(waiting)[:1]]
