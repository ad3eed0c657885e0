"""The property sets of post-tensioned slabs, and of the tendons that were read from the model."""

from collections.abc import Iterator

from ifcslab.results import FloorRecord, Results
from ifcslab.results.schema.tendons import TendonRecord
from slabengine.units import MM

Values = dict[str, tuple[str, str | float | bool]]
KILO, MEGA = 1e3, 1e6


def tendon_sets(results: Results) -> Iterator[tuple[str, str, Values]]:
    """The GlobalId, the name of the set, and its properties."""
    for floor in (floor for floor in results.floors if floor.tendons):
        yield from ((slab, "IfcSlab_PostTensioning", _of_floor(floor)) for slab in floor.slabs)
        for tendon in floor.tendons:
            yield from (
                (each, "IfcSlab_Tendon", _of_group(floor, tendon)) for each in tendon.elements
            )


def _of_floor(floor: FloorRecord) -> Values:
    first, mass = floor.tendons[0], sum(each.mass_kg for each in floor.tendons)
    source = "designed" if first.designed else "modelled" if first.elements else "stated"
    return {
        "Source": ("IfcLabel", source),
        "Bonded": ("IfcBoolean", all(each.bonded for each in floor.tendons)),
        "Tendons": ("IfcText", "; ".join(f"{t.id}: {t.strands}" for t in floor.tendons)),
        "FloorStrandMass": ("IfcMassMeasure", round(mass, 1)),
        "StrandMassPerArea": ("IfcAreaDensityMeasure", round(mass / floor.area_m2, 3)),
    }


def _of_group(floor: FloorRecord, tendon: TendonRecord) -> Values:
    """Forces are of one strand, since an element may be any part of its group."""
    return {
        "Floor": ("IfcText", floor.name),
        "Mark": ("IfcLabel", tendon.id),
        "StressedFrom": ("IfcLabel", tendon.stressed_from),
        "JackingForcePerStrand": ("IfcForceMeasure", KILO * tendon.jacking_kN / tendon.strands),
        "EffectiveForcePerStrand": ("IfcForceMeasure", KILO * tendon.force_kN / tendon.strands),
        "Losses": ("IfcPressureMeasure", MEGA * sum(tendon.losses_MPa.values())),
        "Elongation": ("IfcLengthMeasure", tendon.elongation_mm * MM),
    }
