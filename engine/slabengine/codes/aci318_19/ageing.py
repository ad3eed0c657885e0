"""What the ages at loading and at building partitions change. Ages are in days.

The curves are recalled from ACI 209R-92, for moist-cured ordinary cement, and from ACI 318's
table of ξ. Loading later than the standard age earns nothing over the code's own values.
"""

import math

import numpy as np

from slabengine.codes.rules.service import AgeingMember, LongTerm, ServiceProvisions
from slabengine.model import Serviceability
from slabengine.text import Text

STANDARD_AGE = 28.0
CREEP_EXPONENT = -0.118
# Days under load, and the share of five years' creep and shrinkage by then: ξ/2.
DURATIONS = (0.0, 90.0, 180.0, 365.0, 1825.0)
SHARES = (0.0, 0.5, 0.6, 0.7, 1.0)


def early_creep(use: Serviceability) -> float:
    """The factor on the code's λ for loading before 28 days."""
    return max(math.pow(use.loading_age / STANDARD_AGE, CREEP_EXPONENT), 1.0)


def share_before_partitions(use: Serviceability) -> float:
    """The share of creep and shrinkage that is over when the partitions are built."""
    if use.partition_age is None:
        return 0.0
    return float(np.interp(use.partition_age - use.loading_age, DURATIONS, SHARES))


class Aci209Ageing(ServiceProvisions):
    """ACI 209R: the code's own λ, at other ages."""

    def tensile_share(self, age: float) -> float:
        """f'c grows as t/(4 + 0.85·t), and fr as its root."""
        then, standard = (t / (4 + 0.85 * t) for t in (age, STANDARD_AGE))
        return math.sqrt(min(then / standard, 1.0))

    def long_term(self, member: AgeingMember, use: Serviceability) -> LongTerm:
        factor = early_creep(use) * self.creep_factor(member.concrete, member.compression_ratio)
        return LongTerm(factor, factor * share_before_partitions(use))

    def ageing_note(self, use: Serviceability) -> Text:
        partitions = max(use.partition_age or 0.0, use.loading_age)
        if partitions == use.loading_age == STANDARD_AGE:
            return Text(
                "The floor is loaded at 28 days, and any partitions are built before it creeps. "
                "State loading_age and partition_age under [loads]."
            )
        return Text(
            "The floor is loaded at {loading} days, and any partitions are built at "
            "{partitions} days. "
            "What these ages change is assumed from ACI 209R and ACI 318.",
            loading=f"{use.loading_age:g}",
            partitions=f"{partitions:g}",
        )
