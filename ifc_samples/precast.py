"""A building with floors of hollow-core planks."""

from itertools import pairwise

import shapely

from ifc_samples.builder import Builder, Storey
from ifc_samples.document import Drawing
from ifc_samples.solids import Prism, rectangle

DEPTH, WIDTH, TOPPING = 0.2, 1.2, 0.05
LINES = (0.0, 7.2, 13.2)  # in x: the wall, and two frames
BAYS = (0.0, 4.8, 9.6)  # in y
SEAT = 0.04  # from a support's axis to the end of a plank
SHAFT = shapely.box(10.6, 6.0, 12.2, 7.2)


def hollow_core(drawing: Drawing = Drawing()) -> Builder:
    """Planks on a wall and two frames. On Level 1 each plank is drawn, under a topping, and a
    shaft cuts one; the roof is drawn as one slab."""
    builder = Builder("hollow_core", drawing)
    storeys = builder.storeys(2, 3.2)
    builder.grid(
        storeys[0], dict(zip("ABC", LINES, strict=True)), dict(zip("123", BAYS, strict=True))
    )
    cast, precast = builder.concrete("Concrete 28 MPa", 28), builder.concrete("Precast 42 MPa", 42)
    plan = shapely.box(LINES[0] - 0.1, BAYS[0], LINES[-1] + 0.15, BAYS[-1])
    _planks(builder, storeys[1], precast)
    topping = builder.slab(storeys[1], plan - SHAFT, TOPPING, name="Topping", material=cast)
    builder.slab(storeys[2], plan, DEPTH, name="Hollow core roof", material=precast, kind="ROOF")
    under = (storeys[1].elevation - topping.soffit + DEPTH, DEPTH)
    for (lower, upper), drop in zip(pairwise(storeys), under, strict=True):
        ends = (LINES[0], BAYS[0]), (LINES[0], BAYS[-1])
        builder.wall(f"Wall {upper.name}", lower, *ends, 0.25, 3.2 - drop, material=cast)
        for letter, x in zip("BC", LINES[1:], strict=True):
            for number, (low, high) in enumerate(pairwise(BAYS), 1):
                name = f"Beam {letter}/{number}-{number + 1}"
                ends = (x, low + 0.175), (x, high - 0.175)
                builder.beam(name, upper, *ends, 0.35, 0.5, offset=-drop, material=cast)
    for letter, x in zip("BC", LINES[1:], strict=True):
        for number, y in enumerate(BAYS, 1):
            builder.column(
                f"Column {letter}{number}", storeys, rectangle((x, y), 0.35), material=cast
            )
    return builder


def _planks(builder: Builder, storey: Storey, material: str) -> None:
    top = storey.elevation - TOPPING
    for letter, (left, right) in zip("AB", pairwise(LINES), strict=False):
        for row in range(round(BAYS[-1] / WIDTH)):
            plank = shapely.box(left + SEAT, row * WIDTH, right - SEAT, (row + 1) * WIDTH)
            parts = shapely.get_parts(plank - SHAFT.buffer(1e-6, join_style="mitre"))
            for number, part in enumerate(shapely.set_precision(parts, 1e-3)):
                name = f"Hollow core {letter}{row + 1}{'ab'[number] if len(parts) > 1 else ''}"
                solids = [Prism(part, top - DEPTH, top)]
                builder.element("IfcSlab", name, storey, solids, material, PredefinedType="FLOOR")
