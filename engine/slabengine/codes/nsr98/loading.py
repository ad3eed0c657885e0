"""NSR-98: loading."""

from math import sqrt

from slabengine.codes.aci318_11.loading import Aci11Modulus, Aci11Patterns
from slabengine.codes.aci318_19.loading import NORMAL_WEIGHT
from slabengine.codes.rules.loading import Combination
from slabengine.model import Concrete, Floor
from slabengine.text import Text
from slabengine.units import MPA


def ec(fc: float) -> float:
    """NSR-98 C.8.5.4: the mean for all of the country's aggregates. In MPa."""
    return 3900 * sqrt(fc)


class Nsr98Loading(Aci11Patterns, Aci11Modulus):
    """B.2.4 and C.8.5.4, which were not checked against their text; patterns as in ACI 318."""

    gravity_clause = "NSR-98 B.2.4.2"
    gravity = (Combination(1.4, 1.7),)  # B.2.4.2
    seismic = (Combination(1.05, 1.28, 1.0), Combination(0.9, 0.0, 1.0))
    unsourced = frozenset({"gravity", "seismic"})

    def code_modulus(self, concrete: Concrete) -> float:
        """That of lightweight concrete is borrowed from ACI 318-11, and scaled alike."""
        if concrete.unit_weight < NORMAL_WEIGHT:
            return super().code_modulus(concrete) * 3900 / 4700
        return ec(concrete.fc / MPA) * MPA

    def assumptions(self, floor: Floor) -> tuple[Text, ...]:
        notes = super().assumptions(floor)
        if all(region.concrete.modulus for region in floor.regions):
            return notes
        return (*notes, Text("The modulus of concrete is assumed to be 3900·√f'c, in MPa."))
