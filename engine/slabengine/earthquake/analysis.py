"""From a building and its site to the checks of its lateral system."""

import logging
from collections.abc import Iterator, Sequence
from dataclasses import replace

import numpy as np

from slabengine.checks.check import Check, Status
from slabengine.codes.code import Code
from slabengine.earthquake.blocks import AXES, SwayBlock, building_angle, groups_of, live_load
from slabengine.earthquake.demand import BlockDemand
from slabengine.earthquake.on_floors import floor_seismics, held_seismics
from slabengine.earthquake.on_members import member_actions
from slabengine.earthquake.options import EarthquakeOptions
from slabengine.earthquake.results import EarthquakeResult, storeys_of
from slabengine.earthquake.rules import DualShares
from slabengine.earthquake.storey_checks import drift_checks, stability_checks
from slabengine.earthquake.system_checks import system_checks
from slabengine.earthquake.systems import bracing_of
from slabengine.errors import CannotAnalyse
from slabengine.lateral import GRAVITY, LateralModel, lateral_model
from slabengine.lateral.levels import SAME_LEVEL
from slabengine.model import Building, Floor
from slabengine.pipeline import one_thread
from slabengine.text import Text

log = logging.getLogger(__name__)

LIGHT = 0.1  # of f'c·Ag
DETAILING_NAMES = {
    "ordinary": Text("ordinary"),
    "intermediate": Text("intermediate"),
    "special": Text("special"),
}


@one_thread()
def analyse_earthquake(
    building: Building, design: Code, options: EarthquakeOptions
) -> EarthquakeResult:
    """The floors carry their own loads, and none from above. What cannot be done comes back as
    ``not_checked``."""
    try:
        return _judged(_demands(building, design, options), building, design)
    except CannotAnalyse as error:
        kind, reason = "analysis", error.reason
    except Exception as error:
        log.error("The lateral analysis stopped", exc_info=error)
        cause = f"{type(error).__name__}: {error}"
        kind = "fault"
        reason = Text("A fault in the program stopped the lateral analysis ({error}).", error=cause)
    return EarthquakeResult(options, (_undecided(building.floors, kind, reason),))


def _undecided(floors: Sequence[Floor], kind: str, reason: Text, number: int = 0) -> Check:
    """It is listed with the lowest floor."""
    return Check(
        kind=kind,
        key=f"lateral:{kind}:{number}",
        title=Text("Lateral analysis"),
        status=Status.NOT_CHECKED,
        elements=floors[0].slab_ids if floors else (),
        note=reason,
        details={"floor": floors[0].name} if floors else {},
    )


def _demands(building: Building, design: Code, options: EarthquakeOptions) -> list[BlockDemand]:
    """A code may leave the slabs out of some systems only, so they are in the first model."""
    if all(_is_held(floor, options) for floor in building.floors):
        raise CannotAnalyse(Text("The building has no floor above its base."))
    settled = options.for_model(design)
    whole = lateral_model(building, design.loading.modulus, settled)
    if (share := options.light_column(design)) and (light := _light(whole, building, design)):
        settled = replace(settled, light_factor=share, light_columns=light)
        whole = lateral_model(building, design.loading.modulus, settled)
    demands = list(_on_blocks(whole, building, design, options))
    bends = options.slab_bending
    if bends is None:
        bends = options.code.slab_bends([each for own in demands for each in own.bracings])
    if bends:
        return demands
    bare = lateral_model(building, design.loading.modulus, replace(settled, slab_bending=False))
    return [replace(each, with_slabs=whole) for each in _on_blocks(bare, building, design, options)]


def _light(model: LateralModel, building: Building, design: Code) -> frozenset[tuple[str, str]]:
    """CSCR-2010 8.11.3.3: the columns under less than 0.1·f'c·Ag in a seismic combination.

    Each takes the building's mean share of live load.
    """
    weight = GRAVITY * float(model.masses[:, 0].sum())
    live = sum(map(live_load, building.floors)) / weight
    factor = max(each.of(1.0, live) for each in design.loading.seismic)
    strengths = {
        (column.id, floor.name): column.below.concrete.fc * column.outline.area
        for floor in building.floors
        for column in floor.columns
    }
    loads = zip(((line.id, line.floor) for line in model.lines), model.line_loads, strict=True)
    return frozenset(key for key, load in loads if factor * load < LIGHT * strengths.get(key, 0.0))


def _is_held(floor: Floor, options: EarthquakeOptions) -> bool:
    return options.base is not None and floor.elevation < options.base + SAME_LEVEL


def _on_blocks(
    model: LateralModel, building: Building, design: Code, options: EarthquakeOptions
) -> Iterator[BlockDemand]:
    floors, settled = {floor.name: floor for floor in building.floors}, options.for_model(design)
    angle = building_angle(building.floors) if options.angle is None else options.angle

    def idle(floor: Floor) -> float:
        share = settled.roof_live_share if floor.service.roof else None
        return live_load(floor) * (1 - (settled.live_share if share is None else share))

    live = np.array([sum(idle(floors[name]) for name in d.floors) for d in model.diaphragms])
    shares = design.columns.dual_shares
    dual = DualShares(shares[0], 0.0, design.columns.cite("dual")) if shares else None
    for own in groups_of(model):
        block = SwayBlock(model, own, angle, floors, live, options.base)
        yield BlockDemand(block, options, [bracing_of(block, axis) for axis in AXES], None, dual)


def _judged(demands: Sequence[BlockDemand], building: Building, design: Code) -> EarthquakeResult:
    options, model = demands[0].options, demands[0].block.model
    floors = building.floors
    checks = [_undecided(floors, "input", doubt, i) for i, doubt in enumerate(model.doubts, 1)]
    storeys = [each for number, own in enumerate(demands) for each in storeys_of(own, number)]
    wall_shares = {storey.diaphragm: min(storey.wall_share) for storey in storeys}
    on_floors = list(held_seismics(demands, [each for each in floors if _is_held(each, options)]))
    for demand in demands:
        checks += [*drift_checks(demand, design), *stability_checks(demand), *system_checks(demand)]
        on_floors += floor_seismics(demand, design, wall_shares)
    checks += _without_ductility(design, options, floors)
    unbalanced = [check.note for check in checks if check.kind == "statics" and check.note]
    actions = member_actions(demands, unbalanced)
    notes = (*model.notes, *options.assumptions(design), *_assumptions(demands, actions.ductility))
    return EarthquakeResult(
        options,
        tuple(checks),
        notes,
        tuple(demands),
        options.is_cracked(design),
        tuple(sorted(storeys, key=lambda each: model.diaphragms[each.diaphragm].elevation)),
        () if unbalanced else tuple(on_floors),
        actions,
    )


def _without_ductility(
    design: Code, options: EarthquakeOptions, floors: Sequence[Floor]
) -> Iterator[Check]:
    """Under CSCR, a spectrum that does not say what ductility it is for."""
    if design.id == "cscr-mlp" and options.code.id == "table":
        remedy = Text(
            "State mu and sr under [lateral], so that the ductility is checked and the footings "
            "take the forces of CSCR-2010 Table 4.3."
        )
        check = _undecided(floors, "ductility", Text("The spectrum's ductility is not stated."))
        yield replace(check, status=Status.CONDITIONAL, remedy=remedy)


def _assumptions(demands: Sequence[BlockDemand], ductility: str) -> Iterator[Text]:
    options = demands[0].options
    yield Text(
        "The reduction of the earthquake stands on {detailing} seismic detailing.",
        detailing=DETAILING_NAMES[ductility],
    )
    if options.code.knows_reduction and options.plan_factor == options.height_factor == 1:
        yield Text(
            "The building is taken to have no weak storey, setback, re-entrant corner, large "
            "opening, offset or skew frame that makes it irregular. State plan_factor or "
            "height_factor under [lateral]."
        )
    if options.code.r0:
        yield Text("R0 is {r0:g}, as the settings state.", r0=options.code.r0)
    yield from _model_assumptions(demands)
    yield from _block_assumptions(demands)
    yield from (note for each in demands for dual in each.duals for note in dual.assumptions())
    yield Text(
        "The end of a wall takes the earthquake's moment in the wall's plane as a shear from the "
        "slab. The slab's seismic moment across a wall is not checked."
    )


def _model_assumptions(demands: Sequence[BlockDemand]) -> Iterator[Text]:
    """What stiffens the lateral model, and what softens it."""
    options = demands[0].options
    if demands[0].with_slabs:
        yield Text(
            "The slabs' bending does not stiffen the lateral model. Their connections take the "
            "forces that its displacements put on them."
        )
    elif not options.code.slab_bends([each for own in demands for each in own.bracings]):
        yield Text("The slabs' bending stiffens the lateral model, though the code leaves it out.")
    if any(each.p_delta for each in demands):
        yield Text("The seismic forces and drifts include P-delta; the periods do not.")


def _block_assumptions(demands: Sequence[BlockDemand]) -> Iterator[Text]:
    """Of the parts of the building that sway in their own way."""
    penthouses = tuple(
        each.block.model.diaphragms[index].name
        for each in demands
        for index in each.block.lines
        if each.block.is_penthouse(index)
    )
    if penthouses:
        yield Text(
            "The twist of a penthouse does not make the building irregular: {floors}.",
            floors=penthouses,
        )
    if len(demands) > 1:
        yield Text(
            "The building is {count} blocks that sway apart, each with its own base shear. The "
            "gaps between them are not checked.",
            count=len(demands),
        )
