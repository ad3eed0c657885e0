"""EN 1992-1-1 3.1 and Annex B: concrete. Stresses are in MPa, sizes in mm and ages in days."""

from math import exp, log, sqrt

import numpy as np

from slabengine.codes.ec2.parameters import Cement, Parameters
from slabengine.model import Concrete
from slabengine.units import MPA

HIGHEST_FCK = 90.0  # 3.1.2(2): no more counts
# By class of cement: s of (3.2), α of (B.9), and αds1 and αds2 of (B.11).
CEMENTS = {"S": (0.38, -1, 3, 0.13), "N": (0.25, 0, 4, 0.12), "R": (0.20, 1, 6, 0.11)}


def fck_of(concrete: Concrete) -> float:
    return min(concrete.fc / MPA, HIGHEST_FCK)


def fcm(fck: float) -> float:
    """EN 1992-1-1 Table 3.1: the mean strength."""
    return fck + 8


def fctm(fck: float) -> float:
    """EN 1992-1-1 Table 3.1: the mean tensile strength."""
    return float(0.3 * fck ** (2 / 3)) if fck <= 50 else 2.12 * log(1 + fcm(fck) / 10)


def ecm(fck: float) -> float:
    """EN 1992-1-1 Table 3.1: the secant modulus."""
    return float(22_000 * (fcm(fck) / 10) ** 0.3)


def epsilon_cu3(fck: float) -> float:
    """EN 1992-1-1 Table 3.1: the strain at which concrete crushes."""
    return 0.0035 if fck <= 50 else (2.6 + 35 * ((90 - fck) / 100) ** 4) / 1000


def fcd(fck: float, national: Parameters) -> float:
    """EN 1992-1-1 (3.15)."""
    return national.alpha_cc * fck / national.gamma_c


def fctd(fck: float, national: Parameters) -> float:
    """EN 1992-1-1 (3.16), with fctk,0.05 = 0.7·fctm."""
    return national.alpha_ct * 0.7 * fctm(fck) / national.gamma_c


def nu(fck: float) -> float:
    """EN 1992-1-1 (6.6): the share of fcd that concrete cracked in shear keeps."""
    return 0.6 * (1 - fck / 250)


def beta_cc(t: float, cement: Cement) -> float:
    """EN 1992-1-1 (3.2): the strength at an age, over that at 28 days."""
    return exp(CEMENTS[cement][0] * (1 - sqrt(28 / t)))


def phi_0(fck: float, h0: float, humidity: float, t0: float, cement: Cement) -> float:
    """EN 1992-1-1 (B.2) to (B.9): the final creep coefficient. ``humidity`` is a share."""
    alpha = min(35 / fcm(fck), 1.0)
    phi_rh = (1 + (1 - humidity) / (0.1 * h0 ** (1 / 3)) * alpha**0.7) * alpha**0.2
    age = max(t0 * (9 / (2 + t0**1.2) + 1) ** CEMENTS[cement][1], 0.5)
    return float(phi_rh * 16.8 / sqrt(fcm(fck)) / (0.1 + age**0.2))


def beta_c(fck: float, h0: float, humidity: float, days: float) -> float:
    """EN 1992-1-1 (B.7) and (B.8): the share of creep after so many days under load."""
    alpha_3 = sqrt(min(35 / fcm(fck), 1.0))
    beta_h = min(1.5 * (1 + (1.2 * humidity) ** 18) * h0 + 250 * alpha_3, 1500 * alpha_3)
    return float((days / (beta_h + days)) ** 0.3)


def epsilon_cs(fck: float, h0: float, humidity: float, cement: Cement) -> float:
    """EN 1992-1-1 (3.8) to (3.12) and (B.11): the final shrinkage, drying and autogenous."""
    _, _, ds1, ds2 = CEMENTS[cement]
    basic = 0.85 * (220 + 110 * ds1) * exp(-ds2 * fcm(fck) / 10) * 1.55 * (1 - humidity**3)
    k_h = float(np.interp(h0, (100, 200, 300, 500), (1.0, 0.85, 0.75, 0.7)))
    return (k_h * basic + 2.5 * (fck - 10)) * 1e-6


def beta_ds(h0: float, days: float) -> float:
    """EN 1992-1-1 (3.10): the share of drying shrinkage after so many days."""
    return float(days / (days + 0.04 * h0**1.5))
