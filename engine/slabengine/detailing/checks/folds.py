"""Steps too high for the slab's bars to run through. The analysis takes the slab as continuous."""

from collections.abc import Iterator

from slabengine.checks.check import Check, Status
from slabengine.checks.members.limits import rounded_up
from slabengine.layout.steps import LEAST_NECK, steps
from slabengine.model import Floor
from slabengine.text import Text
from slabengine.units import Dim, Quantity

FOLD_WIDTH = 2  # slab thicknesses


def check_folds(floor: Floor) -> Iterator[Check]:
    """A check for each step that needs a fold. A low step gets design sections on both sides."""
    for number, step in enumerate((step for step in steps(floor) if step.needs_fold), 1):
        middle = step.line.interpolate(0.5, normalized=True)
        yield Check(
            kind="step",
            key=f"step:{number}",
            title=Text("Step in the slab"),
            status=Status.CONDITIONAL,
            elements=tuple(dict.fromkeys(region.id for region in step.regions)),
            demand=LEAST_NECK * step.thickness,
            capacity=step.neck,
            dim=Dim.SIZE,
            formula="⅔·h ≤ hs",
            values={"h": Quantity(step.thickness, Dim.SIZE), "hs": Quantity(step.neck, Dim.SIZE)},
            at=(middle.x, middle.y),
            shape=step.line,
            note=Text(
                "The slab is analysed as continuous here, but its two levels share too little "
                "depth for that. The limit is this program's, not a code's."
            ),
            remedy=Text(
                "Join the levels with a fold at least {width} wide, from the upper top to the "
                "lower soffit, with closed ties, and anchor the bars of both slabs fully in it.",
                width=rounded_up(FOLD_WIDTH * step.thickness),
            ),
        )
