"""What the reader must know of a floor's designed bars."""

from collections.abc import Sequence

from slabengine.bars.placing.laying import PlacedBars
from slabengine.detailing.required.floor import FloorRequirements
from slabengine.text import Text
from slabengine.units import MM, Dim, Quantity

LEGS = Text(
    "Where a support is too narrow for a standard hook, bars turn down into it for a full lap with "
    "its own bars, or turn back as U-bars, and are anchored by that length. The support must have "
    "bars to lap with, or to enclose."
)


def design_assumptions(demand: FloorRequirements, laid: Sequence[PlacedBars]) -> list[Text]:
    floor = demand.subject.floor
    size = demand.subject.code.bars.nearest_size(floor.bar)
    notes = [
        Text(
            "The slab's bars were designed by the program: a pass in flexure means that these "
            "bars comply, and says nothing of any others. Their lengths, corner steel and "
            "shrinkage steel were tested too, and are listed only where they fall short."
        )
    ]
    if demand.with_plate:
        notes.append(Text("The bars satisfy the plate model as well as the hand method."))
    if abs(size.diameter - floor.bar) > 0.1 * MM:
        notes.append(
            Text(
                "Bars of {bar} are not a usual size under this code; design uses {size}.",
                bar=Quantity(floor.bar, Dim.SIZE),
                size=size.name,
            )
        )
    if any((end.down + end.back).any() for layer in laid for end in layer.ends):
        notes.append(LEGS)
    return notes
