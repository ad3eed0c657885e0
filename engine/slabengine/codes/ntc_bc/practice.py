"""NTC Baja California: durability by chapter 4, and live loads assumed from a companion norm."""

from math import isclose, sqrt

from slabengine.codes.rules.practice import (
    KGF_DEFAULTS,
    Carrier,
    Exposure,
    Occupancy,
    PracticeProvisions,
)
from slabengine.model import Concrete
from slabengine.units import CM, KGF, KGF_CM2

# The largest loads, Wm, of Mexico City's 2004 norm, whose load factors are assumed too. It leaves
# those of shops and stores to the designer.
OCCUPANCIES = {
    "residential": Occupancy(170 * KGF),
    "hospital": Occupancy(170 * KGF),
    "office": Occupancy(250 * KGF),
    "classroom": Occupancy(250 * KGF, "assembly"),
    "corridor": Occupancy(350 * KGF, "assembly"),
    "stairs": Occupancy(350 * KGF, "assembly"),
    "fixed_seating": Occupancy(350 * KGF, "assembly"),
    "assembly": Occupancy(450 * KGF, "assembly"),
    "balcony": Occupancy(300 * KGF, "assembly"),
    "parking": Occupancy(250 * KGF, "parking"),
    "roof": Occupancy(100 * KGF, "roof"),
}
REDUCED = {170: (100, 420), 250: (110, 850)}  # Wm of dwellings and offices: a + b/√A, in kgf/m²

EXPOSURES = {
    # 4.3 to 4.5
    "A1": Exposure(200 * KGF_CM2),
    "A2": Exposure(200 * KGF_CM2),
    "B1": Exposure(200 * KGF_CM2),
    "B2": Exposure(250 * KGF_CM2),
    "C": Exposure(500 * KGF_CM2),
    "D": Exposure(by_study=True),
    # Table 4.2
    "moderate_sulfates": Exposure(300 * KGF_CM2),
    "severe_sulfates": Exposure(350 * KGF_CM2),
    "very_severe_sulfates": Exposure(350 * KGF_CM2),
    # Table 4.3
    "light_traffic": Exposure(250 * KGF_CM2),
    "heavy_traffic": Exposure(300 * KGF_CM2),
    "solid_tyres": Exposure(400 * KGF_CM2),
    "steel_wheels": Exposure(400 * KGF_CM2, by_study=True),
}
# Table 4.5: a beam's cover in cm, from each strength in kgf/cm².
COVER = {
    "A1": {150: 3.0, 200: 2.5, 250: 2.5, 300: 2.0, 400: 2.0, 500: 2.0, 600: 1.5, 700: 1.5},
    "A2": {150: 5.0, 200: 4.0, 250: 3.5, 300: 3.0, 400: 2.5, 500: 2.5, 600: 2.0, 700: 2.0},
    "B1": {150: 6.5, 200: 5.0, 250: 4.0, 300: 3.5, 400: 3.0, 500: 3.0, 600: 2.5, 700: 2.5},
    "B2": {250: 5.0, 300: 4.5, 400: 4.0, 500: 3.5, 600: 3.0, 700: 3.0},
    "C": {500: 7.0, 600: 6.5, 700: 6.0},
}
SLAB_SHARE = 0.75
# The classes that imply neither weather nor ground. B1 may be indoors, and is taken as outdoors.
SHELTERED = ("A1", "light_traffic", "heavy_traffic", "solid_tyres", "steel_wheels")


def cover_against_corrosion(exposure: str, fc: float, beam: bool) -> float:
    """NTC-BC 4.9.3 and Table 4.5. Between two strengths, the cover of the lower one."""
    row = COVER[exposure]
    strength = max((each for each in row if each <= fc / KGF_CM2 + 1e-6), default=min(row))
    return row[strength] * CM * (1.0 if beam else SLAB_SHARE)


class NtcPractice(PracticeProvisions):
    """NTC-BC 4.3 to 4.7: the least strength in each class, in sulfates and under traffic."""

    clauses = {  # noqa: RUF012
        "occupancy": "NTC-DF 2004 Table 6.1",
        "live_reduction": "NTC-DF 2004 Table 6.1",
        "exposure_strength": "NTC-BC 4.3 to 4.7",
        "exposure_cover": "NTC-BC 4.9.3",
    }
    recalled = ("occupancy", "live_reduction")
    units = "kgf"
    defaults = KGF_DEFAULTS
    occupancies = OCCUPANCIES
    exposures = EXPOSURES
    influence = {"slab": 1.0, "beam": 1.0, "column": 1.0, "wall": 1.0}  # noqa: RUF012

    def live_load_factor(
        self, occupancy: Occupancy, carrier: Carrier, influence_area: float, storeys: int = 1
    ) -> float:
        """Assumed: for the loads of dwellings and offices, on more than 36 m²."""
        if occupancy.use == "ordinary" and influence_area > 36:
            for load, (least, more) in REDUCED.items():
                if isclose(occupancy.load, load * KGF, rel_tol=1e-3):
                    return min((least + more / sqrt(influence_area)) / load, 1.0)
        return 1.0

    def exposure_cover(self, exposure: str, concrete: Concrete, bar: float, beam: bool) -> float:
        return cover_against_corrosion(exposure, concrete.fc, beam) if exposure in COVER else 0.0
