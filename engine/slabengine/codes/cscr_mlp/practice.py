"""CSCR-2010: its temporary loads, which are recalled, and the classes of exposure of ACI 318-19."""

from slabengine.codes.aci318_19.practice import Aci19Exposures, Aci19Practice
from slabengine.codes.rules.practice import KGF_DEFAULTS, Occupancy
from slabengine.units import KGF

# The loads of Table 6.1, and the sustained shares of Table 8-1.
OCCUPANCIES = {
    "residential": Occupancy(200 * KGF),
    "office": Occupancy(250 * KGF),
    "classroom": Occupancy(250 * KGF),
    "corridor": Occupancy(300 * KGF),
    "stairs": Occupancy(300 * KGF),
    "fixed_seating": Occupancy(400 * KGF, "assembly", 0.5),
    "assembly": Occupancy(500 * KGF, "assembly", 0.5),
    "retail": Occupancy(500 * KGF, sustained=0.5),
    "parking": Occupancy(300 * KGF, "parking", 0.4),
    "library": Occupancy(500 * KGF, "storage", 0.8),
    "light_storage": Occupancy(500 * KGF, "storage", 0.8),
    "medium_storage": Occupancy(650 * KGF, "storage", 0.8),
    "heavy_storage": Occupancy(800 * KGF, "storage", 0.8),
    "roof": Occupancy(200 * KGF, "roof"),
}


class CscrPractice(Aci19Exposures):
    """The factor fR, by which CSCR-2010 reduces the temporary load, is not applied: it is 1."""

    clauses = {  # noqa: RUF012
        "occupancy": "CSCR-2010 Table 6.1",
        "exposure_strength": Aci19Practice.clauses["exposure_strength"],
        "exposure_cover": Aci19Practice.clauses["exposure_cover"],
    }
    recalled = tuple(clauses)
    units = "kgf"
    defaults = KGF_DEFAULTS
    occupancies = OCCUPANCIES
