"""The bars that are modelled in a footing, and the steel that they give each section."""

from collections import Counter
from collections.abc import Sequence
from dataclasses import dataclass
from functools import cached_property

import numpy as np
import shapely
from numpy.typing import NDArray

from slabengine.analysis.arrays import Floats
from slabengine.codes.rules.bars import Bond
from slabengine.footings.body import FootingBody
from slabengine.footings.cuts import FootingCuts, section_sizes
from slabengine.model import Face
from slabengine.model.bars import BarSize, bar_size
from slabengine.model.member_design import LevelBar
from slabengine.units import MM

LAYER = 0.4  # of the thickness, from a face: bars nearer the middle belong to neither mat
SQUARE = 0.3  # a cosine: a bar that is nearer to square to an axis gives it no steel
AT_EDGE = 0.15  # past the cover: a bar that ends this near an edge runs to it
GAP_SAMPLES = 5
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
    def _at_edge(self) -> NDArray[np.bool_]:
        """(bar, 2). The check of anchorage, and not their steel, answers for those ends."""
        reach = (self.body.cover + AT_EDGE) * self._runs[:, None] * [[-1.0], [1.0]]
        x, y = (self.ends + reach).transpose(2, 0, 1)
        return np.asarray(~shapely.contains_xy(self.body.footing.plan, x, y))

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
        concrete, lengths = body.footing.concrete, {}
        for db in set(self.diameters.tolist()):
            bond = Bond(db, body.steel.fy, concrete.fc, body.cover + db / 2, 2 * body.cover + db)
            bond = bond._replace(lightweight=concrete.lightweight_factor)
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
        """Per width. A whole section has all the bars that cross it; a band, those within it."""
        at, widths = np.reshape(cuts.at, (-1, 2)), np.atleast_1d(cuts.width)
        stations, rows = np.unique(at[:, self.axis], return_inverse=True)
        whole, found = section_sizes(self.body, self.axis, stations)[0], np.empty(len(at))
        for number, station in enumerate(stations.tolist()):
            own, (offsets, areas) = rows == number, self.crossing(station)
            in_bands = self._in_bands(offsets, areas, at[own, 1 - self.axis], widths[own])
            is_whole = widths[own] >= whole[number] - MM
            found[own] = np.where(is_whole, areas.sum() / widths[own], in_bands)
        return np.maximum(found, MM**2).reshape(np.shape(cuts.width))

    def central_steel(self, cuts: FootingCuts) -> Floats:
        """Per width, in the band of a long pad that is as wide as its short side."""
        width = np.full(np.shape(cuts.width), self.body.sides[self.axis])
        return self.steel(cuts._replace(width=width))

    def _in_bands(self, offsets: Floats, areas: Floats, middles: Floats, widths: Floats) -> Floats:
        """Each bar is spread to halfway to its neighbours."""
        if len(offsets) < 2:
            return np.zeros(len(middles))
        around = np.pad(offsets, 1, "reflect", reflect_type="odd")
        bounds, so_far = (around[1:] + around[:-1]) / 2, np.cumsum(np.append(0.0, areas))
        low, high = self.body.bounds[:, 1 - self.axis] + [self.body.cover, -self.body.cover]
        first, last = (np.clip(middles + side * widths / 2, low, high) for side in (-1, 1))
        within = np.interp(last, bounds, so_far) - np.interp(first, bounds, so_far)
        return np.asarray(within / np.maximum(last - first, MM))

    def widest_gap(self, stations: Floats) -> float:
        """In the concrete, between two bars or from an edge to the first."""
        low, high = self.body.bounds[:, 1 - self.axis]
        shares, widest = (np.arange(GAP_SAMPLES) + 0.5) / GAP_SAMPLES, 0.0
        for station in np.unique(stations).tolist():
            offsets = np.concatenate([[low], self.crossing(station)[0].clip(low, high), [high]])
            gaps = np.diff(offsets)
            points = np.full((len(gaps), GAP_SAMPLES, 2), station)
            points[..., 1 - self.axis] = offsets[:-1, None] + np.outer(gaps, shares)
            inside = shapely.contains_xy(self.body.footing.plan, points[..., 0], points[..., 1])
            widest = max(widest, float((gaps * inside.mean(axis=1)).max()))
        return round(widest, 3)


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

    @cached_property
    def cover(self) -> float:
        """Under the lower layer of the bottom mat."""
        mats = [self.mats["bottom", axis] for axis in (0, 1)]
        covers = [np.median(mat.rises - mat.diameters / 2) for mat in mats if len(mat.rises)]
        return round(float(min(covers, default=self.body.cover)), 3)
