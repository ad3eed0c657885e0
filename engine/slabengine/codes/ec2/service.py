"""EN 1992-1-1 7.3 and 7.4: crack width and deflection, under the quasi-permanent load."""

import numpy as np

from slabengine.codes.ec2 import materials
from slabengine.codes.ec2.durability import w_max
from slabengine.codes.ec2.long_term import SUSTAINED, sags
from slabengine.codes.ec2.materials import ecm, fck_of, fctm
from slabengine.codes.ec2.parameters import Parameters, WithParameters
from slabengine.codes.rules.members.base import size, stress
from slabengine.codes.rules.service import (
    AgeingMember,
    Criterion,
    Deflections,
    LongTerm,
    ServiceProvisions,
    TensionBars,
)
from slabengine.model import Concrete, Serviceability, Steel
from slabengine.text import Text
from slabengine.units import MM, MPA, Quantity

KT = 0.4  # 7.3.4(2): long-term loading
# Shrinkage's deflection over the immediate one: at most, and where no section is known.
MOST_SHRINKAGE, USUAL_SHRINKAGE = 3.0, 1.0
CRACK_WIDTH = "wk = sr,max·max[fs − 0.4·fctm·(1 + αe·ρp,eff)/ρp,eff, 0.6·fs]/Es ≤ wmax"
CLOSE = "sr,max = k3·c + 0.4·k4·db/ρp,eff"
FAR = "sr,max = 1.3·(h − kd)"
LONG_TERM = "1 + λ = ∫m·(κφ + κcs)/∫m·κ0, κφ with Ecm/(1 + φ), κcs = εcs·αe·S/I"


def hc_ef(h: float, d: float, x: float) -> float:
    """EN 1992-1-1 7.3.2(3): the depth of the concrete around the bars. Sizes in one unit."""
    return min(2.5 * (h - d), (h - x) / 3, h / 2)


def strain_difference(
    sigma_s: float, fct: float, rho_eff: float, alpha_e: float, es: float
) -> float:
    """EN 1992-1-1 (7.9): εsm − εcm. Stresses in one unit."""
    return max(sigma_s - KT * fct / rho_eff * (1 + alpha_e * rho_eff), 0.6 * sigma_s) / es


def sr_max(c: float, diameter: float, rho_eff: float, national: Parameters) -> float:
    """EN 1992-1-1 (7.11): ribbed bars in bending. Sizes in one unit."""
    return national.crack_k3 * c + 0.8 * 0.5 * national.crack_k4 * diameter / rho_eff


class Ec2Service(WithParameters, ServiceProvisions):
    """EN 1992-1-1 7.3.4 and 7.4.3."""

    deflection_clause = "EN 1992-1-1 7.4.1, 7.4.3"
    crack_clause = "EN 1992-1-1 7.3.4"
    inertia_formula = "1/Ie = ζ/Icr + (1 − ζ)/Ig, ζ = 1 − 0.5·(Mcr/Ma)²"
    thickness_covers_partitions = True  # 7.4.2(1)
    cracks_in_two_way_slabs = True
    cracks_in_beams = True
    under_sustained_load = True  # 7.3.1(5), 7.4.1(4)

    def rupture_modulus(self, concrete: Concrete) -> float:
        """EN 1992-1-1 7.4.3(4): fctm."""
        return fctm(fck_of(concrete)) * MPA

    def tensile_share(self, age: float) -> float:
        """EN 1992-1-1 (3.4). Loading after 28 days earns nothing."""
        return min(materials.beta_cc(age, self.national.cement), 1.0)

    def effective_inertia(self, gross: float, cracked: float, load_ratio: float) -> float:
        """EN 1992-1-1 (7.18) and (7.19)."""
        if load_ratio <= 1:
            return gross
        zeta = 1 - SUSTAINED / load_ratio**2
        return min(gross * cracked / (zeta * gross + (1 - zeta) * cracked), gross)

    def span_average(self, middle: float, ends: list[float]) -> float:
        """For the hand formula alone: 0.15 for each continuous end, the rest for midspan."""
        return (1 - 0.15 * len(ends)) * middle + 0.15 * sum(ends)

    def long_term(self, member: AgeingMember, use: Serviceability) -> LongTerm:
        """EN 1992-1-1 3.1.4 and 7.4.3: the curvatures at the end of life, over those at first."""
        fck, h0 = fck_of(member.concrete), member.notional_size / MM
        humidity, cement = self.national.humidity, self.national.cement
        phi = materials.phi_0(fck, h0, humidity, use.loading_age, cement)
        strain = materials.epsilon_cs(fck, h0, humidity, cement)
        share = use.sustained_live_share
        strips = (sags(span, member.cantilever, share, phi, strain) for span in member.spans)
        first, crept, shrunk = sum(strips, np.zeros(3)).tolist()
        creep, shrinkage = phi, USUAL_SHRINKAGE
        if first > 0:
            creep, shrinkage = crept / first - 1, min(shrunk / first, MOST_SHRINKAGE)
        days = max((use.partition_age or 0.0) - use.loading_age, 0.0)
        before = creep * materials.beta_c(fck, h0, humidity, days)
        before += shrinkage * materials.beta_ds(h0, days)
        values = {"φ": Quantity(phi), "εcs": Quantity(strain), "h0": size(h0 * MM)}
        return LongTerm(creep + shrinkage, before, LONG_TERM, values)

    def ageing_note(self, use: Serviceability) -> Text:
        return Text(
            "Creep and shrinkage follow Annex B, at {humidity} % relative humidity with cement of "
            "class {cement}. The floor is loaded at {loading} days, and any partitions are built "
            "at {partitions} days. Cracking under construction loads is not counted.",
            humidity=f"{100 * self.national.humidity:g}",
            cement=self.national.cement,
            loading=f"{use.loading_age:g}",
            partitions=f"{max(use.partition_age or 0.0, use.loading_age):g}",
        )

    def deflection_criteria(
        self, found: Deflections, span: float, use: Serviceability, cantilever: bool
    ) -> list[Criterion]:
        """EN 1992-1-1 7.4.1(4) and (5): in all, and after construction."""
        whole = found.sustained + found.creep
        criteria = [Criterion("(1 + λ)·Δsus ≤ l/250", whole, span / 250)]
        if use.fragile_partitions:
            later = max(whole - found.dead - found.early_creep, 0.0)
            criteria.append(Criterion("(1 + λt)·Δsus − ΔD ≤ l/500", later, span / 500))
        return criteria

    def crack_criterion(self, bars: TensionBars, steel: Steel) -> Criterion | None:
        """EN 1992-1-1 (7.8) and (7.14)."""
        assert bars.zone is not None
        concrete, h, x, per_width = bars.zone
        fck, cover = fck_of(concrete), bars.inset - bars.diameter / 2
        rho = per_width / hc_ef(h, h - bars.inset, x)
        tensile = fctm(fck) * MPA
        alpha_e = steel.modulus / (concrete.modulus or ecm(fck) * MPA)
        far = bars.spacing > 5 * bars.inset
        spacing = 1.3 * (h - x) if far else sr_max(cover, bars.diameter, rho, self.national)
        width = spacing * strain_difference(bars.stress, tensile, rho, alpha_e, steel.modulus)
        values = {
            "sr,max": size(spacing), "ρp,eff": Quantity(rho), "αe": Quantity(alpha_e),
            "fctm": stress(tensile), "c": size(cover), "h": size(h),
        }  # fmt: skip
        limit, national = w_max(bars.exposure, self.national), self.national
        values |= {"Es": stress(steel.modulus), "wmax": size(limit)}
        values |= (
            {} if far else {"k3": Quantity(national.crack_k3), "k4": Quantity(national.crack_k4)}
        )
        return Criterion(f"{CRACK_WIDTH}; {FAR if far else CLOSE}", width, limit, values=values)
