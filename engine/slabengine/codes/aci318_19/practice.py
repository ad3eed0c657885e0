"""ACI 318-19: the live loads of ASCE 7, and the classes of exposure. Both are recalled."""

from math import sqrt

from slabengine.codes.rules.practice import (
    ASCE_OCCUPANCIES,
    Carrier,
    Exposure,
    Occupancy,
    PracticeProvisions,
)
from slabengine.codes.rules.provisions import numbered
from slabengine.model import Concrete
from slabengine.units import MM, MPA, PSI

HEAVY = 4.8  # kPa: a live load above 100 psf
LARGEST_SMALL_BAR = 16.01 * MM  # No. 5, or 16 mm
DRY = ("interior", "F0", "S0", "W0", "P0", "C0")


def asce_reduction(influence_area: float, storeys: int) -> float:
    """ASCE 7 4.7.2: L/L0. In m²."""
    least = 0.5 if storeys == 1 else 0.4
    return 1.0 if influence_area < 37.16 else min(max(0.25 + 4.57 / sqrt(influence_area), least), 1)


def at_least(psi: float, mpa: float) -> Exposure:
    """A strength that meets either the inch-pound edition or the metric one."""
    return Exposure(min(psi * PSI, mpa * MPA))


class Asce7LiveLoads(PracticeProvisions):
    """ASCE 7 Table 4.3-1 and 4.7: live loads, to which ACI 318 defers."""

    occupancies = ASCE_OCCUPANCIES

    def live_load_factor(
        self, occupancy: Occupancy, carrier: Carrier, influence_area: float, storeys: int = 1
    ) -> float:
        """ASCE 7 4.7.2 to 4.7.5. Heavy loads and garages lose 20 % at most, under two floors."""
        if occupancy.use in ("assembly", "roof"):
            return 1.0
        factor = asce_reduction(influence_area, storeys)
        if occupancy.use == "parking" or occupancy.load > HEAVY:
            return 1.0 if storeys == 1 else max(factor, 0.8)
        return factor


class Aci19ExposedCover(PracticeProvisions):
    """Every class but the dry ones is taken to be exposed to weather."""

    def exposure_cover(self, exposure: str, concrete: Concrete, bar: float, beam: bool) -> float:
        """ACI 318-19 Table 20.5.1.3.1: 1½ in up to No. 5, and 2 in above, less a beam's stirrup."""
        if exposure in DRY:
            return 0.0
        if beam:
            return 40 * MM
        return 38 * MM if bar <= LARGEST_SMALL_BAR else 50 * MM


class Aci19Exposures(Aci19ExposedCover):
    """ACI 318-19 Table 19.3.2.1: the least strength in each class."""

    exposures = {  # noqa: RUF012
        "interior": Exposure(), "weather": Exposure(),
        "F0": Exposure(), "F1": at_least(3500, 24), "F2": at_least(4500, 31),
        "F3": at_least(5000, 35),
        "S0": Exposure(), "S1": at_least(4000, 28), "S2": at_least(4500, 31),
        "S3": at_least(4500, 31),
        "W0": Exposure(), "W1": Exposure(), "W2": at_least(4000, 28),
        "C0": Exposure(), "C1": Exposure(), "C2": at_least(5000, 35),
    }  # fmt: skip


class Aci19Practice(Asce7LiveLoads, Aci19Exposures):
    """In SI units, as ACI 318M is."""

    clauses = {  # noqa: RUF012
        **numbered("ASCE 7", occupancy="Table 4.3-1", live_reduction="4.7"),
        **numbered(
            "ACI 318-19", exposure_strength="Table 19.3.2.1", exposure_cover="Table 20.5.1.3.1"
        ),
    }
    recalled = tuple(clauses)
