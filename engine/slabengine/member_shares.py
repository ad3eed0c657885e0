"""Columns, footings and stairs checked on an executor, while the caller does other work.

Workers are sent only the parts of the floors' results that these members need. A worker that
turns to any other part stops, and its members are then checked by the caller, who has them all.
"""

import os
import pickle
from collections.abc import Iterator, Sequence
from concurrent.futures import Executor, Future
from contextlib import contextmanager
from dataclasses import replace
from typing import Any

from slabengine.analysis.actions import Actions
from slabengine.codes.code import Code
from slabengine.member_checks import PART_CHECKS, CheckedElsewhere, check_member
from slabengine.members import EarthquakeActions, LoadedBuilding
from slabengine.model import Building
from slabengine.model.building import MemberKind
from slabengine.pipeline import one_thread
from slabengine.results import BuildingResult, FloorResult, MemberResult

WHOLE_KINDS: tuple[MemberKind, ...] = ("footing", "stair", "roof")  # each goes to one worker
FEWEST_COLUMNS, MOST_SHARES = 40, 6  # in a share that repays its sending; in a building

_Found = dict[MemberKind, list[MemberResult]]


class _NotSent:
    """Stands for a part that a worker lacks. Any use of it raises an error."""

    def __bool__(self) -> bool:
        raise LookupError("This part of the results is not sent to workers.")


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
    futures: dict[MemberKind, list[Future[_Found]]] = {}
    try:
        if executor and (whole or shares):
            sent = _packed(outcome, building, code, earthquake)
            futures |= {kind: [executor.submit(_check_kind, sent, kind)] for kind in whole}
            own = [executor.submit(_check_columns, sent, index, shares) for index in range(shares)]
            futures |= {"column": own, "joint": own}
        yield lambda kind: _collected(futures.get(kind, ()), kind)
    finally:
        for future in (each for own in futures.values() for each in own):
            future.cancel()


def _collected(futures: Sequence[Future[_Found]], kind: MemberKind) -> list[MemberResult] | None:
    shares = [future.result() for future in futures]
    if not (shares and all(shares)):
        return None
    return [result for share in shares for result in share[kind]]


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
def _check_kind(sent: bytes, kind: MemberKind) -> _Found:
    try:
        structure = replace(pickle.loads(sent), results=_NOT_SENT)
        return _if_sound({kind: list(PART_CHECKS[kind](structure))})
    except Exception:
        return {}


@one_thread()
def _check_columns(sent: bytes, index: int, shares: int) -> _Found:
    """One of some equal shares of the columns, in their order, with the joints at their heads."""
    try:
        structure: LoadedBuilding = pickle.loads(sent)
        columns = [each for each in structure.members if each.member.kind == "column"]
        first, last = (len(columns) * number // shares for number in (index, index + 1))
        structure.results.extend(map(check_member, columns[first:last]))
        joints = list(PART_CHECKS["joint"](structure))
        return _if_sound({"column": structure.results, "joint": joints})
    except Exception:
        return {}


def _if_sound(found: _Found) -> _Found:
    """Nothing after a fault, which the caller either does not meet or reports."""
    checks = (check for results in found.values() for each in results for check in each.checks)
    return {} if any(check.kind == "fault" for check in checks) else found
