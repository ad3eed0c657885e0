"""What the report, the drawings and the viewer all say of tendons."""

from collections import defaultdict
from collections.abc import Sequence

from slabengine.analysis.tendons.forces import StressedTendon
from slabengine.model import Tendon
from slabengine.model.bars import STEEL_DENSITY
from slabengine.text import Text

JACKED = {"start": Text("at the start"), "end": Text("at the end"), "both": Text("at both ends")}
HEIGHTS = Text(
    "Heights are of the tendon's centre over the soffit of the slab, or of the beam that it runs "
    "in. Drop panels do not count."
)
ELONGATION = Text(
    "The elongation is that at the jacks together, before seating. The effective force is the "
    "mean of the whole group after all losses."
)


def bond(tendon: Tendon) -> Text:
    return Text("bonded") if tendon.stressing.bonded else Text("unbonded")


def source(tendons: Sequence[StressedTendon]) -> Text:
    first = tendons[0].tendon
    if first.designed:
        return Text("Designed by the program")
    return Text("Read from the model") if first.elements else Text("Stated in the settings")


def strand_mass(tendons: Sequence[StressedTendon]) -> float:
    """Between the anchors."""
    return sum(each.tendon.area * each.tendon.length for each in tendons) * STEEL_DENSITY


def by_profile(tendons: Sequence[StressedTendon]) -> list[list[StressedTendon]]:
    """Those that have the same heights at the same distances, together."""
    alike = defaultdict(list)
    for each in tendons:
        points = tuple((round(at, 2), round(height, 3)) for at, height in each.tendon.heights)
        alike[points, each.tendon.inflection].append(each)
    return list(alike.values())
