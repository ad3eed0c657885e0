"""NSR-10: loading."""

from slabengine.codes.aci318_11.loading import Aci11Modulus, Aci11Patterns
from slabengine.codes.rules.loading import Combination
from slabengine.model import Floor
from slabengine.text import Text

ROOF = Text(
    "NSR-10 gives a roof the largest live load of the rest of the building (Table B.4.2.1-2). "
    "Confirm its load, and add hail and ponded water where they apply (B.4.8)."
)


class Nsr10Patterns(Aci11Patterns):
    """NSR-10 C.8.11.2 and C.13.7.6: patterns of live load."""

    pattern_clause = "NSR-10 C.8.11.2, C.13.7.6"


class Nsr10Modulus(Aci11Modulus):
    """NSR-10 C.8.5.1: the modulus of elasticity."""


class Nsr10Loading(Nsr10Patterns, Nsr10Modulus):
    """B.2.4.2, which C.9.2.1 repeats. The earthquake is E = Fs/R."""

    gravity_clause = "NSR-10 B.2.4.2"
    gravity = (Combination(1.4), Combination(1.2, 1.6))  # B.2.4.2
    seismic = (Combination(1.2, 1.0, 1.0), Combination(0.9, 0.0, 1.0))  # B.2.4.2

    def assumptions(self, floor: Floor) -> tuple[Text, ...]:
        notes = super().assumptions(floor)
        return (*notes, ROOF) if floor.service.roof else notes
