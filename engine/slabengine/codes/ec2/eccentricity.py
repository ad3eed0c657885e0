"""EN 1992-1-1 6.4.3: β, by which moments raise the shear on a control perimeter."""

import numpy as np

from slabengine.codes.rules.connections.terms import (
    EffectiveShear,
    Floats,
    LoadedShape,
    PerimeterGeometry,
)
from slabengine.units import Dim, Quantity

# The code's β jumps between its cases. These two ranges, which are this program's, join them.
TURNING = 0.25  # of the way from the column to the centroid: an inward eccentricity counts fully
OVERHANG = 2.0  # depths of slab past a column, from which (6.39) alone applies
CENTRED = 0.1  # depths: a perimeter whose centroid is nearer to the column has no inward side
GENERAL = "β = 1 + (kx·Mx/W1x + ky·My/W1y)·u1/Vu"
ROUND = "β = 1 + √[(kx·Mx/W1x)² + (ky·My/W1y)²]·u1/Vu"
AT_EDGE = "β = u1/u1* + (kx·Mx/W1x + ky·My/W1y)·u1/Vu"


def k_moment(c1_over_c2: float) -> float:
    """EN 1992-1-1 Table 6.1: the share of a moment that uneven shear carries."""
    return float(np.interp(c1_over_c2, (0.5, 1.0, 2.0, 3.0), (0.45, 0.6, 0.7, 0.8)))


def k_by_axis(perimeter: PerimeterGeometry, sides: Floats) -> Floats:
    """EN 1992-1-1 Table 6.1 and 6.4.3(4): along a free edge, the ratio is c1/(2·c2)."""
    ratios = sides / sides[::-1]
    opens = np.array(perimeter.open_along)
    if opens.sum() == 1:
        ratios[~opens] = ratios[opens] / 2
    return np.array([k_moment(ratio) for ratio in ratios])


def w1(perimeter: PerimeterGeometry) -> Floats:
    """EN 1992-1-1 (6.40): ∫|e|·dl about the centroid, along each axis. In m²."""
    a, b = ((perimeter.segments - perimeter.centroid) @ perimeter.axes.T).transpose(1, 0, 2)
    crossing = (a**2 + b**2) / np.maximum(2 * np.abs(a - b), 1e-12)
    return np.asarray(perimeter.lengths @ np.where(a * b < 0, crossing, np.abs(a + b) / 2))


def leg_left_out(c1: Floats, d: float) -> Floats:
    """EN 1992-1-1 Figure 6.20: what u1* lacks of each leg that runs to a free edge."""
    return np.asarray(c1 - np.minimum(1.5 * d, c1 / 2))


def effective_shear(
    perimeter: PerimeterGeometry, loaded: LoadedShape, shears: Floats, moments: Floats, column: bool
) -> EffectiveShear:
    """EN 1992-1-1 (6.39), (6.42), (6.44) and (6.46): β·VEd by case, in kN and m.

    The terms of the two axes are added, or around a circle combined as vectors. At a free edge,
    u1/u1* takes the place of the term of a moment that acts inwards, but not around a head.
    """
    u1, d = float(perimeter.lengths.sum()), perimeter.d
    offset = perimeter.axes @ (perimeter.centroid - loaded.centre)
    flush = column * _flush(perimeter, loaded, offset)
    legs = 1 if all(perimeter.open_along) else 2
    reduced = max(u1 - legs * float(flush @ leg_left_out(loaded.sides, d)), u1 / 2)
    counted = np.abs(moments) * (1 - flush * _inwards(shears, moments, offset))
    k, moduli = k_by_axis(perimeter, loaded.sides), w1(perimeter)
    # A single straight face takes no moment out of its own plane.
    terms = np.where(moduli > 1e-3 * u1 * d, k * counted / np.maximum(moduli, 1e-12), 0.0)
    circle = loaded.round and not flush.any()
    uneven = np.hypot(*terms.T) if circle else terms.sum(axis=1)

    def values(case: int) -> dict[str, Quantity]:
        found = {"u1": Quantity(u1, Dim.SIZE)}
        found |= {"u1*": Quantity(reduced, Dim.SIZE)} if flush.any() else {}
        for i, axis in enumerate("xy"):
            found[f"k{axis}"] = Quantity(float(k[i]))
            found[f"M{axis}"] = Quantity(float(counted[case, i]), Dim.MOMENT)
            found[f"W1{axis}"] = Quantity(float(moduli[i]), Dim.AREA)
        return found

    formula = AT_EDGE if flush.any() else ROUND if circle else GENERAL
    return EffectiveShear((np.abs(shears) / reduced + uneven) * u1, formula, values)


def _flush(perimeter: PerimeterGeometry, loaded: LoadedShape, offset: Floats) -> Floats:
    """By axis: one where the support stands at a free edge, falling to zero with an overhang."""
    d = perimeter.d
    outward = (loaded.centre - perimeter.points) @ perimeter.axes.T * np.sign(offset)
    overhang = outward.max(axis=0) - loaded.sides / 2
    at_edge = np.array(perimeter.open_along) & (np.abs(offset) > CENTRED * d)
    return np.asarray(at_edge * np.clip(1 - overhang / (OVERHANG * d), 0.0, 1.0).round(9))


def _inwards(shears: Floats, moments: Floats, offset: Floats) -> Floats:
    """By case and axis: one where the reaction's eccentricity points into the slab."""
    to_centroid = np.outer(shears.clip(0), np.abs(offset))
    about_support = moments * np.sign(offset) + to_centroid
    share = np.clip(about_support / np.maximum(TURNING * to_centroid, 1e-9), 0.0, 1.0)
    return np.asarray(share * (shears > 0)[:, None])
