"""Curves of strength: of a pier in its plane, of a strip out of it, and of both at once."""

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
QUARTER = np.linspace(0, np.pi / 2, 13)  # directions of bending, in a section scaled to a square
COARSE = np.concatenate([DEPTHS[:-2:3], DEPTHS[-2:]])
LEAST_MOMENT = 1e-9


class PlaneStrength:
    """The interaction curve, by strain compatibility. Compression is positive."""

    def __init__(self, section: ReinforcedSection, law: SectionLaw) -> None:
        self.section, self.law = section, law
        (self._depths,), (nominal,), (self._phi,) = _meridians(section, law, ALONG, DEPTHS)
        self._nominal = nominal = nominal[:, :2]
        nominal[[0, -1], 1] = 0.0
        self._points = nominal * self._phi[:, None]
        self.max_axial = float(law.axial_cap * self._phi[-1] * section.squash_load(law))

    def radial(self, axial: Any, moment: Any) -> RadialStrength:
        """Each load over the strength at the same eccentricity, with its φ and neutral axis."""
        p, m = np.atleast_1d(axial)[:, None], np.abs(np.atleast_1d(moment))[:, None] + 1e-9
        ratio, place = _on_rays(self._points, p, m)
        phi, depth = (np.interp(place, range(len(v)), v) for v in (self._phi, self._depths))
        squashed = p[:, 0] / self.max_axial
        unmatched = np.where(m[:, 0] < 1e-6, np.abs(squashed), NO_CAPACITY)
        return RadialStrength(
            np.where(ratio < 0, unmatched, np.maximum(ratio, squashed)), phi, depth
        )

    def nominal_moment(self, axial: Any) -> Floats:
        return np.asarray(np.interp(axial, self._nominal[:, 0], self._nominal[:, 1]))

    def design_moment(self, axial: Any) -> Floats:
        """φMn under each factored load; next to nothing past the ends of the curve."""
        moments = np.interp(axial, _levels(self._points[:, 0]), self._points[:, 1])
        return np.asarray(np.maximum(moments, LEAST_MOMENT))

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


class BiaxialStrength:
    """A quarter of the design surface of a rectangle whose bars are symmetric both ways."""

    def __init__(self, section: ReinforcedSection, law: SectionLaw) -> None:
        towards = np.column_stack([np.cos(QUARTER), np.sin(QUARTER)]) / section.outline.bounds[2:]
        towards /= np.linalg.norm(towards, axis=1, keepdims=True)
        _, nominal, phi = _meridians(section, law, towards, COARSE)
        self._points = nominal * phi[..., None]

    def ratio(self, axial: Floats, along: Floats, across: Floats) -> Floats:
        """Each pair of moments over the strength in its direction, under its axial load."""
        contours = [
            [np.interp(axial, _levels(points[:, 0]), points[:, axis]) for axis in (1, 2)]
            for points in self._points
        ]
        x, y = np.maximum(contours, 0.0).swapaxes(0, 1)
        at = (x * across > y * along).sum(axis=0).clip(1, len(x) - 1)
        (x0, y0), (x1, y1) = (
            [np.take_along_axis(each, side[None], axis=0)[0] for each in (x, y)]
            for side in (at - 1, at)
        )
        area = x0 * y1 - x1 * y0
        ratio = (along * (y1 - y0) + across * (x0 - x1)) / np.maximum(area, LEAST_MOMENT)
        return np.asarray(np.where(area > LEAST_MOMENT, ratio, NO_CAPACITY))


class FlangedStrength:
    """The curve of any section that bends along x, with its neutral axis held along y.

    Its two branches have the end of greater x in compression, and then the other.
    """

    def __init__(self, section: ReinforcedSection, law: SectionLaw) -> None:
        self.depths, nominal, self._phi = _meridians(
            section, law, np.vstack([ALONG, -ALONG]), DEPTHS
        )
        self.nominal = nominal[..., :2]
        self.max_axial = float(law.axial_cap * self._phi[0, -1] * section.squash_load(law))

    def radial(self, loads: Floats) -> RadialStrength:
        """Of rows that begin with P and Mx."""
        points, phis, depths = (
            np.concatenate([each[0], each[1, ::-1]])
            for each in (self.nominal * self._phi[..., None], self._phi, self.depths)
        )
        ratio, place = _on_rays(points, loads[:, :1], loads[:, 1:2] + LEAST_MOMENT)
        phi, depth = (np.interp(place, range(len(each)), each) for each in (phis, depths))
        ratio = np.where(ratio < 0, NO_CAPACITY, np.maximum(ratio, loads[:, 0] / self.max_axial))
        return RadialStrength(ratio, phi, depth)


def _meridians(
    section: ReinforcedSection, law: SectionLaw, towards: Floats, shares: Floats
) -> tuple[Floats, Floats, Floats]:
    """By direction and depth of the neutral axis: that depth, the nominal forces, and φ."""
    whole, farthest = (each[:, None] for each in section.depths(towards))
    crushing, yielding = law.crushing_strain, law.yield_strain
    corners = farthest * crushing / (crushing + yielding + np.array([0, TRANSITION]))
    depths = np.sort(np.hstack([corners, whole * shares]))
    nominal = section.forces(law, towards, depths)
    balance = np.take_along_axis(nominal[..., 0], (depths < corners[:, :1]).sum(1)[:, None], 1)
    strain, gross = crushing * (farthest / depths - 1), law.fc * section.outline.area
    state = FailureState(strain, nominal[..., 0], balance, yielding, gross, False)
    return depths, nominal, np.broadcast_to(law.phi(state) if law.phi else 1.0, depths.shape)


def _on_rays(points: Floats, p: Floats, m: Floats) -> tuple[Floats, Floats]:
    """For columns of loads: each over the curve's strength along its ray, or −1 if it meets none;
    and where it meets the curve, as a fractional index."""
    (p0, m0), (p1, m1) = points[:-1].T, points[1:].T
    area = p0 * m1 - p1 * m0
    area = np.where(np.abs(area) > 1e-9, area, np.nan)
    first, second = (p * m1 - m * p1) / area, (m * p0 - p * m0) / area
    total = first + second
    ratios = np.where(np.minimum(first, second) >= -1e-9 * np.abs(total), total, -1.0)
    at, rows = ratios.argmax(axis=1), np.arange(len(p))
    ratio = ratios[rows, at]
    return ratio, at + np.nan_to_num(second[rows, at] / np.maximum(ratio, 1e-30)).clip(0, 1)


def _levels(axial: Floats) -> Floats:
    """Where a strength factor folds a curve back, its last crossing of a load is the safe one."""
    return np.minimum.accumulate(axial[::-1])[::-1]


@lru_cache(maxsize=1024)
def biaxial_strength(
    depth: float,
    width: float,
    bars: tuple[tuple[float, float], ...],
    offset: float,
    law: SectionLaw,
) -> BiaxialStrength:
    """As `plane_strength`, with half of the bars at an `offset` to each side."""
    outline = box(-depth / 2, -width / 2, depth / 2, width / 2)
    places = tuple((x, side * offset, area / 2) for x, area in bars for side in (-1, 1))
    return BiaxialStrength(ReinforcedSection(outline, places), law)


@lru_cache(maxsize=1024)
def flanged_strength(section: ReinforcedSection, law: SectionLaw) -> FlangedStrength:
    return FlangedStrength(section, law)
