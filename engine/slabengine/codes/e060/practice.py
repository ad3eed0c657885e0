"""E.020's live loads, E.060's classes of exposure, and what is usual in Peru."""

from collections.abc import Mapping
from math import sqrt

from slabengine.codes.rules.practice import (
    KGF_DEFAULTS,
    Carrier,
    Exposure,
    Occupancy,
    PracticeProvisions,
    Use,
)
from slabengine.model import Concrete
from slabengine.units import KGF, KGF_CM2, MM

# E.020 Table 1 and 7.1, in kgf/m².
LIVE_LOADS: dict[str, tuple[float, Use]] = {
    "residential": (200, "ordinary"),  # its corridors and stairs too
    "hotel_room": (200, "ordinary"),
    "cell": (200, "ordinary"),
    "office": (250, "ordinary"),
    "computer_room": (250, "ordinary"),
    "archive": (500, "storage"),
    "classroom": (250, "ordinary"),
    "workshop": (350, "ordinary"),
    "laboratory": (300, "ordinary"),
    "hospital": (300, "ordinary"),  # operating rooms, laboratories and service areas
    "hospital_room": (200, "ordinary"),
    "corridor": (400, "ordinary"),
    "stairs": (400, "ordinary"),
    "assembly": (400, "assembly"),  # movable seats, restaurants, museums, gymnasiums, lobbies
    "fixed_seats": (300, "assembly"),
    "grandstand": (500, "assembly"),
    "assembly_corridor": (500, "assembly"),  # and stairs; those of shops too
    "dressing_room": (200, "assembly"),
    "projection_room": (300, "assembly"),
    "stage": (750, "assembly"),
    "retail": (500, "assembly"),
    "parking": (250, "parking"),
    "reading_room": (300, "assembly"),
    "library": (750, "storage"),  # fixed stacks
    "light_storage": (500, "storage"),
    "roof": (100, "roof"),
}
HEAVY = 500 * KGF  # E.020 10(f)


def reduced_share(influence_area: float) -> float:
    """E.020 10, with (a) and (b): Lr/Lo, for an influence area in m²."""
    return max(0.25 + 4.6 / sqrt(influence_area), 0.5) if influence_area > 40 else 1.0


class E060Practice(PracticeProvisions):
    """Strengths are those of Anexo II, where 28 MPa is 280 kgf/cm²."""

    clauses: Mapping[str, str] = {
        "occupancy": "E.020 6.1, 7.1",
        "live_reduction": "E.020 10",
        "exposure_strength": "E.060 4.2.2, 4.3.1",
        "exposure_cover": "E.060 7.7.1",
    }
    units = "kgf"
    defaults = KGF_DEFAULTS
    occupancies: Mapping[str, Occupancy] = {
        name: Occupancy(load * KGF, use) for name, (load, use) in LIVE_LOADS.items()
    }
    exposures: Mapping[str, Exposure] = {  # 4.2.2, 4.3.1 and 7.7.1
        "weather": Exposure(),
        "against_ground": Exposure(),
        "watertight": Exposure(280 * KGF_CM2),
        "freezing": Exposure(310 * KGF_CM2),
        "chlorides": Exposure(350 * KGF_CM2),
        "moderate_sulfates": Exposure(280 * KGF_CM2),
        "severe_sulfates": Exposure(310 * KGF_CM2),
        "very_severe_sulfates": Exposure(310 * KGF_CM2),
    }
    recalled = ("live_reduction",)  # its equation is from a transcription; its limits were read
    influence: Mapping[Carrier, float] = {"slab": 1.0, "beam": 2.0, "column": 2.0, "wall": 2.0}
    determinate_influence = 1.0  # E.020 Table 3
    reduces_punching = False

    def live_load_factor(
        self, occupancy: Occupancy, carrier: Carrier, influence_area: float, storeys: int = 1
    ) -> float:
        """E.020 10(e) and (f): cars, crowds and stores lose a fifth, under two floors or more."""
        share = reduced_share(influence_area)
        if occupancy.use in ("ordinary", "roof") and occupancy.load < HEAVY:
            return share
        return max(share, 0.8) if storeys >= 2 and carrier in ("column", "wall") else 1.0

    def exposure_cover(self, exposure: str, concrete: Concrete, bar: float, beam: bool) -> float:
        """E.060 7.7.1(a) and (b). Every class is in touch with the weather or the ground."""
        if exposure == "against_ground":
            return 70 * MM
        return 50 * MM if bar > 16.5 * MM else 40 * MM
