"""ACI 318-11: the live loads of ASCE 7, and the classes of exposure. Both are recalled."""

from slabengine.codes.aci318_19.practice import Aci19ExposedCover, Asce7LiveLoads, at_least
from slabengine.codes.rules.practice import Exposure
from slabengine.codes.rules.provisions import numbered


class Aci11Practice(Asce7LiveLoads, Aci19ExposedCover):
    """ACI 318-11 Table 4.3.1: the least strength in each class."""

    clauses = {  # noqa: RUF012
        **numbered("ASCE 7", occupancy="Table 4-1", live_reduction="4.7"),
        **numbered("ACI 318-11", exposure_strength="Table 4.3.1", exposure_cover="7.7.1"),
    }
    recalled = tuple(clauses)
    exposures = {  # noqa: RUF012
        "interior": Exposure(), "weather": Exposure(),
        "F0": Exposure(), "F1": at_least(4500, 31), "F2": at_least(4500, 31),
        "F3": at_least(4500, 31),
        "S0": Exposure(), "S1": at_least(4000, 28), "S2": at_least(4500, 31),
        "S3": at_least(4500, 31),
        "P0": Exposure(), "P1": at_least(4000, 28),
        "C0": Exposure(), "C1": Exposure(), "C2": at_least(5000, 35),
    }  # fmt: skip
