"""CSCR-2010: its temporary loads, which are recalled, and the classes of exposure of ACI 318-19."""

from slabengine.codes.aci318_19.practice import Aci19Exposures, Aci19Practice
from slabengine.codes.rules.practice import KGF_DEFAULTS, Occupancy
from slabengine.units import KGF

OCCUPANCIES = {
    "residential": Occupancy(200 * KGF),
    "office": Occupancy(250 * KGF),
    "classroom": Occupancy(250 * KGF),
    "corridor": Occupancy(300 * KGF),
    "stairs": Occupancy(300 * KGF),
    "fixed_seating": Occupancy(400 * KGF, "assembly"),
    "assembly": Occupancy(500 * KGF, "assembly"),
    "retail": Occupancy(500 * KGF),
    "parking": Occupancy(300 * KGF, "parking"),
    "library": Occupancy(500 * KGF, "storage"),
    "light_storage": Occupancy(500 * KGF, "storage"),
    "medium_storage": Occupancy(650 * KGF, "storage"),
    "heavy_storage": Occupancy(800 * KGF, "storage"),
    "roof": Occupancy(200 * KGF, "roof"),
}


class CscrPractice(Aci19Exposures):
    """The factor fR, by which CSCR-2010 reduces the temporary load, is not at hand and is 1."""

    clauses = {  # noqa: RUF012
        "occupancy": "CSCR-2010 Table 6.1",
        "exposure_strength": Aci19Practice.clauses["exposure_strength"],
        "exposure_cover": Aci19Practice.clauses["exposure_cover"],
    }
    recalled = tuple(clauses)
    units = "kgf"
    defaults = KGF_DEFAULTS
    occupancies = OCCUPANCIES
