"""The weight of the blocks in a joist floor, where the code tabulates the floor's."""

from dataclasses import replace

from ifcslab.applying.scope import Scope, identity
from slabengine.codes import get_code
from slabengine.model import Floor, SlabRegion
from slabengine.text import Text
from slabengine.units import Dim, Quantity

_NO_FILLERS = Text(
    "The blocks between the joists are given no weight. State filler_weight with the ribs."
)


def with_joist_weights(floor: Floor, scope: Scope) -> Floor:
    """One-way ribs whose fillers are neither drawn nor stated take the code's weight."""
    loading = get_code(scope.settings.code).loading
    regions, notes = list(floor.regions), []
    for index, region in enumerate(regions):
        ribs = region.ribs
        if ribs is None or len(ribs.directions) > 1 or _has_fillers(region, scope):
            continue
        weight = loading.joist_floor_weight(ribs, region.thickness)
        if weight is None:
            notes += [_NO_FILLERS] if loading.joist_weight_clause else []
            continue
        fillers = max(weight - replace(region, slope=(0.0, 0.0)).self_weight, 0.0)
        regions[index] = replace(region, ribs=replace(ribs, filler_weight=fillers))
        notes.append(
            Text(
                "A joist floor {depth} deep weighs {weight} with its clay blocks, by {clause}. "
                "For other blocks, state filler_weight with the ribs.",
                depth=Quantity(region.thickness, Dim.SIZE),
                weight=Quantity(weight, Dim.PRESSURE),
                clause=loading.joist_weight_clause,
            )
        )
    assumptions = (*floor.assumptions, *dict.fromkeys(notes))
    return replace(floor, regions=tuple(regions), assumptions=assumptions) if notes else floor


def _has_fillers(region: SlabRegion, scope: Scope) -> bool:
    """Whether their weight is known: stated, even as nothing, or found in the model."""
    if region.ribs and region.ribs.filler_weight > 0:
        return True
    stated = scope.settings.for_element(*identity(scope.reading.elements[region.id])).ribs
    return stated is not None and "filler_weight" in stated.model_fields_set
