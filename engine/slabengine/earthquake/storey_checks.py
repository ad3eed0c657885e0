"""The drift and the stability of each storey."""

from collections.abc import Iterator, Sequence
from dataclasses import replace
from typing import Any

import numpy as np

from slabengine.checks.check import Check, Status
from slabengine.codes.code import Code
from slabengine.codes.rules.connections.requirements import System
from slabengine.earthquake.blocks import AXES, SwayBlock
from slabengine.earthquake.demand import SLENDER, BlockDemand, case_names
from slabengine.earthquake.rules import IRREGULAR, DriftPlace, Regularity
from slabengine.errors import MissingRule
from slabengine.model import DIRECTIONS, Seismic
from slabengine.text import Text
from slabengine.units import Dim, Quantity

STIFFEN = Text("Stiffen the lateral system.")


def placed(
    block: SwayBlock, index: int, kind: str, axis: int | None = None, lines: Sequence[int] = ()
) -> dict[str, Any]:
    """What every check of a storey has. It lies at the first of the ``lines``, if any."""
    model, diaphragm = block.model, block.model.diaphragms[index]
    own = [model.lines[each] for each in lines]
    floor = block.floors[own[0].floor if own else diaphragm.floors[0]]
    direction = {} if axis is None else {"direction": DIRECTIONS[axis]}
    return {
        "kind": kind,
        "key": ":".join(("lateral", kind, *direction.values())),
        "elements": tuple(dict.fromkeys(line.id for line in own)) or floor.slab_ids,
        "at": floor.placement.to_local(*own[0].at) if own else None,
        "details": {"floor": floor.name, **direction},
    }


def drift_checks(demand: BlockDemand, design: Code) -> Iterator[Check]:
    for index in demand.block.lines:
        for axis in AXES:
            yield _drift(demand, design, index, axis)


def _drift_place(demand: BlockDemand, index: int, axis: int) -> DriftPlace:
    """A storey that twists is measured at its lines, even if it leaves the building regular."""
    code = demand.options.code
    twists = demand.push.torsion_ratio(index, axis) > code.torsion_limits[0]
    return code.drift_place(
        Regularity({"torsional_irregularity": IRREGULAR}) if twists else demand.regularity
    )


def limited_drifts(demand: BlockDemand, design: Code, index: int, axis: int) -> np.ndarray:
    """The ratio that the code holds to its limit, for each line of a storey."""
    code, block = demand.options.code, demand.block
    place, drifts = _drift_place(demand, index, axis), demand.drifts[:, block.lines[index]]
    found = np.hypot(*drifts[axis].T) if place == "resultant" else drifts[:, :, axis].max(axis=0)
    if place == "centre":
        shear = demand.shears[axis]
        centre = demand.sways[axis].drifts[0, block.centre(index), axis]
        found = np.full_like(found, centre * shear.for_drifts * shear.drift_factor)
    return np.asarray(found * (code.cracked_relief if demand.options.is_cracked(design) else 1.0))


def _drift(demand: BlockDemand, design: Code, index: int, axis: int) -> Check:
    code, block, shear = demand.options.code, demand.block, demand.shears[axis]
    lines = np.array(block.lines[index])
    at_lines = demand.drifts[:, lines, axis].max(axis=0)
    drifts = limited_drifts(demand, design, index, axis)
    order = np.lexsort((-at_lines.round(9), -drifts.round(9)))
    drift, (limit, clause) = float(drifts.max()), _limit(demand, design, index, axis, drifts.max())
    over = [each for each in order[1:] if limit and drifts[each] > limit]
    fields = placed(block, index, "drift", axis, lines[[order[0], *over]].tolist())
    fields["details"] |= {"largest_drift": float(at_lines.max()), "lines": len(lines)}
    title = Text("Drift of the storey along {way}", way=DIRECTIONS[axis])
    if limit is None:
        note = Text("No limit on the drift is known. State drift_limit under [lateral].")
        return Check(title=title, status=Status.NOT_CHECKED, demand=drift, note=note, **fields)
    relief = code.cracked_relief if demand.options.is_cracked(design) else 1.0
    factor, at_centre = shear.drift_factor * relief, _drift_place(demand, index, axis) == "centre"
    height = block.model.lines[lines[order[0]]].height
    check = Check.compare(
        title=title,
        clause=clause,
        demand=drift,
        capacity=limit,
        formula=f"k·Δe/h ≤ {limit:.4g}",
        values={
            "k": Quantity(factor),
            "Δe": Quantity(drift * height / factor, Dim.SIZE),
            "h": Quantity(height, Dim.SIZE),
        },
        combination=case_names(demand.directions)[axis]
        if demand.directions.in_drifts
        else f"E{DIRECTIONS[axis]}",
        note=_centre_note(relief * float(at_lines.max())) if at_centre else None,
        **fields,
    )
    return _with_conditions(check, demand, axis)


def _centre_note(at_lines: float) -> Text:
    return Text(
        "The code limits the drift at the centre of mass, since torsion is regular. At the worst "
        "column line or end of a wall it is {drift:.4f}.",
        drift=at_lines,
    )


def _with_conditions(check: Check, demand: BlockDemand, axis: int) -> Check:
    code = demand.options.code
    if check.status != Status.FAIL:
        condition = code.drift_condition()
        return replace(check, status=Status.CONDITIONAL, remedy=condition) if condition else check
    relief = code.drift_relief(demand.bracings[axis])
    return replace(
        check, status=Status.CONDITIONAL if relief else Status.FAIL, remedy=relief or STIFFEN
    )


def _limit(
    demand: BlockDemand, design: Code, index: int, axis: int, drift: float
) -> tuple[float | None, str]:
    """With its clause: the stated one, the seismic code's, or else that of the design code."""
    code, bracing = demand.options.code, demand.bracings[axis]
    if limit := code.drift_limit or code.allowed_drift(bracing, demand.regularity):
        return limit, "[lateral] drift_limit" if code.drift_limit else code.clauses["drift"]
    floor = demand.block.floors[demand.block.model.diaphragms[index].floors[0]]
    seismic = Seismic(float(drift), system=bracing.system, category=floor.seismic.category)
    try:
        limits = design.connections.system_limits(seismic, System(bracing.flat))
    except MissingRule:
        return None, ""
    own = [(each.capacity, each.clause) for each in limits if each.kind == "drift_limit"]
    return own[0] if own else (None, "")


def stability_checks(demand: BlockDemand) -> Iterator[Check]:
    """Each storey, along its worse axis."""
    code, block, push = demand.options.code, demand.block, demand.push
    limits = [code.stability_limit(bracing) for bracing in demand.bracings]
    for index in block.lines:
        axis = int(np.argmax([round(push.stability(index, a) / limits[a], 9) for a in AXES]))
        base, height = demand.shears[axis].static, block.model.storeys[index].height
        check = Check.compare(
            title=Text("Stability of the storey"),
            clause=code.clauses["stability"],
            demand=push.stability(index, axis),
            capacity=limits[axis],
            formula=f"P·Δ/(V·h) ≤ {limits[axis]:.3g}",
            values={
                "P": Quantity(block.gravity(index), Dim.FORCE),
                "Δ": Quantity(base * push.drift(index, axis) * height, Dim.SIZE),
                "V": Quantity(base * push.shear(index, axis), Dim.FORCE),
                "h": Quantity(height, Dim.SIZE),
            },
            combination=f"D + L + E{DIRECTIONS[axis]}",
            **placed(block, index, "stability"),
        )
        yield _with_p_delta(check, demand.p_delta)


def _with_p_delta(check: Check, included: bool) -> Check:
    if check.status == Status.FAIL:
        return replace(check, remedy=STIFFEN)
    if (check.demand or 0.0) <= SLENDER or included:
        return check
    note = Text("The stability index is over 0.10, and the settings leave P-delta out.")
    return replace(check, status=Status.NOT_CHECKED, note=note)
