"""The topping on the units: its thickness, and the shear under it."""

from collections.abc import Callable, Iterator
from dataclasses import replace
from functools import partial

from slabengine.checks.check import Check, Status
from slabengine.checks.members.limits import limit_check
from slabengine.checks.precast.groups import UnitGroup
from slabengine.codes.code import Code
from slabengine.model import Floor
from slabengine.model.precast import Precast
from slabengine.text import Text
from slabengine.units import Dim, Quantity

INTERFACE = Text("Shear under the topping")
USUAL_DEPTH = 0.8  # d over h, where the steel is not known
MOST_TIES = 0.007  # of the surface; more add nothing under any code


def topping_checks(group: UnitGroup, code: Code) -> Iterator[Check]:
    if limit := code.precast.topping_limit(group.units, group.longest.strip.span):
        fields = group.fields("precast_topping")
        kind, _ = fields.pop("kind"), fields.pop("key")
        values = {"t": Quantity(limit.capacity, Dim.SIZE), "tmin": Quantity(limit.demand, Dim.SIZE)}
        check = limit_check(limit, kind, group.mark, values=values, **fields)
        yield check if group.units.topping else replace(check, capacity=None, formula="")


def interface_check(group: UnitGroup, floor: Floor, code: Code) -> Check:
    return by_surface(group.units, floor, code, partial(_compared, group, floor, code))


def by_surface(
    units: Precast, floor: Floor, code: Code, compared: Callable[[bool, float], Check]
) -> Check:
    """With the roughness and ties that are stated. What is not becomes a condition, if needed."""
    rules = code.precast
    roughness = (False, True) if units.rough is None else (units.rough,)
    least = rules.least_ties(floor.steel)
    amounts = (0.0, least, 2 * least, 4 * least, MOST_TIES) if units.ties is None else (units.ties,)
    for ties in amounts:
        for rough in roughness:
            check = compared(rough, ties)
            if check.status == Status.PASS:
                needs = _needs(rough and units.rough is None, 0.0 if units.ties else ties)
                return replace(check, status=Status.CONDITIONAL, remedy=needs) if needs else check
    remedy = Text("Roughen the units and tie the topping to them, or do not count on the topping.")
    return replace(check, remedy=remedy)


def _needs(roughening: bool, ties: float) -> Text | None:
    rough = Text("Have the top of the units clean and roughened to about 6 mm.")
    tied = Text(
        "Tie the topping to the units with steel of {share} % of their contact area, near their "
        "ends.",
        share=f"{100 * ties:.2g}",
    )
    if roughening and ties:
        return Text("{first} {second}", first=rough, second=tied)
    return rough if roughening else tied if ties else None


def _compared(group: UnitGroup, floor: Floor, code: Code, rough: bool, ties: float) -> Check:
    units, worst = group.units, max(group.distinct, key=lambda each: each.vu)
    height, width = units.depth + units.topping, units.contact or units.width
    depth = max(height - units.strands.height if units.strands else 0.0, USUAL_DEPTH * height)
    strength = code.precast.interface_stress(units, rough, ties, floor.steel)
    at = worst.place(float(worst.stations[worst.shear.factored.argmax()]))
    return Check.compare(
        title=INTERFACE,
        clause=strength.clause,
        demand=worst.vu / (width * depth),
        capacity=strength.value,
        dim=Dim.STRESS,
        formula=f"Vu/(bv·d) ≤ {strength.formula}",
        values={
            "Vu": Quantity(worst.vu, Dim.FORCE),
            "bv": Quantity(width, Dim.SIZE),
            "d": Quantity(depth, Dim.SIZE),
            **strength.values,
        },
        combination=worst.combination,
        **group.fields("interface_shear", at=at),
    )
