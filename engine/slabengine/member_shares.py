"""Columns, footings and stairs checked on an executor, while the caller does other work.

Workers are sent only the parts of the floors' results that these members need. A worker that
turns to any other part leaves that member to the caller, who has them all.
"""

import hashlib
import os
import pickle
from collections.abc import Callable, Iterator
from concurrent.futures import Executor, Future
from contextlib import contextmanager, suppress
from dataclasses import replace
from functools import partial
from typing import Any, NoReturn, Protocol

from slabengine.analysis.actions import Actions
from slabengine.codes.code import Code
from slabengine.columns.joints import check_joints
from slabengine.member_checks import PART_CHECKS, CheckedElsewhere, check_member
from slabengine.members import EarthquakeActions, LoadedBuilding
from slabengine.model import Building
from slabengine.model.building import MemberKind
from slabengine.pipeline import one_thread
from slabengine.results import BuildingResult, FloorResult, MemberResult

WHOLE_KINDS: tuple[MemberKind, ...] = ("footing", "stair", "roof")  # each goes to one worker
FEWEST_COLUMNS, MOST_SHARES = 40, 6  # in a share that repays its sending; in a building

_Task = Callable[..., list[MemberResult]]  # of a ``LoadedBuilding``, and more


class Shelf(Protocol):
    """Keeps what workers found from one run to the next."""

    def read(self, key: object) -> bytes | memoryview | None: ...

    def write(self, key: object, content: bytes) -> None: ...


class _Lacking(BaseException):
    """No ``Exception``, which the checks would report as a fault."""


class _NotSent:
    """Stands for a part of the results that a worker lacks."""

    def _lacking(self, *_: object) -> NoReturn:
        raise _Lacking

    __bool__ = __len__ = __iter__ = __getitem__ = __getattr__ = _lacking


_NOT_SENT: Any = _NotSent()


@contextmanager
def checking_members(
    executor: Executor | None,
    outcome: BuildingResult,
    building: Building,
    code: Code,
    earthquake: EarthquakeActions | None = None,
    shelf: Shelf | None = None,
) -> Iterator[CheckedElsewhere]:
    """Start the checks that need only the floors' forces. ``with_members`` collects them."""
    whole = [kind for kind in WHOLE_KINDS if any(part.kind == kind for part in building.parts)]
    shares = _column_shares(building)
    if executor is None or not (whole or shares):
        yield lambda kind: []
        return
    tasks = _Tasks(executor, _packed(outcome, building, code, earthquake), shelf)
    try:
        started = {kind: [tasks.start(_check_kind, kind)] for kind in whole}
        started["column"] = [tasks.start(_check_columns, index, shares) for index in range(shares)]
        yield lambda kind: [each for wait in started.get(kind, ()) for each in wait()]
    finally:
        tasks.cancel()


def _column_shares(building: Building) -> int:
    """Into how many tasks its columns are parted; none, if they are too few to be worth one."""
    columns = sum(member.kind == "column" for member in building.members)
    return min(columns // FEWEST_COLUMNS, os.cpu_count() or 1, MOST_SHARES)


class _Tasks:
    """A task's results depend on nothing but what it is sent, so that is their key on the shelf."""

    def __init__(self, executor: Executor, sent: bytes, shelf: Shelf | None) -> None:
        self._executor, self._sent, self._shelf = executor, sent, shelf
        self._digest, self._futures = hashlib.sha256(sent).hexdigest(), list[Future[bytes]]()

    def start(self, task: _Task, *arguments: object) -> Callable[[], list[MemberResult]]:
        """Returns the means to wait for its results."""
        key = self._digest, task.__name__, arguments
        if self._shelf and (kept := self._shelf.read(key)):
            return partial(pickle.loads, kept)
        self._futures.append(self._executor.submit(_run, task, self._sent, *arguments))
        return partial(self._results, key, self._futures[-1])

    def cancel(self) -> None:
        for future in self._futures:
            future.cancel()

    def _results(self, key: object, future: Future[bytes]) -> list[MemberResult]:
        results: list[MemberResult] = pickle.loads(future.result())
        kinds = {check.kind for each in results for check in each.checks}
        if self._shelf and "fault" not in kinds:  # which may be of this run alone
            self._shelf.write(key, future.result())
        return results


def _packed(
    outcome: BuildingResult, building: Building, code: Code, earthquake: EarthquakeActions | None
) -> bytes:
    """Pickled here, once for all the workers."""
    floors = {result.floor.name: _forces_of(result) for result in outcome.floors}
    if earthquake:
        earthquake = replace(earthquake, model=replace(earthquake.model, node_shapes=_NOT_SENT))
    return pickle.dumps(LoadedBuilding(building, code, floors, earthquake), pickle.HIGHEST_PROTOCOL)


def _forces_of(result: FloorResult) -> FloorResult:
    """A thirtieth of a flat plate's result. Its checks stay behind: a question may change them."""
    plate = _at_supports(result.plate)
    return replace(
        result,
        checks=_NOT_SENT,
        layout=_NOT_SENT,
        comparisons=_NOT_SENT,
        plate=plate,
        actions=plate if result.actions is result.plate else _at_supports(result.actions),
        bars=result.bars if result.floor.beams or not result.bars else _NOT_SENT,
    )


def _at_supports(actions: Actions | None) -> Actions | None:
    return actions and replace(actions, strips=_NOT_SENT, plate=_NOT_SENT, wings=_NOT_SENT)


@one_thread()
def _run(task: _Task, sent: bytes, *arguments: object) -> bytes:
    """Nothing if the task stops. The caller then meets the same fault, and reports it."""
    results = []
    with suppress(_Lacking, Exception):
        results = task(pickle.loads(sent), *arguments)
    return pickle.dumps(results, pickle.HIGHEST_PROTOCOL)


def _check_kind(structure: LoadedBuilding, kind: MemberKind) -> list[MemberResult]:
    return list(PART_CHECKS[kind](replace(structure, results=_NOT_SENT)))


def _check_columns(structure: LoadedBuilding, index: int, shares: int) -> list[MemberResult]:
    """One of some equal shares of the columns, then the joints at their heads."""
    columns = [each for each in structure.members if each.member.kind == "column"]
    first, last = (len(columns) * number // shares for number in (index, index + 1))
    for column in columns[first:last]:
        with suppress(_Lacking):
            structure.results.append(check_member(column))
    return [*structure.results, *check_joints(structure)]
