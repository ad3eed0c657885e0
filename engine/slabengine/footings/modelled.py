"""The bars that are modelled in a footing, and the steel that they give each section."""

from collections import Counter
from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from functools import cached_property

import numpy as np
import shapely
from numpy.typing import NDArray
from shapely.geometry.base import BaseGeometry

from slabengine.analysis.arrays import Floats
from slabengine.footings.body import FootingBody
from slabengine.footings.cuts import FootingCuts, section_sizes
from slabengine.model import Face
from slabengine.model.bars import BarSize, bar_size
from slabengine.model.member_design import LevelBar
from slabengine.units import MM

LAYER = 0.4  # of the thickness, from a face: bars nearer the middle belong to neither mat
SQUARE = 0.3  # a cosine: a bar that is nearer to square to an axis gives it no steel
AT_EDGE = 0.15  # past the cover: a bar that ends this near an edge runs to it
NIB = 0.45  # a narrower part of a footing may lie between two bars
HOOKED = 0.9  # of the ends at the edges, in a mat that counts as hooked


@dataclass(frozen=True, eq=False)
class ModelledMat:
    """The bars along one axis at one face. Arrays run over them, in order across the footing."""

    body: FootingBody
    axis: int
    ends: Floats  # (bar, 2, xy), the lower station first
    diameters: Floats
    rises: Floats  # of their centres, over the soffit
    hooks: NDArray[np.bool_]  # (bar, 2)

    @cached_property
    def size(self) -> BarSize:
        """The most usual."""
        usual = Counter(sorted(self.diameters.tolist())).most_common(1)
        return bar_size(usual[0][0] if usual else self.body.code.practice.defaults.bar)

    @cached_property
    def _runs(self) -> Floats:
        """Unit vectors."""
        runs = self.ends[:, 1] - self.ends[:, 0]
        return np.asarray(runs / np.hypot(*runs.T)[:, None])

    @cached_property
    def areas(self) -> Floats:
        """Their components along the axis."""
        return np.array([bar_size(d).area for d in self.diameters]) * self._runs[:, self.axis]

    @cached_property
    def volumes(self) -> Floats:
        return np.asarray(self.areas * np.ptp(self.ends[..., self.axis], axis=1))

    @cached_property
    def _inner(self) -> BaseGeometry:
        return self.body.footing.plan.buffer(-self.body.cover, join_style="mitre")

    @cached_property
    def _at_edge(self) -> NDArray[np.bool_]:
        """(bar, 2). The check of anchorage, and not their steel, answers for those ends."""
        reach = AT_EDGE * self._runs[:, None] * [[-1.0], [1.0]]
        x, y = (self.ends + reach).transpose(2, 0, 1)
        return np.asarray(~shapely.contains_xy(self._inner, x, y))

    @property
    def hooked(self) -> bool:
        return bool(self._at_edge.any() and self.hooks[self._at_edge].mean() >= HOOKED)

    @cached_property
    def end_cover(self) -> float:
        """From the edges to the ends of the bars that reach them, or to the backs of hooks."""
        if not self._at_edge.any():
            return self.body.cover
        ends = shapely.points(self.ends[self._at_edge])
        gap = float(np.median(shapely.distance(ends, self.body.footing.plan.boundary)))
        return round(gap - self.hooked * self.size.diameter / 2, 3)

    @cached_property
    def _lengths(self) -> Floats:
        """(bar, 2): over which each end develops its bar."""
        body, rules = self.body, self.body.code.bars
        lengths = {}
        for db in set(self.diameters.tolist()):
            bond = body.bond(db, 2 * body.cover + db)
            lengths[db] = float(rules.tension_length(bond)), float(rules.hook_length(bond))
        both = np.reshape([lengths[db] for db in self.diameters.tolist()], (-1, 2))
        return np.where(self.hooks, both[:, [1]], both[:, [0]])

    def crossing(self, station: float) -> tuple[Floats, Floats]:
        """The offsets of the bars at a station, rising, and their developed areas."""
        past = (self.ends[..., self.axis] - station) * [-1.0, 1.0]
        whole = self._at_edge & (past > -(self.body.cover + AT_EDGE))
        shares = np.where(whole, 1.0, past / self._lengths).min(axis=1, initial=1.0)
        slopes = self._runs[:, 1 - self.axis] / self._runs[:, self.axis]
        offsets = self.ends[:, 0, 1 - self.axis] + past[:, 0] * slopes
        order = np.argsort(offsets)
        order = order[shares[order] > 0]
        return offsets[order], (self.areas * shares)[order]

    def steel(self, cuts: FootingCuts) -> Floats:
        """Per width. A section across a rectangle has all the bars that cross it; any other, or
        a band, the mean of those within it."""
        at, widths = np.reshape(cuts.at, (-1, 2)), np.atleast_1d(cuts.width)
        stations, rows = np.unique(at[:, self.axis], return_inverse=True)
        whole, found = section_sizes(self.body, self.axis, stations)[0], np.empty(len(at))
        breadth = self.body.sides[1 - self.axis]
        for number, station in enumerate(stations.tolist()):
            own = rows == number
            reach = np.where(widths[own] >= whole[number] - MM, breadth, widths[own] / 2)
            found[own] = self._in_bands(station, at[own, 1 - self.axis], reach)
            found[own & (widths >= breadth - MM)] = self.crossing(station)[1].sum() / breadth
        return np.maximum(found, MM**2).reshape(np.shape(cuts.width))

    def central_steel(self, cuts: FootingCuts) -> Floats:
        """Per width, in the band of a long pad that is as wide as its short side."""
        width = np.full(np.shape(cuts.width), self.body.sides[self.axis])
        return self.steel(cuts._replace(width=width))

    def _stretches(self, station: float) -> Iterator[tuple[float, float, Floats, Floats]]:
        """The lengths of concrete at a station, within the cover, each with its bars."""
        ends, (offsets, areas) = self.body.bounds.copy(), self.crossing(station)
        ends[:, self.axis] = station
        for part in shapely.get_parts(shapely.LineString(ends) & self._inner):
            if part.length > NIB:
                low, high = part.bounds[1 - self.axis :: 2]
                own = (offsets > low - self.body.cover) & (offsets < high + self.body.cover)
                yield low, high, offsets[own], areas[own]

    def _in_bands(self, station: float, middles: Floats, reach: Floats) -> Floats:
        """Each bar is spread to halfway to its neighbours. What lies within a spacing of an edge
        is left out, and so a band with nothing else has the steel of the whole mat."""
        steel, lengths = np.zeros((2, len(middles)))
        for low, high, offsets, areas in self._stretches(station):
            bounds = np.full(len(offsets) + 1, (low + high) / 2)
            if len(offsets) > 1:
                around = np.pad(offsets, 1, "reflect", reflect_type="odd")
                bounds = (around[1:] + around[:-1]) / 2
                low = bounds[0] if around[0] <= low + MM else low
                high = bounds[-1] if around[-1] >= high - MM else high
            first, last = (np.clip(middles + side * reach, low, high) for side in (-1, 1))
            so_far = np.cumsum(np.append(0.0, areas))
            steel += np.interp(last, bounds, so_far) - np.interp(first, bounds, so_far)
            lengths += last - first
        usual = self.volumes.sum() / max(self._inner.area, MM)
        return np.where(lengths > MM, steel / np.maximum(lengths, MM), usual)

    def widest_gap(self, stations: Floats) -> float:
        """Between two bars. A gap at an edge counts by half, since a skew edge lengthens it."""
        gaps = (
            max(np.diff(offsets).max(initial=0.0), np.diff([low, *offsets, high]).max() / 2)
            for station in np.unique(stations).tolist()
            for low, high, offsets, _ in self._stretches(station)
        )
        return round(float(max(gaps, default=0.0)), 3)


@dataclass(frozen=True, eq=False)
class ModelledMats:
    """All the level bars of a footing."""

    body: FootingBody
    bars: Sequence[LevelBar]

    @cached_property
    def mats(self) -> dict[tuple[Face, int], ModelledMat]:
        body = self.body
        ends = np.array([(bar.start, bar.end) for bar in self.bars], dtype=float)
        diameters, levels = np.array([(bar.diameter, bar.level) for bar in self.bars]).T
        hooks, middles = np.array([bar.hooks for bar in self.bars]), ends.mean(axis=1)
        rises = levels - body.footing.bottom - body.soffit_at(middles)
        heights = rises / np.maximum(body.thickness_at(middles), MM)
        faces: dict[Face, Floats] = {"bottom": heights, "top": 1 - heights}
        runs, found = ends[:, 1] - ends[:, 0], {}
        for axis in (0, 1):
            back = runs[:, axis] < 0
            along = np.abs(runs[:, axis]) > SQUARE * np.hypot(*runs.T)
            forward = np.where(back[:, None, None], ends[:, ::-1], ends)
            hooked = np.where(back[:, None], hooks[:, ::-1], hooks)
            for face, depths in faces.items():
                own = along & (depths > 0) & (depths < self._layer(face, heights))
                parts = forward[own], diameters[own], rises[own], hooked[own]
                found[face, axis] = ModelledMat(body, axis, *parts)
        return found

    @staticmethod
    def _layer(face: Face, heights: Floats) -> float:
        """The one mat of a thin footing is its bottom one, though it lies at its middle."""
        lowest = float(np.median(heights[heights <= np.quantile(heights, 0.25)]))
        bottom = max(LAYER, min(lowest + LAYER / 2, 1 - LAYER))
        return bottom if face == "bottom" else LAYER

    def rise(self, face: Face) -> float | None:
        """The mean of both layers of a face, over the soffit; None if it has no bars."""
        mats = [self.mats[face, axis] for axis in (0, 1) if len(self.mats[face, axis].rises)]
        means = [np.average(mat.rises, weights=mat.volumes) for mat in mats]
        return round(float(np.mean(means)), 4) if means else None

    def rise_along(self, face: Face, axis: int) -> float | None:
        """That mean, unless the bars along one axis lie deeper in than touching layers would."""
        mean, mat = self.rise(face), self.mats[face, axis]
        if mean is None or not len(mat.rises):
            return mean
        own = float(np.average(mat.rises, weights=mat.volumes))
        slack = max(self.mats[face, each].size.diameter for each in (0, 1)) / 2
        return round(max(mean, own - slack) if face == "bottom" else min(mean, own + slack), 4)

    @cached_property
    def cover(self) -> float:
        """Under the lower layer of the bottom mat."""
        mats = [self.mats["bottom", axis] for axis in (0, 1)]
        covers = [np.median(mat.rises - mat.diameters / 2) for mat in mats if len(mat.rises)]
        return round(float(min(covers, default=self.body.cover)), 3)
