"""The ductility that the spectrum was reduced for, against what the code assigns."""

from collections.abc import Iterator, Mapping
from dataclasses import replace
from typing import Any

from slabengine.checks.check import Check, Status
from slabengine.earthquake.demand import BlockDemand
from slabengine.earthquake.rules import DuctilityLimit
from slabengine.model import DIRECTIONS
from slabengine.text import Text
from slabengine.units import Quantity

LOWER = Text("Use the spectrum of a lower ductility, or detail the structure for more.")
JUSTIFY = Text("Use the spectrum of a lower ductility, or justify this one by tests and analysis.")


def ductility_checks(demand: BlockDemand, axis: int, fields: Mapping[str, Any]) -> Iterator[Check]:
    """The worst of the code's limits along an axis, if it has any."""
    code, block, bracing = demand.options.code, demand.block, demand.bracings[axis]
    names = (name for index in block.own for name in block.model.diaphragms[index].floors)
    precast = any(beam.precast for name in names for beam in block.floors[name].beams)
    limits = code.ductility_limits(bracing, demand.regularity, precast)
    checks = [_judged(limit, demand, axis, fields) for limit in limits]
    yield from sorted(checks, key=lambda check: (check.status.severity, check.ratio))[-1:]


def _judged(
    limit: DuctilityLimit, demand: BlockDemand, axis: int, fields: Mapping[str, Any]
) -> Check:
    code = demand.options.code
    values = {"μ": Quantity(limit.used), "μmax": Quantity(limit.most)}
    check = Check.compare(
        demand=limit.used,
        capacity=limit.most,
        title=Text("Global ductility along {way}", way=DIRECTIONS[axis]),
        clause=code.clauses["ductility"],
        formula="μ ≤ μmax",
        values=values | {"α": Quantity(code.displacement_share(demand.bracings[axis]))},
        note=limit.reason,
        **fields,
    )
    if check.status == Status.PASS:
        return check
    if limit.justifiable:
        return replace(check, status=Status.CONDITIONAL, remedy=JUSTIFY)
    return replace(check, remedy=LOWER)
