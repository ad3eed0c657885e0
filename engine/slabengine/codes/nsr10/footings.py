"""NSR-10 C.15 and C.22: footings and plain concrete."""

from slabengine.codes.aci318_11.footings import Aci11FootingRules
from slabengine.codes.rules.provisions import numbered
from slabengine.text import Text


class Nsr10Footings(Aci11FootingRules):
    """B.2.3.1, C.7.7.1, C.9.3.5, C.15 and C.22 say the same as ACI 318-11."""

    clauses = numbered(
        "NSR-10",
        soil="C.15.2.2",
        flexure="C.15.4",
        shear="C.15.5",
        anchorage="C.15.6",
        depth="C.15.7",
        bearing="C.15.8",
        plain="C.22.5",
        plain_depth="C.22.7.4",
        plain_on_piles="C.22.7.3",
    )
    assumptions = (
        Text("NSR-10's own rules for grade beams (C.15.13) and piles (C.15.11) are not checked."),
    )
