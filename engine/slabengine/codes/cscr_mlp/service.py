"""CSCR-2010 MLP: deflection, cracking and stresses, in service and during construction."""

from slabengine.codes.aci318_11.service import Aci11Deflection
from slabengine.codes.aci318_19.practice import DRY
from slabengine.codes.rules.service import Criterion, TensionBars
from slabengine.model import Steel
from slabengine.text import Text
from slabengine.units import MM, MPA

# ACI 224R-01 Table 4.1, recalled, in mm. C2 is taken as sea water, and W2 as holding water.
IN_DRY_AIR, IN_MOISTURE = 0.41, 0.30
WIDEST = {"C2": 0.15, "W2": 0.10}


def crack_width(beta: float, z: float) -> float:
    """ACI 224R-01 (4-2a), whose 0.076·10⁻³ per ksi is 11·10⁻⁶ per MPa. z in kN/m; w in m."""
    return 11e-6 / MPA * beta * z


class CscrService(Aci11Deflection):
    """8.11.5 refers to ACI 318 for deflection, and to ACI 224R-01 for the width of cracks."""

    deflection_clause = "CSCR-2010 8.11.4.2, 8.11.5 (ACI 318-11 9.5)"
    crack_clause = "CSCR-2010 8.11.5 (ACI 224R-01)"
    stress_clause = "CSCR-2010 8.11.4.2, 8.11.4.3, 8.11.5"
    cracks_in_two_way_slabs = True
    assumptions = (
        Text(
            "CSCR-2010 defers to ACI for deflection and cracking. Cracks are limited to 0.41 mm "
            "in dry air; the limits of 0.30 mm in moisture, 0.15 mm in exposure C2 and 0.10 mm in "
            "W2 are assumed. Table 8-1 gives the sustained share of live load: 0.3 for homes and "
            "offices, 0.4 for parking, 0.5 for shops and 0.8 for storage."
        ),
    )

    def crack_criterion(self, bars: TensionBars, steel: Steel) -> Criterion | None:
        """CSCR-2010 8.11.5, with the limit of ACI 224R-01 Table 4.1."""
        width = crack_width(bars.gradient, bars.z)
        exposed = (WIDEST.get(name, IN_MOISTURE) for name in bars.exposure if name not in DRY)
        limit = min(exposed, default=IN_DRY_AIR)
        return Criterion(f"w = 11·10⁻⁶·β·fs·∛(dc·A) ≤ {limit:.2f} mm", width, limit * MM)
