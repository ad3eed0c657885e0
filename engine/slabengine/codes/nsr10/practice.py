"""NSR-10: live loads and their reduction, classes of exposure, and what is usual in Colombia."""

from collections.abc import Mapping
from math import sqrt

from slabengine.codes.rules.practice import (
    Carrier,
    Defaults,
    Exposure,
    Occupancy,
    PracticeProvisions,
)
from slabengine.codes.rules.provisions import numbered
from slabengine.model import Concrete
from slabengine.units import KGF, MM, MPA

# Table B.4.2.1-1, in kPa. Corridors and stairs have the heaviest of their rows.
OCCUPANCIES = {
    "residential": Occupancy(1.8),
    "residential_stairs": Occupancy(3.0),
    "balcony": Occupancy(5.0),
    "office": Occupancy(2.0),
    "office_corridor": Occupancy(3.0),
    "restaurant": Occupancy(5.0, "assembly"),
    "classroom": Occupancy(2.0),
    "reading_room": Occupancy(2.0),
    "library": Occupancy(7.0, "storage"),
    "hospital": Occupancy(2.0),
    "operating_room": Occupancy(4.0),
    "laboratory": Occupancy(4.0),
    "corridor": Occupancy(5.0),
    "stairs": Occupancy(5.0),
    "assembly": Occupancy(5.0, "assembly"),
    "fixed_seating": Occupancy(3.0, "assembly"),
    "stage": Occupancy(7.5, "assembly"),
    "retail": Occupancy(5.0),
    "wholesale": Occupancy(6.0),
    "light_industry": Occupancy(5.0),
    "heavy_industry": Occupancy(10.0),
    "light_storage": Occupancy(6.0, "storage"),
    "heavy_storage": Occupancy(12.0, "storage"),
    "parking": Occupancy(2.5, "parking"),
    "goods_parking": Occupancy(5.0, "parking"),
    # Table B.4.2.1-2. A roof has the load of the rest of the building, and this is the least.
    "roof": Occupancy(1.8, "roof"),
    "roof_garden": Occupancy(5.0, "assembly"),
}
# Table C.4.3.1: the least f'c of each class, in MPa. The last two are those of C.7.7.1(a) and (b).
LEAST_FC = {
    "F0": 17, "F1": 31, "F2": 31, "F3": 31, "S0": 17, "S1": 28, "S2": 31, "S3": 31,
    "P0": 17, "P1": 28, "C0": 17, "C1": 17, "C2": 35, "ground": 17, "weather": 17,
}  # fmt: skip
# The classes that are taken as exposed to weather or soil. C.7.7.1 itself names none.
OUTDOORS = ("F1", "F2", "F3", "S1", "S2", "S3", "C1", "C2", "weather")
UP_TO_NO_5 = 16.5 * MM  # and 16M


def reduced_live_share(lo: float, ai: float, storeys: int) -> float:
    """NSR-10 B.4.5.1 and B.4.5.1.1: L/Lo. Lo in kPa, and the influence area Ai in m².

    Its limit of 3.0 kPa is printed as 300 kgf/m² too, which is the lower.
    """
    if ai < 35 or not 1.8 < round(lo, 6) < round(300 * KGF, 6):
        return 1.0
    return min(max(0.25 + 4.6 / sqrt(ai), 0.5 if storeys == 1 else 0.4), 1.0)


class Nsr10Practice(PracticeProvisions):
    """B.4, C.4 and C.7.7."""

    clauses = numbered(
        "NSR-10",
        occupancy="B.4.2.1",
        live_reduction="B.4.5.1",
        exposure_strength="Table C.4.3.1",
        exposure_cover="C.7.7.1",
    )
    # The loads of offices with movable partitions: Tables B.3.4.3-1 and B.4.2.1-1.
    defaults = Defaults(live=2.0, superimposed_dead=2.8, dead_beside_finishes=1.0, bar=12.7 * MM)
    occupancies: Mapping[str, Occupancy] = OCCUPANCIES  # B.4.2.1
    exposures: Mapping[str, Exposure] = {  # Table C.4.3.1
        name: Exposure(fc * MPA) for name, fc in LEAST_FC.items()
    }

    def live_load_factor(
        self, occupancy: Occupancy, carrier: Carrier, influence_area: float, storeys: int = 1
    ) -> float:
        return reduced_live_share(occupancy.load, influence_area, storeys)

    def exposure_cover(self, exposure: str, concrete: Concrete, bar: float, beam: bool) -> float:
        """NSR-10 C.7.7.1(a) and C.7.7.1(b). A beam's stirrups are No. 5 at most."""
        if exposure == "ground":
            return 75 * MM
        if exposure in OUTDOORS:
            return 40 * MM if beam or bar <= UP_TO_NO_5 else 50 * MM
        return 0.0
