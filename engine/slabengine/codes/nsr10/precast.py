"""NSR-10: precast floors. C.16 and C.17 follow ACI 318; the rest is borrowed from it."""

from slabengine.codes.aci318_11.precast import NUMBERS, BorrowedUnits
from slabengine.codes.rules.provisions import numbered


class Nsr10Precast(BorrowedUnits):
    """NSR-10 C.16.6.2.2 and C.17.5.3."""

    clauses = numbered("ACI 318-11", **NUMBERS) | numbered(
        "NSR-10", bearing="C.16.6.2.2", interface="C.17.5.3"
    )
