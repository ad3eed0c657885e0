"""The heights of a designed tendon, by load balancing."""

from dataclasses import dataclass, replace
from itertools import pairwise
from typing import NamedTuple

import numpy as np
import shapely

from slabengine.analysis.arrays import Floats
from slabengine.analysis.tendons.faults import LEAST_RADIUS, slab_cover
from slabengine.analysis.tendons.path import host_levels
from slabengine.checks.analysed_floor import AnalysedFloor
from slabengine.codes.rules.members.base import Reals
from slabengine.layout.parts import Interval
from slabengine.model import Direction, Floor, Tendon, TendonDesign
from slabengine.model.geometry import to_plan
from slabengine.units import MM

INFLECTION = 0.1
STUB = 1.0  # a shorter overhang leaves the anchor over its support
HEIGHT_STEP = 5 * MM
MOST_LIFT = 0.9  # of the weight, at the least precompression


@dataclass(frozen=True)
class Lane:
    """The place of a group, before it has its strands and so its drape."""

    direction: Direction
    offset: float
    width: float
    ends: Interval
    supports: tuple[float, ...]  # stations, between the ends or at them
    carries: float  # the width of floor whose weight it lifts
    least: int = 1  # strands
    outer: bool = False  # it lies in the outer layer of bars
    fixed: bool = False  # it has just its least strands, which pass through the columns
    two_way: bool = True  # it lies in a slab that needs the least precompression
    group: str = ""  # the lanes of one group lie side by side, and share their strands evenly

    def axis(self, design: TendonDesign) -> Tendon:
        start, end = (to_plan(self.direction, end, self.offset) for end in self.ends)
        return Tendon(
            "", start, end, self.least, (), self.width, None, INFLECTION, design.stressing, True
        )


class Drape(NamedTuple):
    tendon: Tendon  # with the lane's least strands
    lift: float  # the share of the lane's weight that a unit of force lifts, in every span


def draped(subject: AnalysedFloor, lane: Lane) -> Drape:
    """A tendon that is anchored at the centroid, and runs high over supports.

    The span that needs it most has all the drape that fits, and the others as much as lifts the
    same share of their weight. None has so much that the least precompression lifts it all.
    """
    floor = subject.floor
    assert floor.tendon_design is not None
    tendon, (stations, high) = lane.axis(floor.tendon_design), _points(lane)
    tendon, host = _jacked_at_an_edge(floor, tendon), host_levels(floor, tendon, stations)
    in_slab = slab_cover(floor, tendon, subject.code) + floor.bar * (not lane.outer)
    inset = np.where(host.in_beam, floor.beam_cover + floor.bar, in_slab)
    inset = inset + max(tendon.stressing.depth, floor.bar) / 2
    ceiling = -_stepped(inset - (host.top - host.soffit))
    heights = np.where(high, ceiling, host.centroid - host.soffit)
    low = np.flatnonzero(~high[1:-1]) + 1
    spans, ends = stations[low + 1] - stations[low - 1], heights[[low - 1, low + 1]]
    weights = [_weight(subject, lane, stations[i], bool(host.in_beam[i])) for i in low]
    per_drape = 8 / (spans**2 * weights)
    lowest = np.maximum(ends.max(axis=0) - _most_drop(spans), inset[low])
    lift = float((per_drape * (ends.mean(axis=0) - _stepped(lowest))).min(initial=np.inf))
    if lane.two_way:
        depth = float(np.mean(host.top - host.soffit))
        least = subject.code.prestress.least_precompression * depth * lane.carries
        lift = min(lift, MOST_LIFT / least)
    heights[low] = _stepped(np.maximum(ends.mean(axis=0) - lift / per_drape, lowest))
    for end, beside in ((0, 1), (-1, -2)):
        if high[beside]:  # a cantilever
            span = 2 * abs(stations[end] - stations[beside])
            heights[end] = max(heights[end], heights[beside] - _most_drop(span))
    points = zip(stations.tolist(), heights.round(4).tolist(), strict=True)
    return Drape(replace(tendon, heights=tuple(points)), lift)


def _jacked_at_an_edge(floor: Floor, tendon: Tendon) -> Tendon:
    """A jack has no room at an anchor within the slab, so the other end is taken if it has."""
    if tendon.stressing.ends:
        return tendon
    edges = shapely.get_exterior_ring(shapely.get_parts(floor.outline))
    start, end = (
        shapely.dwithin(edges, shapely.Point(at), STUB).any() for at in (tendon.start, tendon.end)
    )
    if start == end:
        return tendon
    return replace(tendon, stressing=replace(tendon.stressing, ends="start" if start else "end"))


def _stepped(heights: Floats) -> Floats:
    """Up to a height that a chair can give."""
    return np.asarray(np.ceil(heights / HEIGHT_STEP - 1e-6) * HEIGHT_STEP)


def _most_drop(span: Reals) -> Reals:
    """From a high point to midspan, with a reversed curve a tenth over its least radius."""
    return INFLECTION * span**2 / (4 * 1.1 * LEAST_RADIUS)


def _points(lane: Lane) -> tuple[np.ndarray, np.ndarray]:
    """The distances of the ends, high points and low points, and which are high."""
    first, last = lane.ends
    inner = [each for each in lane.supports if first + STUB < each < last - STUB]
    held = [any(abs(each - end) <= STUB for each in lane.supports) for end in lane.ends]
    stations = [first, *inner, last]
    lows = [(a + b) / 2 for a, b in pairwise(stations)]
    if inner:
        lows = lows[(not held[0]) : len(lows) - (not held[1])]
    points = np.array(sorted(stations + lows))
    return points - first, np.isin(points, inner)


def _weight(subject: AnalysedFloor, lane: Lane, station: float, in_beam: bool) -> float:
    """Per length, at a distance from its start."""
    at = to_plan(lane.direction, lane.ends[0] + station, lane.offset)
    region, stem = subject.floor.region_at(at), 0.0
    if in_beam:
        beam = min(subject.floor.beams, key=lambda each: each.axis.distance(shapely.Point(at)))
        stem = beam.width * max(beam.depth - region.thickness, 0.0) * beam.concrete.unit_weight
    return region.self_weight * lane.carries + stem
