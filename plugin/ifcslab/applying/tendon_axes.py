"""From the drawn axes of tendons, in a floor's own axes, to groups with heights."""

import math
from collections import defaultdict
from collections.abc import Iterator, Sequence
from dataclasses import replace
from itertools import pairwise

import numpy as np
import shapely
from shapely.geometry.base import BaseGeometry

from ifcslab.reading.geometry.prisms import Points
from slabengine.analysis.tendons.faults import PLAN_TOLERANCE, kink_in
from slabengine.analysis.tendons.forces import NEIGHBOURS
from slabengine.analysis.tendons.path import host_levels, tendon_path
from slabengine.analysis.tendons.profile import turning_points
from slabengine.model import Floor, Tendon
from slabengine.units import MM

STRAIGHT = 100 * MM  # in plan, from the chord
LONGEST_TAIL = 1.5  # of strand that is drawn beyond the concrete, for the jack
LONGEST_CHORD = 1.5  # a longer segment is straight, and no chord of a curve
GAPS = 0.4, 0.6, 0.9  # between the heights that are kept, so that rounding makes no kink
INFLECTIONS = 0.1, 0.05, 1 / 12, 0.125, 0.15, 0.2
HALFWAY = 0.25  # an inflection with which parabolas meet halfway between close points
SMOOTHED = 10 * MM  # the most by which a profile may miss the drawn points
SAME_LEVEL, EVEN = 2 * MM, 10 * MM


def sweep(points: Points) -> float:
    """How far an axis leaves its chord in plan."""
    return float(shapely.LineString(points[:, :2]).hausdorff_distance(_chord(points)))


def _chord(points: Points) -> shapely.LineString:
    return shapely.LineString(points[[0, -1], :2])


def stations_of(points: Points) -> Points:
    run = points[-1, :2] - points[0, :2]
    return np.asarray((points[:, :2] - points[0, :2]) @ run / np.hypot(*run))


def without_tails(points: Points, concrete: BaseGeometry) -> Points:
    """An axis, less its short ends beyond the concrete."""
    stations, chord = stations_of(points), _chord(points)
    within = np.linalg.norm(shapely.get_coordinates(chord & concrete) - points[0, :2], axis=1)
    if not len(within) or np.diff(stations).min() < -MM:
        return points
    first, last = (
        inner if PLAN_TOLERANCE < abs(inner - end) <= LONGEST_TAIL else end
        for inner, end in ((within.min(), 0.0), (within.max(), stations[-1]))
    )
    kept = [first, *stations[(stations > first + MM) & (stations < last - MM)], last]
    return np.column_stack([np.interp(kept, stations, column) for column in points.T])


def with_heights(floor: Floor, tendon: Tendon, points: Points, stations: Sequence[float]) -> Tendon:
    """The tendon through the drawn axis at these stations."""
    at = np.array(stations, dtype=float)
    levels = np.interp(at, stations_of(points), points[:, 2])
    heights = (levels - host_levels(floor, tendon, at).soffit).round(5)
    return replace(tendon, heights=tuple(zip(at.tolist(), heights.tolist(), strict=True)))


def departure(floor: Floor, tendon: Tendon, points: Points) -> float:
    """The most by which a tendon's profile misses the drawn points."""
    path = tendon_path(floor, tendon)
    levels = np.interp(stations_of(points), path.stations, path.levels)
    return float(np.abs(levels - points[:, 2]).max())


def fitted(floor: Floor, tendon: Tendon, drawn: Points) -> Tendon | None:
    """The usual parabolas through its high and low points, if they are what is drawn; else a
    profile through as many of its points as make no kink. ``None`` if none follows them."""
    points = _with_straights(drawn)
    stations, turns = stations_of(points).round(5), turning_points(points[:, 2])
    for share in INFLECTIONS:
        found = with_heights(
            floor, replace(tendon, inflection=share), points, stations[turns].tolist()
        )
        if departure(floor, found, points) < SAME_LEVEL:
            return found
    dense = replace(tendon, inflection=HALFWAY)
    tried = (with_heights(floor, dense, points, _apart(stations, turns, gap)) for gap in GAPS)
    near = [each for each in tried if departure(floor, each, drawn) <= SMOOTHED]
    return min(near, key=lambda each: kink_in(tendon_path(floor, each)) is not None, default=None)


def _with_straights(points: Points) -> Points:
    """With more points along the segments that are too long to be chords of a curve."""
    found = [points[:1]]
    for first, last in pairwise(points):
        length = math.dist(first[:2], last[:2])
        count = math.ceil(2 * length / LONGEST_CHORD) if length > LONGEST_CHORD else 1
        found.append(np.linspace(first, last, count + 1)[1:])
    return np.concatenate(found)


def _apart(stations: Points, turns: Sequence[int], gap: float) -> list[float]:
    """The ends, the high and low points, and between them those that are this far apart."""
    kept = [0.0]
    for first, last in pairwise(turns):
        for station in stations[first + 1 : last].tolist():
            if kept[-1] + gap <= station <= stations[last] - gap:
                kept.append(station)
        kept.append(float(stations[last]))
    return kept


def grouped(tendons: Sequence[Tendon], concrete: BaseGeometry) -> list[Tendon]:
    """Equal tendons that lie evenly side by side, as groups. Those with a width are left."""
    alike: list[list[Tendon]] = []
    by_system = defaultdict[object, list[list[Tendon]]](list)
    for tendon in tendons:
        sets = by_system[tendon.stressing, tendon.strands, tendon.force, len(tendon.heights)]
        own = next((each for each in sets if _beside(each[0], tendon)), None)
        if own is None:
            sets.append(own := [])
            alike.append(own)
        own.append(tendon)
    inside = concrete.buffer(MM)
    return [group for own in alike for group in _even_runs(own, inside)]


def _beside(one: Tendon, other: Tendon) -> bool:
    shift, far = np.subtract(other.start, one.start), np.subtract(other.end, one.end)
    level = np.abs(np.subtract(one.heights, other.heights)).max(axis=0) < (EVEN, SAME_LEVEL / 4)
    abreast = abs(shift @ one.along) < EVEN and math.dist(shift, far) < EVEN
    return bool(abreast and level.all() and not one.width and not other.width)


def _even_runs(tendons: list[Tendon], concrete: BaseGeometry) -> Iterator[Tendon]:
    x, y = tendons[0].along
    rest = sorted(tendons, key=lambda each: x * each.start[1] - y * each.start[0])
    while rest:
        gaps = [math.dist(a.start, b.start) for a, b in pairwise(rest)]
        count = 1
        while count < len(rest) and gaps[0] <= NEIGHBOURS and abs(gaps[count - 1] - gaps[0]) < EVEN:
            count += 1
        while count > 1 and not concrete.covers(_band(_joined(rest[:count]))):
            count -= 1
        yield _joined(rest[:count])
        rest = rest[count:]


def _band(tendon: Tendon) -> BaseGeometry:
    """Short of its ends, which may lie on an edge."""
    inset = 2 * PLAN_TOLERANCE * np.array(tendon.along)
    axis = shapely.LineString([tendon.start + inset, tendon.end - inset])
    return axis.buffer(tendon.width / 2, cap_style="flat")


def _joined(run: Sequence[Tendon]) -> Tendon:
    first, last, count = run[0], run[-1], len(run)
    if count == 1:
        return first
    x, y = (np.subtract(last.start, first.start) / 2).tolist()
    return replace(
        first,
        start=(first.start[0] + x, first.start[1] + y),
        end=(first.end[0] + x, first.end[1] + y),
        strands=count * first.strands,
        width=round(2 * math.hypot(x, y) * count / (count - 1), 5),
        force=first.force and count * first.force,
        elements=tuple(dict.fromkeys(element for each in run for element in each.elements)),
    )
