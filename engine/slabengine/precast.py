"""A precast floor, from its units to its verdict."""

import math
from collections.abc import Iterator, Sequence
from dataclasses import replace

import shapely

from slabengine.analysis.precast.carriers import Bearers
from slabengine.analysis.precast.directions import UnitBay, bays_of
from slabengine.analysis.precast.frame import analyse_frame, one_way_panel
from slabengine.analysis.precast.statics import carry
from slabengine.bars.concrete.host import HostFloor
from slabengine.bars.placing.modelled import runs_of
from slabengine.bars.provided.at_sections import BarIndex
from slabengine.bars.reinforcement import Reinforcement
from slabengine.checks.analysed_floor import AnalysedFloor
from slabengine.checks.check import Check, Status
from slabengine.checks.precast.floor import check_frame, check_loose_beams, check_units
from slabengine.checks.precast.groups import UnitGroup, unit_groups
from slabengine.codes.code import Code
from slabengine.detailing.beams.cages import beam_cages
from slabengine.errors import CannotAnalyse
from slabengine.layout.parts import Layout, Panel
from slabengine.model import Floor
from slabengine.results import FloorResult, UnitMark
from slabengine.text import Text

REASON = Text("The floor is precast: statics takes its load one way to the beams and walls.")
FOUND = Text(
    "The model does not show which way the precast units span. They are taken to span the "
    'shorter way between their beams and walls. State precast = {{ span = "x" }} or "y".'
)


def check_precast(result: FloorResult, code: Code, mesh_size: float | None) -> FloorResult:
    """Completes a result that holds the floor, its doubts and its assumptions."""
    floor = result.floor
    _require_plain(floor)
    bearers = Bearers(floor)
    bays = bays_of(floor, bearers)
    checked = _checked(result, code, bearers, bays, mesh_size)
    if any(bay.region.precast and bay.region.precast.angle is None for bay in bays):
        checked = replace(checked, assumptions=(*checked.assumptions, FOUND))
    if doubtful := [bay for bay in bays if bay.other is not None]:
        turned = _checked(result, code, bearers, [bay.turned() for bay in bays], mesh_size)
        checked = replace(checked, checks=_unless_turned(checked, turned, doubtful))
    return checked


def _require_plain(floor: Floor) -> None:
    if not all(region.precast for region in floor.regions):
        raise CannotAnalyse(Text("A floor that is partly precast and partly cast is not analysed."))
    if floor.tendons or floor.tendon_design or floor.prestress:
        raise CannotAnalyse(Text("A precast floor that is post-tensioned is not analysed."))


def _checked(
    result: FloorResult,
    code: Code,
    bearers: Bearers,
    bays: Sequence[UnitBay],
    mesh_size: float | None,
) -> FloorResult:
    floor = result.floor
    carried = carry(floor, bearers, bays)
    groups = unit_groups(carried.strips, floor, code)
    layout = Layout((), (), tuple(panel for group in groups for panel in _panels(group)))
    actions = analyse_frame(floor, bearers, carried.loads, code, mesh_size)
    bare = replace(floor, beams=bearers.beams)
    subject = AnalysedFloor(bare, code, layout, actions, actions)
    found = (
        check_units(floor, code, bearers, carried, groups),
        check_frame(subject),
        check_loose_beams(bearers.loose),
    )
    checks = tuple(check for each in found for check in each.checks)
    notes = (*result.assumptions, *(note for each in found for note in each.assumptions))
    kept = replace(actions, plate=None, model=None)  # the contours are not those of the units
    return replace(
        result,
        checks=(*result.checks, *checks),
        assumptions=tuple(dict.fromkeys(notes)),
        layout=layout,
        actions=kept,
        plate=kept,
        method_reason=REASON,
        bars=_beam_bars(subject, checks),
        units=tuple(map(_mark, groups)),
    )


def _beam_bars(subject: AnalysedFloor, checks: Sequence[Check]) -> Reinforcement:
    """The cages of the beams, and no bars in the slab."""
    floor = subject.floor
    crossings = BarIndex(runs_of((), floor), HostFloor(floor, subject.code.bars))
    return Reinforcement("designed", (), crossings, (), {}, {}, cages=beam_cages(subject, checks))


def _panels(group: UnitGroup) -> Iterator[Panel]:
    strip = group.longest.strip
    along_x = abs(math.cos(strip.angle)) >= abs(math.sin(strip.angle))
    for part in shapely.get_parts(group.outline):
        if part.area > 0:
            yield one_way_panel(group.mark, part, strip.region, "x" if along_x else "y")


def _mark(group: UnitGroup) -> UnitMark:
    strip = group.longest.strip
    return UnitMark(
        group.mark,
        group.elements,
        group.units,
        group.outline,
        strip.angle,
        strip.span,
        group.cantilever,
        dead=group.even_load("dead"),
        live=group.even_load("live"),
        moment=group.heaviest.mu,
        shear=max(each.vu for each in group.distinct),
    )


def _unless_turned(
    checked: FloorResult, turned: FloorResult, doubtful: Sequence[UnitBay]
) -> tuple[Check, ...]:
    """No verdict stands that the other direction of span would overturn."""
    if (checked.status == Status.FAIL) == (turned.status == Status.FAIL):
        return checked.checks
    note = Text(
        "Which way do the precast units span? The floor fails one way and not the other. State "
        'precast = {{ span = "x" }} or "y" for its slabs.'
    )
    inside = max(doubtful, key=lambda bay: bay.outline.area).outline.point_on_surface()
    question = Check(
        kind="input",
        key="input:span-direction",
        title=Text("Loads and supports"),
        status=Status.NOT_CHECKED,
        elements=tuple(dict.fromkeys(bay.region.id for bay in doubtful)),
        at=(inside.x, inside.y),
        note=note,
    )
    checks = (
        replace(check, status=Status.NOT_CHECKED, note=note)
        if check.status == Status.FAIL
        else check
        for check in checked.checks
    )
    return question, *checks
