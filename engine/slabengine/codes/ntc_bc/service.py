"""NTC Baja California: deflection and cracking."""

from math import sqrt

from slabengine.codes.aci318_11.service import Aci11Deflection
from slabengine.codes.ntc_bc.loading import concrete_class, high_strength
from slabengine.codes.rules.service import Criterion, Deflections, TensionBars
from slabengine.model import Concrete, Serviceability, Steel
from slabengine.text import Text
from slabengine.units import CM, KGF, KGF_CM2, MM, Dim, Quantity

# Table 3.1, in kg/cm.
CRACK_LIMITS = {"A1": 40_000, "A2": 30_000, "B1": 30_000, "B2": 30_000, "C": 20_000, "D": 20_000}


class NtcService(
    Aci11Deflection,  # for Branson's Ie, which (3.1) is
):
    """3.2 and 3.3. The limits lie in a companion norm."""

    deflection_clause = "NTC-BC 3.2"
    crack_clause = "NTC-BC 3.3"
    thickness_covers_partitions = True
    cracks_in_beams = True  # 3.3
    assumptions = (
        Text(
            "The limits of deflection are assumed from a companion norm: L/240 + 5 mm in all, "
            "L/480 + 3 mm under partitions, and twice these for cantilevers."
        ),
    )

    def rupture_modulus(self, concrete: Concrete) -> float:
        """NTC-BC 1.5.1.3, and for high strength the lesser of 11.6 and 11.7, in kg/cm²."""
        factor = 1.4 if concrete_class(concrete) == 2 else 2.54 if high_strength(concrete) else 2.0
        return factor * sqrt(concrete.fc / KGF_CM2) * KGF_CM2

    def span_average(self, middle: float, ends: list[float]) -> float:
        """NTC-BC 3.2, (3.3): (I1 + I2 + 2·I3)/4, or over 3 with one continuous end."""
        return (2 * middle + sum(ends)) / (2 + len(ends))

    def creep_factor(self, concrete: Concrete, compression_ratio: float) -> float:
        """NTC-BC 3.2, (3.4), with 4 on top for class 2, and 1.6 for high strength (11.3.4)."""
        top = 4.0 if concrete_class(concrete) == 2 else 1.6 if high_strength(concrete) else 2.0
        return top / (1 + 50 * compression_ratio)

    def deflection_criteria(
        self, found: Deflections, span: float, use: Serviceability, cantilever: bool
    ) -> list[Criterion]:
        """Assumed, from a companion norm."""
        times, sign = (2, "2·") if cantilever else (1, "")
        total = f"ΔD + λ·Δsus + ΔL ≤ {sign}(l/240 + 5 mm)"
        criteria = [Criterion(total, found.total, times * (span / 240 + 5 * MM))]
        if use.fragile_partitions:
            later = f"λt·Δsus + ΔL ≤ {sign}(l/480 + 3 mm)"
            limit = times * (span / 480 + 3 * MM)
            criteria.append(Criterion(later, found.after_partitions, limit))
        return criteria

    def crack_criterion(self, bars: TensionBars, steel: Steel) -> Criterion | None:
        """NTC-BC 3.3, (3.5) and Table 3.1, for fy above 3000 kg/cm²."""
        if steel.fy <= 3000 * KGF_CM2:
            return None
        limit = min(CRACK_LIMITS.get(name, CRACK_LIMITS["A1"]) for name in ("A1", *bars.exposure))
        formula = f"fs·∛(dc·A)·h2/h1 ≤ {limit // 1000} 000 kg/cm"
        around = bars.around or 2 * bars.inset * bars.spacing
        found = bars.stress * (bars.inset * around) ** (1 / 3) * bars.gradient
        values = {"A": Quantity(around, Dim.STEEL_AREA), "h2/h1": Quantity(bars.gradient)}
        return Criterion(formula, found, limit * KGF / CM, Dim.LINE_LOAD, values)
