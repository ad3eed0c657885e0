"""E.060: deflection and cracking."""

from math import sqrt

from slabengine.codes.aci318_11.service import Aci11Deflection
from slabengine.codes.rules.service import Criterion, TensionBars
from slabengine.model import Concrete, Steel
from slabengine.units import KGF_CM2, MM, Dim


def fr(fc: float, lambda_: float) -> float:
    """E.060 9.6.2.3, (9-12). In kgf/cm²."""
    return 2 * lambda_ * sqrt(fc)


class E060Service(Aci11Deflection):
    """9.6 and 9.9. The creep factor of 9.6.2.5 and the limits of Table 9.2 are ACI's too."""

    deflection_clause = "E.060 9.6.2, Table 9.2"
    crack_clause = "E.060 9.9.3"
    cracks_in_beams = True  # 9.9.1
    beyond_crack_rule = (  # 9.9.4
        "watertight", "chlorides", "moderate_sulfates", "severe_sulfates", "very_severe_sulfates",
    )  # fmt: skip
    inertia_formula = "Ie = Icr if Ma > Mcr, else Ig"

    def rupture_modulus(self, concrete: Concrete) -> float:
        return fr(concrete.fc / KGF_CM2, concrete.lightweight_factor) * KGF_CM2

    def effective_inertia(self, gross: float, cracked: float, load_ratio: float) -> float:
        """E.060 9.6.2.3: no stiffening by the concrete between cracks."""
        return gross if load_ratio <= 1 else min(cracked, gross)

    def span_average(self, middle: float, ends: list[float]) -> float:
        """E.060 9.6.2.4: midspan counts twice."""
        return (2 * middle + sum(ends)) / (2 + len(ends))

    def crack_criterion(self, bars: TensionBars, steel: Steel) -> Criterion | None:
        """E.060 9.9.3."""
        return Criterion("Z = fs·∛(dc·Act) ≤ 26 kN/mm", bars.z, 26 / MM, Dim.LINE_LOAD)
