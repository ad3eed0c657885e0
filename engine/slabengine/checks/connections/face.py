"""Crushing of the slab at the face of a support, in codes that limit it."""

from collections.abc import Iterator
from dataclasses import replace

from slabengine.checks.check import Check, Status
from slabengine.checks.connections.locations.stress import NO_SHEAR, SectionStress
from slabengine.codes.rules.members.base import size
from slabengine.text import Text
from slabengine.units import Dim, Quantity

TITLE = Text("Punching at the face of the support")


def check_face(own: SectionStress) -> Iterator[Check]:
    """Under the force on the support's own section. Openings take the same share of both."""
    location, perimeter, depth = own.location, own.least, own.location.depth
    face = own.rules.face_section(perimeter, location.shape, replace(own.critical, d=depth))
    if face is None:
        return
    length = face.length * perimeter.b0 / (perimeter.b0 + perimeter.ineffective_length)
    force, shear = own.demand * perimeter.area, abs(float(own.shears[own.case]))
    check = Check.compare(
        kind="punching_face",
        key=f"punching_face:{location.key}",
        title=TITLE,
        elements=location.elements,
        clause=face.strength.clause,
        demand=force / (length * depth),
        capacity=own.phi * face.strength.stress,
        dim=Dim.STRESS,
        formula=f"vEd = β·Vu/(u0·d) ≤ vRd,max; {face.strength.formula}",
        values={
            "β": Quantity(force / max(shear, NO_SHEAR)),
            "Vu": Quantity(shear, Dim.FORCE),
            "u0": size(length),
            "d": size(depth),
            **face.strength.values,
        },
        combination=location.loads.names[own.case],
        at=location.at,
        shape=location.shape.outline.exterior,
        details={"u0_m": length, "d_m": depth, "Vu_kN": shear},
    )
    remedy = Text(
        "Shear reinforcement does not help here: enlarge the support, thicken the slab, or use a "
        "stronger concrete."
    )
    yield replace(check, remedy=remedy) if check.status == Status.FAIL else check
