"""EN 1992-1-1 7.4.3: curvatures by ζ, with creep and shrinkage. In kN and m."""

from typing import NamedTuple

import numpy as np

from slabengine.codes.rules.cracked import Floats, LoadedSection, LoadedSpan, cracked_section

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


def work(span: LoadedSpan, live_share: float, phi: float, epsilon_cs: float) -> Floats:
    """∫M·κ along a span: for the immediate curvature, that after creep, and that of shrinkage.

    The moment is a parabola from each peak to its point of inflection.
    """
    peaks = [(each, max(each.dead + live_share * each.live, 0.0)) for each in span.sections]
    middle, ends = peaks[0][1], peaks[1:]
    sums = np.zeros(3)
    for section, hogging in [*ends, *[(span.sections[0], 0.0)] * (2 - len(ends))]:
        moments = middle - (middle + hogging) * _ALONG**2
        for each, own in (
            (span.sections[0], moments[moments > 0]),
            (section, -moments[moments < 0]),
        ):
            found = (immediate_curvature(each, own), *curvatures(each, own, phi, epsilon_cs))
            sums += np.array(found) @ own
    return sums
