"""EN 1991-1-1 6.3 and EN 1990 Table A1.1: categories of use, and what is usual in Europe."""

from collections.abc import Mapping

from slabengine.codes.ec2.durability import CLASSES, nominal_cover
from slabengine.codes.ec2.materials import fck_of
from slabengine.codes.ec2.parameters import WithParameters
from slabengine.codes.rules.practice import (
    Carrier,
    Defaults,
    Exposure,
    Occupancy,
    PracticeProvisions,
)
from slabengine.codes.rules.provisions import numbered
from slabengine.model import Concrete
from slabengine.units import MM, MPA

PSI_0 = 0.7  # EN 1990 Table A1.1: categories A to D
A0 = 10.0  # m², in (6.1)
# Tables 6.2, 6.4, 6.8 and 6.10: the recommended qk in kPa, with ψ2 of EN 1990 Table A1.1.
CATEGORIES = {
    "A": Occupancy(2.0, "ordinary", 0.3),
    "B": Occupancy(3.0, "ordinary", 0.3),
    "C1": Occupancy(3.0, "assembly", 0.6),
    "C2": Occupancy(4.0, "assembly", 0.6),
    "C3": Occupancy(5.0, "assembly", 0.6),
    "C4": Occupancy(5.0, "assembly", 0.6),
    "C5": Occupancy(5.0, "assembly", 0.6),
    "D1": Occupancy(4.0, "assembly", 0.6),
    "D2": Occupancy(5.0, "assembly", 0.6),
    "E1": Occupancy(7.5, "storage", 0.8),
    "F": Occupancy(2.5, "parking", 0.6),
    "G": Occupancy(5.0, "parking", 0.3),
    "H": Occupancy(0.4, "roof", 0.0),
}
USES = {
    "residential": "A", "hospital": "A", "office": "B", "classroom": "C1", "corridor": "C3",
    "stairs": "C3", "assembly": "C5", "retail": "D2", "library": "E1", "light_storage": "E1",
    "heavy_storage": "E1", "parking": "F", "roof": "H",
}  # fmt: skip


def alpha_a(area: float, crowded: bool) -> float:
    """EN 1991-1-1 (6.1): for the area that a member carries, in m². Crowded are C and D."""
    return min(max(5 / 7 * PSI_0 + A0 / max(area, A0), 0.6 if crowded else 0.0), 1.0)


def alpha_n(storeys: int) -> float:
    """EN 1991-1-1 (6.2): for the storeys that a column or wall carries."""
    return (2 + (storeys - 2) * PSI_0) / storeys if storeys > 2 else 1.0


class Ec2Practice(WithParameters, PracticeProvisions):
    """EN 1991-1-1 6.3 and EN 1992-1-1 4.4.1."""

    clauses = numbered("EN 1991-1-1", occupancy="6.3", live_reduction="6.3.1.2") | numbered(
        "EN 1992-1-1", exposure_strength="Table E.1N", exposure_cover="4.4.1"
    )
    recalled = ("occupancy", "live_reduction", "exposure_strength", "exposure_cover")
    defaults = Defaults(
        fc=25 * MPA,
        fy=500 * MPA,
        unit_weight=25.0,
        live=3.0,
        cover=30 * MM,
        beam_cover=35 * MM,
        construction_load=1.5,
    )
    occupancies = CATEGORIES | {use: CATEGORIES[category] for use, category in USES.items()}
    exposures: Mapping[str, Exposure] = {
        name: Exposure(row.least_fck * MPA) for name, row in CLASSES.items()
    }
    influence: Mapping[Carrier, float] = {"slab": 1.0, "beam": 1.0, "column": 1.0, "wall": 1.0}

    def live_load_factor(
        self, occupancy: Occupancy, carrier: Carrier, influence_area: float, storeys: int = 1
    ) -> float:
        """EN 1991-1-1 6.3.1.2: categories A to D, by area or by storeys."""
        if occupancy.use not in ("ordinary", "assembly"):
            return 1.0
        if carrier in ("column", "wall"):
            return alpha_n(storeys)
        return alpha_a(influence_area, occupancy.use == "assembly")

    def exposure_cover(self, exposure: str, concrete: Concrete, bar: float, beam: bool) -> float:
        return nominal_cover(exposure, fck_of(concrete), bar, not beam, self.national)
