"""What a floor's verdict owes to a lateral analysis that is not settled."""

from collections.abc import Iterator

from slabengine.checks.check import Check, Status
from slabengine.model import Floor
from slabengine.text import Text


def lateral_conditions(floor: Floor) -> Iterator[Check]:
    for number, condition in enumerate(floor.seismic.conditions, 1):
        yield Check(
            kind="drift",
            key=f"drift:lateral:{number}",
            title=Text("Lateral analysis"),
            status=Status.CONDITIONAL,
            elements=floor.slab_ids,
            remedy=condition,
        )
