"""Columns, footings and stairs checked on an executor, while the caller does other work.

Workers are sent only the parts of the floors' results that these members need. A worker that
turns to any other part leaves that member to the caller, who has them all.
"""

import os
import pickle
from collections.abc import Iterator
from concurrent.futures import Executor, Future
from contextlib import contextmanager, suppress
from dataclasses import replace
from typing import Any, NoReturn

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
) -> Iterator[CheckedElsewhere]:
    """Start the checks that need only the floors' forces. ``with_members`` collects them."""
    whole = [kind for kind in WHOLE_KINDS if any(part.kind == kind for part in building.parts)]
    columns = sum(member.kind == "column" for member in building.members)
    shares = min(columns // FEWEST_COLUMNS, os.cpu_count() or 1, MOST_SHARES)
    futures: dict[MemberKind, list[Future[list[MemberResult]]]] = {}
    try:
        if executor and (whole or shares):
            sent = _packed(outcome, building, code, earthquake)
            futures |= {kind: [executor.submit(_check_kind, sent, kind)] for kind in whole}
            futures["column"] = [
                executor.submit(_check_columns, sent, index, shares) for index in range(shares)
            ]
        yield lambda kind: [each for share in futures.get(kind, ()) for each in share.result()]
    finally:
        for future in (each for own in futures.values() for each in own):
            future.cancel()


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
def _check_kind(sent: bytes, kind: MemberKind) -> list[MemberResult]:
    with suppress(_Lacking, Exception):  # the caller meets the same fault, and reports it
        return list(PART_CHECKS[kind](replace(pickle.loads(sent), results=_NOT_SENT)))
    return []


@one_thread()
def _check_columns(sent: bytes, index: int, shares: int) -> list[MemberResult]:
    """One of some equal shares of the columns, then the joints at their heads."""
    with suppress(_Lacking, Exception):
        structure: LoadedBuilding = pickle.loads(sent)
        columns = [each for each in structure.members if each.member.kind == "column"]
        first, last = (len(columns) * number // shares for number in (index, index + 1))
        for column in columns[first:last]:
            with suppress(_Lacking):
                structure.results.append(check_member(column))
        return [*structure.results, *check_joints(structure)]
    return []
