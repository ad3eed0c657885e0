"""NSR-10: where the bars of beams stop, and how they and their stirrups are anchored."""

from slabengine.codes.nsr98.beams import NUMBERS, Nsr98BeamBars
from slabengine.codes.rules.members import Section
from slabengine.codes.rules.provisions import numbered
from slabengine.units import MM, MPA


class Nsr10BeamBars(Nsr98BeamBars):
    """NSR-10 C.12.10.5 to C.12.14: the ends of a beam's bars."""

    stress_at_stop = 0.41 * MPA  # C.12.10.5.2

    def stirrup_lightness(self, section: Section) -> float:
        """NSR-10 C.12.13.2.2: λ."""
        return section.concrete.lightweight_factor

    def is_tall(self, section: Section) -> bool:
        """NSR-10 C.12.13.5: by its effective depth."""
        return bool(section.depth >= 450 * MM)


class Nsr10Beams(Nsr10BeamBars):
    clauses = numbered("NSR-10", **NUMBERS)
