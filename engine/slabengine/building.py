"""Every floor of a building, once the loads that come down on it are known."""

from collections import defaultdict
from collections.abc import Callable, Iterator, Mapping, Sequence
from concurrent.futures import Executor, Future, as_completed
from typing import NamedTuple, Protocol

from slabengine.analysis.choice import DEFAULT_METHOD
from slabengine.checks.check import Status
from slabengine.codes import DEFAULT_CODE, get_code
from slabengine.codes.code import Code
from slabengine.identical_floors import copied_results, group_identical
from slabengine.member_checks import with_members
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
    takedown = Takedown(building)
    results: dict[str, FloorResult] = {}
    wanted = defaultdict(lambda: Thoroughness.WHOLE, thoroughness or {})

    def checked(floors: Sequence[Floor]) -> Iterator[FloorResult]:
        groups = group_identical(floors)
        jobs = [
            Job(group[0], code, method, mesh_size, max(wanted[each.name] for each in group))
            for group in groups
        ]
        return _with_copies(_solve(jobs, executor, store), groups)

    def finish(result: FloorResult) -> None:
        results[result.floor.name] = result
        if on_floor:
            on_floor(result)

    # The load from above changes no force in a floor that is tied to its supports, so a floor
    # waits for it only if one of them proves to be in tension.
    in_tension: list[FloorResult] = []
    with one_thread():
        for wave in _waves(building, takedown):
            for result in checked(_loaded(wave, takedown)):
                takedown.record(result)
                if _pulls_on_a_support(result):
                    in_tension.append(result)
                else:
                    finish(result)
    for result in in_tension:
        finish(held_down(result, code, takedown.stresses_from_above(result.floor, tied=True)))
    floors = tuple(results[floor.name] for floor in building.floors)
    outcome = BuildingResult(code.id, floors, takedown.ground())
    if not members:
        return outcome
    with checking_members(executor, outcome, building, code) as elsewhere:
        return with_members(outcome, building, code, elsewhere=elsewhere)


def _loaded(floors: Sequence[Floor], takedown: Takedown) -> list[Floor]:
    """The floors as they are analysed, with the loads from above."""
    return [prepared(takedown.loaded(floor)) for floor in floors]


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


def _solve(
    jobs: Sequence[Job], executor: Executor | None, store: Store | None
) -> Iterator[FloorResult]:
    """The results that the store has, then the others, which it is given.

    An executor gets the largest floors first, each as soon as the store proves to lack it.
    """
    if executor is None:
        for job in jobs:
            yield (store and store.load(job)) or _saved(job, check_prepared(*job), store)
        return
    kept, futures = [], dict[Future[FloorResult], Job]()
    try:
        for job in sorted(jobs, key=lambda job: -job.floor.outline.area):
            if result := store and store.load(job):
                kept.append(result)
            else:
                futures[executor.submit(check_prepared, *job)] = job
        yield from kept
        yield from (_saved(futures[each], each.result(), store) for each in as_completed(futures))
    finally:
        for future in futures:
            future.cancel()


def _saved(job: Job, result: FloorResult, store: Store | None) -> FloorResult:
    if store:
        store.save(job, result)
    return result
