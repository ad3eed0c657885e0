"""Columns, footings and stairs checked on an executor, while the caller does other work.

A task's results depend on nothing but the parcel that it is sent, which is their key on the shelf.
"""

import os
import pickle
from collections.abc import Callable, Iterator
from concurrent.futures import Executor, Future
from contextlib import contextmanager, suppress
from dataclasses import replace
from functools import partial
from typing import Protocol

from slabengine.codes.code import Code
from slabengine.columns.joints import check_joints
from slabengine.member_checks import PART_CHECKS, CheckedElsewhere, check_member
from slabengine.member_parcels import NOT_SENT, Lacking, Parcel, Parcels
from slabengine.members import EarthquakeActions, LoadedBuilding
from slabengine.model import Building
from slabengine.model.building import MemberKind
from slabengine.pipeline import one_thread
from slabengine.results import BuildingResult, MemberResult

WHOLE_KINDS: tuple[MemberKind, ...] = ("footing", "stair", "roof")  # each goes to one worker
FEWEST_COLUMNS, MOST_SHARES = 40, 6  # in a share that repays its sending; in a building
KEPT_COLUMNS = 120  # in a share that is kept until a floor near it or over it changes

_Task = Callable[..., list[MemberResult]]  # of a ``LoadedBuilding``, and one more argument


class Shelf(Protocol):
    """Keeps what workers found from one run to the next."""

    def read(self, key: object) -> bytes | memoryview | None: ...

    def write(self, key: object, content: bytes) -> None: ...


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
    shares = _share_count(building, kept=bool(shelf) and not earthquake)
    if executor is None or not (whole or shares):
        yield lambda kind: []
        return
    floors = {result.floor.name: result for result in outcome.floors}
    parcels, tasks = (
        Parcels(LoadedBuilding(building, code, floors, earthquake)),
        _Tasks(executor, shelf),
    )
    try:
        started = {kind: [tasks.start(_check_kind, parcels.whole, kind)] for kind in whole}
        started["column"] = [
            tasks.start(_check_columns, parcels.around(rows), rows)
            for rows in _column_shares(parcels.structure, shares)
        ]
        yield lambda kind: [each for wait in started.get(kind, ()) for each in wait()]
    finally:
        tasks.cancel()


def _share_count(building: Building, kept: bool) -> int:
    """Into how many tasks its columns are parted; none, if they are too few to be worth one."""
    columns = sum(member.kind == "column" for member in building.members)
    for_workers = min(columns // FEWEST_COLUMNS, os.cpu_count() or 1, MOST_SHARES)
    return max(for_workers, columns // KEPT_COLUMNS if kept else 0)


def _column_shares(structure: LoadedBuilding, count: int) -> list[list[int]]:
    """The columns' rows among the members, from the lowest, in equal shares."""
    try:
        members = [each.member for each in structure.members] if count else []
    except Exception:  # the caller meets the same fault, and reports it
        return []
    rows = [row for row, member in enumerate(members) if member.kind == "column"]
    rows.sort(key=lambda row: members[row].top)
    shares = (rows[len(rows) * n // count : len(rows) * (n + 1) // count] for n in range(count))
    return [share for share in shares if share]


class _Tasks:
    def __init__(self, executor: Executor, shelf: Shelf | None) -> None:
        self._executor, self._shelf, self._futures = executor, shelf, list[Future[bytes]]()

    def start(
        self, task: _Task, parcel: Parcel, argument: object
    ) -> Callable[[], list[MemberResult]]:
        """Returns the means to wait for its results."""
        key = parcel.digest(), task.__name__, argument
        if self._shelf and (kept := self._shelf.read(key)):
            return partial(pickle.loads, kept)
        self._futures.append(self._executor.submit(_run, task, parcel, argument))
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


@one_thread()
def _run(task: _Task, parcel: Parcel, argument: object) -> bytes:
    """Nothing if the task stops. The caller then meets the same fault, and reports it."""
    results = []
    with suppress(Lacking, Exception):
        results = task(parcel.opened(), argument)
    return pickle.dumps(results, pickle.HIGHEST_PROTOCOL)


def _check_kind(structure: LoadedBuilding, kind: MemberKind) -> list[MemberResult]:
    return list(PART_CHECKS[kind](replace(structure, results=NOT_SENT)))


def _check_columns(structure: LoadedBuilding, rows: list[int]) -> list[MemberResult]:
    """Some of the columns, then the joints at their heads."""
    columns = []
    for row in rows:
        with suppress(Lacking):
            columns.append(check_member(structure.members[row]))
    return [*columns, *check_joints(structure, columns)]
