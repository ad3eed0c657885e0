"""One floor, from its geometry to its verdict."""

import logging
from collections.abc import Callable, Iterator, Mapping, Sequence
from contextlib import contextmanager
from dataclasses import replace
from enum import IntEnum
from itertools import groupby

from threadpoolctl import ThreadpoolController

from slabengine import detailing, prestress
from slabengine.analysis.actions import Actions, Floats
from slabengine.analysis.choice import DEFAULT_METHOD, Choice, choose
from slabengine.analysis.plate.analysis import analyse, reactions_only, require_analysable
from slabengine.analysis.plate.stability import with_tied_supports_loaded
from slabengine.checks.analysed_floor import AnalysedFloor, Findings
from slabengine.checks.check import Check, Status, worst
from slabengine.checks.connections import check_connections
from slabengine.checks.lateral_conditions import lateral_conditions
from slabengine.checks.members import WAIVABLE, check_members, settle_thickness
from slabengine.checks.precast.cast_on_planks import check_planks
from slabengine.checks.serviceability import check_serviceability, hopeless_deflections
from slabengine.checks.uplift import check_uplift, holding_note
from slabengine.checks.walls import check_walls
from slabengine.codes import DEFAULT_CODE, get_code
from slabengine.codes.code import Code
from slabengine.errors import CannotAnalyse
from slabengine.exports import on_demand
from slabengine.idealise import idealise
from slabengine.layout.build import build_layout
from slabengine.live_reduction import with_reduced_live
from slabengine.model import Floor
from slabengine.model.loads import LoadCase
from slabengine.results import FloorResult
from slabengine.takedown import with_load_above, with_loads_above
from slabengine.text import Text

log = logging.getLogger(__name__)

# Families of checks, by name.
CHECKS: dict[str, Callable[[AnalysedFloor], Findings]] = {
    "members": check_members,
    "connections": check_connections,
    "planks": check_planks,
    "uplift": check_uplift,
    "walls": check_walls,
    "serviceability": check_serviceability,
    "detailing": detailing.check_detailing,
}
_check_precast: Callable[..., FloorResult] = on_demand("slabengine.precast:check_precast")
_THREAD_POOLS = ThreadpoolController()  # of numpy and scipy, which the imports above have loaded


class Thoroughness(IntEnum):
    """How far a floor is checked. Each gives all that those before it give."""

    REACTIONS = 0  # for the floors under it; its status means nothing
    STATUS = 1  # it lacks some checks if it fails
    WHOLE = 2


@contextmanager
def one_thread() -> Iterator[None]:
    """One BLAS thread: faster on small matrices, and sums that round alike in every process."""
    with _THREAD_POOLS.limit(limits=1):
        yield


def check_floor(
    floor: Floor,
    code: Code | str = DEFAULT_CODE,
    method: str = DEFAULT_METHOD,
    mesh_size: float | None = None,
) -> FloorResult:
    """Analyse, reinforce and check a floor. What cannot be done comes back as ``not_checked``."""
    code = get_code(code) if isinstance(code, str) else code
    return check_prepared(prepared(floor), code, method, mesh_size)


@one_thread()
def check_prepared(
    floor: Floor,
    code: Code,
    method: str,
    mesh_size: float | None,
    thoroughness: Thoroughness = Thoroughness.WHOLE,
) -> FloorResult:
    """Check a ``prepared`` floor."""
    code = _for_cases(code, floor.named_cases)
    doubts = [_undecided(floor, "input", str(i), doubt) for i, doubt in enumerate(floor.doubts, 1)]
    doubts += lateral_conditions(floor)
    result = FloorResult(
        floor, tuple(doubts), (*floor.assumptions, *code.loading.assumptions(floor))
    )
    try:
        if floor.refusal:
            raise CannotAnalyse(floor.refusal)
        code.loading.require_combined(floor.named_cases)
        require_analysable(floor, mesh_size)
        if any(region.precast for region in floor.regions):
            return _check_precast(result, code, mesh_size)
        if floor.tendons or floor.tendon_design:
            floor, tendons = prestress.post_tension(floor, code, mesh_size)
            result = replace(result, floor=floor, tendons=tendons)
        layout = build_layout(floor)
        reduced, notes = with_reduced_live(floor, layout.panels, code.practice)
        result = replace(result, layout=layout, assumptions=(*result.assumptions, *notes))
        if reduced is not floor:
            unreduced = reactions_only(floor, layout, code, mesh_size)
            # Area loads move no strip, but each wing holds the floor in its own axes.
            floor, layout = reduced, build_layout(reduced) if layout.wings else layout
            result = replace(result, floor=floor, layout=layout, unreduced=unreduced)
        plate = analyse(floor, layout, code, mesh_size)
        result = replace(result, plate=replace(plate, model=None))
        choice = choose(floor, layout, code, plate, method)
    except Exception as error:
        return replace(result, checks=(_stopped(floor, "analysis", error), *doubts))
    analysed = AnalysedFloor(floor, code, layout, choice.actions, plate)
    return _with_design(result, analysed, choice, method, thoroughness)


def _with_design(
    result: FloorResult,
    analysed: AnalysedFloor,
    choice: Choice,
    method: str,
    thoroughness: Thoroughness,
) -> FloorResult:
    """The result of a floor's analysis, with its bars and checks."""
    floor, code, layout, plate = analysed.floor, analysed.code, analysed.layout, analysed.plate
    may_change = method == "auto" and choice.actions is not plate  # to the plate, by the verdict
    if thoroughness == Thoroughness.REACTIONS and not may_change:
        return replace(result, actions=replace(choice.actions, model=None))
    reason, until_failure = choice.reason, thoroughness < Thoroughness.WHOLE
    subject, findings = _design(analysed, until_failure)
    if may_change and _severity(findings) < Status.FAIL.severity:
        by_plate = _design(AnalysedFloor(floor, code, layout, plate, plate), until_failure)
        if _severity(by_plate[1]) > _severity(findings):
            subject, findings = by_plate
            reason = Text("A hand method applies, but the plate model gives a worse verdict.")
    assumptions = (*result.assumptions, *subject.actions.assumptions, *findings.assumptions)
    kept = _to_keep(plate, findings.long_term_deflection)
    return replace(
        result,
        checks=(*result.checks, *findings.checks),
        assumptions=tuple(dict.fromkeys(assumptions)),
        actions=kept if subject.actions is plate else replace(subject.actions, model=None),
        plate=kept,
        method_reason=reason,
        comparisons=choice.comparisons,
        bars=subject.bars,
    )


def held_down(result: FloorResult, code: Code, stresses: Mapping[str, float]) -> FloorResult:
    """A result with dead load from above on its tied supports. Only its uplift checks change."""
    assert result.layout and result.actions and result.plate
    code = _for_cases(code, result.floor.named_cases)
    floor = with_loads_above(result.floor, stresses)
    plate = with_tied_supports_loaded(result.plate, lambda each: with_load_above(each, stresses))
    actions = plate if result.actions is result.plate else result.actions
    uplift = check_uplift(AnalysedFloor(floor, code, result.layout, actions, plate)).checks
    families = groupby(result.checks, lambda check: check.kind == "uplift")
    checks = tuple(check for replaced, old in families for check in (uplift if replaced else old))
    assumptions = tuple(each for each in result.assumptions if uplift or each != holding_note(code))
    return replace(
        result, floor=floor, checks=checks, assumptions=assumptions, actions=actions, plate=plate
    )


def _for_cases(code: Code, named: Sequence[LoadCase]) -> Code:
    """The code with combinations of just these named cases, beside D and L."""
    loading = code.loading.for_cases(named)
    return code if loading is code.loading else replace(code, loading=loading)


def prepared(floor: Floor) -> Floor:
    """The floor as it is analysed. A fault here refuses it, and stops no other floor."""
    if floor.refusal:
        return floor
    try:
        return idealise(floor)
    except Exception as error:
        return replace(floor, refusal=_stopped(floor, "supports", error).note)


def _design(subject: AnalysedFloor, until_failure: bool) -> tuple[AnalysedFloor, Findings]:
    """Choose or read the bars, then run every check. A step that stops leaves the others."""
    if until_failure and (sagging := hopeless_deflections(subject)):
        subject.cache.clear()
        return subject, Findings(sagging)
    checks: list[Check] = []
    assumptions: list[Text] = []
    long_term = None
    reinforce, families = detailing.reinforce, CHECKS
    if subject.floor.tendons:
        reinforce, families = prestress.reinforce, CHECKS | prestress.CHECKS
    try:
        subject = replace(subject, bars=reinforce(subject))
    except Exception as error:
        checks.append(_stopped(subject.floor, "reinforcement", error))
    for name, check in families.items():
        try:
            findings = check(subject)
        except Exception as error:
            findings = Findings((_stopped(subject.floor, name, error),))
        checks += findings.checks
        assumptions += findings.assumptions
        if findings.long_term_deflection is not None:
            long_term = findings.long_term_deflection
        if until_failure and any(map(_fails_for_good, findings.checks)):
            break
    if subject.bars is not None:
        assumptions += subject.bars.assumptions
        try:
            subject = replace(subject, bars=detailing.add_shear_reinforcement(subject, checks))
        except Exception as error:
            checks.append(_stopped(subject.floor, "shear reinforcement", error))
    subject.cache.clear()  # it refers back to the subject, and would keep the solved plate alive
    return subject, Findings(settle_thickness(checks), tuple(assumptions), long_term)


def _fails_for_good(check: Check) -> bool:
    """Whether a failure settles the floor's status and its method, whatever is checked next."""
    return check.status == Status.FAIL and check.kind not in (*WAIVABLE, "uplift")


def _to_keep(plate: Actions, long_term_deflection: Floats | None) -> Actions:
    """The plate's actions with their contours complete, and without the solved model."""
    assert plate.plate is not None
    field = replace(plate.plate, long_term_deflection=long_term_deflection)
    return replace(plate, plate=field, model=None)


def _severity(findings: Findings) -> int:
    """Apart from uplift, which is the same by every method and may yet be held down."""
    return worst(check.status for check in findings.checks if check.kind != "uplift").severity


def _stopped(floor: Floor, step: str, error: Exception) -> Check:
    """The check that stands for a step that could not be done, whether by rule or by a fault."""
    if isinstance(error, CannotAnalyse):
        return _undecided(floor, "analysis", step, error.reason)
    log.error("The %s of floor %r stopped", step, floor.name, exc_info=error)
    note = Text(
        "A fault in the program stopped part of this floor's calculation ({step}: {error}).",
        step=step,
        error=f"{type(error).__name__}: {error}",
    )
    return _undecided(floor, "fault", step, note)


def _undecided(floor: Floor, kind: str, name: str, note: Text) -> Check:
    return Check(
        kind=kind,
        key=f"{kind}:{name}",
        title=Text("Loads and supports") if kind == "input" else Text("Analysis"),
        status=Status.NOT_CHECKED,
        elements=floor.slab_ids,
        note=note,
    )
