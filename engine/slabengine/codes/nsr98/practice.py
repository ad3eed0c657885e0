"""NSR-98: live loads and exposure. All is recalled, and not checked against Title B, C.4 or C.7."""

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
from slabengine.model.bars import SIZES
from slabengine.units import MM, MPA

OCCUPANCIES = {
    "residential": Occupancy(1.8),
    "office": Occupancy(2.0),
    "classroom": Occupancy(2.0),
    "hospital": Occupancy(2.0),
    "operating_room": Occupancy(4.0),
    "stairs": Occupancy(3.0),
    "fixed_seating": Occupancy(3.0, "assembly"),
    "assembly": Occupancy(5.0, "assembly"),
    "retail": Occupancy(3.5),
    "parking": Occupancy(2.5, "parking"),
    "library": Occupancy(5.0, "storage"),
    "light_storage": Occupancy(5.0, "storage"),
    "heavy_storage": Occupancy(10.0, "storage"),
    "roof": Occupancy(1.8, "roof"),  # that of the rest of the building, so at least a dwelling's
}
EXPOSURES = {
    "interior": Exposure(),
    "weather": Exposure(),
    "watertight": Exposure(24 * MPA),
    "freezing": Exposure(31 * MPA),
    "chlorides": Exposure(35 * MPA),
    "moderate_sulfates": Exposure(28 * MPA),
    "severe_sulfates": Exposure(31 * MPA),
}
LARGEST_SMALL_BAR = 16.01 * MM  # No. 5, or 16 mm


class Nsr98Practice(PracticeProvisions):
    """The code is written in MPa, and its bars are numbered in eighths of an inch."""

    clauses = numbered(
        "NSR-98",
        occupancy="B.4.2",
        live_reduction="B.4.5",
        exposure_strength="C.4",
        exposure_cover="C.7.7",
    )
    recalled = tuple(clauses)
    defaults = Defaults(unit_weight=24.0, bar=SIZES["#4"].diameter)
    occupancies = OCCUPANCIES
    exposures = EXPOSURES

    def live_load_factor(
        self, occupancy: Occupancy, carrier: Carrier, influence_area: float, storeys: int = 1
    ) -> float:
        """NSR-98 B.4.5, assumed: from 35 m², for loads above 1.8 and under 3 kPa."""
        in_range = 1.8 < round(occupancy.load, 6) < 3.0
        if occupancy.use != "ordinary" or not in_range or influence_area < 35:
            return 1.0
        least = 0.5 if storeys == 1 else 0.4
        return min(max(0.25 + 4.6 / sqrt(influence_area), least), 1.0)

    def exposure_cover(self, exposure: str, concrete: Concrete, bar: float, beam: bool) -> float:
        """NSR-98 C.7.7, assumed: in the weather, 40 mm up to No. 5, and 50 mm above."""
        if exposure == "interior":
            return 0.0
        return 40 * MM if beam or bar <= LARGEST_SMALL_BAR else 50 * MM
