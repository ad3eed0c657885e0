"""A whole structure: frames, a core, a corbel and footings."""

from collections.abc import Sequence
from itertools import pairwise, product

import shapely

from ifc_samples.bays import Bays
from ifc_samples.builder import Builder, Storey
from ifc_samples.document import Drawing
from ifc_samples.solids import Prism, Round, rectangle

HEIGHT, SLAB, COLUMN = 3.2, 0.18, 0.5
BEAM = 0.3, 0.55
CORE, WALL = (7.7, 1.5, 10.3, 4.0), 0.25


def frames(drawing: Drawing = Drawing(), floors: int = 3) -> Builder:
    """Three bays by two on beams, round a lift core. Column A2 has a corbel, and C3 is round."""
    builder, bays = Builder("frames", drawing), Bays((3, 2), (6.0, 5.5))
    concrete = builder.concrete("Concrete 28 MPa", 28)
    storeys = bays.start(builder, floors, HEIGHT)
    for name, at in bays.crossings():
        section = Round(at, 0.55) if name == "C3" else rectangle(at, COLUMN)
        lowest = 1 if name == "A2" else 0
        builder.column(f"Column {name}", storeys[lowest:], section, material=concrete)
        builder.footing(f"Footing {name}", storeys[0], rectangle(at, 2.4), 0.6, material=concrete)
    shaft = Prism(rectangle((0.0, 5.5), COLUMN), 0.0, HEIGHT)
    corbel = Prism(shapely.box(-0.6, 5.25, -0.25, 5.75), 1.5, 2.0)
    builder.element("IfcColumn", "Column A2", storeys[0], [shaft, corbel], concrete)
    _core(builder, storeys, concrete)
    for storey in storeys[1:]:
        slab = builder.slab(storey, bays.outline(COLUMN / 2), SLAB, material=concrete)
        builder.opening(slab, shapely.box(*CORE).buffer(-WALL / 2, join_style="mitre"), "Lift")
        _beams(builder, bays, storey, concrete)
    return builder


def _beams(builder: Builder, bays: Bays, storey: Storey, concrete: str) -> None:
    for (a, b), n in product(pairwise(bays.xs), bays.ys):
        ends = (bays.xs[a], bays.ys[n]), (bays.xs[b], bays.ys[n])
        builder.beam(f"Beam {n} {a}-{b}", storey, *ends, *BEAM, material=concrete)
    for a, (m, n) in product(bays.xs, pairwise(bays.ys)):
        ends = (bays.xs[a], bays.ys[m]), (bays.xs[a], bays.ys[n])
        builder.beam(f"Beam {a} {m}-{n}", storey, *ends, *BEAM, material=concrete)


def _core(builder: Builder, storeys: Sequence[Storey], concrete: str) -> None:
    """Three walls, open to the south, on one footing."""
    left, front, right, back = CORE
    sides = {
        "west": ((left, front), (left, back + WALL / 2)),
        "north": ((left + WALL / 2, back), (right - WALL / 2, back)),
        "east": ((right, front), (right, back + WALL / 2)),
    }
    for storey, (side, ends) in product(storeys[:-1], sides.items()):
        builder.wall(f"Core {side}", storey, *ends, WALL, HEIGHT - SLAB, material=concrete)
    footing = shapely.box(left - 0.45, front - 1.7, right + 0.45, back + 1.7)
    builder.footing("Footing of the core", storeys[0], footing, 0.7, material=concrete)
