"""The design sections of a strip: at faces, at d from them, at changes of section, and between."""

import math
from collections.abc import Iterable, Sequence
from dataclasses import dataclass, field
from itertools import compress, pairwise

import numpy as np
import shapely
from shapely.geometry.base import BaseGeometry

from slabengine.layout.parts import CutPart, DesignSection, Interval, Zone
from slabengine.layout.plan import Plan, WallOrBeam, holes, overlap, polygons, without_slivers
from slabengine.layout.scan import Scanner, Stretches
from slabengine.layout.steps import steps
from slabengine.layout.topping import BeamWebs
from slabengine.model import XY, LineLoad, PointLoad

NUDGE = 0.002  # keeps a cut off the very edge of a support, opening or region
DISTINCT = 0.05  # cuts closer than this tell the same
MIN_WIDTH = 0.25
MIN_BRIDGE = 0.1
MIN_PART = 0.02
LEDGE = 0.1
AT_LOAD = 0.01  # a cut this near to a load has its peak
BESIDE_LOAD = 0.5  # a point load this near to a strip makes a peak in it
SHARP = math.radians(30)
DIVISIONS = 10
MIN_STEP, MAX_STEP = 0.4, 1.0


@dataclass
class _Supports:
    """The stations that supports take up in one strip."""

    solid: list[Interval] = field(default_factory=list)  # no cut inside these
    partial: list[Interval] = field(default_factory=list)  # cut, but not for shear
    lines: list[Interval] = field(default_factory=list)  # walls and beams right across the strip

    @property
    def all(self) -> list[Interval]:
        return self.solid + self.partial + self.lines


class Cutter:
    """Cuts the strips of one direction."""

    def __init__(self, plan: Plan) -> None:
        self.plan = plan
        self.regions = plan.floor.regions
        crossing = [each.outline for each in plan.beams if not each.along]
        self.supports = shapely.union_all(crossing + [each.outline for each in plan.walls])
        outlines = [plan.seen(region.outline) for region in self.regions]
        self._regions = shapely.STRtree(outlines)
        ledges = self._ledges()
        taken = (
            self.supports
            if ledges.is_empty
            else self.supports | ledges.buffer(NUDGE, join_style="mitre")
        )
        free = [shapely.MultiPolygon(polygons(plan.in_zone(each) - taken)) for each in outlines]
        self._scanner, self._webs = Scanner(free), BeamWebs(plan.floor)
        features = [*self._changes(), *self._notches(), *self._steps()]
        self._features = np.array(features).reshape(-1, 3)
        self._points, self._lines = self._loads()
        self._known: dict[tuple[Stretches, Interval], tuple[CutPart, ...]] = {}

    def _ledges(self) -> BaseGeometry:
        """The narrow strips of slab between a wall or beam and an edge, which hold no bars."""
        rest = self.plan.slab - self.supports
        wide = shapely.MultiPolygon(without_slivers(rest, LEDGE)).buffer(
            NUDGE / 2, join_style="mitre"
        )
        narrow = [part for part in polygons(rest - wide) if part.area > LEDGE**2]
        return shapely.MultiPolygon([p for p in narrow if p.dwithin(self.supports, NUDGE)])

    def cut(
        self,
        stations: Interval,
        faces: Interval,
        held: tuple[bool, bool],
        bands: Sequence[Interval],
        room: Scanner | None = None,
    ) -> list[tuple[DesignSection, ...]]:
        """Cuts for strips side by side, at shared stations. ``held``: which ends are supported.

        A cut that an edge or opening narrows keeps its width by taking more of the ``room``.
        """
        offsets = (bands[0][0], bands[-1][1])
        depth = self._depth(stations, offsets)
        ends = [(-math.inf, faces[0])] * held[0] + [(faces[1], math.inf)] * held[1]
        found = self._supports(stations, bands, depth)
        taken = [interval for supports in found for interval in supports.all] + ends
        wanted = _distinct(
            stations,
            [faces[0] + NUDGE, faces[1] - NUDGE],
            _beside(taken, NUDGE),
            self._feature_stations(stations, offsets),
        )
        wanted += _apart(_distinct(stations, self._load_stations(bands)), wanted, AT_LOAD)
        shear = _distinct(stations, _beside(ends + taken, depth + NUDGE))
        wanted = sorted({*wanted, *_distinct(stations, shear, _apart(_even(faces), wanted))})
        zones, cuts = {at: _zone(at, faces) for at in wanted}, []
        for band, supports in zip(bands, found, strict=True):
            # Where a wall or beam runs through the column, the strip beside it ends at that.
            own_ends = [end for end in ends if not any(overlap(end, x) > 0 for x in supports.lines)]
            blocked = supports.solid + supports.lines + own_ends
            for_shear = set(_clear(wanted, supports.all + own_ends, depth))
            cuts.append(
                tuple(
                    DesignSection(self.plan.direction, at, parts, zones[at], at in for_shear)
                    for at in _clear(wanted, blocked, 0.0)
                    if (parts := self._parts_in(at, band, room) if room else self._parts(at, band))
                )
            )
        return cuts

    def _parts_in(self, station: float, band: Interval, room: Scanner) -> tuple[CutPart, ...]:
        """The parts of a section, widened into ``room`` where an edge or opening narrows it.
        Otherwise the peak at an opening's corner would depend on where the strips' borders fell."""
        own = [overlap(each[:2], band) for each in self._scanner.at(station)]
        width = sum(each for each in own if each > 0)
        if DISTINCT < width < band[1] - band[0] - MIN_PART:
            band = _widened(band, band[1] - band[0] - width, room.at(station))
        return self._parts(station, band)

    def _parts(self, station: float, band: Interval) -> tuple[CutPart, ...]:
        key = self._scanner.at(station), band  # most sections of a strip are alike
        if (parts := self._known.get(key)) is None:
            parts = self._known[key] = tuple(
                CutPart(max(low, band[0]), min(high, band[1]), self.regions[index])
                for low, high, index in key[0]
                if high > band[0] + MIN_PART and low < band[1] - MIN_PART and high - low > MIN_PART
            )
        parts = self._webs.left_out_of(parts, self.plan.direction, station)
        width = sum([part.high - part.low for part in parts])
        # A bridge between openings counts; the fringe of slab that lies in the next strip does not.
        bridge = MIN_BRIDGE <= width < MIN_WIDTH and self._is_bridge(station, parts)
        return parts if width >= MIN_WIDTH or bridge else ()

    def _is_bridge(self, station: float, parts: Sequence[CutPart]) -> bool:
        """Whether a section has neither slab nor a support beside either of its ends."""
        sides = shapely.points(
            [(station, parts[0].low - MIN_PART), (station, parts[-1].high + MIN_PART)]
        )
        return not any(
            shapely.intersects(each, sides).any() for each in (self.plan.slab, self.supports)
        )

    def _depth(self, stations: Interval, offsets: Interval) -> float:
        """The least effective depth in a rectangle."""
        thickness = self.regions[0].thickness
        if len(self.regions) > 1:
            inside = self._regions.query(_box(stations, offsets, -DISTINCT), "intersects")
            thickness = min((self.regions[i].thickness for i in inside), default=thickness)
        return max(self.plan.floor.mean_depth(thickness), DISTINCT)

    def _supports(
        self, stations: Interval, bands: Sequence[Interval], depth: float
    ) -> list[_Supports]:
        """Those of each band."""
        reach, posts = (stations[0] - depth, stations[1] + depth), self.plan.posts
        columns = posts[(posts[:, 1] > reach[0]) & (posts[:, 0] < reach[1])].tolist()
        straights = self.plan.straights_in(_box(reach, (bands[0][0], bands[-1][1]), NUDGE))
        found = [_Supports() for _ in bands]
        for band, own in zip(bands, found, strict=True):
            for start, end, low, high in columns:
                gap = max(band[0] - high, low - band[1])
                # A cut that ends inside a column's punching section shares its two-way shear.
                if gap < depth / 2:
                    (own.solid if gap < -DISTINCT else own.partial).append((start, end))
            if straights:
                self._add_straights(own, straights, reach, band)
        return found

    def _add_straights(
        self, found: _Supports, near: list[WallOrBeam], reach: Interval, band: Interval
    ) -> None:
        window = _box(reach, band, -NUDGE)
        for each in compress(near, shapely.intersects(window, [each.outline for each in near])):
            if each.along:
                if each in self.plan.walls:
                    found.partial += [(end, end) for end in each.stations]
                continue
            x0, y0, x1, y1 = (each.outline & window).bounds
            right_across = each.square and y1 - y0 > 0.8 * (band[1] - band[0])
            narrow = x1 - x0 < each.member.width + DISTINCT
            (found.lines if right_across and narrow else found.partial).append((x0, x1))

    def _feature_stations(self, stations: Interval, offsets: Interval) -> list[float]:
        at, low, high = self._features.T
        inside = (at > stations[0]) & (at < stations[1]) & (high > offsets[0]) & (low < offsets[1])
        return sorted(at[inside].tolist())

    def _changes(self) -> Iterable[tuple[float, float, float]]:
        """(station, low offset, high offset) at the ends of openings and of thicker slab."""
        thinnest = min(region.thickness for region in self.regions)
        ribbed = any(region.ribs for region in self.regions)
        for opening in holes(self.plan.floor):
            x0, y0, x1, y1 = self.plan.seen(opening.outline).bounds
            for station in (x0 + NUDGE, (x0 + x1) / 2, x1 - NUDGE):
                yield station, y0, y1
        for region in self.regions:
            if region.thickness > thinnest + NUDGE or (ribbed and not region.ribs):
                x0, y0, x1, y1 = self.plan.seen(region.outline).bounds
                yield from ((x0 - NUDGE, y0, y1), (x1 + NUDGE, y0, y1))

    def _steps(self) -> Iterable[tuple[float, float, float]]:
        """As `_changes`, on both sides of a low step, where the bars that cross have less depth."""
        for step in steps(self.plan.floor):
            if not step.needs_fold:
                for (x0, y0), (x1, y1) in pairwise(self.plan.seen(step.line).coords):
                    if abs(x1 - x0) < abs(y1 - y0):
                        for aside in (-DISTINCT / 2 - NUDGE, DISTINCT / 2 + NUDGE):
                            yield (x0 + x1) / 2 + aside, min(y0, y1), max(y0, y1)

    def _notches(self) -> Iterable[tuple[float, float, float]]:
        """As `_changes`, on both sides of each re-entrant corner of the outline."""
        for part in polygons(shapely.orient_polygons(self.plan.slab)):
            corners = shapely.get_coordinates(part.exterior)
            sides = np.diff(corners @ [1, 1j])
            sharp = np.angle(sides / np.roll(sides, 1)) < -SHARP
            for index in np.flatnonzero(
                sharp & (np.minimum(abs(sides), abs(np.roll(sides, 1))) > MIN_WIDTH)
            ):
                station, offset = corners[index].tolist()
                inward = sides[index].real - sides[index - 1].real  # towards the open air
                yield station + math.copysign(NUDGE, inward), offset - NUDGE, offset + NUDGE

    def _loads(self) -> tuple[list[XY], np.ndarray]:
        """In (station, offset): point loads, and both ends of line loads across the strips."""
        loads, order = (
            self.plan.floor.loads,
            slice(None, None, 1 if self.plan.direction == "x" else -1),
        )
        points = np.reshape([x.at for x in loads if isinstance(x, PointLoad)], (-1, 2))[:, order]
        lines = np.reshape([(x.start, x.end) for x in loads if isinstance(x, LineLoad)], (-1, 2, 2))
        along, aside = np.abs(lines[:, 1, order] - lines[:, 0, order]).T
        return points.tolist(), lines[aside > along][..., order]

    def _load_stations(self, bands: Sequence[Interval]) -> list[float]:
        """Where moments peak: under point loads, and where line loads cross each band."""
        low, high = bands[0][0] - BESIDE_LOAD, bands[-1][1] + BESIDE_LOAD
        found = [at for at, offset in self._points if low < offset < high]
        ends = self._lines[..., 1]
        lines = self._lines[(ends.max(axis=1) > low) & (ends.min(axis=1) < high)].tolist()
        for low, high in bands:
            for (x0, y0), (x1, y1) in lines:
                first, last = min(max(y0, low), high), min(max(y1, low), high)
                if first != last:
                    found.append(x0 + (x1 - x0) * ((first + last) / 2 - y0) / (y1 - y0))
        return found


def _widened(band: Interval, by: float, room: Stretches) -> Interval:
    """A band made wider by up to ``by``, on the sides where there is more slab."""
    below, above = (
        max((abs(ends[side] - edge) for *ends, _ in room if ends[0] < edge < ends[1]), default=0.0)
        for side, edge in enumerate(band)
    )
    share = min(by / max(below + above, NUDGE), 1.0)
    return band[0] - share * below, band[1] + share * above


def _box(stations: Interval, offsets: Interval, margin: float) -> shapely.Polygon:
    return shapely.box(stations[0], offsets[0] - margin, stations[1], offsets[1] + margin)


def _beside(intervals: Iterable[Interval], distance: float) -> list[float]:
    return [at for low, high in intervals for at in (low - distance, high + distance)]


def _even(faces: Interval) -> list[float]:
    """Evenly spaced stations, midspan among them."""
    clear = faces[1] - faces[0]
    step = min(max(clear / DIVISIONS, MIN_STEP), MAX_STEP)
    count = 2 * max(1, math.ceil(clear / step / 2 - 0.01))
    return [faces[0] + clear * i / count for i in range(1, count)]


def _apart(stations: list[float], others: list[float], gap: float = DISTINCT) -> list[float]:
    for other in others:
        stations = [at for at in stations if abs(at - other) > gap]
    return stations


def _distinct(limits: Interval, *groups: Iterable[float]) -> list[float]:
    """The stations within limits; of two that nearly coincide, the one named first."""
    kept: list[float] = []
    for group in groups:
        for at in group:
            if limits[0] < at < limits[1] and all(abs(at - other) > DISTINCT for other in kept):
                kept.append(round(at, 4))
    return kept


def _clear(stations: list[float], intervals: Iterable[Interval], distance: float) -> list[float]:
    """The stations that are at least ``distance`` from every interval, less a tolerance."""
    distance = max(distance - DISTINCT, 0.0)
    for low, high in intervals:
        stations = [at for at in stations if at <= low - distance or at >= high + distance]
    return stations


def _zone(station: float, faces: Interval) -> Zone:
    quarter = (faces[1] - faces[0]) / 4
    if station < faces[0] + quarter - NUDGE:
        return "start"
    return "end" if station > faces[1] - quarter + NUDGE else "span"
