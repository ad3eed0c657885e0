"""EN 1992-1-1 7.4.3: curvatures by ζ, with creep and shrinkage. In kN and m."""

from typing import NamedTuple

import numpy as np

from slabengine.codes.rules.cracked import Floats, LoadedSection, ServiceSpan, cracked_section

SUSTAINED = 0.5  # (7.19): β
_ALONG = (np.arange(200) + 0.5) / 200


class Curvatures(NamedTuple):
    """At each of some moments on one section."""

    load: Floats
    shrinkage: Floats


def zeta(load_ratio: Floats, beta: float = SUSTAINED) -> Floats:
    """EN 1992-1-1 (7.19): the share that is cracked, at M/Mcr."""
    return np.where(load_ratio > 1, 1 - beta / np.maximum(load_ratio, 1.0) ** 2, 0.0)


def curvatures(
    section: LoadedSection, moments: Floats, phi: float, epsilon_cs: float, beta: float = SUSTAINED
) -> Curvatures:
    """EN 1992-1-1 (7.18), (7.20) and (7.21). Bars in compression are left out."""
    modulus = section.modulus / (1 + phi)
    steel = section.area * section.shape.steel.modulus / modulus
    arm = section.depth - section.centroid
    shift = steel * arm / (section.concrete_area + steel)
    whole = section.gross + section.concrete_area * shift**2 + steel * (arm - shift) ** 2
    axis, cracked = cracked_section(section.shape, steel, section.depth) if steel else (0.0, whole)
    share = zeta(moments / section.cracking, beta)
    flexibility = share / cracked + (1 - share) / whole
    warping = share * (section.depth - axis) / cracked + (1 - share) * (arm - shift) / whole
    return Curvatures(moments * flexibility / modulus, epsilon_cs * steel * warping)


def immediate_curvature(section: LoadedSection, moments: Floats) -> Floats:
    """As the cracked plate finds it: with Ecm, and no bars in the uncracked section."""
    share = zeta(moments / section.cracking)
    cracked = min(section.cracked.inertia, section.gross) or section.gross
    return np.asarray(moments * (share / cracked + (1 - share) / section.gross) / section.modulus)


def sags(
    span: ServiceSpan, cantilever: bool, live_share: float, phi: float, epsilon_cs: float
) -> Floats:
    """In proportion: a span's immediate deflection, that after creep, and that from shrinkage.

    Each is ∫m·κ over both halves, where the moment is a parabola between its peaks, and m is that
    of a unit load with the same points of inflection.
    """
    middle, *ends = span.sections
    sagging = _sustained(middle, live_share)
    if cantilever:
        return _integrated(middle, sagging * _ALONG**2, _ALONG, phi, epsilon_cs)
    found = np.zeros(3)
    for end in [*ends, None, None][:2]:
        swing = sagging + (_sustained(end, live_share) if end else 0.0)
        if swing > 0:
            moments, unit = sagging - swing * _ALONG**2, np.sqrt(sagging / swing) - _ALONG
            found += _integrated(middle, moments, unit, phi, epsilon_cs)
            found += _integrated(end, -moments, -unit, phi, epsilon_cs) if end else 0.0
    return found


def _sustained(section: LoadedSection, live_share: float) -> float:
    return max(section.dead + live_share * section.live, 0.0)


def _integrated(
    section: LoadedSection, moments: Floats, unit: Floats, phi: float, epsilon_cs: float
) -> Floats:
    """Over the length where the moments put this section's bars in tension."""
    own = moments[moments > 0]
    found = (immediate_curvature(section, own), *curvatures(section, own, phi, epsilon_cs))
    return np.asarray(np.array(found) @ unit[moments > 0])
