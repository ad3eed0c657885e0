"""A floor with its tendons stressed."""

from contextlib import suppress
from dataclasses import replace

from slabengine.analysis.tendons.faults import tendon_fault
from slabengine.analysis.tendons.forces import (
    StressedTendon,
    mean_precompression,
    stressed_tendons,
)
from slabengine.codes.code import Code
from slabengine.errors import CannotAnalyse, MissingRule
from slabengine.model import Floor, Prestress
from slabengine.prestress.balancing import design_tendons
from slabengine.text import Text


def post_tension(
    floor: Floor, code: Code, mesh_size: float | None
) -> tuple[Floor, tuple[StressedTendon, ...]]:
    """The floor with its tendons and their mean precompression; any other floor as it is."""
    if floor.tendon_design and not floor.tendons:
        floor = replace(floor, tendons=design_tendons(floor, code, mesh_size))
    if not floor.tendons:
        return floor, ()
    for tendon in floor.tendons:
        if fault := tendon_fault(floor, tendon, code):
            raise CannotAnalyse(
                Text("The tendon {name} cannot be built: {fault}.", name=tendon.id, fault=fault)
            )
    tendons = stressed_tendons(floor, code)
    stresses = [each.force / each.tendon.area for each in tendons]
    x, y = (mean_precompression(floor, along, stresses) for along in ((1, 0), (0, 1)))
    unbonded = False  # which earns a larger drift, in a slab with the least precompression
    with suppress(MissingRule):
        pressed = min(x, y) >= code.prestress.least_precompression
        unbonded = pressed and not any(tendon.stressing.bonded for tendon in floor.tendons)
    return replace(floor, prestress=Prestress(x, y, unbonded)), tendons
