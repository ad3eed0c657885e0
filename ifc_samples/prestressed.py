"""A post-tensioned flat plate. Its settings ask for the tendons to be designed."""

from ifc_samples.bays import Bays
from ifc_samples.builder import Builder
from ifc_samples.document import Drawing
from ifc_samples.solids import rectangle


def post_tensioned(drawing: Drawing = Drawing()) -> Builder:
    """Two bays of 8 m by two of 7 m, 200 mm thick, with an overhang and a shaft."""
    builder, bays = Builder("post_tensioned", drawing), Bays((2, 2), (8.0, 7.0))
    storeys = bays.start(builder, floors=1, height=3.2)
    concrete = builder.concrete("Concrete 35 MPa", 35)
    slab = builder.slab(storeys[1], bays.outline(1.2), 0.2, material=concrete)
    builder.opening(slab, rectangle((12.0, 10.5), 1.0), "Shaft")
    for name, at in bays.crossings():
        builder.column(f"Column {name}", storeys, rectangle(at, 0.55), short=0.2, material=concrete)
    return builder
