"""A symmetric section that bends about one axis: a pier in its plane, or a strip out of it."""

from functools import lru_cache
from typing import Any

import numpy as np
from shapely import box

from slabengine.analysis.arrays import Floats
from slabengine.interaction import FailureState, ReinforcedSection, SectionLaw
from slabengine.interaction.surface import TRANSITION, RadialStrength
from slabengine.model import XY
from slabengine.units import NO_CAPACITY

# Of the neutral axis, over the section's depth.
DEPTHS = np.concatenate(
    [[1e-9], np.geomspace(0.002, 0.09, 20), np.linspace(0.1, 1.6, 76), [3, 1e6]]
)
ALONG = np.array([[1.0, 0.0]])
POINTS = 28  # of a diagram


class PlaneStrength:
    """The interaction curve, by strain compatibility. Compression is positive."""

    def __init__(self, section: ReinforcedSection, law: SectionLaw) -> None:
        self.section, self.law = section, law
        (whole,), (farthest,) = section.depths(ALONG)
        crushing, yielding = law.crushing_strain, law.yield_strain
        balanced, ductile = farthest * crushing / (crushing + yielding + np.array([0, TRANSITION]))
        self._depths = depths = np.unique([*(whole * DEPTHS), balanced, ductile])
        self._nominal = nominal = section.forces(law, ALONG, depths[None])[0, :, :2]
        nominal[[0, -1], 1] = 0.0
        strain, gross = crushing * (farthest / depths - 1), law.fc * section.outline.area
        balance = nominal[depths == balanced, 0]
        state = FailureState(strain, nominal[:, 0], balance, yielding, gross, False)
        self._phi = np.broadcast_to(law.phi(state) if law.phi else 1.0, depths.shape)
        self._points = nominal * self._phi[:, None]
        self.max_axial = float(law.axial_cap * self._phi[-1] * section.squash_load(law))

    def radial(self, axial: Any, moment: Any) -> RadialStrength:
        """Each load over the strength at the same eccentricity, with its φ and neutral axis."""
        p, m = np.atleast_1d(axial)[:, None], np.abs(np.atleast_1d(moment))[:, None] + 1e-9
        (p0, m0), (p1, m1) = self._points[:-1].T, self._points[1:].T
        area = p0 * m1 - p1 * m0
        area = np.where(np.abs(area) > 1e-9, area, np.nan)
        first, second = (p * m1 - m * p1) / area, (m * p0 - p * m0) / area
        total = first + second
        ratios = np.where(np.minimum(first, second) >= -1e-9 * np.abs(total), total, -1.0)
        at, rows = ratios.argmax(axis=1), np.arange(len(p))
        ratio = ratios[rows, at]
        place = at + np.nan_to_num(second[rows, at] / np.maximum(ratio, 1e-30)).clip(0, 1)
        phi, depth = (np.interp(place, range(len(v)), v) for v in (self._phi, self._depths))
        squashed = p[:, 0] / self.max_axial
        unmatched = np.where(m[:, 0] < 1e-6, np.abs(squashed), NO_CAPACITY)
        return RadialStrength(
            np.where(ratio < 0, unmatched, np.maximum(ratio, squashed)), phi, depth
        )

    def nominal_moment(self, axial: Any) -> Floats:
        return np.asarray(np.interp(axial, self._nominal[:, 0], self._nominal[:, 1]))

    def neutral_axis(self, axial: Any) -> Floats:
        """At the nominal strength in bending that goes with each axial load."""
        return np.asarray(np.interp(axial, self._nominal[:, 0], self._depths))

    def curve(self, nominal: bool = False) -> tuple[XY, ...]:
        """Points of (moment, force), from tension upwards."""
        axial, moment = (self._nominal if nominal else self._points).T
        top = axial[-1] if nominal else self.max_axial
        levels = np.linspace(axial[0], top, POINTS)
        rows = np.column_stack([np.interp(levels, np.maximum.accumulate(axial), moment), levels])
        return (*((m, p) for m, p in rows.round(2).tolist()), (0.0, round(float(top), 2)))


@lru_cache(maxsize=4096)
def plane_strength(
    depth: float, width: float, bars: tuple[tuple[float, float], ...], law: SectionLaw
) -> PlaneStrength:
    """Of a rectangle with bars as (distance from its middle, area), which are symmetric."""
    outline = box(-depth / 2, -width / 2, depth / 2, width / 2)
    return PlaneStrength(ReinforcedSection(outline, tuple((x, 0.0, a) for x, a in bars)), law)
