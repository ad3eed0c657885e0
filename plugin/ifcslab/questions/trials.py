"""Reads a model another way, and checks again only the floors that this may change."""

import hashlib
from collections.abc import Callable, Collection, Iterable, Iterator, Sequence
from dataclasses import dataclass, field, replace
from itertools import chain

import shapely
from shapely.geometry.base import BaseGeometry

from ifcslab.applying.places import world_outline
from ifcslab.errors import InputError
from ifcslab.reading.reading import DoubtfulReading, Override, PossibleAnswer, Reading
from slabengine.building import FloorChecks, FloorSolver, Job, Store
from slabengine.checks.check import Check, Status
from slabengine.identical_floors import DIGITS, spelled_out
from slabengine.model import Building, Floor
from slabengine.pipeline import Thoroughness
from slabengine.results import BuildingResult, FloorResult
from slabengine.takedown import Takedown

# A failure this bad and this far in plan from every doubtful element stays under any reading.
SURE_FAILURE, OUT_OF_REACH = 1.25, 10.0
SAME_LEVEL = 1.0  # metres between two readings of one floor, or a floor and a support's top
SOME_AREA = 0.01  # square metres
# More new slab than both of these is asked about unchecked: square metres, and a share of the rest.
MOST_NEW_AREA, MOST_NEW_SHARE = 300.0, 0.5


class RunMemory:
    """This run's results, looked up before the user's cache. For one code, method and mesh."""

    def __init__(self, cache: Store | None) -> None:
        self._cache = cache
        self._results: dict[bytes, tuple[Thoroughness, FloorResult]] = {}

    def load(self, job: Job) -> FloorResult | None:
        kept = self._results.get(_digest(job.floor))
        if kept and kept[0] >= job.thoroughness:
            return kept[1]
        return self._cache.load(job) if self._cache else None

    def save(self, job: Job, result: FloorResult) -> None:
        never_stopped = job.thoroughness == Thoroughness.STATUS and result.status != Status.FAIL
        reached = Thoroughness.WHOLE if never_stopped else job.thoroughness
        self._results[_digest(job.floor)] = reached, result
        if self._cache:
            self._cache.save(job, result)

    def remember(self, results: Iterable[FloorResult]) -> None:
        """Keep results that never passed through ``save``: identical floors, and cached ones."""
        self._results |= {_digest(each.floor): (Thoroughness.WHOLE, each) for each in results}


def _digest(floor: Floor) -> bytes:
    """A hash of all that a floor's verdict depends on."""
    return hashlib.sha256(spelled_out(replace(floor, assumptions=()), DIGITS).encode()).digest()


@dataclass(eq=False)
class AnswerTrial:
    """What one answer that was not taken makes of the floors."""

    doubtful: DoubtfulReading
    answer: PossibleAnswer
    # By the name of a floor as it was read: the floors that it becomes; none if it vanishes.
    becomes: dict[str, list[FloorResult]] = field(default_factory=dict)
    appearing: list[FloorResult] = field(default_factory=list)
    new_area: float = 0.0  # of slab that it adds, where that is too much to check on trial
    under_new_slab: set[str] = field(default_factory=set)  # floors that wait for it, or join it
    ruled_out: bool = False  # the settings do not fit the model that it gives


@dataclass(frozen=True)
class Trials:
    """A checked building, with the means to read it again and to check that."""

    reading: Reading
    outcome: BuildingResult  # of all its floors, or of some
    read: Callable[[Sequence[Override]], Reading]
    solver: FloorSolver

    def run(self) -> list[AnswerTrial]:
        """One for each answer that was not taken."""
        trials = [
            AnswerTrial(doubtful, answer)
            for doubtful in self.reading.doubtful
            for answer in doubtful.answers
            if not answer.taken
        ]
        batches = _batches(trial for trial in trials if self._may_matter(trial))
        # All are started before any is waited for, so that workers have floors enough.
        for finish in [finish for batch in batches for finish in self._start(batch)]:
            finish()
        return trials

    def _may_matter(self, trial: AnswerTrial) -> bool:
        adds_floors = any("made_of" in override.values for override in trial.answer.overrides)
        touched = (r for r in self.outcome.floors if r.floor.name in trial.doubtful.floors)
        return adds_floors or not all(self._fails_anyway(result, trial) for result in touched)

    def _fails_anyway(self, result: FloorResult, trial: AnswerTrial) -> bool:
        floor = result.floor
        infos = (self.reading.elements[name] for name in trial.doubtful.elements)
        at_or_over = [
            info.plan
            for info in infos
            if info.bounds and info.bounds[5] > floor.elevation - 2 * SAME_LEVEL
        ]
        places = (_place(check, floor) for check in result.checks if _surely_fails(check))
        return any(not shapely.dwithin(place, at_or_over, OUT_OF_REACH).any() for place in places)

    def _start(self, batch: list[AnswerTrial]) -> list[Callable[[], None]]:
        """Read the model with a batch's answers. Returns what is left to do."""
        try:
            other = self.read([each for trial in batch for each in trial.answer.overrides])
        except InputError:
            if len(batch) > 1:
                return [finish for trial in batch for finish in self._start([trial])]
            batch[0].ruled_out = True
            return []
        return [self._compare(other.building, batch)]

    def _compare(self, other: Building, batch: list[AnswerTrial]) -> Callable[[], None]:
        """Start on the building that a batch gives. The rest tells each trial of its floors."""
        large = self._large_additions(other)
        new = []
        for floor in other.floors:
            if floor.name in large:
                self._owner(floor, batch).new_area += large[floor.name]
            elif not _counterparts(floor, self.reading.building.floors):
                new.append(floor)
        becomes = self._to_check(other, batch, large)
        wanted = [*new, *chain.from_iterable(becomes.values())]
        results = self._check(other, wanted, [*new, *self._wanted_whole(becomes)])

        def finish() -> None:
            checked = {result.floor.name: result for result in results()}
            for (trial, name), floors in becomes.items():
                trial.becomes[name] = [checked[each.name] for each in floors]
            for floor in new:
                self._owner(floor, batch).appearing.append(checked[floor.name])

        return finish

    def _wanted_whole(self, becomes: dict[tuple[AnswerTrial, str], list[Floor]]) -> Iterator[Floor]:
        """The counterparts of the floors that do not fail. A floor that fails either way is not
        asked about, so for the others one failure tells enough."""
        failing = {each.floor.name for each in self.outcome.floors if each.status == Status.FAIL}
        for (_, name), floors in becomes.items():
            if name not in failing:
                yield from floors

    def _to_check(
        self, other: Building, batch: list[AnswerTrial], large: Collection[str]
    ) -> dict[tuple[AnswerTrial, str], list[Floor]]:
        """The counterparts of each floor whose verdict is open, by its trial and its name."""
        becomes = {}
        for result in self.outcome.floors:
            trial, floors = (
                self._owner(result.floor, batch),
                _counterparts(result.floor, other.floors),
            )
            if self._fails_anyway(result, trial):
                continue
            if large and any(each.name in large for each in with_those_above(other, floors).floors):
                trial.under_new_slab.add(result.floor.name)
            else:
                becomes[trial, result.floor.name] = floors
        return becomes

    def _large_additions(self, other: Building) -> dict[str, float]:
        """The area that each floor gains; none if all of it is little enough to check."""
        known = self.reading.building.floors
        gains = {
            floor.name: floor.outline.area
            - sum(x.outline.area for x in _counterparts(floor, known))
            for floor in other.floors
            if not floor.refusal
        }
        gains = {name: gain for name, gain in gains.items() if gain > SOME_AREA}
        most = max(MOST_NEW_AREA, MOST_NEW_SHARE * sum(floor.outline.area for floor in known))
        return gains if sum(gains.values()) > most else {}

    def _owner(self, floor: Floor, batch: list[AnswerTrial]) -> AnswerTrial:
        """The trial that a change in a floor is due to: the one that touches it, or the nearest."""
        outline = world_outline(floor)

        def remoteness(trial: AnswerTrial) -> tuple[bool, bool, float]:
            doubtful = trial.doubtful
            infos = (self.reading.elements[name] for name in doubtful.elements)
            gaps = (
                outline.distance(info.plan) + abs(info.bounds[5] - floor.elevation)
                for info in infos
                if info.plan and info.bounds
            )
            other_slabs = set(floor.slab_ids).isdisjoint(doubtful.elements)
            return other_slabs, floor.name not in doubtful.floors, min(gaps, default=0.0)

        return min(batch, key=remoteness) if batch[1:] else batch[0]

    def _check(
        self, building: Building, floors: Sequence[Floor], whole: Sequence[Floor]
    ) -> Callable[[], Sequence[FloorResult]]:
        """Start some floors, and return the means to wait for them.

        Only those that are wanted ``whole`` are checked on past a failure. Those that merely
        load them are only analysed. One that lifts needs the weight of all that is over it.
        """
        thoroughness = {floor.name: Thoroughness.REACTIONS for floor in building.floors}
        thoroughness |= {floor.name: Thoroughness.STATUS for floor in floors}
        thoroughness |= {floor.name: Thoroughness.WHOLE for floor in whole}
        started = FloorChecks(with_those_above(building, floors), self.solver, thoroughness)

        def results() -> Sequence[FloorResult]:
            found = started.finish().floors
            if not any(map(_lifts, found)):
                return found
            lowest = min(floor.elevation for floor in floors)
            higher = [floor for floor in building.floors if floor.elevation > lowest]
            more = with_those_above(building, [*floors, *higher])
            return FloorChecks(more, self.solver, thoroughness).finish().floors

        return results


def _lifts(result: FloorResult) -> bool:
    return any(check.kind == "uplift" and check.status != Status.PASS for check in result.checks)


def _batches(trials: Iterable[AnswerTrial]) -> Iterator[list[AnswerTrial]]:
    """Trials that share no floor and no element can be made in one reading."""
    batches: list[tuple[set[str], list[AnswerTrial]]] = []
    for trial in trials:
        own = {*trial.doubtful.floors, *trial.doubtful.elements}
        for used, batch in batches:
            if used.isdisjoint(own):
                used |= own
                batch.append(trial)
                break
        else:
            batches.append((own, [trial]))
    return (batch for _, batch in batches)


def _surely_fails(check: Check) -> bool:
    return check.status == Status.FAIL and (check.ratio or 0.0) >= SURE_FAILURE


def _place(check: Check, floor: Floor) -> BaseGeometry:
    """Where a check is in the world; the whole floor, if it has no place."""
    shape = check.shape or (shapely.Point(check.at) if check.at else floor.outline)
    return in_world(shape, floor)


def in_world(shape: BaseGeometry, floor: Floor) -> BaseGeometry:
    to_world: Callable = floor.placement.to_world  # it works on arrays too
    return shapely.transform(shape, to_world, interleaved=False)


def _counterparts(floor: Floor, others: Sequence[Floor]) -> list[Floor]:
    """The floors of another reading that hold a part of this one."""
    slabs, outline = set(floor.slab_ids), world_outline(floor)
    return [
        other
        for other in others
        if not slabs.isdisjoint(other.slab_ids)
        and abs(other.elevation - floor.elevation) < SAME_LEVEL
        and outline.intersection(world_outline(other)).area > SOME_AREA
    ]


def with_those_above(building: Building, floors: Iterable[Floor]) -> Building:
    """Some floors, and those whose loads come down on them."""
    takedown, by_name = Takedown(building), {floor.name: floor for floor in building.floors}
    needed, pending = set(), [floor.name for floor in floors]
    while pending:
        if (name := pending.pop()) not in needed:
            needed.add(name)
            pending += takedown.waits_for(by_name[name])
    return replace(building, floors=tuple(f for f in building.floors if f.name in needed))
