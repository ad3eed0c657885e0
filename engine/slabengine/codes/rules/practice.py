"""What is usual where a code is in force: units, defaults, occupancies and classes of exposure."""

from collections.abc import Iterable, Mapping
from typing import Literal, NamedTuple

from slabengine.codes.rules.provisions import Provisions, optional, optional_value
from slabengine.model import Concrete
from slabengine.model.loads import Use
from slabengine.text import Text
from slabengine.units import KGF, KGF_CM2, MM, MPA, PSF

Carrier = Literal["slab", "beam", "column", "wall"]  # a footing counts as what stands on it


class Defaults(NamedTuple):
    """What is assumed where neither the settings nor the model speak. Round in the code's units."""

    fc: float = 21 * MPA
    fy: float = 420 * MPA
    unit_weight: float = 2400 * KGF
    live: float = 2.5
    superimposed_dead: float = 1.5
    dead_beside_finishes: float = 1.0  # superimposed, where the model has the finishes
    cover: float = 20 * MM
    beam_cover: float = 40 * MM
    bar: float = 12 * MM  # its series in `BarProvisions.series` is the one that design uses
    construction_load: float = 2.4


KGF_DEFAULTS = Defaults(
    fc=210 * KGF_CM2,
    fy=4200 * KGF_CM2,
    live=250 * KGF,
    superimposed_dead=150 * KGF,
    dead_beside_finishes=100 * KGF,
    bar=12.7 * MM,
    construction_load=250 * KGF,
)


class Occupancy(NamedTuple):
    """A uniform live load, and the kind of use, which decides how far it may be reduced."""

    load: float
    use: Use = "ordinary"
    sustained: float | None = None  # the share that stays, such as ψ2; None: the floor's own


# Recalled from ASCE 7, Table 4.3-1. These names hold under every code.
ASCE_OCCUPANCIES = {
    "residential": Occupancy(40 * PSF),
    "office": Occupancy(50 * PSF),
    "classroom": Occupancy(40 * PSF),
    "hospital": Occupancy(60 * PSF),
    "corridor": Occupancy(100 * PSF),
    "stairs": Occupancy(100 * PSF),
    "assembly": Occupancy(100 * PSF, "assembly"),
    "retail": Occupancy(100 * PSF),
    "parking": Occupancy(40 * PSF, "parking"),
    "library": Occupancy(150 * PSF, "storage"),
    "light_storage": Occupancy(125 * PSF, "storage"),
    "heavy_storage": Occupancy(250 * PSF, "storage"),
    "roof": Occupancy(20 * PSF, "roof"),
}


class Exposure(NamedTuple):
    """A class of exposure. Its cover is `exposure_cover`, its cracks `service.crack_criterion`."""

    least_fc: float = 0.0
    by_study: bool = False  # the code leaves its demands to a study, so it is `not_checked`


class PracticeProvisions(Provisions):
    """Topics of `clauses`: occupancy, live_reduction, exposure_strength and exposure_cover."""

    subject = "practice"
    units: str = "si"  # a key of `UNIT_SYSTEMS`
    defaults = Defaults()
    # A name that is left out here has the load of ASCE 7, and is listed as such.
    occupancies: Mapping[str, Occupancy] = optional_value({}, "loads")
    exposures: Mapping[str, Exposure] = optional_value({}, "material")
    recalled: tuple[str, ...] = ()  # the topics that were not read in the code's text
    # The influence area of each kind of member, over its tributary area.
    influence: Mapping[Carrier, float] = optional_value(
        {"slab": 1.0, "beam": 2.0, "column": 4.0, "wall": 2.0}, "loads"
    )
    # That of a beam that is simply supported, is a cantilever, or carries one; None: as any beam's.
    determinate_influence: float | None = optional_value(None, "loads")
    reduces_punching: bool = optional_value(True, "loads")  # False: not where slabs rest on columns

    def least_fc(self, classes: Iterable[str]) -> float:
        """The strength that meets all of these classes of exposure."""
        return max((self.exposures[name].least_fc for name in classes), default=0.0)

    def source(self, topic: str) -> str:
        """A topic's clause for a sentence, which says so if it was recalled."""
        if topic in self.recalled:
            return Text(
                "{clause} (assumed as recalled, and not checked against its text)",
                clause=self.cite(topic),
            )
        return self.cite(topic)

    @optional("loads")
    def live_load_factor(
        self, occupancy: Occupancy, carrier: Carrier, influence_area: float, storeys: int = 1
    ) -> float:
        """The share of a live load to design for. The area is summed over the storeys carried."""
        return 1.0

    @optional("cover")
    def exposure_cover(self, exposure: str, concrete: Concrete, bar: float, beam: bool) -> float:
        """To a slab's bars or a beam's stirrups in one class. `members.least_cover` holds too."""
        return 0.0
