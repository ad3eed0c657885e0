"""E.060 chapter 15: footings."""

from slabengine.codes.aci318_11.footings import Aci11FootingRules
from slabengine.codes.rules.loading import Combination
from slabengine.codes.rules.provisions import numbered
from slabengine.text import Text
from slabengine.units import MM


class E060Footings(Aci11FootingRules):
    """Plain concrete is borrowed."""

    clauses = dict(Aci11FootingRules.clauses) | numbered(
        "E.060",
        soil="15.2",
        flexure="15.4",
        shear="15.5",
        anchorage="15.6",
        depth="15.7",
        bearing="15.8",
    )
    assumptions = (
        Text("For footings, the cover and the rules of plain concrete are those of ACI 318-11."),
    )
    with_earthquake = (Combination(1.0, 1.0, 0.8), Combination(1.0, 0.0, 0.8))  # 15.2.5
    seismic_increase = 1.3  # 15.2.4
    least_depths = (300 * MM, 400 * MM)  # 15.7
    least_dowels = (0.005, 0.0015, 0.0015)
    phi_dowels = 0.70  # 9.3.2.4
