"""Where a tendon lies in the concrete of its floor."""

import math
from dataclasses import dataclass
from functools import cached_property
from typing import NamedTuple

import numpy as np
import shapely

from slabengine.analysis.arrays import Floats
from slabengine.analysis.sections import BeamSection, beam_section, centroid, slab_layers
from slabengine.analysis.tendons.profile import profile, turning_points
from slabengine.model import Beam, Direction, Floor, Material, SlabRegion
from slabengine.model.tendons import Tendon
from slabengine.units import MM

STEP = 0.1  # between the stations of a path, at most
NEXT_TO = 1e-6  # a joint of the profile has a station this far to each side
ALONG = 0.999  # the cosine between a beam and a tendon that runs in it
BESIDE = 20 * MM
PAST_END = 0.6  # a beam's tendon may run this far beyond it, through a column
FLANGE = 8  # slab thicknesses on each side of a beam that share its prestress


class HostLevels(NamedTuple):
    """Of the member that a tendon runs in, at some of its stations, above the floor's elevation."""

    top: Floats
    soffit: Floats  # from which its heights are measured
    centroid: Floats
    underside: Floats  # of the concrete, drop panels included
    in_beam: np.ndarray


@dataclass(frozen=True, eq=False)
class TendonPath:
    """The axis of a group, at close stations."""

    tendon: Tendon
    stations: Floats
    levels: Floats  # above the floor's elevation
    slopes: Floats
    host: HostLevels

    @cached_property
    def lengths(self) -> Floats:
        """The length that each station stands for."""
        halves = np.diff(self.stations) / 2
        return np.append(halves, 0.0) + np.append(0.0, halves)

    @cached_property
    def turned(self) -> Floats:
        """The angle through which it has turned since its start."""
        return np.append(0.0, np.abs(np.diff(np.arctan(self.slopes))).cumsum())

    @property
    def points(self) -> Floats:
        """As (station, xyz), in the floor's axes."""
        return np.column_stack([plan_points(self.tendon, self.stations), self.levels])

    def points_every(self, step: float) -> Floats:
        """Its given points, and others between them, no farther apart than ``step``."""
        given = [station for station, _ in self.tendon.heights]
        stations = [0.0]
        for last in (*given[1:-1], self.stations[-1]):
            count = math.ceil((last - stations[-1]) / step - 1e-6)
            stations += np.linspace(stations[-1], last, count + 1)[1:].tolist()
        return np.column_stack([np.interp(stations, self.stations, each) for each in self.points.T])

    @cached_property
    def turns(self) -> list[int]:
        """Which stations are its anchors, and its high and low points."""
        return turning_points(self.levels)

    @property
    def heights(self) -> Floats:
        return self.levels - self.host.soffit

    @property
    def depths(self) -> Floats:
        """Below the top of the slab or beam."""
        return self.host.top - self.levels

    @property
    def eccentricities(self) -> Floats:
        """Below the centroid."""
        return self.host.centroid - self.levels


def tendon_path(floor: Floor, tendon: Tendon) -> TendonPath:
    """The path of a tendon whose points are in order."""
    given, heights = np.array(tendon.heights, dtype=float).T
    curve = profile(given, heights + host_levels(floor, tendon, given).soffit, tendon.inflection)
    even = np.linspace(0.0, tendon.length, math.ceil(tendon.length / STEP - 1e-6) + 1)
    joints = curve.x[1:-1]
    stations = np.unique(np.concatenate([even, joints - NEXT_TO, joints + NEXT_TO]))
    host = host_levels(floor, tendon, stations)
    return TendonPath(tendon, stations, curve(stations), curve(stations, 1), host)


def plan_points(tendon: Tendon, stations: Floats, offset: float = 0.0) -> Floats:
    """Points along a group, ``offset`` to the left of its axis."""
    x, y = tendon.along
    return np.asarray(np.outer(stations, (x, y)) + tendon.start + offset * np.array([-y, x]))


def strand_offsets(tendon: Tendon) -> Floats:
    """To the left of its axis. Strands with no width between them are one."""
    return np.unique(tendon.width * ((np.arange(tendon.strands) + 0.5) / tendon.strands - 0.5))


def strand_lines(tendon: Tendon) -> np.ndarray:
    """Its strands in plan."""
    ends = np.array([0.0, tendon.length])
    return np.asarray(
        shapely.linestrings([plan_points(tendon, ends, at) for at in strand_offsets(tendon)])
    )


def nearest_direction(tendon: Tendon) -> Direction:
    x, y = tendon.along
    return "x" if abs(x) >= abs(y) else "y"


def host_levels(floor: Floor, tendon: Tendon, stations: Floats) -> HostLevels:
    """A beam's where the group runs in one, and else the slab's."""
    points, direction = plan_points(tendon, stations), nearest_direction(tendon)
    regions = np.asarray(floor.region_index.nearest(shapely.points(points)))
    top, depth, middle, whole = np.zeros((4, len(points)))
    for index in np.unique(regions).tolist():
        own, region = regions == index, floor.regions[index]
        slab = _without_drop(floor, region)
        top[own] = region.top_at(*points[own].T)
        depth[own], whole[own] = slab.thickness, region.thickness
        middle[own] = centroid(slab_layers(slab, direction))
    in_beam = np.zeros(len(points), dtype=bool)
    for reach in (0.0, PAST_END):
        for beam, (first, last) in beams_along(floor, tendon):
            own = ~in_beam & (stations >= first - reach) & (stations <= last + reach)
            if own.any():
                top[own] += beam.top
                depth[own] = whole[own] = beam.depth
                middle[own] = centroid(prestressed_section(floor, beam).layers)
                in_beam |= own
    return HostLevels(top, top - depth, top - middle, top - whole, in_beam)


def beams_along(floor: Floor, tendon: Tendon) -> list[tuple[Beam, tuple[float, float]]]:
    """The concrete beams whose webs hold the whole group, each with its stations along it."""
    x, y = tendon.along
    found = []
    for beam in floor.beams:
        ends = np.array([beam.start, beam.end]) - tendon.start
        stations, offsets = ends @ (x, y), ends @ (-y, x)
        inside = np.abs(offsets).max() + tendon.width / 2 <= beam.width / 2 + BESIDE
        parallel = np.ptp(stations) > ALONG * beam.length
        if inside and parallel and beam.material == Material.CONCRETE and not beam.is_wall:
            found.append((beam, (float(stations.min()), float(stations.max()))))
    return found


def prestressed_section(floor: Floor, beam: Beam) -> BeamSection:
    """A beam with the slab that its prestress spreads into: to an edge, or halfway to the next."""
    narrow = beam_section(floor, beam)
    start, end = np.array(beam.start), np.array(beam.end)
    along = (end - start) / beam.length
    others = [
        other.outline
        for other in floor.beams
        if abs(np.subtract(other.end, other.start) @ along) > ALONG * other.length
    ]
    overhangs = []
    for side in (along[::-1] * (-1, 1), along[::-1] * (1, -1)):
        face = (start + end) / 2 + side * (beam.width / 2 + MM)
        ray = shapely.LineString([face, face + side * 2 * FLANGE * narrow.slab])
        gaps = [other.distance(shapely.Point(face)) for other in others if other.intersects(ray)]
        overhangs.append(
            min(FLANGE * narrow.slab, (ray & floor.outline).length, *(gap / 2 for gap in gaps))
        )
    return BeamSection(beam.width, beam.depth, narrow.slab, (overhangs[0], overhangs[1]), beam.top)


def _without_drop(floor: Floor, region: SlabRegion) -> SlabRegion:
    """The slab around a drop panel; any other region itself."""
    slabs = [each for each in floor.regions if each.kind != "drop"]
    if region.kind != "drop" or not slabs:
        return region
    return min(slabs, key=lambda slab: (slab.outline.distance(region.outline), slab.thickness))
