"""The checks of a whole block: its irregularities, its system, and the method of analysis."""

import math
from collections.abc import Iterator
from dataclasses import replace

from slabengine.checks.check import Check, Status
from slabengine.earthquake.blocks import AXES
from slabengine.earthquake.demand import BlockDemand
from slabengine.earthquake.ductility import ductility_checks
from slabengine.earthquake.regularity import Irregularity
from slabengine.earthquake.rules import EXTREME, NOT_PERMITTED
from slabengine.earthquake.storey_checks import placed
from slabengine.model import DIRECTIONS
from slabengine.model.seismic import LateralSystem
from slabengine.text import Text
from slabengine.units import Dim, Quantity

BALANCE = 1e-3  # of the base shear
TITLES = {
    "torsional_irregularity": Text("Torsional irregularity"),
    "soft_storey": Text("Soft storey"),
    "mass_irregularity": Text("Irregular mass"),
}
REMEDIES = {
    "torsional_irregularity": Text("Add walls or frames near the side that sways most."),
    "soft_storey": Text("Stiffen this storey."),
    "mass_irregularity": Text("Even out the weights of the floors."),
}
SYSTEM_NAMES = {
    LateralSystem.FRAME: Text("frames"),
    LateralSystem.DUAL: Text("walls and frames"),
    LateralSystem.WALL: Text("shear walls"),
    LateralSystem.CANTILEVER: Text("cantilevers"),
    LateralSystem.SLAB_COLUMN: Text("slabs and columns"),
    LateralSystem.OTHER: Text("another system"),
}


def system_checks(demand: BlockDemand) -> Iterator[Check]:
    yield from _balance(demand)
    for kind in TITLES:
        if own := [each for each in demand.irregularities if each.kind == kind]:
            worst = max(own, key=lambda each: (each.grade, round(each.value / each.limit, 6)))
            yield _irregularity(demand, worst)
    for axis in AXES:
        yield _wall_share(demand, axis)
        yield from _permitted(demand, axis)
        fields = placed(demand.block, _base(demand), "ductility", axis)
        yield from ductility_checks(demand, axis, fields)
    yield from _method(demand)


def _base(demand: BlockDemand) -> int:
    return max(demand.block.lowest, key=lambda index: demand.block.model.storeys[index].weight)


def _balance(demand: BlockDemand) -> Iterator[Check]:
    if not demand.push.imbalance() <= BALANCE:
        yield Check(
            title=Text("Lateral analysis"),
            status=Status.NOT_CHECKED,
            note=Text("The storey shears do not balance the lateral forces."),
            **placed(demand.block, _base(demand), "statics"),
        )


def _irregularity(demand: BlockDemand, worst: Irregularity) -> Check:
    """An irregularity that the code permits passes, since the forces are raised for it."""
    code, block = demand.options.code, demand.block
    lines = block.ends(worst.storey, worst.axis or 0) if worst.kind.startswith("torsion") else ()
    drifts = demand.drifts[worst.axis or 0, :, worst.axis or 0]
    fields = placed(block, worst.storey, worst.kind, None, sorted(lines, key=lambda i: -drifts[i]))
    fields["details"] |= {
        "grade": ("regular", "irregular", "extreme")[worst.grade],
        "factor_on_R": code.factor_of(worst.kind, demand.regularity),
    }
    fields["details"] |= {"measure": worst.value, "limit": worst.limit}
    status, note, remedy = _verdict(demand, worst)
    if status != Status.PASS or worst.value <= worst.limit:  # else the limit is no requirement
        fields |= {"demand": worst.value, "capacity": worst.limit, "formula": worst.formula}
    return Check(
        title=TITLES[worst.kind],
        status=status,
        clause=code.clauses[worst.kind],
        values={name: Quantity(*value) for name, value in worst.values.items()},
        combination="" if worst.axis is None else f"E{DIRECTIONS[worst.axis]}",
        note=note,
        remedy=remedy,
        **fields,
    )


def _verdict(demand: BlockDemand, worst: Irregularity) -> tuple[Status, Text | None, Text | None]:
    code = demand.options.code
    if not worst.grade:
        small = Text("The drifts are small or even enough for the code to count it as regular.")
        return Status.PASS, small if worst.value > worst.limit else None, None
    grade = Text("extremely irregular") if worst.grade == EXTREME else Text("irregular")
    if code.forbids(worst.kind, worst.grade, demand.bracings[worst.axis or 0]):
        note = Text("The building is {grade}, which its use and site do not permit.", grade=grade)
        return Status.FAIL, note, REMEDIES[worst.kind]
    if not code.knows_reduction:
        remedy = Text("Confirm that your code permits this, and that the spectrum allows for it.")
        return Status.CONDITIONAL, Text("The building is {grade}.", grade=grade), remedy
    note = Text("The building is {grade}, which the code permits.", grade=grade)
    if (factor := code.factor_of(worst.kind, demand.regularity)) < 1:
        on_r = Text("It puts a factor of {factor:g} on R.", factor=factor)
        note = Text("{first} {second}", first=note, second=on_r)
    return Status.PASS, note, None


def _wall_share(demand: BlockDemand, axis: int) -> Check:
    """A stated system may not reduce the forces by more than the one that the shears show."""
    code, found, taken = demand.options.code, demand.found[axis], demand.bracings[axis]
    fields = placed(demand.block, _base(demand), "wall_share", axis)
    fields["details"] |= {"wall_share": found.wall_share, "system": found.system.value}
    check = Check(
        title=Text("Share of the shear that walls take along {way}", way=DIRECTIONS[axis]),
        status=Status.PASS,
        clause=code.clauses.get("wall_share", ""),
        values={"Vw/V": Quantity(found.wall_share)},
        note=Text(
            "Walls take {share:.0f} %, and the model shows a system of {system}.",
            share=100 * found.wall_share,
            system=SYSTEM_NAMES[found.system],
        ),
        **fields,
    )
    remedy = Text("Correct the system that the settings state, or change the walls.")
    if code.basic_reduction(taken) > code.basic_reduction(found):
        return replace(check, status=Status.FAIL, remedy=remedy)
    unknown = not code.knows_reduction or found.system == LateralSystem.SLAB_COLUMN
    if taken.system != found.system and unknown:
        return replace(check, status=Status.CONDITIONAL, remedy=remedy)
    return check


def _permitted(demand: BlockDemand, axis: int) -> Iterator[Check]:
    bracing = demand.bracings[axis]
    if (rule := demand.options.code.tallest(bracing)) is None:
        return
    tallest, clause = rule
    fields = placed(demand.block, _base(demand), "lateral_system", axis)
    fields |= {"title": Text("Lateral system along {way}", way=DIRECTIONS[axis]), "clause": clause}
    system = SYSTEM_NAMES[bracing.system]
    if bracing.flat and bracing.system in (LateralSystem.WALL, LateralSystem.DUAL):
        system = Text("{system} with flat slabs", system=system)
    if tallest == NOT_PERMITTED:
        note = Text("A system of {system} is not permitted for this site and use.", system=system)
        check = Check(status=Status.FAIL, note=note, **fields)
    elif math.isinf(tallest):
        note = Text("A system of {system} is permitted at any height.", system=system)
        check = Check(status=Status.PASS, note=note, **fields)
    else:
        note = Text("A system of {system} is permitted up to this height.", system=system)
        formula = f"H ≤ {tallest:.3g} m"
        fields |= {"dim": Dim.LENGTH, "formula": formula, "note": note}
        check = Check.compare(demand=bracing.height, capacity=tallest, **fields)
    remedy = Text("Add shear walls or beams, or state a more ductile detailing under [lateral].")
    yield check if check.status == Status.PASS else replace(check, remedy=remedy)


def _method(demand: BlockDemand) -> Iterator[Check]:
    code = demand.options.code
    answers = [code.allows_static(bracing, demand.regularity) for bracing in demand.bracings]
    if demand.options.modal or None in answers:
        return
    note = Text("The code does not permit equivalent static forces for this building.")
    yield Check(
        title=Text("Method of the lateral analysis"),
        status=Status.PASS if all(answers) else Status.FAIL,
        clause=code.clauses["lateral_method"],
        note=None if all(answers) else note,
        remedy=None if all(answers) else Text('State method = "modal" under [lateral].'),
        **placed(demand.block, _base(demand), "lateral_method"),
    )
