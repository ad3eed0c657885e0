"""The record of a group of tendons."""

from pydantic import Field

from ifcslab.results.schema.base import XY, XYZ, Record


class TendonRecord(Record):
    """In world coordinates. Forces are those of the whole group."""

    id: str
    designed: bool
    bonded: bool
    start_m: XY
    end_m: XY
    width_m: float  # over which its strands are spread
    strands: int
    strand_area_mm2: float
    strand_diameter_mm: float
    fpu_MPa: float
    inflection: float
    heights_m: list[XY]  # distance from the start, and height over the soffit
    path_m: list[XYZ]  # its axis, at close points
    stressed_from: str  # start, end or both
    friction: float
    wobble_per_m: float
    seating_mm: float
    jacking_kN: float
    initial_kN: float  # the mean just after transfer
    force_kN: float  # the mean after all losses
    forces_kN: list[float]  # after all losses, at each point of the path
    losses_MPa: dict[str, float]  # means: friction, seating, shortening, long_term
    elongation_mm: float  # at the jacks together, before seating
    mass_kg: float
    elements: list[str] = Field(default_factory=list)  # the IfcTendons that it was read from
