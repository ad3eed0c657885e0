"""Columns, footings and stairs checked on an executor, while the caller does other work.

A share's results depend on nothing but what it is sent, which is their key on the shelf.
"""

import os
import pickle
from bisect import bisect_left
from collections.abc import Iterator
from concurrent.futures import Executor, Future
from contextlib import contextmanager, suppress
from dataclasses import replace
from itertools import pairwise
from typing import NamedTuple, Protocol

from slabengine.codes.code import Code
from slabengine.columns.joints import check_joints
from slabengine.member_checks import PART_CHECKS, check_member, check_structure
from slabengine.member_parcels import Lacking, Parcel, Parcels
from slabengine.members import EarthquakeActions, LoadedBuilding
from slabengine.model import Building
from slabengine.model.building import MemberKind
from slabengine.pipeline import one_thread
from slabengine.results import BuildingResult, MemberResult

FEWEST_COLUMNS, MOST_SHARES = 40, 6  # in a share that repays its sending; in a building
KEPT_COLUMNS = 120  # in a share that is kept until a floor near it or over it changes


class Shelf(Protocol):
    """Keeps what workers found from one run to the next."""

    def read(self, key: object) -> bytes | memoryview | None: ...

    def write(self, key: object, content: bytes) -> None: ...


class MemberShare(NamedTuple):
    """One task of a worker: some columns with their joints, or all the members of another kind."""

    kind: MemberKind
    parcel: Parcel
    rows: tuple[int, ...] = ()  # of the columns, among the members

    def key(self) -> object:
        return self.kind, self.parcel.digest(), self.rows


class MemberChecks:
    """The members of a building, some of which workers or the shelf may give."""

    def __init__(self, structure: LoadedBuilding, shelf: Shelf | None) -> None:
        self._structure, self._shelf = structure, shelf
        self._kept: list[tuple[MemberShare, bytes | memoryview]] = []
        self._sent: list[tuple[MemberShare, Future[bytes]]] = []

    def start(self, executor: Executor) -> None:
        for share in _shares(self._structure, kept=bool(self._shelf)):
            if self._shelf and (kept := self._shelf.read(share.key())):
                self._kept.append((share, kept))
            else:
                self._sent.append((share, executor.submit(_check_share, share)))

    def done(self, kind: MemberKind) -> list[MemberResult]:
        """Wait for the shares of a kind."""
        kept = [pickle.loads(content) for share, content in self._kept if share.kind == kind]
        sent = [self._received(share, each) for share, each in self._sent if share.kind == kind]
        return [result for results in (*kept, *sent) for result in results]

    def added_to(self, outcome: BuildingResult) -> BuildingResult:
        """The outcome with all its members. A question may meanwhile have changed its checks."""
        self._structure.floors.update((result.floor.name, result) for result in outcome.floors)
        return replace(outcome, members=check_structure(self._structure, self.done))

    def cancel(self) -> None:
        for _, future in self._sent:
            future.cancel()

    def _received(self, share: MemberShare, future: Future[bytes]) -> list[MemberResult]:
        results: list[MemberResult] = pickle.loads(future.result())
        kinds = {check.kind for each in results for check in each.checks}
        if self._shelf and "fault" not in kinds:  # which may be of this run alone
            self._shelf.write(share.key(), future.result())
        return results


@contextmanager
def checking_members(
    executor: Executor | None,
    outcome: BuildingResult,
    building: Building,
    code: Code,
    earthquake: EarthquakeActions | None = None,
    shelf: Shelf | None = None,
) -> Iterator[MemberChecks]:
    """Start the checks that need only the floors' forces."""
    floors = {result.floor.name: result for result in outcome.floors}
    checks = MemberChecks(LoadedBuilding(building, code, floors, earthquake), shelf)
    try:
        if executor:
            checks.start(executor)
        yield checks
    finally:
        checks.cancel()


def _shares(structure: LoadedBuilding, kept: bool) -> Iterator[MemberShare]:
    """Footings first, since they may take the longest; the columns from the lowest."""
    try:
        members = [each.member for each in structure.members]
    except Exception:  # the caller meets the same fault, and reports it
        return
    parcels, kinds = Parcels(structure), {part.kind for part in structure.building.parts}
    if "footing" in kinds:
        yield MemberShare("footing", parcels.whole)
    columns = [row for row, member in enumerate(members) if member.kind == "column"]
    columns.sort(key=lambda row: members[row].top)
    count = _share_count(len(columns), kept and not structure.earthquake)
    for first, end in pairwise(_cuts([members[row].top for row in columns], count)):
        yield MemberShare("column", parcels.around(columns[first:end]), tuple(columns[first:end]))
    for kind in ("stair", "roof"):
        if kind in kinds:
            yield MemberShare(kind, parcels.bare)


def _share_count(columns: int, kept: bool) -> int:
    """Into how many shares the columns are parted; none, if they are too few to be worth one."""
    for_workers = min(columns // FEWEST_COLUMNS, os.cpu_count() or 1, MOST_SHARES)
    return max(for_workers, columns // KEPT_COLUMNS if kept else 0)


def _cuts(tops: list[float], count: int) -> Iterator[int]:
    """Where equal shares begin, then the end. One begins with a storey if that is near, since a
    storey's stability is worked out in every share that has a part of it."""
    for number in range(count):
        even = len(tops) * number // count
        storey = bisect_left(tops, tops[even])
        yield storey if even - storey < len(tops) / count / 3 else even
    yield len(tops)


@one_thread()
def _check_share(share: MemberShare) -> bytes:
    """No results if it stops. The caller then meets the same fault, and reports it."""
    results = []
    with suppress(Lacking, Exception):
        structure = share.parcel.opened()
        if share.kind == "column":
            results = _check_columns(structure, share.rows)
        else:
            results = list(PART_CHECKS[share.kind](structure))
    return pickle.dumps(results, pickle.HIGHEST_PROTOCOL)


def _check_columns(structure: LoadedBuilding, rows: tuple[int, ...]) -> list[MemberResult]:
    """Some of the columns, then the joints at their heads."""
    columns = []
    for row in rows:
        with suppress(Lacking):
            columns.append(check_member(structure.members[row]))
    return [*columns, *check_joints(structure, columns)]
