"""NSR-98: deflection and cracking."""

from math import sqrt

from slabengine.codes.aci318_11.service import Aci11Deflection
from slabengine.codes.rules.service import Criterion, TensionBars
from slabengine.model import Concrete, Steel
from slabengine.text import Text
from slabengine.units import MM, MPA, Dim


def fr(fc: float, lambda_: float) -> float:
    """NSR-98 C.9.5, assumed. In MPa."""
    return 0.7 * lambda_ * sqrt(fc)


class Nsr98Service(Aci11Deflection):
    """C.9.5 and C.10.6 follow ACI 318-95, and were not checked against their own text."""

    deflection_clause = "NSR-98 C.9.5"
    crack_clause = "NSR-98 C.10.6"
    thickness_covers_partitions = True
    assumptions = (
        Text(
            "The rules of NSR-98 for deflection and cracking are assumed to be those of ACI 318-95."
        ),
    )

    def rupture_modulus(self, concrete: Concrete) -> float:
        return fr(concrete.fc / MPA, concrete.lightweight_factor) * MPA

    def crack_criterion(self, bars: TensionBars, steel: Steel) -> Criterion | None:
        """NSR-98 C.10.6, assumed: for fy above 300 MPa, indoors or exposed."""
        if steel.fy <= 300 * MPA:
            return None
        limit = 30 if set(bars.exposure) <= {"interior"} else 25
        return Criterion(f"z = fs·∛(dc·A) ≤ {limit} MN/m", bars.z, limit / MM, Dim.LINE_LOAD)
