"""ACI 318-19: deflection and cracking."""

from math import sqrt

from slabengine.codes.aci318_19.ageing import Aci209Ageing
from slabengine.codes.rules.service import Criterion, Deflections, ServiceProvisions, TensionBars
from slabengine.model import Concrete, Serviceability, Steel
from slabengine.units import MM, MPA


def fr(fc: float, lambda_: float) -> float:
    """ACI 318-19 19.2.3.1. In MPa."""
    return 0.62 * lambda_ * sqrt(fc)


def ie_bischoff(ig: float, icr: float, ma_over_mcr: float) -> float:
    """ACI 318-19 Table 24.2.3.5. Inertias in one unit."""
    if ma_over_mcr <= 2 / 3:
        return ig
    return min(icr / (1 - (2 / 3 / ma_over_mcr) ** 2 * (1 - icr / ig)), ig)


def lambda_delta(rho_prime: float) -> float:
    """ACI 318-19 24.2.4.1.1: ξ/(1 + 50·ρ'), with ξ = 2 for five years or more."""
    return 2 / (1 + 50 * rho_prime)


def s_max_cracking(fs: float, cc: float) -> float:
    """ACI 318-19 Table 24.3.2. fs in MPa; cc and the result in mm."""
    return min(380 * (280 / fs) - 2.5 * cc, 300 * (280 / fs))


class Aci19Deflection(Aci209Ageing):
    """ACI 318-19 24.2: fr, creep and the limits of deflection."""

    def rupture_modulus(self, concrete: Concrete) -> float:
        return fr(concrete.fc / MPA, concrete.lightweight_factor) * MPA

    def span_average(self, middle: float, ends: list[float]) -> float:
        """ACI 435R: 0.15 for each continuous end, the rest for midspan."""
        return (1 - 0.15 * len(ends)) * middle + 0.15 * sum(ends)

    def creep_factor(self, concrete: Concrete, compression_ratio: float) -> float:
        return lambda_delta(compression_ratio)

    def deflection_criteria(
        self, found: Deflections, span: float, use: Serviceability, cantilever: bool
    ) -> list[Criterion]:
        """ACI 318-19 Table 24.2.2."""
        live = 180 if use.roof and not use.fragile_partitions else 360
        later = 480 if use.fragile_partitions else 240
        return [
            Criterion(f"ΔL ≤ l/{live}", found.live, span / live),
            Criterion(f"λt·Δsus + ΔL ≤ l/{later}", found.after_partitions, span / later),
        ]


class Aci19Cracking(ServiceProvisions):
    """ACI 318-19 24.3: the spacing of bars that controls cracks."""

    def crack_criterion(self, bars: TensionBars, steel: Steel) -> Criterion | None:
        cover = bars.inset - bars.diameter / 2
        limit = s_max_cracking(bars.stress / MPA, cover / MM) * MM
        formula = "s ≤ min(380·(280/fs) − 2.5·cc, 300·(280/fs)); cc = dc − db/2"
        return Criterion(formula, bars.spacing, limit)


class Aci19Service(Aci19Deflection, Aci19Cracking):
    """Chapter 24, which changed the effective inertia."""

    deflection_clause = "ACI 318-19 24.2"
    crack_clause = "ACI 318-19 24.3.2"
    inertia_formula = "Ie = Icr/[1 − (⅔·Mcr/Ma)²·(1 − Icr/Ig)]"

    def flat_slab_rupture_share(self, steel: Steel) -> float:
        """ACI 318-19 8.3.1.1, as recalled: fr is 5·√f'c in psi, not 7.5, above Grade 80."""
        return 5 / 7.5 if steel.fy > 552 * MPA else 1.0

    def effective_inertia(self, gross: float, cracked: float, load_ratio: float) -> float:
        return ie_bischoff(gross, cracked, load_ratio)
